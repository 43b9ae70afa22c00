"""T-section slices: each is one node of heat capacity between two half resistances."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Array, Indices
from ...base.errors import WallError
from ...model.wall import MAX_SLICES, USUAL_FILMS, Layer, Wall, layer_label
from ..system import Slices
from .basis import Decomposition, Shapes, without_mean
from .chain import Chain, Loads, Point, cut_wall, finite_layers, plane_temperatures

SLICE_DWELL_TIME = 120.0  # s, the longest L^2/a of a slice that is chosen for the user
LUMPED_BIOT = 0.01  # below it, one node stands for a layer
LEAST_SLICES = 3
MOST_SLICES = 200
GROWTH = 1.1  # from one slice of a semi-infinite layer to the next


@dataclass(frozen=True)
class Mesh:
    """A chain whose heat capacity sits on the slices' centres."""

    chain: Chain
    nodes: Indices  # the plane of each centre
    slices: Slices


def slice_counts(wall: Wall) -> list[int]:
    """Return each layer's number of slices: its own, or one from its dwell time and Biot number."""
    layers = finite_layers(wall)
    counts = []
    for index, layer in enumerate(layers):
        needed = math.sqrt(layer.thermal_resistance * layer.heat_capacity / SLICE_DWELL_TIME)
        if layer.massless or layer.slices:
            counts.append(layer.slices or 0)
        elif wall.layers[index].semi_infinite:
            counts.append(math.ceil(math.log1p(needed * (GROWTH - 1)) / math.log(GROWTH)))
        elif needed < 0.1 or _biot_number(wall, layers, index) < LUMPED_BIOT:
            counts.append(1)
        else:
            counts.append(min(max(math.ceil(needed), LEAST_SLICES), MOST_SLICES))
    if sum(counts) > MAX_SLICES:
        raise WallError(
            f"the mesh would need {sum(counts)} slices, more than the limit of {MAX_SLICES}; "
            'set slices on the thick layers, or use method = "exact"'
        )
    return counts


def _biot_number(wall: Wall, layers: list[Layer], index: int) -> float:
    """Divide a layer's resistance by the least that joins it to a neighbouring mass or air."""
    joins = []
    outward, inward = layers[:index][::-1], layers[index + 1 :]
    for others, boundary in (outward, wall.outside), (inward, wall.inside):
        join = 0.0
        for other in others:
            # Of a massive neighbour, only the depth that a quick change reaches resists.
            dwell = other.thermal_resistance * other.heat_capacity
            join += other.thermal_resistance / math.sqrt(max(dwell / SLICE_DWELL_TIME, 1))
            if not other.massless:
                break
        else:
            given_flow = boundary.kind == "heat_flow"
            join += 1 / USUAL_FILMS["outside"] if given_flow else boundary.film_resistance
        joins.append(join)
    return layers[index].thermal_resistance / min(joins) if min(joins) else math.inf


def slice_wall(wall: Wall, cuts: Iterable[Point] = ()) -> Mesh:
    """Slice each massive layer into equal capacities; a semi-infinite one into growing ones."""
    centres: list[Point] = []
    capacities: list[float] = []
    counts = slice_counts(wall)
    for index, layer in enumerate(finite_layers(wall)):
        if count := counts[index]:
            # The cap keeps the first slice of a very fine mesh from vanishing.
            growth = min(GROWTH, 1e5 ** (1 / count)) if wall.layers[index].semi_infinite else 1.0
            widths = growth ** np.arange(count)
            widths /= widths.sum()
            centres += [Point(index, centre) for centre in np.cumsum(widths) - widths / 2]
            capacities += (widths * layer.heat_capacity * wall.area).tolist()
    chain = cut_wall(wall, [*centres, *cuts])
    nodes = np.array([chain.plane(centre) for centre in centres], dtype=np.intp)
    lumped = np.zeros_like(chain.node_capacity)
    lumped[nodes] = capacities
    between = np.add.reduceat(chain.resistance, np.append(0, nodes))
    labels = [layer_label(index + 1, wall.layers[index].name) for index, _ in centres]
    slices = Slices(lumped[nodes], between, chain.ends, labels)
    return Mesh(replace(chain, capacity=0 * chain.capacity, node_capacity=lumped), nodes, slices)


def decompose(mesh: Mesh, loads: Loads) -> Decomposition:
    """Find the steady fields of the loads, and all of the mesh's modes."""
    chain, uniform = mesh.chain, np.sqrt(mesh.slices.capacities)
    planes = plane_temperatures(chain, loads, np.zeros(1))[:, 0]
    steady = without_mean(chain, Shapes(planes, uniform[:, None] * planes[mesh.nodes]), uniform)
    count = len(uniform)
    if not count:
        nothing = Shapes(planes[:, :0], np.zeros((0, 0)))
        return Decomposition(steady, nothing, np.zeros(0), uniform)
    # The singular values of this factor of the stiffness keep twice the digits of its eigenvalues.
    drops = np.eye(count + 1, count) - np.eye(count + 1, count, -1)
    _, roots, vectors = np.linalg.svd(np.sqrt(mesh.slices.links())[:, None] * drops / uniform)
    kept = slice(int(chain.floating), None)
    weighted = vectors[::-1][kept].T
    modes = Shapes(_between_nodes(mesh, weighted / uniform[:, None]), weighted)
    return Decomposition(steady, modes, roots[::-1][kept] ** 2, uniform)


def _between_nodes(mesh: Mesh, on_nodes: Array) -> Array:
    """Carry modes to every plane: they are linear in resistance, and zero beyond a driven face."""
    along = np.append(0.0, np.cumsum(mesh.chain.resistance))
    known = along[mesh.nodes]
    outside, inside = mesh.chain.ends
    if outside:
        known, on_nodes = np.append(-1 / outside, known), np.pad(on_nodes, ((1, 0), (0, 0)))
    if inside:
        known = np.append(known, along[-1] + 1 / inside)
        on_nodes = np.pad(on_nodes, ((0, 1), (0, 0)))
    columns = [np.interp(along, known, mode) for mode in on_nodes.T]
    return np.reshape(columns, (len(columns), len(along))).T
