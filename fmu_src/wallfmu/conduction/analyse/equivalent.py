"""Plain layers that act as a wall with studs or a section does.

They have its U-value, and are fitted to its three admittances from air to air (ISO 13786's
outside and inside admittance and periodic transmittance) at periods from 3 hours to 10 days.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Array
from ...base.errors import WallError
from ...base.extras import require
from ...base.records import start_of
from ...base.threads import one_thread
from ...model.kinds import fit_for, kind_of
from ...model.section import Section
from ...model.wall import USUAL_FILMS, Boundary, Layer, Wall
from ..reduce.section.two_faces import inside_areas, sides_of, steady_conductance, two_faced
from ..system import System

Waves = NDArray[np.complex128]  # (..., periods, 3): outside admittance, inside, transmittance

LAYERS = 7
# Hours, and how much each period counts in the fit.
WEIGHTS = {3: 0.15, 6: 0.3, 12: 0.6, 24: 1.0, 48: 0.6, 96: 0.5, 240: 0.3}
EMPHASIS = (1.0, 3.0, 1.0)  # of each admittance; the inside one damps the swings of the room
DAILY_AMPLITUDE = 1.0  # the further weight of the amplitudes at 24 h
FAINT = 0.2  # of the day's transmittance; a quicker wave that is weaker counts for less
# Each layer gets the thickness that gives it the diffusivity of common materials. So the fit's
# resistances and capacities become numbers that other programs take.
DIFFUSIVITY, SPECIFIC_HEAT, THINNEST = 5e-7, 1000.0, 0.005  # m2/s, J/(kg K), m
LEAST_SHARE, CAPACITIES = 2e-3, (50.0, 2e7)  # of the greatest resistance; J/(m2 K)

_DAY = list(WEIGHTS).index(24)
_RATES = 2j * np.pi / (3600.0 * np.array(list(WEIGHTS)))


class Equivalence(NamedTuple):
    """The layers, how they differ from the model at 24 h, and the faces that they stand for."""

    wall: Wall
    ratios: dict[str, complex]  # of each admittance to the model's; none if nothing was fitted
    areas: dict[str, tuple[float, float]]  # m2 of a section's inside faces, along y and along x


def equivalent_wall(model: Wall | Section) -> Wall:
    """Return seven plain layers with the model's U-value, and nearly its dynamic response.

    A plain wall is returned as it is, and a nonlinear one is refused. The wall of a section
    stands for all its inside faces, and has their area. The same model gives the same layers.

    Args:
        model: A wall with studs, or a section whose boundaries are all inside or outside.

    >>> import wallfmu
    >>> framed = wallfmu.load("models/steel_frame.toml")
    >>> plain = wallfmu.equivalent_wall(framed)
    >>> len(plain.layers), round(plain.U_value / framed.U_value, 4)
    (7, 1.0)
    """
    return equivalence(model).wall


@one_thread()
def equivalence(model: Wall | Section) -> Equivalence:
    """Fit the layers, and compare them with the model."""
    plain = fit_for(model, "equivalent layers", "an equivalent wall")
    if kind_of(model) == "layers":
        return Equivalence(plain, {}, {})
    if model.sources:
        raise WallError("equivalent layers have no place for a heat source; take the source out")
    system, areas = two_faced(model), {}
    films = {side: face.h or 0.0 for side, face in system.faces.items()}
    U_value, waves = _response(system)
    if isinstance(model, Section):
        films, areas = _shared_films(model), inside_areas(model)
        U_value = steady_conductance(model) / system.size
    ends = 1 / films["outside"], 1 / films["inside"]
    if not 1e-6 < U_value < 1 / sum(ends):
        raise WallError(
            f"its U-value per m2 of inside face is {U_value:.3g} W/(m2 K), which no layers can "
            f"have between films of {films['outside']:g} and {films['inside']:g} W/(m2 K)"
        )
    fitted = _fitted(1 / U_value - sum(ends), waves, ends)
    wall = Wall(
        [_layer(*pair) for pair in zip(*fitted, strict=True)],
        name=model.name,
        area=float(f"{system.size:.12g}"),
        **start_of(model),
        outside=Boundary("convection", films["outside"]),
        inside=Boundary("convection", films["inside"]),
    )
    ratios = (_stack_waves(*fitted, ends) / waves)[_DAY].tolist()
    names = "outside admittance", "inside admittance", "periodic transmittance"
    return Equivalence(wall, dict(zip(names, ratios, strict=True)), areas)


def _shared_films(section: Section) -> dict[str, float]:
    """Give each side the film that all its boundaries have, or else the usual one."""
    sides, films = sides_of(section), dict(USUAL_FILMS)
    for side in films:
        own = {film.drive.h for name, film in section.boundaries.items() if sides[name] == side}
        films[side] = (len(own) == 1 and own.pop()) or films[side]
    return films


def _response(system: System) -> tuple[float, Waves]:
    """Return the U-value and the admittances per m2, from the equations of `System`."""
    modes, heats = system.modes, [signal.name for signal in system.heats]
    rows = [heats.index(f"Q_flow_{side}") for side in USUAL_FILMS]
    columns = [system.columns[f"T_air_{side}"] for side in USUAL_FILMS]
    rates = np.append(0, _RATES)[:, None, None]
    lagging = (modes.flow_modes * modes.rates / (rates + modes.rates)) @ modes.drive
    flows = (modes.flow_inputs + rates * (modes.flow_residual + lagging)) / system.size
    waves = flows[:, rows][:, :, columns][:, [0, 1, 1], [0, 1, 0]] * [1, 1, -1]
    return float(waves[0, 2].real), waves[1:]


def _stack_waves(resistances: Array, capacities: Array, ends: tuple[float, float]) -> Waves:
    """Multiply the layers' transmission matrices [[a, b], [c, d]], for many stacks at once."""
    a, b, c, d = 1.0, ends[0], 0.0, 1.0
    for resistance, capacity in zip(resistances.T, capacities.T, strict=True):
        depth = np.sqrt(np.multiply.outer(resistance * capacity, _RATES))
        depth = np.where(depth.real > 30, 30 + 30j, depth)  # nothing passes, and nothing overflows
        impedance = np.sqrt(np.divide.outer(resistance / capacity, _RATES))
        cosh, sinh = np.cosh(depth), np.sinh(depth)
        a, b = a * cosh + b * sinh / impedance, a * sinh * impedance + b * cosh
        c, d = c * cosh + d * sinh / impedance, c * sinh * impedance + d * cosh
    b, d = a * ends[1] + b, c * ends[1] + d
    return np.stack([d / b, a / b, 1 / b], axis=-1)


