"""Layers that melt on one curve and freeze on another."""

from dataclasses import replace

import numpy as np
import pytest
from fmpy.fmi1 import FMICallException

import wallfmu
from driving import Engine, Slave
from melting import BOARD, assert_closes, random_hysteresis_wall, shaken
from wallfmu import Boundary, Layer, Source, Wall


def freezing(wall, **keys):
    return replace(wall, layers=[*wall.layers[:-1], replace(wall.layers[-1], **keys)])


LAGGING = replace(freezing(BOARD, freezing_range=(292.65, 294.65)), T_start=291.15)
PANEL = Layer(
    *(0.006, 0.18, 855, 2500),
    latent_heat=70000,
    melting_range=(293.15, 297.15),
    freezing_range=(289.15, 293.15),
)
WIDE_GAP = replace(BOARD, layers=[Layer(0.08, 0.035, 25, 1400), PANEL], T_start=290.15)
# Each wall, its room's mean and swing, and Q_flow_inside at every sixth hour from the third. These
# are from another solver: explicit enthalpy cells, 120 of them in the layer that melts.
CASES = {
    "board": (
        (LAGGING, 294.65, 4.5),
        [0.835, 4.066, 16.939, -2.056, -17.33, 4.062, 16.939, -2.056, -8.879, 2.335, 9.729, -0.462],
    ),
    "wide gap": (
        (WIDE_GAP, 293.15, 6.0),
        [
            -0.584,
            3.901,
            18.167,
            -3.242,
            -19.05,
            3.899,
            18.167,
            -3.242,
            -9.418,
            1.975,
            6.106,
            -1.333,
        ],
    ),
}


def three_days(wall, mean, swing, hours=73):
    """The third day is mild, so that the layer turns while it is half melted."""
    hour = np.arange(hours)
    angle = 2 * np.pi * hour / 24
    inputs = {
        "T_air_outside": 289.15 + 6 * np.sin(angle - 2.4),
        "Q_absorbed_outside": np.maximum(300 * np.sin(angle - 1.57), 0),
        "T_air_inside": mean + swing * np.where(hour < 46, 1, 0.55) * np.sin(angle - 2.6),
    }
    return 3600.0 * hour, {name: values.round(3) for name, values in inputs.items()}


def assert_follows(result, expected):
    assert result["Q_flow_inside"][3::6] == pytest.approx(expected, abs=1e-3 * max(expected))
    assert_closes(result)


@pytest.mark.parametrize("name", [pytest.param("board", marks=pytest.mark.slow), "wide gap"])
def test_the_library_follows_another_solver(name):
    room, expected = CASES[name]
    assert_follows(wallfmu.simulate(room[0], *three_days(*room)), expected)


@pytest.mark.parametrize(
    ("name", "host"),
    [
        ("board", "native"),
        pytest.param("wide gap", "native", marks=pytest.mark.slow),
        pytest.param("wide gap", "python", marks=pytest.mark.slow),
    ],
)
def test_the_fmus_follow_another_solver(built, native, name, host):
    room, expected = CASES[name]
    assert_follows(wallfmu.simulate(built(room[0], host), *three_days(*room)), expected)


def plate(**melting):
    """A layer of 1 kg and of one temperature, which takes up only what its source gives."""
    sealed = Boundary("heat_flow")
    layers = [Layer(0.001, 1000, 1000, **melting)]
    return Wall(layers, outside=sealed, inside=sealed, sources=[Source(layer=1)], T_start=290)


