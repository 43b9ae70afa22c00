"""What passes between EnergyPlus and the walls in each zone step, and what is recorded."""

from array import array
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import WallError, quoted
from .coupled_wall import CoupledWall, Pair
from .stand_ins import START_TEMPERATURE, STIFF_FILM, part_name

SERIES_HEADER = (
    "time [s],environment,T_surface_outside [degC],T_surface_inside [degC],"
    "Q_flow_outside [W/m2],Q_flow_inside [W/m2],"
    "T_energyplus_outside [degC],T_energyplus_inside [degC]"
)
_OTHER_SIDE = "Other Side Boundary Conditions"


class Readings:
    """Variables of a running EnergyPlus, by (name, key)."""

    def __init__(self, exchange: Any, state: Any, variables: list[tuple[str, str]]) -> None:
        self._exchange, self._state, self._variables = exchange, state, variables
        self._handles: list[int] = []
        for variable in variables:
            exchange.request_variable(state, *variable)

    def found(self) -> bool:
        """Look the variables up. Some exist only once EnergyPlus has got far enough."""
        if not self._handles:
            handles = [self._exchange.get_variable_handle(self._state, *v) for v in self._variables]
            if -1 in handles:
                self._exchange.reset_api_error_flag(self._state)
                return False
            self._handles = handles
        return True

    def values(self) -> list[float]:
        """Read them all."""
        if not self._handles and not self.found():
            raise WallError(f"EnergyPlus does not offer {quoted(self._variables[0])} or its kin")
        read, state = self._exchange.api.getVariableValue, self._state
        return [read(state, handle) for handle in self._handles]


class Link:
    """One wall joined to its stand-ins."""

    def __init__(
        self, exchange: Any, state: Any, number: int, surface: str, wall: CoupledWall
    ) -> None:
        self._exchange, self._state, self._number, self._wall = exchange, state, number, wall
        self._readings = Readings(
            exchange,
            state,
            [
                ("Surface Outside Face Temperature", part_name(number, "twin")),
                ("Surface Inside Face Temperature", surface),
                ("Surface Inside Face Conduction Heat Transfer Rate per Area", surface),
            ],
        )
        self._actuators: list[int] = []
        self._fluxes: Pair = (0.0, 0.0)
        self._free_outside = START_TEMPERATURE
        self._rows = array("d")

    def restart(self) -> None:
        """Start the wall afresh, as EnergyPlus does its own for each environment."""
        self._wall.restart()
        self._fluxes = (0.0, 0.0)

    def begin_step(self) -> None:
        """Give the stand-ins each face's temperature at the step's end, if no heat enters it."""
        wall, state = self._wall, self._state
        outside, inside = wall.trial((0.0, 0.0))
        # The other face is taken to keep its last flux.
        self._free_outside = outside + wall.cross_response * self._fluxes[1]
        inside += wall.cross_response * self._fluxes[0]
        source, behind = self._actuators or self._find_actuators()
        write = self._exchange.api.setActuatorValue
        write(state, source, (self._free_outside - START_TEMPERATURE) / wall.response[0])
        write(state, behind, inside)

    def end_step(self, stamp: tuple[float, float] | None) -> None:
        """Advance the wall with EnergyPlus's fluxes; record the step if it has a stamp."""
        outside, inside, conducted = self._readings.values()
        self._fluxes = (outside - self._free_outside) / self._wall.response[0], -conducted
        own = self._wall.advance(self._fluxes)
        if stamp:
            self._rows.extend((*stamp, *own, *self._fluxes, outside, inside))

    def write_series(self, path: Path) -> float:
        """Write the record, and return the largest gap in K between the wall and its stand-ins."""
        rows = np.reshape(self._rows, (-1, 8))
        with path.open("w", encoding="ascii") as file:
            file.write(SERIES_HEADER + "\n")
            row_format = "%.0f,%.0f" + ",%.5f" * 6 + "\n"
            file.writelines(row_format % tuple(row) for row in rows.tolist())
        return float(np.abs(rows[:, 2:4] - rows[:, 6:]).max(initial=0.0))

    def _find_actuators(self) -> list[int]:
        inner = part_name(self._number, "inside")
        source, behind, convection, radiation = handles = [
            self._exchange.get_actuator_handle(self._state, *actuator)
            for actuator in (
                ("Schedule:Constant", "Schedule Value", part_name(self._number, "outside")),
                (_OTHER_SIDE, "Convection Bulk Air Temperature", inner),
                (_OTHER_SIDE, "Convection Heat Transfer Coefficient", inner),
                (_OTHER_SIDE, "Radiation Linear Heat Transfer Coefficient", inner),
            )
        ]
        if -1 in handles:
            raise WallError("EnergyPlus does not offer the actuators of a stand-in")
        self._exchange.set_actuator_value(self._state, convection, STIFF_FILM)
        self._exchange.set_actuator_value(self._state, radiation, 0.0)
        self._actuators = [source, behind]
        return self._actuators


class ZoneRecord:
    """The zones' air temperatures and sensible energies, for a comparison of two runs."""

    def __init__(self, exchange: Any, state: Any, zones: list[str]) -> None:
        self._temperatures = Readings(
            exchange, state, [("Zone Mean Air Temperature", z) for z in zones]
        )
        names = [f"Zone Air System Sensible {kind} Energy" for kind in ("Heating", "Cooling")]
        self._energies = Readings(exchange, state, [(name, z) for name in names for z in zones])
        self._zones = len(zones)
        self._kind = 0
        self._rows = array("d")
        self._totals = [0.0, 0.0]

    def end_system_step(self, kind: int) -> None:
        """Add a system step's energies. Weather-file periods come last, and outrank design days."""
        if kind != self._kind:
            self._kind, self._rows, self._totals = kind, array("d"), [0.0, 0.0]
        energies = self._energies.values()
        self._totals[0] += sum(energies[: self._zones])
        self._totals[1] += sum(energies[self._zones :])

    def end_step(self) -> None:
        """Add a zone step's temperatures."""
        self._rows.extend(self._temperatures.values())

    def save(self, path: Path) -> None:
        """Save heating and cooling in J, and then the temperatures."""
        np.save(path, np.concatenate([self._totals, self._rows]))
