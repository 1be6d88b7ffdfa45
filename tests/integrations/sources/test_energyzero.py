"""EnergyZero."""

from dev.simulation.forms import filled
from dev.simulation.host import HOUR, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    QUARTER,
    check_each_day_is_asked_for_once,
    entity_of,
    load,
    market_day,
    price_at,
    serve,
    utc_text,
)
from tests.sources.providers import use_prices

SCALES = {"base": 0.4, "base_with_vat": 0.5, "all_in": 0.8, "all_in_with_vat": 1}


def prices(url, _body):
    step = QUARTER if url.query["interval"] == "INTERVAL_QUARTER" else HOUR
    starts = market_day("-".join(reversed(url.query["date"].split("-"))), step)
    if not starts or url.query["energyType"] == "ENERGY_TYPE_GAS":
        return 404
    return {
        stream: [
            {
                "start": utc_text(start),
                "end": utc_text(start + step),
                "price": {"value": str((price_at(start) + start.minute / 10000) * scale)},
            }
            for start in starts
        ]
        for stream, scale in SCALES.items()
    }


async def test_the_all_in_price_is_prefilled_and_read(home, aioclient_mock):
    serve(aioclient_mock, "api.energyzero.nl", prices)
    entity_id = entity_of(home, await load(home, "energyzero"), "all_in_current_price")
    assert filled(await go(home, {}))["entity_id"] == entity_id
    await check_each_day_is_asked_for_once(home, entity_id)


async def test_the_market_price_has_vat_and_the_integrations_interval(home, aioclient_mock):
    serve(aioclient_mock, "api.energyzero.nl", prices)
    entry = await load(home, "energyzero", options={"electricity_price_interval": "quarter_hourly"})
    plan = await use_prices(home, entity_of(home, entry, "energy_current_hour_price"))
    assert column(plan, "import_price", at("18:00"), at("18:30")) == [0.09, 0.0915]
