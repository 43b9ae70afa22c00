"""`wallfmu simulate` on each kind of model and runtime, and what it shows while it works."""

import io
import json
import sys
import time

import pytest

import wallfmu
import walls
from driving import read_result
from wallfmu.base import progress
from wallfmu.model.section import Film, Rectangle, Section

FACADE, SERIES = walls.MODELS / "facade.toml", walls.MODELS / "weather.csv"
FRAMED = """
outside = { boundary = "convection", h = 25 }
inside = { boundary = "convection", h = 7.7 }
area = 3
[[layer]]
material = "mineral wool"
thickness = 0.1
studs = { spacing = 0.6, width = 0.05, material = "timber" }
"""


@pytest.fixture
def weather(tmp_path):
    """Two days of air at -5 degC, with no wind and no sun, under a sky of 200 W/m2."""
    pytest.importorskip("pvlib")
    rows = [
        f"2001,1,{1 + n // 24},{1 + n % 24},0,?,-5,-9,0,0,0,0,200{',0' * 22}" for n in range(48)
    ]
    (tmp_path / "site.epw").write_text("\n".join(["LOCATION,Here,,,,,45,7,1,0", *rows]))
    return tmp_path / "site.epw"


@pytest.mark.slow
def test_the_c_engine_runs_a_wall_file(command, native, tmp_path):
    for runtime in ("python", "native"):
        command(
            "simulate", FACADE, "--input", SERIES, "--runtime", runtime, "-o", tmp_path / runtime
        )
    ours, compiled = read_result(tmp_path / "python"), read_result(tmp_path / "native")
    assert list(ours) == list(compiled)
    assert compiled["Q_flow_inside [W]"] == pytest.approx(ours["Q_flow_inside [W]"], abs=1e-5)


def test_an_fmu_cannot_be_changed_but_can_start_periodically(command, built):
    arguments = "simulate", built(walls.FACADE), "--input", SERIES, "--runtime", "native"
    assert "--runtime cannot change an FMU" in command(*arguments, status=1).err
    assert "--films cannot change an FMU" in command(*arguments[:4], "--films", status=1).err
    assert "closed form" in command(*arguments[:4], "--periodic").err


def test_weather_drives_a_wall_with_studs_and_its_fmu(command, weather, tmp_path):
    wall, fmu = tmp_path / "framed.toml", tmp_path / "framed.fmu"
    wall.write_text(FRAMED)
    command("build", wall, "-o", fmu)
    for model in (wall, fmu):
        command("simulate", model, "--weather", weather, "-o", tmp_path / "out.csv")
        flow = read_result(tmp_path / "out.csv")["Q_flow_inside [W]"][-1]
        # Between ISO 6946's two bounds, of parallel paths and of an even layer.
        assert 0.4320 < flow / 3 / 25 < 0.4396


def test_weather_is_refused_for_a_section_whatever_its_boundaries_are_called(
    command, weather, tmp_path
):
    section = Section(
        [
            Rectangle((-1, 0), (0, 1), boundary="outside"),
            Rectangle((0, 0.2), (0, 1), material="concrete"),
            Rectangle((0.2, 1), (0, 1), boundary="inside"),
        ],
        {"outside": Film(25), "inside": Film(7.7)},
    )
    fmu = wallfmu.build_fmu(section, tmp_path / "section.fmu")
    assert "a section's boundaries" in command("simulate", fmu, "--weather", weather, status=1).err


