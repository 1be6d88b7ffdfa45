"""Follow entities that the user renames."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant


def renamed(value: Any, old: str, new: str) -> Any:
    """Return settings with one entity id replaced, also inside lists and actions."""
    if isinstance(value, Mapping):
        return {key: renamed(item, old, new) for key, item in value.items()}
    if isinstance(value, list):
        return [renamed(item, old, new) for item in value]
    return new if value == old else value


def follow_rename(hass: HomeAssistant, entry: ConfigEntry, old: str, new: str) -> None:
    """Update the site and each load that names an entity."""
    if (data := renamed(entry.data, old, new)) != entry.data:
        hass.config_entries.async_update_entry(entry, data=data)
    for subentry in entry.subentries.values():
        if (data := renamed(subentry.data, old, new)) != subentry.data:
            hass.config_entries.async_update_subentry(entry, subentry, data=data)
