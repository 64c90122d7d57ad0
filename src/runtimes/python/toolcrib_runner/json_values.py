"""Turns Python objects into the JSON values that Toolcrib stores, changing no number on the way."""

from __future__ import annotations

import enum
import math
import numbers
import os
from collections import deque
from collections.abc import Iterator, Mapping, Sequence, Set, ValuesView
from typing import Any

from .objects import as_mapping, choice_of, is_loaded_subclass
from .shapes import MISSING

# A port's type, as in model/types/port-type.ts. Empty where there is none.
PortType = dict[str, Any]
NO_TYPE: PortType = {}

_FIXES = {
    "bytes": "Decode it to text, or write it to a file and return the Path.",
    "complex": "Return its real and imaginary parts, or its magnitude and phase.",
    "timedelta": "Return it as a number, for example with .total_seconds().",
    "timedelta64": 'Return it as a number, for example by dividing by numpy.timedelta64(1, "s").',
    "DataFrame": 'Return .to_dict("records") or .to_dict("list").',
    "Series": "Return .tolist() or .to_dict().",
    "Figure": "Save it to a file and return the Path.",
    "Quantity": "Return its magnitude in the unit of the port.",
}


class NotJson(Exception):
    """`path` grows as the error rises, so that values that are fine pay nothing for it."""

    def __init__(self, reason: str) -> None:
        self.reason = reason
        self.path = ""


def field_types(port_type: PortType) -> dict[str, PortType]:
    return {field["name"]: field["type"] for field in port_type.get("fields", ())}


def to_value_or_missing(thing: Any, port_type: PortType = NO_TYPE) -> Any:
    """For defaults and examples, which may be anything and must stay untouched."""
    try:
        return MISSING if isinstance(thing, Iterator) else to_value(thing, port_type, set())
    except Exception:
        return MISSING


def to_value(thing: Any, port_type: PortType, ancestors: set[int]) -> Any:
    """Raises `NotJson`. `ancestors` holds the ids of the containers that `thing` lies in."""
    cls = type(thing)
    if cls is float:
        if math.isfinite(thing):
            return thing
        return "NaN" if math.isnan(thing) else "Infinity" if thing > 0 else "-Infinity"
    if cls is int or cls is bool or thing is None:
        return thing
    if cls is str:
        # A lone surrogate cannot be stored as UTF-8.
        return (
            thing if thing.isascii() else thing.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        )
    if id(thing) in ancestors:
        raise NotJson("contains itself. Return a copy without the cycle.")
    ancestors.add(id(thing))
    if cls is dict:
        value: Any = _mapping(thing, port_type, ancestors)
    elif cls is list or cls is tuple:
        value = _items(thing, port_type, ancestors)
    else:
        value = to_value(_simplify(thing, port_type), port_type, ancestors)
    ancestors.remove(id(thing))
    return value


def _items(items: Sequence[Any], port_type: PortType, ancestors: set[int]) -> list[Any]:
    kinds = set(map(type, items))
    if kinds == {int} or (kinds == {float} and math.isfinite(sum(items))):
        return list(items)
    item_type = (
        {"item": port_type["item"]} if port_type.get("kind") == "matrix" else port_type.get("item", NO_TYPE)
    )
    values: list[Any] = []
    try:
        for item in items:
            values.append(to_value(item, item_type, ancestors))
    except NotJson as error:
        error.path = f"[{len(values)}]{error.path}"
        raise
    return values


def _mapping(mapping: Mapping[Any, Any], port_type: PortType, ancestors: set[int]) -> dict[str, Any]:
    types, item_type = field_types(port_type), port_type.get("item", NO_TYPE)
    values: dict[str, Any] = {}
    for key, item in mapping.items():
        name = key_text(key)
        if name in values:
            raise NotJson(f'has two keys that both read "{name}" as text. Rename one.')
        try:
            values[name] = to_value(item, types.get(name) or item_type, ancestors)
        except NotJson as error:
            error.path = f".{name}{error.path}"
            raise
    return values


