"""A car at a charger: its cable, its place, its steps and its supply."""

import pytest

from dev.simulation.appliances import Car
from dev.simulation.forms import async_walk
from dev.simulation.host import HOUR, MINUTE, at, rounded
from tests.devices.picking import start_form
from tests.loads import add

CHEAP = (at("13:00"), at("15:00"), 0.05)


@pytest.mark.parametrize(
    ("power_kw", "most_amps", "phases"),
    [(3.7, 16, 1), (7.4, 32, 1), (7.4, 16, 3), (11, 32, 3), (5.5, 16, 3), (5.5, 32, None)],
)
async def test_the_supply_follows_from_the_power_or_is_asked_for(home, power_kw, most_amps, phases):
    await home.site(horizon_h=12)
    car = Car(home.house, "Car", power_kw=power_kw, capacity_kwh=50, level_pct=80)
    car.current._attr_native_max_value = most_amps
    result = await start_form(home, "ev")
    answers = {
        "name": "Car",
        "control_entity": car.switch.entity_id,
        "level_entity": car.level.entity_id,
        "power_kw": power_kw,
        "advanced": {"current_entity": car.current.entity_id},
    }
    result = await async_walk(home.hass, result, answers)
    await home.settle()
    if phases is None:
        assert result["errors"]["phases"] == "which_supply"
    else:
        assert result["data"]["phases"] == phases


async def test_an_error_says_nothing_about_the_cable(home):
    await home.site(CHEAP)
    home.hass.states.async_set("sensor.status", "Connected")
    await add.car(home, plug_entity="sensor.status", advanced={"plugged_states": ["connect*"]})
    for state, expected in (("Error", "waiting"), ("Ready", "idle"), ("offline", "idle")):
        home.hass.states.async_set("sensor.status", state)
        await home.run(MINUTE)
        assert home.status("car")[0] == expected


async def test_a_car_is_left_alone_at_another_charger(home):
    await home.site(CHEAP)
    home.hass.states.async_set("device_tracker.car", "not_home")
    car = await add.car(home, advanced={"home_entity": "device_tracker.car"})
    car.switch.by_hand(True)
    await home.run(HOUR / 2)
    assert (car.switch.commands, home.status("car")) == ([], ("idle", "unplugged"))


async def test_the_chargers_own_steps_on_one_phase(home):
    await home.site(import_limit_kw=3.1)
    car = await add.car(
        home, 76, power_kw=3.7, current=True, advanced={"phases": "1"}, ready_by="13:00"
    )
    assert car.current.commands[-1][1] == 13
    car.current.change(lambda: setattr(car.current, "_attr_native_step", 4))
    await home.run(MINUTE)
    assert car.current.commands[-1][1] == 10


async def test_a_weekly_departure_schedule(home):
    await home.site((at("07:00", 1), at("09:00", 1), 0.05))
    await add.car(home, schedule={"departures": [{"weekdays": ["tue"], "ready_by": "09:30"}]})
    assert home.next_start("car") == at("07:00", 1)


async def test_the_minimum_level_is_charged_at_once(home):
    await home.site((at("15:00"), at("17:30"), 0.05))
    car = await add.car(home, 20, schedule={"min_level": 30, "not_before": "14:00"})
    assert home.status("car") == ("running", "minimum_level")
    await home.until(at("18:00"))
    assert rounded(car.switch.runs) == [(at("12:00"), at("12:30")), (at("15:00"), at("17:30"))]


async def test_two_cars_share_the_supply(home):
    await home.site(CHEAP, import_limit_kw=14)
    cars = [await add.car(home, 50, name, current=True, ready_by="17:00") for name in ("A", "B")]
    await home.until(at("17:00"))
    assert [car.level_pct for car in cars] == pytest.approx([80, 80], abs=0.6)
    assert home.house.peak_kw <= 14 + 0.3


async def test_a_charger_that_starts_with_the_cable_is_no_person(home):
    await home.site(CHEAP)
    car = await add.car(home)
    car.leave()
    await home.run(10 * MINUTE)
    car.arrive(40)
    await home.run(MINUTE)
    car.switch.by_hand(True)
    await home.run(MINUTE)
    assert (car.switch.is_on, home.status("car")[0]) == (False, "waiting")


async def test_a_pause_by_hand_ends_in_time_for_the_departure(home):
    await home.site(CHEAP)
    car = await add.car(home, 40, ready_by="16:00")
    await home.until(at("13:30"))
    car.switch.by_hand(False)
    await home.until(at("14:00"))
    assert (car.switch.is_on, home.status("car")) == (False, ("overridden", "changed_by_hand"))
    await home.until(at("16:00"))
    assert car.level_pct == pytest.approx(80, abs=0.6)
