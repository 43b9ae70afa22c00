"""Data frames, dicts and time stamps as the arguments of a run, with no import of pandas."""

import math
from datetime import UTC, date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import WallError, quoted, warn
from ..base.units import TEMPERATURE_UNITS, TIME_UNITS, plain_unit
from ..conduction.signals import Ports
from ..conduction.step.checks import checked_time, finite_numbers
from ..formats.series.header import split_header, to_input
from ..formats.series.matching import TIME_NAMES, Reading, Vocabulary
from ..formats.series.stamps import Stamps
from .inputs import InputSeries

HOURLY_STEPS = (2, 3, 4, 6, 8, 12, 24)  # beside those up to 1, these may count hours
SECONDS_APART = 10  # rows that are all a multiple of this apart may count seconds
_NAME_IT = (
    'Name its unit, as in frame.rename_axis("time [h]") or "time [s]", '
    "or give the seconds first: simulate(wall, time, frame)"
)


def series_of(time: Any, inputs: Any, ports: Ports) -> InputSeries:
    """Gather times and inputs as a series in SI units. A frame alone brings its time along."""
    index, clock, unit = None, getattr(time, "name", None), "s"
    lone = hasattr(time, "to_frame") and inputs is None
    if lone and Vocabulary(ports, Reading()).input(str(clock)):
        time = time.to_frame()  # one input's column, whose values are no times
    if hasattr(time, "columns"):
        if inputs is not None:
            raise WallError("give a DataFrame alone, or the time and then the DataFrame")
        inputs = time
        time, clock, unit = _own_time(inputs)
    given = as_seconds(time)
    if given is time and unit != "s":
        given = finite_numbers("time", time) * TIME_UNITS[unit]
    seconds = checked_time(given, len(ports.outputs))
    if hasattr(time, "to_series"):  # an index of pandas
        index = time
    values, degrees = in_si(inputs, ports, clock)
    origin = _origin(time)
    offset = (origin and origin.utcoffset()) or timedelta()
    stamps = Stamps(seconds[:1], origin, np.array([offset.total_seconds()])) if origin else None
    return InputSeries(seconds, values, degrees, unit, stamps, origin=origin, index=index)


def in_si(inputs: Any, ports: Ports, clock: object = None) -> tuple[dict[str, Any], str]:
    """Return a dict's or frame's inputs by their names, and the unit that temperatures had."""
    if inputs is None:
        inputs = {}
    elif hasattr(inputs, "columns"):
        names = list(inputs.columns)
        if twice := [name for name in names if names.count(name) > 1]:
            raise WallError(f"the DataFrame has more than one column {quoted(twice[0])}")
        inputs = {name: inputs[name] for name in names if name != clock and not _is_time(name)}
    elif not hasattr(inputs, "keys"):
        raise WallError("inputs must be a dict or a DataFrame, with the inputs' names")
    found: dict[str, Any] = {}
    degrees, known = [], Vocabulary(ports, Reading())
    for header, values in dict(inputs).items():
        name = header
        if header not in ports.columns and (meant := known.input(str(header))):
            name, unit = meant, split_header(header).unit
            factors = to_input(unit, known.signals[name], ports)
            if factors is None:
                raise WallError(f"{quoted(header)}: {quoted(unit)} is no unit of {name}")
            shape = np.shape(values) and (-1,)
            values = (factors[0] * finite_numbers(name, values) + factors[1]).reshape(shape)
            degrees += [x for x in ("degC", "degF") if TEMPERATURE_UNITS[x.lower()] == factors]
        if name in found:
            raise WallError(f"{name} is given twice, also as {quoted(header)}")
        found[name] = values
    return found, [*degrees, "K"][0]


def _is_time(header: object) -> bool:
    return split_header(str(header)).key in TIME_NAMES


def _own_time(frame: Any) -> tuple[Any, object, str]:
    """Return a frame's time, the header of that column, and its unit."""
    if headers := [header for header in frame.columns if _is_time(header)]:
        if len(headers) > 1:
            raise WallError(f"the DataFrame's {headers[0]!r} and {headers[1]!r} both give the time")
        return frame[headers[0]], headers[0], _stated_unit(headers[0]) or "s"
    index = getattr(frame, "index", None)
    if index is None:
        raise WallError("the DataFrame has no column 'time'")
    if index.dtype.kind not in "iuf":
        return index, None, "s"
    return index, None, _stated_unit(index.name) or _unit_of_index(index)


