"""What one cell can hold, and how Excel turns one kind into another."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Error:
    """A value such as #DIV/0!. It flows through formulas, and remembers the cell where it arose."""

    code: str
    cell: str | None = None
    # Why Excel may have a value here, but none can be vouched for. Not even IFERROR hides such an error.
    doubt: str | None = None


# None is a blank cell.
Scalar = float | str | bool | Error | None


class Raised(Exception):
    """Ends one operation, whose result is then the error."""

    def __init__(self, error: Error | str) -> None:
        self.error = Error(error) if isinstance(error, str) else error


def unsure(why: str) -> Raised:
    return Raised(Error("#VALUE!", doubt=why))


_NUMERAL = re.compile(r" *([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?) *(%?) *", re.ASCII)
# Such as 1,5 or $3 or 1/2/2024 or 3 May.
_LOCAL_NUMERAL = re.compile(
    r"(?:[\W\d]|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|[ap]m)*", re.IGNORECASE
)


def to_number(scalar: Scalar) -> float:
    if isinstance(scalar, Error):
        raise Raised(scalar)
    if not isinstance(scalar, str):
        return float(scalar or 0)
    if match := _NUMERAL.fullmatch(scalar):
        return finite(float(match[1]) / (100 if match[2] else 1))
    if re.search(r"\d", scalar) and _LOCAL_NUMERAL.fullmatch(scalar):
        raise unsure(f'what number the text "{scalar}" is depends on the language of Excel')
    raise Raised("#VALUE!")


def to_text(scalar: Scalar) -> str:
    if isinstance(scalar, Error):
        raise Raised(scalar)
    if isinstance(scalar, bool):
        return str(scalar).upper()
    if not isinstance(scalar, float):
        return scalar or ""
    digits = Decimal(f"{scalar + 0.0:.15g}").normalize()
    plain = f"{digits:f}"
    return plain if len(plain.lstrip("-")) <= 20 else re.sub(r"E([+-])(\d)$", r"E\g<1>0\2", f"{digits:E}")


def to_flag(scalar: Scalar) -> bool:
    if not isinstance(scalar, str):
        return to_number(scalar) != 0
    if scalar.upper() not in ("TRUE", "FALSE"):
        raise Raised("#VALUE!")
    return scalar.upper() == "TRUE"


def finite(number: float) -> float:
    if not math.isfinite(number):
        raise Raised("#NUM!")
    return number


def settled(number: float) -> float:
    """The whole number that this is in the 15 digits that a workbook shows, or else itself."""
    shown = float(f"{number:.15g}")
    return shown if shown.is_integer() and not number.is_integer() else number


def to_whole(scalar: Scalar) -> int:
    return int(settled(to_number(scalar)))


def power(base: float, exponent: float) -> float:
    if base == 0 and exponent <= 0:
        raise Raised("#DIV/0!" if exponent < 0 else "#NUM!")
    if base < 0 and not exponent.is_integer():
        # An odd root of a negative number is real.
        if (1 / exponent) % 2 != 1:
            raise Raised("#NUM!")
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


def collated(text: str) -> tuple[str, str]:
    """Sorts without regard to letter case, and by accents last."""
    if text.isascii():
        return text.lower(), text.lower()
    letters = unicodedata.normalize("NFD", text.lower())
    return "".join(c for c in letters if not unicodedata.combining(c)), letters


def order(left: Scalar, right: Scalar) -> int:
    """-1, 0 or 1. Numbers come before text, and text before flags."""
    a, b = _rank(left, right), _rank(right, left)
    return (a > b) - (a < b)


def _rank(scalar: Scalar, other: Scalar) -> tuple[int, float, str, str]:
    if isinstance(scalar, Error):
        raise Raised(scalar)
    if scalar is None:
        scalar = "" if isinstance(other, str) else False if isinstance(other, bool) else 0.0
    if isinstance(scalar, str):
        return 1, 0, *collated(scalar)
    # Excel compares 15 digits, so 0.1 + 0.2 = 0.3.
    return 2 if isinstance(scalar, bool) else 0, float(f"{scalar:.15g}"), "", ""
