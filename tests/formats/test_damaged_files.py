"""A reader gives a result or our own error, whatever has happened to the file."""

import importlib
import io
import sys
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wallfmu
import walls
from wallfmu.conduction.reduce.model import ports_of
from wallfmu.formats.series.matching import Reading
from wallfmu.formats.series.reader import read_series
from wallfmu.formats.weather.epw import read_epw

# The samples are those of the readers' own tests, whichever of them pytest has collected.
sys.path += [str(Path(__file__).with_name(folder)) for folder in ("series", "walls", "weather")]
test_constructions, test_doubts, test_exports, test_series, test_wall_file, test_weather = (
    importlib.import_module(f"test_{name}")
    for name in ("constructions", "doubts", "exports", "series", "wall_file", "weather")
)


def series(path, columns=()):
    found = read_series(path, ports_of(walls.FACADE), Reading(dict(columns)))
    assert np.all(np.diff(found.time) > 0)
    if found.stamps:
        found.stamps.labels(np.linspace(found.time[0], found.time[-1], 4))
    return np.concatenate([found.time, *found.inputs.values()])


def weather(path):
    found = read_epw(path)
    return np.concatenate([found.time, found.sun_time, found.values("dry-bulb temperature")])


def construction(path):
    return wallfmu.load(path, "Outer Wall").resistance


READERS = {
    "a.toml": (lambda path: wallfmu.load(path).U_value, [test_wall_file.EVERY_KEY]),
    "a.csv": (series, list(test_series.FORMS.values())),
    "a.idf": (construction, [test_constructions.IDF]),
    "a.epJSON": (construction, [str(test_constructions.EPJSON).replace("'", '"')]),
    "a.epw": (weather, [test_weather.epw(test_weather.AIR[:3])]),
    "b.epw": (
        weather,
        [test_weather.epw(test_weather.AIR[:2], site=s) for s in test_weather.SITES],
    ),
}
READERS |= {
    f"{number}.csv": (lambda path, columns=columns: series(path, columns), [text])
    for number, (text, columns) in enumerate(test_exports.EXPORTS.values())
}
UNMAPPED = [text for text, columns, _ in test_doubts.FILES.values() if not columns]
READERS["b.csv"] = series, UNMAPPED
QUICK = ("a.csv", "a.epw")
WORKBOOK = test_exports.workbook(Log=test_exports.SHEETS["stamps"])
PIECES = st.binary(max_size=3) | st.sampled_from(
    [*(bytes([byte]) for byte in b"\n\r\t\0\"',;.:-+e0 9[]{}=!#"), b"", b"1e999", b"nan", b"9" * 30]
)


def damaged(content, data):
    content = bytearray(content)
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        content[start : start + data.draw(st.integers(0, 4))] = data.draw(PIECES)
    return bytes(content)


def read_or_refuse(path, content):
    path.write_bytes(content)
    with warnings.catch_warnings(action="error"), suppress(wallfmu.WallError):
        warnings.simplefilter("ignore", wallfmu.WallWarning)
        assert np.isfinite(READERS[path.name][0](path)).all()


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * (n not in QUICK)) for n in READERS]
)
@settings(max_examples=100)
@given(data=st.data())
def test_a_damaged_file(tmp_path_factory, name, data):
    content = data.draw(st.sampled_from(READERS[name][1])).encode()
    read_or_refuse(tmp_path_factory.getbasetemp() / name, damaged(content, data))


@pytest.mark.slow
@settings(max_examples=100)
@given(data=st.data())
def test_a_damaged_workbook(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "a.xlsx"
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as whole, zipfile.ZipFile(path, "w") as archive:
        victim = data.draw(st.sampled_from(["xl/workbook.xml", "xl/worksheets/sheet1.xml"]))
        for name in whole.namelist():
            content = whole.read(name)
            archive.writestr(name, damaged(content, data) if name == victim else content)
    with warnings.catch_warnings(action="ignore"), suppress(wallfmu.WallError):
        assert np.isfinite(series(path)).all()
