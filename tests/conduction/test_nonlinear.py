"""Layers that melt or vary, and faces that radiate."""

import functools
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from scipy.optimize import brentq

import finite_volumes
import reference
import wallfmu
import walls
from driving import STEPS, Engine, Slave
from finite_volumes import SIGMA
from melting import BOARD, WINDY, assert_closes, shaken
from wallfmu import Boundary, Layer, Probe, Source, Wall, WallError, report
from wallfmu.zone import Zone

FOAM = Layer(0.12, [[253.15, 0.036], [273.15, 0.031], [288.15, 0.023], [333.15, 0.03]], 32, 1400)
TIME = 3600.0 * np.arange(19)
DAY = np.sin(2 * np.pi * TIME / 86400)
WEATHER = {
    "T_air_outside": 280 + 8 * DAY,
    "Q_absorbed_outside": np.maximum(500 * DAY, 0),
    "T_air_inside": 294.5 + 3.5 * DAY,
}
SKY = {"h_outside": 18 + 14 * np.sin(TIME / 3000), "T_radiant_outside": 262 + 5 * DAY}
SWITCHED = Layer(0.06, 0.03, 40, 1000, variable_conductivity=True)
CASES = {
    "board": (BOARD, WEATHER),
    "table": (replace(BOARD, layers=[walls.WOOD, FOAM, walls.WOOD]), WEATHER),
    "sky": (
        replace(walls.HARD["sandwich panel"], outside=WINDY, inside=BOARD.inside),
        WEATHER | SKY,
    ),
    "switched under the sky": (
        replace(BOARD, layers=[walls.WOOD, SWITCHED, BOARD.layers[2]], outside=WINDY),
        WEATHER | SKY | {"layer2_conductivity": np.where(np.arange(19) % 6 < 3, 0.03, 0.3)},
    ),
}


@functools.cache
def expected_flows(name):
    return finite_volumes.flows(CASES[name][0], TIME, CASES[name][1])


@functools.cache
def in_the_library(name):
    return wallfmu.simulate(CASES[name][0], TIME, CASES[name][1])


def some_slow(quick, slow):
    return [*quick, *(pytest.param(case, marks=pytest.mark.slow) for case in slow)]


# Each wall in C costs a compilation.
NATIVE_IS_SLOW = pytest.mark.parametrize(
    "runtime", some_slow(["python"], ["native"]), indirect=True
)


def assert_follows_finite_volumes(name, result):
    for output, values in expected_flows(name).items():
        assert result[output][1:] == pytest.approx(values, abs=1e-3 * np.abs(values).max())
    assert_closes(result)


@pytest.mark.parametrize("name", some_slow(["sky"], ["board", "table", "switched under the sky"]))
def test_the_library_follows_finite_volumes(name):
    assert_follows_finite_volumes(name, in_the_library(name))


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_the_fmu_follows_finite_volumes(built, runtime, name):
    wall, inputs = CASES[name]
    result = wallfmu.simulate(built(wall, runtime), TIME, inputs)
    assert_follows_finite_volumes(name, result)
    for output, values in in_the_library(name).items():
        assert result[output] == pytest.approx(values, abs=2e-4 * np.ptp(values)), output


@pytest.mark.slow
def test_freezing_follows_neumanns_solution(built, runtime):
    k, density, heat, latent, cold, warm = 1.5, 1500.0, 1800.0, 80000.0, 10.0, 4.0
    melting = {"latent_heat": latent, "melting_range": (273.14, 273.16)}
    wall = Wall([Layer(2.0, k, density, heat, **melting)], T_start=273.15 + warm)

    def imbalance(x):
        front = cold / math.erf(x) - warm / math.erfc(x)
        return heat * math.exp(-x * x) * front - latent * math.sqrt(math.pi) * x

    root, diffusivity = brentq(imbalance, 0.01, 2), k / (density * heat)
    time = 3600.0 * np.arange(1, 25)
    drawn = 2 * k * cold / math.erf(root) * np.sqrt(time / (math.pi * diffusivity))
    with Slave(built(wall, runtime)) as slave:
        slave.start()
        rows = [
            slave.step(3600, T_surface_outside=273.15 - cold, T_surface_inside=wall.T_start)
            for _ in time
        ]
    assert [-row["E_outside"] for row in rows] == pytest.approx(drawn, rel=2e-4)
    assert [-row["Q_flow_outside"] for row in rows] == pytest.approx(
        np.diff(drawn, prepend=0) / 3600, rel=5e-3
    )
    front = 2 * root * math.sqrt(diffusivity * time[-1])
    assert 2.0 * (1 - rows[-1]["liquid_fraction_1"]) == pytest.approx(front, rel=0.02)


