"""Where IronCalc's answer is not the one that a workbook shows, or cannot be vouched for."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from .dates import check_leftover_days, year_fraction
from .scalars import finite, settled, to_number, to_text, to_whole, unsure
from .spread import SPREAD
from .values import Operand, Value, value

# IronCalc's own answer for these arguments.
Evaluate = Callable[..., Value]
_Entry = TypeVar("_Entry")

# Their results jump at whole numbers, so 0.7 / 0.1 must count as the 7 that it shows.
_JUMPING = """INT EVEN ODD ISEVEN ISODD FACT COMBIN PERMUT GCD LCM LARGE SMALL QUARTILE QUARTILE.INC
    DATE EDATE EOMONTH WORKDAY LEFT RIGHT MID REPT"""
_JUMPS = frozenset(_JUMPING.split())
# The degrees to a kelvin, and the reading at 0 °C.
_TEMPERATURES = {"C": (1, 0), "cel": (1, 0), "F": (1.8, 32), "fah": (1.8, 32), "Reau": (0.8, 0)}
# Further out, IronCalc's search for a quantile stops too soon.
_SMALLEST_TAIL = 1e-7


def _by_name(entries: dict[str, _Entry]) -> dict[str, _Entry]:
    return {name: entry for names, entry in entries.items() for name in names.split()}


def _numbers(*arguments: Value) -> list[float]:
    return [to_number(argument.first) for argument in arguments]


def _remainder(evaluate: Evaluate, number: Value, divisor: Value) -> Operand:
    a, b = _numbers(number, divisor)
    if a.is_integer() and b.is_integer():
        return evaluate(number, divisor)
    # Excel stores the noise of 8.7 / 0.05 as a remainder, and LibreOffice 0.
    is_multiple = b != 0 and settled(a / b).is_integer() and a / b != 0
    return value(0).summed_from(number) if is_multiple else evaluate(number, divisor)


def _converted(evaluate: Evaluate, number: Value, source: Value, target: Value) -> Operand:
    """IronCalc puts 0 °C at 273.5 K, when it converts to that."""
    if target.first not in ("C", "cel"):
        return evaluate(number, source, target)
    if scale := _TEMPERATURES.get(to_text(source.first)):
        degree, zero = scale
        return (number - zero) / degree
    return evaluate(number, source, value("K")) - 273.15


def _quantile(evaluate: Evaluate, probability: Value, freedom: Value) -> Operand:
    [p] = _numbers(probability)
    if 0 < min(p, 1 - p) < _SMALLEST_TAIL:
        raise unsure(f"Student's quantile is not exact for a probability within {_SMALLEST_TAIL} of 0 or 1")
    return evaluate(probability, freedom)


def _date_difference(evaluate: Evaluate, start: Value, end: Value, unit: Value) -> Operand:
    check_leftover_days(to_number(start.first), to_number(end.first), to_text(unit.first).lower())
    return evaluate(start, end, unit)


_CORRECTIONS: dict[str, Callable[..., Operand]] = _by_name(
    {
        "MOD": _remainder,
        "QUOTIENT": lambda _, number, divisor: to_whole((number / divisor).first),
        "CONVERT": _converted,
        "T.INV T.INV.2T": _quantile,
        # Excel takes the nearest second, and IronCalc the one before.
        "HOUR MINUTE SECOND": lambda evaluate, time: evaluate(time + 0.5 / 86400),
        "WORKDAY": lambda evaluate, start, days, *off: evaluate(start, value(int(*_numbers(days))), *off),
        "YEARFRAC": lambda _, *arguments: year_fraction(*_numbers(*arguments)),
        "DATEDIF": _date_difference,
    }
)
_OWN = _by_name(SPREAD)


def corrected(name: str, arguments: list[Value], kinds: str, evaluate: Evaluate) -> Value:
    if name in _JUMPS:
        arguments = [
            value(settled(to_number(argument.first))) if kind == "n" else argument
            for argument, kind in zip(arguments, kinds, strict=True)
        ]
    if name in _OWN:
        return value(finite(_OWN[name](*arguments)))
    correction = _CORRECTIONS.get(name)
    return value(correction(evaluate, *arguments)) if correction else evaluate(*arguments)
