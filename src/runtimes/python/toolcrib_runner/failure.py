"""Describes an exception for the person who wrote the handler."""

import os
from types import TracebackType
from typing import Any

from . import frames

_LONGEST_MESSAGE = 10_000
_LONGEST_TRACEBACK = 100_000


class HandlerError(Exception):
    """A fault that the runner found. Its message says it all, so it has no traceback."""


def encode_failure(error: BaseException, code: str) -> bytes:
    return frames.encode({"error": describe_failure(error, code)})


def describe_failure(error: BaseException, code: str) -> dict[str, Any]:
    import traceback

    prefix = code + os.sep
    start = _first_frame_under(prefix, error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(start)]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
    file, line = next((place for place in reversed(places) if place[0].startswith(prefix)), (None, None))
    text = "".join(traceback.format_exception(type(error), error, start)).replace(f'"{prefix}', '"')
    message = _message(error)
    # The server masks secrets, and finds half of one by the mark at the cut.
    if len(message) > _LONGEST_MESSAGE:
        message = message[:_LONGEST_MESSAGE] + "…"
    if len(text) > _LONGEST_TRACEBACK:
        text = "…" + text[-_LONGEST_TRACEBACK:]
    return {
        "error": message,
        "type": type(error).__name__,
        "traceback": text if file else None,
        "classes": [cls.__name__ for cls in type(error).__mro__],
        "file": file and file.removeprefix(prefix),
        "line": line,
    }


def _first_frame_under(prefix: str, frame: TracebackType | None) -> TracebackType | None:
    while frame and not frame.tb_frame.f_code.co_filename.startswith(prefix):
        frame = frame.tb_next
    return frame


def _message(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"The code called sys.exit({error.code!r}). Return the outputs, or raise an exception."
    try:
        return str(error)
    except Exception:
        return ""
