"""How long a communication step a light room bears, for each kind of inside boundary.

The master is the cautious kind: the wall and the room each hold what the other gave at the
last communication point. The yardstick is the same room, solved as one system.
"""

import math
import tempfile
from dataclasses import replace
from pathlib import Path

import fmpy
import numpy as np

import wallfmu
from wallfmu.zone import Zone

FILM, CAPACITY, HEATER = 7.7, 3600.0, 10.0  # W/K, J/K (3 m3 of air) and W, for 1 m2 of wall
STEPS, STOP = (10, 60, 300, 600, 3600), 86400
SIGNALS = {  # the FMU's input and output on the room's side
    "convection": ("T_air_inside", "Q_convection_inside"),
    "heat_flow": ("Q_flow_inside", "T_surface_inside"),
    "temperature": ("T_surface_inside", "Q_flow_inside"),
}
wall = wallfmu.load(Path(__file__).parents[1] / "models" / "facade.toml")


def coupled_air(kind: str, step: float, folder: str) -> list[float]:
    """Return the air's temperature at each communication point, until the run is far astray."""
    description = fmpy.read_model_description(folder)
    number = {variable.name: variable.valueReference for variable in description.modelVariables}
    given, taken = ([number[name]] for name in SIGNALS[kind])
    fmu = fmpy.instantiate_fmu(folder, description)
    fmu.setupExperiment(startTime=0.0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    air = [wall.T_start]
    while len(air) <= STOP / step:
        (held,) = fmu.getReal(taken)
        if abs(air[-1] - wall.T_start) > 50 or abs(held) > 1000:
            break
        if kind == "heat_flow":  # the film is in the room's model, against the held surface
            fmu.setReal(given, [FILM * (air[-1] - held)])
            settled = held + HEATER / FILM
            after = settled + (air[-1] - settled) * math.exp(-step * FILM / CAPACITY)
        else:
            fmu.setReal(given, [air[-1] - (held / FILM if kind == "temperature" else 0)])
            after = air[-1] + step * (HEATER - held) / CAPACITY
        fmu.doStep((len(air) - 1) * step, step)
        air.append(after)
    fmu.freeInstance()
    return air


def largest_errors(kind: str) -> list[float]:
    """Return the air's largest error in K at each of the steps; infinite if it runs away."""
    inside = wall.inside if kind == "convection" else wallfmu.Boundary(kind)
    errors = []
    with tempfile.TemporaryDirectory() as scratch:
        path = wallfmu.build_fmu(replace(wall, inside=inside), Path(scratch, "wall.fmu"))
        folder = fmpy.extract(path, Path(scratch, "wall"))
        for step in STEPS:
            time = np.arange(0, STOP + 1, step)
            zone = Zone(volume=CAPACITY / 1200, walls={"wall": wall})
            right = zone.simulate(time, {"Q_gains": HEATER})["T_air"]
            air = coupled_air(kind, step, folder)
            errors.append(np.abs(air - right).max() if len(air) == len(time) else math.inf)
    return errors


if __name__ == "__main__":
    print("| Inside boundary |", " | ".join(f"{step} s" for step in STEPS), "|")
    print("|---" * (len(STEPS) + 1) + "|")
    for kind in SIGNALS:
        cells = (f"{e:.2f} K" if e < math.inf else "runs away" for e in largest_errors(kind))
        print(f"| `{kind}` |", " | ".join(cells), "|")
