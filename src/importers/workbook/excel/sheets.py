"""A sheet's cells by address, and the way in and out for inputs and outputs."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping, Sequence
from functools import cache

from .dates import DAY_ZERO, FIRST_DAY, LAST_DAY
from .scalars import Error, Scalar, to_text
from .values import Operand, Value, plain, value

# A sum that is this small beside its terms is 0 in Excel, when it is a formula's last step.
_NOISE = 2.0**-50
_LARGE, _RECENT = 20, 8
_HEIGHT, _WIDTH = 1_048_576, 16_384

error = Error


class CellError(Exception):
    """An output's cell holds no answer."""


@cache
def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]), column


def _corners(address: str) -> tuple[int, int, int, int]:
    start, _, end = address.partition(":")
    return *_position(start), *_position(end or start)


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def _addresses(address: str) -> list[str]:
    top, left, bottom, right = _corners(address)
    return [f"{_letters(c)}{r}" for r in range(top, bottom + 1) for c in range(left, right + 1)]


def date(text: str | None) -> float | None:
    """The day's number, which is what a cell holds of a date."""
    if not text:
        return None
    if not re.fullmatch(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?", text):
        raise ValueError(f'"{text}" is no date. Write it as 2024-03-31 or 2024-03-31T14:30.')
    days = (datetime.datetime.fromisoformat(text) - DAY_ZERO) / datetime.timedelta(days=1)
    if days < FIRST_DAY:
        raise ValueError(f"{text} is too early for a workbook. Give a date from March 1900 on.")
    return days


class Sheet:
    def __init__(self, name: str, constants: Mapping[str, Sequence[Scalar]] | None = None) -> None:
        """Each list of `constants` fills a row, from the cell that is its key."""
        self.name = name
        self.cells: dict[tuple[int, int], Scalar] = {}
        # The last few ranges that were read, as many formulas read the same table.
        self._recent: dict[tuple[int, int, int, int], Value] = {}
        for address, scalars in (constants or {}).items():
            row, left = _position(address)
            for column, scalar in enumerate(scalars, left):
                self.cells[row, column] = plain(scalar)

    def area(self, top: int, left: int, bottom: int, right: int) -> Value:
        get, columns, corners = self.cells.get, range(left, right + 1), (top, left, bottom, right)
        if corners in self._recent:
            return self._recent[corners]
        cells = Value([[get((r, c)) for c in columns] for r in range(top, bottom + 1)], (self, top, left))
        if (bottom - top + 1) * len(columns) >= _LARGE:
            if len(self._recent) == _RECENT:
                self._recent.clear()
            self._recent[corners] = cells
        return cells

    def _put(self, row: int, column: int, scalar: Scalar) -> None:
        self.cells[row, column] = scalar
        for top, left, bottom, right in list(self._recent):
            if top <= row <= bottom and left <= column <= right:
                del self._recent[top, left, bottom, right]

    def __getitem__(self, address: str) -> Value:
        return self.area(*_corners(address))

    def columns(self, used: str) -> Value:
        """Whole columns, as `A:C`, which are blank below this part."""
        cells = self[used]
        return Value(cells.rows, cells.place, (_HEIGHT, 0))

    def rows(self, used: str) -> Value:
        """Whole rows, as `1:3`, which are blank to the right of this part."""
        cells = self[used]
        return Value(cells.rows, cells.place, (0, _WIDTH))

    def __setitem__(self, address: str, result: Operand) -> None:
        """Stores a formula's result. An array formula has a range for its address."""
        top, left, bottom, right = _corners(address)
        values = value(result)
        for row in range(top, bottom + 1):
            for column in range(left, right + 1):
                scalar = values.at(row - top, column - left)
                if isinstance(scalar, Error) and scalar.cell is None:
                    scalar = Error(scalar.code, f"{self.name}!{address}", scalar.doubt)
                is_noise = isinstance(scalar, float) and abs(scalar) <= values.terms * _NOISE
                is_single = values.shape == (1, 1)
                self._put(row, column, 0.0 if scalar is None or (is_noise and is_single) else scalar)

    def formula(self, address: str, result: Operand) -> Value:
        self[address] = result
        return self[address]

    def spill(self, address: str, result: Operand) -> Value:
        """A dynamic array, which must keep the size that it had in the workbook."""
        if value(result).shape != self[address].shape and not isinstance(value(result).first, Error):
            raise CellError(f"{self.name}!{address} spills over other cells than it did in the workbook.")
        return self.formula(address, result)

    def input(self, address: str, given: Scalar) -> Value:
        self._put(*_position(address), None if given == "" else plain(given))
        return self[address]

    def inputs(self, address: str, given: Sequence[Scalar]) -> None:
        """Fills a row or a column."""
        cells = _addresses(address)
        if len(given) != len(cells):
            raise ValueError(f"{self.name}!{address} takes {len(cells)} values, but {len(given)} were given.")
        for cell, scalar in zip(cells, given, strict=True):
            self.input(cell, scalar)

    def _answer(self, address: str) -> float | str | bool:
        scalar = self.cells.get(_position(address), 0.0)
        if isinstance(scalar, Error):
            here = f"{self.name}!{address}"
            origin = f", which comes from {scalar.cell}" if scalar.cell not in (None, here) else ""
            if scalar.doubt:
                raise CellError(f"{here} has no sure value with these inputs{origin}: {scalar.doubt}.")
            raise CellError(f"{here} is {scalar.code} with these inputs{origin}.")
        return 0.0 if scalar is None else scalar

    def _unexpected(self, address: str, wanted: str) -> CellError:
        shown = to_text(self._answer(address))
        return CellError(f'{self.name}!{address} is "{shown}" with these inputs, and not {wanted}.')

    def number(self, address: str) -> float:
        scalar = self._answer(address)
        if not isinstance(scalar, float):
            raise self._unexpected(address, "a number")
        return scalar + 0.0

    def flag(self, address: str) -> bool:
        scalar = self._answer(address)
        if not isinstance(scalar, bool):
            raise self._unexpected(address, "TRUE or FALSE")
        return scalar

    def text(self, address: str) -> str:
        return to_text(self._answer(address))

    def date(self, address: str) -> str:
        days = self.number(address)
        if not FIRST_DAY <= days <= LAST_DAY:
            raise self._unexpected(address, "a date")
        moment = DAY_ZERO + datetime.timedelta(seconds=round(days * 86400))
        return moment.isoformat().removesuffix("T00:00:00")

    def each(self, kind: str, address: str) -> list[object]:
        """The answers of a row or a column. `kind` is number, flag, text or date."""
        return [getattr(self, kind)(cell) for cell in _addresses(address)]