RANGES = plate(
    specific_heat=1000, latent_heat=20000, melting_range=(296, 298), freezing_range=(291, 295)
)
TABLES = plate(
    enthalpy=[[280, 0], [296, 16e3], [298, 38e3], [310, 50e3]],
    # From another zero, and with a tenth more latent heat.
    freezing_enthalpy=[[285, 5e5], [291, 506e3], [295, 532e3], [300, 537e3]],
)
# kJ over the start, and there by hand the temperature and the liquid fraction.
PATH = [
    (17, 297.0, 0.5),  # up the melting curve
    (14, 294.0, 0.5),  # it rests, down to 293 K
    (16, 296.0, 0.5),
    (7, 292.0, 0.25),  # down the freezing curve
    (11, 296.0, 0.25),  # it rests, up to 296.5 K
    (22.5, 297.5, 0.75),
    (30, 300.0, 1.0),
    (25.5, 295.5, 1.0),  # liquid below the melting range
    (0, 290.0, 0.0),
]


def assert_takes_the_path(driven):
    stored = 0.0
    for heat, T, liquid in PATH:
        driven.step(100, Q_source_1=10 * (heat - stored))
        outputs, stored = driven.step(1, Q_source_1=0.0), heat
        found = outputs["T_surface_inside"], outputs["liquid_fraction_1"]
        assert found == pytest.approx((T, liquid), abs=1e-6), heat


@pytest.mark.parametrize("wall", [RANGES, TABLES], ids=["ranges", "tables"])
def test_the_liquid_fraction_rests_between_the_curves(wall):
    assert_takes_the_path(Engine(wall))


@pytest.mark.slow
def test_so_it_does_in_an_fmu_with_tables(built, runtime):
    with Slave(built(TABLES, runtime)) as slave:
        slave.start()
        assert_takes_the_path(slave)


@pytest.mark.parametrize("wall", [RANGES, TABLES], ids=["ranges", "tables"])
def test_small_swings_melt_nothing_and_so_the_linearised_wall_has_no_latent_heat(wall):
    driven = Engine(replace(wall, T_start=297.0))
    cooled = driven.step(10, Q_source_1=-10.0)
    assert wall.linearised(297.0).heat_capacity == pytest.approx(
        100 / (297 - cooled["T_surface_inside"]), rel=1e-3
    )


def test_where_measured_tables_cross_the_melting_curve_holds():
    """Some products start to melt well below where they have finished freezing."""
    melting = [[280, 0], [290, 10e3], [296, 19e3], [298, 38e3], [310, 50e3]]
    table = [[280, 0], [294, 14e3], [296, 36e3], [310, 50e3]]
    driven = Engine(freezing(TABLES, enthalpy=melting, freezing_enthalpy=table))
    driven.step(100, Q_source_1=300.0)
    for heat, T, liquid in (15, 295, 0.5), (4.5, 293, 0.075):
        stored = driven.step(1, Q_source_1=0.0)["E_stored"]
        outputs = driven.step(1e4, Q_source_1=(1000 * heat - stored) / 1e4)
        found = outputs["T_surface_inside"], outputs["liquid_fraction_1"]
        assert found == pytest.approx((T, liquid), abs=1e-4)


@pytest.mark.slow
def test_equal_curves_give_the_wall_with_one_curve(built, native):
    time, inputs = three_days(*CASES["board"][0], hours=27)
    expected = wallfmu.simulate(freezing(LAGGING, freezing_range=None), time, inputs)
    assert expected["liquid_fraction_3"].max() > 0.99 > 0.5 > expected["liquid_fraction_3"][-1]
    equal = freezing(LAGGING, freezing_range=BOARD.layers[2].melting_range)
    with Slave(built(LAGGING, native)) as slave:
        first = {name: values[0] for name, values in inputs.items()}
        ends = {"layer3_T_freezing_solidus": 294.15, "layer3_T_freezing_liquidus": 296.15}
        rows = [slave.start(ramp_inputs=True, **ends, **first)]
        rows += [slave.step(3600, **{k: v[i] for k, v in inputs.items()}) for i in range(1, 27)]
    for name, values in wallfmu.simulate(equal, time, inputs).items():
        allowed = 1e-9 * np.ptp(values)
        assert values == pytest.approx(expected[name], abs=allowed, rel=0), name
        if name != "time":
            assert [row[name] for row in rows] == pytest.approx(values, abs=allowed, rel=0), name


