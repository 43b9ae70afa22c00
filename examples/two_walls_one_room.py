"""A master of your own: a heavy wall and a light roof, each an FMU, around one room's air."""

import tempfile
from dataclasses import replace
from pathlib import Path

import fmpy
import numpy as np

import wallfmu

MODELS = Path(__file__).parents[1] / "models"
STEP, VOLUME, HEATER = 60.0, 60.0, 300.0  # s, m3, W

facade = replace(wallfmu.load(MODELS / "facade.toml"), area=50.0)
roof = wallfmu.load(MODELS / "ashrae140_roof.toml")
roof = replace(roof, area=20.0, outside=facade.outside, inside=facade.inside)
time = np.arange(0, 2 * 86400 + 1, STEP)
outdoors = 278.15 + 5 * np.sin(2 * np.pi * time / 86400)


class WallFmu:
    def __init__(self, wall: wallfmu.Wall, folder: Path) -> None:
        unpacked = fmpy.extract(wallfmu.build_fmu(wall, folder.with_suffix(".fmu")), folder)
        description = fmpy.read_model_description(unpacked)
        number = {variable.name: variable.valueReference for variable in description.modelVariables}
        self.airs = [number["T_air_outside"], number["T_air_inside"]]
        self.film = [number["Q_convection_inside"]]
        self.fmu = fmpy.instantiate_fmu(unpacked, description)
        self.fmu.setupExperiment(startTime=0.0)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()

    def heat_taken(self, start: float, outside: float, inside: float) -> float:
        """Step, and return the J taken from the room: the flow is the step's mean, so exactly."""
        self.fmu.setReal(self.airs, [outside, inside])
        self.fmu.doStep(start, STEP)
        return STEP * self.fmu.getReal(self.film)[0]


air = [293.15]
with tempfile.TemporaryDirectory() as scratch:
    walls = [WallFmu(facade, Path(scratch, "facade")), WallFmu(roof, Path(scratch, "roof"))]
    for start, outside in zip(time, (outdoors[:-1] + outdoors[1:]) / 2, strict=False):
        taken = sum(wall.heat_taken(start, outside, air[-1]) for wall in walls)
        air.append(air[-1] + (HEATER * STEP - taken) / (1200 * VOLUME))
    for wall in walls:
        wall.fmu.terminate()
        wall.fmu.freeInstance()

for hour in range(0, 49, 8):
    print(f"{hour:2} h: room air {air[int(3600 * hour / STEP)] - 273.15:.2f} degC")
