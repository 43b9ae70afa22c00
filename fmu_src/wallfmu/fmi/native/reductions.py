"""The part of wall.h from which the C engine gets its modes, or its mesh."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError
from ...conduction.reduce import basis, chain, enthalpy, nodes
from ...conduction.reduce.ports import wall_ports
from ...conduction.step import balance, latent, melting
from ...conduction.system import System
from ...model import curves
from ...model.wall import MATERIAL_KEYS, Layer, Wall
from ..holdings import HeldLayers, HeldMatrices, HeldMesh, Holding
from .syntax import array, copied, defined

References = dict[str, int]


def reduction(held: Holding, reference: References) -> list[str]:
    """Describe a system by its matrices, and a wall by its structure."""
    writers: dict[type, Any] = {HeldMatrices: _constant, HeldLayers: _layered, HeldMesh: _meshed}
    return writers[type(held)](held.model, reference)


def _structure(wall: Wall) -> list[str]:
    return [
        defined(
            NO_STEADY_STATE=f'"{_why_no_steady_state(wall)}"',
            DEEPEST_PROBE=chain.deepest_probe(wall),
            LAYER_COUNT=len(wall.layers),
            CENTURY=chain.CENTURY,
        ),
        array("InputLayout INPUTS", _inputs(wall)),
        array("PointLayout POINTS", [*_points(wall), (0, 0)]),
    ]


def _constant(system: System, reference: References) -> list[str]:
    """Hand the matrices to constants.c."""
    modes = system.modes
    temperatures = np.hstack([modes.temperature_modes, modes.temperature_inputs])
    flows = np.hstack([modes.flow_modes, modes.flow_inputs, modes.flow_residual])
    row = dict(zip((signal.name for signal in system.heats), flows, strict=True))
    heat = [row.get(f"E_{place}", 0 * flows[0]) for place in (*system.faces, "stored")]
    rows = [modes.rates, *modes.drive.T, *temperatures, *heat]
    unheld = "steady_start: nothing holds the temperature" if modes.warming else ""
    return [
        defined(
            OPTIMIZED_LUMPING=0,
            NO_STEADY_STATE=f'"{unheld}"',
            MODE_COUNT=len(modes.rates),
            MAX_MODES="(MODE_COUNT + 8)",
            WARMING=modes.warming,
        ),
        array("double MATRICES", np.concatenate(rows)),
    ]


def _layered(wall: Wall, reference: References) -> list[str]:
    """Hand the wall's structure to layers.c."""
    return [
        *_structure(wall),
        defined(
            LAYERED=True,
            OPTIMIZED_LUMPING=int(wall.lumping == "optimized"),
            MAX_MODES="(128 * LINEAR_COUNT) /* the parameters' ranges keep a ladder shorter */",
            CUT_GRID=10.0**chain.CUT_DIGITS,
        ),
        copied(basis, "FASTEST_RATE LEAST_RUNGS RANK_TOLERANCE"),
        copied(basis, "SHORTEST_TIME_CONSTANT PANEL_DEPTHS"),
        array("LayerLayout LAYERS", _layers(wall, reference)),
    ]


def _meshed(wall: Wall, reference: References) -> list[str]:
    """Hand the wall's structure and its tables to nodes.c."""
    rows, tables = [], [np.zeros((1, 3))]
    for number, layer in enumerate(wall.layers, 1):
        keys = ("resistance" if layer.massless else "thickness", *MATERIAL_KEYS[1:], "latent_heat")
        row: list[object] = [reference.get(f"layer{number}_{key}", "NONE") for key in keys]
        starts = []
        for table in _tables(layer):
            starts.append(sum(map(len, tables)))
            tables.append(table)
        row += [starts[0], starts[1] - starts[0], [*starts[1:], starts[-1] + len(tables[-1])]]
        least = nodes.least_conductivity(layer), enthalpy.specific_heats(layer)[0]
        rows.append([_kind(layer), *row, *least, enthalpy.latent_heat(layer), layer.melts])
    return [
        *_structure(wall),
        defined(
            MESHED=True,
            MELTING_COUNT=sum(bool(x.enthalpy or x.melting_range) for x in wall.layers),
            HYSTERESIS=any(layer.hysteresis_key for layer in wall.layers),
            SMOOTH=wall.radiates or any(isinstance(x.conductivity, tuple) for x in wall.layers),
            NODES_SETTLED=balance.SETTLED,
            NARROWEST_RANGE=curves.NARROWEST_RANGE * (1 - 1e-9),
        ),
        copied(nodes, "GROWTH DEEP_GROWTH WIDEST LINEAR_COARSENING MOST_SLOWING"),
        copied(nodes, "MAX_HALF_CELLS SPREAD_HALF_CELLS"),
        copied(balance, "PLAIN_PASSES SMOOTH_PASSES"),
        copied(latent, "CORNER_WIDTH"),
        copied(curves, "ROUNDING"),
        copied(melting, "TOLERANCE LARGE_RISE MAX_SUBSTEPS MAX_FAILURES STEADY_TRIES"),
        copied(melting, "IMPLICIT EXPLICIT"),
        array("MeshedLayout LAYERS", rows),
        array("double CURVES", np.vstack(tables), "[3]"),
    ]


def _tables(layer: Layer) -> list[Array]:
    """Return rows of T, k and its integral; and the three curves, of which any may be empty."""
    corners, values = nodes.conductivity_table(layer).T
    conducting = np.column_stack([corners, values, nodes.integrals(corners, values)])
    heats = [np.column_stack(curve) for curve in enthalpy.heat_curves(layer)]
    return [conducting, *[np.zeros((0, 3))] * (3 - len(heats)), *heats]


def _kind(layer: Layer) -> str:
    return "MASSLESS" if layer.massless else "SEMI_INFINITE" if layer.semi_infinite else "FINITE"


def _why_no_steady_state(wall: Wall) -> str:
    try:
        replace(wall, steady_start=True)
    except WallError as error:
        return str(error)
    return ""


def _layers(wall: Wall, reference: References) -> list[tuple[str, int]]:
    first = {"FINITE": "thickness", "SEMI_INFINITE": "conductivity", "MASSLESS": "resistance"}
    kinds = enumerate(map(_kind, wall.layers), 1)
    return [(kind, reference[f"layer{number}_{first[kind]}"]) for number, kind in kinds]


def _inputs(wall: Wall) -> list[tuple[str, object]]:
    rows: list[tuple[str, object]] = [
        ("DRIVES_FACE" if signal.is_temperature else "HEATS_FACE", str(signal.place).upper())
        for signal in wall_ports(wall).linear_inputs
        if not signal.is_source
    ]
    return rows + [
        ("HEATS_LAYER", source.layer - 1) if source.layer else ("HEATS_INTERFACE", source.interface)
        for source in wall.sources
    ]


def _points(wall: Wall) -> list[tuple[int, float]]:
    """Locate the temperature outputs; where a layer's cut depends on its parameters, by depth."""
    points: list[tuple[int, float]] = list(chain.output_points(wall))
    for index, probe in enumerate(wall.probes, len(points) - len(wall.probes)):
        if probe.depth is not None:
            points[index] = probe.layer - 1, probe.depth
    return points
