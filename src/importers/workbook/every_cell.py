"""Runs a translated workbook and gives the value of every formula. It is no part of the package."""

from __future__ import annotations

import importlib
import json
from pathlib import Path
from typing import Any


def every_cell() -> dict[str, str]:
    xl, calculation = map(importlib.import_module, ("excel", "calculation"))
    asked = json.loads(Path(__file__).with_suffix(".json").read_text("utf-8"))
    sheets: dict[str, Any] = {}
    terms: dict[tuple[str, str], float] = {}
    store = xl.Sheet.__setitem__

    def record(sheet: Any, address: str, result: object) -> None:
        sheets[sheet.name] = sheet
        terms[sheet.name, address] = xl.value(result).terms
        store(sheet, address, result)

    xl.Sheet.__setitem__ = record
    # A wrong output must not end the run before the cell that causes it is known.
    xl.Sheet.number = xl.Sheet.flag = xl.Sheet.text = xl.Sheet.date = lambda *_: None
    calculation.calculate(**asked["inputs"])
    found = [
        {"values": [x for row in sheets[name][address].rows for x in row], "terms": terms[name, address]}
        for name, address in asked["formulas"]
    ]
    return {"cells": json.dumps(found, default=lambda error: {"error": error.doubt or error.code})}
