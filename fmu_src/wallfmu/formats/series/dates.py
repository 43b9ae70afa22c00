"""Which of a date's numbers is the day, which the month, and which the year."""

import calendar
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from ...base.arrays import Indices
from ..numbers import Column
from ..typical_year import count_days

DATE_ORDERS = ("day-first", "month-first", "year-first")
LEAP = 300  # days; a step from here up is no step of a series, but a sign of a wrong reading
NO_YEAR = 4  # a leap year that no file means
_MONTHS = "january february march april may june july august september october november december"


class Written(NamedTuple):
    """A date's three fields in the order written, and the mark between them."""

    a: str
    b: str
    c: str  # empty if there is no year
    mark: str


def day_numbers(column: Column, dates: Sequence[Written], order: str | None) -> Indices:
    """Return each date's ordinal. Without an `order`, the dates must read one way only."""
    orders = [order] if order else list(DATE_ORDERS)
    if not order and dates[0].mark == ".":  # no one puts the month first between dots
        orders.remove("month-first")
    if not order and (len(dates[0].a), len(dates[0].c)) != (2, 2):
        orders.remove("year-first")
    fields = {each: np.array([_fields(written, each) for written in dates]) for each in orders}
    readings = {each: _ordinals(ymd) for each, ymd in fields.items() if ymd.all()}
    if not order:
        readings = _likely(readings, bool(dates[0].c))
    if not readings:
        usual = [ymd for each, ymd in fields.items() if order or each != "year-first"]
        index = max(int(np.argmin(ymd.all(axis=1))) for ymd in usual)
        raise column.fault(index, "{cell} is no date in the other rows' order")
    (one, days), *others = readings.items()
    for other, other_days in others:
        differ = days != other_days
        first, second = (date(*fields[each][differ.argmax()]) for each in (one, other))
        cause = f"{{cell}} is ambiguous: it reads both as {first} and as {second}"
        column.refuse(differ, f"{cause}; give --dates {one} or --dates {other}")
    return days


def _likely(readings: dict[str, Indices], has_year: bool) -> dict[str, Indices]:
    """Drop the readings in which a day passes for a year, or with no year for a month."""
    travel = {each: int(np.abs(np.diff(days)).sum()) for each, days in readings.items()}
    if not has_year:
        # Simulators write these, without a hole; if both readings fit, they give the same steps.
        best = sorted(readings, key=lambda each: (travel[each], each != "month-first"))[:1]
        return {each: readings[each] for each in best}
    if "year-first" not in readings:
        return readings
    usual = {each: days for each, days in readings.items() if each != "year-first"}
    steps = np.diff(readings["year-first"])
    if np.any(np.abs(steps) >= LEAP) or any(np.all(np.diff(d) == steps) for d in usual.values()):
        return usual
    if all(np.any(np.abs(np.diff(days)) >= LEAP) for days in usual.values()):
        return {"year-first": readings["year-first"]}
    return readings


def _ordinals(ymd: Indices) -> Indices:
    """Number the days, without their years if there are none or they are a typical year's."""
    year, month, day = ymd.T
    stand_in, days = count_days(month, day)
    seams = np.flatnonzero(np.diff(year)) + 1
    # A typical year goes on with the next month from any year; real time only from December.
    joined = (day[seams] == 1) & np.isin(days[seams] - days[seams - 1], (0, 1))
    stitched = joined.all() and np.ptp(month) > 0
    real = np.array([date(*fields).toordinal() for fields in ymd.tolist()])
    if year[0] == NO_YEAR or (stitched and np.any(np.abs(real[seams] - real[seams - 1]) > 2)):
        return date(stand_in, 1, 1).toordinal() + days
    return real


def _fields(written: Written, order: str) -> tuple[int, int, int]:
    """Return year, month and day, or zeros if this is no date."""
    a, b, c, _ = written
    if a.isdigit() and (len(a) == 4 or (order == "year-first" and c)):
        year, month, day = a, b, c
    elif a.isalpha() or (order != "day-first" and b.isdigit()):
        month, day, year = a, b, c
    else:
        day, month, year = a, b, c
    names = [name.startswith(month) for name in _MONTHS.split()]
    number = int(month) if month.isdigit() else names.index(True) + 1 if any(names) else 0
    if len(year) not in (0, 2, 4) or not day.isdigit() or not 1 <= number <= 12:
        return 0, 0, 0
    full_year = 1969 + (int(year) - 69) % 100 if len(year) == 2 else int(year or NO_YEAR)
    if not (1 < full_year < 9999 and 1 <= int(day) <= calendar.monthrange(full_year, number)[1]):
        return 0, 0, 0
    return full_year, number, int(day)
