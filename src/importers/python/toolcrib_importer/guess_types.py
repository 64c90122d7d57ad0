"""Annotates the parameters that have no type, from what the source says of them and does with them."""

from __future__ import annotations

import ast
import re
from typing import Any

from .code import Code
from .constants import NOT_CONSTANT, constant
from .hints import NUMBER, hint_of, hint_of_default, hint_of_member, key_hints, stated
from .names import FUNCTIONS, called, parameters, root

Definition = ast.FunctionDef | ast.AsyncFunctionDef
_SEQUENCE_FUNCTIONS = {"len", "sum", "zip", "enumerate", "sorted", "mean", "array", "asarray", "list"}
_TEXT_METHODS = {"lower", "upper", "strip", "split", "startswith", "endswith", "replace", "title"}
# Any other use is `tuple` or the name of an Enum.
_PLAIN_USES = {NUMBER, "int", "str", "bool", "Path", "list", "other", "any"}
_FILE_READERS = re.compile(r"open|read_\w+|loadtxt|genfromtxt")


def _use(code: Code, name: ast.Name, visited: set[tuple[str, str]]) -> set[str]:
    outer = code.parents[name]
    if isinstance(outer, ast.Compare):
        other = outer.comparators[0] if outer.left is name else outer.left
        if isinstance(outer.ops[0], ast.In | ast.NotIn):
            return key_hints(code, other) if outer.left is name else set()
        if member := hint_of_member(code, other):
            return {member}
    if isinstance(outer, ast.BinOp | ast.AugAssign | ast.Compare):
        others = {
            hint_of(constant(part)) for part in ast.iter_child_nodes(outer) if isinstance(part, ast.expr)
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
        table = ast.Name(root(outer) or "")
        return key_hints(code, table) if isinstance(stated(code, table), ast.Dict) else set()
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
        return key_hints(code, call.func.value)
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
    documented = re.search(
        rf"(?m)(?:^\s*{name} *[:(]|:type {name}:) *(float|int|str|bool)\b", ast.get_docstring(function) or ""
    )
    given = {hint_of(example) for example in examples}
    if {NUMBER, "list"} <= uses:
        raise code.refusal(
            parameter,
            f"{parameter.arg} is used both as a list and in arithmetic, where a list and an array give "
            "different answers. Annotate it as np.ndarray or list[float].",
        )
    if "Path" in uses and "str" not in uses:
        return "Path"
    if members := sorted(uses - _PLAIN_USES):
        return members[0]
    if given:
        return given.pop() if len(given) == 1 else None
    if documented:
        return NUMBER if documented[1] == "float" else documented[1]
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
                if hint := hint_of_default(code, written):
                    edits.append((end, end, f": {hint}"))
                continue
            values = [
                example[parameter.arg] for example in examples[function.name] if parameter.arg in example
            ]
            hint = _guess(code, function, parameter, values)
            if hint:
                text = hint if default is NOT_CONSTANT else f"{hint} | None"
                is_ahead = any(getattr(each, "name", None) == hint for each in code.after(function))
                edits.append((end, end, f': "{text}"' if is_ahead else f": {text}"))
            else:
                unknown.append(f"{parameter.arg} of {function.name}")
    code = code.edited(edits)
    for module, name in (("pathlib", "Path"), ("numbers", NUMBER)):
        if any(re.search(rf"\b{name}\b", hint) for _, _, hint in edits):
            code = code.importing(f"from {module} import {name}")
    return code, unknown
