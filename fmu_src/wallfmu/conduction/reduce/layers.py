"""A layered wall reduced to its `System`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Array
from ...base.records import start_of
from ...base.threads import one_thread
from ...model.wall import MESH_METHODS, Wall
from ..signals import Ports, Signal
from ..system import Method, Modes, System
from . import basis, mesh, profile
from .chain import Chain, Loads, Point, balanced, cut_wall, input_loads, lumping_time, output_points
from .ports import wall_ports


@one_thread()
def reduce_wall(
    wall: Wall, *, points: Sequence[Point] = (), start: profile.Profile | None = None
) -> System:
    """Reduce a wall to its modes, or to those of its mesh.

    `points` adds temperatures after the wall's own. A `start` profile adds a last linear input.
    """
    ports, places = wall_ports(wall), [*output_points(wall), *points]
    cuts = places if start is None else places + profile.kinks(wall, start)
    sliced = mesh.slice_wall(wall, cuts) if wall.method in MESH_METHODS else None
    chain = sliced.chain if sliced else cut_wall(wall, cuts)
    linear = ports.linear_inputs
    loads = input_loads(wall, chain)
    inputs, distinct, reference = list(ports.inputs), ports.distinct_columns, wall.T_start
    if start is not None:
        temperatures = profile.on_planes(wall, chain, start)
        if chain.floating:
            reference = _mean_temperature(chain, temperatures)
        holding = profile.holding_loads(chain, temperatures - reference)
        loads = Loads(*(np.hstack(pair) for pair in zip(loads, holding, strict=True)))
        distinct.append(len(linear))
        inputs.insert(len(linear), Signal("profile", "held", "1", "", 1.0))
    if sliced:
        fields = mesh.decompose(sliced, balanced(chain, loads))
    else:
        fields = basis.decompose(chain, balanced(chain, loads), distinct)

    steady_flows, weights = _flow_rows(wall, ports, chain, loads, fields)
    steady_flows[:, len(linear) :] = 0.0  # what holds a start profile is no real heat
    shapes = fields.modes.weighted
    drive, flow_modes = shapes.T @ fields.steady.weighted, weights @ shapes
    # Both factors are stripped of the modes, so that rounding enters their product squared.
    residual = (weights - flow_modes @ shapes.T) @ (fields.steady.weighted - shapes @ drive)
    planes = [chain.plane(place) for place in places]
    modes = Modes(
        rates=fields.rates,
        drive=drive,
        reference=reference,
        temperature_inputs=fields.steady.on_planes[planes],
        temperature_modes=fields.modes.on_planes[planes],
        warming=1 / chain.total_capacity if chain.floating else 0.0,
        flow_inputs=steady_flows,
        flow_residual=residual,
        flow_modes=flow_modes,
        energy_count=len(wall.faces) + 1,
    )
    return System(
        **vars(replace(ports.with_points(len(points)), inputs=inputs)),
        modes=modes,
        method=Method(wall.method, lumping_time(wall), sliced.slices if sliced else None),
        **start_of(wall),
        size=wall.area,
    )


def _mean_temperature(chain: Chain, on_planes: Array) -> float:
    heat = chain.capacity @ (on_planes[:-1] + on_planes[1:]) / 2 + chain.node_capacity @ on_planes
    return float(heat / chain.total_capacity)


def _flow_rows(
    wall: Wall, ports: Ports, chain: Chain, loads: Loads, fields: basis.Decomposition
) -> tuple[Array, Array]:
    """Return each flow's steady part, and the weighted field whose stored heat it supplies.

    By reciprocity, a driven face supplies heat stored at any place, and takes heat put in there,
    in proportion to the steady temperature that 1 K at that face gives there.
    """
    column = ports.columns
    unit = np.eye(loads.driven.shape[1])
    through = 0.0
    if all(chain.ends):  # not the wall's U-value, which counts radiation in
        through = 1 / (chain.resistance.sum() + sum(1 / end for end in chain.ends))
    no_weight = 0 * fields.uniform
    rows: dict[str, tuple[Array, Array]] = {}
    for end, (side, boundary) in enumerate(wall.faces.items()):
        if boundary.kind == "heat_flow":
            rows[f"E_{side}"] = unit[column[f"Q_flow_{side}"]], no_weight
            continue
        own = column[f"T_air_{side}" if boundary.kind == "convection" else f"T_surface_{side}"]
        reach = fields.steady.on_planes[:, own]
        flow = through * (loads.driven[end] - loads.driven[1 - end])
        flow = flow - reach @ loads.on_planes - (reach[:-1] + reach[1:]) / 2 @ loads.in_cells
        weight = fields.steady.weighted[:, own]
        if boundary.kind == "convection":
            rows[f"Q_convection_{side}"] = flow, weight
            rows[f"Q_radiation_{side}"] = 0 * flow, no_weight
            flow = flow + unit[column[f"Q_absorbed_{side}"]]
        rows[f"Q_flow_{side}"] = rows[f"E_{side}"] = flow, weight
    if chain.floating:
        rows["E_stored"] = loads.on_planes.sum(0) + loads.in_cells.sum(0), no_weight
    else:
        rows["E_stored"] = 0 * unit[0], fields.uniform
    chosen = [rows[signal.name] for signal in ports.heats]
    return np.array([flow for flow, _ in chosen]), np.array([weight for _, weight in chosen])
