"""Series as loggers and spreadsheets save them."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

import walls
from driving import read_result
from saving import WAYS
from wallfmu import WallError, WallWarning
from wallfmu.conduction.reduce.model import ports_of
from wallfmu.formats.series.matching import Reading
from wallfmu.formats.series.reader import read_series

WALL = replace(walls.FACADE, area=2.0)
CLEAN = """time,T_air_outside [°C],Q_absorbed_outside [W]
0,-3.5,0
1800,1.25,1250.5
7200,4,10
"""
INSTANTS = [datetime(2024, 1, 12, 22) + timedelta(hours=hours) for hours in (0, 0.5, 2)]


@pytest.fixture
def read(tmp_path):
    def run(content, **reading):
        path = tmp_path / "log.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, ports_of(WALL), Reading(**reading))

    return run


def assert_is_clean(series):
    assert (series.time - series.time[0]).tolist() == pytest.approx([0, 1800, 7200])
    assert series.inputs["T_air_outside"] == pytest.approx([269.65, 274.4, 277.15])
    assert series.inputs["Q_absorbed_outside"] == pytest.approx([0, 1250.5, 10])


def with_column(index, header, *cells, separator=","):
    rows = [line.split(",") for line in CLEAN.splitlines()]
    for row, cell in zip(rows, (header, *cells), strict=True):
        row[index] = cell
    return "\n".join(separator.join(row) for row in rows)


FORMS = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "quoted decimal commas": with_column(1, "T_air_outside [C]", '"-3,5"', '"1,25"', "4").replace(
        "1250.5", '"1250,5"'
    ),
    "thousands": CLEAN.replace("1250.5", '"1,250.5"'),
    "title": "Logger 7, site é; time of export 12:00\nsep=,\n" + CLEAN,
    "letter case and spaces": CLEAN.replace(
        "time,T_air_outside [°C]", " TIME , t air Outside (degC)"
    ),
    "empty cells around": CLEAN.replace("\n", ",,\n,,,,\n"),
    "header again": CLEAN.replace("7200", CLEAN.splitlines()[0] + "\n7200"),
    "unit row": CLEAN.replace(" [°C]", "").replace(" [W]\n", "\ns,°C,W\n"),
    "unit row of dashes": CLEAN.replace("[W]\n", "[W]\n-,-,-\n"),
    "units in the cells": with_column(1, "T_air_outside", "-3.5 °C", "1.25 °C", "4°C"),
    "minus sign": CLEAN.replace("-", "\u2212"),
    "kelvin": with_column(1, "T_air_outside", "269.65", "274.4", "277.15"),
    "fahrenheit": with_column(1, "T_air_outside [°F]", "25.7", "34.25", "39.2"),
    "per area": with_column(2, "Q_absorbed_outside [W/m²]", "0", "625.25", "5"),
    "hours": with_column(0, "time [h]", "10", "10.5", "12"),
    "clock": with_column(0, "time", "8:00", "8:30", "10:00"),
    "date and time apart": with_column(
        0, "Date,Time", *(f"{instant:%Y-%m-%d,%H:%M}" for instant in INSTANTS)
    ),
    "hour 24": with_column(0, "time", "2024-01-12 22:00", "2024-01-12 22:30", "2024-01-12 24:00"),
    "summer time ends": with_column(
        0, "time", "2024-10-27T02:45+02:00", "2024-10-27T02:15+01:00", "2024-10-27T02:45Z"
    ),
}
STAMPS = [
    "%Y-%m-%dT%H:%M:%S",
    "%d/%m/%Y %H:%M",
    "%m/%d/%y %I:%M %p",
    "%d.%m.%Y %H:%M",
    "%d-%b-%Y %H:%M",
]
FORMS |= {form: with_column(0, "time", *(f"{t:{form}}" for t in INSTANTS)) for form in STAMPS}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", WAYS)
def test_encodings(read, way):
    assert_is_clean(read(WAYS[way](FORMS["title"])))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_forms(read, form):
    assert_is_clean(read(FORMS[form]))


def test_columns_of_other_names_are_mapped_and_the_rest_are_listed(read):
    text = "When,Sensor 3,Sun (W),Battery\n" + CLEAN.split("\n", 1)[1].replace("\n", ",3.1\n")
    columns = {"time": "when", "T_air_outside [degC]": "Sensor 3", "Q_absorbed_outside": "Sun"}
    with pytest.warns(WallWarning, match="columns not used: 'Battery'"):
        assert_is_clean(read(text, columns=columns))


def test_an_option_settles_what_is_ambiguous(read):
    days = with_column(0, "time", "01/02/2024", "01/03/2024", "01/04/2024")
    assert read(days, dates="month-first").time[-1] == 2 * 86400
    assert read(days, dates="day-first").time[-1] == 60 * 86400
    heat = "time;Q_absorbed_outside\n0;1.250\n60;2.500"
    assert read(heat, decimal=",").inputs["Q_absorbed_outside"][0] == 1250
    assert read(heat, decimal=".").inputs["Q_absorbed_outside"][0] == 1.25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header names a 'time' column"),
        (CLEAN.splitlines()[0], "there are no rows below the header"),
        (
            with_column(0, "time", "01/02/2024", "01/03/2024", "01/04/2024"),
            "line 2, column 'time': '01/02/2024' is ambiguous: it reads both as 2024-02-01 and",
        ),
        ("time;Q_absorbed_outside\n0;1.250\n60;2.500", "decimal mark or a thousands separator"),
        (CLEAN.replace("7200", "900"), "line 4, column 'time': time runs backward"),
        (CLEAN.replace("1800", ""), "line 3, column 'time': the value is missing"),
        (CLEAN.replace("7200", ""), "line 4, column 'time': the value is missing"),
        (CLEAN.replace("1.25,", "1.2S,"), "line 3, column 'T_air_outside [°C]': '1.2S' is not a n"),
        (with_column(1, "T_air_outside [C]", "-300", "-310", "4"), "no plausible temperature in C"),
        (CLEAN.replace("1.25,", "1,25,"), "line 3 has more values than the header's 3 names"),
        (CLEAN.replace("air_outside", "air_outsde"), "the nearest is 'T_air_outside'"),
        (CLEAN.replace("T_air", "T_surface"), "is an output of this wall"),
        (CLEAN.replace(" [°C]", ""), "looks like degC: write the header as 'T_air_outside [degC]'"),
        (with_column(1, "T_air_outside [°C]", "30 °F", "31 °F", "32 °F"), "'30 °F' is not a num"),
        (with_column(2, "Q_absorbed_outside", "1 W", "2 kW", "3 W"), "line 3"),
        (CLEAN.replace("[W]", "[kWh]"), "the unit 'kWh' is not W"),
        (CLEAN.replace("Q_absorbed_outside", "T_air_outside"), "columns 2 and 3 both give"),
        (with_column(0, "time", "45302.25", "45302.5", "45302.75"), "spreadsheet's count of days"),
        (FORMS["summer time ends"].replace("Z", ""), "line 4, column 'time': some stamps have a"),
        (with_column(0, "time", "2023-02-27", "2023-02-28", "2023-02-29"), "line 4"),
    ],
)
def test_a_fault_is_named_with_its_line(read, text, message):
    with pytest.raises(WallError, match=r"log\.csv: ") as refusal:
        read(text)
    assert message in str(refusal.value)


@pytest.mark.parametrize("form", [*STAMPS, "summer time ends", "clock"])
def test_the_result_keeps_the_users_stamps_and_unit(command, tmp_path, form):
    source, target = tmp_path / "in.csv", tmp_path / "out.csv"
    source.write_text(FORMS[form], encoding="utf-8")
    command("simulate", walls.MODELS / "facade.toml", "--input", source, "-o", target)
    result = read_result(target)
    assert result["time"] == [line.split(",")[0] for line in FORMS[form].splitlines()[1:]]
    assert result["T_surface_inside [degC]"][0] == 20


@pytest.mark.parametrize(
    ("form", "stamps"),
    [
        ("clock", ["08:00:00", "09:00:05"]),
        (STAMPS[2], ["2024-01-12T22:00:00", "2024-01-12T23:00:05"]),
        ("summer time ends", ["2024-10-27T02:45:00+02:00", "2024-10-27T02:45:05+01:00"]),
    ],
)
def test_rows_between_the_users_get_iso_stamps(command, tmp_path, form, stamps):
    source, target = tmp_path / "in.csv", tmp_path / "out.csv"
    source.write_text(FORMS[form], encoding="utf-8")
    command(
        "simulate", walls.MODELS / "facade.toml", "--input", source, "-o", target, "--step", 3605
    )
    assert read_result(target)["time"] == stamps
