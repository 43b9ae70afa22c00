"""wallfmu build"""

from argparse import Namespace
from pathlib import Path

from ..conduction import signals
from ..fmi.description import identifier
from ..fmi.package import build_fmu
from ..formats.output import check_apart
from .common import chosen_wall


def run(arguments: Namespace) -> None:
    """Build the FMU, and list its signals."""
    wall = chosen_wall(arguments)
    path = Path(arguments.output or ".")
    if path.is_dir():
        path /= f"{identifier(wall.name)}.fmu"
    check_apart([path], [arguments.wall])
    build_fmu(wall, path, runtime=arguments.runtime, platforms=arguments.platform)
    print(f"Wrote {path} ({wall.method} method, {arguments.runtime} runtime)")
    print("  inputs: ", ", ".join(signal.name for signal in signals.inputs(wall)))
    print("  outputs:", ", ".join(signal.name for signal in signals.outputs(wall)))
