"""Instances of wall FMUs, stepped together: per m2, in degC, in arrays of (wall, face)."""

import math
from collections.abc import Callable, Sequence
from ctypes import byref, c_double, c_size_t, c_uint, c_void_p
from typing import Any

import numpy as np
from fmpy import fmi2
from fmpy.fmi1 import FMICallException

from ...base.arrays import Array
from ...base.errors import WallError
from ...fmi.master import is_pythonfmu, loaded
from .calls import Call, prepared
from .wall_fmu import ENERGIES, READINGS, WallFmu

START_TEMPERATURE = 23.0  # degC, at which EnergyPlus starts everything


class Member:
    """One initialised instance."""

    def __init__(self, wall: WallFmu) -> None:
        self.wall, self.instance = wall, loaded(wall.path, wall.folder, [])
        self.settings: dict[str, float] = {}  # of its own inputs, since its start
        self.steered = 0  # the steps to come in which such a setting may change its conduction
        self.drives = [START_TEMPERATURE * (name[0] == "T") for name in wall.drives]
        # A ramped flow that must meet given temperatures swings from step to step; a held one not.
        self.ramped = not any(name.startswith("Q_flow") for name in wall.drives)
        flags = {"steady_start": False, "ramp_inputs": self.ramped}
        reals = {"area": 1.0, "T_start": START_TEMPERATURE + wall.zeros[READINGS[0]]}
        starts = zip(wall.drives, self.drives, strict=True)
        fmu, references = self.instance.fmu, self.instance.references
        try:
            for name, value in reals.items():
                if name in wall.parameters and wall.types[name] == "Real":
                    fmu.setReal([references[name]], [value])
            self.instance.initialise(
                0.0,
                {name: flag for name, flag in flags.items() if name in wall.parameters},
                {name: value + wall.zeros[name] for name, value in starts},
            )
            self.start = fmu.getFMUState()
            self._starts = {name: self.access("get", name)[0] for name in wall.inputs}
        except FMICallException as error:
            raise self.failure(str(error)) from None

    def level(self, name: str) -> float:
        """Return one of its own inputs."""
        return self.settings.get(name, self._starts[name])

    def steer(self, name: str, value: float) -> None:
        """Set one of its own inputs."""
        if value != self.level(name):
            self.access("set", name, value)
            self.settings[name] = value
            if name not in self.wall.sources:
                self.steered = 2  # it ramps in this step, and has its full value in the next

    def access(self, verb: str, name: str, *value: float) -> Any:
        """Get or set one variable, in the FMU's own unit."""
        kind = self.wall.types[name]
        values = [[number if kind == "Real" else int(number)] for number in value]
        try:
            call = getattr(self.instance.fmu, verb + kind)
            return call([self.instance.references[name]], *values)
        except FMICallException as error:
            raise self.failure(str(error)) from None

    def failure(self, cause: str) -> WallError:
        """Make the error, in the FMU's own words if it has any."""
        words = " ".join(self.instance.errors[-3:]) or cause
        return WallError(f"{self.wall.path.name}: the FMU failed: {words}")


class Bank:
    """Steps and trial steps. Each gives the faces' temperatures, and the flows into them."""

    def __init__(self, members: Sequence[Member], counting: bool = False) -> None:
        """If `counting`, each step also leaves the J/m2 that have entered in `energies`."""
        self.members, names = members, READINGS + ENERGIES * counting
        self._drives, self._readings = (np.zeros((len(members), n)) for n in (2, len(names)))
        self._drive_zeros = np.array([[m.wall.zeros[n] for n in m.wall.drives] for m in members])
        self._zeros = np.array([[m.wall.zeros.get(name, 0.0) for name in names] for m in members])
        self._time, self._length = c_double(), c_double()
        states = [c_void_p() for _ in members]
        set_ = self._calls("fmi2SetReal", lambda n: self._listed(n, None, self._drives))
        step = self._calls("fmi2DoStep", lambda n: (self._time, self._length, 0))
        step += self._calls("fmi2GetReal", lambda n: self._listed(n, names, self._readings))
        save = self._calls("fmi2GetFMUstate", lambda n: [byref(states[n])])
        restore = self._calls("fmi2SetFMUstate", lambda n: [states[n]])
        # pythonfmu leaks a state that is saved over, and leaves the pointer to one that it frees.
        leaky = any(is_pythonfmu(member.wall.folder) for member in members)
        self._freed = states * leaky
        restore += self._calls("fmi2FreeFMUstate", lambda n: [byref(states[n])]) * leaky
        self._step, self._trial = set_ + step, save + set_ + step + restore
        self._held = save + step + restore
        self._given: Array | None = None  # the drives that the instances have
        self.energies = np.zeros((len(members), 2))

    def restart(self) -> Array:
        """Return to the start, and give the drives there."""
        self._make(self._calls("fmi2SetFMUstate", lambda n: [self.members[n].start]))
        self._time.value, self._given = 0.0, None
        for member in self.members:
            member.settings.clear()
        return np.array([member.drives for member in self.members])

    def step(self, drives: Array, length: float) -> tuple[Array, Array]:
        """Take a step of `length` s."""
        readings = self._run(self._step, drives, length)
        self._time.value += length
        self._given, self.energies = drives, readings[:, 4:]
        return readings[:, :2], readings[:, 2:4]

    def trial(
        self, drives: Array, length: float, only: Sequence[int] | None = None
    ) -> tuple[Array, Array]:
        """Take a step, and roll it back. With `only`, the rows of other walls mean nothing."""
        calls = self._held if drives is self._given else self._trial
        if only is not None:
            calls = [call for number in only for call in calls[number :: len(self.members)]]
        readings = self._run(calls, drives, length)
        for state in self._freed:
            state.value = None
        return readings[:, :2], readings[:, 2:4]

    def _run(self, calls: list[Call], drives: Array, length: float) -> Array:
        if drives is not self._given:
            np.add(drives, self._drive_zeros, out=self._drives)
            self._given = None
        self._length.value = length
        self._make(calls)
        readings = self._readings - self._zeros
        if not math.isfinite(np.vdot(readings, readings)):
            faulty = int((np.abs(readings) < 1e150).all(axis=1).argmin())
            cause = f"an output is not a finite number after a step of {length:g} s"
            raise self.members[faulty].failure(cause)
        return readings

    def _make(self, calls: list[Call]) -> None:
        for call in calls:
            if (status := call()) and status > fmi2.fmi2Warning:  # none may follow a fatal one
                component = call.args[0].value
                member = next(m for m in self.members if m.instance.fmu.component == component)
                raise member.failure(f"{call.func.__name__} gave an error")

    def _calls(self, name: str, arguments: Callable[[int], Sequence[object]]) -> list[Call]:
        return [
            prepared(m.instance.fmu.dll, name, c_void_p(m.instance.fmu.component), *arguments(n))
            for n, m in enumerate(self.members)
        ]

    def _listed(self, number: int, names: Sequence[str] | None, values: Array) -> list[object]:
        member = self.members[number]
        references = [member.instance.references[name] for name in names or member.wall.drives]
        count = len(references)
        address = c_void_p(values[number].ctypes.data)
        return [(c_uint * count)(*references), c_size_t(count), address]
