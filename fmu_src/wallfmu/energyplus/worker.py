"""One EnergyPlus run, in a process of its own, so that the engine cannot take its caller down.

It reads a `Job` as JSON on standard input, and prints a line for each per cent of progress.
"""

import importlib
import json
import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import WallError
from ..fmi.master import instantiated
from .coupled_wall import CoupledWall
from .exchange import Link, ZoneRecord

PROGRESS_MARK = "wallfmu progress "
VERDICT_FILE, ZONES_FILE = "verdict.json", "zones.npy"
SIZING_RUNS = (4, 5)  # values of kind_of_sim: the HVAC sizing simulations


class Job(NamedTuple):
    """What to run. Each wall is a surface's name, its FMU, and the file for its series."""

    arguments: list[str]
    scratch: str
    installation: str | None
    step: float
    walls: list[tuple[str, str, str]]
    zones: list[str]


class Master:
    """The callbacks of one run."""

    def __init__(self, api: Any, state: Any, job: Job, walls: list[CoupledWall]) -> None:
        self._api, self._exchange, self._state, self._job = api, api.exchange, state, job
        self.links = [
            Link(api.exchange, state, number, name, wall)
            for number, ((name, _, _), wall) in enumerate(zip(job.walls, walls, strict=True), 1)
        ]
        self.zones = ZoneRecord(api.exchange, state, job.zones) if job.zones else None
        self.failure: str | None = None
        self.steps = 0
        self._environment: int | None = None
        runtime = api.runtime
        runtime.callback_begin_new_environment(state, self._guarded(self._new_environment))
        runtime.callback_begin_zone_timestep_before_init_heat_balance(
            state, self._guarded(self._begin)
        )
        runtime.callback_end_zone_timestep_after_zone_reporting(state, self._guarded(self._end))
        if self.zones:
            runtime.callback_end_system_timestep_after_hvac_reporting(
                state, self._guarded(self._end_system)
            )
        runtime.callback_progress(
            state, lambda percent: print(f"{PROGRESS_MARK}{percent}", flush=True)
        )

    def _guarded(self, callback: Callable[[], None]) -> Callable[[object], None]:
        """Stop the run on a failure, which ctypes would otherwise print and forget."""

        def guarded(state: object) -> None:
            try:
                if self.failure is None:
                    callback()
            except BaseException as error:
                self.failure = str(error) if isinstance(error, WallError) else repr(error)
                self._api.runtime.stop_simulation(self._state)

        return guarded

    def _new_environment(self) -> None:
        self._environment = None

    def _begin(self) -> None:
        environment = self._exchange.current_environment_num(self._state)
        if environment != self._environment:
            self._environment = environment
            step = 3600 * self._exchange.zone_time_step(self._state)
            if self.links and abs(step - self._job.step) > 1e-6:
                raise WallError(
                    f"EnergyPlus takes steps of {step:g} s, not the model's {self._job.step:g} s"
                )
            for link in self.links:
                link.restart()
        for link in self.links:
            link.begin_step()

    def _end(self) -> None:
        stamp = None
        if self._reporting():
            exchange, state = self._exchange, self._state
            hours = 24 * (exchange.day_of_year(state) - 1) + exchange.hour(state)
            time = 3600 * hours + exchange.zone_time_step_number(state) * self._job.step
            stamp = time, self._environment or 0
            self.steps += 1
            if self.zones:
                self.zones.end_step()
        for link in self.links:
            link.end_step(stamp)

    def _end_system(self) -> None:
        if self.zones and self._reporting():
            self.zones.end_system_step(self._exchange.kind_of_sim(self._state))

    def _reporting(self) -> bool:
        """Whether this step is a result, not sizing or warm-up."""
        exchange, state = self._exchange, self._state
        return (
            not exchange.warmup_flag(state)
            and exchange.api_data_fully_ready(state)
            and exchange.kind_of_sim(state) not in SIZING_RUNS
        )


def run(job: Job) -> dict[str, object]:
    """Run EnergyPlus, write the records, and return the verdict."""
    if job.installation:
        sys.path.insert(0, job.installation)
    api = importlib.import_module("pyenergyplus.api").EnergyPlusAPI()
    state = api.state_manager.new_state()
    api.runtime.set_console_output_status(state, False)
    with ExitStack() as stack:
        walls = [
            CoupledWall(stack.enter_context(instantiated(fmu)), job.step) for _, fmu, _ in job.walls
        ]
        master = Master(api, state, job, walls)
        status = api.runtime.run_energyplus(state, job.arguments)
    if status or master.failure:
        return {"status": status, "failure": master.failure}
    gaps = [
        link.write_series(Path(wall[2])) for link, wall in zip(master.links, job.walls, strict=True)
    ]
    if master.zones:
        master.zones.save(Path(job.scratch, ZONES_FILE))
    return {"status": 0, "failure": None, "gaps": gaps, "steps": master.steps}


def main() -> None:
    """Run the job on standard input."""
    job = Job(*json.load(sys.stdin))
    try:
        verdict = run(job)
    except (WallError, OSError, ImportError) as error:
        verdict = {"status": 1, "failure": str(error)}
    Path(job.scratch, VERDICT_FILE).write_text(json.dumps(verdict))
