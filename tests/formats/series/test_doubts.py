"""Series that can mean two things, or whose rows and times are not simply in order."""

import io
import warnings
import zipfile
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from test_exports import AIR, CELSIUS, assert_is_meant, hourly, table, workbook

import walls
from saving import WAYS
from wallfmu import Boundary, WallError, WallWarning
from wallfmu.conduction.reduce.model import ports_of
from wallfmu.formats.series.matching import Reading
from wallfmu.formats.series.reader import read_series
from wallfmu.formats.weather.epw import read_epw

pytestmark = pytest.mark.filterwarnings(
    "error::wallfmu.WallWarning", "ignore:.*columns not used:wallfmu.WallWarning"
)
HEAT = "Q_absorbed_inside"
STAMPS = [f"2022-05-04 {hour}:00" for hour in (10, 11, 12)]


@pytest.fixture
def read(tmp_path):
    def run(content, columns=(), wall=walls.FACADE, **reading):
        path = tmp_path / "log"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, ports_of(wall), Reading(dict(columns), **reading))

    return run


def rows(form, *firsts):
    return "".join(form.format(n + 1, first, 5 * n) + "\n" for n, first in enumerate(firsts))


def energyplus(*days):
    lines = [f" {day}  {hour}:00:00,{air}" for day, air in days for hour in (22, 23, 24)]
    return "\n".join([f"Date/Time,{CELSIUS}", *lines, ""])


