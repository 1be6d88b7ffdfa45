"""Find the entities that make one series together with the one that the user picked."""

import re

from homeassistant.core import HomeAssistant, State, split_entity_id
from homeassistant.helpers import entity_registry as er

from ..helpers.states import to_number
from .shapes import Payload

DAYS = r"today|tomorrow|yesterday|(?:previous|current|next)_day|d(?:ay_?)?[2-7]"
# Within one config entry, names that differ only in these words are views of one series.
VIEWS = rf"{DAYS}|current|next|previous|interval|rates?|prices?|forecasts?|average|avg|available"
EXPORT_WORDS = re.compile(r"export|feed_?in|return|sell|injection", re.IGNORECASE)


def _without(words: str, name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", "_", name).lower()
    return re.sub("_+", "_", re.sub(rf"(?<![^_])(?:{words})(?![^_])", "", spaced)).strip("_")


def without_days(name: str) -> str:
    """Return a name without the words that say which day it is for."""
    stripped = _without(DAYS, name)
    # A home's or an area's name stays as it is written.
    return name if stripped == _without("$^", name) else stripped


def siblings(hass: HomeAssistant, entity_id: str) -> list[str]:
    """Return the picked entity, then those that carry other days or views of its series."""
    registry = er.async_get(hass)
    object_id = split_entity_id(entity_id)[1]
    picked = registry.async_get(entity_id)
    found = {
        other
        for other in hass.states.async_entity_ids(split_entity_id(entity_id)[0])
        if without_days(object_id) != object_id
        and without_days(split_entity_id(other)[1]) == without_days(object_id)
        and without_days(split_entity_id(other)[1]) != split_entity_id(other)[1]
        and getattr(registry.async_get(other), "platform", None)
        == getattr(picked, "platform", None)
    }
    for other in neighbours(hass, entity_id):
        assert picked is not None
        if _without(VIEWS, other.unique_id) == _without(VIEWS, picked.unique_id):
            found.add(other.entity_id)
    return [entity_id, *sorted(found - {entity_id})]


def neighbours(hass: HomeAssistant, entity_id: str) -> list[er.RegistryEntry]:
    """Return the other entities of the picked one's config entry."""
    registry = er.async_get(hass)
    picked = registry.async_get(entity_id)
    if picked is None or picked.config_entry_id is None:
        return []
    entries = er.async_entries_for_config_entry(registry, picked.config_entry_id)
    return [entry for entry in entries if entry.entity_id != entity_id and not entry.disabled]


def payload_of(hass: HomeAssistant, state: State) -> Payload:
    """Describe an entity for the readers. Its unique id keeps its meaning through a rename."""
    entry = er.async_get(hass).async_get(state.entity_id)
    name = f"{state.object_id} {entry.unique_id}" if entry else state.object_id
    return Payload(state.attributes, state.last_updated, name, to_number(state.state))
