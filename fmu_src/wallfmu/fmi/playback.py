"""One of our FMUs behind the two calls of a stepper, with its inputs linear over each step."""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from fmpy.fmi1 import FMICallException
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.errors import WallError
from ..conduction.reduce.model import ports_of
from ..conduction.signals import Ports
from ..formats.text import PathLike
from .master import Instance, instantiated
from .package import packed_wall

TOLERANCE = 1e-7  # of CVode, on states in K


class Player:
    """A co-simulation FMU, which steps itself. `names` are those of its outputs."""

    def __init__(self, instance: Instance, ports: Ports, first: Sequence[float], start: float):
        inputs = [signal.name for signal in ports.inputs]
        flags = {"ramp_inputs": True} if instance.stepped else {}
        instance.initialise(start, flags, dict(zip(inputs, map(float, first), strict=True)))
        self.names = [s.name for s in ports.outputs if s.name in instance.references]
        self._instance, self._time = instance, start
        self._inputs, self._outputs = np.array(first, float), np.empty(len(self.names))
        self._set = self._transfer("fmi2SetReal", self._inputs, inputs)
        self._get = self._transfer("fmi2GetReal", self._outputs, self.names)
        self._prepare()
        self._get()

    @property
    def outputs(self) -> list[float]:
        """The outputs after the last step, or at the start."""
        return self._outputs.tolist()

    def step(self, step: float, inputs: ArrayLike) -> list[float]:
        """Take `step` seconds to these inputs, and return the outputs."""
        if self._instance.interrupts:
            raise KeyboardInterrupt
        self._advance(step, inputs)
        self._time += step
        self._get()
        return self._outputs.tolist()

    def _prepare(self) -> None:
        self._do_step = self._call("fmi2DoStep", ctypes.c_double, ctypes.c_double, ctypes.c_int)

    def _advance(self, step: float, inputs: ArrayLike) -> None:
        self._inputs[:] = inputs
        self._set()
        self._do_step(self._time, step, 1)

    def _call(self, name: str, *types: Any) -> Callable[..., None]:
        """Bind a function of the library. FMPy's own wrappers take longer than a wall's step."""
        function = self._instance.fmu.dll[name]
        function.argtypes, component = [ctypes.c_void_p, *types], self._instance.fmu.component

        def call(*arguments: Any) -> None:
            if (status := function(component, *arguments)) > 1:  # worse than a warning
                raise FMICallException(name, status)

        return call

    def _transfer(self, name: str, values: Array, variables: list[str]) -> Callable[[], None]:
        numbers = [self._instance.references[variable] for variable in variables]
        references = (ctypes.c_uint * len(values))(*numbers)
        call = self._call(name, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p)
        count, address = len(values), values.ctypes.data
        return lambda: call(references, count, address)


class _Continuous(Player):
    """A Model Exchange FMU, whose states we integrate."""

    def _prepare(self) -> None:
        self._instance.fmu.newDiscreteStates()
        self._instance.fmu.enterContinuousTimeMode()
        self._set_states, self._get_derivatives = (
            self._call(name, ctypes.c_void_p, ctypes.c_size_t)
            for name in ("fmi2SetContinuousStates", "fmi2GetDerivatives")
        )

    def _complete(self, step: float) -> None:
        self._instance.fmu.setTime(self._time + step)
        self._instance.fmu.completedIntegratorStep()


class _Exponential(_Continuous):
    """With linear faces, dx/dt = a x + f(inputs) for each state alone, which has a closed form.

    With z = a h, and d0 and d1 the derivatives at the old states under the old and the new inputs,
    a step of h adds h (p1 d0 + p2 (d1 - d0)), where p1 = (exp(z) - 1)/z and p2 = (p1 - 1)/z.
    """

    def _prepare(self) -> None:
        super()._prepare()
        fmu, numbers = self._instance.fmu, range(1, self._instance.states + 1)
        states, derivatives = (
            [self._instance.references[f"{name}_{n}"] for n in numbers] for name in ("x", "der_x")
        )
        self._states = np.array(fmu.getReal(states))
        ones = [1] * len(states)
        self._slopes = np.array(fmu.getDirectionalDerivative(derivatives, states, ones))

    def _advance(self, step: float, inputs: ArrayLike) -> None:
        z, count = np.minimum(self._slopes * step, -1e-100), len(self._states)
        first, old, new = np.expm1(z) / z, np.empty(count), np.empty(count)
        second = np.where(z < -1e-5, (first - 1) / z, 1 / 2 + z / 6)
        self._get_derivatives(old.ctypes.data, count)
        self._inputs[:] = inputs
        self._set()
        self._get_derivatives(new.ctypes.data, count)
        self._states += step * (first * old + second * (new - old))
        self._set_states(self._states.ctypes.data, count)
        self._complete(step)


class _Solved(_Continuous):
    """Where a film varies or a face radiates, FMPy's CVode solves each step, on a clock from 0."""

    def _prepare(self) -> None:
        from fmpy.sundials import CVodeSolver, cvode  # it loads libraries that no other run needs

        super()._prepare()
        fmu = self._instance.fmu
        self._failure: Exception | None = None
        self._stop_at = cvode.sundials_cvode["CVodeSetStopTime"]
        self._stop_at.argtypes = [ctypes.c_void_p, ctypes.c_double]
        self._solver = CVodeSolver(
            nx=self._instance.states,
            nz=0,
            get_x=fmu.getContinuousStates,
            set_x=self._deferring(self._set_states),
            get_dx=self._deferring(self._get_derivatives),
            get_z=None,
            get_nominals=fmu.getNominalsOfContinuousStates,
            set_time=self._deferring(self._move_inputs),
            input=None,
            startTime=0.0,
            relativeTolerance=TOLERANCE,
            maxNumSteps=20_000,
        )

    def _advance(self, step: float, inputs: ArrayLike) -> None:
        self._ramp = self._inputs.copy(), np.asarray(inputs, float), step
        self._solver.reset(0.0)
        self._stop_at(self._solver.cvode_mem, step)
        try:
            self._solver.step(0.0, step)
        except RuntimeError as error:
            failed = WallError(f"the solver failed after {self._time:g} s: {error}")
            self._failure = self._failure or failed
        if self._failure:
            raise self._failure
        self._move_inputs(step)
        self._complete(step)

    def _move_inputs(self, elapsed: float) -> None:
        before, after, step = self._ramp
        share = min(elapsed / step, 1.0)
        self._inputs[:] = (1 - share) * before + share * after
        self._set()

    def _deferring(self, call: Callable[..., None]) -> Callable[..., None]:
        """Keep a failure for the end of the step: raised inside the solver, it would be lost."""

        def deferred(*arguments: Any) -> None:
            try:
                if not self._failure:
                    call(*arguments)
            except FMICallException as error:
                self._failure = error

        return deferred


@contextmanager
def playing(path: PathLike, first: Sequence[float], start: float = 0.0) -> Iterator[Player]:
    """Start one of our FMUs at the time `start` in s, with the inputs `first`."""
    ports = ports_of(packed_wall(path))
    with instantiated(path) as instance:
        kind = Player if instance.stepped else _Exponential if ports.linear_faces else _Solved
        yield kind(instance, ports, first, start)
        instance.fmu.terminate()
