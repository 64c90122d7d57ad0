"""Python's operators with Excel's meaning, for single values and for ranges."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import TypeVar

from .scalars import Error, Raised, Scalar, finite, order, power, to_number, to_text

Rows = list[list[Scalar]]
# A sheet, and the row and column of a range's first cell.
Place = tuple[object, int, int]
_Result = TypeVar("_Result")
_Operator = Callable[["Value", "Operand"], "Value"]


def _both_ways(compute: Callable[[Scalar, Scalar], Scalar]) -> tuple[_Operator, _Operator]:
    return lambda a, b: each(compute, a, b), lambda a, b: each(compute, b, a)


def _arithmetic(compute: Callable[[float, float], float]) -> tuple[_Operator, _Operator]:
    return _both_ways(lambda a, b: finite(compute(to_number(a), to_number(b))))


def _summing(plain: _Operator) -> _Operator:
    return lambda a, b: plain(a, b).summed_from(a, value(b))


def _comparison(holds: Callable[[int, int], bool]) -> _Operator:
    return lambda a, b: each(lambda left, right: holds(order(left, right), 0), a, b)


class Value:
    """A rectangle of scalars, usually of one."""

    __slots__ = ("place", "reach", "rows", "terms")

    def __init__(self, rows: Rows, place: Place | None = None, reach: tuple[int, int] = (0, 0)) -> None:
        self.rows = rows
        # SUM skips text in a cell, but not text that a formula gives it.
        self.place = place
        # Of `A:A` or `1:1` only the used part is held. Its last row or column repeats up to this shape.
        self.reach = reach
        # Of a sum, the size of its terms: what is tiny beside that is rounding noise.
        self.terms = 0.0

    @property
    def first(self) -> Scalar:
        return self.rows[0][0]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def at(self, row: int, column: int) -> Scalar:
        """A single row or column repeats to fit a larger partner."""
        height, width = self.shape
        row, column = row if height > 1 else 0, column if width > 1 else 0
        return self.rows[row][column] if row < height and column < width else Error("#N/A")

    def longer(self) -> Value:
        """With one more of the rows or columns that are not held."""
        rows = [[*row, row[-1]] for row in self.rows] if self.reach[1] else self.rows
        return Value([*rows, rows[-1]] if self.reach[0] else rows, self.place, self.reach)

    def summed_from(self, *terms: Value) -> Value:
        sizes = (abs(x) for term in terms for row in term.rows for x in row if isinstance(x, float))
        self.terms = max(sizes, default=0.0)
        return self

    __add__, __radd__ = map(_summing, _arithmetic(operator.add))
    __sub__, __rsub__ = map(_summing, _arithmetic(operator.sub))
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __pow__, __rpow__ = _arithmetic(power)
    __and__, __rand__ = _both_ways(lambda a, b: to_text(a) + to_text(b))
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)  # type: ignore[assignment]
    __ne__ = _comparison(operator.ne)  # type: ignore[assignment]

    def __neg__(self) -> Value:
        return each(lambda a: -to_number(a), self)

    def __bool__(self) -> bool:
        raise TypeError("A cell may hold an error, so test it with IF(...) and not with Python's if.")


Operand = Value | Scalar


def plain(scalar: Scalar) -> Scalar:
    return float(scalar) if type(scalar) is int else scalar


def value(operand: Operand) -> Value:
    return operand if isinstance(operand, Value) else Value([[plain(operand)]])


def array(*rows: Sequence[Scalar]) -> Value:
    return Value([[plain(scalar) for scalar in row] for row in rows])


def each(compute: Callable[..., Scalar], *operands: Operand) -> Value:
    """Computes element by element."""
    values = [value(operand) for operand in operands]
    height, width = extent(values)
    if height == width == 1:
        return Value([[attempt(compute, [v.first for v in values])]])
    rows = [[attempt(compute, [v.at(r, c) for v in values]) for c in range(width)] for r in range(height)]
    return Value(rows, reach=(max(v.reach[0] for v in values), max(v.reach[1] for v in values)))


def extent(values: Sequence[Value]) -> tuple[int, int]:
    height = width = 1
    for v in values:
        height, width = max(height, len(v.rows)), max(width, len(v.rows[0]))
    return height, width


def attempt(compute: Callable[..., _Result], scalars: list[Scalar]) -> _Result | Error:
    try:
        return compute(*scalars)
    except Raised as raised:
        return raised.error
    except ZeroDivisionError:
        return Error("#DIV/0!")
    except OverflowError:
        return Error("#NUM!")


def lifted(compute: Callable[..., Operand], *operands: Operand) -> Value:
    """As `each`, but for single values `compute` may give a whole range."""
    values = [value(operand) for operand in operands]
    if extent(values) != (1, 1):
        return each(lambda *scalars: value(compute(*scalars)).first, *values)
    return value(attempt(compute, [v.first for v in values]))
