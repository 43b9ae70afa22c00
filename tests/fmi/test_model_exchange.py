"""The Model Exchange FMU, under real hosts and solvers."""

import functools
import zipfile
from dataclasses import replace

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu
from scipy.integrate import odeint

import reference
import wallfmu
import walls
from driving import Continuous, Slave, read_result, run_pyfmi, slow_but
from frequencies import errors
from wallfmu import Boundary, Layer, Probe, Source, Wall, WallError
from wallfmu.zone import Zone

slow = functools.partial(pytest.param, marks=pytest.mark.slow)
FLUX = Boundary("heat_flow")
SKY = Boundary("convection", 20.0, variable_h=True, emissivity=0.9)
RADIATING = replace(walls.LIGHT, area=3, outside=SKY, inside=replace(SKY, h=3.0))
KINDS = {
    "facade": walls.FACADE,
    "bare faces": walls.HEAVY,
    "sandwich panel": walls.HARD["sandwich panel"],
    "no mass": walls.HARD["no mass"],
    "floating": Wall(
        [walls.CONCRETE, walls.WOOD], outside=FLUX, inside=FLUX, sources=[Source(layer=2)]
    ),
    "semi-infinite": Wall([walls.SOIL], outside=FLUX, probes=[Probe(1, depth=0.5)]),
    **{f"random {seed}": walls.random_wall(seed) for seed in (8, 11, 19, 23)},
}


@pytest.mark.parametrize("name", slow_but(["facade"], KINDS))
def test_it_is_valid_and_within_the_tolerance(exchanged, name):
    wall = KINDS[name]
    assert validate_fmu(str(exchanged(wall))) == []
    with Continuous(exchanged(wall)) as fmu:
        fmu.start()
        system = fmu.state_space()
    own, other = errors(wall, system)
    assert own <= 1e-3
    assert other <= 5e-3
    assert fmu.messages == []


def test_its_states_are_the_librarys(exchanged):
    with Continuous(exchanged(walls.FACADE)) as fmu:
        fmu.start()
        for ours, numpys in zip(
            fmu.state_space(), wallfmu.state_space(walls.FACADE, "auto"), strict=True
        ):
            assert ours == pytest.approx(numpys, abs=2e-3 * np.abs(numpys).max())


def test_its_variables_are_co_simulations_less_the_ramp_and_the_faces_heat(built, exchanged):
    ours, theirs = (
        fmpy.read_model_description(path) for path in (exchanged(RADIATING), built(RADIATING))
    )
    names = {variable.name: variable for variable in ours.modelVariables}
    numbers = range(1, ours.numberOfContinuousStates + 1)
    kept = {v.name for v in theirs.modelVariables} - {"ramp_inputs", "E_outside", "E_inside"}
    assert set(names) == kept | {f"{prefix}x_{n}" for n in numbers for prefix in ("", "der_")}
    assert (names["x_2"].unit, names["x_2"].nominal, names["der_x_2"].derivative) == (
        "K",
        "1",
        names["x_2"],
    )
    assert ours.coSimulation is None
    assert ours.modelExchange.providesDirectionalDerivative
    assert float(ours.defaultExperiment.tolerance) == 1e-6
    assert validate_fmu(str(exchanged(RADIATING))) == []
    assert "sources/fmi2.c" in zipfile.ZipFile(exchanged(RADIATING)).namelist()


@pytest.mark.parametrize(
    "wall", [RADIATING, KINDS["floating"], slow(walls.HEAVY)], ids=["sky", "floating", "bare"]
)
def test_derivatives_match_finite_differences_and_the_declared_dependencies(exchanged, wall):
    rng = np.random.default_rng(0)
    with Continuous(exchanged(wall)) as fmu:
        fmu.start()
        knowns, unknowns = fmu.states + list(fmu.starts), fmu.outputs + fmu.derivatives
        point = np.array([0.0] * len(fmu.states) + list(fmu.starts.values()))
        point += rng.uniform(1, 9, len(point))

        def at(values):
            return fmu.values(unknowns, **dict(zip(knowns, values.tolist(), strict=True)))

        steps = 1e-2 * np.eye(len(point))
        differences = np.transpose([(at(point + step) - at(point - step)) / 2e-2 for step in steps])
        at(point)
        exact = fmu.jacobian(unknowns, knowns)
        declared = fmu.description.outputs + fmu.description.derivatives
    for row, wanted, unknown in zip(exact, differences, declared, strict=True):
        assert row == pytest.approx(wanted, abs=1e-6 * np.abs(wanted).max()), unknown.variable.name
        felt = {name for name, slope in zip(knowns, row, strict=True) if slope}
        assert felt <= {variable.name for variable in unknown.dependencies}
    assert wall is RADIATING or len(declared[-1].dependencies) == 1 + len(fmu.starts)


