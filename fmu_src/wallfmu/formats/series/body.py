"""The rows of values in a table, without the lines of units above them and the notes below."""

import re
from dataclasses import replace
from itertools import chain, islice

from ...base.errors import WallError
from ..numbers import Column, is_number, is_word
from ..table import MAX_TITLE_LINES, STARTS_WITH_DIGIT, Misfits
from .header import is_unit
from .matching import CLOCK
from .stamps import is_stamp

Columns = dict[str, Column]
_SUMMARY = re.compile(r"(sum|summary|totals?|mean|average|statistics)\b", re.IGNORECASE)


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a stamp."""
    return is_number(cell) or is_stamp(cell)


def trimmed(columns: Columns, labels: Column | None) -> tuple[Columns, list[str]]:
    """Cut off further header rows, taking their units, and a footer; tell if they hold numbers.

    `labels` is the table's first column, unless that is an input: a summary has its names there.
    """
    clock, *_ = parts = _time_columns(columns)

    def numbered(row: int) -> bool:
        return any(is_number(column.cells[row]) for column in columns.values())

    def timed(row: int) -> bool:
        return not (_timeless(parts, row) or (stamped and is_number(clock.cells[row])))

    def is_footer(row: int) -> bool:
        named = labels and is_word(labels.cells[row]) and is_value(labels.cells[first])
        lost_time = numbered(row) and not clock.cells[row]
        return bool(named and not stamped) or (_timeless(parts, row) and not lost_time)

    end = count = len(clock.cells)
    stamped = count and is_stamp(middle := clock.cells[count // 2]) and not is_number(middle)
    head = range(min(count, MAX_TITLE_LINES))
    first = next(chain(filter(timed, head), filter(numbered, range(count))), count)
    if first == count:
        raise WallError("there are no rows below the header")
    while end > max(first + 1, count - MAX_TITLE_LINES) and is_footer(end - 1):
        end -= 1
    cut = {"above the first time": range(first), "from here on": range(end, count)}
    told = [
        f"line {clock.lines[row]}: the rows {where} have no time of their own, and are left out"
        for where, rows in cut.items()
        for row in islice(filter(numbered, rows), 1)
    ]
    if (first, end) != (0, count):  # a copy would double the lists of a long file
        columns = {name: _body(name, column, first, end) for name, column in columns.items()}
    return columns, told


def _body(name: str, column: Column, first: int, end: int) -> Column:
    """Keep the rows of values, with the unit that the header or a row above them gives."""
    bare = (re.sub(r"^[\[(](.*)[\])]$", r"\1", cell) for cell in column.cells[:first])
    words = [word for word in bare if word.strip("[]()-") and not is_number(word)]
    # Among several rows an unknown word may be a tag; a temperature's range shows its unit.
    doubtful = [] if first > 1 and (name in CLOCK or name.startswith("T_")) else words
    units = filter(None, [*filter(is_unit, [column.unit, *words]), column.unit, *doubtful])
    return replace(column.only(slice(first, end)), unit=next(units, ""))


def without_remarks(columns: Columns, misfits: Misfits) -> tuple[Columns, list[int]]:
    """Drop the rows that have neither a time nor a reading, and return their lines too.

    Of the others, refuse a heading near the end, and one that has too many cells or too few.
    """
    clock, *_ = parts = _time_columns(columns)
    first, *others = (column.cells for name, column in columns.items() if name not in CLOCK)
    count = len(first)
    empty = [row for row, cell in enumerate(first) if not cell]
    remarks = {n for n in empty if not any(x[n] for x in others) and _timeless([clock], n)}
    for row in range(max(count - MAX_TITLE_LINES, 1), count):
        heading = _SUMMARY.match(clock.cells[row]) if row in remarks else clock.cells[row]
        if heading and _timeless(parts, row) and not _timeless(parts, 0):
            advice = "if a summary or another table begins here, delete it"
            raise clock.fault(row, "{cell} is no time; " + advice)
    if len(remarks) == count:
        raise WallError("there are no rows below the header")
    if remarks:
        rows = [row for row in range(count) if row not in remarks]
        columns = {name: column.only(rows) for name, column in columns.items()}
    if misfits and (unfit := misfits.keys() & _time_columns(columns)[0].lines):
        raise misfits[min(unfit)]
    return columns, [clock.lines[row] for row in sorted(remarks)]


def _time_columns(columns: Columns) -> list[Column]:
    return [columns[name] for name in CLOCK if name in columns]


def _timeless(parts: list[Column], row: int) -> bool:
    return not any(STARTS_WITH_DIGIT.match(p.cells[row]) or is_stamp(p.cells[row]) for p in parts)