def test_the_freezing_range_is_a_parameter_and_a_start_is_on_the_melting_curve(built, runtime):
    def held_at(T):
        return {"T_air_outside": T, "T_air_inside": T}

    with Slave(built(LAGGING, runtime)) as slave:
        ends = {"layer3_T_freezing_solidus": 290.0, "layer3_T_freezing_liquidus": 294.0}
        start = slave.start(steady_start=True, T_start=310.0, **ends, **held_at(295.15))
        assert start["liquid_fraction_3"] == pytest.approx(0.5)
        outputs = slave.step(30 * 86400, **held_at(291.0))
        assert outputs["liquid_fraction_3"] == pytest.approx(0.25, abs=1e-4)
        assert outputs["E_stored"] == pytest.approx(
            -4.15 * BOARD.heat_capacity - 0.25 * 12 * 26000, rel=1e-4
        )
        assert slave.restart(T_start=294.4)["liquid_fraction_3"] == pytest.approx(0.125)
    for name, T in ("freezing_liquidus", 297.0), ("freezing_solidus", 294.7), ("solidus", 292.0):
        with Slave(built(LAGGING, runtime)) as slave:
            with pytest.raises(FMICallException):
                slave.start(**{f"layer3_T_{name}": T})
            assert "freezing" in slave.messages[-1]


def test_a_rollback_restores_the_liquid_fractions_bit_for_bit(built, runtime):
    def onward():
        return [slave.step(step, T_air_inside=T) for step, T in ((7, 293), (1800, 292), (900, 299))]

    with Slave(built(LAGGING, runtime)) as slave:
        slave.start(T_start=295.0)
        assert 0.1 < slave.step(900, T_air_inside=293.5)["liquid_fraction_3"] < 0.9
        state = slave.fmu.deSerializeFMUstate(slave.fmu.serializeFMUstate(slave.save()))
        first = onward()
        slave.step(20000, T_air_inside=310.0)
        slave.restore(state)
        assert onward() == first


def test_a_periodic_start_ends_as_many_days_from_a_cold_start_do(built, native):
    time, inputs = three_days(LAGGING, 294.65, 2.0, hours=25)
    week = {name: np.r_[np.tile(values[:-1], 7), values[0]] for name, values in inputs.items()}
    expected = wallfmu.simulate(built(LAGGING, native), 3600.0 * np.arange(169), week)
    found = wallfmu.simulate(built(LAGGING, native), time, inputs, periodic=True)
    assert 0 < found["liquid_fraction_3"][0] < 1
    for name in "Q_flow_inside", "liquid_fraction_3":
        last = expected[name][-25:]
        assert found[name] == pytest.approx(last, abs=1e-3 * np.abs(last).max()), name


def test_cycles_that_turn_inside_the_range_close_their_energy(built, native):
    with Slave(built(LAGGING, native)) as slave:
        slave.start()
        liquid = shaken(slave, 0, 400, (291, 298))["liquid_fraction_3"]
    moves = np.sign(np.diff(liquid[(liquid > 0.01) & (liquid < 0.99)]).round(9))
    assert np.count_nonzero(np.diff(moves[moves != 0])) > 50


@pytest.mark.slow
@pytest.mark.parametrize("seed", [3, 10, 29])
def test_random_walls_never_fail_in_c_and_agree_with_numpy(built, native, seed):
    wall = random_hysteresis_wall(seed)
    with Slave(built(wall, native, optimised=True)) as slave:
        slave.start()
        result = shaken(slave, seed, 100, (287, 299))
    for name, values in shaken(Engine(wall), seed, 2, (287, 299)).items():
        allowed = 1e-3 * np.ptp(result[name]) + 1e-12
        assert values == pytest.approx(result[name][:2], abs=allowed), name