@pytest.mark.parametrize(
    "name", slow_but(["facade"], ["facade", "bare faces", "floating", "no mass"])
)
def test_fmpy_integrates_it_with_cvode(exchanged, name):
    wall = KINDS[name]
    first = reference.inputs_of(wall)[0]
    start = {first: 1.0 + wall.T_start * (first[0] == "T")}
    result = fmpy.simulate_fmu(
        str(exchanged(wall)), solver="CVode", output_interval=3600, start_values=start
    )
    expected = reference.response(wall, 86400)
    for output in set(result.dtype.names) & set(expected):
        found = result[output][-1] - wall.T_start * (output[0] == "T")
        assert found == pytest.approx(expected[output][0], rel=1e-3, abs=1e-5), output
    if name != "no mass":
        heat = reference.response(wall, 86400, 1)
        stored = heat["Q_flow_outside"][0] + heat["Q_flow_inside"][0]
        assert result["E_stored"][-1] == pytest.approx(stored, rel=1e-4)


@pytest.mark.slow
def test_cvode_survives_the_inputs_that_fmpy_holds(exchanged, built):
    sample = fmpy.util.read_csv(walls.MODELS / "weather_si.csv")
    options = {
        "input": sample,
        "stop_time": 345600,
        "output_interval": 3600,
        "record_events": False,
    }
    ours, stepped = (
        fmpy.simulate_fmu(str(path), **options)
        for path in (exchanged(walls.FACADE), built(walls.FACADE))
    )
    # Only this output has no part in the jump that FMPy makes just before it records.
    assert ours["E_stored"] == pytest.approx(
        stepped["E_stored"], abs=1e-4 * float(np.ptp(ours["E_stored"]))
    )


@pytest.mark.slow
def test_casadi_loads_it_with_its_parameters(exchanged, tmp_path):
    casadi = pytest.importorskip("casadi")
    model = casadi.DaeBuilder("wall", str(fmpy.extract(exchanged(walls.FACADE), tmp_path / "fmu")))
    model.set("area", 2.0)
    integrator = casadi.integrator("day", "cvodes", model.create("dae"), 0, 86400, {"reltol": 1e-8})
    inputs = [294.15, 0, 293.15, 0]
    end = integrator(x0=np.zeros(model.nx()), u=inputs)["xf"]
    outputs = model.create("outputs", ["x", "u"], ["y"])(end, inputs).full().ravel()
    expected = 2 * reference.response(walls.FACADE, 86400)["Q_flow_inside"][0]
    assert outputs[model.y().index("Q_flow_inside")] == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
def test_pyfmi_integrates_it_under_a_varying_input(exchanged, tmp_path):
    code = """
model, time = load_fmu(sys.argv[1]), numpy.linspace(0, 86400, 25)
ramp = ("T_air_outside", numpy.column_stack([time, 293.15 + time / 86400]))
flow = model.simulate(final_time=86400, input=ramp)["Q_flow_inside"][-1]
"""
    expected = reference.response(walls.FACADE, 86400, 1)["Q_flow_inside"][0] / 86400
    assert run_pyfmi(code, exchanged(walls.FACADE), tmp_path) == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
def test_a_wall_and_a_room_stay_with_the_zone_for_a_month(exchanged):
    time = np.arange(0, 30 * 86400 + 1, 1800.0)
    outdoors = 278.15 + 8 * np.sin(2 * np.pi * time / 86400) + 4 * np.sin(time / 2e5)
    gains = 4 + 6 * (np.sin(2 * np.pi * time / 86400) > 0.3)
    expected = Zone(volume=3, walls={"wall": walls.FACADE}).simulate(
        time, {"T_outdoor": outdoors, "Q_gains": gains}
    )
    with Continuous(exchanged(walls.FACADE)) as fmu:
        fmu.start()
        unknowns = [*fmu.derivatives, "Q_convection_inside"]
        to_rates = np.append(np.ones(len(fmu.states)), -1 / 3600)

        def rates(t, state):
            airs = {
                "T_air_outside": np.interp(t, time, outdoors),
                "T_air_inside": 293.15 + state[-1],
            }
            found = fmu.values(unknowns, state[:-1], **airs)
            found[-1] -= np.interp(t, time, gains)
            return to_rates * found

        jacobian = to_rates[:, None] * fmu.jacobian(unknowns, [*fmu.states, "T_air_inside"])
        options = {"rtol": 1e-6, "atol": 1e-6, "hmax": 1800, "mxstep": 10**5, "tfirst": True}
        air = odeint(rates, 0 * to_rates, time, Dfun=lambda *_: jacobian, **options)[:, -1]
    assert 293.15 + air == pytest.approx(expected["T_air"], abs=0.005)


