"""Victron's forecast, beside which it has one of the house's use."""

# Its models cannot be built while the clock is frozen.

import victron_vrm  # noqa: F401

from dev.simulation.host import BERLIN, HOUR, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    load,
    serve,
)


def stats(_url, _body):
    starts = [at("00:00", -1) + n * HOUR for n in range(96)]
    sun_wh = {10: 1000, 11: 2500, 13: 2000}
    return {
        "success": True,
        "records": {
            "solar_yield_forecast": [
                [start.timestamp() * 1000, sun_wh.get(start.astimezone(BERLIN).hour, 0)]
                for start in starts
            ],
            "vrm_consumption_fc": [[start.timestamp() * 1000, 700] for start in starts],
        },
        "totals": {},
    }


async def test_the_forecast_is_prefilled_and_read(home, aioclient_mock):
    serve(aioclient_mock, "victronenergy.com", stats)
    await load(home, "victron_remote_monitoring", {"api_token": "token", "site_id": 7})
    await go(home, {"import_tariff": "fixed"}, {"price": 0.3})
    moments = at("12:00"), at("13:45"), at("14:00"), at("11:00", 1)
    assert column(await home.plan(), "pv_kw", *moments) == [0, 2, 0, 2.5]
