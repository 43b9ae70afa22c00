"""A series of inputs, from a file as a logger, a spreadsheet or another simulator saves it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...base.arrays import Array, Indices, Mask
from ...base.errors import WallError, located, quoted, warn
from ...base.units import TEMPERATURE_UNITS
from ...conduction.signals import Ports, Signal
from .. import gaps, table
from ..file_kinds import naming_the_kind
from ..numbers import Column, decimal_mark, is_no_reading, is_number
from ..table import Header, Progress
from ..text import PathLike
from . import body, jumps, readings
from .clock import Clock, read_clock
from .header import Factors, to_input
from .matching import CLOCK, Match, Reading, Vocabulary
from .sources import read_tables
from .stamps import Stamps, is_stamp

_UNIT_NAMES = {TEMPERATURE_UNITS[name.lower()]: name for name in ("K", "degC", "degF")}
_EXAMPLES = {"K": "K, degC or degF", "W": "W or kW"}
_CODES = "--missing sets the codes, --missing none keeps all"
MAX_NAMED = 8  # columns or codes in a warning


@dataclass(frozen=True)
class Series:
    """Inputs in SI units over time, and how their owner writes times and temperatures."""

    time: Array  # s, rising
    inputs: dict[str, Array]
    temperature_unit: str = "K"
    time_unit: str = "s"  # of a numeric time column
    stamps: Stamps | None = None
    labels: Sequence[str] = ()  # each row's stamp as written
    stated_time: Array | None = None  # s as in the file, where a jump takes no time


def read_series(
    path: PathLike, ports: Ports, reading: Reading, progress: Progress = lambda share: None
) -> Series:
    """Read the inputs of `ports` from delimited text, a workbook, or Modelica's table."""
    with naming_the_kind(path), located(path):
        vocabulary = Vocabulary(ports, reading)
        sheet, text, header, match = _only_table(read_tables(path, reading.sheet), vocabulary)
    place = f"{path}: sheet {quoted(sheet)}" if sheet else path
    with naming_the_kind(path), located(place):
        wanted, notes = sorted({0, *match.places.values()}), list[str]()
        by_place, misfits = table.read_columns(text, header, wanted, match.only, progress)
        del text
        columns = {
            name: replace(by_place[at], unit=match.units[name], notes=notes)
            for name, at in match.places.items()
        }
        inputs = [signal for name, signal in vocabulary.signals.items() if name in columns]
        labels = None if any(match.places[s.name] == 0 for s in inputs) else by_place[0]
        columns, left_out = body.trimmed(columns, labels)
        columns, remarks = body.without_remarks(columns, misfits)
        series = _converted(columns, replace(ports, inputs=inputs), reading, header, remarks)
    if match.unused:
        names = ", ".join(map(quoted, match.unused[:MAX_NAMED]))
        more = f" and {len(match.unused) - MAX_NAMED} more" * (len(match.unused) > MAX_NAMED)
        left_out.append(f"columns not used: {names}{more} (map one with --column)")
    for note in notes + left_out:
        warn(f"{place}: {note}")
    return series


def _only_table(
    tables: Mapping[str, str], vocabulary: Vocabulary
) -> tuple[str, str, Header, Match]:
    """Choose the one table whose columns match, and return its name, text, header and match."""
    found, faults = [], []
    for name, text in tables.items():
        header = table.find_header(text, vocabulary.score)
        if not (header := header or table.header_by_shape(text, body.is_value)):
            continue
        header = table.with_row_names(text, header, is_stamp)
        rows = (cells for _, cells in islice(table.rows_after(text, header), 10))
        sample = next((cells for cells in rows if any(map(body.is_value, cells))), [])
        try:
            found.append((name, text, header, vocabulary.match(header.cells, sample)))
        except WallError as error:
            sheet = f"sheet {quoted(name)}: " * bool(name)
            faults.append(f"{sheet}line {header.line + (not any(header.cells))}: {error}")
    if len(found) == 1:
        return found[0]
    if found:
        names = ", ".join(quoted(each[0]) for each in found)
        raise WallError(f"each of {names} holds a series; choose one with --sheet")
    others = f" (--sheet picks one of {', '.join(map(quoted, tables))})" * (len(tables) > 1)
    none = "no header names a 'time' column or an input, and there is no table of numbers"
    raise WallError((faults[0] if faults else none) + others)