# Each holds 0, 5 and 10 degC, an hour apart; with the columns to map, and its one warning.
FILES = {
    "mm:ss": (table("Time (mm:ss)", "00:00", "60:00", "120:00"), {}, ""),
    "min:s, then hours": (
        table("t", "0:30.5", "1:00:30.5", "2:00:30.5"),
        {"time [min:s]": "t"},
        "",
    ),
    "minutes from zero": (table("time [min]", "0:00", "60:00", "120:00"), {}, ""),
    "hours from zero": (table("time", "0:00", "1:00", "2:00"), {}, "read as hours:minutes"),
    "hh:mm": (table("time (hh:mm)", "0:00", "1:00", "2:00"), {}, ""),
    "hhmm": (table("time [hhmm]", 830, 930, "1030"), {}, ""),
    "hhmm in the name": (table("LST_HHMM", "0030", "0130", "0230"), {"time": "1"}, ""),
    "hhmmss": (table("date,time [hhmmss]", *(f"2021-06-01,{h}1507" for h in (9, 10, 11))), {}, ""),
    "hhmm over midnight": (table("time [hhmm]", 2330, 30, 130), {}, "on the next day"),
    "letters": (table("time", *(f"{stamp} IST" for stamp in STAMPS)), {}, ""),
    "letters in autumn": (
        table("time", *(f"11/5/2023 {t}" for t in ("1:00 AM EDT", "1:00 AM EST", "2:00 AM EST"))),
        {"time (MM/DD/YYYY)": "1"},
        "",
    ),
    "letters in spring": (
        table("time", *(f"Sun Mar 26 {t} 2023" for t in ("00:30 GMT", "02:30 BST", "03:30 BST"))),
        {},
        "",
    ),
    "newest first": (f"time,{CELSIUS}\n{STAMPS[2]},10\n{STAMPS[1]},5\n{STAMPS[0]},0", {}, ""),
    "newest first, Unix": (f"time;{CELSIUS}\n1700007200;10\n1700003600;5\n1700000000;0", {}, ""),
    "design days": (
        energyplus(("01/21", -9), ("01/21", -8), ("07/21", 30))
        + " 10/01  01:00:00,0\n 10/01  02:00:00,5\n 10/01  03:00:00,10\n",
        {},
        "the 3 design day",
    ),
    "numbers in the header": (
        "No.,Time,A\nUnit,,°C\nSerial,0,70215\nLimit,,-40\n" + rows("{},{},{}", *STAMPS),
        {AIR: "A"},
        "rows above the first time",
    ),
    "a labelled summary": (
        f"no,time [h],{CELSIUS}\n" + rows("{},{},{}", 0, 1, 2) + "Sum,3,15\nMean,,5\n",
        {},
        "rows from here on",
    ),
    "a summary between blanks": (
        "Step TIME Tout\n" + rows("{} {} {}", 0, 1, 2) + "\nExtremes\nLargest value 2 10\n",
        {"time [h]": "TIME", CELSIUS: "Tout"},
        "rows from here on",
    ),
    "row names": (f'"time" "{CELSIUS}"\n' + rows('"{}" {} {}', 0, 3600, 7200), {}, ""),
    "bare row names": (f"date\t{CELSIUS}\n" + rows("r{}\t{}\t{}", *STAMPS), {}, ""),
    "counted rows": (f"time;{CELSIUS}\n" + rows("{};{};{}", 0, 3600, 7200), {}, ""),
    "YR MO DY HR": (table("YR,MO,DY,HR", "22,1,2,23", "22,1,3,0", "22,1,3,1"), {}, ""),
    "a total of the calendar": (
        table("Mo,Dy,Hr", "1,2,1", "1,2,2", "1,2,3") + "Total,6,6,15",
        {},
        "rows from here on",
    ),
    "MM and mm": (
        table("YY,MM,DD,hh,mm", *(f"2022,01,02,{hour},50" for hour in (7, 8, 9))),
        {},
        "",
    ),
    "Min and Max": (table("Month,Day,Hour,Min,Max", "1,2,1,0,9", "1,2,2,3,9", "1,2,3,7,9"), {}, ""),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_file_however_it_is_saved(read, kind):
    text, columns, warning = FILES[kind]
    for save in WAYS.values():
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert_is_meant(read(save(text), columns))
        told = [str(w.message) for w in caught if "not used" not in str(w.message)]
        assert [warning in message for message in told] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("time", 1145, 1200, 1215, 1245, 1300), r"'time \[hhmm\]', or 'time \[s\]'"),
        (table("time", 2200, 2300, 0, 100), r"'time \[hhmm\]'"),
        (table("time", 800, 900, 1000), r"'time \[hhmm\]'"),
        (table("time", 95940, 95950, 100000, 100010), r"'time \[hhmmss\]'"),
        (table("time [hhmm]", 1250, 1275), "line 3, .* no time of day"),
        (table("time", "00:10.5", "00:11.0"), r"'time \[mm:ss\]'"),
        (table("time", 120, 60, 0), "if the newest row is first"),
        (table("time", 0, 0, 60, 60, 120, 120), "time repeats.* --only"),
        (table("time", *STAMPS, *STAMPS), "time runs backward.* --only"),
        (energyplus(("01/01", 0), ("01/02", 0), ("01/01", 0)), "keep one run period"),
        (table("time", "2023-03-26 0:30 GMT", "2023-03-26 2:30 IST"), "unknown letters"),
        (table("time", 0, 60) + "time,mean\n30,2.5\n", "line 4, .* if a summary"),
        (table("time", 0, 60) + "Totals\n600,5\n", "line 4, .* if a summary"),
        (f"time [h],{CELSIUS}\n1,20,5\n2,21,5\n", "decimal commas .*row names"),
        (table("Jahr,Monat,Tag,Stunde", "2022,1,2,3", "2022,1,2,4"), '--column "month=COLUMN"'),
        (hourly(HEAT, 300, "Standby", 300), "'Standby' is not a number; .* --missing 'Standby'"),
        (hourly(CELSIUS, 30, "OFF", 30), "'OFF' is not a number"),
        (
            "LOCATION,Oslo,-,NOR\nDATA PERIODS,1\n1999,1,1,1,0\n1999,1,1,2,0",
            "give it with --weather",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal(read, content, message):
    with pytest.raises(WallError, match=message):
        read(content)


def test_a_hint_quotes_a_header_as_it_is_written(read):
    with pytest.raises(WallError, match=r'\[degC\]=yard \{cell\}"'):
        read(hourly("yard {cell}", 4, 5, 6), {AIR: "yard {cell}"})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("time", 0, 0.25, 0.5), "hours or minutes; .* it is read as seconds"),
        (table("time", 0, 100, 200), r"\[hhmm\].* it is read as seconds"),
        (table("time", 0, 60, 60, 60, 120), "time repeats.* read as a jump"),
        (hourly(AIR, 150, 200, 200), r"read as kelvin; add \[degC\]"),
        (hourly(AIR, 600, 650, 700), r"read as kelvin; add \[degC\]"),
        (hourly(CELSIUS, 85, 85, 4, 5, 4), "line 2, .* --missing '85'"),
        (hourly(CELSIUS, 4, 5, 85, 85, 4), "line 4, .* --missing '85'"),
        (hourly(CELSIUS, 4, 5, -60), "line 4, .* --missing '-60'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_doubt_is_told_and_nothing_is_changed(read, content, message):
    written = np.loadtxt(io.StringIO(content), delimiter=",", skiprows=1)
    with pytest.warns(WallWarning, match=message):
        series = read(content)
    assert np.ptp(series.inputs[AIR]) == pytest.approx(np.ptp(written[:, 1]))
    assert series.time[-1] == written[-1, 0] * (3600 if "[h]" in content else 1)


def test_a_day_with_no_time_and_no_reading_is_left_out(read):
    text = table("date,time", "2022-05-04,23:00", "2022-05-05,0:00", "2022-05-05,1:00")
    with pytest.warns(WallWarning, match="1 row.* with no reading"):
        assert_is_meant(read(text.replace(",0\n", ",0\n2022-05-05,,\n")))


def test_a_step_or_a_fire_is_no_spike(read):
    for cells in ((20, 100, 100, 100), (20, 570, 680, 740, 780), (20, 800)):
        assert read(hourly(CELSIUS, *cells)).inputs[AIR] - 273.15 == pytest.approx(cells)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (HEAT, (0, 9999, 9999, 0)),
        (HEAT, (10, -999, -999, 20)),
        (HEAT, (0, 0, 7999, 0, 0, 0, 7999, 0)),
        (HEAT, (9900, 9900)),
        (f"{HEAT} [W/m2]", (2, -99.9, -99.9, 10)),
        (CELSIUS, (20.1, 20.3, 99.9, 99.9, 99.9, 20.6)),
        (CELSIUS, (20, 60, 99.9, 60, 20)),
        (CELSIUS, (2, 4, 999.9, 999.9, 999.9, 10)),
    ],
)
def test_a_code_that_could_be_true_is_the_users_to_settle(read, header, cells):
    code, name, text = max(cells, key=abs), header.split()[0], hourly(header, *cells)
    with pytest.raises(WallError, match=f"--missing none if it is true, or else --missing {code}"):
        read(text)
    assert np.diff(read(text, missing=()).inputs[name]) == pytest.approx(np.diff(cells))
    if others := [cell for cell in cells if cell != code]:
        with pytest.warns(WallWarning, match=f"'{code}'"):
            values = read(text, missing=[str(code)]).inputs[name]
        assert np.ptp(values) == pytest.approx(np.ptp(others))


