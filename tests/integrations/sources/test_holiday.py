"""Core's Holiday calendar, for prices and limits that leave holidays out."""

from datetime import datetime

from dev.simulation.host import BERLIN, DAY, HOUR
from tests.integrations.sources.services import load
from tests.loads import add
from tests.sources.bill.rules import buy, site, slot_at

# Tuesday; the Wednesday after it is Epiphany.
EVE = datetime(2027, 1, 5, 12, tzinfo=BERLIN)


async def test_a_spanish_holiday_is_valley_all_day_for_energy_and_power(home):
    home.jump(EVE)
    await load(home, "holiday", {"country": "ES"})
    peak = {"start": "08:00", "end": "00:00", "price": 0.25, "days": "working_days"}
    await site(home, "ES", {"price": 0.10, "periods": [peak]}, import_limit_kw=7.7)
    by_day = [{"start": "08:00", "end": "00:00"}]
    await home.add("limit", "P1", limit_kw=4.4, periods=by_day, days="working_days")
    assert await buy(home, EVE + HOUR, EVE + DAY, EVE + 2 * DAY - HOUR) == [0.25, 0.10, 0.25]
    pump = await add.pump(home, power_kw=7, start="10:00", end="20:00")
    assert home.next_start("pump") == EVE + DAY - 2 * HOUR
    await home.until(EVE + DAY - 1.5 * HOUR)
    assert pump.power_kw == 7
    assert (await slot_at(home, EVE + DAY - HOUR))["grid_kw"] == 7
