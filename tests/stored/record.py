"""Keep what this version stores: `scripts/test tests/stored/record.py`, once for a release.

The suite does not collect this file, and it never replaces what a release has left.
"""

import json

from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.json import json_dumps
from homeassistant.loader import async_get_integration
from homeassistant.util import dt as dt_util

from dev.simulation.forms import async_add_site
from dev.simulation.host import at
from tests.sources.bill.rules import add_rule
from tests.stored.house import (
    RELEASES,
    SUBJECTS,
    add_other_loads,
    add_thermal_loads,
    publish_sources,
)

SITE = {
    "import_tariff": "entity",
    "main_fuse": "3x50a",
    "export_tariff": "periods",
    "pv_entities": ["sensor.solar_forecast"],
    "outdoor_entity": "weather.home",
    "peak": {"peak_price": 4, "peak_minutes": "60", "peak_days": 3, "peak_free_kw": 16},
    "advanced": {
        "slot_minutes": "60",
        "horizon_h": 24,
        "import_limit_kw": 24,
        "grid_power_entity": "sensor.grid_power",
    },
}
IMPORT = {"entity_id": "sensor.electricity_price", "bill": {"surcharge": 0.02, "tax_pct": 19}}
EXPORT = {"price": 0.08, "periods": [{"start": "11:00:00", "end": "15:00:00", "price": 0.04}]}


async def test_record(home, hass_storage, all_entities):
    hass = home.hass
    folder = RELEASES / str((await async_get_integration(hass, "slotwise")).version)
    assert not folder.exists(), "This version has been recorded"
    publish_sources(home)
    await home.house.async_start()
    home.entry = entry = await async_add_site(hass, SITE, IMPORT, EXPORT)
    await add_thermal_loads(home)
    # Long enough to learn both. The others come late, since they make each plan slower.
    for day in (1, 2, 3):
        await home.until(at("16:00", day))
        print("Recorded day", day, flush=True)
    loads = await add_other_loads(home)
    evening = [{"start": "17:00:00", "end": "20:00:00"}]
    await add_rule(home, "term", price=0.03, periods=evening, from_date="2026-01-01")
    await add_rule(home, "allowance", kwh=5000, price=0.05)
    await add_rule(home, "peak", steps=[{"from_kw": 0, "fee": 5}, {"from_kw": 20, "fee": 9}])
    await home.call("press", "button.dishwasher_run_now")
    await home.until(at("19:20", 3))
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.call("set_value", "number.slotwise_comfort", value=35)
    await home.action("request", loads.car.id, ready_by="06:00", target_level=95)
    await home.action("override", loads.pump.id, state=False, duration={"hours": 4})
    await home.call("turn_off", "switch.tank_automatic")

    entities = {
        item.entity_id: {"unique_id": item.unique_id, "state": home.state(item.entity_id)}
        for item in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    }
    await hass.config_entries.async_unload(entry.entry_id)
    files = {subject: hass_storage[f"slotwise.{entry.entry_id}.{subject}"] for subject in SUBJECTS}
    assert len(files) == sum(key.startswith("slotwise.") for key in hass_storage)
    files |= {
        "config_entry": entry.as_dict(),
        "seen": {"at": dt_util.utcnow(), "entities": entities},
    }
    folder.mkdir(parents=True)
    for name, content in files.items():
        text = json.dumps(json.loads(json_dumps(content)), separators=(",", ":"))
        (folder / f"{name}.json").write_text(text + "\n")
