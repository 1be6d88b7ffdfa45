"""Read entities in our units. Unknown is None, never zero."""

import math

from homeassistant.const import (
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_CLOSED,
    STATE_CLOSING,
    STATE_OFF,
    STATE_ON,
    STATE_OPEN,
    STATE_OPENING,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    UnitOfEnergy,
    UnitOfPower,
    UnitOfTemperature,
    UnitOfTime,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.unit_conversion import (
    BaseUnitConverter,
    DurationConverter,
    EnergyConverter,
    PowerConverter,
    TemperatureConverter,
)

from ..const import DOMAIN

THERMOSTATS = ("climate", "water_heater")
# For each thermostat: its limits as last seen, and the unit that they were in.
SHOWN_UNITS: HassKey[dict[str, tuple[object, str]]] = HassKey(f"{DOMAIN}_shown_units")

IS_ON = {
    STATE_ON: True,
    STATE_OFF: False,
    STATE_OPEN: True,
    STATE_OPENING: True,
    STATE_CLOSED: False,
    STATE_CLOSING: False,
}


def to_number(value: object) -> float | None:
    """Return a finite number from a number or its text."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        return None
    try:
        number = float(value)
    except ValueError, OverflowError:
        return None
    return number if math.isfinite(number) else None


def known_state(hass: HomeAssistant, entity_id: str | None) -> State | None:
    """Return an entity's state, unless it is missing, unavailable or unknown."""
    state = hass.states.get(entity_id) if entity_id else None
    return None if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN) else state


def read_on(hass: HomeAssistant, entity_id: str | None) -> bool | None:
    """Read anything that is on or off, or a valve."""
    state = known_state(hass, entity_id)
    return IS_ON.get(state.state) if state else None


def read_number(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """Read a numeric state as it stands."""
    state = known_state(hass, entity_id)
    return to_number(state.state) if state else None


def read_kw(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """Read a power sensor; its unit is read each time, since users can change it."""
    return state_kw(state) if (state := known_state(hass, entity_id)) else None


def read_load_kw(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """Read the power of a device that only draws, whichever way round its clamp is."""
    power_kw = read_kw(hass, entity_id)
    return None if power_kw is None else abs(power_kw)


def _converted(
    value: object, unit: object, converter: type[BaseUnitConverter], to_unit: str
) -> float | None:
    """Convert a number, if both it and its unit make sense."""
    if (number := to_number(value)) is None or unit not in converter.VALID_UNITS:
        return None
    return converter.convert(number, str(unit), to_unit)


def read_kwh(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """Read an energy sensor."""
    if (state := known_state(hass, entity_id)) is None:
        return None
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
    return _converted(state.state, unit, EnergyConverter, UnitOfEnergy.KILO_WATT_HOUR)


def state_kw(state: State) -> float | None:
    """Return the power that a state stands for."""
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
    return _converted(state.state, unit, PowerConverter, UnitOfPower.KILO_WATT)


def read_minutes(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """Read a duration; one without a unit is in hours."""
    if (state := known_state(hass, entity_id)) is None:
        return None
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) or UnitOfTime.HOURS
    return _converted(state.state, unit, DurationConverter, UnitOfTime.MINUTES)


def to_celsius(value: object, unit: object) -> float | None:
    """Convert a temperature, if both it and its unit make sense."""
    return _converted(value, unit, TemperatureConverter, UnitOfTemperature.CELSIUS)


def from_celsius(hass: HomeAssistant, value_c: float) -> float:
    """Convert a temperature to the unit that Home Assistant shows."""
    return hass.config.units.temperature(value_c, UnitOfTemperature.CELSIUS)


def shown_unit(hass: HomeAssistant, state: State) -> str:
    """Return the unit of a thermostat's attributes.

    After the unit system has changed they keep the old unit until the entity is next written,
    which shows in its limits.
    """
    system_unit = hass.config.units.temperature_unit
    limits = state.attributes.get("min_temp"), state.attributes.get("max_temp")
    if None in limits:
        return system_unit
    known = hass.data.setdefault(SHOWN_UNITS, {})
    if state.entity_id not in known or known[state.entity_id][0] != limits:
        known[state.entity_id] = limits, system_unit
    return known[state.entity_id][1]


def state_celsius(hass: HomeAssistant, state: State) -> float | None:
    """Return the temperature that a sensor, thermostat or weather entity measures."""
    system_unit = hass.config.units.temperature_unit
    attributes = state.attributes
    # The recorder's states have no `domain`.
    domain = state.entity_id.partition(".")[0]
    if domain in THERMOSTATS:
        return to_celsius(attributes.get("current_temperature"), system_unit)
    if domain == "weather":
        unit = attributes.get("temperature_unit", system_unit)
        return to_celsius(attributes.get("temperature"), unit)
    return to_celsius(state.state, attributes.get(ATTR_UNIT_OF_MEASUREMENT, system_unit))


def read_celsius(hass: HomeAssistant, entity_id: str | None) -> float | None:
    """Read a temperature; a weather entity has one even when its condition is unknown."""
    state = hass.states.get(entity_id) if entity_id else None
    if state is None or state.state == STATE_UNAVAILABLE:
        return None
    if state.domain in THERMOSTATS:
        return to_celsius(state.attributes.get("current_temperature"), shown_unit(hass, state))
    return state_celsius(hass, state)


def rounded(value: float | None, digits: int = 2) -> float | None:
    """Round a figure for display, without a negative zero; NaN is unknown."""
    return None if value is None or math.isnan(value) else round(float(value), digits) + 0.0
