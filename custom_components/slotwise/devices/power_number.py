"""A number entity that sets a power, in W, kW, A or %."""

from collections.abc import Mapping
import math
from typing import Any

from homeassistant.const import (
    ATTR_UNIT_OF_MEASUREMENT,
    PERCENTAGE,
    UnitOfElectricCurrent,
    UnitOfPower,
)

from ..helpers.states import to_number

NUMBERS = ("number", "input_number")
UNITS = (UnitOfPower.WATT, UnitOfPower.KILO_WATT, UnitOfElectricCurrent.AMPERE, PERCENTAGE)


def kw_per_unit(attributes: Mapping[str, Any], full_kw: float, volts: float | None) -> float | None:
    """Return the power of one of the number's units, if that can be told."""
    factors: dict[object, float | None] = {
        UnitOfPower.WATT: 0.001,
        UnitOfPower.KILO_WATT: 1,
        UnitOfElectricCurrent.AMPERE: volts / 1000 if volts else None,
        PERCENTAGE: full_kw / 100,
    }
    return factors.get(attributes.get(ATTR_UNIT_OF_MEASUREMENT))


def within_range(value: float, attributes: Mapping[str, Any]) -> float:
    """Return the nearest value that the entity takes; it raises outside its range."""
    low = to_number(attributes.get("min"))
    high = to_number(attributes.get("max"))
    value = value if low is None else max(value, low)
    return value if high is None else min(value, high)


def on_step(value: float, attributes: Mapping[str, Any]) -> float:
    """Round a value towards zero to the entity's step, and keep it in its range."""
    if step := to_number(attributes.get("step")):
        value = math.copysign(step * math.floor(abs(value) / step + 1e-6), value)
    return round(within_range(value, attributes), 3)
