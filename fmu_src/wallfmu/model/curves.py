"""Properties that follow the temperature: tables of (K, value)."""

import bisect
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any

from ..base.errors import WallError, located
from ..base.ranges import QUANTITIES, checked, temperature

Curve = tuple[tuple[float, float], ...]

MAX_ROWS = 1000
NARROWEST_RANGE = 1e-3  # K between two temperatures of a table or a range
ROUNDING = 1e-12  # K by which one temperature may differ when given in two units


def is_list(value: object) -> bool:
    """Whether a value is a list, a tuple or an array, and no number or text."""
    has_rows = getattr(value, "ndim", isinstance(value, Sequence))
    return bool(has_rows) and not isinstance(value, str | dict)


def checked_curve(key: str, rows: Any, read: Callable[[object], float] | None = None) -> Curve:
    """Return a table whose temperatures rise. Its first row may give the units of the others."""
    if not is_list(rows) or not all(is_list(row) and len(row) == 2 for row in rows):
        raise WallError(f'{key} must be a table such as [["0 degC", a], ["40 degC", b]]')
    headed = len(rows) > 0 and all(_is_unit(cell) for cell in rows[0])
    if not 2 <= len(rows) - headed <= MAX_ROWS:
        raise WallError(f"{key} needs 2 to {MAX_ROWS} rows, not {len(rows) - headed}")
    curve: list[tuple[float, float]] = []
    for number, row in enumerate(rows[headed:], 1 + headed):
        with located(f"{key}, row {number}"):
            at, value = map(_with_unit, row, rows[0]) if headed else row
            T = temperature("the temperature", at)
            if curve and T - curve[-1][0] < NARROWEST_RANGE * (1 - 1e-9):
                raise WallError(
                    f"the temperatures must rise, by {NARROWEST_RANGE:g} K at least, but "
                    f"{T:g} K follows {curve[-1][0]:g} K"
                )
            curve.append((T, read(value) if read else checked(key, value)))
    return tuple(curve)


def checked_enthalpy(key: str, rows: Any, read: Callable[[object], float]) -> Curve:
    """Return a table whose enthalpy rises too. `read` turns each value to J/kg."""
    curve = checked_curve(key, rows, read)
    for number, (before, after) in enumerate(pairwise(curve), 2 + len(rows) - len(curve)):
        if after[1] - before[1] < QUANTITIES["specific_heat"].least * (after[0] - before[0]):
            raise WallError(
                f"{key}, row {number}: the enthalpy must rise, but {after[1]:g} J/kg follows "
                f"{before[1]:g} J/kg; if the rows give the heat of each interval, add them up"
            )
    return curve


def _is_unit(cell: object) -> bool:
    return isinstance(cell, str) and not re.match(r"\W*\d", cell[:100])


def _with_unit(cell: object, unit: str) -> object:
    plain = isinstance(cell, Real) and not isinstance(cell, bool)
    return f"{cell} {unit}" if plain else cell


def slopes(curve: Curve) -> list[float]:
    """Return the slope between each two rows."""
    return [(b - a) / (later - earlier) for (earlier, a), (later, b) in pairwise(curve)]


def tangent(curve: Curve, at: float) -> tuple[float, float]:
    """Return the value, which is constant beyond the ends, and the slope just above `at`."""
    at = min(max(at, curve[0][0]), curve[-1][0])
    row = min(bisect.bisect(curve, at, key=lambda row: row[0]), len(curve) - 1) - 1
    slope = slopes(curve[row : row + 2])[0]
    return curve[row][1] + slope * (at - curve[row][0]), slope


def sensible_slope(enthalpy: Curve) -> float:
    """Return the greater of the solid's and the liquid's specific heats: the two end slopes."""
    return max(*slopes(enthalpy[:2]), *slopes(enthalpy[-2:]))


def latent_parts(enthalpy: Curve) -> list[float]:
    """Return the J/kg between each two rows that is latent: the rise beyond `sensible_slope`."""
    sensible = sensible_slope(enthalpy) * (1 + 1e-9)
    rises = ((later - earlier, b - a) for (earlier, a), (later, b) in pairwise(enthalpy))
    return [max(rise / width - sensible, 0.0) * width for width, rise in rises]
