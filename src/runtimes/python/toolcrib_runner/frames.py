"""The messages between the server, a parent and its child: a tag, a length, and a payload.

`runner-process.ts` is the other end.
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

_HEADER = struct.Struct("<cI")
HEADER_SIZE = _HEADER.size


def send(descriptor: int, tag: bytes, payload: bytes = b"") -> None:
    data = _HEADER.pack(tag, len(payload)) + payload
    written = os.write(descriptor, data)
    while written < len(data):
        written += os.write(descriptor, memoryview(data)[written:])


def encode(message: object) -> bytes:
    return json.dumps(message).encode()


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


def receive() -> Any:
    """Waits for the server's next message. It sends one at a time, so nothing is read ahead."""
    buffer = bytearray()
    while (frame := take_frame(buffer)) is None:
        chunk = os.read(SERVER, 65536)
        if not chunk:
            os._exit(0)
        buffer += chunk
    return json.loads(frame[1].decode())
