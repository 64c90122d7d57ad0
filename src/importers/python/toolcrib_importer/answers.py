"""Turns what the original gave into what a test case expects."""

from __future__ import annotations

import json
import math
from typing import Any

_LONGEST = 4000


def _exact(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _exact(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_exact(item) for item in value]
    return json.dumps(value) if isinstance(value, float) and not math.isfinite(value) else value


def steady(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any]:
    """The values that two runs agree on, bar those too long for a file that people read."""
    texts = {name: json.dumps(value) for name, value in first.items()}
    return {
        name: _exact(first[name])
        for name, text in texts.items()
        if name in second and text == json.dumps(second[name]) and len(text) <= _LONGEST
    }


def as_outputs(result: Any) -> dict[str, Any]:
    return result if isinstance(result, dict) else {"result": result}


def another(value: Any, low: float | None = None, high: float | None = None) -> Any:
    """A value near this one, to see that the package follows its inputs as the original does."""
    if isinstance(value, bool):
        return not value
    if not isinstance(value, int | float):
        return value
    near = (
        [value + 1, value - 1] if isinstance(value, int) else [float(f"{value * k:.4g}") for k in (1.1, 0.9)]
    )
    fitting = (each for each in near if (low is None or each >= low) and (high is None or each <= high))
    return next(fitting, value)
