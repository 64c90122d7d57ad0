"""Converts a script or notebook as a whole: its constants are the inputs, and its variables the outputs."""

from __future__ import annotations

import ast
from collections.abc import Callable

from .body import write_function
from .code import Code
from .draft import Function, Port, Refused
from .names import assigned_name, listed
from .observe import Seen, is_offline, observe, require_run
from .parameters import (
    Input,
    check_rebinding,
    constant_input,
    one_by_one,
    prompted_inputs,
    prompts,
    settled_constants,
)
from .printed import naming_printed
from .project import Project
from .results import case_of, choose_results

PRINTED = "What it prints"


def without_pauses(code: Code) -> Code:
    """`input("Press Enter")` only keeps a window open."""
    pauses = (code.parents[call] for call in prompts(code))
    return code.without(pause for pause in pauses if isinstance(pause, ast.Expr))


def spelled_out(code: Code) -> Code:
    """With a variable and a line of its own for each constant and each printed result."""
    return naming_printed(one_by_one(code))


def _inputs(project: Project, code: Code, stated: list[ast.stmt] | None) -> list[Input]:
    asked = project.names_in("inputs")
    if asked:
        firsts = {
            assigned_name(each): each for each in reversed(code.body) if constant_input(project, code, each)
        }
        if unknown := [name for name in asked if name not in firsts]:
            others = listed(name for name in reversed(firsts) if name)
            raise Refused(
                f"No constant {listed(unknown)} is set at the top level, for --inputs. There are: {others}."
            )
        stated = [firsts[name] for name in asked]
    elif stated is None:
        stated = [] if prompts(code) else settled_constants(project, code)
    inputs, fixed = [], []
    # Of two values for one name, the later is the one that counts.
    for name, statement in {assigned_name(each): each for each in stated}.items():
        if found := constant_input(project, code, statement):
            check_rebinding(project, code, statement)
            inputs.append(found)
        elif name:
            fixed.append(name)
    if fixed:
        project.note(f"Only plain values become inputs, so these stay in the code: {listed(fixed)}.")
    return inputs + prompted_inputs(code, {each.port.name for each in inputs})


def convert_program(
    project: Project,
    code: Code,
    stated: list[ast.stmt] | None = None,
    check: Callable[[], bool] | None = None,
) -> list[Function]:
    """`stated` holds a parameters cell's statements. `check` says whether stored outputs were matched."""
    if reach := next(
        (node for node in code.nodes if isinstance(node, ast.Attribute) and node.attr == "argv"), None
    ):
        raise code.refusal(
            reach, "it reads sys.argv by hand. Use argparse, or name a function with parameters with --entry."
        )
    inputs = _inputs(project, code, stated)
    if not inputs:
        raise Refused(
            f"Nothing in {project.path.name} can be an input. Give it a function with parameters, "
            "argparse options, or plain constants such as `span = 6.0`; in a notebook, tag their cell "
            '"parameters".'
        )
    project.add(code)
    has_defaults = not prompts(code)

    def run(sample: int) -> Seen:
        return observe(project, code.replacing((each.node, repr(each.samples[sample])) for each in inputs))

    runs = [run(0), run(0), run(1)] if is_offline(project) else []
    if runs and has_defaults:
        require_run(project, runs[0])
    is_stored = bool(check and check())
    results = choose_results(project, code, {each.port.name for each in inputs}, runs, {})
    edited = code.replacing((each.node, each.expression) for each in inputs)
    printed = Port("printed", "String", description=PRINTED, widget="code")
    function = write_function(project, edited, [each.port for each in inputs], results, printed)
    if runs:
        first, second = ({each.port.name: each.samples[at] for each in inputs} for at in (0, 1))
        name = "the notebook's stored outputs" if is_stored else "the original"
        function.cases = case_of(name, {} if has_defaults else first, results, runs[0], runs[1])
        repeatable = [result for result in results if any(result.name in c.expected for c in function.cases)]
        changed = {key: value for key, value in second.items() if value != first[key]}
        if changed:
            function.cases += case_of("the original, on other inputs", changed, repeatable, runs[2], runs[2])
    return [function]
