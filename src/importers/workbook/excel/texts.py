"""Two functions where IronCalc differs from Excel: it rounds TEXT's halves to even, and joins blank cells."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from .library import function
from .scalars import Raised, Scalar, to_flag, to_number, to_text, unsure
from .values import Operand, Value, lifted, value

_OF_DATE = function("TEXT", "nt")
_NUMBER_FORMAT = re.compile(r"(#,##)?0(?:\.(0+))?(%?)")
_DATE_FORMAT = re.compile(r"(?:(?:yyyy|yy|m{1,4}|d{1,4})(?:[-/ ]|$))+")


def TEXT(number: Operand, pattern: Operand) -> Value:
    def write(scalar: Scalar, code: Scalar) -> Operand:
        match = _NUMBER_FORMAT.fullmatch(to_text(code))
        if not match and not _DATE_FORMAT.fullmatch(to_text(code)):
            raise unsure("TEXT takes only formats such as 0.00, #,##0, 0.0% and yyyy-mm-dd here")
        try:
            amount = to_number(to_text(scalar) if isinstance(scalar, bool) else scalar)
        except Raised as raised:
            return raised.error if raised.error.doubt else to_text(scalar)
        if not match:
            return _OF_DATE(amount, code)
        grouped, places, percent = match.groups("")
        digits = Decimal(f"{amount:.15g}").scaleb(2 if percent else 0)
        rounded = digits.quantize(Decimal(f"1e-{len(places)}"), ROUND_HALF_UP, Context(prec=400))
        return f"{rounded or abs(rounded):{',' if grouped else ''}f}{percent}"

    return lifted(write, number, pattern)


def TEXTJOIN(separator: Operand, skips_empty: Operand, *parts: Operand) -> Value:
    def join(between: Scalar, skips: Scalar) -> str:
        texts = [to_text(cell) for part in parts for row in value(part).rows for cell in row]
        return to_text(between).join(filter(None, texts) if to_flag(skips) else texts)

    return lifted(join, separator, skips_empty)
