"""What kind a file is of, and where one belongs that was given to the wrong reader."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..base.errors import WallError
from .text import PathLike, first_bytes

_EXPORT = "which wallfmu does not read; export it as an EnergyPlus IDF file, and give that"
# What each kind of file has near its start, or as its suffix.
_KINDS = {
    r"^ *OS:\w+|\.os[mw]\Z": f"an OpenStudio model, {_EXPORT}",
    r"<(\w+:)?gbXML|\.gbxml\Z": f"a gbXML model, {_EXPORT}",
    r"^ISO-10303-21|<(\w+:)?ifcXML|\.ifc(xml|zip)?\Z": f"an IFC model, {_EXPORT}",
    r"^\"?LOCATION\W(?s:.*)^\"?DATA PERIODS": "an EPW weather file; give it with --weather",
}


def is_fmu(path: PathLike) -> bool:
    """Whether a file is named as an FMU."""
    return Path(path).suffix.lower() == ".fmu"


def is_building(path: PathLike) -> bool:
    """Whether a file is named as a model of EnergyPlus's."""
    return Path(path).suffix.lower() in (".idf", ".epjson", ".imf", ".expidf")


@contextmanager
def naming_the_kind(path: PathLike) -> Iterator[None]:
    """If reading fails inside, and the file is of a known other kind, say that instead."""
    try:
        yield
    except WallError:
        start = first_bytes(path, 8000).replace(b"\0", b"").decode("ascii", "ignore")
        signs = start.replace("\r", "\n") + "\n" + Path(path).suffix
        for pattern, kind in _KINDS.items():
            if re.search(pattern, signs, re.IGNORECASE | re.MULTILINE):
                raise WallError(f"{path}: this is {kind}") from None
        raise
