"""A Modelica package that gives a wall heat ports, for its own equations or its imported FMU."""

import math
from collections.abc import Sequence
from textwrap import indent

from ..base.ranges import QUANTITIES
from ..conduction.signals import Ports, Signal
from ..model.kinds import fit_for
from ..model.section import Section
from ..model.wall import USUAL_FILMS, Wall
from .equations import equations_of
from .names import signature
from .text import (
    Place,
    Places,
    connection,
    connectors,
    filled,
    html,
    is_keyword,
    placed,
    spread,
    string,
)

# For each kind of boundary, the signals that stand for the port's temperature and its flow.
_PORT_SIGNALS = {
    "temperature": ("T_surface", "Q_flow"),
    "heat_flow": ("T_surface", "Q_flow"),
    "convection": ("T_air", "Q_convection"),
}
_SURROUNDINGS = {1.0: "air", 0.0: "outdoors", None: "held"}  # in Room, by temperature factor
_OWN_NAMES = "adapter conduction area length T_start Adapter Equations Signals Wall"
_ADAPTER, _CONDUCTION = (0, 40), (0, -30)  # in the diagram of Wall


def modelica_package(
    model: Wall | Section, name: str, states: int | str = "auto", source: str = ""
) -> str:
    """Write the package `name`, as the text of one file. `source` names the wall's own file.

    A linear wall's package stands alone. With layers that melt or vary, it needs the library and
    the wall's construction.
    """
    body = equations_of(fit_for(model, "the Modelica package"), name, states)
    wall = body.ports
    shared = {
        "size_name": body.size_name,
        "size_unit": QUANTITIES[body.size_name].unit,
        "size": body.size,
        "T_start": model.T_start,
        "title": html(wall.name),
        "description": html(wall.about),
        "icon": [filled("Icon")],
        "changing": body.changing,
    }
    inputs, outputs = spread(wall.inputs, x=-110), spread(wall.outputs, x=110)
    needed = {signal: outputs[signal] for signal in _at_ports(wall, wall.outputs)}
    signals = connectors("RealInput", inputs)
    every = signals + connectors("RealOutput", outputs)
    factors = getattr(model, "temperature_factors", [0, 1][: len(wall.faces)])
    classes = [
        _component(wall, inputs | outputs, shared),
        _room(wall, factors, model.T_start),
        _adapter(wall),
        filled("Signals", connectors=signals + connectors("RealOutput", needed), **shared),
        filled("Equations", connectors=every, **(body._asdict() | shared)),
    ]
    about = string(signature(wall.name, source))
    text = indent("\n\n".join(classes), "  ")
    return filled("Package", name=name, about=about, classes=text, **shared) + "\n"


def _port_names(wall: Ports) -> dict[str, str]:
    """Name each face's heat port after it, unless Modelica or the package has that word."""
    taken = {*_OWN_NAMES.split(), *(signal.name for signal in (*wall.inputs, *wall.outputs))}
    names = {}
    for side in wall.faces:
        name = side
        while is_keyword(name) or name in taken or (name != side and name in wall.faces):
            name += "_port"
        names[side] = name
        taken.add(name)
    return names


def _port_places(wall: Ports) -> dict[str, Place]:
    """Put the first heat port on the left, and the others down the right."""
    heights = (round(100 - 200 * index / len(wall.faces)) for index in range(1, len(wall.faces)))
    return dict(zip(wall.faces, [(-100, 0), *((100, y) for y in heights)], strict=True))


def _port_about(wall: Ports, side: str) -> str:
    return f"The {side} {'air' if wall.faces[side].kind == 'convection' else 'surface'}"


def _ports(wall: Ports) -> list[str]:
    names = _port_names(wall)
    return [
        f"Modelica.Thermal.HeatTransfer.Interfaces.HeatPort_{'a' if x < 0 else 'b'} {names[side]} "
        f"{string(_port_about(wall, side))} {placed(x, y)};"
        for side, (x, y) in _port_places(wall).items()
    ]


def _at_ports(wall: Ports, group: Sequence[Signal]) -> list[Signal]:
    """Pick the signals that the heat ports carry."""
    faces = wall.faces
    return [
        s for s in group if s.place in faces and s.role in _PORT_SIGNALS[faces[str(s.place)].kind]
    ]


def _beside_ports(wall: Ports) -> list[Signal]:
    """List the inputs that no heat port carries."""
    return [signal for signal in wall.inputs if signal not in _at_ports(wall, wall.inputs)]


