"""Source text with its syntax tree. It is edited as text, so that comments and layout stay."""

from __future__ import annotations

import ast
import bisect
import io
import itertools
import re
import tokenize
import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from .draft import Refused

Edit = tuple[int, int, str]
_CODING_LINE = re.compile(r"\A((?:#.*\n)?[ \t]*#.*?coding[:=][ \t]*)[-\w.]+")


def decode(data: bytes) -> str:
    """As Python would read it, else as Windows saves it."""
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        try:
            encoding = tokenize.detect_encoding(io.BytesIO(re.sub(rb"\r\n?", b"\n", data[:999])).readline)[0]
        except SyntaxError:
            encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    return _CODING_LINE.sub(r"\1utf-8", re.sub(r"\r\n?", "\n", text.lstrip("\ufeff")))


def parse(text: str) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(text)


class Code:
    """`places` says where each line stood in the source, however the text has been edited since."""

    def __init__(self, text: str, places: list[str]) -> None:
        self.text, self.places, self.lines = text, places, text.split("\n")
        self.starts = [0, *itertools.accumulate(len(line) + 1 for line in self.lines)]
        try:
            self.tree = parse(text)
        except (SyntaxError, ValueError) as error:
            place = places[min(getattr(error, "lineno", None) or 1, len(places)) - 1]
            cause = getattr(error, "msg", str(error))
            raise Refused(f"{place}: this is not valid Python 3 ({cause}). Mend it first.") from None
        self.body = self.tree.body

    @classmethod
    def read(cls, path: Path, name: str) -> Code:
        text = decode(path.read_bytes()).rstrip("\n") + "\n"
        return cls(text, [f"{name}:{line + 1}" for line in range(text.count("\n") + 1)])

    @cached_property
    def nodes(self) -> list[Any]:
        """In the order of the text."""
        placed: list[Any] = [node for node in ast.walk(self.tree) if hasattr(node, "lineno")]
        return sorted(placed, key=lambda node: (node.lineno, node.col_offset))

    @cached_property
    def calls(self) -> list[ast.Call]:
        return [node for node in self.nodes if isinstance(node, ast.Call)]

    @cached_property
    def parents(self) -> dict[ast.AST, ast.AST]:
        return {child: node for node in ast.walk(self.tree) for child in ast.iter_child_nodes(node)}

    @cached_property
    def last_set(self) -> dict[str, int]:
        """The last line that assigns each name, in any scope."""
        names = (node for node in self.nodes if isinstance(node, ast.Name))
        return {name.id: name.lineno for name in names if isinstance(name.ctx, ast.Store)}

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parents:
            node = self.parents[node]
            yield node

    def statement_of(self, node: ast.AST) -> ast.stmt:
        return next(found for found in (node, *self.ancestors(node)) if isinstance(found, ast.stmt))

    def after(self, statement: ast.stmt) -> Iterator[ast.stmt]:
        """The rest of its block, and of each block around that."""
        for each in (statement, *self.ancestors(statement)):
            if isinstance(each, ast.stmt):
                block = _block_of(self.parents[each], each)
                yield from block[block.index(each) + 1 :]

    def place(self, node: Any) -> str:
        return self.places[int(node.lineno) - 1]

    def refusal(self, node: Any, message: str) -> Refused:
        return Refused(f"{self.place(node)}: {message}")

    def _offset(self, line: int, column: int) -> int:
        # The tree counts columns in bytes.
        return self.starts[line - 1] + len(self.lines[line - 1].encode()[:column].decode(errors="ignore"))

    def span(self, node: Any) -> tuple[int, int]:
        start = self._offset(node.lineno, node.col_offset)
        if getattr(node, "decorator_list", None):
            start = self.text.rindex("@", 0, self.span(node.decorator_list[0])[0])
        return start, self._offset(node.end_lineno, node.end_col_offset)

    def of(self, node: ast.AST) -> str:
        start, end = self.span(node)
        return self.text[start:end]

    def line_at(self, offset: int) -> int:
        return bisect.bisect_right(self.starts, offset) - 1

    def comment_after(self, node: ast.stmt) -> str:
        end = self.span(node)[1]
        rest = self.text[end : self.starts[self.line_at(end) + 1]].strip()
        return rest.lstrip("#").strip() if rest.startswith("#") else ""

    def edited(self, edits: Iterable[Edit]) -> Code:
        """An edit that lies inside another is left out."""
        pieces, places, done = [], [self.places[0]], 0
        for start, end, new in [
            *sorted(edits, key=lambda e: (e[0], e[0] != e[1], -e[1])),
            (len(self.text),) * 2 + ("",),
        ]:
            if start < done:
                continue
            first, last = self.line_at(done), self.line_at(start)
            if done == self.starts[first]:
                places[-1] = self.places[first]
            places += self.places[first + 1 : last + 1] + [self.places[last]] * new.count("\n")
            pieces += [self.text[done:start], new]
            done = end
        return Code("".join(pieces), places)

    def replacing(self, changes: Iterable[tuple[ast.AST, str]]) -> Code:
        return self.edited((*self.span(node), new) for node, new in changes)

    def inserting(self, statement: ast.stmt, line: str) -> Edit:
        """A statement before another."""
        start = self.span(statement)[0]
        lead = self.text[self.starts[self.line_at(start)] : start]
        return start, start, f"{line}; " if lead.strip() else f"{line}\n{lead}"

    def importing(self, line: str) -> Code:
        """With this import at the top, unless it is there."""
        if any(self.of(statement) == line for statement in self.body):
            return self
        leading = [each for each in self.body if getattr(each, "module", None) == "__future__"]
        first = self.body[len(leading) + (ast.get_docstring(self.tree) is not None)]
        if isinstance(first, ast.Import | ast.ImportFrom):
            return self.edited([self.inserting(first, line)])
        start = self.starts[self._first_comment(self.line_at(self.span(first)[0]))]
        return self.edited([(start, start, f"{line}\n\n\n")])

    def _first_comment(self, line: int) -> int:
        """Where the comments above a line begin."""
        while line and self.lines[line - 1].lstrip().startswith("# ") and line - 1 not in self.in_text:
            if self.places[line - 1].endswith(" 0"):  # The mark of a notebook's cell stays.
                break
            line -= 1
        return line

    @cached_property
    def _on_one_line(self) -> dict[tuple[ast.AST, int], list[ast.stmt]]:
        """The statements that `;` joins, by their parent and line."""
        lines: dict[tuple[ast.AST, int], list[ast.stmt]] = {}
        for node in self.nodes:
            if isinstance(node, ast.stmt):
                lines.setdefault((self.parents[node], node.lineno), []).append(node)
        return lines

    def removals(self, statements: Iterable[ast.stmt]) -> list[Edit]:
        """Each goes with its comments. One that shares its line, or empties its block, leaves a `pass`."""
        gone, edits = set(statements), []
        for statement in gone:
            parent = self.parents[statement]
            line = self._on_one_line[parent, statement.lineno]
            if not gone.issuperset(line):
                line = [statement]
            elif statement is not line[0]:
                continue
            start, end = self.span(line[0])[0], self.span(line[-1])[1]
            first, last = self.line_at(start), self.line_at(end)
            rest = self.text[end : self.starts[last + 1]].strip()
            is_alone = not self.text[self.starts[first] : start].strip() and re.match(r";?\s*(#|$)", rest)
            block = [] if parent is self.tree else _block_of(parent, statement)
            if not is_alone or (block and block[0] is statement and gone.issuperset(block)):
                edits.append((start, end, "pass"))
                continue
            first = self._first_comment(first)
            edits.append((self.starts[first], min(self.starts[last + 1], len(self.text)), ""))
        return edits

    def without(self, statements: Iterable[ast.stmt]) -> Code:
        return self.edited(self.removals(statements))

    def unwrapped(self, statement: Any) -> Code:
        """With the first block of an `if`, `with` or `def` in its place."""
        start, end = self.span(statement)
        first, last = self.span(statement.body[0])[0], self.span(statement.body[-1])[1]
        top = self.line_at(first)
        inner = self.text[self.starts[top] : first]
        if inner.strip():
            return self.edited([(start, first, ""), (last, end, "")])
        head = self.starts[self.line_at(start)]
        while self.lines[top - 1].lstrip().startswith("#"):
            top -= 1
        edits = [(head, self.starts[top], ""), (last, end, "")]
        for line in range(top, self.line_at(last) + 1):
            if line not in self.in_text and self.lines[line].startswith(inner):
                edits.append((self.starts[line], self.starts[line] + len(inner), self.text[head:start]))
        return self.edited(edits)

    @cached_property
    def in_text(self) -> set[int]:
        """The lines that continue a string, whose spaces are part of its value."""
        lines: set[int] = set()
        opened = []
        for token in tokenize.generate_tokens(io.StringIO(self.text).readline):
            kind = tokenize.tok_name[token.type]
            if kind == "STRING" or kind.endswith("STRING_START"):
                opened.append(token.start[0])
            if kind == "STRING" or kind.endswith("STRING_END"):
                lines.update(range(opened.pop(), token.end[0]))
        return lines

    def without_empty_cells(self) -> Code:
        """A notebook's cell is marked by a comment, which is its line 0."""
        filled = [at for at, line in enumerate(self.lines) if line.strip()]
        marks = {at for at in filled if self.lines[at].startswith("#") and self.places[at].endswith(" 0")}
        pairs = zip(filled, [*filled[1:], None], strict=True)
        empty = (at for at, after in pairs if at in marks and (after is None or after in marks))
        return self.edited((self.starts[at], self.starts[at + 1] - 1, "") for at in empty)

    def tidy(self, indent: str = "") -> str:
        """The text, indented, and without the runs of empty lines that edits leave."""
        lines: list[str] = []
        most_empty = 1 if indent else 2
        for number, line in enumerate(self.lines):
            if number in self.in_text:
                lines.append(line)
            elif line.strip():
                lines.append(indent + line)
            elif any(lines[-most_empty:]):
                lines.append("")
        return "\n".join(lines).rstrip("\n") + "\n"


def _block_of(parent: ast.AST, statement: ast.stmt) -> list[ast.stmt]:
    return next(
        block for _, block in ast.iter_fields(parent) if isinstance(block, list) and statement in block
    )