@pytest.mark.parametrize(("header", "code"), [(CELSIUS, 99.9), (CELSIUS, 999.9), (HEAT, -99.9)])
def test_a_lone_code_is_bridged_and_named(read, header, code):
    with pytest.warns(WallWarning, match=f"'{code}' .*--missing none"):
        values = read(hourly(header, 2, code, 6, 8, code)).inputs[header.split()[0]]
    assert np.diff(values) == pytest.approx([2, 2, 2, 0])


def test_exactly_the_users_codes_are_missing(read):
    with pytest.warns(WallWarning, match="3 missing"):
        series = read(hourly(HEAT, 0, "E7", "Off", "-1.0", 40, 9999), missing=["e7", "off", "-1"])
    assert series.inputs[HEAT].tolist() == [0, 10, 20, 30, 40, 9999]
    with pytest.raises(WallError, match=r"'-999' is no plausible temperature.* --missing"):
        read(hourly(CELSIUS, 2, -999, 6), missing=())


def test_a_held_reading_lasts_for_any_length(read):
    text = hourly(HEAT, "", 5, *[""] * 20, 7, "")
    assert read(text, hold=True, bridge_gaps=False).inputs[HEAT].tolist() == [5] * 22 + [7, 7]
    with pytest.warns(WallWarning, match="1 missing .* keep the reading before"):
        assert read(hourly(HEAT, 5, "NaN", 7), hold=True).inputs[HEAT].tolist() == [5, 5, 7]


def test_one_of_several_sensors_is_chosen(read):
    levels = {"attic": 30, "cellar": 12, "yard": 2}
    order = np.random.default_rng(1).choice(list(levels), 40)
    lines = [f"{name},{600 * n},{levels[name] + n / 10}" for n, name in enumerate(order)]
    text = "\n".join([f"place,time,{AIR}", "-,s,degC", *lines])
    with pytest.warns(WallWarning, match="alternate .* --only"):
        read(text)
    series = read(text, only={"Place": "Yard"})
    assert series.time.tolist() == (600 * np.flatnonzero(order == "yard")).tolist()
    assert series.inputs[AIR] == pytest.approx(275.15 + series.time / 6000)
    with pytest.raises(WallError, match="unknown value of column 1 'yart'; the nearest is 'yard'"):
        read(text, only={"place": "yart"})


