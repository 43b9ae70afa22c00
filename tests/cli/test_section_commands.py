"""Sections and walls with studs through the commands, the FMUs and the exports."""

import json
from dataclasses import replace

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu

import drawings
import driving
import wallfmu
import walls
from drawings import FRAMED, SLAB
from wallfmu import WallError, report
from wallfmu.conduction.reduce.section import modes
from wallfmu.modelica.package import modelica_package
from wallfmu.plane import refine
from wallfmu.zone import Zone

pytest.importorskip("scipy")
BALCONY, TIMBER = walls.MODELS / "balcony.toml", walls.MODELS / "timber_frame.toml"
# Two given temperatures that touch.
CLASH = """
boundary = { warm = { resistance = 0 }, cold = { resistance = 0 }, air = { h = 8 } }
probe = { middle = [0.05, 0.05] }
rectangle = [
    { boundary = "air", x = [-1, 1], y = [-1, 1] },
    { boundary = "warm", x = [0, 0.1], y = [0.1, 1] },
    { boundary = "cold", x = [-1, 0], y = [0, 0.1] },
    { material = "brick", x = [0, 0.1], y = [0, 0.1] },
]
"""


def test_info_on_a_section(command):
    """The conductances are from finite volumes, extrapolated."""
    figures = json.loads(command("info", BALCONY, "--json").out)
    assert figures["boundaries"] == ["outside", "room_below", "room_above"]
    assert figures["conductance"][0] == pytest.approx([1.45851, -0.769978, -0.68853], rel=2e-4)
    flanks = sum(1.1 / (0.04 + 0.12 / 0.035 + 0.2 / 0.8 + film) for film in (0.13, 0.17))
    assert figures["psi"] == pytest.approx(1.45851 - flanks, rel=5e-4)
    assert figures["probes"]["ceiling_corner"] == pytest.approx([0.1986, 0.5471, 0.2543], abs=2e-4)
    assert figures["coldest_point"][0] == 0.32
    assert figures["f_Rsi"] < 1 - 0.1986  # the thicker film makes it colder
    assert figures["estimated_error"] < 2e-3
    assert 3 <= figures["states"] < figures["modes"]
    assert figures["states_error"] < 5e-3


def test_info_on_a_wall_with_studs(command):
    figures = json.loads(command("info", TIMBER, "--json").out)
    assert figures["psi"] == pytest.approx(0.0230, abs=1e-4)
    assert figures["U_value"] == pytest.approx(0.161377 / 0.6, rel=2e-4)
    assert figures["layers"][1]["studs"]["spacing"] == 0.6
    assert figures["critical_step"] is None


@pytest.mark.slow
@pytest.mark.parametrize("path", [BALCONY, TIMBER], ids=lambda path: path.stem)
def test_a_command_reduces_once_and_draws(command, tmp_path, path):
    pytest.importorskip("matplotlib")
    (tmp_path / "a.csv").write_text("time,T_air_outside\n0,280\n3600,270\n7200,275\n")
    grids = 2 if path == BALCONY else 1  # a section's steady state has its own
    for arguments, solutions in (["info"], grids), (["simulate", "--input", tmp_path / "a.csv"], 1):
        modes.reduced.cache_clear()
        refine.refined.cache_clear()
        command(*arguments, path, "--plot", tmp_path / "a.svg")
        assert modes.reduced.cache_info().misses == 1
        assert refine.refined.cache_info().misses == solutions
        assert "Temperature" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("model", "key"), [(SLAB, "length"), (FRAMED, "area")], ids=["slab", "studs"]
)
def test_both_runtimes_give_the_librarys_result_at_another_size(built, runtime, model, key):
    path = built(model, runtime)
    assert validate_fmu(str(path)) == []
    engine = driving.Engine(replace(model, **{key: 7.0}))
    random = np.random.default_rng(0)
    with driving.Slave(path) as slave:
        assert not [name for name in slave.references if name.startswith(("layer", "h_"))]
        slave.start(**{key: 7.0})
        for step in driving.STEPS:
            inputs = {name: start + random.normal() for name, start in engine.starts.items()}
            assert slave.step(step, **inputs) == pytest.approx(engine.step(step, **inputs), 1e-8)


