"""Chooses which variables of a top-to-bottom program are its outputs."""

from __future__ import annotations

import ast
from dataclasses import dataclass
from typing import Any

from .answers import steady
from .code import Code
from .constants import NOT_CONSTANT, common_type, constant
from .draft import Case, Port, Refused
from .names import (
    DEFINITIONS,
    LOOPS,
    assigned_name,
    bound,
    in_scope,
    is_set_later,
    listed,
    reads,
    surely_bound,
)
from .observe import Seen
from .project import Project


@dataclass
class Result:
    name: str
    # None when its type is not known, or some paths do not set it. It is then returned undeclared.
    port: Port | None
    is_plain: bool
    is_sure: bool


def _assignments(code: Code) -> list[ast.Assign | ast.AnnAssign | ast.AugAssign]:
    found = (
        node for node in in_scope(code.tree) if isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign)
    )
    return list(found)


def _likely(code: Code) -> list[str]:
    """Those that are worked out, and then shown or left. What only a loop sets is just its last turn."""
    assignments = _assignments(code)
    computed = bound(
        *(each for each in assignments if constant(each.value) is NOT_CONSTANT or not assigned_name(each))
    )
    computed |= bound(*(each for each in assignments if each not in code.body))
    steps = [each for each in assignments if not any(isinstance(a, LOOPS) for a in code.ancestors(each))]
    shown = set[str]()
    for node in (each for each in in_scope(code.tree) if isinstance(each, ast.Expr)):
        # What it shows of a variable that is set again is not what that ends with.
        lasting = (
            part for part in ast.walk(node) if isinstance(part, ast.Name) and not is_set_later(code, part)
        )
        shown |= reads(node) & {part.id for part in lasting}
    definitions = [each for each in code.body if isinstance(each, DEFINITIONS)]
    used = {name for each in [*assignments, *definitions] for name in reads(each) - bound(each)}
    names = dict.fromkeys(name for each in steps for name in sorted(bound(each)))
    return [
        name for name in names if name in computed and name[0] != "_" and (name in shown or name not in used)
    ]


def _comments(code: Code) -> dict[str, str]:
    """What the lines that may give a variable its last value say of it, which is mostly its unit."""
    said: dict[str, list[str]] = {}
    for step in _assignments(code):
        comment = code.comment_after(step)
        keeps_unit = isinstance(step, ast.AugAssign) and isinstance(step.op, ast.Add | ast.Sub)
        for name in () if keeps_unit else bound(step):
            if code.parents[step] is code.tree:
                said[name] = []
            # A start such as 0 or None holds in any unit.
            if comment or constant(step.value) is NOT_CONSTANT:
                said.setdefault(name, []).append(comment)
    return {name: " or ".join(dict.fromkeys(each)) for name, each in said.items() if all(each)}


def choose_results(
    project: Project, code: Code, inputs: set[str], runs: list[Seen], labels: dict[str, str]
) -> list[Result]:
    asked = project.names_in("outputs")
    if unknown := [name for name in asked if name not in bound(code.tree)]:
        raise Refused(
            f"There is no variable {listed(unknown)} for --outputs. There are: {listed(_likely(code))}."
        )
    sure = surely_bound(code.body)
    comments = _comments(code)
    results = []
    for name in asked or [name for name in dict.fromkeys([*_likely(code), *labels]) if name not in inputs]:
        found = [run["values"][name] for run in runs if name in run.get("values", {})]
        if None in found and not asked:
            continue
        kind = common_type({each and each["type"] for each in found})
        port = None
        if kind and name in sure:
            port = Port(name, "Object", widget="table") if kind == "table" else Port(name, kind)
            port.description = comments.get(name) or labels.get(name)
        results.append(
            Result(name, port, bool(found) and all(e and e["is_plain"] for e in found), name in sure)
        )
    if loose := [result.name for result in results if not result.is_sure]:
        project.note(
            f"Only some paths set {listed(loose)}. Each is null otherwise, and so is not a declared port."
        )
    return results


def case_of(
    name: str, inputs: dict[str, Any], results: list[Result], first: Seen, second: Seen
) -> list[Case]:
    """Nothing when no answer is the same in both runs."""

    def values(run: Seen) -> dict[str, Any]:
        found = run.get("values", {}) if "cells" in run else {}
        return {result.name: found[result.name]["value"] for result in results if found.get(result.name)}

    expected = steady(values(first), values(second))
    return [Case(name, inputs, expected)] if expected else []
