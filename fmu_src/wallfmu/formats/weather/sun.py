"""A weather file's sun: placed, completed, and checked against the file's own site and clock."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...base.errors import warn
from ...base.extras import require
from .epw import BEAM, DIFFUSE, GLOBAL, Weather

LOWEST_SUN = 0.065  # the cosine of the zenith angle below which no beam is derived, as in pvlib
DAYLIGHT = 60.0  # W/m2; most skies reach this soon after sunrise, so clouds hardly move its span
NOTICED_SHIFT = 0.35  # hours


class Sun(NamedTuple):
    """Each row's sun. Angles are in degrees, and irradiances in W/m2."""

    zenith: Array
    azimuth: Array
    beam: Array  # on a plane that faces the sun
    diffuse: Array  # on the horizontal
    in_space: Array


class _Path(NamedTuple):
    """The sun's way across the sky: cos(zenith) = level + swing cos(angle)."""

    level: Array
    swing: Array
    angle: Array  # rad from solar noon, at each row's middle
    width: float  # rad that a row spans

    def heights(self, shift: float = 0.0) -> Array:
        """Return cos(zenith), or 0 at night, at five moments of each row, `shift` hours later."""
        within = self.width * np.linspace(-0.4, 0.4, 5)[:, None] + shift * np.pi / 12
        return np.maximum(self.level + self.swing * np.cos(self.angle + within), 0.0)


def read_sun(weather: Weather, shift: float = 0.0) -> Sun:
    """Return the file's sun, as it stands `shift` hours later than the rows say."""
    pvlib, pandas = require("pvlib", "weather"), require("pandas", "weather")
    site = weather.site
    utc = weather.sun_time + 3600 * (shift - site.time_zone)
    instants = pandas.Timestamp(weather.year, 1, 1, tz="UTC") + pandas.to_timedelta(utc, unit="s")
    position = pvlib.solarposition.get_solarposition(
        instants, site.latitude, site.longitude, site.elevation
    )
    zenith, days = position["apparent_zenith"].to_numpy(), instants.day_of_year.to_numpy()
    in_space = pvlib.irradiance.get_extra_radiation(days)
    declination = pvlib.solarposition.declination_spencer71(days)
    latitude = np.radians(site.latitude)
    solar_time = utc + 240 * site.longitude + 60 * position["equation_of_time"].to_numpy()
    path = _Path(
        np.sin(latitude) * np.sin(declination),
        np.cos(latitude) * np.cos(declination),
        2 * np.pi * (solar_time / 86400 - 0.5),
        2 * np.pi * weather.interval / 86400,
    )
    total = weather.written(GLOBAL, strict=False)
    beam, diffuse = _parts(weather, total, zenith, days, in_space)
    sun = Sun(zenith, position["azimuth"].to_numpy(), beam, diffuse, in_space)
    _check(weather, path, total, sun, shift)
    if (strong := beam > in_space).any():
        weather.warn(
            strong,
            f"{BEAM} is stronger than the sun in space in {strong.sum()} row(s) from here on, up "
            f"to {beam.max():.0f} W/m2; it is cut to the sun's {in_space[strong][0]:.0f} W/m2",
        )
    return sun._replace(beam=np.minimum(beam, in_space))


