"""Makes test cases of the doctests that call a function on plain values."""

from __future__ import annotations

import ast
import doctest
import json
from typing import Any

from .answers import as_outputs
from .code import parse
from .constants import constant, is_json
from .draft import Case
from .guess_types import Definition
from .names import called, parameters


def literal_arguments(function: Definition, call: ast.Call) -> dict[str, Any] | None:
    names = [parameter.arg for parameter in parameters(function.args)]
    given: dict[Any, Any] = dict(zip(names, map(constant, call.args), strict=False))
    given.update((keyword.arg, constant(keyword.value)) for keyword in call.keywords)
    return given if is_json(given) and len(given) == len(call.args) + len(call.keywords) else None


def _case(function: Definition, example: doctest.Example) -> Case | None:
    try:
        call = ast.parse(example.source, mode="eval").body
        wanted = json.loads(json.dumps(ast.literal_eval(parse(example.want.strip()).body[0].value)))  # type: ignore[attr-defined]
    except (SyntaxError, ValueError, TypeError, IndexError, AttributeError):
        return None
    places = None
    if isinstance(call, ast.Call) and called(call) == "round" and call.args:
        places = constant(call.args[1]) if call.args[1:] else 0
        call = call.args[0]
        if type(places) is not int or call is None:
            return None
        wanted = {"approx": wanted, "abs_tol": float(f"5.0001e{-places - 1}")}
    key = constant(call.slice) if isinstance(call, ast.Subscript) else None
    if isinstance(call, ast.Subscript) and isinstance(key, str):
        call, expected = call.value, {key: wanted}
    else:
        expected = as_outputs(wanted) if places is None else {"result": wanted}
    if not isinstance(call, ast.Call) or ast.unparse(call.func) != function.name or not expected:
        return None
    inputs = literal_arguments(function, call)
    return None if inputs is None else Case(f"doctest {example.source.strip()}", inputs, expected)


def doctest_cases(function: Definition, module: ast.Module) -> list[Case]:
    cases = []
    for holder in (module, function):
        try:
            examples = doctest.DocTestParser().get_examples(ast.get_docstring(holder) or "")
        except ValueError:
            continue
        for example in examples:
            # After a statement of its own, an example may rest on more than its arguments.
            if not example.want and not example.source.startswith(("import ", "from ")):
                break
            if not example.options and "..." not in example.want and (case := _case(function, example)):
                cases.append(case)
    return cases
