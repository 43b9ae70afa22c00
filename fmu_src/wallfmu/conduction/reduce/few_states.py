"""The few states that a host's solver has to integrate.

With b = sqrt(rates) drive, a face's admittance is G + s b' (s + rates)^-1 b. The modes are
projected on b/rates, which keeps the heat capacity, and on the leading singular vectors of their
responses to sines. The steady state, symmetry and passivity hold by construction.
"""

import math
from dataclasses import replace

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError, warn
from ...base.ranges import whole
from ...base.threads import one_thread
from ..system import Modes, System

SHORTEST_PERIOD = 600.0  # s
LONGEST_PERIOD = 365 * 86400.0  # s, of those at which a response's peak is looked for
OWN_TOLERANCE = 1e-3  # of a face's own admittance
OTHER_TOLERANCE = 5e-3  # of any other response's peak
MARGIN = 0.85  # of both, for the full modes' own error and for the periods in between
SPARE_STATES = 2  # for layers that the host changes
NOTICEABLE_ERROR = 1e-2
MAX_STATES = 2000
IDLE_RATE = 1 / 3600  # 1/s, of a state that is left over


def with_skin(system: System) -> Modes:
    """Return the modes, with the heat that a given surface temperature moves at once as a lag."""
    modes = system.modes
    if system.method.slices or not len(modes.rates):
        return modes
    rate, unit = 2 * modes.rates[-1], np.eye(modes.drive.shape[1])
    for column, row in _own_flows(system).items():
        if system.inputs[column].role == "T_surface":
            root = math.sqrt(max(abs(modes.flow_residual[row, column]), 1e-30))
            modes = replace(
                modes,
                rates=np.append(modes.rates, rate),
                drive=np.vstack([modes.drive, root * unit[column]]),
                temperature_modes=np.pad(modes.temperature_modes, ((0, 0), (0, 1))),
                flow_modes=np.column_stack(
                    [modes.flow_modes, modes.flow_residual[:, column] / root]
                ),
            )
    return modes


@one_thread()
def few_states(system: System, states: int | str) -> Modes:
    """Reduce to `states`, a count or "auto". A floating solid's mean temperature counts as one."""
    reduction = _Reduction(system)
    return reduction.modes(reduction.checked(states))


@one_thread()
def state_count(system: System, states: int | str = "auto") -> tuple[int, float]:
    """Return the count of states, and the largest relative error of a response from 10 min up."""
    reduction = _Reduction(system)
    count = reduction.checked(states)
    return count, max(reduction.errors(count))


@one_thread()
def with_notice(system: System, states: int | str) -> tuple[int, float, Modes]:
    """Return `state_count` and `few_states`, and warn if the count leaves a large error."""
    reduction = _Reduction(system)
    count = reduction.checked(states)
    if (error := max(reduction.errors(count))) > NOTICEABLE_ERROR:
        warn(f"with {count} states, a response is up to {100 * error:.2g} % off")
    return count, error, reduction.modes(count)


def _own_flows(system: System) -> dict[int, int]:
    """Map the column of each temperature input to the row of its face's heat."""
    rates = [signal.name for signal in system.heats]
    heats = {i: f"E_{s.place}" for i, s in enumerate(system.linear_inputs) if s.is_temperature}
    # Given temperatures that touch in a section have none.
    return {column: rates.index(name) for column, name in heats.items() if name in rates}