@pytest.mark.parametrize("seed", some_slow([1, 2], [3, 4, 6, 13, 26, 38]))
def test_a_conductivity_that_stays_gives_the_linear_wall(seed):
    """With every kind of boundary, sources, probes, massless and semi-infinite layers."""
    wall = walls.random_wall(seed)
    layers = list(wall.layers)
    index = next(i for i, layer in enumerate(layers) if layer.density)
    layers[index] = replace(layers[index], variable_conductivity=True)
    engine = Engine(replace(wall, layers=layers))
    names, start = reference.inputs_of(wall), engine.save()
    sizes = np.array([10 if name[0] == "T" else 100 * wall.area for name in names])
    inputs = {name: engine.starts[name] + size for name, size in zip(names, sizes, strict=True)}
    for step in STEPS[:4]:
        engine.restore(start)
        found, expected = engine.step(step, **inputs), reference.held(wall, step, 1)
        for kind, zero in (("Q", 0.0), ("T", wall.T_start)):
            own = {name: unit @ sizes for name, unit in expected.items() if name[0] == kind}
            allowed = (2e-3 if step < 60 else 1e-3) * max(map(abs, own.values()))
            for name in own.keys() & found.keys():
                assert found[name] - zero == pytest.approx(own[name], abs=allowed), (step, name)


@NATIVE_IS_SLOW
def test_a_steady_start_is_kirchhoffs_solution(built, runtime):
    wall = Wall(
        [Layer(0.2, [["0 degC", 1.0], ["100 degC", 3.0]], 2000, 900)],
        area=2,
        probes=[Probe(1, 0.5)],
    )
    with Slave(built(wall, runtime)) as slave:
        start = slave.start(steady_start=True, T_surface_outside=393.15, T_surface_inside=273.15)
        later = slave.step(86400)
    # The integral of k is 200 W/m to 100 degC, and 60 beyond; the middle has half of it.
    middle = 273.15 + brentq(lambda T: T + 0.01 * T**2 - 130, 0, 100)
    for outputs in (start, later):
        assert outputs["Q_flow_outside"] == pytest.approx(2 * 260 / 0.2, rel=1e-9)
        assert outputs["T_probe_1"] == pytest.approx(middle, abs=1e-6)


@pytest.mark.parametrize("layer", [walls.CONCRETE, SWITCHED], ids=["modes", "nodes"])
@pytest.mark.parametrize("ramp", [False, True])
@NATIVE_IS_SLOW
def test_a_radiating_face_settles_at_its_balance(built, runtime, layer, ramp):
    wall = Wall([layer], area=3, outside=Boundary("convection", 6.0, emissivity=0.9))
    inputs = {"T_air_outside": 280.0, "T_radiant_outside": 240.0, "Q_absorbed_outside": 30.0}

    def flows(T):
        return (
            3 * 6 * (280 - T),
            3 * 0.5 * SIGMA * (240**4 - T**4),
            3 * (T - 293.15) / layer.thermal_resistance,
        )

    surface = brentq(lambda T: flows(T)[0] + flows(T)[1] + 30 - flows(T)[2], 200, 300)
    names = "Q_convection_outside", "Q_radiation_outside", "Q_flow_outside"
    with Slave(built(wall, runtime)) as slave:
        start = slave.start(steady_start=True, ramp_inputs=ramp, emissivity_outside=0.5, **inputs)
        for outputs in (start, slave.step(600)):
            assert outputs["T_surface_outside"] == pytest.approx(surface, abs=1e-6)
            assert [outputs[name] for name in names] == pytest.approx(flows(surface), rel=1e-6)


@NATIVE_IS_SLOW
def test_the_latent_heat_and_its_range_are_parameters(built, runtime):
    sensible = BOARD.heat_capacity
    warm = {"T_air_outside": 298.15, "T_air_inside": 298.15}
    with Slave(built(BOARD, runtime)) as slave:
        slave.start(layer3_latent_heat=50000.0, layer3_T_solidus=296.15, layer3_T_liquidus=304.15)
        outputs = slave.step(30 * 86400, **warm)
        assert outputs["liquid_fraction_3"] == pytest.approx(0.25, abs=1e-6)
        assert outputs["E_stored"] == pytest.approx(5 * sensible + 0.25 * 50000 * 12, rel=1e-6)
        with pytest.raises(FMICallException):
            slave.restart(layer3_T_solidus=300.0)
        assert "melting" in slave.messages[-1]


