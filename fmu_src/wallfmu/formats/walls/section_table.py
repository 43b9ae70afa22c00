"""A section from nested tables with the section file's keys."""

from typing import Any

from ...base.errors import WallError, located, quoted
from ...model.drawing.parts import Film, Flank, Material, Rectangle
from ...model.phase_change import PhaseChange
from ...model.section import Section, rectangle_label
from .wall_table import Table, arguments_of, known_keys, numbered

_SETTINGS = ("name", "length", "T_start", "steady_start", "ramp_inputs")
_TABLES = ("material", "boundary", "probe")
_LISTS = ("rectangle", "flank")
_FIXED = "a section is solved once, with its films and materials as they are"
# What a wall file takes, and why a section does not.
_FOR_WALLS = {
    "layer": "a file holds either [[layer]] or [[rectangle]]",
    "area": "a section has a length, in m along the junction",
    "method": 'a section is always solved by the method "exact"',
    "lumping": 'a section is always solved by the method "exact"',
    "studs": "draw them as rectangles",
    **dict.fromkeys(["variable_h", "variable_conductivity"], _FIXED),
    "emissivity": f"{_FIXED}; include radiation in h",
    **dict.fromkeys([*PhaseChange._fields, "melting_point", "freezing_point"], _FIXED),
    "z": "three dimensions are not solved",
}


def is_section(table: Table) -> bool:
    """Whether a file's table draws a section, and not a wall."""
    keys = {key.strip().lower() for key in table}
    return "rectangle" in keys or ("layer" not in keys and bool(keys & {"rectangles", "flank"}))


def section_from_table(table: Table, default_name: str = "Section") -> Section:
    """Make a section. Keys may be in any letter case; names keep theirs."""
    given = _keys(table, (*_SETTINGS, *_TABLES, *_LISTS))
    for key in _TABLES:
        if not isinstance(given.setdefault(key, {}), dict):
            raise WallError(f"write [{key}] with single brackets, and a line for each name")
        for name, value in given[key].items():
            if name in _SETTINGS and not isinstance(value, dict | list):
                raise WallError(f"{name} belongs at the top of the file, above every [table]")
    drawn, flanks = (numbered(given, key) for key in _LISTS)
    if not given["boundary"]:
        raise WallError("there is no [boundary]; name one, as in: outside = { h = 25.0 }")
    rectangles = []
    for number, entry in drawn:
        fill = entry.get("material", entry.get("boundary")) if isinstance(entry, dict) else None
        rectangles.append(_made(Rectangle, rectangle_label(number, fill), entry, "x", "y"))
    materials = {
        name: _made(Material, f"material {quoted(name)}", entry, "conductivity")
        for name, entry in given["material"].items()
    }
    settings: Table = {"name": default_name} | {k: given[k] for k in _SETTINGS if k in given}
    return Section(
        rectangles,
        {name: _made(Film, f"boundary {quoted(name)}", x) for name, x in given["boundary"].items()},
        materials=materials,
        probes=given["probe"],
        flanks=[_made(Flank, f"flank {n}", x, "length") for n, x in flanks],
        **settings,
    )


def _made(kind: type, place: str, table: object, *needed: str) -> Any:
    with located(place):
        keys = _keys(table, arguments_of(kind))
        for key in (key for key in needed if key not in keys):
            raise WallError(f"{key} is missing")
        return kind(**keys)


def _keys(table: object, known: tuple[str, ...]) -> Table:
    written = {key.strip().lower(): table[key] for key in table} if isinstance(table, dict) else {}
    for key in sorted(written.keys() & _FOR_WALLS):
        raise WallError(f"a section takes no {key}: {_FOR_WALLS[key]}")
    # Here "boundary" is no choice among words but a name, which keeps its letter case.
    return known_keys(table, known) | {k: x for k, x in written.items() if k == "boundary"}
