"""Response factors and conduction transfer functions: the pulse response method."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError
from ...base.ranges import whole
from ...base.threads import one_thread
from ...model.kinds import fit_for
from ...model.wall import Wall
from ..reduce.model import system_of
from ..step import schemes

MAX_FACTORS = 10_000_000
MAX_TERMS = 120  # in a numerator
MAX_ORDER = 30
RESPONSE_TOLERANCE = 1e-4  # at any frequency, of U or of the face's own admittance
STEADY_TOLERANCE = 1e-6  # of U, rounding included


class ResponseFactors(NamedTuple):
    """Flows per m2 (W/(m2 K)) at each step after a triangular pulse of 1 K.

    q_outside(t) = sum(outside[k] T_outside(t-k)) - sum(cross[k] T_inside(t-k)),
    and likewise for the inside face.
    """

    outside: Array
    inside: Array
    cross: Array


class TransferFunction(NamedTuple):
    """Coefficients per m2, for flows that are positive into the wall.

    sum(denominator[k] q_outside(t-k)) = sum(outside[k] T_outside(t-k))
    - sum(cross[k] T_inside(t-k)), and likewise for the inside face.
    """

    denominator: Array
    outside: Array
    inside: Array
    cross: Array


class _Pulses(NamedTuple):
    """The outside, inside and cross factors: two leading terms, then sum(weights decays^k)."""

    leading: Array  # (3, 2)
    weights: Array  # (3, modes)
    decays: Array  # (modes,)


@one_thread()
def response_factors(wall: Wall, step: float, count: int) -> ResponseFactors:
    """Return the flows after a triangular pulse of 1 K, in W/(m2 K), by the wall's method.

    Args:
        wall: A linear wall. The films of convective faces are included, and their temperatures
            are the air's.
        step: In s; any step will do.
        count: How many factors to return.

    >>> from wallfmu import load
    >>> wall = load("models/facade.toml")
    >>> print(response_factors(wall, 3600, 500).cross.sum().round(4), round(wall.U_value, 4))
    0.2221 0.2221
    """
    return ResponseFactors(*_factors(_pulses(wall, step), whole("count", count, MAX_FACTORS)))


@one_thread()
def transfer_function(wall: Wall, step: float) -> TransferFunction:
    """Return the shortest recursion that gives the wall's response factors within 1e-4.

    Args:
        wall: A linear wall, with the films of its convective faces.
        step: In s. At a short step no recursion of a heavy wall survives float64; then this
            raises `WallError`.

    The denominator takes the slowest modes, and the numerators, in W/(m2 K), carry the rest.

    >>> from wallfmu import load
    >>> function = transfer_function(load("models/facade.toml"), 3600)
    >>> print((function.cross.sum() / function.denominator.sum()).round(4))  # the U-value
    0.2221
    """
    pulses = _pulses(wall, step)
    factors = _factors(pulses, MAX_TERMS)
    slowest = np.argsort(-np.abs(pulses.decays))
    # Frequencies from below the slowest mode's up to the highest that the step can carry.
    lowest = 0.01 * (1 - np.abs(pulses.decays).max(initial=0.0))
    shifts = np.exp(-1j * np.geomspace(max(lowest, 1e-12), math.pi, 300))
    powers = shifts ** np.arange(MAX_TERMS)[:, None]
    tails = pulses.weights @ (shifts**2 / (1 - np.outer(pulses.decays, shifts)))
    wanted = pulses.leading @ powers[:2] + tails
    allowed = RESPONSE_TOLERANCE * np.maximum(np.abs(wanted), wall.U_value)
    best, least_size = None, math.inf  # a size is the order plus the terms of three numerators
    for order in range(min(len(slowest), MAX_ORDER) + 1):
        denominator = np.atleast_1d(np.poly(pulses.decays[slowest[:order]]))
        most = int(min((least_size - order - 1) / 3, MAX_TERMS))  # terms of a smaller set
        series = np.array([np.convolve(row, denominator)[: max(most, 0)] for row in factors])
        # All lengths at once. What is cut off goes into the last term, to keep the steady state.
        steady, below = wall.U_value * math.fsum(denominator), denominator @ powers[: order + 1]
        waves, rests = powers[: series.shape[1], None], steady - series.cumsum(axis=1)
        above = (series.T[..., None] * waves).cumsum(axis=0) + rests.T[..., None] * waves
        fits = (np.abs(above - wanted * below) <= allowed * np.abs(below)).all(axis=(1, 2))
        for terms in (np.flatnonzero(fits) + 1).tolist():
            numerators = series[:, :terms].copy()
            numerators[:, -1] += steady - numerators.sum(axis=1)
            if not unsoundness(found := TransferFunction(denominator, *numerators), wall.U_value):
                best, least_size = found, order + 3 * terms
                break
    if best:
        return best
    raise WallError(
        f"at a step of {step:g} s, no transfer function of this wall with up to {MAX_TERMS} terms "
        "keeps its steady state in float64. Take a longer step, or use wallfmu.response_factors "
        "or the FMU, which work at any step"
    )


def unsoundness(function: TransferFunction, U_value: float) -> str | None:
    """Say why a set of coefficients must not be used, or return None if it is sound."""
    total = math.fsum(function.denominator)
    for numerator in function[1:]:
        terms = np.abs(numerator).sum() / U_value + np.abs(function.denominator).sum()
        miss = abs(math.fsum(numerator) / U_value - total)
        if not miss + np.finfo(float).eps * terms <= STEADY_TOLERANCE * total:
            return (
                "its terms cancel beyond the digits of float64, so its steady flow would be wrong"
            )
    if np.any(np.abs(np.roots(function.denominator)) >= 1):
        return "its recursion is unstable"
    return None


def check_two_temperatures(wall: Wall, step: float) -> None:
    """Refuse a wall that is not driven by two temperatures, or a step that is not positive."""
    if not 1e-6 <= step <= schemes.MAX_STEP:
        raise WallError(f"the step must lie between 1e-06 and {schemes.MAX_STEP:g} s, not {step:g}")
    if fit_for(wall, "a set of coefficients").semi_infinite:
        raise WallError("coefficients need two faces, and a semi-infinite wall has one")
    for side, boundary in wall.faces.items():
        if boundary.kind == "heat_flow":
            raise WallError(
                f"[{side}]: coefficients relate flows to temperatures, so the boundary must be "
                '"temperature" or "convection", not "heat_flow"'
            )


def _pulses(wall: Wall, step: float) -> _Pulses:
    check_two_temperatures(wall, step)
    # With studs, sources and probes shape the grid, and so the last digits of the U-value.
    bare = wall if wall.has_studs else replace(wall, sources=(), probes=())
    system = system_of(replace(bare, area=1.0))
    matrix = schemes.transition(system, step, schemes.ramps(system.method, True))
    count, size = len(system.modes.rates), matrix.shape[1]
    inputs = system.linear_inputs
    driving = [index for index, signal in enumerate(inputs) if signal.is_temperature]
    flows = [size + system.rows[f"Q_flow_{side}"] for side in system.faces]
    rows, columns = np.array(flows)[[0, 1, 1]], np.array(driving)[[0, 1, 0]]
    signs = np.array([[1.0], [1.0], [-1.0]])
    decays = matrix.diagonal()[:count]
    direct = matrix[rows, size - len(inputs) + columns]
    each = matrix[rows, :count] * matrix[:count, size - len(inputs) + columns].T
    second = each.sum(axis=1) + matrix[rows, count + columns] - direct
    return _Pulses(signs * np.column_stack([direct, second]), signs * each * (decays - 1), decays)


def _factors(pulses: _Pulses, count: int) -> Array:
    parts = [pulses.leading]
    for first in range(0, count - 2, 4096):
        exponents = np.arange(first, min(first + 4096, count - 2))
        parts.append(pulses.weights @ schemes.flushed(pulses.decays[:, None] ** exponents))
    return np.hstack(parts)[:, :count]
