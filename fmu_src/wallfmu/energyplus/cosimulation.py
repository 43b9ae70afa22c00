"""A coupled run from end to end: plan, copy, run, compare, deliver."""

import json
import os
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path

from ..base.arrays import Array
from ..base.errors import WallError, located, warn
from ..base.extras import require
from ..base.progress import progress
from ..fmi.description import identifier
from ..fmi.master import unpacked
from ..formats.text import PathLike
from ..formats.walls.idf import Model, is_json, parse_idf
from ..formats.weather.epw import read_epw
from .delivery import COMPARISON, COPY, SUMMARY, UNTOUCHED, delivering
from .launch.control import Control, Controller, checked_variables
from .launch.engine import started
from .outcome import Outcome, warn_of_residuals
from .prepare import model_file
from .prepare.acting import check_switching, check_variables, warn_of_reports
from .prepare.coupled_model import check_fresh, coupled_model
from .prepare.fmus import described
from .prepare.plan import Replacement, built, is_outer_wall, planned
from .prepare.surfaces import Surface, construction_field
from .worker import records
from .worker.master import Job
from .worker.wall_fmu import WallFmu

Chosen = Sequence[str] | Mapping[str, Replacement]
ENGINE_LOG = "eplusout.err"  # which every run of EnergyPlus writes


def cosimulate(
    model: PathLike,
    weather: PathLike,
    output: PathLike,
    *,
    surfaces: Chosen = (),
    constructions: Chosen = (),
    exterior_walls: bool = False,
    all_surfaces: bool = False,
    control: Control | None = None,
    variables: Mapping[str, tuple[str, str]] | None = None,
    annual: bool = False,
    compare: bool = False,
    runtime: str | None = None,
    installation: PathLike | None = None,
) -> Outcome:
    """Run an EnergyPlus model with some of its surfaces computed by FMUs.

    Args:
        model: An IDF or epJSON file, which is never changed.
        weather: An EPW file.
        output: The folder for the results. They replace those of an earlier run.
        surfaces: The names of opaque surfaces. As a mapping, it gives each a `Wall`, a `Section`,
            their file or an FMU in place of its construction, or None to keep that.
        constructions: The same, for every surface that has the construction and is not named.
        exterior_walls, all_surfaces: Add all such surfaces that can be coupled.
        control: A function that is called with a `Step` before each zone step.
        variables: The output variables that the control reads, each as label: (name, key).
        annual: Run a whole year, whatever the model's run periods.
        compare: Also run the untouched model.
        runtime: "native" or "python"; by default the first, where there is a C compiler.
        installation: The folder of your own EnergyPlus.

    >>> walls = {"Masonry": "models/steel_frame.toml"}
    >>> print(cosimulate("box.idf", "site.epw", "run", constructions=walls))  # doctest: +SKIP
    Coupled 6 surface(s). EnergyPlus's heat flows stayed within 0.000 W/m2 of the walls'.
    """
    named, by_construction = _with_walls(surfaces), _with_walls(constructions)
    if not (named or by_construction or exterior_walls or all_surfaces):
        raise WallError(
            "choose what to couple, with --surface, --construction, --exterior-walls or "
            "--all-surfaces"
        )
    reads = checked_variables(variables or {}, control)
    engine = _engine_folder(installation)
    read_epw(weather)  # a fault gets its line here, which EnergyPlus does not give
    path, arguments = Path(model).absolute(), ["-w", str(Path(weather).absolute())]
    given = [model, weather, *named.values(), *by_construction.values()]
    inputs = [each for each in given if isinstance(each, str | os.PathLike)]
    with delivering(Path(output), inputs) as delivery, ExitStack() as stack:
        results = delivery.scratch
        delivery.check_free(COPY, SUMMARY, ENGINE_LOG)
        stack.enter_context(located(model))
        text = model_file.model_text(path)
        parsed = parse_idf(text)
        if advice := model_file.version_advice(parsed, engine):
            warn(f"{model}: {advice}")
        check_fresh(parsed)
        check_switching(parsed)
        step = model_file.zone_step(parsed)
        plan = planned(
            model,
            parsed,
            named,
            by_construction,
            lambda surface: all_surfaces or (exterior_walls and is_outer_wall(surface)),
        )
        coupled = [side for coupling in plan.couplings for side in coupling.sides]
        check_variables(reads.values(), coupled)
        warn_of_reports(model, parsed, coupled)
        sizing_only = not annual and _check_periods(model, parsed)
        with progress("Building the FMUs"):
            walls = _opened(built(plan.couplings, results / "fmus", runtime), stack)
        sides = [[side.name for side in coupling.sides] for coupling in plan.couplings]
        controller = Controller(control, walls, sides)
        if control is None:
            controller.warn_of_idle_inputs()
        run = stack.enter_context(started(results, path.parent))
        copy, links = coupled_model(text, parsed, plan, run.measure(walls, step), step)
        delivery.write(COPY, model_file.expanded(copy, engine))
        files = {s.name: f"walls/{n}_{identifier(s.name)}.csv" for n, s in enumerate(coupled, 1)}
        for file in files.values():
            delivery.write(file, "")
        delivery.check_free(*[COMPARISON, f"{UNTOUCHED}/{ENGINE_LOG}"] * compare)
        zones = [entry.field(0) for entry in parsed.of("Zone")] if compare else []
        own = None if installation is None else str(engine)
        job = Job([*arguments, *["-a"] * annual], own, step, zones)
        series = {name: results / file for name, file in files.items()}
        joined = job._replace(links=links, files=series, sizing_only=sizing_only)
        joined = joined._replace(variables=reads if control else None)
        run.start(joined, results / COPY, advice and f"Note that {advice}.")
        if compare:
            untouched = _start_untouched(path, text, engine, results / UNTOUCHED, job, stack)
        verdict = run.finish("EnergyPlus", controller)
        if not verdict.steps:
            raise WallError(
                "EnergyPlus simulated no period; see SimulationControl, or give --annual"
            )
        _restore_constructions(results / "eplusout.sql", coupled)
        comparison = None
        if compare and len(reference := untouched()) > 2:
            comparison = records.comparison(verdict.zones, reference)
            delivery.write(COMPARISON, json.dumps(comparison, indent=2) + "\n")
        elif compare:
            warn(
                f"sizing gives no loads to compare; the untouched model's sizes are in {UNTOUCHED}/"
            )
        outcome = Outcome(
            {name: Path(output, file) for name, file in files.items()},
            plan.skipped,
            max(residual.gap for residual in verdict.residuals),
            comparison,
            max(residual.flow for residual in verdict.residuals),
            verdict.sources,
            tuple(residual.surface for residual in verdict.residuals if residual.varies),
        )
        delivery.write(SUMMARY, f"{outcome}\n")
    if control:
        controller.warn_of_idle_inputs()
    warn_of_residuals(verdict.residuals)
    return outcome


