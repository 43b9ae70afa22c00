"""Who runs a model: numpy, the C engine, or the FMU that holds it."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import WallError, warn
from ..base.progress import progress as stage
from ..base.records import choice
from ..conduction.reduce.model import Model
from ..conduction.simulation import StartProfile, solve
from ..conduction.step.cycles import mean_levels, repeated
from ..conduction.step.series import stepped
from ..formats.text import PathLike
from ..model.kinds import supports
from .models import Subject

RUNTIMES = ("python", "native", "auto")


def is_linear(model: Model) -> bool:
    """Whether no layer melts or varies and no face radiates. Numpy is quick on such a model."""
    return supports(model, "a state space")


def faster_in_c(model: Model) -> bool:
    """Whether the C engine would run the model faster, and can be built here."""
    if is_linear(model):
        return False
    from ..fmi.native.compiler import can_build_native  # the FMI layer is slow to import

    return can_build_native()


class Request(NamedTuple):
    """Checked times (s), a row of `levels` for each input, and how to start."""

    time: Array
    levels: Sequence[Array]
    start_profile: StartProfile | None
    periodic: bool
    progress: bool


def carried_out(
    subject: Subject, request: Request, runtime: str | None
) -> tuple[dict[str, Array], str]:
    """Return the time and the outputs by name, and who ran them: "python", "native" or "fmu"."""
    if runtime is not None:
        choice("runtime", runtime, RUNTIMES)
        if subject.fmu and runtime != "auto":
            raise WallError("runtime cannot change an FMU; give the wall file")
    profiled = request.start_profile is not None
    if profiled and (subject.fmu or runtime == "native"):
        raise WallError('start_profile needs the wall itself, and runtime="python"')
    # The closed form is exact, where an FMU might have to repeat thousands of periods.
    closed_form = request.periodic and is_linear(subject.model) and subject.ports.linear_faces
    if not (profiled or closed_form):
        if subject.fmu:
            return _played(subject, subject.fmu, request), "fmu"
        wanted = runtime == "native" or (runtime == "auto" and faster_in_c(subject.model))
        if wanted and (outputs := _in_c(subject, request, must=runtime == "native")):
            return outputs, "native"
    with stage("Simulating", len(request.time), shown=request.progress) as report:
        time, levels, start_profile, periodic, _ = request
        return solve(subject.model, time, levels, start_profile, periodic, (), report)[0], "python"


def _in_c(subject: Subject, request: Request, must: bool) -> dict[str, Array] | None:
    from ..fmi.master import LoadError
    from ..fmi.package import build_fmu

    with tempfile.TemporaryDirectory() as folder:
        fmu = Path(folder, "wall.fmu")
        try:
            with stage("Compiling", shown=request.progress):
                build_fmu(subject.model, fmu, runtime="native")
            return _played(subject, fmu, request)
        except WallError as error:
            cause = str(error).removeprefix(f"{fmu}: ")  # the user knows nothing of that file
            # A fault of the run itself would only come again, and later.
            if must or (fmu.exists() and not isinstance(error, LoadError)):
                raise WallError(cause) from None
    warn(f"the C engine does not work here, so numpy runs the wall, more slowly: {cause}")
    return None


def _played(subject: Subject, fmu: PathLike, request: Request) -> dict[str, Array]:
    from ..fmi.playback import playing  # FMPy is slow to import

    ports, time, levels = subject.ports, request.time, request.levels
    first = mean_levels(ports, time, levels) if request.periodic else [x[0] for x in levels]
    with (
        stage("Simulating", len(time), shown=request.progress) as report,
        playing(fmu, first, float(time[0])) as player,
    ):
        if request.periodic:
            # Model Exchange sums no face's heat.
            own = replace(ports, outputs=[s for s in ports.outputs if s.name in player.names])
            exact = subject.model.method == "exact"
            out = repeated(own, player, time, levels, report, long_steps=exact)
        else:
            out = stepped(player, np.diff(time), levels, report)
    return {"time": time} | dict(zip(player.names, out, strict=True))
