"""The model in an FMU's resources: a wall by its layers, or a system by its matrices.

Released FMUs must keep running, so a field that is renamed must keep its key here. A resource
with no version is of the first form: a wall's table alone, or a system with its rows as lists.
"""

import json

import numpy as np

from ..base.errors import WallError
from ..conduction.signals import Face, Signal
from ..conduction.system import Modes, System
from ..formats.walls.wall_table import Table, wall_from_table
from ..model.wall import Wall

VERSION = 2
Packed = Wall | System
_SETTINGS = ("name", "about", "T_start", "steady_start", "ramp_inputs", "size_name", "size")
_NUMBERS = ("reference", "warming", "energy_count")
# Each matrix, and what its columns are.
_MATRICES = dict.fromkeys(["drive", "temperature_inputs", "flow_inputs", "flow_residual"], "inputs")
_MATRICES |= dict.fromkeys(["temperature_modes", "flow_modes"], "modes")


def packed(table: Table) -> bytes:
    """Write the resource, from a table with a "wall" or a "system"."""
    return json.dumps({"version": VERSION} | table, default=np.ndarray.tolist).encode()


def unpacked(content: bytes) -> Packed:
    """Read the resource of any release."""
    table = json.loads(content)
    if table.get("version", 1) > VERSION:
        raise WallError("a later release of wallfmu built this FMU; upgrade wallfmu to run it")
    if "system" in table:
        return _system(table["system"])
    return wall_from_table(table["wall"] if "version" in table else table)


def table_from_system(system: System) -> Table:
    """Return the table of a system that is stepped by the exact method."""
    return {key: getattr(system, key) for key in _SETTINGS} | {
        "faces": {side: [face.kind, face.area, face.h] for side, face in system.faces.items()},
        **{
            key: [[s.role, s.place, s.unit, s.description, s.start] for s in signals]
            for key, signals in (("inputs", system.inputs), ("outputs", system.outputs))
        },
        "modes": {key: getattr(system.modes, key) for key in (*_NUMBERS, "rates", *_MATRICES)},
    }


def _system(table: Table) -> System:
    given = table["modes"]
    widths = {"modes": len(given["rates"]), "inputs": len(given["flow_inputs"][0])}
    modes: Table = {key: given[key] for key in _NUMBERS}
    modes["rates"] = np.array(given["rates"], float)
    for key, across in _MATRICES.items():  # an empty list has lost its width
        modes[key] = np.array(given[key], float).reshape(len(given[key]), widths[across])
    return System(
        **{key: table[key] for key in _SETTINGS},
        faces={side: Face(*row[:3]) for side, row in table["faces"].items()},
        inputs=[Signal(*row) for row in table["inputs"]],
        outputs=[Signal(*row) for row in table["outputs"]],
        modes=Modes(**modes),
    )
