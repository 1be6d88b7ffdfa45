"""Savings, against sums that can be done by hand. The usual price is 0.30."""

from dataclasses import replace

import pytest

from dev.simulation.days import made_up
from dev.simulation.entities import Sensor
from dev.simulation.feeds import grid_sensor, solar_sensor
from dev.simulation.host import HOUR, MINUTE, at
from tests.loads import add

NIGHT = (at("02:00", 1), at("04:00", 1), 0.10)


def saved(home, name="slotwise"):
    return pytest.approx(home.number(f"sensor.{name}_savings"), abs=0.003)


async def test_against_a_timer_at_the_start_of_the_window(home):
    await home.site(NIGHT)
    await add.pump(home)
    await home.until(at("01:00", 1))
    assert saved(home) == 0
    await home.until(at("05:00", 1))
    assert saved(home, "pump") == 2 * (0.30 - 0.10)
    assert saved(home) == 0.4
    attributes = home.hass.states.get("sensor.pump_savings").attributes
    assert (attributes["state_class"], attributes["device_class"]) == ("total", "monetary")


async def test_measured_energy_counts(home):
    await home.site(NIGHT)
    home.hass.states.async_set("sensor.meter", 0, {"unit_of_measurement": "W"})
    await add.pump(home, control={"power_entity": "sensor.meter"})
    await home.until(at("02:00", 1))
    home.hass.states.async_set("sensor.meter", 500, {"unit_of_measurement": "W"})
    await home.until(at("05:00", 1))
    assert saved(home, "pump") == 0.5 * 2 * 0.20


@pytest.mark.parametrize("restarts", [("03:07",), ("02:00", "03:15", "04:00", "04:20")])
async def test_counted_once_across_restarts(home, restarts):
    await home.site(NIGHT)
    await add.pump(home)
    for clock in restarts:
        await home.until(at(clock, 1))
        await home.restart()
    await home.until(at("05:00", 1))
    assert saved(home) == 0.4


async def test_running_at_a_dear_time_is_a_loss(home):
    await home.site((at("14:00"), at("15:00"), 0.80), (at("16:00"), at("17:00"), 0.10))
    await add.pump(home, 60, "12:00", "18:00")
    await home.until(at("14:00"))
    await home.call("press", "button.pump_run_now")
    await home.until(at("18:00"))
    assert saved(home, "pump") == 0.30 - 0.80


async def test_nothing_is_claimed_for_what_a_person_does(home):
    await home.site((at("14:00"), at("15:00"), 0.10))
    pump = await add.pump(home, 60, "12:00", "18:00")
    await home.call("turn_off", "switch.pump_automatic")
    await home.until(at("14:00"))
    await home.call("turn_on", pump.switch.entity_id)
    await home.until(at("16:00"))
    assert saved(home) == 0


async def test_appliances_against_starting_in_turn_when_loaded(home):
    await home.site((at("13:00"), at("14:00"), 0.50), NIGHT)
    washer = await add.machine(home, "Washer", [(60, 1)])
    await add.machine(home, "Dryer", [(60, 2)], after=washer.id)
    await home.call("turn_on", "switch.washer_loaded")
    await home.call("turn_on", "switch.dryer_loaded")
    await home.until(at("05:00", 1))
    assert saved(home, "washer") == 0.30 - 0.10
    assert saved(home, "dryer") == 2 * (0.50 - 0.10)


async def test_a_car_against_charging_when_plugged_in(home):
    await home.site((at("12:00"), at("13:00"), 0.40), NIGHT)
    await add.car(home, level_pct=40, target_level=80)
    await home.until(at("05:00", 1))
    assert home.number("sensor.car_savings") == pytest.approx(11 * (0.30 + 0.20), abs=0.02)


