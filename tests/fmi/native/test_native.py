"""The native FMU with no Python near it: C masters, sanitizers, other platforms."""

import functools
import os
import shutil
import struct
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import fmpy
import pytest

import melting
import reference
import wallfmu
import walls
from driving import Slave, run_python
from wallfmu import Boundary, Probe, Source, Wall
from wallfmu.fmi.native import compiler
from wallfmu.fmi.native.compiler import bare_windows, fmi_headers

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("gcc"), reason="needs gcc on Linux"
)

MASTERS = Path(__file__).with_name("c")
STRICT = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{fmi_headers()}"]
# A trap compiles quicker than a message, and the address sanitizer reports its line.
SANITIZED = ["-Og", "-g1", "-fsanitize=address,undefined", "-fsanitize-undefined-trap-on-error"]
# Some warnings come from the optimiser alone. Its last steps give none, and are left out.
OPTIMISED = ["-O2", "-S", "-fno-gcse", "-fno-rerun-cse-after-loop", "-fno-schedule-insns2"]
VARYING = Boundary("convection", 25.0, variable_h=True)
SKY = replace(VARYING, emissivity=0.9)
FLUX = Boundary("heat_flow")
SHAPES = {
    "facade": walls.FACADE,
    "varying films": replace(walls.LIGHT, outside=SKY, inside=VARYING, sources=[Source(layer=3)]),
    "no steady state": Wall([walls.STEEL], outside=FLUX, inside=FLUX, probes=[Probe(1, 1.0)]),
    "semi-infinite": Wall([walls.SOIL], method="differential-difference", lumping="optimized"),
    "no mass": Wall([walls.GAP], outside=VARYING, inside=FLUX),
    "differential-difference film": replace(
        walls.LIGHT, inside=VARYING, method="differential-difference"
    ),
    "melting": replace(wallfmu.load(walls.MODELS / "phase_change.toml"), outside=SKY),
    "hysteresis": melting.random_hysteresis_wall(6),
    "random nonlinear": walls.random_nonlinear_wall(15),
    "nonlinear on soil": walls.random_nonlinear_wall(14),
}
CONTINUOUS = {
    **{name: SHAPES[name] for name in ("facade", "varying films", "no steady state", "no mass")},
    "bare soil": Wall([walls.SOIL], probes=[Probe(1, depth=0.3)]),
}
EXPECTED = pytest.approx(reference.held(walls.HEAVY, 3600, 24)["Q_flow_inside"][0], rel=1e-5)


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done.stdout


def cycle_arguments(path, count):
    description = fmpy.read_model_description(path)
    flow = next(v for v in description.modelVariables if v.name == "Q_flow_inside")
    return description.guid, count, flow.valueReference


@pytest.mark.slow
def test_a_c_master_with_no_environment_loads_it_2000_times(built, tmp_path):
    path = built(walls.HEAVY, "native")
    folder = Path(fmpy.extract(path, tmp_path / "mur à l'été"))
    run("gcc", *STRICT, MASTERS / "cycles.c", "-o", tmp_path / "cycles", "-ldl")
    library = folder / "binaries/linux64/Heavy.so"
    flows = run(tmp_path / "cycles", library, *cycle_arguments(path, 2000), env={}).split()
    assert flows == flows[:1] * 2000
    assert float(flows[0]) == EXPECTED


def test_fmpy_runs_it_from_a_folder_with_spaces_and_accents(built, tmp_path):
    with Slave(built(walls.HEAVY, "native"), tmp_path / "Wände und Dächer") as slave:
        slave.start()
        flows = [slave.step(3600, T_surface_outside=294.15)["Q_flow_inside"] for _ in range(24)]
    assert flows[-1] == EXPECTED


@pytest.fixture(scope="session")
def sanitized(tmp_path_factory):
    """Compile an FMU's sources and a master; return the master's command, and the description."""

    @functools.cache
    def master(name, continuous):
        program, kind = tmp_path_factory.mktemp("master") / name, ["-DMODEL_EXCHANGE"] * continuous
        run("gcc", *STRICT, *SANITIZED, *kind, MASTERS / f"{name}.c", "-o", program, "-ldl")
        return program

    @functools.cache
    def library(path):
        folder = Path(fmpy.extract(path, tmp_path_factory.mktemp("wall")), "sources")
        shared = ["-shared", "-fPIC", "-I.", "-include", MASTERS / "kernels.h", "-o", "wall.so"]
        run("gcc", *STRICT, *OPTIMISED, "fmi2.c", cwd=folder)
        run("gcc", *STRICT, *SANITIZED, *shared, "fmi2.c", "-lm", cwd=folder)
        return folder / "wall.so"

    def compile_both(path, name):
        description = fmpy.read_model_description(path)
        program = master(name, description.modelExchange is not None)
        return [program, library(path), description.guid], description

    return compile_both


def assert_survives_disorder(sanitized, path, calls):
    command, description = sanitized(path, "disorder")
    sizes = len(description.modelVariables), description.numberOfContinuousStates, calls
    refused = run(*command, *sizes, env=os.environ | {"ASAN_OPTIONS": "handle_sigill=1"})
    assert 0.1 < float(refused) < 0.9  # their share of the calls


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_the_c_code_is_clean_under_warnings_and_sanitizers(built, shape, sanitized):
    calls = 4000 if SHAPES[shape].has_nonlinear_layers else 15000
    assert_survives_disorder(sanitized, built(SHAPES[shape], "native"), calls)


