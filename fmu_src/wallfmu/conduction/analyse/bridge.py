"""A thermal bridge's steady figures: psi (ISO 10211) and f_Rsi (ISO 13788)."""

import functools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...base.errors import warn
from ...model.drawing.bay import bay
from ...model.drawing.flanks import Factors, has_both_sides, psi_factors
from ...model.kinds import fit_for
from ...model.section import Section
from ...model.wall import USUAL_FILMS, Wall
from ...plane.cells import Drawing, Drive, clashing
from ...plane.elements import Equations
from ...plane.refine import STAGES, refined, settled
from .flank_check import check_flanks

MOULD_RESISTANCE = 0.25  # m2 K/W on inside faces, for f_Rsi
# The coldest temperatures settle with one step of grading less than the flows need.
MOULD_STAGES = tuple((order, levels - 1) for order, levels in STAGES)


class _BridgeFields(NamedTuple):
    boundaries: list[str]
    conductance: Array  # W/(m K) in by each boundary (rows) per K on each; inf if they touch
    psi: float | None  # W/(m K), beyond what the flanks, or the layers between studs, lose
    f_Rsi: float | None  # the coldest inside point's share of the way from outside to inside
    coldest_point: tuple[float, float] | None  # m
    coldest_boundary: str | None
    estimated_error: float  # of flows, relative; of temperatures, in K per K


class ThermalBridge(_BridgeFields):
    """Figures for a metre along the junction, or for one stud. What is not defined is None.

    It unpacks into seven fields. Those below go by name only, and are empty with no f_Rsi.
    """

    f_Rsi_by_boundary: dict[str, float]  # of each inside boundary
    coldest_point_by_boundary: dict[str, tuple[float, float]]
    coldest_weights: dict[str, float]  # each boundary's share in the coldest point's temperature


class _ColdSpot(NamedTuple):
    """The coldest point of one inside boundary."""

    f_Rsi: float
    point: tuple[float, float]
    weights: list[float]


_ColdSpots = dict[int, _ColdSpot]  # by the boundary's number


def thermal_bridge(model: Section | Wall) -> ThermalBridge:
    """Solve a section, or a wall with studs, in the steady state.

    psi is the heat that leaves the inside per K between inside and outside, less what the flanks
    lose. f_Rsi has a solution of its own, with 0.25 m2 K/W on the inside faces. For both, an
    unheated space lies at its `temperature_factor`; a boundary with none that is neither inside
    nor outside, such as a pipe's water, takes the temperature at which it is idle.

    Args:
        model: A section, or a wall with studs.

    >>> import wallfmu
    >>> bridge = thermal_bridge(wallfmu.load("models/corner.toml"))
    >>> print(f"{bridge.psi:.3f} W/(m K), f_Rsi {bridge.f_Rsi:.2f}")
    -0.068 W/(m K), f_Rsi 0.87
    """
    fit_for(model, "a thermal bridge")
    return _of_section(model) if isinstance(model, Section) else _of_studs(model)


def _of_studs(wall: Wall) -> ThermalBridge:
    spacing = next(layer.studs.spacing for layer in wall.layers if layer.studs)
    between = replace(wall, layers=tuple(replace(x, studs=None) for x in wall.layers))
    drawing = bay(wall)[0]
    films = wall.outside.h or USUAL_FILMS["outside"], 1 / MOULD_RESISTANCE
    spots, error = _cold_spots(drawing, tuple(Drive("convection", h) for h in films), 0.0, 1.0)
    return _bridge(
        list(wall.faces),
        wall.U_value * spacing * np.array([[1.0, -1.0], [-1.0, 1.0]]),
        (wall.U_value - between.U_value) * spacing,
        spots,
        max(error, refined(drawing).error),
    )


