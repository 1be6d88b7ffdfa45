"""Savings with peak fees, wear and a second meter, against sums that can be done by hand."""

from dataclasses import replace

import pytest

from custom_components.slotwise.insight.reasons import explain
from custom_components.slotwise.planner.unplanned import expected_saving
from dev.simulation.days import made_up
from dev.simulation.host import at
from tests.grid.test_peak_tariff import bake
from tests.insight.test_savings import saved
from tests.loads import add
from tests.sources.bill.rules import add_rule
from tests.sources.bill.test_peak_fees import METERS_PEAK, house, meter_shows


async def two_pumps(home, **rule):
    """Timers would start both at 13:00, for 5 kW with the house. One after the other takes 3."""
    oven = await house(home, "SE", 1)
    await add_rule(home, "peak", **rule)
    for name in ("One", "Two"):
        await add.pump(home, 60, "13:00", "16:00", name, 2)
    return oven


async def test_a_lower_peak_is_saved_once_and_lost_again_to_the_oven(home):
    oven = await two_pumps(home, peak_price=8)
    active_plan = home.entry.runtime_data.coordinator.active_plan
    assert expected_saving(active_plan.problem, active_plan.plan) == pytest.approx(16, abs=0.01)
    await home.until(at("16:01"))
    await home.restart()
    await home.until(at("17:01"))
    assert home.number("sensor.slotwise_savings") == pytest.approx(8 * (5 - 3), abs=0.05)
    assert home.number("sensor.one_savings") == pytest.approx(8, abs=0.05)
    oven.rated_kw = 5
    await bake(home, oven, at("18:00"), 61)
    assert home.number("sensor.slotwise_savings") == pytest.approx(0, abs=0.05)


async def test_a_peak_that_only_the_meter_saw_is_in_the_baseline_too(home):
    meter_shows(home, 4500)
    await two_pumps(
        home,
        steps=[{"from_kw": 4, "fee": 10}, {"from_kw": 4.8, "fee": 25}],
        peak_entity=METERS_PEAK,
    )
    await home.until(at("16:01"))
    assert saved(home) == 25 - 10


async def test_a_higher_peak_is_a_loss(home):
    oven = await house(home, "SE", 1, (at("15:00"), at("16:00"), 0.10))
    await add_rule(home, "peak", peak_price=8, free_kw=4)
    await add.pump(home, 60, "13:00", "16:00", power_kw=2)
    await bake(home, oven, at("15:00"), 61)
    assert home.number("sensor.slotwise_savings") == pytest.approx(0.4 - 8 * (6 - 4), abs=0.1)


async def test_a_battery_in_self_use_is_credited_with_no_peak(home):
    oven = await house(home, "SE", 1)
    await add_rule(home, "peak", peak_price=8)
    await add.battery(home, 30, modes=())
    await bake(home, oven, at("13:00"), 121)
    assert saved(home) == 0


async def test_wear_is_taken_off_what_a_battery_saves(home):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=2, irradiance_w_m2=0)
    dear = at("14:00"), at("16:00"), 0.90
    await home.site((at("12:00"), at("14:00"), 0.10), dear, base_load_kw=2)
    battery = await add.battery(home, level_pct=10, advanced={"wear_cost": 0.10})
    await home.until(at("14:00"))
    bought_kwh = (battery.level_pct - 10) / 10 / 0.9**0.5
    await home.until(at("16:00"))
    left = (0.9 * bought_kwh - 4) * ((0.10 + 0.90) / 2 - 0.10)
    expected = 4 * (0.90 - 0.10) - bought_kwh * 0.10 + left
    assert home.number("sensor.battery_savings") == pytest.approx(expected, abs=0.05)


async def test_a_load_on_its_own_meter_has_that_meters_prices(home):
    await house(home, "DE", 1, (at("13:00"), at("14:00"), 0.05))
    await add_rule(home, "peak", peak_price=8)
    pump = await add.pump(home, 60, "12:00", "18:00", power_kw=2)
    late = [{"start": "15:00", "end": "16:00", "price": 0.18}]
    await add_rule(home, "own_meter", members=[pump.id], price=0.25, rates=late)
    runner = home.entry.runtime_data.coordinator.loads.runners[pump.id]
    figures = explain(runner, at("12:00")).figures
    assert (figures["run_price"], figures["now_price"]) == (0.18, 0.25)
    await home.until(at("15:10"))
    assert explain(runner, at("15:10")).figures["run_price"] == 0.18
    await home.until(at("17:01"))
    assert saved(home) == 2 * (0.25 - 0.18)
