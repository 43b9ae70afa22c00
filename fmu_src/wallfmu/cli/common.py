"""What the commands share: the wall that the arguments name, and tables for the terminal."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..base.errors import WallError, located
from ..formats.walls.loading import load
from ..model.kinds import fit_for, supports
from ..model.section import Section
from ..model.wall import LUMPINGS, METHODS, Wall


def add_wall(parser: ArgumentParser, also: str = "", *, several: bool = False) -> None:
    """Add the file, or any number of them, and what picks or changes the wall in it."""
    add, about = parser.add_argument, f"a wall file{also}, or an IDF or epJSON file"
    add("wall", nargs="*" if several else None, metavar="WALL", help=about)
    add("--construction", metavar="NAME", help="which construction of an IDF or epJSON file")
    films = "OUTSIDE INSIDE in W/(m2 K), or with no values ISO 6946's 25 and 7.7"
    about = f"give the faces surface heat transfer coefficients: {films}"
    add("--films", nargs="*", metavar="H", help=about)
    add("--method", choices=METHODS, metavar="M", help=f"one of {', '.join(METHODS)}")
    add("--lumping", choices=LUMPINGS, help="of the differential-difference method")


def add_output(parser: ArgumentParser, example: str, about: str, required: bool = False) -> None:
    """Add the file or folder to write."""
    parser.add_argument("-o", "--output", metavar=example, required=required, help=about)


def add_states(parser: ArgumentParser) -> None:
    """Add the count of states that a host's solver integrates."""
    about = "how many states a solver has to integrate (default: what 'wallfmu info' tells)"
    parser.add_argument("--states", type=int, metavar="N", help=about)


def chosen_wall(arguments: Namespace) -> Wall | Section:
    """Load the wall or section, as the command line changes it."""
    model = load(arguments.wall, arguments.construction)
    with located(arguments.wall):
        return with_options(model, arguments)


def with_options(model: Any, arguments: Namespace) -> Wall | Section:
    """Give a model the films, the method and the lumping of the command line."""
    if (films := arguments.films) is not None:
        wall = fit_for(model, "layers", "--films")
        if len(films) not in (0, len(wall.faces)):
            raise WallError(f"--films takes no value, or one for each of: {', '.join(wall.faces)}")
        with located("--films"):
            model = wall.with_films(*map(_number_or_text, films))
    method = arguments.method or model.method
    if method == model.method and not arguments.lumping:
        return model
    if not supports(model, "layers"):
        fit_for(model, "another method", "--lumping" if arguments.lumping else f"--method {method}")
    if arguments.lumping == "optimized" and method != "differential-difference":
        raise WallError("--lumping optimized needs --method differential-difference")
    return replace(model, method=method, lumping=arguments.lumping or model.lumping)


def _number_or_text(word: str) -> float | str:
    try:
        return float(word)
    except ValueError:
        return word


def print_table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Print rows with the leading columns to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [
            cell.ljust(width) if index < text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        print(("  " + "  ".join(cells)).rstrip())


def amount(value: float | None, unit: str, scale: float = 1.0) -> str:
    """Show a figure in units of `scale`; nothing if it has no value."""
    return "" if value is None else f"{value / scale:.4g} {unit}"


def duration(seconds: float) -> str:
    """Show a time in hours or seconds."""
    return amount(seconds, "h", 3600) if seconds >= 3600 else amount(seconds, "s")
