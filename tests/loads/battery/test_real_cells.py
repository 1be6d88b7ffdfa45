"""A battery as it is: it slows down, shares an inverter, keeps a reserve and wears its flash."""

from dataclasses import replace
from datetime import date

import pytest

from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.days import made_up
from dev.simulation.entities import Number
from dev.simulation.feeds import price_sensor, solar_sensor
from dev.simulation.forms import async_add_site
from dev.simulation.host import DAY, HOUR, MINUTE, at
from tests.loads import add
from tests.loads.battery.test_battery import house
from tests.seasons import days_from


async def planned(home, key):
    (load,) = (await home.plan())["loads"].values()
    return load[key]


async def test_learns_that_it_slows_down_and_starts_sooner(home):
    # Later is a little cheaper, so it charges as late as it thinks it can.
    prices = [
        (at("12:00", day) + n * 30 * MINUTE, at("17:00", day), 0.05 + 0.01 * (10 - n))
        for day in (0, 1)
        for n in reversed(range(10))
    ]
    prices += [(at("17:00", day), at("23:00", day), 0.9) for day in (0, 1)]
    await house(home, *prices, slot_minutes="30")
    cells = HomeBattery(home.house, "Inverter", 10)
    cells.taper_from_pct = 70
    battery = await add.battery(home, device=cells)
    levels_pct = []
    for day in (0, 1):
        await home.until(at("17:00", day))
        levels_pct.append(battery.level_pct)
    assert levels_pct[0] < 96 < levels_pct[1]


async def test_does_not_plan_to_sell_what_the_inverter_cannot_pass(home):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0, irradiance_w_m2=1000)
    home.house.pv_peak_kw = 4
    solar_sensor(home.house)
    await home.house.async_start()
    site = {
        "import_tariff": "fixed",
        "export_tariff": "periods",
        "pv_entities": ["sensor.solar_forecast"],
        "advanced": {"base_load_kw": 0, "horizon_h": 12},
    }
    periods = [{"start": "12:00", "end": "13:00", "price": 0.9}]
    home.entry = await async_add_site(
        home.hass, site, {"price": 0.3}, {"price": 0.05, "periods": periods}
    )
    battery = await add.battery(
        home, 90, modes=["discharge"], permissions={"export": True}, advanced={"ac_limit_kw": 5}
    )
    battery.ac_limit_kw = 5
    expected_kwh = (await planned(home, "level_kwh"))[3]
    await home.until(at("13:00"))
    assert 7 < expected_kwh == pytest.approx(battery.level_pct / 10, abs=0.1)


@pytest.mark.parametrize(("grid_charge", "kept_pct"), [(True, 80), (False, 50)])
async def test_an_entity_raises_the_reserve(home, grid_charge, kept_pct):
    await house(home, (at("12:00"), at("18:00"), 0.9))
    reserve = Number(home.house, "Storm reserve", 0, 100, "%")
    reserve.put(0)
    battery = await add.battery(
        home,
        50,
        permissions={"grid_charge": grid_charge},
        advanced={"reserve_entity": reserve.entity_id},
    )
    reserve.by_itself(80)
    await home.run(MINUTE)
    assert (home.status("battery")[1] == "minimum_level") == grid_charge
    await home.run(HOUR)
    reserve.set_available(False)
    await home.run(HOUR)
    assert battery.level_pct == pytest.approx(kept_pct, abs=1)
    assert len(battery.mode.commands) <= 2
    reserve.set_available(True)
    reserve.by_itself(0)
    await home.run(MINUTE)
    assert battery.power_kw == pytest.approx(-2)


async def test_self_use_stops_at_a_raised_reserve(home):
    await house(home, (at("12:00"), at("23:00"), 0.9))
    home.hass.states.async_set("input_number.reserve", 40)
    battery = await add.battery(home, 60, advanced={"reserve_entity": "input_number.reserve"})
    await home.run(3 * HOUR)
    assert battery.level_pct == pytest.approx(40, abs=1)


@pytest.mark.parametrize(("unit", "high", "told"), [("kW", 5, 3), ("%", 100, 60), ("A", 100, 60)])
async def test_one_number_in_any_unit_serves_both_directions(home, unit, high, told):
    cheap = (at("12:00"), at("13:00"), 0.05)
    await house(home, cheap, (at("13:00"), at("23:00"), 0.9), import_limit_kw=5.1)
    power = Number(home.house, "Forced power", 0, high, unit)
    home.hass.states.async_set("sensor.volts", 50)
    both = {"charge_power_entity": power.entity_id, "discharge_power_entity": power.entity_id}
    await add.battery(
        home,
        10,
        modes=("charge", "discharge"),
        control=both,
        settings={"voltage_entity": "sensor.volts"},
    )
    assert power.native_value == told


async def test_a_power_that_the_first_release_kept_is_put_back(home, hass_storage):
    await house(home, (at("12:00"), at("23:00"), 0.9))
    battery = await add.battery(home)
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    stored = hass_storage[f"slotwise.{home.entry.entry_id}.progress"]["data"]["loads"][battery.id]
    stored["charge_setting_kw"] = 4.2
    battery.charge_limit.by_itself(1500)
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.run(MINUTE)
    assert battery.charge_limit.native_value == 4200


async def test_a_power_that_is_reset_after_a_restart_is_no_person(home):
    cheap = (at("12:00"), at("15:00"), 0.05)
    await house(home, cheap, (at("15:00"), at("23:00"), 0.9), import_limit_kw=4)
    battery = await add.battery(home, 10)
    await home.restart(MINUTE)
    await home.run(20 * MINUTE)
    battery.charge_limit.by_itself(5000)
    await home.run(3 * MINUTE)
    assert (battery.charge_limit.native_value < 2000, home.events("battery", "overridden")) == (
        True,
        [],
    )


async def test_no_day_takes_more_than_24_changes_of_mode(home):
    days = days_from(date(2023, 1, 16), at("12:00"))

    def jagged(moment):
        quarter = days(moment)
        swing = 80 if moment.minute % 30 < 15 else -80
        return replace(quarter, spot_eur_mwh=quarter.spot_eur_mwh + swing, house_kw=1.5)

    home.house.days = jagged
    price_sensor(home.house)
    await home.house.async_start()
    site = {"advanced": {"base_load_kw": 1.5, "horizon_h": 24}}
    home.entry = await async_add_site(home.hass, site, {"entity_id": "sensor.electricity_price"})
    battery = await add.battery(home, 10)
    await home.run(DAY)
    assert 12 < len(battery.mode.commands) <= 24
    assert OPTIONS["charge"] in [option for _, option in battery.mode.commands]


@pytest.mark.parametrize("adjustable", [True, False])
async def test_a_raised_reserve_is_kept_under_a_limit_below_the_charging_power(home, adjustable):
    await house(home, (at("12:00"), at("23:00"), 0.9), house_kw=1, import_limit_kw=5.5)
    home.hass.states.async_set("input_number.reserve", 80)
    battery = await add.battery(
        home,
        30,
        control={} if adjustable else {"charge_power_entity": None},
        advanced={"reserve_entity": "input_number.reserve"},
    )
    await home.run(90 * MINUTE)
    assert battery.level_pct == pytest.approx(80 if adjustable else 30, abs=1)
