"""Named materials, from materials.csv, and the resistance of air gaps."""

import bisect
import csv
import difflib
import functools
import re
from pathlib import Path
from typing import NamedTuple

from ..base.errors import WallError, quoted, unknown
from ..base.ranges import checked

SOURCES = {
    "EN 12524": "EN 12524:2000, the forerunner of ISO 10456, as the library ht gives it",
    "ASHRAE 2013": "ASHRAE Handbook, Fundamentals, 2013, as the library ht gives it",
    "ASHRAE 2005": "ASHRAE Handbook, Fundamentals, 2005, chapters 25 and 30, as EnergyPlus's "
    "data set gives it",
}

# ISO 6946:2007, unventilated air layers between faces of high emissivity: m, and m2 K/W.
_GAPS = (0.0, 0.005, 0.007, 0.010, 0.015, 0.025, 0.050, 0.100, 0.300)
_GAP_RESISTANCES = {
    "horizontal": (0.0, 0.11, 0.13, 0.15, 0.17, 0.18, 0.18, 0.18, 0.18),
    "upward": (0.0, 0.11, 0.13, 0.15, 0.16, 0.16, 0.16, 0.16, 0.16),
    "downward": (0.0, 0.11, 0.13, 0.15, 0.17, 0.19, 0.21, 0.22, 0.23),
}


class TableRow(NamedTuple):
    """A row of the table. `source` is a key of `SOURCES`, and `entry` the row's name there."""

    name: str
    other_names: tuple[str, ...]
    group: str
    conductivity: float
    density: float
    specific_heat: float
    source: str
    entry: str


@functools.cache
def all_materials() -> tuple[TableRow, ...]:
    """Read the table. Not on import: an FMU holds this module, but not the file."""
    lines = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()
    return tuple(
        TableRow(name, tuple(re.findall("[^;]+", also)), group, float(k), float(rho), float(c), *of)
        for name, also, group, k, rho, c, *of in csv.reader(lines[1:])
    )


def material_properties(name: object) -> tuple[float, float, float]:
    """Return conductivity (W/(m K)), density (kg/m3) and specific heat (J/(kg K)).

    >>> material_properties("Mineral wool")
    (0.04, 32.0, 840.0)
    """
    if not isinstance(name, str):
        raise WallError(f"material must be a name in quotes, not {quoted(name)}")
    rows = {_bare(each): row for row in all_materials() for each in (row.name, *row.other_names)}
    if row := rows.get(_bare(name)):
        return row.conductivity, row.density, row.specific_heat
    if _bare(name) in ("air", "airgap", "airspace", "cavity"):
        raise WallError(f"{quoted(name)} is no material; a layer of air takes air_gap, its width")
    alike = difflib.get_close_matches(_bare(name)[:100], rows, n=3, cutoff=0.0)
    # A slip of the pen first, then the rows that hold the word, then whatever is least unlike.
    slips = difflib.get_close_matches(_bare(name)[:100], alike, cutoff=0.8)
    near = [rows[key] for key in slips] + materials_with(name) or [rows[key] for key in alike]
    names = ", ".join(list(dict.fromkeys(repr(row.name) for row in near))[:5])
    raise WallError(
        f"unknown material {quoted(name)}; the nearest: {names}. 'wallfmu materials' lists all"
    )


def materials_with(word: str) -> list[TableRow]:
    """List the rows that have `word` in a name or in their group."""
    return [
        row
        for row in all_materials()
        if any(_bare(word) in _bare(text) for text in (row.name, *row.other_names, row.group))
    ]


def air_gap_resistance(width: object, heat_flow: object = "horizontal") -> float:
    """Return an unventilated gap's resistance in m2 K/W, linear between ISO 6946's widths (m)."""
    if not isinstance(heat_flow, str) or heat_flow not in _GAP_RESISTANCES:
        raise unknown("heat_flow", heat_flow, _GAP_RESISTANCES)
    gap, resistances = checked("air_gap", width), _GAP_RESISTANCES[heat_flow]
    above = bisect.bisect_left(_GAPS, gap)
    short = (_GAPS[above] - gap) / (_GAPS[above] - _GAPS[above - 1])
    return resistances[above] - short * (resistances[above] - resistances[above - 1])


def _bare(name: str) -> str:
    """Drop what spellings differ in: letter case, spaces, hyphens, and fibre or fiber."""
    return re.sub(r"[\s_-]", "", name.casefold()).replace("fiber", "fibre")
