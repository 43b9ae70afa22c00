"""Numbers as spreadsheets and loggers write them: either decimal mark, and grouped thousands."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..conduction.arrays import Array
from ..errors import WallError, quoted

_PLAIN = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_SIGNS = {"\u2212": "-", "\u2013": "-"}
_SPACES = dict.fromkeys(" \xa0\u202f\u2009'\u2019", ",")
_TO_POINT = {
    ".": str.maketrans(_SIGNS | _SPACES),
    ",": str.maketrans(_SIGNS | _SPACES | {",": ".", ".": ","}),
}


class Column(NamedTuple):
    """A column's header, its cells, and the line that each cell stands on."""

    header: str
    cells: Sequence[str]
    lines: Sequence[int]

    def fault(self, index: int, cause: str) -> WallError:
        """Make the error for one cell."""
        return WallError(f"line {self.lines[index]}, column {quoted(self.header)}: {cause}")


def decimal_mark(columns: Iterable[tuple[Column, bool]], separator: str) -> str:
    """Find a file's decimal mark, given each column and whether it can reach the thousands."""
    doubt = None
    for column, can_be_large in columns:
        for index, cell in enumerate(column.cells):
            if "," not in cell and "." not in cell:
                continue
            if can_be_large and _EITHER.fullmatch(cell.translate(str.maketrans(_SIGNS))):
                if separator != "," or "," in cell:
                    doubt = doubt or (column, index)
                continue
            last = max(".,", key=cell.rfind)
            if _number(cell, last) is not None:
                return last
            if _number(cell, other := ".,".replace(last, "")) is not None:
                return other
    if doubt:
        column, index = doubt
        raise column.fault(
            index,
            f"{quoted(column.cells[index])} may hold a decimal mark or a thousands separator; "
            "give --decimal point or --decimal comma",
        )
    return "."


def read_numbers(column: Column, mark: str) -> Array:
    """Read each cell as a finite number with the given decimal mark."""
    joined = "\n".join(column.cells)
    if joined.isascii() and "_" not in joined and ".,".replace(mark, "") not in joined:
        try:
            values = np.array(joined.replace(mark, ".").split("\n"), dtype=float)
            if len(values) == len(column.cells) and np.isfinite(values).all():
                return values
        except ValueError:
            pass  # the slow path finds the cell
    values = np.empty(len(column.cells))
    for index, cell in enumerate(column.cells):
        if not cell:
            raise column.fault(index, "the value is missing; fill the gap or delete the row")
        value = _number(cell, mark)
        if value is None:
            mixed = _number(cell, ".,".replace(mark, "")) is not None
            cause = f"does not use the file's decimal mark {mark!r}" if mixed else "is not a number"
            raise column.fault(index, f"{quoted(cell)} {cause}")
        values[index] = value
    return values


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    return any(_number(cell, mark) is not None for mark in ".,")


def _number(cell: str, mark: str) -> float | None:
    text = cell.removeprefix("'").translate(_TO_POINT[mark])
    if _GROUPED.fullmatch(text):
        text = text.replace(",", "")
    if not _PLAIN.fullmatch(text) or not np.isfinite(value := float(text)):
        return None
    return value
