"""A column's readings: which are codes for no reading, and which look wrong but are kept."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Array, Indices
from ...base.errors import WallError
from ...base.ranges import USUAL_KELVIN
from ...base.units import conversion
from ...conduction.signals import Signal
from ...conduction.step.checks import input_range, out_of_range
from ..numbers import Column, is_word, number, read_numbers
from .header import Factors
from .jumps import ONE_SENSOR

NEAR = 30.0  # K; an impossible temperature this near to the others is no lone fault
SPIKE = 60.0  # K
# What loggers and archives write for no reading, with either sign: nines, and the ends of 16 bits.
_CODES = [float("9" * n + tail) for n in range(2, 10) for tail in ("", ".9", ".99", ".999")]
_CODES += [end / scale for end in (32767, 32768, 65535) for scale in (1, 10, 100)]
_CODES += [9900, 9990, 6999, 7999, 888.8, 888.88, 8888, 127]
_APART = 2 / 3  # a code is a reading after all if other readings come to this share of it
# The codes, as written, that could be true. No air is colder, and no fire is hotter.
_COULD_BE_TRUE = {"K": (-90, 1500), "W": (-9990, np.inf), "W/m2": (-900, 9990)}


def read_values(
    column: Column, mark: str, factors: Factors, signal: Signal, codes: Sequence[str] | None
) -> Array:
    """Return the values in SI, with NaN for no reading. Unless `codes` are given, judge them."""
    written = _without_codes(column, mark, signal, codes)
    with np.errstate(over="ignore"):
        values = factors[0] * written + factors[1]
    least, most = input_range(signal.unit)
    if codes is None and (like := _like_codes(written, signal.unit)).any():
        unit = "W/m2" if conversion(column.unit, "W/m2") else signal.unit
        low, high = _COULD_BE_TRUE.get(unit, (0, most))
        possible = like & (written >= low) & (written <= high) & (values >= least)
        _check_alone(column, np.where(like & ~possible, np.nan, written), possible)
        values[like] = np.nan
    wrong, right = (values < least) | (values > most), (values >= least) & (values <= most)
    if not wrong.any():
        return values
    # A failing sensor gives a few values far from the rest. A wrong unit gives many, or near ones.
    if codes is None and wrong.sum() <= right.sum():
        near = NEAR if signal.is_temperature else 2 * np.abs(values[right]).max()
        alike = (values > values[right].min() - near) & (values < values[right].max() + near)
        if not np.any(wrong & alike):
            return np.where(wrong, np.nan, values)
    index, cause = out_of_range(signal.unit, np.where(np.isnan(values), least, values)) or (0, "")
    hint = "; if it is a code for no reading, name it with --missing" * bool(right.any())
    if signal.is_temperature and factors != (1, 0):
        cause = f"{{cell}} is no plausible temperature in {column.unit}"
    elif "degC" in cause:
        cause += f": write the header as '{signal.name} [degC]'"
        hint = f', or give --column "{signal.name} [degC]={column.header[:80]}"{hint}'
    raise WallError(f"{column.fault(index, cause)}{hint}")


def _without_codes(column: Column, mark: str, signal: Signal, codes: Sequence[str] | None) -> Array:
    """Read the numbers, with NaN for the user's `codes` and for a word that says "no reading"."""
    if words := {code.strip().casefold() for code in codes or ()}:
        column = replace(column, cells=["" if c.casefold() in words else c for c in column.cells])
    written = read_numbers(column, mark, gaps=True)
    any_word = signal.is_temperature and codes is None  # a word may mean 0 W, but not 20 degC
    for row in np.flatnonzero(np.isnan(written)).tolist():
        if (cell := column.cells[row]).lower() in ("on", "off") or (not any_word and is_word(cell)):
            remedy = "write its value, or give --missing {cell} if it means no reading"
            raise column.fault(row, "{cell} is not a number; " + remedy)
    numbers = [number(word, "," if "," in word else ".") for word in words]
    return np.where(np.isin(written, [x for x in numbers if x is not None]), np.nan, written)


