"""A line on the terminal that shows how far slow work has come."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PATIENCE = 1.0  # s before the line appears
REFRESH = 0.25  # s


@contextmanager
def progress(label: str, total: float | None = None) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the work done. With no `total`, the line shows the seconds."""
    done = [0.0]
    finished = threading.Event()
    began = time.monotonic()

    def show() -> None:
        width = 0
        while not finished.wait(REFRESH if width else PATIENCE):
            state = f"{done[0] / total:.0%}" if total else f"{time.monotonic() - began:.0f} s"
            line = f"{label}: {state}".ljust(width)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            width = len(line)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    painter = threading.Thread(target=show, daemon=True)
    if sys.stderr and sys.stderr.isatty():
        painter.start()
    try:
        yield lambda amount: done.__setitem__(0, amount)
    finally:
        finished.set()
        if painter.is_alive():
            painter.join()
