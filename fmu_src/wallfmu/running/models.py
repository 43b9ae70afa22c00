"""What a run is given for a wall: a model, its file, or its FMU."""

import os
from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

from ..base.errors import WallError, warn
from ..conduction.reduce.model import Model, ports_of
from ..conduction.signals import Ports
from ..formats.file_kinds import is_fmu
from ..formats.text import PathLike
from ..model.kinds import supports
from ..model.wall import Boundary


class Subject(NamedTuple):
    """A model, with the FMU that holds it if that is what must run."""

    model: Any
    ports: Ports
    fmu: PathLike | None = None


def opened(wall: Model | PathLike) -> Subject:
    """Take a model as it is, and read a wall file or the model in an FMU."""
    if not isinstance(wall, str | os.PathLike):
        return Subject(wall, ports_of(wall))
    # Imported here, so that a script that brings its own model starts quickly.
    if is_fmu(wall):
        from ..fmi.package import packed_wall

        model = packed_wall(wall)
        return Subject(model, ports_of(model), wall)
    from ..formats.walls.loading import load

    return opened(load(wall))


def bare_faces(subject: Subject, inputs: Collection[str]) -> list[str]:
    """List the faces that have no film, but whose air temperature is among the `inputs`."""
    return [
        side
        for side, face in subject.ports.faces.items()
        if face.kind == "temperature"
        and f"T_air_{side}" in inputs
        and f"T_surface_{side}" not in inputs
    ]


def with_films(subject: Subject, films: dict[str, float]) -> Subject:
    """Give these faces a film in W/(m2 K), and say so."""
    if subject.fmu or not supports(subject.model, "layers"):
        cure = 'build the FMU with boundary = "convection", or give the wall file'
        raise WallError(
            f"{subject.fmu or subject.ports.name}: an air temperature needs a film on the "
            f"{' and '.join(films)} face; {cure if subject.fmu else 'give that boundary one'}"
        )
    listed = " and ".join(f"{h:g} W/(m2 K) {side}" for side, h in films.items())
    warn(f"{subject.ports.name}: the wall gets the usual film where it has none: {listed}")
    faces = {side: Boundary("convection", h) for side, h in films.items()}
    return opened(replace(subject.model, **faces))
