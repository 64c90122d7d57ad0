"""Decides whether a fork of a process that imported a module behaves like a fresh process.

A false alarm only costs speed. A missed one gives two jobs the same "random" numbers.
"""

import contextlib
import gc
import os
import random
import stat
import sys
import threading
import warnings
from types import FrameType

from .descendants import descendants_of

# They keep generators and thread pools where Python cannot see them.
_NATIVE_STATE = ("torch", "tensorflow", "jax", "numba", "cupy", "mpi4py")
# What libraries such as matplotlib put in HOME, and make again when it is gone.
_CACHES = {".cache", ".config", "__pycache__"}


class ForkProbe:
    """Make it before the import, and ask it after."""

    def __init__(self, code: str, folders: list[str]) -> None:
        self._code = code + os.sep
        self._folders = folders
        self._files = self._list_files()
        self._descriptors = _open_descriptors()
        self._random_state = random.getstate()
        self._drew_entropy = False
        self._urandom = os.urandom
        os.urandom = vars(random)["_urandom"] = self._watched_urandom

    def hazard(self) -> str | None:
        if sys.platform != "linux":
            return "forking after an import is only safe on Linux"
        if library := next((name for name in _NATIVE_STATE if name in sys.modules), None):
            return f"it imports {library}, which keeps random generators and threads of its own"
        if self._drew_entropy or random.getstate() != self._random_state or _numpy_global_was_used():
            return "its import seeds or draws random numbers"
        if _holds_generator():
            return "its import makes a random generator"
        if descendants_of(os.getppid()) - {os.getpid()}:
            return "its import starts a process"
        if threading.active_count() > 1 or _threads_outlive_a_fork():
            return "its import starts threads"
        if _open_descriptors() - self._descriptors:
            return "its import leaves a file open"
        if self._list_files() != self._files:
            return "its import writes files"
        return None

    def _watched_urandom(self, size: int, /) -> bytes:
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code.co_name != "<module>":
            frame = frame.f_back
        # Libraries seed themselves as they load. Only what the package's own modules draw counts.
        if frame and frame.f_code.co_filename.startswith(self._code):
            self._drew_entropy = True
        return self._urandom(size)

    def _list_files(self) -> list[set[str]]:
        return [set(os.listdir(folder)) - _CACHES for folder in self._folders]


def _open_descriptors() -> set[str]:
    """Forks share an open file's position, and the other end of a pipe or socket."""
    found = set()
    for name in os.listdir("/dev/fd"):
        with contextlib.suppress(OSError):
            if not stat.S_ISCHR(os.fstat(int(name)).st_mode):
                found.add(name)
    return found


def _numpy_global_was_used() -> bool:
    numpy_random = sys.modules.get("numpy.random")
    if numpy_random is None:
        return False
    generator = numpy_random.mtrand._rand._bit_generator
    if getattr(generator, "_seed_seq", None) is None:  # numpy.random.seed() drops it
        return True
    now, untouched = generator.state["state"], numpy_random.MT19937(generator._seed_seq).state["state"]
    return bool(now.get("pos") != untouched["pos"] or (now["key"] != untouched["key"]).any())


def _holds_generator() -> bool:
    kinds: tuple[type, ...] = (random.Random,)
    reseeded = {id(vars(random)["_inst"])}
    if (numpy_random := sys.modules.get("numpy.random")) is not None:
        kinds += (numpy_random.BitGenerator, numpy_random.SeedSequence)
        shared = numpy_random.mtrand._rand._bit_generator
        reseeded |= {id(shared), id(shared._seed_seq)}
    gc.collect()
    return any(
        issubclass(type(held), kinds) and id(held) not in reseeded and type(held) is not random.SystemRandom
        for held in gc.get_objects()
    )


def _threads_outlive_a_fork() -> bool:
    """OpenBLAS, which numpy loads, stops its threads for a fork and restarts them when needed."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        child = os.fork()
    if child == 0:
        os._exit(0)
    os.waitpid(child, 0)
    return len(os.listdir("/proc/self/task")) > 1
