"""A wall's run, from any kind of series to its result."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.errors import WallError, located, quoted, warn
from ..base.units import DAY
from ..conduction.reduce.model import Model
from ..conduction.reduce.profile import points_at, profile_points
from ..conduction.simulation import StartProfile, solve
from ..conduction.step.checks import check_size, finite_numbers, port_levels
from ..formats.text import PathLike
from ..formats.weather.exposure import usual_films
from ..model.kinds import fit_for
from ..model.wall import Wall
from . import sampling
from .depths import with_interior
from .engines import Request, carried_out
from .frames import in_si, series_of
from .inputs import InputSeries, fitted
from .models import Subject, bare_faces, opened, with_films
from .result import Course, Result, result_of

NOTICEABLE = 0.01  # of a period


def simulate(
    wall: Model | PathLike,
    time: ArrayLike | InputSeries,
    inputs: Mapping[str, ArrayLike] | None = None,
    *,
    periodic: bool = False,
    start_profile: StartProfile | None = None,
    hold: bool = False,
    step: float | None = None,
    runtime: str | None = None,
    profile: bool = False,
    progress: bool = False,
) -> Result:
    """Run a wall or section on inputs that are linear between their rows.

    Args:
        wall: A `Wall` or `Section`, or the path of its file or of its FMU.
        time: Rising times in s, or stamps. Or else a whole series: what `read_series` or
            `read_weather` returns, or a DataFrame with a column "time" or with it as its index.
        inputs: A dict or DataFrame, from an input's name to a value for each time or to a
            constant. Values are in K, W or W/(m2 K), unless the name carries a unit:
            "T_air_outside [degC]". They override a whole series' own. An input that is left out
            keeps its start value.
        periodic: Start as the run ends, as if the inputs had always repeated.
        start_profile: Depths in m and temperatures in K, in place of the uniform start.
        hold: Each row's inputs hold until the next row, and do not ramp toward it.
        step: Give a row of the result every so many s. The run still follows every input row.
        runtime: "python" (the default) is numpy. "native" compiles the C engine, which is much
            faster for a wall that is not linear. "auto" takes it for such a wall if it can.
        profile: Also keep the temperatures through the wall, for `Result.plot`.
        progress: Show on a terminal how far a slow run has come.

    The `Result` maps "time" and each output's name to an array with a value for each row. The
    first row describes the start.

    >>> from wallfmu import Layer, Wall
    >>> wall = Wall([Layer(resistance=2.0)])
    >>> result = simulate(wall, [0, 60], {"T_surface_outside [degC]": 30})
    >>> print(result["Q_flow_outside"][1].round(9))
    5.0
    """
    subject, shown, series = _prepared(wall, time, inputs, hold, step, periodic)
    request = Request(series.time, _levels(subject, series), start_profile, periodic, progress)
    if profile:
        outputs, engine, interior = with_interior(subject, request, runtime)
    else:
        (outputs, engine), interior = carried_out(subject, request, runtime), None
    return result_of(Course(subject, shown, series, engine, periodic, interior), outputs)


def temperature_profile(
    wall: Wall | PathLike,
    time: ArrayLike | InputSeries,
    inputs: Mapping[str, ArrayLike] | None = None,
    *,
    depths: ArrayLike | None = None,
    start_profile: StartProfile | None = None,
    periodic: bool = False,
    hold: bool = False,
) -> tuple[Array, Array]:
    """Run a wall as `simulate` does, and return depths (m) and temperatures (K) through it.

    Args:
        wall: A wall of layers, or the path of its file.
        time, inputs: As for `simulate`: times in s, and inputs in K, W or W/(m2 K).
        depths: In m below the outside face. By default each layer gets 21, so that a gap's two
            sides share one depth, and a semi-infinite layer is shown to 1 m.
        start_profile: Depths in m and temperatures in K, in place of the uniform start.
        periodic, hold: As for `simulate`.

    The temperatures have a row for each time and a column for each depth. The depths and any
    row make a `start_profile`.

    >>> from wallfmu import Layer, Wall
    >>> wall = Wall([Layer(0.2, 1.8, 2400, 1000)], steady_start=True)
    >>> temperature_profile(wall, [0], {"T_surface_outside": 273.15}, depths=[0.05])[1].round(6)
    array([[278.15]])
    """
    subject, shown, series = _prepared(wall, time, inputs, hold, None, periodic)
    model = fit_for(subject.model, "a temperature profile")
    if depths is None:
        depths, points = profile_points(model)
    else:
        depths = finite_numbers("depths", depths)
        points = points_at(model, depths)
    check_size(len(series.time), len(subject.ports.outputs) + len(points))
    levels = _levels(subject, series)
    field = solve(model, series.time, levels, start_profile, periodic, points)[1]
    return depths, field.T if shown is series else field.T[series.time.searchsorted(shown.time)]


def _prepared(
    wall: Model | PathLike, time: Any, inputs: Any, hold: bool, step: float | None, periodic: bool
) -> tuple[Subject, InputSeries, InputSeries]:
    """Return what to run, the checked inputs at the result's rows, and those at every sample."""
    subject, given = _checked(opened(wall), time, inputs)
    if periodic:
        _check_period(given.time)
    shown = series = given
    if hold or given.hold:
        if given.outdoors:
            raise WallError("hold is for logs and schedules; weather changes between its rows")
        series = sampling.held(given)
    if step is None and given.outdoors:
        step = given.outdoors.weather.interval
    if step is not None:
        with located("--step"):
            rows = sampling.grid(given.time, step, len(subject.ports.outputs))
        shown = sampling.sampled_at(series, rows)
        series = sampling.sampled_at(series, np.union1d(series.time, rows))
    if series is not given:
        check_size(len(series.time), len(subject.ports.outputs))
    return subject, shown, series


def _checked(subject: Subject, time: Any, inputs: Any) -> tuple[Subject, InputSeries]:
    """Return the model with the films that its inputs call for, and those inputs as arrays."""
    if isinstance(time, InputSeries):
        series = fitted(time, subject.model, subject.ports)
        values = in_si(series.inputs, subject.ports)[0] | in_si(inputs, subject.ports)[0]
    elif isinstance(time, str | os.PathLike):
        raise WallError(f"time is {quoted(time)}; read a file with read_series or read_weather")
    else:
        series = series_of(time, inputs, subject.ports)
        values = series.inputs
    if sides := bare_faces(subject, values):
        usual = usual_films(series.outdoors.exposure.tilt if series.outdoors else 90.0)
        subject = with_films(subject, {side: usual.get(side, 0.0) for side in sides})
    levels = port_levels(subject.ports, values, len(series.time))
    given = {name: levels[at] for name, at in subject.ports.columns.items() if name in values}
    return subject, replace(series, inputs=given)


def _levels(subject: Subject, series: InputSeries) -> list[Array]:
    """Return a row for each input; one that was not given stays at its start value."""
    rows, inputs = len(series.time), subject.ports.inputs
    return [series.inputs.get(s.name, np.broadcast_to(s.start, rows)) for s in inputs]


def _check_period(time: Array) -> None:
    """Warn of a design day whose rows stop one short of the day's end."""
    span, last = time[-1] - time[0], np.diff(time[-2:]).sum()
    if span % DAY and not (span + last) % DAY and last > NOTICEABLE * span:
        warn(
            f"the series repeats every {span / 3600:g} h, from its first row to its last; "
            f"for a period of {(span + last) / 3600:g} h, add the first row again at the end"
        )
