"""Rainflow counting by the three-point method."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def reversals(history: Floats) -> Floats:
    """The peaks and valleys, with the first and last sample."""
    moving = history[np.diff(history, prepend=np.nan) != 0]
    directions = np.sign(np.diff(moving))
    turning: Floats = moving[np.diff(directions, prepend=np.nan, append=np.nan) != 0]
    return turning


def count_cycles(history: Floats) -> tuple[Floats, Floats, Floats]:
    """The range, mean and count (1 or 0.5) of each cycle, largest range first."""
    cycles: list[tuple[float, float, float]] = []
    stack: list[float] = []
    for point in reversals(history).tolist():
        stack.append(point)
        while len(stack) >= 3 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            if len(stack) == 3:  # The range holds the starting point, so it never closes.
                cycles.append((stack[0], stack[1], 0.5))
                del stack[0]
            else:
                cycles.append((stack[-3], stack[-2], 1.0))
                del stack[-3:-1]
    cycles.extend((start, end, 0.5) for start, end in pairwise(stack))

    cycles.sort(key=lambda cycle: -abs(cycle[1] - cycle[0]))
    starts, ends, counts = np.array(cycles, dtype=np.float64).reshape(-1, 3).T
    return np.abs(ends - starts), (starts + ends) / 2, counts
