"""The callbacks of one EnergyPlus run: when the walls start, step and are controlled."""

from collections.abc import Callable
from ctypes import c_int
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import WallError
from .bank import Member
from .channel import Channel
from .engine_data import Engine, Readings, Variable
from .exchange import Exchange, Link
from .records import SourceRecord, ZoneRecord
from .walls import Walls

SIZING_RUNS = (4, 5)  # values of kindOfSim: the HVAC sizing simulations


class Job(NamedTuple):
    """What to run."""

    arguments: list[str]
    installation: str | None
    step: float  # s
    zones: list[str]  # those to record
    links: list[Link] = []  # noqa: RUF012 (never changed)
    files: dict[str, Path] = {}  # noqa: RUF012 (each surface's series)
    variables: dict[str, Variable] | None = None  # for the control; None if there is none
    sizing_only: bool = False  # then the series hold the days of sizing


class Master:
    """Joins the walls to EnergyPlus."""

    def __init__(
        self, api: Any, state: Any, job: Job, members: list[Member], channel: Channel
    ) -> None:
        self._runtime, self._job, self._members, self._channel = api.runtime, job, members, channel
        self._engine = engine = Engine(api.exchange, state)
        groups: dict[tuple[bool, ...], list[int]] = {}
        for number, (link, member) in enumerate(zip(job.links, members, strict=True)):
            kind = member.wall.long_steps, member.wall.counts_heat and member.ramped
            groups.setdefault((len(link.stand_ins) > 1, *kind), []).append(number)
        self.exchanges = []
        for (vary, *_), numbers in groups.items():
            links = [job.links[number] for number in numbers]
            bends = np.array([link.bends for link in links], float) if vary else None
            walls = Walls([members[number] for number in numbers], job.step, bends)
            self.exchanges.append(Exchange(engine, links, walls, job.files))
        self.sources = [
            SourceRecord(engine, member, *link.sides[0][:2])
            for link, member in zip(job.links, members, strict=True)
            if member.wall.sources
        ]
        self.zones = ZoneRecord(engine, job.zones) if job.zones else None
        self._variables = Readings(engine, [*(job.variables or {}).values()])
        self.failure: str | None = None
        self.steps = 0  # that are in the series
        query = partial(engine.call, returns=c_int)
        self._warming, self._ready = query("warmupFlag"), query("apiDataFullyReady")
        self._day, self._hour, self._part = map(query, ("dayOfYear", "hour", "zoneTimeStepNum"))
        self._kind, self._number = query("kindOfSim"), query("currentEnvironmentNum")
        self._environment: int | None = None
        self._taken = 0  # steps in this environment
        self._begun = self._coupled = self._was_warming = self._reported = self._readable = False
        self._recorded = False
        self._time, self._today, self._years = 0.0, 0, 0  # the last, in days
        callbacks = {
            "begin_new_environment": self._new_environment,
            "begin_zone_timestep_before_init_heat_balance": self._begin,
            "end_zone_timestep_after_zone_reporting": self._end,
        } | ({"end_system_timestep_after_hvac_reporting": self._end_system} if self.zones else {})
        for name, callback in callbacks.items():
            getattr(api.runtime, f"callback_{name}")(state, self._guarded(callback))
        api.runtime.callback_progress(state, lambda percent: channel.send("progress", percent))

    def _guarded(self, callback: Callable[[], None]) -> Callable[[object], None]:
        """Stop the run on a failure, which ctypes would otherwise print and forget."""

        def guarded(state: object) -> None:
            try:
                if self.failure is None:
                    callback()
            except BaseException as error:
                self.failure = str(error) if isinstance(error, WallError) else repr(error)
                self._runtime.stop_simulation(self._engine.state)

        return guarded

    def _new_environment(self) -> None:
        self._environment = None

    def _begin(self) -> None:
        step, warming, ready = self._job.step, bool(self._warming()), bool(self._ready())
        in_day = 3600 * self._hour() + (self._part() - 1) * step
        self._reported = ready and not warming and self._kind() not in SIZING_RUNS
        # Sizing announces no environment, and may run the same one again: after a few steps that
        # set it up, or for another pass.
        again = (warming and not self._was_warming) or (
            not in_day and self._taken > 1 and self._taken * step % 86400 > 0
        )
        self._was_warming = warming
        fresh, day = self._number() != self._environment or (again and not ready), self._day()
        self._years = 0 if fresh or warming else self._years + self._today * (day < self._today)
        self._time, self._today = 86400 * (self._years + day - 1) + in_day, day
        self._recorded = self._reported or (self._job.sizing_only and not (warming or fresh))
        if fresh:
            self._restart(ready)
        elif self._coupled:
            if self._job.variables is not None:
                self._control(ready)
            for exchange in self.exchanges:
                exchange.begin_step()
        self._taken += 1

    def _restart(self, ready: bool) -> None:
        """Begin an environment: only then are the histories at a point where they may switch."""
        self._environment, self._taken = self._number(), 0
        step = 3600 * self._engine.ask("zone_time_step")
        if self.exchanges and abs(step - self._job.step) > 1e-6:
            raise WallError(
                f"EnergyPlus takes steps of {step:g} s, not the model's {self._job.step:g} s"
            )
        # The steps that set sizing up fill the envelope tables, so they keep the true layers.
        self._coupled, self._begun = ready or self._begun, True
        for exchange in self.exchanges if self._coupled else ():
            exchange.restart()

    def _control(self, ready: bool) -> None:
        if self._taken == 1:
            self._readable = ready or not self._variables.missing()
        if not self._readable:
            return
        values = zip(self._job.variables or {}, self._variables.values().tolist(), strict=True)
        self._channel.send("step", self._time, self._environment, self._reported, dict(values))
        while (message := self._channel.receive())[0] == "get":
            self._channel.send("value", self._members[message[1]].access("get", message[2])[0])
        for (number, name), value in message[1].items():
            self._members[number].steer(name, value)

    def _end(self) -> None:
        stamp = None
        if self._recorded and self._coupled:
            stamp = self._time + self._job.step, self._environment or 0
            self.steps += 1
        if self.zones and self._reported:
            self.zones.end_step()
        for source in self.sources:
            source.end_step(self._job.step, self._kind() if self._reported else None)
        for exchange in self.exchanges if self._coupled else ():
            exchange.end_step(stamp)

    def _end_system(self) -> None:
        if self.zones and self._reported:
            self.zones.end_system_step(self._kind())
