"""What `scripts/simulate` starts for each run; pytest supplies Home Assistant and the clock."""

from datetime import date
import json
import logging
import os
from pathlib import Path
from typing import Any

import pytest

from dev.simulation.closed_loop import RECORDED, run_days
from dev.simulation.days import quarter_start, read_csv
from dev.simulation.fixtures import home, planning_effort  # noqa: F401 - pytest finds them here
from dev.simulation.host import Home


@pytest.fixture
def recorder_config() -> object:
    """Record only what is learned from."""
    return RECORDED


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock: object) -> None:
    """Start the recorder, which has to be there before Home Assistant is."""


@pytest.mark.full_effort
async def test_run(
    home: Home,  # noqa: F811
    hass_storage: dict[str, Any],
    caplog: pytest.LogCaptureFixture,
) -> None:
    """Carry out the order in `SLOTWISE_RUN`, and print the result."""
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