async def test_solar_power_is_valued_at_the_export_price_by_the_meter(home):
    def grid_kw():
        return pump.power_kw - 3 * (at("14:00") <= home.house.now < at("15:00")) if pump else 0

    pump = None
    Sensor(home.house, "Grid", grid_kw, "kW", "power")
    cheap = (at("14:00"), at("15:00"), 0.29)
    await home.site(cheap, export=0.05, grid_power_entity="sensor.grid")
    pump = await add.pump(home, 60, "12:00", "18:00")
    await home.until(at("16:00"))
    assert saved(home, "pump") == 0.30 - 0.05


async def test_a_room_saves_next_to_nothing_at_one_price(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home)
    await home.run(6 * HOUR)
    assert home.events("study", "started")
    assert abs(home.number("sensor.study_savings")) < 0.03 * room.energy_kwh * 0.30


async def test_a_tank_saves_by_heating_in_the_cheap_hours(home):
    await home.site((at("13:00"), at("15:00"), 0.10))
    await add.tank(home, start_c=50)
    await home.until(at("15:00") + MINUTE)
    # It takes at most 6 kWh in those hours, which a thermostat buys for at most 0.30.
    assert 0.2 < home.number("sensor.tank_savings") <= 6 * 0.20


async def test_the_site_keeps_what_a_removed_load_saved(home):
    await home.site(NIGHT)
    pump = await add.pump(home)
    await home.until(at("05:00", 1))
    home.hass.config_entries.async_remove_subentry(home.entry, pump.id)
    await home.restart()
    assert saved(home) == 0.4


async def test_a_damaged_past_does_not_cost_the_totals(home, hass_storage):
    await home.site(NIGHT)
    await add.pump(home)
    await home.until(at("05:00", 1))
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    stored = hass_storage[f"slotwise.{home.entry.entry_id}.history"]
    assert stored["version"] == 1
    stored["data"]["past"]["slots"][0]["start"] = "noon"
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.settle()
    assert saved(home) == 0.4
    assert "store_kept_aside" in home.issues


async def test_a_battery_left_in_self_use_saves_nothing(home):
    await home.site((at("18:00"), at("20:00"), 0.60), base_load_kw=0.5)
    await add.battery(home, modes=())
    await home.until(at("23:00"))
    assert home.number("sensor.battery_savings") == pytest.approx(0, abs=0.03)


async def test_a_battery_against_self_use(home):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=2, irradiance_w_m2=0)
    await home.site(
        (at("12:00"), at("14:00"), 0.10), (at("14:00"), at("16:00"), 0.90), base_load_kw=2
    )
    battery = await add.battery(home, level_pct=10)
    await home.until(at("14:00"))
    bought_kwh = (battery.level_pct - 10) / 10 / 0.9**0.5
    # So far it has only lost a tenth on the way, at the one price that has been seen.
    assert home.number("sensor.battery_savings") == pytest.approx(
        -0.1 * bought_kwh * 0.10, abs=0.01
    )
    await home.until(at("16:00"))
    left = (0.9 * bought_kwh - 4) * (0.10 + 0.90) / 2
    expected = 4 * 0.90 - bought_kwh * 0.10 + left
    assert home.number("sensor.battery_savings") == pytest.approx(expected, abs=0.05)


async def test_a_load_claims_nothing_that_the_battery_would_have_evened_out(home):
    def days(moment):
        sunny = at("13:00") <= moment < at("15:00")
        return replace(made_up(moment), house_kw=0, irradiance_w_m2=1000 * sunny)

    home.house.days = days
    home.house.pv_peak_kw = 2
    grid_sensor(home.house), solar_sensor(home.house)
    answers = {"pv_entities": ["sensor.solar_forecast"]}
    await home.site(export=0.05, answers=answers, grid_power_entity="sensor.grid_power")
    await add.battery(home, modes=())
    pump = await add.pump(home, 60, "12:00", "18:00")
    await home.until(at("16:00"))
    assert pump.switch.runs[0][0] >= at("13:00")
    # From the battery at noon, the same kWh would have cost only the losses more.
    assert 0 < home.number("sensor.pump_savings") < 0.03
