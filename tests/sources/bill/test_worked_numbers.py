"""Each country's rules, entered in the form, and the prices that the plan then has."""

from datetime import date, datetime

import pytest

from dev.simulation.feeds import grid_sensor, solar_sensor
from dev.simulation.host import BERLIN, DAY, HOUR, MINUTE, PRICE, at
from tests.loads import add

from .rules import Calendar, add_rule, buy, sell, site, slot_at

MARKET = {"entity_id": PRICE}
NOON = [{"start": "11:00", "end": "14:00"}]


def second_sensor(home, entity_id, *special, usual):
    """Publish another list of prices, beside the site's."""
    before = home.hass.states.get(PRICE)
    home.prices(*special, usual=usual)
    made = home.hass.states.get(PRICE)
    home.hass.states.async_set(entity_id, made.state, made.attributes)
    if before:
        home.hass.states.async_set(PRICE, before.state, before.attributes)


async def test_german_panels_earn_nothing_at_negative_prices_also_on_a_fixed_tariff(home):
    home.prices((at("13:00"), at("14:00"), -0.01), (at("14:00"), at("15:00"), 0))
    await site(home, "DE", 0.32, 0.07)
    await add_rule(home, "no_pay_when_negative", price_entity=PRICE)
    prices = await sell(home, at("12:30"), at("13:30"), at("14:30"))
    assert [10 * price for price in prices] == pytest.approx([0.70, 0, 0.70])
    assert await buy(home, at("13:30")) == [0.32]


async def test_a_second_meter_costs_30_percent_less(home):
    await site(home, "DE", 0.30)
    pump = await add.pump(home)
    before = (await home.plan())["loads"][pump.id]["cost"]
    await add_rule(home, "own_meter", members=[pump.id], basis="import", factor=0.7)
    assert "Pump: 0.2100 EUR/kWh" in home.summary
    assert (await home.plan())["loads"][pump.id]["cost"] == pytest.approx(0.7 * before)
    assert await buy(home, at("13:00")) == [0.30]


async def test_a_load_on_its_own_meter_follows_that_meters_cheap_hours(home):
    home.prices((at("13:00"), at("17:00"), 0.05))
    await site(home, "DE", MARKET)
    pump = await add.pump(home, start="00:00", end="00:00")
    late = [{"start": "20:00", "end": "23:00", "price": 0.18}]
    await add_rule(home, "own_meter", members=[pump.id], price=0.25, rates=late)
    assert home.next_start("pump") == at("20:00")


async def test_dutch_net_metering_ends_at_midnight_on_new_years_eve(home):
    new_year = datetime(2027, 1, 1, tzinfo=BERLIN)
    home.jump(new_year - 12 * HOUR)
    await site(home, "NL", {"price": 0.1012, "bill": {"surcharge": 0.11, "tax_pct": 21}})
    await add_rule(home, "end_of_netting", share_pct=50, fee=0.0387)
    before, after = await sell(home, new_year - MINUTE, new_year)
    assert before == pytest.approx((0.1012 + 0.11) * 1.21)
    assert after == pytest.approx(0.012, abs=2e-4)


async def test_belgian_factors_differ_each_way(home):
    home.prices(usual=0.07)
    await site(home, "BE", MARKET)
    await add_rule(home, "market_factors", factor=1.115, export_factor=0.94)
    assert await buy(home, at("13:00")) == pytest.approx([0.07 * 1.115])
    assert await sell(home, at("13:00")) == pytest.approx([0.07 * 0.94])


async def test_a_saving_session_adds_its_points_to_both_prices(home):
    events = "event.octopus_energy_saving_session_events"
    home.hass.states.async_set(events, "unknown", {"joined_events": []})
    await site(home, "GB", 0.25, 0.15)
    await add_rule(home, "saving_sessions", entity_id=events, points_per_cent=8)
    session = {"start": at("17:30"), "end": at("18:30"), "octopoints_per_kwh": 400}
    home.hass.states.async_set(events, at("12:00").isoformat(), {"joined_events": [session]})
    await home.run(MINUTE)
    assert await buy(home, at("17:15"), at("17:30"), at("18:30")) == [0.25, 0.75, 0.25]
    assert await sell(home, at("18:15")) == [0.65]


