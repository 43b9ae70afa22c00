"""The picture of a section or of a stud's bay: materials, and a steady field with isotherms."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.extras import require
from ..conduction.analyse.bridge import thermal_bridge
from ..model.drawing.bay import bay
from ..model.section import Section
from ..model.wall import Wall
from ..plane.cells import Block, Box, Cells
from ..plane.elements import Equations
from ..plane.refine import refined
from .canvas import new_figure, save

INSIDE, WATER = 20.0, 35.0  # degC, as shown with 0 outside; the latter where no side is known
SURROUNDINGS = 1.5  # m that are shown around a junction, in a drawing that reaches far beyond it
SOURCE_RISE = 10.0  # K that each source is shown to add, at most
AIR_COLOURS = {
    "inside": ("#fbe3dc", "#fdeed9", "#f9dfea"),
    "outside": ("#dcecf9", "#dff5f2"),
    "unheated": ("#ece6f5", "#e8efdf"),
    "neither": ("#3f8fd2", "#36b3a8"),
}
# By the least conductivity of each kind: metal, masonry, wood and board, insulation.
SOLID_COLOURS = {
    10.0: ("#1f2a44", "#4b2e83"),
    1.5: ("#9a9da1", "#6f7378", "#8b7d6b"),
    0.3: ("#c9785b", "#cfc6b8", "#a3574a"),
    0.08: ("#d9b382", "#a9743c", "#e6e0d4", "#8fae8b"),
    0.0: ("#f6e27a", "#cfe8a9", "#f3c4dd"),
}
MAX_KEYS = 16  # in the legend


class _View(NamedTuple):
    """How a drawing lies on the page."""

    turned: bool = False  # x upward
    mirrored: bool = False  # shown with its image below y = 0
    window: Box | None = None  # the part that is shown, if not all

    def copies(self, x: Array, y: Array) -> list[tuple[Array, Array]]:
        pairs = [(x, y), (x, -y)] if self.mirrored else [(x, y)]
        return [(b, a) if self.turned else (a, b) for a, b in pairs]


def plot_section(path: Path, section: Section) -> None:
    """Draw the materials beside the temperatures."""
    x0, x1, y0, y1 = window = _junction(section)
    shape = (y1 - y0) / (x1 - x0)
    wide = shape < 0.5
    side = 4.3 * min(1.0, 1.2 / shape)  # inches that a panel is wide, if they stand side by side
    size = (9, 3 + 14 * shape) if wide else (max(2.4 + 2 * side, 7), 2 + side * shape)
    figure = new_figure(section.name, *size)
    panels = figure.subplots(*((2, 1) if wide else (1, 2)), sharex=True, sharey=True)
    names = [
        f"{each.material or each.boundary}" + f", source {each.source}" * bool(each.source)
        for each in section.rectangles
    ]
    factors = dict(zip(section.boundaries, section.temperature_factors, strict=True))
    equations = refined(section.drawing, False).equations
    _draw(panels, section, equations, names, factors, section.sources, _View(window=window))
    for name, point in section.probes.items():
        panels[0].plot(*point, "k+", ms=6)
        if len(section.probes) <= MAX_KEYS:
            offset = {"xytext": (4, 4), "textcoords": "offset points"}
            panels[0].annotate(name, point, fontsize=7, **offset)
    for axes in panels:
        axes.set(xlabel="x, m", ylabel="y, m")
        axes.label_outer()
    save(figure, path)


def _junction(section: Section) -> Box:
    """Return the box to show: around the corners of materials and rooms, and the probes.

    Along an axis that this would not shorten by half, the whole drawing is shown.
    """
    cells = section.cells
    rooms = [number for number, side in enumerate(section.sides) if side == "inside"]
    # Air outside meets the soil at corners that are only the drawing's ends.
    kinds = np.where(cells.solid | np.isin(cells.boundary, rooms), cells.owner, -1)
    around, straight = cells.around_points(kinds), cells.straight(kinds)
    several = around.max(axis=0) > np.where(around < 0, np.inf, around).min(axis=0)
    corners = np.nonzero(several & ~straight & (cells.around_points(cells.owner) >= 0).all(axis=0))
    window: list[float] = []
    for axis, (low, high) in enumerate(np.reshape(cells.bounds, (2, 2))):
        places = [*cells.lines[axis][corners[axis] + 1]]
        places += [point[axis] for point in section.probes.values() if places]
        start = max(low, min(places, default=low) - SURROUNDINGS)
        end = min(high, max(places, default=high) + SURROUNDINGS)
        window += [start, end] if end - start < (high - low) / 2 else [low, high]
    return window[0], window[1], window[2], window[3]


def draw_bay(figure: Any, wall: Wall) -> None:
    """Draw one bay of a wall with studs in plan, with the outside on top."""
    drawing, owners = bay(wall)
    names = [
        f"studs in {index + 1}"
        if index in owners[:block]
        else f"{index + 1} {wall.layers[index].name}".strip()
        for block, index in enumerate(owners)
    ]
    panels = figure.subplots(2, 1, sharex=True, sharey=True)
    factors = {"outside": 0.0, "inside": 1.0}
    view = _View(turned=True, mirrored=not drawing.periodic)
    _draw(panels, wall, refined(drawing).equations, [*names, *factors], factors, [], view)
    panels[0].invert_yaxis()
    for axes in panels:
        axes.set(xlabel="From the stud's middle, m", ylabel="Depth, m")
        axes.label_outer()


def _draw(
    panels: Any,
    model: Section | Wall,
    equations: Equations,
    names: Sequence[str],
    factors: Mapping[str, float | None],
    sources: Sequence[str],
    view: _View,
) -> None:
    cells = equations.cells
    window = view.window or cells.bounds
    margin = 0.06 * np.sqrt(np.prod(np.diff(window)[::2]))
    x, y = (np.clip(at, at[1] - margin, at[-2] + margin) for at in cells.lines)
    if view.turned:
        y = np.clip(y, y[1], y[-2])
    known = {0.0: "outside", 1.0: "inside", None: "neither"}
    airs = [known.get(factor, "unheated") for factor in factors.values()]
    colours = _colours(equations.drawing.blocks, names, airs, cells)
    table = [colours.get(name, "#ffffff") for name in [*names, ""]]
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in table], np.uint8)
    for across, up in view.copies(*np.meshgrid(x, y, indexing="ij")):
        panels[0].pcolormesh(across, up, rgb[cells.owner])
    for name, colour in list(colours.items())[:MAX_KEYS]:
        panels[0].fill([], [], fc=colour, ec="0.3", lw=0.5, label=f" {name[:30]}")
    field, shown = _steady_field(equations, factors, sources)
    *places, values = equations.sampled(field, 10 if equations.count < 30_000 else 3)
    ticks = require("matplotlib.ticker", "plot").MaxNLocator(24, steps=[1, 2, 5, 10])
    levels = ticks.tick_values(field.min(), max(field.max(), field.min() + 0.01))
    values = np.clip(values, levels[0], levels[-1])  # polynomials overshoot where faces clash
    for across, up in view.copies(*np.meshgrid(*places, indexing="ij")):
        bands = panels[1].contourf(across, up, values, levels, cmap="coolwarm", corner_mask=False)
        style = {"colors": "black", "linewidths": 0.35, "linestyles": "-", "corner_mask": False}
        panels[1].contour(across, up, values, levels, **style)
    bar = panels[1].inset_axes([1.03, 0, 0.03, 1])
    panels[1].figure.colorbar(bands, cax=bar, ticks=levels[::4], label="Temperature, °C")
    if (bridge := thermal_bridge(model)).coldest_point:
        point = view.copies(*np.array(bridge.coldest_point))[0]
        label = f"coldest inside point, f_Rsi = {bridge.f_Rsi:.2f}"
        panels[1].plot(*point, "o", mfc="white", mec="black", ms=6, label=label, zorder=5)
    for axes, title in zip(panels, ("Materials", shown), strict=True):
        for across, up in view.copies(*_outlines(cells, names, x, y, view.mirrored)):
            axes.plot(across, up, color="0.15", lw=0.6)
        axes.set_title(title, fontsize=9, wrap=True)
        axes.margins(0)
        if view.window:
            axes.set_xlim(window[0] - margin, window[1] + margin)
            axes.set_ylim(window[2] - margin, window[3] + margin)
        axes.locator_params(nbins=5)
        axes.set_aspect("equal")
    legend = panels[0].figure.legend(loc="outside lower center", ncols=4, fontsize=8, frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)


def _colours(
    blocks: Sequence[Block], names: Sequence[str], sides: Sequence[str], cells: Cells
) -> dict[str, str]:
    """Give each name that shows a colour that hints at what it is."""
    palettes = {
        key: cycle(shades) for key, shades in [*AIR_COLOURS.items(), *SOLID_COLOURS.items()]
    }
    colours: dict[str, str] = {}
    for index in sorted(np.unique(cells.owner[cells.owner >= 0]), key=lambda i: blocks[i].boundary):
        block = blocks[index]
        kind = next(least for least in SOLID_COLOURS if block.conductivity[0] >= least)
        if names[index] not in colours:
            palette = palettes[kind if block.boundary < 0 else sides[block.boundary]]
            colours[names[index]] = next(palette)
    return colours


def _steady_field(
    equations: Equations, factors: Mapping[str, float | None], sources: Sequence[str]
) -> tuple[Array, str]:
    """Choose temperatures and heat that show the section at work; return the field, and them."""
    levels = np.array([WATER if x is None else INSIDE * x for x in factors.values()])
    if not sources and not np.ptp(levels):
        levels = INSIDE * np.eye(len(levels))[0]
    count = len(levels)
    # A face that is given a flow gets the one that makes its mean temperature as asked.
    means = equations.means[:, :count].T @ equations.steady[:, :count]
    drives = np.linalg.solve(np.where(equations.driven[:count, None], np.eye(count), means), levels)
    field = equations.steady[:, :count] @ drives
    shown = [f"{name} {level:g} °C" for name, level in zip(factors, levels, strict=True)]
    for case, name in enumerate(sources, count):
        heat = float(f"{SOURCE_RISE / equations.steady[:, case].max():.1g}")
        field += heat * equations.steady[:, case]
        shown.append(f"{name} {heat:g} W/m")
    return field, ", ".join(shown[:6]) + ", ..." * (len(shown) > 6)


def _outlines(
    cells: Cells, names: Sequence[str], x: Array, y: Array, mirrored: bool
) -> tuple[Array, Array]:
    """Return the edges around and between the materials, as one line broken by NaN."""
    kind = np.where(cells.solid, np.unique(names, return_inverse=True)[1][cells.owner], -1)
    edges = [
        [(x[i + 1], y[j]), (x[i + 1], y[j + 1]), (np.nan, np.nan)]
        for i, j in np.argwhere(np.diff(kind, axis=0))
    ]
    edges += [
        [(x[i], y[j + 1]), (x[i + 1], y[j + 1]), (np.nan, np.nan)]
        for i, j in np.argwhere(np.diff(kind, axis=1))
        if j or not mirrored
    ]
    across, up = np.reshape(edges, (-1, 2)).T
    return across, up
