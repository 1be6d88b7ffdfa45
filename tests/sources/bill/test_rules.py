"""The conditions of a rule, its form's refusals, and what happens when its sources fail."""

import pytest

from dev.simulation.forms import SAVE, filled
from dev.simulation.host import HOUR, MINUTE, PRICE, at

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
        ("peak", {}, "price_or_steps"),
        ("peak", {"steps": STEPS}, "steps_order"),
    ],
)
async def test_a_rule_that_cannot_work_is_refused(home, recipe, answers, error):
    await site(home, "DE", 0.30, first={"grid_power_entity": "sensor.grid"})
    assert (await try_rule(home, recipe, **answers))["errors"]["base"] == error
