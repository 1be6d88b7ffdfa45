"""What `scripts/simulate` starts for each run; pytest supplies Home Assistant and the clock."""

from datetime import date
import json
import logging
import os
from pathlib import Path

import pytest

from simulation.days import quarter_start, read_csv
from tests.proof.closed_loop import run_days


@pytest.mark.full_effort
async def test_run(home, hass_storage, caplog):
    order = json.loads(os.environ["SLOTWISE_RUN"])
    rows = await home.hass.async_add_executor_job(read_csv, Path(order["data"]))
    home.errors_expected = True
    result = await run_days(
        home,
        hass_storage,
        lambda moment: rows[quarter_start(moment)],
        date.fromisoformat(order["first_day"]),
        order["days"],
        on_hour=lambda: print("\nHOUR", flush=True),
        **order["options"],
    )
    errors = [item.getMessage() for item in caplog.records if item.levelno >= logging.ERROR]
    print("\nRESULT", json.dumps(result | {"errors": errors}), flush=True)
    assert not errors
