"""Slotwise plans a home's flexible loads together, and switches them."""

from functools import partial

from homeassistant.const import Platform
from homeassistant.core import HassJob, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.typing import ConfigType

from .card import async_register_card
from .const import DOMAIN
from .coordinator import Coordinator, SlotwiseConfigEntry
from .entity import register_devices
from .helpers.issues import clear
from .insight.tracker import Tracker, history_store
from .services import register_services
from .websocket import register_websocket

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.CALENDAR,
    Platform.EVENT,
    Platform.NUMBER,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TIME,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions and the card."""
    register_services(hass)
    register_websocket(hass)
    await async_register_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> bool:
    """Set up the site and its loads."""
    entry.runtime_data = coordinator = Coordinator(hass, entry)
    await coordinator.async_load()
    register_devices(coordinator)
    coordinator.history = Tracker(coordinator)
    await coordinator.history.async_start()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    entry.async_on_unload(entry.add_update_listener(_async_edited))
    shut_down = HassJob(partial(_async_stop, coordinator, shutting_down=True))
    remove_job = hass.async_add_shutdown_job(shut_down)
    entry.async_on_unload(remove_job)
    entry.async_on_unload(async_at_started(hass, coordinator.start))
    return True


async def _async_stop(coordinator: Coordinator, *, shutting_down: bool = False) -> None:
    await coordinator.async_stop(shutting_down=shutting_down)
    await coordinator.history.async_stop()


async def _async_edited(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> None:
    await entry.runtime_data.async_apply_edits()


async def async_unload_entry(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> bool:
    """Stop. A reload leaves the devices as they are; disabling gives them back."""
    await _async_stop(entry.runtime_data)
    clear(hass)
    if entry.disabled_by is not None:
        await entry.runtime_data.async_hand_back()
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> None:
    """Give the devices back and delete what was stored."""
    coordinator = Coordinator(hass, entry)
    await coordinator.async_load()
    await coordinator.async_hand_back(removed=True)
    await coordinator.progress_store.async_remove()
    await coordinator.sources_store.async_remove()
    await coordinator.meter.store.async_remove()
    await history_store(hass, entry.entry_id).async_remove()
