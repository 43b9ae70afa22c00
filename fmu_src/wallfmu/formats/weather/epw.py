"""EnergyPlus weather files (EPW)."""

import re
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError, located, quoted, warn
from ..gaps import bridged, long_gap
from ..numbers import Column, decimal_mark, is_number, read_numbers
from ..table import Header, find_header, rows_after
from ..text import MEGABYTE, PathLike, first_bytes, read_text
from ..typical_year import count_days, is_day
from .location import Site, read_site

MAX_BYTES = 64 * MEGABYTE
AIR, DEW_POINT, WIND = "dry-bulb temperature", "dew point", "wind speed"
GLOBAL, BEAM = "global horizontal radiation", "direct normal radiation"
DIFFUSE, INFRARED = "diffuse horizontal radiation", "horizontal infrared radiation"
COVER = "opaque sky cover"

# Each field's index, its valid range, and the code from which on it counts as missing.
_FIELDS = {
    AIR: (6, -90.0, 70.0, 99.0),
    DEW_POINT: (7, -98.0, 70.0, 99.0),
    INFRARED: (12, 0.0, 999.0, 999.0),
    GLOBAL: (13, -50.0, 2000.0, 9999.0),  # a pyranometer reads a little below zero at night
    BEAM: (14, -50.0, 9999.0, 9999.0),
    DIFFUSE: (15, -50.0, 2000.0, 9999.0),
    WIND: (21, 0.0, 99.0, 99.0),
    COVER: (23, 0.0, 10.0, 99.0),
}
_NEGATIVE_CODE = -99.0  # and below, in any field
_CLOCK = {"month": 1, "day": 2, "hour": 3}
_WIDTH = 22
_STATED_OFFSET = re.compile(r"time offset \(h\)[:\s\"]*([-+]?\d{1,2}(?:[.,]\d+)?)", re.IGNORECASE)


@dataclass(frozen=True)
class Weather:
    """A site and its rows. A row's radiation is a mean over `interval`, centred on `sun_time`."""

    site: Site
    year: int  # a stand-in, since typical years are stitched from many
    time: Array  # s of standard time since 1 January, 00:00
    sun_time: Array
    interval: float  # s
    columns: dict[str, Column]
    mark: str
    path: PathLike
    bridge_gaps: bool = True

    def written(self, field: str, strict: bool = True) -> Array:
        """Read a field, with NaN where it is missing or, unless `strict`, out of range."""
        column, (_, least, most, code) = self.columns[field], _FIELDS[field]
        with located(self.path):
            values = read_numbers(column, self.mark, gaps=True)
            values[(values >= code) | (values <= _NEGATIVE_CODE)] = np.nan
            wrong = (values < least) | (values > most)
            cause = f"{values[wrong.argmax()]:g} lies outside {least:g} to {most:g}"
            column.refuse(wrong & strict, cause)
        values[wrong] = np.nan
        return np.maximum(values, 0.0) if field in (GLOBAL, BEAM, DIFFUSE) else values

    def long_gap(self, values: Array) -> bool:
        """Whether these values have a gap that is too long to bridge."""
        return long_gap(self.time, values) is not None

    def values(self, field: str, written: Array | None = None) -> Array:
        """Read a field, and bridge short gaps in it. One that is never asked for may be missing."""
        values = self.written(field) if written is None else written
        missing = np.isnan(values)
        with located(self.path):
            values = bridged(self.columns[field], self.time, values, self.bridge_gaps)
        if missing.any():
            cause = f"{field} is missing in {missing.sum()} row(s) from here on"
            self.warn(missing, f"{cause}; the gaps are bridged by straight lines")
        return values

    def warn(self, rows: np.ndarray, message: str) -> None:
        """Give a warning at the first of the marked rows."""
        warn(f"{self.path}: line {self.columns[AIR].lines[int(rows.argmax())]}: {message}")


def read_epw(path: PathLike, bridge_gaps: bool = True) -> Weather:
    """Read a weather file, also one that a spreadsheet has saved again."""
    with located(path):
        packed = first_bytes(path, 4) == b"PK\3\4"
        text = "" if packed else read_text(path, MAX_BYTES)
        header = find_header(
            text, lambda cells: len(cells) * ("".join(cells[:1]).upper() == "LOCATION")
        )
        if header is None:
            raise WallError(
                "this is not an EPW file: it has no LOCATION line; "
                + "unpack it if it is a zip file, and " * packed
                + "give a table of times and temperatures with --input"
            )
        site, chosen = read_site(header)
        remarks, columns = _columns(text, header)
        evidence = [(columns[name], False) for name in (AIR, BEAM, DIFFUSE, WIND, *_FIELDS)]
        mark = decimal_mark(evidence, header.separator)
        clock = [read_numbers(columns[name], mark) for name in _CLOCK]
        year, time, interval = _times(columns["hour"], *clock)
    if chosen:
        warn(f"{path}: line {header.line}: LOCATION does not have ten fields; it is read as {site}")
    sun_time = time - interval / 2
    if offset := _STATED_OFFSET.search(remarks):
        # PVGIS's convention: row h holds the air of h - 1 and the sun of h + offset, both in UTC.
        time = time + 3600 * site.time_zone - interval
        sun_time = time + interval + 3600 * float(offset[1].replace(",", "."))
    return Weather(site, year, time, sun_time, interval, columns, mark, path, bridge_gaps)


def _columns(text: str, header: Header) -> tuple[str, dict[str, Column]]:
    """Return the header's other lines, and the fields."""
    places = _CLOCK | {name: field[0] for name, field in _FIELDS.items()}
    cells: dict[str, list[str]] = {name: [] for name in places}
    remarks: list[str] = []
    lines: list[int] = []
    width = 0
    for line, row in rows_after(text, header):
        if not lines and not (is_number(row[0]) and len(row) >= _WIDTH):
            remarks.append(",".join(row))
            continue
        width = width or len(row)
        if len(row) < _WIDTH or any(row[max(width, 35) :]):
            raise WallError(
                f"line {line}: {quoted(row[0])} starts a row of {len(row)} fields, not {width}"
            )
        lines.append(line)
        row += ["", ""]  # the sky cover lies past the fields that every file must have
        for name, index in places.items():
            cells[name].append(row[index])
    if len(lines) < 2:
        raise WallError("there are fewer than two rows of weather")
    return "\n".join(remarks), {name: Column(name, column, lines) for name, column in cells.items()}


def _times(column: Column, month: Array, day: Array, hour: Array) -> tuple[int, Array, float]:
    """Return a stand-in year, each row's end, and the interval. The file's years are ignored."""
    whole = np.clip([month, day, hour], 0, 99).astype(int)
    valid = np.all(whole == [month, day, hour], axis=0) & is_day(whole[0], whole[1])
    valid &= (hour >= 1) & (hour <= 24)
    if not valid.all():
        at = int(valid.argmin())
        when = f"month {month[at]:g}, day {day[at]:g}, hour {hour[at]:g}"
        raise column.fault(at, f"{when} does not exist; hours run 1 to 24")
    year, days = count_days(whole[0], whole[1])
    hour_starts = 86400.0 * days + 3600 * (hour - 1)
    per_hour = int(np.argmax(hour_starts != hour_starts[0])) or len(hour)
    rows = np.arange(len(hour))
    astray = hour_starts != hour_starts[0] + 3600 * (rows // per_hour)
    column.refuse(astray, "this row does not follow the last; is one missing or repeated?")
    return year, hour_starts[0] + (rows + 1) * 3600 / per_hour, 3600 / per_hour
