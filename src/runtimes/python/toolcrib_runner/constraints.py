"""Reads pydantic's Field(...) and annotated_types by their attributes, without importing either."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from .json_values import to_value_or_missing
from .shapes import MISSING, Member, Shape

_LIBRARIES = ("pydantic", "annotated_types")
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}
_TEXT_SIZES = {"min_length": "minLength", "max_length": "maxLength"}
_LIST_SIZES = {
    "min_length": "minItems",
    "max_length": "maxItems",
    "min_items": "minItems",
    "max_items": "maxItems",
}


def _from_library(thing: Any) -> bool:
    classes = (thing if isinstance(thing, type) else type(thing)).__mro__
    return any(cls.__module__.partition(".")[0] in _LIBRARIES for cls in classes)


def is_field_info(thing: Any) -> bool:
    return any(cls.__name__ == "FieldInfo" for cls in type(thing).__mro__) and _from_library(thing)


def constrain(shape: Shape, metadata: Iterable[Any]) -> Shape:
    """A copy of the shape with what `metadata` says of it. Metadata of other libraries is ignored."""
    for item in filter(_from_library, metadata):
        shape = replace(shape, keywords={**shape.keywords, **_keywords(item, shape)})
        if getattr(item, "multiple_of", None) is not None:
            shape.loose = "has multiple_of, which is not enforced"
        if is_field_info(item):
            shape = constrain(shape, getattr(item, "metadata", ()))
    return shape


def _keywords(item: Any, shape: Shape) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if isinstance(description := getattr(item, "description", None), str):
        found["description"] = description
    if isinstance(examples := to_value_or_missing(getattr(item, "examples", None)), list):
        found["examples"] = examples
    pattern = getattr(item, "pattern", None) or getattr(item, "regex", None)
    if pattern is not None:
        found["pattern"] = _pattern_text(pattern)
    sizes = _LIST_SIZES if shape.kind in ("list", "tuple", "array") else _TEXT_SIZES
    for attribute, keyword in (_BOUNDS if shape.kind == "dict" else _BOUNDS | sizes).items():
        bound: Any = getattr(item, attribute, None)
        if hasattr(bound, "__float__") and math.isfinite(bound):
            found[keyword] = int(bound) if isinstance(bound, int) else float(bound)
    return found


def _pattern_text(pattern: Any) -> str:
    if isinstance(pattern, str):
        return pattern
    letters = "".join(
        letter for bit, letter in ((2, "i"), (8, "m"), (16, "s"), (64, "x")) if pattern.flags & bit
    )
    return f"(?{letters}){pattern.pattern}" if letters else str(pattern.pattern)


def field_default(info: Any) -> Any:
    undefined = info.default is Ellipsis or type(info.default).__name__.endswith("UndefinedType")
    return MISSING if undefined or info.default_factory is not None else info.default


def field_fallback(info: Any) -> Callable[[], Any] | None:
    """Gives a fresh default each time, as pydantic does."""
    default = field_default(info)
    factory: Callable[[], Any] | None = info.default_factory
    return factory if default is MISSING else lambda: copy.deepcopy(default)


def make_member(name: str, shape: Shape, default: Any = MISSING, omittable: bool = False) -> Member:
    """A parameter or field whose default may be a plain value, a Field(...), or missing."""
    fallback = None
    if is_field_info(default):
        shape, fallback, default = (
            constrain(shape, [default]),
            field_fallback(default),
            field_default(default),
        )
    elif default is not MISSING:
        omittable = True
    if default is None:
        shape = replace(shape, nullable=True)
    if shape.nullable and not omittable and fallback is None:
        fallback = type(None)
    return Member(name, shape, name, default, omittable, fallback)
