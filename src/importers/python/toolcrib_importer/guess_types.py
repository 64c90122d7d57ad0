"""Annotates the parameters that have no type, from what the source says of them and does with them."""

from __future__ import annotations

import ast
import re
from typing import Any

from .code import Code
from .constants import NOT_CONSTANT, constant
from .names import FUNCTIONS, assigned_name, called, parameters, root

Definition = ast.FunctionDef | ast.AsyncFunctionDef
# As it is given: `float` would make "M12.0" of f"M{d}".
NUMBER = "Real"
_SEQUENCE_FUNCTIONS = {"len", "sum", "zip", "enumerate", "sorted", "mean", "array", "asarray", "list"}
_TEXT_METHODS = {"lower", "upper", "strip", "split", "startswith", "endswith", "replace", "title"}
_ARRAY_MAKERS = {"array", "asarray", "linspace", "logspace", "arange", "zeros", "ones", "full", "eye"}
_FILE_READERS = re.compile(r"open|read_\w+|loadtxt|genfromtxt")


def _hint_of(value: Any) -> str | None:
    if isinstance(value, list):
        items = set(map(_hint_of, value))
        return f"list[{items.pop()}]" if len(items) == 1 and None not in items else None
    return {bool: "bool", int: NUMBER, float: NUMBER, str: "str"}.get(type(value))


def _stated(code: Code, node: ast.expr | None) -> ast.expr | None:
    """The expression itself, or the one that the top level gives to its name."""
    if not isinstance(node, ast.Name):
        return node
    steps = (each for each in reversed(code.body) if assigned_name(each) == node.id)
    return getattr(next(steps, None), "value", None)


def _key_hints(code: Code, table: ast.expr) -> set[str]:
    """Of what a dict or a list holds. With a key of another type, `get` and `in` miss without a word."""
    stated = _stated(code, table)
    keys = getattr(stated, "keys" if isinstance(stated, ast.Dict) else "elts", [])
    return {hint for key in keys if (hint := _hint_of(constant(key)))}


def _hint_of_default(code: Code, default: ast.expr) -> str | None:
    """For those that JSON would turn into something else: an array into a list, and number keys into text."""
    stated = _stated(code, default)
    if stated and called(stated) in _ARRAY_MAKERS and root(stated) in ("np", "numpy"):
        return f"{root(stated)}.ndarray"
    if isinstance(stated, ast.Dict) and _key_hints(code, stated) == {NUMBER}:
        is_whole = all(type(constant(key)) is int for key in stated.keys)
        return f"dict[{'int' if is_whole else 'float'}, object]"
    return None


def _use(code: Code, name: ast.Name, visited: set[tuple[str, str]]) -> set[str]:
    outer = code.parents[name]
    if isinstance(outer, ast.Compare) and isinstance(outer.ops[0], ast.In | ast.NotIn) and outer.left is name:
        return _key_hints(code, outer.comparators[0])
    if isinstance(outer, ast.BinOp | ast.AugAssign | ast.Compare):
        others = {
            _hint_of(constant(part)) for part in ast.iter_child_nodes(outer) if isinstance(part, ast.expr)
        }
        is_ordered = isinstance(outer, ast.Compare) and isinstance(
            outer.ops[0], ast.Lt | ast.LtE | ast.Gt | ast.GtE
        )
        if "str" in others and not isinstance(getattr(outer, "op", None), ast.Mod | ast.Mult):
            return {"str"}
        return {NUMBER} if is_ordered or NUMBER in others or not isinstance(outer, ast.Compare) else set()
    if isinstance(outer, ast.UnaryOp):
        return {"bool" if isinstance(outer.op, ast.Not) else NUMBER}
    tested = outer if isinstance(outer, ast.BoolOp) else name
    if getattr(code.parents[tested], "test", None) is tested:
        return {"bool"}
    if isinstance(outer, ast.Subscript) and outer.slice is name:
        tables = [
            s.value for s in code.body if isinstance(s, ast.Assign) and root(s.targets[0]) == root(outer)
        ]
        keys = [constant(key) for table in tables if isinstance(table, ast.Dict) for key in table.keys]
        return {hint for hint in map(_hint_of, keys) if hint}
    if isinstance(outer, ast.Attribute):
        return {"str" if outer.attr in _TEXT_METHODS else "other"}
    if isinstance(outer, ast.Subscript) or getattr(outer, "iter", None) is name:
        return {"other" if isinstance(constant(getattr(outer, "slice", None)), str) else "list"}
    return _use_in_call(code, name, outer, visited) if isinstance(outer, ast.Call) else set()


