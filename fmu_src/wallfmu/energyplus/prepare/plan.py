"""Which surfaces are coupled, and by which wall."""

import functools
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...base.errors import WallError, located, quoted, warn
from ...conduction.reduce.section.two_faces import two_faced
from ...conduction.system import System
from ...fmi.description import identifier
from ...fmi.holdings import holding
from ...fmi.native.compiler import can_build_native
from ...fmi.package import build_fmu
from ...formats.file_kinds import is_fmu
from ...formats.text import PathLike
from ...formats.walls.constructions import construction_layers, layered_wall, with_sources
from ...formats.walls.idf import Model
from ...formats.walls.loading import load
from ...model.kinds import kind_of
from ...model.section import Section
from ...model.wall import MESH_METHODS, Boundary, Wall
from .acting import REFUSED, Acting
from .partners import written_out
from .surfaces import INTERIOR, Surface, find_surface, surfaces

Replacement = Wall | Section | PathLike | None
Solid = Wall | System | Path  # what an FMU is built from, or the FMU


class Coupling(NamedTuple):
    """A surface, the one on its far side if that is coupled with it, and their wall or FMU."""

    surface: Surface
    partner: Surface | None
    wall: Solid

    @property
    def sides(self) -> list[Surface]:
        """The surface, and then its partner."""
        return [self.surface, self.partner] if self.partner else [self.surface]


class Plan(NamedTuple):
    """The model with the far sides written out, its couplings, and why surfaces are left."""

    model: Model
    couplings: list[Coupling]
    skipped: dict[str, str]


def is_outer_wall(surface: Surface) -> bool:
    """Whether a surface is a wall that does not lie within the building."""
    return surface.kind == "wall" and surface.boundary not in INTERIOR


def planned(
    path: PathLike,
    model: Model,
    named: Mapping[str, Replacement],
    constructions: Mapping[str, Replacement],
    wanted: Callable[[Surface], bool],
) -> Plan:
    """Couple the `named` surfaces, those of the `constructions`, and those `wanted`, in turn.

    One that cannot be coupled is refused if it is named or given a wall, and else is left.
    """
    every = surfaces(model)
    chosen = [find_surface(model, name, every) for name in named]
    walls = _by_construction(model, constructions, every)
    having = [surface for surface in every if surface.construction in walls]
    model = written_out(model, [*chosen, *having, *filter(wanted, every)])
    planner, skipped = _Planner(path, model), {}
    for surface, replacement in zip(chosen, named.values(), strict=True):
        if (earlier := planner.taken.get(surface.key)) is None:
            with located(f"surface {quoted(surface.name)} cannot be coupled"):
                planner.couple(planner.surfaces[surface.key], replacement)
        elif earlier.surface.key == surface.key:
            raise WallError(f"surface {quoted(surface.name)} is named twice")
        elif replacement is not None:
            raise WallError(
                f"surface {quoted(surface.name)} is the far side of "
                f"{quoted(earlier.surface.name)}; name one of them, with the wall for both"
            )
    excepted = set(planner.taken)
    for surface in (s for s in having if walls[s.construction] is not None):
        with located(f"surface {quoted(surface.name)} cannot be given its construction's wall"):
            if surface.key not in planner.taken:
                planner.couple(planner.surfaces[surface.key], walls[surface.construction])
            far = planner.taken[surface.key].surface
            if surface.key not in excepted and far.construction != surface.construction:
                raise WallError(
                    f"it is the far side of {quoted(far.name)}; name one of their constructions, "
                    "with the wall for both"
                )
    rest = [planner.surfaces[surface.key] for surface in having]
    for surface in [*rest, *filter(wanted, planner.surfaces.values())]:
        try:
            if surface.key not in planner.taken:
                planner.couple(surface, None)
        except WallError as error:
            skipped[surface.name] = str(error)
    if not planner.couplings:
        reasons = "".join(f"\n  {name}: {reason}" for name, reason in skipped.items())
        raise WallError(f"there is no such surface that can be coupled{reasons}")
    return Plan(model, planner.couplings, skipped)


def built(couplings: list[Coupling], folder: Path, runtime: str | None) -> list[Path]:
    """Return each coupling's FMU, with one built into `folder` for each different wall."""
    paths: dict[Solid, Path] = {}
    for _, _, wall in couplings:
        if isinstance(wall, Path):
            paths[wall] = wall
        elif wall not in paths:
            path = folder / f"{len(paths) + 1}_{identifier(wall.name)}.fmu"
            paths[wall] = _built(wall, path, runtime)
    return [paths[coupling.wall] for coupling in couplings]


def _built(wall: Wall | System, path: Path, runtime: str | None) -> Path:
    if runtime is None and can_build_native() and holding(wall).method not in MESH_METHODS:
        try:
            return build_fmu(wall, path, runtime="native")
        except WallError as error:
            warn(f"the slower python runtime is used for {quoted(wall.name)}, as {error}")
    return build_fmu(wall, path, runtime=runtime or "python")


