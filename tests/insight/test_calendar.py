"""The schedule calendar, and Home Assistant's triggers on it."""

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from dev.simulation.host import MINUTE, at
from tests.loads import add

CALENDAR = "calendar.slotwise_schedule"
NIGHT = (at("02:00", 1), at("04:00", 1), 0.10)


async def events(home):
    span = {"entity_id": CALENDAR, "start_date_time": at("00:00"), "end_date_time": at("12:00", 1)}
    found = await home.hass.services.async_call(
        "calendar", "get_events", span, blocking=True, return_response=True
    )
    return [
        (item["summary"], *(dt_util.parse_datetime(item[key]) for key in ("start", "end")))
        for item in found[CALENDAR]["events"]
    ]


async def test_a_run_keeps_its_times_from_plan_to_past(home):
    await home.site(NIGHT)
    await add.pump(home)
    for moment, state in ((at("13:00"), "off"), (at("03:10", 1), "on"), (at("05:00", 1), "off")):
        await home.until(moment)
        assert await events(home) == [("Pump", *NIGHT[:2])]
        assert home.state(CALENDAR) == state
        await home.restart()
        assert await events(home) == [("Pump", *NIGHT[:2])]


async def test_an_event_has_its_reason(home):
    await home.site(NIGHT)
    await add.pump(home)
    assert home.hass.states.get(CALENDAR).attributes["description"] == (
        "On until 04:00: 0.10 against an average of 0.28 EUR/kWh"
    )


@pytest.mark.parametrize("phase", [0, 12])
async def test_triggers_fire_once_for_a_run(home, phase):
    """Triggers look ahead every 15 minutes, and the run stops 10 minutes before its slot."""
    await home.site((at("14:00"), at("15:00"), 0.10), (at("14:45"), at("15:00"), 0.11))
    await add.machine(home, phases=[(50, 1)], ready_by="18:00")
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.run(phase * MINUTE)
    calls = async_mock_service(home.hass, "test", "note")
    automation = {
        "triggers": [
            {"trigger": "calendar", "entity_id": CALENDAR, "event": edge}
            for edge in ("start", "end")
        ],
        "actions": {"action": "test.note", "data": {"at": "{{ now().strftime('%H:%M') }}"}},
    }
    assert await async_setup_component(home.hass, "automation", {"automation": automation})
    await home.until(at("16:00"))
    assert [call.data["at"] for call in calls] == ["14:00", "15:00"]
    await home.call("turn_off", "automation.automation_0")