def test_the_state_space_has_the_sections_response():
    expected = drawings.extrapolated(SLAB, 0.002, rate := 2j * np.pi / 86400)
    for states in (None, "auto"):
        a, b, c, d = system = wallfmu.state_space(SLAB, states=states)
        gains = c @ np.linalg.solve(rate * np.eye(len(a)) - a, b) + d
        column = gains[:, system.inputs.index("T_surface_ground")] / SLAB.length
        flows = [column[system.outputs.index(f"Q_flow_{name}")] for name in SLAB.boundaries]
        assert flows == pytest.approx(expected[:, 2], rel=3e-3)


def test_modelica_has_a_port_for_each_boundary():
    text = modelica_package(SLAB, "Slab")
    for name in SLAB.boundaries:
        assert f"connect({name}, adapter.{name})" in text


@pytest.mark.usefixtures("hasty")
def test_given_temperatures_that_touch_give_temperatures_and_no_flow(command, tmp_path, runtime):
    path, fmu = tmp_path / "a.toml", tmp_path / "a.fmu"
    path.write_text(CLASH)
    figures = json.loads(command("info", path, "--json").out)
    assert figures["conductance"][0][:2] == [None, None]
    command("build", path, "-o", fmu, "--runtime", runtime)
    names = {variable.name for variable in fmpy.read_model_description(fmu).modelVariables}
    assert {"Q_flow_air", "E_air"} <= names and not {"Q_flow_warm", "E_cold"} & names
    with driving.Slave(fmu) as slave:
        slave.start()
        result = slave.step(1e6, T_surface_warm=305.15, T_surface_cold=285.15, T_air_air=295.15)
    assert result["T_probe_middle"] == pytest.approx(295.15, abs=1e-5)  # by symmetry
    assert "touch" in command("modelica", path, "-o", tmp_path, status=1).err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["coefficients", BALCONY, "--step", 3600], "needs a wall of layers, not a section"),
        (["build", BALCONY, "--method", "implicit"], "--method implicit is for layers"),
        (["info", BALCONY, "--lumping", "conventional"], "--lumping is for layers"),
        (["simulate", BALCONY, "--weather", "a.epw"], "--weather needs a wall"),
        (["build", TIMBER, "--method", "explicit"], "a wall with studs"),
    ],
)
def test_a_command_refuses_what_makes_no_sense(command, arguments, message):
    assert message in command(*arguments, status=1).err


@pytest.mark.parametrize(
    "call",
    [
        wallfmu.dynamic_properties,
        wallfmu.critical_step,
        lambda x: wallfmu.transfer_function(x, 3600),
        lambda x: wallfmu.response_factors(x, 3600, 5),
        lambda x: wallfmu.temperature_profile(x, [0, 1]),
        lambda x: wallfmu.simulate(x, [0, 1], start_profile=([0], [290])),
        lambda x: report.transfer_function(x, 3600),
        lambda x: report.two_port(x, 3600),
        lambda x: Zone(volume=1, walls={"a": x}),
    ],
)
def test_what_needs_layers_refuses_a_section(call):
    with pytest.raises(WallError, match="needs a wall of layers, not a section"):
        call(SLAB)


def test_a_section_with_no_flows_or_probes_still_has_its_info(command, tmp_path):
    bare = CLASH.replace(", air = { h = 8 }", "").replace("probe =", "#").replace('"air"', '"cold"')
    (tmp_path / "a.toml").write_text(bare)
    assert "infinite" in command("info", tmp_path / "a.toml").out


@pytest.mark.slow
@pytest.mark.parametrize("model", [SLAB, FRAMED], ids=["slab", "studs"])
@pytest.mark.usefixtures("hasty")
def test_model_exchange_follows_the_library(tmp_path, model):
    pytest.importorskip("ziglang")
    path = wallfmu.build_fmu(model, tmp_path / "a.fmu", interface="model-exchange")
    assert validate_fmu(str(path)) == []
    time = np.arange(0, 43201, 1800.0)
    starts = driving.Engine(model).starts
    # Constant inputs, as FMPy's solver does not renew an input within its steps.
    inputs = {name: start + number for number, (name, start) in enumerate(starts.items(), 1)}
    found = fmpy.simulate_fmu(
        str(path),
        stop_time=time[-1],
        start_values=inputs,
        output_interval=1800,
        relative_tolerance=1e-8,
    )
    expected = wallfmu.simulate(model, time, inputs)
    assert set(found.dtype.names) >= {name for name in expected if name[0] != "E"}
    for name in found.dtype.names:
        values = expected[name][1:]
        size = np.abs(values - model.T_start * (name[0] == "T")).max()
        assert np.array(found[name][1:]) == pytest.approx(values, abs=5e-3 * size), name
