"""Tells whether a job touched its workspace. Most do not, and the server then need not look or tidy up."""

import ctypes
import os
import select
import sys

# IN_MODIFY, IN_ATTRIB, IN_CLOSE_WRITE, and every move, creation and deletion (inotify(7)).
_ANY_CHANGE = 0x0002 | 0x0004 | 0x0008 | 0x00C0 | 0x0F00


class WorkspaceWatch:
    """Without inotify, every job counts as having touched it."""

    def __init__(self, folders: list[str]) -> None:
        self._folders = [os.fsencode(folder) for folder in folders]
        self.descriptor = -1
        self._events = select.poll()
        if sys.platform == "linux":
            libc = ctypes.CDLL(None)
            self._add_watch = libc.inotify_add_watch
            self.descriptor = libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
        if self.descriptor >= 0:
            self._events.register(self.descriptor, select.POLLIN)

    def arm(self, rebuilt: bool) -> bool:
        """Forgets what the server wrote for this job. False if a change might go unseen."""
        if self.descriptor < 0:
            return False
        watching = not rebuilt or all(
            self._add_watch(self.descriptor, folder, _ANY_CHANGE) >= 0 for folder in self._folders
        )
        while self._events.poll(0):
            os.read(self.descriptor, 65536)
        return watching

    def saw_change(self) -> bool:
        return bool(self._events.poll(0))
