"""Criteria that compare with text, as "<>omit" does. IronCalc skips blank cells there, and reverses >."""

from __future__ import annotations

import re
from collections.abc import Callable

from .scalars import Error, Raised, Scalar, collated, to_number
from .values import Value, value

_SIGNS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "<>": (-1, 1)}


def _is_text(written: str) -> bool:
    try:
        to_number(written)
    except Raised as raised:
        return not raised.error.doubt and not re.fullmatch(r"(?i)true|false|#.*[!?]|#n/a|", written)
    return False


def _test_for(criterion: Scalar) -> Callable[[Scalar], bool] | None:
    """None for a criterion that IronCalc gets right."""
    if criterion == "=":
        return lambda cell: cell is None
    found = re.fullmatch(r"(?s)(<>|[<>]=?)(.*)", criterion) if isinstance(criterion, str) else None
    if not found or not _is_text(found[2]) or (found[1] == "<>" and re.search("[*?~]", found[2])):
        return None
    sign, wanted = found[1], collated(found[2])

    def holds(cell: Scalar) -> bool:
        if isinstance(cell, Error) and cell.doubt:
            raise Raised(cell)
        if not isinstance(cell, str):
            return sign == "<>"
        text = collated(cell)
        return (text > wanted) - (text < wanted) in _SIGNS[sign]

    return holds


def with_texts_compared(arguments: list[Value], kinds: str) -> list[Value]:
    """The arguments of COUNTIF or its like, with each range that such a criterion tests as ones and zeros."""
    settled = list(arguments)
    for at, kind in enumerate(kinds):
        if kind == "v" and (holds := _test_for(arguments[at].first)):
            cells = arguments[at - 1]
            settled[at - 1] = Value(
                [[float(holds(x)) for x in row] for row in cells.rows], cells.place, cells.reach
            )
            settled[at] = value(1)
    return settled
