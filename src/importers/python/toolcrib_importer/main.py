"""The handler: recognises a Python source, and converts it."""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import Any

from .body import flattened
from .code import Code
from .command_line import convert_command_line
from .draft import Function, Needs, Refused, Unclear
from .functions import WHOLE, choose_entries, convert_functions
from .gradio_app import convert_gradio
from .names import FUNCTIONS, called, imports_of
from .notebook import convert_notebook
from .parameters import prompts, settled_constants
from .program import convert_program, spelled_out, without_pauses
from .project import Project
from .streamlit_app import convert_streamlit

_WEB_FRAMEWORKS = ("flask", "fastapi", "django", "dash", "bottle", "panel", "nicegui")


def _convert(project: Project) -> list[Function]:
    if project.path.suffix.lower() == ".ipynb":
        return convert_notebook(project)
    code = project.prepared(Code.read(project.path, str(project.path.relative_to(project.source))))
    if any(isinstance(each, FUNCTIONS) and each.name in project.entries for each in code.body):
        return convert_functions(project, code, choose_entries(project, code, False))
    if imports_of(code, "streamlit"):
        return convert_streamlit(project, code)
    if imports_of(code, "gradio"):
        return convert_gradio(project, code)
    if imports_of(code, "argparse") and any(called(call).startswith("parse_") for call in code.calls):
        return convert_command_line(project, without_pauses(code))
    for statement in (
        each for name in (*_WEB_FRAMEWORKS, "click", "typer") for each in imports_of(code, name)
    ):
        raise code.refusal(
            statement,
            "a whole web app, or a command line that is not argparse's, cannot be imported. Name a plain "
            "function that does the calculation with --entry.",
        )
    whole = spelled_out(without_pauses(flattened(code)))
    has_inputs = bool(prompts(whole) or settled_constants(project, whole))
    names = (
        [WHOLE]
        if project.names_in("inputs") and not project.entries
        else choose_entries(project, code, has_inputs)
    )
    return convert_program(project, whole) if names == [WHOLE] else convert_functions(project, code, names)


def _fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {key: value for key, value in pairs if value is not None}


def convert(file: str, options: dict[str, Any], installed: list[str]) -> dict[str, Any]:
    """The source lies beside this package."""
    return convert_in(Path(__file__).resolve().parent.parent / "source", file, options, installed)


def convert_in(source: Path, file: str, options: dict[str, Any], installed: list[str]) -> dict[str, Any]:
    """Gives one of `draft`, `refusal`, `question` and `needs`."""
    try:
        project = Project(source, file, options, installed)
        functions = _convert(project)
        written = [dataclasses.asdict(function, dict_factory=_fields) for function in functions]
        return {"draft": {**project.contents(), "functions": written}}
    except Refused as refusal:
        return {"refusal": str(refusal)}
    except Unclear as unclear:
        return {"question": unclear.question}
    except Needs as needs:
        return {"needs": needs.requirements}
    except RecursionError:
        return {"refusal": f"{file} is nested too deeply to be read. Split its longest expression."}