async def test_a_free_session_makes_import_free(home):
    calendar = Calendar(home.house, "Sessions", (at("14:00"), at("15:00"), "Free Electricity"))
    await site(home, "GB", {"price": 0.2, "bill": {"tax_pct": 5}})
    await add_rule(home, "free_sessions", calendar_entity=calendar.entity_id)
    assert await buy(home, at("13:45"), at("14:00")) == [0.21, 0]


async def test_stromstotte_refunds_most_of_the_hours_price_above_the_knee(home):
    jagged = (at("15:00"), at("15:30"), 0.5), (at("15:30"), at("16:00"), 1.0)
    home.prices((at("17:00"), at("18:00"), 2.0), (at("17:00", 1), at("18:00", 1), 2.0), *jagged)
    await site(home, "NO", MARKET | {"bill": {"tax_pct": 25}}, MARKET)
    await add_rule(home, "stromstotte", knee=0.77, share_pct=90, kwh=5000)
    prices = await buy(home, at("13:00"), at("15:30"), at("17:00"))
    assert [price / 1.25 for price in prices] == pytest.approx([0.30, 1.0, 0.893])
    assert await sell(home, at("17:00")) == [2.0]
    assert (
        "| Import, tomorrow | Lowest, 00:00 | Highest, 17:00 |\n"
        "| :-- | --: | --: |\n"
        "| Price | 0.3000 | 2.0000 |\n"
        "| Strømstøtte | 0.0000 | -1.1070 |\n"
        "| Tax | 0.0750 | 0.2232 |\n"
        "| **EUR/kWh** | **0.3750** | **1.116"
    ) in home.summary


@pytest.mark.parametrize(("house_kw", "price"), [(3, 0.40), (8, 1.50)])
async def test_norgespris_holds_unless_the_month_passes_its_cap(home, house_kw, price):
    home.prices(usual=1.5)
    await site(home, "NO", MARKET, base_load_kw=house_kw)
    await add_rule(home, "norgespris", price=0.40, kwh=5000)
    assert await buy(home, at("13:00")) == [price]


async def test_tempos_red_day_runs_from_six_to_six_and_is_seen_the_day_before(home):
    today = date(2026, 11, 9)
    calendar = Calendar(home.house, "Tempo", (today, today + DAY, "🔵"))
    await site(home, "FR", 0.2)
    prices = {"blue_peak": 0.1494, "white_peak": 0.173, "red_peak": 0.6468}
    prices |= {"blue_off_peak": 0.1232, "white_off_peak": 0.1391, "red_off_peak": 0.146}
    await add_rule(home, "tempo", calendar_entity=calendar.entity_id, **prices)
    assert (await slot_at(home, at("12:00", 1)))["estimated"]
    calendar.events += Calendar(home.house, "More", (today + DAY, today + 2 * DAY, "🔴")).events
    await home.run(16 * MINUTE)
    by_day = await buy(home, at("15:00"), at("12:00", 1))
    assert [20 * price for price in by_day] == pytest.approx([2.99, 12.94], abs=0.005)
    nights = at("05:45", 1), at("22:00", 1), at("05:45", 2), at("06:00", 2)
    assert await buy(home, *nights) == [0.1232, 0.146, 0.146, 0.1494]
    assert not (await slot_at(home, at("12:00", 1)))["estimated"]


async def test_three_kwh_in_and_one_out_within_the_hour_are_billed_as_two(home):
    hour = [
        {"start": at(f"13:{minute}").isoformat(), "pv_estimate": kw}
        for minute, kw in (("00", 0), ("30", 8))
    ]
    dark = [
        {"start": (at("14:00") + n * HOUR / 2).isoformat(), "pv_estimate": 0} for n in range(72)
    ]
    home.hass.config.latitude = 40.4
    home.hass.config.longitude = -3.7
    home.hass.states.async_set("sensor.roof", "4", {"forecast": [*hour, *dark]})
    await site(home, "ES", 0.20, 0.05, first={"pv_entities": ["sensor.roof"]}, base_load_kw=6)
    apart = home.number("sensor.slotwise_planned_cost")
    await add_rule(home, "netting", minutes="60")
    slots = [await slot_at(home, at(f"13:{minute}")) for minute in ("00", "15", "30", "45")]
    assert [slot["grid_kw"] for slot in slots] == [6, 6, -2, -2]
    netted = home.number("sensor.slotwise_planned_cost")
    assert apart - netted == pytest.approx((3 * 0.20 - 0.05) - 2 * 0.20)


