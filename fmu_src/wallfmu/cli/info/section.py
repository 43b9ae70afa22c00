"""What wallfmu info tells of a section."""

from itertools import combinations

from ...conduction.analyse.state_space import time_constants
from ...conduction.reduce.section.modes import reduced
from ...model.section import Section
from ...plane.refine import refined
from ..common import amount, print_table
from . import shared
from .shared import Figures


def figures_of(section: Section, steady: bool) -> Figures:
    """Return a section's figures per metre of its length: the `steady` ones alone, or all."""
    bridge, count = shared.bridge_figures(section), len(section.boundaries)
    equations = refined(section.drawing, False).equations
    weights = equations.gauges(section.drawing.gauges) @ equations.steady[:, :count]
    flanks = zip(section.flanks, section.flank_losses, strict=True)
    figures = {
        "name": section.name,
        "length": section.length,
        **{key: value for key, value in bridge.items() if key != "psi" or section.flanks},
        "sides": section.sides,
        "guessed_sides": section.guessed_sides,
        "temperature_factors": section.temperature_factors,
        "boundary_lengths": [section.cells.face_length(number) for number in range(count)],
        "flanks": [loss._asdict() | {"length": flank.length} for flank, loss in flanks],
        **_between_spaces(section, bridge),
        "sources": section.sources,
        "probes": dict(zip(section.probes, weights.tolist(), strict=True)),
    }
    if steady:
        return figures
    solved = reduced(section.drawing)
    return figures | {
        "estimated_error": max(bridge["estimated_error"], solved.error),
        "heat_capacity": float(solved.equations.capacity.sum()),
        "time_constants": time_constants(section).tolist(),
        "nodes": solved.equations.count,
        "modes": len(solved.rates),
        **shared.solver_figures(section),
    }


def _between_spaces(section: Section, bridge: Figures) -> Figures:
    """Return what ISO 10211 reports in place of psi and f_Rsi, for three or more temperatures.

    All inside boundaries are one space, as are all outside ones; any other is its own.
    """
    groups: dict[tuple[str, str], list[int]] = {}
    names = list(section.boundaries)
    for number, (name, side) in enumerate(zip(names, section.sides, strict=True)):
        apart = side == "neither" or section.boundaries[name].temperature_factor not in (None, 1)
        groups.setdefault((side, name if apart else ""), []).append(number)
    if len(groups) < 3:
        return {}
    spaces = {"+".join(names[n] for n in group): group for group in groups.values()}
    pairs, weights = [], bridge["coldest_weights"]
    for one, other in combinations(spaces, 2):
        entries = [bridge["conductance"][i][j] for i in spaces[one] for j in spaces[other]]
        coefficient = None if None in entries else 0.0 - sum(entries)
        pairs.append({"between": [one, other], "coefficient": coefficient})
    shares = {x: sum(weights[names[n]] for n in spaces[x]) for x in spaces} if weights else {}
    return {"coupling_coefficients": pairs, "weighting_factors": shares}


def show(section: Section, figures: Figures) -> None:
    """Print a section's figures."""
    print(f"{section.name}: a section, {section.length:g} m long\n")
    _print_boundaries(section, figures)
    names = figures["boundaries"]
    print("\nConductance, W/(m K): the flow in by each row's boundary, per K on each column's")
    cells = [list(map(_conductance, row)) for row in figures["conductance"]]
    print_table([["", *names], *([name, *row] for name, row in zip(names, cells, strict=True))])
    if any(None in row for row in figures["conductance"]):
        print("  Given temperatures that touch have no flows among the outputs; a film cures that.")
    if pairs := figures.get("coupling_coefficients"):
        print("\nThermal coupling coefficients (ISO 10211), W/(m K)")
        print_table([[" to ".join(x["between"]), _conductance(x["coefficient"])] for x in pairs])
    if weights := figures.get("weighting_factors"):
        print("\nTemperature weighting factors (ISO 10211) at the coldest inside point")
        print_table([[name, f"{weight:z.3f}"] for name, weight in weights.items()])
    if section.probes:
        print("\nSteady temperature of each probe, per K on each boundary")
        probes = figures["probes"].items()
        print_table([["", *names], *([name, *(f"{x:z.4f}" for x in row)] for name, row in probes)])
    lines = [
        (f"Flank {number}", _flank(**flank)) for number, flank in enumerate(figures["flanks"], 1)
    ]
    lines += shared.bridge_lines(figures, "Psi, by the flanks' lengths")
    if "modes" in figures:
        lines += [
            ("Heat capacity", amount(figures["heat_capacity"], "kJ/(m K)", 1000)),
            shared.time_constants_line(figures),
            ("Solved on", f"{figures['nodes']} nodes, reduced to {figures['modes']} modes"),
            shared.solver_line(figures),
        ]
    print()
    shared.print_lines(lines)


def _print_boundaries(section: Section, figures: Figures) -> None:
    rows = [["boundary", "side", "film", "length"], ["", "", "m2 K/W", "m"]]
    columns = section.boundaries.items(), section.sides, figures["boundary_lengths"]
    for (name, film), side, length in zip(*columns, strict=True):
        if film.temperature_factor is not None:
            side = f"temperature factor {film.temperature_factor:g}"
        side += " (guessed)" * (name in section.guessed_sides)
        h = film.drive.h
        rows.append([name, side, f"{1 / h:.4g}" if h else "none", f"{length:.4g}"])
    print_table(rows, 2)


def _conductance(value: float | None) -> str:
    return "infinite" if value is None else f"{value:.4g}"


def _flank(U_value: float, share: float, length: float) -> str:
    partly = f", at {share:g} of the temperature difference" * (share != 1)
    return f"U = {amount(U_value, 'W/(m2 K)')} over {length:g} m{partly}"
