"""A wall's FMU, driven through FMPy."""

import signal as os_signal
import tempfile
import threading
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import fmpy
import numpy as np
from fmpy import fmi2
from fmpy.fmi1 import FMICallException
from numpy.typing import ArrayLike

from ..conduction import signals
from ..conduction.arrays import Array
from ..conduction.simulation import Progress, checked_time, wall_levels
from ..errors import WallError
from ..formats.text import PathLike
from .package import packed_wall


class Instance:
    """An instantiated FMU, its value references by name, and the errors that it has logged."""

    def __init__(self, folder: Path, name: str, interrupts: list[int]) -> None:
        description = fmpy.read_model_description(folder, validate=False)
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.errors: list[str] = []
        self.interrupts = interrupts
        self.fmu = fmi2.FMU2Slave(
            guid=description.guid,
            modelIdentifier=description.coSimulation.modelIdentifier,
            unzipDirectory=str(folder),
            instanceName=name,
        )
        self._callbacks = fmi2.fmi2CallbackFunctions()
        self._callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(self._log)
        self._callbacks.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(fmpy.calloc)
        self._callbacks.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(fmpy.free)
        self.fmu.instantiate(callbacks=self._callbacks, loggingOn=True)

    def initialise(
        self, time: float, flags: Mapping[str, bool], reals: Mapping[str, float]
    ) -> None:
        """Set parameters and inputs by name, and go through initialisation."""
        self.fmu.setupExperiment(startTime=time)
        self.fmu.setBoolean([self.references[name] for name in flags], list(flags.values()))
        self.fmu.enterInitializationMode()
        self.fmu.setReal([self.references[name] for name in reals], list(reals.values()))
        self.fmu.exitInitializationMode()

    def _log(
        self, environment: object, name: bytes, status: int, category: bytes, text: bytes
    ) -> None:
        if status >= fmi2.fmi2Error:
            # FMPy's formatting proxy serves one instance per process, and no message has arguments.
            self.errors.append(text.decode(errors="replace").replace("%%", "%").split("\n")[-1])


@contextmanager
def _held_interrupts() -> Iterator[list[int]]:
    """Put Ctrl-C off to the end of the block: raised inside a pythonfmu FMU, it would be lost."""
    caught: list[int] = []
    numbers = [
        number
        for number in (os_signal.SIGINT, os_signal.SIGTERM)
        if os_signal.getsignal(number) is os_signal.default_int_handler
        and threading.current_thread() is threading.main_thread()
    ]
    for number in numbers:
        os_signal.signal(number, lambda number, frame: caught.append(number))
    try:
        yield caught
    finally:
        for number in numbers:
            os_signal.signal(number, os_signal.default_int_handler)
    if caught:
        raise KeyboardInterrupt


@contextmanager
def instantiated(path: PathLike) -> Iterator[Instance]:
    """Unpack and instantiate a wall's FMU. A failed call inside raises `WallError`."""
    with _held_interrupts() as interrupts, ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        try:
            with zipfile.ZipFile(path) as archive:
                archive.extractall(folder)
        except (zipfile.BadZipFile, zlib.error, EOFError):
            raise WallError(f"{path}: the FMU is damaged") from None
        if not (folder / "binaries" / fmpy.platform).is_dir():
            raise WallError(
                f"{path}: the FMU has no binary for {fmpy.platform}; "
                f"build it with --runtime native --platform {fmpy.platform}"
            )
        if (folder / "resources/slavemodule.txt").exists() and "%" in folder.as_uri().replace(
            "%20", ""
        ):
            raise WallError(
                f"{path}: pythonfmu cannot start under the temporary folder "
                f"{str(folder.parent)!r}; "
                "set TMPDIR to a path of plain ASCII, or use --runtime native"
            )
        try:
            instance = Instance(
                folder, Path(path).stem.encode("ascii", "replace").decode(), interrupts
            )
        except Exception as error:  # FMPy raises bare exceptions
            raise WallError(f"{path}: the FMU cannot be loaded: {error}") from None
        stack.callback(instance.fmu.freeInstance)
        try:
            yield instance
        except FMICallException as error:
            raise WallError(f"{path}: {' '.join(instance.errors) or error}") from None


def run_fmu(
    path: PathLike, time: ArrayLike, inputs: Mapping[str, ArrayLike], progress: Progress
) -> dict[str, Array]:
    """Run an FMU as `simulate` runs a wall: set each step's end values, then step."""
    wall = packed_wall(path)
    known, outputs = signals.inputs(wall), [signal.name for signal in signals.outputs(wall)]
    seconds = checked_time(time, len(outputs))
    levels = np.column_stack(wall_levels(wall, inputs, len(seconds)))
    rows = np.empty((len(seconds), len(outputs)))
    with instantiated(path) as instance:
        fmu = instance.fmu
        first = {signal.name: float(level) for signal, level in zip(known, levels[0], strict=True)}
        instance.initialise(float(seconds[0]), {"ramp_inputs": True}, first)
        setting = [instance.references[name] for name in first]
        getting = [instance.references[name] for name in outputs]
        rows[0] = fmu.getReal(getting)
        for index in range(1, len(seconds)):
            fmu.setReal(setting, levels[index].tolist())
            fmu.doStep(seconds[index - 1], seconds[index] - seconds[index - 1])
            rows[index] = fmu.getReal(getting)
            progress(index)
            if instance.interrupts:
                break
        fmu.terminate()
    return {"time": seconds} | dict(zip(outputs, rows.T, strict=True))
