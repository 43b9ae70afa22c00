"""wallfmu simulate"""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import ExitStack, nullcontext
from typing import Any

import numpy as np

from ..base.errors import WallError, located, quoted
from ..base.progress import progress
from ..base.units import KILOWATT_HOUR
from ..fmi.description import identifier
from ..formats.file_kinds import is_fmu
from ..formats.output import check_apart, in_folder, replacing
from ..formats.results import in_users_unit
from ..formats.series.dates import DATE_ORDERS
from ..plots import check_picture
from ..running.engines import faster_in_c, is_linear
from ..running.inputs import DECIMALS, GAPS, InputSeries, read_series, read_weather
from ..running.models import opened
from ..running.runs import simulate
from .common import add_output, add_wall, chosen_wall, duration, print_table

SPELLING_OPTIONS = ("time_zone", "dates", "decimal", "missing")
SERIES_OPTIONS = ("column", "ignore", "only", "sheet", "hold", *SPELLING_OPTIONS)
WEATHER_OPTIONS = ("tilt", "azimuth", "absorptance", "room_temperature", "sun_shift")
WALL_OPTIONS = ("construction", "method", "lumping", "films", "runtime")
SUMMARISED = ("T_surface", "Q_flow", "T_probe", "liquid_fraction")
IN_C = "this wall is not linear, so it runs in the C engine; --runtime python is slower"
IN_NUMPY = "this wall is not linear, and slow in numpy; install a C compiler or the extra 'native'"
EXAMPLES = [
    "models/facade.toml --input models/weather.csv -o result.csv --plot result.png",
    "models/facade.toml --input models/weather.csv --periodic --json",
    'models/facade.toml --input LOG.csv --column "T_air_outside [degC]=Sensor 3" -o result.xlsx',
    "models/facade.toml --weather SITE.epw --azimuth 270 -o west.csv",
]


def declare(parser: ArgumentParser) -> None:
    """Add the arguments."""
    add_wall(parser, ", an FMU")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    about = "text or .xlsx: a time column, and one for each input"
    add("--input", metavar="SERIES.csv", help=about)
    add("--weather", metavar="FILE.epw", help="outdoor air and sun from a weather file")
    add_output(parser, "OUT.csv", "a CSV file, an .xlsx workbook, or a folder such as dist/")

    add = parser.add_argument
    add("--step", type=float, metavar="S", help="write a row every S seconds")
    add("--plot", metavar="OUT.png", help="draw the result")
    add("--json", action="store_true", help="print the summary as JSON, in SI units")
    about = "start as the run ends, as if it had always repeated"
    add("--periodic", action="store_true", help=about)
    about = "numpy or the C engine (default: the C engine for a wall that is not linear)"
    add("--runtime", choices=("python", "native"), help=about)
    about = "what to do where a few values are missing (default: bridge)"
    add("--gaps", choices=GAPS, default="bridge", help=about)

    add = parser.add_argument_group("with --input").add_argument
    about = "read an input or the time from a column, by header or number; INPUT may carry a unit"
    add("--column", action="append", metavar="INPUT=HEADER", help=about)
    add("--ignore", action="append", metavar="HEADER", help="leave a column out")
    add("--only", action="append", metavar="HEADER=VALUE", help="read only rows with this value")
    add("--hold", action="store_true", default=None, help="each value holds until the next row")
    about = "exactly these values mean no reading; or 'none' (default: the reader judges)"
    add("--missing", nargs="+", action="extend", metavar="CODE", help=about)
    add("--time-zone", metavar="ZONE", help="whose clock the stamps show, such as Europe/Berlin")
    add("--dates", choices=DATE_ORDERS, help="how to read 01/02/03")
    add("--decimal", choices=DECIMALS, help="how to read 1.234")
    add("--sheet", metavar="NAME", help="a workbook's sheet, or Modelica's table")

    add = parser.add_argument_group("with --weather").add_argument
    add("--tilt", type=float, metavar="DEG", help="0 is a flat roof (default: 90)")
    add("--azimuth", type=float, metavar="DEG", help="clockwise from north (default: 180)")
    add("--absorptance", type=float, metavar="A", help="for sunlight (default: 0.6)")
    add("--room-temperature", metavar="T", help='in K, or such as "20 degC" (the default)')
    about = "take the sun's position so much later than each row says"
    add("--sun-shift", type=float, metavar="HOURS", help=about)


