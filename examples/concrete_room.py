"""A room behind concrete and insulation as a network of seven nodes, and forward Euler's limit."""

import warnings

import numpy as np

from wallfmu import WallWarning
from wallfmu.zone import Network

AREA, VOLUME = 9.0, 27.0  # m2, m3
# Each slice's thickness (m), conductivity (W/(m K)) and heat capacity (J/(m3 K)).
SLICES = 4 * [(0.05, 2.0, 2.5e6)] + 2 * [(0.04, 0.04, 2.0e6)]

network = Network()
network.add_temperature("outdoors")
last, behind = "outdoors", 1 / 10  # the node so far, and the m2 K/W between it and the next slice
for number, (thickness, conductivity, capacity) in enumerate(SLICES, 1):
    half = thickness / conductivity / 2
    network.add_node(f"slice {number}", AREA * thickness * capacity)
    network.add_branch(last, f"slice {number}", AREA / (behind + half))
    last, behind = f"slice {number}", half
network.add_node("air", 1200 * VOLUME)
network.add_branch(last, "air", AREA / (behind + 1 / 4))
network.add_heat("heater", "air")


def outdoor_step(step: float, method: str) -> dict[str, np.ndarray]:
    """Follow a rise of 1 K outdoors for 60 days."""
    with warnings.catch_warnings(action="ignore", category=WallWarning):  # the growth is the point
        time = np.arange(0, 60 * 86400, step)
        return network.simulate(time, {"outdoors": 1.0}, start=0.0, method=method)


eigenvalues = -1 / network.time_constants()[::-1]
gain = network.steady_state({"outdoors": 0.0, "heater": 1.0})["air"]

if __name__ == "__main__":
    print("Eigenvalues, 1/s:", *(f"{value:.4e}" for value in eigenvalues))
    print(f"Forward Euler is stable up to {network.stability_limit():.0f} s")
    print(f"The room rises by {gain:.4f} K for each W of heating")
    print("The room's air, 60 days after a rise of 1 K outdoors:")
    for step, method in ((1819, "forward"), (1827, "forward"), (1827, "backward")):
        print(f"  {method:8} Euler at {step} s: {outdoor_step(step, method)['air'][-1]:.4g} K")
