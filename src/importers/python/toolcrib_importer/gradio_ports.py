"""Maps Gradio's components to ports, each with the code that passes its value as Gradio would."""

from __future__ import annotations

from typing import Any

from .constants import common_type, input_type
from .draft import Port, Refused, literal_type

Form = dict[str, Any]
_TEXTS = {"Textbox": "text", "TextArea": "textarea", "Code": "code", "ColorPicker": "colour"}
_CELLS = {"number": "Numeric", "str": "String", "bool": "Boolean"}


def _unsupported(form: Form, side: str) -> Refused:
    kind = form["kind"] + (f'(type="{form["type"]}")' if "type" in form else "")
    return Refused(
        f"Gradio's {kind} cannot be carried over as an {side}. Use a number, text, choice, table or "
        "file path in its place, or name a plain function with --entry."
    )


def _rounded(form: Form, value: str) -> str:
    places = form.get("precision")
    return value if places is None else f"round({value}, {places})" if places else f"round({value})"


def _number(form: Form, port: Port, glue: str) -> str:
    is_slider = form["kind"] == "Slider"
    low, high = form.get("minimum", 0 if is_slider else None), form.get("maximum", 100 if is_slider else None)
    # Gradio passes a whole number as an int, which range() and f"M{d}" rest on.
    port.type = "Integer" if form.get("precision") == 0 else "Numeric"
    if port.type == "Integer" and port.default is not None:
        port.default = round(port.default)
    value = port.name
    if low is not None or high is not None:
        stated = {"min": low, "max": high, "step": form.get("step")}
        port.widget = {"type": form["kind"].lower(), **{key: n for key, n in stated.items() if n is not None}}
        value = f'{glue}.within("{port.name}", {value}, {low}, {high})'
    return value if port.type == "Integer" else _rounded(form, value)


def _choice(form: Form, port: Port, glue: str) -> str:
    choices, name = form["choices"], port.name
    if not choices or common_type(set(map(input_type, choices))) not in ("String", "Float", "Numeric"):
        raise _unsupported(form, "input, with these choices")
    many = form["kind"] == "CheckboxGroup" or bool(form.get("multiselect"))
    item = "String" if form.get("allow_custom_value") else literal_type(dict.fromkeys(choices))
    port.type = f"list[{item}]" if many else item
    port.widget = "radio" if form["kind"] == "Radio" else "multiselect" if many and item != "String" else None
    value = each = "each" if many else name
    if item == "String" and not all(isinstance(choice, str) for choice in choices):
        value = f"{glue}.listed_or_typed({value}, {choices!r})"
        if port.default is not None:
            port.default = list(map(str, port.default)) if many else str(port.default)
    if form.get("type") == "index":
        value = f"{choices!r}.index({value})"
    return name if value == each else f"[{value} for each in {name}]" if many else value


def _table(form: Form, port: Port) -> str:
    headers, kinds = form["headers"], form.get("datatype", "str")
    kinds = kinds if isinstance(kinds, list) else [kinds] * len(headers or [])
    if (
        not headers
        or not all(map(str.isidentifier, headers))
        or form.get("type", "pandas") not in ("pandas", "array")
    ):
        raise _unsupported(form, "input, unless its headers are single words")
    rows = port.default or []
    # Rows that are given say more than the default datatype does.
    found = [common_type({input_type(row[at]) for row in rows}) for at in range(len(headers))]
    types = [
        (seen or "").replace("Float", "Numeric") or _CELLS.get(kind, "String")
        for seen, kind in zip(found, kinds, strict=False)
    ]
    port.type = f"list[{{{', '.join(f'{h}: {t}' for h, t in zip(headers, types, strict=False))}}}]"
    port.default, port.widget = [dict(zip(headers, row, strict=False)) for row in rows] or None, "table"
    cells = f"[[row[key] for key in {headers!r}] for row in {port.name}]"
    return cells if form.get("type") == "array" else f"pandas.DataFrame({cells}, columns={headers!r})"


def input_port(form: Form, name: str, glue: str) -> tuple[Port, str]:
    kind = form["kind"]
    port = Port(name, "String", form["default"], label=form.get("label"), description=form.get("info"))
    port.description = port.description or port.label
    if kind in ("Number", "Slider"):
        return port, _number(form, port, glue)
    if kind in ("Dropdown", "Radio", "CheckboxGroup"):
        return port, _choice(form, port, glue)
    if kind == "Dataframe":
        return port, _table(form, port)
    if kind == "Checkbox":
        port.type, port.default = "Boolean", bool(port.default)
    elif kind in _TEXTS:
        port.default = None if port.default is None else str(port.default)
        port.widget = "textarea" if form.get("lines", 1) > 1 and kind == "Textbox" else _TEXTS[kind]
    elif form.get("type", "filepath" if kind == "File" else "") == "filepath" and kind in (
        "File",
        "Image",
        "Audio",
    ):
        if form.get("file_count", "single") != "single":
            raise _unsupported(form, "input for several files")
        port.type, port.default = "File", None
        return port, f"{glue}.NamedPath({name})"
    else:
        raise _unsupported(form, "input")
    return port, name


def output_port(form: Form, name: str, seen: str | None, glue: str) -> tuple[Port | None, str]:
    """`seen` is the type that it had in the examples. Without a port, the value is returned undeclared."""
    kind = form["kind"]
    port = Port(name, "String", label=form.get("label"))
    if kind in ("Number", "Slider"):
        port.type = "Float"
        return port, _rounded(form, name)
    if kind in ("Textbox", "TextArea", "Markdown", "HTML", "Code"):
        port.widget = {"Markdown": "markdown", "HTML": "markdown", "Code": "code"}.get(kind)
        return port, f'"" if {name} is None else str({name})'
    if kind in ("Plot", "Image", "File", "Audio", "Video"):
        port.type, port.required = "File", False
        port.widget = None if kind == "File" else "image" if kind == "Plot" else kind.lower()
        return port, f'{glue}.picture("{name}", {name})'
    if kind not in (
        "Checkbox",
        "Label",
        "JSON",
        "Dataframe",
        "LinePlot",
        "BarPlot",
        "ScatterPlot",
        "Radio",
        "Dropdown",
    ):
        raise _unsupported(form, "output")
    port.type, port.widget = ("Object", "table") if seen == "table" else (seen or "", None)
    return port if seen and kind != "JSON" else None, f"{glue}.plain({name})"
