"""Sun behind transparent insulation, stored in concrete: the explicit method on two slices."""

from dataclasses import replace

import numpy as np

import wallfmu
from wallfmu import Boundary, Layer, Probe, Source, Wall

wall = Wall(
    [
        Layer(resistance=0.3, name="transparent insulation"),
        Layer(resistance=0.3, name="air gap"),
        Layer(0.12, 1.7, 2200, 800, name="concrete", slices=2),
    ],
    method="explicit",
    T_start="0 degC",
    outside=Boundary("convection", 20.0),
    inside=Boundary("convection", 10.0),
    sources=[Source(interface=2)],  # the concrete's face absorbs the sun
    probes=[Probe(3, 0.25), Probe(3, 0.75)],  # the two nodes
)
PLACES = {
    "T_interface_2": "absorbing face",
    "T_probe_1": "outer node",
    "T_probe_2": "inner node",
    "T_surface_inside": "room face",
}

time = np.arange(0, 48 * 3600 + 1, 1800.0)
angle = 2 * np.pi * time / 86400
inputs = {
    "T_air_outside": 273.15 - 5 + 5 * np.cos(angle + 3 * np.pi / 4),
    "T_air_inside": 273.15 + 22,
    "Q_source_1": 0.7 * np.maximum(-500 * np.cos(angle), 0),
}
explicit = wallfmu.simulate(wall, time, inputs)
exact = wallfmu.simulate(replace(wall, method="exact"), time, inputs)

if __name__ == "__main__":
    print(f"Critical step: {wallfmu.critical_step(wall):.0f} s")
    for hour in (36, 48):
        print(f"At {hour} h, in degC      explicit    exact")
        for name, place in PLACES.items():
            values = (result[name][2 * hour] - 273.15 for result in (explicit, exact))
            print(f"  {place:20}", *(f"{value:8.4f}" for value in values))
