"""What wallfmu info tells of a wall."""

from dataclasses import asdict

from ...base.errors import WallError
from ...base.ranges import ZERO_CELSIUS
from ...conduction.analyse.periodic import dynamic_properties
from ...conduction.analyse.state_space import critical_step, stability_limit, time_constants
from ...conduction.reduce.mesh import slice_counts
from ...conduction.reduce.ports import wall_ports
from ...model.kinds import supports
from ...model.studs import Studs
from ...model.wall import MATERIAL_KEYS, USUAL_FILMS, Wall
from ..common import amount, duration, print_table
from . import shared
from .shared import Figures, Line, finite

_LAYER_HEADS = ["", "layer", "thickness", "conductivity", "density", "specific heat", "R"]
_LAYER_UNITS = ["", "", "m", "W/(m K)", "kg/m3", "J/(kg K)", "m2 K/W"]


def figures_of(given: Wall, steady: bool) -> Figures:
    """Return the `steady` figures alone, or all; of a nonlinear wall, those at its T_start."""
    wall = given.linearised()
    usual = {side: USUAL_FILMS[side] for side, face in wall.faces.items() if not face.h}
    figures = {
        "name": wall.name,
        "area": wall.area,
        "method": wall.method,
        "layers": [
            {"name": layer.name}
            | {key: finite(getattr(layer, key)) for key in MATERIAL_KEYS}
            | {"resistance": finite(layer.thermal_resistance)}
            | ({"studs": asdict(layer.studs)} if layer.studs else {})
            | ({} if wall is given else {"nonlinear": own.nonlinear_key})
            for layer, own in zip(wall.layers, given.layers, strict=True)
        ],
        "sources": list(map(asdict, wall.sources)),
        "probes": list(map(asdict, wall.probes)),
        "resistance": finite(wall.resistance),
        "U_value": None if wall.semi_infinite else wall.U_value,
        "U_value_with_films": None if wall.semi_infinite else wall.with_films(**usual).U_value,
        "heat_capacity": finite(wall.heat_capacity),
        **(shared.bridge_figures(wall) if supports(wall, "a thermal bridge") else {}),
        **({} if wall is given else {"linearised_at": wall.T_start}),
    }
    if steady:
        return figures
    try:
        mesh = sum(slice_counts(wall)), finite(critical_step(given)), finite(stability_limit(wall))
    except WallError:  # it has no mesh, or too many slices, which is no fault if it needs none
        mesh = (0, None, None)
    return figures | {
        "time_constants": time_constants(wall)[:3].tolist(),
        **dict(zip(("slices", "critical_step", "stability_limit"), mesh, strict=True)),
        **dynamic_properties(wall)._asdict(),
        **shared.solver_figures(given),
    }


def show(given: Wall, figures: Figures) -> None:
    """Print a wall's figures."""
    wall = given.linearised()
    _print_build_up(wall)
    films = sum(face.kind == "convection" for face in wall.faces.values())
    with_films = ("with no films", "with its one film", "with films")[films]
    usual = amount(figures["U_value_with_films"], "W/(m2 K), with ISO 6946's for a wall")
    lines = [
        ("Resistance of the layers", amount(figures["resistance"], "m2 K/W")),
        (f"U-value, {with_films}", amount(figures["U_value"], "W/(m2 K)")),
        ("U-value, usual films", usual * (films < 2)),
        ("Heat capacity", amount(figures["heat_capacity"], "kJ/(m2 K)", 1000)),
        shared.time_constants_line(figures),
    ]
    if "psi" in figures:
        lines += shared.bridge_lines(figures, "Psi of a stud")
    if figures.get("critical_step"):
        mesh = f"{duration(figures['critical_step'])} on {figures['slices']} slices"
        lines.append(("Critical explicit step", mesh))
    print()
    shared.print_lines([*lines, shared.solver_line(figures)])
    if "period" in figures:
        print(f"\nOver a day's cycle (ISO 13786), {with_films}")
        shared.print_lines(_periodic_lines(wall, figures))
    if wall is not given:
        _print_nonlinear(given)


def _print_build_up(wall: Wall) -> None:
    print(f"{wall.name}: {wall.area:g} m2, {wall.method} method")
    for side, face in wall.faces.items():
        film = f", h = {face.h:g} W/(m2 K){' at first' * face.variable_h}" if face.h else ""
        print(f"  {side}: {face.kind}{film}")
    print()
    rows = [_LAYER_HEADS, _LAYER_UNITS]
    for number, layer in enumerate(wall.layers, 1):
        cells = [
            "-" if (value := getattr(layer, key)) is None else f"{value:g}" for key in MATERIAL_KEYS
        ]
        rows.append([str(number), layer.name[:30], *cells, f"{layer.thermal_resistance:.4g}"])
    print_table(rows, 2)
    for number, layer in enumerate(wall.layers, 1):
        if layer.studs:
            print(f"  Layer {number} is given between its studs: {_studs(layer.studs)}")
    ports = wall_ports(wall)
    for signal in [*ports.inputs, *ports.outputs]:
        if signal.name.startswith(("Q_source", "T_probe")):
            print(f"  {signal.name}: {signal.description}")


def _studs(studs: Studs) -> str:
    kind = f"channels of {1000 * studs.gauge:g} mm sheet, " if studs.gauge else ""
    return (
        f"{kind}{1000 * studs.width:g} mm wide, every {1000 * studs.spacing:g} mm, "
        f"{studs.conductivity:g} W/(m K)"
    )


def _periodic_lines(wall: Wall, figures: Figures) -> list[Line]:
    lines = [
        ("Periodic transmittance", amount(figures["periodic_transmittance"], "W/(m2 K)")),
        ("Decrement factor", amount(figures["decrement_factor"], "")),
        ("Time lag", amount(figures["time_lag"], "h", 3600)),
    ]
    for side in wall.faces:
        admittance = amount(figures[f"{side}_admittance"], "W/(m2 K)")
        lead = amount(figures[f"{side}_time_lead"], "h", 3600)
        lines.append((f"Admittance, {side}", f"{admittance}, leading by {lead}"))
    for side in wall.faces:
        capacity = amount(figures[f"{side}_areal_heat_capacity"], "kJ/(m2 K)", 1000)
        lines.append((f"Areal heat capacity, {side}", capacity))
    return lines


def _print_nonlinear(wall: Wall) -> None:
    at = f"{wall.T_start - ZERO_CELSIUS:g} degC"
    print(f"\nThe wall is not linear. These figures hold for small swings at T_start, {at}:")
    for side, face in wall.faces.items():
        if face.emissivity is not None:
            print(f"  the {side} film is h = {face.h:g} and an emissivity of {face.emissivity:g}")
    for number, layer in enumerate(wall.layers, 1):
        if layer.melting_range:
            solid, liquid = (end - ZERO_CELSIUS for end in layer.melting_range)
            latent = amount(layer.latent_heat, "kJ/kg", 1000)
            print(f"  layer {number} takes {latent} to melt, from {solid:g} to {liquid:g} degC")
        if layer.freezing_range:
            solid, liquid = (end - ZERO_CELSIUS for end in layer.freezing_range)
            print(f"  layer {number} freezes again from {liquid:g} down to {solid:g} degC")
        if layer.freezing_enthalpy:
            print(f"  layer {number} freezes on a curve of its own, its freezing_enthalpy")
        if layer.nonlinear_key not in (None, "latent_heat"):
            print(f"  layer {number} is nonlinear by its {layer.nonlinear_key}")
