"""Criteria such as "<>omit", "M1*" and ">"&x.

IronCalc skips blank cells for text, reverses its >, stops * at a line break, and equates all tiny numbers.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from .scalars import Error, Raised, Scalar, order, to_number
from .values import Value, value
from .wildcards import has_wildcards, matcher

_SIGNS = {"=": (0,), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "<>": (-1, 1)}
_Test = Callable[[Scalar], bool]


def _meant_by(written: str) -> float | str | None:
    """None for what is neither plainly a number nor plainly text."""
    try:
        return to_number(written)
    except Raised as raised:
        is_special = raised.error.doubt or re.fullmatch(r"(?i)true|false|#.*[!?]|#n/a|", written)
        return None if is_special else written


def _comparing(sign: str, wanted: float | str) -> _Test:
    def holds(cell: Scalar) -> bool:
        # The text 12 equals the number, though it differs from it too.
        if sign == "=" and isinstance(wanted, float) and isinstance(cell, str):
            cell = _meant_by(cell)
        return order(cell, wanted) in _SIGNS[sign] if type(cell) is type(wanted) else sign == "<>"

    return holds


def _test_for(criterion: Scalar) -> _Test | None:
    """None for a criterion that is left to IronCalc."""
    if isinstance(criterion, float):
        return _comparing("=", criterion)
    if criterion == "=":
        return lambda cell: cell is None
    found = re.fullmatch(r"(?s)(<>|[<>]=?|=|)(.*)", criterion) if isinstance(criterion, str) else None
    if not found:
        return None
    sign, wanted = found[1] or "=", _meant_by(found[2])
    if sign in ("=", "<>") and has_wildcards(found[2]):
        matches = matcher(found[2])
        return lambda cell: matches(cell) == (sign == "=")
    return None if wanted is None else _comparing(sign, wanted)


def _flag(holds: _Test, cell: Scalar) -> float:
    if isinstance(cell, Error) and cell.doubt:
        raise Raised(cell)
    return float(holds(cell))


def with_criteria_applied(arguments: list[Value], kinds: str) -> list[Value]:
    """The arguments of COUNTIF or its like, with each range that a criterion tests as ones and zeros."""
    settled = list(arguments)
    for at, kind in enumerate(kinds):
        if kind == "v" and (holds := _test_for(arguments[at].first)):
            cells = arguments[at - 1]
            settled[at - 1] = Value(
                [[_flag(holds, x) for x in row] for row in cells.rows], cells.place, cells.reach
            )
            settled[at] = value(1)
    return settled
