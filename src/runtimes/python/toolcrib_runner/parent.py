"""The parent: forks a child ahead of each job, passes on its logs, and cleans up after it."""

import os
import select
import sys
from collections.abc import Callable

from . import frames
from .descendants import Descendants
from .links import Links, read_available

_LOOK_AGAIN_MS = 50


class Parent:
    def __init__(self, descendants: Descendants, links: Links) -> None:
        self._descendants = descendants
        self._links = links
        self._poller = select.poll()
        for descriptor in (links.results, *links.logs):
            self._poller.register(descriptor, select.POLLIN)
        self._poller.register(frames.SERVER, select.POLLHUP)
        self._has_pidfd = _has_pidfd()

    def serve(self, work: Callable[[], None], jobs_end_child: bool) -> bool:
        """Sees one child through. False if it died without a result, or the server is gone."""
        child = os.fork()
        if child == 0:
            try:
                self._descendants.enter_child()
                work()
            except BaseException:
                sys.excepthook(*sys.exc_info())
                os._exit(1)
            os._exit(0)
        # Its death cannot be learnt from its pipes, which live on in this process and in any that it starts.
        ended = os.pidfd_open(child) if self._has_pidfd else -1
        if ended >= 0:
            self._poller.register(ended, select.POLLIN)
        served = self._relay(child, ended, jobs_end_child)
        if ended >= 0:
            self._poller.unregister(ended)
            os.close(ended)
        return served

    def _relay(self, child: int, ended: int, jobs_end_child: bool) -> bool:
        links = self._links
        received = bytearray()
        while True:
            may_have_ended = ended < 0
            for descriptor, _ in self._poller.poll(None if ended >= 0 else _LOOK_AGAIN_MS):
                if descriptor == ended:
                    may_have_ended = True
                elif descriptor == frames.SERVER:
                    self._descendants.end_all(child)
                    return False
                elif descriptor != links.results:
                    links.pass_on_log(descriptor)
            if may_have_ended and jobs_end_child and links.child_delivered():
                os.waitpid(child, 0)
                links.forget_job()
                return True
            status = self._descendants.reap(child)
            received += read_available(links.results)
            while frame := frames.take_frame(received):
                tag, payload = frame
                if tag == frames.READY:
                    self._pass_on(tag, payload)
                    continue
                if jobs_end_child:
                    self._descendants.end_all(child)
                self._pass_on(frames.RESULT_WITH_FILES if links.watch.saw_change() else tag, payload)
                if jobs_end_child:
                    return True
            if status is not None:
                self._descendants.end_all(child)
                self._pass_on(frames.DIED, frames.encode(os.waitstatus_to_exitcode(status)))
                return False

    def _pass_on(self, tag: bytes, payload: bytes) -> None:
        """The last of the logs go first, so that the server has them all when the job ends."""
        for descriptor in self._links.logs:
            self._links.pass_on_log(descriptor)
        self._links.forget_job()
        for descriptor in (1, 2):
            os.set_blocking(descriptor, True)  # a program that the job ran may have changed it
        frames.send(frames.SERVER, tag, payload)


def _has_pidfd() -> bool:
    try:
        os.close(os.pidfd_open(os.getpid()))
    except (AttributeError, OSError):
        return False
    return True
