"""A meter that reports every second does not fill the memory when its history is read."""

import os
import tracemalloc

from homeassistant.components.recorder import get_instance
from homeassistant.components.recorder.util import session_scope
import pytest
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)
from sqlalchemy import text

from custom_components.slotwise.helpers.states import state_kw
from custom_components.slotwise.sources.recorded import async_states
from dev.simulation.host import HOUR, START

HOURS = int(os.environ.get("SLOTWISE_HISTORY_HOURS", "12"))
# The one real row, copied for each later second: 3 kW in the first ten minutes of each hour.
COPY_ROWS = """
    WITH RECURSIVE second(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM second WHERE n < :count)
    INSERT INTO states (state, last_updated_ts, metadata_id, attributes_id, origin_idx)
    SELECT (n % 3600 < 600) * 3000 + n % 2, last_updated_ts + n, metadata_id, attributes_id, 0
    FROM second, (SELECT * FROM states LIMIT 1)
"""


@pytest.mark.timeout(0)
async def test_history_is_read_in_bounded_memory(recorder_mock, home):
    hass = home.hass
    end = START + HOURS * HOUR
    hass.states.async_set("sensor.meter", 3000, {"unit_of_measurement": "W"})
    await async_wait_recording_done(hass)

    def fill():
        with session_scope(hass=hass) as session:
            session.execute(text(COPY_ROWS), {"count": HOURS * 3600 - 1})

    await get_instance(hass).async_add_executor_job(fill)
    home.jump(end)
    tracemalloc.start()
    series = await async_states(hass, "sensor.meter", START - HOUR, end, state_kw)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"{peak_mb:.1f} MB for {HOURS} hours")
    kwh = sum(value * ((until - since) / HOUR) for since, until, value in series.intervals)
    assert kwh == pytest.approx(HOURS * 0.5005, rel=1e-3)
    assert peak_mb < 30
    assert len(series.intervals) <= HOURS * 12 * 2
