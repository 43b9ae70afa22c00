"""Models in OpenModelica. A translation is costly, so each is made once and run many times."""

import csv
import os
import re
import shutil
import subprocess
from pathlib import Path

import library
import numpy as np
import pytest

needed = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("omc"), reason="needs omc")]
# It compiles in a twentieth of the time. OpenModelica's headers expect two macros that it lacks.
TINY_COMPILER = 'setCompiler("tcc -D_LP64 -DOMC_DISABLE_OPT=");' if shutil.which("tcc") else ""


def _called(folder, *command):
    # Its own compilers lie beside it.
    tools = os.pathsep.join([str(Path(shutil.which("omc")).resolve().parent), os.environ["PATH"]])
    collector = {"GC_MARKERS": "1", "GC_INITIAL_HEAP_SIZE": "200M"}  # which then runs less often
    environment = os.environ | {"HOME": str(folder), "PATH": tools} | collector
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def scripted(folder, files, *lines):
    """Load the Standard Library and `files`, run the script's lines, and return what it printed."""
    paths = [folder / file for file in [*library.roots(), *files]]
    # With uses=false it looks for no library on the network.
    script = [
        f'runScript("{path}");'
        if path.suffix == ".mos"
        else f'loadFile("{path / "package.mo" if path.is_dir() else path}", uses=false);'
        for path in paths
    ]
    (folder / "run.mos").write_text("\n".join([*script, *lines, "getErrorString();"]))
    return _called(folder, "omc", "-n=1", "run.mos").stdout


class Program:
    """A translated model, whose declarations and equations are `text`."""

    def __init__(self, folder, files, text, options="", own_compiler=False):
        self.folder = folder
        (folder / "Test.mo").write_text(f"model Test\n{text}\nend Test;\n")
        self.said = scripted(
            folder,
            [*files, "Test.mo"],
            f'setCommandLineOptions("{options}");',
            'setCFlags(getCFlags() + " -O0");',  # which compiles in half the time
            "" if own_compiler else TINY_COMPILER,
            'buildModel(Test, outputFormat="csv");',
        )
        assert (folder / "Test").exists(), self.said[-3000:]

    def started(self, *flags, **parameters):
        """Run it, and return the process."""
        values = (f"{name}={value!r}" for name, value in parameters.items())
        overrides = ["-overrideFile=values.txt"] if parameters else []
        (self.folder / "values.txt").write_text("".join(f"{value}\n" for value in values))
        return _called(self.folder, "./Test", *overrides, *flags)

    def run(self, time, *flags, tolerance=1e-8, **parameters):
        """Return each variable at the evenly spaced `time`. The run must give no warning."""
        span = f"-startTime={time[0]}", f"-stopTime={time[-1]}", f"-stepSize={time[1] - time[0]}"
        said = self.started(*span, f"-tolerance={tolerance}", *flags, **parameters).stdout
        assert "simulation finished successfully" in said, said[-3000:]
        assert not re.search(r"LOG_ASSERT|solver fails|not possible to override", said), said[
            -3000:
        ]
        with (self.folder / "Test_res.csv").open() as file:
            names, *rows = csv.reader(file)
        columns = dict(zip(names, np.array(rows, float).T, strict=True))
        return {name: np.interp(time, columns["time"], values) for name, values in columns.items()}
