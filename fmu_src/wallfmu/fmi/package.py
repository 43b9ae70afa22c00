"""A wall packed as an FMU, and the wall read back from one."""

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import cast

from ..base.errors import WallError, warn
from ..base.records import choice
from ..conduction.reduce.few_states import with_notice
from ..conduction.reduce.mesh import slice_counts
from ..conduction.reduce.model import Model, system_of
from ..formats.output import replacing
from ..formats.text import PathLike
from ..model.kinds import fit_for
from ..model.wall import MESH_METHODS, Wall
from .archive import opened, write_archive
from .contents import RESOURCE, Files, digest
from .description import identifier, model_description
from .holdings import Holding, holding
from .native import runtime as native_runtime
from .native.compiler import COMPILED, can_build_native, own_platform
from .page import documentation_page
from .python import runtime as python_runtime
from .resource import Packed, packed, unpacked

INTERFACES = ("co-simulation", "model-exchange")
RUNTIMES = ("python", "native")


class _Default(str):
    """A word that was not given, and so gives way to what other arguments imply."""


DEFAULT_RUNTIME = _Default("python")


def build_fmu(
    wall: Model,
    path: PathLike,
    *,
    runtime: str = DEFAULT_RUNTIME,
    platforms: Sequence[str] = (),
    interface: str = "co-simulation",
    states: int | str | None = None,
) -> Path:
    """Write an FMI 2.0 FMU, and return its path. The same wall gives the same bytes.

    Args:
        wall: A wall or a section.
        path: The file to write.
        runtime: "python" (pythonfmu) or "native" (C, for which a compiler is needed). Unless it is
            given, it is native for Model Exchange, and where pythonfmu has no library (macOS).
        platforms: Of a native FMU, any of "linux64", "win64", "darwin64" or "all"; by default this
            machine's. Another machine's needs the extra `native`.
        interface: "co-simulation" or "model-exchange".
        states: For Model Exchange, their count; by default the one that `wallfmu info` tells.

    >>> import wallfmu
    >>> wallfmu.build_fmu(wallfmu.load("models/facade.toml"), "facade.fmu").name
    'facade.fmu'
    """
    fit_for(wall, "co-simulation", "build_fmu")
    choice("runtime", runtime, RUNTIMES)
    choice("interface", interface, INTERFACES)
    held, count = holding(wall, system_of), 0
    if interface == "model-exchange":
        if runtime == "python" and runtime is not DEFAULT_RUNTIME:
            raise WallError("pythonfmu has no Model Exchange; take the native runtime")
        runtime, count = "native", _checked_states(held, "auto" if states is None else states)
    elif states is not None:
        raise WallError(
            "states can be chosen for Model Exchange only; co-simulation keeps them all"
        )
    elif runtime is DEFAULT_RUNTIME and not platforms:
        runtime = _default_runtime(held)
    if held.method in MESH_METHODS:
        slice_counts(cast(Wall, wall))  # too fine a mesh is refused now, not in the master
    files = {f"resources/{RESOURCE}": packed(held.table())}
    ports, table = held.ports(count), held.variables(count)
    with replacing(path) as scratch:
        if runtime == "native":
            guid = _guid(files | native_runtime.source_files() | {"states": b"%d" % count})
            files |= native_runtime.native_files(held, guid, platforms, count)
            description = model_description(ports, table, guid, "native", COMPILED)
            needs = native_runtime.NEEDS
        elif platforms:
            raise WallError("platforms can be chosen for the native runtime only")
        else:
            files |= python_runtime.python_files(identifier(wall.name))
            description = model_description(ports, table, _guid(files), python_runtime.TOOL)
            needs = python_runtime.NEEDS
        files["modelDescription.xml"] = description
        files["documentation/index.html"] = documentation_page(ports, table, held.layers, needs)
        write_archive(scratch, files)
    return Path(path)


def _default_runtime(held: Holding) -> str:
    """Take pythonfmu, unless it has no library for this machine and C can be compiled."""
    own = own_platform()
    if own is None or own in python_runtime.platforms():
        return "python"
    native = can_build_native() and held.method not in MESH_METHODS
    outcome = "takes the native runtime" if native else "will run on Linux and Windows only"
    warn(f"pythonfmu has no library for this machine ({own}), so the FMU {outcome}")
    return "native" if native else "python"


def _checked_states(held: Holding, states: int | str) -> int:
    fit_for(held.model, "Model Exchange")
    if held.method != "exact":
        raise WallError(
            f'the method "{held.method}" is a way of stepping, and under Model Exchange the '
            "host's solver steps; take --method exact"
        )
    # Not every host takes an FMU without states.
    return max(with_notice(system_of(held.model), states)[0], 1)


def packed_wall(path: PathLike) -> Packed:
    """Return the wall from which an FMU was built, or the system that it carries."""
    with opened(path) as archive:
        if f"resources/{RESOURCE}" not in archive.namelist():
            raise WallError("this FMU was not built by wallfmu")
        content = archive.read(f"resources/{RESOURCE}")
        try:
            return unpacked(content)
        except WallError:
            raise
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            raise WallError("this FMU is damaged") from None


def _guid(files: Files) -> str:
    return str(uuid.UUID(digest(files)[:32]))
