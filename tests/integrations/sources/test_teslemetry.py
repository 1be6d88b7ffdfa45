"""Teslemetry, which shows a Powerwall's tariff as a calendar."""

import asyncio
import re

from dev.simulation.host import at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    entity_of,
    load,
    serve,
    signed_in,
)


def tariff(cheap, dear):
    def daily(first, last):
        return {"periods": [{"toDayOfWeek": 6, "fromHour": first, "toHour": last}]}

    year = {"fromMonth": 1, "fromDay": 1, "toMonth": 12, "toDay": 31}
    return {
        "seasons": {
            "All": year | {"tou_periods": {"OFF_PEAK": daily(21, 16), "ON_PEAK": daily(16, 21)}}
        },
        "energy_charges": {"All": {"rates": {"OFF_PEAK": cheap, "ON_PEAK": dear}}},
    }


COMPONENTS = {"battery": False, "solar": True}
ANSWERS = {
    "metadata": {
        "uid": "user",
        "region": "EU",
        "scopes": ["energy_device_data"],
        "vehicles": {},
        "energy_sites": {"7": {"access": True, "name": "Site"}},
    },
    "products": {
        "response": [{"energy_site_id": 7, "site_name": "Site", "components": COMPONENTS}]
    },
    "live_status": {"response": {"solar_power": 0, "wall_connectors": []}},
    "site_info": {
        "response": {
            "components": COMPONENTS,
            "installation_time_zone": "Europe/Berlin",
            "tariff_content_v2": tariff(0.2, 0.45) | {"sell_tariff": tariff(-0.02, 0.1)},
        }
    },
}


async def silent_stream(*_):
    await asyncio.Event().wait()


async def test_both_tariffs_are_read_from_their_calendars(home, aioclient_mock):
    aioclient_mock.get(re.compile("teslemetry.com/sse"), side_effect=silent_stream)
    serve(aioclient_mock, "teslemetry.com", lambda url, _: ANSWERS[url.name])
    entry = await load(
        home, "teslemetry", await signed_in(home, "teslemetry"), version=2, unique_id="user"
    )
    buy = entity_of(home, entry, "tariff_content_v2")
    sell = entity_of(home, entry, "sell_tariff")
    await go(home, {"export_tariff": "entity"}, {"entity_id": buy}, {"entity_id": sell})
    plan = await home.plan()
    moments = at("15:45"), at("16:00"), at("03:00", 1)
    assert column(plan, "import_price", *moments) == [0.2, 0.45, 0.2]
    assert column(plan, "export_price", *moments) == [-0.02, 0.1, -0.02]
