"""A wall or a section, from any kind of file that holds one."""

from ...base.errors import WallError, located
from ...model.section import Section
from ...model.wall import Wall
from ..file_kinds import is_building, is_fmu, naming_the_kind
from ..text import PathLike
from .constructions import read_construction
from .wall_file import read_wall_file


def load(path: PathLike, construction: str | None = None) -> Wall | Section:
    """Read a wall or a section from its file.

    Args:
        path: A wall or section file (TOML), or an IDF or epJSON file.
        construction: The name of the construction to take from an IDF or epJSON file.

    Bad input raises `WallError`, with a message that names the file, the place and the cause.

    >>> round(load("models/facade.toml").U_value, 3)
    0.222
    """
    with naming_the_kind(path), located(path):
        if is_building(path):
            return read_construction(path, construction)
        if construction is not None:
            raise WallError("only an IDF or epJSON file has constructions to choose from")
        if is_fmu(path):
            raise WallError("this is an FMU; give the wall file that it was built from")
        return read_wall_file(path)
