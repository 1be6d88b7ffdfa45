"""A number entity that sets a temperature."""

import math

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, UnitOfTemperature
from homeassistant.util.unit_conversion import TemperatureConverter

from ..helpers.states import read_number, to_celsius, to_number
from .actuator import Actuator
from .power_number import within_range

# Finer steps only cost commands.
LEAST_STEP = 0.5


class TemperatureNumber(Actuator[float]):
    """Its values are in the entity's own unit, which is Home Assistant's if it names none."""

    @property
    def _unit(self) -> str:
        unit = self.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
        return str(unit or self.hass.config.units.temperature_unit)

    @property
    def _step(self) -> float:
        return max(to_number(self.attributes.get("step")) or 0, LEAST_STEP)

    @property
    def highest_c(self) -> float | None:
        """The end of its range."""
        return to_celsius(self.attributes.get("max"), self._unit)

    def fit(self, value_c: float, high_c: float) -> float:
        """Return the nearest value that it takes, up to a temperature."""
        value, high = (
            TemperatureConverter.convert(item, UnitOfTemperature.CELSIUS, self._unit) / self._step
            for item in (value_c, high_c)
        )
        steps = min(round(value), math.floor(high + 1e-3))
        return within_range(round(steps * self._step, 2), self.attributes)

    def read(self) -> float | None:
        """Return the value."""
        return read_number(self.hass, self.entity_id)

    def same(self, value: float, target: float) -> bool:
        """Allow for the rounding of what is read back."""
        return abs(value - target) < self._step / 2

    def near(self, value: float, target: float) -> bool:
        """Allow for a device that keeps whole degrees Celsius."""
        return abs(value - target) <= max(self._step / 2, 1)

    async def async_send(self, target: float) -> None:
        """Set the value."""
        await self.async_call("set_value", value=target)
