"""Entities and actions are a promise: a change to the snapshot may only add to it."""

import json
from pathlib import Path
import re

from homeassistant.helpers import entity_registry as er
import pytest
import yaml

from custom_components.slotwise.diagnostics import async_get_config_entry_diagnostics
from custom_components.slotwise.loads.status import Reason
from dev.simulation.host import HOUR
from dev.tools.plan import main
from tests.loads import add

pytestmark = pytest.mark.usefixtures("all_entities")

ROOT = Path(__file__).parents[1]
INTEGRATION = ROOT / "custom_components" / "slotwise"


async def one_of_each(home):
    await add.site_with_weather(home, 5)
    for load in (add.pump, add.machine, add.car, add.room, add.tank, add.battery):
        await load(home)
    return er.async_entries_for_config_entry(er.async_get(home.hass), home.entry.entry_id)


async def test_entities(home, snapshot):
    described = {}
    for entry in await one_of_each(home):
        attributes = home.hass.states.get(entry.entity_id).attributes
        names = set(attributes)
        if entry.domain == "event":
            # They depend on the type of the last event, so every event so far counts.
            names = names.union(*home.event_attributes(entry.entity_id))
        described[entry.entity_id] = {
            "name": entry.original_name,
            "category": entry.entity_category and entry.entity_category.value,
            "attributes": sorted(map(str, names - {"friendly_name"})),
            **{
                key: json.loads(json.dumps(attributes[key]))
                for key in ("device_class", "unit_of_measurement", "options", "event_types")
                if key in attributes
            },
        }
    assert described == snapshot


async def test_actions(home, snapshot):
    await one_of_each(home)
    actions = yaml.safe_load((INTEGRATION / "services.yaml").read_text())
    assert actions.keys() == home.hass.services.async_services_for_domain("slotwise").keys()
    plan = await home.plan()
    assert {
        "fields": {
            name: {
                key: field.get("required", False)
                for key, field in (action or {}).get("fields", {}).items()
            }
            for name, action in actions.items()
        },
        "plan": sorted(plan),
        "slot": sorted(plan["slots"][0]),
        "load": {load["kind"]: sorted(load) for load in plan["loads"].values()},
        "reasons": sorted(reason.value for reason in Reason),
    } == snapshot


async def test_ids_are_the_same_in_german(home):
    home.hass.config.language = "de"
    entries = await one_of_each(home)
    owners = {"slotwise", "pump", "dishwasher", "car", "study", "tank", "battery"}
    assert {
        entry.entity_id.split(".")[1].removesuffix(f"_{entry.translation_key}") for entry in entries
    } == owners


async def test_no_arrays_reach_the_recorder(home):
    for entry in await one_of_each(home):
        assert len(json.dumps(home.hass.states.get(entry.entity_id).attributes)) < 500


async def test_diagnostics_replay_to_the_same_plan(home, tmp_path):
    await one_of_each(home)
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.run(0.3 * HOUR)
    download = {"data": await async_get_config_entry_diagnostics(home.hass, home.entry)}
    (tmp_path / "download.json").write_text(json.dumps(download))
    main([str(tmp_path / "download.json"), str(tmp_path / "plan.json")])
    replayed = json.loads((tmp_path / "plan.json").read_text())
    assert len(replayed["loads"]) == 6
    assert replayed["objective"] == pytest.approx(download["data"]["plan"]["objective"])


async def test_diagnostics_leave_out_the_users_own_actions(home):
    await home.site()
    actions = [{"action": "homeassistant.update_entity", "data": {"entity_id": "lock.code_4711"}}]
    control = {"start_actions": actions, "stop_actions": actions}
    await home.add("interruptible", "Pump", power_kw=1, run_time={"hours": 1}, control=control)
    download = json.dumps(await async_get_config_entry_diagnostics(home.hass, home.entry))
    assert "start_actions" in download
    assert "code_4711" not in download


def test_every_reason_and_error_has_a_text():
    texts = json.loads((INTEGRATION / "translations" / "en.json").read_text())
    assert set(texts["entity"]["sensor"]["status"]["state_attributes"]["reason"]["state"]) == set(
        Reason
    )
    raised = re.findall(r'_invalid\(\s*"(\w+)"', (INTEGRATION / "services.py").read_text())
    assert set(raised) <= set(texts["exceptions"])


def test_the_scripts_install_what_the_manifest_requires():
    listed = [
        line for line in (ROOT / "requirements.txt").read_text().splitlines() if line[0] != "#"
    ]
    assert listed == json.loads((INTEGRATION / "manifest.json").read_text())["requirements"]
