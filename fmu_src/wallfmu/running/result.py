"""The result of a run: a dict of arrays that knows its units, its stamps and its picture."""

import textwrap
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import WallError
from ..base.progress import progress as stage
from ..conduction.reduce.model import system_of
from ..formats.output import replacing
from ..formats.results import write_result
from ..formats.text import PathLike
from ..plots import canvas
from ..plots.result import Chart, Interior
from .engines import is_linear
from .inputs import InputSeries, data_frame, extent
from .models import Subject

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SETTLING = 10  # time constants, in which a wall forgets its start


class Course(NamedTuple):
    """How a result came about."""

    subject: Subject
    rows: InputSeries  # the inputs at the result's rows
    samples: InputSeries  # and at every sample that the run followed
    runtime: str
    periodic: bool
    interior: Interior | None


class Result(dict[str, Array]):
    """What `simulate` returns: "time" in s and each output by its name, as arrays in SI units.

    A run on weather also holds its inputs. `name` is the wall's, `units` maps each key to its
    unit, and `runtime` says who ran it: "python", "native" or "fmu".

    >>> import wallfmu
    >>> result = wallfmu.simulate("models/heavy.toml", [0, 3600], {"T_surface_outside": 283.15})
    >>> result  # doctest: +ELLIPSIS
    <Result of HeavyWall, 2 rows over 1 h: T_interface_1, ..., E_stored>
    >>> result.units["E_stored"]
    'J'
    """

    name: str
    units: dict[str, str]
    runtime: str
    _course: Course
    _heats: dict[str, Array]  # J into the solid since the start, by each face and at every sample

    def __repr__(self) -> str:
        if not vars(self):  # made as any dict is, not by a run
            return super().__repr__()
        names = ", ".join(map(str, list(self)[1:]))
        shortened = textwrap.shorten(names, 300, placeholder=" ...")
        return f"<Result of {self.name}, {extent(self._course.rows.time)}: {shortened}>"

    def to_pandas(self) -> "pandas.DataFrame":
        """Return a DataFrame in SI units, under the series' own stamps or index, or seconds.

        It needs pandas. The frame's `attrs["units"]` are the columns' units.
        """
        frame = data_frame(self._course.rows, {k: x for k, x in self.items() if k != "time"})
        frame.attrs["units"] = self._columns()
        return frame

    def write(self, path: PathLike, *, progress: bool = False) -> None:
        """Write the rows as `wallfmu simulate -o` does, in the series' own units and stamps.

        Args:
            path: A workbook if it ends in .xlsx, and else a CSV file.
            progress: Show on a terminal how far slow writing has come.

        >>> import wallfmu
        >>> wallfmu.simulate("models/heavy.toml", [0, 3600]).write("result.csv")
        """
        rows = self._course.rows
        with replacing(path) as file, stage("Writing", len(rows.time), shown=progress) as report:
            write_result(file, rows, self._columns(), self, report)

    def plot(
        self,
        path: PathLike | None = None,
        *,
        y: str | Sequence[str] | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Draw the temperatures and flows over time, and return matplotlib's figure.

        It needs the extra `plot`. A run of over 45 days is drawn as daily means.

        Args:
            path: A file to save it in: .png, .svg, .pdf or .jpg. With none, the figure is
                pyplot's, so that a notebook or `pyplot.show()` shows it.
            y: Draw only these inputs or outputs, which share a unit, in one panel.
            ax: Draw `y` in this panel of matplotlib, beside another wall's curves.

        >>> import wallfmu
        >>> series = wallfmu.read_series("models/weather.csv", "models/facade.toml")
        >>> figure = wallfmu.simulate("models/facade.toml", series).plot("result.png")
        """
        if path is not None:
            canvas.check_picture(path)
        course = self._course
        chart = Chart(course.subject.ports, course.samples, self, course.samples.origin)
        if y is not None:
            figure = chart.curves([y] if isinstance(y, str) else y, ax, on_screen=path is None)
        elif ax is not None:
            raise WallError('say what to draw in ax, as in y="Q_flow_inside"')
        else:
            figure = chart.overview(course.interior, on_screen=path is None)
        if path is not None:
            with replacing(path) as file:
                canvas.save(figure, file)
        return figure

    def summary(self) -> dict[str, Any]:
        """Return the figures of `wallfmu simulate --json`, in SI units."""
        (model, ports, _), rows = self._course[:2]
        duration = float(rows.time[-1] - rows.time[0])
        slowest = _slowest_time_constant(model)
        lasting = slowest is None or SETTLING * slowest > duration
        unset = [s for s in ports.inputs if s.name not in rows.inputs and not s.is_absorbed]
        passed = {side: np.diff(heat) for side, heat in self._heats.items()}
        return {
            "name": self.name,
            "rows": len(rows.time),
            "duration": duration,
            "runtime": self.runtime,
            "periodic": self._course.periodic,
            "slowest_time_constant": slowest,
            "depends_on_start": lasting and not self._course.periodic,
            "outputs": {
                s.name: {"unit": s.unit, "least": float(x.min()), "greatest": float(x.max())}
                | {"last": float(x[-1])}
                for s in ports.outputs
                if (x := self.get(s.name)) is not None
            },
            "heat_lost": {side: float(x[x > 0].sum()) for side, x in passed.items()},
            "heat_gained": {side: 0.0 - float(x[x < 0].sum()) for side, x in passed.items()},
            "heat_stored": float(self["E_stored"][-1]),
            "inputs_not_given": {s.name: {"unit": s.unit, "value": s.start} for s in unset},
        }

    def _columns(self) -> dict[str, str]:
        return {name: unit for name, unit in self.units.items() if name != "time" and name in self}


def result_of(course: Course, outputs: dict[str, Array]) -> Result:
    """Make the result from the outputs at every sample of the run."""
    ports, samples = course.subject.ports, course.samples
    if samples.outdoors:
        outputs |= samples.inputs
    result, end = Result(outputs), len(samples.time)
    if course.rows is not samples:
        taken = samples.time.searchsorted(course.rows.time)
        result, end = Result({name: x[taken] for name, x in outputs.items()}), taken[-1] + 1
    units = {"time": "s"} | {signal.name: signal.unit for signal in [*ports.outputs, *ports.inputs]}
    result.name, result.runtime, result._course = ports.name, course.runtime, course
    result.units = {name: unit for name, unit in units.items() if name in result}
    result._heats = {
        side: outputs[f"E_{side}"][:end] for side in ports.faces if f"E_{side}" in outputs
    }
    return result


def _slowest_time_constant(model: Any) -> float | None:
    """Return it in s, of a wall that is not linear at its `T_start`; None if there is no end."""
    if getattr(model, "semi_infinite", False):
        return None
    with warnings.catch_warnings(action="ignore"):  # the run itself has given its notices
        rates = system_of(model if is_linear(model) else model.linearised()).modes.rates
    return 1 / float(rates[0]) if len(rates) else 0.0
