"""A nonlinear wall advanced one step at a time, in sub-steps that it chooses itself.

The sub-steps are TR-BDF2 (Bank and others, 1985), with the error estimate of Hosea and Shampine.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError
from ..nonlinear import NonlinearSystem
from . import schemes
from .balance import Balance, Moment
from .stepper import Snapshot
from .surfaces import UNSETTLED

TOLERANCE = 3e-4  # K in a sub-step: over the wall by heat capacity, and last at the faces too
MAX_SUBSTEPS = 200_000
MAX_FAILURES = 60  # of a stage, one after another
STEADY_TRIES = 24
LARGE_RISE = 300.0  # K, beyond which the tolerance is relative
MIDDLE = 2 - math.sqrt(2)  # of the sub-step, where its first stage ends
IMPLICIT, EXPLICIT = MIDDLE / 2, math.sqrt(2) / 4  # weights of the end, and of start and middle
ERROR_WEIGHTS = (1 - 4 * EXPLICIT) / 3, 1 / 3, -2 * IMPLICIT / 3


class MeltingStepper:
    """Has the calls of a `Stepper`. A step that fails leaves the state as it was."""

    def __init__(self, system: NonlinearSystem, inputs: Sequence[float]) -> None:
        self.system, self._balance = system, Balance(system)
        self._jumps = bool(self._balance.given) or not system.capacities.all()
        column = system.columns
        self._flow_outputs = [
            (s.role, list(system.faces).index(str(s.place)), column.get(f"Q_absorbed_{s.place}"))
            for s in system.flows
        ]
        self._now = self._started(system.start, np.zeros(4))
        self._levels, self._substep, self._entered = list(inputs), 1.0, np.zeros(4)
        if system.steady_start:
            steady = self._steady(np.array(inputs))
            self._now = self._started(steady.rises, steady.flows)
        self._first_heat = self._now.heat.sum()
        resting = inputs if system.steady_start else [signal.start for signal in system.inputs]
        self.outputs = self._outputs(self._now.flows, resting)

    def step(self, step: float, inputs: Sequence[float]) -> list[float]:
        """Advance by `step` seconds to `inputs`, and return the outputs."""
        schemes.check_step(step)
        if step:
            step, after = max(step, schemes.INSTANT), np.array(inputs, dtype=float)
            before = np.array(self._levels) if self.system.ramp_inputs else after
            with np.errstate(over="ignore", invalid="ignore"):  # the stage that meets one fails
                self._now, entered, self._substep = self._advanced(step, before, after)
            self._levels, self._entered = list(inputs), self._entered + entered
            flows = self._now.flows if self.system.ramp_inputs else entered / step
            self.outputs = self._outputs(flows, inputs)
        return self.outputs

    def snapshot(self) -> Snapshot:
        """Copy the state."""
        sums = [*self._entered, self._substep, self._first_heat]
        rises, phase, heat, *_ = self._now
        vector = np.concatenate([rises, phase.liquid, heat, sums]).tolist()
        return Snapshot(vector, self._levels, self.outputs, 0)

    def restore(self, snapshot: Snapshot) -> None:
        """Return to a copied state."""
        vector, self._levels, self.outputs, _ = snapshot
        latent, nodes = self._balance.latent, len(self._now.rises)
        edges = np.cumsum([nodes, latent.count, nodes, 4])
        rises, liquid, heat, self._entered, rest = np.split(np.array(vector), edges)
        self._now = self._now._replace(rises=rises, phase=latent.phase(rises, liquid), heat=heat)
        self._substep, self._first_heat = rest.tolist()

    def _started(self, rises: Array, flows: Array) -> Moment:
        """Return a wall that was warmed to these temperatures, and so is on its melting curves."""
        phase = self._balance.latent.phase(rises, np.zeros(self._balance.latent.count))
        heat = self._balance.heat(rises, phase)
        return Moment(rises, phase, heat, 0 * heat, flows)

    def _steady(self, levels: Array) -> Moment:
        """Solve for the steady state; if Newton's method strays, through ever longer steps."""
        now = self._now
        for rate in 0.25 ** np.arange(STEADY_TRIES):
            if steady := self._balance.solve(0.0, now.heat, levels, now):
                return steady
            now = self._balance.solve(rate, now.heat, levels, now) or now
        raise WallError(UNSETTLED)

    def _advanced(self, step: float, before: Array, after: Array) -> tuple[Moment, Array, float]:
        """Return the wall after a step, the heat of its `flows`, and the next sub-step's length."""
        balance, now, entered = self._balance, self._now, np.zeros(4)
        if self._jumps:  # given and massless nodes follow the inputs at once
            jumped = balance.solve(1 / schemes.INSTANT, now.heat, before, now)
            if jumped is None:
                raise WallError(UNSETTLED)
            now, entered = jumped, jumped.flows * schemes.INSTANT
        now = Moment(*now[:3], *balance.gains(now.rises, before)[:2])
        left, substep, failures = step, self._substep, 0
        for _ in range(MAX_SUBSTEPS):
            parts = max(math.ceil(left / substep - 1e-9), 1)
            length = left / parts
            rate, change = 1 / (IMPLICIT * length), (after - before) / step
            levels = after - (left - MIDDLE * length) * change
            middle = end = balance.solve(rate, now.heat + now.gains / rate, levels, now)
            if middle:
                known = now.heat + EXPLICIT * length * (now.gains + middle.gains)
                end = balance.solve(rate, known, after - (left - length) * change, middle)
            error = self._error(now, middle, end, parts <= 2) if middle and end else math.inf
            substep = length * min(max(0.85 / math.cbrt(error + 1e-12), 0.2), 5.0)
            if middle and end and error <= 1:
                entered += length * (EXPLICIT * (now.flows + middle.flows) + IMPLICIT * end.flows)
                now, left, failures = end, left - length, 0
                if balance.latent.remembers or parts == 1:  # a step ends as `restore` finds it
                    now = now._replace(phase=balance.latent.phase(now.rises, now.phase.liquid))
                if parts == 1:  # a step that was cut short says little of the next
                    at_ease = length == step and error < 0.1
                    return now, entered, max(substep, self._substep * at_ease)
            elif (failures := failures + 1) > MAX_FAILURES:
                break
        raise WallError(UNSETTLED)

    def _error(self, start: Moment, middle: Moment, end: Moment, at_faces: bool) -> float:
        """Estimate a sub-step's error, over the tolerance."""
        balance, (first, second, third) = self._balance, ERROR_WEIGHTS
        misses = balance.response(first * start.gains + second * middle.gains + third * end.gains)
        capacities = balance.node_capacities + balance.latent.capacities(end.phase)
        error = math.sqrt(capacities @ (misses * misses) / balance.node_capacities.sum())
        if at_faces:
            error = max(error, abs(misses[0]), abs(misses[-1]))
        error /= IMPLICIT * TOLERANCE * (1 + np.abs(end.rises).max() / LARGE_RISE)
        return float(error) if error < math.inf else math.inf

    def _outputs(self, flows: Array, levels: Sequence[float]) -> list[float]:
        system, (rises, phase, *_) = self.system, self._now
        outputs = list(system.T_start + np.interp(system.places, range(len(rises)), rises))
        for role, face, absorbed in self._flow_outputs:
            outputs.append(flows[face + 2 * (role == "Q_radiation")])
            if role == "Q_convection" and absorbed is not None:
                outputs[-1] -= levels[absorbed] + flows[face + 2]
        outputs += list(self._entered[: len(system.faces)])
        outputs.append(self._balance.heat(rises, phase).sum() - self._first_heat)
        outputs += self._balance.latent.fractions(rises, phase)
        return list(map(float, outputs))
