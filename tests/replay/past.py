"""Give a home a past in its recorder, and replay it."""

from homeassistant.components.energy.data import async_get_manager
from homeassistant.components.recorder.models import StatisticMeanType
from homeassistant.components.recorder.statistics import async_import_statistics
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from dev.simulation.host import HOUR, at

UNIT_CLASSES = {"kWh": "energy", "kW": "power", "W": "power", "°C": "temperature"}


def hours(value_at, days=3):
    """Return the hours up to last midnight, each with its value for the local time."""
    starts = (at("00:00", -days) + index * HOUR for index in range(24 * days))
    return {start: value_at(dt_util.as_local(start)) for start in starts}


async def record(home, statistic_id, unit, values):
    """Write hourly statistics. A meter goes on counting through the hours that are None."""
    meter = unit == "kWh"
    rows = []
    total = 0
    for start, value in values.items():
        total += value or 0
        if value is not None:
            rows.append({"start": start} | ({"sum": total} if meter else {"mean": value}))
    metadata = {
        "statistic_id": statistic_id,
        "source": "recorder",
        "name": None,
        "has_sum": meter,
        "mean_type": StatisticMeanType.NONE if meter else StatisticMeanType.ARITHMETIC,
        "unit_class": UNIT_CLASSES.get(unit),
        "unit_of_measurement": unit,
    }
    async_import_statistics(home.hass, metadata, rows)
    await async_wait_recording_done(home.hass)


async def dashboard(home, devices=(), **grid):
    """Name `sensor.bought`, `sold`, `sun`, `charged` and `discharged` in the Energy dashboard."""
    await async_setup_component(home.hass, "energy", {})
    costs = {"stat_cost": "x:cost", "stat_compensation": "x:pay", "cost_adjustment_day": 0}
    sources = [
        {"type": "grid", "stat_energy_from": "sensor.bought", "stat_energy_to": "sensor.sold"}
        | costs
        | grid,
        {"type": "solar", "stat_energy_from": "sensor.sun"},
        {
            "type": "battery",
            "stat_energy_from": "sensor.discharged",
            "stat_energy_to": "sensor.charged",
        },
    ]
    manager = await async_get_manager(home.hass)
    await manager.async_update({"energy_sources": sources, "device_consumption": list(devices)})


async def replay(home, days=3, context=None, **fields):
    return await home.hass.services.async_call(
        "slotwise",
        "replay",
        {"days": days, **fields},
        blocking=True,
        context=context,
        return_response=True,
    )


def said(result):
    return {note["key"]: note["names"] for note in result["assumptions"]}
