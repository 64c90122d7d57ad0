"""What a parent shares with its children: made once, so that a fork has nothing to set up."""

import mmap
import os
import select

from . import frames
from .workspace_watch import WorkspaceWatch

_SPOKE, _DELIVERED = 0, 1


class Links:
    """A result goes through the parent, which first stops what the job left and passes on its logs.

    Most jobs print nothing, start nothing and write nothing. Theirs goes straight to the server, because
    in a process that has just forked each page that is touched costs a fault, and the parent's add up.
    """

    def __init__(self, watch: WorkspaceWatch, sandboxed: bool) -> None:
        self.watch = watch
        self.results, self._results_in = os.pipe()
        self.logs: dict[int, bytes] = {}
        for descriptor, tag in ((1, frames.STDOUT), (2, frames.STDERR)):
            reader, writer = os.pipe()
            os.dup2(writer, descriptor)
            os.close(writer)
            self.logs[reader] = tag
        self._traces = select.poll()
        for descriptor in (self.results, *self.logs):
            os.set_blocking(descriptor, False)
            self._traces.register(descriptor, select.POLLIN)
        if watch.descriptor >= 0:
            self._traces.register(watch.descriptor, select.POLLIN)
        self._flags = mmap.mmap(-1, 2)
        # Its last field is the newest process or thread of this namespace (proc_loadavg(5)).
        self._load = os.open("/proc/loadavg", os.O_RDONLY) if sandboxed else -1

    def newest_task(self) -> int:
        """Zero where that cannot be known."""
        return int(os.pread(self._load, 99, 0).rpartition(b" ")[2]) if self._load >= 0 else 0

    def to_parent(self, tag: bytes, payload: bytes = b"") -> None:
        frames.send(self._results_in, tag, payload)

    def to_server_if_quiet(self, payload: bytes) -> bool:
        # The parent raises the flag before it reads, so output is either still in its pipe or flagged.
        if len(payload) > frames.ATOMIC_SIZE or self._traces.poll(0) or self._flags[_SPOKE]:
            return False
        frames.send(frames.SERVER, frames.RESULT, payload)
        self._flags[_DELIVERED] = 1
        return True

    def pass_on_log(self, descriptor: int) -> None:
        """Sends what the pipe holds now. One read, so that a thread that prints for ever cannot hold us."""
        self._flags[_SPOKE] = 1
        output = read_available(descriptor)
        for start in range(0, len(output), frames.ATOMIC_SIZE):
            frames.send(frames.SERVER, self.logs[descriptor], output[start : start + frames.ATOMIC_SIZE])

    def child_delivered(self) -> bool:
        return bool(self._flags[_DELIVERED])

    def forget_job(self) -> None:
        self._flags[:] = b"\0\0"


def read_available(descriptor: int) -> bytes:
    try:
        return os.read(descriptor, 1 << 20)
    except BlockingIOError:
        return b""
