"""Modes with no mesh, from the report's own one-step solutions.

Pakanen's eq. 6 is solved for a ladder of lumping constants. The solutions span, to rounding,
every temperature field that the inputs can cause from one second up, and the heat equation is
diagonalised on that span.
"""

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, Indices
from .chain import Chain, Loads, depth_ratios, plane_temperatures

FASTEST_RATE = 32.0  # 1/s, the top of the ladder
LEAST_RUNGS = 12
RANK_TOLERANCE = 3e-7  # lower, and rounding shows in the weakest directions
SHORTEST_TIME_CONSTANT = 1e-9  # s; what is faster follows its input at once
PANEL_DEPTHS = 2.0  # penetration depths in the panel next to a face
GAUSS_POINTS, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)


class Shapes(NamedTuple):
    """Temperature fields, one a column."""

    on_planes: Array
    weighted: Array  # samples times sqrt(heat capacity): their dot product is the integral


class Decomposition(NamedTuple):
    """A chain's steady fields and its modes, which are orthonormal in heat capacity."""

    steady: Shapes  # for one unit of each input
    modes: Shapes
    rates: Array  # 1/s, slowest first
    uniform: Array  # the weighted samples of 1 K everywhere


class _Samples(NamedTuple):
    cell: Indices
    from_outside: Array  # fraction of the cell
    from_inside: Array  # 1 - from_outside, kept apart for its digits
    weight: Array


def decompose(chain: Chain, loads: Loads, distinct: list[int]) -> Decomposition:
    """Find the steady fields of all loads, and the modes that the `distinct` ones excite."""
    rates = _ladder(chain)
    samples = _gauss_panels(chain, rates[-1])
    uniform = np.sqrt(samples.weight * chain.capacity[samples.cell])
    steady_planes, steady_values, _ = _one_step_solutions(chain, loads, rates[:1], samples)
    steady = Shapes(steady_planes[:, 0], uniform[:, None] * steady_values[:, 0])
    if len(rates) == 1:
        nothing = Shapes(steady.on_planes[:, :0], steady.weighted[:, :0])
        return Decomposition(steady, nothing, np.zeros(0), uniform)

    # Differences of neighbouring rungs vanish where a temperature is given, and each carries
    # its own time scale at full precision.
    own = Loads(*(part[:, distinct] for part in loads))
    rungs = (np.diff(field, axis=1) for field in _one_step_solutions(chain, own, rates, samples))
    planes, values, slopes = (field.reshape(len(field), -1) for field in rungs)
    candidates = without_mean(chain, Shapes(planes, uniform[:, None] * values), uniform)
    energy = [np.sqrt(samples.weight / chain.resistance[samples.cell])[:, None] * slopes]
    for end, conductance in zip((0, -1), chain.ends, strict=True):
        if 0 < conductance < math.inf:
            energy.append(math.sqrt(conductance) * planes[[end]])
    mix = _orthonormaliser(np.vstack(energy))
    # The two changes of basis are made in turn: their product would round the fast modes away.
    basis = Shapes(candidates.on_planes @ mix, candidates.weighted @ mix)
    roots, rotation = _singular_pairs(basis.weighted)
    slow = roots**2 > SHORTEST_TIME_CONSTANT
    mix = rotation[slow].T / roots[slow]
    modes = Shapes(basis.on_planes @ mix, basis.weighted @ mix)
    # Rounding leaves a trace of the slow modes in the fast ones, which a deep wall magnifies.
    traces = np.triu(modes.weighted.T @ modes.weighted, 1)
    modes = Shapes(*(field - field @ traces for field in modes))
    return Decomposition(without_mean(chain, steady, uniform), modes, roots[slow] ** -2, uniform)


def without_mean(chain: Chain, shapes: Shapes, uniform: Array) -> Shapes:
    """Shift a floating chain's fields so that they hold no heat; its mean is carried apart."""
    if not chain.floating:
        return shapes
    mean = uniform @ shapes.weighted / (uniform @ uniform)
    return Shapes(shapes.on_planes - mean, shapes.weighted - np.outer(uniform, mean))