def run(arguments: Namespace) -> None:
    """Run the wall or FMU, write the result and its picture, and print a summary."""
    packed = is_fmu(arguments.wall)
    if packed:
        _refuse(arguments, WALL_OPTIONS, "cannot change an FMU; give the wall file")
    wall = arguments.wall if packed else chosen_wall(arguments)
    stem = identifier(opened(wall).ports.name)
    table = arguments.output and in_folder(arguments.output, f"{stem}.csv")
    picture = arguments.plot and in_folder(arguments.plot, f"{stem}.png")
    check_apart([table, picture], [arguments.wall, arguments.input or arguments.weather])
    if picture:
        check_picture(picture)
    series = _series(arguments, wall)
    if not (packed or arguments.runtime or is_linear(wall)):
        _say(IN_C if faster_in_c(wall) else IN_NUMPY)
    with ExitStack() as stack:
        # Both files appear together, or neither; a path that cannot be written fails first.
        scratch = {path: stack.enter_context(replacing(path)) for path in (table, picture) if path}
        with nullcontext() if packed else located(arguments.wall):  # an FMU names itself
            result = simulate(
                wall,
                series,
                periodic=arguments.periodic,
                step=arguments.step,
                runtime=arguments.runtime or "auto",
                profile=bool(picture),
                progress=True,
            )
        if result.runtime == "python" and (packed or arguments.runtime == "native"):
            _say("the periodic start of a linear wall has a closed form, which numpy has solved")
        if table:
            with located(table):
                result.write(scratch[table], progress=True)
        if picture:
            with progress("Drawing"):
                result.plot(scratch[picture])
    if arguments.json:
        print(json.dumps(result.summary(), indent=2))
        return
    _summarise(result.summary(), series)
    for path in scratch:
        print(f"Wrote {path}")


def _refuse(arguments: Namespace, options: Sequence[str], cause: str) -> None:
    for option in _given(arguments, options):
        raise WallError(f"--{option.replace('_', '-')} {cause}")


def _given(arguments: Namespace, options: Sequence[str]) -> dict[str, Any]:
    return {key: value for key in options if (value := getattr(arguments, key)) is not None}


def _series(arguments: Namespace, wall: Any) -> InputSeries:
    if arguments.weather:
        _refuse(arguments, SERIES_OPTIONS, "goes with --input, not with --weather")
        options = _given(arguments, WEATHER_OPTIONS)
        with progress("Reading"):
            return read_weather(arguments.weather, wall, gaps=arguments.gaps, **options)
    _refuse(arguments, WEATHER_OPTIONS, "goes with --weather, not with --input")
    options = _given(arguments, SERIES_OPTIONS)
    options["column"] = _pairs("--column", arguments.column, "INPUT=HEADER, once for each input")
    options["only"] = _pairs("--only", arguments.only, "HEADER=VALUE, once for each header")
    return read_series(arguments.input, wall, gaps=arguments.gaps, progress=True, **options)


def _pairs(option: str, texts: Sequence[str] | None, form: str) -> dict[str, str]:
    pairs = {}
    for text in texts or []:
        key, _, value = text.partition("=")
        if not value or key in pairs:
            raise WallError(f"{option} {quoted(text)}: write {form}")
        pairs[key] = value
    return pairs


def _say(notice: str) -> None:
    print(f"wallfmu: {notice}", file=sys.stderr)


def _summarise(figures: dict[str, Any], series: InputSeries) -> None:
    print(f"{figures['name']}: {figures['rows']} rows over {figures['duration'] / 3600:g} h")
    rows = [["", "", "least", "greatest", "last"]]
    for name, output in figures["outputs"].items():
        if name.startswith(SUMMARISED):
            values = np.array([output[key] for key in rows[0][2:]])
            unit, values = in_users_unit(series, output["unit"], values)
            rows.append([name, unit, *(f"{round(value, 3) + 0:.3f}" for value in values)])
    print_table(rows, 2)
    lost, gained = (
        {side: heat / KILOWATT_HOUR for side, heat in figures[key].items()}
        for key in ("heat_lost", "heat_gained")
    )
    net = ", ".join(f"{side} {lost[side] - gained[side]:.4g}" for side in lost)
    stored = figures["heat_stored"] / KILOWATT_HOUR
    stored = stored if abs(stored) > 1e-9 * sum(lost.values()) else 0.0  # less is rounding
    print(f"  Heat into the wall, kWh: {net}{'; ' * bool(net)}stored {stored:.4g}")
    for side in lost:
        heats = f"lost {lost[side]:.4g} kWh to the wall, and gained {gained[side]:.4g} kWh from it"
        print(f"  The {side} {heats}")
    for name, start in figures["inputs_not_given"].items():
        print(f"  {name} was not given, and stayed at {start['value']:g} {start['unit']}")
    if figures["depends_on_start"]:
        slowest = figures["slowest_time_constant"]
        why = f"slowest time constant is {duration(slowest)}" if slowest else "ground is slow"
        print(f"  The {why}, so the start affects this run.")
        print("  --periodic starts the wall as the run ends.")
