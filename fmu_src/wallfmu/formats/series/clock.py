"""The time of each row, from whichever columns hold it: a count, a stamp, or a date and an hour."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...base.units import DAY, TIME_UNITS, plain_unit
from ...conduction.step.schemes import MAX_STEP
from ..numbers import Column, is_number, number, read_numbers
from .dates import DATE_ORDERS
from .header import split_header
from .stamps import Stamps, read_stamps

SERIAL_DAYS = (20_000, 80_000)  # a spreadsheet's numbers for 1954 to 2119
SERIAL_ORIGIN = datetime(1899, 12, 30)
_YEAR, _MONTH, _DAY = "(19|20)[0-9]{2}", "(0[1-9]|1[0-2])", "(0[1-9]|[12][0-9]|3[01])"
_HOUR = "(([01][0-9]|2[0-4])([0-5][0-9]){0,2})?"
_PACKED_DATE = re.compile(rf"{_YEAR}{_MONTH}{_DAY}{_HOUR}(\.0+)?")
# Dates and clock readings without separators that cannot be told from each other, or from seconds.
_DOUBTFUL = (
    re.compile(rf"[0-9]{{2}}{_MONTH}{_DAY}{_HOUR}"),
    re.compile(rf"({_DAY}{_MONTH}|{_MONTH}{_DAY}){_YEAR}{_HOUR}"),
    re.compile(rf"{_YEAR}({_MONTH}|(?!000)[0-3][0-9]{{2}})"),
)
_CLOCK_DIGITS = {"hhmm": 100, "hhmmss": 1}  # a clock without its colons, as a multiple of hhmmss
SHORT_STEP = 30.0  # s; a count with no unit and with shorter steps is likelier hours or minutes
UNIX_TIME = 1e8  # s; a larger count has run since 1970


class Clock(NamedTuple):
    """Each row's time, and how it was written."""

    seconds: Array
    column: Column  # for messages
    unit: str = "s"  # of a count
    stamps: Stamps | None = None
    labels: Sequence[str] = ()


def read_clock(columns: Mapping[str, Column], mark: str, order: str | None) -> Clock:
    """Read the columns "time" or "date", or both, or those of the calendar's parts."""
    time, date = columns.get("time"), columns.get("date")
    order = order or _stated_order((date and date.unit) or (time.unit if time else ""))
    if "month" in columns and "day" in columns:
        date, order = _joined_date(columns, mark), "month-first"
    if parts := [part for part in ("hour", "minute", "second") if part in columns]:
        seconds = sum(_count(columns[part], part, mark) for part in parts) + np.zeros(1)
        hours = Clock(seconds, columns["hour"], "h")
        return _on_days(date, hours, mark, order) if date else hours
    if time is None:
        assert date is not None
        counts = is_number(date.cells[0]) and plain_unit(date.unit) in TIME_UNITS
        return _counted(date, date.unit, mark) if counts else _dated(date, mark, order)
    name = split_header(time.header).key
    unit = time.unit or (name if name in TIME_UNITS and len(name) > 1 else "")
    if not is_number(time.cells[0]):
        if date is None or not re.match(r"'?\d+:", time.cells[0]):
            return _stamped(time, order, unit)
        if _is_serial(date, mark):
            clock = read_stamps(time, None)
            return _on_days(date, Clock(clock.seconds + clock.offsets[0], time), mark, order)
        pairs = zip(_days_alone(date).cells, time.cells, strict=True)
        cells = [f"{day} {clock}" if clock else "" for day, clock in pairs]
        return _stamped(replace(time, cells=cells), order)
    if form := re.search("hhmm(ss)?", (unit or name).lower()):
        unit = form[0]
    if plain_unit(unit) not in TIME_UNITS and _PACKED_DATE.fullmatch(time.cells[0]):
        return _dated(time, mark, order)
    if date and ":" not in _days_alone(date).cells[0]:
        return _beside_a_date(date, time, unit, mark, order)
    return _counted(time, unit, mark)


def _stated_order(unit: str) -> str | None:
    """Read the order from a header such as "Date (MM/DD/YYYY)"."""
    match = re.match(r"(d)d?\W?m|(m)m?\W?d|(y)y+\W?m", unit.lower())
    return match and DATE_ORDERS[(match.lastindex or 1) - 1]


