"""Time stamps as people and programs write them, with or without a year or a zone."""

import operator
import re
from collections.abc import Callable
from datetime import datetime, timedelta, timezone
from functools import partial
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, Indices
from ...base.units import DAY
from ..numbers import NO_VALUE, Column
from .dates import Written, day_numbers

MAX_STAMP_LENGTH = 60

_SECOND = r"(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?"
_AFTER = (
    r" *(?P<half>[ap])?(?(half)\.?m\.?) *"
    r"(?P<zone>z|utc|(?:utc|gmt)?(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?"
    r" ?\(?(?P<letters>utc|[a-z]{2,4}[tzk])?\)?"
)
_CLOCK = rf"(?P<hour>\d\d?):(?P<minute>\d\d)(?::{_SECOND})?{_AFTER}"
_FORMS = [
    re.compile("'?" + form, re.ASCII)
    for form in (
        r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? )?"
        r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<b>\d\d?|[a-z]{3,9})[-/., ] ?"
        rf"(?P<c>\d{{1,4}})\.?(?:(?:t|,? |_){_CLOCK})?",
        r"(?P<a>\d{4})(?P<mark>)(?P<b>\d\d)(?P<c>\d\d)"
        rf"(?:[-t :_]?(?P<hour>\d\d|\d(?=:))(?::?(?P<minute>\d\d)(?::?{_SECOND})?)?{_AFTER})?",
        r"(?P<a>\d\d?|[a-z]{3,9})(?P<mark>[-/. ])(?P<b>\d\d?|[a-z]{3,9})(?P<c>)\.?"
        rf"(?:t|,? ){_CLOCK}",
        rf"[a-z]{{3}} (?P<a>[a-z]{{3}})(?P<mark> )(?P<b>\d\d?) {_CLOCK} (?P<c>\d{{4}})",
    )
]
_DURATION = re.compile(r"(\d{1,6}):(?:([0-5]\d):)?([0-5]\d(?:[.,]\d+)?)", re.ASCII)
# Hours ahead of UTC. Stamps with other letters are read as the clock shows them.
_ZONES = {"utc": 0.0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "mez": 1}
_ZONES |= {"mesz": 2, "eet": 2, "eest": 3, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}
_ZONES |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_ZONES |= {"akst": -9, "akdt": -8, "acst": 9.5, "acdt": 10.5}
_ZEROS = bytes.maketrans(b"123456789", b"000000000")


class Stamps(NamedTuple):
    """Instants as seconds since the first, and what is needed to write others like them."""

    seconds: Array
    first: datetime | None  # None for bare clock readings
    offsets: Array  # s, of each row's zone from UTC
    has_year: bool = True

    def labels(self, seconds: Array) -> list[str]:
        """Write instants in ISO 8601, each in the zone of the row before it."""
        if self.first is None:
            whole = (divmod(round(t, 6), 60) for t in (seconds + self.offsets[0]).tolist())
            return [f"{m // 60:02.0f}:{m % 60:02.0f}:{'0' * (s < 10)}{s:g}" for m, s in whole]
        offsets = self.offsets[np.searchsorted(self.seconds, seconds, "right") - 1]
        local = np.rint(1e6 * (seconds + offsets - self.offsets[0])).astype("timedelta64[us]")
        instants = (np.datetime64(self.first.replace(tzinfo=None), "us") + local).astype(str)
        labels = [label.removesuffix(".000000") for label in instants.tolist()]
        if not self.first.tzinfo:
            return labels
        zones = {
            o: f"{'+-'[o < 0]}{abs(o) // 3600:02.0f}:{abs(o) // 60 % 60:02.0f}"
            for o in set(offsets.tolist())
        }
        return [label + zones[o] for label, o in zip(labels, offsets.tolist(), strict=True)]


def is_stamp(cell: str) -> bool:
    """Whether a cell has the form of a date, a date and a time, or a clock reading."""
    return bool(_DURATION.fullmatch(cell) or _match(" ".join(cell.lower().split())))


