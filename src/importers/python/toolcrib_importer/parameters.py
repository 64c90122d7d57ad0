"""Makes inputs of the constants at the top of a program, and of what it asks for with `input()`."""

from __future__ import annotations

import ast
import json
import re
from dataclasses import dataclass
from typing import Any

from .answers import another
from .body import name_for, reference
from .code import Code
from .constants import NOT_CONSTANT, constant, input_type, is_number
from .draft import Port, literal_type
from .names import (
    DEFINITIONS,
    REPEATING,
    assigned_name,
    bindings,
    bound,
    called,
    in_scope,
    reads,
    root,
    text_of,
)
from .project import Project


@dataclass
class Input:
    port: Port
    # The expression that it replaces, and what with.
    node: ast.AST
    expression: str
    # Two values to try the original on.
    samples: tuple[Any, Any]


def _value(statement: ast.stmt) -> ast.expr | None:
    return statement.value if isinstance(statement, ast.Assign | ast.AnnAssign) else None


def _colab_form(port: Port, comment: str) -> None:
    """Reads `@param ["a", "b"]` and `@param {type: "slider", min: 0, max: 5}`."""
    choices = re.match(r"@param\s*(\[.*?\])", comment)
    numbers = dict(re.findall(r'"?(min|max|step)"?\s*:\s*(-?\d+(?:\.\d+)?)(?=\s*[,}])', comment))
    if choices and port.type == "String" and "allow-input" not in comment:
        members = re.findall(r"""["']([^"']*)["']""", choices[1])
        port.type = literal_type(members) if port.default in members else port.type
    elif {"min", "max"} <= set(numbers) and port.type in ("Float", "Numeric"):
        port.widget = {"type": "slider", **{key: json.loads(text) for key, text in numbers.items()}}
    port.description = None


def _goes_to_numpy(code: Code, name: str) -> bool:
    calls = (call for call in code.calls if root(call) in ("np", "numpy"))
    return any(isinstance(each, ast.Name) and each.id == name for call in calls for each in call.args)


def constant_input(project: Project, code: Code, statement: ast.stmt) -> Input | None:
    name, node = assigned_name(statement), _value(statement)
    value = constant(node)
    if not name or not node or value is NOT_CONSTANT:
        return None
    is_tuple = type(value) is tuple
    hint = ast.unparse(statement.annotation) if isinstance(statement, ast.AnnAssign) else ""
    hinted = next(
        (kind for kind in (float, int, str, bool) if re.search(rf"\b{kind.__name__}\b", hint)), None
    )
    kind = input_type(list(value) if is_tuple else value)
    if value is None:
        kind = input_type(hinted()) if hinted else "Object"
    if not kind:
        return None
    # JSON does not tell [1.0, 2.0] from [1, 2], whose array would cut off what is stored in it.
    has_floats = any(type(getattr(part, "value", None)) is float for part in ast.walk(node))
    if "list[Numeric]" in kind and has_floats and _goes_to_numpy(code, name):
        kind = kind.replace("Numeric", "Float")
    comment = code.comment_after(statement)
    port = Port(name, "Integer" if kind == "Numeric" and hinted is int else kind, description=comment)
    port.default, port.required = list(value) if is_tuple else value, False if value is None else None
    if comment.startswith("@param"):
        _colab_form(port, comment)
    expression = f"tuple({reference(name)})" if is_tuple else reference(name)
    if type(value) is str and project.data.names_file(value):
        port.type, port.default, port.required = "File", None, False
        port.description = f"{comment} (left empty: {value})" if comment else f"Left empty: {value}"
        expression = f"str({reference(name)} or {code.of(node)})"
    return Input(port, node, expression, (value, another(value)))


def one_by_one(code: Code) -> Code:
    """With `b, h = 300, 500` as two lines, so that each constant can be an input."""
    edits = []
    for each in code.body:
        if not isinstance(each, ast.Assign) or each.col_offset or constant(each.value) is NOT_CONSTANT:
            continue
        names, values = (getattr(side, "elts", []) for side in (each.targets[0], each.value))
        if len(each.targets) > 1 or len(names) != len(values) or {type(n) for n in names} != {ast.Name}:
            continue
        (start, end), comment = code.span(each), code.comment_after(each)
        if comment:
            end = code.starts[code.line_at(end) + 1] - 1
            comment = f"  # {', '.join(name.id for name in names)}: {comment}"
        lines = (f"{name.id} = {code.of(value)}{comment}" for name, value in zip(names, values, strict=True))
        edits.append((start, end, "\n".join(lines)))
    return code.edited(edits)


