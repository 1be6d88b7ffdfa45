"""Core's Workday sensor, for a peak price that leaves holidays out."""

from datetime import datetime

from pytest_homeassistant_custom_component.common import MockConfigEntry

from dev.simulation.host import BERLIN, DAY
from tests.sources.bill.rules import add_rule, buy, site

# The Wednesday before Thanksgiving.
EVE = datetime(2026, 11, 25, 18, tzinfo=BERLIN)


async def test_thanksgiving_has_no_peak(home):
    home.jump(EVE)
    options = {
        "name": "Workday",
        "country": "US",
        "excludes": ["sat", "sun", "holiday"],
        "days_offset": 0,
        "workdays": ["mon", "tue", "wed", "thu", "fri"],
        "add_holidays": [],
        "remove_holidays": [],
        "language": "en_US",
    }
    entry = MockConfigEntry(domain="workday", options=options)
    entry.add_to_hass(home.hass)
    assert await home.hass.config_entries.async_setup(entry.entry_id)
    await site(home, "US", 0.30, horizon_h=72)
    evening = [{"start": "17:00", "end": "20:00"}]
    await add_rule(home, "term", price=0.15, periods=evening, days="working_days")
    evenings = (EVE + days * DAY for days in range(3))
    assert await buy(home, *evenings) == [0.45, 0.30, 0.45]
