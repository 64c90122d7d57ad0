"""The conversions at the ends of a value: numbers, choices, keys and arrays."""

from __future__ import annotations

import enum
import math
import sys
from collections.abc import Callable
from typing import Any

from .json_values import PortType
from .shapes import Shape

Convert = Callable[[Any], Any]

ANY = Shape("any")
NOT_FINITE = {"Infinity": math.inf, "-Infinity": -math.inf, "NaN": math.nan}
NUMBER_KINDS = ("float", "int", "number", "decimal")


class UnfitInput(Exception):
    """An input that passed its port, and still cannot become what is annotated."""

    def __init__(self, reason: str) -> None:
        self.reason = reason
        self.path: list[str] = []


def checked(convert: Convert) -> Convert:
    def convert_or_explain(value: Any) -> Any:
        try:
            return convert(value)
        except (ValueError, TypeError, ArithmeticError) as error:
            raise UnfitInput(str(error)) from None

    return convert_or_explain


def unchanged(value: Any) -> Any:
    return value


def _to_number(value: Any) -> Any:
    return NOT_FINITE.get(value, value) if type(value) is str else value


def to_float(value: Any) -> Any:
    return float(value) if type(value) is int else _to_number(value)


def _to_int(value: Any) -> Any:
    return int(value) if type(value) is float and value.is_integer() else _to_number(value)


def scalar_converter(shape: Shape, port: PortType) -> Convert:
    """The port decides between int and float. Where it does not, the annotation does."""
    is_number = port.get("kind") == "number"
    if shape.kind == "decimal":
        return _to_number
    if is_number and port["name"] != "Numeric":
        return _to_int if port["name"] == "Integer" else to_float
    if port.get("kind") == "string" or not (is_number or shape.kind in NUMBER_KINDS):
        return unchanged
    return to_float if shape.kind == "float" else _to_int if shape.kind == "int" else _to_number


def choice_converter(shape: Shape, port: PortType) -> Convert:
    enums = {member.name: member for _, member in shape.choices if isinstance(member, enum.Enum)}
    # A manifest's `literal[8.8]` is a number, where the code may well say "8.8".
    table = enums | {str(written): member for written, member in shape.choices} | dict(shape.choices)
    # Choices that the manifest lists itself overrule a Literal. An Enum has no member to give for them.
    passes_others = port.get("kind") == "literal" and not enums
    number = scalar_converter(ANY, port)

    def convert(value: Any) -> Any:
        if isinstance(value, str | int | float):
            for key in (value, str(value)):
                if key in table:
                    return table[key] if enums else number(table[key])
        if value is None or passes_others:
            return value
        raise UnfitInput(f"{value!r} is not one of {', '.join(map(repr, dict(shape.choices)))}.")

    return convert


def key_converter(shape: Shape, convert: Convert) -> Convert:
    """Keys are always text in JSON."""
    if shape.kind in ("int", "float", "number"):
        return checked(int if shape.kind == "int" else float)
    return convert


def array_converter(shape: Shape, port: PortType) -> Convert:
    numpy = sys.modules["numpy"]
    while "item" in port:
        port = port["item"]
    wants_integers = shape.dtype is not None and issubclass(shape.dtype, numpy.integer)
    leaf = _to_int if wants_integers or port.get("name") == "Integer" else to_float
    if port.get("kind") == "string" or (shape.dtype is not None and issubclass(shape.dtype, str)):
        leaf = unchanged
    dtype = shape.dtype if shape.dtype in numpy.sctypeDict.values() else None

    def leaves(value: Any) -> Any:
        return list(map(leaves, value)) if type(value) is list else leaf(value)

    def convert(value: Any) -> Any:
        if value is None:
            return None
        plain = leaves(value)
        array = numpy.array(plain)
        # Casting would cut 2.5 to 2, and turn null into NaN.
        keeps_values = array.size == 0 or array.dtype.kind in ("iu" if wants_integers else "iuf")
        if dtype is not None and issubclass(dtype, numpy.number) and keeps_values:
            return numpy.array(plain, dtype=dtype)
        return array

    return checked(convert)
