"""Heat pumps: shortest runs and pauses, and output that follows the weather."""

from itertools import pairwise

import pytest

from dev.simulation.host import MINUTE, at
from tests.loads import add

ALL_DAY = [{"start": "00:00", "end": "00:00"}]


async def test_runs_and_pauses_are_never_too_short(home):
    cheap = [(at(f"{hour}:00"), at(f"{hour}:15"), 0.05) for hour in range(12, 20)]
    await add.site_with_weather(home, 0, *cheap, horizon_h=12)
    shortest = {"min_run_minutes": 45, "min_pause_minutes": 30}
    room = await add.room(
        home, device="relay", unit="heat_pump", advanced=shortest, periods=ALL_DAY
    )
    await home.until(at("20:00"))
    lengths = [round((end - start) / MINUTE) for start, end in pairwise(room.unit.changes)]
    assert (len(lengths) > 3, min(lengths[::2]) >= 45, min(lengths[1::2]) >= 30) == (True,) * 3


@pytest.mark.parametrize(("outdoor_c", "power_kw", "output"), [(7, 2, 1), (-8, 2.24, 0.7)])
async def test_it_draws_more_and_gives_less_in_the_cold(home, outdoor_c, power_kw, output):
    await add.site_with_weather(home, outdoor_c, horizon_h=12)
    room = await add.room(home, 17, unit="heat_pump", periods=ALL_DAY)
    planned = (await home.plan())["loads"][room.id]
    # It warms by 2 K/h at its rating, and the room's time constant is 20 hours.
    rise_k = (2 * output - (17 - outdoor_c) / 20) / 4
    assert planned["power_kw"][0] == power_kw
    assert planned["temperature_c"][0] == pytest.approx(17 + rise_k, abs=0.02)
