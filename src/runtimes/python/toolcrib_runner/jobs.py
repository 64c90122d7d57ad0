"""The child: takes a job from the server, calls the handler, and writes the result for the parent."""

import atexit
import contextlib
import os
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from types import CoroutineType
from typing import Any

from . import frames
from .arguments import make_binder
from .descendants import descendants_of, kill_each
from .failure import HandlerError, describe_failure
from .handlers import find_handler, import_handler_module
from .results import to_outputs
from .workspace_watch import WorkspaceWatch

_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Function:
    def __init__(self, handler: Callable[..., Any], described: dict[str, Any]) -> None:
        self._handler = handler
        self._bind = make_binder(handler, described["inputs"])
        self._outputs = described["outputs"]

    def call(self, inputs: dict[str, Any], workspace: str) -> dict[str, Any]:
        args, kwargs = self._bind(inputs)
        returned = self._handler(*args, **kwargs)
        if isinstance(returned, CoroutineType):
            import asyncio

            returned = asyncio.run(returned)
        outputs, files = to_outputs(returned, self._outputs)
        for port, path in files.items():
            _hand_over(port, path, Path(workspace, "out", "files"))
        return {"outputs": outputs, "returnedNothing": returned is None}


class Jobs:
    def __init__(self, plan: dict[str, Any], watch: WorkspaceWatch) -> None:
        self._plan = plan
        self._watch = watch
        self._functions: dict[str, Function] = {}

    def load(self) -> None:
        module = import_handler_module(self._plan["module"], self._plan["code"])
        for described in self._plan["functions"]:
            handler = find_handler(module, described["handler"])
            self._functions[described["name"]] = Function(handler, described)
            if _is_async(handler):
                import asyncio  # noqa: F401  (here, so that no job pays for it)

    def serve_in_fork(self, results: int) -> None:
        # Python reseeds `random` after a fork; numpy does not reseed its own global generator.
        if (numpy_random := sys.modules.get("numpy.random")) is not None:
            numpy_random.seed()
        frames.send(results, *self._serve(last=True))

    def load_and_serve(self, reuse: bool, results: int) -> None:
        try:
            self.load()
        except BaseException as error:
            frames.send(
                results, frames.RESULT, frames.encode({"error": describe_failure(error, self._plan["code"])})
            )
            return
        frames.send(results, frames.READY)
        if not reuse:
            frames.send(results, *self._serve(last=True))
            return
        residents = descendants_of(os.getppid()) | {os.getpid()}
        while True:
            before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
            reply = self._serve(last=False)
            if _has_children() or resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt != before:
                kill_each(descendants_of(os.getppid()) - residents)
            frames.send(results, *reply)

    def _serve(self, last: bool) -> tuple[bytes, bytes]:
        pid = os.getpid()
        job = frames.receive()
        watching = self._watch.arm(job["rebuilt"])
        workspace = self._plan["workspace"]
        if last:
            os.close(frames.SERVER)
        else:
            os.chdir(workspace)
        try:
            inputs = job["inputs"]
            for port, name in job["files"].items():
                inputs[port] = Path(workspace, "in", "files", name)
            reply = self._functions[job["function"]].call(inputs, workspace)
        except BaseException as error:
            if os.getpid() != pid and isinstance(error, SystemExit):
                os._exit(error.code if isinstance(error.code, int) else int(error.code is not None))
            reply = {"error": describe_failure(error, self._plan["code"])}
        if os.getpid() != pid:  # the handler forked, and both returned
            os._exit(0)
        if last:
            atexit._run_exitfuncs()
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(Exception):
                stream.flush()
        reply["peakBytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _BYTES_PER_RSS_UNIT
        return frames.RESULT if watching else frames.RESULT_WITH_FILES, frames.encode(reply)


def _is_async(handler: Callable[..., Any]) -> bool:
    co_coroutine = 0x80
    return bool(getattr(getattr(handler, "__code__", None), "co_flags", 0) & co_coroutine)


def _has_children() -> bool:
    if sys.platform != "linux":
        return False
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True


def _hand_over(port: str, path: Path, folder: Path) -> None:
    """Puts a returned file where the workspace contract wants it."""
    import shutil

    if not path.is_file():
        raise HandlerError(f'The output "{port}" is the path {path}, but no file is there. Write it first.')
    target = folder / f"{port}{path.suffix}"
    if target.is_symlink() or not (target.exists() and target.samefile(path)):
        with path.open("rb") as source:
            target.unlink(missing_ok=True)
            with target.open("wb") as copy:
                shutil.copyfileobj(source, copy)