@pytest.mark.parametrize("minutes", [10, 60, 120])
@pytest.mark.parametrize(
    ("zone", "start"),
    [
        ("Europe/Berlin", "2023-03-25 20:00"),
        ("Europe/Berlin", "2023-10-28 20:00"),
        ("America/Denver", "2022-11-06 02:05"),
        ("Australia/Sydney", "2023-09-30 10:00"),
    ],
)
def test_summer_time_is_told_and_a_zone_settles_it(read, zone, start, minutes):
    first = datetime.fromisoformat(start).replace(tzinfo=UTC)
    instants = [first + timedelta(minutes=n) for n in range(0, 720, minutes)]
    shown = [instant.astimezone(ZoneInfo(zone)) for instant in instants]
    text = table("time", *(f"{instant:%Y-%m-%d %H:%M}" for instant in shown))
    with pytest.raises((WallError, WallWarning), match=r"summer time.* --time-zone"):
        read(text)
    series = read(text, time_zone=zone)
    assert set(np.diff(series.time)) == {60 * minutes}
    assert series.stamps.labels(series.time) == [instant.isoformat() for instant in shown]


@pytest.mark.parametrize(
    ("stamp", "zone", "message"),
    [
        ("2023-03-26 02:30", "Europe/Berlin", "line 2, .* skipped this hour"),
        ("2023-03-26 12:00", "../Berlin", "is no name such as"),
        ("2023-03-26 12:00", "Europe", "is no name such as"),
        ("2023-03-26 12:00Z", "UTC", "no zone of their own"),
        ("03/26 12:00", "UTC", "have a year"),
        ("3600", "UTC", "goes with stamps"),
    ],
)
def test_a_zone_that_cannot_be_honoured(read, stamp, zone, message):
    with pytest.raises(WallError, match=message):
        read(table("time", stamp), time_zone=zone)


# The inch-pound factors are those of NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("unit", "watts"),
    [
        ("Btu/hr", 0.2930711),
        ("kJ/h", 1 / 3.6),
        ("kcal/h", 1.163),
        ("MW", 1e6),
        ("mW", 1e-3),
        ("kW/m²", 2000),
        ("Btu/(h ft2)", 2 * 3.154591),
    ],
)
def test_a_flow_in_any_unit(read, unit, watts):
    series = read(f"time [hrs],{HEAT} [{unit}]\n1,1\n", wall=replace(walls.FACADE, area=2))
    assert (series.time[0], series.inputs[HEAT][0]) == pytest.approx((3600, watts), rel=4e-7)


def test_a_face_with_no_film_takes_its_air_or_its_own_temperature(read):
    bare = replace(walls.FACADE, outside=Boundary("temperature"), inside=Boundary("temperature"))
    text = f"time,{AIR},T_surface_inside\n0,280,290\n"
    assert set(read(text, wall=bare).inputs) == {AIR, "T_surface_inside"}
    assert set(read(text, {"T_surface_inside": "3"}, bare).inputs) == {"T_surface_inside"}
    assert len(read(text.replace(AIR, "Tair outside"), wall=bare).inputs) == 1
    with pytest.raises(WallError, match="the outside face has no film"):
        read(text.replace("inside", "outside"), wall=bare)
    with pytest.raises(WallError, match=f"the nearest is '{AIR}'.* --column \"{AIR}=COLUMN\""):
        read("time,T_air_outsde\n0,280\n", wall=bare)


def test_a_table_given_as_weather_points_to_input(tmp_path):
    for content in (table("time", 0, 60).encode(), workbook(Log=[["time"]])):
        (tmp_path / "log").write_bytes(content)
        with pytest.raises(WallError, match=r"not an EPW file: .* --input"):
            read_epw(tmp_path / "log")


def test_too_long_a_workbook_is_refused_before_a_row_is_read(read):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:  # no more of a workbook than this is looked at
        archive.writestr("xl/worksheets/sheet1.xml", b"<row></row>" * (2**20 + 1))
    with pytest.raises(WallError, match="past the limit of 1048576 rows"):
        read(file.getvalue())
