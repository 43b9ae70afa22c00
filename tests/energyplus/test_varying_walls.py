"""Walls that melt or vary, against EnergyPlus's finite differences on a fine mesh."""

import runpy
from dataclasses import replace

import numpy as np
import pytest
from coupling import BLOCK, BRICK, assert_agrees, box, coupled, loads, loads_alone

import walls
from driving import read_result
from wallfmu import Boundary, Layer, Wall, WallWarning, load

pytest.importorskip("pyenergyplus")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("error::wallfmu.WallWarning"),
    pytest.mark.usefixtures("native"),  # in numpy these take minutes
]

LINED = ["South", "North"]
SHORT = (", 18, , M", ", 16, , M")
FINE = (
    "SurfaceProperty:HeatTransferAlgorithm:SurfaceList, Fine, ConductionFiniteDifference, South,"
    "North; HeatBalanceSettings:ConductionFiniteDifference, , 0.5, 1, 1e-4;"
)
PLASTER = (
    "Material, Plaster, Smooth, 0.02, 0.25, 850, 1100; Construction, Own, Brick, Wool, Plaster;"
)


def lined(added, *changes):
    own = [(f"{name}, Wall, Masonry", f"{name}, Wall, Own") for name in LINED]
    return box(SHORT, *own, *changes, add=added)


def test_a_lining_that_melts_on_wool_that_varies(tmp_path):
    properties = """MaterialProperty:PhaseChange, Plaster, 0, 0, 0, 20.5, 22550, 23, 85000;
        MaterialProperty:VariableThermalConductivity, Wool, -20, 0.03, 10, 0.04, 40, 0.08;"""
    text = lined(PLASTER + FINE + properties, ("High, Any, 22", "High, Any, 24"))
    outcome = coupled(tmp_path, text, surfaces=LINED)
    assert_agrees(outcome, percent=0.1, air=0.005, residual=np.inf)
    face = read_result(outcome.series["South"])["T_surface_inside [degC]"]
    assert face.min() < 20.5 and face.max() > 23


def test_a_narrow_melting_range_at_a_face_is_stable_at_long_steps(tmp_path):
    wax = "MaterialProperty:PhaseChange, Plaster, 0, 22.5, 0, 22.52, 1e5;"
    found = []
    for steps in 4, 12:
        text = lined(PLASTER + wax, ("Timestep, 6", f"Timestep, {steps}"))
        with pytest.warns(WallWarning) as said:
            outcome = coupled(tmp_path, text, surfaces="South")
        assert "transfer functions leave out" in str(said[0].message)
        face = read_result(outcome.series["South"])["T_surface_inside [degC]"]
        assert face.min() < 22.5 < face.max()
        found.append(np.divide(loads(outcome), loads(outcome, "untouched")))
    assert found[0] == pytest.approx(found[1], abs=5e-3)


def test_a_switched_insulation_acts_as_under_energypluss_own_actuator(tmp_path):
    own = "Construction, Own, Brick, Wool, Block;"
    program = "".join(
        f"""EnergyManagementSystem:Actuator, K{name}, {name}:Wool, CondFD Surface Material Layer,
            Thermal Conductivity;
        EnergyManagementSystem:Program, P{name}, SET K{name} = 0.04,
            IF Hour < 6, SET K{name} = 0.8, ENDIF;
        EnergyManagementSystem:ProgramCallingManager, M{name},
            BeginZoneTimestepBeforeInitHeatBalance, P{name};"""
        for name in LINED
    )
    expected = loads_alone(tmp_path, lined(own + FINE + program))

    def nights(step):
        for name in LINED:
            step.set(name, "layer2_conductivity", 0.8 if step.time % 86400 < 6 * 3600 else 0.04)

    wall = Wall([BRICK, Layer(0.05, 0.04, 30, 840, variable_conductivity=True), BLOCK])
    outcome = coupled(
        tmp_path, lined(own + FINE), surfaces=dict.fromkeys(LINED, wall), control=nights
    )
    assert outcome.comparison["heating_percent"] > 20
    assert loads(outcome) == pytest.approx(expected, rel=5e-3)


def test_a_melting_fmu_with_a_radiating_film_follows_the_same_wall(tmp_path, built):
    wall = load(walls.ROOT / "models" / "phase_change.toml")
    radiating = replace(wall, outside=Boundary("convection", 15, emissivity=0.9))
    fmu = built(radiating, "native", optimised=True)
    direct, through = (
        read_result(
            coupled(tmp_path, box(SHORT), surfaces={"South": given}, compare=False).series["South"]
        )
        for given in (wall, fmu)
    )
    own, theirs = (through[f"T_{whose}_inside [degC]"] for whose in ("surface", "energyplus"))
    assert own == pytest.approx(theirs, abs=5e-3)
    assert np.std(theirs - direct["T_energyplus_inside [degC]"]) < 0.03


def test_the_switchable_insulation_example():
    outcome = runpy.run_path(str(walls.ROOT / "examples" / "switchable_insulation.py"))["outcome"]
    assert -80 < outcome.comparison["cooling_percent"] < -30
