"""What the modes do, within one step, under a flow that is known at a few points.

The exact method takes such a flow as a parabola in each part of the step. It matches it in the mean
against parabolas (Galerkin, at Gauss points) in the early parts, which keeps the heat of a fast
transient, and at Radau points in the last, which settles the step's end.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ...base.arrays import Array
from ..system import System
from .schemes import Weights

# Of the step. A short first part follows a light face under an h far above h0, and a short last
# one keeps the heat under an h far below it.
PART_ENDS = (1 / 30, 0.3, 5 / 6, 1.0)
ORDER = 3  # points in a part
SERIES_TERMS = 26
SERIES_LIMIT = 2.0  # of x = time/tau; below it, the closed forms lose their digits


class Part(NamedTuple):
    """A part's constants, with s from 0 to 1. A test is a weighted mean or a value; last, s = 1."""

    points: Array  # (ORDER,)
    weights: Array  # (ORDER,) of the mean over the part
    pulses: Array  # (powers, ORDER) the parabolas that are 1 at one point and 0 at the others
    means: Array  # (ORDER + 1, powers) each test's weight function; zeros for a value
    moments: Array  # (ORDER + 1, terms) each test of s^0, s^1, ...


class Pulses(NamedTuple):
    """The points in a step, and how far each mode has followed a pulse at each of them."""

    points: Array  # of the step; the last is its end
    weights: Array  # of the mean over the step
    followed: Array  # (tests, pulses, modes) y, where dy/dt = rate (pulse - y) and y(0) = 0


def _part(galerkin: bool) -> Part:
    roots = legendre.legroots([0] * (ORDER - 1) + [0 if galerkin else -1, 1]).real
    points, powers = (np.sort(roots) + 1) / 2, np.arange(SERIES_TERMS + ORDER)
    pulses = np.linalg.inv(np.vander(points, increasing=True)).astype(float)
    weights = 1 / (1 + powers[:ORDER]) @ pulses
    means = np.zeros((ORDER + 1, ORDER))
    moments = np.append(points, 1.0)[:, None] ** powers
    if galerkin:
        means[:-1] = (pulses / weights).T
        moments[:-1] = means[:-1] @ (1 / (1 + powers[:ORDER, None] + powers))
    return Part(points, weights, pulses, means, moments)


PARTS = [_part(end < 1) for end in PART_ENDS]


def step_pulses(system: System, factors: Weights) -> Pulses:
    """Return the pulses of the system's method, for one step with these factors."""
    name, x = system.method.name, factors.duration[0] * system.modes.rates
    if name == "exact":
        return exact_pulses(x)
    followed = -factors.change[0]
    if name in ("implicit", "differential-difference"):
        return Pulses(np.ones(1), np.ones(1), followed[None, None])
    weights = np.array([1.0, 0.0] if name == "explicit" else [0.5, 0.5])
    return Pulses(np.arange(2.0), weights, np.outer([0, 1], weights)[:, :, None] * followed)


def exact_pulses(x: Array) -> Pulses:
    """Return the exact method's pulses, for modes with these x = step/tau."""
    count = ORDER * len(PARTS)
    followed, at_start = np.zeros((count, count, len(x))), np.zeros((count, len(x)))
    points, weights = np.zeros((2, count))
    for index, (start, end) in enumerate(pairwise((0.0, *PART_ENDS))):
        part, own = PARTS[index], slice(ORDER * index, ORDER * (index + 1))
        decay, powers = _followed_powers(part, x * (end - start))
        tested = decay[:, None] * at_start
        tested[:, own] += part.pulses.T @ powers
        followed[own], at_start = tested[:-1], tested[-1]
        points[own] = start + (end - start) * part.points
        weights[own] = (end - start) * part.weights
    return Pulses(points, weights, followed)


def _followed_powers(part: Part, x: Array) -> tuple[Array, Array]:
    """Test exp(-x s), and y_j for which dy/ds = x (s^j - y): y_j = s^j - j y_(j-1)/x."""
    large, small = np.maximum(x, SERIES_LIMIT), np.minimum(x, SERIES_LIMIT)
    integrals = [-np.expm1(-large) / large]  # of s^j exp(-x s)
    for power in range(1, ORDER):
        integrals.append((power * integrals[-1] - np.exp(-large)) / large)
    values = np.exp(-np.outer(np.append(part.points, 1.0), large))
    decay = np.where(np.any(part.means, axis=1, keepdims=True), part.means @ integrals, values)
    powers = np.empty((ORDER + 1, ORDER, len(x)))
    closed, terms = 1 - decay, np.arange(1, SERIES_TERMS + 1)
    for power in range(ORDER):
        if power:
            closed = part.moments[:, [power]] - power * closed / large
        series = -part.moments[:, power + terms] @ np.cumprod(-small / (power + terms[:, None]), 0)
        powers[:, power] = np.where(x > SERIES_LIMIT, closed, series)
    return np.where(x > SERIES_LIMIT, decay, 1 - powers[:, 0]), powers
