"""Transient heat conduction through walls, as a library and as an FMI 2.0 FMU.

The names in `__all__` are public, and so are those of `wallfmu.report`, `wallfmu.zone` and
`wallfmu.energyplus`. Every other module is internal.
"""

import importlib
from typing import TYPE_CHECKING

from .base.errors import WallError, WallWarning
from .model.studs import Studs
from .model.wall import Boundary, Layer, Probe, Source, Wall
from .version import __version__

if TYPE_CHECKING:
    from .conduction.analyse.bridge import thermal_bridge
    from .conduction.analyse.equivalent import equivalent_wall
    from .conduction.analyse.periodic import dynamic_properties
    from .conduction.analyse.state_space import critical_step, state_space, time_constants
    from .conduction.analyse.transfer import response_factors, transfer_function
    from .fmi.package import build_fmu
    from .formats.walls.loading import load
    from .model.drawing.parts import Film, Flank, Material, Rectangle
    from .model.section import Section
    from .running.inputs import read_series, read_weather
    from .running.result import Result
    from .running.runs import simulate, temperature_profile

# Imported on first use, so that the command line starts without numpy.
_MODULES = {
    "conduction.analyse.bridge": "thermal_bridge",
    "conduction.analyse.equivalent": "equivalent_wall",
    "conduction.analyse.periodic": "dynamic_properties",
    "conduction.analyse.state_space": "critical_step state_space time_constants",
    "conduction.analyse.transfer": "response_factors transfer_function",
    "fmi.package": "build_fmu",
    "formats.walls.loading": "load",
    "model.drawing.parts": "Film Flank Material Rectangle",
    "model.section": "Section",
    "running.inputs": "read_series read_weather",
    "running.result": "Result",
    "running.runs": "simulate temperature_profile",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = [
    "Boundary",
    "Film",
    "Flank",
    "Layer",
    "Material",
    "Probe",
    "Rectangle",
    "Result",
    "Section",
    "Source",
    "Studs",
    "Wall",
    "WallError",
    "WallWarning",
    "__version__",
    "build_fmu",
    "critical_step",
    "dynamic_properties",
    "equivalent_wall",
    "load",
    "read_series",
    "read_weather",
    "response_factors",
    "simulate",
    "state_space",
    "temperature_profile",
    "thermal_bridge",
    "time_constants",
    "transfer_function",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'wallfmu' has no attribute {name!r}")
        return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return __all__
