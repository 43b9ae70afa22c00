"""The single-path model of a room (Pakanen, section 8.2): a recursion for a small controller."""

import numpy as np

from .. import report
from ..base.errors import WallError
from ..base.ranges import amount
from ..conduction.analyse.transfer import TransferFunction, check_two_temperatures, unsoundness
from ..model.wall import Wall
from ..report.recursion import normalised


def single_path(
    wall: Wall, step: float, air_capacity: float, ventilation: float = 0.0
) -> report.Recursion:
    """Return the room's temperature from [outdoor temperature, heating power in W] at `step` s.

    One wall, films included, stands for the whole envelope. With the wall's two-port and
    s = (1 - z)/h, eq. 99 becomes

        (B (C s + H) + area A) T_room = (H B + area) T_outdoor + B Q

    Temperatures are rises over a uniform start.

    Args:
        wall: A linear wall of plain layers, with a temperature or a film on each face.
        step: Of the recursion, in s.
        air_capacity: C, of the air and all that follows it at once, in J/K.
        ventilation: H, the heat that outdoor air takes away, in W/K.

    >>> from wallfmu import Layer, Wall
    >>> room = single_path(Wall([Layer(0.1, 0.5, 1400, 1000)], area=20), 3600, 72000)
    >>> print(room.run([[0.0, 500.0]] * 100)[-1].round(2))  # 500 W through 100 W/K
    [5.]
    """
    check_two_temperatures(wall, step)
    capacity = amount("air_capacity", air_capacity, "J/K")
    leak = amount("ventilation", ventilation, "W/K")
    lumping = report.lumping_constant(wall, step)
    port = report.two_port(wall, lumping)
    heating, own = np.append(port.B, 0.0), np.append(port.A, 0.0)
    room = np.convolve(port.B, [capacity / lumping + leak, -capacity / lumping]) + wall.area * own
    outdoors = leak * heating + wall.area * np.eye(1, len(heating))[0]
    if cause := unsoundness(TransferFunction(room, outdoors, outdoors, outdoors), 1.0):
        raise WallError(
            f"the single-path model at {step:g} s is refused: {cause}; take a longer step"
        )
    return normalised(room, [[outdoors, heating]])
