"""Converts a Streamlit app with one form: its widgets become the parameters of its script."""

from __future__ import annotations

import ast

from .body import INPUTS, flattened, name_for, write_function
from .code import Code
from .draft import Function, Port, Refused
from .names import (
    IMPORTS,
    REPEATING,
    argument,
    bound,
    called,
    declared_global,
    in_scope,
    is_set_later,
    listed,
    reads,
    root,
    text_of,
)
from .observe import Seen, is_offline, observe, require_run
from .original.streamlit_app import WIDGETS
from .project import Project
from .results import case_of, choose_results
from .streamlit_page import WAY_ON, Page
from .streamlit_ports import Widget, widget_port
from .wording import condition


def _varying(code: Code, widgets: list[ast.Call], page: Page) -> set[str]:
    """The variables whose value may change with a widget, also by the branch that sets or fills them."""
    steps = [node for node in in_scope(code.tree) if isinstance(node, ast.stmt)]
    libraries = page.names | bound(*(step for step in steps if isinstance(step, IMPORTS))) | {"print"}
    effects = []
    for step in steps:
        parts = [getattr(step, key, None) for key in ("test", "iter", "subject")]
        head = [part for part in parts if part] or [step]
        if isinstance(step, ast.With | ast.Try):
            continue
        changed = bound(step) | {
            root(p) or "" for p in in_scope(step) if isinstance(getattr(p, "ctx", None), ast.Store)
        }
        changed |= {root(p.value) or "" for p in in_scope(step) if isinstance(p, ast.Expr)}
        holds_widget = any(part in widgets for node in head for part in ast.walk(node))
        effects.append((holds_widget, reads(*head), (changed | declared_global(step)) - libraries))
    varying = {name for holds_widget, _, changed in effects if holds_widget for name in changed}
    while more := {name for _, used, changed in effects if used & varying for name in changed} - varying:
        varying |= more
    return varying


def _set_later(code: Code, call: ast.Call) -> set[str]:
    """A widget whose branch is not taken is looked at after the run, when these have other values."""
    names = (part for part in ast.walk(call) if isinstance(part, ast.Name))
    return {name.id for name in names if is_set_later(code, name)} if condition(code, call) else set()


def _widgets(page: Page, code: Code) -> dict[str, ast.Call]:
    found: dict[str, ast.Call] = {}
    taken: set[str] = set()
    every = page.calls(code, WIDGETS)
    for call in every:
        around = list(code.ancestors(call))
        if any(isinstance(outer, (*REPEATING, ast.JoinedStr)) or outer in every for outer in around):
            raise code.refusal(
                call,
                f"st.{called(call)} stands in a loop, a function or another widget, so the form is not "
                f"always the same. Set a variable to it at the top level. Or: {WAY_ON}",
            )
        if any(isinstance(part, ast.Starred) for part in call.args) or any(
            not part.arg for part in call.keywords
        ):
            raise code.refusal(call, f"the settings of this st.{called(call)} are unpacked. Write them out.")
        found[name_for(code, call, text_of(argument(call, 0, "label")) or "", taken)] = call
    if not found:
        raise Refused(f"The app has no widget that can be an input. {WAY_ON}")
    return found


def _with_site(call: ast.Call, name: str, owner: str) -> str:
    given = [ast.unparse(part) for part in [*call.args, *call.keywords]]
    return f"{owner}.{called(call)}({', '.join([*given, f'_site={name!r}'])})"


def convert_streamlit(project: Project, whole: Code) -> list[Function]:
    project.only_entry("__main__", "a Streamlit app")
    project.refuse_options("inputs")
    if (project.path.parent / "pages").is_dir():
        raise Refused(f"The app has several pages. Import one with --file pages/NAME.py. Or: {WAY_ON}")
    page = Page(whole)
    code = flattened(whole)
    page.refuse_state(code)
    code, labels = page.naming_metrics(code)
    title = next((text_of(call.args[0]) for call in page.calls(code, ("title",)) if call.args), None)
    project.description = project.description or title
    widgets = _widgets(page, code)
    varying = _varying(code, list(widgets.values()), page)
    unsure = {name: varying | _set_later(code, call) for name, call in widgets.items()}

    def converted(expressions: dict[str, str]) -> Code:
        edited = page.without_layout(
            code.replacing((call, expressions[name]) for name, call in widgets.items())
        )
        edited, dropped = page.reporting(page.with_own_caches(edited, project.glue), project.glue)
        if dropped:
            project.note(f"What {listed(dict.fromkeys(dropped))} drew is left out.")
        return edited

    # A first pass finds what it needs, which the original has to be run with.
    project.add(converted({name: _with_site(call, name, INPUTS) for name, call in widgets.items()}))
    marked = code.replacing(
        (call, _with_site(call, name, code.of(getattr(call.func, "value", call))))
        for name, call in widgets.items()
    )
    alone = {name: _with_site(call, name, "_page") for name, call in widgets.items()}

    def run(given: dict[str, object]) -> Seen:
        return require_run(project, observe(project, marked, "streamlit_app", given=given, widgets=alone))

    first, second = run({}), run({})
    ports, expressions, others = [], {}, {}
    for name, call in widgets.items():
        form = first["forms"].get(name)
        if not form or (form != second["forms"].get(name) and "date" not in called(call)):
            cause = f" The app stopped at {first['stopped']}." if "stopped" in first else ""
            raise code.refusal(
                call,
                f"the settings of this st.{called(call)} are not known at the app's defaults."
                f"{cause} Give it fixed ones.",
            )
        port, expressions[name], other = widget_port(
            Widget(code, call, name, form, unsure[name], project.glue)
        )
        ports.append(port)
        if other != port.default:
            others[name] = other
    is_checked = is_offline(project) and all(
        port.default is not None or port.required is False for port in ports
    )
    if "stopped" in first and is_checked and not any(port.type.startswith("File") for port in ports):
        project.note(f"The app stops at its own defaults ({first['stopped']}).")
    third = run(others)
    for name, call in widgets.items():
        is_fixed = not any(reads(part) & unsure[name] for part in [*call.args, *call.keywords])
        if (
            is_fixed
            and "date" not in called(call)
            and third["forms"].get(name, first["forms"][name]) != first["forms"][name]
        ):
            raise code.refusal(
                call,
                f"this st.{called(call)} changes with other inputs, by a way unknown. {WAY_ON}",
            )
    edited = converted(expressions)
    project.add(edited)
    results = choose_results(project, edited, set(widgets), [first, second, third], labels)
    report = Port("report", "String", description="What the app shows", widget="markdown")
    function = write_function(project, edited, ports, results, report)
    if is_checked:
        function.cases = case_of("the app's defaults", {}, results, first, second)
        function.cases += (
            case_of("the app, on other inputs", others, results, third, run(others)) if others else []
        )
    return [function]
