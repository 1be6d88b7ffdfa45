"""Loaded by the demo's Home Assistant: builds the house, and sets Slotwise up once."""

from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.typing import ConfigType
from homeassistant.util import dt as dt_util

from dev.demo.const import READY
from dev.simulation.appliances import SwitchedLoad
from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.days import Days, Quarter, made_up, read_csv, replay
from dev.simulation.feeds import Weather, grid_sensor, price_sensor, solar_sensor
from dev.simulation.forms import async_add_load
from dev.simulation.paper_house import CAR_HOURS, ManagedHouse
from dev.simulation.tanks import Tank

DOMAIN = "simulated_house"
GRID_LIMIT_KW = 14
HOUR = timedelta(hours=1)


def _made_up_here(moment: datetime) -> Quarter:
    """Return the made-up day by the local clock; it is written for an hour east of UTC."""
    return made_up(moment + (dt_util.as_local(moment).utcoffset() or HOUR) - HOUR)


def _battery_answers(battery: HomeBattery) -> dict[str, Any]:
    modes = {f"{mode}_value": OPTIONS[mode] for mode in ("self_use", "hold", "charge")}
    return {
        "name": "Battery",
        "level_entity": battery.level.entity_id,
        "control": {"control_entity": battery.mode.entity_id, **modes},
        "advanced": {"power_entity": battery.meter.entity_id},
    }


async def _async_skip_what_is_too_late(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Drop the work whose window was mostly over when the demo began."""
    await hass.services.async_call("slotwise", "replan", blocking=True)
    plan: Any = await hass.services.async_call(
        "slotwise", "get_plan", blocking=True, return_response=True
    )
    registry = dr.async_get(hass)
    for load_id, load in plan["loads"].items():
        device = registry.async_get_device_by_identifier(("slotwise", load_id), entry.entry_id)
        if device is not None and load["shortfall"] and load["kind"] in ("interruptible", "cycle"):
            await hass.services.async_call(
                "slotwise", "skip", {"device_id": device.id}, blocking=True
            )


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Build the house."""
    options = config[DOMAIN]
    days: Days = _made_up_here
    if options.get("data"):
        rows = await hass.async_add_executor_job(read_csv, Path(options["data"]))
        first = date.fromisoformat(options["first"]) if options.get("first") else None
        days = replay(rows, dt_util.utcnow(), first)
    house = ManagedHouse(hass, days)
    if house.car.plugged and dt_util.now().hour < CAR_HOURS[1]:
        # It would have been charging for some of the night.
        house.car.level_pct = 100 - 12 * (CAR_HOURS[1] - 1 - dt_util.now().hour)
    price_sensor(house)
    solar_sensor(house)
    grid_sensor(house)
    Weather(house, "Home")
    battery = HomeBattery(house, "Inverter")
    # Left for the visitor to add.
    SwitchedLoad(house, "Pool pump relay", 0.9)
    Tank(house, "Tank")
    await house.async_start()

    async def set_up_slotwise(_: HomeAssistant) -> None:
        if options["configure"] and not hass.config_entries.async_entries("slotwise"):
            entry = await house.async_set_up_slotwise(
                import_limit_kw=GRID_LIMIT_KW, grid_power_entity="sensor.grid_power"
            )
            await async_add_load(hass, entry, "battery", _battery_answers(battery))
            for name in ("Dishwasher", "Washing machine", "Dryer"):
                house.load(name)
            await _async_skip_what_is_too_late(hass, entry)
        hass.states.async_set(READY, "on")

    async_at_started(hass, set_up_slotwise)
    return True
