"""Reads the server's plan for this process, and sets up the parent that it asks for."""

import faulthandler
import gc
import os
import sys
from functools import partial
from typing import Any

from . import frames
from .descendants import Descendants
from .failure import encode_failure
from .functions import load_functions
from .jobs import Jobs
from .links import Links
from .parent import Parent
from .workspace_watch import WorkspaceWatch

_REHEARSALS = 60


def main() -> None:
    os.set_inheritable(frames.SERVER, False)
    faulthandler.enable()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # an integer of any length is kept exact
    plan = frames.receive()
    os.environ.update(plan.pop("secrets"))
    sys.path.insert(0, plan["code"])
    sys.argv[:] = sys.argv[:1]
    watch = WorkspaceWatch(plan["watched"])
    descendants = Descendants(plan["sandboxed"])
    mode = plan["mode"]
    if mode == "fork":
        _serve_forks(plan, watch, descendants)
        return
    links = Links(watch, plan["sandboxed"])
    if mode == "inspect":
        from .inspection import inspect_module

        work = partial(inspect_module, plan, links)
    else:
        work = partial(_load_and_serve, plan, links)
    Parent(descendants, links).serve(work, jobs_end_child=mode != "reuse")


def _serve_forks(plan: dict[str, Any], watch: WorkspaceWatch, descendants: Descendants) -> None:
    # Before the links exist: nobody would empty their pipes while the import prints.
    try:
        functions = load_functions(plan)
    except BaseException as error:
        frames.send(frames.SERVER, frames.RESULT, encode_failure(error, plan["code"]))
        return
    links = Links(watch, plan["sandboxed"])
    parent, jobs = Parent(descendants, links), Jobs(plan, functions, links)
    for _ in range(_REHEARSALS):
        jobs.rehearse()
    # The collector would touch every imported object in each child, and so copy all their pages.
    gc.freeze()
    frames.send(frames.SERVER, frames.READY)
    while parent.serve(jobs.serve_in_fork, jobs_end_child=True):
        pass


def _load_and_serve(plan: dict[str, Any], links: Links) -> None:
    try:
        jobs = Jobs(plan, load_functions(plan), links)
    except BaseException as error:
        links.to_parent(frames.RESULT, encode_failure(error, plan["code"]))
        return
    links.to_parent(frames.READY)
    if plan["mode"] == "reuse":
        jobs.serve_for_ever()
    else:
        jobs.serve_once()
