"""Fill a form in from a charger or an appliance whose integration we know."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ...devices.presets.appliances import MACHINES
from ...devices.presets.preset import DEVICE, Preset
from ...runtime.renames import renamed


def has_devices(hass: HomeAssistant, presets: Mapping[str, Preset]) -> bool:
    """Tell whether any of these integrations is set up."""
    return any(hass.config_entries.async_has_entries(domain) for domain in presets)


def _find(entries: list[er.RegistryEntry], keys: str) -> er.RegistryEntry | None:
    """Find an entity by its translation key or the end of its unique id; ids vary by language."""
    for domain, key in (item.split(".") for item in keys.split()):
        fitting = [entry for entry in entries if entry.domain == domain]
        endings = tuple(f"{mark}{key}" for mark in "_-.")
        found = [entry for entry in fitting if entry.translation_key == key]
        found += sorted(
            (
                entry
                for entry in fitting
                if entry.unique_id.lower().removesuffix(f".{domain}").endswith(endings)
            ),
            key=lambda entry: len(entry.unique_id),
        )
        if found:
            return found[0]
    return None


def prefill(
    hass: HomeAssistant, presets: Mapping[str, Preset], device_id: str | None
) -> dict[str, Any]:
    """Return the answers that a device gives."""
    device = dr.async_get(hass).async_get(device_id or "")
    entries = er.async_entries_for_device(
        er.async_get(hass), device_id or "", include_disabled_entities=True
    )
    preset = next((presets[entry.platform] for entry in entries if entry.platform in presets), None)
    if device is None or preset is None:
        return {}
    found = {
        key: entry.entity_id
        for key, keys in preset.entities.items()
        if (entry := _find(entries, keys))
    }
    answers: dict[str, Any] = renamed(preset.answers, DEVICE, device.id)
    kind = next(
        (word for word in MACHINES if word in f"{device.name} {found}".lower()),
        None,
    )
    return {CONF_NAME: device.name_by_user or device.name, **answers, **found} | (
        {"appliance": kind} if kind else {}
    )
