"""Building with no zig, the cache of libraries, and the runtime on a Mac."""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import fmpy
import pytest

import wallfmu
import walls
from driving import Continuous, Slave
from wallfmu import WallError, WallWarning
from wallfmu.fmi.native import cache, compiler
from wallfmu.fmi.python import runtime as python_runtime

needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="needs the machine's compiler")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WALLFMU_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def no_zig(monkeypatch):
    monkeypatch.setitem(sys.modules, "ziglang", None)


def never(*arguments):
    raise AssertionError("it was made again")


@needs_cc
@pytest.mark.parametrize(
    ("interface", "master"),
    [("co-simulation", Slave), pytest.param("model-exchange", Continuous, marks=pytest.mark.slow)],
)
def test_the_machines_compiler_builds_once(no_zig, hasty, folder, monkeypatch, interface, master):
    def build(name, wall=walls.FACADE):
        return wallfmu.build_fmu(wall, folder.parent / name, runtime="native", interface=interface)

    with master(build("first.fmu")) as fmu:
        flow = fmu.start(steady_start=True, T_air_outside=292.15)["Q_flow_inside"]
    assert flow == pytest.approx(walls.FACADE.U_value)
    monkeypatch.setattr(compiler, "_compile", never)
    assert build("again.fmu").read_bytes() == (folder.parent / "first.fmu").read_bytes()
    with pytest.raises(AssertionError, match="made again"):
        build("other.fmu", replace(walls.FACADE, area=2.0))
    monkeypatch.setattr(compiler, "FLAGS", compiler.FLAGS + " -g")
    with pytest.raises(AssertionError, match="made again"):
        build("flags.fmu")


def test_with_no_compiler_the_message_names_both_ways(no_zig, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert not compiler.can_build_native()
    with pytest.raises(WallError, match="needs cc, clang or gcc, or the extra 'native'"):
        wallfmu.build_fmu(walls.FACADE, tmp_path / "a.fmu", runtime="native")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"?"])
def test_a_damaged_entry_is_made_again(folder, damage):
    cache.cached("key", lambda: b"library")
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.cached("key", lambda: b"library") == cache.cached("key", never) == b"library"


def test_a_cache_that_cannot_be_written_only_costs_time(folder):
    folder.write_text("a file is in the way")
    assert cache.cached("key", lambda: b"library") == b"library"


def test_builders_at_the_same_time_get_whole_libraries(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_BYTES", 250_000)

    def whole(number):
        library = bytes([number % 4]) * 100_000
        return cache.cached(str(number % 4), lambda: library) == library

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(whole, range(100)))


def test_those_unused_for_longest_go_and_other_files_stay(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_BYTES", 2500)
    for age, key in enumerate("ab"):
        cache.cached(key, lambda: bytes(1000))
        os.utime(next(folder.glob(f"{key}.*")), (age, age))
    (folder / "notes.txt").write_bytes(bytes(5000))
    cache.cached("a", never)
    cache.cached("c", lambda: bytes(1000))
    assert sorted(path.stem for path in folder.iterdir()) == ["a", "c", "notes"]


def test_where_pythonfmu_has_no_library_the_default_is_native(
    native, hasty, command, monkeypatch, tmp_path
):
    monkeypatch.setattr(python_runtime, "platforms", set)
    path, wall = tmp_path / "a.fmu", walls.MODELS / "facade.toml"
    printed = command("build", wall, "-o", path)
    assert "native runtime" in printed.out
    assert "pythonfmu has no library for this machine" in printed.err
    assert command("build", wall, "-o", path, "--runtime", "python").err == ""
    with pytest.warns(WallWarning, match="Linux and Windows only"):
        wallfmu.build_fmu(replace(walls.FACADE, method="implicit"), path)
    assert "PythonFMU" in fmpy.read_model_description(path).generationTool
