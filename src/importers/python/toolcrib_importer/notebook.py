"""Converts a Jupyter notebook, as it runs from top to bottom."""

from __future__ import annotations

import ast
import json
import re
from typing import Any

from .code import Code, decode
from .draft import Function, Refused
from .functions import WHOLE, choose_entries, convert_functions
from .magics import plain_python
from .names import all_names, bound, called, claim, imports_of, is_main_guard, is_set_later, reads, root
from .observe import observe
from .parameters import settled_constants
from .program import convert_program, spelled_out, without_pauses
from .project import Project, first_paragraph
from .stored_outputs import check_stored, joined

Cell = dict[str, Any]
_RICH_TEXT = ("Markdown", "Latex", "Math", "HTML")
_MARK = "# Cell "


def _read(project: Project) -> list[Cell]:
    name = project.path.name
    try:
        notebook = json.loads(decode(project.path.read_bytes()), strict=False)
    except (ValueError, RecursionError) as error:
        raise Refused(
            f"{name} is not a notebook, as it is not JSON ({error}). Save it again from Jupyter."
        ) from None
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list) or not all(isinstance(cell, dict) for cell in cells):
        raise Refused(f"{name} has no list of cells. Open it in Jupyter, and save it in today's format.")
    language = _part(notebook, "metadata", "kernelspec", "language") or _part(
        notebook, "metadata", "language_info", "name"
    )
    if language and not str(language).lower().startswith("python"):
        raise Refused(f"{name} is written in {language}. Import Python, or write a container function.")
    most, limit = project.limits["notebookCells"]
    if len(cells) > most:
        raise Refused(f"{name} has {len(cells)} cells, which is over {limit}.")
    return cells


def _part(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _joined_cells(project: Project, cells: dict[str, Cell]) -> Code:
    lines, places = [], []
    for place, cell in cells.items():
        text = plain_python(project, re.sub(r"\r\n?", "\n", joined(cell.get("source"))), place).rstrip()
        own = [f"{place}, line {line + 1}" for line in range(text.count("\n") + 1)]
        Code(text, own)  # Alone, so that a bracket left open is reported in its own cell.
        lines += [f"{_MARK}{place.rpartition(' ')[2]}", *text.split("\n"), ""]
        places += [f"{place}, line 0", *own, f"{place}, line 0"]
    return Code("\n".join([*lines, ""]), [*places, places[-1]])


def _cell_of(code: Code, statement: ast.stmt) -> str:
    return code.place(statement).rpartition(", line")[0]


def _without_display(code: Code) -> Code:
    """What was displayed is printed."""
    while guard := next(filter(is_main_guard, code.body), None):
        code = code.unwrapped(guard)
    imports = [
        each for each in imports_of(code, "IPython") if bound(each) <= {"display", "Image", *_RICH_TEXT}
    ]
    own = bound(code.tree) - bound(*imports)
    renamed = {"display": "print", **dict.fromkeys(bound(*imports) - {"display"}, "str")}
    calls = [call for call in code.calls if ast.unparse(call.func) in set(renamed) - own]
    code = code.edited(
        [*code.removals(imports), *((*code.span(call.func), renamed[called(call)]) for call in calls)]
    )
    for node in code.nodes:
        is_history = isinstance(node, ast.Name) and re.fullmatch(r"_{1,3}|_\d+|Out|In|get_ipython", node.id)
        if is_history and node.id in reads(code.tree) - bound(code.tree):
            raise code.refusal(
                node, f"{node.id} exists only in a live notebook. Give that value a name of its own."
            )
    return code


def _naming_results(code: Code) -> Code:
    """A cell's last expression is its result, and gets a name. A cell's figures end with it."""
    taken, edits = all_names(code), []
    functions = {each.name for each in code.body if isinstance(each, ast.FunctionDef)}
    for statement in {_cell_of(code, each): each for each in code.body}.values():
        start, end = code.span(statement)
        value = statement.value if isinstance(statement, ast.Expr) and code.text[end] != ";" else None
        is_worked_out = isinstance(value, ast.BinOp | ast.Compare | ast.UnaryOp | ast.Subscript | ast.IfExp)
        is_call = called(value) in (*functions, "round", "max", "min", "sum", "abs", "float", "mean")
        is_tuple = isinstance(value, ast.Tuple | ast.Dict | ast.List) and any(
            isinstance(part, ast.BinOp | ast.Call) for part in ast.walk(value)
        )
        is_passing = isinstance(value, ast.Name) and is_set_later(code, value)
        if value and (is_worked_out or is_passing or is_call or is_tuple or root(value) in ("math", "np")):
            edits.append((start, start, f"{claim('result', taken)} = "))
    return code.edited(edits)


def _closing_figures(code: Code) -> Code:
    edits = []
    for cell, last in {_cell_of(code, each): each for each in code.body}.items():
        drawing = [
            call for call in code.calls if root(call) == "plt" and code.place(call).startswith(f"{cell},")
        ]
        if any(code.statement_of(call) in code.body for call in drawing) and called(drawing[-1]) != "show":
            end = code.starts[last.end_lineno or 0] - 1
            edits.append((end, end, "\nplt.show()"))
    return code.edited(edits)


def convert_notebook(project: Project) -> list[Function]:
    every = _read(project)
    cells = {
        f"{project.path.name}, cell {at + 1}": c for at, c in enumerate(every) if c.get("cell_type") == "code"
    }
    if not cells:
        raise Refused(f"{project.path.name} has no code. Import the notebook that holds the calculation.")
    prose = next((joined(cell.get("source")) for cell in every if cell.get("cell_type") == "markdown"), "")
    project.description = first_paragraph(prose.strip().partition("\n")[0].lstrip("# "))
    code = project.prepared(without_pauses(_without_display(_joined_cells(project, cells))))
    counts = [count for cell in cells.values() if isinstance(count := cell.get("execution_count"), int)]
    if counts != sorted(counts):
        project.note("Its cells were last run in another order. The package runs them from top to bottom.")

    def check() -> bool:
        if project.needs.network or not any(cell.get("outputs") for cell in cells.values()):
            return False
        firsts = {
            place.rpartition(", line")[0]: line for line, place in reversed(list(enumerate(code.places)))
        }
        present = [place for place in cells if place in firsts]
        runs = [
            observe(project, code, starts=[firsts[place] for place in present], goes_on=True) for _ in "12"
        ]
        return check_stored([cells[place] for place in present], present, *runs)

    tags = {place: _part(cell, "metadata", "tags") for place, cell in cells.items()}
    tagged = [
        p
        for p, own in tags.items()
        if isinstance(own, list) and {"parameters", "injected-parameters"} & {str(t).lower() for t in own}
    ]
    is_whole = bool(tagged or project.names_in("inputs")) and not project.entries
    names = (
        [WHOLE]
        if is_whole
        else choose_entries(project, code, bool(tagged or settled_constants(project, spelled_out(code))))
    )
    if names != [WHOLE]:
        marks = (
            at
            for at, line in enumerate(code.lines)
            if line.startswith(_MARK) and code.places[at].endswith(" 0")
        )
        unmarked = code.edited((code.starts[at], code.starts[at + 1], "\n") for at in marks)
        return convert_functions(project, unmarked, names, check)
    named = _closing_figures(_naming_results(spelled_out(code)))
    stated = [statement for statement in named.body if _cell_of(named, statement) in tagged]
    return convert_program(project, named, stated if tagged else None, check)
