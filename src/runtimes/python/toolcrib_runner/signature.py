"""Reads a handler's signature and docstring into the `Signature` of inspection.ts."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .docstrings import read_docstring
from .parameters import read_parameters
from .schemas import SchemaWriter
from .shapes import Member, Shape


def read_signature(handler: Callable[..., Any]) -> dict[str, Any]:
    parameters = read_parameters(handler)
    docstring = read_docstring(parameters.docstring)
    outputs = _output_members(parameters.returns)
    detailed_inputs = SchemaWriter("inputs", detailed=True)
    return {
        "inputsSchema": SchemaWriter("inputs", detailed=False).members(parameters.members),
        "outputsSchema": SchemaWriter("outputs", detailed=False).members(outputs),
        "detailedInputs": detailed_inputs.members(parameters.members),
        "detailedOutputs": SchemaWriter("outputs", detailed=True).members(outputs),
        "returnsRecord": parameters.returns is not None and parameters.returns.record is not None,
        "looseInputs": detailed_inputs.loose,
        "takesKwargs": parameters.extras is not None,
        "wrapped": parameters.wrapped,
        "summary": docstring.summary,
        "documentedInputs": docstring.inputs,
        "documentedOutputs": docstring.outputs,
    }


def _output_members(returns: Shape | None) -> list[Member]:
    """A record gives one output per field. What may be a dict says nothing of the names."""
    if returns is None:
        return []
    if returns.record is not None:
        return returns.record.members_in("outputs")
    options = returns.parts if returns.kind == "union" else [returns]
    if any(option.kind in ("any", "dict", "record") for option in options):
        return []
    return [Member("result", returns, "result")]
