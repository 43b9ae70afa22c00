"""A wall as nested tables with the wall file's keys, and back."""

import functools
import inspect
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from ...base.errors import WallError, located, quoted
from ...model.studs import Studs
from ...model.wall import Boundary, Layer, Probe, Source, Wall, layer_label
from .slips import unknown_key

Table = dict[str, Any]

_SETTINGS = ("name", "area", "method", "lumping", "T_start", "steady_start", "ramp_inputs")
_SIDES, _FILM = ("outside", "inside"), ("h", "variable_h", "emissivity")
_LISTS: dict[str, Any] = {"layer": Layer, "source": Source, "probe": Probe}
_CHOICES = ("method", "lumping", "boundary", "heat_flow", "side")


def wall_from_table(table: Table, default_name: str = "Wall") -> Wall:
    """Make a wall. Keys and the words that choose a method or boundary may be in any case."""
    given = known_keys(table, [*_SETTINGS, *_SIDES, *_LISTS])
    if "layer" not in given:
        raise WallError("there is no [[layer]]; a wall needs at least one")
    arguments: Table = {"name": default_name} | {k: given[k] for k in _SETTINGS if k in given}
    for side in (side for side in _SIDES if side in given):
        with located(f"[{side}]"):
            keys = known_keys(given[side], ["boundary", *_FILM])
            arguments[side] = Boundary(keys.pop("boundary", "temperature"), **keys)
    targets: dict[int, Any] = {}
    for key, kind in _LISTS.items():
        arguments[f"{key}s"] = [_entry(key, kind, *each, targets) for each in numbered(given, key)]
    wall = Wall(**arguments)
    if wall.semi_infinite and "inside" in given:
        raise WallError("[inside]: a semi-infinite wall has no inside face")
    for number, U_value in targets.items():
        with located(layer_label(number, wall.layers[number - 1].name)):
            wall = wall.with_U_value(U_value, number)
    return wall


def table_from_wall(wall: Wall) -> Table:
    """Return the table, in SI numbers alone, from which `wall_from_table` makes the same wall."""
    table: Table = {key: getattr(wall, key) for key in _SETTINGS}
    for side, boundary in wall.faces.items():
        table[side] = {"boundary": boundary.kind} | {key: getattr(boundary, key) for key in _FILM}
    return table | {key: list(map(asdict, getattr(wall, f"{key}s"))) for key in _LISTS}


def _entry(key: str, kind: Any, number: int, table: object, targets: dict[int, Any]) -> Any:
    """Make a layer, source or probe. A layer that asks for a U-value adds it to `targets`."""
    name = table.get("name") if isinstance(table, dict) else None
    with located(layer_label(number, name) if kind is Layer else f"{key} {number}"):
        keys = known_keys(table, arguments_of(kind))
        if isinstance(keys.get("thickness"), dict):
            if targets:
                raise WallError(f"layer {min(targets)} has its thickness from a U_value already")
            targets[number] = known_keys(keys["thickness"], ["U_value"]).get("U_value")
            keys["thickness"] = 1.0  # until the rest of the wall is known
        if keys.get("studs") is not None:
            with located("studs"):
                keys["studs"] = Studs(**known_keys(keys["studs"], arguments_of(Studs)))
        if kind is Probe and "layer" not in keys:
            raise WallError("layer is missing")
        made = kind(**keys)
        if kind is Layer and number in targets and made.melts:
            keys["thickness"] = 2.0
            thicker = kind(**keys)
            if (thicker.latent_heat, thicker.enthalpy) != (made.latent_heat, made.enthalpy):
                raise WallError("heat per m2 needs a stated thickness, not one from a U_value")
        return made


def numbered(table: Table, key: str) -> list[tuple[int, Any]]:
    """List the entries under [[key]], each with its number."""
    if not isinstance(entries := table.get(key, []), list):
        raise WallError(f"write each {key} under [[{key}]], with double brackets")
    return list(enumerate(entries, 1))


@functools.cache
def arguments_of(kind: type) -> tuple[str, ...]:
    """List the keys that a record takes."""
    return tuple(inspect.signature(kind).parameters)


def known_keys(table: object, known: Iterable[str]) -> Table:
    """Return the table with its keys spelt as in `known`, and refuse any other."""
    if not isinstance(table, dict):
        raise WallError(f"expected a table of keys, not {quoted(table)}")
    spelling = {key.lower(): key for key in known}
    result: Table = {}
    for written, value in table.items():
        key = spelling.get(written.strip().lower())
        if key is None:
            if written in _SETTINGS:
                raise WallError(f"{written} belongs at the top of the file, above every [table]")
            raise unknown_key(written, spelling.values())
        if key in result:
            raise WallError(f"{key} is given twice")
        result[key] = value.strip().lower() if key in _CHOICES and isinstance(value, str) else value
    return result