@pytest.mark.slow
@pytest.mark.parametrize("shape", CONTINUOUS)
def test_so_is_that_of_model_exchange(exchanged, shape, sanitized):
    assert_survives_disorder(sanitized, exchanged(CONTINUOUS[shape]), 8000)


@pytest.mark.slow
def test_a_c_host_calls_in_openmodelicas_order(exchanged, sanitized):
    command, description = sanitized(exchanged(walls.FACADE), "openmodelica")
    number = {variable.name: variable.valueReference for variable in description.modelVariables}
    arguments = description.numberOfContinuousStates, number["Q_flow_outside"], number["area"]
    expected = 3 * reference.response(walls.FACADE, 3600)["Q_flow_outside"][0]
    assert float(run(*command, *arguments)) == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow
def test_the_library_has_no_global_state_and_a_step_allocates_nothing(built, tmp_path):
    sources = Path(
        fmpy.extract(built(SHAPES["varying films"], "native"), tmp_path / "fmu"), "sources"
    )
    engine = (sources / "fmi2.c").read_text().partition('#include "instance.c"')[0]
    step = "int step(void *e, void *s, double *v, double h) { return step_wall(e, s, v, h); }"
    (sources / "step.c").write_text(engine + step)
    symbols = {}
    for unit in ("fmi2", "step"):
        run("gcc", "-O1", "-fno-pic", f"-I{fmi_headers()}", "-c", f"{unit}.c", cwd=sources)
        symbols[unit] = [
            line.split()[-2:] for line in run("nm", sources / f"{unit}.o").splitlines()
        ]
    assert not [name for kind, name in symbols["fmi2"] if kind in "bBdDC"]
    assert ["U", "calloc"] in symbols["fmi2"]
    assert not [name for _, name in symbols["step"] if "alloc" in name]


@pytest.mark.slow
def test_fmpy_compiles_it_again_from_its_own_sources(built, tmp_path):
    path = tmp_path / "sources.fmu"
    with zipfile.ZipFile(built(walls.HEAVY, "native")) as whole, zipfile.ZipFile(path, "w") as part:
        for name in (name for name in whole.namelist() if not name.startswith("binaries")):
            part.writestr(name, whole.read(name))
    tools = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    run_python("-m", "fmpy", "compile", path, env=os.environ | {"PATH": tools})
    result = fmpy.simulate_fmu(
        str(path), output_interval=3600, start_values={"T_surface_outside": 294.15}
    )
    assert result["Q_flow_inside"][-1] == EXPECTED


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("wine"), reason="needs Wine")
def test_the_windows_library_matches_linux_under_wine(built, tmp_path):
    pytest.importorskip("ziglang")
    # With other flags than the FMU's, zig would build its own support library again.
    source = ["-O3", "-s", "-fPIC", f"-I{fmi_headers()}", MASTERS / "cycles.c", "-o"]
    run("gcc", *source, tmp_path / "cycles", "-ldl")
    zig = [sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu", *bare_windows()]
    start = [MASTERS / "windows_start.c", Path(compiler.__file__).with_name("c") / "windows.c"]
    libraries = ["-lkernel32", *(f"-lapi-ms-win-crt-{x}-l1-1-0" for x in ("convert", "runtime"))]
    run(
        *zig,
        "-Wl,--entry,mainCRTStartup,--subsystem,console",
        *start,
        *source,
        tmp_path / "cycles.exe",
        *libraries,
    )
    wine = os.environ | {
        "WINEPREFIX": str(tmp_path / "wine"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=",
    }
    flows = []
    for number, wall in enumerate([walls.HEAVY, SHAPES["varying films"], SHAPES["melting"]]):
        path = built(wall, "native", ("win64", "linux64"))
        binaries = Path(fmpy.extract(path, tmp_path / str(number)), "binaries")
        (dll,), (library,) = binaries.glob("win64/*"), binaries.glob("linux64/*")
        arguments = cycle_arguments(path, 1)
        windows = run(
            "wine", tmp_path / "cycles.exe", dll.name, *arguments, cwd=dll.parent, env=wine
        )
        flows.append((float(windows), float(run(tmp_path / "cycles", library, *arguments))))
    shutil.rmtree(tmp_path / "wine", ignore_errors=True)  # it is large
    for windows, linux in flows:
        assert windows == pytest.approx(linux, rel=1e-9)
    assert flows[0][0] == EXPECTED


@pytest.mark.slow
def test_the_mac_library_is_built_for_both_processors(built):
    pytest.importorskip("ziglang")
    with zipfile.ZipFile(built(walls.HEAVY, "native", ("darwin64",))) as archive:
        library = archive.read("binaries/darwin64/Heavy.dylib")
    assert struct.unpack_from(">II", library) == (0xCAFEBABE, 2)
    for index, processor in enumerate((0x01000007, 0x0100000C)):  # x86-64, arm64
        listed, _, offset, size, _ = struct.unpack_from(">5I", library, 8 + 20 * index)
        magic, own, _, kind = struct.unpack_from("<4I", library, offset)
        assert (listed, own, magic, kind) == (processor, processor, 0xFEEDFACF, 6)  # 6: a dylib
        assert b"_fmi2DoStep" in library[offset : offset + size]
