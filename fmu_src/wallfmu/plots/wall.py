"""The picture of a wall: its layers, its response to a sine, and how it melts."""

from pathlib import Path
from typing import Any

import numpy as np

from ..base.ranges import ZERO_CELSIUS
from ..conduction.analyse.periodic import dynamic_properties
from ..conduction.reduce.enthalpy import heat_curves, specific_heats
from ..model.wall import Layer, Wall
from .canvas import new_figure, save
from .section import draw_bay

MOST_CURVES = 6  # layers whose melting is drawn, two to a row


def plot_wall(path: Path, wall: Wall) -> None:
    """Draw the section, the frequency response, and the curves of melting and freezing."""
    melting = {str(n): x for n, x in enumerate(wall.layers, 1) if x.melts}
    numbers = list(melting)[:MOST_CURVES]
    rows = [(numbers[first : first + 2] * 2)[:2] for first in range(0, len(numbers), 2)]
    wall = wall.linearised()
    figure = new_figure(wall.name, 9, 9 if wall.has_studs else 7 + 3 * len(rows))
    if wall.has_studs:
        above, below = figure.subfigures(2, 1, height_ratios=[2, 1])
        draw_bay(above, wall)
        axes = below.subplot_mosaic([["gain", "lag"]])
    else:
        axes = figure.subplot_mosaic([["section", "section"], ["gain", "lag"], *rows])
        _draw_section(axes["section"], wall)
    for number in numbers:
        _draw_melting(axes[number], number, melting[number])
    hours = np.geomspace(0.5, 24 * 60, 160)
    figures = [dynamic_properties(wall, 3600 * period) for period in hours]
    for key in ("outside_admittance", "inside_admittance", "periodic_transmittance"):
        if getattr(figures[-1], key) is not None:
            values = np.array([getattr(at, key) for at in figures], float)
            axes["gain"].loglog(hours, values, label=key.replace("_", " "))
    for key in ("outside_time_lead", "inside_time_lead", "time_lag"):
        if getattr(figures[-1], key) is not None:
            degrees = np.array([getattr(at, key) for at in figures], float) / hours / 10
            axes["lag"].semilogx(hours, -degrees if key == "time_lag" else degrees)
    if not wall.semi_infinite:
        axes["gain"].axhline(wall.U_value, color="grey", ls="--", lw=1, label="U")
        axes["gain"].set_ylim(wall.U_value / 300, 3 * max(figures[0][1], figures[0][4] or 0))
        axes["lag"].set_ylim(-360, 100)
    axes["gain"].legend(fontsize=8)
    labels = {"gain": "Flow per K of swing, W/(m² K)", "lag": "Lead of the flow, degrees"}
    for name, label in labels.items():
        axes[name].axvline(24, color="grey", lw=0.8)
        axes[name].set(xlabel="Period, h (the line marks a day)", ylabel=label)
        axes[name].grid(alpha=0.3)
    save(figure, path)


def _draw_melting(axes: Any, number: str, layer: Layer) -> None:
    """Draw the enthalpy that the engine follows, from zero at the cold end."""
    curves, least = heat_curves(layer), specific_heats(layer)[0]
    bends = np.concatenate([curve.corners[1:-1] for curve in curves[::2]])
    margin = max(np.ptp(bends) / 4, 1.0)
    T = np.r_[bends.min() - margin, np.sort(bends), bends.max() + margin]
    styles = [("melting", "tab:red", "-"), ("freezing", "tab:blue", "--")]
    if len(curves) == 1:
        styles = [("melting and freezing", "tab:red", "-")]
    for curve, (label, colour, line) in zip(curves[::-2], styles, strict=True):
        heat = (curve.extra_at(T) + least * T) / 1000
        axes.plot(T - ZERO_CELSIUS, heat - heat[0], line, color=colour, label=label)
    axes.set_title(f"Layer {number} {layer.name[:40]}", fontsize=10, parse_math=False)
    axes.set(xlabel="Temperature, °C", ylabel="Enthalpy, kJ/kg")
    axes.legend(fontsize=8)
    axes.grid(alpha=0.3)


def _draw_section(axes: Any, wall: Wall) -> None:
    finite = sum(x.thickness or 0.0 for x in wall.layers if not x.semi_infinite) or 0.2
    start = 0.0
    for number, layer in enumerate(wall.layers, 1):
        width = finite if layer.semi_infinite else layer.thickness or 0.0
        label = f"{number} {layer.name[:24]}".strip()
        if layer.massless:
            axes.axvline(start, color="tab:blue", lw=3)
            label += f", R = {layer.thermal_resistance:g}"
        else:
            weight = np.log10((layer.density or 0.0) * (layer.specific_heat or 0.0))
            shade = str(float(np.interp(weight, [4, 6.6], [0.97, 0.6])))
            axes.axvspan(start, start + width, facecolor=shade, edgecolor="black")
            label += ", semi-infinite" if layer.semi_infinite else f", {1000 * width:g} mm"
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5, "alpha": 0.85}
        # Thin neighbours take turns in height, so that their labels do not collide.
        height = 0.5 if width > finite / 12 else (0.27, 0.73)[number % 2]
        style = {"rotation": 90, "ha": "center", "va": "center", "fontsize": 8, "parse_math": False}
        axes.text(start + width / 2, height, label, bbox=box, **style)
        start += width
    axes.set(xlabel="Depth from the outside face, m (darker layers store more heat)", yticks=[])
