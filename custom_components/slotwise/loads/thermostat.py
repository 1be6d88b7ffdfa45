"""The mode and the setpoint of a climate entity."""

import math

from homeassistant.const import UnitOfTemperature

from ..readings import from_celsius, to_number
from .channel import Channel, Command


class ModeChannel(Channel[str]):
    """The HVAC mode. It is always sent on its own, since many devices ignore it otherwise."""

    def read(self) -> str | None:
        """Return the mode."""
        return self.state.state if self.state else None

    def command(self, target: str) -> Command:
        """Set the mode."""
        return "set_hvac_mode", {"hvac_mode": target}

    def first_of(self, *modes: str) -> str | None:
        """Return the first of these modes that the device has."""
        offered = self.attributes.get("hvac_modes", ())
        return next((mode for mode in modes if mode in offered), None)


class SetpointChannel(Channel[float]):
    """The target temperature, in the unit that Home Assistant shows."""

    def read(self) -> float | None:
        """Return the setpoint."""
        return to_number(self.attributes.get("temperature"))

    def command(self, target: float) -> Command:
        """Set the setpoint."""
        return "set_temperature", {"temperature": target}

    @property
    def _usual_step(self) -> float:
        return 0.5 if self.hass.config.units.temperature_unit == UnitOfTemperature.CELSIUS else 1

    @property
    def step(self) -> float:
        """The device's step, which may be in another unit; finer ones only cost commands."""
        return max(to_number(self.attributes.get("target_temp_step")) or 0, self._usual_step)

    def same(self, value: float, target: float) -> bool:
        """Allow for the rounding of what is read back."""
        return abs(value - target) < self.step / 2

    def near(self, value: float, target: float) -> bool:
        """Allow for a device that rounds to steps that it has not declared."""
        return abs(value - target) <= self._usual_step + 1e-6

    def fit(self, value_c: float, low_c: float, high_c: float) -> float:
        """Return the nearest of the device's steps that is inside a band and its own limits."""
        step = self.step
        value, low, high = (from_celsius(self.hass, c) / step for c in (value_c, low_c, high_c))
        steps = min(max(round(value), math.ceil(low - 1e-3)), math.floor(high + 1e-3))
        attributes = self.attributes
        least, most = attributes.get("min_temp", -math.inf), attributes.get("max_temp", math.inf)
        return float(min(max(round(steps * step, 2), least), most))
