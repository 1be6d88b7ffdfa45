"""The devices of the home that Slotwise recognises, and does not manage yet."""

from collections.abc import Iterator
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_SUPPORTED_FEATURES, CONF_NAME
from homeassistant.core import HomeAssistant, valid_entity_id
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import CONF_CONTROL
from ..devices.presets.appliances import APPLIANCES
from ..devices.presets.chargers import CHARGERS
from .loads.battery_prefill import DOMAINS, from_inverter
from .loads.prefill import known_devices
from .loads.room import SETPOINTS


def suggestions(hass: HomeAssistant, entry: ConfigEntry) -> list[dict[str, Any]]:
    """Return each one's kind and name, and the answers with which its form begins."""
    in_use = {
        text for subentry in entry.subentries.values() for text in _texts(dict(subentry.data))
    }
    registry = er.async_get(hass)
    entries = (registry.async_get(text) for text in in_use if valid_entity_id(text))
    in_use |= {item.device_id for item in entries if item is not None and item.device_id}
    devices = [
        *(("ev", device) for device in known_devices(hass, CHARGERS)),
        *(("cycle", device) for device in known_devices(hass, APPLIANCES)),
    ]
    has_battery = any(item.subentry_type == "battery" for item in entry.subentries.values())
    if not has_battery and (inverter := _inverter(hass)) is not None:
        devices.append(("battery", inverter))
    found = [
        _suggestion(kind, device.name_by_user or device.name or "", device_id=device.id)
        for kind, device in devices
        if device.id not in in_use
    ]
    for state in hass.states.async_all(("climate", "water_heater")):
        if state.entity_id in in_use:
            continue
        if state.domain == "water_heater":
            found.append(_suggestion("water_heater", state.name, **{CONF_CONTROL: state.entity_id}))
        elif state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & SETPOINTS:
            found.append(_suggestion("room", state.name, devices=[state.entity_id]))
    return found


def _suggestion(kind: str, name: str, **answers: Any) -> dict[str, Any]:
    return {"kind": kind, CONF_NAME: name, "answers": {CONF_NAME: name, **answers}}


def _texts(value: object) -> Iterator[str]:
    """Yield every text in some settings, among them the ids of entities and devices."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def _inverter(hass: HomeAssistant) -> dr.DeviceEntry | None:
    """Return the first device of a known inverter that has a battery."""
    for entry in hass.config_entries.async_entries():
        if entry.domain in DOMAINS:
            for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id):
                if "level_entity" in from_inverter(hass, device.id):
                    return device
    return None
