import contextlib
import functools
import hashlib
import os
import shutil

import numpy as np
import pytest

from wallfmu.energyplus import cosimulation

read_epw_once = functools.cache(cosimulation.read_epw)


@pytest.fixture(autouse=True)
def each_wall_is_compiled_once(built, monkeypatch):
    def build_fmu(wall, path, runtime):
        path.parent.mkdir(exist_ok=True)
        optimised = wall.name == "Masonry" or "nonlinear" in wall.kinds
        return shutil.copyfile(built(wall, runtime, optimised=optimised), path)

    monkeypatch.setattr("wallfmu.energyplus.prepare.plan.build_fmu", build_fmu)
    monkeypatch.setattr(cosimulation, "read_epw", read_epw_once)


@pytest.fixture(autouse=True)
def each_untouched_model_is_run_once(tmp_path_factory, monkeypatch):
    """Keep its results where all of xdist's workers find them."""
    shared, start = tmp_path_factory.getbasetemp(), cosimulation._start_untouched
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared

    def start_once(path, text, engine, folder, job, stack):
        kept = shared / hashlib.sha256(repr((path.suffix, text, job)).encode()).hexdigest()
        if kept.exists():
            shutil.copytree(kept, folder)
            return lambda: np.load(kept / "zones.npy")
        wait = start(path, text, engine, folder, job, stack)

        def keep():
            zones, scratch = wait(), tmp_path_factory.mktemp("untouched")
            np.save(shutil.copytree(folder, scratch, dirs_exist_ok=True) / "zones.npy", zones)
            with contextlib.suppress(OSError):  # another worker was first
                scratch.rename(kept)
            return zones

        return keep

    monkeypatch.setattr(cosimulation, "_start_untouched", start_once)
