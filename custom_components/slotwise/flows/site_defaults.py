"""Prefill the site's forms from the Energy dashboard and the installed integrations."""

from collections.abc import Iterable
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import CONF_EXPORT, CONF_GRID_POWER, CONF_IMPORT, CONF_OUTDOOR, CONF_PV, CONF_PV_POWER
from ..sources.dialects import DIALECTS, PV_DIALECTS
from ..sources.energy_dashboard import async_energy_sources
from ..sources.units import price_factor

EXPORT_WORDS = ("export", "feed_in", "feedin", "return", "sell", "injection")


def _sensors(hass: HomeAssistant, entry_id: str) -> list[er.RegistryEntry]:
    entries = er.async_entries_for_config_entry(er.async_get(hass), entry_id)
    return [
        entry for entry in entries if entry.domain == "sensor" and hass.states.get(entry.entity_id)
    ]


def _entry_ids(hass: HomeAssistant, domains: Iterable[str]) -> list[str]:
    return [
        entry.entry_id
        for domain in domains
        for entry in hass.config_entries.async_loaded_entries(domain)
    ]


def _installed_price(hass: HomeAssistant) -> str | None:
    """Return an import price sensor of an integration that we know, the all-in one first."""
    found = [
        entry
        for entry_id in _entry_ids(hass, DIALECTS)
        for entry in _sensors(hass, entry_id)
        if (state := hass.states.get(entry.entity_id))
        and price_factor(state.attributes)
        and not any(word in entry.unique_id.lower() for word in (*EXPORT_WORDS, "gas"))
    ]
    words = ("all_in", "total", "buy", "current")
    best = max(
        found, key=lambda entry: [word in entry.unique_id.lower() for word in words], default=None
    )
    return best.entity_id if best else None


async def async_suggestions(hass: HomeAssistant) -> dict[str, Any]:
    """Return settings in the stored form, as far as they can be told."""
    grid = next(iter(await async_energy_sources(hass, "grid")), None) or {}
    solar = await async_energy_sources(hass, "solar")
    found: dict[str, Any] = {}
    for key, suffix in ((CONF_IMPORT, ""), (CONF_EXPORT, "_export")):
        if entity_id := grid.get(f"entity_energy_price{suffix}"):
            found[key] = {"type": "entity", "entity_id": entity_id}
        elif (price := grid.get(f"number_energy_price{suffix}")) is not None:
            found[key] = {"type": "fixed", "price": price}
    if CONF_IMPORT not in found and (entity_id := _installed_price(hass)):
        found[CONF_IMPORT] = {"type": "entity", "entity_id": entity_id}
    forecasts = [
        entry_id for source in solar for entry_id in source.get("config_entry_solar_forecast") or ()
    ]
    sensors = (
        _sensors(hass, entry_id)
        for entry_id in dict.fromkeys(forecasts or _entry_ids(hass, PV_DIALECTS)[:1])
    )
    found[CONF_PV] = [entries[0].entity_id for entries in sensors if entries]
    # One of several arrays' sensors would make the whole forecast look too high.
    if len(solar) == 1:
        choices = (
            solar[0].get("stat_rate"),
            None if found[CONF_PV] else solar[0].get("stat_energy_from"),
        )
        found[CONF_PV_POWER] = next(
            (item for item in choices if item and hass.states.get(item)), None
        )
    if hass.states.get(grid.get("stat_rate") or ""):
        found[CONF_GRID_POWER] = grid["stat_rate"]
    found[CONF_OUTDOOR] = next(iter(hass.states.async_entity_ids("weather")), None)
    return {key: value for key, value in found.items() if value}
