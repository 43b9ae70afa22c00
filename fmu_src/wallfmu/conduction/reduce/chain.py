"""A wall cut into cells between planes, the loads on it, and the temperatures of its planes.

Everything here is for the whole area: K/W, J/K, W/K and W.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, Indices
from ...model.kinds import fit_for
from ...model.wall import Boundary, Layer, Wall
from .ports import wall_ports

CENTURY = 100 * 365.25 * 86400
# Cuts are rounded to this many digits of a layer, so that no cell is vanishingly thin.
CUT_DIGITS = 12


class Point(NamedTuple):
    """A plane of the wall: a layer's index from 0, and the fraction of the way through it."""

    layer: int
    fraction: float


@dataclass(frozen=True)
class Chain:
    """Cells in a row. Cell i lies between planes i and i + 1."""

    resistance: Array  # of each cell
    capacity: Array  # spread through each cell
    node_capacity: Array  # lumped on each plane; only a mesh has it
    layer: Indices  # that each cell belongs to
    share: Array  # of its layer's thickness, for each cell
    planes: dict[Point, int]
    ends: tuple[float, float]  # from each face to its driving temperature; 0 if it has none

    @property
    def floating(self) -> bool:
        """Whether no temperature drives the wall, so that it has no steady state."""
        return self.ends == (0.0, 0.0)

    @property
    def total_capacity(self) -> float:
        """The heat capacity of the whole chain."""
        return float(self.capacity.sum() + self.node_capacity.sum())

    def plane(self, point: Point) -> int:
        """Find the plane at a point where the chain was cut."""
        return self.planes[_rounded(point)]


class Loads(NamedTuple):
    """What one unit of each input does to a chain; each input is a column."""

    driven: Array  # (2, inputs) the driving temperature beyond each face
    on_planes: Array  # (planes, inputs) heat put in on each plane
    in_cells: Array  # (cells, inputs) heat spread through each cell


def finite_layers(wall: Wall) -> list[Layer]:
    """Return the layers, a semi-infinite one cut off where a century's heat does not reach.

    At 4 sqrt(a t) below the deepest probe, the echo of the cut is erfc(4) = 2e-8 of a step.
    """
    *layers, last = wall.layers
    if last.semi_infinite:
        conductivity, specific_heat = last.properties_at(wall.T_start)
        diffusivity = conductivity / ((last.density or 0.0) * specific_heat)
        last = _with_thickness(last, deepest_probe(wall) + 4 * math.sqrt(diffusivity * CENTURY))
    return [*layers, last]


def deepest_probe(wall: Wall) -> float:
    """Return the greatest depth of a probe in a semi-infinite layer, in m."""
    return max((probe.depth or 0.0 for probe in wall.probes), default=0.0)


def _with_thickness(layer: Layer, thickness: float) -> Layer:
    # Bypasses the check of the range: the cut of a good conductor lies beyond it.
    cut = object.__new__(Layer)
    vars(cut).update(vars(layer), thickness=thickness)
    return cut


def combined_time_constant(wall: Wall) -> float:
    """Return RC_ALL = (sum of sqrt(R C) over the layers)^2, in s (Pakanen's eq. 91).

    Args:
        wall: A linear wall with no studs.

    >>> round(combined_time_constant(Wall([Layer(0.1, 1.0, 1000, 1000)])))
    10000
    """
    fit_for(wall, "lumping", "RC_ALL")
    return sum(math.sqrt(x.thermal_resistance * x.heat_capacity) for x in wall.layers) ** 2


def lumping_time(wall: Wall) -> float:
    """Return what the wall's lumping takes for RC_ALL: zero if it is conventional."""
    return combined_time_constant(wall) if wall.lumping == "optimized" else 0.0


def output_points(wall: Wall) -> list[Point]:
    """Locate each temperature output."""
    last = len(wall.layers) - 1
    points = []
    for signal in wall_ports(wall).outputs:
        if signal.role == "T_surface":
            points.append(Point(0, 0.0) if signal.place == "outside" else Point(last, 1.0))
        elif signal.role == "T_interface":
            points.append(Point(int(signal.place), 0.0))
        elif signal.role == "T_probe":
            probe = wall.probes[int(signal.place) - 1]
            fraction = probe.position
            if fraction is None:
                fraction = (probe.depth or 0.0) / (finite_layers(wall)[last].thickness or 1.0)
            points.append(Point(probe.layer - 1, fraction))
    return points