def test_a_table_of_enthalpy_is_the_same_board():
    table = [["1 degC", 0], ["21 degC", 24000], ["23 degC", 52400], ["43 degC", 76400]]
    wall = replace(BOARD, layers=[*BOARD.layers[:2], Layer(0.015, 0.2, 800, enthalpy=table)])
    expected = wallfmu.simulate(BOARD, TIME, WEATHER)
    assert expected["liquid_fraction_3"].max() > 0.5
    for name, values in wallfmu.simulate(wall, TIME, WEATHER).items():
        assert values == pytest.approx(expected[name], abs=1e-6 * np.ptp(values)), name


@pytest.mark.parametrize("name", some_slow(["sky"], ["switched under the sky"]))
@NATIVE_IS_SLOW
def test_a_rollback_repeats_bit_for_bit(built, runtime, name):
    with Slave(built(CASES[name][0], runtime)) as slave:
        slave.start()
        slave.step(900, T_air_inside=299.0)
        state = slave.fmu.deSerializeFMUstate(slave.fmu.serializeFMUstate(slave.save()))
        first = [slave.step(step, T_air_inside=297.0, h_outside=5.0) for step in (7, 3600)]
        slave.step(86400, T_air_inside=280.0)
        slave.restore(state)
        assert [slave.step(step, T_air_inside=297.0, h_outside=5.0) for step in (7, 3600)] == first


@pytest.mark.parametrize("seed", some_slow([4, 8], [0, 1, 2, 3, 5, 6, 7, 9, 10, 11]))
def test_random_walls_never_fail(seed):
    shaken(Engine(walls.random_nonlinear_wall(seed)), seed, 4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12, 20))
def test_random_walls_never_fail_in_c_and_agree_with_numpy(built, native, seed):
    wall = walls.random_nonlinear_wall(seed)
    with Slave(built(wall, native, optimised=True)) as slave:
        slave.start()
        result = shaken(slave, seed, 150)
    for name, values in shaken(Engine(wall), seed, 3).items():
        assert values == pytest.approx(result[name][:3], abs=1e-3 * np.ptp(result[name]) + 1e-12), (
            name
        )


@pytest.mark.slow
def test_a_step_that_fails_leaves_the_state_as_it_was(built, native):
    wall = replace(BOARD, layers=[walls.GAP, *BOARD.layers], outside=WINDY)
    with Slave(built(wall, native)) as slave:
        slave.start()
        for driven, error in ((slave, FMICallException), (Engine(wall), WallError)):
            driven.step(600, T_air_inside=299.0)
            state, expected = driven.save(), driven.step(600)
            driven.restore(state)
            with pytest.raises(error) as raised:
                driven.step(600, T_radiant_outside=1e15)
            assert "do not settle" in (slave.messages[-1] if driven is slave else str(raised.value))
            assert driven.step(600, T_radiant_outside=293.15) == expected


def test_a_profile_shows_the_front_and_restarts_the_wall():
    depths, field = wallfmu.temperature_profile(BOARD, TIME[:7], {"T_air_inside": 300.0})
    whole = wallfmu.simulate(BOARD, TIME[:7], {"T_air_inside": 300.0})
    assert field[:, -1] == pytest.approx(whole["T_surface_inside"])
    rest = wallfmu.simulate(
        BOARD, TIME[:5], {"T_air_inside": 300.0}, start_profile=(depths, field[2])
    )
    assert rest["liquid_fraction_3"] == pytest.approx(whole["liquid_fraction_3"][2:], abs=2e-3)


@pytest.mark.parametrize(
    "use",
    [
        wallfmu.state_space,
        wallfmu.time_constants,
        wallfmu.critical_step,
        wallfmu.dynamic_properties,
        lambda wall: wallfmu.transfer_function(wall, 3600),
        lambda wall: wallfmu.response_factors(wall, 3600, 5),
        lambda wall: Zone(volume=50, walls={"wall": wall}),
        *(functools.partial(replace, method=method) for method in wallfmu.model.wall.METHODS[1:]),
    ],
)
def test_what_needs_a_linear_wall_says_so(use):
    with pytest.raises(WallError, match=r"linear wall, but layer 3 \('board with wax'\)"):
        use(BOARD)
    with pytest.raises(WallError, match="linear wall, but the outside face radiates"):
        use(CASES["sky"][0])


