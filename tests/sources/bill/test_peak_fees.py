"""Each country's worked numbers on peaks, through the rule's form and `slotwise.get_plan`."""

from dataclasses import replace
from datetime import date

import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import DAY, HOUR, MINUTE, PRICE, at
from tests.grid.test_peak_tariff import PEAK, bake, highest_kw
from tests.loads import add
from tests.sources.bill.rules import Calendar, add_rule, site

ELVIA = [
    {"from_kw": from_kw, "fee": fee} for from_kw, fee in ((0, 150), (2, 250), (5, 420), (10, 585))
]
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
METERS_PEAK = "sensor.meters_peak"


async def house(home, country, house_kw, *prices, first=None, **advanced):
    """Set up a house with a steady load and an oven."""
    home.house.days = lambda moment: replace(made_up(moment), house_kw=house_kw)
    grid_sensor(home.house)
    oven = SwitchedLoad(home.house, "Oven", 3)
    home.prices(*prices)
    settings = {"base_load_kw": house_kw, "horizon_h": 12, "slot_minutes": "60", **advanced}
    first = {"grid_power_entity": "sensor.grid_power", **(first or {})}
    await site(home, country, {"entity_id": PRICE}, first=first, **settings)
    return oven


async def peak_cost(home):
    return pytest.approx((await home.plan())["peak_cost"], abs=0.02)


async def hour_at(home, oven, start, power_kw):
    oven.rated_kw = power_kw - home.house.quarter.house_kw
    await bake(home, oven, start, 60)


def meter_shows(home, value, unit="W"):
    attributes = {"unit_of_measurement": unit, "device_class": "power"}
    home.hass.states.async_set(METERS_PEAK, value, attributes)


@pytest.mark.parametrize("horizon_h", [12, 48])
@pytest.mark.parametrize(("house_kw", "fee"), [(4.9, 250), (5, 250 + 170), (9.9, 250 + 170)])
async def test_elvias_steps(home, house_kw, fee, horizon_h):
    await house(home, "NO", house_kw, horizon_h=horizon_h)
    await add_rule(home, "capacity_steps", steps=ELVIA)
    assert await peak_cost(home) == fee - 150


async def test_a_step_that_is_paid_for_is_used(home):
    await house(home, "NO", 1, (at("13:00"), at("15:00"), 0.29))
    await add_rule(home, "capacity_steps", steps=ELVIA, free_kw=5)
    await add.car(home, 40, current=True, ready_by="23:00")
    plan = await home.plan()
    assert 9.2 < max(slot["grid_kw"] for slot in plan["slots"]) < 10
    assert plan["peak_cost"] == 0


async def test_one_high_day_leaves_less_for_the_others_and_does_not_give_the_step_up(home):
    home.jump(at("20:00"))
    cheap = (at("22:00"), at("23:00"), 0.05), (at("02:00", 1), at("03:00", 1), 0.05)
    oven = await house(home, "NO", 1, *cheap)
    await add_rule(home, "capacity_steps", steps=ELVIA, free_kw=2)
    await add.pump(home, 60, "22:00", "00:00", "Today", 4.5)
    await add.pump(home, 60, "02:00", "04:00", "Small", 1)
    await add.pump(home, 60, "02:00", "04:00", "Large", 2.8)
    await hour_at(home, oven, at("20:00"), 6)
    await home.until(at("04:00", 1))
    # Today may reach 6 kW again, but two more days of 4.8 would make a mean of 5.2.
    hours = [item["kw"] for item in home.hass.states.get(PEAK).attributes["peaks"]]
    assert hours == pytest.approx([6, 3.8], abs=0.03)


async def test_helen_bills_the_third_highest_hour_and_nights_at_80_percent(home):
    home.jump(at("18:00"))
    oven = await house(home, "FI", 1)
    night = {"start": "22:00", "end": "07:00", "weight_pct": 80}
    await add_rule(home, "nth_hour", peak_price=2, peak_periods=[night])
    await hour_at(home, oven, at("19:00"), 12)
    await hour_at(home, oven, at("21:00"), 11)
    await hour_at(home, oven, at("23:00"), 7 / 0.8)
    await home.run(2 * MINUTE)
    await home.restart()
    assert home.number(PEAK) == pytest.approx(7, abs=0.02)
    await add.pump(home, 180, "08:00", "11:00", power_kw=8)
    assert await peak_cost(home) == 2 * (9 - 7)


async def test_one_hour_of_sauna_does_not_pay_for_the_other_hours(home):
    oven = await house(home, "FI", 1, (at("15:00"), at("16:00"), 0.05), slot_minutes="15")
    await add_rule(home, "nth_hour", peak_price=2, free_kw=6)
    car = await add.car(home, 60, current=True, meter=True, ready_by="20:00")
    await hour_at(home, oven, at("12:00"), 12)
    await home.until(at("19:59"))
    assert car.level_pct > 79.5
    peaks = [item["kw"] for item in home.hass.states.get(PEAK).attributes["peaks"]]
    assert peaks[1] <= 6.05


