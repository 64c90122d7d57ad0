"""The process's start: reads a job, runs the source's cells, and writes what it saw."""

from __future__ import annotations

import ast
import contextlib
import copy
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
_FAILED, _SHOWN = "__failed__", "__shown__"


def _going_on(statement: ast.stmt) -> ast.stmt:
    """The statement, which now only leaves a mark if it fails."""
    if getattr(statement, "module", None) == "__future__":
        return statement
    guard: Any = ast.parse(f"try: pass\nexcept Exception: {_FAILED} = True").body[0]
    guard.body = [statement]
    guarded: ast.stmt = ast.fix_missing_locations(guard)
    return guarded


def _run_cell(text: str, first_line: int, namespace: Namespace, goes_on: bool) -> dict[str, Any]:
    """As a notebook does: the value of a last expression is shown."""
    tree = ast.increment_lineno(ast.parse(text), first_line)
    last = tree.body[-1] if tree.body else None
    if isinstance(last, ast.Expr):
        tree.body[-1] = ast.copy_location(ast.Assign([ast.Name(_SHOWN, ast.Store())], last.value), last)
    tree.body = [_going_on(statement) if goes_on else statement for statement in tree.body]
    compiled = compile(ast.fix_missing_locations(tree), namespace["__file__"], "exec", dont_inherit=True)
    printed = printed_by(lambda: exec(compiled, namespace))
    shown = namespace.pop(_SHOWN, None)
    found = None if shown is None else described(shown)
    return {
        "printed": printed,
        "shown": found,
        "text": found and repr(shown),
        "is_whole": _FAILED not in namespace,
    }


def printed_by(work: Callable[[], None]) -> str:
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)) as printed:
        work()
    return printed.buffer.getvalue().decode(errors="replace")


def _call(source: str, namespace: Namespace) -> dict[str, Any] | None:
    """None unless the call works, and its arguments can be given through ports."""
    name, _, rest = source.partition("(")
    try:
        function = namespace[name]
        args, kwargs = eval(f"(lambda *args, **kwargs: (args, kwargs))({rest}", namespace)
        inputs = dict(inspect.signature(function).bind(*args, **kwargs).arguments)
        if not is_json(inputs):
            return None
        inputs = copy.deepcopy(inputs)  # The function may change them.
        result = described(function(*args, **kwargs))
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
        return [
            _run_cell(text, first_line, namespace, job.get("goes_on", False))
            for first_line, text in job["cells"]
        ]

    try:
        seen = observer.observe(job, run, namespace)
        seen["values"] = {name: described(namespace[name]) for name in job["variables"] if name in namespace}
    except BaseException as error:
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
        ]
        seen = {"error": f"{type(error).__name__}: {error}"[:500], "line": lines[-1] if lines else None}
    reply.write_text(json.dumps(seen))
