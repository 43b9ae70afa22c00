"""wallfmu equivalent"""

import cmath
import math
import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..base.errors import WallError, located, quoted
from ..conduction.analyse.equivalent import Equivalence, equivalence
from ..formats.output import check_apart, replacing
from ..formats.walls.writing import idf_text, wall_file_text
from .common import add_output, add_wall, chosen_wall, print_table

EXAMPLES = ["models/steel_frame.toml -o steel_frame.idf", "models/balcony.toml -o layers.toml"]
_WRITERS = {".idf": idf_text, ".toml": wall_file_text}
_FINISH = "Give the first and last layer the roughness and absorptances of your real finishes."


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    add_wall(parser, " or section file")
    about = "OUT.idf for objects to paste into an EnergyPlus model, or OUT.toml for a wall file"
    add_output(parser, "FILE", about, required=True)


def run(arguments: Namespace) -> None:
    """Write the layers, and say how well they fit and what they stand for."""
    output = Path(arguments.output)
    if (suffix := output.suffix.lower()) not in _WRITERS:
        raise WallError(f"{output}: the name must end in .idf or .toml")
    check_apart([output], [arguments.wall])
    _check_no_building(output)
    model = chosen_wall(arguments)
    with located(arguments.wall):
        found = equivalence(model)
        notes = _notes(found) + [_FINISH] * (suffix == ".idf")
        text = _WRITERS[suffix](found.wall, notes)
    with replacing(output) as scratch:
        scratch.write_text(text, encoding="utf-8")
    print(*notes, sep="\n")
    _print_errors(found.ratios)
    _print_areas(found.areas)
    print(f"Wrote {output}")


def _check_no_building(output: Path) -> None:
    try:
        content = output.read_bytes() if output.is_file() else b""
    except OSError:
        return  # writing will say what is amiss
    if re.search(rb"(?im)^[ \t]*(zone|building)[ \t]*,", content):
        raise WallError(
            f"{output}: this is a building's model, and would be overwritten; "
            "write to a new file, and paste that in"
        )


def _notes(found: Equivalence) -> list[str]:
    wall = found.wall
    if not found.ratios:
        return [f"{quoted(wall.name)} has plain layers, and is written as it is."]
    notes = [
        f"{len(wall.layers)} plain layers that act as {quoted(wall.name)} does. "
        "They are a fit, not real materials.",
        f"Their U-value is {wall.U_value:.4f} W/(m2 K), with surface heat transfer coefficients "
        f"of {wall.outside.h:.3g} and {wall.inside.h:.3g} W/(m2 K).",
    ]
    if found.areas:
        notes.append(f"Give their surface an area of {wall.area:.4g} m2, that of the inside faces.")
    return notes


def _print_errors(ratios: dict[str, complex]) -> None:
    if ratios:
        print("Their error at a period of 24 h:")
        rows = [
            [name, f"{100 * (abs(x) - 1):+.1f} %", f"{-cmath.phase(x) * 12 / math.pi:+.2f} h"]
            for name, x in ratios.items()
        ]
        print_table([["", "amplitude", "delay"], *rows])


def _print_areas(areas: dict[str, tuple[float, float]]) -> None:
    if areas:
        print("Take the areas that they stand for out of the model's own walls and floors:")
        rows = [[name, *(f"{area:.4g} m2" for area in pair)] for name, pair in areas.items()]
        print_table([["boundary", "faces along y", "faces along x"], *rows])