def _ladder(chain: Chain) -> Array:
    """Return the rates 1/h: zero, then doubling from below the slowest mode's."""
    if not chain.total_capacity:
        return np.zeros(1)
    slowest = 0.5 / _time_constant_sum(chain)
    rungs = max(LEAST_RUNGS, math.ceil(math.log2(FASTEST_RATE / slowest)) + 1)
    return np.append(0.0, slowest * 2.0 ** np.arange(rungs))


def _time_constant_sum(chain: Chain) -> float:
    """Estimate the sum of all time constants, which bounds the slowest from above (Dunkerley)."""

    def to_each_end(parts: Array) -> tuple[Array, Array]:
        return np.cumsum(parts) - parts / 2, np.cumsum(parts[::-1])[::-1] - parts / 2

    if chain.floating:
        before, after = to_each_end(chain.capacity)
        return float(chain.resistance @ (before * after) / chain.total_capacity)
    conductance = sum(
        1 / (path + 1 / end)
        for path, end in zip(to_each_end(chain.resistance), chain.ends, strict=True)
        if end
    )
    return float(np.sum(chain.capacity / conductance))


def _gauss_panels(chain: Chain, fastest_rate: float) -> _Samples:
    """Place Gauss points on panels that halve toward both faces of each cell."""
    ratios = depth_ratios(chain, np.array([fastest_rate]))[:, 0]
    halvings = np.maximum(np.ceil(np.log2(ratios / PANEL_DEPTHS)), 1).astype(np.intp)
    owner = np.repeat(np.arange(len(ratios)), halvings)
    level = np.arange(len(owner)) - np.repeat(np.cumsum(halvings) - halvings, halvings) + 1
    far = 0.5**level
    near = np.where(level == halvings[owner], 0.0, far / 2)
    position = (near[:, None] + np.outer(far - near, (GAUSS_POINTS + 1) / 2)).ravel()
    weight = np.outer(far - near, GAUSS_WEIGHTS / 2).ravel()
    return _Samples(
        np.tile(np.repeat(owner, len(GAUSS_POINTS)), 2),
        np.append(position, 1 - position),
        np.append(1 - position, position),
        np.tile(weight, 2),
    )


def _one_step_solutions(
    chain: Chain, loads: Loads, rates: Array, samples: _Samples
) -> tuple[Array, Array, Array]:
    """Evaluate eq. 6: on the planes, and its values and slopes (per cell) at the samples.

    The hyperbolic functions are written with exp(-x) and expm1, so that none overflows.
    """
    planes = plane_temperatures(chain, loads, rates)
    ratio = depth_ratios(chain, rates)[samples.cell, :, None]
    to_outer = ratio * samples.from_outside[:, None, None]
    to_inner = ratio * samples.from_inside[:, None, None]
    lost_outer, lost_inner = np.expm1(-to_outer), np.expm1(-to_inner)
    twice_outer, twice_inner = lost_outer * (2 + lost_outer), lost_inner * (2 + lost_inner)
    sinh = np.expm1(-2 * ratio)
    outer = planes[samples.cell] * (np.exp(-to_outer) / sinh)
    inner = planes[samples.cell + 1] * (np.exp(-to_inner) / sinh)
    values = outer * twice_inner + inner * twice_outer
    slopes = ratio * (outer * (2 + twice_inner) - inner * (2 + twice_outer))
    if loads.in_cells.any():
        rise = (chain.resistance[:, None] * loads.in_cells)[samples.cell, None, :]
        rise = rise / (ratio * (1 + np.exp(-ratio)))
        values += rise * (lost_outer * lost_inner / ratio)
        slopes += rise * (lost_outer - lost_inner)
    return planes, values, slopes


def _orthonormaliser(columns: Array) -> Array:
    """Return the combinations of `columns` that are orthonormal, less the dependent ones."""
    norms = np.linalg.norm(columns, axis=0)
    scale = 1 / np.where(norms > 0, norms, np.inf)
    sizes, directions = _singular_pairs(columns * scale)
    kept = sizes > RANK_TOLERANCE
    return scale[:, None] * directions[kept].T / sizes[kept]


def _singular_pairs(tall: Array) -> tuple[Array, Array]:
    """Return the singular values and the right singular vectors (rows), through a cheap QR."""
    _, sizes, directions = np.linalg.svd(np.linalg.qr(tall, mode="r"), full_matrices=False)
    return sizes, directions
