"""EPW files, and a wall under their air, sun and wind."""

from datetime import date, timedelta

import numpy as np
import pytest

import buildings
import walls
from driving import read_result
from saving import WAYS
from wallfmu import WallError, WallWarning
from wallfmu.formats.weather.epw import read_epw

SITES = {
    "Montréal,QC,CAN,made up,0,45.5,-73.6,-5.0,30": (45.5, -73.6, -5, 30),
    "Montréal, Dorval,QC,CAN,made up,0,45.5,-73.6,-5.0,30": (45.5, -73.6, -5, 30),
    "Montréal,CAN,45.5,-73.6,-5.0,30": (45.5, -73.6, -5, 30),
    "Montréal,QC,CAN,made up,0,45.5,-73.6,-5.0,30,Dfb,,": (45.5, -73.6, -5, 30),
    "Montréal,QC,CAN,made up,0,45.5,-73.6,-5.0,30.0,6,1961": (45.5, -73.6, -5, 30),
    "Montréal,QC,CAN,made up,0,45.5,-73.6,-5.0": (45.5, -73.6, -5, 0),
    "Montréal,QC,CAN,made up,0,45,5,-73,6,-5,0,30": (45.5, -73.6, -5, 30),
    "Montréal,QC,CAN,made up,0,45.5,-73.6,-5,30,5": (45.5, -73.6, -5, 30.5),
    "Pune,-,-,made up,999,18.5,73.9,5,5,560": (18.5, 73.9, 5.5, 560),
    "Pokhara,-,-,made up,999,28.2,84.0,5,75,820,Cwa": (28.2, 84, 5.75, 820),
    "Gander,NL,CAN,made up,718030,48,95,-54,57,-3,5,151,0": (48.95, -54.57, -3.5, 151),
    "Niamey, airport,-,NER,made up,0,13.5,2.2,1,223": (13.5, 2.2, 1, 223),
}
HEAD = """DESIGN CONDITIONS,0
COMMENTS 1,"Two days, from two years"
DATA PERIODS,1,1,Data,Sunday, 1/31, 2/ 1
"""
AIR = [round(-5 + 0.5 * row, 1) for row in range(48)]
FACADE = walls.MODELS / "facade.toml"


def epw(air=AIR, sun=None, site=None):
    rows = []
    for row, temperature in enumerate(air):
        day, hour = divmod(row, 24)
        cells = [*(("1988", 1, 31), ("1979", 2, 1))[day], hour + 1, 0, "?9?9", temperature]
        cells += [0] * 28
        cells[15], cells[21] = (sun or {}).get(row, 0), row % 5
        rows.append(",".join(map(str, cells)))
    return f"LOCATION,{site or next(iter(SITES))}\n" + HEAD + "\n".join(rows) + "\n"


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "site.epw"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


SPREADSHEET = {"spreadsheet": lambda text: text.replace(",", ";").replace(".", ",").encode()}


@pytest.mark.parametrize("way", WAYS | SPREADSHEET)
def test_however_the_file_is_saved(saved, way):
    weather = read_epw(saved((WAYS | SPREADSHEET)[way](epw())))
    assert weather.site[:3] == (45.5, -73.6, -5)
    assert weather.time.tolist() == [30 * 86400 + 3600 * hour for hour in range(1, 49)]
    assert weather.values("dry-bulb temperature").tolist() == AIR


@pytest.mark.filterwarnings("ignore:.*LOCATION does not have ten fields")
@pytest.mark.parametrize("site", SITES)
def test_a_location_with_more_fields_or_fewer(saved, site):
    assert read_epw(saved(epw(site=site))).site == SITES[site]


def test_a_location_that_could_be_read_otherwise_is_told(saved):
    with pytest.warns(WallWarning, match="line 1: .* time zone 5.5, elevation 560"):
        read_epw(saved(epw(site="Pune,-,-,made up,999,18.5,73.9,5,5,560")))


@pytest.mark.parametrize("leap", [True, False])
def test_february_after_a_new_year(saved, leap):
    days = [date(2019 + (not leap), 12, 30) + timedelta(days=n) for n in range(70)]
    rows = [f"{d:%Y,%m,%d},{hour}{',0' * 31}" for d in days for hour in range(1, 25)]
    weather = read_epw(saved("\n".join([epw([]), *rows])))
    assert (weather.time[0], np.ptp(weather.time)) == (363 * 86400 + 3600, (70 * 24 - 1) * 3600)


@pytest.mark.parametrize("code", [99.9, 999, -999, -9999.0, -99.9, "NaN", ""])
def test_a_short_gap_is_bridged_with_a_warning(saved, code):
    path = saved(epw([*AIR[:10], code, code, *AIR[12:]]))
    with pytest.raises(WallError, match=r"line 15, .* --gaps refuse"):
        read_epw(path, bridge_gaps=False).values("dry-bulb temperature")
    weather = read_epw(path)
    with pytest.warns(WallWarning, match="line 15: dry-bulb temperature is missing in 2 row"):
        assert weather.values("dry-bulb temperature") == pytest.approx(AIR)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,T\n0,1\n", "it has no LOCATION line"),
        (epw().replace("45.5", "145.5"), "line 1, column 'latitude': 145.5 lies outside"),
        (epw([*AIR[:10], *[99.9] * 7, *AIR[17:]]), "line 15, column 'dry-bulb temperature': 7 val"),
        (epw([*AIR[:10], 85, *AIR[11:]]), "85 lies outside -90 to 70"),
        (epw().replace("1,31,7,", "1,31,8,"), "line 11, column 'hour': this row does not follow"),
        (epw()[:-40], "line 52"),
    ],
)
def test_a_fault_is_named_with_its_line(saved, text, message):
    with pytest.raises(WallError, match=r"site\.epw: ") as refusal:
        read_epw(saved(text)).values("dry-bulb temperature")
    assert message in str(refusal.value)


