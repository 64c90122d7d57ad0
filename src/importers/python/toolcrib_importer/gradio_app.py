"""Converts a Gradio app with one handler: its function stays, and a wrapper takes the place of the page."""

from __future__ import annotations

import ast
from typing import Any

from .answers import steady
from .body import flattened
from .code import Code
from .constants import common_type
from .draft import Case, Function, Port, Refused, signature
from .gradio_ports import input_port, output_port
from .names import (
    FUNCTIONS,
    all_names,
    argument,
    bound,
    called,
    claim,
    identifier,
    imports_of,
    parameters,
    reads,
    root,
    unique,
)
from .observe import Seen, is_offline, observe, require_run
from .original.gradio_app import EVENTS
from .project import Project, first_paragraph
from .slicing import keeping, needed

_WAY_ON = "Name the plain function that does the calculation with --entry."
_WIRING = {"Interface", "ChatInterface", "on", *EVENTS}
_STATEFUL = {"State", "BrowserState", "Tab", "TabItem", "Tabs", "TabbedInterface", "render", "Timer"}


def _page_names(code: Code) -> set[str]:
    """Gradio itself, and the variables that hold its parts."""
    names = bound(*imports_of(code, "gradio"))
    steps = [node for node in code.body if not isinstance(node, (*FUNCTIONS, ast.ClassDef))]
    items = [item for node in code.nodes if isinstance(node, ast.With) for item in node.items]
    while (
        more := bound(
            *(node for node in [*steps, *items] if not isinstance(node, ast.With) and reads(node) & names)
        )
        - names
    ):
        names |= more
    return names


def _without_page(project: Project, code: Code) -> tuple[Code, str]:
    """What the handler needs, and the name that it then has."""
    code, names = flattened(code), set[str]()
    while True:
        names |= _page_names(code)
        blocks = (each for each in code.body if isinstance(each, ast.With))
        block = next((each for each in blocks if root(each.items[0].context_expr) in names), None)
        if not block:
            break
        code = code.unwrapped(block)
    wired = [
        (call, argument(call, int(called(call) == "on"), "fn"))
        for call in code.calls
        if called(call) in _WIRING
    ]
    found = next(
        ((call, fn) for call, fn in wired if fn and root(call) in names and ast.unparse(fn) != "None"), None
    )
    if not found or any(isinstance(outer, FUNCTIONS) for outer in code.ancestors(found[0])):
        raise Refused(f"The Gradio page is not built at the top level of the script. {_WAY_ON}")
    call, handler = found
    name = handler.id if isinstance(handler, ast.Name) else unique("handler", all_names(code))
    if not isinstance(handler, ast.Name):
        top = next(
            each for each in (call, *code.ancestors(call)) if isinstance(each, ast.stmt) and each in code.body
        )
        code = code.edited([code.inserting(top, f"{name} = {code.of(handler)}")])
    aliases = bound(*imports_of(code, "gradio"))
    messages = {"Error": "RuntimeError", "Warning": "print", "Info": "print"}
    notices = [
        call for call in code.calls if root(call) in aliases and called(call) in messages and call.args
    ]
    code = code.replacing((call, f"{messages[called(call)]}({code.of(call.args[0])})") for call in notices)
    page = [
        each for each in code.body if not isinstance(each, FUNCTIONS) and (reads(each) | bound(each)) & names
    ]
    code = keeping(code, needed(code, [name], page, project.is_local))
    for statement in code.body:
        if left := sorted(reads(statement) & names):
            raise code.refusal(
                statement, f"the calculation uses the page itself ({left[0]}). Make it return plain values."
            )
    return code, name


def _chat(inputs: list[Port], passed: list[str]) -> tuple[list[Port], list[str]]:
    return [Port("prompt", "String", description="The message", widget="textarea"), *inputs], [
        "prompt",
        "[]",
        *passed,
    ]


def _cases(first: Seen, second: Seen, inputs: list[Port], outputs: dict[str, Port | None]) -> list[Case]:
    def values(answer: dict[str, Any]) -> dict[str, Any]:
        found = zip(outputs.items(), answer["results"] or [], strict=False)
        return {
            n: v["value"]
            for (n, port), v in found
            if v and v["value"] is not None and (not port or port.type != "File")
        }

    cases = []
    for count, (answer, again) in enumerate(zip(first["answers"], second.get("answers", []), strict=False)):
        given = {port.name: _as_input(port, value) for port, value in zip(inputs, answer["row"], strict=True)}
        expected = steady(values(answer), values(again))
        if expected and all(port.type != "File" for port in inputs):
            number = count + first["answers"][0]["is_example"]
            cases.append(Case(f"example {number}" if number else "the app's defaults", given, expected))
    return cases


