"""Compiles a shape and a port's type into a function that builds the value which the handler expects."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from .json_values import NO_TYPE, PortType, field_types
from .leaves import (
    ANY,
    NOT_FINITE,
    NUMBER_KINDS,
    Convert,
    UnfitInput,
    array_converter,
    checked,
    choice_converter,
    key_converter,
    scalar_converter,
    to_float,
    unchanged,
)
from .records import model_setting
from .shapes import Member, Record, Shape

_LIST_KINDS = ("list", "tuple", "array")


class Compiler:
    """Values are already checked against their ports. One that its annotation does not fit passes as it is.

    Where `raw` is set, a pydantic model will build the value: its validators expect plain data.
    """

    def __init__(self) -> None:
        self._records: dict[tuple[Record, int, bool], Convert] = {}

    def converter(self, shape: Shape, port: PortType, raw: bool = False) -> Convert:
        kind = port.get("kind")
        if kind == "file":
            return unchanged
        if shape.kind == "union":
            return self._union(shape, port, raw)
        if shape.record is not None:
            return self._record(shape.record, port, raw)
        if shape.kind == "choice" and not raw:
            return choice_converter(shape, port)
        if shape.kind == "path" and not raw:
            return lambda value: Path(value) if type(value) is str else value
        if shape.kind == "array":
            return array_converter(shape, port)
        if kind in ("list", "vector", "matrix") or (shape.kind in _LIST_KINDS and kind in (None, "object")):
            plain, accepts = self._list(shape, port, raw), shape.kind in _LIST_KINDS
        elif kind in ("dict", "struct") or (shape.kind == "dict" and kind in (None, "object")):
            plain, accepts = self._dict(shape, port, raw), shape.kind == "dict"
        else:
            plain, accepts = scalar_converter(shape, port), shape.kind not in _LIST_KINDS
        build = shape.build
        if build is None or raw or not accepts:
            return plain
        return checked(lambda value: None if value is None else build(plain(value)))

    def _list(self, shape: Shape, port: PortType, raw: bool) -> Convert:
        item_port = port.get("item", NO_TYPE)
        if port.get("kind") == "matrix":
            item_port = {"kind": "list", "item": item_port}
        item = self.converter(shape.parts[0] if shape.kind == "list" else ANY, item_port, raw)
        if shape.kind == "tuple":
            parts = [self.converter(part, item_port, raw) for part in shape.parts]
            return lambda value: (
                [(parts[index] if index < len(parts) else item)(part) for index, part in enumerate(value)]
                if type(value) is list
                else value
            )
        if item is unchanged:
            return unchanged
        if item is to_float:
            return lambda value: (
                [part if type(part) is float else item(part) for part in value]
                if type(value) is list
                else value
            )
        return lambda value: list(map(item, value)) if type(value) is list else value

    def _dict(self, shape: Shape, port: PortType, raw: bool) -> Convert:
        key_shape, item_shape = shape.parts if shape.kind == "dict" else (ANY, ANY)
        key = unchanged if raw else key_converter(key_shape, self.converter(key_shape, NO_TYPE))
        item = self.converter(item_shape, port.get("item", NO_TYPE), raw)
        fields = {name: self.converter(item_shape, field, raw) for name, field in field_types(port).items()}
        if all(convert is unchanged for convert in (key, item, *fields.values())):
            return unchanged

        def convert(value: Any) -> Any:
            if type(value) is not dict:
                return value
            converted = {key(name): fields.get(name, item)(part) for name, part in value.items()}
            if len(converted) < len(value):
                raise UnfitInput("two of its keys stand for the same value.")
            return converted

        return convert

    def keywords(
        self, members: list[Member], types: dict[str, PortType], other: Convert, raw: bool = False
    ) -> Callable[[dict[str, Any]], dict[str, Any]]:
        """Converts the members of a call or record, and fills in those that were left out."""
        steps = {name: (name, self.converter(ANY, port)) for name, port in types.items()}
        by_name = [(member.name, member) for member in members if member.name != member.key]
        for given, member in by_name + [(member.key, member) for member in members]:
            steps[given] = (member.key, self.converter(member.shape, types.get(given, NO_TYPE), raw))
        fallbacks = [(member.key, member.fallback) for member in members if member.fallback]

        def convert(values: dict[str, Any]) -> dict[str, Any]:
            converted = {}
            for name, value in values.items():
                key, step = steps.get(name) or (name, other)
                try:
                    converted[key] = step(value)
                except UnfitInput as error:
                    error.path.insert(0, name)
                    raise
            for key, fallback in fallbacks:
                if key not in converted:
                    converted[key] = fallback()
            return converted

        return convert

    def _record(self, record: Record, port: PortType, raw: bool) -> Convert:
        def convert(value: Any) -> Any:
            if type(value) is not dict:
                return record.cls(*items(value)) if type(value) is list and is_tuple else value
            return fields(value) if raw or record.style == "mapping" else record.cls(**fields(value))

        # Noted before its fields are compiled, since they may lead back to it.
        key = (record, id(port), raw)
        if key not in self._records:
            self._records[key] = convert
            members, is_tuple = record.members_in("inputs"), issubclass(record.cls, tuple)
            by_pydantic = record.style == "model" and not model_setting(record.cls, "strict")
            item = port.get("item", NO_TYPE)
            types = field_types(port) or {member.key: item for member in members}
            fields = self.keywords(members, types, unchanged, raw or by_pydantic)
            items = self._list(Shape("tuple", parts=[member.shape for member in members]), port, raw)
        return self._records[key]

    def _union(self, shape: Shape, port: PortType, raw: bool) -> Convert:
        options = [(part, self.converter(part, port, raw)) for part in shape.parts]
        otherwise = self.converter(ANY, port)

        def convert(value: Any) -> Any:
            part, best = max(options, key=lambda option: _fit(option[0], value))
            return best(value) if _fit(part, value) else otherwise(value)

        return convert


def _fit(shape: Shape, value: Any) -> int:
    """How well a member of a union suits a value: 0 is not at all."""
    if shape.kind == "choice":
        return 3 * any(value == written for written, _ in shape.choices)
    if type(value) is dict:
        if shape.record is None:
            return int(shape.kind == "dict")
        members = {member.key: member for member in shape.record.members_in("inputs")}
        complete = all(key in value for key, member in members.items() if member.required)
        tags = [key for key in value if key in members and members[key].shape.kind == "choice"]
        tagged_alike = all(_fit(members[key].shape, value[key]) for key in tags)
        return 2 * (complete and tagged_alike and (shape.record.open or value.keys() <= members.keys()))
    if type(value) is list:
        return int(shape.kind in _LIST_KINDS)
    if type(value) is str:
        return 2 if shape.kind == "str" else int(value in NOT_FINITE and shape.kind in NUMBER_KINDS)
    if type(value) in (int, float):
        return 2 if shape.kind == type(value).__name__ else int(shape.kind in NUMBER_KINDS)
    return 0
