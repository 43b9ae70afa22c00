"""A header's name and unit, and the way from that unit to SI."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...base.units import TIME_UNITS, conversion, plain_unit
from ...conduction.signals import FILM_UNIT, Ports, Signal

Factors = tuple[float, float]
_INPUT_UNITS = ("K", "W", "W/m2", FILM_UNIT, "W/(m.K)")
_BRACKET = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_ZONE = re.compile(r"(gmt|utc)[-+ 0-9:]*", re.IGNORECASE)


class Meaning(NamedTuple):
    """A column's name with underscores between its words, and its unit as written."""

    name: str
    unit: str

    @property
    def key(self) -> str:
        """The name in any letter case."""
        return self.name.casefold()


@lru_cache(maxsize=4096)
def split_header(cell: str) -> Meaning:
    """Split a header. Its unit stands in a bracket or after a comma, and remarks may follow.

    >>> split_header("Air temp, °F (sensor 2)"), split_header("T air [C](Hourly)").unit
    (Meaning(name='Air_temp', unit='°F'), 'C')
    """
    cell = cell.strip().lstrip("#").strip()[:200]
    brackets = list(_BRACKET.finditer(cell))
    name = cell[: brackets[0].start()] if brackets else cell
    candidates = [(match[1] or match[2] or "").strip() for match in brackets]
    tail = re.fullmatch(r"(.+),(.*)", name.strip()) or re.fullmatch(r"(.*)(°\w)", name.strip())
    if tail and (is_unit(tail[2]) or "°" in tail[2][:1] or _ZONE.fullmatch(tail[2].strip())):
        name, candidates = tail[1], [tail[2].strip(), *candidates]
    unit = [*filter(is_unit, candidates), *candidates, ""][0]
    return Meaning(re.sub(r"[\s_/-]+", "_", name.strip()), unit)


def is_unit(text: str) -> bool:
    """Whether this is the unit of some input, or of the time."""
    return plain_unit(text) in TIME_UNITS or any(conversion(text, unit) for unit in _INPUT_UNITS)


def to_input(unit: str, signal: Signal, ports: Ports) -> Factors | None:
    """Return (scale, offset) from a column's unit to an input's, or None if they do not match.

    A flow per area is multiplied by that of its face or of its wall. A section's source has none.
    """
    face = None if signal.is_source else ports.faces.get(str(signal.place))
    face = next(iter(ports.faces.values())) if isinstance(signal.place, int) else face
    if signal.is_flow and face and (per_area := conversion(unit, "W/m2")):
        return per_area[0] * face.area, 0.0
    return conversion(unit or signal.unit, signal.unit)
