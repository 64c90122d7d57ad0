"""Recognises records, enums and the classes of libraries that only the handler imports."""

from __future__ import annotations

import dataclasses
import enum
import math
import sys
from collections.abc import Mapping
from typing import Any


def is_loaded_subclass(cls: type, module: str, name: str) -> bool:
    """A class of a module that nobody imported cannot be in use, so this imports nothing."""
    base = getattr(sys.modules.get(module), name, None)
    return base is not None and issubclass(cls, base)


def is_model(cls: type) -> bool:
    return any(
        is_loaded_subclass(cls, module, "BaseModel") for module in ("pydantic.main", "pydantic.v1.main")
    )


def choice_of(member: Any) -> Any:
    """How a caller writes a choice: an enum's value, or its name where the value is no plain one."""
    if not isinstance(member, enum.Enum):
        return member if isinstance(member, str | int | float) else str(member)
    value = member.value
    plain = isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if plain else member.name


def as_mapping(thing: Any, wanted: Mapping[str, Any]) -> Mapping[Any, Any] | None:
    """The fields of a dict or record. A pydantic model goes by its aliases where those are `wanted`."""
    if isinstance(thing, Mapping):
        return thing
    if is_model(type(thing)):
        dump = thing.model_dump if hasattr(thing, "model_dump") else thing.dict
        fields = dump(by_alias=False)
        if not isinstance(fields, dict):
            return None
        if wanted.keys() <= fields.keys():
            return fields
        by_alias: dict[str, Any] = dump(by_alias=True)
        return max(fields, by_alias, key=lambda candidate: len(wanted.keys() & candidate.keys()))
    if dataclasses.is_dataclass(thing) and not isinstance(thing, type):
        return {field.name: getattr(thing, field.name) for field in dataclasses.fields(thing)}
    if isinstance(thing, tuple) and hasattr(thing, "_fields"):
        return dict(zip(thing._fields, thing, strict=True))
    return None