def _use_in_call(code: Code, name: ast.Name, call: ast.Call, visited: set[tuple[str, str]]) -> set[str]:
    if name not in call.args:
        return {"other"}
    place, function = call.args.index(name), called(call)
    if isinstance(call.func, ast.Attribute) and function == "get" and place == 0:
        return _key_hints(code, call.func.value)
    own = next((each for each in code.body if isinstance(each, FUNCTIONS) and each.name == function), None)
    if own:
        passed = parameters(own.args)[place : place + 1]
        return _uses(code, own, passed[0].arg, visited) if passed else set()
    if _FILE_READERS.fullmatch(function) and place == 0 and "w" not in str(constant(call.args[-1]))[:1]:
        return {"Path"}
    if function in _SEQUENCE_FUNCTIONS or (function in ("min", "max") and len(call.args) == 1):
        return {"list"}
    is_numeric = root(call) == "math" or re.fullmatch(
        "abs|round|sqrt|sin|cos|tan|exp|log|radians|min|max", function
    )
    return {"int"} if function == "range" else {NUMBER} if is_numeric else set()


def _uses(code: Code, function: Definition, parameter: str, visited: set[tuple[str, str]]) -> set[str]:
    if (function.name, parameter) in visited:
        return set()
    visited.add((function.name, parameter))
    names = [node for node in ast.walk(function) if isinstance(node, ast.Name) and node.id == parameter]
    # Once it is bound again, as by `x = np.asarray(x)`, it is something else.
    rebinding = [code.statement_of(name) for name in names if isinstance(name.ctx, ast.Store)]
    end = min((statement.end_lineno or 0 for statement in rebinding), default=len(code.lines))
    return {use for name in names if name.lineno <= end for use in _use(code, name, visited) or {"any"}}


def _guess(code: Code, function: Definition, parameter: ast.arg, examples: list[Any]) -> str | None:
    uses = _uses(code, function, parameter.arg, set())
    name = re.escape(parameter.arg)
    stated = re.search(
        rf"(?m)(?:^\s*{name} *[:(]|:type {name}:) *(float|int|str|bool)\b", ast.get_docstring(function) or ""
    )
    given = {_hint_of(example) for example in examples}
    if {NUMBER, "list"} <= uses:
        raise code.refusal(
            parameter,
            f"{parameter.arg} is used both as a list and in arithmetic, where a list and an array give "
            "different answers. Annotate it as np.ndarray or list[float].",
        )
    if "Path" in uses and "str" not in uses:
        return "Path"
    if given:
        return given.pop() if len(given) == 1 else None
    if stated:
        return NUMBER if stated[1] == "float" else stated[1]
    if uses == {"bool"}:  # Untyped, it would take the text "no" for true.
        return "bool"
    if "other" in uses or "list" in uses:
        return None
    return next((hint for hint in ("str", "int", NUMBER) if hint in uses), None)


def annotated(code: Code, examples: dict[str, list[dict[str, Any]]]) -> tuple[Code, list[str]]:
    """`examples` holds known arguments by function. Also gives the parameters that stay without a type."""
    edits, unknown = [], []
    for function in (each for each in code.body if isinstance(each, FUNCTIONS) and each.name in examples):
        given = function.args
        positional = zip(reversed([*given.posonlyargs, *given.args]), reversed(given.defaults), strict=False)
        defaults = {**dict(positional), **dict(zip(given.kwonlyargs, given.kw_defaults, strict=True))}
        for parameter in parameters(given):
            default = constant(defaults.get(parameter))
            end = code.span(parameter)[1]
            if parameter.annotation:
                continue
            if (written := defaults.get(parameter)) and default is not None:
                # The runtime takes a type from any other default.
                if hint := _hint_of_default(code, written):
                    edits.append((end, end, f": {hint}"))
                continue
            values = [
                example[parameter.arg] for example in examples[function.name] if parameter.arg in example
            ]
            hint = _guess(code, function, parameter, values)
            if hint:
                edits.append((end, end, f": {hint}{'' if default is NOT_CONSTANT else ' | None'}"))
            else:
                unknown.append(f"{parameter.arg} of {function.name}")
    code = code.edited(edits)
    for module, name in (("pathlib", "Path"), ("numbers", NUMBER)):
        if any(name in hint for _, _, hint in edits):
            code = code.importing(f"from {module} import {name}")
    return code, unknown
