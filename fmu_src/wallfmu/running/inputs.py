"""A run's inputs from a logger's file or from a weather file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import WallError, located, quoted, warn
from ..base.extras import require
from ..base.progress import progress as stage
from ..base.ranges import temperature
from ..base.records import choice
from ..conduction.reduce.model import Model
from ..conduction.signals import Ports
from ..formats.series import reader
from ..formats.series.dates import DATE_ORDERS
from ..formats.series.matching import Reading
from ..formats.text import PathLike
from ..formats.weather.epw import Weather, read_epw
from ..formats.weather.exposure import Exposure, weather_series
from ..model.kinds import fit_for
from .models import opened

if TYPE_CHECKING:
    import pandas

GAPS = ("bridge", "refuse")
DECIMALS = {"point": ".", "comma": ","}


class Outdoors(NamedTuple):
    """The weather that a series came from, and the inputs that it gave."""

    weather: Weather
    exposure: Exposure
    inputs: Mapping[str, Array]


@dataclass(frozen=True, eq=False, repr=False)
class InputSeries(reader.Series):
    """Inputs for `simulate`: `time` in s, and `inputs`, which maps names to arrays in SI units."""

    origin: datetime | None = None  # the stamp of time 0
    index: Any = None  # of the DataFrame that gave the rows
    hold: bool = False
    ports: Ports | None = None  # of the wall that it was read for
    outdoors: Outdoors | None = None

    def __repr__(self) -> str:
        return f"<InputSeries of {extent(self.time)}: {', '.join(self.inputs)}>"

    def to_pandas(self) -> "pandas.DataFrame":
        """Return the inputs as a DataFrame in SI units, which `simulate` takes too."""
        return data_frame(self, self.inputs)


def data_frame(series: InputSeries, columns: Mapping[str, Array]) -> "pandas.DataFrame":
    """Index the columns as the series' rows were: by its own index, by stamps, or by seconds."""
    library = require("pandas", "pandas")
    index = series.index
    if index is None:
        time = series.time if series.stated_time is None else series.stated_time
        index = library.Index(time, name="time [s]")
        if series.origin or series.stamps:
            index = library.TimedeltaIndex(np.rint(1e6 * time).astype("m8[us]"), name="time")
            if series.origin:
                index = series.origin + index
            elif series.stamps:  # clock readings with no date
                index += library.Timedelta(seconds=series.stamps.offsets[0])
    return library.DataFrame({name: np.array(x) for name, x in columns.items()}, index=index)


def extent(time: Array) -> str:
    """Tell the count of these times (s), and their span."""
    return f"{len(time)} rows over {(time[-1] - time[0]) / 3600:g} h"


def read_series(
    path: PathLike,
    wall: Model | PathLike,
    *,
    column: Mapping[str, str | int] | None = None,
    ignore: str | Sequence[str] = (),
    only: Mapping[str, str] | None = None,
    dates: str | None = None,
    time_zone: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    gaps: str = "bridge",
    missing: str | float | Sequence[str | float] | None = None,
    hold: bool = False,
    progress: bool = False,
) -> InputSeries:
    """Read a wall's inputs from a text file or a workbook, as `wallfmu simulate --input` does.

    Args:
        path: The file, with a time column and a column for each input that it sets.
        wall: The wall or section, or the path of its file or FMU. It says which inputs there
            are, and by which area a flow in W/m2 is multiplied.
        column: For an input or "time", the header or number of its column. The input's name
            may carry the column's unit: `{"T_air_outside [degC]": "Sensor 3"}`.
        ignore: The headers of columns to leave out.
        only: Read only the rows that hold this text under this header: `{"sensor": "north"}`.
        dates: How to read 01/02/03: "day-first", "month-first" or "year-first".
        time_zone: The place whose clock the stamps show, such as "Europe/Berlin".
        decimal: How to read 1.234: "point" or "comma".
        sheet: The workbook's sheet, or the table of a Modelica file.
        gaps: "bridge" missing values by a straight line, or "refuse" them.
        missing: Exactly these values, in the file's own units, mean that there is no reading.
            "none" says that no value does. By default the reader judges.
        hold: Each value holds until the next, as in a log that records only changes.
        progress: Show on a terminal how far a slow reading has come.

    >>> series = read_series("models/weather.csv", "models/facade.toml")
    >>> series
    <InputSeries of 97 rows over 96 h: T_air_outside, Q_absorbed_outside, T_air_inside>
    >>> print(series.inputs["T_air_inside"][0])
    291.15
    """
    ports = opened(wall).ports
    codes = None if missing is None else _texts(missing)
    if codes and "none" in codes and codes != ["none"]:
        raise WallError("missing: give either the codes or none, not both")
    reading = Reading(
        columns=_text_pairs("column", column),
        ignored=_texts(ignore),
        only=_text_pairs("only", only),
        dates=dates and choice("dates", dates, DATE_ORDERS),
        time_zone=time_zone,
        decimal=decimal and DECIMALS[choice("decimal", decimal, tuple(DECIMALS))],
        sheet=sheet,
        bridge_gaps=choice("gaps", gaps, GAPS) == "bridge",
        missing=() if codes == ["none"] else codes,
        hold=hold,
    )
    with stage("Reading", 1, shown=progress) as report:
        series = reader.read_series(path, ports, reading, report)
    origin = series.stamps.first if series.stamps else None
    return InputSeries(**vars(series), origin=origin, hold=hold, ports=ports)


