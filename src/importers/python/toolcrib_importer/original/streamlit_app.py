"""Stands in for Streamlit: each widget gives its default or the job's value, and says what it is like."""

from __future__ import annotations

import contextlib
import functools
import sys
from typing import Any

from ..constants import is_json
from ..glue import plain, remembered
from .run import Namespace, Runner

# The arguments that may be given by place, after the label.
_NUMBERS = ["min_value", "max_value", "value", "step"]
WIDGETS = {
    "number_input": _NUMBERS,
    "slider": _NUMBERS,
    "selectbox": ["options", "index", "format_func"],
    "radio": ["options", "index", "format_func"],
    "select_slider": ["options", "value", "format_func"],
    "multiselect": ["options", "default", "format_func"],
    "file_uploader": ["type", "accept_multiple_files"],
    "date_input": ["value", "min_value", "max_value"],
    **{
        kind: ["value"]
        for kind in ("checkbox", "toggle", "text_input", "text_area", "time_input", "color_picker")
    },
}
BUTTONS = ("button", "form_submit_button")


class _Stop(BaseException):
    """As Streamlit's own, it passes `except Exception`."""


def _number(kind: str, given: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    low, high, step = (plain(given.get(key)) for key in ("min_value", "max_value", "step"))
    value = plain(given.get("value", "min" if kind == "number_input" else None))
    stated = [
        n
        for n in (low, high, step, *(value if isinstance(value, list) else [value]))
        if n not in (None, "min")
    ]
    if not all(type(number) in (int, float) for number in stated):
        return given.get("value"), {"unsupported": "holds dates or times"}
    is_whole = all(type(number) is int for number in stated) and (bool(stated) or kind == "slider")
    if value == "min" or (value is None and kind == "slider"):
        value = low if low is not None else 0 if is_whole else 0.0
    if kind == "slider":
        ends = value if isinstance(value, list) else [value]
        low, high = sorted([0 if low is None else low, (100 if is_whole else 1.0) if high is None else high])
        low, high = min(low, *ends), max(high, *ends)
    value = sorted(value) if isinstance(value, list) else value
    form = {"whole": is_whole, "low": low, "high": high, "step": step, "default": value}
    return tuple(value) if isinstance(value, list) else value, form


def _choice(kind: str, given: dict[str, Any], options: list[Any]) -> tuple[Any, dict[str, Any]]:
    key = {"multiselect": "default", "select_slider": "value"}.get(kind)
    value: Any = given.get(key or "")
    index = given.get("index", 0)
    if kind == "multiselect":
        value = [] if value is None else [value] if isinstance(value, str | int | float) else list(value)
    elif value is None:
        value = options[index] if options and index is not None else None
    elif isinstance(value, list | tuple) and value not in options:
        return value, {"unsupported": "picks a range"}
    kinds = {type(plain(option)) for option in options}
    show = plain if kinds <= {int, float} else str
    labels = [str(given["format_func"](option)) for option in options] if given.get("format_func") else None
    return value, {
        "options": [show(option) for option in options],
        "labels": labels,
        "as_they_are": {type(option) for option in options} in ({str}, {int}),
        "default": [show(v) for v in value]
        if kind == "multiselect"
        else None
        if value is None
        else show(value),
    }


def _other(kind: str, given: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    if kind == "file_uploader":
        many = {"unsupported": "takes several files"} if given.get("accept_multiple_files") else {}
        return None, {"default": None, "extensions": plain(given.get("type")), **many}
    if kind in ("date_input", "time_input"):
        import datetime

        value, now = given.get("value"), datetime.datetime.now()
        if isinstance(value, list | tuple):
            return value, {"unsupported": "picks a range"}
        cls = datetime.date if kind == "date_input" else datetime.time
        fixed = value if type(value) is cls else None
        return fixed or (now.date() if cls is datetime.date else now.time()), {
            "default": fixed and str(fixed)
        }
    if kind in ("checkbox", "toggle"):
        return bool(given.get("value")), {"default": bool(given.get("value"))}
    value = given.get("value", "#000000" if kind == "color_picker" else "")
    value = value if value is None else str(value)
    return value, {"default": value, "is_password": given.get("type") == "password"}


class Page:
    """The module, and each of its containers."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.values = values
        self.forms: dict[str, dict[str, Any]] = {}
        self.sidebar = self

    def widget(self, kind: str, label: Any = "", *args: Any, _site: str, **kwargs: Any) -> Any:
        given = {**dict(zip(WIDGETS[kind], args, strict=False)), **kwargs}
        listed = given.get("options", [])
        options = list(listed.iloc[:, 0] if hasattr(listed, "columns") else listed)
        if WIDGETS[kind] is _NUMBERS:
            value, form = _number(kind, given)
        else:
            value, form = _choice(kind, given, options) if "options" in WIDGETS[kind] else _other(kind, given)
        self.forms[_site] = {
            **form,
            "label": str(label),
            "help": given.get("help") if is_json(given.get("help")) else None,
        }
        if _site not in self.values:
            return value
        return options[form["options"].index(self.values[_site])] if options else self.values[_site]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name in WIDGETS:
            return functools.partial(self.widget, name)
        return lambda *args, **kwargs: name in BUTTONS or self

    def columns(self, spec: Any, **kwargs: Any) -> list[Page]:
        return [self] * (spec if isinstance(spec, int) else len(spec))

    tabs = columns

    def stop(self) -> None:
        raise _Stop("The app stops here.")

    def cache_data(self, function: Any = None, **kwargs: Any) -> Any:
        return remembered(copies=True)(function) if function else remembered(copies=True)

    def cache_resource(self, function: Any = None, **kwargs: Any) -> Any:
        return remembered(copies=False)(function) if function else remembered(copies=False)

    cache = cache_resource

    def __enter__(self) -> Page:
        return self

    def __exit__(self, *error: object) -> None:
        pass


def observe(job: dict[str, Any], run: Runner, namespace: Namespace) -> dict[str, Any]:
    page: Any = Page(job["given"])
    sys.modules["streamlit"] = page
    seen: dict[str, Any] = {}
    try:
        seen["cells"] = run()
    except _Stop as stop:  # An app may well stop at its defaults, as when it waits for a file.
        seen["stopped"] = str(stop)
    except Exception as error:
        seen["stopped"] = f"{type(error).__name__}: {error}"[:300]
    for site, call in job["widgets"].items():
        if site not in page.forms:  # It stands in a branch that was not taken.
            with contextlib.suppress(Exception):
                eval(call, {**namespace, "_page": page})
    return {**seen, "forms": page.forms}
