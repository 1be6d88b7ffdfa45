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
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..helpers.states import read_number, to_number
from ..helpers.wiring import Wiring
from .actuator import Actuator

NUMBERS = ("number", "input_number")
UNITS = (UnitOfPower.WATT, UnitOfPower.KILO_WATT, UnitOfElectricCurrent.AMPERE, PERCENTAGE)
# A power that was entered may be this much above what the number gives, for rounding.
REACH = 1.05


def kw_per_unit(attributes: Mapping[str, Any], full_kw: float, volts: float | None) -> float | None:
    """Return the power of one of the number's units, if that can be told."""
    factors: dict[object, float | None] = {
        UnitOfPower.WATT: 0.001,
        UnitOfPower.KILO_WATT: 1,
        UnitOfElectricCurrent.AMPERE: volts / 1000 if volts else None,
        PERCENTAGE: full_kw / 100,
    }
    return factors.get(attributes.get(ATTR_UNIT_OF_MEASUREMENT))


def described(hass: HomeAssistant, entity_id: str) -> Mapping[str, Any]:
    """Return a number's unit, range and step, also while its integration is not there."""
    if (state := hass.states.get(entity_id)) is not None:
        return state.attributes
    if (entry := er.async_get(hass).async_get(entity_id)) is None:
        return {}
    return {**(entry.capabilities or {}), ATTR_UNIT_OF_MEASUREMENT: entry.unit_of_measurement}


def full_value(
    attributes: Mapping[str, Any], full_kw: float, wiring: Wiring, phase: str | None
) -> float | None:
    """Return a heater's full power in the number's unit. It has three phases if one is too few."""
    kw_per_amp = wiring.kw_per_amp(1, phase)
    one_phase_kw = (to_number(attributes.get("max")) or math.inf) * kw_per_amp
    if full_kw > one_phase_kw * REACH and wiring.phases in (None, 3):
        kw_per_amp = wiring.kw_per_amp(3)
    unit_kw = kw_per_unit(attributes, full_kw, 1000 * kw_per_amp)
    return full_kw / unit_kw if unit_kw else None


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


class PowerNumber(Actuator[float]):
    """A heater or a diverter, set to a share of its full power."""

    def __init__(
        self, hass: HomeAssistant, entity_id: str, full_kw: float, wiring: Wiring, phase: str | None
    ) -> None:
        """Take the power that 100% stands for, and where it hangs."""
        super().__init__(hass, entity_id)
        self._full_kw = full_kw
        self._wiring = wiring
        self._phase = phase

    @property
    def _full_value(self) -> float | None:
        return full_value(self.attributes, self._full_kw, self._wiring, self._phase)

    def steps(self, most: int) -> int:
        """Return into how many even steps, all of which it takes, its power divides."""
        attributes = described(self.hass, self.entity_id)
        value = full_value(attributes, self._full_kw, self._wiring, self._phase)
        step = to_number(attributes.get("step"))
        if not value or not step:
            return most
        count = max(math.floor(value / step + 1e-6), 1)
        even = max(number for number in range(1, most + 1) if count % number == 0)
        return even if even >= most / 2 else min(count, most)

    def read(self) -> float | None:
        """Return the share that is set."""
        value = read_number(self.hass, self.entity_id)
        full_value = self._full_value
        return None if value is None or full_value is None else value / full_value

    def _value(self, share: float) -> float:
        return on_step(share * (self._full_value or 0), self.attributes)

    def same(self, value: float, target: float) -> bool:
        """Compare what the entity would make of both."""
        return self._value(value) == self._value(target)

    def falls_back_to(self, value: float) -> bool:
        """Expect a diverter to stop when it has not been told anything for a while."""
        return value == 0

    async def async_send(self, target: float) -> None:
        """Set the power."""
        await self.async_call("set_value", value=self._value(target))
