"""Prefill the site's forms from the Energy dashboard and the installed integrations."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import CONF_EXPORT, CONF_IMPORT, CONF_OUTDOOR, CONF_PV, CONF_PV_POWER
from ..sources.dialects import DIALECTS, PV_DIALECTS
from ..sources.energy_dashboard import async_energy_sources
from ..sources.siblings import EXPORT_WORDS
from ..sources.units import price_factor
from .bill_recipes import meter_peak_entity
from .meter_defaults import meter_answers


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
        and not EXPORT_WORDS.search(entry.unique_id)
        and "gas" not in entry.unique_id.lower()
    ]
    words = ("all_in", "total", "buy", "current")
    best = max(
        found, key=lambda entry: [word in entry.unique_id.lower() for word in words], default=None
    )
    return best.entity_id if best else None


def _only_price(hass: HomeAssistant) -> str | None:
    """Return the home's one sensor that shows a price for buying electricity, if there is one."""
    found = [
        state.entity_id
        for state in hass.states.async_all("sensor")
        if price_factor(state.attributes)
        and not EXPORT_WORDS.search(state.entity_id)
        and "gas" not in state.entity_id
    ]
    return found[0] if len(found) == 1 else None


def _common(sources: Iterable[Mapping[str, Any]], *keys: str) -> tuple[Any, ...]:
    """Return the values of some keys, unless the sources that have any differ in them."""
    nothing = (None,) * len(keys)
    found = {tuple(source.get(key) for key in keys) for source in sources} - {nothing}
    return found.pop() if len(found) == 1 else nothing


def _installed_forecasts(hass: HomeAssistant) -> list[str]:
    """Return each roof of one provider. A second provider would be for the same roofs."""
    return next(filter(None, (_entry_ids(hass, [domain]) for domain in PV_DIALECTS)), [])


async def async_suggestions(hass: HomeAssistant) -> dict[str, Any]:
    """Return settings in the stored form, as far as they can be told."""
    grids = await async_energy_sources(hass, "grid")
    solar = await async_energy_sources(hass, "solar")
    found: dict[str, Any] = {}
    for key, suffix in ((CONF_IMPORT, ""), (CONF_EXPORT, "_export")):
        keys = (f"entity_energy_price{suffix}", f"number_energy_price{suffix}")
        entity_id, price = _common(grids, *keys)
        if entity_id:
            found[key] = {"type": "entity", "entity_id": entity_id}
        elif price is not None:
            found[key] = {"type": "fixed", "price": price}
        elif any(grid.get(name) is not None for grid in grids for name in keys):
            # There is a meter for each tariff, and the dashboard does not know their hours.
            found[key] = {"type": "periods"}
    if CONF_IMPORT not in found and (entity_id := _installed_price(hass) or _only_price(hass)):
        found[CONF_IMPORT] = {"type": "entity", "entity_id": entity_id}
    forecasts = [
        entry_id for source in solar for entry_id in source.get("config_entry_solar_forecast") or ()
    ]
    sensors = (
        _sensors(hass, entry_id)
        for entry_id in dict.fromkeys(forecasts or _installed_forecasts(hass))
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
    (grid_power,) = _common(grids, "stat_rate")
    found |= await meter_answers(hass, grid_power if hass.states.get(grid_power or "") else None)
    found["peak_entity"] = meter_peak_entity(hass)
    found[CONF_OUTDOOR] = next(iter(hass.states.async_entity_ids("weather")), None)
    return {key: value for key, value in found.items() if value}
