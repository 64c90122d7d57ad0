"""Runs a translated workbook and gives the value of every formula. It is no part of the package."""

from __future__ import annotations

import importlib
import json
from pathlib import Path
from typing import Any

# LibreOffice makes 0 of any sum this small beside its terms; Excel only in a formula's last step.
_NOISE = 2.0**-48


def _calculate(asked: dict[str, Any], noise_kept: float) -> tuple[list[dict[str, Any]], bool]:
    """Each formula's values, and whether a sum left only rounding noise, which `noise_kept` scales."""
    xl, calculation = map(importlib.import_module, ("excel", "calculation"))
    sheets: dict[str, Any] = {}
    terms: dict[tuple[str, str], float] = {}
    has_noise = False
    store, summed_from = xl.Sheet.__setitem__, xl.Value.summed_from

    def record(sheet: Any, address: str, result: object) -> None:
        sheets[sheet.name] = sheet
        terms[sheet.name, address] = xl.value(result).terms
        store(sheet, address, result)

    def scale_noise(total: Any, *parts: Any) -> Any:
        nonlocal has_noise
        summed_from(total, *parts)
        for row in total.rows:
            for at, number in enumerate(row):
                if isinstance(number, float) and 0 < abs(number) <= total.terms * _NOISE:
                    row[at], has_noise = number * noise_kept, True
        return total

    xl.Sheet.__setitem__, xl.Value.summed_from = record, scale_noise
    # A wrong output must not end the run before the cell that causes it is known.
    xl.Sheet.number = xl.Sheet.flag = xl.Sheet.text = xl.Sheet.date = lambda *_: None
    try:
        calculation.calculate(**asked["inputs"])
    finally:
        xl.Sheet.__setitem__, xl.Value.summed_from = store, summed_from
    found = [
        {"values": [x for row in sheets[name][address].rows for x in row], "terms": terms[name, address]}
        for name, address in asked["formulas"]
    ]
    return found, has_noise


def every_cell() -> dict[str, str]:
    asked = json.loads(Path(__file__).with_suffix(".json").read_text("utf-8"))
    found, has_noise = _calculate(asked, 1.0)
    if has_noise:
        for formula, again in zip(found, _calculate(asked, 0.5)[0], strict=True):
            formula["quieter"] = again["values"]
    return {"cells": json.dumps(found, default=lambda error: {"error": error.doubt or error.code})}
