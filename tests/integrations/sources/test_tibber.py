"""Tibber, with two homes whose prices are nearly the same."""

from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.host import BERLIN, DAY, at
from tests.integrations.sources.services import (
    check_each_day_is_asked_for_once,
    entity_of,
    load,
    market_day,
    price_at,
    serve,
    signed_in,
)

SCALES = {"cabin": 1.005, "flat": 1}


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """Tibber writes statistics."""


def home_info(name):
    def listed(day):
        return [
            {
                "startsAt": start.astimezone(BERLIN).isoformat(),
                "total": price_at(start) * SCALES[name],
            }
            for start in market_day(day)
        ]

    used = {"from": at("10:00").isoformat(), "consumption": 1, "cost": 0.1, "totalCost": 0.1}
    today = dt_util.now().date()
    prices = {
        "current": {"currency": "EUR"},
        "today": listed(today),
        "tomorrow": listed(today + DAY),
    }
    return {
        "appNickname": name,
        "address": {"address1": "Street 1", "country": "DE"},
        "features": {"realTimeConsumptionEnabled": False},
        "meteringPointData": {
            "gridCompany": "Grid",
            "estimatedAnnualConsumption": 3000,
            "consumptionEan": name,
        },
        "currentSubscription": {"status": "running", "priceInfo": prices},
        "consumption": {"nodes": [used], "pageInfo": {"hasPreviousPage": False, "startCursor": ""}},
    }


def graphql(_url, body):
    viewer = {
        "name": "Someone",
        "userId": "user",
        "homes": [{"id": name, "subscriptions": [{"status": "running"}]} for name in SCALES],
    }
    for name in SCALES:
        if f'"{name}"' in body["query"]:
            viewer["home"] = home_info(name)
    return {"data": {"viewer": viewer}}


async def test_the_picked_home_is_read(home, aioclient_mock):
    serve(aioclient_mock, "api.tibber.com/v1-beta/gql", graphql, "post")
    serve(aioclient_mock, "data-api.tibber.com", lambda *_: {"homes": []})
    async_get_clientsession(home.hass).headers["User-Agent"] = "test"
    entry = await load(home, "tibber", await signed_in(home, "tibber"))
    # Its sensor changes each quarter-hour, so tomorrow is tried more often before 13:00.
    await check_each_day_is_asked_for_once(home, entity_of(home, entry, "flat"), most_calls=5)
