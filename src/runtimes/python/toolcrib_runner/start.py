"""Reads the server's plan for this process, and sets up the parent that it asks for."""

import faulthandler
import gc
import os
import sys
from functools import partial

from . import frames
from .descendants import Descendants
from .failure import describe_failure
from .jobs import Jobs
from .parent import Parent
from .workspace_watch import WorkspaceWatch


def main() -> None:
    os.set_inheritable(frames.SERVER, False)
    faulthandler.enable()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # an integer of any length is kept exact
    plan = frames.receive()
    sys.path.insert(0, plan["code"])
    sys.argv[:] = sys.argv[:1]
    watch = WorkspaceWatch(plan["watched"])
    parent = Parent(Descendants(plan["sandboxed"]), watch)
    mode = plan["mode"]

    if mode == "inspect":
        from .inspection import inspect_module

        parent.serve(partial(inspect_module, plan), jobs_end_child=True)
        return

    jobs = Jobs(plan, watch)
    if mode != "fork":
        parent.serve(partial(jobs.load_and_serve, mode == "reuse"), jobs_end_child=mode == "fresh")
        return

    try:
        jobs.load()
    except BaseException as error:
        frames.send(
            frames.SERVER, frames.RESULT, frames.encode({"error": describe_failure(error, plan["code"])})
        )
        return
    # The collector would touch every imported object in each child, and so copy all their pages.
    gc.freeze()
    frames.send(frames.SERVER, frames.READY)
    while parent.serve(jobs.serve_in_fork, jobs_end_child=True):
        pass
