"""What passes between EnergyPlus and the walls in each zone step."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Array
from .engine_data import Actuators, Engine, Readings
from .records import Residual, WallFiles
from .stand_ins import StandIn, folded, rungs
from .walls import Walls

QUICK = 0.01  # W/(m2 K) of Y, above which EnergyPlus solves an outside face with the inside one
PAYBACK = 0.1  # in each step, of the heat that the flows at the steps' ends have missed
# Heat that is owed may move a face, under a usual film, by so much in a step. Paid at once, it
# would throw a face from one side of a narrow melting range to the other, further each time.
MOST_SHIFT, FILM = 0.25, 8.0  # K, W/(m2 K)
_ACROSS = np.array([[1.0, -1.0], [-1.0, 1.0]])


class Contact(NamedTuple):
    """Where a wall's face is in EnergyPlus, and the schedule of its source if it has one."""

    surface: str
    side: str  # "Inside" or "Outside"
    schedule: str = ""

    def variable(self, quantity: str) -> tuple[str, str]:
        """Name an output variable of it."""
        return f"Surface {self.side} Face {quantity}", self.surface


class Side(NamedTuple):
    """A surface, its zone, and its construction for each of the wall's stand-ins."""

    surface: str
    zone: str
    constructions: tuple[str, ...]


class Link(NamedTuple):
    """One wall in the model. Between zones it has two sides, the second of them turned round."""

    faces: tuple[Contact, Contact]  # outside, inside
    sides: list[Side]
    stand_ins: list[StandIn]
    bends: tuple[bool, ...]  # as in its `InstantResponse`


class Exchange:
    """Links whose walls are stepped together. They all have one stand-in, or all a ladder."""

    def __init__(
        self, engine: Engine, links: Sequence[Link], walls: Walls, files: dict[str, Path]
    ) -> None:
        self._engine, self._links, self._walls = engine, links, walls
        self._first, self._varies = walls.matrices.copy(), len(links[0].stand_ins) > 1
        self._folded = np.array([[[a[:2] == b[:2]]] for (a, b), *_ in links])
        self._folds = self._folded.any()
        faces = [face for link in links for face in link.faces]
        self._fed = np.flatnonzero([face.schedule for face in faces])
        self._fed_faces = [faces[index] for index in self._fed]
        exposed = np.array([face.side == "Outside" and bool(face.schedule) for face in faces[::2]])
        self._quick = np.flatnonzero(exposed & [link.stand_ins[0].cross > QUICK for link in links])
        quick = [links[number].faces[1] for number in self._quick.tolist()]
        variables = [
            [face.variable("Temperature") for face in faces],
            [face.variable("Conduction Heat Transfer Rate per Area") for face in self._fed_faces],
            [face.variable("Heat Source Gain Rate per Area") for face in self._fed_faces],
            [face.variable("Convection Heat Transfer Coefficient") for face in quick],
        ]
        self._readings = Readings(engine, [variable for group in variables for variable in group])
        ends = np.cumsum([0, *map(len, variables)]).tolist()
        self._groups = [slice(*pair) for pair in pairwise(ends)]
        self._ladders = np.array([[s[:4] for s in link.stand_ins] for link in links])
        self._choose(np.zeros(len(links), int))
        self._sources: Actuators | None = None
        self._fresh = True
        self._owed, self._unseen, self._extra = np.zeros((3, len(links), 2))
        self._films = np.zeros(len(self._quick))
        sides = [[side.surface for side in link.sides] for link in links]
        self._series = WallFiles(sides, files, walls.members)

    def restart(self) -> None:
        """Begin an environment, with the stand-ins on and their sources off."""
        engine = self._engine
        if not self._sources:
            schedules = [face.schedule for face in self._fed_faces]
            self._sources = Actuators(engine, "Schedule:Constant", "Schedule Value", schedules)
            sides = [(n, side) for n, link in enumerate(self._links) for side in link.sides]
            self._owners = [number for number, _ in sides]
            keys = [side.surface for _, side in sides]
            self._switches = Actuators(engine, "Surface", "Construction State", keys)
            names = {name for _, side in sides for name in side.constructions}
            handles = {name: engine.ask("get_construction_handle", name) for name in names}
            self._handles = np.array([[*map(handles.get, s.constructions)] for _, s in sides])
        self._fresh = True
        self._sources.set(np.zeros(len(self._fed)))
        self._switch(self._first)

    def begin_step(self) -> None:
        """Set the sources that make each stand-in take up what its wall will."""
        assert self._sources
        flows = self._walls.held_flows()
        if self._varies:
            if self._walls.review():
                self._switch(self._walls.steepest)
            flows = flows + np.minimum(np.maximum(self._owed, self._least), self._most)
        sources = self._conductances * (self._walls.temperatures @ _ACROSS) - flows
        if len(self._quick):
            # EnergyPlus's estimate of the inside face leaves that face's source out.
            share = self._quick_cross / (self._quick_inside + self._films)
            self._extra[self._quick, 0] = share * sources[self._quick, 1]
            sources += self._extra
        self._sources.set(sources.take(self._fed))

    def end_step(self, stamp: tuple[float, int] | None) -> None:
        """Advance the walls to EnergyPlus's temperatures; record the step if it has a stamp."""
        values = self._readings.values()
        given, conducted, sources, self._films = [values[group] for group in self._groups]
        temperatures = given.reshape(-1, 2)
        if self._fresh:
            self._walls.settle(temperatures)
            self._owed[:] = self._unseen[:] = 0.0
            self._fresh = False
            return
        own, flows = self._walls.advance(temperatures)
        # What the surroundings gave each face by EnergyPlus's reports, less what its wall took.
        residuals = np.zeros(flows.shape)
        residuals.put(self._fed, (self._extra - flows).take(self._fed) - conducted - sources)
        if self._varies:
            self._unseen += self._walls.unseen(flows)
            self._owed += PAYBACK * self._unseen - residuals
            self._unseen *= 1 - PAYBACK
        if stamp:
            self._series.add(stamp, own, flows, temperatures, residuals, self._instant)

    def finish(self) -> list[Residual]:
        """Write what is left of the series, and return each wall's largest residual."""
        return [residual._replace(varies=self._varies) for residual in self._series.finish()]

    def _switch(self, matrices: Array) -> None:
        self._instant = matrices.diagonal(0, 1, 2).copy()
        self._most = MOST_SHIFT * (self._instant + FILM)
        self._least = -self._most
        chosen = rungs(self._as_coupled(matrices), self._as_coupled(self._first)) * self._varies
        if self._fresh or (chosen != self._chosen).any():
            self._switches.set(self._handles[range(len(self._owners)), chosen[self._owners]])
            self._choose(chosen)

    def _as_coupled(self, matrices: Array) -> Array:
        return np.where(self._folded, folded(matrices), matrices) if self._folds else matrices

    def _choose(self, chosen: NDArray[np.intp]) -> None:
        _, cross, inside, conductances = self._ladders[range(len(chosen)), chosen].T
        self._quick_cross, self._quick_inside = cross[self._quick], inside[self._quick]
        self._conductances, self._chosen = conductances[:, None], chosen