def _converted(
    columns: body.Columns, ports: Ports, reading: Reading, header: Header, remarks: list[int]
) -> Series:
    """Read the time and the inputs. `remarks` are the lines that had neither."""
    factors = {}
    for signal in ports.inputs:
        columns[signal.name], factors[signal] = _with_unit(columns[signal.name], signal, ports)
    counts = [columns[n] for n in CLOCK if n in columns and is_number(columns[n].cells[0])]
    evidence = [(columns[s.name], s.is_flow) for s in ports.inputs] + [(c, True) for c in counts]
    mark = reading.decimal or decimal_mark(evidence, header.separator)
    columns, clock = _in_order(columns, mark, reading)
    inputs = [columns[signal.name] for signal in ports.inputs]
    levels = np.empty((len(clock.seconds), len(inputs)), order="F")
    missing = np.empty(levels.shape, dtype=bool)
    for at, (signal, column) in enumerate(zip(ports.inputs, inputs, strict=True)):
        values = readings.read_values(column, mark, factors[signal], signal, reading.missing)
        missing[:, at] = np.isnan(values)
        if reading.hold:  # an empty cell says that nothing has changed
            missing[:, at] &= list(map(bool, column.cells))
        allowed = reading.bridge_gaps or not missing[:, at].any()
        levels[:, at] = gaps.bridged(column, clock.seconds, values, allowed, reading.hold)
        if signal.is_temperature:
            readings.note_doubts(column, signal.name, clock.seconds, levels[:, at])
    rows = jumps.distinct_rows(clock, _read_rows(inputs, missing, remarks, reading.hold), levels)
    labels = [clock.labels[row] for row in rows.tolist()] if clock.labels else ()
    time = clock.seconds[rows]
    by_name = {signal.name: levels[rows, at] for at, signal in enumerate(ports.inputs)}
    degrees = next((_UNIT_NAMES[factors[s]] for s in ports.inputs if s.is_temperature), "K")
    return Series(jumps.spread(time), by_name, degrees, clock.unit, clock.stamps, labels, time)


def _in_order(columns: body.Columns, mark: str, reading: Reading) -> tuple[body.Columns, Clock]:
    """Return the rows to run, and their time."""
    clock = read_clock(columns, mark, reading.dates)
    if (rows := jumps.rows_to_run(clock)) != slice(None):
        columns = {name: column.only(rows) for name, column in columns.items()}
        clock = read_clock(columns, mark, reading.dates)
    if reading.time_zone is not None:
        clock = jumps.in_zone(clock, reading.time_zone)
    jumps.check_steps(clock)
    if clock.stamps and not reading.hold:
        gaps.note_absent_rows(clock.column, clock.seconds, reading.bridge_gaps)
    return columns, clock


def _with_unit(column: Column, signal: Signal, ports: Ports) -> tuple[Column, Factors]:
    """Find an input's way to SI. If all cells end in one unit and the header agrees, take that."""
    first = next((cell for cell in column.cells if not is_no_reading(cell)), "")
    unit = re.sub(r"^[^a-zA-Z°º℃℉]*", "", first)
    own = unit and to_input(unit, signal, ports)
    agrees = own and own == to_input(column.unit or unit, signal, ports)
    if agrees and all(cell.endswith(unit) or is_no_reading(cell) for cell in column.cells):
        cells = [cell.removesuffix(unit).rstrip() for cell in column.cells]
        column = replace(column, cells=cells, unit=unit)
    if factors := to_input(column.unit, signal, ports):
        return column, factors
    per_area = signal.is_flow and to_input("W/m2", signal, ports) is not None
    known = _EXAMPLES.get(signal.unit, signal.unit) + " or W/m2" * per_area
    raise WallError(
        f"column {quoted(column.header)}: the unit {quoted(column.unit)} is not {known}, and does "
        f'not convert; if it is a remark, give --column "{signal.name} [{signal.unit}]=..."'
    )


def _read_rows(inputs: list[Column], missing: Mask, remarks: list[int], hold: bool) -> Indices:
    """Find the rows that report a reading, if only a failed one, and count all that is missing."""
    events = np.asarray(missing.all(axis=1))
    for row in np.flatnonzero(events).tolist():
        cells = [column.cells[row] for column in inputs]
        events[row] = all(is_no_reading(cell) and cell.lower() != "nan" for cell in cells)
    values, rows = int(missing[~events].sum()), int(events.sum()) + len(remarks)
    bridged = [f"{values} missing or impossible value(s)"] * bool(values)
    if counts := " and ".join(bridged + [f"{rows} row(s) with no reading"] * bool(rows)):
        places = np.argwhere(missing).tolist()
        first = min([inputs[0].lines[row] for row, _ in places[:1]] + remarks[:1])
        held = filter(None, dict.fromkeys(inputs[at].cells[row] for row, at in places))
        named = ", ".join(map(quoted, sorted(held, key=is_no_reading)[:MAX_NAMED]))
        fate = "keep the reading before" if hold else "are bridged by straight lines"
        hint = f"; taken for no reading: {named} ({_CODES})"
        inputs[0].notes.append(f"line {first}: from here on, {counts} {fate}{hint * bool(named)}")
    return np.flatnonzero(~events)
