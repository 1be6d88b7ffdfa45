"""The conditions of a rule, its form's refusals, and what happens when its sources fail."""

import pytest

from dev.simulation.forms import SAVE, filled
from dev.simulation.host import HOUR, MINUTE, PRICE, at
from tests.loads import add

from .rules import Calendar, add_rule, buy, site, try_rule


async def test_a_country_is_offered_its_own_recipes_first(home):
    await site(home, "NO", 1)
    flows = home.hass.config_entries.subentries
    result = await flows.async_init((home.entry.entry_id, "tariff"), context={"source": "user"})
    offered = result["data_schema"].schema["recipe"].config["options"]
    assert offered[:4] == ["stromstotte", "norgespris", "capacity_steps", "term"]
    assert "tempo" not in offered


async def test_all_conditions_must_hold(home):
    calendar = Calendar(
        home.house,
        "Grid",
        (at("14:00"), at("20:00"), "Peak EVENT"),
        (at("20:00"), at("23:00"), "x"),
    )
    await site(home, "DE", 0.30)
    when = {"periods": [{"start": "16:00", "end": "22:00"}], "until_date": "2026-11-09"}
    when |= {"calendar_entity": calendar.entity_id, "calendar_text": "event", "months": ["11"]}
    await add_rule(home, "term", price=0.5, **when)
    assert await buy(home, at("15:00"), at("16:00"), at("20:00")) == [0.30, 0.80, 0.30]


async def test_a_state_is_followed_at_once_and_stands_while_its_entity_is_away(home):
    states = home.hass.states
    states.async_set("sensor.grid_level", "Normal")
    await site(home, "DE", 0.30)
    await add_rule(home, "term", price=0.2, state_entity="sensor.grid_level", state="critical")
    states.async_set("sensor.grid_level", "Critical")
    await home.run(MINUTE / 6)
    assert await buy(home, at("12:05"), at("13:45"), at("14:15")) == [0.50, 0.50, 0.30]
    states.async_set("sensor.grid_level", "unavailable")
    await home.run(HOUR)
    assert await buy(home, at("13:05")) == [0.50]


async def test_a_rule_is_changed_and_removed_without_a_reload(home):
    await site(home, "DE", {"price": 0.2, "bill": {"tax_pct": 10}})
    rule_id = await add_rule(home, "term", "A | <b>", price=0.1)
    assert "| A \\| \\<b\\> | 0.1000 | 0.1000 |" in home.summary
    assert await buy(home, at("13:00")) == [0.33]
    flows = home.hass.config_entries.subentries
    context = {"source": "reconfigure", "subentry_id": rule_id}
    result = await flows.async_init((home.entry.entry_id, "tariff"), context=context)
    for changes in ({}, {"effect": "untaxed"}):
        result = await flows.async_configure(result["flow_id"], filled(result, changes))
    await flows.async_configure(result["flow_id"], SAVE)
    await home.settle()
    assert await buy(home, at("13:00")) == [0.32]
    home.hass.config_entries.async_remove_subentry(home.entry, rule_id)
    await home.settle()
    assert await buy(home, at("13:00")) == [0.22]


async def test_a_calendar_that_fails_keeps_its_events_and_is_reported(home):
    calendar = Calendar(home.house, "Free", (at("16:00"), at("17:00"), "Free"))
    await site(home, "GB", 0.30)
    await add_rule(home, "free_sessions", calendar_entity=calendar.entity_id)
    calendar.set_available(False)
    await home.run(HOUR)
    assert await buy(home, at("16:00")) == [0]
    assert "calendar.free" in home.issues["source_failed"]["entity"]


STEPS = [{"from_kw": 0, "fee": 200}, {"from_kw": 5, "fee": 100}]


