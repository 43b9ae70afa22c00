"""The numbers of built FMUs, on both runtimes, through FMPy."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import special

import reference
import walls
from driving import (
    STEPS,
    Engine,
    Slave,
    assert_close,
    assert_matches_reference,
    slow_but,
    step_responses,
)
from wallfmu import Boundary, Layer, Probe, Source, Wall
from wallfmu.model.wall import MATERIAL_KEYS, METHODS


def parameters(wall):
    values = {"area": wall.area, "T_start": wall.T_start, "ramp_inputs": wall.ramp_inputs}
    values |= {f"h_{side}": face.h for side, face in wall.faces.items() if face.h}
    for number, layer in enumerate(wall.layers, 1):
        for key in (*MATERIAL_KEYS, "resistance"):
            if getattr(layer, key) not in (None, math.inf):
                values[f"layer{number}_{key}"] = getattr(layer, key)
    return values


def with_other_parameters(wall, seed):
    rng = np.random.default_rng(seed)

    def scaled(item, keys):
        values = {key: getattr(item, key) for key in keys}
        return replace(item, **{k: v * rng.uniform(0.3, 3) for k, v in values.items() if v})

    return replace(
        scaled(wall, ["area"]),
        layers=[scaled(layer, (*MATERIAL_KEYS, "resistance")) for layer in wall.layers],
        outside=scaled(wall.outside, ["h"]),
        inside=scaled(wall.inside, ["h"]),
        ramp_inputs=bool(seed % 2),
    )


@pytest.mark.parametrize("name", slow_but(["sandwich panel"], walls.HARD))
def test_hard_walls(built, runtime, name):
    with Slave(built(walls.HARD[name], runtime)) as slave:
        for ramp in (False, True):
            slave.restart(ramp_inputs=ramp)
            assert_matches_reference(slave, replace(walls.HARD[name], ramp_inputs=ramp))


@pytest.mark.parametrize("seed", slow_but([0], range(20)))
def test_random_walls_with_parameters_set_after_the_build(built, runtime, seed):
    with Slave(built(walls.random_wall(seed), runtime)) as slave:
        for variant in (0, 1):
            wall = with_other_parameters(walls.random_wall(seed), variant)
            slave.restart(**parameters(wall))
            assert_matches_reference(slave, wall)


@pytest.mark.parametrize("seed", slow_but([0], range(20)))
def test_the_two_runtimes_agree(built, native, seed):
    original = walls.random_wall(seed)
    with Slave(built(original, "python")) as python, Slave(built(original, native)) as in_c:
        for variant in (2, 3):
            wall = with_other_parameters(original, variant)
            python.restart(**parameters(wall))
            in_c.restart(**parameters(wall))
            for step in STEPS:
                ones, others = (step_responses(slave, wall, step, 3) for slave in (python, in_c))
                for number, (one, other) in enumerate(zip(ones, others, strict=True), 1):
                    # The reference gives the size, also of outputs that this FMU does not have.
                    exact = (reference.ramped if wall.ramp_inputs else reference.held)(
                        wall, step, number
                    )
                    assert_close(wall, other, exact | one, 1e-5, 1e-5)


@pytest.mark.parametrize(
    ("method", "step", "count", "outside", "inside"),
    [
        ("exact", 60, 1, 188.8534, 0),
        ("exact", 86400, 1, 2.825363, -0.139801),
        ("differential-difference", 60, 1, 167.3670, 0),
        ("differential-difference", 60, 1440, 0.246550, -0.227107),
    ],
)
def test_known_values_of_the_heavy_wall(built, runtime, method, step, count, outside, inside):
    with Slave(built(replace(walls.HEAVY, method=method), runtime)) as slave:
        slave.start()
        outputs = [slave.step(step, T_surface_outside=294.15) for _ in range(count)][-1]
    assert outputs["Q_flow_outside"] == pytest.approx(outside, abs=1e-4)
    assert outputs["Q_flow_inside"] == pytest.approx(inside, abs=1e-4)


def test_optimized_lumping_in_either_input_mode(built, runtime):
    wall = replace(walls.HEAVY, method="differential-difference", lumping="optimized")
    expected = reference.differential_difference(wall, 3742.58, 5)
    with Slave(built(wall, runtime)) as slave:
        for ramp in (False, True):
            slave.restart(ramp_inputs=ramp)
            for index, actual in enumerate(step_responses(slave, wall, 3600, 5)):
                assert_close(
                    wall, actual, {name: values[index] for name, values in expected.items()}
                )


def assert_energy_closes(driven, wall, count=2000):
    rng = np.random.default_rng(5)
    moved, sources, booked, last = 0.0, 0.0, dict.fromkeys(wall.faces, 0.0), driven.starts
    for step in np.exp(rng.uniform(0, 11, count)).round(-1) + 1:
        inputs = {name: start + rng.uniform(-20, 20) for name, start in driven.starts.items()}
        outputs = driven.step(step, **inputs) | inputs
        for name in (name for name in inputs if name.startswith("Q_source")):
            sources += step * (
                (inputs[name] + last[name]) / 2 if wall.ramp_inputs else inputs[name]
            )
        for side in wall.faces:
            booked[side] += step * outputs[f"Q_flow_{side}"]
            moved += step * abs(outputs[f"Q_flow_{side}"])
        last = inputs
    entered = sum(outputs[f"E_{side}"] for side in wall.faces)
    assert entered + sources == pytest.approx(outputs["E_stored"], abs=1e-9 * moved, rel=0)
    for side in () if wall.ramp_inputs else wall.faces:
        assert booked[side] == pytest.approx(outputs[f"E_{side}"], abs=1e-9 * moved, rel=0)


@pytest.mark.parametrize("seed", slow_but([0], range(10)))
def test_energy_closes(built, runtime, seed):
    wall = walls.random_wall(seed)
    with Slave(built(wall, runtime)) as slave:
        slave.start(ramp_inputs=bool(seed % 2))
        assert_energy_closes(slave, replace(wall, ramp_inputs=bool(seed % 2)))


@pytest.mark.filterwarnings("ignore:the explicit method's critical step")
@pytest.mark.parametrize("method", slow_but(["exact", "implicit"], METHODS))
@pytest.mark.parametrize("faces", slow_but(walls.PAIRS[:1], walls.PAIRS[::4]))
def test_energy_closes_with_every_method(method, faces):
    sources = [Source(interface=2), Source(layer=1)]
    wall = replace(walls.LIGHT, method=method, outside=faces[0], inside=faces[1], sources=sources)
    assert_energy_closes(Engine(wall), wall)


@pytest.mark.parametrize("face", slow_but(walls.KINDS[:1], walls.KINDS), ids=lambda face: face.kind)
def test_a_semi_infinite_wall_follows_the_error_functions(built, runtime, face):
    k, diffusivity, depth = 1.5, 1.5 / (1800 * 1200), 0.05
    wall = Wall([walls.SOIL], outside=face, probes=[Probe(1, depth=depth)], ramp_inputs=True)
    name = reference.inputs_of(wall)[0]
    with Slave(built(wall, runtime)) as slave:
        assert not [name for name in slave.references if "inside" in name or "thickness" in name]
        slave.start(**{name: slave.starts[name] + 1})
        for time in (1.0, 60.0, 3600.0, 86400.0, 3e7, 3e9):
            outputs = slave.step(time - slave.time) | slave.get(name)
            reach = math.sqrt(diffusivity * time)
            x = np.array([0, depth]) / (2 * reach)
            if face.kind == "temperature":
                rise, flow = special.erfc(x), k / (math.sqrt(math.pi) * reach)
            elif face.kind == "heat_flow":
                rise, flow = (
                    2 * reach / k * (np.exp(-(x**2)) / math.sqrt(math.pi) - x * special.erfc(x)),
                    1,
                )
            else:
                rise = special.erfc(x) - np.exp(-(x**2)) * special.erfcx(x + face.h * reach / k)
                flow = face.h * (1 - rise[0])
            found = np.array([outputs["T_surface_outside"], outputs["T_probe_1"]]) - 293.15
            assert found == pytest.approx(rise, abs=1e-3 * rise[0])
            assert outputs["Q_flow_outside"] == pytest.approx(flow, rel=1e-4)


@pytest.mark.slow
def test_a_heated_layer_follows_its_series(built, runtime):
    wall = Wall(
        [walls.CONCRETE], sources=[Source(layer=1)], probes=[Probe(1, 0.3)], ramp_inputs=True
    )
    n = np.arange(1, 4001, 2) * np.pi
    with Slave(built(wall, runtime)) as slave:
        slave.start(Q_source_1=100.0)
        for time in (1.0, 60.0, 3600.0, 86400.0):
            outputs = slave.step(time - slave.time)
            decay = np.exp(-(n**2) * time / (wall.resistance * wall.heat_capacity))
            flow = -100 * (0.5 - 4 * (decay / n**2).sum())
            rise = (
                100 * wall.resistance * (0.3 * 0.7 / 2 - 4 * (decay * np.sin(0.3 * n) / n**3).sum())
            )
            assert outputs["Q_flow_outside"] == pytest.approx(flow, rel=1e-4)
            assert outputs["T_probe_1"] - 293.15 == pytest.approx(rise, rel=1e-3)


@pytest.mark.slow
def test_the_ends_of_each_parameters_range_give_finite_numbers(built, runtime):
    wall = Wall(
        [walls.CONCRETE, Layer(resistance=1), walls.WOOD], outside=Boundary("convection", 5.0)
    )
    rng = np.random.default_rng(0)
    with Slave(built(wall, runtime, optimised=True)) as slave:
        ranges = [
            v for v in slave.description.modelVariables if v.causality == "parameter" and v.unit
        ]
        for _ in range(40):
            slave.restart(**{v.name: float(rng.choice([v.min, v.max, v.start])) for v in ranges})
            assert np.isfinite(list(slave.step(60, T_air_outside=300.0).values())).all()
