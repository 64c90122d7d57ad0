"""Stops a script where it parses its arguments and describes its parser, or runs it on given ones."""

from __future__ import annotations

import argparse
import pathlib
import sys
from typing import Any

from ..constants import is_json, is_number
from .run import Namespace, Runner, printed_by

_MARK = "--given-by-the-caller"


class _Parsing(BaseException):
    pass


def _value_kind(convert: Any) -> str:
    if isinstance(convert, argparse.FileType):
        return "read" if "r" in vars(convert)["_mode"] else "text"
    if convert in (None, str, int, float, pathlib.Path, open):
        return {int: "int", float: "float", pathlib.Path: "path", open: "read"}.get(convert, "text")
    # The script's function still gets text. A number field suits one that reads numbers as they are.
    for kind, samples in (("float", (0.5, 2.5, 250.5)), ("int", (1, 2, 250))):
        if any(is_number(read := _read(convert, sample)) and read == sample for sample in samples):
            return kind
    return "custom"


def _read(convert: Any, value: Any) -> Any:
    try:
        return (convert or str)(str(value))
    except (Exception, SystemExit):
        return None


def _can_be_typed(action: argparse.Action, value: Any, kind: str) -> bool:
    """Whether typing the value gives the script that value."""
    items = value if isinstance(value, list) else [value]
    return kind != "read" and is_json(value) and all(_read(action.type, item) == item for item in items)


def _option(action: argparse.Action, parser: argparse.ArgumentParser) -> dict[str, Any]:
    kind = _value_kind(action.type) if action.nargs != 0 else "flag"
    default = list(action.default) if isinstance(action.default, tuple) else action.default
    if default is argparse.SUPPRESS:
        default = None
    elif isinstance(default, str) and kind in ("int", "float"):  # argparse converts a default that is text.
        default = _read(action.type, default)
    is_typed = default is not None and (kind == "flag" or _can_be_typed(action, default, kind))
    choices = (
        list(action.choices) if action.choices is not None and len(list(action.choices)) <= 500 else None
    )
    try:
        about = (action.help or "") % {**vars(action), "prog": parser.prog}
    except (KeyError, TypeError, ValueError):
        about = action.help or ""
    return {
        "flags": list(action.option_strings),
        "dest": action.dest,
        "action": type(action).__name__,
        "nargs": action.nargs,
        "kind": kind,
        "required": action.required,
        "default": default if is_typed and is_json(default) else None,
        "other_default": None if is_typed or default is None else str(default),
        "choices": choices if choices and _can_be_typed(action, choices, kind) else None,
        "help": "" if action.help is argparse.SUPPRESS else " ".join(about.split()),
    }


def _describe(parser: argparse.ArgumentParser, about: str | None = None) -> dict[str, Any]:
    options, commands = [], {}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            helps = {choice.dest: choice.help for choice in action._choices_actions}
            names = {id(child): name for name, child in reversed(action.choices.items())}
            for name, child in action.choices.items():
                if names[id(child)] == name:
                    commands[name] = _describe(child, helps.get(name))
        elif not isinstance(action, argparse._HelpAction | argparse._VersionAction):
            options.append(_option(action, parser))
    return {"description": parser.description or about, "options": options, "commands": commands}


def _run_to_its_end(text: str, namespace: Namespace) -> None:
    try:
        exec(compile(text, sys.argv[0], "exec", dont_inherit=True), namespace)
    except SystemExit as stop:
        if stop.code:
            raise


def observe(job: dict[str, Any], run: Runner, namespace: Namespace) -> dict[str, Any]:
    if "arguments" in job:
        sys.argv += job["arguments"]
        return {"printed": printed_by(lambda: _run_to_its_end(job["cells"][0][1], namespace))}

    def interrupt(parser: argparse.ArgumentParser, args: Any = None, namespace: Any = None) -> None:
        raise _Parsing(parser, _MARK in (sys.argv if args is None else args))

    for method in ("parse_known_args", "parse_known_intermixed_args"):
        setattr(argparse.ArgumentParser, method, interrupt)
    sys.argv.append(_MARK)
    try:
        run()
    except _Parsing as parsing:
        parser, reads_command_line = parsing.args
        return {"parser": _describe(parser) if reads_command_line else None}
    return {"parser": None}