def _as_input(port: Port, value: Any) -> Any:
    if port.widget == "table":
        headers = [field.partition(":")[0] for field in port.type[6:-2].split(", ")]
        return [dict(zip(headers, row, strict=False)) for row in value]
    if port.type == "list[String]":
        return list(map(str, value))
    return str(value) if port.type == "String" else round(value) if port.type == "Integer" else value


def convert_gradio(project: Project, whole: Code) -> list[Function]:
    project.only_entry("__main__", "a Gradio app")
    project.refuse_options("inputs", "outputs")
    code, handler = _without_page(project, whole)
    project.add(code)
    project.write(project.module, code.tidy())
    if any(called(call).lower() == "dataframe" for call in whole.calls):  # Gradio brings it along.
        project.needs.libraries["pandas"] = project.libraries.requirement("pandas") or "pandas"
    may_call = is_offline(project)
    seen, again = (
        require_run(project, observe(project, whole, "gradio_app", may_call=may_call)) for _ in "12"
    )
    if stateful := sorted(_STATEFUL & set(seen["kinds"])):
        raise Refused(f"The app has a {stateful[0]}, and a function has one form and no memory. {_WAY_ON}")
    if seen["handlers"] != 1:
        raise Refused(f"The app has {seen['handlers']} handlers, and a form has one. {_WAY_ON}")
    settings, glue = seen["settings"], project.glue
    is_chat = settings["kind"] == "ChatInterface"
    if settings.get("js"):
        raise Refused(
            f"The app's handler gets its values through JavaScript, which a job cannot run. {_WAY_ON}"
        )
    if settings.get("batch") or settings.get("preprocess") is False:
        raise Refused(f"The app's handler takes batches or raw values. {_WAY_ON}")

    definition = next(
        (each for each in reversed(code.body) if isinstance(each, FUNCTIONS) and each.name == handler), None
    )
    own = [parameter.arg for parameter in parameters(definition.args)][2 * is_chat :] if definition else []
    taken, inputs, passed = {glue, "source", "pandas", "round", "str"}, [], []
    for at, (form, other) in enumerate(zip(seen["inputs"], again["inputs"], strict=True)):
        name = own[at] if at < len(own) else form["variable"] or identifier(form.get("label", ""), "input")
        is_steady = form["default"] == other["default"] and form.get("type") != "password"
        port, value = input_port(
            {**form, "default": form["default"] if is_steady else None}, claim(name, taken), glue
        )
        inputs.append(port)
        passed.append(value)
    forms = [{"kind": "Markdown", "variable": "reply"}] if is_chat else seen["outputs"]
    if is_chat:
        inputs, passed = _chat(inputs, passed)
        project.note("Each job is a conversation of one message: the function gets an empty history.")
    outputs: dict[str, Port | None] = {}
    lines, named = [], {glue, "source", "round", "str"}
    for at, form in enumerate(forms):
        name = claim(identifier(form.get("label") or form["variable"] or "", "result"), named)
        found = {
            answer["results"][at] and answer["results"][at]["type"]
            for answer in seen["answers"]
            if answer["results"]
        }
        outputs[name], value = output_port(form, name, common_type(found), glue)
        lines.append(f'        "{name}": {value},\n')
    if not outputs:
        raise Refused(f"The app's handler has no outputs. {_WAY_ON}")

    call = "".join([f"source.{handler}(\n", *(f"        {value},\n" for value in passed), "    )"])
    is_simple = isinstance(definition, ast.FunctionDef) and not any(
        isinstance(p, ast.Yield | ast.YieldFrom) for p in ast.walk(definition)
    )
    call = call if is_simple else f"{glue}.finished({call})"
    body = f"    {', '.join(outputs)} = {call}\n    return {{\n{''.join(lines)}    }}\n"
    name = identifier(handler, "run") if definition else "run"
    text = f"{signature(name, inputs)}\n{body}"
    declared = [port for port in outputs.values() if port]
    if any(called(call) in ("Warning", "Info") for call in whole.calls):
        notices = Port(claim("notices", named), "String", description="Its warnings, and what it prints")
        text = f'@{glue}.captured("{notices.name}", keeps_files=False)\n{text}'
        declared.append(notices)
    imports = [f"import {each}\n" for each in ("pandas", glue) if f"{each}." in text]
    module = project.module_name("form")
    project.write(module, f"{''.join(imports)}import {project.module} as source\n\n\n{text}")
    project.description = (
        first_paragraph(settings.get("description") or settings.get("title")) or project.description
    )
    about = first_paragraph(ast.get_docstring(definition) if definition else None) or project.description
    return [
        Function(
            name, f"{module}:{name}", about, inputs, declared or None, _cases(seen, again, inputs, outputs)
        )
    ]
