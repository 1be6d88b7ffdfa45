"""The blueprints, and the examples in the manual, loaded and triggered."""

import asyncio
from pathlib import Path
import re
import shutil

from homeassistant.core import callback
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
import yaml

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.host import HOUR, at
from tests.loads import add

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "automations.md").read_text()
EXAMPLES = [yaml.safe_load(text) for text in re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)]
CHEAP = ((at("14:00"), at("15:00"), 0.10), (at("17:00"), at("18:00"), 0.20))


@pytest.fixture
async def phone(home, tmp_path):
    """The notifications, each with the time at which it came."""
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")
    home.hass.config.config_dir = str(tmp_path)
    received = []

    @callback
    def notify(call):
        received.append({"at": f"{dt_util.now():%H:%M}", **call.data})

    home.hass.services.async_register("notify", "notify", notify)
    yield received
    await home.hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def automate(home, *automations):
    assert await async_setup_component(home.hass, "automation", {"automation": list(automations)})
    await home.settle()
    assert [state.state for state in home.hass.states.async_all("automation")] == ["on"] * len(
        automations
    )


async def use(home, blueprint, **inputs):
    inputs |= {"notify": "notify.notify"}
    await automate(home, {"use_blueprint": {"path": f"slotwise/{blueprint}.yaml", "input": inputs}})


async def test_told_once_when_it_starts_and_finishes(home, phone):
    await home.site(*CHEAP)
    await add.pump(home, 60, "12:00", "18:00")
    await use(home, "notify", loads=["event.pump_activity"])
    await home.until(at("14:30"))
    await home.restart()
    await home.until(at("16:00"))
    assert [(item["at"], item["title"]) for item in phone] == [
        ("14:00", "Pump has started"),
        ("15:00", "Pump has finished"),
    ]
    assert phone[0]["message"] == "On until 15:00: 0.10 against an average of 0.29 EUR/kWh"


async def test_told_when_it_will_be_late(home, phone):
    await home.site()
    await add.machine(home, ready_by="13:00")
    await use(home, "notify", loads=["event.dishwasher_activity"], moments=["at_risk"])
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.run(HOUR)
    assert [(item["title"], item["message"]) for item in phone] == [
        ("Dishwasher is at risk", "It will finish 30 min later than 13:00")
    ]


@pytest.mark.parametrize(
    ("answer", "run_unanswered", "runs"),
    [("Run", False, True), ("Not now", True, False), (None, True, True), (None, False, False)],
)
async def test_asked_before_running(home, phone, answer, run_unanswered, runs):
    await home.site(*CHEAP)
    pump = await add.pump(home, 60, "12:00", "18:00")
    await use(home, "ask_first", next_start="sensor.pump_next_start", run_unanswered=run_unanswered)
    # The automation waits for the answer, so the loop cannot be waited for until it is idle.
    home.settle = lambda: spin(home)
    await home.until(at("13:50"))
    (question,) = phone
    assert (question["at"], question["title"]) == ("13:45", "Run Pump?")
    for action in question["data"]["actions"]:
        if action["title"] == answer:
            home.hass.bus.async_fire("mobile_app_notification_action", {"action": action["action"]})
    await home.until(at("14:05"))
    assert pump.switch.is_on == runs
    if not runs:
        assert home.next_start("pump") == at("17:00")


async def spin(home):
    """Let all that can run, run; a plan in the executor included."""
    for _ in range(2):
        for _ in range(20):
            await asyncio.sleep(0)
        async with home.entry.runtime_data.coordinator._lock:
            pass


async def test_the_manuals_examples(home, phone):
    socket = SwitchedLoad(home.house, "Garden socket", 1)
    await home.site(*CHEAP)
    await home.add(
        "interruptible", "Pump", power_kw=1, run_time={"hours": 1}, start="12:00", end="18:00"
    )
    await add.machine(home, phases=[(60, 2)])
    home.hass.states.async_set("input_button.dishes", "unknown")
    await automate(home, *EXAMPLES)
    home.hass.states.async_set("input_button.dishes", dt_util.utcnow().isoformat())
    await home.until(at("14:30"))
    assert socket.switch.is_on
    await home.until(at("15:30"))
    assert not socket.switch.is_on
    assert sorted((item["at"], item.get("title") or item["message"]) for item in phone) == [
        ("12:00", "It starts at 14:00 and saves 0.40 EUR."),
        ("13:50", "The pump starts in ten minutes."),
        ("14:00", "Dishwasher"),
        ("14:00", "Pump"),
    ]
