"""Forecast.Solar, which has keyed its periods by their ends and, later, by their starts."""

import pytest

from dev.simulation.host import at
from tests.flows.test_site import column, go
from tests.integrations.sources.roofs import day_kwh, estimate
from tests.integrations.sources.services import (
    JSON,
    entity_of,
    load,
    serve,
)

HEADERS = JSON | {"X-Ratelimit-Limit": "12", "X-Ratelimit-Period": "3600"}


def answer(url, _body):
    message = {"ratelimit": {"limit": 12}, "info": {"timezone": "Europe/Berlin"}}
    return {"result": estimate(scale=float(url.name) / 5), "message": message}


async def add_roof(home, peak_w):
    plane = {"declination": 30, "azimuth": 180, "modules_power": peak_w}
    planes = [{"data": plane, "subentry_type": "plane", "title": "Roof", "unique_id": None}]
    place = {"latitude": 52.4, "longitude": 13.1}
    return await load(home, "forecast_solar", place, version=3, subentries_data=planes)


@pytest.fixture
async def roof(home, aioclient_mock):
    serve(aioclient_mock, "api.forecast.solar", answer, headers=HEADERS)
    return await add_roof(home, 5000)


async def test_each_hour_has_its_own_power_and_the_night_has_none(home, roof):
    sensors = [entity_of(home, roof, key) for key in ("production_now", "production_tomorrow")]
    await go(home, {"import_tariff": "fixed", "pv_entities": sensors}, {"price": 0.3})
    plan = await home.plan()
    for day in (0, 1):
        moments = [
            at(clock, day) for clock in ("12:00", "13:00", "15:45", "16:00", "16:30", "22:00")
        ]
        assert column(plan, "pv_kw", *moments) == [3, 2, 0.45, 0.15, 0, 0]
    assert column(plan, "pv_kw", at("07:00", 1), at("08:00", 1)) == [0, 0.9]
    assert day_kwh(plan, 1) == 16


async def test_each_roof_is_prefilled_and_one_that_is_lost_keeps_its_forecast(home, roof):
    await add_roof(home, 2500)
    await go(home, {"import_tariff": "fixed"}, {"price": 0.3})
    assert day_kwh(await home.plan(), 1) == 24
    await home.hass.config_entries.async_unload(roof.entry_id)
    await home.until(at("12:45"))
    assert (day_kwh(await home.plan(), 1), list(home.issues)) == (24, ["source_failed"])
