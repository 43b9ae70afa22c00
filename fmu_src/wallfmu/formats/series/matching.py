"""Which column is the time, and which are inputs."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.errors import WallError, quoted, unknown
from ...conduction.signals import Ports
from .header import split_header
from .stamps import is_stamp

TIME_NAMES = ("time", "timestamp", "time_stamp", "datetime", "date_time")
CALENDAR = ("year", "month", "day", "hour", "minute", "second")
CLOCK = ("time", "date", *CALENDAR)
# Short names for the calendar's parts, in the order in which they are taken: "mm" serves twice.
_SHORT = {"year": "y yr yy yyyy", "month": "m mo mon mth mm mn", "day": "d dy dd da"}
_SHORT |= {"hour": "h hr hh", "minute": "mi min mm mn", "second": "sec ss"}
MISSPELT = 0.8  # the likeness to an input's name from which a header counts as a slip
MAX_LISTED = 100
_COMPLETE = (
    "Complete those that you need with a header or a number, and with a unit such as [degC] "
    "before the = if the file has none"
)


@dataclass(frozen=True)
class Reading:
    """The user's answers to what a file leaves open."""

    columns: Mapping[str, str] = field(default_factory=dict)  # header or number, by "input [unit]"
    ignored: Sequence[str] = ()
    dates: str | None = None  # "day-first", "month-first" or "year-first"
    decimal: str | None = None  # "." or ","
    sheet: str | None = None
    bridge_gaps: bool = True
    missing: Sequence[str] | None = None  # the codes for no reading; None leaves it to the reader
    only: Mapping[str, str] = field(default_factory=dict)  # what the rows to read hold, by header
    time_zone: str | None = None  # such as "Europe/Berlin", whose clock the stamps show
    hold: bool = False  # a reading holds until the next, so that a gap is no fault


class Match(NamedTuple):
    """The column and the unit of each input and each part of the time, and the headers left."""

    places: dict[str, int]
    units: dict[str, str]
    only: dict[int, str]
    unused: list[str]


class Vocabulary:
    """The names that a series may use, and the user's own. A bare face takes its air's too."""

    def __init__(self, ports: Ports, reading: Reading) -> None:
        self._inputs, self._ignored, self._only = list(ports.columns), reading.ignored, reading.only
        self._with_film = {signal.name: signal for signal in ports.film_inputs}
        self.signals = {signal.name: signal for signal in ports.inputs} | self._with_film
        self._outputs = {split_header(signal.name).key for signal in ports.outputs}
        self._spellings: dict[str, list[str]] = {}
        for each in self.signals:
            self._spellings.setdefault(split_header(each).key, []).append(each)
        self._mapped: dict[str, tuple[str, str]] = {}
        for target, header in reading.columns.items():
            meaning = split_header(target)
            name = meaning.key if meaning.key in CLOCK else self.input(target)
            if name is None:
                raise unknown("input", target, ["time", *self._inputs])
            if name in self._mapped:
                raise WallError(f"--column gives {name} twice")
            self._mapped[name] = header, meaning.unit

    def score(self, cells: list[str]) -> float:
        """Rate a row as the header: by its known names, and then by its width."""
        if not any(any(map(str.isalpha, cell)) for cell in cells):
            return 0.0
        known = {at: name for at, cell in enumerate(cells) if (name := self._own_name(cell))}
        for name, (header, _) in self._mapped.items():
            if not header.strip().isdecimal():
                known |= dict.fromkeys(_named(header, cells), name)
        width = sum(map(bool, cells))
        if not known or (width == 1 and set(known.values()) <= set(CLOCK)):
            return 0.0
        return len(known) + 1 - 1 / width

    def match(self, cells: list[str], sample: list[str]) -> Match:
        """Match a header's cells. `sample` is a row of values, for the message if that fails."""
        for header in (*(header for header, _ in self._mapped.values()), *self._only):
            if not _chosen(header, cells):
                cause = unknown("column", header, filter(None, cells))
                raise WallError(f"{cause}. {_listed(cells, sample)}")
        only = {_chosen(header, cells)[0]: value for header, value in self._only.items()}
        found = Match({}, {}, only, [])
        for name, (header, unit) in self._mapped.items():
            for at in _chosen(header, cells):
                _place(found, name, at, unit or split_header(cells[at]).unit)
        ignored = [at for header in self._ignored for at in _chosen(header, cells)]
        taken = {*found.places.values(), *only, *ignored}
        free = {at: cell for at, cell in enumerate(cells) if at not in taken}
        for at, cell in free.items():
            if own := self._own_name(cell):
                _place(found, own, at, split_header(cell).unit)
        if "time" not in found.places:
            _place_other_times(found, free)
        _check_parts(set(found.places))
        for name in found.places.keys() & self._with_film:
            side = self._with_film[name].place
            if f"T_surface_{side}" in found.places or f"T_air_{side}" not in found.places:
                raise WallError(
                    f"the {side} face has no film: it takes T_surface_{side} alone, or else "
                    f"T_air_{side} and gets a film; leave out a column with --ignore"
                )
        found.unused.extend(x for at, x in free.items() if x and at not in found.places.values())
        slips = [(slip, cell) for cell in found.unused if (slip := self._slip(cell))]
        timed = found.places.keys() & {"time", "date", "day", "hour"}
        if not timed or found.places.keys() <= set(CLOCK):
            lack, options = self._lacking(found, bool(timed), sample[: len(cells)])
            lack += "".join(f" ({slip})" for slip, _ in slips[:1])
            raise WallError(f"{lack}. {_listed(cells, sample)}. {_COMPLETE}: {options}")
        for slip, cell in slips:
            raise WallError(f"{slip}; to leave the column out, give --ignore {quoted(cell)}")
        return found

    def input(self, header: str) -> str | None:
        """Find the input that a header names: in any letter case, unless two differ by that."""
        names = self._spellings.get((meaning := split_header(header)).key, [])
        exact = (name for name in names if split_header(name).name == meaning.name)
        return names[0] if len(names) == 1 else next(exact, None)

    def _own_name(self, cell: str) -> str | None:
        key = split_header(cell).key
        name = "time" if key in TIME_NAMES else "date" if key == "date" else self.input(cell)
        if name in self._with_film and self._mapped.keys() & self._inputs:
            return None  # one who maps the wall's own inputs asks for no film
        return None if name in self._mapped else name

    def _slip(self, cell: str) -> str:
        """Say so if an unused header looks as if it was meant as an input."""
        if (key := split_header(cell).key) in self._outputs:
            inputs = ", ".join(self._inputs)
            return f"{quoted(cell)} is an output of this wall, whose inputs are {inputs}"
        # One who maps an input has a file of other names, in which "T_dew" is no slip.
        prefixed = re.match("(t|q|h)_", key) and self._mapped.keys() <= set(CLOCK)
        own = [split_header(name).key for name in self._inputs]
        near = prefixed or difflib.get_close_matches(key, own, cutoff=MISSPELT)
        return str(unknown("input", cell, self.signals)) if near and not self.input(cell) else ""

    def _lacking(self, found: Match, timed: bool, row: list[str]) -> tuple[str, str]:
        """Say whether the time or an input is lacking, and write the options that give them."""
        lack, options = "no column is an input", []
        if not timed:
            stamped = [at + 1 for at, cell in enumerate(row) if is_stamp(cell)]
            lack, options = "there is no 'time' column", [f"time={[*stamped, 'COLUMN'][0]}"]
            options += [f"{part}=COLUMN" for part in CALENDAR[:5] if not stamped and len(row) > 3]
        if found.places.keys() <= set(CLOCK):
            lack = lack if timed else "no header names a 'time' column or an input"
            options += [f"{name}=COLUMN" for name in list(self.signals)[:MAX_LISTED]]
        return lack, " ".join(f'--column "{option}"' for option in options)


