"""When to start heating after a night set-back, by the single-path model of a room."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import wallfmu
from wallfmu import Boundary
from wallfmu.zone import single_path

STEP = 900.0  # s
NIGHT = 56  # steps from 18:00, when the heating stops, to 08:00
VOLUME, VENTILATION, BOOST = 150.0, 25.0, 2500.0  # m3, W/K, W at full power

wall = wallfmu.load(Path(__file__).parents[1] / "models" / "ashrae140_900_wall.toml")
wall = replace(
    wall, area=60.0, outside=Boundary("convection", 25.0), inside=Boundary("convection", 7.7)
)
model = single_path(wall, STEP, air_capacity=1200 * VOLUME, ventilation=VENTILATION)


def boost_steps(outdoors: float) -> int | None:
    """Return the fewest steps at full power that bring the room back to 20 degC at 08:00."""
    # The model works in changes from the evening's steady state, with this much heating.
    steady = (wall.U_value * wall.area + VENTILATION) * (20 - outdoors)
    for count in range(NIGHT + 1):
        heating = np.where(np.arange(NIGHT) >= NIGHT - count, BOOST, 0.0)
        room = model.run(np.column_stack([np.zeros(NIGHT), heating - steady]))
        if room[-1, 0] >= 0:
            return count
    return None


if __name__ == "__main__":
    for outdoors in (10, 5, 0, -5, -10, -15):
        count = boost_steps(outdoors)
        assert count is not None, "the heater is too small to hold 20 degC"
        hour, minute = divmod(round(8 * 60 - count * STEP / 60) % 1440, 60)
        print(f"{outdoors:3} degC outdoors: start at {hour:02}:{minute:02}")
