"""EnergyPlus runs started as worker processes, and their outcomes."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import WallError
from ..progress import progress
from .worker import PROGRESS_MARK, VERDICT_FILE, Job

MAX_ERROR_LINES = 20


class Run:
    """A running job."""

    def __init__(self, job: Job, process: "subprocess.Popen[str]", results: Path) -> None:
        self._job, self._process, self._results = job, process, results

    def finish(self, label: str) -> dict[str, Any]:
        """Wait, with a line of progress, and return the worker's verdict or raise its failure."""
        assert self._process.stdout
        last_words = ""
        with progress(label, 100) as report:
            for line in self._process.stdout:
                if line.startswith(PROGRESS_MARK):
                    report(float(line.removeprefix(PROGRESS_MARK)))
                else:
                    last_words = line.strip() or last_words
        status = self._process.wait()
        verdict_file = Path(self._job.scratch, VERDICT_FILE)
        verdict = json.loads(verdict_file.read_text()) if verdict_file.exists() else None
        if verdict and verdict["failure"]:
            raise WallError(f"the coupling stopped the run: {verdict['failure']}")
        if not verdict or verdict["status"]:
            words = self._errors() or f"  {last_words} (exit status {status})"
            raise WallError(f"EnergyPlus stopped, and says:\n{words}")
        return verdict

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
def started(job: Job, results: Path, folder: Path) -> Iterator[Run]:
    """Start a job that writes to `results`, and end it with the block, however that ends.

    It works in `folder`, the model's own, where the files that the model names are looked for.
    """
    Path(job.scratch).mkdir()
    package_root = str(Path(__file__).parents[2])
    code = (
        f"import sys; sys.path.append(sys.argv[1]); from {__package__}.worker import main; main()"
    )
    with subprocess.Popen(
        [sys.executable, "-P", "-c", code, package_root],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as process:
        try:
            assert process.stdin
            with process.stdin:
                json.dump(
                    job._replace(arguments=["-d", str(results), *job.arguments]), process.stdin
                )
            yield Run(job, process, results)
        finally:
            process.kill()