@pytest.fixture
def simulated(command, tmp_path):
    pytest.importorskip("pvlib")

    def run(wall, weather, *options):
        printed = command(
            "simulate", wall, "--weather", weather, "-o", tmp_path / "o.csv", *options
        )
        return read_result(tmp_path / "o.csv"), printed.err

    return run


def test_air_belongs_to_the_end_of_its_hour_and_sun_to_the_whole_hour(simulated, saved):
    options = "--tilt", 0, "--absorptance", 0.5, "--room-temperature", "18 degC", "--step", 1800
    result, _ = simulated(FACADE, saved(epw(sun={12: 100})), *options)
    assert result["T_air_outside [degC]"][2::2] == pytest.approx(AIR)
    assert set(result["T_air_inside [degC]"]) == {18}
    sun = result["Q_absorbed_outside [W]"]
    assert (sun.argmax(), 1800 * sun.sum()) == (25, pytest.approx(3600 * 50))


def test_a_bare_wall_gets_the_usual_films_and_is_told(simulated, saved):
    bare, told = simulated(walls.MODELS / "heavy.toml", saved(epw()))
    assert "25 W/(m2 K) outside and 7.7 W/(m2 K) inside" in told
    assert bare["Q_flow_inside [W]"] == pytest.approx(
        simulated(FACADE, saved(epw()))[0]["Q_flow_inside [W]"]
    )


@pytest.mark.parametrize(("tilt", "resistance"), [(0, 0.10), (59, 0.10), (60, 0.13), (180, 0.17)])
def test_the_inside_film_is_iso_6946s_for_the_tilt(simulated, saved, tilt, resistance):
    for wall, expected in (("heavy.toml", resistance), ("facade.toml", 0.13)):  # which has its own
        result, _ = simulated(walls.MODELS / wall, saved(epw()), "--tilt", tilt)
        drop = result["T_air_inside [degC]"] - result["T_surface_inside [degC]"]
        assert drop[-1] / result["Q_flow_inside [W]"][-1] == pytest.approx(expected, abs=0.001)


@pytest.mark.usefixtures("hasty")
def test_a_variable_film_follows_the_wind_in_the_library_and_in_an_fmu(
    simulated, saved, command, runtime, tmp_path
):
    wall = tmp_path / "windy.toml"
    wall.write_text(FACADE.read_text().replace("h = 25.0", "h = 25.0\nvariable_h = true"))
    result, _ = simulated(wall, saved(epw()))
    film = result["h_outside [W/(m2.K)]"][1:]
    assert film == pytest.approx([8.1 + 4 * (row % 5) for row in range(48)])
    drop = result["T_air_outside [degC]"] - result["T_surface_outside [degC]"]
    assert result["Q_convection_outside [W]"][1:] == pytest.approx(film * drop[1:], rel=1e-6)
    command("build", wall, "-o", tmp_path / "windy.fmu", "--runtime", runtime)
    packed, _ = simulated(tmp_path / "windy.fmu", saved(epw()))
    assert packed["Q_flow_inside [W]"] == pytest.approx(result["Q_flow_inside [W]"], abs=1e-5)


@pytest.fixture(scope="module")
def energypluss_sun(tmp_path_factory):
    """A year's hourly sun on each surface of the box, by name."""
    pytest.importorskip("pyenergyplus")
    folder = tmp_path_factory.mktemp("sun")
    sun = "Surface Outside Face Incident Solar Radiation Rate per Area"
    (folder / "box.idf").write_text(
        buildings.without(buildings.box(), "RunPeriod")
        + f"RunPeriod, Year, 1, 1, , 12, 31; Output:Variable, *, {sun}, Hourly;"
    )
    buildings.run_alone(folder / "box.idf", buildings.weather_file(), folder)
    return buildings.reported(folder, sun)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "azimuth"), [("South", 180), ("West", 270)])
def test_a_years_sun_is_energypluss(simulated, energypluss_sun, name, azimuth):
    theirs = np.array(energypluss_sun[name.upper()])
    options = "--azimuth", azimuth, "--absorptance", 1, "--step", 1800
    sun = simulated(FACADE, buildings.weather_file(), *options)[0]["Q_absorbed_outside [W]"]
    ours = (sun[:-1:2] + 2 * sun[1::2] + sun[2::2]) / 4  # each hour's mean, as EnergyPlus reports
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.01)
    ours, theirs = ours.reshape(365, 24), theirs.reshape(365, 24)
    assert ours.sum(axis=0).argmax() == theirs.sum(axis=0).argmax()
    # On the other days two hours nearly tie. A shift of half an hour would leave about half.
    assert np.mean(ours.argmax(axis=1) == theirs.argmax(axis=1)) > 0.85


def test_several_rows_an_hour(saved):
    rows = epw(AIR[:2]).splitlines()
    weather = read_epw(saved("\n".join(rows[:4] + [row for row in rows[4:] for _ in range(4)])))
    assert (weather.time - 30 * 86400).tolist() == [900 * quarter for quarter in range(1, 9)]
