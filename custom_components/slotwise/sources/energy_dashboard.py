"""What the user has already told Home Assistant's Energy dashboard."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.energy.data import async_get_manager
from homeassistant.core import HomeAssistant

# What each meter adds to the house's use. A battery's directions are from its own side.
SIGNS = {
    "stat_energy_from": 1,
    "stat_energy_to": -1,
    "stat_energy_from_grid": -1,
    "stat_energy_from_solar": -1,
    "stat_energy_to_home": 1,
    "stat_energy_to_grid": 1,
}


async def async_energy_sources(hass: HomeAssistant, kind: str) -> list[Mapping[str, Any]]:
    """Return the dashboard's sources of one kind: `grid`, `solar`, `battery` or `home`."""
    if "energy" not in hass.config.components or not (data := (await async_get_manager(hass)).data):
        return []
    return [source for source in data["energy_sources"] if source["type"] == kind]


async def async_energy_devices(hass: HomeAssistant) -> list[Mapping[str, Any]]:
    """Return the dashboard's single devices."""
    if "energy" not in hass.config.components or not (data := (await async_get_manager(hass)).data):
        return []
    return list(data["device_consumption"])


async def async_house_meters(hass: HomeAssistant) -> dict[str, int]:
    """Return the statistics that add up to the house's use, each with its sign."""
    if homes := await async_energy_sources(hass, "home"):
        return {homes[0]["stat_energy_to"]: 1}
    if not await async_energy_sources(hass, "grid"):
        return {}
    return {
        statistic_id: sign
        for kind in ("grid", "solar", "battery")
        for source in await async_energy_sources(hass, kind)
        for key, sign in SIGNS.items()
        if (statistic_id := source.get(key))
    }
