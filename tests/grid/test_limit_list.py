"""Limits that change with the time, an entity or a signal."""

from dataclasses import replace

import pytest

from dev.simulation.days import made_up
from dev.simulation.feeds import grid_sensor, solar_sensor
from dev.simulation.forms import async_walk
from dev.simulation.host import HOUR, MINUTE, at
from tests.devices.picking import start_form
from tests.flows.test_loads import TEXTS, labelled
from tests.loads import add
from tests.unkind import SECOND, minutes_over, site

SIGNAL = "binary_sensor.dimming"
WORKING_DAYS = ["mon", "tue", "wed", "thu", "fri"]
CHEAP = (at("13:00"), at("16:00"), 0.05)


def put_kw(home, power_kw):
    home.hass.states.async_set("sensor.allowed", str(1000 * power_kw), {"unit_of_measurement": "W"})


async def test_spain_has_a_lower_power_by_day(home):
    await site(home, (at("22:00"), at("02:00", 1), 0.05), limit_kw=7.7)
    day = [{"start": "08:00", "end": "00:00", "weekdays": WORKING_DAYS}]
    await home.add("limit", "Punta", limit_kw=4.4, periods=day)
    car = await add.car(home, 38, current=True, meter=True, ready_by="03:30")
    await home.until(at("23:59"))
    assert home.house.peak_kw == pytest.approx(4.125, abs=0.1)
    await home.until(at("03:30", 1))
    assert 7.5 < home.house.peak_kw <= 7.7
    assert car.level_pct >= 79.5


async def test_a_limit_that_begins_within_a_slot_is_kept_from_its_first_second(home):
    await site(home, CHEAP)
    await home.add("limit", "Low", limit_kw=5, periods=[{"start": "13:20", "end": "14:10"}])
    await add.car(home, 20, current=True, meter=True, ready_by="20:00")
    await home.until(at("13:19") + 59 * SECOND)
    before = minutes_over(home.house, 5)
    await home.until(at("14:10"))
    assert 0 < before == pytest.approx(minutes_over(home.house, 5), abs=0.05)


async def test_an_entity_gives_the_limit_and_its_last_value_stands_while_it_is_away(home):
    await site(home, CHEAP)
    put_kw(home, 12)
    await home.add("limit", "Available", limit_entity="sensor.allowed")
    car = await add.car(home, 20, current=True, meter=True, ready_by="22:00")
    await home.until(at("13:20"))
    assert car.power_kw == 11
    put_kw(home, 6)
    await home.run(2 * SECOND)
    assert 0 < car.power_kw <= 6
    home.hass.states.async_set("sensor.allowed", "unavailable")
    await home.run(30 * MINUTE)
    assert 0 < car.power_kw <= 6
    put_kw(home, 12)
    await home.run(10 * SECOND)
    assert car.power_kw == 11


async def dimmed_house(home, **more):
    """Have a car, a heat pump, a battery and a pump all running, and the first three on §14a."""
    await site(home, CHEAP, house_kw=1, **more)
    home.hass.states.async_set(SIGNAL, "off")
    car = await add.car(home, 10, current=True, meter=True, ready_by="19:00")
    room = await add.room(home, 18, unit="heat_pump")
    battery = await add.battery(home, 10, permissions={"grid_charge": True})
    pump = await add.pump(home, 180, "13:00", "16:00", power_kw=2)
    members = [car.id, room.id, battery.id]
    await home.add("limit", "14a", limit_kw=7.56, members=members, active_entity=SIGNAL)
    await home.until(at("13:05"))
    return car, room, battery, pump


def drawn_kw(*devices):
    return sum(max(device.power_kw, 0) for device in devices)


@pytest.mark.parametrize("meter", [True, False])
async def test_a_signal_makes_three_loads_share_one_budget_within_ten_seconds(home, meter):
    car, room, battery, pump = await dimmed_house(home, meter=meter)
    assert drawn_kw(car, room, battery) > 11
    home.hass.states.async_set(SIGNAL, "on")
    await home.run(10 * SECOND)
    seen_kw = []
    for _ in range(60):
        seen_kw.append(drawn_kw(car, room, battery))
        assert pump.switch.is_on
        await home.run(MINUTE)
    assert max(seen_kw) <= 7.56
    assert sum(seen_kw) / len(seen_kw) > 6.5
    home.hass.states.async_set(SIGNAL, "off")
    await home.run(MINUTE)
    assert car.power_kw > 10
    await home.until(at("19:00"))
    assert car.level_pct >= 79.5
    assert room.temperature_c >= 19


