"""Writes shapes as JSON Schema."""

from __future__ import annotations

from typing import Any

from .json_values import NO_TYPE, PortType, to_value_or_missing
from .shapes import MISSING, Member, Record, Shape, Side

Schema = dict[str, Any]

_TYPES = {
    "float": "number",
    "number": "number",
    "decimal": "number",
    "int": "integer",
    "str": "string",
    "path": "string",
    "bool": "boolean",
    "list": "array",
    "tuple": "array",
    "array": "array",
    "dict": "object",
    "record": "object",
}
# Without $ref, records that share records grow exponentially.
_MAX_NODES = 5000
_MAX_RECORD_DEPTH = 12


class SchemaWriter:
    """Writes the format's published schema or, with `detailed`, one that also says what that cannot.

    The extra keywords are listed with `Signature` in inspection.ts.
    """

    def __init__(self, side: Side, detailed: bool) -> None:
        self._side = side
        self._detailed = detailed
        self._open_records: list[Record] = []
        self._nodes = 0
        self.loose: list[dict[str, str]] = []

    def members(self, members: list[Member], path: str = "") -> Schema:
        properties, required = {}, []
        for member in members:
            key = member.key if self._side == "inputs" else member.name
            properties[key] = self._member(member, f"{path}.{key}" if path else key)
            if member.required:
                required.append(key)
        return {"type": "object", "properties": properties, "required": required}

    def _member(self, member: Member, path: str) -> Schema:
        schema = self._shape(member.shape, path)
        default = MISSING
        if member.default is not MISSING and member.shape.kind != "path":
            default = to_value_or_missing(member.default, _default_type(member.shape))
        misspelt = isinstance(member.default, float) and default in ("Infinity", "-Infinity", "NaN")
        if default is not MISSING and (self._detailed or not misspelt):
            schema["default"] = default
        if self._detailed and member.key != member.name:
            schema["x-name"] = member.name
        return schema

    def _shape(self, shape: Shape, path: str) -> Schema:
        self._nodes += 1
        if shape.loose:
            self.loose.append({"path": path, "reason": shape.loose})
        schema: Schema = {"type": _TYPES[shape.kind]} if shape.kind in _TYPES else {}
        if shape.kind == "path":
            schema["format"] = "binary"
        elif shape.kind == "choice":
            schema = _choices([written for written, _ in shape.choices])
        elif shape.kind == "list" and (items := self._shape(shape.parts[0], f"{path}[]")):
            schema["items"] = items
        elif shape.kind == "tuple":
            parts = [self._shape(part, f"{path}[{index}]") for index, part in enumerate(shape.parts)]
            if parts[0] and all(part == parts[0] for part in parts):
                schema["items"] = parts[0]
        elif shape.record is not None:
            schema = self._record(shape.record, path)
        schema.update(shape.keywords)
        return self._with_details(schema, shape, path) if self._detailed else schema

    def _record(self, record: Record, path: str) -> Schema:
        too_large = self._nodes > _MAX_NODES or len(self._open_records) >= _MAX_RECORD_DEPTH
        if too_large or record in self._open_records:
            why = "is nested too deeply" if too_large else f"repeats {record.cls.__name__} inside itself"
            self.loose.append({"path": path, "reason": f"{why}, so its fields are not checked"})
            return {"type": "object"}
        self._open_records.append(record)
        schema = self.members(record.members_in(self._side), path)
        self._open_records.pop()
        if self._detailed:
            schema["additionalProperties"] = record.open
            schema["x-class"] = "tuple" if issubclass(record.cls, tuple) else record.style
        return schema

    def _with_details(self, schema: Schema, shape: Shape, path: str) -> Schema:
        if shape.kind == "decimal" and self._side == "outputs":
            del schema["type"]  # A number port would have it rounded to a double.
        elif shape.kind in ("number", "decimal"):
            schema["x-numeric"] = True
        elif shape.kind == "tuple":
            schema["minItems"] = schema["maxItems"] = len(shape.parts)
        elif shape.kind == "dict":
            schema["additionalProperties"] = self._shape(shape.parts[1], f"{path}[]")
        elif names := [member.name for _, member in shape.choices if hasattr(member, "name")]:
            schema["x-names"] = names
        if shape.nullable:
            schema["nullable"] = True
        if shape.guessed:
            schema["x-guessed"] = True
        return schema


def _default_type(shape: Shape) -> PortType:
    """Just enough of a port's type for a default to be written as a caller would write it."""
    if shape.record is None:
        return NO_TYPE
    return {"fields": [{"name": member.key, "type": NO_TYPE} for member in shape.record.members]}


def _choices(values: list[Any]) -> Schema:
    kinds = frozenset(map(type, values))
    for name, allowed in (
        ("string", {str}),
        ("boolean", {bool}),
        ("integer", {int}),
        ("number", {int, float}),
    ):
        if kinds <= allowed:
            return {"type": name, "enum": values}
    return {"enum": values}
