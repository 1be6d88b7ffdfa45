"""The form for a heat pump that takes no room temperature."""

import pytest

from dev.simulation.forms import async_walk
from dev.simulation.heat_pumps import CurvePump
from dev.simulation.rooms import HEAVY_HOUSE, Building
from tests.loads import add

OFFSET = "number.pump_offset"
MODE = "select.pump_mode"
CONTACTS = ["switch.pump_contact_1", "switch.pump_contact_2"]
RAISE = [{"action": "select.select_option", "data": {"entity_id": MODE, "option": "boost"}}]


@pytest.mark.parametrize(
    ("answers", "unit", "error"),
    [
        ({"devices": [OFFSET, MODE]}, {}, "steered_alone"),
        ({"devices": [OFFSET], "temperature_entity": None}, {}, "no_room_temperature"),
        ({"devices": [OFFSET], "steering": "on_off"}, {}, "no_off"),
        ({"devices": [OFFSET]}, {"normal_value": 21}, "outside_range"),
        ({"devices": [MODE]}, {}, "too_few_states"),
        ({"devices": [MODE]}, {"raised_option": "normal"}, "same_states"),
        ({"devices": [MODE]}, {"raised_option": "turbo"}, "unknown_option"),
        ({"devices": [MODE], "steering": "sg_ready"}, {}, "needs_contacts"),
        ({"steering": "sg_ready"}, {}, "needs_contacts"),
        ({"devices": CONTACTS, "steering": "sg_ready"}, {"raised_option": "on_off"}, "same_states"),
        ({"devices": CONTACTS, "steering": "actions"}, {}, "actions_and_devices"),
        (
            {"steering": "actions"},
            {"normal_actions": [{"no": "action"}], "raised_actions": RAISE},
            "bad_actions",
        ),
    ],
)
async def test_what_cannot_work_is_refused(home, answers, unit, error):
    room = Building(home.house, "Living", HEAVY_HOUSE)
    CurvePump(room, "Pump", 8, 20.5)
    await add.site_with_weather(home, 2)
    flows = home.hass.config_entries.subentries
    result = await flows.async_init((home.entry.entry_id, "room"), context={"source": "user"})
    answers = {"name": "Living", "temperature_entity": room.sensor.entity_id, **answers}
    result = await async_walk(home.hass, result, answers, unit)
    assert result["errors"]["base"] == error