def _stated_unit(header: object) -> str | None:
    unit = split_header(str(header)).unit
    if unit and plain_unit(unit) not in TIME_UNITS:
        if _is_time(header):
            raise WallError(f"{quoted(header)}: the unit is not s, ms, min, h or d")
        return None
    return plain_unit(unit) or None


def _unit_of_index(index: Any) -> str:
    """Judge an index of numbers with no unit in brackets. Only seconds need no name."""
    steps = np.diff(np.asarray(index, dtype=float))
    word = split_header(str(index.name)).key.removeprefix("time_")
    # An index keeps its name when it is multiplied to seconds.
    if word in TIME_UNITS and (TIME_UNITS[word] == 1 or np.any(steps % TIME_UNITS[word])):
        return word
    usual = np.median(steps) if len(steps) else 1
    counts_rows = index.dtype.kind in "iu" and not _is_time(index.name)
    if counts_rows and math.gcd(*np.unique(steps).astype(int).tolist()) < SECONDS_APART:
        doubt = "looks like row numbers"
    elif word in TIME_UNITS or 0 < usual <= 1 or usual in HOURLY_STEPS:
        doubt = "may count hours or other units, not seconds"
    else:
        if counts_rows:
            warn(f"the DataFrame's index is taken as seconds, not as row numbers. {_NAME_IT}")
        return "s"
    raise WallError(f"the DataFrame has no column 'time', and its index {doubt}. {_NAME_IT}")


def _origin(time: Any) -> datetime | None:
    """Return the first of the times, if they are stamps."""
    if getattr(getattr(time, "dtype", None), "kind", "O") not in "MO" or not np.ndim(time):
        return None
    first = next(iter(time))
    if isinstance(first, np.datetime64):
        first = first.astype("datetime64[us]").item()
    if isinstance(first, datetime):
        return first
    return datetime(first.year, first.month, first.day) if isinstance(first, date) else None


def as_seconds(time: Any) -> ArrayLike:
    """Turn stamps into seconds since the first, and durations into seconds. Leave the rest."""
    if getattr(getattr(time, "dtype", None), "tz", None):
        time = np.asarray(time, dtype="datetime64[us]")  # UTC, without an object for each stamp
    try:
        values = np.asarray(time)
    except ValueError:
        return time  # ragged; the check of the time says so
    if values.ndim != 1 or not len(values):
        return time
    if isinstance(values[0], date | timedelta):
        values = _from_objects(values.tolist())
    if values.dtype.kind not in "mM":
        return time
    if np.isnat(values).any():
        raise WallError(f"time, sample {np.isnat(values).argmax()}: the stamp is missing")
    if np.datetime_data(values.dtype)[0] in "YM":  # these have no fixed length
        if values.dtype.kind == "m":
            raise WallError("time: a duration in months or years has no length in seconds")
        values = values.astype("datetime64[D]")
    return (values - values[0] if values.dtype.kind == "M" else values) / np.timedelta64(1, "s")


def _from_objects(stamps: list[Any]) -> np.ndarray:
    kind = timedelta if isinstance(stamps[0], timedelta) else date
    zoned = bool(getattr(stamps[0], "tzinfo", None))
    for index, stamp in enumerate(stamps):
        if not isinstance(stamp, kind) or stamp != stamp:
            raise WallError(f"time, sample {index}: {quoted(stamp)} is not like the first")
        if bool(getattr(stamp, "tzinfo", None)) != zoned:
            raise WallError(f"time, sample {index}: some stamps have a time zone, others none")
    if zoned:  # Python subtracts two stamps of one zone by the clock, even across a change of it
        stamps = [datetime.astimezone(stamp, UTC).replace(tzinfo=None) for stamp in stamps]
    return np.array(stamps, dtype="timedelta64[us]" if kind is timedelta else "datetime64[us]")
