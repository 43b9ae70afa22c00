"""wallfmu energyplus"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..base.errors import WallError
from ..energyplus import cosimulate
from ..fmi.package import RUNTIMES
from .common import add_output

EXAMPLES = [
    "MODEL.idf --weather SITE.epw --all-surfaces --annual --compare -o run",
    'MODEL.idf --weather SITE.epw --surface "South Wall=models/heavy.toml" -o run',
    'MODEL.idf --weather SITE.epw --construction "Outer Wall=models/steel_frame.toml" -o run',
]


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    add = parser.add_argument
    add("model", metavar="MODEL", help="an IDF or epJSON file; it is never changed")
    add("--weather", metavar="FILE.epw", required=True, help="the weather file")
    for option, about in (
        ("--surface", "couple this surface: as it is, or with a wall file, section file or FMU"),
        ("--construction", "the same for every surface that has this construction"),
    ):
        add(option, nargs="+", action="extend", default=[], metavar="NAME[=WALL]", help=about)
    add("--exterior-walls", action="store_true", help="couple every exterior wall")
    add("--all-surfaces", action="store_true", help="couple every opaque surface that can be")
    add("--annual", action="store_true", help="run a whole year, whatever the model says")
    add("--compare", action="store_true", help="also run the untouched model")
    add("--runtime", choices=RUNTIMES, help="default: native if there is a C compiler")
    add("--installation", metavar="DIR", help="use your own EnergyPlus, from this folder")
    add_output(parser, "DIR", "the folder for the results", required=True)


def run(arguments: Namespace) -> None:
    """Run the coupled model, and say what was done."""
    options = {key: value for key, value in vars(arguments).items() if key != "command"}
    for what in "surface", "construction":
        options[f"{what}s"] = _with_walls(options.pop(what), what)
    print(cosimulate(**options))
    walls = Path(arguments.output, "walls")
    print(f"Wrote EnergyPlus's results to {arguments.output}, and each wall's series to {walls}")


def _with_walls(words: list[str], what: str) -> dict[str, str | None]:
    walls = dict(map(_split, words))
    if len(walls) < len(words):
        raise WallError(f"--{what} names a {what} twice")
    return walls


def _split(argument: str) -> tuple[str, str | None]:
    """Split NAME=WALL at the first sign that a file follows, since a name may hold one too."""
    cuts = [index for index, character in enumerate(argument) if character == "="]
    for cut in cuts:
        if Path(argument[cut + 1 :]).is_file():
            return argument[:cut], argument[cut + 1 :]
    if cuts and argument.lower().endswith((".toml", ".fmu")):
        return argument[: cuts[-1]], argument[cuts[-1] + 1 :]
    return argument, None