def _joined_date(columns: Mapping[str, Column], mark: str) -> Column:
    given = [columns[part] for part in ("month", "day", "year") if part in columns]
    parts = [read_numbers(column, mark).tolist() for column in given]
    form = "{:g}/{:g}/{:02g}" if len(parts) == 3 else "{:g}/{:g} 0:00"
    return replace(columns["day"], cells=list(map(form.format, *parts)))


def _days_alone(date: Column) -> Column:
    """Drop the midnight that a spreadsheet puts after each date."""
    if not date.cells[0].endswith(" 00:00:00"):
        return date
    return replace(date, cells=[cell.removesuffix(" 00:00:00") for cell in date.cells])


def _stamped(column: Column, order: str | None, unit: str = "") -> Clock:
    form, from_zero = (unit or column.header).lower(), re.fullmatch("0+:00", column.cells[0])
    short = from_zero and TIME_UNITS.get(form) in (1, 60)
    minutes = bool(short or re.search("(?<![:a-z])m(m|in)?:s", form))
    stamps = read_stamps(column, order, minutes)
    whole_day = 23 <= stamps.seconds[-1] / 3600 <= 24
    if from_zero and not (minutes or unit or "h:m" in form or whole_day):
        cause = "this is read as hours:minutes; write 'time [hh:mm]' or 'time [mm:ss]' to be sure"
        column.doubt(0, cause)
    return Clock(stamps.seconds, column, "s", stamps, column.cells)


def _is_serial(column: Column, mark: str) -> bool:
    return SERIAL_DAYS[0] < (number(column.cells[0], mark) or 0) < SERIAL_DAYS[1]


def _dated(column: Column, mark: str, order: str | None) -> Clock:
    """Read what is known to be dates, even if they are written as numbers."""
    if _is_serial(column, mark):
        days, most = read_numbers(column, mark), 10 * SERIAL_DAYS[1]
        column.refuse((days <= 0) | (days > most), "this is no spreadsheet's count of days")
        seconds = days * DAY
        if np.all(np.diff(seconds) > 10):  # the digits that a spreadsheet shows miss the second
            seconds = np.rint(seconds)
        first = SERIAL_ORIGIN + timedelta(seconds=seconds[0])
        stamps = Stamps(seconds - seconds[0], first, np.zeros(len(days)))
        return Clock(stamps.seconds, column, "s", stamps)
    if is_number(column.cells[0]):
        cause = f"{column.cells[0]} is no date such as 20240131; if it counts time, add [s] or [d]"
        column.refuse(not _PACKED_DATE.fullmatch(column.cells[0]), cause)
        if "." in column.cells[0]:
            column = replace(column, cells=[re.sub(r"\.0+$", "", cell) for cell in column.cells])
    return _stamped(column, order)


def _beside_a_date(date: Column, time: Column, unit: str, mark: str, order: str | None) -> Clock:
    """Tell the time that has elapsed from the time of day, and find the unit of the latter."""
    values, dates = read_numbers(time, mark), len(set(date.cells))
    known = plain_unit(unit) in TIME_UNITS
    seconds = _count(time, unit if known else "s", mark)
    hhmm = not np.isnan(_from_digits(values, "hhmm")).any()
    elapsed = np.all(np.diff(values) >= 0) and dates <= np.ptp(seconds) / DAY + 2
    if elapsed and unit not in _CLOCK_DIGITS and (known or not (hhmm or values.max() <= 24)):
        return _counted(time, unit, mark)
    if not known and (unit in _CLOCK_DIGITS or (hhmm and dates > 1 and values.max() > 100)):
        seconds = _count(time, unit if unit in _CLOCK_DIGITS else "hhmm", mark)
    elif not known:
        cause = "beside a date, a number needs its unit: time [h], [min], [s], [d] or [hhmm]"
        time.refuse(not (1 < values.max() <= 24 and (dates > 1 or values[0] > 0)), cause)
        seconds = values * 3600
    return _on_days(date, Clock(seconds, time), mark, order)


