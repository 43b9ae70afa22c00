"""wallfmu info. The modules `wall` and `section` each have `figures_of` and `show`."""

import json
import warnings
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from ...base.errors import located
from ...formats.output import check_apart, in_folder, replacing
from ...model.section import Section
from ..common import add_wall, chosen_wall
from . import section, wall

EXAMPLES = [
    "models/facade.toml",
    "models/slab_edge.toml --steady",
    'MODEL.idf --construction "Exterior Wall" --json',
]


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    add_wall(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, in SI units")
    about = "the steady figures alone, such as psi and f_Rsi; much quicker for a section"
    parser.add_argument("--steady", action="store_true", help=about)
    parser.add_argument("--plot", metavar="OUT.png", help="draw the section and its response")


def run(arguments: Namespace) -> None:
    """Print the figures of a wall or section, and draw it if asked."""
    model = chosen_wall(arguments)
    kind = section if isinstance(model, Section) else wall
    picture = arguments.plot and in_folder(arguments.plot, f"{Path(arguments.wall).stem}.png")
    if picture:
        from ... import plots  # it brings in the series readers

        check_apart([picture], [arguments.wall])
        plots.check_picture(picture)
    with located(arguments.wall):
        figures = kind.figures_of(model, arguments.steady)
    if picture:
        # The figures have given the notices.
        with replacing(picture) as scratch, warnings.catch_warnings(action="ignore"):
            draw: Any = plots.plot_section if kind is section else plots.plot_wall
            draw(scratch, model)
    if arguments.json:
        print(json.dumps(figures, indent=2))
        return
    kind.show(model, figures)
    if picture:
        print(f"Wrote {picture}")
