"""Slotwise plans a home's flexible loads together, and switches them."""

from functools import partial

from homeassistant.const import Platform
from homeassistant.core import HassJob, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.typing import ConfigType

from .card import async_register_card, remove_panel, show_panel
from .const import DOMAIN
from .data import SlotwiseConfigEntry, SlotwiseData
from .entity import register_devices
from .helpers.issues import clear
from .services import register_services
from .websocket import register_websocket

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.CALENDAR,
    Platform.DATETIME,
    Platform.EVENT,
    Platform.NUMBER,
    Platform.SELECT,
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
    data = SlotwiseData(hass, entry)
    entry.runtime_data = data
    await data.async_load()
    show_panel(hass, in_sidebar=data.loads.sidebar)
    register_devices(data)
    await data.tracker.async_start()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    entry.async_on_unload(entry.add_update_listener(_async_edited))
    shut_down = HassJob(partial(data.async_stop, shutting_down=True))
    entry.async_on_unload(hass.async_add_shutdown_job(shut_down))
    entry.async_on_unload(async_at_started(hass, data.start))
    return True


async def _async_edited(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> None:
    await entry.runtime_data.async_apply_edits()


async def async_unload_entry(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> bool:
    """Stop. A reload leaves the devices as they are; disabling gives them back."""
    await entry.runtime_data.async_stop()
    clear(hass)
    if entry.disabled_by is not None:
        await entry.runtime_data.loads.async_hand_back(removed=False)
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: SlotwiseConfigEntry) -> None:
    """Give the devices back and delete what was stored."""
    remove_panel(hass)
    data = SlotwiseData(hass, entry)
    await data.async_load()
    await data.async_remove()
