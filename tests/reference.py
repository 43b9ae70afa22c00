"""The tests' own solution of the heat equation, which shares no method with the engine.

The Laplace transform is solved with reflection-free wave amplitudes in one dense system, and
inverted numerically on Talbot's contour (Abate and Valko's fixed version).
"""

import functools
from dataclasses import replace

import numpy as np

NODES = 20
FLOOR = 1e-3


def inputs_of(wall):
    """Name the inputs as the interface does, without asking the package."""
    names = []
    for side, face in wall.faces.items():
        names += {
            "temperature": [f"T_surface_{side}"],
            "heat_flow": [f"Q_flow_{side}"],
            "convection": [f"T_air_{side}", f"Q_absorbed_{side}"],
        }[face.kind]
    return names + [f"Q_source_{n}" for n in range(1, len(wall.sources) + 1)]


def transform(wall, s):
    """Return {output: array (s, inputs)}: the transfer functions at the complex values `s`."""
    s = np.asarray(s, dtype=complex)
    names, count = inputs_of(wall), len(wall.layers)
    unit = dict(zip(names, np.eye(len(names)), strict=True))

    @functools.cache
    def heat(**place):
        ((key, number),) = place.items()
        matching = [n for n, source in enumerate(wall.sources, 1) if getattr(source, key) == number]
        return sum((unit[f"Q_source_{n}"] for n in matching), np.zeros(len(names))) / wall.area

    @functools.cache
    def field(index, fraction, depth=None):
        """Temperature and inward flux: weights on the layer's two unknowns, and a known part."""
        layer, spread = wall.layers[index], heat(layer=index + 1)
        ones, zeros = np.ones_like(s), np.zeros_like(s)
        if layer.massless:
            drop = layer.resistance * fraction
            return (
                (np.stack([ones, -drop * ones], 1), np.outer(ones, -drop * fraction / 2 * spread)),
                (np.stack([zeros, ones], 1), np.outer(ones, fraction * spread)),
            )
        wave = np.sqrt(s * layer.density * layer.specific_heat / layer.conductivity)
        if layer.semi_infinite:
            down, up, even = np.exp(-wave * (depth or 0.0)), zeros, np.outer(zeros, spread)
        else:
            down = np.exp(-wave * layer.thickness * fraction)
            up = np.exp(-wave * layer.thickness * (1 - fraction))
            even = np.outer(1 / (s * layer.heat_capacity), spread)
        flux = layer.conductivity * wave[:, None] * np.stack([down, -up], 1)
        return (np.stack([down, up], 1), even), (flux, 0 * even)

    matrix = np.zeros((len(s), 2 * count, 2 * count), dtype=complex)
    known = np.zeros((len(s), 2 * count, len(names)), dtype=complex)

    def add(row, index, part, factor):
        matrix[:, row, 2 * index : 2 * index + 2] += factor * part[0]
        known[:, row] -= factor * part[1]

    ends = {"outside": (0, 0, 0.0, 1.0), "inside": (-1, count - 1, 1.0, -1.0)}
    for side, face in wall.faces.items():
        row, index, fraction, sign = ends[side]
        temperature, flux = field(index, fraction)
        if face.kind == "temperature":
            add(row, index, temperature, 1)
            known[:, row] += unit[f"T_surface_{side}"]
            continue
        add(row, index, flux, sign)
        if face.kind == "heat_flow":
            known[:, row] += unit[f"Q_flow_{side}"] / wall.area
        else:
            add(row, index, temperature, face.h)
            known[:, row] += face.h * unit[f"T_air_{side}"] + unit[f"Q_absorbed_{side}"] / wall.area
    if wall.semi_infinite:
        matrix[:, -1, -1] = 1
    for index in range(1, count):
        for row, before, after in zip(
            (2 * index - 1, 2 * index), field(index - 1, 1.0), field(index, 0.0), strict=True
        ):
            add(row, index, after, 1)
            add(row, index - 1, before, -1)
        known[:, 2 * index] += heat(interface=index)
    scale = np.abs(matrix).max(axis=2, keepdims=True)
    amplitudes = np.linalg.solve(matrix / scale, known / scale)

    def value(index, part):
        return np.einsum("sa,sap->sp", part[0], amplitudes[:, 2 * index : 2 * index + 2]) + part[1]

    result = {f"T_interface_{n}": value(n, field(n, 0.0)[0]) for n in range(1, count)}
    for number, probe in enumerate(wall.probes, 1):
        part = field(probe.layer - 1, probe.position, probe.depth)[0]
        result[f"T_probe_{number}"] = value(probe.layer - 1, part)
    for side, face in wall.faces.items():
        _, index, fraction, sign = ends[side]
        temperature, flux = field(index, fraction)
        result[f"T_surface_{side}"] = value(index, temperature)
        result[f"Q_flow_{side}"] = sign * wall.area * value(index, flux)
        if face.kind == "convection":
            result[f"Q_convection_{side}"] = result[f"Q_flow_{side}"] - unit[f"Q_absorbed_{side}"]
    return result