def test_a_varying_film_and_the_sky_follow_co_simulation(built, exchanged):
    inputs = {"h_outside": 6.0, "h_inside": 9.0, "T_radiant_outside": 250.0, "T_air_inside": 300.0}
    result = fmpy.simulate_fmu(str(exchanged(RADIATING)), stop_time=7200, start_values=inputs)
    with Slave(built(RADIATING)) as slave:
        slave.start(ramp_inputs=True, **inputs)
        expected = [slave.step(600) for _ in range(12)][-1]
    for name in result.dtype.names[1:]:
        assert result[name][-1] == pytest.approx(
            expected[name], **{"abs" if name[0] == "T" else "rel": 2e-3}
        ), name


@pytest.mark.parametrize("wall", [walls.FACADE, RADIATING], ids=["facade", "sky"])
def test_a_steady_start_is_at_rest_also_after_a_late_parameter(built, exchanged, wall):
    inputs = {"steady_start": True, "T_air_outside": 273.15, "Q_absorbed_inside": 5.0}
    with Slave(built(wall)) as slave:
        expected = slave.start(layer2_thickness=0.1, **inputs)
    with Continuous(exchanged(wall)) as fmu:
        fmu.start(**inputs)
        fmu.set(layer2_thickness=0.1)
        assert fmu.get() == pytest.approx(
            {name: expected[name] for name in fmu.outputs}, rel=1e-8, abs=1e-6
        )
        assert fmu.values(fmu.derivatives) == pytest.approx(0, abs=1e-10)
        assert np.abs(fmu.values(fmu.states)).max() > 1


def test_layers_that_outgrow_the_states_get_a_warning(exchanged):
    with Continuous(exchanged(Wall([Layer(0.002, 1.0, 2000, 900)]))) as fmu:
        fmu.start(layer1_thickness=0.003)
        assert fmu.messages == []
        fmu.restart(layer1_thickness=2.0)
        assert "more --states" in fmu.messages[-1]
        assert fmu.values(["Q_flow_inside"], np.zeros(len(fmu.states))) == [0]


def test_a_saved_state_comes_back_and_parameters_close_with_the_first_step(exchanged):
    with Continuous(exchanged(replace(walls.FACADE, area=5.0), states=14)) as fmu:
        fmu.start(area=2.0)
        before = fmu.values(fmu.outputs, np.arange(14.0), T_air_inside=300.0)
        state = fmu.fmu.deSerializeFMUstate(fmu.fmu.serializeFMUstate(fmu.save()))
        fmu.restart()
        fmu.restore(state)
        assert list(fmu.values(fmu.outputs)) == list(before)
        fmu.fmu.setTime(1.0)
        fmu.fmu.completedIntegratorStep()
        fmu.set(area=3.0)
        assert "area was set after the run had begun" in fmu.messages[-1]
        assert list(fmu.values([*fmu.outputs, "area"])) == [*before, 3.0]
        with pytest.raises(FMICallException):
            fmu.fmu.completedIntegratorStep()
        assert "reset the FMU first" in fmu.messages[-1]


def test_a_second_initialisation_is_a_fresh_start_until_a_step_has_taken_time(exchanged):
    with Continuous(exchanged(walls.FACADE)) as fmu:
        fmu.start(time=1e7)
        fmu.values(fmu.outputs, np.ones(len(fmu.states)))
        fmu.fmu.completedIntegratorStep()  # as OpenModelica does while it initialises
        fmu.start(time=1e7, area=2.0)
        assert not fmu.values(fmu.states).any()
        flow = fmu.start(time=1e7, steady_start=True, T_air_outside=292.15)["Q_flow_inside"]
        assert (flow, fmu.messages) == (pytest.approx(2 * walls.FACADE.U_value), [])
        fmu.fmu.setTime(1e7 + 1)
        fmu.fmu.completedIntegratorStep()
        with pytest.raises(FMICallException):
            fmu.fmu.enterInitializationMode()
        assert "after the first step" in fmu.messages[-1]


