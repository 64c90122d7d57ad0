"""Taking cells from a table. Unlike IronCalc's, these leave a blank cell blank and keep an error's origin."""

from __future__ import annotations

from .matching import MATCH, XMATCH
from .scalars import Error, Raised, Scalar, to_flag, to_whole, unsure
from .sheets import Sheet
from .values import Operand, Value, lifted, value


def _part(table: Value, row: int, column: int) -> Value:
    """Counts from 1, and 0 is all of them."""
    height, width = table.shape
    if row < 0 or column < 0:
        raise Raised("#VALUE!")
    if row > max(height, table.reach[0]) or column > max(width, table.reach[1]):
        raise Raised(table.first if isinstance(table.first, Error) and height == width == 1 else "#REF!")
    rows = [table.rows[min(row, height) - 1]] if row else table.rows
    place = table.place and (
        table.place[0],
        table.place[1] + max(row - 1, 0),
        table.place[2] + max(column - 1, 0),
    )
    reach = (0 if row else table.reach[0], 0 if column else table.reach[1])
    return Value([[cells[min(column, width) - 1]] for cells in rows] if column else rows, place, reach)


def _whole(operand: Operand) -> int:
    return to_whole(value(operand).first)


def INDEX(table: Operand, row: Operand, column: Operand | tuple[()] = ()) -> Value:
    cells = value(table)
    if not isinstance(column, tuple):
        return lifted(lambda r, c: _part(cells, _whole(r), _whole(c)), row, column)
    if cells.shape[0] == 1:
        return lifted(lambda at: _part(cells, 1, _whole(at)), row)
    return lifted(lambda at: _part(cells, _whole(at), 0), row)


def _in_table(key: Operand, table: Value, offset: Operand, is_sorted: Operand, down: bool) -> Value:
    def find(wanted: Scalar, line: Scalar, approximate: Scalar) -> Value:
        keys = _part(table, 0, 1) if down else _part(table, 1, 0)
        at = _whole(MATCH(wanted, keys, int(to_flag(approximate))))
        if _whole(line) < 1:
            raise Raised("#VALUE!")
        # A value, and no longer a cell.
        return Value(_part(table, *((at, _whole(line)) if down else (_whole(line), at))).rows)

    return lifted(find, key, offset, is_sorted)


def VLOOKUP(key: Operand, table: Operand, column: Operand, is_sorted: Operand = True) -> Value:
    return _in_table(key, value(table), column, is_sorted, down=True)


def HLOOKUP(key: Operand, table: Operand, row: Operand, is_sorted: Operand = True) -> Value:
    return _in_table(key, value(table), row, is_sorted, down=False)


def LOOKUP(key: Operand, keys: Operand, results: Value | None = None) -> Value:
    table = value(keys)
    if results is not None:
        return INDEX(results, MATCH(key, table, 1))
    height, width = table.shape
    return HLOOKUP(key, table, height) if width > height else VLOOKUP(key, table, width)


def XLOOKUP(
    key: Operand,
    keys: Operand,
    results: Operand,
    missing: Operand = Error("#N/A"),  # noqa: B008 (it is frozen)
    mode: Operand = 0,
    search: Operand = 1,
) -> Value:
    line, table = value(keys), value(results)
    axis = 0 if line.shape[1] == 1 and line.shape[0] == table.shape[0] else 1

    def find(wanted: Scalar, how: Scalar, direction: Scalar) -> Operand:
        if line.shape[axis] != table.shape[axis] or line.shape[1 - axis] != 1:
            raise Raised("#VALUE!")
        if isinstance(wanted, Error):
            raise Raised(wanted)
        at = XMATCH(wanted, line, how, direction).first
        if isinstance(at, Error) and at.code == "#N/A":
            return missing
        return _part(table, 0, _whole(at)) if axis else _part(table, _whole(at), 0)

    return lifted(find, key, mode, search)


def span(start: Value, end: Value) -> Value:
    """The range between two cells, as in INDEX(...):INDEX(...)."""
    for corner in (start, end):
        if corner.place is None:
            return value(corner.first if isinstance(corner.first, Error) else Error("#VALUE!"))
    assert start.place and end.place
    (sheet, top, left), (other, row, column) = start.place, end.place
    if sheet is not other or not isinstance(sheet, Sheet):
        return value(Error("#VALUE!"))
    bottom = max(top + start.shape[0], row + end.shape[0]) - 1
    right = max(left + start.shape[1], column + end.shape[1]) - 1
    return sheet.area(min(top, row), min(left, column), bottom, right)


def single(cells: Value) -> Value:
    """For a place that takes one value: a position of 0 makes INDEX give a whole row or column."""
    if cells.shape != (1, 1):
        return value(unsure("INDEX gives several cells where one is needed, as a position is 0").error)
    return cells
