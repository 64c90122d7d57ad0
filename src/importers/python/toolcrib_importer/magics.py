"""Makes plain Python of a notebook's cell, and refuses the IPython commands that could change its answers."""

from __future__ import annotations

import re
import shlex

from .code import parse
from .draft import Refused
from .project import Project

_HARMLESS = re.compile(
    r"%(matplotlib|load_ext|reload_ext|autoreload|aimport|config|precision|whos?|ls|pwd|history|lsmagic|xmode"
    r"|watermark|pinfo2?|timeit|pip|conda|mamba)\b"
    r"|!\s*((python3? -m |uv |\{sys\.executable\} -m )?pip3?|conda|mamba|apt(-get)?)\b"
    r"|!\s*(nvidia-smi|wget|curl|mkdir)\b"
    r"|!\s*(ls|dir|pwd|echo|cat|head|tail|which|python3? (--version|-V))\b[^>;&]*$"
    r"|\?+[\w.]+$|[\w.]+\?+$"
)
_COMMAND = re.compile(r"(\s*)((?:[\w, ]+=\s*)?[%!].*|\?+[\w.]+|[\w.]+\?+)\s*$")
_CELL_COMMAND = re.compile(r"\s*%%(\w+).*")
_RUNS_ITS_CELL = ("time", "capture", "render")
_HOLDS_NO_CODE = ("html", "HTML", "markdown", "latex", "javascript", "js", "svg", "timeit")


def _refusal(place: str, command: str) -> Refused:
    name = re.search(r"[%!]+\s*[\w./-]*", command)
    return Refused(
        f"{place}: {name[0] if name else command} is not Python, and leaving it out could change the "
        "answers. Write that step in Python, or remove it."
    )


def _line(project: Project, command: str, place: str) -> str:
    if timed := re.match(r"%time\s+(.*)", command):
        return timed[1]
    if not _HARMLESS.match(command):
        raise _refusal(place, command)
    if installed := re.search(r"pip3? install (.*)", command):
        project.libraries.declare(
            shlex.split(installed[1].replace("'", " ").replace('"', " "), comments=True)
        )
    return "pass"


def plain_python(project: Project, text: str, place: str) -> str:
    """With the same number of lines."""
    if command := _CELL_COMMAND.match(text):
        if command[1] not in (*_RUNS_ITS_CELL, *_HOLDS_NO_CODE):
            raise _refusal(place, command[0])
        text = "\n" * command[0].count("\n") + text[command.end() :] if command[1] in _RUNS_ITS_CELL else ""
    lines = text.split("\n")
    # Only a line that Python rejects is a command: `% 2` may continue an expression, or stand in a string.
    while True:
        try:
            parse("\n".join(lines))
            return "\n".join(lines)
        except (SyntaxError, ValueError) as error:
            at = min(getattr(error, "lineno", None) or 1, len(lines)) - 1
            found = _COMMAND.match(lines[at])
            if not found:
                return "\n".join(lines)
            plain = _line(project, found[2], f"{place}, line {at + 1}")
            lines[at] = "" if plain == "pass" and not found[1] else found[1] + plain
