"""The heat balance of a nonlinear wall's nodes, and its solution for one implicit stage."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError
from ...base.ranges import STEFAN_BOLTZMANN
from ..nonlinear import Conducting, NonlinearSystem
from .latent import LatentHeat, Phase
from .surfaces import UNHELD

PLAIN_PASSES = 4  # of Newton's method, before the one that cannot cycle takes over
SMOOTH_PASSES = 30
SETTLED = 1e-6  # K


class Moment(NamedTuple):
    """The wall at one moment."""

    rises: Array  # K on each node
    phase: Phase
    heat: Array  # J in each node
    gains: Array  # W into each node
    flows: Array  # W conducted at the two faces, then radiated to them


class Balance:
    """Solves rate (heat(T) - known) = gains(T), which is tridiagonal."""

    def __init__(self, system: NonlinearSystem) -> None:
        self._system = system
        self._coupling = system.capacities / 6
        self._own = np.convolve(self._coupling, [2, 2])
        self.node_capacities = 1.5 * self._own
        column = system.columns
        roles = "T_surface", "Q_flow", "T_air", "Q_absorbed", "h", "T_radiant"
        self._faces = [
            (-end, face, {role: column.get(f"{role}_{side}") for role in roles})
            for end, (side, face) in enumerate(system.faces.items())
        ]
        self.given = [node for node, face, _ in self._faces if face.kind == "temperature"]
        self._smooth = any(len(layer.corners) for layer in system.conducting) or any(
            face.emissivity for face in system.faces.values()
        )
        self.latent = LatentHeat(system.melting, len(self._own))
        self._most_passes = SMOOTH_PASSES + 4 * self.latent.corner_count

    def heat(self, rises: Array, phase: Phase) -> Array:
        """Return each node's heat in J."""
        heat = self._own * rises
        heat[:-1] += self._coupling * rises[1:]
        heat[1:] += self._coupling * rises[:-1]
        return heat + self.latent.heat(rises, phase)

    def gains(self, rises: Array, levels: Array) -> tuple[Array, Array, Array, Array, Array]:
        """Return a `Moment`'s gains and flows, and the slopes at the cells' sides and the faces."""
        system = self._system
        onward = system.conductances * (rises[:-1] - rises[1:])
        left = right = system.conductances
        if system.conducting:
            left, right = left.copy(), right.copy()
        for layer in system.conducting:
            nodes = rises[layer.cells.start : layer.cells.stop + 1]
            conductivity, potential = _kirchhoff(layer, nodes, levels)
            onward[layer.cells] = left[layer.cells] * (potential[:-1] - potential[1:])
            left[layer.cells] *= conductivity[:-1]
            right[layer.cells] *= conductivity[1:]
        gains = system.heating @ levels[: system.heating.shape[1]]
        gains[:-1] -= onward
        gains[1:] += onward
        flows, slopes = np.zeros(4), np.zeros(2)
        for node, face, column in self._faces:
            if face.kind == "convection":
                surface = system.T_start + float(rises[node])
                film = face.area * (levels[column["h"]] if face.variable_h else face.h or 0.0)
                drop = levels[column["T_air"]] - system.T_start - rises[node]
                if face.emissivity:
                    emitting = face.area * face.emissivity * STEFAN_BOLTZMANN
                    cube = abs(surface) * surface * surface
                    flows[2 - node] = emitting * (levels[column["T_radiant"]] ** 4 - cube * surface)
                    slopes[node] = 4 * emitting * cube
                flows[-node] = film * drop + levels[column["Q_absorbed"]] + flows[2 - node]
                slopes[node] += film
            else:
                flows[-node] = -gains[node] if node in self.given else levels[column["Q_flow"]]
            gains[node] += flows[-node]
        return gains, flows, left, right, slopes

    def solve(self, rate: float, known: Array, levels: Array, guess: Moment) -> Moment | None:
        """Return the wall at the end of a stage, or None if the iteration does not settle."""
        rises, settled = guess.rises.copy(), False
        for node, face, column in self._faces:
            if face.kind == "temperature":
                rises[node] = levels[column["T_surface"]] - self._system.T_start
        phase, free_passes = self.latent.located(rises, guess.phase), 0
        for count in range(self._most_passes):
            gains, flows, left, right, slopes = self.gains(rises, levels)
            excess = self.heat(rises, phase) - known
            if settled:
                for node in self.given:  # its heat comes through the face
                    gains[node] = rate * excess[node]
                    flows[-node] += gains[node]
                if rate:  # what rounding has lost is spread over all nodes, so that energy closes
                    lost = gains.sum() / rate - excess.sum()
                    excess += lost / self.node_capacities.sum() * self.node_capacities
                return Moment(rises, phase, known + excess, rate * excess, flows)
            self._factor(rate, phase, left, right, slopes)
            change = self.response(gains - rate * excess)
            largest = np.abs(change).max()
            if not largest < np.inf or free_passes > SMOOTH_PASSES:
                return None
            moved = self.latent.located(rises + change, phase)
            if moved is phase:
                settled = not self._smooth or largest < SETTLED * (1 + 1e-3 * np.abs(rises).max())
                free_passes += 1
            elif count >= PLAIN_PASSES:
                share, moved = self.latent.to_first_corner(rises, change, phase)
                change *= share
            rises, phase = rises + change, moved
        return None

    def _factor(self, rate: float, phase: Phase, left: Array, right: Array, faces: Array) -> None:
        diagonal = rate * (self._own + self.latent.capacities(phase))
        diagonal[:-1] += left
        diagonal[1:] += right
        diagonal[0] += faces[0]
        diagonal[-1] += faces[1]
        if not (self.given or faces.any() or (rate and self._own.any())):
            raise WallError(UNHELD)
        coupling = rate * self._coupling
        lower, pivots, upper = (x.tolist() for x in (coupling - left, diagonal, coupling - right))
        for node in self.given:
            pivots[node], (lower if node else upper)[node] = 1.0, 0.0
        pivot = pivots[0]
        for index, above in enumerate(upper):
            lower[index] = factor = lower[index] / pivot
            pivots[index + 1] = pivot = pivots[index + 1] - factor * above or 1e-300
        self._factors = lower, pivots, upper

    def response(self, flows: Array) -> Array:
        """Return the rises that further gains (W) would cause, by the last stage's matrix."""
        lower, pivots, upper = self._factors
        values = flows.tolist()
        for node in self.given:
            values[node] = 0.0
        value = values[0]
        sums = [value, *(value := own - factor * value for own, factor in zip(values[1:], lower))]  # noqa: B905
        value = 0.0
        rows = zip(sums[::-1], [0.0, *upper[::-1]], pivots[::-1])  # noqa: B905
        return np.array(
            [value := (own - above * value) / pivot for own, above, pivot in rows][::-1]
        )


def _kirchhoff(layer: Conducting, rises: Array, levels: Array) -> tuple[Array, Array]:
    """Return the conductivity on a layer's nodes, and its integral over the temperature."""
    _, corners, values, areas, column = layer
    if not len(corners):
        return np.full(len(rises), levels[column]), levels[column] * rises
    conductivity = np.interp(rises, corners, values)
    within = np.minimum(np.maximum(rises, corners[0]), corners[-1])
    row = corners.searchsorted(within, "right") - 1
    potential = areas[row] + (within - corners[row]) * (values[row] + conductivity) / 2
    return conductivity, potential + (rises - within) * conductivity
