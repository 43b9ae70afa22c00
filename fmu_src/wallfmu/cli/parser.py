"""The arguments of every command. Nothing heavy is imported here, so that --help is quick."""

import argparse
from collections.abc import Callable

from ..version import __version__
from ..wall import LUMPINGS, METHODS

Parser = argparse.ArgumentParser

_OVERVIEW = """examples:
  wallfmu info models/facade.toml
  wallfmu build models/facade.toml -o facade.fmu
  wallfmu simulate facade.fmu --input models/weather.csv -o result.csv

Units are SI, layers run from outside to inside, and heat flow is positive into the wall.
'wallfmu COMMAND --help' gives a command's options and examples."""


def make_parser() -> Parser:
    """Declare the commands."""
    style = argparse.RawDescriptionHelpFormatter
    parser = Parser(
        prog="wallfmu",
        description="Transient heat conduction through layered walls, as an FMI 2.0 FMU.",
        epilog=_OVERVIEW,
        formatter_class=style,
    )
    parser.add_argument("--version", action="version", version=f"wallfmu {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, (declare, summary, examples) in _COMMANDS.items():
        epilog = "examples:" + "".join(f"\n  wallfmu {name} {example}" for example in examples)
        # An abbreviation that works today could stop working when an option is added.
        declare(
            commands.add_parser(
                name,
                help=summary,
                description=summary,
                epilog=epilog,
                formatter_class=style,
                allow_abbrev=False,
            )
        )
    return parser


def _wall(parser: Parser, also: str = "") -> None:
    parser.add_argument("wall", metavar="WALL", help=f"a wall file{also}, or an IDF or epJSON file")
    parser.add_argument(
        "--construction", metavar="NAME", help="which construction of an IDF or epJSON file"
    )
    parser.add_argument(
        "--method", choices=METHODS, metavar="M", help=f"one of {', '.join(METHODS)}"
    )
    parser.add_argument("--lumping", choices=LUMPINGS, help="of the differential-difference method")


def _build(parser: Parser) -> None:
    _wall(parser)
    parser.add_argument("-o", "--output", metavar="OUT.fmu", help="default: the wall's name, here")
    parser.add_argument(
        "--runtime",
        choices=("python", "native"),
        default="python",
        help="python (default) needs Python in the host; native is plain C",
    )
    parser.add_argument(
        "--platform",
        nargs="+",
        action="extend",
        default=[],
        choices=("linux64", "win64", "darwin64", "all"),
        metavar="P",
        help="of a native FMU: linux64, win64, darwin64 or all (default: this machine's)",
    )


def _simulate(parser: Parser) -> None:
    _wall(parser, ", an FMU")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "--input", metavar="SERIES.csv", help="a time column, and one for each input"
    )
    source.add_argument(
        "--weather", metavar="FILE.epw", help="outdoor air and sun from a weather file"
    )
    parser.add_argument(
        "-o", "--output", metavar="OUT.csv", help="without it, only the summary is shown"
    )
    parser.add_argument("--step", type=float, metavar="S", help="write a row every S seconds")
    parser.add_argument("--plot", metavar="OUT.png", help="draw the result")
    series = parser.add_argument_group("with --input")
    series.add_argument(
        "--column",
        action="append",
        metavar="INPUT=HEADER",
        help="read an input, or the time, from a column of another name; INPUT may carry a unit",
    )
    series.add_argument("--ignore", action="append", metavar="HEADER", help="leave a column out")
    series.add_argument(
        "--dates", choices=("day-first", "month-first"), help="how to read 01/02/2024"
    )
    series.add_argument("--decimal", choices=("point", "comma"), help="how to read 1.234")
    weather = parser.add_argument_group("with --weather")
    weather.add_argument("--tilt", type=float, metavar="DEG", help="0 is a flat roof (default: 90)")
    weather.add_argument(
        "--azimuth", type=float, metavar="DEG", help="clockwise from north (default: 180)"
    )
    weather.add_argument(
        "--absorptance", type=float, metavar="A", help="for sunlight (default: 0.6)"
    )
    weather.add_argument(
        "--room-temperature", metavar="T", help='in K, or such as "20 degC" (the default)'
    )


def _info(parser: Parser) -> None:
    _wall(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, in SI units")
    parser.add_argument(
        "--plot", metavar="OUT.png", help="draw the section and the frequency response"
    )


def _coefficients(parser: Parser) -> None:
    _wall(parser)
    parser.add_argument("--step", type=float, metavar="S", required=True, help="in seconds")
    parser.add_argument("--json", action="store_true", help="print JSON")


def _modelica(parser: Parser) -> None:
    _wall(parser)
    parser.add_argument(
        "-o", "--output", metavar="DIR", required=True, help="the folder to write into"
    )


def _energyplus(parser: Parser) -> None:
    parser.add_argument("model", metavar="MODEL", help="an IDF or epJSON file; it is never changed")
    parser.add_argument("--weather", metavar="FILE.epw", required=True, help="the weather file")
    parser.add_argument(
        "--surface",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME[=WALL]",
        help="couple this wall or roof, with its own construction or with a wall file or FMU",
    )
    parser.add_argument("--exterior-walls", action="store_true", help="couple every exterior wall")
    parser.add_argument(
        "--annual", action="store_true", help="run a whole year, whatever the model says"
    )
    parser.add_argument("--compare", action="store_true", help="also run the untouched model")
    parser.add_argument(
        "--runtime", choices=("python", "native"), help="default: native if installed"
    )
    parser.add_argument(
        "--installation", metavar="DIR", help="use your own EnergyPlus, from this folder"
    )
    parser.add_argument(
        "-o", "--output", metavar="DIR", required=True, help="the folder for the results"
    )


_COMMANDS: dict[str, tuple[Callable[[Parser], None], str, list[str]]] = {
    "info": (
        _info,
        "Show a wall's layers, U-value, time constants and dynamic figures.",
        ["models/facade.toml", 'office.idf --construction "Exterior Wall" --json'],
    ),
    "build": (
        _build,
        "Pack a wall as an FMI 2.0 co-simulation FMU.",
        ["models/facade.toml -o facade.fmu", "models/facade.toml --runtime native --platform all"],
    ),
    "simulate": (
        _simulate,
        "Run a wall or its FMU on a series or a weather file.",
        [
            "models/facade.toml --input models/weather.csv -o result.csv --plot result.png",
            'facade.fmu --input logger.csv --column "T_air_outside [degC]=Sensor 3" -o result.csv',
            "models/facade.toml --weather chicago.epw --azimuth 270 -o west.csv",
        ],
    ),
    "coefficients": (
        _coefficients,
        "Print a wall's conduction transfer functions.",
        [
            "models/facade.toml --step 3600",
            "models/heavy.toml --step 3600 --method differential-difference --lumping optimized",
        ],
    ),
    "modelica": (
        _modelica,
        "Write a Modelica package that gives the wall heat ports.",
        ["models/facade.toml -o modelica"],
    ),
    "energyplus": (
        _energyplus,
        "Run an EnergyPlus model with some of its walls computed by FMUs.",
        [
            "office.idf --weather chicago.epw --exterior-walls --annual --compare -o run",
            'office.idf --weather chicago.epw --surface "South Wall=models/heavy.toml" -o run',
        ],
    ),
}