def read_stamps(column: Column, order: str | None, minutes: bool = False) -> Stamps:
    """Read a column of stamps. Without an `order`, dates must read one way only.

    Stamps that differ only in their digits share a shape, which is matched once for all of them.
    With `minutes`, a clock reading such as 01:30 is minutes and seconds.
    """
    if _DURATION.fullmatch(column.cells[0]):
        return _read_clock(column, minutes)
    text = _plain(column)
    characters = np.frombuffer(text, np.uint8)
    starts = np.append(0, np.flatnonzero(characters == ord("\n")) + 1)
    dates, clocks, zones = np.empty((3, len(starts)))
    names: dict[str, int] = {}
    for shape, rows in _by_shape(text):
        if not (match := _match(shape)):
            cause = "{cell} is neither a number nor a time stamp such as 2024-01-31 13:00"
            raise column.fault(rows[0], cause if shape else NO_VALUE)
        field = partial(_numbers, match, characters, starts[rows])
        a, b, c = (
            names.setdefault(match[key], -len(names) - 1) if match[key].isalpha() else field(key)
            for key in "abc"
        )
        dates[rows] = (a * 1e5 + b) * 1e5 + c
        clocks[rows], zones[rows] = _time_of_day(match, field), _zone(match, field)
    zoned = ~np.isnan(zones)
    offsets = np.where(zoned, zones, 0.0)
    invalid = np.isnan(clocks) | (np.abs(offsets) > 15 * 3600)
    column.refuse(invalid, "{cell} holds no valid time of day")
    mixed = "some stamps have a time zone and others have none, or unknown letters"
    column.refuse(zoned != zoned[0], mixed)
    days = _days(column, dates, order)
    first = datetime.fromordinal(int(days[0])) + timedelta(seconds=clocks[0])
    if zoned[0] and (b"cst" not in text or b"cdt" in text):  # China has a CST too
        first = first.replace(tzinfo=timezone(timedelta(seconds=offsets[0])))
    seconds = (days - days[0]) * DAY + (clocks - offsets - (clocks[0] - offsets[0]))
    return Stamps(seconds, first, offsets, bool(match and match["c"]))


def _numbers(match: re.Match[str], characters: np.ndarray, starts: Indices, group: str) -> Array:
    """Read one field of all the stamps that have the matched shape, and begin at `starts`."""
    value = np.zeros(len(starts))
    for place in range(*match.span(group)):
        value = 10 * value + (characters[starts + place] - ord("0"))
    return value


def _time_of_day(match: re.Match[str], field: Callable[[str], Array]) -> Array:
    """Return seconds since midnight, or NaN for a time that no clock shows."""
    hour, minute = field("hour"), field("minute")
    second = field("second") + field("fraction") / 10.0 ** len(match["fraction"] or "")
    valid = (minute < 60) & (second < 60)
    if half := match["half"]:
        valid, hour = valid & (hour >= 1) & (hour <= 12), hour % 12 + 12 * (half == "p")
    seconds = 3600 * hour + 60 * minute + second
    return np.where(valid & (seconds <= DAY), seconds, np.nan)


def _zone(match: re.Match[str], field: Callable[[str], Array]) -> Array | float:
    """Return seconds ahead of UTC, or NaN with no zone."""
    if not match["zone"]:
        return 3600 * _ZONES.get(match["letters"], np.nan)
    ahead = np.where(field("minutes") < 60, 3600 * field("hours") + 60 * field("minutes"), DAY)
    return 0.0 - ahead if match["sign"] == "-" else ahead


def _match(stamp: str) -> re.Match[str] | None:
    forms = _FORMS if len(stamp) <= MAX_STAMP_LENGTH else []
    return next(filter(None, (form.fullmatch(stamp) for form in forms)), None)


def _plain(column: Column) -> bytes:
    """Return the cells a line each, in lower-case ASCII with single spaces."""
    text = "\n".join(column.cells).replace("  ", " ")
    odd = not text.isascii() or "  " in text or "\t" in text
    if odd or text.count("\n") >= len(column.cells):
        text = "\n".join(" ".join(cell.split()) for cell in column.cells)
    return text.encode("ascii", "replace").lower()


def _by_shape(text: bytes) -> list[tuple[str, Indices]]:
    """Return each shape with its rows, in the order of their first."""
    shapes = text.translate(_ZEROS).split(b"\n")
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    kinds = np.fromiter(map(numbers.__getitem__, shapes), int, len(shapes))
    groups = np.split(np.argsort(kinds, kind="stable"), np.cumsum(np.bincount(kinds))[:-1])
    return [(shape.decode(), rows) for shape, rows in zip(numbers, groups, strict=True)]


def _days(column: Column, dates: Array, order: str | None) -> Indices:
    """Number each row's day, looking only at the rows where the date changes."""
    changes = np.flatnonzero(np.diff(dates, prepend=np.nan))
    firsts = column.only(changes.tolist())
    matches = map(_match, _plain(firsts).decode().split("\n"))
    written = [Written(*match.group("a", "b", "c", "mark")) for match in matches if match]
    return np.repeat(day_numbers(firsts, written, order), np.diff(changes, append=len(dates)))


def _read_clock(column: Column, minutes: bool) -> Stamps:
    seconds = np.empty(len(column.cells))
    for index, cell in enumerate(column.cells):
        match = _DURATION.fullmatch(cell)
        if not match or not (match[2] or minutes or match[3].isdigit()):
            cause = "{cell} is not hours:minutes; for minutes and seconds, write 'time [mm:ss]'"
            raise column.fault(index, cause)
        fields = [float(field.replace(",", ".")) for field in match.groups() if field]
        sizes = (60, 1) if minutes and not match[2] else (3600, 60, 1)
        seconds[index] = sum(map(operator.mul, sizes, fields))
    return Stamps(seconds - seconds[0], None, seconds[:1])
