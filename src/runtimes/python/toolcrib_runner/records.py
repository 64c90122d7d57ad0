"""Lists the fields of TypedDicts, dataclasses, NamedTuples and pydantic models."""

from __future__ import annotations

import dataclasses
import sys
from collections.abc import Callable
from typing import Any

from .objects import is_model
from .shapes import MISSING, Member, Record

# Takes a name, an annotation, the namespace to read it in, a default, and whether it may be left out.
ReadMember = Callable[[str, Any, dict[str, Any], Any, bool], Member]


def new_record(cls: Any) -> Record | None:
    """A record for the class, as yet without members. None for any other kind of class."""
    if is_model(cls):
        return Record(cls, "model", open=model_setting(cls, "extra") == "allow")
    if issubclass(cls, dict) and hasattr(cls, "__total__"):
        return Record(cls, "mapping")
    if dataclasses.is_dataclass(cls) or (issubclass(cls, tuple) and hasattr(cls, "_fields")):
        return Record(cls, "class")
    return None


def model_setting(cls: Any, name: str) -> Any:
    config = getattr(cls, "model_config", None)
    return (
        config.get(name)
        if isinstance(config, dict)
        else getattr(getattr(cls, "__config__", None), name, None)
    )


def fields_of(record: Record, read: ReadMember) -> list[Member]:
    cls = record.cls
    if record.style == "model":
        return _model_fields(cls, read)
    hints = _annotations(cls)
    if record.style == "mapping":
        return [read(name, *hint, MISSING, name in cls.__optional_keys__) for name, hint in hints.items()]
    if hasattr(cls, "__dataclass_fields__"):
        return _dataclass_fields(cls, hints, read)
    return [
        read(name, *hints.get(name, (MISSING, {})), cls._field_defaults.get(name, MISSING), False)
        for name in cls._fields
    ]


def _namespace(cls: type) -> dict[str, Any]:
    module = sys.modules.get(cls.__module__)
    nested = {name: value for name, value in vars(cls).items() if isinstance(value, type)}
    return {**(vars(module) if module else {}), cls.__name__: cls, **nested}


def _annotations(cls: type) -> dict[str, tuple[Any, dict[str, Any]]]:
    """Each annotation, inherited ones too, with the namespace of the class that wrote it."""
    found = {}
    for owner in reversed(cls.__mro__):
        if sys.version_info >= (3, 14):
            import annotationlib

            own = annotationlib.get_annotations(owner, format=annotationlib.Format.FORWARDREF)
        else:
            own = vars(owner).get("__annotations__", {})
        namespace = _namespace(owner) if own else {}
        found.update({name: (hint, namespace) for name, hint in own.items()})
    return found


def _dataclass_fields(
    cls: Any, hints: dict[str, tuple[Any, dict[str, Any]]], read: ReadMember
) -> list[Member]:
    members = []
    for name, field in cls.__dataclass_fields__.items():
        # `dataclasses.fields` would leave out the InitVars, which the constructor needs.
        role = field._field_type.name
        if role == "_FIELD_CLASSVAR":
            continue
        default = MISSING if field.default is dataclasses.MISSING else field.default
        member = read(name, *hints[name], default, field.default_factory is not dataclasses.MISSING)
        member.only_in = "inputs" if role == "_FIELD_INITVAR" else None if field.init else "outputs"
        members.append(member)
    return members


def _model_fields(cls: Any, read: ReadMember) -> list[Member]:
    namespace = _namespace(cls)
    members = []
    if hasattr(cls, "model_fields"):
        fields = [(name, info.annotation, info) for name, info in cls.model_fields.items()]
    else:
        fields = [(name, _version_1_hint(field), field.field_info) for name, field in cls.__fields__.items()]
    for name, hint, info in fields:
        member = read(name, hint, namespace, info, False)
        if member.default is not MISSING or info.default_factory is not None:
            member.omittable, member.fallback = True, None
        member.key = _alias(info) or name
        member.only_in = "inputs" if getattr(info, "exclude", None) is True else None
        members.append(member)
    for name, info in getattr(cls, "model_computed_fields", {}).items():
        getter = getattr(info.wrapped_property, "fget", None)
        hint = getattr(getter, "__annotations__", {}).get("return", MISSING)
        members.append(read(name, hint, namespace, MISSING, False))
        members[-1].only_in = "outputs"
    return members


def _version_1_hint(field: Any) -> Any:
    return field.annotation if field.allow_none else field.outer_type_


def _alias(info: Any) -> str | None:
    alias = getattr(info, "validation_alias", None) or info.alias
    return next((choice for choice in getattr(alias, "choices", [alias]) if isinstance(choice, str)), None)