def _fitted(resistance: float, waves: Waves, ends: tuple[float, float]) -> tuple[Array, Array]:
    """Return the layers' resistances, which add up to `resistance`, and their capacities.

    The unknowns are the logarithms of the capacities and of the resistances' shares.
    """
    least_squares = require("scipy.optimize", "sections").least_squares
    scales = np.abs(waves)
    scales[:, 2] = np.maximum(scales[:, 2], max(FAINT * scales[_DAY, 2], 1e-3 / resistance))
    weights = np.array(list(WEIGHTS.values()))[:, None] * EMPHASIS / scales

    def layers(unknowns: Array) -> tuple[Array, Array]:
        shares, capacities = np.exp(unknowns[..., :LAYERS]), np.exp(unknowns[..., LAYERS:])
        return resistance * shares / shares.sum(axis=-1, keepdims=True), capacities

    def misses(unknowns: Array) -> Array:
        found = _stack_waves(*layers(unknowns), ends)
        every = (weights * (found - waves)).reshape(*unknowns.shape[:-1], -1)
        daily = DAILY_AMPLITUDE * (np.abs(found) - np.abs(waves))[..., _DAY, :] / scales[_DAY]
        return np.concatenate([every.real, every.imag, daily], axis=-1)

    def slopes(unknowns: Array) -> Array:
        nudges = 1e-5 * np.eye(2 * LAYERS)
        above, below = np.split(misses(np.vstack([unknowns + nudges, unknowns - nudges])), 2)
        return (above - below).T / 2e-5

    bounds = np.log(np.repeat([(LEAST_SHARE, 1.0), CAPACITIES], LAYERS, axis=0)).T
    # What both faces store in the slowest wave is about the whole heat capacity.
    stored = np.abs(waves[-1, 0] + waves[-1, 1] - 2 * waves[-1, 2]) / abs(_RATES[-1])
    # Each start has a heavy and a light layer in turn, and most of the resistance in one.
    capacities = (stored + CAPACITIES[0]) * np.resize([0.24, 0.02], LAYERS)
    shares = 0.04 + 0.9 * np.eye(LAYERS)[1:-1]
    starts = np.log([[*row, *capacities] for row in shares])
    fits = [
        least_squares(misses, start, slopes, bounds, ftol=1e-5, max_nfev=100)
        for start in np.clip(starts, *bounds)
    ]
    return layers(min(fits, key=lambda fit: fit.cost).x)


def _layer(resistance: float, capacity: float) -> Layer:
    thickness = max(round(math.sqrt(DIFFUSIVITY * resistance * capacity), 3), THINNEST)
    conductivity, density = thickness / resistance, capacity / thickness / SPECIFIC_HEAT
    return Layer(thickness, float(f"{conductivity:.7g}"), float(f"{density:.5g}"), SPECIFIC_HEAT)
