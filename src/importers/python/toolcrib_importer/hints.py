"""The annotation under which a value that the source writes out comes through JSON as it is."""

from __future__ import annotations

import ast
from typing import Any

from .code import Code
from .constants import constant
from .names import assigned_name, bound, called, root

# As it is given: `float` would make "M12.0" of f"M{d}".
NUMBER = "Real"
_ARRAY_MAKERS = {"array", "asarray", "linspace", "logspace", "arange", "zeros", "ones", "full", "eye"}


def hint_of(value: Any) -> str | None:
    if isinstance(value, list):
        items = set(map(hint_of, value))
        return f"list[{items.pop()}]" if len(items) == 1 and None not in items else None
    return {bool: "bool", int: NUMBER, float: NUMBER, str: "str"}.get(type(value))


def stated(code: Code, node: ast.expr | None) -> ast.expr | None:
    """The expression itself, or the one that the top level gives to its name."""
    if not isinstance(node, ast.Name):
        return node
    steps = (each for each in reversed(code.body) if assigned_name(each) == node.id)
    return getattr(next(steps, None), "value", None)


def hint_of_member(code: Code, node: ast.expr | None) -> str | None:
    """For a tuple or a member of an Enum, which equal nothing that JSON gives."""
    if not isinstance(node, ast.Attribute):
        return "tuple" if isinstance(node, ast.Tuple) else None
    owner = ast.unparse(node.value)
    classes = (each for each in code.body if isinstance(each, ast.ClassDef) and each.name == owner)
    is_enum = any(ast.unparse(base).endswith("Enum") for each in classes for base in each.bases)
    return owner if is_enum else None


def key_hints(code: Code, table: ast.expr) -> set[str]:
    """Of what a dict or a list holds. With a key of another type, `get` and `in` miss without a word."""
    written = stated(code, table)
    keys = getattr(written, "keys" if isinstance(written, ast.Dict) else "elts", [])
    return {hint for key in keys if (hint := hint_of_member(code, key) or hint_of(constant(key)))}


def hint_of_default(code: Code, default: ast.expr) -> str | None:
    """Only for those that JSON would change: an array into a list, or number keys into text."""
    written = stated(code, default)
    if written and called(written) in _ARRAY_MAKERS and root(written) in ("np", "numpy"):
        return f"{root(written)}.ndarray"
    if isinstance(written, ast.Dict) and key_hints(code, written) == {NUMBER}:
        is_whole = all(type(constant(key)) is int for key in written.keys)
        return f"dict[{'int' if is_whole else 'float'}, object]"
    owner = ast.unparse(written.value) if isinstance(written, ast.Attribute) else ""
    imported = bound(*(each for each in code.body if isinstance(each, ast.ImportFrom)))
    if owner[:1].isupper() and owner in imported:  # A class of another module, which may be an Enum.
        return f"type({ast.unparse(default)})"
    return "set" if isinstance(written, ast.Set) else hint_of_member(code, written)