def test_derivatives_of_a_steady_start_follow_the_U_value(exchanged):
    U, wool = walls.FACADE.U_value, walls.FACADE.layers[1]
    with Continuous(exchanged(walls.FACADE)) as fmu:
        fmu.fmu.enterInitializationMode()
        fmu.set(steady_start=True, T_air_outside=273.15)
        before = fmu.get()
        knowns = ["T_air_inside", "area", "layer2_thickness", "h_inside", "T_start"]
        slopes = [U, 20 * U, -20 * U**2 / wool.conductivity, 20 * (U / walls.FACADE.inside.h) ** 2]
        assert fmu.jacobian(["Q_flow_inside"], knowns)[0] == pytest.approx(
            [*slopes, 0], rel=1e-6, abs=1e-9
        )
        both = [fmu.references[name] for name in knowns[:2]]
        along = fmu.fmu.getDirectionalDerivative([fmu.references["Q_flow_inside"]], both, [2, -1])
        assert (along[0], fmu.get()) == (pytest.approx(-18 * U), before)
        fmu.fmu.exitInitializationMode()
        with pytest.raises(FMICallException):
            fmu.jacobian(["Q_flow_inside"], ["area"])


@pytest.mark.slow
@pytest.mark.parametrize("steady", [False, True])
@pytest.mark.parametrize("wall", [walls.FACADE, RADIATING], ids=["facade", "sky"])
def test_derivatives_in_initialisation_match_wider_differences(exchanged, wall, steady):
    with Continuous(exchanged(wall)) as fmu:
        fmu.fmu.enterInitializationMode()
        fmu.set(steady_start=steady)
        fmu.set(**{name: x + 3 + 2 * i for i, (name, x) in enumerate(fmu.starts.items())})
        reals = [v for v in fmu.description.modelVariables if v.unit]
        knowns = [v.name for v in reals if v.causality in ("input", "parameter")]
        unknowns = [u.variable.name for u in fmu.description.initialUnknowns]
        point, wanted = fmu.values(knowns), []
        found = fmu.jacobian(unknowns, knowns) * point
        for name, x in zip(knowns, point, strict=True):
            up, down = (fmu.values(unknowns, **{name: x * f}) for f in (1.0003, 0.9997))
            wanted.append((up - down) / 6e-4)
            fmu.set(**{name: x})
    for name, row, right in zip(unknowns, found, np.transpose(wanted), strict=True):
        assert row == pytest.approx(right, abs=1e-4 * np.abs(right).max() + 1e-8), name


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--interface model-exchange --runtime python", "pythonfmu has no Model Exchange"),
        ("--interface model-exchange --method implicit", "host's solver steps"),
        ("--interface model-exchange --method differential-difference", "host's solver steps"),
        ("--interface model-exchange --states 1", "at least 2"),
        ("--states 12", "Model Exchange only"),
    ],
)
def test_what_has_no_model_exchange_is_refused(command, tmp_path, options, cause):
    arguments = "build", walls.MODELS / "facade.toml", "-o", tmp_path / "a.fmu", *options.split()
    assert cause in command(*arguments, status=1).err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_library_takes_the_native_runtime_by_itself(native, tmp_path):
    path = wallfmu.build_fmu(walls.FACADE, tmp_path / "a.fmu", interface="model-exchange")
    assert "native" in fmpy.read_model_description(path).generationTool
    with pytest.raises(WallError, match="no Model Exchange"):
        wallfmu.build_fmu(walls.FACADE, path, interface="model-exchange", runtime="python")


@pytest.mark.parametrize("wall", [walls.FACADE, KINDS["floating"], slow(RADIATING)])
def test_playback_integrates_it(exchanged, wall):
    time = 1.7e9 + np.array([0, 1, 600, 3600, 3600.001, 7200, 4e4, 4e5])
    inputs = {reference.inputs_of(wall)[0]: np.array([293.15, 293, 280, 280, 300, 290, 270, 285])}
    inputs |= {"h_outside": np.array([9, 9, 0, 30, 30, 0, 9, 9.0])} if wall is RADIATING else {}
    found = wallfmu.simulate(exchanged(wall), time, inputs)
    fine = np.unique(np.linspace(time[:-1], time[1:], 40)) if wall is RADIATING else time
    expected = wallfmu.simulate(
        wall, fine, {k: np.interp(fine, time, v) for k, v in inputs.items()}
    )
    assert set(expected) - set(found) == {"E_outside", "E_inside"}
    for name, values in found.items():  # but for the rows just after a jump, which is too fast
        right = expected[name][np.isin(fine, time)]
        rows = [2, 3, 5, 6, 7]
        assert values[rows] == pytest.approx(right[rows], abs=2e-3 * np.ptp(right[rows])), name


def test_the_command_runs_it(exchanged, command, tmp_path):
    series, heat = walls.MODELS / "weather.csv", []
    for model in (exchanged(walls.FACADE), walls.MODELS / "facade.toml"):
        command("simulate", model, "--input", series, "-o", tmp_path / "result.csv")
        heat.append(
            next(v for k, v in read_result(tmp_path / "result.csv").items() if "Q_flow_inside" in k)
        )
    assert heat[0][1:] == pytest.approx(heat[1][1:], abs=1e-3 * np.ptp(heat[1]))
