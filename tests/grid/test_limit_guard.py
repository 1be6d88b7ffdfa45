"""The grid limit between slots."""

from dataclasses import replace
import math

from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.feeds import Weather, grid_sensor
from dev.simulation.host import HOUR, MINUTE, at, minutes
from tests.flows.test_site import column
from tests.loads import add

SECOND = MINUTE / 60


async def guarded(home, limit_kw):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0, outdoor_c=0)
    home.meter = grid_sensor(home.house)
    Weather(home.house, "Home")
    oven = SwitchedLoad(home.house, "Oven", 3)
    limits = {
        "import_limit_kw": limit_kw,
        "grid_power_entity": "sensor.grid_power",
        "horizon_h": 12,
    }
    await home.site(
        (at("12:00"), at("14:00"), 0.05), answers={"outdoor_entity": "weather.home"}, **limits
    )
    return oven


async def test_the_least_urgent_load_pauses_at_once_and_makes_it_up(home):
    oven = await guarded(home, 5.5)
    urgent = await add.pump(home, 110, "12:00", "14:00", "Urgent", 2)
    relaxed = await add.pump(home, 120, "12:00", "20:00", "Relaxed", 2)
    urgent.switch.delay_s = 5
    relaxed.switch.delay_s = 5
    await home.until(at("12:20"))
    oven.switch.by_hand(True)
    await home.run(6 * SECOND)
    assert (urgent.switch.is_on, relaxed.switch.is_on) == (True, False)
    await home.until(at("12:50"))
    oven.switch.by_hand(False)
    await home.until(at("13:16"))
    assert relaxed.switch.is_on
    await home.until(at("20:00"))
    assert [minutes(pump.switch.runs) for pump in (urgent, relaxed)] == pytest.approx(
        [110, 120], abs=0.3
    )
    assert (len(urgent.switch.runs), oven.switch.commands, home.issues) == (1, [], {})


async def test_a_charger_is_turned_down_rather_than_off(home):
    oven = await guarded(home, 11.5)
    car = await add.car(home, 40, current=True, meter=True)
    await home.until(at("12:20"))
    oven.switch.by_hand(True)
    await home.run(SECOND)
    assert (car.current.native_value, car.switch.is_on) == (12, True)
    await home.run(20 * MINUTE)
    assert home.house.peak_kw <= 11.5
    oven.switch.by_hand(False)
    await home.run(40 * MINUTE)
    assert car.current.native_value == 16


async def test_a_pulsing_load_does_not_make_the_relay_flap(home):
    oven = await guarded(home, 3.5)
    pump = await add.pump(home, 240, "12:00", "16:00")
    for _ in range(24):
        for on, time in ((True, 2), (False, 3)):
            oven.switch.by_hand(on)
            await home.run(time * MINUTE)
    assert len(pump.switch.runs) <= 2


async def test_a_limit_that_cannot_be_met_is_reported_and_nothing_else_is_touched(home):
    await guarded(home, 5)
    big = SwitchedLoad(home.house, "Unmanaged car", 7)
    router = SwitchedLoad(home.house, "Router", 0.01)
    heater = await add.pump(home, 120, "12:00", "20:00", "Heater")
    washer = await add.machine(home, "Washer", [(60, 1)])
    dryer = await add.machine(
        home, "Dryer", [(30, 1)], ready_by="13:00", schedule={"not_before": "12:30"}
    )
    for name in ("washer", "dryer"):
        await home.call("turn_on", f"switch.{name}_loaded")
    router.switch.by_hand(True), big.switch.by_hand(True)
    await home.until(at("13:10"))
    assert (heater.switch.is_on, router.switch.commands, big.switch.commands) == (False, [], [])
    assert (washer.cut, len(washer.finished), dryer.switch.runs, list(home.issues)) == (
        0,
        1,
        [],
        ["limit_exceeded"],
    )
    big.switch.by_hand(False)
    await home.run(HOUR)
    assert (home.issues, len(dryer.finished), heater.switch.is_on) == ({}, 1, True)


async def test_a_cold_room_is_really_paused_and_a_lost_meter_lifts_the_pause(home):
    oven = await guarded(home, 4)
    room = await add.room(home, 17)
    await home.until(at("12:05"))
    oven.switch.by_hand(True)
    await home.run(SECOND)
    assert (room.unit.working, room.unit.setpoint_c) == (0, 15)
    home.meter.set_available(False)
    await home.until(at("12:31"))
    assert room.unit.working


async def test_one_load_taking_over_from_a_slow_one_is_no_overload(home):
    await guarded(home, 3)
    second = await add.pump(home, 60, "13:00", "14:00", "Second", 2)
    first = await add.pump(home, 45, "12:15", "13:00", "First", 2)
    first.switch.delay_s = 8
    await home.until(at("14:05"))
    assert (len(second.switch.runs), minutes(second.switch.runs)) == (1, 60)


async def test_the_next_slots_follow_the_measured_house_but_not_a_kettle(home):
    oven = await guarded(home, 30)

    async def grid_kw():
        return column(
            await home.plan(),
            "grid_kw",
            dt_util.utcnow().replace(minute=30, second=0, microsecond=0),
            at("22:00"),
        )

    await home.until(at("12:14"))
    oven.switch.by_hand(True)
    await home.until(at("12:15"))
    assert (await grid_kw())[0] < 0.3
    await home.until(at("13:15"))
    assert await grid_kw() == pytest.approx([3 * math.exp(-15.5 / 60), 0], abs=0.05)


async def test_a_load_that_is_on_but_draws_nothing_hides_the_house_only_briefly(home):
    home.hass.states.async_set("sensor.grid", 1, {"unit_of_measurement": "kW"})
    await home.site(base_load_kw=1, grid_power_entity="sensor.grid")
    await add.pump(home, 60, "12:00", "13:00", power_kw=11)
    await home.until(at("12:45"))
    assert column(await home.plan(), "grid_kw", at("15:00")) == pytest.approx([0.9], abs=0.02)
