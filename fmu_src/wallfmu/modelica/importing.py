"""The OpenModelica script that imports a Model Exchange FMU, and mends that import's faults."""

from pathlib import Path

from ..base.errors import WallError
from ..fmi.archive import description_of
from ..fmi.package import packed_wall
from .names import signature
from .text import filled, string

CLASS_SUFFIX = "_me_FMU"  # as OpenModelica names the class by itself


def fmu_name(path: str) -> str:
    """Return the name of the wall in an FMU of ours; refuse one that OpenModelica cannot import."""
    packed_wall(path)
    if (description := description_of(path)).find("ModelExchange") is None:
        raise WallError(
            f"{path}: OpenModelica imports Model Exchange only, and this FMU is for co-simulation; "
            "build it with --interface model-exchange"
        )
    return description.get("modelName", "")


def import_script(fmu: str, wall_name: str, name: str, folder: Path) -> str:
    """Write the script that unpacks `fmu` below `folder`, and loads it as the class `name`."""
    fmu_path, own_folder = (path.resolve().as_posix() for path in (Path(fmu), folder / name))
    fields = {"about": signature(wall_name, fmu_path), "fmu": fmu_path, "folder": own_folder}
    return filled("Import.mos", name=name, **{k: string(v) for k, v in fields.items()}) + "\n"
