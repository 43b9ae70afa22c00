"""The `wallfmu` command. Each subcommand is a module with `EXAMPLES`, `declare` and `run`."""

import importlib
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from ..base.errors import WallError, WallWarning
from .parser import make_parser
from .samples import with_samples


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    words = with_samples(sys.argv[1:] if argv is None else argv)
    parser = make_parser(words)
    arguments = parser.parse_args(words)
    if arguments.command is None:
        parser.print_help()
        return 2
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the code page
    # A kill then cleans up as Ctrl-C does.
    on_kill = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", WallWarning)
            warnings.showwarning = _show_warning
            importlib.import_module(f".{arguments.command}", __name__).run(arguments)
        sys.stdout.flush()
    except WallError as error:
        return _fail(f"error: {error}", 1)
    except MemoryError:
        return _fail("error: out of memory; run a shorter series or a longer step", 1)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        signal.signal(signal.SIGTERM, on_kill)
    return 0


def _fail(message: str, status: int) -> int:
    print(f"wallfmu: {message}", file=sys.stderr)
    return status


def _show_warning(message: Warning | str, *place: object, **more: object) -> None:
    print(f"wallfmu: warning: {message}", file=sys.stderr)
