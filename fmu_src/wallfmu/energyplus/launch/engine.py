"""EnergyPlus runs started as worker processes, and their outcomes."""

import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ...base.errors import WallError
from ...base.progress import progress
from ..worker.channel import Channel
from ..worker.master import Job
from ..worker.process import Verdict, main
from ..worker.wall_fmu import WallFmu
from ..worker.walls import InstantResponse
from .control import Controller

MAX_ERROR_LINES, LAST_LINES = 20, 3
WINDOWS_FAULTS = 0xC0000000  # the least exit status of a process that has crashed there


class Run:
    """A worker that writes to the folder `results`."""

    def __init__(self, process: "subprocess.Popen[bytes]", log: IO[bytes], results: Path) -> None:
        assert process.stdout and process.stdin
        self._process, self._log, self._results = process, log, results
        self._channel = Channel(process.stdout, process.stdin)
        self._advice = ""

    def measure(self, walls: list[WallFmu], step: float) -> list[InstantResponse]:
        """Have it load an instance of each FMU, and return their responses to a step."""
        self._send("measure", walls, step)
        return self._answer("Measuring the walls", "an FMU ended the process that ran it")

    def start(self, job: Job, model: Path, advice: str = "") -> None:
        """Start EnergyPlus. The `advice` will follow any message that it has stopped."""
        self._advice = f"\n{advice}" * bool(advice)
        arguments = ["-d", str(self._results), *job.arguments, str(model)]
        self._send("run", job._replace(arguments=arguments))

    def finish(self, label: str, controller: Controller | None = None) -> Verdict:
        """Wait, with a line of progress, and return the worker's verdict or raise its failure."""
        verdict = self._answer(label, f"{label} stopped", controller)
        self._process.wait()
        if verdict.status:
            raise self._death(f"{label} stopped")
        return verdict

    def _send(self, *message: object) -> None:
        with suppress(BrokenPipeError):  # waiting for the answer tells why
            self._channel.send(*message)

    def _answer(self, label: str, death: str, controller: Controller | None = None) -> Any:
        with progress(label, 100) as report:
            while True:
                try:
                    kind, *values = self._channel.receive()
                except EOFError:
                    raise self._death(death) from None
                if kind == "done":
                    return values[0]
                if kind == "failed":
                    raise WallError(values[0])
                if kind == "progress":
                    report(values[0])
                elif controller:
                    controller.serve(self._channel, *values)

    def _death(self, what: str) -> WallError:
        """Say all that is known: EnergyPlus's own errors, how it ended, and what it was doing."""
        status, errors = self._process.wait(), self._errors()
        if 0 <= status < WINDOWS_FAULTS and errors:
            return WallError(f"{what}, and says:\n{errors}{self._advice}")
        self._log.seek(0)
        lines = self._log.read().decode(errors="replace").strip().splitlines()[-LAST_LINES:]
        said = "".join(f"\n  {line.strip()[:300]}" for line in [*errors.splitlines(), *lines])
        how = f"exit status {status}"
        if status < 0 or status >= WINDOWS_FAULTS:
            how = "a crash: " + (signal.strsignal(-status) or how if status < 0 else f"{status:#x}")
        return WallError(
            f"{what} ({how}).{' Its last words were:' * bool(said)}{said}{self._advice}"
            "\nIf the model runs in EnergyPlus alone, couple fewer surfaces to find the cause."
        )

    def _errors(self) -> str:
        """Quote the severe and fatal messages, with their continuation lines."""
        log = self._results / "eplusout.err"
        text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
        messages = re.findall(
            r"^ *\*\* +(?:Severe|Fatal) +\*\*.*\n(?: *\*\* +~~~ +\*\*.*\n)*", text, re.MULTILINE
        )
        lines = [f"  {line.strip()[:300]}" for line in "".join(messages).splitlines()]
        if len(lines) > MAX_ERROR_LINES:
            lines[MAX_ERROR_LINES // 2 : -MAX_ERROR_LINES // 2] = ["  ..."]
        return "\n".join(lines)


@contextmanager
def started(results: Path, folder: Path) -> Iterator[Run]:
    """Start a worker, and end it with the block, however that ends.

    It works in `folder`, the model's own, where the files that the model names are looked for.
    """
    package_root = str(Path(__file__).parents[3])
    # Looking for garbage among the imports would cost a tenth of a short run.
    code = "import gc, sys; sys.path.append(sys.argv[1]); gc.disable(); "
    code += f"from {main.__module__} import main; gc.freeze(); gc.enable(); main()"
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(
            [sys.executable, "-P", "-c", code, package_root],
            cwd=folder,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
        ) as process,
    ):
        try:
            yield Run(process, log, results)
        finally:
            process.kill()
            assert process.stdin
            with suppress(BrokenPipeError):  # of a message that a dead worker has left unread
                process.stdin.close()