def _of_section(section: Section) -> ThermalBridge:
    names, factors = list(section.boundaries), section.temperature_factors
    solved = refined(section.drawing, False)
    conductance = solved.equations.flows[:, : len(names)] + 0.0
    infinite = clashing(section.cells, section.drawing.drives)
    conductance[np.ix_(infinite, infinite)] = np.where(np.eye(len(infinite)), np.inf, -np.inf)
    psi, spots, error = None, _ColdSpots(), 0.0
    if has_both_sides(factors):
        _warn_of_guesses(section)
        drives = []
        for film, factor in zip(section.boundaries.values(), factors, strict=True):
            resistance = film.f_Rsi_resistance or (MOULD_RESISTANCE if factor == 1 else None)
            drives.append(Drive("convection", 1 / resistance) if resistance else film.drive)
        spots, error = _cold_spots(section.drawing, tuple(drives), *factors)
    if section.flanks and not infinite:
        inside = np.equal(np.array(psi_factors(factors), float), 1)
        levels = _levels(solved.equations, psi_factors(factors))
        psi = float(inside @ conductance @ levels - section.flank_conductance)
        check_flanks(section, solved.equations, levels)
    return _bridge(names, conductance, psi, spots, max(error, solved.error))


def _warn_of_guesses(section: Section) -> None:
    sides = dict(zip(section.boundaries, section.sides, strict=True))
    meanings = {"inside": "a heated room", "outside": "outside", "neither": "idle, as still water"}
    for name in section.guessed_sides:
        warn(
            f"{section.name}: boundary {name!r} is taken to be {meanings[sides[name]]}, by its "
            f'film alone, and f_Rsi and psi depend on that. If so, give it side = "{sides[name]}". '
            "If it is an unheated space, give its temperature_factor, from 0 (as cold as outside) "
            "to 1 (as warm as inside)"
        )


def _bridge(
    names: list[str], conductance: Array, psi: float | None, spots: _ColdSpots, error: float
) -> ThermalBridge:
    named = {names[number]: spot for number, spot in spots.items()}
    name = min(named, key=lambda name: round(named[name].f_Rsi, 8), default=None)
    f_Rsi, point, weights = named[name] if name else (None, None, [])
    bridge = ThermalBridge(names, conductance, psi, f_Rsi, point, name, error)
    bridge.f_Rsi_by_boundary = {name: spot.f_Rsi for name, spot in named.items()}
    bridge.coldest_point_by_boundary = {name: spot.point for name, spot in named.items()}
    bridge.coldest_weights = dict(zip(names, weights, strict=False))
    return bridge


def _levels(equations: Equations, factors: Factors) -> Array:
    """Return the factors, and for each that is None the temperature at which no heat enters."""
    idle = np.array([factor is None for factor in factors])
    levels = np.array([factor or 0.0 for factor in factors])
    flows = equations.flows[idle, : len(factors)]
    if idle.any():
        levels[idle] = np.linalg.lstsq(flows[:, idle], -flows @ levels)[0]
    return levels


@functools.lru_cache(maxsize=16)
def _cold_spots(
    drawing: Drawing, drives: tuple[Drive, ...], *factors: float | None
) -> tuple[_ColdSpots, float]:
    """Solve with other films. Return each inside boundary's coldest point, and their error."""

    def measure(equations: Equations) -> _ColdSpots:
        return {n: _cold_spot(equations, factors, n) for n, x in enumerate(factors) if x == 1}

    def differ(_: Equations, fine: _ColdSpots, coarse: _ColdSpots) -> float:
        return max(abs(fine[number].f_Rsi - coarse[number].f_Rsi) for number in fine)

    filmed = Drawing(drawing.blocks, drives, (), (), drawing.periodic)
    return settled(filmed, False, MOULD_STAGES, measure, differ)[1:]


def _cold_spot(equations: Equations, factors: Factors, boundary: int) -> _ColdSpot:
    field = equations.steady @ _levels(equations, factors)
    # Of points that symmetry makes equal, the first.
    node = int(np.where(equations.faces[:, boundary] > 0, field.round(8), np.inf).argmin())
    i, j = np.argwhere(equations.number == node)[0]
    point = float(equations.axes[0].places[i]), float(equations.axes[1].places[j])
    return _ColdSpot(float(field[node]), point, equations.steady[node].tolist())
