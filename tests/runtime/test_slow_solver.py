"""A solver that takes long, as on a small host."""

import asyncio
from threading import Event

import pytest

from custom_components.slotwise import coordinator

PATIENCE_S = 20


class Gate:
    """Holds the real solver back until it is opened, or until the solver is told to stop."""

    def __init__(self, monkeypatch):
        self.opened = Event()
        self.reached = Event()
        self.plans = []
        make_plan = coordinator.make_plan

        def held(problem, slot, stop):
            self.reached.set()
            for _ in range(PATIENCE_S * 100):
                if stop.is_set() or self.opened.wait(0.01):
                    break
            self.plans.append(make_plan(problem, slot, stop))
            return self.plans[-1]

        monkeypatch.setattr(coordinator, "make_plan", held)


@pytest.fixture
async def gate(home, monkeypatch):
    """Give a site whose solver is at work, with five edits waiting behind it."""
    hass = home.hass
    await home.site()
    load_id = await home.add("interruptible", "Pump", power_kw=1, run_time={"hours": 1})
    gate = Gate(monkeypatch)
    for step in range(6):
        subentry = home.entry.subentries[load_id]
        data = {**subentry.data, "power_kw": 2 + step}
        hass.config_entries.async_update_subentry(home.entry, subentry, data=data)
        await hass.async_add_executor_job(gate.reached.wait)
        await asyncio.sleep(0)
    return gate


async def test_edits_that_wait_share_one_plan(home, gate):
    gate.opened.set()
    await home.settle()
    assert len(gate.plans) == 2
    (load,) = (await home.plan())["loads"].values()
    assert max(load["power_kw"]) == 7


async def test_shutting_down_ends_the_search_and_begins_no_other(home, gate):
    for job in list(home.hass._shutdown_jobs):
        await home.hass.async_run_hass_job(job.job, *job.args)
    assert [plan.degraded for plan in gate.plans] == [True]
    await home.settle()
    assert len(gate.plans) == 1
