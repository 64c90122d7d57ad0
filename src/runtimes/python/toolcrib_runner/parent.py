"""The parent: forks a child ahead of each job, and passes its logs and its result to the server.

Logs and result leave through one socket, so the server has every log line before the job ends.
"""

import contextlib
import os
import select
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from . import frames
from .descendants import Descendants
from .workspace_watch import WorkspaceWatch

Work = Callable[[int], None]
"""What a child does. It is given the descriptor for its frames."""

_CHUNK = 65536


class Parent:
    def __init__(self, descendants: Descendants, watch: WorkspaceWatch) -> None:
        self._descendants = descendants
        self._watch = watch
        # A child's death is learnt from SIGCHLD: its pipes may live on in a process that it left behind.
        self._woken, self._wake = os.pipe()
        os.set_blocking(self._wake, False)
        signal.signal(signal.SIGCHLD, lambda *_: None)
        signal.set_wakeup_fd(self._wake, warn_on_full_buffer=False)

    def serve(self, work: Work, jobs_end_child: bool) -> bool:
        """Sees one child through. False if it died without a result, or the server is gone."""
        stdout, stderr, results = os.pipe(), os.pipe(), os.pipe()
        child = os.fork()
        if child == 0:
            self._become_child(work, stdout, stderr, results)
        for reader, writer in (stdout, stderr, results):
            os.close(writer)
            os.set_blocking(reader, False)
        logs = {stdout[0]: frames.STDOUT, stderr[0]: frames.STDERR}
        try:
            return self._relay(child, logs, results[0], jobs_end_child)
        finally:
            self._descendants.end_all(child)
            for reader in (*logs, results[0]):
                os.close(reader)

    def _become_child(
        self, work: Work, stdout: tuple[int, int], stderr: tuple[int, int], results: tuple[int, int]
    ) -> NoReturn:
        try:
            signal.set_wakeup_fd(-1)
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            os.setpgid(0, 0)
            os.dup2(stdout[1], 1)
            os.dup2(stderr[1], 2)
            for descriptor in (*stdout, *stderr, results[0], self._woken, self._wake):
                os.close(descriptor)
            work(results[1])
        except BaseException:
            sys.excepthook(*sys.exc_info())
            os._exit(1)
        os._exit(0)

    def _relay(self, child: int, logs: dict[int, bytes], results: int, jobs_end_child: bool) -> bool:
        poller = select.poll()
        for descriptor in (*logs, results, self._woken):
            poller.register(descriptor, select.POLLIN)
        poller.register(frames.SERVER, select.POLLHUP)
        received = bytearray()
        while True:
            status = None
            for descriptor, _ in poller.poll():
                if descriptor == frames.SERVER:
                    return False
                chunk = os.read(descriptor, _CHUNK)
                if not chunk:
                    poller.unregister(descriptor)
                elif descriptor == results:
                    received += chunk
                elif descriptor in logs:
                    frames.send(frames.SERVER, logs[descriptor], chunk)
                else:
                    status = self._descendants.reap(child)
            if status is not None:
                received += _read_rest(results)
            while frame := frames.take_frame(received):
                tag, payload = frame
                if tag == frames.READY:
                    frames.send(frames.SERVER, tag)
                    continue
                self._finish(child if jobs_end_child else None, logs, poller)
                frames.send(
                    frames.SERVER, frames.RESULT_WITH_FILES if self._watch.saw_change() else tag, payload
                )
                if jobs_end_child:
                    return True
            if status is not None:
                self._finish(child, logs, poller)
                frames.send(frames.SERVER, frames.DIED, frames.encode(os.waitstatus_to_exitcode(status)))
                return False

    def _finish(self, child: int | None, logs: dict[int, bytes], poller: "select.poll") -> None:
        """Stops what could still write, then passes on the last of the logs."""
        if child is not None:
            self._descendants.stop_all(child)
        for descriptor, events in poller.poll(0):
            if descriptor in logs and events & select.POLLIN:
                frames.send(frames.SERVER, logs[descriptor], _read_rest(descriptor))


def _read_rest(descriptor: int) -> bytes:
    """What a pipe holds now. One read, so that a thread which never stops printing cannot hold us."""
    with contextlib.suppress(BlockingIOError):
        return os.read(descriptor, 1 << 20)
    return b""
