"""Offers the functions of a script or notebook as they are."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any

from .answers import as_outputs, steady
from .code import Code
from .doctests import doctest_cases, literal_arguments
from .draft import Case, Function, Refused, Unclear
from .guess_types import Definition, annotated
from .left_out import LeftOut
from .names import (
    DEFINITIONS,
    FUNCTIONS,
    IMPORTS,
    bound,
    called,
    imports_of,
    in_scope,
    is_main_guard,
    listed,
    parameters,
    reads,
)
from .observe import is_offline, observe
from .parameters import prompts
from .project import Project, first_paragraph
from .slicing import keeping, needed
from .streamlit_page import Page

WHOLE = "__main__"
_HANDLERS = ("route", "get", "post", "put", "delete", "command", "group", "callback", "fixture")
# What these give has no JSON form, or is drawn.
_NEED_GLUE = {"pandas", "matplotlib", "pint"}
_MOST_CASES = 5


def _definitions(code: Code) -> dict[str, Definition]:
    """Not those that a web or command-line framework has taken over."""
    found = {each.name: each for each in code.body if isinstance(each, FUNCTIONS)}
    return {
        name: each
        for name, each in found.items()
        if not any(called(d) in _HANDLERS for d in each.decorator_list)
    }


def _works_on_its_own(code: Code, function: Definition) -> bool:
    """Whether the function may be just a step of the program, and not what the program is there to show."""
    steps = [each for each in code.body if isinstance(each, ast.Assign | ast.AugAssign | ast.For | ast.While)]
    read = {function.name}
    while more := reads(*(each for each in code.body if bound(each) & read)) - read:
        read |= more
    worked_out = (part for each in steps if reads(each) and not bound(each) & read for part in ast.walk(each))
    return any(isinstance(part, ast.BinOp) for part in worked_out)


def choose_entries(project: Project, code: Code, has_inputs: bool) -> list[str]:
    """The functions to offer, or `WHOLE`. `has_inputs` says whether the program as a whole has any."""
    every = _definitions(code)
    offered = {
        n: each for n, each in every.items() if not n.startswith(("_", "test_")) and parameters(each.args)
    }
    if project.entries:
        if WHOLE in project.entries[len(project.entries) == 1 :]:
            raise Refused(
                f"Choose either {WHOLE} or functions: a package is made from the one or the others."
            )
        if unknown := [name for name in project.entries if name not in (*every, WHOLE)]:
            raise Refused(f"{project.path.name} has no function {listed(unknown)}. It has: {listed(every)}.")
        return project.entries

    def only(name: str) -> list[str]:
        if others := [other for other in offered if other != name]:
            project.note(f"Only {name} is offered. --entry also takes {listed(others)}.")
        return [name]

    for name in ("main", "run", project.path.stem.replace("-", "_"), "predict"):
        if name in offered:
            return only(name)
    if not offered or (has_inputs and not any(map(_returns, offered.values()))):
        return [WHOLE]
    outermost = [
        name for name in offered if not any(name in reads(f) for other, f in offered.items() if other != name)
    ]
    if len(outermost) == 1 and not (has_inputs and _works_on_its_own(code, offered[outermost[0]])):
        return only(outermost[0])
    choices = {
        name: first_paragraph(ast.get_docstring(each))
        or f"({', '.join(p.arg for p in parameters(each.args))})"
        for name, each in offered.items()
    }
    whole = {WHOLE: "All of it, with its constants as inputs"} if has_inputs else {}
    raise Unclear(f"What should {project.path.name} offer?", {**choices, **whole})


def _kept(project: Project, code: Code, names: list[str]) -> Code:
    """Without the main block, and without the page if it is an app."""
    code = Page(code).with_own_caches(code, project.glue, but=names)
    page = bound(*imports_of(code, "streamlit"), *imports_of(code, "gradio"))
    steps = (each for each in code.body if not isinstance(each, DEFINITIONS))
    left_out = [each for each in steps if is_main_guard(each) or reads(each) & page]
    kept = needed(code, names, left_out, project.is_local)
    objects = bound(*(each for each in kept if not isinstance(each, IMPORTS) or project.is_local(each)))
    missed = LeftOut(code, names, objects)
    for statement in left_out:
        if missed.seeds(statement) and any("random" in ast.unparse(each) for each in kept):
            project.note(f"{code.place(statement)}: the seed that is set there is left out, so draws vary.")
        if changed := sorted(missed.written_by(statement) & reads(*kept)):
            where = "under this guard" if is_main_guard(statement) else "by the page"
            raise code.refusal(
                statement,
                f"{listed(changed)} is set {where} and read by a function, which would not see that value in "
                f"a package. Make it a parameter, or import the whole script with --entry {WHOLE}.",
            )
    code = keeping(code, kept)
    for prompt in prompts(code):
        raise code.refusal(
            prompt,
            "the function rests on input(), and a job has no keyboard. Make that a parameter, or import "
            f"the whole script with --entry {WHOLE}.",
        )
    return code


def _suits(function: Definition, inputs: dict[str, Any]) -> bool:
    """Python lets a call ignore the annotations, and a port does not."""
    allowed = {"int": (int,), "float": (int, float), "str": (str,), "bool": (bool,)}
    hints = {p.arg: ast.unparse(p.annotation) if p.annotation else "" for p in parameters(function.args)}
    if any("Path" in hint or ("ndarray" in hint and key in inputs) for key, hint in hints.items()):
        return False
    return all(key in hints and type(v) in allowed.get(hints[key], (type(v),)) for key, v in inputs.items())


def _own_calls(
    project: Project, code: Code, definitions: list[Definition], is_notebook: bool
) -> dict[str, list[Case]]:
    """The source's own calls, made again on the whole original."""
    names = [each.name for each in definitions]
    found = [(code.place(call), code.of(call)) for call in code.calls if ast.unparse(call.func) in names]
    found = [*found[: _MOST_CASES * len(names)], *(("its defaults", f"{name}()") for name in names)]
    module = "__main__" if is_notebook else project.module
    runs = [
        observe(project, code, name=module, goes_on=True, calls=[call for _, call in found]).get("calls", [])
        for _ in "12"
    ]
    cases: dict[str, list[Case]] = {name: [] for name in names}
    for (place, call), first, second in zip(found, *runs, strict=False):
        known = cases[call.partition("(")[0].strip()]
        expected = first and second and steady(as_outputs(first["result"]), as_outputs(second["result"]))
        is_new = (
            first and first["result"] is not None and all(case.inputs != first["inputs"] for case in known)
        )
        if expected and is_new and not (set(expected) <= {"columns", "rows"}):
            known.append(Case(f"the original, at {place}", first["inputs"], expected))
    return cases


