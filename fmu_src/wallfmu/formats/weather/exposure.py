"""A wall's inputs from a weather file: outdoor air, absorbed sun, the sky, and the wind's film."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Array
from ...base.errors import WallError
from ...base.extras import require
from ...base.ranges import STEFAN_BOLTZMANN, ZERO_CELSIUS, Quantity, within
from ...conduction.signals import Ports
from ...model.wall import USUAL_FILMS
from ..series.reader import Series
from . import epw
from .epw import Weather
from .sun import read_sun

GROUND_REFLECTANCE = 0.2
RADIATIVE_FILM = 4.1  # W/(m2 K): 4 epsilon sigma T^3 for an emissivity of 0.9 at 0 degC
ROOF_FILM, FLOOR_FILM = 10.0, 5.9  # W/(m2 K): ISO 6946's 0.10 and 0.17 m2 K/W
USUAL_COVER = 5.0  # tenths of the sky
_RANGES = {"tilt": (0, 180), "azimuth": (0, 360), "absorptance": (0, 1), "sun_shift": (-24, 24)}


@dataclass(frozen=True)
class Exposure:
    """How a wall stands. Angles are in degrees: tilt 0 is a flat roof, azimuth 180 faces south."""

    tilt: float = 90.0
    azimuth: float = 180.0
    absorptance: float = 0.6
    room_temperature: float = 293.15  # K
    sun_shift: float = 0.0  # hours

    def __post_init__(self) -> None:
        for key, (least, most) in _RANGES.items():
            within(key.replace("_", "-"), getattr(self, key), Quantity("", least, most))


def usual_films(tilt: float) -> dict[str, float]:
    """Return ISO 6946's film in W/(m2 K) for each face, at a tilt in degrees.

    Heat flow counts as horizontal within 30 degrees; else it rises in a roof, and falls in a floor.
    """
    inside = ROOF_FILM if tilt < 60 else FLOOR_FILM if tilt > 120 else USUAL_FILMS["inside"]
    return USUAL_FILMS | {"inside": inside}


def incident_sun(weather: Weather, exposure: Exposure) -> Array:
    """Return each row's mean irradiance on the face in W/m2, with Perez's sky."""
    irradiance = require("pvlib", "weather").irradiance
    sun = read_sun(weather, exposure.sun_shift)
    horizontal = sun.beam * np.maximum(np.cos(np.radians(sun.zenith)), 0) + sun.diffuse
    parts = irradiance.get_total_irradiance(
        exposure.tilt,
        exposure.azimuth,
        sun.zenith,
        sun.azimuth,
        sun.beam,
        horizontal,
        sun.diffuse,
        dni_extra=sun.in_space,
        albedo=GROUND_REFLECTANCE,
        model="perez",
    )
    # Perez's sky is undefined with no diffuse light, and with the sun down at the row's middle.
    even_sky = irradiance.isotropic(exposure.tilt, sun.diffuse)
    sky = np.where((sun.zenith < 90) & (sun.diffuse > 0), parts["poa_sky_diffuse"], even_sky)
    return parts["poa_direct"] + sky + parts["poa_ground_diffuse"]


def sky_radiation(weather: Weather, air: Array) -> Array:
    """Return the sky's infrared on the horizontal in W/m2, under air of these temperatures (K).

    Where the file lacks it for long, it is e sigma T_air^4, with N tenths of opaque cloud in
    e = (0.787 + 0.764 ln(T_dew/273.15 K)) (1 + 0.0224 N - 0.0035 N^2 + 0.00028 N^3)
    (Clark and Allen, 1978; Walton, 1983).
    """
    infrared = weather.written(epw.INFRARED)
    infrared[infrared == 0] = np.nan
    missing = np.isnan(infrared)
    if not weather.long_gap(infrared):
        return weather.values(epw.INFRARED, infrared)
    dew = np.minimum(weather.values(epw.DEW_POINT) + ZERO_CELSIUS, air)
    cover = weather.written(epw.COVER)
    unknown = f", taken as {USUAL_COVER:g} tenths where that is missing too"
    weather.warn(
        missing,
        f"{epw.INFRARED} is missing in {missing.sum()} row(s) from here on; it is estimated from "
        f"the dew point and the opaque sky cover{unknown * bool(np.isnan(cover[missing]).any())}",
    )
    clouds = np.polyval([0.00028, -0.0035, 0.0224, 1], np.nan_to_num(cover, nan=USUAL_COVER))
    emissivity = (0.787 + 0.764 * np.log(dew / ZERO_CELSIUS)) * clouds
    return np.where(missing, emissivity * STEFAN_BOLTZMANN * air**4, infrared)


def radiant_temperature(infrared: Array, air: Array, tilt: float) -> Array:
    """T^4 = F T_sky^4 + (1 - F) T_air^4 with F = (1 + cos tilt)/2: the ground is at T_air (K)."""
    sky = (1 + np.cos(np.radians(tilt))) / 2
    return (sky * infrared / STEFAN_BOLTZMANN + (1 - sky) * air**4) ** 0.25


def weather_series(ports: Ports, weather: Weather, exposure: Exposure) -> Series:
    """Return a wall's inputs from the start of the first row, twice a row.

    Air, sky and wind belong to a row's end. Its sun is a mean, and belongs to its middle. A face
    with no film gets air too, but one whose heat flow is given sees no room.
    """
    if ports.faces["outside"].kind == "heat_flow":
        raise WallError(
            'the outside face has boundary = "heat_flow", on which weather cannot act; '
            'give it boundary = "convection"'
        )
    time = weather.time[0] + weather.interval / 2 * np.arange(-2, 2 * len(weather.time) - 1)
    # A whole year starts from its own last hour; a shorter file from its first.
    period = time[-1] - time[0] if time[-1] - time[0] >= 365 * 86400 else None

    def sampled(values: Array, at: Array = weather.time) -> Array:
        return np.interp(time, at, values, period=period)

    names = {signal.name for signal in (*ports.inputs, *ports.film_inputs)}
    absorbed = exposure.absorptance * ports.faces["outside"].area * incident_sun(weather, exposure)
    air = weather.values(epw.AIR) + ZERO_CELSIUS
    inputs = {
        "T_air_outside": sampled(air),
        "Q_absorbed_outside": sampled(absorbed, weather.sun_time),
    }
    for name in ("T_air_inside", "T_radiant_inside"):
        if name in names:
            inputs[name] = np.full(len(time), exposure.room_temperature)
    radiates = "T_radiant_outside" in names
    if radiates:
        seen = radiant_temperature(sky_radiation(weather, air), air, exposure.tilt)
        inputs["T_radiant_outside"] = sampled(seen)
    if "h_outside" in names:  # ISO 6946: h = 4 + 4 v + h_r, for a wind speed v in m/s
        convection = 4 + 4 * sampled(weather.values(epw.WIND))
        inputs["h_outside"] = convection if radiates else convection + RADIATIVE_FILM
    return Series(time, inputs, temperature_unit="degC")
