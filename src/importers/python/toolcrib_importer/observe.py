"""Runs the original, with the files and libraries that the package will have."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from .code import Code
from .draft import Needs, Refused
from .names import bound, imported_modules
from .project import Belongings, Project

Seen = dict[str, Any]
_START = f"import sys; sys.path.insert(0, {str(Path(__file__).parent.parent)!r}); "
_START += f"from {__package__}.original.run import main; main()"


def observe(
    project: Project, code: Code, observer: str = "run", starts: list[int] | None = None, **job: Any
) -> Seen:
    """`starts` holds the first line of each cell. A failure comes back under `error`."""
    if project.requirements != project.installed:
        raise Needs(project.requirements)
    package = project.path.parent.relative_to(project.base).parts
    file = "/".join([*package, f"{project.path.stem}.py"])
    around = Belongings()
    project.gather(file, code, around, strict=False)
    stood_in = {"gradio", "streamlit"} if observer.endswith("_app") else set()
    absent = set(around.libraries) - set(project.needs.libraries) - stood_in
    imported = [
        name for each in around.modules.values() for node in each.nodes for name in imported_modules(node)
    ]
    dotted = {".".join(name.split(".")[: end + 1]) for name in imported for end in range(name.count(".") + 1)}
    cuts = [0, *(starts or [0])[1:], len(code.lines)]
    job = {
        "name": "__main__",
        "file": file,
        "package": ".".join(package),
        "observer": observer,
        # An optional import must fail here as it will in the package.
        "absent": [name for name in dotted if name.partition(".")[0] in absent],
        "cells": [
            (start, "\n".join(code.lines[start:end])) for start, end in zip(cuts, cuts[1:], strict=False)
        ],
        "variables": sorted(bound(code.tree)),
        **job,
    }
    with tempfile.TemporaryDirectory() as temporary:
        seen = _run(job, around, Path(temporary), *project.limits["importSeconds"])
    if line := seen.get("line"):
        seen["error"] = f"{code.places[line - 1]}: {seen['error']}"
    return seen


def _run(job: dict[str, Any], around: Belongings, temporary: Path, seconds: float, limit: str) -> Seen:
    folder, request, reply = temporary / "source", temporary / "job.json", temporary / "seen.json"
    for name in [*around.modules, *around.data]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if name in around.modules:
            (folder / name).write_text(around.modules[name].text)
        else:
            shutil.copyfile(around.data[name], folder / name)
    request.write_text(json.dumps(job))
    flags = ["-I", "-B", "-X", "utf8", *(["-S"] if sys.flags.no_site else [])]
    try:
        subprocess.run(
            [sys.executable, *flags, "-c", _START, request, reply],
            cwd=folder,
            env={**os.environ, "MPLBACKEND": "Agg"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        return {"error": f"it ran for more seconds than {limit}"}
    seen: Seen = json.loads(reply.read_text()) if reply.exists() else {"error": "its process ended early"}
    return seen


def require_run(project: Project, seen: Seen) -> Seen:
    if "error" in seen:
        raise Refused(
            f"{project.path.name} does not run from top to bottom in the sandbox ({seen['error']}). "
            "Mend that, or move the calculation into a function and name it with --entry."
        )
    return seen


def is_offline(project: Project) -> bool:
    """Whether the code can be tried: an import gives it neither the network nor its secrets."""
    if project.needs.network or any(project.needs.variables.values()) or project.keys:
        project.note("It needs the network or a secret, so its answers were not checked.")
        return False
    return True
