"""Gives a name to what a program prints and does not keep, so that it becomes an output."""

from __future__ import annotations

import ast
import builtins
import re

from .code import Code
from .names import all_names, called, claim, identifier, is_set_later, root, text_of

# Stands for a value in a printed line.
_VALUE = "\0"
_PERCENT_FIELD = re.compile(r"%%|%[-+ #0]*\d*(?:\.\d+)?[a-zA-Z]")
_ROUNDING = ("round", "str", "format")
_WITHOUT_EFFECTS = (*_ROUNDING, "abs", "len", "float", "int", "sqrt", "degrees", "radians")

Line = tuple[str, list[ast.expr]]


def _joined(lines: list[Line], gap: str) -> Line:
    return gap.join(text for text, _ in lines), [value for _, values in lines for value in values]


def _line(node: ast.expr) -> Line:
    """What an argument of `print` shows: its fixed text, and the values within that."""
    if (text := text_of(node)) is not None:
        return text, []
    if isinstance(node, ast.JoinedStr):
        return _joined([_line(each) for each in node.values], "")
    if isinstance(node, ast.FormattedValue):
        return _VALUE, [node.value]
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod) and (text := text_of(node.left)):
        values = node.right.elts if isinstance(node.right, ast.Tuple) else [node.right]
        return _PERCENT_FIELD.sub(lambda field: "%" if field[0] == "%%" else _VALUE, text), values
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr == "format":
        return re.sub(r"\{(:[^{}]*)?\}", _VALUE, text_of(node.func.value) or ""), node.args
    return _VALUE, [node]


def _may_have_effect(part: ast.AST) -> bool:
    if not isinstance(part, ast.Call):
        return isinstance(part, ast.NamedExpr)
    # Of one argument, these would use up an iterator.
    is_plain_choice = called(part) in ("min", "max") and len(part.args) > 1
    return not (called(part) in _WITHOUT_EFFECTS or is_plain_choice or root(part) == "math")


def _passing(code: Code, value: ast.expr) -> ast.expr | None:
    """What it shows before rounding, if no variable ends with that."""
    while isinstance(value, ast.Call) and ast.unparse(value.func) in _ROUNDING and value.args:
        value = value.args[0]
    if isinstance(value, ast.Name):
        return value if is_set_later(code, value) else None
    is_arithmetic = isinstance(value, ast.BinOp) and all(text_of(part) is None for part in ast.walk(value))
    return value if is_arithmetic else None


def _name(before: str, after: str) -> str:
    """`Speed: ` and ` m/s` give `speed_m_per_s`."""
    label = re.split(r"[,;\n]", before.rstrip())[-1]
    unit = re.match(r" *([^\s,;:=]+) *($|[,;\n])", after)
    words = f"{label} {unit[1] if unit else ''}".replace("/", " per ").replace("%", " percent")
    return identifier(words if re.search(r"\w", label) else f"result {words}", "result")


def naming_printed(code: Code) -> Code:
    """`print("Volume", v * n, "m3")` shows neither `v` nor `n`, so it gets `volume_m3 = v * n` above it."""
    taken, edits = all_names(code) | set(dir(builtins)), []
    for statement in code.body:
        call = statement.value if isinstance(statement, ast.Expr) else None
        if not isinstance(call, ast.Call) or ast.unparse(call.func) != "print":
            continue
        text, values = _joined([_line(each) for each in call.args], " ")
        texts = text.split(_VALUE)
        if len(texts) != len(values) + 1:
            continue
        for before, value, after in zip(texts, values, texts[1:], strict=False):
            if any(map(_may_have_effect, ast.walk(value))):
                break
            if found := _passing(code, value):
                name = claim(_name(before, after), taken)
                edits.append(code.inserting(statement, f"{name} = {ast.unparse(found)}"))
    return code.edited(edits)
