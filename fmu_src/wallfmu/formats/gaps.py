"""Gaps in a series or a weather file, and the straight lines that bridge them."""

import numpy as np

from ..base.arrays import Array
from .numbers import Column

LONGEST_GAP = 6 * 3600  # s of missing values that are bridged
USUAL_STEPS = 3  # a line may span so many of the usual steps, however long they are
_REFUSING = "--gaps refuse was given"


def longest_line(step: float) -> float:
    """Return the seconds that a straight line may span, between rows that are `step` s apart."""
    return max(LONGEST_GAP + step, USUAL_STEPS * step) * (1 + 1e-9)


def long_gap(time: Array, values: Array) -> tuple[int, int, float] | None:
    """Find the first run of NaN that is too long to bridge: its first row, its end, its seconds."""
    missing = np.isnan(values)
    steps = np.diff(time)
    whole = steps[~missing[1:] & ~missing[:-1] & (steps > 0)]
    usual = float(np.median(whole) if len(whole) else np.quantile(steps, 0.5, method="lower"))
    firsts, ends = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2).T
    spans = time[np.minimum(ends, len(time) - 1)] - time[np.maximum(firsts - 1, 0)]
    spans += usual * ((firsts == 0) | (ends == len(time)))
    long = np.flatnonzero((spans > longest_line(usual)) | missing.all())
    return next(((firsts[gap], ends[gap], spans[gap] - usual) for gap in long), None)


def bridged(column: Column, time: Array, values: Array, allowed: bool, hold: bool = False) -> Array:
    """Replace each NaN by a straight line, or with `hold` by the reading before it."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    column.refuse(missing.all(), "{cell} is no reading, and no row below has one")
    cell = " ({cell})" * bool(column.cells[int(missing.argmax())])
    column.refuse(missing & (not allowed), f"the value is missing{cell}, and {_REFUSING}")
    if hold:
        return values[np.maximum.accumulate(np.where(missing, missing.argmin(), range(len(time))))]
    if gap := long_gap(time, values):
        first, end, seconds = gap
        raise column.fault(
            first,
            f"{end - first} values ({{cell}}) are missing for "
            f"{seconds / 3600:.4g} hours, up to line {column.lines[end - 1]}; only "
            f"{LONGEST_GAP // 3600} hours are bridged, so fill the gap or cut the file there",
        )
    return np.where(missing, np.interp(time, time[~missing], values[~missing]), values)


def note_absent_rows(column: Column, time: Array, allowed: bool) -> None:
    """Tell of the long holes in a record that is otherwise regular, if it has any."""
    if len(steps := np.diff(time)) < 10:
        return
    usual = float(np.median(steps))
    holes = np.sum(steps > longest_line(usual))
    if holes and np.mean(np.abs(steps - usual) <= 0.1 * usual) >= 0.8:
        row = int(steps.argmax()) + 1
        cause = f"there are no rows for the {steps.max() / 3600:.4g} hours before this one"
        if not allowed:
            raise column.fault(row, f"{cause}, and {_REFUSING}")
        bridge = f"the inputs follow a straight line across {holes} such hole(s)"
        column.notes.append(f"line {column.lines[row]}: {cause}; {bridge}")
