"""Reads the summary and the described names of a NumPy, Google or Sphinx docstring."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

_INPUT_TITLES = {"args", "arguments", "parameters", "params", "inputs", "other parameters"}
_INPUT_TITLES |= {"keyword args", "keyword arguments"}
_OUTPUT_TITLES = {"returns", "return", "outputs"}
_OTHER_TITLES = {"raises", "yields", "example", "examples", "note", "notes", "references", "see also"}
_TITLES = _INPUT_TITLES | _OUTPUT_TITLES | _OTHER_TITLES | {"attributes", "warning", "warnings"}

_NAMES = r"(?:[-*] )?`*(?P<names>\\?\*{0,2}\w+(?:, ?\w+)*)`*"
_NUMPY_ENTRY = re.compile(_NAMES + r"(?: ?:(?P<type>.*))?(?P<text>)$")
_GOOGLE_ENTRY = re.compile(_NAMES + r" ?(?:\((?P<type>.*?)\))? ?:(?P<text>.*)$")
_SPHINX_ENTRY = re.compile(r":param (?:(?P<type>[^:]*) )?(?P<names>\w+):(?P<text>.*)$")


@dataclass
class Docstring:
    summary: str = ""
    # Each entry has a name, a type as the author wrote it, and a description.
    inputs: list[dict[str, str]] = field(default_factory=list)
    outputs: list[dict[str, str]] = field(default_factory=list)


def read_docstring(text: str) -> Docstring:
    lines = text.encode("utf-8", "replace").decode().splitlines()
    titles = [index for index in range(len(lines)) if _is_title(lines, index)]
    found = Docstring(summary=_first_paragraph(lines[: titles[0]] if titles else lines))
    found.inputs += _entries(lines, _SPHINX_ENTRY)
    for start, end in zip(titles, [*titles[1:], len(lines)], strict=False):
        title = _title_text(lines[start])
        underlined = _is_underlined(lines, start)
        body = lines[start + 1 + underlined : end]
        if title in _INPUT_TITLES | _OUTPUT_TITLES:
            entries = _entries(_section(body), _NUMPY_ENTRY if underlined else _GOOGLE_ENTRY)
            (found.inputs if title in _INPUT_TITLES else found.outputs).extend(entries)
    return found


def _title_text(line: str) -> str:
    return line.strip().rstrip(":").lower()


def _is_underlined(lines: list[str], index: int) -> bool:
    return index + 1 < len(lines) and re.fullmatch(r"-{3,}", lines[index + 1].strip()) is not None


def _is_title(lines: list[str], index: int) -> bool:
    line = lines[index]
    if _is_underlined(lines, index):
        return bool(line.strip())
    return _indent(line) == 0 and line.rstrip().endswith(":") and _title_text(line) in _TITLES


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _first_paragraph(lines: list[str]) -> str:
    paragraph = re.split(r"\n\s*\n|(?:^|\n):\w", "\n".join(lines).strip(), maxsplit=1)[0]
    return " ".join(paragraph.split())


def _section(body: list[str]) -> list[str]:
    """A section's lines without their margin, up to the first that stands further out."""
    lines = [line for line in body if line.strip()]
    margin = _indent(lines[0]) if lines else 0
    end = next((index for index, line in enumerate(lines) if _indent(line) < margin), len(lines))
    return [line[margin:] for line in lines[:end]]


def _entries(lines: list[str], pattern: re.Pattern[str]) -> list[dict[str, str]]:
    entries: list[dict[str, str]] = []
    current: list[dict[str, str]] = []
    for line in lines:
        if _indent(line) > 0:
            for entry in current:
                entry["description"] = f"{entry['description']} {line.strip()}".strip()
            continue
        match = pattern.match(line.rstrip())
        if match is None:
            current = []
            continue
        described = {"type": (match["type"] or "").strip(), "description": match["text"].strip()}
        names = [name.strip() for name in match["names"].split(",")]
        current = [{"name": name, **described} for name in names if "*" not in name and name != "None"]
        entries += current
    return entries
