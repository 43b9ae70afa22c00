"""A wall's boundaries, inputs and outputs. They are known without reducing it."""

from ...model.kinds import kind_of
from ...model.wall import Wall
from .. import signals
from ..signals import Face, Ports, Signal

_ABOUT = {
    "layers": "Heat conduction through a layered wall, by the {method} method.",
    "studs": "Heat conduction through a wall with studs. Temperatures are means over its width.",
    "nonlinear": "Heat conduction through a wall whose layers melt or vary.",
}


def wall_ports(wall: Wall) -> Ports:
    """Name the signals of the faces, sources, interfaces and probes."""
    faces = {
        side: Face(face.kind, wall.area, face.h, face.variable_h, face.emissivity)
        for side, face in wall.faces.items()
    }
    sources = []
    for number, source in enumerate(wall.sources, 1):
        where = f"evenly through layer {source.layer}"
        if source.interface:
            where = f"between layers {source.interface} and {source.interface + 1}"
        sources.append(Signal("Q_source", number, "W", f"Heat put in {where}"))
    within = [
        Signal("T_interface", number, "K", f"Temperature between layers {number} and {number + 1}")
        for number in range(1, len(wall.layers))
    ]
    for number, probe in enumerate(wall.probes, 1):
        where = f"{probe.depth:g} m" if probe.position is None else f"{probe.position:g} of the way"
        within.append(
            Signal("T_probe", number, "K", f"Temperature {where} into layer {probe.layer}")
        )
    layers = list(enumerate(wall.layers, 1))
    conductivities = [
        Signal("conductivity", n, "W/(m.K)", f"Conductivity of layer {n}", x.properties_at(0)[0])
        for n, x in layers
        if x.variable_conductivity
    ]
    liquid = [
        Signal("liquid_fraction", n, "1", f"Share of layer {n} that has melted")
        for n, x in layers
        if x.melts
    ]
    return Ports(
        wall.name,
        _ABOUT[kind_of(wall)].format(method=wall.method),
        faces,
        signals.inputs(faces, wall.T_start, sources) + conductivities,
        signals.outputs(faces, within) + liquid,
    )
