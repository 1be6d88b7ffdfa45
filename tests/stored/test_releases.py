"""What a release has stored is a promise: every later version opens it whole."""

import json

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.loader import async_get_integration
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.slotwise.flows import LOAD_FLOWS
from dev.simulation.forms import filled
from dev.simulation.host import at
from tests.stored.house import (
    RELEASES,
    SUBJECTS,
    add_other_loads,
    add_thermal_loads,
    publish_sources,
)

pytestmark = pytest.mark.usefixtures("all_entities")

VERSIONS = sorted(folder.name for folder in RELEASES.iterdir())
ENTRY_FIELDS = ("data", "domain", "entry_id", "minor_version", "options", "title", "version")
# What the user has set, and what has been counted or learned.
LASTING = (
    *("automatic", "comfort", "control", "loaded", "ready_by", "target_level"),
    *("import_price", "savings", "peak", "time_constant", "daily_use", "learned_energy"),
)


def read(version, name):
    return json.loads((RELEASES / version / f"{name}.json").read_text())


def lost(old, new, path=""):
    """Name each value of `old` that `new` lacks or has changed. Further keys are welcome."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [
            place for key in old for place in lost(old[key], new.get(key, ...), f"{path}/{key}")
        ]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return lost(dict(enumerate(old)), dict(enumerate(new)), path)
    return [] if old == new else [path]


@pytest.fixture(params=VERSIONS)
async def version(request, home, hass_storage, monkeypatch):
    """Put a release's files in place, at the moment of its recording and among its devices."""
    version = request.param
    home.jump(dt_util.parse_datetime(read(version, "seen")["at"]))
    publish_sources(home)
    with monkeypatch.context() as only_devices:
        only_devices.setattr(home, "add", lambda *_, **__: home.house.async_start())
        await add_thermal_loads(home)
        home.loads = await add_other_loads(home)
    for subject in SUBJECTS:
        stored = read(version, subject)
        hass_storage[stored["key"]] = stored
    entry = read(version, "config_entry")
    home.entry = MockConfigEntry(
        **{key: entry[key] for key in ENTRY_FIELDS}, subentries_data=entry["subentries"]
    )
    home.entry.add_to_hass(home.hass)
    return version


async def set_up(home):
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.settle()
    assert (home.entry.state, home.issues) == (ConfigEntryState.LOADED, {})


async def test_this_version_is_recorded_with_every_kind(home):
    version = str((await async_get_integration(home.hass, "slotwise")).version)
    assert version in VERSIONS, "Run scripts/test tests/stored/record.py"
    kinds = {item["subentry_type"] for item in read(version, "config_entry")["subentries"]}
    assert kinds == LOAD_FLOWS.keys()


async def test_nothing_stored_is_lost(home, version, hass_storage):
    # Until Home Assistant has started nothing is planned, so nothing has cause to change.
    home.hass.set_state(CoreState.not_running)
    await set_up(home)
    site = home.entry.runtime_data
    # Ask what was made of these files: an unload writes them as found, or with new readings.
    kept = {
        "sources": {
            **site.sources.current.memory(),
            "managed_kwh": site.sources.managed_energy.stored(dt_util.utcnow()),
        },
        "peaks": site.grid.peaks.stored(),
        "history": {
            "savings": site.tracker.savings.stored(),
            "past": site.tracker.history.stored(),
            "reviews": site.tracker.reviews.stored(),
        },
    }
    del hass_storage[key := read(version, "progress")["key"]]
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    kept = json.loads(json.dumps(kept | {"progress": hass_storage[key]["data"]}))
    assert lost({subject: read(version, subject)["data"] for subject in SUBJECTS}, kept) == []


async def test_entities_and_work_carry_on(home, version):
    await set_up(home)
    registry = er.async_get(home.hass)
    seen = read(version, "seen")["entities"]
    assert {key: registry.async_get(key).unique_id for key in seen} == {
        key: item["unique_id"] for key, item in seen.items()
    }
    lasting = {key: item["state"] for key, item in seen.items() if key.endswith(LASTING)}
    assert {key: home.state(key) for key in lasting} == lasting
    assert home.status("pump") == ("overridden", "held_off")
    problem = home.entry.runtime_data.coordinator.active_plan.problem
    assert [len(circuit.members) for circuit in problem.circuits if not circuit.shares] == [2]

    await home.until(at("07:00", 4))
    assert home.state("sensor.slotwise_planner") == "ok"
    assert len(home.loads.machine.finished) == 1
    assert home.loads.car.level_pct == pytest.approx(95, abs=1)


async def test_every_form_opens_and_saves_the_same(home, version):
    await set_up(home)
    hass = home.hass
    entry = home.entry

    def settings():
        loads = {key: dict(item.data) for key, item in entry.subentries.items()}
        return json.loads(json.dumps({"site": dict(entry.data), **loads}))

    async def confirm(flows, handler, **context):
        result = await flows.async_init(handler, context={"source": "reconfigure", **context})
        while result["type"] != "abort":
            assert not result.get("errors")
            answers = {"next_step_id": "save"} if result["type"] == "menu" else filled(result)
            result = await flows.async_configure(result["flow_id"], answers)
        assert result["reason"] == "reconfigure_successful"
        await home.settle()

    before = settings()
    await confirm(hass.config_entries.flow, "slotwise", entry_id=entry.entry_id)
    for load_id, item in list(entry.subentries.items()):
        handler = (entry.entry_id, item.subentry_type)
        await confirm(hass.config_entries.subentries, handler, subentry_id=load_id)
    assert lost(before, settings()) == []
