"""Imports a module for the validator: the signatures of its handlers, and whether it is safe to fork."""

from typing import Any

from . import frames
from .failure import describe_failure, encode_failure
from .fork_safety import ForkProbe
from .handlers import find_handler, import_handler_module
from .links import Links
from .signature import read_signature


def inspect_module(plan: dict[str, Any], links: Links) -> None:
    links.to_parent(frames.READY)
    handlers = frames.receive()["handlers"]
    code = plan["code"]
    probe = ForkProbe(code, plan["watched"])
    try:
        module = import_handler_module(plan["module"], code)
    except BaseException as error:
        links.to_parent(frames.RESULT, encode_failure(error, code))
        return
    hazard = probe.hazard()
    found: dict[str, Any] = {}
    for handler in handlers:
        try:
            found[handler] = {
                "signature": read_signature(find_handler(module, handler)),
                "forkHazard": hazard,
            }
        except Exception as error:
            found[handler] = {"error": describe_failure(error, code)}
    links.to_parent(frames.RESULT, frames.encode({"outputs": found}))
