"""Named boundaries, and their inputs and outputs in the order that every solver and FMU uses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

# Beyond this an input is a fault of the master, and its products could overflow.
MAX_INPUT = 1e15
FILM_UNIT = "W/(m2.K)"
NONLINEAR_ROLES = ("h", "T_radiant", "conductivity")


class Face(NamedTuple):
    """A boundary: what drives it, its area in m2, and its film in W/(m2 K)."""

    kind: str
    area: float
    h: float | None = None
    variable_h: bool = False
    emissivity: float | None = None

    @property
    def linear(self) -> bool:
        """Whether its film is fixed, and all that it exchanges heat through."""
        return not self.variable_h and self.emissivity is None


class Signal(NamedTuple):
    """One input or output.

    `role` is the name without its place, such as "T_air"; `place` is a boundary, name or number.
    """

    role: str
    place: str | int
    unit: str
    description: str
    start: float = 0.0

    @property
    def name(self) -> str:
        """The variable's name, such as "T_air_outside"."""
        if self.role == "conductivity":  # it takes the place of the layer's parameter
            return f"layer{self.place}_conductivity"
        return f"{self.role}_{self.place}"

    @property
    def is_temperature(self) -> bool:
        return self.unit == "K"

    @property
    def is_flow(self) -> bool:
        return self.unit == "W"

    @property
    def is_energy(self) -> bool:
        return self.unit == "J"

    @property
    def is_source(self) -> bool:
        return self.role == "Q_source"

    @property
    def is_absorbed(self) -> bool:
        return self.role == "Q_absorbed"


@dataclass(frozen=True, eq=False)
class Ports:
    """What a solid shows to the outside. `about` says in a sentence what it is."""

    name: str
    about: str
    faces: Mapping[str, Face]
    inputs: Sequence[Signal]
    outputs: Sequence[Signal]

    @property
    def temperatures(self) -> list[Signal]:
        """The outputs in K, which come first."""
        return [signal for signal in self.outputs if signal.is_temperature]

    @property
    def flows(self) -> list[Signal]:
        """The outputs in W, which follow the temperatures."""
        return [signal for signal in self.outputs if signal.is_flow]

    @property
    def energies(self) -> list[Signal]:
        """The outputs in J, which follow the flows."""
        return [signal for signal in self.outputs if signal.is_energy]

    @property
    def heats(self) -> list[Signal]:
        """The flows and then the energies, as the rows of a system's flow matrices."""
        return self.flows + self.energies

    @property
    def columns(self) -> dict[str, int]:
        """Each input's index, by its name."""
        return {signal.name: index for index, signal in enumerate(self.inputs)}

    @property
    def rows(self) -> dict[str, int]:
        """Each output's index, by its name."""
        return {signal.name: index for index, signal in enumerate(self.outputs)}

    @property
    def linear_faces(self) -> bool:
        """Whether every face is linear."""
        return all(face.linear for face in self.faces.values())

    @property
    def linear_inputs(self) -> list[Signal]:
        """The leading inputs, in which the solid is linear."""
        return [signal for signal in self.inputs if signal.role not in NONLINEAR_ROLES]

    @property
    def film_inputs(self) -> list[Signal]:
        """The inputs that the faces with a given temperature would have, if they had a film."""
        bare = {side: face for side, face in self.faces.items() if face.kind == "temperature"}
        return inputs({side: face._replace(kind="convection") for side, face in bare.items()}, 0.0)

    @property
    def distinct_columns(self) -> list[int]:
        """The linear inputs but for absorbed heat, which acts as the air at its face does."""
        return [i for i, signal in enumerate(self.linear_inputs) if not signal.is_absorbed]

    def with_points(self, count: int) -> Self:
        """Return the ports with `count` more temperature outputs after their own."""
        own = len(self.temperatures)
        points = [Signal("T_point", index, "K", "") for index in range(count)]
        return replace(self, outputs=[*self.outputs[:own], *points, *self.outputs[own:]])


def inputs(
    faces: Mapping[str, Face], T_start: float, sources: Sequence[Signal] = ()
) -> list[Signal]:
    """List the inputs: the faces', the sources', and last those of faces that are not linear."""
    signals = []
    for side, face in faces.items():
        if face.kind == "temperature":
            signals.append(_surface_temperature(side)._replace(start=T_start))
        elif face.kind == "heat_flow":
            signals.append(_conducted_flow(side))
        else:
            signals += [
                Signal("T_air", side, "K", f"Air temperature beyond the {side} film", T_start),
                Signal("Q_absorbed", side, "W", f"Radiation absorbed on the {side} face"),
            ]
    signals += sources
    for side, face in faces.items():
        if face.variable_h and face.h is not None:
            signals.append(Signal("h", side, FILM_UNIT, f"Film coefficient {side}", face.h))
    for side, face in faces.items():
        if face.emissivity is not None:
            about = f"Radiant temperature of what the {side} face sees"
            signals.append(Signal("T_radiant", side, "K", about, T_start))
    return signals


def outputs(faces: Mapping[str, Face], within: Sequence[Signal] = ()) -> list[Signal]:
    """List the outputs: the faces' temperatures, those `within`, then flows, then energies."""
    sides = faces.items()
    signals = [_surface_temperature(side) for side, face in sides if face.kind != "temperature"]
    signals += within
    signals += [_conducted_flow(side) for side, face in sides if face.kind != "heat_flow"]
    signals += [
        Signal("Q_convection", side, "W", f"Heat flow from the {side} air to the face")
        for side, face in sides
        if face.kind == "convection"
    ]
    signals += [
        Signal("Q_radiation", side, "W", f"Long-wave heat flow to the {side} face")
        for side, face in sides
        if face.emissivity is not None
    ]
    signals += [
        Signal("E", side, "J", f"Heat that has entered by the {side} face since the start")
        for side in faces
    ]
    return [*signals, Signal("E", "stored", "J", "Heat stored in the wall since the start")]


def _surface_temperature(side: str) -> Signal:
    return Signal("T_surface", side, "K", f"Temperature of the {side} face")


def _conducted_flow(side: str) -> Signal:
    return Signal("Q_flow", side, "W", f"Heat flow conducted into the wall at the {side} face")