def _place_other_times(found: Match, free: dict[int, str]) -> None:
    """Take the calendar's parts from columns of their own, or else a nameless first column."""
    keys = {split_header(cell).key.removesuffix("s"): at for at, cell in free.items()}
    left, short = {at: split_header(cell).key for at, cell in free.items()}, {}
    for part, names in _SHORT.items():
        for at in [at for at, key in left.items() if key in (part, *names.split())][:1]:
            if not (left.pop(at) == "min" and "max" in left.values()):  # that is no minute
                short[part] = at
    dated = "date" not in found.places and {"month", "day"} <= {*short, *keys, *found.places}
    keys = short | keys if dated else keys
    timed = "hour" in {*keys, *found.places}
    for part in CALENDAR[:3] * dated + CALENDAR[3:] * timed:
        if part in keys and part not in found.places:
            _place(found, part, keys[part], "")
    if free.get(0) in ("", "Unnamed: 0") and not found.places.keys() & set(CLOCK):
        _place(found, "time", 0, "")


def _check_parts(names: set[str]) -> None:
    """Refuse a part of the time that could not be used."""
    date, time = (CALENDAR[:3], {"month", "day"}, "date"), (CALENDAR[3:], {"hour"}, "time")
    for parts, needed, rival in date, time:
        given = [part for part in parts if part in names]
        if given and (rival in names or not needed <= names):
            needs = " and ".join(sorted(needed))
            raise WallError(f"a column for the {given[0]} needs {needs}, and no {rival} beside it")


def _listed(cells: list[str], sample: list[str]) -> str:
    values = [*sample, *[""] * len(cells)]
    names = [
        f"{at + 1} {quoted(cell) if cell else f'(no name; holds {quoted(values[at])})'}"
        for at, cell in enumerate(cells[:MAX_LISTED])
        if cell or values[at]
    ]
    return f"The columns are {', '.join(names)}" + ", and more" * (len(cells) > MAX_LISTED)


def _place(found: Match, name: str, at: int, unit: str) -> None:
    if name in found.places:
        raise WallError(f"columns {found.places[name] + 1} and {at + 1} both give {name}")
    found.places[name], found.units[name] = at, unit


def _chosen(asked: str, cells: list[str]) -> list[int]:
    """Find the columns that the user means: by their header, or else by number."""
    return _named(asked, cells) or [at for at in range(len(cells)) if str(at + 1) == asked.strip()]


def _named(asked: str, cells: list[str]) -> list[int]:
    """Find a header that is written whole, or else without its remarks, or without its unit."""
    key, unit = split_header(asked).key, split_header(asked).unit
    bare = asked.rstrip(" )]").endswith(unit.rstrip(" )]"))  # of remarks
    for same in (
        lambda cell: cell.split() == asked.split(),
        lambda cell: cell.casefold().split() == asked.casefold().split(),
        lambda cell: bare and split_header(cell).key == key and split_header(cell).unit == unit,
        lambda cell: not unit and split_header(cell).key == key,
    ):
        if places := [at for at, cell in enumerate(cells) if cell and same(cell)]:
            return places
    return []
