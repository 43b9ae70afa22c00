"""Delimited text: its separator, its header, and its columns."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from ..base.errors import WallError, unknown
from .numbers import Column, number

SEPARATORS = ",;\t|"
BLANKS = " "  # the separator of columns that any run of spaces and tabs sets apart
MAX_TITLE_LINES = 200
MAX_COLUMNS = 1000
MAX_LINE_LENGTH = 100_000
ROWS_BETWEEN_REPORTS = 20_000
STARTS_WITH_DIGIT = re.compile(r"\W*\d")

Rows = Iterator[tuple[int, list[str]]]  # each with its line
Misfits = dict[int, WallError]  # the fault of each row that does not fit, by its line
Progress = Callable[[float], None]  # takes the share that is read


class Header(NamedTuple):
    """A table's header row. A table without one has empty cells on the line before its rows."""

    line: int
    separator: str
    cells: list[str]


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines of a text without a second copy of it."""
    start, line = 0, 1
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > MAX_LINE_LENGTH:
            raise WallError(f"line {line} is longer than the limit of {MAX_LINE_LENGTH} characters")
        yield text[start:end]
        start, line = end, line + 1


def find_header(text: str, score: Callable[[list[str]], float]) -> Header | None:
    """Find the line and the separator whose cells get the highest positive `score`."""
    rows = (row for separator in SEPARATORS for row in _first_rows(text, separator))
    best = max(rows, key=lambda row: (score(row.cells), -row.line), default=None)
    return best if best and score(best.cells) > 0 else None


def header_by_shape(text: str, is_value: Callable[[str], bool]) -> Header | None:
    """Find a header whose names say nothing, or the lack of one, from where the values begin."""
    best, highest = None, 0.0
    # A comma is the likeliest to stand inside a cell, after a space; so they lose a tie.
    for separator in ";\t|," + BLANKS:
        rows = [row for row in _first_rows(text, separator) if any(row.cells)]
        least = 1 / 2 if separator == BLANKS else 1 / 4  # prose has blanks and numbers too
        shares = [sum(map(is_value, row.cells)) / len(row.cells) for row in rows]
        for index, row in enumerate(rows):
            pair = range(index, min(index + 2, len(rows)))
            width = len(row.cells)
            if width > 1 and all(shares[i] >= least and len(rows[i].cells) == width for i in pair):
                if shares[pair[-1]] > highest:
                    best, highest = _header_above(rows[:index], row), shares[pair[-1]]
                break
    return best


def _header_above(above: list[Header], first: Header) -> Header:
    """Choose the fullest and then the highest of the rows that are as wide as the values."""
    block = list(takewhile(lambda row: len(row.cells) == len(first.cells), reversed(above)))
    nameless = Header(first.line - 1, first.separator, [""] * len(first.cells))
    return max(reversed(block), key=lambda row: sum(map(bool, row.cells)), default=nameless)


def with_row_names(text: str, header: Header, is_stamp: Callable[[str], bool]) -> Header:
    """Give the header an empty first cell if the rows begin with a name that has none, as R's do.

    A decimal comma adds a cell too. So the name must be quoted alone, or stand before the stamp,
    or count the rows beside an even time, where commas cannot be decimals.
    """
    rows = [row for row in _first_rows(text, header.separator) if any(row.cells)]
    above = [row for row in rows if row.line <= header.line][-1:]
    below = [row for row in rows if row.line > header.line][:20]
    if not above or not below or {len(row.cells) - 1 for row in below} != {len(above[0].cells)}:
        return header
    line, cells = next(islice(lines_of(text), below[0].line - 1, None)), below[0].cells
    quoted_alone = line.lstrip().startswith('"') and line.count('"') < 2 * len(cells)
    names, times = (np.array([number(r.cells[at], ".") for r in below], float) for at in (0, 1))
    steps = np.diff(times)
    even = len(steps) > 1 and steps[0] > 0 and np.allclose(steps, steps[0])
    counted = even and np.all(np.diff(names) == 1) and (header.separator != "," or "." in line)
    if cells[-1] and not is_stamp(cells[0]) and (quoted_alone or is_stamp(cells[1]) or counted):
        return above[0]._replace(cells=["", *above[0].cells])
    return header


def _first_rows(text: str, separator: str) -> Iterator[Header]:
    for place, line in enumerate(islice(lines_of(text), MAX_TITLE_LINES), 1):
        if separator == BLANKS:  # a unit in brackets stays with its name
            line = re.sub(r" (?=[\[(])", "", " ".join(line.lstrip("#").split()))
        cells = next(csv.reader([line.strip("\n")], delimiter=separator, skipinitialspace=True), [])
        if len(cells) > MAX_COLUMNS:
            raise WallError(f"line {place} has more than the limit of {MAX_COLUMNS} columns")
        yield Header(place, separator, [cell.strip() for cell in cells])


def rows_after(text: str, header: Header) -> Rows:
    """Yield each row with its line, less empty rows, comments and repeated headers."""
    lines: Iterator[str] = islice(lines_of(text), header.line, None)
    if header.separator == BLANKS:
        lines = ("" if line.startswith("#") else " ".join(line.split()) for line in lines)
    reader = csv.reader(lines, delimiter=header.separator, skipinitialspace=True)
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            if any(cells) and cells != header.cells and not cells[0].startswith(("# ", "//")):
                yield header.line + reader.line_num, cells
    except csv.Error as error:
        line = header.line + reader.line_num
        raise WallError(f"line {line}: {error}; is a quote left open?") from None


def _rows_holding(rows: Rows, place: int, value: str) -> Rows:
    """Keep the rows that hold `value` at `place`, and those with no number, such as the units."""
    seen, wanted = set(), value.strip().casefold()
    for line, cells in rows:
        seen.add(cell := "".join(cells[place : place + 1]))
        if cell.casefold() == wanted or not any(map(STARTS_WITH_DIGIT.match, cells)):
            yield line, cells
    if wanted not in map(str.casefold, seen):
        raise unknown(f"value of column {place + 1}", value, sorted(seen)[:MAX_COLUMNS])


def read_columns(
    text: str, header: Header, wanted: list[int], only: Mapping[int, str], progress: Progress
) -> tuple[dict[int, Column], Misfits]:
    """Collect the `wanted` columns, and by its line the fault of each row that does not fit.

    Such a row does no harm if it proves to be a note. By column, `only` has what a row must hold.
    """
    named = [index for index, cell in enumerate(header.cells) if cell]
    width = max(*named, *wanted) + 1 if len(named) > 1 else len(header.cells)
    # Between blanks an empty cell leaves no trace, and would shift those after it.
    least = len(header.cells) if header.separator == BLANKS else 0
    total = text.count("\n") + 1
    lines: list[int] = []
    columns: dict[int, list[str]] = {index: [] for index in wanted}
    misfits: Misfits = {}
    rows = rows_after(text, header)
    for place, value in only.items():
        rows = _rows_holding(rows, place, value)
    for line, cells in rows:
        if (any(cells[width:]) or len(cells) < least) and len(misfits) < MAX_TITLE_LINES:
            hint = "; are there decimal commas between the commas?" * (header.separator == ",")
            hint += " (row names need a header too)" * (len(cells) == width + 1 and not lines)
            count = f"{'fewer' if len(cells) < least else 'more'} values than the header's {width}"
            misfits[line] = WallError(f"line {line} has {count} names{hint}")
        lines.append(line)
        cells += [""] * (width - len(cells))
        for index, column in columns.items():
            column.append(cells[index])
        if not line % ROWS_BETWEEN_REPORTS:
            progress(line / total)
    names = [cell or str(place) for place, cell in enumerate(header.cells, 1)]
    return {index: Column(names[index], cells, lines) for index, cells in columns.items()}, misfits