def _texts(given: object) -> list[str]:
    many = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(each) for each in (given if many else [given])]  # type: ignore[attr-defined]


def _text_pairs(name: str, given: Mapping[str, object] | None) -> dict[str, str]:
    if given is not None and not isinstance(given, Mapping):
        raise WallError(f"{name} must be a dict, not {quoted(given)}")
    return {str(key): str(value) for key, value in (given or {}).items()}


def read_weather(
    path: PathLike,
    wall: Model | PathLike,
    *,
    tilt: float = 90.0,
    azimuth: float = 180.0,
    absorptance: float = 0.6,
    room_temperature: float | str | None = None,
    sun_shift: float = 0.0,
    gaps: str = "bridge",
) -> InputSeries:
    """Read the air, sun, sky and wind on a wall from an EPW file, as `--weather` does.

    It needs the extra `weather`. The series serves other walls too: `simulate` fits it to their
    area and faces. Its time counts from 1 January, 00:00, in standard time.

    Args:
        path: The weather file.
        wall: The wall, or the path of its file or FMU.
        tilt: In degrees; 0 is a flat roof, and 90 a wall.
        azimuth: Where the outside faces, in degrees clockwise from north.
        absorptance: Of the outside face for sunlight, from 0 to 1.
        room_temperature: In K, or a text such as "21 degC"; 20 degC unless given.
        sun_shift: Take the sun's position so many hours later than each row says.
        gaps: "bridge" missing values by a straight line, or "refuse" them.

    >>> weather = read_weather("chicago.epw", "models/facade.toml", azimuth=270)
    >>> print(weather.inputs["T_air_outside"].min().round(2))
    250.35
    """
    subject = opened(wall)
    with located(subject.fmu or subject.ports.name):
        fit_for(subject.model, "--weather")
    exposure = Exposure(tilt, azimuth, absorptance, sun_shift=sun_shift)
    if room_temperature is not None:
        room = temperature("room-temperature", room_temperature)
        exposure = replace(exposure, room_temperature=room)
    weather = read_epw(path, choice("gaps", gaps, GAPS) == "bridge")
    series = _from_weather(subject.ports, weather, exposure)
    if room_temperature is not None and "T_air_inside" not in series.inputs:
        warn(f"{subject.ports.name}: the room's temperature is not used: no inside face has air")
    return series


def _from_weather(ports: Ports, weather: Weather, exposure: Exposure) -> InputSeries:
    series = weather_series(ports, weather, exposure)
    for values in series.inputs.values():
        values.flags.writeable = False  # a change in place would be lost on another wall
    outdoors = Outdoors(weather, exposure, dict(series.inputs))
    origin = datetime(weather.year, 1, 1)
    return InputSeries(**vars(series), origin=origin, ports=ports, outdoors=outdoors)


def fitted(series: InputSeries, model: Model, ports: Ports) -> InputSeries:
    """Return a series that was read for one model as it holds for another, with these `ports`."""
    if series.outdoors:
        fit_for(model, "--weather")
    if series.ports is None or series.ports.faces == ports.faces:
        return series
    if series.outdoors:
        weather, exposure, made = series.outdoors
        own = _from_weather(ports, weather, exposure)
        changed = {name: x for name, x in series.inputs.items() if x is not made.get(name)}
        kept = {
            name: x for name, x in own.inputs.items() if name in series.inputs or name not in made
        }
        return replace(own, inputs=kept | changed)
    areas = [[face.area for face in each.faces.values()] for each in (series.ports, ports)]
    flows = [s.name for s in ports.inputs if s.is_flow and np.any(series.inputs.get(s.name, 0))]
    if flows and set(areas[0]) != set(areas[1]):
        warn(
            f"the series was read for a face of {areas[0][0]:g} m2, and this one has "
            f"{areas[1][0]:g}; {flows[0]} keeps its watts. If the file gives W/m2, read it again"
        )
    return series
