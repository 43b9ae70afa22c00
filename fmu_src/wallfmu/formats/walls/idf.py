"""The syntax of EnergyPlus's input files: objects as lists of fields, with their places."""

import bisect
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ...base.errors import WallError, quoted
from ..text import MEGABYTE, PathLike

MAX_BYTES = 100 * MEGABYTE

NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?")
_BLOCK_MARK = re.compile(
    r"^[ \t]*##(?:(if|ifdef|ifndef|def)|(endif|enddef)|else|elseif)\b", re.MULTILINE | re.IGNORECASE
)


def is_json(path: PathLike) -> bool:
    """Whether a model is epJSON."""
    return Path(path).suffix.lower() == ".epjson"


class Entry(NamedTuple):
    """One object. Its first field is its name, if it has one."""

    kind: str
    fields: tuple[str, ...]
    line: int = 0
    span: tuple[int, int] = (0, 0)  # in the file's text
    conditional: bool = False  # a part of it stands in a macro's ##if or ##def

    def field(self, index: int) -> str:
        """Return a field; those past the last are blank."""
        return self.fields[index] if index < len(self.fields) else ""

    def word(self, index: int) -> str:
        """Return a field in lower case, as names and choices are compared."""
        return self.field(index).lower()

    @property
    def place(self) -> str:
        """Where the object stands, for a message."""
        return f"line {self.line}, " * bool(self.line) + f"{self.kind} {quoted(self.field(0))}"

    def check_unconditional(self) -> None:
        """Refuse an object that a macro may leave out."""
        if self.conditional:
            raise WallError(
                "it depends on a macro's ##if or ##def; run EPMacro, and give its IDF file"
            )

    def changed(self, fields: dict[int, object]) -> "Entry":
        """Return a copy with some fields, by index, replaced."""
        count = max(len(self.fields), max(fields) + 1)
        return self._replace(fields=tuple(str(fields.get(i, self.field(i))) for i in range(count)))

    def text(self) -> str:
        """Write the object."""
        return ",\n    ".join([self.kind, *self.fields]) + ";"


class Model:
    """The objects of a file, by their kind."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries = list(entries)
        self._by_kind: dict[str, list[Entry]] = {}
        for entry in self.entries:
            self._by_kind.setdefault(entry.kind.lower(), []).append(entry)

    def of(self, *kinds: str) -> list[Entry]:
        """List the objects of these kinds."""
        return [entry for kind in kinds for entry in self._by_kind.get(kind.lower(), [])]

    def family(self, *prefixes: str) -> list[Entry]:
        """List the objects whose kind starts with one of `prefixes`."""
        starts = tuple(prefix.lower() for prefix in prefixes)
        return self.of(*(kind for kind in self._by_kind if kind.startswith(starts)))


def number(key: str, text: str) -> float:
    """Read a field as a number; `key` names it in a message."""
    if len(text) > 100 or not NUMBER.fullmatch(text):
        raise WallError(
            f"{key} must be a number, not {quoted(text)}" if text else f"{key} is missing"
        )
    return float(text.lower().replace("d", "e"))


def parse_idf(text: str) -> Model:
    """Split IDF text into objects. This needs no schema, so it reads files of any version."""
    # Comments become blanks of the same length, so that places in the text stay true.
    bare = re.sub(
        r"![^\n]*|^[ \t]*##[^\n]*", lambda comment: " " * len(comment[0]), text, flags=re.MULTILINE
    )
    edges = _block_edges(text)
    entries = []
    position, line = 0, 1
    *pieces, rest = bare.split(";")
    for piece in pieces:
        blank = len(piece) - len(piece.lstrip())
        first_line = line + piece.count("\n", 0, blank)
        kind, *fields = (field.strip() for field in piece.split(","))
        if "\n" in kind:
            cause = "is no object; start a comment with !"
            raise WallError(f"line {first_line}: {quoted(kind.splitlines()[0])} {cause}")
        if kind:
            span = position + blank, position + len(piece) + 1
            before, after = (bisect.bisect_left(edges, end) for end in span)
            conditional = before % 2 == 1 or after > before
            entries.append(Entry(kind, tuple(fields), first_line, span, conditional))
        position, line = position + len(piece) + 1, line + piece.count("\n")
    if rest.strip():
        line += rest.count("\n", 0, len(rest) - len(rest.lstrip()))
        raise WallError(
            f"line {line}: {quoted(rest.strip().splitlines()[0])} is not ended by a semicolon"
        )
    return Model(entries)


def _block_edges(text: str) -> list[int]:
    """List the places where EP-Macro's outermost blocks begin and end, in turn."""
    edges, depth = [], 0
    for mark in _BLOCK_MARK.finditer(text) if "##" in text else ():
        outer = depth
        depth = depth + 1 if mark[1] else max(depth - 1, 0) if mark[2] else max(depth, 1)
        if bool(depth) != bool(outer):
            edges.append(mark.start())
    return edges
