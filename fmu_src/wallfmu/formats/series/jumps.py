"""Time that repeats, skips or runs backward: a jump of the inputs, summer time, or a fault."""

import re
from datetime import timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np

from ...base.arrays import Array, Indices
from ...base.errors import WallError, quoted
from ...base.units import DAY
from .clock import UNIX_TIME, Clock
from .stamps import Stamps

JUMP = 1e-3  # s that a jump takes, so that any solver and FMU can follow it as a ramp
ONE_SENSOR = "if several sensors share the column, choose one with --only HEADER=VALUE"
_SUMMER = "; if the clock follows summer time, give its place as in --time-zone Europe/Berlin"
_SET_BACK = f", as if the clock was set back{_SUMMER}"
_QUARTER = 900  # s; every clock changes on a quarter of an hour
_END_OF_DAY = re.compile(r"\d\d/\d\d +24:00:00")  # as EnergyPlus writes it


def rows_to_run(clock: Clock) -> slice:
    """Turn a log whose newest row is first, and cut off EnergyPlus's design days."""
    steps = np.diff(clock.seconds)
    dated = clock.stamps.first if clock.stamps else clock.seconds[0] > UNIX_TIME
    if dated and np.sign(steps).sum() < -1:
        return slice(None, None, -1)
    ends = np.flatnonzero((steps < 0) | (steps > DAY))
    spans = clock.seconds[ends] - clock.seconds[np.append(0, ends + 1)[:-1]]
    whole_days = all(_END_OF_DAY.fullmatch(clock.column.cells[end]) for end in ends.tolist())
    if not (len(ends) and whole_days and spans.min() > 0 and spans.max() < DAY):
        return slice(None)
    note = f"the run starts here; the {len(ends)} design day(s) above it are left out"
    clock.column.doubt(ends[-1] + 1, note)
    return slice(ends[-1] + 1, None)


def in_zone(clock: Clock, name: str) -> Clock:
    """Read stamps as the clock time of a place. An hour that repeats is summer's first."""
    try:
        zone = ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise WallError(f"--time-zone {quoted(name)} is no name such as Europe/Berlin") from None
    first = clock.stamps and clock.stamps.first
    if not clock.stamps or not first or first.tzinfo or not clock.stamps.has_year:
        raise WallError("--time-zone goes with stamps that have a year, and no zone of their own")
    hour = first.replace(minute=0, second=0, microsecond=0)
    local = clock.seconds + (first - hour).total_seconds()
    quarters, which = np.unique(local // _QUARTER * _QUARTER, return_inverse=True)
    instants = [hour + timedelta(seconds=seconds) for seconds in quarters.tolist()]
    both = [[zone.utcoffset(t.replace(fold=fold)) for t in instants] for fold in (0, 1)]
    before, after = (np.array(both, "timedelta64[s]").astype(float))[:, which]
    clock.column.refuse(before < after, f"the clocks of {name} skipped this hour")
    steps = np.diff(local, prepend=-DAY)
    short = (before > after) & (steps <= max(float(np.median(steps)) - 3300, 0))  # by about an hour
    set_back = np.maximum.accumulate(np.where(short, local, -np.inf))
    offsets = before + (after - before) * (local - set_back < 3600)
    seconds = clock.seconds - offsets + offsets[0]
    first = first.replace(tzinfo=timezone(timedelta(seconds=offsets[0])))
    return clock._replace(seconds=seconds, stamps=Stamps(seconds, first, offsets))


def check_steps(clock: Clock) -> None:
    """Refuse time that runs backward, and tell of an hour that summer time may have skipped."""
    steps = np.diff(clock.seconds, prepend=clock.seconds[0])
    if (backward := steps < 0).any():
        row = int(backward.argmax())
        hint = f"; keep one run period, and no summary below it; {ONE_SENSOR}"
        if np.all(steps <= 0):
            hint = "; if the newest row is first, sort the rows by their time"
        set_back = steps[row] >= -3600 and _may_change(clock, row)
        raise _fault(clock, row, "time runs backward", _SET_BACK if set_back else hint)
    usual = np.quantile(steps[1:], 0.5, method="lower") if len(steps) > 1 else 0
    shifted = (steps > 0) & (np.abs(np.abs(steps - usual) - 3600) < min(usual / 4, 300))
    for row in [row for row in np.flatnonzero(shifted).tolist() if _may_change(clock, row)][:1]:
        clock.column.doubt(row, "the clock shifts by an hour before {cell}" + _SUMMER)


def distinct_rows(clock: Clock, rows: Indices, levels: Array) -> Indices:
    """Of the `rows` at one time, keep the first, and the last if its `levels` differ."""
    time = clock.seconds[rows]
    firsts = np.flatnonzero(np.diff(time, prepend=-np.inf))
    if len(firsts) == len(rows):
        return rows
    lasts = np.append(firsts[1:], len(rows)) - 1
    for first in firsts[(lasts > firsts) & (np.diff(time[firsts], prepend=-np.inf) == 3600)]:
        if _may_change(clock, rows[first + 1]):
            raise _fault(clock, rows[first + 1], "time repeats", _SET_BACK)
    jumps = np.any(levels[rows[firsts]] != levels[rows[lasts]], axis=1)
    held = np.all(levels[rows[lasts[:-1]]] == levels[rows[firsts[1:]]])
    mostly = jumps.sum() > max(len(jumps) / 2, 1) and not held
    if (crowded := jumps & ((lasts > firsts + 1) | mostly)).any():
        hint = f"; {ONE_SENSOR}" + "; or have the stamps lost their seconds?" * bool(clock.stamps)
        fault = _fault(clock, rows[firsts[crowded.argmax()] + 1], "time repeats", hint)
        if clock.stamps or (mostly and jumps.all()):  # a simulator's count repeats at its events
            raise fault
        clock.column.notes.append(f"{fault}; it is read as a jump from its first row to its last")
    return rows[np.union1d(firsts, lasts[jumps])]


def spread(time: Array) -> Array:
    """Move the second row of each jump a moment later."""
    steps = np.diff(time, prepend=-np.inf)
    moment = max(min(JUMP, steps[steps > 0].min() / 10), np.spacing(np.abs(time).max()))
    return time + moment * (steps == 0)


def _may_change(clock: Clock, row: int) -> bool:
    """Whether a row or the one before lies in a night of spring or autumn, and has no zone."""
    if not (first := clock.stamps and clock.stamps.first) or first.tzinfo:
        return False
    instants = (first + timedelta(seconds=seconds) for seconds in clock.seconds[row - 1 : row + 1])
    return any(t.month in (2, 3, 4, 9, 10, 11) and (t.hour + 1) % 24 <= 5 for t in instants)


def _fault(clock: Clock, index: int, cause: str, hint: str) -> WallError:
    before = quoted(clock.column.cells[index - 1])
    return clock.column.fault(index, f"{cause}: {{cell}} after {before}{hint}")
