"""A layer's latent heat or tables of enthalpy, as the curves that its nodes follow."""

import numpy as np

from ...base.arrays import Array
from ...model import curves
from ...model.layer import Layer
from ...model.phase_change import liquid_curve
from ..nonlinear import HeatCurve


def specific_heats(layer: Layer) -> tuple[float, float]:
    """Return the least and the greatest slope of the layer's enthalpy, in J/(kg K)."""
    least = min(curves.slopes(layer.enthalpy)) if layer.enthalpy else layer.specific_heat or 0.0
    steepest = (curve.slopes.max() for curve in heat_curves(layer))
    return least, least + max(steepest, default=0.0)


def latent_heat(layer: Layer) -> float:
    """Return the J/kg that melt the layer."""
    return sum(curves.latent_parts(layer.enthalpy)) if layer.enthalpy else layer.latent_heat or 0.0


def heat_curves(layer: Layer) -> list[HeatCurve]:
    """Return the curves of a `Melting`, with their corners in K; none if it has no extra heat."""
    heat = latent_heat(layer)
    if layer.melting_range:
        melting = _range_curve(layer.melting_range, heat)
        if not layer.freezing_range:
            return [melting]
        sensible = HeatCurve(melting.corners[[0, -1]], np.zeros(2), np.zeros(2))
        return [_range_curve(layer.freezing_range, heat), sensible, melting]
    if not layer.enthalpy:
        return []
    corners, slopes = np.array(layer.enthalpy)[:, 0], np.array(curves.slopes(layer.enthalpy))
    extra = np.cumsum([0.0, *((slopes - slopes.min()) * np.diff(corners))])
    liquid = np.array(liquid_curve(layer.enthalpy))[:, 1] if layer.melts else 0 * extra
    melting = HeatCurve(corners, extra, liquid)
    if not layer.freezing_enthalpy or layer.freezing_enthalpy == layer.enthalpy:
        return [melting]
    sensible_slopes = np.minimum(slopes, curves.sensible_slope(layer.enthalpy))
    bends = np.r_[True, np.abs(np.diff(sensible_slopes)) > 1e-8 * slopes.min(), True]
    sensible = HeatCurve(corners[bends], (extra - heat * liquid)[bends], 0 * liquid[bends])
    # Both are built on one sensible heat, since a gap between curves would trap the solver.
    both = _freezing(layer.freezing_enthalpy, sensible, melting), (corners, liquid)
    freezing, melting = (HeatCurve(T, sensible.extra_at(T) + heat * x, x) for T, x in both)
    return [freezing, sensible, melting]


def _range_curve(ends: tuple[float, float], heat: float) -> HeatCurve:
    liquid = np.array([0.0, 0.0, 1.0, 1.0])
    return HeatCurve(np.array([ends[0] - 1, *ends, ends[1] + 1]), heat * liquid, liquid)


def _freezing(
    enthalpy: curves.Curve, sensible: HeatCurve, melting: HeatCurve
) -> tuple[Array, Array]:
    """Return corners and liquid fractions that follow `enthalpy` but never fall below `melting`."""
    own = np.array(liquid_curve(enthalpy)).T

    def fractions(T: Array) -> Array:
        return np.array([np.interp(T, *own), np.interp(T, melting.corners, melting.liquid)])

    T = np.union1d(own[0], melting.corners)
    gaps = np.subtract(*fractions(T))
    rows = np.flatnonzero(gaps[:-1] * gaps[1:] < 0)
    crossings = T[rows] - gaps[rows] * np.diff(T)[rows] / np.diff(gaps)[rows]
    T = np.unique(np.r_[own[0], sensible.corners, T[gaps <= 0], crossings])
    T = T[np.diff(T, prepend=0.0) > curves.ROUNDING]
    return T, fractions(T).max(axis=0)
