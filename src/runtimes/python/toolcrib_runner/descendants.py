"""Ends the processes that a job started, wherever they went."""

import contextlib
import ctypes
import os
import signal
import sys

_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36


def descendants_of(root: int) -> set[int]:
    """Empty where there is no /proc."""
    children: dict[int, list[int]] = {}
    for name in os.listdir("/proc") if sys.platform == "linux" else []:
        if name.isdigit():
            with contextlib.suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as stat:
                children.setdefault(int(stat.read().rpartition(b")")[2].split()[1]), []).append(int(name))
    found = [root]
    for pid in found:
        found += children.pop(pid, [])
    return set(found[1:])


def kill_each(pids: set[int]) -> None:
    for pid in pids:
        with contextlib.suppress(OSError):
            os.kill(pid, signal.SIGKILL)


def _leave_with_descendants(*_: object) -> None:
    kill_each(descendants_of(os.getpid()))
    os._exit(1)


class Descendants:
    """The parent's hold on everything below it."""

    def __init__(self, sandboxed: bool) -> None:
        # Only as the first process of the sandbox's own namespace does kill(-1) mean "my descendants".
        self._owns_namespace = sandboxed and os.getpid() == 1
        self._reaped: int | None = None
        if not self._owns_namespace and sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
            # With no namespace to end with it, a parent that is told to go takes the rest along.
            signal.signal(signal.SIGHUP, _leave_with_descendants)
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGHUP, 0, 0, 0)

    def reap(self, child: int) -> int | None:
        """Collects every process that has ended. Gives the child's wait status if it is among them."""
        child_status = None
        with contextlib.suppress(ChildProcessError):
            while (ended := os.waitpid(-1, os.WNOHANG))[0]:
                if ended[0] == child:
                    self._reaped, child_status = ended
        return child_status

    def enter_child(self) -> None:
        if not self._owns_namespace:
            signal.signal(signal.SIGHUP, signal.SIG_DFL)
            os.setpgid(0, 0)

    def end_all(self, child: int) -> None:
        """Returns when all are gone."""
        if self._owns_namespace:
            with contextlib.suppress(ProcessLookupError):
                os.kill(-1, signal.SIGKILL)
            with contextlib.suppress(ChildProcessError):
                while True:
                    os.waitpid(-1, 0)
            return
        with contextlib.suppress(OSError):
            os.killpg(child, signal.SIGKILL)
        with contextlib.suppress(ChildProcessError):
            if self._reaped != child:
                kill_each({child})
                self._reaped = os.waitpid(child, 0)[0]
            # Whatever left the process group has now been handed to this process, the subreaper.
            while True:
                if os.waitpid(-1, os.WNOHANG)[0] == 0:
                    kill_each(descendants_of(os.getpid()))
                    os.waitpid(-1, 0)