class _Reduction:
    """The directions on which a system's modes are projected, the most important first."""

    def __init__(self, system: System) -> None:
        self._system, self._full = system, with_skin(system)
        self._floating = int(bool(self._full.warming))
        self._ports = system.distinct_columns
        self._least = min(len(self._ports), len(self._full.rates)) + self._floating
        self._directions = self._find_directions() if len(self._full.rates) else np.zeros((0, 0))
        slowest = min(self._full.rates.min(initial=1.0) / 8, 2 * math.pi / LONGEST_PERIOD)
        self._omega = np.geomspace(slowest, 2 * math.pi / SHORTEST_PERIOD, 80)
        self._wanted = self._responses(self._full)

    def checked(self, states: int | str) -> int:
        if states == "auto":
            return self._least_count()
        if isinstance(states, str):
            raise WallError(f'states must be a count or "auto", not {states!r}')
        if whole("states", states, MAX_STATES) < self._least:
            raise WallError(
                f"states must be at least {self._least}, not {states}: each face and source "
                "needs one to keep the heat capacity"
            )
        return int(states)

    def modes(self, count: int) -> Modes:
        full, count = self._full, count - self._floating
        root, basis = np.sqrt(full.rates), self._directions[:, :count]
        _, roots, rotation = np.linalg.svd(root[:, None] * basis, full_matrices=False)
        idle = (0, count - len(roots))
        basis = np.pad(basis @ rotation[::-1].T, ((0, 0), idle))
        roots = np.pad(roots[::-1], idle, constant_values=math.sqrt(IDLE_RATE))
        return replace(
            full,
            rates=roots**2,
            drive=basis.T @ (root[:, None] * full.drive) / roots[:, None],
            temperature_modes=full.temperature_modes / root @ basis * roots,
            flow_modes=full.flow_modes * root @ basis / roots,
        )

    def errors(self, count: int) -> tuple[float, float]:
        """Return the largest error of a face's own admittance, and of a response over its peak."""
        misses, sizes = np.abs(self._responses(self.modes(count)) - self._wanted), abs(self._wanted)
        names = [signal.name for signal in self._system.outputs]
        own = 0.0
        for column, signal in enumerate(self._system.linear_inputs):
            if signal.role in ("T_surface", "T_air", "Q_flow") and f"E_{signal.place}" in names:
                answer = "Q_flow" if signal.is_temperature else "T_surface"
                row = names.index(f"{answer}_{signal.place}")
                size = np.maximum(sizes[:, row, column], 1e-300)  # a massless wall may take no heat
                own = max(own, (misses[:, row, column] / size).max())
        peaks = sizes[self._omega > 6 / LONGEST_PERIOD if self._floating else slice(None)].max(0)
        # A response that is nothing but rounding has no peak of its own.
        for rows in np.split(peaks, [len(self._full.temperature_inputs)]):
            np.maximum(rows, 1e-7 * rows.max(0, initial=0.0) + 1e-12, out=rows)
        return float(own), float((misses / peaks).max(initial=0.0))

    def _least_count(self) -> int:
        def meets(count: int) -> bool:
            own, other = self.errors(count)
            return own <= MARGIN * OWN_TOLERANCE and other <= MARGIN * OTHER_TOLERANCE

        count, most = self._least, self._directions.shape[1] + self._floating
        while count < most and not (meets(count) and meets(count + SPARE_STATES)):
            count += 1 + count // 64
        return count + SPARE_STATES * bool(count)

    def _find_directions(self) -> Array:
        rates, own_flows = self._full.rates, _own_flows(self._system)
        ports = (np.sqrt(rates)[:, None] * self._full.drive)[:, self._ports]
        fastest = 2 * math.pi / SHORTEST_PERIOD
        omega = fastest * 0.5 ** np.arange(max(8, math.ceil(math.log2(fastest / rates.min())) + 3))
        waves = ports[:, None] / (rates[:, None] + 1j * omega)[:, :, None]
        own = 1j * omega[:, None] * np.einsum("kp,kwp->wp", ports, waves)
        for port, column in enumerate(self._ports):  # an admittance, or less an impedance
            row = own_flows.get(column)
            impedance = ports[:, port] @ ports[:, port]
            own[:, port] += -impedance if row is None else self._full.flow_inputs[row, column]
        waves = (waves * omega[:, None] / np.sqrt(np.abs(own) + 1e-300)).reshape(len(rates), -1)
        waves = np.hstack([waves.real, waves.imag])
        held = _independent(ports / rates[:, None])
        for _ in range(2):
            waves -= held @ (held.T @ waves)
        leading = np.linalg.svd(waves, full_matrices=False)[0]
        return np.linalg.qr(np.hstack([held, leading]))[0]

    def _responses(self, modes: Modes) -> Array:
        """Return each temperature's and flow's response to each input, at each frequency."""
        s, flows = 1j * self._omega[:, None, None], slice(-modes.energy_count)
        amplitudes = -s * modes.drive / (s + modes.rates[:, None])
        warming = modes.warming * modes.flow_inputs[-1] / s
        rises = modes.temperature_inputs + modes.temperature_modes @ amplitudes + warming
        heat = modes.flow_inputs[flows] - (modes.flow_modes[flows] * modes.rates) @ amplitudes
        return np.concatenate([rises, heat], axis=1)


def _independent(columns: Array) -> Array:
    """Orthonormalise columns in turn, and leave out those that add nothing."""
    units = columns[:, :0]
    for column in columns.T:
        rest = column - units @ (units.T @ column)
        rest -= units @ (units.T @ rest)
        if np.linalg.norm(rest) > 1e-10 * np.linalg.norm(column):
            units = np.column_stack([units, rest / np.linalg.norm(rest)])
    return units
