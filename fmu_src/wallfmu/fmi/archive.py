"""An FMU as a zip archive."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

from ..base.errors import WallError, located
from ..formats.text import MEGABYTE, PathLike
from .contents import Files

MAX_MEGABYTES = 200  # unpacked


@contextmanager
def opened(path: PathLike) -> Iterator[zipfile.ZipFile]:
    """Open an FMU. Whatever fails in the block, as it is read, gives a message with its path."""
    with located(path):
        try:
            with zipfile.ZipFile(path) as archive:
                size = sum(entry.file_size for entry in archive.infolist())
                if size > MAX_MEGABYTES * MEGABYTE:
                    raise WallError(f"unpacks to more than the limit of {MAX_MEGABYTES} MB")
                yield archive
        except OSError as error:
            raise WallError(f"cannot be read: {error.strerror}") from None
        except WallError:
            raise
        except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, RuntimeError):
            raise WallError("this is not an FMU, or it is damaged") from None


def description_of(path: PathLike) -> ElementTree.Element:
    """Read an FMU's modelDescription.xml; FMPy is slow to import."""
    with opened(path) as archive:
        try:
            return ElementTree.fromstring(archive.read("modelDescription.xml"))
        except (KeyError, ElementTree.ParseError):
            raise WallError("this FMU is damaged") from None


def write_archive(path: Path, files: Files) -> None:
    """Write the files so that they give the same bytes on every machine and day."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(name)  # dated 1980, whatever the clock says
            entry.create_system = 3  # Unix, whatever the machine
            entry.external_attr = (0o100755 if name.startswith("binaries/") else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