def convert_functions(
    project: Project, whole: Code, names: list[str], check: Callable[[], bool] | None = None
) -> list[Function]:
    """`check` compares a notebook with its stored outputs."""
    project.refuse_options("inputs", "outputs")
    definitions = [_definitions(whole)[name] for name in names]
    for function in definitions:
        if function.args.vararg:
            raise whole.refusal(
                function, f"*{function.args.vararg.arg} cannot be a port. Make it a list parameter."
            )
    cases = {each.name: doctest_cases(each, whole.tree) for each in definitions}
    examples = {
        each.name: [case.inputs for case in cases[each.name]]
        + [
            given
            for call in whole.calls
            if called(call) == each.name and (given := literal_arguments(each, call))
        ]
        for each in definitions
    }
    code, untyped = annotated(_kept(project, whole, names), examples)
    if untyped:
        project.note(
            f"No type is known for {listed(untyped)}, so each takes any JSON. Annotate it for a better form."
        )
    project.add(code)
    uses_glue = project.glue in reads(code.tree)
    project.write(project.module, (code.importing(f"import {project.glue}") if uses_glue else code).tidy())
    if is_offline(project):
        if check:
            check()
        for name, more in _own_calls(project, whole, definitions, check is not None).items():
            cases[name] += more
    else:
        cases = {name: [] for name in names}

    needs_glue = bool(_NEED_GLUE & set(project.needs.libraries))
    wrapped = [each.name for each in definitions if needs_glue or not _returns(each)]
    entry = project.module_name("entry") if wrapped else ""
    if wrapped:
        lines = "".join(f"{name} = {project.glue}.reporting(source.{name})\n" for name in wrapped)
        project.write(entry, f"import {project.glue}\nimport {project.module} as source\n\n{lines}")
    final = _definitions(code)
    return [
        Function(
            name,
            f"{entry if name in wrapped else project.module}:{name}",
            cases=[case for case in cases[name] if _suits(final[name], case.inputs)],
        )
        for name in names
    ]


def _returns(function: Definition) -> bool:
    parts = [part for statement in function.body for part in in_scope(statement)]
    return any(isinstance(part, ast.Yield) or (isinstance(part, ast.Return) and part.value) for part in parts)
