"""A wall as a continuous linear system, and its time scales."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from ...base.arrays import Array
from ...base.threads import one_thread
from ...model.kinds import fit_for
from ...model.wall import MESH_METHODS, Wall
from ..reduce.few_states import few_states, with_skin
from ..reduce.layers import reduce_wall
from ..reduce.mesh import slice_wall
from ..reduce.model import Model, system_of
from ..system import Modes, System


class StateSpace(tuple[Array, Array, Array, Array]):
    """The tuple (A, B, C, D) of dx/dt = A x + B u, y = C x + D u, with the names of u and y.

    `scipy.signal` takes it as it is; for python-control, write
    `control.ss(*system, inputs=system.inputs, outputs=system.outputs)`.
    """

    A: Array
    B: Array
    C: Array
    D: Array
    inputs: list[str]
    outputs: list[str]

    def __new__(
        cls, matrices: Sequence[Array], inputs: Sequence[str], outputs: Sequence[str]
    ) -> Self:
        system = super().__new__(cls, matrices)
        system.A, system.B, system.C, system.D = matrices
        system.inputs, system.outputs = list(inputs), list(outputs)
        return system

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (tuple(self), self.inputs, self.outputs)


@one_thread()
def state_space(wall: Model, states: int | str | None = None) -> StateSpace:
    """Return the wall's modes, or those of its mesh, as a system with a diagonal A.

    Args:
        wall: A linear wall or a section. A variable film keeps its start value.
        states: Reduce the system to this count, as a Model Exchange FMU is; "auto" takes the
            count that `wallfmu info` tells. The states are then rises in K too.

    Inputs and outputs are the FMU's, less the energies. Temperatures are rises over `T_start` in
    K, so that x = 0 is the uniform start; flows are in W, and time is in s.

    >>> from wallfmu import load
    >>> system = state_space(load("models/heavy.toml"), states=6)
    >>> system.A.shape, system.inputs
    ((6, 6), ['T_surface_outside', 'T_surface_inside'])
    """
    fit_for(wall, "a state space")
    system = system_of(wall)
    return continuous(system, None if states is None else few_states(system, states))


def continuous(system: System, few: Modes | None) -> StateSpace:
    """Write the system in the states z + drive u, each scaled to follow its strongest input."""
    modes = with_skin(system) if few is None else few
    flows, rates = slice(-modes.energy_count), modes.rates
    scale = np.abs(modes.drive).max(axis=1) if few is None else _per_kelvin(system, modes)
    scale[scale == 0] = 1.0
    read = np.vstack([modes.temperature_modes, -modes.flow_modes[flows] * rates])
    direct = np.vstack([modes.temperature_inputs, modes.flow_inputs[flows]]) - read @ modes.drive
    read, push = read * scale, rates[:, None] * modes.drive / scale[:, None]
    if modes.warming:
        rates = np.append(rates, 0.0)
        push = np.vstack([push, modes.warming * modes.flow_inputs[-1]])
        read = np.column_stack([read, np.ones(len(read))])
    inputs = [signal.name for signal in system.linear_inputs]
    outputs = [signal.name for signal in (*system.temperatures, *system.flows)]
    return StateSpace((np.diag(-rates), push, read, direct), inputs, outputs)


def _per_kelvin(system: System, modes: Modes) -> Array:
    """Return each mode's strongest drive, with heat counted by the rise that it causes."""
    rises = modes.rates @ modes.drive**2 + 1e-300
    kelvins = np.where([signal.is_temperature for signal in system.linear_inputs], 1, rises)
    drive = (modes.drive / kelvins)[:, system.distinct_columns]
    # The first of equals, so that rounding does not choose the sign in a symmetric wall.
    strongest = np.abs(drive) >= 0.999 * np.abs(drive).max(axis=1, keepdims=True)
    return drive[np.arange(len(drive)), strongest.argmax(axis=1)]


def time_constants(wall: Model) -> Array:
    """Return the time constants in s, slowest first.

    Args:
        wall: A linear wall or a section, with the boundaries that they hold for.

    For a mesh method these are all of the mesh's. Otherwise they are the wall's three slowest;
    the engine's faster modes stand for groups of true ones. A semi-infinite wall has none.

    >>> from wallfmu import Layer, Wall
    >>> time_constants(Wall([Layer(0.1, 1.0, 1000, 1000)])).round()  # L^2/(a n^2 pi^2)
    array([1013.,  253.,  113.])
    """
    fit_for(wall, "a time constant")
    if isinstance(wall, Wall) and wall.semi_infinite:
        return np.zeros(0)
    system = system_of(wall)
    return 1 / system.modes.rates[: None if system.method.name in MESH_METHODS else 3]


def critical_step(wall: Wall) -> float:
    """Return the explicit method's critical step in s: the least C/sum(G) over the mesh's nodes.

    Args:
        wall: A linear wall with no studs. Its layers' `slices` set the mesh.

    >>> from wallfmu import Layer, Wall
    >>> round(critical_step(Wall([Layer(0.1, 1.0, 1000, 1000, slices=5)])))
    133
    """
    fit_for(wall, "the explicit method")
    return slice_wall(wall).slices.critical_step()[0]


def stability_limit(wall: Wall) -> float:
    """Return twice the shortest time constant of the wall's mesh, in s."""
    fit_for(wall, "the explicit method")
    rates = reduce_wall(replace(wall, method="explicit")).modes.rates
    return 2 / float(rates[-1]) if len(rates) else np.inf
