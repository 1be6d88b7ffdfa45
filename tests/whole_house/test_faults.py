"""A short run of the whole house with things going wrong."""

from datetime import date

import pytest

from dev.simulation.closed_loop import RECORDED, run_days
from dev.simulation.days import made_up


@pytest.fixture
def recorder_config():
    return RECORDED


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def test_a_day_of_faults_costs_no_deadline_and_no_programme(home, hass_storage):
    result = await run_days(
        home, hass_storage, made_up, date(2026, 10, 24), 1, warm_days=1, seed=3, horizon_h=24
    )
    account = result["slotwise"]
    assert (account["missed"], account["cut_cycles"], account["repeated_runs"]) == ([], 0, 0)
    assert (account["limit_breaches"], sum(home.house.loadings.values())) == (0, 3)
    assert (account["overheated_rooms"], account["broken_orderings"]) == (0, 0)
    assert account["overload_minutes"] < 5
