"""Delimited text: its separator, its header, and its columns."""

import csv
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from ..errors import WallError
from .numbers import Column

SEPARATORS = ",;\t|"
MAX_TITLE_LINES = 200
MAX_COLUMNS = 1000
MAX_LINE_LENGTH = 100_000


class Header(NamedTuple):
    """A table's header row."""

    line: int
    separator: str
    cells: list[str]


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines of a text without a second copy of it."""
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > MAX_LINE_LENGTH:
            raise WallError(
                f"line {number} is longer than the limit of {MAX_LINE_LENGTH} characters"
            )
        yield text[start:end]
        start, number = end, number + 1


def find_header(text: str, score: Callable[[list[str]], float]) -> Header | None:
    """Find the line and the separator whose cells get the highest positive `score`."""
    best, highest = None, 0.0
    for number, line in enumerate(islice(lines_of(text), MAX_TITLE_LINES), 1):
        for separator in SEPARATORS:
            cells = next(
                csv.reader([line.strip("\n")], delimiter=separator, skipinitialspace=True), []
            )
            if len(cells) > MAX_COLUMNS:
                raise WallError(f"line {number} has more than the limit of {MAX_COLUMNS} columns")
            cells = [cell.strip() for cell in cells]
            if (points := score(cells)) > highest:
                best, highest = Header(number, separator, cells), points
    return best


def rows_after(text: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Yield each row with its line, less empty rows, comments and repeated headers."""
    lines = islice(lines_of(text), header.line, None)
    reader = csv.reader(lines, delimiter=header.separator, skipinitialspace=True)
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            if any(cells) and cells != header.cells and not cells[0].startswith(("# ", "//")):
                yield header.line + reader.line_num, cells
    except csv.Error as error:
        raise WallError(
            f"line {header.line + reader.line_num}: {error}; is a quote left open?"
        ) from None


def read_columns(text: str, header: Header, wanted: list[int]) -> dict[int, Column]:
    """Collect the `wanted` columns."""
    width = max(index for index, cell in enumerate(header.cells) if cell) + 1
    lines: list[int] = []
    columns: dict[int, list[str]] = {index: [] for index in wanted}
    for line, cells in rows_after(text, header):
        if any(cells[width:]):
            hint = "; are there decimal commas between the commas?" * (header.separator == ",")
            raise WallError(f"line {line} has more values than the header's {width} names{hint}")
        lines.append(line)
        cells += [""] * (width - len(cells))
        for index, column in columns.items():
            column.append(cells[index])
    return {index: Column(header.cells[index], cells, lines) for index, cells in columns.items()}
