"""A room's heat balance as one linear map from the state before a step to that after it."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.errors import WallError, warn
from ..conduction.step import schemes
from ..conduction.step.checks import input_levels
from ..conduction.system import System
from .long_wave import LongWave

SUBSTEPS_PER_TIME_CONSTANT = 8
FIRST_MOMENT = 1e-12  # s
MAX_STATES = 3000
ENERGIES = ("E_gains", "E_infiltration", "E_walls")  # each into the room's air or lumps


class Node(NamedTuple):
    """A lumped capacity in J/K, and its conductance in W/K: to the air, or the air's outdoors."""

    name: str
    capacity: float
    conductance: float


class _Member:
    """A wall, and where its parts lie in the room's state."""

    def __init__(self, name: str, system: System, first: int) -> None:
        self.name, self.system, self.modes = name, system, system.modes
        self.inputs = system.linear_inputs
        names = [signal.name for signal in self.inputs]
        self.air, self.absorbed = names.index("T_air_inside"), names.index("Q_absorbed_inside")
        self.surface = [signal.name for signal in system.outputs].index("T_surface_inside")
        self.energy = list(system.faces).index("inside")
        self.film = system.faces["inside"].area * (system.faces["inside"].h or 0.0)
        flows = len(self.modes.flow_inputs) - self.modes.energy_count
        edges = first + np.cumsum([0, *self.modes.drive.shape, self.modes.energy_count, flows])
        *self.parts, self.flows = (slice(*pair) for pair in pairwise(edges))
        self.given = [column for column in range(len(names)) if column != self.air]

    def state(self, rows: Array) -> schemes.State:
        return schemes.State(*(rows[:, part] for part in self.parts))

    def over_air(self, state: schemes.State) -> Array:
        """Return how much warmer the inside face is than the room's air, in K."""
        rises = schemes.temperature_rises(self.modes, state)
        return rises[:, self.surface] - state.inputs[:, self.air]


