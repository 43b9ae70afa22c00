"""The one way in which every reader gets text from a file."""

import codecs
import os
from pathlib import Path

from ..errors import WallError

PathLike = str | os.PathLike[str]
MEGABYTE = 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: PathLike, limit: int) -> str:
    """Read a file of at most `limit` bytes, whatever its encoding, with plain line ends."""
    too_large = WallError(f"the file is larger than the limit of {limit // MEGABYTE} MB")
    try:
        if Path(path).stat().st_size > limit:
            raise too_large
        with Path(path).open("rb") as file:
            pieces = [file.read(MEGABYTE)]
            while pieces[-1] and len(pieces) * MEGABYTE <= limit + MEGABYTE:
                pieces.append(file.read(MEGABYTE))
    except OSError as error:
        raise WallError(f"cannot be read: {error.strerror}") from None
    if sum(map(len, pieces)) > limit:  # a pipe has no size to ask for
        raise too_large
    text = _decode(b"".join(pieces)).rstrip("\x1a\0")
    if "\0" in text:
        raise WallError("this is not a text file; save it as plain text or CSV")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
    return text.replace("\r", "\n")


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:200]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise WallError(f"the file is neither text nor valid {encoding.upper()}") from None
    # Numbers and keys are ASCII in every code page, so a wrong guess can only misspell a name.
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1").translate(dict.fromkeys(range(0x80, 0xA0), "?"))
