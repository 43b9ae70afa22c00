"""The tutorial's Modelica model, run as it is printed."""

import re

import numpy as np
import openmodelica
import pytest

import walls

pytestmark = openmodelica.needed


def test_the_tutorials_wall_settles_at_its_u_value(command, tmp_path):
    page = (walls.ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    wall, model = (
        re.search(f"```{kind}\n(.*?)```", page, re.S)[1] for kind in ("toml", "modelica")
    )
    (tmp_path / "cavity.toml").write_text(wall)
    (tmp_path / "TenDays.mo").write_text(model)
    command("modelica", tmp_path / "cavity.toml", "-o", tmp_path)
    files = ["WallFMU", "WallConstructions", "TenDays.mo"]
    program = openmodelica.Program(tmp_path, files, "extends TenDays;", own_compiler=True)
    result = program.run(np.arange(11) * 86400)
    assert result["wall.port_b.Q_flow"][-1] == pytest.approx(0.2 * 10 * 20, rel=1e-4)