def _like_codes(values: Array, unit: str) -> np.ndarray:
    """Find the values that have a code's digits and stand apart from the column's others."""
    least = {"K": 99.9, "W": 6999.0}.get(unit, 999.0)  # of a positive code: 999 W is common
    like = np.isin(np.abs(values), _CODES) & ((values < 0) | (values >= least)) & (values != 127)
    rows, others = np.flatnonzero(like), np.flatnonzero(~like & ~np.isnan(values))
    if not len(others):
        return like & (np.abs(values) >= 999)
    codes = values[rows]
    reach = np.where(codes < 0, values[others].min(), values[others].max()) / codes
    # Among flows of many kW, the largest codes stand apart only from their neighbours.
    after = np.searchsorted(others, rows)
    beside = values[others[np.clip([after - 1, after], 0, len(others) - 1)]] / codes
    like[rows] = np.where(np.abs(codes) >= 9999, beside.max(axis=0), reach) < _APART
    return like


def _check_alone(column: Column, values: Array, codes: np.ndarray) -> None:
    """Refuse a code that could be true: one that lasts, tops a ramp, or switches on and off."""
    rows = np.flatnonzero(~np.isnan(values))
    steps = np.abs(np.diff(np.pad(values[rows], 2, "edge"))) if len(rows) else np.zeros(3)
    sudden = (steps[1:-2] > 2 * steps[:-3]) | (steps[2:-1] > 2 * steps[3:])
    lasting = np.append(codes[:-1] & codes[1:], False)[rows]
    switched = codes.sum() > 1 and len(np.unique(values[rows])) == 2
    for row in rows[codes[rows] & (lasting | ~sudden | switched)][:1].tolist():
        ways = f"give --missing none if it is true, or else --missing {values[row]:.12g}"
        raise column.fault(row, "{cell} may be a true value or a code for no reading; " + ways)


def note_doubts(column: Column, name: str, time: Array, kelvin: Array) -> None:
    """Tell what is odd about a column of temperatures, which are kept all the same."""
    for row in _spikes(kelvin)[:1]:
        cause = f"{{cell}} is a spike of over {SPIKE:g} K, and is kept"
        column.doubt(row, cause + "; if it is no reading, give --missing {cell}")
    if len(rows := _returns(time, kelvin)) >= max(len(kelvin) / 4, 3):
        column.doubt(rows[0], f"the readings alternate between levels; {ONE_SENSOR}")
    if column.unit and conversion(column.unit, "K") != (1, 0) and kelvin.min() > 500:
        column.notes.append(f"{name} is given in {column.unit}, but its values look like kelvin")
    if not column.unit and not USUAL_KELVIN[0] <= kelvin.min() <= kelvin.max() <= USUAL_KELVIN[1]:
        column.notes.append(f"{name} has no unit, and is read as kelvin; add [degC] or [K]")


def _spikes(kelvin: Array) -> Indices:
    """Find where one or two rows begin that are far from their neighbours. They may be a pulse."""
    steps = np.diff(kelvin)
    firsts = np.append(0, np.flatnonzero(np.abs(steps) > SPIKE) + 1)
    if len(firsts) == 1:
        return firsts[:0]
    lengths, leaps = np.diff(firsts, append=len(kelvin)), steps[firsts[1:] - 1]
    spikes = np.pad(leaps[:-1] * leaps[1:] < 0, 1)
    for end, near in ((0, 1), (-1, -2)):  # a step away from a room's warmth is no spike
        own, other = np.abs(kelvin[firsts[[end, near]]] - 293)
        spikes[end] = own > other and lengths[near] > lengths[end]
    return firsts[spikes & (lengths <= 2)]


def _returns(time: Array, kelvin: Array) -> Indices:
    """Find the rows that leap, within an hour, back to where the readings were just before."""
    leaps, returns = np.abs(np.diff(kelvin)), np.zeros(len(kelvin) - 1, dtype=bool)
    for back in range(2, min(9, len(kelvin))):
        returns[back - 1 :] |= np.abs(kelvin[back:] - kelvin[:-back]) < leaps[back - 1 :] / 4
    steps = np.diff(time)
    soon = (steps > 0) & (np.minimum(steps, np.roll(steps, 1)) <= 3600)
    return np.flatnonzero(returns & (leaps > 1) & soon) + 1