@pytest.mark.parametrize(("house_kw", "billed_kw"), [(2, 0), (4, 1.5)])
async def test_flanders_bills_a_twelfth_above_the_least_peak(home, house_kw, billed_kw):
    await house(home, "BE", house_kw, slot_minutes="15")
    await add_rule(home, "flemish_peak", yearly_peak_price=54)
    assert await peak_cost(home) == billed_kw * 54 / 12


@pytest.mark.parametrize(("value", "unit"), [(3500, "W"), (3.5, "kW")])
async def test_the_month_starts_from_the_meters_own_peak(home, value, unit):
    meter_shows(home, value, unit)
    await house(home, "BE", 4, slot_minutes="15")
    await add_rule(home, "flemish_peak", yearly_peak_price=54, peak_entity=METERS_PEAK)
    assert (home.number(PEAK), await peak_cost(home)) == (3.5, 0.5 * 54 / 12)
    meter_shows(home, "unavailable", unit)
    await home.restart()
    assert home.number(PEAK) == 3.5


async def test_last_months_peak_on_the_meter_is_not_this_months(home):
    home.jump(at("23:00", 21))
    meter_shows(home, 8000)
    await house(home, "BE", 1, first={"peak": {"peak_price": 4, "peak_entity": METERS_PEAK}})
    await home.until(at("00:01", 22))
    # The month's last quarter of an hour is reported after midnight.
    meter_shows(home, 8200)
    await home.until(at("02:00", 22))
    await home.restart()
    assert home.number(PEAK) == pytest.approx(1, abs=0.02)
    meter_shows(home, 3000)
    await home.run(2 * MINUTE)
    assert home.number(PEAK) == 3


@pytest.mark.parametrize(("holiday", "fee"), [(date(2026, 11, 9), 0), (date(2026, 11, 10), 3 * 6)])
async def test_malarenergi_leaves_holidays_out(home, holiday, fee):
    calendar = Calendar(home.house, "Holidays", (holiday, holiday + DAY, "Holiday"))
    await house(home, "SE", 3)
    dates = {
        "periods": [{"start": "07:00", "end": "19:00", "weekdays": WEEKDAYS}],
        "days": "not_holidays",
        "holiday_entity": calendar.entity_id,
    }
    await add_rule(home, "peak", peak_price=6, dates=dates)
    assert await peak_cost(home) == fee
    await home.run(HOUR + MINUTE)
    assert home.number(PEAK) == pytest.approx(fee / 6, abs=0.02)


@pytest.mark.parametrize(("house_kw", "fee"), [(7.9, 0), (10, 2 * 3)])
async def test_finland_bills_the_highest_hour_above_8_kw(home, house_kw, fee):
    await house(home, "FI", house_kw)
    await add_rule(home, "peak", peak_price=3, free_kw=8)
    assert await peak_cost(home) == fee


async def test_a_load_keeps_out_of_a_demand_window(home):
    rows = [
        {"start": "15:00", "end": "21:00", "weight_pct": 100},
        {"start": "00:00", "end": "00:00", "weight_pct": 0},
    ]
    peak = {"peak_price": 0.2 * 30, "peak_minutes": "30", "peak_periods": rows}
    cheap = at("16:00"), at("17:00"), 0.05
    await house(home, "AU", 1, cheap, first={"peak": peak}, slot_minutes="30")
    await add.pump(home, 60, "15:00", "22:00", power_kw=3)
    assert (home.next_start("pump"), await peak_cost(home)) == (at("21:00"), 6)


async def test_two_fees_add_up_and_keep_their_own_peaks(home):
    oven = await house(home, "SE", 1, first={"peak": {"peak_price": 4}}, slot_minutes="15")
    rule_id = await add_rule(home, "peak", peak_price=6)
    await bake(home, oven, at("12:10"), 20)
    await home.restart()
    await home.until(at("13:01"))
    await home.restart()
    await add.pump(home, 60, "18:00", "19:00", power_kw=4)
    # The quarter-hour's peak is 4 kW, and the hour's 2.
    assert home.number(PEAK) == pytest.approx(4, abs=0.02)
    assert (await home.plan())["peak_cost"] == pytest.approx(4 * 1 + 6 * 3, abs=0.1)
    home.hass.config_entries.async_remove_subentry(home.entry, rule_id)
    await home.settle()
    assert (await home.plan())["peak_cost"] == pytest.approx(4 * 1, abs=0.1)


async def test_the_lowest_fee_is_defended_and_another_meter_does_not_count(home):
    first = {"peak": {"peak_price": 8, "peak_free_kw": 12}}
    cheap = at("12:00"), at("14:00"), 0.05
    oven = await house(home, "SE", 1, cheap, first=first, slot_minutes="15")
    await add_rule(home, "peak", steps=[{"from_kw": 9, "fee": 30}], minutes="15")
    pump = await add.pump(home, 120, "12:00", "15:00", power_kw=5)
    await add_rule(home, "own_meter", members=[pump.id], basis="import")
    await add.car(home, 40, current=True, meter=True, ready_by="20:00")
    await bake(home, oven, at("12:33"), 40)
    await home.until(at("14:01"))
    assert 8.2 < home.number(PEAK) < 9
    assert (8.2 + 5 < highest_kw(home) < 9 + 5, len(pump.switch.runs)) == (True, 1)
