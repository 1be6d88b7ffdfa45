"""The outside temperature, from a weather entity's forecast or from a sensor."""

import asyncio

from homeassistant.components.weather.const import WeatherEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from ..readings import to_celsius
from .errors import SourceError
from .series import Series
from .shapes import find_tables

TIMEOUT_S = 10


async def async_read_forecast(hass: HomeAssistant, entity_id: str) -> Series:
    """Return the hourly forecast in °C; empty for an entity that has none."""
    state = hass.states.get(entity_id)
    if (
        state is None
        or state.domain != "weather"
        or not state.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
        & WeatherEntityFeature.FORECAST_HOURLY
    ):
        return Series()
    try:
        async with asyncio.timeout(TIMEOUT_S):
            response = await hass.services.async_call(
                "weather",
                "get_forecasts",
                {"entity_id": entity_id, "type": "hourly"},
                blocking=True,
                return_response=True,
            )
    except (HomeAssistantError, TimeoutError) as err:
        raise SourceError("source_unavailable", str(err)) from err
    unit = state.attributes.get("temperature_unit", hass.config.units.temperature_unit)
    return Series.of(
        item._replace(value=value_c)
        for table in find_tables(response or {})
        for item in table.intervals("temperature")
        if (value_c := to_celsius(item.value, unit)) is not None
    )