def _parts(
    weather: Weather, total: Array, zenith: Array, days: Array, in_space: Array
) -> tuple[Array, Array]:
    """Return beam and diffuse radiation. Where the file lacks them, the global gives them."""
    beam, diffuse = weather.written(BEAM), weather.written(DIFFUSE)
    if not np.nansum(beam) and np.nansum(total) > 1.1 * np.nansum(diffuse):  # zeros for none
        beam[:] = np.nan
        diffuse[:] = diffuse if np.nansum(diffuse) else np.nan
    rows = (np.isnan(beam) | np.isnan(diffuse)) & ~np.isnan(total)
    if (weather.long_gap(beam) or weather.long_gap(diffuse)) and np.nansum(total[rows]):
        height = np.cos(np.radians(zenith))
        total = weather.values(GLOBAL, total) if np.isnan(beam + diffuse).all() else total
        rows = (np.isnan(beam) | np.isnan(diffuse)) & ~np.isnan(total)
        split = require("pvlib", "weather").irradiance.erbs(total, zenith, days)
        neither = np.isnan(beam) & np.isnan(diffuse)
        rest = np.maximum(total - diffuse, 0) / np.maximum(height, LOWEST_SUN) * (height > 0)
        derived = np.minimum(np.where(neither, split["dni"], rest), in_space)
        beam = np.where(np.isnan(beam), derived, beam)
        rest = np.maximum(total - beam * np.maximum(height, 0), 0)
        diffuse = np.where(np.isnan(diffuse), rest, diffuse)
        how = "split from it by Erbs's model" if neither[rows].any() else "its remainder"
        weather.warn(
            rows,
            f"direct or diffuse radiation is missing in {rows.sum()} row(s) from here on, but the "
            f"global radiation is given; what is missing is {how}",
        )
    return weather.values(BEAM, beam), weather.values(DIFFUSE, diffuse)


def _check(weather: Weather, path: _Path, total: Array, sun: Sun, shift: float) -> None:
    """Warn once if the light does not fit the sun's path."""
    heights, beam, diffuse = path.heights(), sun.beam, sun.diffuse
    # Without a global value, the beam counts as if the sun stood 30 degrees high.
    light = np.where(total > 0, total, diffuse + beam / 2)
    likely = _likely_shift(path, total, beam, diffuse, light, weather.interval)
    if likely:
        warn(
            f"{weather.path}: the sun in the rows does not fit LOCATION ({weather.site}): it comes "
            f"{abs(likely):g} hours too {'early' if likely > 0 else 'late'}. Check the longitude "
            f"and the time zone; if they are right, give --sun-shift {round(shift + likely, 2):g}"
        )
        return
    # The Baseline Surface Radiation Network's physical limit, and a beam from below the horizon.
    most = 1.5 * sun.in_space * heights.max(axis=0) ** 1.2 + 100
    dark = ~(path.heights(-0.5) + heights + path.heights(0.5)).any(axis=0)
    wrong = (np.fmax(total, diffuse) > most) | (dark & (beam > 100))
    if wrong.any():
        weather.warn(
            wrong,
            f"{wrong.sum()} row(s) from here on hold more light than the sun can give at their "
            f"hour; check LOCATION ({weather.site}), and that radiation is in W/m2",
        )


def _likely_shift(
    path: _Path, total: Array, beam: Array, diffuse: Array, light: Array, interval: float
) -> float:
    """Find the hours by which the sun must move to fit the rows, or 0 if it fits."""
    # Global = beam cos(zenith) + diffuse holds only on the clock that the file was made by.
    rows = np.flatnonzero((total > 0) & (beam > 0))
    rows = rows[:: len(rows) // 1000 + 1]
    if len(rows) >= 4:
        lit = _Path(path.level[rows], path.swing[rows], path.angle[rows], path.width)

        def misfit(shift: float) -> float:
            parts = beam[rows] * lit.heights(shift).mean(axis=0) + diffuse[rows]
            return float(np.abs(parts - total[rows]).sum())

        rough = min(np.arange(-12, 12, 0.5), key=misfit)
        best = round(float(min(rough + np.arange(-5, 6) / 10, key=misfit)), 1)
        if abs(best) >= NOTICED_SHIFT and misfit(best) < misfit(0) / 2:
            return best
    # The parts may have been derived on the wrong clock. But daylight is centred on noon.
    turn = np.exp(1j * path.angle)
    expected = np.minimum(500 * path.heights().mean(axis=0), DAYLIGHT)
    seen = np.minimum(light, DAYLIGHT)
    days = len(light) * interval / 86400
    if days < 1 or seen.sum() < expected.sum() / 2 or abs(expected @ turn) <= expected.sum() / 4:
        return 0.0
    best = round(float(np.angle((expected @ turn) / (seen @ turn or 1))) * 12 / np.pi, 1)
    return best if abs(best) >= NOTICED_SHIFT + 0.5 / np.sqrt(days) else 0.0
