"""The mode and the setpoint of a climate entity."""

from datetime import datetime
import math

from homeassistant.const import UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.util.unit_conversion import TemperatureConverter

from ..helpers.states import from_celsius, known_state, shown_unit, to_celsius, to_number
from .actuator import Actuator
from .attribution import Move
from .known import preset_of

RANGE = ("target_temp_low", "target_temp_high")
# In usual steps. Some devices widen a narrower range by themselves.
NARROWEST_RANGE = 4
# A curve's offset ends below any room's temperature. A flow's begins near it and goes far beyond.
OFFSET_ENDS_BELOW_C = 16
FLOW_BEGINS_FROM_C = 15
FLOW_REACHES_C = 45


def _range_c(hass: HomeAssistant, entity_id: str) -> tuple[float, float] | None:
    if not entity_id.startswith("climate.") or (state := hass.states.get(entity_id)) is None:
        return None
    unit = shown_unit(hass, state)
    low_c = to_celsius(state.attributes.get("min_temp"), unit)
    high_c = to_celsius(state.attributes.get("max_temp"), unit)
    return None if low_c is None or high_c is None else (low_c, high_c)


def sets_offset(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether a climate entity's setpoint is the offset of a heating curve."""
    range_c = _range_c(hass, entity_id)
    return range_c is not None and range_c[0] < 0 < range_c[1] < OFFSET_ENDS_BELOW_C


def sets_water(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether it is that or a flow temperature, and so no room's temperature."""
    range_c = _range_c(hass, entity_id)
    is_flow = (
        range_c is not None and range_c[0] >= FLOW_BEGINS_FROM_C and range_c[1] >= FLOW_REACHES_C
    )
    return is_flow or sets_offset(hass, entity_id)


class HvacModeActuator(Actuator[str]):
    """The HVAC mode. It is always sent on its own, since many devices ignore it otherwise."""

    # It has a timetable in `auto`, to which it is known to go back.
    has_timetable = False

    def __init__(self, hass: HomeAssistant, entity_id: str, *, heats_in_auto: bool = False) -> None:
        """With `heats_in_auto`, `auto` stands in for `heat` on a device that only heats."""
        super().__init__(hass, entity_id)
        self._heats_in_auto = heats_in_auto

    @property
    def _auto_is_heat(self) -> bool:
        return self._heats_in_auto and self.first_of("cool", "auto") == "auto"

    def read(self) -> str | None:
        """Return the mode."""
        return state.state if (state := known_state(self.hass, self.entity_id)) else None

    def same(self, value: str, target: str) -> bool:
        """Accept `auto` where it stands in for `heat`."""
        return value == target or ((value, target) == ("auto", "heat") and self._auto_is_heat)

    @property
    def left_to_itself(self) -> bool:
        """Whether it is on its timetable."""
        return self.has_timetable and self.read() == "auto"

    async def async_send(self, target: str) -> None:
        """Set the mode."""
        mode = "auto" if target == "heat" and self._auto_is_heat else target
        await self.async_call("set_hvac_mode", hvac_mode=mode)

    def first_of(self, *modes: str) -> str | None:
        """Return the first of these modes that the device has."""
        offered = self.attributes.get("hvac_modes", ())
        return next((mode for mode in modes if mode in offered), None)


class SetpointActuator(Actuator[tuple[float, ...]]):
    """One target temperature or a range of two, in the unit that Home Assistant shows."""

    _mode: str | None = None
    _units: tuple[str, str] | None = None

    @property
    def _shown_unit(self) -> str:
        state = self.hass.states.get(self.entity_id)
        return shown_unit(self.hass, state) if state else self.hass.config.units.temperature_unit

    def _temperature(self, key: str) -> float | None:
        """Read an attribute, which keeps its old unit for a while after the system's changes."""
        if (value := to_number(self.attributes.get(key))) is None:
            return None
        system_unit = self.hass.config.units.temperature_unit
        return TemperatureConverter.convert(value, self._shown_unit, system_unit)

    def read(self) -> tuple[float, ...] | None:
        """Return the setpoint; which kind it is depends on the mode."""
        if (single := self._temperature("temperature")) is not None:
            return (single,)
        low, high = (self._temperature(key) for key in RANGE)
        return None if low is None or high is None else (low, high)

    def observe(self, now: datetime, *, let_go: bool = False) -> Move | None:
        """Do not take the setpoint that comes with a mode, a unit or a timetable for a person's."""
        units = self.hass.config.units.temperature_unit, self._shown_unit
        if self._units not in (None, units):
            self.forget_readings()
            self.let_go()
        self._units = units
        state = known_state(self.hass, self.entity_id)
        mode_before = self._mode
        self._mode = state.state if state else None
        move = super().observe(now, let_go=let_go)
        if self._mode != mode_before or (move is Move.UNCLEAR and self._on_timetable):
            return None
        return move

    @property
    def _on_timetable(self) -> bool:
        """Whether it says that the setpoint is its timetable's."""
        timetable = preset_of(self.hass, self.entity_id).timetable
        if timetable is None:
            return False
        key, values = timetable
        return (self._mode if key == "state" else self.attributes.get(key)) in values

    async def async_send(self, target: tuple[float, ...]) -> None:
        """Set the setpoint, or both ends of the range."""
        keys = ("temperature",) if len(target) == 1 else RANGE
        await self.async_call("set_temperature", None, **dict(zip(keys, target, strict=True)))

    @property
    def _usual_step(self) -> float:
        return 0.5 if self.hass.config.units.temperature_unit == UnitOfTemperature.CELSIUS else 1

    @property
    def _step(self) -> float:
        """The device's step, which may be in another unit; finer ones only cost commands."""
        return max(to_number(self.attributes.get("target_temp_step")) or 0, self._usual_step)

    def same(self, value: tuple[float, ...], target: tuple[float, ...]) -> bool:
        """Allow for the rounding of what is read back."""
        return _distance(value, target) < self._step / 2

    def near(self, value: tuple[float, ...], target: tuple[float, ...]) -> bool:
        """Allow for a device that rounds to steps that it has not declared."""
        return _distance(value, target) <= self._usual_step + 1e-6

    def _limited(self, value: float) -> float:
        lowest = self._temperature("min_temp")
        highest = self._temperature("max_temp")
        if lowest is not None:
            value = max(value, lowest)
        return value if highest is None else min(value, highest)

    def fit(self, value_c: float, low_c: float, high_c: float) -> float:
        """Return the nearest of the device's steps that is inside a band and its own limits."""
        step = self._step
        value, low, high = (from_celsius(self.hass, c) / step for c in (value_c, low_c, high_c))
        steps = min(max(round(value), math.ceil(low - 1e-3)), math.floor(high + 1e-3))
        return self._limited(round(steps * step, 2))

    def would_run(self, value: float, temperature_c: float | None, direction: int) -> bool:
        """Tell whether a setpoint keeps the device at work at a temperature, if one is given."""
        if temperature_c is None:
            return False
        return direction * (value - from_celsius(self.hass, temperature_c)) > -self._usual_step

    def shaped(self, value: float, other: float | None, *, heating: bool) -> tuple[float, ...]:
        """Put a setpoint in the form that the device takes now.

        In a range, the end that is not steered goes to `other`, or stays where it is.
        """
        present = self.read()
        if present is None or len(present) == 1:
            return (value,)
        if other is None:
            low, high = present
            other = high if heating else low
        gap = NARROWEST_RANGE * self._usual_step
        if heating:
            return value, self._limited(max(other, value + gap))
        return self._limited(min(other, value - gap)), value


def _distance(one: tuple[float, ...], other: tuple[float, ...]) -> float:
    return (
        max(abs(a - b) for a, b in zip(one, other, strict=True))
        if len(one) == len(other)
        else math.inf
    )