class RoomBalance:
    """The state is: nodes, energies, the thermostat's power, inputs, their change, the long-wave
    flow to each wall, and the walls.

    Temperatures are rises over `reference`. The air is linear in time within a substep, and gives
    each wall exactly the heat that the wall books, so the balance closes to rounding. The long-wave
    flows are linear in time too, and sum to zero.
    """

    def __init__(
        self, nodes: list[Node], walls: Mapping[str, System], reference: float, radiation: LongWave
    ) -> None:
        self._nodes, self.reference = nodes, reference
        self._exchange, self._weights = radiation
        self._known = {"T_outdoor": ("K", reference), "Q_gains": ("W", 0.0)}
        if nodes[-1].name == "radiator":
            self._known["Q_radiator"] = ("W", 0.0)
        self._own = len(self._known)
        for name, wall in walls.items():
            own = [s for s in wall.inputs if s.name != "T_air_inside"]
            self._known |= {f"{name}.{s.name}": (s.unit, s.start) for s in own}
        self.air, self.power = 0, len(nodes) + len(ENERGIES)
        self._energies = slice(len(nodes), self.power)
        self._inputs = slice(self.power + 1, self.power + 1 + len(self._known))
        self.change = slice(self._inputs.stop, self._inputs.stop + len(self._known))
        self._members: list[_Member] = []
        self._long_wave = slice(self.change.stop, self.change.stop + len(self._exchange))
        self._size = self._long_wave.stop
        for name, wall in walls.items():
            self._members.append(_Member(name, wall, self._size))
            self._size = self._members[-1].flows.stop
            if self._size > MAX_STATES:
                raise WallError(
                    f"the walls have more than the limit of {MAX_STATES} modes or slices"
                )
        self._told = False
        self._lay_out_outputs()

    def levels(self, inputs: Mapping[str, ArrayLike], samples: int) -> Array:
        """Return the inputs, a row a sample, with temperatures as rises."""
        outdoors = inputs.get("T_outdoor", self.reference)
        following = {name: outdoors for name, (unit, _) in self._known.items() if unit == "K"}
        levels = input_levels(self._known, following | dict(inputs), samples)
        zeros = [self.reference * (unit == "K") for unit, _ in self._known.values()]
        return np.column_stack(levels) - zeros

    def start(self, levels: Array) -> Array:
        """Return the state at the start, each wall having met its first inputs."""
        state = np.zeros(self._size)
        state[self._inputs] = levels
        for member, given in zip(self._members, self._shares(levels[None]), strict=True):
            is_temperature = np.array([signal.is_temperature for signal in member.inputs])
            inputs = given[0] + (self.reference - member.system.T_start) * is_temperature
            state[member.parts[1]] = inputs
            if member.system.steady_start:
                flows = member.modes.flow_inputs @ inputs
                state[member.flows] = flows[: -member.modes.energy_count]
            else:
                state[member.parts[0]] = -member.modes.drive @ inputs
        if len(self._exchange):  # walls that start apart exchange heat from the first moment
            jumped = self._substep(state[None], FIRST_MOMENT, 0.0)[0]
            for member in self._members:
                jumped[member.flows] = state[member.flows]
            return jumped
        return state

    def step_matrix(self, step: float, substeps: int | None) -> Array:
        """Return the matrix of a whole step."""
        if substeps is None:
            films = sum(member.film for member in self._members)
            around_air = films + sum(node.conductance for node in self._nodes)
            rates = [node.conductance / node.capacity for node in self._nodes]
            rates.append(around_air / self._nodes[0].capacity)
            needed = step * max(rates) * SUBSTEPS_PER_TIME_CONSTANT
            substeps = 2 ** math.ceil(math.log2(min(max(needed, 1), 2**24)))
        one = self._substep(np.eye(self._size), step / substeps, 1 / substeps).T
        return schemes.flushed(np.linalg.matrix_power(schemes.flushed(one), substeps))

    def _shares(self, levels: Array) -> list[Array]:
        """Deal rows of the room's inputs out to the walls, with zero for the room's air."""
        shares, first = [], self._own
        for member in self._members:
            share = np.zeros((len(levels), len(member.inputs)))
            share[:, member.given] = levels[:, first : first + len(member.given)]
            shares.append(share)
            first += len(member.given)
        return shares

    def _substep(self, before: Array, step: float, fraction: float) -> Array:
        """Advance each row of `before` by `step`, and by `fraction` of the inputs' change."""
        after, count = before.copy(), len(self._nodes)
        change = fraction * before[:, self.change]
        after[:, self._inputs] += change
        mean = before[:, self._inputs] + change / 2
        capacity, conductance = np.array([node[1:] for node in self._nodes]).T
        stiffness = np.diag(conductance)
        stiffness[0, 1:] = stiffness[1:, 0] = -conductance[1:]
        stiffness[0, 0] = conductance.sum()
        heat = -step * before[:, :count] @ stiffness
        heat[:, 0] += step * (conductance[0] * mean[:, 0] + mean[:, 1] + before[:, self.power])
        heat[:, -1] += step * mean[:, 2 : self._own].sum(axis=1)
        uptake = np.diag(capacity) + step / 2 * stiffness
        shares = self._shares(change)
        rise, long_wave = self._solved(before, step, shares, uptake, heat)
        after[:, :count] += rise
        after[:, self._long_wave] += long_wave
        from_walls = np.zeros(len(before))
        for index, (member, share) in enumerate(zip(self._members, shares, strict=True)):
            share[:, member.air] = rise[:, 0]
            share[:, member.absorbed] += long_wave[:, index] if len(self._exchange) else 0.0
            state, after[:, member.flows], taken = self._advance(member, step, before, share)
            for part, values in zip(member.parts, state, strict=True):
                after[:, part] = values
            from_walls -= taken
        leak = conductance[0] * (mean[:, 0] - before[:, 0] - rise[:, 0] / 2)
        gains = mean[:, 1 : self._own].sum(axis=1)
        after[:, self._energies] += np.column_stack([step * gains, step * leak, from_walls])
        return after

    def _solved(
        self, before: Array, step: float, shares: list[Array], uptake: Array, heat: Array
    ) -> list[Array]:
        """Return a substep's rise of the nodes, and its change of the long-wave flows.

        A wall's heat and surface temperature are linear in both: find them without, and per unit.
        """
        count, exchange = len(self._nodes), self._exchange
        matrix = np.eye(count + len(exchange))
        matrix[:count, :count] = uptake
        known = np.hstack([heat, -before[:, self._long_wave]])
        for index, (member, share) in enumerate(zip(self._members, shares, strict=True)):
            state, _, taken = self._advance(member, step, before, share)
            units = np.eye(len(member.inputs))[[member.air, member.absorbed]]
            per_unit, _, taken_per_unit = self._advance(member, step, 0 * before[:2], units)
            known[:, 0] -= taken
            matrix[0, 0] += taken_per_unit[0]
            if len(exchange):
                matrix[0, count + index] = taken_per_unit[1]
                known[:, count:] -= np.outer(member.over_air(state), exchange[index])
                warming = np.outer(exchange[index], member.over_air(per_unit))
                matrix[count:, [0, count + index]] += warming
        return np.split(np.linalg.solve(matrix, known.T).T, [count], axis=1)

    def _advance(
        self, member: _Member, step: float, before: Array, change: Array
    ) -> tuple[schemes.State, Array, Array]:
        """Return a wall's state and flows after a substep, and the heat it took from the air."""
        system, modes, state = member.system, member.modes, member.state(before)
        if not self._told and (notice := schemes.division_notice(system.method, step)):
            warn(f"wall {member.name!r}: {notice}")
            self._told = True
        factors = schemes.weights(system, np.array([step]), schemes.ramps(system.method, True))
        after, flows = schemes.advance(modes, factors, state, change)
        absorbed = step * (state.inputs + factors.share * change)[:, member.absorbed]
        return after, flows, (after.energies - state.energies)[:, member.energy] - absorbed

    def _lay_out_outputs(self) -> None:
        unit, count = np.eye(self._size), len(self._nodes)
        self.outputs = [*(f"T_{node.name}" for node in self._nodes), *ENERGIES, "E_stored"]
        stored = unit[:, :count] @ [node.capacity for node in self._nodes]
        columns = [unit[:, : self.power], stored[:, None]]
        self.offsets = [self.reference] * count + [0.0] * (len(ENERGIES) + 1)
        for member in self._members:
            state, outputs = member.state(unit), member.system.outputs
            columns += [
                schemes.temperature_rises(member.modes, state),
                unit[:, member.flows],
                state.energies,
            ]
            self.outputs += [f"{member.name}.{signal.name}" for signal in outputs]
            self.offsets += [member.system.T_start * signal.is_temperature for signal in outputs]
        if len(self._exchange):
            faces = np.column_stack(
                [member.over_air(member.state(unit)) for member in self._members]
            )
            mean = unit[:, self.air] + faces @ self._weights
            columns += [mean[:, None], unit[:, self._long_wave]]
            self.outputs += ["T_radiant", *(f"{m.name}.Q_radiation_inside" for m in self._members)]
            self.offsets += [self.reference] + [0.0] * len(self._members)
        self.read = np.hstack(columns).T
