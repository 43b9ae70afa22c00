"""Corrections to pythonfmu 0.7.0's native wrapper, which would otherwise crash its host."""

import ctypes
import sys
from contextlib import suppress

from pythonfmu import Fmi2Slave
from pythonfmu.enums import Fmi2Status

from ..errors import WallError


def keep_alive(*objects: object) -> None:
    """Add a reference to each object, for the wrapper to release though it never took one.

    It does so to the entry module's dictionary at each instantiation.
    """
    for item in objects:
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(item))


def failure(slave: Fmi2Slave, error: Exception) -> WallError:
    """Prepare the exception that ends a call with an error status.

    Returning False from a step would be a discard, on which FMPy ends the run without a word.
    After an exception the wrapper releases the instance, its class and its log queue, and does
    so again when the instance is freed.
    """
    keep_alive(slave, type(slave), slave.log_queue)
    slave.log_queue.clear()
    cause = str(error) if isinstance(error, WallError) else f"{type(error).__name__}: {error}"
    return WallError(_printed(slave, cause))


def notify(slave: Fmi2Slave, message: str) -> None:
    """Log a warning."""
    slave.log(_printed(slave, message), Fmi2Status.warning)


def _printed(slave: Fmi2Slave, message: str) -> str:
    """Print a message, since the wrapper drops it when logging is off, and make it safe to log.

    The wrapper hands it on as a printf format, in which FMI also gives `#` a meaning.
    """
    with suppress(Exception):  # an embedded interpreter may have no usable standard error
        print(f"{slave.instance_name}: {message}", file=sys.stderr, flush=True)
    return message.replace("%", "%%").replace("#", "##")
