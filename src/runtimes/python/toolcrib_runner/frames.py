"""The messages between the server, a parent and its child: a tag, a length, and a payload.

`frames.ts` is the other end.
"""

import json
import os
import struct
from typing import Any

SERVER = 3  # the descriptor of the socket to the server

READY = b"r"  # the module is imported
STDOUT = b"o"
STDERR = b"e"
RESULT = b"d"  # the job is over, and did not touch the workspace
RESULT_WITH_FILES = b"f"
DIED = b"x"  # the child ended without a result

ATOMIC_SIZE = 16384
"""Linux writes this much to a socket in one piece, so such frames of a parent and its child never mix."""

_HEADER = struct.Struct("<cI")
HEADER_SIZE = _HEADER.size


# What json.loads and json.dumps make anew on each call, made once: a fork pays for each page it touches.
_scan = json.JSONDecoder().scan_once  # type: ignore[attr-defined]
_to_chunks = json.encoder.c_make_encoder(  # type: ignore[attr-defined]
    None, json.JSONEncoder().default, json.encoder.encode_basestring_ascii, None, ":", ",", False, False, True
)


def send(descriptor: int, tag: bytes, payload: bytes = b"") -> None:
    data = _HEADER.pack(tag, len(payload)) + payload
    written = os.write(descriptor, data)
    while written < len(data):
        written += os.write(descriptor, memoryview(data)[written:])


def encode(message: object) -> bytes:
    return "".join(_to_chunks(message, 0)).encode()


def take_frame(buffer: bytearray) -> tuple[bytes, bytes] | None:
    """Removes the first frame from the buffer, if all of it has arrived."""
    if len(buffer) < HEADER_SIZE:
        return None
    tag, length = _HEADER.unpack_from(buffer)
    end = HEADER_SIZE + length
    if len(buffer) < end:
        return None
    payload = bytes(buffer[HEADER_SIZE:end])
    del buffer[:end]
    return tag, payload


def decode(payload: bytes) -> Any:
    return _scan(payload.decode(), 0)[0]


def receive() -> Any:
    """Waits for the server's next message. It sends one at a time, so nothing is read ahead."""
    chunks: list[bytes] = []
    missing = HEADER_SIZE
    while missing > 0:
        chunk = os.read(SERVER, min(max(missing, 448), 1 << 20))
        if not chunk:
            os._exit(0)
        if not chunks:
            missing += _HEADER.unpack_from(chunk)[1]
        chunks.append(chunk)
        missing -= len(chunk)
    return decode(b"".join(chunks)[HEADER_SIZE:])
