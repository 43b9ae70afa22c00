"""The picture of a result."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import WallError, unknown
from ..base.extras import require
from ..base.units import DAY, TIME_UNITS
from ..conduction.signals import Ports, Signal
from ..formats.results import in_users_unit
from ..formats.series.reader import Series
from .canvas import new_figure

MAX_DRAWN_COLUMNS = 3000
MAX_DRAWN_CURVES = 8
DAILY_MEANS_FROM = 45 * DAY  # s; in a longer run, the daily swings would hide all else
MONTHS_UP_TO = 550 * DAY  # s; a longer run needs its years too
DWARFED = 0.25  # of the largest flow; a boundary whose flows stay below it gets its own scale
SIDE_COLOURS = {"outside": "tab:blue", "inside": "tab:red"}
OTHER_COLOURS = ("tab:green", "tab:orange", "tab:purple", "tab:brown", "tab:pink", "tab:olive")
UNIT_SIGNS = {"degC": "°C", "degF": "°F"}
QUANTITIES = {"K": "Temperature", "W": "Heat flow into the wall", "1": "Liquid fraction"}
LEFT_OUT = ("Q_convection", "T_interface")
DOTTED = ("T_radiant", "Q_radiation")
WITHIN = ("T_probe", "Q_source", "liquid_fraction")


class Interior(NamedTuple):
    """The temperatures through a wall, in K, with a row for each depth."""

    time: Array  # s
    depths: Array  # m
    temperatures: Array
    interfaces: Array  # m, between the layers


class _Line(NamedTuple):
    signal: Signal
    x: Array
    y: Array


class Chart:
    """A result and its inputs, ready to be drawn. `origin` is the stamp of time 0, if any."""

    def __init__(
        self, ports: Ports, series: Series, result: Mapping[str, Array], origin: datetime | None
    ) -> None:
        self._ports, self._series, self._result = ports, series, result
        self._first, self._span = series.time[0], series.time[-1] - series.time[0]
        self._start = origin and origin.replace(tzinfo=None) + timedelta(seconds=self._first)
        long = self._span > DAILY_MEANS_FROM
        self._daily = long and len(series.time) > 2 * self._span / DAY
        self._dated = long and self._start is not None
        self._unit = "days" if self._span > 3 * DAY else "h" if self._span > 7200 else "s"
        known = [*ports.inputs, *ports.outputs]
        self._signals = {s.name: s for s in known if s.name in series.inputs or s.name in result}

    def overview(self, interior: Interior | None, on_screen: bool) -> Any:
        """Draw temperatures, flows, any liquid fractions, and the wall's `interior`."""
        drawn = [s for s in self._signals.values() if s.role not in LEFT_OUT]
        temperatures, flows, liquid = (
            [self._line(s) for s in drawn if s.unit == unit] for unit in QUANTITIES
        )
        groups = [group for group in (temperatures, *_by_scale(flows), liquid) if group]
        rows = len(groups) + bool(interior)
        title = self._ports.name + ": daily means" * bool(self._daily)
        figure = new_figure(title, 9, 2 + 1.9 * rows, on_screen)
        panels = figure.subplots(rows, 1, sharex=True, squeeze=False)[:, 0]
        others = cycle(OTHER_COLOURS)
        colours = {side: SIDE_COLOURS.get(side) or next(others) for side in self._ports.faces}
        for axes, group in zip(panels, groups, strict=False):
            for signal, x, y in group[:MAX_DRAWN_CURVES]:
                style = "--" if signal.name in self._series.inputs else "-"
                style = ":" if signal.role in DOTTED else style
                colour = next(others) if signal.role in WITHIN else colours[str(signal.place)]
                axes.plot(x, y, style, color=colour, lw=1.1, label=signal.name)
            self._finish(axes, group[0].signal.unit)
        if interior:
            self._draw_interior(panels[-1], interior)
        self._label_time(panels[-1])
        panels[-1].set_xlim(self._x(self._first + np.array([0, self._span or 1])))
        return figure

    def curves(self, names: Sequence[str], axes: Any, on_screen: bool) -> Any:
        """Draw the named signals in `axes`, or in a new figure, labelled by the wall's name."""
        for name in names:
            if name not in self._signals:
                raise unknown("input or output", name, self._signals)
        units = {self._signals[name].unit for name in names}
        if len(units) != 1:
            raise WallError("y must name inputs or outputs that share one unit")
        if axes is None:
            axes = new_figure("Daily means" * bool(self._daily), 9, 4, on_screen).subplots()
        for name in names:
            _, x, y = self._line(self._signals[name])
            axes.plot(x, y, lw=1.1, label=f"{name}, {self._ports.name}".replace("$", r"\$"))
        self._finish(axes, units.pop())
        self._label_time(axes)
        axes.margins(x=0)
        return axes.figure

    def _line(self, signal: Signal) -> _Line:
        if signal.name in self._series.inputs:
            time, values = self._series.time, self._series.inputs[signal.name]
        else:
            time, values = self._result["time"], self._result[signal.name]
        return _Line(signal, *self._drawn(signal.unit, time, values))

    def _drawn(self, unit: str, time: Array, values: Array) -> tuple[Array, Array]:
        if self._daily and len(time) > 1:
            time, values = _daily_means(time, values)
        return self._x(time), in_users_unit(self._series, unit, values)[1]

    def _x(self, time: Array) -> Array:
        """Count in the unit of the axis; matplotlib's dates count days."""
        zero = require("matplotlib.dates", "plot").date2num(self._start) if self._dated else 0.0
        return zero + (time - self._first) / TIME_UNITS[self._unit]

    def _label(self, unit: str) -> str:
        sign = UNIT_SIGNS.get(self._series.temperature_unit, "K") if unit == "K" else unit
        return ", ".join(filter(None, [QUANTITIES.get(unit), sign * (unit != "1")]))

    def _finish(self, axes: Any, unit: str) -> None:
        axes.set_ylabel(self._label(unit))
        axes.grid(True, alpha=0.3)
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8, frameon=False)

    def _label_time(self, axes: Any) -> None:
        if not self._dated:
            stamps, start = self._series.stamps, self._start
            since = f" since {start:%d %b %H:%M}" if start else ""
            since = f" since {stamps.labels(self._series.time[:1])[0]}" if stamps else since
            axes.set_xlabel(f"Time{since}, {self._unit}")
            return
        dates = require("matplotlib.dates", "plot")
        # The year of a typical one means nothing, so it is left out where it can be.
        months = self._span <= MONTHS_UP_TO
        axes.xaxis.set_major_locator(dates.MonthLocator() if months else dates.AutoDateLocator())
        axes.xaxis.set_major_formatter(dates.DateFormatter("%b" if months else "%b %Y"))

    def _draw_interior(self, axes: Any, interior: Interior) -> None:
        x, field = self._drawn("K", interior.time, interior.temperatures)
        kept = slice(None, None, len(x) // MAX_DRAWN_COLUMNS + 1)
        style = {"shading": "gouraud", "cmap": "coolwarm", "rasterized": True}
        mesh = axes.pcolormesh(x[kept], interior.depths, field[:, kept], **style)
        for depth in interior.interfaces:
            axes.axhline(depth, color="black", lw=0.5)
        axes.invert_yaxis()
        axes.set_ylabel("Depth from the outside face, m")
        bar = axes.inset_axes([1.02, 0, 0.025, 1])
        axes.figure.colorbar(mesh, cax=bar, label=self._label("K"))


def _by_scale(flows: list[_Line]) -> tuple[list[_Line], list[_Line]]:
    """Part the flows of the places that have large ones from those of the others."""
    peaks: dict[object, float] = {}
    for line in flows:
        peaks[line.signal.place] = max(peaks.get(line.signal.place, 0.0), np.abs(line.y).max())
    small = [place for place, peak in peaks.items() if 0 < peak < DWARFED * max(peaks.values())]
    return (
        [line for line in flows if line.signal.place not in small],
        [line for line in flows if line.signal.place in small],
    )


def _daily_means(time: Array, values: Array) -> tuple[Array, Array]:
    """Average over each day's time (last axis), however its samples are spaced."""
    firsts = np.unique((time[:-1] - time[0]) // DAY, return_index=True)[1]
    edges = np.append(time[firsts], time[-1])
    areas = (values[..., 1:] + values[..., :-1]) / 2 * np.diff(time)
    return (edges[1:] + edges[:-1]) / 2, np.add.reduceat(areas, firsts, -1) / np.diff(edges)
