"""Fill a form in from a charger or an appliance whose integration we know."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er, selector as sel

from ...devices.presets.appliances import KIND_WORDS
from ...devices.presets.preset import DEVICE, Preset
from ...runtime.renames import renamed

# A field, and the domain and device class of the entity that answers it.
SIBLINGS = {"power_entity": ("sensor", "power"), "current_entity": ("number", "current")}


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


def _entries(hass: HomeAssistant, device_id: str) -> list[er.RegistryEntry]:
    return er.async_entries_for_device(
        er.async_get(hass), device_id, include_disabled_entities=True
    )


def _entities(entries: list[er.RegistryEntry], preset: Preset) -> dict[str, str]:
    found = {key: _find(entries, keys) for key, keys in preset.entities.items()}
    return {key: entry.entity_id for key, entry in found.items() if entry}


def _fitting_preset(
    entries: list[er.RegistryEntry], presets: Mapping[str, Preset]
) -> Preset | None:
    """Return the preset of a device's integration, if the device has all that it needs."""
    preset = next((presets[entry.platform] for entry in entries if entry.platform in presets), None)
    if preset is None or not _entities(entries, preset).keys() >= {*preset.needs}:
        return None
    return preset


def device_filters(
    hass: HomeAssistant, presets: Mapping[str, Preset]
) -> list[sel.DeviceFilterSelectorConfig]:
    """Describe the devices that can fill a form in. A picker knows only makes and models."""
    filters = []
    for device in known_devices(hass, presets):
        entry = hass.config_entries.async_get_known_entry(device.config_entry_id)
        wanted = sel.DeviceFilterSelectorConfig(integration=entry.domain)
        if device.model:
            wanted["model"] = device.model
        if wanted not in filters:
            filters.append(wanted)
    return filters


def siblings(hass: HomeAssistant, control_id: str | None) -> dict[str, str]:
    """Return the power sensor and the current setting of a control's device, where it has one."""
    registry = er.async_get(hass)
    control = registry.async_get(control_id or "")
    if control is None or control.device_id is None:
        return {}
    entries = er.async_entries_for_device(registry, control.device_id)
    found = {}
    for key, wanted in SIBLINGS.items():
        fitting = [
            entry.entity_id
            for entry in entries
            if (entry.domain, entry.device_class or entry.original_device_class) == wanted
        ]
        if len(fitting) == 1:
            found[key] = fitting[0]
    return found


def known_devices(hass: HomeAssistant, presets: Mapping[str, Preset]) -> list[dr.DeviceEntry]:
    """Return the devices that can fill a form in."""
    return [
        device
        for entry in hass.config_entries.async_entries()
        if entry.domain in presets
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
        if _fitting_preset(_entries(hass, device.id), presets)
    ]


def _appliance_kind(model: str, entries: list[er.RegistryEntry], name: str) -> dict[str, str]:
    """Go by the name last, since that is the user's."""
    keys = " ".join(f"{entry.translation_key} {entry.unique_id}" for entry in entries)
    for text in (model, keys, name):
        for word, kind in KIND_WORDS.items():
            if word in text.lower():
                return {"appliance": kind}
    return {}


def prefill(
    hass: HomeAssistant, presets: Mapping[str, Preset], device_id: str | None
) -> dict[str, Any]:
    """Return the answers that a device gives; none, if it lacks what its preset needs."""
    device = dr.async_get(hass).async_get(device_id or "")
    entries = _entries(hass, device_id or "")
    preset = _fitting_preset(entries, presets)
    if device is None or preset is None:
        return {}
    name = device.name_by_user or device.name or ""
    model = getattr(device, "model", None) or ""
    answers: dict[str, Any] = renamed(preset.answers, DEVICE, device.id)
    return {
        CONF_NAME: name,
        **_appliance_kind(model, entries, name),
        **answers,
        **preset.models.get(model, {}),
        **_entities(entries, preset),
    }
