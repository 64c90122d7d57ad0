"""The child: takes a job from the server, calls the handler, and sends the result."""

import atexit
import os
import resource
import sys
import time
from pathlib import Path
from typing import Any

from . import frames
from .descendants import descendants_of, kill_each
from .failure import describe_failure
from .functions import Function
from .links import Links

_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

_LENGTH = {"kind": "number", "name": "Length"}
_STAND_IN_PORTS = {"inputs": [{"name": "a", "type": _LENGTH}], "outputs": [{"name": "b", "type": _LENGTH}]}
_STAND_IN_JOB = b'{"function":"","files":{},"rebuilt":false,"inputs":{"a":0.25}}'
_TOO_LATE = {"type": "Interrupted", "error": "The job was interrupted: its worker stood still as it started."}


def _stand_in(a: float) -> dict[str, float]:
    return {"b": a / 3}


class Jobs:
    def __init__(self, plan: dict[str, Any], functions: dict[str, Function], links: Links) -> None:
        self._workspace: str = plan["workspace"]
        self._code: str = plan["code"]
        self._functions = {**functions, "": Function(_stand_in, _STAND_IN_PORTS)}
        self._links = links
        self._numpy_random = sys.modules.get("numpy.random")

    def rehearse(self) -> None:
        """Goes through the motions of a job, with none of the package's code.

        In the parent, this lets the interpreter specialise that path once, and not in each child. In a
        child that is waiting for its job, it takes the page faults which the job would have to wait for.
        """
        reply = self._call(frames.decode(_STAND_IN_JOB), os.getpid())
        self._links.newest_task()
        self._encode(reply)

    def serve_in_fork(self) -> None:
        # Python reseeds `random` after a fork; numpy does not reseed its own global generator.
        if self._numpy_random is not None:
            self._numpy_random.seed()
        self.rehearse()
        self.serve_once()

    def serve_once(self) -> None:
        pid = os.getpid()
        job = frames.receive()
        watched = self._links.watch.arm(job["rebuilt"])
        reply = self._call(job, pid)
        atexit._run_exitfuncs()
        self._send(reply, watched, started_nothing=self._links.newest_task() == pid)

    def serve_for_ever(self) -> None:
        pid, links = os.getpid(), self._links
        residents = descendants_of(os.getppid()) | {pid}
        newest = links.newest_task()
        while True:
            job = frames.receive()
            watched = links.watch.arm(job["rebuilt"])
            os.chdir(self._workspace)
            reply = self._call(job, pid)
            before, newest = newest, links.newest_task()
            started_nothing = newest == before >= pid
            if not started_nothing and _has_had_children():
                kill_each(descendants_of(os.getppid()) - residents)
            self._send(reply, watched, started_nothing)

    def _call(self, job: dict[str, Any], pid: int) -> dict[str, Any]:
        if "notAfter" in job and time.time() * 1000 > job["notAfter"]:
            return {"error": _TOO_LATE}
        try:
            inputs = job["inputs"]
            for port, name in job["files"].items():
                inputs[port] = Path(self._workspace, "in", "files", name)
            reply = self._functions[job["function"]].call(inputs, self._workspace)
        except BaseException as error:
            if os.getpid() != pid and isinstance(error, SystemExit):
                os._exit(error.code if isinstance(error.code, int) else int(error.code is not None))
            reply = {"error": describe_failure(error, self._code)}
        if os.getpid() != pid:  # the handler forked, and both returned
            os._exit(0)
        return reply

    def _encode(self, reply: dict[str, Any]) -> bytes:
        reply["peakBytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _BYTES_PER_RSS_UNIT
        return frames.encode(reply)

    def _send(self, reply: dict[str, Any], watched: bool, started_nothing: bool) -> None:
        # Ours are unbuffered. One that the code put in their place may not be.
        if sys.stdout is not sys.__stdout__ or sys.stderr is not sys.__stderr__:
            _flush_streams()
        payload = self._encode(reply)
        if not (watched and started_nothing and self._links.to_server_if_quiet(payload)):
            self._links.to_parent(frames.RESULT if watched else frames.RESULT_WITH_FILES, payload)


def _flush_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if not getattr(stream, "closed", False) and hasattr(stream, "flush"):
            stream.flush()


def _has_had_children() -> bool:
    if sys.platform != "linux":
        return False
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss > 0
    return True
