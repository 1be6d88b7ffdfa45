"""Amber, which knows only the running period and predicts the rest."""

import json

# Its models cannot be built while the clock is frozen.
import amberelectric  # noqa: F401
from homeassistant.util import dt as dt_util
import pytest
import urllib3

from dev.simulation.host import MINUTE, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    JSON,
    QUARTER,
    entity_of,
    load,
    price_at,
    utc_text,
)

HALF_HOUR = 2 * QUARTER


def interval(channel, start, *, running):
    cents = price_at(start) * 100
    return {
        "type": "CurrentInterval" if running else "ForecastInterval",
        "channelType": channel,
        "duration": 30,
        "date": str(start.date()),
        "startTime": utc_text(start + MINUTE / 60),
        "endTime": utc_text(start + HALF_HOUR),
        "nemTime": utc_text(start + HALF_HOUR),
        # What is paid for feeding in is negative.
        "perKwh": cents if channel == "general" else -cents / 2,
        "spotPerKwh": 900,
        "renewables": 40,
        "spikeStatus": "none",
        "descriptor": "neutral",
    } | ({"estimate": True} if running else {})


def current_prices(*_args, **_kwargs):
    now = dt_util.utcnow()
    first = now.replace(minute=now.minute // 30 * 30, second=0, microsecond=0)
    intervals = [
        interval(channel, first + n * HALF_HOUR, running=n == 0)
        for channel in ("general", "feedIn")
        for n in range(14)
    ]
    return urllib3.HTTPResponse(json.dumps(intervals).encode(), JSON, 200)


@pytest.mark.parametrize("sensor", ["current", "forecasts"])
async def test_forecasts_are_estimates(home, monkeypatch, sensor):
    monkeypatch.setattr(urllib3.PoolManager, "request", current_prices)
    home.hass.config.currency = "AUD"
    entry = await load(home, "amberelectric", {"api_token": "token", "site_id": "site"})
    buy = entity_of(home, entry, f"{sensor}-general")
    sell = entity_of(home, entry, f"{sensor}-feed_in")
    await go(home, {"export_tariff": "entity"}, {"entity_id": buy}, {"entity_id": sell})
    assert "14 prices until 2026-11-09 19:00, 0.12 to 0.18 AUD/kWh" in home.summary
    plan = await home.plan()
    moments = at("12:00"), at("12:30"), at("18:00")
    assert column(plan, "import_price", *moments) == [0.12, 0.12, 0.18]
    assert column(plan, "export_price", *moments) == [0.06, 0.06, 0.09]
    assert column(plan, "estimated", *moments) == [False, True, True]