def key_text(key: Any) -> str:
    if type(key) is str and key.isascii():
        return key
    value = to_value_or_missing(key)
    if value is MISSING or isinstance(value, dict):
        raise NotJson(f"has a key of type {type(key).__name__}. Use text or numbers as keys.")
    if isinstance(value, list):
        return ",".join(map(key_text, value))
    return "null" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _simplify(thing: Any, port_type: PortType) -> Any:
    """One step from an object towards the built-in types."""
    cls = type(thing)
    if isinstance(thing, enum.Enum):
        choice, members = choice_of(thing), port_type.get("members", ())
        return thing.name if choice not in members and thing.name in members else choice
    if is_loaded_subclass(cls, "numpy", "ndarray") or is_loaded_subclass(cls, "numpy", "generic"):
        return _simplify_numpy(thing, port_type)
    if isinstance(thing, str):
        return str.__str__(thing)
    if isinstance(thing, numbers.Integral):
        return int(thing)
    if isinstance(thing, numbers.Real) or is_loaded_subclass(cls, "decimal", "Decimal"):
        return _double_or_text(thing, port_type)
    if isinstance(thing, os.PathLike):
        return os.fsdecode(thing)
    if is_loaded_subclass(cls, "datetime", "date") or is_loaded_subclass(cls, "datetime", "time"):
        return thing.isoformat()
    if is_loaded_subclass(cls, "uuid", "UUID"):
        return str(thing)
    if isinstance(thing, tuple) and port_type.get("kind") in ("vector", "list", "matrix"):
        return list(thing)
    if (mapping := as_mapping(thing, field_types(port_type))) is not None:
        return dict(mapping)
    if getattr(cls, "__pydantic_root_model__", False):
        return thing.root
    if isinstance(thing, Set):
        return _in_order(thing)
    if isinstance(thing, list | tuple | range | deque | ValuesView | Iterator) or cls.__module__ == "array":
        return list(thing)
    raise _no_json_form(cls.__name__)


def _no_json_form(name: str) -> NotJson:
    fix = _FIXES.get(name, "Return a number, text, list, dict or dataclass in its place.")
    return NotJson(f"is of type {name}, which has no JSON form. {fix}")


def _in_order(items: Set[Any]) -> list[Any]:
    """A set's own order changes from one process to the next."""
    if not isinstance(items, set | frozenset):
        return list(items)
    try:
        return sorted(items)
    except TypeError:
        return sorted(items, key=repr)


def _double_or_text(number: Any, port_type: PortType) -> Any:
    """A number that may be finer than a double is rounded only where its port asks for a number."""
    try:
        double = float(number)
    except (OverflowError, ValueError):
        return str(number)
    if isinstance(number, float) or math.isnan(double):
        return double
    if math.isinf(double) or double == 0:  # Out of a double's range, unless they are equal.
        return double if number == double else str(number)
    if port_type.get("name") in ("Integer", "Numeric") and number == int(number):
        return int(number)
    if port_type.get("kind") == "number" or number == double or number == type(number)(repr(double)):
        return double
    return str(number)


def _simplify_numpy(thing: Any, port_type: PortType) -> Any:
    kind = thing.dtype.kind
    if hasattr(thing, "unit") or hasattr(thing, "units"):  # astropy and unyt: tolist() would drop the unit.
        raise _no_json_form("Quantity")
    if kind == "m":
        raise _no_json_form("timedelta64")
    if kind == "M":  # tolist() gives a count of nanoseconds.
        return thing.astype(str).tolist()
    if thing.dtype.names:
        return list(thing) if thing.ndim else {name: thing[name] for name in thing.dtype.names}
    plain = thing.tolist()  # Widens a float32 to the double of exactly the same value.
    if type(plain) is not type(thing):
        return plain
    if kind == "f":  # A long double.
        return _double_or_text(thing, port_type)
    raise _no_json_form("complex")
