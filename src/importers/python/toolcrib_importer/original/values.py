"""Says what a variable of the original holds, as an output port would give it."""

from __future__ import annotations

import dataclasses
from typing import Any

from ..constants import common_type
from ..glue import plain

_SCALARS = {bool: "Boolean", int: "Numeric", float: "Float", str: "String"}


def _type_of(value: Any) -> str | None:
    if isinstance(value, list | dict):
        item = common_type(
            {_type_of(each) for each in (value.values() if isinstance(value, dict) else value)}
        )
        return item and (f"dict[str, {item}]" if isinstance(value, dict) else f"list[{item}]")
    return _SCALARS.get(type(value))


def _is_data(value: Any) -> bool:
    if isinstance(value, dict | list | tuple):
        return all(map(_is_data, value.values() if isinstance(value, dict) else value))
    if dataclasses.is_dataclass(value):
        return not isinstance(value, type) and _is_data(dataclasses.asdict(value))
    library = type(value).__module__.partition(".")[0]
    if library == "numpy":
        return getattr(getattr(value, "dtype", None), "kind", "?") in "biufU"
    is_quantity = library in ("pint", "astropy", "unyt") and hasattr(value, "to")
    return (
        value is None
        or type(value) in _SCALARS
        or is_quantity
        or (library == "pandas" and hasattr(value, "iloc"))
    )


def described(value: Any) -> dict[str, Any] | None:
    """None for what is no result, such as a function or a figure."""
    try:
        if not _is_data(value):
            return None
        simple = plain(value)
    except RecursionError:
        return None
    is_table = hasattr(value, "columns") and hasattr(value, "iloc")
    return {
        "value": simple,
        "type": "table" if is_table else _type_of(simple),
        "is_plain": type(value) in _SCALARS or type(value).__name__ == "float64",
    }
