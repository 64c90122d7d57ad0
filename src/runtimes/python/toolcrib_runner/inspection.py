"""Imports a module for the validator: the signatures of its handlers, and whether it is safe to fork."""

from typing import Any

from . import frames
from .failure import describe_failure
from .fork_safety import ForkProbe
from .handlers import find_handler, import_handler_module
from .signature import read_signature


def inspect_module(plan: dict[str, Any], results: int) -> None:
    frames.send(results, frames.READY)
    handlers = frames.receive()["handlers"]
    code = plan["code"]
    probe = ForkProbe(code, plan["watched"])
    try:
        module = import_handler_module(plan["module"], code)
    except BaseException as error:
        frames.send(results, frames.RESULT, frames.encode({"error": describe_failure(error, code)}))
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
    frames.send(results, frames.RESULT, frames.encode({"outputs": found}))
