"""Maps Streamlit's widgets to ports, each with the code that takes the widget's place."""

from __future__ import annotations

import ast
from dataclasses import dataclass
from typing import Any

from .answers import another
from .body import reference
from .code import Code
from .draft import Port, literal_type
from .names import argument, called, reads
from .original.streamlit_app import WIDGETS
from .streamlit_page import WAY_ON
from .wording import condition, template

_OTHERS = {
    "text_input": "text",
    "text_area": "textarea",
    "color_picker": "colour",
    "date_input": "date",
    "time_input": "time",
}


@dataclass
class Widget:
    code: Code
    call: ast.Call
    name: str
    # As the stand-in saw it at the defaults.
    form: dict[str, Any]
    # The variables that change with the inputs.
    varying: set[str]
    glue: str

    def given(self, key: str) -> ast.expr | None:
        keys = ["label", *WIDGETS[called(self.call)]]
        return argument(self.call, keys.index(key) if key in keys else -1, key)

    def varies(self, *keys: str) -> bool:
        return any(node and reads(node) & self.varying for node in map(self.given, keys))

    def written(self, key: str, otherwise: str) -> str:
        node = self.given(key)
        return ast.unparse(node) if node else otherwise

    def text(self, key: str) -> str | None:
        """Not as it reads at the defaults, where `Length (m)` would stand beside a length in feet."""
        node = self.given(key)
        return template(node) if node and self.varies(key) else self.form[key]

    def checked(self, helper: str, value: str, *more: str) -> str:
        return f'{self.glue}.{helper}("{self.name}", {", ".join([value, *more])})'


def _follows_others(port: Port, what: str) -> None:
    port.default, port.required = None, False
    port.description = f"{port.description} (left empty: {what})"


def _number(widget: Widget, port: Port) -> str:
    form, value = widget.form, reference(port.name)
    is_slider, is_range = called(widget.call) == "slider", isinstance(form["default"], list)
    port.type = "Integer" if form["whole"] else "Float"
    bounds = [repr(form["low"]), repr(form["high"])]
    if widget.varies("min_value", "max_value", "value"):
        if is_range:
            raise widget.code.refusal(widget.call, f"this range slider depends on another input. {WAY_ON}")
        bounds = [widget.written("min_value", bounds[0]), widget.written("max_value", bounds[1])]
        lowest = "None" if is_slider else "'min'"
        starts_lowest = widget.written("value", lowest) == lowest
        if widget.varies("min_value" if starts_lowest else "value"):
            bounds.append(bounds[0] if starts_lowest else widget.written("value", ""))
            _follows_others(port, bounds[-1])
        return widget.checked("within", value, *bounds)
    if is_range:
        port.type, value = f"list[{port.type}]", widget.checked("pair", value)
    stated = {"min": form["low"], "max": form["high"], "step": form["step"], "range": is_range or None}
    if bounds == ["None", "None"]:
        return value
    port.widget = {
        "type": "slider" if is_slider else "number",
        **{k: n for k, n in stated.items() if n is not None},
    }
    return widget.checked("within", value, *bounds)


def _choice(widget: Widget, port: Port) -> str:
    form, kind, value = widget.form, called(widget.call), reference(port.name)
    options, is_many = widget.written("options", "[]"), kind == "multiselect"
    if widget.varies("options", "index", "default", "value"):
        if kind not in ("selectbox", "radio"):
            raise widget.code.refusal(
                widget.call, f"the choices of this {kind} depend on another input. {WAY_ON}"
            )
        index = widget.written("index", "0")
        _follows_others(port, "the first that the other inputs allow" if index == "0" else f"choice {index}")
        return widget.checked("chosen", value, options, index)
    if not form["options"] or len(set(form["options"])) < len(form["options"]):
        raise widget.code.refusal(
            widget.call, "its choices are none, or two read the same. Give each its own text."
        )
    item = literal_type(form["options"])
    port.type, port.widget = (
        (f"list[{item}]", kind) if is_many else (item, "radio" if kind == "radio" else None)
    )
    if form["labels"] and not widget.varies("format_func"):
        meanings = ", ".join(
            f"{o}: {label}" for o, label in zip(form["options"], form["labels"], strict=True)
        )
        port.description = f"{port.description} ({meanings})"
    if form["as_they_are"]:
        return value
    return (
        f"[{widget.checked('chosen', 'each', options)} for each in {value}]"
        if is_many
        else widget.checked("chosen", value, options)
    )


def _other(widget: Widget, port: Port) -> str:
    form, kind, value = widget.form, called(widget.call), reference(port.name)
    if kind == "file_uploader":
        listed = [form["extensions"]] if isinstance(form["extensions"], str) else form["extensions"]
        port.type = f"File[{','.join(each.lstrip('.') for each in listed)}]" if listed else "File"
        return f"{widget.glue}.uploaded({value})"
    port.type, port.widget = ("String", _OTHERS[kind]) if kind in _OTHERS else ("Boolean", kind)
    if kind in ("date_input", "time_input"):
        # Today's date is no default: the same inputs would give another answer tomorrow.
        is_fixed = not widget.varies("value") and not any(
            word in widget.written("value", "") for word in ("today", "now")
        )
        port.default, port.required = (
            (port.default and port.default[: 10 if kind == "date_input" else 5]) if is_fixed else None,
            None,
        )
        return f"{widget.glue}.{kind[:4]}({value})"
    if form.get("is_password"):
        raise widget.code.refusal(
            widget.call,
            'a password field would be kept with each job. Read it with os.environ["NAME"], as a secret.',
        )
    if not widget.varies("value"):
        return value
    _follows_others(port, widget.written("value", ""))
    return f"({widget.written('value', '')} if {value} is None else {value})"


def widget_port(widget: Widget) -> tuple[Port, str, Any]:
    """The port, the code in the widget's place, and another value to try it on."""
    form = widget.form
    if "unsupported" in form:
        raise widget.code.refusal(
            widget.call, f"this st.{called(widget.call)} {form['unsupported']}. {WAY_ON}"
        )
    label = widget.text("label")
    port = Port(widget.name, "String", form["default"], label=label, description=widget.text("help") or label)
    if branch := condition(widget.code, widget.call):
        port.description = f"{port.description} (counts only if {branch})"
    port.required = False if port.default is None else None
    expression = (_number if "whole" in form else _choice if "options" in form else _other)(widget, port)
    if "options" in form:
        others = [option for option in form["options"] if option != port.default]
        return port, expression, others[0] if others and port.type.startswith("literal") else port.default
    is_fixed = not widget.varies("min_value", "max_value")
    return (
        port,
        expression,
        another(port.default, form.get("low"), form.get("high")) if is_fixed else port.default,
    )
