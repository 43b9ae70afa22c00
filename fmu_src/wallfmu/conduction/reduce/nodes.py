"""A wall with nonlinear layers, cut into cells that are fine enough for any step from 1 s."""

import math
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Array
from ...base.records import start_of
from ...model.wall import Layer, Wall
from ..nonlinear import Conducting, Melting, NonlinearSystem
from . import profile
from .chain import Point, finite_layers, output_points
from .enthalpy import heat_curves, latent_heat, specific_heats
from .ports import wall_ports

GROWTH = 1 / 8  # of a cell's width for each m of depth; and the first, of a second's penetration
DEEP_GROWTH = 1 / 24
WIDEST = 1 / 12  # of an hour's penetration
LINEAR_COARSENING = 2.0  # a linear layer has no front to follow
MOST_SLOWING = 30.0  # of the penetration by latent heat
MAX_HALF_CELLS = 150  # on each side of a layer's middle
SPREAD_HALF_CELLS = 8  # of a massless layer with a source


def mesh_wall(
    wall: Wall, *, points: Sequence[Point] = (), start: profile.Profile | None = None
) -> NonlinearSystem:
    """Mesh each layer, with nodes on its faces. `points` adds temperatures after the wall's own."""
    ports, layers = wall_ports(wall), finite_layers(wall)
    heated = {source.layer for source in wall.sources}
    shares = [_shares(layer, number in heated) for number, layer in enumerate(layers, 1)]
    first = np.cumsum([0, *map(len, shares)]).tolist()
    column = ports.columns
    conductances, capacities, conducting, melting = [], [], [], []
    for index, (layer, share) in enumerate(zip(layers, shares, strict=True)):
        mass = wall.area * (layer.thickness or 0.0) * (layer.density or 0.0)
        capacities.append(mass * share * specific_heats(layer)[0])
        resistance = layer.thermal_resistance
        if layer.variable_conductivity or isinstance(layer.conductivity, tuple):
            resistance = layer.thickness or 0.0
            corners, values = conductivity_table(layer).T
            corners = corners - wall.T_start
            cells, own = slice(*first[index : index + 2]), f"layer{index + 1}_conductivity"
            conducting.append(
                Conducting(cells, corners, values, integrals(corners, values), column.get(own, 0))
            )
        conductances.append(wall.area / (resistance * share))
        if rows := heat_curves(layer):
            rows = [curve._replace(corners=curve.corners - wall.T_start) for curve in rows]
            nodes, masses = slice(first[index], first[index + 1] + 1), mass * _on_nodes(share)
            melting.append(Melting(nodes, masses, rows, latent_heat(layer), layer.melts))
    heating = np.zeros((first[-1] + 1, len(ports.linear_inputs)))
    for number, source in enumerate(wall.sources, 1):
        heated_nodes = heating[:, column[f"Q_source_{number}"]]
        if source.layer:
            heated_nodes[first[source.layer - 1] : first[source.layer] + 1] = _on_nodes(
                shares[source.layer - 1]
            )
        else:
            heated_nodes[first[source.interface or 0]] = 1.0
    places = [
        first[index]
        + np.interp(fraction, np.cumsum([0, *shares[index]]), range(len(shares[index]) + 1))
        for index, fraction in [*output_points(wall), *points]
    ]
    rises = np.zeros(first[-1] + 1)
    if start is not None:
        widths = [(x.thickness or 0.0) * share for x, share in zip(layers, shares, strict=True)]
        rises = profile.between_cells(np.concatenate(widths), start) - wall.T_start
    return NonlinearSystem(
        **vars(ports.with_points(len(points))),
        conductances=np.concatenate(conductances),
        capacities=np.concatenate(capacities),
        heating=heating,
        conducting=conducting,
        melting=melting,
        places=np.array(places),
        start=rises,
        **start_of(wall),
    )


def _shares(layer: Layer, heated: bool) -> Array:
    """Return each cell's share of the layer: narrow at both faces, and wider toward the middle."""
    if layer.thickness is None:
        count = 2 * SPREAD_HALF_CELLS if heated else 1
        return np.full(count, 1 / count)
    tabled, (least, most) = isinstance(layer.conductivity, tuple), specific_heats(layer)
    conductivity = least_conductivity(layer)
    # How far heat gets in a second, in layers.
    reach = math.sqrt(conductivity / ((layer.density or 0.0) * least)) / layer.thickness
    widest = WIDEST * reach * math.sqrt(3600 / min(most / least, MOST_SLOWING))
    widest = min(widest, DEEP_GROWTH) if tabled else widest
    coarsening = 1.0 if layer.nonlinear_key else LINEAR_COARSENING
    while True:
        half: list[float] = []
        depth = 0.0
        while depth < 0.5 and len(half) < MAX_HALF_CELLS:
            half.append(
                coarsening * min(GROWTH * (reach + depth), max(widest, DEEP_GROWTH * depth))
            )
            depth += half[-1]
        if depth >= 0.5:
            return np.array(half + half[::-1]) / (2 * depth)
        coarsening *= 1.25


def _on_nodes(cells: Array) -> Array:
    return np.convolve(cells, [0.5, 0.5])


def conductivity_table(layer: Layer) -> Array:
    """Return the rows [T, k]; none if the conductivity is no table."""
    return np.array(layer.conductivity if isinstance(layer.conductivity, tuple) else ()).reshape(
        -1, 2
    )


def integrals(corners: Array, values: Array) -> Array:
    """Integrate a table from its first corner to each."""
    areas = np.diff(corners) * (values[1:] + values[:-1]) / 2
    return np.append(0.0, np.cumsum(areas))[: len(values)]


def least_conductivity(layer: Layer) -> float:
    """Return the conductivity that the mesh is made for."""
    return float(conductivity_table(layer)[:, 1].min(initial=layer.properties_at(0.0)[0]))
