"""A wall's layers, between their two surfaces, as a model made of the library's components."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ..base.errors import WallError
from ..conduction.reduce.few_states import SHORTEST_PERIOD, SPARE_STATES, state_count
from ..conduction.reduce.model import ports_of, system_of
from ..conduction.signals import Signal
from ..model.kinds import supports
from ..model.layer import Layer
from ..model.wall import Wall, layer_label
from .names import signature
from .text import connectors, filled, spread, string

PORTS = "ab"  # the library's names for the outside and the inside
USUAL_STATES, MOST_STATES = 16, 28  # the default and the limit of Conduction.nSta
USUAL_CELLS, MOST_CELLS = 20, 80  # of a NonlinearLayer


class _Piece(NamedTuple):
    """Layers, counted from 1, that are one component: a Conduction, or with cells a single one."""

    first: int
    last: int
    has_cells: bool

    @property
    def name(self) -> str:
        return f"layer{self.first}" + f"to{self.last}" * (self.last > self.first)


def has_construction(model: object) -> bool:
    """Whether it is a wall of layers in one dimension, with two surfaces."""
    return supports(model, "a Modelica construction") and not getattr(model, "semi_infinite", True)


def check_honoured(wall: Wall) -> None:
    """Refuse a wall with nonlinear layers that the library's components cannot stand for."""
    for number, layer in enumerate(wall.layers, 1):
        place = layer_label(number, layer.name)
        if layer.semi_infinite:
            raise WallError(
                f"{place}: in Modelica, a wall that melts or varies cannot be semi-infinite; "
                "give this layer a thickness, such as 10 m of soil"
            )
        if key := layer.hysteresis_key:
            raise WallError(
                f"{place}: in Modelica a layer freezes as it melts, and so takes no {key}; "
                "remove that, or use the co-simulation FMU"
            )


def inner_signals(wall: Wall) -> tuple[list[Signal], list[Signal]]:
    """List the construction's inputs and outputs: those of the wall that belong to no face."""
    ports = ports_of(wall)
    inputs = [signal for signal in ports.inputs if signal.place not in ports.faces]
    wanted = () if supports(wall, "a linear system") else ("T_probe", "liquid_fraction")
    return inputs, [signal for signal in ports.outputs if signal.name.startswith(wanted)]


def construction_model(wall: Wall, name: str, source: str = "") -> str:
    """Write the model `name`, as the text of one file. `source` names the wall's own file."""
    start = [f"A={wall.area!r}", f"T_a_start={wall.T_start!r}", f"T_b_start={wall.T_start!r}"]
    start += ["steadyStateInitial=true"] * wall.steady_start
    fields = {"name": name, "about": string(signature(wall.name, source))}
    inputs, outputs = inner_signals(wall)
    if supports(wall, "a linear system") and not inputs:
        settings = _listed([*start, *_conduction_settings(wall.layers)])
        return filled("Construction", settings=settings, **fields) + "\n"
    chain = _Chain(wall, probed=not supports(wall, "a linear system"))
    signals = connectors("RealInput", spread(inputs, y=-110))
    signals += connectors("RealOutput", spread(outputs, y=110))
    fields |= {"start": ", ".join(start)}
    parts, equations = signals + chain.components(), chain.equations()
    return filled("Chain", parts=parts, equations=equations, **fields) + "\n"