@pytest.mark.parametrize(
    ("recipe", "answers", "error"),
    [
        ("term", {"from_date": "2027-02-01", "until_date": "2027-01-01"}, "dates_order"),
        ("term", {"days": "working_days"}, "no_holidays"),
        ("term", {"calendar_text": "red"}, "needs_entity"),
        ("term", {"state_entity": PRICE}, "needs_state"),
        ("term", {"price_below": 0}, "no_market_price"),
        ("term", {"basis": "import"}, "price_of_itself"),
        ("term", {"knee": 0.5}, "needs_series"),
        ("term", {"direction": "both", "effect": "unbilled"}, "unbilled_is_for_import"),
        ("term", {"entity_id": "sensor.gone"}, "source_unavailable"),
        ("term", {"price": 12}, "unusual_price"),
        ("no_pay_when_negative", {}, "no_market_price"),
        ("term", {"entity_id": "sensor.slotwise_import_price"}, "price_of_itself"),
        ("term", {"effect": "unbilled", "price": -0.1}, "must_be_a_cost"),
        ("term", {"state_entity": "switch.x", "state": "Detected"}, "on_or_off"),
        ("peak", {}, "price_or_steps"),
        ("peak", {"steps": STEPS}, "steps_order"),
    ],
)
async def test_a_rule_that_cannot_work_is_refused(home, recipe, answers, error):
    await site(home, "DE", 0.30, first={"grid_power_entity": "sensor.grid"})
    assert (await try_rule(home, recipe, **answers))["errors"]["base"] == error


async def test_terms_come_on_top_of_a_recipe_that_replaces_the_tariff(home):
    calendar = Calendar(home.house, "Tempo", (at("06:00"), at("06:00", 1), "🔴"))
    await site(home, "FR", {"price": 0.2, "bill": {"tax_pct": 20}})
    await add_rule(home, "term", price=0.05)
    keys = [f"{day}_{hours}" for day in ("blue", "white", "red") for hours in ("peak", "off_peak")]
    prices = dict.fromkeys(keys, 0.15) | {"red_peak": 0.6}
    await add_rule(home, "tempo", calendar_entity=calendar.entity_id, **prices)
    await add_rule(home, "term", price=0.01, effect="untaxed")
    assert await buy(home, at("13:00")) == [0.67]
    calendar.set_available(False)
    await home.restart()
    assert await buy(home, at("13:00")) == [0.67]


async def test_a_condition_whose_entity_is_deleted_ends_and_is_reported(home):
    home.hass.states.async_set("input_boolean.dear", "on")
    await site(home, "DE", 0.30)
    await add_rule(home, "term", price=0.5, state_entity="input_boolean.dear")
    home.hass.states.async_remove("input_boolean.dear")
    await home.run(HOUR)
    assert await buy(home, at("13:05")) == [0.30]
    assert "dear" in home.issues["source_failed"]["entity"]


@pytest.mark.parametrize(("kwh", "price"), [(600, 0.30), (450, 0.40)])
async def test_an_allowance_for_weekdays_counts_only_those(home, kwh, price):
    await site(home, "US", 0.30, base_load_kw=1)
    days = [{"start": "00:00", "end": "00:00", "weekdays": ["mon", "tue", "wed", "thu", "fri"]}]
    await add_rule(home, "allowance", kwh=kwh, price=0.10, periods=days)
    assert await buy(home, at("13:00")) == [price]


async def test_free_hours_that_the_house_uses_up_save_nothing(home):
    await site(home, "AU", 0.30, base_load_kw=9, horizon_h=12)
    await add_rule(home, "free_hours", periods=[{"start": "14:00", "end": "17:00"}], kwh=24)
    await add.pump(home, power_kw=4, start="12:00", end="18:00")
    await home.action(
        "override", list(home.entry.subentries)[-1], state="off", duration={"hours": 2}
    )
    await home.until(at("18:30"))
    assert home.number("sensor.pump_savings") == pytest.approx(0, abs=0.01)


async def test_a_home_has_only_one_of_norways_schemes(home):
    await site(home, "NO", 1)
    await add_rule(home, "norgespris", price=0.4)
    flows = home.hass.config_entries.subentries
    result = await flows.async_init((home.entry.entry_id, "tariff"), context={"source": "user"})
    result = await flows.async_configure(result["flow_id"], {"recipe": "stromstotte"})
    assert result["errors"]["base"] == "other_scheme"
