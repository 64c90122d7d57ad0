"""Spans between dates, where IronCalc differs from Excel around the ends of months and in leap years."""

from __future__ import annotations

import calendar
import datetime

from .scalars import Raised, unsure

DAY_ZERO = datetime.datetime(1899, 12, 30)
# Excel counts a 29 February 1900, and other programs do not.
FIRST_DAY, LAST_DAY = 61, 2958465


def _date_of(number: float) -> datetime.date:
    if not 0 <= number < LAST_DAY + 1:
        raise Raised("#NUM!")
    if number < FIRST_DAY:
        raise unsure("spreadsheet programs differ on dates before March 1900")
    return DAY_ZERO.date() + datetime.timedelta(days=int(number))


def _days_360(start: datetime.date, end: datetime.date, is_european: bool) -> int:
    def ends_february(day: datetime.date) -> bool:
        return day.month == 2 and day.day == calendar.monthrange(day.year, 2)[1]

    first, last = min(start.day, 30), end.day
    if is_european or first == 30:
        last = min(last, 30)
    elif ends_february(start):
        first, last = 30, 30 if ends_february(end) else last
    return (end.year - start.year) * 360 + (end.month - start.month) * 30 + last - first


def _year_length(start: datetime.date, end: datetime.date) -> float:
    years = range(start.year, end.year + 1)
    is_within_a_year = (end.year - 1, end.month, end.day) <= (start.year, start.month, start.day)
    if len(years) == 1 or not is_within_a_year:
        return 365 + sum(map(calendar.isleap, years)) / len(years)
    return 365 + any(calendar.isleap(year) and start <= datetime.date(year, 2, 29) <= end for year in years)


def year_fraction(one: float, other: float, basis: float = 0) -> float:
    start, end = sorted(map(_date_of, (one, other)))
    if not 0 <= basis < 5:
        raise Raised("#NUM!")
    if int(basis) in (0, 4):
        return _days_360(start, end, is_european=basis >= 4) / 360
    return (end - start).days / {1: _year_length(start, end), 2: 360, 3: 365}[int(basis)]


def check_leftover_days(one: float, other: float, unit: str) -> None:
    """The days that DATEDIF leaves over depend on whether a program counts from the start or from the end."""
    if one > other or unit not in ("md", "yd"):
        return
    start, end = _date_of(one), _date_of(other)
    wraps = (end.month, end.day) < (start.month, start.day)
    if unit == "md":
        is_sure = start.day <= max(end.day, 28)
    else:
        is_sure = (2, 29) not in ((start.month, start.day), (end.month, end.day)) and (
            end - start.replace(year=end.year - wraps) == end.replace(year=start.year + wraps) - start
        )
    if not is_sure:
        raise unsure(f'spreadsheet programs differ on DATEDIF with "{unit}" for these dates. Subtract them')