def _is_only_adjusted(code: Code, constant_set: ast.stmt, setters: list[ast.AST]) -> bool:
    """Whether what sets it again only prepares it for a formula, as `d = d / 1000` does.

    A sum's 0 is no input, and nor is the first value of a result.
    """
    name, value = assigned_name(constant_set), constant(_value(constant_set))
    again = [step for node in setters if (step := code.statement_of(node)) is not constant_set]
    formulas = (node for node in code.nodes if isinstance(node, ast.Assign | ast.AugAssign | ast.Return))
    return not again or (
        is_number(value)
        and value != 0
        and any(name in reads(each) - bound(each) for each in formulas)
        and all(
            isinstance(step, ast.Assign | ast.AugAssign)
            and name in reads(step)
            and not any(isinstance(outer, REPEATING) for outer in code.ancestors(step))
            for step in again
        )
    )


def settled_constants(project: Project, code: Code) -> list[ast.stmt]:
    """Those that nothing replaces or adds to, which sets apart `total = 0` and `rows = []`."""
    setters: dict[str | None, list[ast.AST]] = {}
    for found, node in bindings(code.tree):
        setters.setdefault(found, []).append(node)
    filled = {root(n) for n in code.nodes if isinstance(n, ast.Subscript) and not isinstance(n.ctx, ast.Load)}
    filled |= {root(call) for call in code.calls if called(call) in ("append", "extend", "update")}
    filled |= {name for node in code.nodes if isinstance(node, ast.Global) for name in node.names}
    used = reads(code.tree) - filled
    return [
        statement
        for statement in code.body
        if (name := assigned_name(statement)) in used
        and constant(_value(statement)) is not None
        and not isinstance(_value(statement), ast.Dict)
        and constant_input(project, code, statement)
        and _is_only_adjusted(code, statement, setters[name])
    ]


def prompts(code: Code) -> list[ast.Call]:
    return [call for call in code.calls if ast.unparse(call.func) == "input"]


def prompted_inputs(code: Code, taken: set[str]) -> list[Input]:
    inputs = []
    for count, call in enumerate(prompts(code)):
        outer = code.parents[call]
        if any(isinstance(node, (*REPEATING, ast.JoinedStr)) for node in code.ancestors(call)):
            raise code.refusal(
                call,
                "input() in a loop or a function may ask any number of times, and a form asks once. "
                "Move the calculation into a function with parameters, and name that with --entry.",
            )
        prompt = (text_of(call.args[0]) or "" if call.args else "").strip(" \n:>=?")
        is_number = (
            isinstance(outer, ast.Call)
            and ast.unparse(outer.func) in ("float", "int")
            and len(outer.args) == 1
        )
        kind = {"float": "Float", "int": "Integer"}[called(outer)] if is_number else "String"
        name = name_for(code, call, prompt, taken)
        samples = {
            "Float": (count + 2.5, count + 3.25),
            "Integer": (count + 2, count + 3),
            "String": ("2", "3"),
        }
        port = Port(name, kind, description=prompt)
        inputs.append(Input(port, outer if is_number else call, reference(name), samples[kind]))
    return inputs


def check_rebinding(project: Project, code: Code, statement: ast.stmt) -> None:
    """An input that is overwritten before anything reads it would be a field that does nothing."""
    name, is_read, readers = assigned_name(statement) or "", False, set[str]()
    for each in code.body:
        if isinstance(each, DEFINITIONS) and reads(each) & {name, *readers}:
            readers.add(each.name)
    at = code.body.index(statement)
    for earlier in code.body[:at]:
        is_derived = isinstance(earlier, ast.Assign) and not isinstance(earlier.value, ast.Lambda)
        if is_derived and name in reads(earlier) - bound(earlier):
            project.note(f"{code.place(earlier)}: this uses an earlier value of {name}, and not its input.")
    for later in code.body[at + 1 :]:
        uses = not isinstance(later, DEFINITIONS) and bool(reads(later) & {name, *readers})
        steps = [
            p
            for p in in_scope(later)
            if isinstance(p, ast.Assign | ast.For | ast.ImportFrom) and name in bound(p)
        ]
        if name in bound(later) and not (uses or is_read) and not isinstance(later, ast.If):
            raise code.refusal(
                later,
                f"the parameter {name} is set again here before anything reads it, so its input would do "
                "nothing. Remove one of the two.",
            )
        if any(name not in reads(step) for step in steps) and name not in reads(
            getattr(later, "test", ast.Pass())
        ):
            project.note(
                f"{code.place(later)}: {name} is set again there, and what follows does not use its input."
            )
        is_read = is_read or uses