def _with_walls(chosen: Chosen) -> dict[str, Replacement]:
    names = [chosen] if isinstance(chosen, str) else chosen
    return dict(names) if isinstance(names, Mapping) else dict.fromkeys(names)


def _check_periods(path: PathLike, model: Model) -> bool:
    """Warn if the weather file is not run. Return whether the model is only sized."""
    if not model_file.runs_weather(model):
        warn(f"{path}: the model runs no period of the weather file; --annual runs the year")
    return model_file.sizes_only(model)


def _restore_constructions(database: Path, coupled: list[Surface]) -> None:
    """Put the user's constructions into the SQL table of surfaces, which was written last."""
    if not database.exists():
        return
    rows = [(s.entry.field(construction_field(s.entry)), s.name) for s in coupled]
    # SQLite folds the case of ASCII alone, as EnergyPlus does.
    update = """UPDATE Surfaces SET ConstructionIndex =
        (SELECT ConstructionIndex FROM Constructions WHERE Name = upper(?))
        WHERE SurfaceName = upper(?)"""
    try:
        with closing(sqlite3.connect(database)) as connection, connection:
            connection.executemany(update, rows)
    except sqlite3.Error as error:
        warn(f"the table Surfaces in {database.name} names the stand-in constructions: {error}")


def _engine_folder(installation: PathLike | None) -> Path:
    if installation is None:
        return Path(str(require("pyenergyplus", "energyplus").__file__)).parents[1]
    if not Path(installation, "pyenergyplus", "api.py").is_file():
        raise WallError(
            f"{installation}: this is no EnergyPlus folder: it has no pyenergyplus/api.py"
        )
    return Path(installation).absolute()


def _opened(paths: list[Path], stack: ExitStack) -> list[WallFmu]:
    """Unpack each FMU once, unless its instances cannot share a library."""
    opened: dict[Path, WallFmu] = {}
    walls = []
    for path in paths:
        if path not in opened or opened[path].one_instance:
            opened[path] = described(path, stack.enter_context(unpacked(path)))
        walls.append(opened[path])
    return walls


def _start_untouched(
    path: Path, text: str, engine: Path, folder: Path, job: Job, stack: ExitStack
) -> Callable[[], Array]:
    """Start the run to compare with. Return a function that waits for its zones' results."""
    folder.mkdir()
    run = stack.enter_context(started(folder, path.parent))
    expanded = model_file.expanded(text, engine)
    if not is_json(path) or expanded != text:
        (path := folder / "model.idf").write_text(expanded, encoding="utf-8")
    run.start(job, path)
    return lambda: run.finish("The untouched model's run").zones
