"""The process's start: reads a job, runs the source's cells, and writes what it saw."""

from __future__ import annotations

import ast
import contextlib
import importlib
import inspect
import io
import json
import sys
import traceback
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..constants import is_json
from .values import described

Namespace = dict[str, Any]
# Runs the source, and gives what it printed and showed, cell by cell.
Runner = Callable[[], list[dict[str, Any]]]


def _run_cell(text: str, first_line: int, namespace: Namespace) -> dict[str, Any]:
    """As a notebook does: the value of a last expression is shown."""
    tree = ast.increment_lineno(ast.parse(text), first_line)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    file = namespace["__file__"]
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)) as printed:
        exec(compile(tree, file, "exec", dont_inherit=True), namespace)
        shown = (
            eval(compile(ast.Expression(last.value), file, "eval"), namespace)
            if isinstance(last, ast.Expr)
            else None
        )
    found = None if shown is None else described(shown)
    text = printed.buffer.getvalue().decode(errors="replace")
    return {"printed": text, "shown": found, "text": found and repr(shown)}


def _call(source: str, namespace: Namespace) -> dict[str, Any] | None:
    """None unless the call works, and its arguments can be given through ports."""
    name, _, rest = source.partition("(")
    try:
        function = namespace[name]
        args, kwargs = eval(f"(lambda *args, **kwargs: (args, kwargs))({rest}", namespace)
        inputs = dict(inspect.signature(function).bind(*args, **kwargs).arguments)
        inputs = json.loads(json.dumps(inputs)) if is_json(inputs) else {"": None}
        result = None if "" in inputs else described(function(*args, **kwargs))
    except Exception:
        return None
    return result and {"inputs": inputs, "result": result["value"]}


def observe(job: dict[str, Any], run: Runner, namespace: Namespace) -> dict[str, Any]:
    return {"cells": run(), "calls": [_call(source, namespace) for source in job.get("calls", [])]}


def _stand_in_for(libraries: list[str]) -> None:
    """For those that only the parts that were left out use."""
    from unittest.mock import MagicMock

    for name in libraries:
        sys.modules[name] = MagicMock()


def main() -> None:
    job = json.loads(Path(sys.argv[1]).read_text())
    reply = Path(sys.argv[2])
    file = str(Path(job["file"]).absolute())
    module = types.ModuleType(job["name"])
    namespace = vars(module)
    namespace.update(__file__=file, __package__=job["package"])
    observer = importlib.import_module(f"{__package__}.{job['observer']}")
    if job["absent"]:
        _stand_in_for(job["absent"])
    sys.modules[job["name"]], sys.argv, sys.path[0] = module, [file], str(Path.cwd())

    def run() -> list[dict[str, Any]]:
        return [_run_cell(text, first_line, namespace) for first_line, text in job["cells"]]

    try:
        seen = observer.observe(job, run, namespace)
        seen["values"] = {name: described(namespace[name]) for name in job["variables"] if name in namespace}
    except BaseException as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
        ]
        seen = {"error": f"{type(error).__name__}: {error}"[:500], "line": lines[-1] if lines else None}
    reply.write_text(json.dumps(seen))
