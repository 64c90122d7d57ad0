"""Stands in for Gradio: records the components and the handler, and calls that as Gradio would."""

from __future__ import annotations

import sys
import types
from typing import Any

from ..constants import is_json
from ..glue import finished
from .run import Namespace, Runner
from .values import described

# The names of the arguments that may be given by place.
_POSITIONAL = {
    "Slider": ["minimum", "maximum", "value"],
    **{kind: ["choices"] for kind in ("Dropdown", "Radio", "CheckboxGroup")},
    "Interface": ["fn", "inputs", "outputs", "examples"],
    "ChatInterface": ["fn"],
    "Examples": ["examples", "inputs"],
}
_SPELLINGS = {
    "Text": "Textbox",
    "Textarea": "TextArea",
    "DataFrame": "Dataframe",
    "Json": "JSON",
    "Html": "HTML",
}
_SPELLINGS |= {"Checkboxgroup": "CheckboxGroup", "Colorpicker": "ColorPicker"}
EVENTS = {
    "click",
    "change",
    "submit",
    "input",
    "release",
    "select",
    "upload",
    "blur",
    "load",
    "then",
    "success",
}
_MOST_EXAMPLES = 10


class Part:
    made: list[Part] = []

    def __init__(self, kind: str, args: tuple[Any, ...] = (), kwargs: dict[str, Any] | None = None) -> None:
        self.kind = _SPELLINGS.get(kind, kind)
        places = ["fn", "inputs", "outputs"] if kind == "event" else _POSITIONAL.get(kind, ["value"])
        self.given = {**dict(zip(places, args, strict=False)), **(kwargs or {})}
        Part.made.append(self)

    def __getattr__(self, name: str) -> Any:
        if name in EVENTS:
            return lambda *args, **kwargs: Part("event", args, kwargs)
        if name.startswith("__") or name == "value":
            raise AttributeError(name)
        return lambda *args, **kwargs: self

    def __enter__(self) -> Part:
        return self

    def __exit__(self, *error: object) -> None:
        pass

    def parts(self, key: str) -> list[Part]:
        given = self.given.get(key)
        items = given if isinstance(given, list | tuple) else [] if given is None else [given]
        return [item if isinstance(item, Part) else Part(str(item).capitalize()) for item in items]


class _Maker:
    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __call__(self, *args: Any, **kwargs: Any) -> Part:
        if self.kind == "on":
            return Part("event", args[1:], kwargs)
        return Part(self.kind, args, kwargs)

    def __getattr__(self, name: str) -> _Maker:
        return _Maker(name)


class _Gradio(types.ModuleType):
    Error = ValueError

    def __getattr__(self, name: str) -> _Maker:
        if name.startswith("__"):
            raise AttributeError(name)
        return _Maker(name)


def _choices(part: Part) -> list[Any]:
    given = part.given.get("choices")
    return [each[1] if isinstance(each, list | tuple) else each for each in ([] if given is None else given)]


def _default(part: Part) -> Any:
    value: Any = part.given.get("value")
    many = part.kind == "CheckboxGroup" or part.given.get("multiselect")
    if many:
        return [] if value is None else list(value) if isinstance(value, list | tuple) else [value]
    if part.kind == "Dropdown" and "value" not in part.given:
        return next(iter(_choices(part)), None)
    if part.kind == "Slider":
        return _rounded(part, part.given.get("minimum", 0) if value is None else value)
    if hasattr(value, "iloc"):
        return value.to_numpy(dtype=object).tolist()
    return {"Textbox": "", "TextArea": "", "Checkbox": False}.get(part.kind) if value is None else value


def _rounded(part: Part, value: Any) -> Any:
    places = part.given.get("precision")
    if places is None or not isinstance(value, int | float):
        return value
    return round(value, places) if places else int(round(value))


def _sent(value: Any) -> Any:
    """A browser does not tell 2.0 from 2."""
    if isinstance(value, list):
        return [_sent(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _passed(part: Part, value: Any) -> Any:
    value = value if part.kind in ("Textbox", "TextArea") else _sent(value)
    if part.given.get("type") == "index" and value is not None:
        index = _choices(part).index
        return [index(each) for each in value] if isinstance(value, list) else index(value)
    if part.kind == "Dataframe" and part.given.get("type", "pandas") == "pandas":
        return __import__("pandas").DataFrame(value, columns=_headers(part))
    return str(value) if part.kind in ("Textbox", "TextArea") else _rounded(part, value)


def _headers(part: Part) -> list[str] | None:
    headers = getattr(part.given.get("value"), "columns", part.given.get("headers"))
    return None if headers is None else [str(header) for header in headers]


def _form(part: Part) -> dict[str, Any]:
    default = None if part.given.get("randomize") else _default(part)
    settings = {key: value for key, value in part.given.items() if is_json(value)}
    choices = [each.item() if hasattr(each, "item") else each for each in _choices(part)]
    return {
        **settings,
        "kind": part.kind,
        "default": default if is_json(default) else None,
        "choices": choices if is_json(choices) else None,
        "headers": _headers(part),
    }


def _answer(handler: Part, inputs: list[Part], outputs: list[Part], row: list[Any]) -> list[Any] | None:
    """None when the function fails on these, as it may on an empty form."""
    try:
        result = finished(handler.given["fn"](*map(_passed, inputs, row)))
        results = [result] if len(outputs) == 1 else list(result)
        texts = ("Textbox", "TextArea")
        shown = [
            str(value) if part.kind in texts and value is not None else _rounded(part, value)
            for part, value in zip(outputs, results, strict=True)
        ]
    except Exception:
        return None
    return [described(value) for value in shown]


def observe(job: dict[str, Any], run: Runner, namespace: Namespace) -> dict[str, Any]:
    gradio = _Gradio("gradio")
    sys.modules.update(dict.fromkeys(("gradio", "gradio.components", "gradio.themes"), gradio))
    run()
    made = list(Part.made)
    handlers = [part for part in made if part.kind in ("Interface", "ChatInterface", "event")]
    # One function may well be wired to a button and to the Enter key.
    distinct = {
        (id(part.given["fn"]), repr(part.given.get("inputs")), repr(part.given.get("outputs"))): part
        for part in handlers
        if part.given.get("fn")
    }
    seen: dict[str, Any] = {"kinds": sorted({part.kind for part in made}), "handlers": len(distinct)}
    if len(distinct) != 1:
        return seen
    (handler,) = distinct.values()
    inputs, outputs = handler.parts("inputs") + handler.parts("additional_inputs"), handler.parts("outputs")
    names = {id(value): name for name, value in namespace.items() if isinstance(value, Part)}
    defaults = [_form(part)["default"] for part in inputs]
    rows = [defaults]
    for part in made:
        examples = part.given.get("examples")
        filled = inputs if part is handler else part.parts("inputs") if part.kind == "Examples" else []
        for example in examples[:_MOST_EXAMPLES] if isinstance(examples, list) else []:
            given = dict(zip(filled, example if isinstance(example, list) else [example], strict=False))
            rows.append(
                [d if given.get(p) is None else given[p] for p, d in zip(inputs, defaults, strict=True)]
            )
    answers = [
        {"row": row, "is_example": row is not defaults, "results": _answer(handler, inputs, outputs, row)}
        for row in (rows if job["may_call"] and handler.kind != "ChatInterface" else [])
        if is_json(row)
    ]
    return {
        **seen,
        "settings": _form(handler),
        "inputs": [{**_form(part), "variable": names.get(id(part))} for part in inputs],
        "outputs": [{**_form(part), "variable": names.get(id(part))} for part in outputs],
        "answers": answers,
    }
