"""The forms for loads."""

import json
from pathlib import Path

from homeassistant.data_entry_flow import section
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components import slotwise
from dev.simulation.forms import async_walk, filled, flat
from dev.simulation.rooms import Room, Thermostat
from tests.loads import add

TEXTS = json.loads((Path(slotwise.__file__).parent / "translations" / "en.json").read_text())


async def submit(home, kind, **answers):
    flows = home.hass.config_entries.subentries
    form = await flows.async_init((home.entry.entry_id, kind), context={"source": "user"})
    return await async_walk(home.hass, form, {"name": "New", **answers})


def asked_keys(form):
    keys = set()
    for key, item in form["data_schema"].schema.items():
        keys |= {*item.schema.schema} if isinstance(item, section) else {key}
    return keys


def labelled(schema, texts):
    """Tell whether every question has a label and an explanation."""
    return all(
        labelled(item.schema, texts["sections"][key.schema])
        if key.schema in texts.get("sections", ())
        else key.schema in texts["data"] and key.schema in texts["data_description"]
        for key, item in schema.schema.items()
    )


THERMOSTAT = {"devices": ["climate.spare"]}
LONG = [{"run_time": {"hours": 2}, "start": "10:00", "end": "11:00"}]
WAIT = [{"delay": 1}]
ERRORS = [
    ("interruptible", {"name": " "}, "name", "no_name"),
    ("interruptible", {"name": "pump"}, "name", "name_in_use"),
    ("interruptible", {"control_entity": "switch.pump_relay"}, "control_entity", "entity_in_use"),
    (
        "interruptible",
        {"control_entity": "switch.slotwise_control"},
        "control_entity",
        "own_entity",
    ),
    ("interruptible", {"control_entity": "switch.disabled"}, "control_entity", "entity_disabled"),
    ("interruptible", {"power_kw": 50}, "power_kw", "above_limit"),
    ("interruptible", {"run_time": {"hours": 0}}, "run_time", "no_duration"),
    ("interruptible", {"run_time": {"hours": 10}}, "run_time", "window_too_short"),
    (
        "interruptible",
        {"run_time": {"minutes": 10}, "start": "10:05", "end": "10:25"},
        "run_time",
        "window_too_short",
    ),
    ("interruptible", {"advanced": {"more_windows": LONG}}, "advanced", "window_too_short"),
    (
        "cycle",
        {"appliance": "cooker", "control_entity": "switch.hob"},
        "control_entity",
        "cooker_not_switched",
    ),
    ("cycle", {"appliance": "other"}, "energy_kwh", "no_energy"),
    ("cycle", {"duration": {"hours": 9}}, "duration", "programme_length"),
    (
        "cycle",
        {"advanced": {"phases": [{"minutes": 5, "power_kw": 1}]}},
        "advanced",
        "phases_differ",
    ),
    ("cycle", {"schedule": {"not_before": "02:00", "runs": 2}}, "duration", "window_too_short"),
    ("interruptible", {"control_entity": "select.mode"}, "on_option", "unknown_option"),
    ("interruptible", {"control_entity": "button.go"}, "stop_actions", "start_and_stop"),
    (
        "interruptible",
        {"control_entity": "switch.x", "control": {"start_actions": WAIT}},
        "control",
        "two_ways",
    ),
    (
        "interruptible",
        {"control": {"start_actions": WAIT, "stop_actions": [{"fly": 1}]}},
        "control",
        "bad_actions",
    ),
    (
        "interruptible",
        {"control": {"status_entity": "sensor.range"}},
        "running_states",
        "no_states",
    ),
    (
        "interruptible",
        {"advanced": {"run_time_entity": "sensor.range"}},
        "advanced",
        "not_a_duration",
    ),
    ("ev", {"advanced": {"current_entity": "number.six"}}, "control_entity", "cannot_pause"),
    (
        "ev",
        {"schedule": {"departures": [{"weekdays": [], "ready_by": "08:00"}]}},
        "schedule",
        "no_days",
    ),
    ("ev", {}, "energy_kwh", "no_need"),
    ("ev", {"level_entity": "sensor.range"}, "level_entity", "not_a_level"),
    (
        "ev",
        {
            "schedule": {"energy_kwh": 9},
            "power_kw": 3,
            "advanced": {"current_entity": "number.amps", "phases": "3"},
        },
        "phases",
        "below_least_current",
    ),
    ("ev", {"schedule": {"energy_kwh": 9, "not_before": "06:55"}}, "schedule", "window_too_short"),
    ("room", {}, "temperature_entity", "no_room_temperature"),
    ("room", {"devices": [f"switch.n{n}" for n in range(7)]}, "devices", "too_many_units"),
    ("room", THERMOSTAT | {"max_c": 19}, "max_c", "band_order"),
    ("room", THERMOSTAT | {"ideal_c": 23}, "ideal_c", "ideal_order"),
    ("room", THERMOSTAT | {"advanced": {"floor_c": 20}}, "limits", "floor_order"),
    ("room", THERMOSTAT | {"advanced": {"ceiling_c": 21}}, "limits", "ceiling_order"),
    ("room", THERMOSTAT | {"periods": []}, "periods", "no_periods"),
    ("room", THERMOSTAT | {"advanced": {"steering": "on_off"}}, "advanced", "no_off"),
    ("room", {"devices": ["climate.dumb"]}, "advanced", "no_setpoint"),
]


