"""A wall's FMU, driven through FMPy."""

import ctypes
import os
import signal as os_signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

import fmpy
from fmpy import fmi2
from fmpy.fmi1 import FMICallException

from ..base.errors import WallError
from ..formats.text import PathLike
from .archive import opened
from .contents import RESOURCE


class LoadError(WallError):
    """An FMU's library cannot be loaded on this machine."""


class Instance:
    """An instantiated FMU, its value references by name, and the errors that it has logged."""

    def __init__(self, folder: Path, name: str, interrupts: list[int]) -> None:
        description = fmpy.read_model_description(folder, validate=False)
        self.stepped = description.coSimulation is not None  # or else it is for Model Exchange
        self.states: int = description.numberOfContinuousStates
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.errors: list[str] = []
        self.interrupts = interrupts
        self.fmu = (fmi2.FMU2Slave if self.stepped else fmi2.FMU2Model)(
            guid=description.guid,
            modelIdentifier=(description.coSimulation or description.modelExchange).modelIdentifier,
            unzipDirectory=str(folder),
            instanceName=name,
        )
        self._callbacks = fmi2.fmi2CallbackFunctions()
        self._callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(self._log)
        self._callbacks.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(fmpy.calloc)
        self._callbacks.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(fmpy.free)
        self.fmu.component = self.fmu.fmi2Instantiate(
            name.encode(),
            fmi2.fmi2CoSimulation if self.stepped else fmi2.fmi2ModelExchange,
            description.guid.encode(),
            _resource_location(folder),
            ctypes.byref(self._callbacks),
            False,
            True,
        )
        if not self.fmu.component:
            raise WallError(" ".join(self.errors) or "it refuses to be instantiated")

    def initialise(self, time: float, flags: dict[str, bool], reals: dict[str, float]) -> None:
        """Set parameters and inputs by name, and go through initialisation."""
        self.fmu.setupExperiment(startTime=time)
        self.fmu.setBoolean([self.references[name] for name in flags], list(flags.values()))
        self.fmu.enterInitializationMode()
        self.fmu.setReal([self.references[name] for name in reals], list(reals.values()))
        self.fmu.exitInitializationMode()

    def _log(self, host: object, name: bytes, status: int, category: bytes, text: bytes) -> None:
        if status >= fmi2.fmi2Error:
            # FMPy's formatting proxy serves one instance per process, and ours have no arguments.
            self.errors.append(text.decode(errors="replace").replace("%%", "%").split("\n")[-1])


def _resource_location(folder: Path) -> bytes:
    """Write the URI of an FMU's resources; for pythonfmu, which crashes on escapes, with none."""
    location = (folder / "resources").as_uri()
    return (unquote(location) if is_pythonfmu(folder) else location).encode()


def is_pythonfmu(folder: Path) -> bool:
    """Whether pythonfmu made the FMU that lies unpacked here."""
    return (folder / "resources/slavemodule.txt").exists()


def _scratch_parent() -> str:
    """Find a folder to unpack in, whose path pythonfmu reads as it is written."""
    windows = os.environ.get("SYSTEMROOT", "")
    for folder in (tempfile.gettempdir(), str(Path(windows or "/", "Temp" if windows else "tmp"))):
        # It takes %20 for a space, and its bytes for UTF-8, or on Windows for the code page too.
        legible = folder.isascii() if windows else folder.isprintable()
        if legible and "%20" not in folder and os.access(folder, os.W_OK):
            return folder
    raise WallError(f"no FMU can be unpacked under {tempfile.gettempdir()!r}; set TMPDIR elsewhere")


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
def unpacked(path: PathLike) -> Iterator[Path]:
    """Unpack an FMU into a folder that lasts for the block."""
    with tempfile.TemporaryDirectory(dir=_scratch_parent(), ignore_cleanup_errors=True) as folder:
        with opened(path) as archive:
            archive.extractall(folder)
        if not Path(folder, "binaries", fmpy.platform).is_dir():
            ours = Path(folder, "resources", RESOURCE).exists()
            advice = f"; build it with --runtime native --platform {fmpy.platform}" * ours
            raise WallError(f"{path}: the FMU has no binary for {fmpy.platform}{advice}")
        yield Path(folder)


def loaded(path: PathLike, folder: Path, interrupts: list[int]) -> Instance:
    """Make one more instance of the FMU `path`, which lies unpacked in `folder`."""
    try:
        return Instance(folder, Path(path).stem.encode("ascii", "replace").decode(), interrupts)
    except Exception as error:  # FMPy raises bare exceptions
        raise LoadError(f"{path}: the FMU cannot be loaded: {error}") from None


@contextmanager
def instantiated(path: PathLike) -> Iterator[Instance]:
    """Unpack and instantiate a wall's FMU. A failed call inside raises `WallError`."""
    with _held_interrupts() as interrupts, unpacked(path) as folder:
        instance = loaded(path, folder, interrupts)
        try:
            yield instance
        except FMICallException as error:
            raise WallError(f"{path}: {' '.join(instance.errors) or error}") from None
        finally:
            instance.fmu.freeInstance()
