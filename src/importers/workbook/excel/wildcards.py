"""Patterns with * and ?, in which ~ makes the next character stand for itself."""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Callable

from .scalars import Scalar


def has_wildcards(scalar: Scalar) -> bool:
    return isinstance(scalar, str) and re.search("[*?~]", scalar) is not None


def matcher(pattern: str) -> Callable[[Scalar], bool]:
    """Only text matches, in any letter case. fnmatch's patterns take no exponential time."""

    def respell(found: re.Match[str]) -> str:
        character = found[0][-1]
        return f"[{character}]" if character in "*?[" else character

    shell_pattern = re.sub(r"(?s)~.|\[", respell, pattern)
    compiled = re.compile(fnmatch.translate(shell_pattern), re.IGNORECASE)
    return lambda cell: isinstance(cell, str) and compiled.match(cell) is not None
