"""Ways to drive a wall from a test: through FMPy by name, or through the engine itself."""

import csv
import functools
import importlib.util
import itertools
import os
import subprocess
import sys
import tempfile
from ctypes import c_double
from pathlib import Path

import fmpy
import numpy as np
import pytest

import reference
from wallfmu.conduction.analyse.state_space import StateSpace
from wallfmu.conduction.reduce.model import runnable
from wallfmu.conduction.step.start import start_stepper

DESCRIPTION = "modelDescription.xml"
STEPS = (1.0, 60.0, 3600.0, 86400.0, 30 * 86400.0)


@functools.cache
def _description(content):
    """Read and validate it once, which takes longer than most runs."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, DESCRIPTION).write_bytes(content)
        return fmpy.read_model_description(folder)


class Slave:
    """An FMU instance under FMPy, with variables by name. The newest one gets all log messages."""

    kind = "CoSimulation"

    def __init__(self, path, folder=None):
        self._scratch = tempfile.TemporaryDirectory()
        self.folder = fmpy.extract(path, folder or self._scratch.name)
        self.description = _description(Path(self.folder, DESCRIPTION).read_bytes())
        variables = self.description.modelVariables
        self.references = {v.name: v.valueReference for v in variables}
        self.starts = {v.name: float(v.start) for v in variables if v.causality == "input"}
        self.outputs = [v.name for v in variables if v.causality == "output"]
        self.messages = []
        self.time = 0.0
        self.fmu = fmpy.instantiate_fmu(
            self.folder, self.description, self.kind, debug_logging=True, logger=self._log
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.fmu.freeInstance()
        self._scratch.cleanup()

    def _log(self, environment, name, status, category, message):
        self.messages.append(message.decode())

    def set(self, **values):
        for is_flag, run in itertools.groupby(values, lambda name: isinstance(values[name], bool)):
            names, setter = list(run), self.fmu.setBoolean if is_flag else self.fmu.setReal
            setter([self.references[name] for name in names], [values[name] for name in names])

    def get(self, *names):
        names = names or self.outputs
        return dict(zip(names, self.fmu.getReal([self.references[n] for n in names]), strict=True))

    def start(self, time=0.0, **values):
        self.time = time
        self.fmu.setupExperiment(startTime=time)
        self.fmu.enterInitializationMode()
        self.set(**values)
        self.fmu.exitInitializationMode()
        return self.get()

    def restart(self, **values):
        self.fmu.reset()
        return self.start(**values)

    def step(self, step, **inputs):
        self.set(**inputs)
        self.fmu.doStep(self.time, step)
        self.time += step
        return self.get()

    def save(self):
        return self.fmu.getFMUState()

    def restore(self, state):
        self.fmu.setFMUState(state)


class Continuous(Slave):
    """A Model Exchange instance, whose states the test integrates."""

    kind = "ModelExchange"

    def start(self, time=0.0, **values):
        count = self.description.numberOfContinuousStates
        self.states = [f"x_{number}" for number in range(1, count + 1)]
        self.derivatives = [f"der_{name}" for name in self.states]
        outputs = super().start(time, **values)
        self.fmu.newDiscreteStates()
        self.fmu.enterContinuousTimeMode()
        return outputs

    def values(self, names, states=None, **inputs):
        if states is not None:
            states = np.ascontiguousarray(states, dtype=float)
            self.fmu.setContinuousStates(
                (c_double * len(states)).from_buffer_copy(states), len(states)
            )
        self.set(**inputs)
        return np.array(self.fmu.getReal([self.references[name] for name in names]))

    def jacobian(self, unknowns, knowns):
        rows = [self.references[name] for name in unknowns]
        along = self.fmu.getDirectionalDerivative
        return np.transpose([along(rows, [self.references[name]], [1.0]) for name in knowns])

    def state_space(self):
        inputs, outputs = list(self.starts), self.outputs[:-1]
        pairs = itertools.product((self.derivatives, outputs), (self.states, inputs))
        return StateSpace([self.jacobian(*pair) for pair in pairs], inputs, outputs)


class Engine:
    """The library's stepper, with the same calls as a `Slave`."""

    def __init__(self, wall):
        system = runnable(wall)
        self.starts = {signal.name: signal.start for signal in system.inputs}
        self.outputs = [signal.name for signal in system.outputs]
        self._inputs = dict(self.starts)
        self._stepper = start_stepper(system, list(self.starts.values()))

    def step(self, step, **inputs):
        self._inputs |= inputs
        values = self._stepper.step(step, list(self._inputs.values()))
        return dict(zip(self.outputs, values, strict=True))

    def save(self):
        return self._stepper.snapshot(), dict(self._inputs)

    def restore(self, state):
        self._stepper.restore(state[0])
        self._inputs = dict(state[1])


def step_responses(driven, wall, step, count):
    """Raise each input by 1 in turn: a list, by step, of {output: rises, by input}."""
    start, rows = driven.save(), []
    for name in reference.inputs_of(wall):
        driven.restore(start)
        rows.append([driven.step(step, **{name: driven.starts[name] + 1}) for _ in range(count)])
    driven.restore(start)
    return [
        {
            name: np.array([row[index][name] for row in rows]) - wall.T_start * (name[0] == "T")
            for name in driven.outputs
            if name[0] != "E"
        }
        for index in range(count)
    ]


def assert_close(wall, actual, expected, flows=1e-4, temperatures=1e-3):
    flow_error, temperature_error = reference.errors(wall, actual, expected)
    assert flow_error <= flows
    assert temperature_error <= temperatures


def assert_matches_reference(driven, wall):
    expected = reference.ramped if wall.ramp_inputs else reference.held
    for step in STEPS:
        responses = step_responses(driven, wall, step, 6)
        for number in (1, 2, 6):
            assert_close(wall, responses[number - 1], expected(wall, step, number))


def read_result(path):
    """Read a result file as {header: column}; all but the time become numbers."""
    with Path(path).open(encoding="utf-8", newline="") as file:
        time, *columns = zip(*csv.reader(file), strict=True)
    return {time[0]: list(time[1:])} | {c[0]: np.array(c[1:], dtype=float) for c in columns}


def run_python(*arguments, python=sys.executable, **options):
    """Run another interpreter, which must end well, and return it."""
    done = subprocess.run([python, *map(str, arguments)], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def pyfmi_python():
    """Find an interpreter that has PyFMI: this one, or the one that PYFMI_PYTHON names."""
    found = sys.executable if importlib.util.find_spec("pyfmi") else os.environ.get("PYFMI_PYTHON")
    return found or pytest.skip("needs PyFMI")


def run_pyfmi(code, path, folder):
    """Run `code` on the FMU at `path`, and return the `flow` that it finds."""
    code = (
        f"import sys, numpy\nfrom pyfmi import load_fmu\n{code}\nopen('flow', 'w').write(str(flow))"
    )
    run_python("-c", code, path, cwd=folder, python=pyfmi_python())
    return float((folder / "flow").read_text())


def slow_but(quick, cases):
    """Leave a parametrised test's cases to CI, but for those in `quick`."""
    return [pytest.param(x, marks=() if x in quick else pytest.mark.slow) for x in cases]