@functools.lru_cache(maxsize=1024)
def _on_contour(wall, times):
    """Return Talbot's points and weights, a row for each time, and the transfer functions there."""
    angle, time = np.arange(1, NODES) * np.pi / NODES, np.reshape(times, (-1, 1))
    cot = 1 / np.tan(angle)
    radius = 2 * NODES / (5 * time)
    s = radius * np.append(1.0, angle * (cot + 1j))
    slope = np.append(0.5, 1 + 1j * (angle + (angle * cot - 1) * cot))
    functions = {name: x.reshape(*s.shape, -1) for name, x in transform(wall, s.ravel()).items()}
    return s, radius / NODES * np.exp(time * s) * slope, functions


@functools.lru_cache(maxsize=256)
def _daily(wall):
    return transform(wall, [2j * np.pi / 86400])


def responses(wall, times, integrals=0):
    """Return {output: array (times, inputs)} after a unit step, or its n-th integral."""
    s, weights, functions = _on_contour(wall, tuple(times))
    weights = (weights / s ** (1 + integrals))[:, None]
    return {name: (weights @ values)[:, 0].real for name, values in functions.items()}


def response(wall, time, integrals=0):
    """The same at one time: {output: array (inputs,)}."""
    return {name: values[0] for name, values in responses(wall, [time], integrals).items()}


@functools.lru_cache(maxsize=256)
def _over_steps(wall, step, last, integrals):
    """Return the responses after the steps up to `last`. Six cost little more than one."""
    numbers = range(last - 5, last + 1)
    found = responses(replace(wall, ramp_inputs=False), [n * step for n in numbers], integrals)
    rows = {n: {name: x[row] for name, x in found.items()} for row, n in enumerate(numbers)}
    return rows | {0: dict.fromkeys(found, 0.0)}


def held(wall, step, number):
    """The outputs after step `number` (from 1) of held unit inputs: flows are the step's mean."""
    end, mean = _over_steps(wall, step, max(number, 6), 0)[number], ramped(wall, step, number)
    return {name: (end if name[0] == "T" else mean)[name] for name in end}


def ramped(wall, step, number):
    """The outputs after step `number` of inputs that ramp to 1 in the first step."""
    sums = _over_steps(wall, step, max(number, 6), 1)
    return {name: (late - sums[number - 1][name]) / step for name, late in sums[number].items()}


def differential_difference(wall, lumping_constant, count):
    """The report's scheme after a unit step: {output: array (count, inputs)}.

    Its z-transform is the exact transfer function at s = (1 - z)/h. The coefficients come from
    Cauchy's integral on a circle inside the unit one.
    """
    points = 16 * count
    radius = 1e-10 ** (1 / points)
    z = radius * np.exp(2j * np.pi * np.arange(points) / points)
    scale = points * radius ** np.arange(count)[:, None]
    return {
        name: np.fft.fft(values / (1 - z)[:, None], axis=0)[:count].real / scale
        for name, values in transform(wall, (1 - z) / lumping_constant).items()
    }


def errors(wall, actual, expected):
    """Return the largest errors of flows and of temperatures, over the response's size.

    Size is the larger face flow, or the largest temperature change. A flow that has decayed, or
    has not yet arrived, has no size of its own: the floor is a thousandth of the response to a
    daily cycle, or of the heat put in.
    """
    daily = _daily(wall)
    worst = []
    for prefix, sized in (("Q", "Q_flow"), ("T", "T")):
        size = np.max([np.abs(v) for n, v in expected.items() if n.startswith(sized)], axis=0)
        floor = np.max([np.abs(v[0]) for n, v in daily.items() if n.startswith(sized)], axis=0)
        natural = np.array([name[0] == prefix for name in inputs_of(wall)])
        if prefix == "Q":
            floor = np.maximum(floor, np.where(natural, 1.0, 1e-6))
        else:
            floor = np.maximum(floor, 1e-3)  # K; rounding of an absolute temperature is 6e-14
        misses = [np.abs(v - expected[n]) for n, v in actual.items() if n[0] == prefix]
        worst.append(
            np.max([miss / np.maximum(size, FLOOR * floor) for miss in misses], initial=0.0)
        )
    return tuple(worst)
