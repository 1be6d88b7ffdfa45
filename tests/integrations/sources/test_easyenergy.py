"""easyEnergy."""

import pytest

from dev.simulation.host import HOUR
from tests.integrations.sources.services import (
    check_each_day_is_asked_for_once,
    entity_of,
    load,
    market_day,
    price_at,
    serve,
    utc_text,
)


def prices(url, _body):
    starts = market_day(url.query["start"], HOUR) if url.query["type"] == "electricity" else []
    others = dict.fromkeys(
        ("energyTax", "purchasePrice", "invoicePrice", "average", "averageInc"), 9
    )
    return {
        "prices": [
            {
                "from": utc_text(start),
                "until": utc_text(start + HOUR),
                "price": price_at(start) / 1.21,
                "priceIncVat": price_at(start),
                "unit": "kWh",
                "granularity": "hour",
                **others,
            }
            for start in starts
        ]
    }


@pytest.mark.parametrize("direction", ["usage", "return"])
async def test_prices_have_vat(home, aioclient_mock, direction):
    serve(aioclient_mock, "easyenergy.com", prices)
    entry = await load(home, "easyenergy")
    entity_id = entity_of(home, entry, f"{direction}_current_hour_price")
    await check_each_day_is_asked_for_once(home, entity_id)
