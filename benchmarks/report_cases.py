"""The test cases of Pakanen (2009), chapters 6 and 7: its walls, and their responses by method."""

import math
import warnings
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import reference
import wallfmu
import walls
from wallfmu import Layer, Wall, report
from wallfmu.zone import Network

DIFFUSIVITY = 0.0029 / 3600  # m2/s, of Tables 4 and 5
SPAN = 2  # in RC, over which an error is averaged
MOST_SAMPLES = 500  # at which the truth is worked out, spread evenly
STEADY_ACCURACY = 1e-5  # Table 4's, here also for the sum check of section 3.4


def slab(thickness: float, hours: float) -> Layer:
    """Make concrete whose conductivity gives the printed RC."""
    return Layer(thickness, thickness**2 * 1923 * 920 / (3600 * hours), 1923, 920)


THIN, THICK = Wall([slab(0.05, 1.59)]), Wall([slab(0.15, 14.3)])
TABLE_2 = Wall([slab(0.375, 26.35)])
_INSULATION = walls.LIGHT.layers[1]
HEAVY = Wall([*THIN.layers, walls.GAP, _INSULATION, *THIN.layers])
LIGHT = Wall([walls.WOOD, walls.GAP, _INSULATION, walls.WOOD])


def table_slab(thickness: float) -> Wall:
    return Wall([slab(thickness, thickness**2 / DIFFUSIVITY / 3600)])


class Case(NamedTuple):
    """A face's temperature steps by 1 K, or rises by 1 K in each RC, sampled every `ratio` RC.

    Responses are the flow at the outside face, over the steady flow at 1 K, from the first step on.
    """

    wall: Wall
    ratio: float
    ramp: bool = False
    driven: str = "inside"

    @property
    def times(self) -> np.ndarray:
        """The samples in RC, with the start."""
        return self.ratio * np.arange(max(round(SPAN / self.ratio), 1) + 1)

    @property
    def seconds(self) -> np.ndarray:
        return self.times * report.combined_time_constant(self.wall)

    @property
    def rise(self) -> np.ndarray:
        return self.times if self.ramp else np.ones_like(self.times)

    @property
    def grid_nodes(self) -> int:
        """The most nodes inside one slab that keep the modulus of eq. 94 within 0.5."""
        return math.floor(math.sqrt(0.5 / self.ratio) + 1e-9) - 1

    def true(self, stride: int = 1) -> np.ndarray:
        """Invert the Laplace transform, which shares nothing with the engine."""
        column = int(self.driven == "inside")
        found = reference.responses(self.wall, self.seconds[1::stride], int(self.ramp))
        flows = found["Q_flow_outside"][:, column]
        return self._scaled(flows) / report.combined_time_constant(self.wall) ** self.ramp

    def engine(self, method: str, lumping: str = "conventional") -> np.ndarray:
        wall = replace(self.wall, method=method, lumping=lumping)
        inputs = {f"T_surface_{self.driven}": wall.T_start + self.rise}
        with warnings.catch_warnings(action="ignore"):  # the explicit method divides its step
            return self._scaled(wallfmu.simulate(wall, self.seconds, inputs)["Q_flow_outside"][1:])

    def lumped(self, lumping: str = "optimized") -> np.ndarray:
        return self.engine("differential-difference", lumping)

    def grid(self) -> np.ndarray:
        """Run the report's own explicit scheme for one slab (eq. 93), as a network."""
        parts, network = self.grid_nodes + 1, Network()
        names = ["outside", *map(str, range(1, parts)), "inside"]
        network.add_temperature("outside")
        network.add_temperature("inside")
        for name in names[1:-1]:
            network.add_node(name, self.wall.heat_capacity / parts)
        for start, end in pairwise(names):
            network.add_branch(start, end, parts / self.wall.resistance)
        inputs = {"outside": 0.0, "inside": 0.0} | {self.driven: self.rise}
        first = network.simulate(self.seconds, inputs, start=0.0, method="forward")["1"]
        return self._scaled((inputs["outside"] - first)[1:] * parts / self.wall.resistance)

    def error(self, response: np.ndarray) -> float:
        """The mean distance from the truth, in per cent of the steady flow (section 7.3)."""
        stride = len(response) // MOST_SAMPLES + 1
        return 100 * float(np.abs(response[::stride] - self.true(stride)).mean())

    def coefficients(self) -> int:
        """Count the terms of B that the sum check asks for."""
        lumping = report.lumping_constant(replace(self.wall, lumping="optimized"), self.seconds[1])
        sums = np.cumsum(report.two_port(self.wall, lumping).B) / self.wall.resistance
        return int(np.flatnonzero(np.abs(sums - 1) > STEADY_ACCURACY).max(initial=-1)) + 2

    def _scaled(self, flows: object) -> np.ndarray:
        return np.asarray(flows) * self.wall.resistance * (-1 if self.driven == "inside" else 1)
