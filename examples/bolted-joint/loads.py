"""Loads, in N and N·m."""

import math
from typing import TypedDict

MM_PER_M = 1000


class Torsor(TypedDict):
    F: list[float]
    M: list[float]


def require_finite(load: Torsor) -> None:
    if not all(map(math.isfinite, load["F"] + load["M"])):
        raise ValueError("Every component of load must be a finite number.")
