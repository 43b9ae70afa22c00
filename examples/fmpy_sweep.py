"""Sweep the insulation's thickness in FMPy. It is a parameter, so the FMU is built once."""

import tempfile
from pathlib import Path

from fmpy import simulate_fmu

import wallfmu

wall = wallfmu.load(Path(__file__).parents[1] / "models" / "facade.toml")
losses = {}
with tempfile.TemporaryDirectory() as folder:
    fmu = str(wallfmu.build_fmu(wall, Path(folder, "facade.fmu")))
    for thickness in (0.05, 0.1, 0.2, 0.3):
        values = {"layer2_thickness": thickness, "T_air_outside": 263.15}
        result = simulate_fmu(fmu, stop_time=7 * 86400, output_interval=3600, start_values=values)
        losses[thickness] = result["E_inside"][-1] / 3.6e6

print("Heat that leaves a room at 20 degC, in a week at -10 degC")
for thickness, loss in losses.items():
    print(f"  {1000 * thickness:3.0f} mm of insulation: {loss:.3f} kWh/m2")
