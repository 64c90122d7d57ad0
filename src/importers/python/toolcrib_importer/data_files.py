"""Finds the files that code reads, by the paths that are written in it."""

from __future__ import annotations

import ast
import fnmatch
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

from .code import Code
from .names import argument, called, text_of

_READING = re.compile(
    r"open|read_\w+|load|loadtxt|genfromtxt|loadmat|load_workbook|imread|fromfile|exists|is_?file"
)
_WRITING = re.compile(r"to_\w+|save\w*|write_\w+|imwrite|dump|ExcelWriter|makedirs|mkdir|urlretrieve")
_PATH_BUILDERS = ("Path", "join", "with_name", "joinpath", "str")
_FILE_NAME = re.compile(r"[^\n{}*?<>|]*[^\s/\\.]\.[A-Za-z]\w{0,7}")
# The workspace has folders of these names, and the package files of these.
_RESERVED = re.compile(r"(in|out|scratch)(/|$)|(mecapy\.ya?ml|tool\.json|requirements\.txt)$")
OUTPUT_OPTION = re.compile(
    r"(?i)(?<![a-z])(out(put|file|dir)?|save|write|dest|export|log|plot|report)(?![a-z])"
)
_LONGEST_PATH = 250


def _use(code: Code, node: ast.AST, followed: bool = False) -> str | None:
    """Whether the path goes straight, or through one variable, into a call that reads or writes it."""
    parent = code.parents[node]
    if isinstance(parent, ast.Assign) and isinstance(parent.targets[0], ast.Name) and not followed:
        name = parent.targets[0].id
        loads = (
            n for n in code.nodes if isinstance(n, ast.Name) and n.id == name and isinstance(n.ctx, ast.Load)
        )
        uses = {_use(code, load, True) for load in loads}
        # What is only written is no input. What is both may be a cache, and need not be there.
        return None if uses >= {"read", "write"} else next((u for u in ("read", "write") if u in uses), None)
    if isinstance(parent, ast.Call) and called(parent) == "add_argument":
        return (
            "write" if OUTPUT_OPTION.search(" ".join(text_of(flag) or "" for flag in parent.args)) else None
        )
    if called(parent) in _PATH_BUILDERS or isinstance(parent, ast.Attribute | ast.keyword):
        return _use(code, parent, followed)
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Div):
        return _use(code, parent, followed)
    if isinstance(parent, ast.Call) and called(parent) == "open":
        mode = text_of(argument(parent, 0 if node is parent.func else 1, "mode")) or "r"
        return "write" if mode[0] in "wxa" else "read"
    return (
        "write"
        if _WRITING.fullmatch(called(parent))
        else "read"
        if _READING.fullmatch(called(parent))
        else None
    )


def _pattern(code: Code, node: ast.AST) -> str | None:
    """A string that may be a path, with a star for each part that is filled in later."""
    parent = code.parents[node]
    if isinstance(parent, ast.Expr | ast.JoinedStr):
        return None
    is_template = isinstance(node, ast.JoinedStr)
    text = (
        "".join(text_of(part) or "*" for part in getattr(node, "values", []))
        if is_template
        else text_of(node)
    )
    if not text or len(text) > _LONGEST_PATH or "://" in text:
        return None
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Add) and text.startswith("."):
        text = f"*{text}"
    text = posixpath.normpath(re.sub(r"\{\w*\}|%[sd]", "*", text).replace("\\", "/"))
    return text if re.search(r"\w", text) and ("*" not in text or re.search(r"\.\w+$", text)) else None


class DataFiles:
    """`base` is the folder of the source that becomes the top of the package."""

    def __init__(self, source: Path, base: Path) -> None:
        self.base = base
        files = [path for path in sorted(source.rglob("*")) if path.is_file() and path.suffix != ".py"]
        # From the nearest folder outwards, the files under each.
        self.under = {
            folder: {str(path.relative_to(folder)): path for path in files if path.is_relative_to(folder)}
            for folder in [base, *base.parents]
            if folder.is_relative_to(source)
        }
        self.every_name = "\n".join(self.under[source]).lower()

    def _matching(self, pattern: str) -> dict[str, Path]:
        """By path in the package. The end of a path is enough, as paths are built in pieces."""
        wanted = re.sub(r"^(\.\./|/)+", "", pattern)
        if not all(piece in self.every_name for piece in re.split(r"[*?]", wanted.lower())):
            return {}
        glob = wanted.lower().replace("[", "[[]")
        matcher = re.compile("|".join(fnmatch.translate(g) for g in (glob, f"*/{glob}", f"{glob}/*")))
        for folder, names in self.under.items():
            if folder == self.base and pattern.startswith("../"):
                continue
            # Windows ignores letter case, so the copy gets the name that the code uses.
            found = {
                wanted if name.lower() == wanted.lower() else name: path
                for name, path in names.items()
                if matcher.match(name.lower())
            }
            if wanted in names:
                found[wanted] = names[wanted]
            if found:
                return {name: path for name, path in found.items() if not _RESERVED.match(name)}
        return {}

    def names_file(self, text: str) -> bool:
        return bool(_FILE_NAME.fullmatch(text)) and text in self._matching(text)

    def _paths(self, code: Code) -> Iterator[tuple[ast.AST, str]]:
        for node in code.nodes:
            if isinstance(node, ast.Constant | ast.JoinedStr) and (pattern := _pattern(code, node)):
                yield node, pattern

    def relocated(self, code: Code) -> Code:
        """With `../data/a.csv` and `data\\a.csv` as `data/a.csv`, where the package has that file."""
        changes = []
        for node, pattern in self._paths(code):
            text, inside = text_of(node) or "", re.sub(r"^(\.\./)+", "", pattern)
            is_moved = text.startswith("..") or "\\" in text
            in_template = any(isinstance(outer, ast.JoinedStr) for outer in code.ancestors(node))
            if is_moved and not in_template and inside in self._matching(pattern):
                changes.append((node, f'"{inside}"'))
        return code.replacing(changes)

    def read_by(self, code: Code, strict: bool) -> dict[str, Path]:
        """With `strict`, refuses code that reads a file which did not come along."""
        paths = [
            (node, pattern, _use(code, node) if "." in pattern else None)
            for node, pattern in self._paths(code)
        ]
        written = {pattern for _, pattern, use in paths if use == "write"}
        found: dict[str, Path] = {}
        for node, pattern, use in paths:
            if pattern in written:
                continue
            is_absolute = re.match(r"[A-Za-z]:/|~|/(home|Users|mnt|content|tmp)/", pattern)
            matching = {} if is_absolute else self._matching(pattern)
            found.update(matching)
            if strict and not matching and use == "read" and _FILE_NAME.fullmatch(pattern):
                raise code.refusal(
                    node,
                    f"it reads {pattern}, which did not come with it. Name that file by a relative path, "
                    "and import a folder or zip that holds both, with --file for the source.",
                )
        return found
