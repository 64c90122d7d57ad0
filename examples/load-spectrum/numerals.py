"""Reads numbers with either decimal mark, and refuses those that could be read both ways."""

import math
import re
from typing import Literal

from table import Column

DecimalMark = Literal["point", "comma"]

MARKS: dict[DecimalMark, str] = {"point": ".", "comma": ","}
SPACERS = " '\u2019\u00a0\u202f"


def numeral_pattern(mark: str, grouper: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{grouper}{SPACERS}]\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?")


PATTERNS = {".": numeral_pattern(".", ","), ",": numeral_pattern(",", ".")}
PLAIN_FORMS = {".": str.maketrans("", "", "," + SPACERS), ",": str.maketrans(",", ".", "." + SPACERS)}


def read_numbers(column: Column, decimal_mark: DecimalMark | None) -> list[float]:
    mark = MARKS[decimal_mark] if decimal_mark else detect_mark(column)
    numbers = []
    for line, text in column.cells:
        number = read_number(text, mark)
        if number is None:
            hint = f' with "{mark}" as its decimal mark' if re.search("[.,]", text) else ""
            raise ValueError(f'Line {line}: "{text}" is not a number{hint}. Mend or remove the row.')
        numbers.append(number)
    return numbers


def read_number(text: str, mark: str) -> float | None:
    text = text.replace("\u2212", "-")
    if not PATTERNS[mark].fullmatch(text):
        return None
    number = float(text.translate(PLAIN_FORMS[mark]))
    return number if math.isfinite(number) else None


def detect_mark(column: Column) -> str:
    """The mark of the first number that has only one reading."""
    doubt = None
    for line, text in column.cells:
        with_point, with_comma = read_number(text, "."), read_number(text, ",")
        if with_point == with_comma:
            continue
        if with_point is None or with_comma is None:
            return "," if with_point is None else "."
        # Where commas part the columns, a point is a decimal mark.
        if doubt is None and not (column.delimiter == "," and "." in text):
            doubt = f'Line {line}: "{text}" could be {with_point:g} or {with_comma:g}. Set decimal_mark.'
    if doubt:
        raise ValueError(doubt)
    return "."
