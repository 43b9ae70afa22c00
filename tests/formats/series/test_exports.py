"""What loggers, simulators and spreadsheets export: their headers, times, gaps and jumps."""

import io
from datetime import date, datetime, time, timedelta

import numpy as np
import openpyxl
import pytest

import reference
import walls
from driving import read_result
from saving import WAYS
from wallfmu import WallError, WallWarning
from wallfmu.conduction.reduce.model import ports_of
from wallfmu.conduction.signals import Face, Ports, Signal, inputs
from wallfmu.formats.series.matching import Reading
from wallfmu.formats.series.reader import read_series

pytestmark = pytest.mark.filterwarnings(
    "error::wallfmu.WallWarning", "ignore:.*columns not used:wallfmu.WallWarning"
)
FACADE = walls.MODELS / "facade.toml"
AIR = "T_air_outside"
CELSIUS = f"{AIR} [degC]"


def table(header, *times):
    return f"{header},{CELSIUS}\n" + "".join(f"{t},{5 * n}\n" for n, t in enumerate(times))


# Each holds 0, 5 and 10 degC, an hour apart.
EXPORTS = {
    "EnergyPlus": (
        "Date/Time,Environment:Air [C](Hourly),Environment:Air [C](Daily) \n"
        " 03/04  23:00:00,0.0\n 03/04  24:00:00,5.0,3.0\n 03/05  01:00:00,10.0\n",
        {AIR: "Environment:Air [C](Hourly)"},
    ),
    "no year, over New Year": (table("time", "12/31 23:00", "12/31 24:00", "01/01 01:00"), {}),
    "TOA5": (
        '"TOA5","Mast","CR300","7"\n"TIMESTAMP","RECORD","AirT","Volt"\n"TS","RN","Deg F",""\n'
        '"","","Smp","Min"\n"2021-06-01 00:00:00",4,32,12\n"2021-06-01 01:00:00",5,41,12\n'
        '"2021-06-01 02:00:00",6,50,"NAN"\n',
        {AIR: "AirT"},
    ),
    "HOBOware": (
        '"Plot Title: attic"\n"#","Date Time, GMT+01:00","Temp, °C (LGR S/N: 8, SEN S/N: 1)",'
        '"Temp, °C (LGR S/N: 8, SEN S/N: 2)"\n1,03/14/21 11:00:00 PM,7,0\n'
        "2,03/15/21 12:00:00 AM,7,5\n3,03/15/21 01:00:00 AM,7,10\n",
        {AIR: "Temp, °C (LGR S/N: 8, SEN S/N: 2)"},
    ),
    "PVGIS": (
        "Elevation (m): 3\nmonth,year\n2,2012\n3,2007\ntime(UTC),T2m,H_sun\n20120228:2300,0,0\n"
        "20070301:0000,5,0\n20070301:0100,10,0\n\nT2m: air, at 2 m, shaded, hourly\n(c) 2020\n",
        {CELSIUS: "T2m"},
    ),
    "TMY3": (
        '700001,"SOME FIELD",AK,-9.0,60.1,-150.2,7\nDate (MM/DD/YYYY),Time (HH:MM),Dry-bulb (C)\n'
        "04/30/1991,23:00,0\n04/30/1991,24:00,5\n05/01/2003,01:00,10\n",
        {AIR: "Dry-bulb"},
    ),
    "the order in the header": (
        table("Date (DD/MM/YYYY),Time", "01/02/2024,23:00", "02/02/2024,0:00", "02/02/2024,1:00"),
        {},
    ),
    "pandas": (table("", "2020-05-01 10:00:00", "2020-05-01 11:00:00", "2020-05-01 12:00:00"), {}),
    "pandas, row numbers": (table(",time", "0,0", "1,3600", "2,7200"), {}),
    "pandas, two levels": (
        "name,yard\nkind,raw\nwhen,\n0,273.15\n3600,278.15\n7200,283.15\n",
        {"time": "name", AIR: "yard"},
    ),
    "Modelica": (
        "#1\ndouble air(3,3) # s, -, K\n# remark\n0\t1 273.15\n3600, 1, 278.15 # noon\n"
        "7.2e3;1;283.15\n",
        {AIR: "3"},
    ),
    "no header": ("0;0,0\n1;5,0\n2;10,0\n", {"time [h]": "1", CELSIUS: "2"}),
    "blanks": (f"# time  {CELSIUS}\n   0    0.0\n3600 \t 5.0\n7200   10.0\n", {}),
    "a unit for a name": (table("Minutes", 0, 60, 120), {"time": "Minutes"}),
    "yyyymmddhh": (table("time", 2019123123, 2020010100, 2020010101), {}),
    "yyyymmddhhmm": (table("timestamp", 201902282300, 201903010000, 201903010100), {}),
    "yyyymmddhhmmss": (table("date", *(f"20190228{h}0000.0" for h in (21, 22, 23))), {}),
    "date and hour": (table("Date,Time", "2021-03-01,23", "2021-03-02,0", "2021-03-02,1"), {}),
    "numbers and hour": (table("Date,Hour", "20210301,23", "20210301,24", "20210302,1"), {}),
    "date and hhmm": (table("Date,Time", "14.3.21,2330", "15.3.21,30", "15.3.21,130"), {}),
    "date and elapsed": (table("Date,Time", "1/2/21,0", "2/2/21,3600", "2/2/21,7200"), {}),
    "calendar": (
        table("Year,Month,Day,Hour,Minute", "2021,1,2,23,30", "2021,1,3,0,30", "2021,1,3,1,30"),
        {},
    ),
    "no year in the calendar": (table("Month,Day,Hour", "1,2,23", "1,2,24", "1,3,1"), {}),
    "serial days": (table("Date", 45000, 45000.041667, 45000.083333), {}),
    "serial days and a clock": (table("Date,Time", "45000,23:00", "45001,0:00", "45001,1:00"), {}),
    "year first": (table("time", "21-03-14 23:00", "21-03-15 00:00", "21-03-15 01:00"), {}),
    "year last": (table("time", "14/03/21 23:00", "15/03/21 00:00", "15/03/21 01:00"), {}),
}
START = datetime(2022, 7, 9, 23)
HOURS = [(START + timedelta(hours=n), 5 * n) for n in range(3)]
SHEETS = {
    "stamps": [["North wall"], [], ["time", CELSIUS], *HOURS],
    "drifting": [["time", CELSIUS], *((t - timedelta(milliseconds=v // 2), v) for t, v in HOURS)],
    "apart": [["date", "time", CELSIUS], *((t.date(), t.time(), v) for t, v in HOURS)],
    "date and hour": [["date", "time", CELSIUS], *((t.date(), t.hour, v) for t, v in HOURS)],
    "durations": [
        [None, "time", CELSIUS],
        *((None, timedelta(hours=23 + n), 5.0 * n) for n in range(3)),
    ],
    "clock and text": [["time", CELSIUS], *((time(n), f"{5 * n},0") for n in range(3))],
}


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.fixture
def read(tmp_path):
    def run(content, columns=(), ports=None, **reading):
        path = tmp_path / "log"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, ports or ports_of(walls.FACADE), Reading(dict(columns), **reading))

    return run


def assert_is_meant(series):
    assert np.diff(series.time).tolist() == [3600, 3600]
    assert series.inputs[AIR] == pytest.approx([273.15, 278.15, 283.15])


@pytest.mark.parametrize("kind", EXPORTS)
def test_an_export_however_it_is_saved(read, kind):
    text, columns = EXPORTS[kind]
    for save in WAYS.values():
        assert_is_meant(read(save(text), columns))


@pytest.mark.parametrize("kind", SHEETS)
def test_a_workbook(read, kind):
    assert_is_meant(read(workbook(Notes=[["Read on", date(2022, 8, 1)]], Log=SHEETS[kind])))


def test_one_of_several_sheets_or_tables_must_be_chosen(read):
    book = workbook(North=[["time", AIR], [0, 300]], South=SHEETS["stamps"])
    tables = "#1\ndouble North(1,2)\n0 300\nfloat South(3,2)\n0 273.15\n3600 278.15\n7200 283.15"
    for content, columns in ((book, {}), (tables, {AIR: "2"})):
        assert_is_meant(read(content, columns, sheet="south"))
        with pytest.raises(WallError, match="each of 'North', 'South' holds a series; choose one"):
            read(content, columns)
        with pytest.raises(WallError, match="unknown sheet 'Nord'; the nearest is 'North'"):
            read(content, columns, sheet="Nord")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("time", 44000, 44007, 44014), "line 2, column 'time': 44000 looks like a spreadsh"),
        (table("time", 44000, 44030, 44061), "count of days"),
        (table("time", 2103142300, 2103150000), "a date without separators"),
        (table("time", 14032021, 15032021), "a date without separators"),
        (table("time", 2021073, 2021074), "a date without separators"),
        (table("time", 20210228, 20210229), "line 3, column 'time': '20210229' is no date"),
        (table("time", "0600", "0700"), "a clock reading without its colon"),
        (table("", 0, 1, 2), "a row's number"),
        (table("date,time", "2021-03-01,600", "2021-03-01,700"), "a number needs its unit"),
        (table("time", "15/01/24", "15/02/24", "15/03/24"), "--dates day-first or --dates year-f"),
        (table("time", "28/02/23", "30/02/23"), "line 3, column 'time': '30/02/23' is no date"),
        (table("time", "2021-10-31 1:00", "2021-10-31 2:00", "2021-10-31 2:00"), "set back"),
        (table("time", *["2021-07-01 10:00"] * 3), "lost their seconds"),
        (table("time", *(f"2021-07-01 10:0{n // 2}" for n in range(6))), "several sensors"),
        ("#1\ndouble air(3,2)\n0 280\n60 281", "line 2: table 'air' does not have the 3 lines"),
        (f"time {AIR} volt\n0 280 1\n60 281 1\n120 1", "line 4 has fewer values"),
        (f"time,{AIR}\ns,mV\n0,280", "the unit 'mV' is not K"),
        ("time,Q_absorbed_outside\nTS,kJ\n,Avg\n0,280", "the unit 'kJ' is not W"),
        (f"time,{AIR}\n0,104\n60,101\n120,98", "line 4, column 'T_air_outside': 98 K lies out"),
        (f"time,{CELSIUS}\n0,-999\n60,-999", "'-999' is no reading, and no row below has one"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx or CSV"),
        (workbook(Log=SHEETS["stamps"])[:-30], "no .xlsx workbook, or it is damaged"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal(read, content, message):
    with pytest.raises(WallError) as refusal:
        read(content)
    assert message in str(refusal.value)


def test_unmatched_columns_are_listed_with_the_options_to_complete(read):
    text = "id,state,changed\nyard,0,2024-03-01T06:00Z\nyard,5,2024-03-01T07:00Z\n"
    with pytest.raises(WallError) as refusal:
        read(text)
    assert "1 'id', 2 'state', 3 'changed'" in str(refusal.value)
    assert f'--column "time=3" --column "{AIR}=COLUMN"' in str(refusal.value)
    assert_is_meant(read(text + "yard,10,2024-03-01T08:00Z", {"time": "3", CELSIUS: "state"}))
    with pytest.raises(WallError, match="a column for the minute needs hour"):
        read(text, {"time": "3", "minute": "1", CELSIUS: "state"})
    with pytest.raises(WallError, match="unknown column"):
        read(EXPORTS["HOBOware"][0], {AIR: "Temp, °C (LGR S/N: 8, SEN S/N: 3)"})


def hourly(header, *cells):
    return f"time [h],{header},T_air_inside\n" + "".join(
        f"{n},{c},293\n" for n, c in enumerate(cells)
    )


CODES = [
    "",
    "NAN",
    "unavailable",
    "#N/A",
    "#DIV/0!",
    "---",
    "inf",
    "-7999",
    "9999",
    "1e30",
]


@pytest.mark.parametrize(
    ("header", "code"),
    [(header, code) for header in (CELSIUS, "Q_absorbed_outside [W/m2]") for code in CODES]
    + [(CELSIUS, code) for code in ("-99.9", "-127", "3276.7", "-300", "-888.88")],
)
def test_a_missing_value_is_bridged_or_refused(read, header, code):
    text = hourly(header, 2, 4, code, code, 10, code)
    with pytest.warns(WallWarning, match="line 4: from here on, 3 missing or impossible") as told:
        values = read(text).inputs[header.split()[0]]
    assert (values - values[0]).tolist() == pytest.approx([0, 2, 4, 6, 8, 8])
    assert len(told) == 1
    with pytest.raises(WallError, match=r"line 4, .*--gaps refuse"):
        read(text, bridge_gaps=False)
    with pytest.raises(WallError, match=r"line 4, .* missing for 7 hours, up to line 10"):
        read(hourly(header, 2, 4, *[code] * 7, *range(7)))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (f"{AIR} [degF]", (91, 99.9, 97)),
        (CELSIUS, (20, 800, 999.9, 1050)),
        (AIR, (290, 327.67, 300)),
        ("Q_absorbed_outside", (0, 999, 0)),
        ("Q_absorbed_outside", (-80, -99, 40)),
        ("Q_absorbed_outside", (9000, 9999, 11000)),
    ],
)
def test_a_reading_with_a_codes_digits_is_kept(read, header, cells):
    values = read(hourly(header, *cells)).inputs[header.split()[0]]
    assert np.corrcoef(values, cells)[0, 1] == pytest.approx(1)


def test_rows_with_no_reading_are_left_out_and_counted(read):
    text = (
        f"time,{CELSIUS},event\n2023-01-05 09:00,0,\n2023-01-05 09:07,,opened\nrestarted,,\n"
        "2023-01-05 10:00,5,\n2023-01-05 10:00,,closed\n2023-01-05 10:40,unavailable,\n"
        "2023-01-05 11:00,10,\nMean,5,\n"
    )
    with pytest.warns(WallWarning) as told:
        series = read(text, ignored=["event"])
    assert_is_meant(series)
    assert [label[-5:] for label in series.labels] == ["09:00", "10:00", "11:00"]
    assert "line 3: from here on, 4 row(s) with no reading" in str(told[0].message)
    assert "line 9: the rows from here on have no time" in str(told[1].message)


def test_new_years_days_are_no_typical_year(read):
    assert read(table("time", "2021-01-01", "2022-01-01")).time[1] == 365 * 86400


def test_a_hole_in_a_regular_record_is_told(read):
    stamps = [START + timedelta(hours=n + 72 * (n > 9)) for n in range(20)]
    with pytest.warns(WallWarning, match="line 12: there are no rows for the 73 hours"):
        read(table("time", *stamps))
    with pytest.raises(WallError, match=r"line 12, .*--gaps refuse"):
        read(table("time", *stamps), bridge_gaps=False)


def test_a_lone_spike_is_kept_and_told(read):
    with pytest.warns(WallWarning, match=r"line 3, .*'85' is a spike of over 60 K"):
        assert read(hourly(CELSIUS, 4, 85, 5)).inputs[AIR][1] == 358.15


@pytest.mark.parametrize("way", ["wall", "fmu", pytest.param("native", marks=pytest.mark.slow)])
@pytest.mark.parametrize("times", [("0", "3600", "7200"), ("8:00", "9:00", "10:00")])
def test_a_repeated_time_is_a_jump(command, built, tmp_path, way, times):
    options = ["--runtime", "native"] * (way == "native")
    if options:
        pytest.importorskip("ziglang")
    rows = zip((0, 1, 1, 2, 2), (20, 20, 10, 10, 10), strict=True)
    source, target = tmp_path / "in.csv", tmp_path / "out.csv"
    source.write_text(f"time,{CELSIUS}\n" + "".join(f"{times[at]},{air}\n" for at, air in rows))
    wall = built(walls.FACADE) if way == "fmu" else FACADE
    command("simulate", wall, "--input", source, "-o", target, *options)
    time, *_ = (result := read_result(target)).values()
    assert time == [times[at] for at in (0, 1, 1, 2)]
    after = -10 * reference.response(walls.FACADE, 3600)["Q_flow_outside"][0]
    flow = result["Q_flow_outside [W]"]
    assert flow[[0, 1, 3]] == pytest.approx([0, 0, after], abs=1e-3)
    assert flow[2] == pytest.approx(-10 * 25, rel=1e-3)
    command("simulate", wall, "--input", source, "-o", target, "--step", 1800, *options)
    assert read_result(target)["Q_flow_outside [W]"][::2] == pytest.approx(
        flow[[0, 1, 3]], abs=1e-6
    )


def test_named_boundaries_keep_their_case_and_have_their_own_areas(read):
    faces = {"Room": Face("convection", 2, 8), "room": Face("convection", 3, 8)}
    more = [Signal("Q_source", "Cable", "W", ""), Signal("k", "board", "W/(m.K)", "")]
    ports = Ports("Corner", "", faces, inputs(faces, 293.15, more), [])
    text = "time,Q_absorbed_Room [W/m2],Q_absorbed_room [W/m2],q source cable,K_board [W/mK]\n"
    found = read(text + "0,1,1,1,0.04", ports=ports).inputs
    assert [values[0] for values in found.values()] == [2, 3, 1, 0.04]
    with pytest.raises(WallError, match=r"line 3, .* 0 W/\(m.K\) lies outside"):
        read("time,k_board\n0,0.04\n60,0\n120,0.04", ports=ports)
    with pytest.raises(WallError, match="the unit 'W/m2' is not W or kW"):
        read("time,Q_source_Cable [W/m2]\n0,1", ports=ports)
