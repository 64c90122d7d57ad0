"""Finding a key. IronCalc's own search goes astray among headings, blank cells and equal keys."""

from __future__ import annotations

from .scalars import Error, Raised, Scalar, collated, to_number, unsure
from .values import Operand, Value, lifted, value
from .wildcards import has_wildcards, matcher

_BLANK_KEY = "spreadsheet programs differ on what a blank cell matches here"
_Rank = float | tuple[str, str]


def _differences(key: Scalar, line: Value) -> list[tuple[int, int]]:
    """The position of each cell of the key's kind, and whether it is less (-1), equal (0) or more (1)."""
    if isinstance(key, Error):
        raise Raised(key)
    cells = [cell for row in line.rows for cell in row]
    if min(line.shape) > 1:
        raise Raised("#N/A")
    for cell in cells:
        if isinstance(cell, Error) and (cell.doubt or len(cells) == 1 and line.place is None):
            raise Raised(cell)
    if isinstance(key, str):
        text = collated(key)
        texts = [(at, collated(cell)) for at, cell in enumerate(cells, 1) if isinstance(cell, str)]
        return [(at, (other > text) - (other < text)) for at, other in texts]
    if key is None:
        return []
    # Unlike =, a lookup tells 0.1 + 0.2 from 0.3.
    return [(at, (cell > key) - (cell < key)) for at, cell in enumerate(cells, 1) if type(cell) is type(key)]


def _first(positions: list[int]) -> float:
    if not positions:
        raise Raised("#N/A")
    return float(positions[0])


def MATCH(key: Operand, keys: Operand, order: Operand = 1) -> Value:
    def find(wanted: Scalar, direction: Scalar) -> Operand:
        sign = to_number(direction)
        differences = _differences(wanted, value(keys))
        if sign == 0 and has_wildcards(wanted):
            matches, cells = matcher(str(wanted)), [cell for row in value(keys).rows for cell in row]
            return _first([at for at, _ in differences if matches(cells[at - 1])])
        if wanted is None and any(sign or not found for _, found in _differences(0.0, value(keys))):
            raise unsure(_BLANK_KEY)
        if sign == 0:
            return _first([at for at, difference in differences if difference == 0])
        passed = [at for at, difference in differences if difference * sign <= 0]
        if passed and differences[len(passed) - 1][0] != passed[-1]:
            raise unsure("an approximate lookup needs sorted keys. Sort them, or ask for an exact match")
        return _first(passed[::-1])

    return lifted(find, key, order)


def XMATCH(key: Operand, keys: Operand, mode: Operand = 0, search: Operand = 1) -> Value:
    line = value(keys)

    def find(wanted: Scalar, how: Scalar, direction: Scalar) -> Operand:
        side, step = to_number(how), to_number(direction)
        if side == 2 and step == 1:
            return MATCH(wanted, line, 0)
        if side not in (-1, 0, 1) or step not in (-1, 1):
            raise unsure("XLOOKUP and XMATCH do no binary search, or backward one with wildcards, here")
        differences = _differences(wanted, line)[:: int(step)]
        cells = [cell for row in line.rows for cell in row]
        if wanted is None and (side or not all(cells)):
            raise unsure(_BLANK_KEY)

        def rank(at: int) -> _Rank:
            cell = cells[at - 1]
            return collated(cell) if isinstance(cell, str) else to_number(cell)

        near = [at for at, difference in differences if difference in (0, side)]
        return _first(sorted(near, key=rank, reverse=side < 0))

    return lifted(find, key, mode, search)
