"""The tables in a file, each as delimited text whose lines are the file's own lines or rows."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable
from contextlib import closing
from datetime import datetime, time, timedelta
from pathlib import Path

from ...base.errors import WallError, quoted, unknown
from ..table import MAX_COLUMNS, MAX_TITLE_LINES
from ..text import MEGABYTE, PathLike, first_bytes, read_text

MAX_BYTES = 256 * MEGABYTE
MAX_SHEET_ROWS = 2**20  # as in Excel
MAX_TABLES = 100
_TOO_LARGE = f"a sheet is past the limit of {MAX_SHEET_ROWS} rows, {MAX_COLUMNS} columns or 256 MB"
_DECLARATION = re.compile(r"\s*(?:double|float)\s+(\w+)\s*\(\s*(\d{1,9})\s*,\s*(\d{1,3})\s*\)")


def read_tables(path: PathLike, sheet: str | None) -> dict[str, str]:
    """Return a workbook's sheets or a Modelica file's tables by name, or else the text under ""."""
    start = first_bytes(path, 4)
    if start == b"PK\3\4":
        return _sheets(path, sheet)
    if start == b"\xd0\xcf\x11\xe0":
        raise WallError("this workbook is of the old kind, or locked; save it as .xlsx or CSV")
    text = read_text(path, MAX_BYTES)
    if re.match(r"\s*#1\b", text) and (tables := _modelica_tables(text)):
        return {name: tables[name] for name in _chosen(tables, sheet)}
    if sheet is not None:
        raise WallError("--sheet goes with a workbook or Modelica's tables, and this is plain text")
    return {"": text}


def _chosen(names: Collection[str], sheet: str | None) -> list[str]:
    if sheet is None or sheet in names:
        return [name for name in names if sheet in (None, name)]
    if found := [name for name in names if name.casefold().split() == sheet.casefold().split()]:
        return found
    raise unknown("sheet", sheet, names)


def _sheets(path: PathLike, sheet: str | None) -> dict[str, str]:
    import openpyxl  # slow to import

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise WallError(f"unpacks to more than the limit of {MAX_BYTES // MEGABYTE} MB")
            if any(_rows_in(archive, name) > MAX_SHEET_ROWS for name in archive.namelist()):
                raise WallError(_TOO_LARGE)
        # Its warnings are about styles. Given a file and not a name, it asks for no suffix.
        with (
            warnings.catch_warnings(action="ignore"),
            Path(path).open("rb") as file,
            closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as book,
        ):
            tables = {}
            for name in _chosen([page.title for page in book.worksheets], sheet):
                book[name].reset_dimensions()  # some writers state too few rows
                tables[name] = _delimited(book[name].values)
            return tables
    except (WallError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise WallError("this is no .xlsx workbook, or it is damaged; save it as CSV") from None


def _rows_in(archive: zipfile.ZipFile, name: str) -> int:
    """Count a sheet's rows by their closing tags, far faster than they can be read."""
    rows, piece = 0, b""
    with archive.open(name) as part:
        while more := part.read(MEGABYTE):
            piece = piece[-4:] + more  # a tag may straddle two pieces
            rows += piece.count(b"/row>") + piece.count(b":row>")
    return rows


def _delimited(rows: Iterable[tuple[object, ...]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for number, row in enumerate(rows, 1):
        cells = list(row)
        while cells and cells[-1] is None:  # a format may reach to the sheet's last column
            cells.pop()
        wide = len(cells) > MAX_COLUMNS and number <= MAX_TITLE_LINES
        if wide or number > MAX_SHEET_ROWS or text.tell() > MAX_BYTES:
            raise WallError(_TOO_LARGE)
        writer.writerow(map(_cell, cells[: MAX_COLUMNS + 1]))
    return text.getvalue()


def _cell(value: object) -> str:
    # A spreadsheet counts in days, so a column that was filled down drifts by milliseconds.
    if isinstance(value, datetime):
        if abs(drift := (value.microsecond + 500_000) % 1_000_000 - 500_000) < 10_000:
            value -= timedelta(microseconds=drift)
        return value.isoformat(" ")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, time | int | float):
        return str(value)
    return " ".join(str(value or "").replace("\0", "").split())


def _modelica_tables(text: str) -> dict[str, str]:
    """Read the text format of CombiTimeTable, whose first column is the time in seconds."""
    lines = [line.partition("#")[0] for line in text.split("\n")]
    heads = [(at, match) for at, line in enumerate(lines) if (match := _DECLARATION.match(line))]
    if len(heads) > MAX_TABLES:
        raise WallError(f"there are more than the limit of {MAX_TABLES} tables")
    tables = {}
    for (at, head), end in zip(heads, [*(at for at, _ in heads[1:]), len(lines)], strict=False):
        rows = [re.findall(r"[^\s,;]+", line) for line in lines[at + 1 : end]]
        name, count, width = head[1], int(head[2]), int(head[3])
        if [len(row) for row in rows if row] != [width] * min(count, len(rows) + 1):
            raise WallError(
                f"line {at + 1}: table {quoted(name)} does not have the {count} lines of "
                f"{width} numbers that it declares"
            )
        header = "time [s]" + "," * (width - 1)
        tables[name] = "\n".join([*[""] * at, header, *map(",".join, rows)])
    return tables
