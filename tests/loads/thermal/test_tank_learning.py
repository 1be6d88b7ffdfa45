"""What the readings of many kinds of tank are taken to mean, without Home Assistant's clock."""

from random import Random

import numpy as np
import pytest

from custom_components.slotwise.learning.tank import learn_tank
from custom_components.slotwise.learning.tank_heater import HeaterFit, learn_heater
from custom_components.slotwise.learning.tank_history import TankHistory
from dev.simulation.host import BERLIN, at
from dev.simulation.tank_trial import Build, Cylinder
from dev.simulation.tanks import KWH_PER_K

ALWAYS = range(24)
NIGHT = range(1, 6)
LAYERS = {"layers": 10, "thermostat": 1, "gap_k": 5}


def lived(build, hours, *, metered=False, days=5, step_c=0.5, poll=1, typed=1, guests=0):
    """Return the history of a tank on a switch, with its thermostat at 58 °C and 4.8 kWh a day."""
    chance = Random(1)
    water = Cylinder(build, [58.0] * build.layers)
    rows = []
    for _ in range(days):
        uses = [(7, 1.8), (19, 3), *((chance.randint(9, 22), 2) for _ in range(guests))]
        begins = {60 * hour + chance.randint(-20, 40): kwh for hour, kwh in uses}
        owed_kwh = 0
        for minute in range(1440):
            on = minute // 60 in hours
            water.regulate(58 if on else None)
            if minute % poll == 0:
                reading_c = round(water.layers_c[build.sensor] / step_c) * step_c
            rows.append((reading_c, on, water.heating if metered else np.nan))
            owed_kwh += begins.get(minute, 0)
            drawn_kwh = min(owed_kwh, 0.15)
            owed_kwh -= drawn_kwh
            water.step(1 / 60, drawn_kwh)
    reading_c, enabled, drawn = np.array(rows, dtype=float).reshape(-1, 5, 3).mean(axis=1).T
    return TankHistory(
        start_s=at("00:00").timestamp(),
        step_k=3 / 12 / KWH_PER_K / typed,
        reading_c=reading_c,
        enabled=enabled,
        setpoint_c=np.nan * enabled,
        own_c=np.nan * enabled,
        drawn=drawn,
        at_home=np.ones(len(enabled)),
    )


def learned(history):
    heater = learn_heater(history, 65, HeaterFit())
    return heater, learn_tank(history, heater, 45, BERLIN)


def daily_kwh(fit):
    return sum(fit.use.means[:24]) * KWH_PER_K


@pytest.mark.parametrize("metered", [False, True])
@pytest.mark.parametrize(
    ("build", "hours", "sensor"),
    [
        (Build(), ALWAYS, "mixed"),
        (Build(gap_k=7), NIGHT, "mixed"),
        (Build(sensor=1, **LAYERS), ALWAYS, "low"),
        (Build(layers=5, gap_k=3), NIGHT, "low"),
        (Build(sensor=8, **LAYERS), NIGHT, "high"),
    ],
)
def test_the_sensors_place_and_the_use_are_found(build, hours, sensor, metered):
    heater, fit = learned(lived(build, hours, metered=metered))
    assert (heater.sensor, heater.highest_c) == (sensor, pytest.approx(58, abs=0.5))
    assert daily_kwh(fit) == pytest.approx(4.8, rel=0.15)


@pytest.mark.parametrize("awkward", [{"poll": 15}, {"step_c": 1}, {"typed": 2}, {"guests": 1}])
@pytest.mark.parametrize("heat_pump", [False, True])
def test_a_mixed_tank_is_not_taken_to_have_hot_water_above_its_sensor(awkward, heat_pump):
    heater, _ = learned(lived(Build(gap_k=5, heat_pump=heat_pump), ALWAYS, **awkward))
    assert heater.sensor == "mixed"
    assert heater.rested_k <= 5.5 < heater.gap_k


@pytest.mark.parametrize(("metered", "used_kwh"), [(True, 4.8), (False, None)])
def test_a_tank_whose_sensor_stays_flat_is_not_taken_to_be_unused(metered, used_kwh):
    _, fit = learned(lived(Build(sensor=9, **LAYERS), ALWAYS, metered=metered))
    assert (fit and daily_kwh(fit)) == pytest.approx(used_kwh, rel=0.15)


def test_the_reserve_follows_the_household():
    _, regular = learned(lived(Build(), ALWAYS, days=8))
    _, erratic = learned(lived(Build(), ALWAYS, days=8, guests=1))
    assert regular.surprise_k * KWH_PER_K < 0.6
    assert erratic.surprise_k > 1.5 * regular.surprise_k
    # The evening's bath takes 3 kWh in 20 minutes, of which the heater makes up at most one.
    assert regular.stock_k[3 * 4] == 0
    assert 2 <= regular.stock_k[19 * 4] * KWH_PER_K <= 3
