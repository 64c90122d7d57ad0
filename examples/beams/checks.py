"""Refusals of sizes and loads that cannot exist. NaN fails every one."""

import math


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise ValueError(f"{name} must be above zero and finite, but is {value:g}.")


def require_not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise ValueError(f"{name} must be zero or more and finite, but is {value:g}.")
