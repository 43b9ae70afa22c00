"""Walls that follow given surface temperatures, whatever drives their faces.

Over one step, the flows into a wall are q = q_held + G (T - T_before): what they would be if both
faces stayed as they are, and the instant matrix G times the faces' changes. Trial steps give both.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Array
from ...base.errors import WallError
from ...base.units import DAY
from .bank import START_TEMPERATURE, Bank, Member

PROBES = {"T": 0.25, "Q": 5.0}  # K and W/m2: well above a solver's noise
REACHED = 1e-4  # K from a face's given temperature
MAX_ITERATIONS = 8
SETTLED = 1e-3  # W/m2 of change in a day
MAX_SETTLING = 30 * 144  # steps
# A wall that varies is probed for its G again when a face has moved by so much, which is within
# the probe's own reach; when G missed its last flow by what so many K would give; or after so long.
MOVED, MISSED, OLDEST = 0.24, 0.02, 7200.0  # K, K, s


class InstantResponse(NamedTuple):
    """A wall's instant matrix in W/(m2 K) at the start, and whether it may change."""

    matrix: Array
    varies: bool
    bends: tuple[bool, ...]  # whether each face's own temperature changes it


class Walls:
    """Walls in zone steps of `step` s. If they vary, `bends` marks the faces at which G does."""

    def __init__(self, members: Sequence[Member], step: float, bends: Array | None = None) -> None:
        self._vary = bends is not None
        self._counting = self._vary and all(m.wall.counts_heat and m.ramped for m in members)
        self.members, self._bank, self._step = members, Bank(members, self._counting), step
        drives = [member.wall.drives for member in members]
        self._direct = all(name.startswith("T_surface") for pair in drives for name in pair)
        self._probes = np.array([[PROBES[name[0]] for name in pair] for pair in drives])
        self._bends = np.ones((len(members), 2)) if bends is None else bends
        # A trial in which a linear face keeps its pace tells the same as one in which it stops
        # short, and a nonlinear FMU takes fewer sub-steps for it.
        unsteered = [[len(m.wall.inputs) == len(m.wall.sources)] for m in members]
        self._paced = (1 - self._bends) * unsteered * self._direct
        self._counted: tuple[Array, Array] | None = None  # energies and flows, a step before
        self._drives = self._bank.restart()
        self.temperatures = np.full((len(members), 2), START_TEMPERATURE)
        self._reach, self.matrices, self.steepest = np.zeros((3, len(members), 2, 2))
        self._linearise(step)

    def settle(self, temperatures: Array) -> None:
        """Start afresh, in the steady state of these temperatures."""
        self._drives = self._bank.restart()
        length = DAY if all(member.wall.long_steps for member in self.members) else self._step
        self._linearise(length)
        before = np.full_like(temperatures, np.inf)
        for _ in range(MAX_SETTLING):
            if not self._direct:
                self._linearise(length) if self._vary else self._try(self._drives, length)
            flows = self.advance(temperatures, length)[1]
            if np.abs(flows - before).max() < SETTLED * length / DAY:
                break
            before = flows
        self._linearise(self._step)

    def held_flows(self) -> Array:
        """Return the flows at the next step's end, if the faces stay as they are."""
        self._try(self._drives + self._pace if self._vary else self._drives, self._step)
        if self._direct and not self._vary:
            return self._tried_flows
        if self._vary and not self._direct:  # the drives are found through G, so it must be fresh
            self._probe(self._step, np.ones_like(self._bends))
        return self._tried_flows + _times(self.matrices, self.temperatures - self._tried)

    def review(self) -> bool:
        """After `held_flows`, find `steepest` anew where it may have changed; say if anywhere.

        It is G with each face's own term the larger of warming and cooling: just above a melting
        range, only cooling finds the latent heat.
        """
        self._ages += self._step / OLDEST
        stale = self._stale * self._bends if self._direct else np.ones_like(self._bends)
        for number, member in enumerate(self.members):
            if member.steered:
                stale[number], member.steered = 1.0, member.steered - 1
        if stale.max() < 1:
            return False
        due = stale > 0.6  # those that soon would be come along, which saves most rounds
        if self._direct:
            self._probe(self._step, due)
        only = np.flatnonzero(due.any(axis=1))
        cooled = self._base + _times(self._reach, np.where(due, -PROBES["T"], 0.0))
        reached, flows = self._bank.trial(cooled, self._step, only.tolist())
        falls = reached - self._tried
        excess = flows - self._tried_flows - _times(self.matrices, falls)
        more = np.maximum(excess / np.minimum(falls, -REACHED), 0.0)
        steepest = self.matrices + more[:, :, None] * np.eye(2)
        np.copyto(self.steepest, steepest, where=due[:, None, :])
        np.copyto(self._probed_at, self.temperatures, where=due)
        self._ages[due] = 0.0
        return True

    def advance(self, temperatures: Array, length: float = 0.0) -> tuple[Array, Array]:
        """Step to these temperatures, after `held_flows`. Return the walls' own, and the flows."""
        length, before, self.temperatures = length or self._step, self.temperatures, temperatures
        if self._direct:
            self._drives = temperatures
        else:
            self._drives = self._drives + _times(self._reach, temperatures - self._tried)
            if self._vary:
                self._home_in(length)
        own, flows = self._bank.step(self._drives, length)
        if self._vary:
            misses = flows - self._tried_flows - _times(self.matrices, own - self._tried)
            self._pace = (temperatures - before) * self._paced
            # Each way in which G may have gone stale, as a share of what is allowed.
            self._stale = np.maximum(
                np.abs(misses) / (MISSED * self.matrices.diagonal(0, 1, 2)),
                np.maximum(np.abs(temperatures - self._probed_at) / MOVED, self._ages),
            )
        return own, flows

    def unseen(self, flows: Array) -> Array | float:
        """Return what the last step took in beyond the mean of the flows at its ends, in W/m2.

        Of a linear wall that sums to nothing; of a melting one it does not.
        """
        before, self._counted = self._counted, (self._bank.energies, flows)
        if before is None or not self._counting:
            return 0.0
        return (self._counted[0] - before[0]) / self._step - (flows + before[1]) / 2

    def nonlinearity(self) -> Array:
        """Return how far steps to a hot and to a cold state miss what G says, for each face.

        The first row is a share of the larger flow, and the second of the face's own.
        """
        worst = np.zeros((2, 2))
        for change in np.array([[(55.0, 45.0)], [(-40.0, -30.0)]]):
            drives = self._drives + _times(self._reach, change)
            reached, found = self._bank.trial(drives, self._step)
            misses = np.maximum(
                np.abs(reached - self._tried - change) * np.abs(self.matrices).max(),
                np.abs(found - self._tried_flows - _times(self.matrices, change)),
            )
            sizes = np.abs(found) + 1e-300
            worst = np.maximum(worst, np.vstack([misses / sizes.max(), misses / sizes]))
        return worst

    def _try(self, drives: Array, length: float) -> None:
        self._base = drives
        self._tried, self._tried_flows = self._bank.trial(drives, length)

    def _linearise(self, length: float) -> None:
        """Find G of every wall, and forget all that was known of earlier steps."""
        self._try(self._drives, length)
        self._probe(length, np.ones_like(self._bends))
        self.steepest[:], self._probed_at = self.matrices, self.temperatures.copy()
        self._ages, self._pace = np.zeros((2, *self._bends.shape))
        self._stale = self._bends
        self._counted = None

    def _probe(self, length: float, faces: NDArray[Any]) -> None:
        """Find the columns of G for the marked faces, and the drives that move a face by 1 K."""
        rises, flows = np.zeros((2, *self.matrices.shape))
        for face, unit in enumerate(np.eye(2)):
            if only := np.flatnonzero(faces[:, face]).tolist():
                probed = self._bank.trial(self._base + self._probes * unit, length, only)
                rises[..., face] = probed[0] - self._tried
                flows[..., face] = probed[1] - self._tried_flows
        if self._direct:
            self._reach[:] = np.eye(2)
            np.copyto(self.matrices, flows / PROBES["T"], where=faces[:, None, :] > 0)
            return
        if not (determinants := np.linalg.det(rises)).all():
            member = self.members[int(np.abs(determinants).argmin())]
            raise member.failure("its surface temperatures do not answer its inputs within a step")
        inverse = np.linalg.inv(rises)
        self._reach, self.matrices = self._probes[:, :, None] * inverse, flows @ inverse

    def _home_in(self, length: float) -> None:
        """Improve the drives by Broyden's method, as a melting face has no one slope."""
        reach, tried = self._reach, self._bank.trial(self._drives, length)[0]
        for _ in range(MAX_ITERATIONS):
            if np.abs(self.temperatures - tried).max() < REACHED:
                return
            change = _times(reach, self.temperatures - tried)
            self._drives = self._drives + change
            before, tried = tried, self._bank.trial(self._drives, length)[0]
            rise = tried - before
            weights = rise / ((rise**2).sum(axis=1, keepdims=True) + REACHED**2)
            reach = reach + (change - _times(reach, rise))[:, :, None] * weights[:, None, :]


def response(member: Member, step: float) -> InstantResponse:
    """Measure a wall by trial steps."""
    walls = Walls([member], step)
    matrix = walls.matrices[0]
    if min(matrix[0, 0], matrix[1, 1]) <= 0:
        raise WallError(
            f"{member.wall.path}: warming a face by 1 K changes the flows into the faces by "
            f"{matrix[0, 0]:.3g} and {matrix[1, 1]:.3g} W/m2; Q_flow must be positive into the "
            "wall at both, and answer within the step"
        )
    whole, own = walls.nonlinearity()
    varies = len(member.wall.inputs) > len(member.wall.sources) or whole.max() > 1e-5
    return InstantResponse(matrix, bool(varies), tuple((own > 1e-3).tolist()))


def _times(matrices: Array, vectors: Array) -> Array:
    return (matrices @ vectors[:, :, None])[:, :, 0]