def _on_days(date: Column, time: Clock, mark: str, order: str | None) -> Clock:
    """Add the time of day to each date."""
    wrong = (time.seconds < 0) | (time.seconds > DAY + 3600)
    time.column.refuse(wrong, "{cell} is no time of day, but stands beside a date")
    days = _dated(date, mark, order).stamps
    if days is None or days.first is None:
        raise date.fault(0, "{cell} is no date")
    seconds = days.seconds + time.seconds - time.seconds[0]
    first = days.first + timedelta(seconds=time.seconds[0])
    return Clock(seconds, time.column, "s", days._replace(seconds=seconds, first=first))


def _from_digits(values: Array, form: str) -> Array:
    """Read numbers such as 1330 as a clock's digits, in seconds; NaN if no clock shows them."""
    digits = np.clip(values, -1, 1e6) * _CLOCK_DIGITS[form]
    minute, second = np.divmod(digits % 10_000, 100)
    valid = (values % 1 == 0) & (minute < 60) & (second < 60) & (digits >= 0) & (digits <= 240_000)
    return np.where(valid, digits // 10_000 * 3600 + minute * 60 + second, np.nan)


def _count(column: Column, unit: str, mark: str) -> Array:
    values = read_numbers(column, mark)
    if unit in _CLOCK_DIGITS:
        seconds = _from_digits(values, unit)
        column.refuse(np.isnan(seconds), f"this is no time of day as {unit}")
        return seconds
    scale = TIME_UNITS.get(plain_unit(unit) or "s")
    if scale is None:
        raise column.fault(0, "a time that is a number needs the header 'time' and s, min, h or d")
    column.refuse(np.abs(values) > MAX_STEP / 2 / scale, "the time is too large")
    return values * scale


def _counted(column: Column, unit: str, mark: str) -> Clock:
    """Read a count. With no unit it is seconds."""
    seconds = _count(column, unit, mark)
    if unit in _CLOCK_DIGITS and (midnights := np.diff(seconds, prepend=0) < -DAY / 2).any():
        column.doubt(int(midnights.argmax()), "this is taken to be on the next day")
        seconds += DAY * np.cumsum(midnights)
    if not unit and len(seconds) > 1:
        _judge_seconds(column, seconds)
    return Clock(seconds, column, "h" if unit in _CLOCK_DIGITS else plain_unit(unit) or "s")


def _judge_seconds(column: Column, seconds: Array) -> None:
    """Refuse a count that is surely something else, and warn of one that may be."""
    steps, some = np.diff(seconds), column.cells[:200]
    usual, sure = float(np.median(steps)), True
    if SERIAL_DAYS[0] < seconds[0] < SERIAL_DAYS[1] and 0 < usual <= 31:
        like = "a spreadsheet's count of days; give it the unit in 'time [d]', or the name 'date'"
        sure = usual % 5 != 0 or 31 in steps  # loggers' own steps are round
    elif seconds[0] > 1e11 or any(all(map(form.fullmatch, some)) for form in _DOUBTFUL):
        like = "a date without separators, or milliseconds; write stamps, or 'time [ms]'"
    elif (digits := _clock_form(seconds)) or re.fullmatch("0[0-9]{3}([0-9]{2})?", some[0]):
        like = f"a clock reading without its colon; write 'time [{digits or 'hhmm'}]'"
        sure = some[0] != "0" or len(set(steps)) > 1 or seconds[-1] == 2300  # 0, 100, 200 may be s
    elif column.header in ("1", "Unnamed: 0") and seconds[0] in (0, 1) and np.all(steps == 1):
        like = 'a row\'s number; give the time with its unit, as in --column "time [h]=1"'
    elif 0 < usual < SHORT_STEP and seconds[0] < UNIX_TIME:
        like, sure = "a count of hours or minutes; write 'time [h]' or 'time [min]'", False
    else:
        return
    cause = f"{some[0]} looks like {like}, or 'time [s]' if it is seconds"
    column.refuse(sure, cause)
    column.doubt(0, f"{cause}; it is read as seconds")


def _clock_form(values: Array) -> str:
    """Name the form of a clock's digits in which a count's steps are more even than its own."""
    own = np.diff(values)
    for form in _CLOCK_DIGITS if len(own) > 1 else ():
        steps = np.diff(_from_digits(values, form)) % DAY
        even, own_even = (np.mean(each == np.median(each)) for each in (steps, own))
        if even > max(own_even, 0.6) or (even and form == "hhmm" and np.all(own == 100)):
            return form
    return ""
