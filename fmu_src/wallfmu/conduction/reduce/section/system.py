"""A drawing's modes, laid out by the signals of a section or of a wall with studs."""

from collections.abc import Sequence

import numpy as np

from ....base.records import start_of
from ....model.section import Section
from ....model.wall import Wall
from ....plane.cells import Box, Drawing, clashing
from ... import signals
from ...signals import Face, Ports, Signal
from ...system import Modes, System
from .modes import reduced


def section_ports(section: Section) -> Ports:
    """Name the signals of the boundaries, sources and probes."""
    drives, names = section.drawing.drives, list(section.boundaries)
    faces = {
        name: Face(drive.kind, section.length * section.cells.face_length(number), drive.h)
        for number, (name, drive) in enumerate(zip(names, drives, strict=True))
    }
    sources = [Signal("Q_source", name, "W", f"Heat put in by {name}") for name in section.sources]
    probes = [
        Signal("T_probe", name, "K", f"Temperature at x = {x:g} m, y = {y:g} m")
        for name, (x, y) in section.probes.items()
    ]
    infinite = [names[number] for number in clashing(section.cells, drives)]
    return Ports(
        section.name,
        "Heat conduction in a two-dimensional section. A face's temperature is its mean.",
        faces,
        signals.inputs(faces, section.T_start, sources),
        [s for s in signals.outputs(faces, probes) if s.is_temperature or s.place not in infinite],
    )


def reduce_section(section: Section) -> System:
    """Reduce a section to its modes."""
    return drawn_system(section, section_ports(section), section.drawing, section.length)


def drawn_system(
    model: Section | Wall, ports: Ports, drawing: Drawing, length: float, more: Sequence[Box] = ()
) -> System:
    """Make the system of `length` m of a drawing. `more` gauges follow the drawing's own."""
    equations, rates, shapes, drive, residual, _ = reduced(drawing)
    sides, inputs = list(ports.faces), ports.linear_inputs
    # How much of each case one unit of each input is. Absorbed heat acts as warmer air.
    cases = np.zeros((len(equations.driven), len(inputs)))
    absorbed = np.zeros((len(sides), len(inputs)))
    sources = iter(range(len(sides), len(cases)))
    for column, signal in enumerate(inputs):
        case = next(sources) if signal.is_source else sides.index(str(signal.place))
        cases[case, column] = 1.0 if signal.is_temperature else 1 / length
        if signal.is_absorbed:
            cases[case, column] /= equations.films[case] * equations.faces[:, case].sum()
            absorbed[case, column] = 1.0
    conducted = length * equations.flows @ cases
    # By reciprocity, a boundary supplies stored heat in proportion to its own steady field.
    shares = np.diag(equations.driven * 1.0)
    steady, weights = [], []
    for signal in ports.heats:
        if signal.name == "E_stored":
            steady.append(np.zeros(len(inputs)))
            weights.append(shares.sum(axis=0))
        else:
            side = sides.index(str(signal.place))
            steady.append(conducted[side] - absorbed[side] * (signal.role == "Q_convection"))
            weights.append(shares[side])
    surfaces = equations.means[:, : len(sides)].T[~equations.given[: len(sides)]]
    gauges = equations.gauges([*drawing.gauges, *more])
    levels, swings = (np.vstack([surfaces @ x, gauges @ x]) for x in (equations.steady, shapes))
    root = np.sqrt(length)
    modes = Modes(
        rates=rates,
        drive=root * drive @ cases,
        reference=model.T_start,
        temperature_inputs=levels @ cases,
        temperature_modes=swings / root,
        warming=0.0,
        flow_inputs=np.array(steady),
        flow_residual=length * np.array(weights) @ residual @ cases,
        flow_modes=root * np.array(weights) @ drive.T,
        energy_count=len(ports.energies),
    )
    return System(**vars(ports), **start_of(model), modes=modes, size_name="length", size=length)
