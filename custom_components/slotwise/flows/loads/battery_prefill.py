"""Fill the battery's form in from the Energy dashboard, and from an inverter that we know."""

from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ...const import CONF_POWER_ENTITY
from ...devices.inverter_settings import ALWAYS, POWER_SIGNS
from ...devices.presets.inverters import INVERTERS, InverterPreset
from ...devices.presets.preset import DEVICE
from ...helpers.states import read_kw, read_kwh, read_number
from ...planner import BatteryMode
from ...runtime.renames import renamed
from ...sources.energy_dashboard import async_energy_sources

DOMAINS = sorted({preset.domain for preset in INVERTERS if preset.domain})
# By the unit at the end of a field's name.
READERS = {"kw": read_kw, "kwh": read_kwh, "pct": read_number}

type Entries = Sequence[er.RegistryEntry]


async def async_from_dashboard(hass: HomeAssistant) -> dict[str, Any]:
    """Return what the Energy dashboard knows of the battery."""
    source = next(iter(await async_energy_sources(hass, "battery")), None) or {}
    capacity_kwh = source.get("capacity") or read_kwh(hass, source.get("entity_capacity"))
    found = {CONF_NAME: source.get("name"), "capacity_kwh": capacity_kwh}
    for key, theirs in (("level_entity", "stat_soc"), (CONF_POWER_ENTITY, "stat_rate")):
        if hass.states.get(source.get(theirs) or ""):
            found[key] = source[theirs]
    return {key: value for key, value in found.items() if value}


def from_inverter(hass: HomeAssistant, device_id: str | None) -> dict[str, Any]:
    """Return the answers of the picked device; without one, those of a YAML package."""
    registry = er.async_get(hass)
    device = dr.async_get(hass).async_get(device_id or "")
    if device is None:
        entries = [entry for entry in registry.entities.values() if entry.config_entry_id is None]
        presets = [preset for preset in INVERTERS if preset.domain is None]
    else:
        # The inverter and its battery are often two devices.
        entries = er.async_entries_for_config_entry(registry, device.config_entry_id)
        entries.sort(key=lambda entry: entry.device_id != device.id)
        platforms = {entry.platform for entry in entries}
        presets = [preset for preset in INVERTERS if preset.domain in platforms]
    found = [_answers(hass, preset, entries) for preset in presets]
    answers = max(found, key=lambda item: "mode_settings" in item, default={})
    if device is not None and answers:
        answers[CONF_NAME] = device.name_by_user or device.name
    return answers


def _find(entries: Entries, key: str) -> er.RegistryEntry | None:
    """Find the first entity with this translation key, or with the key in its unique id."""
    domain, name = key.split(".")
    fitting = [entry for entry in entries if entry.domain == domain]
    exact = [
        entry
        for entry in fitting
        if name == entry.translation_key or name in entry.unique_id.split("-")
    ]
    ending = [entry for entry in fitting if entry.unique_id.endswith(f"_{name}")]
    return next(iter(exact + ending), None)


def _answers(hass: HomeAssistant, preset: InverterPreset, entries: Entries) -> dict[str, Any]:
    found = {
        field: entry for field, key in preset.entities.items() if (entry := _find(entries, key))
    }
    if "level_entity" not in found:
        return {}
    answers = dict(preset.answers)
    answers |= {field: entry.entity_id for field, entry in found.items() if not entry.disabled}
    if CONF_POWER_ENTITY not in answers:
        # The dashboard's sensor then stands, with the dashboard's sign.
        answers.pop("positive_charges", None)
    for field, key in preset.readings.items():
        read = READERS[field.rpartition("_")[2]]
        if (entry := _find(entries, key)) and (value := read(hass, entry.entity_id)):
            answers[field] = round(value, 2)
    control = renamed(_control(preset, entries), DEVICE, found["level_entity"].device_id or "")
    return answers | dict(control)


def _control(preset: InverterPreset, entries: Entries) -> dict[str, Any]:
    """Return the modes that this device has, if there is a way back from them."""
    modes = {mode: _settings(mode, values, entries) for mode, values in preset.modes.items()}
    usable = {mode: settings for mode, settings in modes.items() if settings}
    needed = modes.keys() & {ALWAYS, BatteryMode.SELF_USE.key}
    trigger = _find(entries, preset.trigger) if preset.trigger else None
    if not needed < usable.keys() or (preset.trigger and trigger is None):
        return {}
    answers = {"mode_settings": [item for items in usable.values() for item in items]}
    if trigger is not None:
        press = [{"action": "button.press", "target": {"entity_id": trigger.entity_id}}]
        answers |= {f"{mode}_actions": press for mode in usable.keys() - {ALWAYS}}
    return {**preset.control, **answers}


def _settings(mode: str, values: Mapping[str, str], entries: Entries) -> list[dict[str, Any]]:
    """Return a mode's rows, or none if the device lacks one. It can do without a power."""
    settings = []
    for key, value in values.items():
        entry = _find(entries, key)
        if entry is None and value in POWER_SIGNS:
            continue
        if entry is None or value not in (entry.capabilities or {}).get("options", [value]):
            return []
        settings.append({"mode": mode, "entity_id": entry.entity_id, "value": value})
    return settings