def test_quick_stages_in_a_row_still_show_progress(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    for _ in range(20):
        with progress.progress("Reading", 4) as report:
            report(1)
            time.sleep(progress.PATIENCE / 5)
        if sys.stderr.getvalue():
            break
    assert "Reading: 25%" in sys.stderr.getvalue()


@pytest.mark.parametrize("runtime", ["python", pytest.param("native", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("tilt", "sky"), [(0, 1), (90, 0.5), (180, 0)])
@pytest.mark.usefixtures("hasty")
def test_a_radiating_face_settles_at_its_heat_balance(
    command, weather, tmp_path, runtime, tilt, sky, request
):
    if runtime == "native":
        request.getfixturevalue("native")
    root = pytest.importorskip("scipy.optimize").root
    wall = tmp_path / "sheet.toml"
    wall.write_text(
        'outside = { boundary = "convection", h = 20, variable_h = true, emissivity = 0.9 }\n'
        'inside = { boundary = "convection", h = 3, emissivity = 0.8 }\n'
        'layer = [{ material = "plywood", thickness = 0.026 }]'
    )
    options = "--tilt", tilt, "--runtime", runtime, "-o", tmp_path / "out.csv"
    command("simulate", wall, "--weather", weather, *options)
    result, sigma = read_result(tmp_path / "out.csv"), 5.670374e-8

    def balance(faces):
        outer, inner = faces
        seen = sky * 200 + (1 - sky) * sigma * 268.15**4
        conducted = (inner - outer) * 0.13 / 0.026
        return (
            4 * (268.15 - outer) + 0.9 * (seen - sigma * outer**4) + conducted,
            3 * (293.15 - inner) + 0.8 * sigma * (293.15**4 - inner**4) - conducted,
        )

    faces = [result[f"T_surface_{side} [degC]"][-1] + 273.15 for side in ("outside", "inside")]
    assert faces == pytest.approx(root(balance, [270, 290]).x, abs=1e-3)


def test_a_switched_conductivity_is_read_and_a_liquid_fraction_written(command, tmp_path):
    wall, series, out = (tmp_path / name for name in ("wall.toml", "in.csv", "out.csv"))
    wall.write_text(
        '[[layer]]\nmaterial = "EPS"\nthickness = 0.02\nvariable_conductivity = true\n'
        '[[layer]]\nmaterial = "plasterboard"\nthickness = 0.01\nlatent_heat = 26000\n'
        'melting_range = ["21 degC", "23 degC"]'
    )
    series.write_text(
        "time [h],Layer1 conductivity [W/(m K)],T_surface_outside [C],T_surface_inside [C]\n"
        "0,0.02,40,30\n12,0.02,40,30\n12,0.5,40,30\n24,0.5,40,30"
    )
    summary = command("simulate", wall, "--input", series, "--runtime", "python", "-o", out).out
    result = read_result(out)
    assert result["Q_flow_outside [W]"][1::2] == pytest.approx([10 / 1.04, 10 / 0.08], rel=1e-4)
    assert result["liquid_fraction_2 [1]"][[0, -1]] == pytest.approx([0, 1])
    assert "liquid_fraction_2" in summary


def test_the_summary_as_json_and_a_folder_for_the_result(command, tmp_path):
    printed = command("simulate", FACADE, "--input", SERIES, "--json", "-o", f"{tmp_path}/dist/")
    figures, result = json.loads(printed.out), read_result(tmp_path / "dist" / "Facade.csv")
    assert figures["outputs"]["T_surface_inside"]["least"] == pytest.approx(
        result["T_surface_inside [degC]"].min() + 273.15
    )
    net = figures["heat_lost"]["inside"] - figures["heat_gained"]["inside"]
    assert net == pytest.approx(result["E_inside [J]"][-1])
    assert figures["slowest_time_constant"] == pytest.approx(
        wallfmu.time_constants(walls.FACADE)[0]
    )


@pytest.mark.parametrize(
    ("hours", "options", "said"), [(90, [], 1), (90, ["--periodic"], 0), (150, [], 0)]
)
def test_a_short_run_points_to_the_periodic_start(command, tmp_path, hours, options, said):
    (tmp_path / "in.csv").write_text(f"time [h],T_air_outside\n0,280\n{hours},280")
    printed = command("simulate", FACADE, "--input", tmp_path / "in.csv", *options).out
    assert printed.count("--periodic") == said
    assert ("inside lost 0.2629 kWh to the wall, and gained 0 kWh" in printed) == bool(options)


def test_a_schedule_is_held(command, tmp_path):
    (tmp_path / "in.csv").write_text(
        "time [h],Q_absorbed_inside,T_air_inside\n0,100,293\n2,,294\n25,50,\n26,0,"
    )
    options = "--input", tmp_path / "in.csv", "--hold", "-o", tmp_path / "out.csv"
    command("simulate", FACADE, *options)
    result = read_result(tmp_path / "out.csv")
    absorbed = result["Q_flow_inside [W]"] - result["Q_convection_inside [W]"]
    assert result["time [h]"] == ["0", "2", "25", "26"]
    assert absorbed[1:] == pytest.approx([100, 100, 50])


@pytest.mark.parametrize("compiler", ["there", "absent", "broken", "unloadable"])
def test_a_wall_that_is_not_linear_takes_the_c_engine_if_it_can(
    command, tmp_path, monkeypatch, native, compiler
):
    def broken(*arguments, **options):
        raise wallfmu.WallError("out of order")

    if compiler == "absent":
        monkeypatch.setattr("wallfmu.fmi.native.compiler.can_build_native", lambda: False)
    elif compiler == "broken":
        monkeypatch.setattr("wallfmu.fmi.package.build_fmu", broken)
    elif compiler == "unloadable":  # as where the temporary folder may hold no programs
        monkeypatch.setattr("wallfmu.fmi.master.Instance", broken)
    (tmp_path / "in.csv").write_text("time,T_air_inside\n0,294\n60,295")
    wall = walls.MODELS / "phase_change.toml"
    printed = command("simulate", wall, "--input", tmp_path / "in.csv", "--json")
    said = {"there": "runs in the C engine", "absent": "slow in numpy"}
    assert said.get(compiler, "out of order") in printed.err
    assert json.loads(printed.out)["runtime"] == ("native" if compiler == "there" else "python")


def test_exactly_the_named_values_are_missing(command, tmp_path):
    (tmp_path / "in.csv").write_text("time,Q_absorbed_inside\n0,10\n600,-1.5\n1200,30\n1800,30")
    for codes, second in ((["-1.5", "7"], 20), (["none"], -1.5)):
        options = "--input", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--missing", *codes
        command("simulate", FACADE, *options)
        result = read_result(tmp_path / "out.csv")
        absorbed = result["Q_flow_inside [W]"] - result["Q_convection_inside [W]"]
        assert absorbed[1] == pytest.approx(second)
