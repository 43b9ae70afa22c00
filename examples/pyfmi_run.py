"""Run the facade on a daily cycle in PyFMI (conda install -c conda-forge pyfmi)."""

import tempfile
from pathlib import Path

import numpy as np
from pyfmi import load_fmu

import wallfmu

wall = wallfmu.load(Path(__file__).parents[1] / "models" / "facade.toml")
time = np.arange(0, 10 * 86400 + 1, 600.0)
outdoors = 273.15 + 10 * np.sin(2 * np.pi * time / 86400)

with tempfile.TemporaryDirectory() as folder:
    fmu = wallfmu.build_fmu(wall, Path(folder, "facade.fmu"))
    model = load_fmu(str(fmu), log_file_name=str(fmu.with_suffix(".log")))
    model.set("steady_start", True)
    result = model.simulate(
        final_time=time[-1],
        input=("T_air_outside", np.column_stack([time, outdoors])),
        options={"ncp": len(time) - 1, "result_handling": "memory", "silent_mode": True},
    )

last_day = result["Q_flow_inside"][-144:]
print(f"The room loses {last_day.mean():.3f} W/m2, give or take {np.ptp(last_day) / 2:.3f}")
