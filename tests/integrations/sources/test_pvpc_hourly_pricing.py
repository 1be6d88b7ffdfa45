"""PVPC, whose attributes are named for the hours."""

from datetime import date

from dev.simulation.host import HOUR, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    load,
    market_day,
    price_at,
    serve,
)


def prices(url, _body):
    day = date.fromisoformat(url.query["date"])
    return {
        "PVPC": [
            {"Dia": f"{day:%d/%m/%Y}", "PCB": f"{price_at(start) * 1000 + day.day:.0f},00"}
            for start in market_day(day, HOUR)
        ]
    }


async def test_today_and_tomorrow_keep_their_prices_over_midnight(home, aioclient_mock):
    home.jump(at("22:30"))
    serve(aioclient_mock, "api.esios.ree.es", prices)
    settings = {"name": "PVPC", "tariff": "2.0TD", "power": 4.6, "power_p3": 4.6}
    await load(home, "pvpc_hourly_pricing", settings, unique_id="2.0TD")
    await go(home, {}, {})
    plan = await home.plan()
    assert column(plan, "import_price", at("23:00"), at("05:00", 1)) == [0.239, 0.06]
    await home.until(at("01:15", 1))
    plan = await home.plan()
    assert column(plan, "import_price", at("05:00", 1)) == [0.06]
    assert column(plan, "estimated", at("05:00", 1), at("00:00", 2)) == [False, True]
    assert home.issues == {}
