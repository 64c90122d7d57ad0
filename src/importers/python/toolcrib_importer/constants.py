"""Reads values that are written out in code, and gives each the port type that carries it unchanged."""

from __future__ import annotations

import ast
import math
import re
from typing import Any

NOT_CONSTANT: Any = object()
_ARITHMETIC = (ast.Constant, ast.UnaryOp, ast.BinOp, ast.List, ast.Tuple, ast.Dict)
_GREATEST_POWER = 400


def constant(node: ast.expr | None) -> Any:
    """The value of a literal, or of arithmetic on literals such as `2.1 * 10**5`."""
    if node is None:
        return NOT_CONSTANT
    for part in ast.walk(node):
        if isinstance(part, ast.expr) and not isinstance(part, _ARITHMETIC):
            return NOT_CONSTANT
        if isinstance(part, ast.BinOp) and isinstance(part.op, ast.Pow):
            power = constant(part.right)
            if not is_number(power) or power > _GREATEST_POWER:
                return NOT_CONSTANT
    try:
        return eval(compile(ast.Expression(node), "<constant>", "eval"), {})
    except Exception:
        return NOT_CONSTANT


def is_number(value: Any) -> bool:
    return type(value) is int or (type(value) is float and math.isfinite(value))


def input_type(value: Any) -> str | None:
    """`span = 6` may well be given 6.5, and `count = 6` may go to range(), so an int is only a number."""
    if is_number(value):
        return "Float" if type(value) is float else "Numeric"
    if type(value) in (bool, str):
        return "Boolean" if type(value) is bool else "String"
    # JSON would put keys that are numbers in another order.
    is_mapping = type(value) is dict and all(type(key) is str and not key.isdigit() for key in value)
    if type(value) is not list and not is_mapping:
        return None
    types = {input_type(item) for item in (value.values() if is_mapping else value)}
    item = common_type(types)
    return item and (f"dict[str, {item}]" if is_mapping else f"list[{item}]")


def common_type(types: set[str | None]) -> str | None:
    if len(types) > 1:
        types = {each and re.sub("Float|Integer", "Numeric", each) for each in types}
    return next(iter(types)) if len(types) == 1 else None


def is_json(value: Any) -> bool:
    """Whether it comes out of JSON as it went in."""
    if type(value) is dict:
        return all(type(key) is str and is_json(item) for key, item in value.items())
    return all(map(is_json, value)) if type(value) is list else input_type(value) is not None
