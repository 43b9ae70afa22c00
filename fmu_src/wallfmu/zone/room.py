"""One room: its air, walls, contents, radiator and thermostat (Pakanen's eq. 99)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.errors import WallError, located, quoted
from ..base.ranges import amount, temperature, whole
from ..base.records import flag
from ..base.threads import one_thread
from ..conduction.reduce.model import system_of
from ..conduction.step.checks import checked_time, input_levels
from ..model.kinds import fit_for
from ..model.wall import Wall
from .balance import Node, RoomBalance
from .long_wave import NO_RADIATION, long_wave

AIR_HEAT_CAPACITY = 1200.0  # J/(m3 K)
USUAL_EMISSIVITY = 0.9
MAX_WALLS = 50
MAX_SUBSTEPS = 2**24
SETPOINTS = ("T_heating_setpoint", "T_cooling_setpoint")


@dataclass(frozen=True)
class Mass:
    """A lump of `capacity` J/K, joined to the room's air by `conductance` W/K."""

    capacity: float
    conductance: float

    def __post_init__(self) -> None:
        amount("capacity", self.capacity, "J/K", 1e-6)
        amount("conductance", self.conductance, "W/K", 1e-12)


@dataclass(frozen=True, kw_only=True)
class Zone:
    """A room of `volume` m3 of well-mixed air, within `walls`, by their names.

    Each wall needs `boundary = "convection"` inside, keeps its own area, method and start, and
    has the room's air beyond that film. `air_changes` is the infiltration per hour. The ideal
    thermostat gives the air at most `max_heating` and takes at most `max_cooling`, in W.

    With `long_wave`, the inside faces enclose the room and exchange radiation, linearised at
    `T_start`. A face's `h` is then convection alone, and its emissivity is its own, or else 0.9.
    """

    volume: float
    walls: Mapping[str, Wall]
    air_changes: float = 0.0
    contents: Mass | None = None
    radiator: Mass | None = None
    max_heating: float = math.inf
    max_cooling: float = math.inf
    T_start: float | str = 293.15
    long_wave: bool = False

    def __post_init__(self) -> None:
        amount("volume", self.volume, "m3", 1e-6)
        amount("air_changes", self.air_changes, "per hour")
        for key in ("max_heating", "max_cooling"):
            if getattr(self, key) != math.inf:
                amount(key, getattr(self, key), "W")
        temperature("T_start", self.T_start)
        flag("long_wave", self.long_wave)
        if not isinstance(self.walls, Mapping) or len(self.walls) > MAX_WALLS:
            raise WallError(f"walls must map at most {MAX_WALLS} names to walls")
        for name, wall in self.walls.items():
            with located(f"wall {quoted(name)}"):
                if fit_for(wall, "layers", "a zone").inside.kind != "convection":
                    raise WallError(
                        'its inside needs boundary = "convection" to meet the room\'s air'
                    )
                if wall.inside.emissivity is not None and not self.long_wave:
                    raise WallError("its inside has an emissivity, which needs long_wave=True")
                fit_for(_without_radiation_inside(wall), "a zone")
        if self.long_wave and len({wall.method for wall in self.walls.values()}) > 1:
            raise WallError(
                "long_wave needs one method for all walls, or its heat would not balance"
            )

    @one_thread()
    def simulate(
        self, time: ArrayLike, inputs: Mapping[str, ArrayLike], *, substeps: int | None = None
    ) -> dict[str, Array]:
        """Run the room on inputs that are linear between samples, in K and W.

        Air and walls are solved together. The thermostat holds its power over each whole step.

        Args:
            time: Rising, in s.
            inputs: `T_outdoor`, `T_heating_setpoint` and `T_cooling_setpoint` in K; `Q_gains` (into
                the air) and `Q_radiator` in W; and a wall's own as "name.input". A wall's outside
                temperature is `T_outdoor` unless given. With no setpoint, that side is off.
            substeps: In each step; by default they are short against the air's time constant.

        >>> room = Zone(volume=60, walls={})
        >>> print(room.simulate([0, 3600], {"Q_gains": 100})["T_air"].round(2))
        [293.15 298.15]
        """
        balance = self._balance()
        seconds = checked_time(time, len(balance.outputs) + 3)
        given = {name: values for name, values in inputs.items() if name not in SETPOINTS}
        levels = balance.levels(given, len(seconds))
        lowest, highest = self._setpoints(inputs, len(seconds))
        if substeps is not None:
            whole("substeps", substeps, MAX_SUBSTEPS)
        matrix_for = lru_cache(maxsize=8)(lambda step: balance.step_matrix(step, substeps))
        state = balance.start(levels[0])
        rows = np.empty((len(seconds), len(balance.outputs)))
        rows[0] = balance.read @ state
        power = np.zeros(len(seconds))
        for index, step in enumerate(np.diff(seconds).tolist(), 1):
            matrix = matrix_for(step)
            state[balance.change], state[balance.power] = levels[index] - levels[index - 1], 0.0
            state = matrix @ state
            air = balance.reference + state[balance.air]
            shortfall = min(max(air, lowest[index]), highest[index]) - air
            if shortfall:
                wanted = shortfall / matrix[balance.air, balance.power]
                power[index] = min(max(wanted, -self.max_cooling), self.max_heating)
                state += power[index] * matrix[:, balance.power]
            rows[index] = balance.read @ state
        heat = power * np.diff(seconds, prepend=seconds[0])
        return {
            "time": seconds,
            **dict(zip(balance.outputs, (rows + balance.offsets).T, strict=True)),
            "Q_thermostat": power,
            "E_heating": np.cumsum(np.maximum(heat, 0)),
            "E_cooling": np.cumsum(np.maximum(-heat, 0)),
        }

    def _balance(self) -> RoomBalance:
        air = AIR_HEAT_CAPACITY * self.volume
        nodes = [Node("air", air, air * self.air_changes / 3600)]
        for name, mass in (("contents", self.contents), ("radiator", self.radiator)):
            if mass:
                nodes.append(Node(name, mass.capacity, mass.conductance))
        systems = {name: system_of(_without_radiation_inside(w)) for name, w in self.walls.items()}
        start = temperature("T_start", self.T_start)
        if not self.long_wave:
            return RoomBalance(nodes, systems, start, NO_RADIATION)
        areas = np.array([wall.area for wall in self.walls.values()])
        stated = [wall.inside.emissivity for wall in self.walls.values()]
        emissivities = np.array([USUAL_EMISSIVITY if own is None else own for own in stated])
        return RoomBalance(nodes, systems, start, long_wave(areas, emissivities, start))

    def _setpoints(self, inputs: Mapping[str, ArrayLike], samples: int) -> list[Array]:
        bounds = [
            input_levels({name: ("K", 0.0)}, {name: inputs[name]}, samples)[0]
            if name in inputs
            else np.broadcast_to(off, samples)
            for name, off in zip(SETPOINTS, (-math.inf, math.inf), strict=True)
        ]
        if np.any(bounds[0] > bounds[1]):
            sample = int(np.argmax(bounds[0] > bounds[1]))
            raise WallError(
                f"sample {sample}: the heating setpoint lies above the cooling setpoint"
            )
        return bounds


def _without_radiation_inside(wall: Wall) -> Wall:
    return replace(wall, inside=replace(wall.inside, emissivity=None))
