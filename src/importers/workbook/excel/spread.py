"""Variance and regression. IronCalc sums squares in one pass, which loses the digits of close values."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Sequence

from .scalars import Error, Raised, to_number
from .values import Value


def _cells(argument: Value) -> list[float | None]:
    """None for a cell that is skipped, as it holds no number."""
    cells = [cell for row in argument.rows for cell in row]
    for cell in cells:
        if isinstance(cell, Error):
            raise Raised(cell)
    return [cell if isinstance(cell, float) else None for cell in cells]


def _of_numbers(compute: Callable[[list[float]], float], fewest: int) -> Callable[..., float]:
    def call(*arguments: Value) -> float:
        numbers: list[float] = []
        for argument in arguments:
            if argument.place is None and argument.shape == (1, 1) and argument.first is not None:
                numbers.append(to_number(argument.first))
            else:
                numbers += [cell for cell in _cells(argument) if cell is not None]
        if len(numbers) < fewest:
            raise Raised("#DIV/0!")
        return compute(numbers)

    return call


def _pairs(y_cells: Value, x_cells: Value) -> tuple[list[float], list[float]]:
    ys, xs = _cells(y_cells), _cells(x_cells)
    if len(ys) != len(xs):
        raise Raised("#N/A")
    pairs = [(x, y) for x, y in zip(xs, ys, strict=True) if x is not None and y is not None]
    return [x for x, _ in pairs], [y for _, y in pairs]


def _must_vary(*series: Sequence[float]) -> None:
    """The mean of equal values may be off by a rounding, which would pass for a spread."""
    if any(len(set(numbers)) < 2 for numbers in series):
        raise Raised("#DIV/0!")


def _line(y_cells: Value, x_cells: Value, at: float = 0.0) -> tuple[float, float]:
    """The slope, and the line's value at a point."""
    xs, ys = _pairs(y_cells, x_cells)
    _must_vary(xs)
    slope, start = statistics.linear_regression([x - xs[0] for x in xs], ys)
    return slope, start + slope * (at - xs[0])


def _correlation(y_cells: Value, x_cells: Value) -> float:
    xs, ys = _pairs(y_cells, x_cells)
    _must_vary(xs, ys)
    return statistics.correlation(xs, ys)


_SAMPLE, _POPULATION = statistics.variance, statistics.pvariance

# By the functions' names.
SPREAD: dict[str, Callable[..., float]] = {
    "VAR VAR.S": _of_numbers(_SAMPLE, 2),
    "VARP VAR.P": _of_numbers(_POPULATION, 1),
    "STDEV STDEV.S": _of_numbers(lambda numbers: math.sqrt(_SAMPLE(numbers)), 2),
    "STDEVP STDEV.P": _of_numbers(lambda numbers: math.sqrt(_POPULATION(numbers)), 1),
    "SLOPE": lambda ys, xs: _line(ys, xs)[0],
    "INTERCEPT": lambda ys, xs: _line(ys, xs)[1],
    "FORECAST FORECAST.LINEAR": lambda x, ys, xs: _line(ys, xs, to_number(x.first))[1],
    "CORREL": _correlation,
    "RSQ": lambda ys, xs: _correlation(ys, xs) ** 2,
}
