import functools
import gc
import itertools
import os
from unittest import mock

# The matrices are small, and the test workers share the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

import wallfmu
import walls
from wallfmu.cli import main
from wallfmu.fmi.native import compiler

FLAGS = compiler.FLAGS
HASTY_FLAGS = FLAGS.replace("-O3", "-O0 -fno-sanitize=undefined")

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk through all that has been imported


@pytest.fixture(scope="session", autouse=True)
def library_cache(tmp_path_factory):
    """Give each run a new cache of compiled libraries, which its workers share."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder
    with mock.patch.dict(os.environ, WALLFMU_CACHE=str(folder / "libraries")):
        yield


@pytest.fixture(scope="session")
def native():
    """The native runtime's name, where a compiler is at hand."""
    return "native" if compiler.can_build_native() else pytest.skip("needs a C compiler")


@pytest.fixture(scope="session", params=["python", "native"])
def runtime(request):
    return request.getfixturevalue("native") if request.param == "native" else request.param


@pytest.fixture
def hasty(monkeypatch):
    """Compile without optimising, which would take six times as long and rounds alike."""
    monkeypatch.setattr(compiler, "FLAGS", HASTY_FLAGS)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Build a wall's FMU once, and return its path.

    It is compiled hastily, unless a test asks for the speed, it is one of the walls that run most,
    or it is for named platforms.
    """
    folder, numbers = tmp_path_factory.mktemp("fmus"), itertools.count()

    @functools.cache
    def build(wall, runtime="python", platforms=(), optimised=False, **options):
        path = folder / f"{next(numbers)}.fmu"
        optimised |= bool(platforms) or wall in (walls.HEAVY, walls.FACADE)
        with mock.patch.object(compiler, "FLAGS", FLAGS if optimised else HASTY_FLAGS):
            return wallfmu.build_fmu(wall, path, runtime=runtime, platforms=platforms, **options)

    return build


@pytest.fixture(scope="session")
def exchanged(built, native):
    """Build a wall's Model Exchange FMU once, and return its path."""
    return functools.partial(built, runtime=native, interface="model-exchange")


@pytest.fixture
def command(capsys):
    """Run the command line, check its exit status, and return what it printed."""

    def run(*arguments, status=0):
        returned = main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        assert returned == status, printed.err
        return printed

    return run
