"""Files and FMUs of a release work today."""

import json
import math
import zipfile

import numpy as np
import pytest

import buildings
import released_files
import releases
import wallfmu
import walls
from driving import read_result
from wallfmu import Boundary, Film, Flank, Layer, Material, Probe, Rectangle, Section, Studs, Wall

WOOL = 0.04, 32, 840
MODELS = ("facade", "timber_frame", "corner", "phase_change")


def opened(name, folder):
    return wallfmu.load(released_files.saved(name, folder))


def test_a_wall_file_with_studs_opens_whole(tmp_path):
    channel = Studs(0.6, 0.04, 50, 7800, 450, shape="C", gauge=0.001, depth=0.03)
    layers = [
        Layer(0.1016, *WOOL, name="mineral wool", studs=Studs(0.6, 0.045, 0.13, 500, 1600)),
        Layer(resistance=0.18, studs=channel),
    ]
    assert opened("studs", tmp_path) == Wall(layers, name="Framed", area=11.1483648, **walls.FILMS)


def test_a_nonlinear_wall_file_opens_whole(tmp_path):
    wall = opened("nonlinear", tmp_path)
    radiation = 4 * 5.670374419e-8 * 293.15**3
    rest = 1 / (10 + 0.9 * radiation) + 0.16 + 0.01 / 0.25 + 0.05 + 1 / (3 + 0.8 * radiation)
    thickness = wall.layers[0].thickness
    assert thickness == pytest.approx((2 - rest) * 0.04)
    enthalpy = [(273.15, 0), (293.15, 24000), (295.15, 50000), (313.15, 71600)]
    assert wall == Wall(
        [
            Layer(thickness, *WOOL, name="mineral wool", variable_conductivity=True),
            Layer(resistance=0.16, name="air gap"),
            Layer(0.01, [(273.15, 0.2), (313.15, 0.3)], 800, enthalpy=enthalpy),
            Layer(0.01, 0.2, 800, 1200, latent_heat=26000, melting_range=(294.15, 296.15)),
        ],
        name="Melting",
        outside=Boundary("convection", 10, True, 0.9),
        inside=Boundary("convection", 3, emissivity=0.8),
    )


def test_a_semi_infinite_wall_file_opens_whole(tmp_path):
    meant = Wall([walls.SOIL], name="Ground", probes=[Probe(1, depth=2)])
    assert opened("ground", tmp_path) == meant


def test_a_section_file_opens_whole(tmp_path):
    assert opened("section", tmp_path) == Section(
        [
            Rectangle((0, 0.2), (-math.inf, 0), boundary="below"),
            Rectangle((0, 0.2), (0.15, math.inf), boundary="room"),
            Rectangle((0, 0.2), (0, 0.05), material="cavity"),
            Rectangle((0, 0.2), (0.05, 0.15), material="screed", source="mat"),
        ],
        {"below": Film(resistance=0, side="outside"), "room": Film(8)},
        materials={"screed": Material(1.2, 2000, 900), "cavity": Material(0.1)},
        probes={"middle": (0.1, 0.05)},
        flanks=[Flank(x=0.1, length=0.2)],
        name="Floor",
        length=4,
        T_start=291.15,
        steady_start=True,
        ramp_inputs=True,
    )


@pytest.fixture(scope="module", params=["python", pytest.param("native", marks=pytest.mark.slow)])
def released(request, tmp_path_factory):
    """A folder with the second release's FMUs, and what that release's library made of a series."""
    if request.param == "native":
        pytest.importorskip("ziglang")
    folder = tmp_path_factory.mktemp("release")
    (folder / "in.csv").write_text("time [s],T_air_outside [K]\n0,290\n3600,310\n7200,280\n")
    # The flag spares zig ten seconds, and leaves the library the same to the byte.
    code = f"""import json, wallfmu.fmi.native.runtime as runtime
runtime._FLAGS += " -rtlib=none"
for name in {MODELS}:
    model = wallfmu.load({str(walls.MODELS)!r} + f"/{{name}}.toml")
    wallfmu.build_fmu(model, name + ".fmu", runtime={request.param!r})
    result = wallfmu.simulate(model, [0, 3600, 7200], {{"T_air_outside": [290, 310, 280]}})
    json.dump({{key: list(row) for key, row in result.items()}}, open(name + ".json", "w"))"""
    releases.run_in_release(releases.SECOND, code, folder)
    return folder


def test_a_released_fmu_is_simulated(released, command):
    for name in MODELS:
        fmu, out = released / f"{name}.fmu", released / "out.csv"
        command("simulate", fmu, "--input", released / "in.csv", "-o", out)
        found = {header.split()[0]: column for header, column in read_result(out).items()}
        expected = json.loads((released / f"{name}.json").read_text())
        assert list(found) == list(expected)
        for key in list(expected)[1:]:
            size = np.abs(expected[key]).max()
            assert found[key] == pytest.approx(expected[key], abs=1e-5 * size + 1e-9), (name, key)


@pytest.mark.slow
def test_released_fmus_couple_to_energyplus_as_todays_do(
    released, command, tmp_path, built, native
):
    pytest.importorskip("pyenergyplus")
    sides = {"North": "facade", "South": "timber_frame", "East": "phase_change"}

    box, text = tmp_path / "box.idf", buildings.box()
    for old, new in (", 18, , M", ", 15, , M"), ("RunPeriod, Summer", "!"), ("25, 6;", "1, 1;"):
        text = text.replace(old, new)  # one day, after one of warm-up
    box.write_text(text.replace("Timestep, 6", "Timestep, 2"))

    def flows(fmus, out):
        given = [f"{side}={fmu}" for side, fmu in zip(sides, fmus, strict=True)]
        weather = buildings.weather_file()
        command("energyplus", box, "--weather", weather, "--surface", *given, "-o", out)
        tables = map(read_result, sorted(out.glob("walls/*.csv")))
        return np.array([table["Q_flow_inside [W/m2]"] for table in tables])

    old = flows([released / f"{name}.fmu" for name in sides.values()], tmp_path / "old")
    models = [wallfmu.load(walls.MODELS / f"{name}.toml") for name in sides.values()]
    new = flows([built(model, native, optimised=True) for model in models], tmp_path / "new")
    assert old.shape == (3, 48)
    assert old == pytest.approx(new, abs=1e-3 * np.abs(new).max())


def test_an_fmu_of_a_later_release_is_refused(command, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.fmu", "w") as archive:
        archive.writestr("resources/wall.json", '{"version": 99}')
    said = command("simulate", tmp_path / "a.fmu", "--input", "in.csv", status=1).err
    assert "a.fmu: a later release of wallfmu built this FMU" in said
