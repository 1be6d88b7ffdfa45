"""Green Planet Energy, which counts in cents."""

from dev.simulation.host import BERLIN, at
from tests.flows.test_site import column
from tests.integrations.sources.services import both_days, entity_of, load, price_at, serve
from tests.sources.providers import use_prices


def prices(_url, _body):
    starts = both_days()
    return {
        "result": {
            "datum": [f"{start.astimezone(BERLIN):%d.%m.%y, %H:%M} Uhr" for start in starts],
            "wert": [f"{price_at(start) * 100:.2f}".replace(".", ",") for start in starts],
        }
    }


async def test_prices_of_the_next_24_hours(home, aioclient_mock):
    home.jump(at("15:00"))
    serve(aioclient_mock, "green-planet-energy.de", prices, "post")
    entry = await load(home, "green_planet_energy")
    plan = await use_prices(home, entity_of(home, entry, "current_price"))
    moments = at("18:00"), at("05:00", 1)
    assert column(plan, "import_price", *moments) == [0.18, 0.05]
    assert column(plan, "estimated", *moments) == [False, False]
