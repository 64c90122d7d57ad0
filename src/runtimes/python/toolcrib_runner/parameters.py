"""Finds the parameters that a handler really takes, behind decorators, partials and callable objects."""

from __future__ import annotations

import contextlib
import functools
import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from inspect import Parameter
from typing import Any

from .hints import HintReader
from .shapes import MISSING, Member, Shape

_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
_MAX_WRAPPERS = 20


@dataclass
class Parameters:
    members: list[Member] = field(default_factory=list)
    # How many of the first members cannot be passed by name.
    positional: int = 0
    # The shape of each value in **kwargs, if the handler takes them.
    extras: Shape | None = None
    returns: Shape | None = None
    docstring: str = ""
    # A decorator stands between the caller and these parameters, and may fill some of them itself.
    wrapped: bool = False


def read_parameters(handler: Callable[..., Any]) -> Parameters:
    try:
        signature, function = _find_signature(handler, _MAX_WRAPPERS)
    except (TypeError, ValueError):  # Some functions written in C have no signature.
        return Parameters(extras=Shape("any"))
    reader, namespace = HintReader(), _namespace(function)
    found = Parameters(
        docstring=_docstring(function),
        wrapped=function is not _without_bindings(handler),
    )
    for parameter in signature.parameters.values():
        hint = _or_missing(parameter.annotation)
        if parameter.kind is Parameter.VAR_KEYWORD:
            record = reader.unpacked(hint, namespace)
            found.members += record.members if record else []
            found.extras = None if record else reader.shape(hint, namespace)
        elif parameter.kind is not Parameter.VAR_POSITIONAL:
            member = reader.member(parameter.name, hint, namespace, _or_missing(parameter.default))
            found.members.append(_typed_by_default(member) if hint is MISSING else member)
            found.positional += parameter.kind is Parameter.POSITIONAL_ONLY
    if signature.return_annotation is not signature.empty:
        found.returns = reader.shape(signature.return_annotation, namespace)
    return found


def _without_bindings(handler: Any) -> Any:
    while isinstance(handler, functools.partial):
        handler = handler.func
    return handler.__func__ if inspect.ismethod(handler) else handler


def _docstring(function: Any) -> str:
    is_object = not inspect.isroutine(function) and not isinstance(function, type)
    call = type(function).__call__
    own = call.__doc__ if is_object and inspect.isfunction(call) else None
    return inspect.cleandoc(own or function.__doc__ or "")


def _or_missing(thing: Any) -> Any:
    return MISSING if thing is Parameter.empty else thing


def _typed_by_default(member: Member) -> Member:
    # `factor=1` may well be given 2.5 and `count=3` may go to range(), so an int says only "a number".
    kinds: dict[type, Any] = {bool: "bool", int: "number", float: "float", str: "str"}
    kind = kinds.get(type(member.default))
    return replace(member, shape=replace(member.shape, kind=kind, guessed=True)) if kind else member


def _namespace(function: Any) -> dict[str, Any]:
    function = inspect.unwrap(function)
    if hasattr(function, "__globals__"):
        return dict(function.__globals__)
    module = sys.modules.get(getattr(function, "__module__", ""))
    return vars(module) if module else {}


def _own_signature(function: Any) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, follow_wrapped=False, annotation_format=Format.FORWARDREF)
    else:  # noqa: RET505 (mypy skips only a branch of a version check)
        return inspect.signature(function, follow_wrapped=False)


def _find_signature(handler: Any, wrappers_left: int) -> tuple[inspect.Signature, Any]:
    """The signature to call with, and the function that it was written on."""
    if isinstance(handler, functools.partial):
        signature, function = _find_signature(handler.func, wrappers_left)
        return _after_partial(signature, handler), function
    if inspect.ismethod(handler):
        signature, function = _find_signature(handler.__func__, wrappers_left)
        return _after_partial(signature, functools.partial(handler, handler.__self__)), function
    declared = getattr(handler, "__wrapped__", None)
    try:
        own = _own_signature(handler)
    except ValueError:  # A wrapper written in C, such as lru_cache's.
        if declared is None:
            raise
        own = inspect.Signature([Parameter(kind.name, kind) for kind in _VARIADIC])
    variadic = [parameter.kind for parameter in own.parameters.values() if parameter.kind in _VARIADIC]
    inner = (declared or _hidden_function(handler, own)) if variadic and wrappers_left else None
    if inner is None:
        return own, handler
    signature, function = _find_signature(inner, wrappers_left - 1)
    return _through_wrapper(own, signature, by_name=Parameter.VAR_KEYWORD in variadic), function


def _after_partial(signature: inspect.Signature, partial: functools.partial[Any]) -> inspect.Signature:
    def stand_in() -> None: ...

    stand_in.__signature__ = signature  # type: ignore[attr-defined]
    return inspect.signature(functools.partial(stand_in, *partial.args, **partial.keywords))


def _through_wrapper(own: inspect.Signature, inner: inspect.Signature, by_name: bool) -> inspect.Signature:
    """The inner parameters, with the options that the wrapper adds."""
    parameters = list(inner.parameters.values())
    if not by_name:
        parameters = [
            parameter.replace(kind=Parameter.POSITIONAL_ONLY)
            for parameter in parameters
            if parameter.kind <= Parameter.POSITIONAL_OR_KEYWORD
        ]
    parameters += [
        parameter
        for parameter in own.parameters.values()
        if parameter.kind is Parameter.KEYWORD_ONLY and parameter.name not in inner.parameters
    ]
    return inner.replace(parameters=sorted(parameters, key=lambda parameter: parameter.kind))


def _hidden_function(wrapper: Any, own: inspect.Signature) -> Any:
    """The function behind a decorator that did not use functools.wraps, where there is no doubt of it."""
    held = list(getattr(wrapper, "__dict__", {}).values())
    for cell in getattr(wrapper, "__closure__", None) or ():
        with contextlib.suppress(ValueError):  # An empty cell.
            held.append(cell.cell_contents)
    functions = [thing for thing in held if inspect.isfunction(thing) and thing is not wrapper]
    replaced = [function for function in functions if function.__globals__.get(function.__name__) is wrapper]
    passes_all_on = tuple(parameter.kind for parameter in own.parameters.values()) == _VARIADIC
    candidates = replaced or (functions if passes_all_on else [])
    return candidates[0] if len(candidates) == 1 else None
