"""Nord Pool, and templates on its price."""

import re

from aiohttp import ClientError
from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.host import HOUR, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    QUARTER,
    check_each_day_is_asked_for_once,
    count_calls,
    entity_of,
    load,
    market_day,
    price_at,
    serve,
    utc_text,
)
from tests.sources.providers import use_prices

SEK_PER_EUR = 11


def day_ahead(url, _body):
    query = url.query
    rate = SEK_PER_EUR if query["currency"] == "SEK" else 1
    areas = query["deliveryArea"].split(",")
    entries = [
        {
            "deliveryStart": utc_text(start),
            "deliveryEnd": utc_text(start + QUARTER),
            "entryPerArea": {
                area: round(price_at(start) * rate * (1000 if area == "DK1" else 3000), 2)
                for area in areas
            },
        }
        for start in market_day(query["date"])
    ]
    if not entries:
        return 204
    return {
        "deliveryDateCET": query["date"],
        "updatedAt": "2026-11-08T12:00:00Z",
        "currency": query["currency"],
        "exchangeRate": rate,
        "multiAreaEntries": entries,
        "blockPriceAggregates": [],
        "areaAverages": [{"areaCode": area, "price": 115} for area in areas],
        "areaStates": [{"state": "Final", "areas": areas}],
    }


@pytest.fixture
async def price(home, aioclient_mock):
    serve(aioclient_mock, "nordpoolgroup.com/api/DayAheadPrices", day_ahead)
    entry = await load(home, "nordpool", {"areas": ["SE3", "DK1"], "currency": "EUR"})
    return entity_of(home, entry, "DK1-current_price")


async def test_each_day_is_asked_for_once(home, price):
    await check_each_day_is_asked_for_once(home, price)


async def test_prices_come_in_the_homes_currency(home, price):
    home.hass.config.currency = "SEK"
    await use_prices(home, price)
    await home.until(at("14:00"))
    assert column(await home.plan(), "import_price", at("18:00"), at("05:00", 1)) == [1.98, 0.55]
    assert home.issues == {}


async def test_a_currency_that_it_does_not_have_is_asked_about(home, price):
    home.hass.config.currency = "CHF"
    result = await go(home, {}, {"entity_id": price})
    assert result["errors"]["entity_id"] == "other_currency"
    assert result["description_placeholders"]["detail"] == "EUR ≠ CHF"


async def test_a_failing_action_backs_off_is_reported_and_recovers(home, price, aioclient_mock):
    home.errors_expected = True
    calls = count_calls(home, "nordpool")
    await go(home, {"advanced": {"slot_minutes": "60", "horizon_h": 24}}, {"entity_id": price})
    aioclient_mock.clear_requests()
    aioclient_mock.get(re.compile("nordpoolgroup.com"), exc=ClientError("No route"))
    await home.until(at("02:00", 1))
    assert len(calls) <= 16
    assert home.issues["source_failed"]["entity"] == price.replace("_", r"\_")
    assert "No route" in home.issues["source_failed"]["cause"]
    assert column(await home.plan(), "import_price", at("18:00", 1)) == [0.18]
    aioclient_mock.clear_requests()
    serve(aioclient_mock, "nordpoolgroup.com", day_ahead)
    await home.run(2 * HOUR)
    assert (home.issues, column(await home.plan(), "estimated", at("18:00", 1))) == ({}, [False])


async def add_template(home, text, unit="EUR/kWh", *, in_yaml=False):
    sensor = {"name": "My price", "state": text, "unit_of_measurement": unit}
    if in_yaml:
        await async_setup_component(home.hass, "template", {"template": [{"sensor": [sensor]}]})
        await home.settle()
    else:
        await load(
            home, "template", options={"template_type": "sensor", **sensor}, title="My price"
        )
    return "sensor.my_price"


@pytest.mark.parametrize("in_yaml", [False, True])
@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("{{ (states('PRICE') | float + 0.02) * 1.25 }}", "EUR/kWh", [0.25, 0.0875]),
        ("{{ states.PRICE.state | float(0) * 125 }}", "ct/kWh", [0.225, 0.0625]),
        (
            "{{ states('PRICE') | float + (0.1 if now() >= today_at('17:00') else 0) }}",
            "EUR/kWh",
            [0.28, 0.05],
        ),
    ],
)
async def test_a_template_is_applied_to_the_coming_prices(
    home, price, text, unit, expected, in_yaml
):
    await use_prices(
        home, await add_template(home, text.replace("PRICE", price), unit, in_yaml=in_yaml)
    )
    await home.restart()
    await home.until(at("13:30"))
    plan = await home.plan()
    moments = at("18:00"), at("05:00", 1)
    assert column(plan, "import_price", *moments) == expected
    assert (column(plan, "estimated", *moments), home.issues) == ([False, False], {})


async def test_a_template_on_another_figure_than_the_present_price_is_not_applied(home, price):
    highest = price.replace("current", "highest")
    plan = await use_prices(home, await add_template(home, f"{{{{ states('{highest}') }}}}"))
    assert column(plan, "import_price", at("18:00")) == [0.23]
    assert "estimated from the sensor's history" in home.summary
