"""Peak tariffs, through Home Assistant."""

from dataclasses import replace

import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.feeds import grid_sensor
from dev.simulation.forms import async_add_site
from dev.simulation.host import HOUR, MINUTE, at
from tests.loads import add

PEAK = "sensor.slotwise_peak"


async def tariff(home, *prices, house_kw=1, slot_minutes="15", **peak):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=house_kw)
    grid_sensor(home.house)
    oven = SwitchedLoad(home.house, "Oven", 3)
    await home.site(
        *prices,
        answers={"peak": {"peak_price": 8, **peak}},
        grid_power_entity="sensor.grid_power",
        base_load_kw=house_kw,
        horizon_h=12,
        slot_minutes=slot_minutes,
    )
    return oven


def highest_kw(home, quarters=1):
    totals = {}
    for quarter, kwh in home.house.imported_kwh.items():
        totals[quarter // quarters] = totals.get(quarter // quarters, 0) + kwh * 4 / quarters
    return max(totals.values())


async def bake(home, oven, start, minutes):
    await home.until(start)
    oven.switch.by_hand(True)
    await home.run(minutes * MINUTE)
    oven.switch.by_hand(False)


@pytest.mark.parametrize(("minutes", "kw"), [("15", 3), ("60", 1.5)])
async def test_the_peak_is_a_mean_and_outlasts_a_restart_inside_its_interval(home, minutes, kw):
    oven = await tariff(home, peak_minutes=minutes)
    await bake(home, oven, at("13:00"), 10)
    await home.restart(down=MINUTE)
    await home.until(at("14:01"))
    await home.restart()
    assert home.number(PEAK) == pytest.approx(kw, abs=0.02)


async def test_the_highest_days_count_with_their_weights_and_a_new_month_starts_afresh(home):
    home.jump(at("12:00", 19))
    night = {"start": "22:00", "end": "06:00", "weight_pct": 50}
    oven = await tariff(
        home, slot_minutes="60", peak_minutes="60", peak_days=2, peak_periods=[night]
    )
    await bake(home, oven, at("13:00", 19), 60)
    await bake(home, oven, at("15:00", 19), 50)
    await bake(home, oven, at("02:00", 20), 60)
    await home.until(at("04:00", 20))
    assert home.number(PEAK) == pytest.approx((4 + 2) / 2, abs=0.02)
    home.house.stop()
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    home.jump(at("12:00", 22))
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.until(at("13:01", 22))
    assert home.number(PEAK) == pytest.approx(1)


async def test_cheap_slots_dear_peak(home):
    await tariff(home, (at("12:00"), at("14:00"), 0.05), peak_free_kw=6)
    car = await add.car(home, 40, current=True, ready_by="20:00")
    await home.until(at("19:59"))
    assert (car.level_pct > 79.5, highest_kw(home) <= 6) == (True, True)


async def test_a_charger_without_steps_keeps_an_hourly_mean_by_pausing(home):
    await tariff(home, (at("12:00"), at("14:00"), 0.05), peak_free_kw=7, peak_minutes="60")
    car = await add.car(home, 50, ready_by="17:00")
    await home.until(at("16:59"))
    assert (car.level_pct > 79.5, highest_kw(home, 4) <= 7) == (True, True)


async def test_the_peak_is_defended_against_an_oven(home):
    oven = await tariff(home, (at("12:00"), at("14:00"), 0.05), peak_free_kw=9)
    car = await add.car(home, 40, current=True, meter=True, ready_by="20:00")
    await bake(home, oven, at("12:33"), 40)
    await home.until(at("19:59"))
    assert (car.level_pct > 79.5, highest_kw(home) <= 9.05, home.issues) == (True, True, {})


async def test_a_deadline_comes_before_the_fee(home):
    oven = await tariff(home, peak_free_kw=4)
    car = await add.car(home, 40, current=True, meter=True, ready_by="15:00")
    await bake(home, oven, at("13:05"), 100)
    await home.until(at("14:59"))
    assert car.level_pct > 79


async def test_a_battery_stops_holding_to_defend_the_peak(home):
    oven = await tariff(home, (at("18:00"), at("23:00"), 0.9), peak_free_kw=2)
    battery = await add.battery(home, 50, modes=["hold"])
    assert home.status("battery") == ("running", "saved_for_later")
    await bake(home, oven, at("12:33"), 30)
    await home.run(HOUR)
    assert (highest_kw(home) <= 2.05, len(battery.mode.commands) <= 7) == (True, True)


async def test_the_form_insists_on_a_meter(home):
    with pytest.raises(ValueError, match="peak_needs_meter"):
        await async_add_site(home.hass, {"peak": {"peak_price": 8}})
