"""Turns a job's checked inputs into the arguments of its handler."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .converters import Compiler
from .json_values import NO_TYPE
from .leaves import ANY, UnfitInput
from .parameters import read_parameters

Binder = Callable[[dict[str, Any]], tuple[list[Any], dict[str, Any]]]


def make_binder(handler: Callable[..., Any], ports: list[dict[str, Any]]) -> Binder:
    """Does the analysis once. The binder raises a ValueError that names an input which it cannot build."""
    parameters, compiler = read_parameters(handler), Compiler()
    types = {port["name"]: port["type"] for port in ports}
    extras = compiler.converter(parameters.extras or ANY, NO_TYPE)
    keywords = compiler.keywords(parameters.members, types, extras)
    positional = parameters.members[: parameters.positional]

    def bind(inputs: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
        try:
            kwargs = keywords(inputs)
        except UnfitInput as error:
            raise ValueError(f'The input "{".".join(error.path)}" is not valid: {error.reason}') from None
        args = []
        for member in positional:
            if member.name not in kwargs and not member.omittable:
                raise ValueError(
                    f'The input "{member.name}" is missing, and the handler has no default for it.'
                )
            args.append(kwargs.pop(member.name, member.default))
        return args, kwargs

    return bind
