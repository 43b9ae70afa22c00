"""The LOCATION line of an EPW file, in which a comma may be a separator, a decimal mark or text."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...base.errors import WallError
from ..numbers import Column, is_number, read_numbers
from ..table import Header

FIRST = 6  # the latitude's field, after five of text
_LIMITS = {"latitude": 90, "longitude": 180, "time zone": 14, "elevation": 9000}
_PART_HOUR_ZONES = {-9.5, -4.5, -3.5, -2.5, 3.5, 4.5, 5.5, 6.5, 8.5, 9.5, 10.5, 11.5}
_PART_HOUR_ZONES |= {5.75, 8.75, 12.75}
FARTHEST_ZONE = 3.5  # hours from the sun's time; western China is 3 off


class Site(NamedTuple):
    """Where a weather file was recorded."""

    latitude: float  # degrees north
    longitude: float  # degrees east
    time_zone: float  # hours ahead of UTC
    elevation: float  # m

    def __str__(self) -> str:
        return ", ".join(f"{name} {value:g}" for name, value in zip(_LIMITS, self, strict=True))


def read_site(header: Header) -> tuple[Site, bool]:
    """Return the site, and whether it was a choice among several readings of the line."""
    cells = list(header.cells)
    while not cells[-1]:
        cells.pop()
    numbers = [at for at, cell in enumerate(cells) if is_number(cell)]
    if numbers and numbers[-1] == FIRST + 3:
        fields = zip(_LIMITS, cells[FIRST:], strict=False)
        if len(cells) == FIRST + 4 or all(map(is_number, cells[FIRST : FIRST + 4])):
            return Site(*(_field(name, cell, header.line) for name, cell in fields)), False
    readings = sorted(_readings(cells[:40]), key=lambda reading: reading[0])
    if not readings:
        raise WallError(f"line {header.line}: LOCATION must end with {', '.join(_LIMITS)}")
    (least, site), *others = readings
    for cost, other in others:
        if cost == least and other[:2] != site[:2]:
            raise WallError(
                f"line {header.line}: LOCATION reads both as {site} and as {other}; "
                "give it ten fields, with decimal points"
            )
    return site, any(other[:3] != site[:3] for _, other in others)


def _field(name: str, cell: str, line: int) -> float:
    column = Column(name, [cell], [line])
    value = float(read_numbers(column, "," if "," in cell else ".")[0])
    if abs(value) > _LIMITS[name]:
        raise column.fault(0, f"{cell} lies outside -{_LIMITS[name]} to {_LIMITS[name]}")
    return value


def _readings(cells: list[str]) -> Iterator[tuple[float, Site]]:
    """Yield each way to find the four numbers, with a count of what is odd about it."""
    # Earlier numbers are split first: "5,5,120" is India's zone sooner than 5.12 m.
    for start, splits in itertools.product(
        range(1, len(cells)), itertools.product((2, 1), repeat=4)
    ):
        ends = list(itertools.accumulate(splits, initial=start))
        texts = [",".join(cells[a:b]) for a, b in itertools.pairwise(ends)]
        if ends[-1] > len(cells) + (splits[-1] == 1):
            continue
        try:
            if not all(re.fullmatch(r"[^,]*|[^,.]+,\d+", text) for text in texts):
                continue
            texts[-1] = texts[-1] if ends[-1] <= len(cells) else "0"
            site = Site(*map(_field, _LIMITS, texts, [0] * 4))
        except WallError:
            continue
        if site.time_zone % 1 and site.time_zone not in _PART_HOUR_ZONES:
            continue
        off = abs((site.time_zone - site.longitude / 15 + 12) % 24 - 12)
        whole = [text.lstrip("+-").isdigit() for text in texts[:2]]
        oddities = (
            start != FIRST,
            2 * max(sum(map(is_number, cells[FIRST - 1 : start])) - 1, 0),  # one is the station's
            2 in splits,
            1.25 * (ends[-1] > len(cells)),
            1.25 * sum(map(is_number, cells[ends[-1] :])),
            2 * (splits[0] != splits[1]) + 0.5 * (whole[0] != whole[1]),
            3 * (off > FARTHEST_ZONE),
        )
        yield sum(oddities), site