@pytest.mark.parametrize("line", ["coefficients --step 3600", "build --interface model-exchange"])
def test_a_command_that_needs_a_linear_wall_says_so(command, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    said = command(*line.split(), walls.MODELS / "phase_change.toml", status=1).err
    assert "phase_change.toml" in said
    assert "needs a linear wall" in said
    assert not list(tmp_path.iterdir())


def test_the_reports_recursions_refuse_a_nonlinear_layer():
    with pytest.raises(WallError, match="need a linear layer"):
        report.slab_temperature(BOARD.layers[2], 600.0, 0.5)


def test_figures_hold_at_the_start_temperature():
    wall = Wall([FOAM], outside=Boundary("convection", 10.0, emissivity=0.8), T_start=263.15)
    assert wall.U_value == pytest.approx(1 / (0.12 / 0.0335 + 1 / (10 + 3.2 * SIGMA * 263.15**3)))
    assert wall.linearised().U_value == pytest.approx(wall.U_value)
    assert BOARD.linearised("22 degC").layers[2].specific_heat == pytest.approx(1200 + 13000)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("conductivity = [[300, 1], [290, 2]]", "conductivity, row 2: the temperatures must rise"),
        ("conductivity = [[0, 1], [40, 2]]", 'row 1: .*write "0 degC"'),
        ("conductivity = [[300, 1]]", "2 to 1000 rows"),
        ("conductivity = [300, 1]", "must be a table"),
        ("conductivity = [[290, 1], [300, -2]]", "row 2: conductivity must lie"),
        ("enthalpy = [[290, 5], [300, 5]]", "row 2: the enthalpy must rise"),
        ("enthalpy = [[290, 0], [300, 9e3]]\nspecific_heat = 900", "takes the place"),
        ("latent_heat = 2e4\nmelting_range = [296, 294]", "must rise, from solid to liquid"),
        ("latent_heat = 2e4\nmelting_range = [21, 23]", 'write "21 degC"'),
        ("latent_heat = 2e4\nmelting_range = 295", "must be a pair"),
        ("latent_heat = 2e4", "go together"),
        ("conductivity = [[290, 1], [300, 2]]\nvariable_conductivity = true", "not a table"),
    ],
)
def test_a_fault_names_its_layer(tmp_path, keys, cause):
    text = '[[layer]]\nresistance = 1\n[[layer]]\nname = "wax"\nmaterial = "concrete"\n'
    text += f"thickness = 0.1\n{keys}"
    (tmp_path / "wall.toml").write_text(text)
    with pytest.raises(WallError, match=rf"wall.toml: layer 2 \('wax'\): .*{cause}"):
        wallfmu.load(tmp_path / "wall.toml")


def test_kilojoules_get_a_warning_and_a_unit_is_read(tmp_path):
    text = (walls.MODELS / "phase_change.toml").read_text()
    (tmp_path / "wall.toml").write_text(text.replace("26000", "26"))
    with pytest.warns(wallfmu.WallWarning, match="write 26000"):
        wallfmu.load(tmp_path / "wall.toml")
    (tmp_path / "wall.toml").write_text(text.replace("26000", '"26 kJ/kg"'))
    assert wallfmu.load(tmp_path / "wall.toml") == BOARD


def test_a_source_in_a_melting_layer_melts_it():
    flux = Boundary("heat_flow")
    wall = Wall(BOARD.layers[2:], outside=flux, inside=flux, sources=[Source(layer=1)])
    result = wallfmu.simulate(wall, [0, 3600], {"Q_source_1": 12 * (2 * 1200 + 13000) / 3600})
    assert result["liquid_fraction_1"][-1] == pytest.approx(0.5, abs=1e-9)


def test_info_says_at_what_temperature_its_figures_hold(command):
    path = walls.MODELS / "phase_change.toml"
    assert "hold for small swings at T_start, 20 degC" in command("info", path).out
    figures = json.loads(command("info", path, "--json").out)
    assert (figures["linearised_at"], figures["states"]) == (293.15, None)
    assert figures["heat_capacity"] == pytest.approx(
        0.012 * 530 * 900 + 0.09 * 30 * 840 + 12 * 1200
    )


@pytest.mark.slow
def test_the_plot_shows_the_liquid_fraction(command, tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "in.csv").write_text("time [s],T_air_inside [degC]\n0,20\n3600,26\n7200,26\n")
    picture = tmp_path / "out.svg"
    command(
        "simulate",
        walls.MODELS / "phase_change.toml",
        "--input",
        tmp_path / "in.csv",
        "--plot",
        picture,
    )
    assert "liquid_fraction_3" in picture.read_text(encoding="utf-8")