def _by_construction(
    model: Model, constructions: Mapping[str, Replacement], every: list[Surface]
) -> dict[str, Replacement]:
    """Key the walls by their constructions' names in lower case, and refuse a name in vain."""
    walls: dict[str, Replacement] = {}
    for name, wall in constructions.items():
        key = construction_layers(model, name)[0].word(0)
        if key in walls:
            raise WallError(f"construction {quoted(name)} is named twice")
        if all(surface.construction != key for surface in every):
            raise WallError(f"no wall, roof, floor, door or mass has construction {quoted(name)}")
        walls[key] = wall
    return walls


class _Planner:
    def __init__(self, path: PathLike, model: Model) -> None:
        self._path, self._model, self._acting = path, model, Acting(model)
        self.surfaces = {surface.key: surface for surface in surfaces(model)}
        self._facing: dict[str, list[str]] = {}
        for surface in self.surfaces.values():
            if surface.boundary == "surface":
                self._facing.setdefault(surface.beyond, []).append(surface.key)
        self.couplings: list[Coupling] = []
        self.taken: dict[str, Coupling] = {}
        self._walls: dict[str, Wall] = {}
        self._given: Callable[[Any], Solid] = functools.cache(_given)

    def couple(self, surface: Surface, replacement: Replacement) -> None:
        replaced = replacement is not None
        self._check(surface)
        if not (isinstance(replacement, str | os.PathLike | None) or hasattr(replacement, "kinds")):
            raise WallError(
                f"give it a Wall, a Section, a file or an FMU, not {quoted(replacement)}"
            )
        wall = self._own_wall(surface) if replacement is None else self._given(replacement)
        if partner := self._partner(surface):
            with located(f"its far side, {quoted(partner.name)}"):
                self._check(partner)
                if not replaced and self._layers(partner)[::-1] != self._layers(surface):
                    partner = None  # each side is a wall of its own, as it is to EnergyPlus
        if not partner and surface.boundary in ("surface", "zone", "space"):
            self._check_one_side(surface, replaced)
        self.couplings.append(coupling := Coupling(surface, partner, wall))
        self.taken |= {side.key: coupling for side in coupling.sides}

    def _partner(self, surface: Surface) -> Surface | None:
        """Find the far side, if each of the two is named by the other and by no third."""
        facing = self._facing.get(surface.key, [])
        if facing and surface.boundary == "adiabatic":
            raise WallError(f"it is adiabatic, yet the far side of {quoted(facing[0])}")
        mutual = facing == [surface.beyond] and self._facing.get(surface.beyond) == [surface.key]
        free = surface.beyond not in self.taken
        return self.surfaces[surface.beyond] if mutual and free else None

    def _check(self, surface: Surface) -> None:
        construction, materials = construction_layers(self._model, surface.construction)
        self._acting.check(surface, materials)
        systems = self._model.of(*(kind for kind in REFUSED if kind.startswith("ZoneHVAC")))
        systems += [e for e in self._model.of("Generator:Photovoltaic") if "surface" in e.word(4)]
        for entry in self._model.of("ConstructionProperty:InternalHeatSource") if systems else ():
            if entry.word(1) == construction.word(0):
                raise WallError(f"its construction's source may serve {systems[0].place}")

    def _check_one_side(self, surface: Surface, replaced: bool) -> None:
        """Refuse to couple one side alone, unless the other conducts the same without us."""
        own = None if replaced else self._own_wall(surface)
        if not own or own.sources or own.has_nonlinear_layers or self._acting.algorithm(surface):
            raise WallError(
                "its far side must be coupled with it; give both sides as "
                "BuildingSurface:Detailed, with the same layers in reverse"
            )

    def _own_wall(self, surface: Surface) -> Wall:
        name = surface.construction
        if name not in self._walls:
            construction, materials = construction_layers(self._model, name)
            wall = layered_wall(self._model, construction, materials)
            if wall.has_nonlinear_layers and not self._acting.algorithm(surface):
                warn(
                    f"{self._path}: the wall of surface {quoted(surface.name)} melts or varies as "
                    "its MaterialProperty says, which EnergyPlus's transfer functions leave out"
                )
            self._walls[name] = with_sources(self._path, self._model, construction, wall)
        return self._walls[name]

    def _layers(self, surface: Surface) -> list[object]:
        return [vars(layer) | {"name": ""} for layer in self._own_wall(surface).layers]


def _given(given: Wall | Section | PathLike) -> Solid:
    """Return the user's FMU, or what to build one from."""
    if isinstance(given, str | os.PathLike):
        if is_fmu(given):
            return Path(given).absolute()
        given = load(given)
    model: Any = replace(given, steady_start=False)
    if kind_of(model) in ("studs", "section"):  # the master drives their faces through films
        return two_faced(model)
    if model.semi_infinite:
        raise WallError("a semi-infinite wall has no inside face")
    return replace(model, outside=Boundary(), inside=Boundary())  # the films are EnergyPlus's