class _Chain:
    """A wall as components in series. It is cut at each source, and round each special layer."""

    def __init__(self, wall: Wall, probed: bool) -> None:
        self._wall, self._layers = wall, dict(enumerate(wall.layers, 1))
        self._sources = list(enumerate(wall.sources, 1))
        self._probes = list(enumerate(wall.probes, 1)) if probed else []
        alone = {number for number, layer in self._layers.items() if layer.nonlinear_key}
        alone |= {source.layer for source in wall.sources if source.layer}
        alone |= {probe.layer for _, probe in self._probes}
        cuts = alone | {n - 1 for n in alone} | {s.interface for s in wall.sources if s.interface}
        self._pieces = []
        for _, group in groupby(self._layers, lambda n: sum(cut < n for cut in cuts)):
            first, *others = group
            has_cells = first in alone and not self._layers[first].massless
            self._pieces.append(_Piece(first, first + len(others), has_cells))

    def components(self) -> list[str]:
        lines = []
        for piece in self._pieces:
            settings = ["A=A", "steadyStateInitial=steadyStateInitial"]
            settings += [f"T_a_start={self._start(piece.first - 1)}"]
            settings += [f"T_b_start={self._start(piece.last)}", *self._surface_states(piece)]
            if piece.has_cells:
                kind, settings = "NonlinearLayer", settings + self._cell_settings(piece.first)
            else:
                layers = self._wall.layers[piece.first - 1 : piece.last]
                kind, settings = "Conduction", settings + _conduction_settings(layers)
            lines += [f"WallFMU.{kind} {piece.name}(", *(f"  {x}" for x in _listed(settings, ");"))]
        heater = "Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow"
        return lines + [f"{heater} heater{plane};" for plane in self._heated_planes()]

    def equations(self) -> list[str]:
        names = [piece.name for piece in self._pieces]
        lines = [f"connect(port_a, {names[0]}.port_a);", f"connect({names[-1]}.port_b, port_b);"]
        lines += [f"connect({left}.port_b, {right}.port_a);" for left, right in pairwise(names)]
        lines.append(f"E_stored = {' + '.join(f'{name}.E_stored' for name in names)};")
        ports = {0: f"{names[0]}.port_a"} | {p.last: f"{p.name}.port_b" for p in self._pieces}
        for plane, heats in self._heated_planes().items():
            lines.append(f"connect(heater{plane}.port, {ports[plane]});")
            lines.append(f"heater{plane}.Q_flow = {' + '.join(heats)};")
        for number, layer in self._layers.items():
            name, heat = f"layer{number}", " + ".join(self._heats_within(number))
            if heat and not layer.massless:
                lines.append(f"{name}.Q_flow_in = {heat};")
            if layer.variable_conductivity:
                lines.append(f"{name}.k_in = {name}_conductivity;")
            if layer.melts:
                lines.append(f"liquid_fraction_{number} = {name}.liquidFraction;")
            for index, (probe, at) in enumerate(self._probes_within(number).items(), 1):
                value = f"{name}.T_probe[{index}]"
                if layer.massless:  # a straight line, and the parabola of the heat within
                    value = f"{name}.port_a.T - {at!r}*{name}.dT"
                    value += f" + {at * (1 - at) / 2!r}*{name}.R*({heat})" * bool(heat)
                lines.append(f"T_probe_{probe} = {value};")
        return lines

    def _heats_within(self, layer: int) -> list[str]:
        return [f"Q_source_{number}" for number, each in self._sources if each.layer == layer]

    def _probes_within(self, layer: int) -> dict[int, float]:
        return {n: each.position or 0.0 for n, each in self._probes if each.layer == layer}

    def _heated_planes(self) -> dict[int, list[str]]:
        """List the heat on the plane after each layer. A massless layer's goes to both sides."""
        planes: dict[int, list[str]] = {}
        for number, source in self._sources:
            if source.interface:
                planes.setdefault(source.interface, []).append(f"Q_source_{number}")
            elif source.layer and self._layers[source.layer].massless:
                for plane in (source.layer - 1, source.layer):
                    planes.setdefault(plane, []).append(f"Q_source_{number}/2")
        return planes

    def _start(self, plane: int) -> str:
        """Give the steady profile's temperature on the plane after a layer."""
        resistances = [layer.thermal_resistance for layer in self._wall.layers]
        share = sum(resistances[:plane]) / sum(resistances)
        between = f"T_a_start + {share:.9g}*(T_b_start - T_a_start)"
        return {0: "T_a_start", len(resistances): "T_b_start"}.get(plane, between)

    def _surface_states(self, piece: _Piece) -> list[str]:
        """Of two surfaces that touch only one has a state: that with cells, or else the outer."""
        index = self._pieces.index(piece)
        before, after = self._pieces[:index][-1:], self._pieces[index + 1 :][:1]
        settings = [] if before else ["stateAtSurface_a=stateAtSurface_a"]
        settings += [] if after else ["stateAtSurface_b=stateAtSurface_b"]
        for other in before:
            if other.has_cells >= piece.has_cells and not self._layers[other.last].massless:
                settings.append("stateAtSurface_a=false")
        if after and after[0].has_cells > piece.has_cells:
            settings.append("stateAtSurface_b=false")
        return settings

    def _cell_settings(self, number: int) -> list[str]:
        layer = self._layers[number]
        settings = [f"layer={_record(layer)}"]
        if layer.melting_range:
            solid, liquid = layer.melting_range
            settings += [f"LHea={layer.latent_heat!r}", f"TSol={solid!r}", f"TLiq={liquid!r}"]
        if layer.enthalpy:
            settings.append(f"enthalpy={_table(layer.enthalpy)}")
        if isinstance(layer.conductivity, tuple):
            settings.append(f"conductivity={_table(layer.conductivity)}")
        settings += ["use_k_in=true"] * layer.variable_conductivity
        settings += ["use_Q_flow_in=true"] * bool(self._heats_within(number))
        if positions := self._probes_within(number).values():
            settings.append(f"probes={{{', '.join(map(repr, positions))}}}")
        return [*settings, f"nCells={_cell_count(layer)}"]


def _cell_count(layer: Layer) -> int:
    """Give a layer more cells the more penetration depths of the fastest wave it is thick."""
    solid = layer.linearised(0.0)
    depths = math.sqrt(math.pi * solid.thermal_resistance * solid.heat_capacity / SHORTEST_PERIOD)
    needed = math.ceil((10 if layer.melts else 8) * math.sqrt(depths))
    return min(max(USUAL_CELLS, needed), MOST_CELLS)


def _conduction_settings(layers: Sequence[Layer]) -> list[str]:
    """Give the layers, and more states than the default if they are so heavy as to need them."""
    records = _listed([_record(layer) for layer in layers], "}")
    named = (
        f"  {record}" + f" /* {_commented(layer.name)} */" * bool(layer.name)
        for record, layer in zip(records, layers, strict=True)
    )
    count = min(state_count(system_of(Wall(layers)))[0] - SPARE_STATES, MOST_STATES)
    return [f"nSta={count}"] * (count > USUAL_STATES) + ["\n".join(["layers={", *named])]


def _commented(text: str) -> str:
    return " ".join(text.replace("*/", "* /").split())


def _record(layer: Layer) -> str:
    if layer.massless:
        return f"WallFMU.Resistance(R={layer.resistance!r})"
    k, c = layer.properties_at(0.0)  # of the solid; a table takes their place
    return f"WallFMU.Layer(x={layer.thickness!r}, k={k!r}, d={layer.density!r}, c={c!r})"


def _table(rows: Sequence[tuple[float, float]]) -> str:
    return "{" + ", ".join(f"{{{T!r}, {value!r}}}" for T, value in rows) + "}"


def _listed(items: Sequence[str], end: str = "") -> list[str]:
    """Put a comma after each item, and `end` after the last; an item may have several lines."""
    return (",\n".join(items) + end).split("\n")