def _adapter_places(wall: Ports) -> tuple[Places, Places]:
    inputs, outputs = _at_ports(wall, wall.inputs), _at_ports(wall, wall.outputs)
    return spread(inputs, y=-110), spread(outputs, y=110)


def _adapter(wall: Ports) -> str:
    given, taken = _adapter_places(wall)
    declarations = _ports(wall) + connectors("RealOutput", given) + connectors("RealInput", taken)
    equations = []
    for side, port in _port_names(wall).items():
        temperature, flow = _PORT_SIGNALS[wall.faces[side].kind]
        equations += [f"{port}.T = {temperature}_{side};", f"{port}.Q_flow = {flow}_{side};"]
    return filled("Adapter", connectors=declarations, equations=equations)


def _within(origin: Place, place: Place) -> Place:
    """Locate a component's connector in the diagram, where the component is a fifth of its size."""
    return origin[0] + place[0] / 5, origin[1] + place[1] / 5


def _component(wall: Ports, on_block: Places, shared: dict[str, object]) -> str:
    beside, names, equations = spread(_beside_ports(wall), y=-110), _port_names(wall), []
    for side, place in _port_places(wall).items():
        line = place, _within(_ADAPTER, place)
        equations.append(connection(names[side], f"adapter.{names[side]}", line, True))
    given, taken = _adapter_places(wall)
    ends = [(f"adapter.{s.name}", s, _within(_ADAPTER, at)) for s, at in (given | taken).items()]
    for name, signal, start in ends + [(s.name, s, at) for s, at in beside.items()]:
        end = _within(_CONDUCTION, on_block[signal])
        line_points = start, (2 * end[0], start[1]), (2 * end[0], end[1]), end
        equations.append(connection(name, f"conduction.{signal.name}", line_points, False))
    described = [(port, _port_about(wall, side)) for side, port in names.items()]
    described += [(s.name, f"{s.description}, in {s.unit}") for s in beside]
    return filled(
        "Wall",
        connectors=_ports(wall) + connectors("RealInput", beside),
        adapter_place=placed(*_ADAPTER, 20),
        conduction_place=placed(*_CONDUCTION, 20),
        equations=equations,
        rows=[f"<tr><td>{name}</td><td>{html(about)}</td></tr>" for name, about in described],
        **shared,
    )


def _room(wall: Ports, factors: Sequence[float | None], T_start: float) -> str:
    """Put a room's air on each inside boundary, whose factor is 1, and the outdoors on each of 0.

    An unheated space lies between the two by its factor. A boundary with none is held at `T_start`.
    """
    parts, equations, names, places = [], [], _port_names(wall), _port_places(wall)
    if 1 not in factors:  # as on the ground; the example is about a room all the same
        factors = [*factors[:-1], 1]
    kinds = [_SURROUNDINGS.get(factor, "unheated") for factor in factors]
    for index, (side, face) in enumerate(wall.faces.items()):
        kind, factor = kinds[index], factors[index]
        usual = math.inf if factor is None else USUAL_FILMS["inside" if factor else "outside"]
        settings = [f"R_film={0.0 if face.h else 1 / (usual * face.area)!r}"]
        if kind == "air":
            count = kinds[index:].count(kind)  # so that the last of them is plain `air`
            name, at = kind + f"_{count}" * (count > 1), (60, 30 * (count - 1))
            settings += [f"capacity={3600 * face.area!r}", f"Q_heater={10 * face.area!r}"]
            parts.append(f"Air {name}({', '.join(settings)}, T_start={T_start!r}) {placed(*at)};")
        else:
            name, at = kind + f"_{index + 1}" * (kind in kinds[:index]), (-60, -30 * index)
            if factor != 0:
                settings.append(f"T_room={T_start!r}, factor={factor or 1!r}")
            parts.append(f"Outdoors {name}({', '.join(settings)}) {placed(*at)};")
        line = _within((0, 0), places[side]), (at[0] * 5 / 6, at[1])
        equations.append(connection(f"wall.{names[side]}", f"{name}.port", line, True))
    equations += [f"wall.{signal.name} = {signal.start!r};" for signal in _beside_ports(wall)]
    edges = {"left": placed(-100, 0), "right": placed(100, 0), "middle": placed(0, 0, 20)}
    return filled("Room", parts=parts, equations=equations, **edges)