def cut_wall(wall: Wall, cuts: Iterable[Point]) -> Chain:
    """Make a chain with a plane at each face, at each interface and at each of `cuts`."""
    layers = finite_layers(wall)
    fractions: list[set[float]] = [{0.0, 1.0} for _ in layers]
    for point in cuts:
        fractions[point.layer].add(_rounded(point).fraction)
    planes: dict[Point, int] = {}
    owners: list[int] = []
    shares: list[float] = []
    for index, unsorted in enumerate(fractions):
        edges = sorted(unsorted)
        planes.update({Point(index, edge): len(owners) + i for i, edge in enumerate(edges)})
        owners += [index] * (len(edges) - 1)
        shares += np.diff(edges).tolist()
    owner, share = np.array(owners), np.array(shares)
    inside = Boundary("heat_flow") if wall.semi_infinite else wall.inside
    return Chain(
        resistance=np.array([x.thermal_resistance for x in layers])[owner] * share / wall.area,
        capacity=np.array([x.heat_capacity for x in layers])[owner] * share * wall.area,
        node_capacity=np.zeros(len(owner) + 1),
        layer=owner,
        share=share,
        planes=planes,
        ends=(_end_conductance(wall.outside, wall.area), _end_conductance(inside, wall.area)),
    )


def _rounded(point: Point) -> Point:
    return Point(point.layer, round(float(point.fraction), CUT_DIGITS))


def _end_conductance(boundary: Boundary, area: float) -> float:
    return math.inf if boundary.kind == "temperature" else (boundary.h or 0.0) * area


def input_loads(wall: Wall, chain: Chain) -> Loads:
    """Place each linear input on the chain."""
    inputs = wall_ports(wall).linear_inputs
    cells = len(chain.layer)
    loads = Loads(*(np.zeros((rows, len(inputs))) for rows in (2, cells + 1, cells)))
    for column, signal in enumerate(inputs):
        end = 0 if signal.place == "outside" else -1
        if signal.is_temperature:
            loads.driven[end, column] = 1.0
        elif not signal.is_source:
            loads.on_planes[end, column] = 1.0
        elif (source := wall.sources[int(signal.place) - 1]).interface is not None:
            loads.on_planes[chain.plane(Point(source.interface, 0.0)), column] = 1.0
        else:
            within = chain.layer + 1 == source.layer
            nodes = np.append(within, False) * chain.node_capacity
            if nodes.any():
                loads.on_planes[:, column] = nodes / nodes.sum()
            else:
                loads.in_cells[:, column] = within * chain.share
    return loads


def balanced(chain: Chain, loads: Loads) -> Loads:
    """Take out of a floating chain's loads the heat that warms all of it evenly."""
    if not chain.floating:
        return loads
    warming = (loads.on_planes.sum(0) + loads.in_cells.sum(0)) / chain.total_capacity
    return Loads(
        loads.driven,
        loads.on_planes - np.outer(chain.node_capacity, warming),
        loads.in_cells - np.outer(chain.capacity, warming),
    )


def depth_ratios(chain: Chain, rates: Array) -> Array:
    """Compute qL = sqrt(R C/h) for each cell (rows) and each rate 1/h (columns).

    The floor lets the hyperbolic forms serve for the steady state and for massless cells too.
    """
    return np.maximum(np.sqrt(np.outer(chain.resistance * chain.capacity, rates)), 1e-20)


def plane_temperatures(chain: Chain, loads: Loads, rates: Array) -> Array:
    """Solve Pakanen's one-step problem (eq. 6) for each rate 1/h; rate 0 is the steady state.

    Each cell is the pi network with series conductance qL/(R sinh qL) and shunts
    qL tanh(qL/2)/R. The tridiagonal sweep adds positive terms only, so that it keeps its digits
    however stiff the wall is. The result has the shape (planes, rates, inputs).
    """
    ratio = depth_ratios(chain, rates)
    series = -2 * ratio * np.exp(-ratio) / np.expm1(-2 * ratio) / chain.resistance[:, None]
    half = np.tanh(ratio / 2) / ratio
    shunt = half * np.outer(chain.capacity, rates)
    leak = np.zeros((len(ratio) + 1, len(rates)))
    heat = np.repeat(loads.on_planes[:, None, :], len(rates), axis=1)
    for side in (slice(None, -1), slice(1, None)):
        leak[side] += shunt
        heat[side] += half[:, :, None] * loads.in_cells[:, None, :]
    for end, conductance in zip((0, -1), chain.ends, strict=True):
        # A given surface temperature is a film so thin that its drop rounds to nothing.
        film = min(conductance, 1e100)
        leak[end] += film
        heat[end] += film * loads.driven[end]
    for cell, link in enumerate(series):
        passed = link / (link + leak[cell])
        leak[cell + 1] += passed * leak[cell]
        heat[cell + 1] += passed[:, None] * heat[cell]
    temperature = np.empty_like(heat)
    # A floating chain's steady level is free: pin its last plane at zero.
    temperature[-1] = heat[-1] / np.where(leak[-1] > 0, leak[-1], np.inf)[:, None]
    for cell in reversed(range(len(series))):
        link = series[cell][:, None]
        total = link + leak[cell][:, None]
        temperature[cell] = (heat[cell] + link * temperature[cell + 1]) / total
    return temperature
