"""The inputs and outputs of a wall, in the order that every solver and FMU uses."""

from typing import NamedTuple

from ..wall import Wall

# Beyond this an input is a fault of the master, and its products could overflow.
MAX_INPUT = 1e15
FILM_UNIT = "W/(m2.K)"


class Signal(NamedTuple):
    """One input or output.

    `role` is the name without its side or number, such as "T_air"; `place` is that side or number.
    """

    role: str
    place: str | int
    unit: str
    description: str
    start: float = 0.0

    @property
    def name(self) -> str:
        """The variable's name, such as "T_air_outside"."""
        return f"{self.role}_{self.place}"


def inputs(wall: Wall) -> list[Signal]:
    """List the inputs: the faces', the sources', and last the film coefficients that vary."""
    signals = []
    for side, boundary in wall.faces.items():
        if boundary.kind == "temperature":
            signals.append(_surface_temperature(side)._replace(start=wall.T_start))
        elif boundary.kind == "heat_flow":
            signals.append(_conducted_flow(side))
        else:
            signals += [
                Signal("T_air", side, "K", f"Air temperature beyond the {side} film", wall.T_start),
                Signal("Q_absorbed", side, "W", f"Radiation absorbed on the {side} face"),
            ]
    for number, source in enumerate(wall.sources, 1):
        where = (
            f"evenly through layer {source.layer}"
            if source.interface is None
            else f"between layers {source.interface} and {source.interface + 1}"
        )
        signals.append(Signal("Q_source", number, "W", f"Heat put in {where}"))
    for side, boundary in wall.faces.items():
        if boundary.variable_h and boundary.h is not None:
            signals.append(Signal("h", side, FILM_UNIT, f"Film coefficient {side}", boundary.h))
    return signals


def linear_inputs(wall: Wall) -> list[Signal]:
    """List the inputs in which the wall is linear: all but the film coefficients."""
    return [signal for signal in inputs(wall) if signal.role != "h"]


def outputs(wall: Wall) -> list[Signal]:
    """List the outputs: temperatures, then flows, then energies."""
    faces = wall.faces.items()
    signals = [_surface_temperature(side) for side, face in faces if face.kind != "temperature"]
    signals += [
        Signal("T_interface", number, "K", f"Temperature between layers {number} and {number + 1}")
        for number in range(1, len(wall.layers))
    ]
    for number, probe in enumerate(wall.probes, 1):
        where = f"{probe.depth:g} m" if probe.position is None else f"{probe.position:g} of the way"
        signals.append(
            Signal("T_probe", number, "K", f"Temperature {where} into layer {probe.layer}")
        )
    signals += [_conducted_flow(side) for side, face in faces if face.kind != "heat_flow"]
    signals += [
        Signal("Q_convection", side, "W", f"Heat flow from the {side} air to the face")
        for side, face in faces
        if face.kind == "convection"
    ]
    signals += [
        Signal("E", side, "J", f"Heat that has entered by the {side} face since the start")
        for side, _ in faces
    ]
    return [*signals, Signal("E", "stored", "J", "Heat stored in the wall since the start")]


def _surface_temperature(side: str) -> Signal:
    return Signal("T_surface", side, "K", f"Temperature of the {side} face")


def _conducted_flow(side: str) -> Signal:
    return Signal("Q_flow", side, "W", f"Heat flow conducted into the wall at the {side} face")
