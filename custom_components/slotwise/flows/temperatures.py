"""Temperatures between forms, in the user's unit, and what is stored, in °C."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.util.unit_conversion import TemperatureConverter, TemperatureDeltaConverter

from ..helpers.states import from_celsius
from .form import Field
from .selectors import number

CELSIUS = UnitOfTemperature.CELSIUS


def _converted(values: Mapping[str, Any], source: str, target: str, digits: int) -> dict[str, Any]:
    """Convert each value whose key says that it is a temperature, or a change of one."""
    result = dict(values)
    for key, value in values.items():
        if key.endswith(("_c", "_c_per_h")):
            converter = TemperatureConverter if key.endswith("_c") else TemperatureDeltaConverter
            result[key] = round(converter.convert(value, source, target), digits)
    return result


def to_stored(hass: HomeAssistant, answers: Mapping[str, Any]) -> dict[str, Any]:
    """Convert answers to °C."""
    return _converted(answers, hass.config.units.temperature_unit, CELSIUS, 3)


def from_stored(hass: HomeAssistant, stored: Mapping[str, Any]) -> dict[str, Any]:
    """Convert settings to the user's unit."""
    return _converted(stored, CELSIUS, hass.config.units.temperature_unit, 2)


def degree_fields(
    hass: HomeAssistant, defaults_c: Mapping[str, float], low_c: float, high_c: float
) -> dict[str, Field]:
    """Ask for temperatures, with round defaults."""
    unit = hass.config.units.temperature_unit
    box = number(from_celsius(hass, low_c), from_celsius(hass, high_c), unit)
    defaults = _converted(defaults_c, CELSIUS, unit, 1 if unit == CELSIUS else 0)
    return {key: Field(key, box, value) for key, value in defaults.items()}
