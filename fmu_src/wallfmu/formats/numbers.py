"""Numbers as spreadsheets and loggers write them: either decimal mark, and grouped thousands."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.errors import WallError, quoted

_PLAIN = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# In place of a reading: anything with no digit, and the errors of spreadsheets and of C's printf.
_NO_READING = re.compile(r"\D*|#.*|-?1[.,]#.*|err\w*:? ?\d+", re.IGNORECASE)
# Of these, what says so plainly. Another word, such as "off", may stand for a value.
_PLAIN_GAP = re.compile(
    r"\W*(|m+|x+|n\W?[adv]|na[nt]|null|none|inf(inity)?|offline|no[ _]?(data|value|reading|signal)"
    r"|(miss|unav|not av|unkn|undef|inval|bad|fail|fault|err|fehl).*)\W*|#.*|-?1[.,]#.*",
    re.IGNORECASE,
)
NO_VALUE = "the value is missing; fill it in, or delete the row if it is a summary"
_TWO_MEANINGS = (
    "{cell} may hold a decimal mark or a thousands separator; "
    "give --decimal point or --decimal comma"
)
_SIGNS = {"\u2212": "-", "\u2013": "-"}
_SPACES = dict.fromkeys(" \xa0\u202f\u2009'\u2019", ",")
_TO_POINT = {
    ".": str.maketrans(_SIGNS | _SPACES),
    ",": str.maketrans(_SIGNS | _SPACES | {",": ".", ".": ","}),
}


@dataclass(frozen=True)
class Column:
    """A column's cells, and the line of each. The columns of a table share their `notes`."""

    header: str
    cells: Sequence[str]
    lines: Sequence[int]
    unit: str = ""
    notes: list[str] = field(default_factory=list)  # what the user should be warned of

    def fault(self, row: int, cause: str) -> WallError:
        """Make the error for one cell. In `cause`, {cell} stands for what the cell holds."""
        cause = cause.replace("{cell}", quoted(self.cells[row]))
        return WallError(f"line {self.lines[row]}, column {quoted(self.header)}: {cause}")

    def refuse(self, marked: ArrayLike, cause: str) -> None:
        """Refuse the first of the marked rows, if there is one."""
        if np.any(marked):
            raise self.fault(int(np.argmax(marked)), cause)

    def doubt(self, row: int, cause: str) -> None:
        """Note what is odd about a cell that is read all the same."""
        self.notes.append(str(self.fault(row, cause)))

    def only(self, rows: slice | Sequence[int]) -> "Column":
        """Keep these rows."""
        if isinstance(rows, slice):
            return replace(self, cells=self.cells[rows], lines=self.lines[rows])
        cells, lines = [self.cells[row] for row in rows], [self.lines[row] for row in rows]
        return replace(self, cells=cells, lines=lines)


def decimal_mark(columns: Iterable[tuple[Column, bool]], separator: str) -> str:
    """Find a file's decimal mark, given each column and whether it can reach the thousands."""
    doubt = None
    for column, can_be_large in columns:
        for index, cell in enumerate(column.cells):
            if "," not in cell and "." not in cell:
                continue
            if can_be_large and _EITHER.fullmatch(cell.translate(str.maketrans(_SIGNS))):
                if separator != "," or "," in cell:
                    doubt = doubt or column.fault(index, _TWO_MEANINGS)
                continue
            last = max(".,", key=cell.rfind)
            if number(cell, last) is not None:
                return last
            if number(cell, other := ".,".replace(last, "")) is not None:
                return other
    if doubt:
        raise doubt
    return "."


def read_numbers(column: Column, mark: str, gaps: bool = False) -> Array:
    """Read each cell as a finite number. With `gaps`, a cell that holds no reading gives NaN."""
    joined = "\n".join(column.cells)
    if joined.isascii() and "_" not in joined and ".,".replace(mark, "") not in joined:
        cells = joined.replace(mark, ".").split("\n")
        try:
            values = np.array([c or "nan" for c in cells] if "" in cells else cells, dtype=float)
            if len(values) == len(column.cells) and (gaps or np.isfinite(values).all()):
                return np.where(np.isfinite(values), values, np.nan)
        except ValueError:
            pass  # the slow path finds the cell
    values = np.empty(len(column.cells))
    for index, cell in enumerate(column.cells):
        value = number(cell, mark)
        if value is None and gaps and is_no_reading(cell):
            value = np.nan
        elif value is None:
            mixed = number(cell, ".,".replace(mark, "")) is not None
            cause = f"does not use the file's decimal mark {mark!r}" if mixed else "is not a number"
            raise column.fault(index, "{cell} " + cause if cell else NO_VALUE)
        values[index] = value
    return values


def is_no_reading(cell: str) -> bool:
    """Whether a cell is empty or says that there is no value, as "NaN" or "unavailable" do."""
    return bool(_NO_READING.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether a cell holds words that do not plainly say that there is no value."""
    return is_no_reading(cell) and not _PLAIN_GAP.fullmatch(cell)


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return any(number(cell, mark) is not None for mark in ".,")


def number(cell: str, mark: str) -> float | None:
    """Read one cell as a finite number, if it is one."""
    text = cell.removeprefix("'").translate(_TO_POINT[mark])
    if _GROUPED.fullmatch(text):
        text = text.replace(",", "")
    if not _PLAIN.fullmatch(text) or not np.isfinite(value := float(text)):
        return None
    return value
