"""Home Assistant's own Zonneplan, which has no action on the oldest release."""

import pytest

# Its models cannot be built while the clock is frozen.
import pyzonneplan  # noqa: F401

from dev.simulation.host import HOUR, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    QUARTER,
    RELEASE,
    both_days,
    entity_of,
    load,
    price_at,
    serve,
    utc_text,
)
from tests.sources.providers import use_prices

ADDRESS = {
    **dict.fromkeys(("id", "street", "number", "zipcode", "city"), "1"),
    "sunrise": utc_text(at("07:30")),
    "sunset": utc_text(at("16:30")),
}
ACCOUNT = {
    "user_account": {
        "uuid": "user",
        "email": "a@example.com",
        **dict.fromkeys(("full_name", "first_name", "initials"), "A"),
    },
    "address_groups": [
        {
            "uuid": "group",
            "address": ADDRESS,
            "connections": [{"uuid": "meter", "market_segment": "electricity"}],
        }
    ],
}


def answer(url, _body):
    if "consumer-prices" not in url.path:
        return {"data": ACCOUNT if url.name == "me" else {}}
    step = QUARTER if "quarter" in url.name else HOUR
    points = [
        {
            "start_date": utc_text(start),
            "end_date": utc_text(start + step),
            "price_tax_included": {"amount": round(price_at(start) * 1e7 + start.minute * 1000)},
            "price_tax_excluded": {"amount": 1},
        }
        for start in both_days(step)
    ]
    span = {"start_date": points[0]["start_date"], "end_date": points[-1]["end_date"]}
    return {"data": {"chart": {"range": span, "series": {"prices": points}}}}


@pytest.fixture
async def entry(home, aioclient_mock):
    serve(aioclient_mock, "zonneplan.nl", answer)
    token = {"access_token": "a", "refresh_token": "r", "expires_at": at("12:00", 30).isoformat()}
    return await load(home, "zonneplan", {"email": "a@example.com", "token": token})


async def test_the_prefilled_sensor_gives_all_that_the_release_offers(home, entry):
    await go(home, {}, {})
    plan = await home.plan()
    assert column(plan, "import_price", at("12:00")) == [0.12]
    listed = home.hass.services.has_service("zonneplan", "get_electricity_prices")
    assert listed == (RELEASE > (2026, 10))
    assert column(plan, "import_price", at("18:30")) == [0.18 if listed else 0.12]
    assert column(plan, "estimated", at("18:30")) == [not listed]


@pytest.mark.skipif(RELEASE <= (2026, 10), reason="There is no action yet")
async def test_a_site_from_before_the_action_gets_its_quarter_hours(home, entry):
    entity_id = entity_of(home, entry, "current_quarter_hour_electricity_price")
    await use_prices(home, entity_id)
    tariff = home.entry.data["import_tariff"] | {"from_history": True}
    data = home.entry.data | {"import_tariff": tariff}
    home.hass.config_entries.async_update_entry(home.entry, data=data)
    await home.until(at("13:45"))
    plan = await home.plan()
    assert column(plan, "import_price", at("05:30", 1)) == [0.053]
    assert column(plan, "estimated", at("05:30", 1)) == [False]
