"""What a newcomer does first: a new file, films, and the examples in the help."""

import json
import math
import re
import shlex

import pytest

import wallfmu
import walls
from wallfmu import Boundary, Layer, Wall, WallError, WallWarning
from wallfmu.cli.parser import COMMANDS

LIGHT = walls.MODELS / "light.toml"
RESISTANCE = 2 * 0.02 / 0.14 + 0.175 / 0.041 + 0.17


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_new_wall_has_films_and_draws_no_warning(command):
    command("new", "north")
    printed = command("info", "north.toml", "--json")
    figures = json.loads(printed.out)
    layers = sum(layer["resistance"] for layer in figures["layers"])
    assert figures["U_value"] == pytest.approx(1 / (0.04 + layers + 0.13), rel=1e-4)
    assert (figures["name"], printed.err) == ("north", "")


def test_a_new_file_from_a_sample_takes_its_own_name(command):
    command("new", "mine.toml", "--from", "Facade")
    wall = wallfmu.load("mine.toml")
    assert (wall.name, wall.layers[0].name) == ("mine", "concrete")
    assert wall.U_value == pytest.approx(walls.FACADE.U_value)


def test_new_loses_nothing(command, tmp_path):
    (tmp_path / "mine.toml").write_text("my work")
    assert "mine.toml: exists already" in command("new", "mine.toml", status=1).err
    assert "nearest is 'facade'" in command("new", "b.toml", "--from", "fasade", status=1).err
    assert "must end in .toml" in command("new", "b.idf", status=1).err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["my work"]


@pytest.mark.parametrize(
    ("films", "resistances"),
    [([], 1 / 25 + 1 / 7.7), ([20, 8], 0.175), (["20 W/m2K", "1 Btu/(h ft2 degF)"], 0.22611)],
)
def test_films_from_the_command_line(command, films, resistances):
    figures = json.loads(command("info", LIGHT, "--json", "--films", *films).out)
    assert figures["U_value"] == pytest.approx(1 / (RESISTANCE + resistances), rel=1e-6)


def test_films_that_cannot_be_given(command):
    assert "one for each of: outside, inside" in command("info", LIGHT, "--films", 25, status=1).err
    assert "--films: inside: h must" in command("info", LIGHT, "--films", 25, 0, status=1).err
    corner = walls.MODELS / "corner.toml"
    assert "--films needs a wall" in command("info", corner, "--films", status=1).err
    assert "if so, write h = 7.69" in command("info", LIGHT, "--films", 25, 0.13).err


def test_the_usual_films_keep_what_the_wall_states():
    sky = Boundary("convection", 10, emissivity=0.9)
    wall = Wall([walls.WOOD], outside=sky, inside=Boundary("heat_flow"))
    assert wall.with_films() == wall
    assert wall.with_films(outside=12).outside == Boundary("convection", 12, emissivity=0.9)
    assert wall.with_films(inside=6).inside == Boundary("convection", 6)
    ground = Wall([Layer(math.inf, material="soil")])
    assert ground.with_films().faces == {"outside": Boundary("convection", 25)}
    with pytest.raises(WallError, match="no inside face"):
        ground.with_films(inside=8)


def test_a_thickness_found_with_no_films_says_so():
    with pytest.warns(WallWarning, match=r"no surface films.* 0\.193 W"):
        wall = Wall([Layer(0.1, material="mineral wool")]).with_U_value(0.2, 1)
    assert wall.layers[0].thickness == pytest.approx(0.04 / 0.2)


@pytest.mark.slow
def test_the_examples_in_the_help_need_no_checkout(command, capsys, native):
    pytest.importorskip("matplotlib")
    tried = 0
    for name in ([], *([name] for name in COMMANDS)):
        with pytest.raises(SystemExit):
            command(*name, "--help")
        for line in re.findall("(?m)^  wallfmu (.*)", capsys.readouterr().out):
            # A file of the user's own; or a build for other platforms, which has its own tests.
            if not re.search(r"\b[A-Z]+\.[a-z]{3}|--platform", line):
                command(*shlex.split(line))
                tried += 1
    assert tried > len(COMMANDS)


def test_a_sample_is_read_but_never_written(command, tmp_path):
    assert "sample that comes with wallfmu" in command("info", "models/facade.toml").err
    command("new", "models/light.toml")
    assert (tmp_path / "models" / "light.toml").exists()
    assert "cannot be read" in command("info", "models/facade.toml", status=1).err