async def test_polish_export_has_a_floor_and_a_factor(home):
    home.prices((at("13:00"), at("14:00"), -0.10), usual=0.40)
    await site(home, "PL", 1.1, MARKET)
    await add_rule(home, "export_floor", floor=0, export_factor=1.23)
    assert await sell(home, at("13:00"), at("14:00")) == [0, 0.492]


async def test_a_swiss_fee_series_is_added_and_export_has_its_floor(home):
    home.prices(usual=0.02)
    second_sensor(home, "sensor.grid_fee", (at("18:00"), at("19:00"), 0.25), usual=0.08)
    await site(home, "CH", MARKET, MARKET)
    await add_rule(home, "fee_series", entity_id="sensor.grid_fee")
    await add_rule(home, "export_floor", floor=0.06)
    await home.restart()
    assert await buy(home, at("17:00"), at("18:00")) == [0.10, 0.27]
    assert await sell(home, at("17:00")) == [0.06]


async def test_a_car_pays_for_9_of_its_33_kwh_in_the_free_hours(home):
    home.jump(at("10:00"))
    await site(home, "AU", 0.30, horizon_h=12)
    await add_rule(home, "free_hours", periods=NOON, kwh=24)
    heater = await add.pump(home, power_kw=11, run_time={"hours": 3}, start="10:00", end="22:00")
    plan = await home.plan()
    assert plan["loads"][heater.id]["cost"] == pytest.approx(9 * 0.30, abs=0.01)


async def test_what_a_day_has_used_of_its_allowance_outlasts_a_restart(home):
    home.jump(at("11:00"))
    meter = grid_sensor(home.house)
    first = {"grid_power_entity": meter.entity_id}
    await site(home, "AU", 0.30, first=first, horizon_h=12)
    await add_rule(home, "free_hours", periods=NOON, kwh=24)
    await add.pump(home, power_kw=11, run_time={"hours": 3}, start="11:00", end="14:00")
    await home.until(at("13:00"))
    await home.restart()
    (allowance,) = home.entry.runtime_data.coordinator.problem.site.allowances
    assert allowance.free_kwh == pytest.approx(24 - sum(home.house.imported_kwh.values()), abs=0.1)


@pytest.mark.parametrize(("allowed_kwh", "charge"), [(200, 0.0123), (2000, 0)])
async def test_export_beyond_the_months_allowance_is_charged(home, allowed_kwh, charge):
    home.house.pv_peak_kw = 10
    roof = solar_sensor(home.house)
    await site(home, "AU", 0.30, 0.05, first={"pv_entities": [roof.entity_id]})
    midday = [{"start": "10:00", "end": "15:00"}]
    await add_rule(home, "export_allowance", periods=midday, kwh=allowed_kwh, price=0.0123)
    assert await sell(home, at("13:00"), at("15:00")) == pytest.approx([0.05 - charge, 0.05])


@pytest.mark.parametrize(("monthly_kwh", "price"), [(250, 0.30), (500, 0.40)])
async def test_a_home_pays_at_the_margin_the_tier_in_which_it_ends(home, monthly_kwh, price):
    await site(home, "US", 0.30, base_load_kw=monthly_kwh / 720)
    await add_rule(home, "tier", kwh=300, price=0.10, month_starts=15)
    assert await buy(home, at("13:00")) == [price]


async def test_co2_moves_the_plan_but_is_not_billed(home):
    clean = at("20:00"), at("23:00")
    hours = [at("00:00") + n * HOUR for n in range(72)]
    forecast = [
        {"start": t.isoformat(), "value": 100 if clean[0] <= t < clean[1] else 300} for t in hours
    ]
    attributes = {"unit_of_measurement": "gCO2eq/kWh", "forecast": forecast}
    home.hass.states.async_set("sensor.carbon", "300", attributes)
    await site(home, "DE", 0.30, horizon_h=12)
    pump = await add.pump(home, start="00:00", end="00:00")
    cost = (await home.plan())["loads"][pump.id]["cost"]
    await add_rule(home, "co2", entity_id="sensor.carbon", co2_price=0.10)
    assert "0.0300 EUR/kWh" in home.summary
    assert home.next_start("pump") == clean[0]
    assert await buy(home, at("13:00")) == [0.30]
    assert (await home.plan())["loads"][pump.id]["cost"] == pytest.approx(cost)
