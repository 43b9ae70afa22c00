"""The file that holds a result: comma-separated text, or a workbook."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import timedelta
from itertools import chain
from pathlib import Path

from ..base.arrays import Array
from ..base.errors import WallError
from ..base.units import TEMPERATURE_UNITS, TIME_UNITS
from .series.reader import Series
from .series.sources import MAX_SHEET_ROWS

ROWS_AT_A_TIME = 10_000


def in_users_unit(series: Series, unit: str, values: Array) -> tuple[str, Array]:
    """Convert an SI result to the unit in which the series was written."""
    if unit != "K":
        return unit, values
    scale, offset = TEMPERATURE_UNITS[series.temperature_unit.lower()]
    return series.temperature_unit, (values - offset) / scale


def write_result(
    path: Path,
    series: Series,
    units: Mapping[str, str],
    result: Mapping[str, Array],
    progress: Callable[[int], None],
) -> None:
    """Write the columns that have `units`, with the series' own times and temperature unit.

    `series` has the result's rows. A name that ends in .xlsx gives a workbook.
    """
    time = series.time if series.stated_time is None else series.stated_time
    headers = ["time" if series.stamps else f"time [{series.time_unit}]"]
    headers += [f"{name} [{in_users_unit(series, u, time[:0])[0]}]" for name, u in units.items()]
    workbook = path.suffix.lower() == ".xlsx"
    if workbook and len(time) >= MAX_SHEET_ROWS:
        raise WallError(
            f"the result has {len(time)} rows, and a workbook holds {MAX_SHEET_ROWS - 1}; "
            "write a CSV file, or take a longer step"
        )

    def rows() -> Iterator[tuple[object, ...]]:
        for first in range(0, len(time), ROWS_AT_A_TIME):
            part = slice(first, min(first + ROWS_AT_A_TIME, len(time)))
            columns = (in_users_unit(series, u, result[name][part])[1] for name, u in units.items())
            times = _time_cells(series, time[part], series.labels[part], workbook)
            yield from zip(times, *((column + 0.0).tolist() for column in columns), strict=True)
            progress(part.stop)

    if workbook:
        _write_workbook(path, headers, rows())
        return
    row_format = ("%s" if series.stamps else "%.15g") + ",%.12g" * len(units) + "\n"
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(headers) + "\n")
        file.writelines(row_format % row for row in rows())


def _write_workbook(path: Path, headers: list[str], rows: Iterator[tuple[object, ...]]) -> None:
    import openpyxl  # slow to import

    book = openpyxl.Workbook(write_only=True)
    with closing(book.create_sheet("Result")) as sheet:
        sheet.freeze_panes = "B2"
        for number, header in enumerate(headers, 1):
            letter = openpyxl.utils.get_column_letter(number)
            sheet.column_dimensions[letter].width = max(len(header) + 2, 20)
        for row in chain([headers], rows):
            sheet.append(row)
    book.save(path)


def _time_cells(
    series: Series, time: Array, own: Sequence[str], workbook: bool
) -> Sequence[object]:
    """Return counts, or the rows' `own` stamps. A workbook gets dates, unless they have a zone."""
    if not (stamps := series.stamps):
        return (time / TIME_UNITS[series.time_unit]).tolist()
    if workbook and stamps.first and not stamps.first.tzinfo:
        return [stamps.first + timedelta(seconds=seconds) for seconds in time.tolist()]
    return stamps.labels(time) if workbook else _as_cells(own or stamps.labels(time))


def _as_cells(stamps: Sequence[str]) -> list[str]:
    """Give stamps single spaces, and quotes where they hold a comma."""
    joined = "".join(stamps)
    if joined.isprintable() and "," not in joined and "  " not in joined:
        return list(stamps)
    labels = (" ".join(stamp.split()) for stamp in stamps)
    return [f'"{label}"' if "," in label else label for label in labels]