async def test_errors_are_on_the_field_translated_and_lose_nothing(home):
    Thermostat(Room(home.house, "Spare", time_constant_h=9, lift_c_per_kw=9), "Spare", 1, ["heat"])
    er.async_get(home.hass).async_get_or_create(
        "switch",
        "any",
        "1",
        suggested_object_id="disabled",
        disabled_by=er.RegistryEntryDisabler.USER,
    )
    home.hass.states.async_set("sensor.range", "310", {"unit_of_measurement": "km"})
    home.hass.states.async_set("number.six", "6", {"min": 6})
    home.hass.states.async_set("select.mode", "a", {"options": ["a", "b"]})
    home.hass.states.async_set("climate.dumb", "heat", {"hvac_modes": ["heat", "off"]})
    await add.site_with_weather(home, 5, import_limit_kw=20)
    await add.pump(home)
    for kind, answers, field, error in ERRORS:
        result = await submit(home, kind, **answers)
        assert result["errors"].items() >= {"base": error, field: error}.items(), answers
        texts = TEXTS["config_subentries"][kind]
        assert texts["error"][error].format(**result["description_placeholders"])
        assert labelled(result["data_schema"], texts["step"][result["step_id"]])
        shown = flat(filled(result))
        typed = flat({"name": "New", **answers})
        assert all(key in shown for key in typed.keys() & asked_keys(result) if typed[key])
        assert shown.get("name", typed["name"]) == typed["name"]
    assert len(home.entry.subentries) == 1


@pytest.mark.parametrize("kind", ["pump", "machine", "car", "room"])
async def test_reconfiguring_without_changes_changes_nothing(home, kind):
    await add.site_with_weather(home, 5)
    load = await getattr(add, kind)(home)
    before = dict(home.entry.subentries[load.id].data)
    result = await home.edit(load.id, *([{}] if kind == "room" else []))
    assert (result["reason"], home.entry.subentries[load.id].data) == (
        "reconfigure_successful",
        before,
    )


async def test_renaming_keeps_the_entities(home):
    await home.site()
    pump = await add.pump(home)
    await home.edit(pump.id, name="<b>Pool</b> {{ 1 }}")
    assert home.hass.states.get("sensor.pump_status").name == "<b>Pool</b> {{ 1 }} Status"


async def test_appliances_cannot_wait_for_each_other(home):
    await home.site()
    washer = await add.machine(home, "Washer")
    dryer = await add.machine(home, "Dryer", after=washer.id)
    assert (await home.edit(washer.id, after=dryer.id))["errors"]["after"] == "circular_order"
    home.hass.config_entries.async_remove_subentry(home.entry, washer.id)
    await home.edit(dryer.id)
    assert "after" not in home.entry.subentries[dryer.id].data


async def test_a_room_needs_the_outside_temperature(home):
    await home.site()
    result = await home.hass.config_entries.subentries.async_init(
        (home.entry.entry_id, "room"), context={"source": "user"}
    )
    assert result["reason"] == "no_outdoor"


async def test_a_unit_above_the_limit(home):
    await add.site_with_weather(home, 5, import_limit_kw=5)
    room = await add.room(home)
    assert (await home.edit(room.id, {"power_kw": 6}))["errors"]["power_kw"] == "above_limit"


async def test_a_room_without_devices_is_still_planned(home):
    await add.site_with_weather(home, 5)
    home.hass.states.async_set("sensor.hall", "17", {"unit_of_measurement": "°C"})
    await home.add(
        "room",
        "Hall",
        {"type": "heater", "power_kw": 2},
        advanced={"temperature_entity": "sensor.hall"},
    )
    assert home.state("binary_sensor.hall_should_run") == "on"


async def test_a_known_charger_need_not_be_picked(home):
    hass = home.hass
    other = MockConfigEntry(domain="wallbox")
    other.add_to_hass(hass)
    device = dr.async_get(hass).async_get_or_create(
        config_entry_id=other.entry_id, identifiers={("wallbox", "1")}
    )
    er.async_get(hass).async_get_or_create(
        "switch", "wallbox", "1-pause_resume", config_entry=other, device_id=device.id
    )
    await home.site()
    flows = hass.config_entries.subentries
    offer = await flows.async_init((home.entry.entry_id, "ev"), context={"source": "user"})
    form = await flows.async_configure(offer["flow_id"], {})
    assert (offer["step_id"], form["step_id"]) == ("device", "user")
    assert "control_entity" not in filled(form)
    (ready_by,) = (item for key, item in form["data_schema"].schema.items() if key == "ready_by")
    assert ready_by.serialize() == {"selector": {"time": {"no_second": True}}}


async def test_an_answer_that_has_lost_its_point_is_shown_with_its_error(home):
    await home.site()
    machine = await add.machine(home, control={"power_entity": "sensor.plug", "capture": True})
    result = await home.edit(machine.id, power_entity=None)
    assert result["errors"]["capture"] == "capture_needs_plug"