async def test_own_solar_power_comes_on_top_of_the_budget(home):
    home.house.pv_peak_kw = 5
    home.house.days = lambda moment: replace(made_up(moment), house_kw=1, irradiance_w_m2=1000)
    sensors = {
        "pv_entities": [solar_sensor(home.house).entity_id],
        "grid_power_entity": grid_sensor(home.house).entity_id,
    }
    await home.site(CHEAP, answers=sensors, base_load_kw=1)
    home.hass.states.async_set(SIGNAL, "on")
    car = await add.car(home, 10, current=True, meter=True, ready_by="16:30")
    await home.add("limit", "14a", limit_kw=4.2, members=[car.id], active_entity=SIGNAL)
    await home.until(at("13:01"))
    assert 6.8 < car.power_kw <= 8.2
    home.house.pv_peak_kw = 0
    home.house.publish()
    await home.run(10 * SECOND)
    assert car.power_kw <= 4.2


async def test_a_flexible_export_limit_makes_the_sun_beyond_it_free(home):
    home.house.pv_peak_kw = 8
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0, irradiance_w_m2=600)
    solar_sensor(home.house)
    await home.site(export=0.10, answers={"pv_entities": ["sensor.solar_forecast"]})
    put_kw(home, 10)
    await home.add("limit", "Flexible", direction="export", limit_entity="sensor.allowed")
    assert (await home.plan())["slots"][2]["curtailed_kw"] == 0
    put_kw(home, 1.5)
    await home.run(5 * SECOND)
    assert (await home.plan())["slots"][2]["grid_kw"] == pytest.approx(-1.5)


async def test_a_limit_can_be_changed_and_removed_and_outlasts_its_loads(home):
    await site(home, CHEAP)
    car = await add.car(home, 10, current=True, meter=True, ready_by="22:00")
    pump = await add.pump(home)
    limit_id = await home.add("limit", "Garage", limit_kw=5, members=[car.id, pump.id])
    home.hass.config_entries.async_remove_subentry(home.entry, pump.id)
    await home.until(at("13:05"))
    assert 0 < car.power_kw <= 5
    await home.edit(limit_id, limit_kw=8)
    await home.restart()
    await home.run(MINUTE)
    assert 5 < car.power_kw <= 8
    home.hass.config_entries.async_remove_subentry(home.entry, limit_id)
    await home.run(HOUR / 4)
    assert car.power_kw == 11


async def test_errors(home):
    await home.site()
    pump = await add.pump(home)
    home.hass.states.async_set("sensor.amps", "16", {"unit_of_measurement": "A"})
    texts = TEXTS["config_subentries"]["limit"]
    for answers, error in (
        ({}, "no_limit_value"),
        ({"limit_entity": "sensor.amps"}, "no_power"),
        ({"limit_kw": 4200}, "unusual_kw"),
        ({"limit_kw": 1, "direction": "export", "members": [pump.id]}, "export_is_for_the_site"),
    ):
        form = await start_form(home, "limit")
        assert labelled(form["data_schema"], texts["step"]["user"])
        result = await async_walk(home.hass, form, {"name": "Limit", **answers})
        assert result["errors"]["base"] == error
        assert texts["error"][error].format(**result["description_placeholders"])


async def test_a_budget_does_not_empty_the_battery_into_the_car(home):
    await site(home, CHEAP)
    home.hass.states.async_set(SIGNAL, "off")
    car = await add.car(home, 10, current=True, meter=True, ready_by="17:00")
    battery = await add.battery(home, 50, permissions={"grid_charge": True})
    await home.add(
        "limit", "14a", limit_kw=7.56, members=[car.id, battery.id], active_entity=SIGNAL
    )
    await home.until(at("13:05"))
    before_pct = battery.level_pct
    home.hass.states.async_set(SIGNAL, "on")
    await home.run(50 * MINUTE)
    assert battery.level_pct >= before_pct - 0.5
    assert car.power_kw > 6


async def test_a_signal_that_is_away_stands_through_a_restart(home):
    await site(home, CHEAP)
    home.hass.states.async_set(SIGNAL, "on")
    await home.add("limit", "14a", limit_kw=4.2, active_entity=SIGNAL)
    await add.car(home, 10, current=True, meter=True, ready_by="17:00")
    home.hass.states.async_set(SIGNAL, "unavailable")
    await home.restart()
    await home.until(at("13:30"))
    assert 4 < home.house.peak_kw <= 4.2


async def test_a_limit_whose_loads_are_gone_does_not_silently_bind_the_home(home):
    await home.site()
    pump = await add.pump(home)
    limit_id = await home.add("limit", "Pool", limit_kw=1, members=[pump.id])
    home.hass.config_entries.async_remove_subentry(home.entry, pump.id)
    assert (await home.edit(limit_id))["errors"]["base"] == "members_are_gone"
