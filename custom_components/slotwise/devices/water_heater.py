"""The ways to drive a water heater entity."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any

from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State

from ..helpers.states import to_number
from .actuator import Actuator
from .climate import SetpointActuator
from .hvac_units import Order, Relay, RoomUnit

# Modes in which a tank heats by electricity, the thriftiest first.
HEATING_MODES = ("heat_pump", "eco", "electric", "performance", "high_demand")
# Beside one of these, which simply heat, one of the next is the tank's timetable.
PLAIN_MODES = ("on", "heat", "manual")
TIMETABLE_MODES = ("auto", "schedule", "eco")


class TankMode(Enum):
    """What a water heater's many modes come down to."""

    OFF = auto()
    ON = auto()
    TIMETABLE = auto()


class TankPower(Actuator[TankMode]):
    """A water heater entity's on and off, or else a heating mode and the mode `off`."""

    def _first_of(self, modes: Iterable[str]) -> str | None:
        offered = self.attributes.get("operation_list") or ()
        return next((mode for mode in modes if mode in offered and mode != "off"), None)

    @property
    def timetable_mode(self) -> str | None:
        """The mode in which it heats only at its own times, if it has one."""
        return self._first_of(TIMETABLE_MODES) if self._first_of(PLAIN_MODES) else None

    def mode_of(self, state: State) -> TankMode:
        """Sort a state; a working tank's may be unknown."""
        if state.state == "off":
            return TankMode.OFF
        return TankMode.TIMETABLE if state.state == self.timetable_mode else TankMode.ON

    def read(self) -> TankMode | None:
        """Return what its mode comes down to."""
        state = self.hass.states.get(self.entity_id)
        return None if state is None or state.state == STATE_UNAVAILABLE else self.mode_of(state)

    @property
    def left_to_itself(self) -> bool:
        """Whether it is on its timetable."""
        return self.read() is TankMode.TIMETABLE

    async def async_send(self, target: TankMode) -> None:
        """Prefer the mode, since `turn_off` can stop a whole heat pump."""
        offered = self.attributes.get("operation_list") or ()
        heating = self._first_of((*HEATING_MODES, *offered))
        if self.timetable_mode:
            heating = self._first_of(PLAIN_MODES)
        modes = {TankMode.OFF: "off", TankMode.ON: heating, TankMode.TIMETABLE: self.timetable_mode}
        by_timetable = self.timetable_mode and target is not TankMode.OFF
        if by_timetable or ("off" in offered and heating):
            await self.async_call("set_operation_mode", operation_mode=modes[target])
        else:
            await self.async_call("turn_off" if target is TankMode.OFF else "turn_on")


class WaterHeater(RoomUnit):
    """A water heater entity, steered by its setpoint or else turned on and off."""

    measures = True

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the power and the setpoint."""
        self.entity_id = entity_id
        self._power = TankPower(hass, entity_id)
        self._setpoint = SetpointActuator(hass, entity_id)
        self.actuators: list[Actuator[Any]] = [self._power, self._setpoint]

    @property
    def on(self) -> bool:
        """Whether it is in any mode but off."""
        return self._power.read() not in (None, TankMode.OFF)

    def working(self, state: State) -> float | None:
        """Infer it, since the state is only the mode."""
        target, current = (
            to_number(state.attributes.get(key)) for key in ("temperature", "current_temperature")
        )
        if state.state in ("off", STATE_UNAVAILABLE):
            return 0 if state.state == "off" else None
        if target is None:
            return 1 if self._power.mode_of(state) is TankMode.ON else None
        return None if current is None else float(current < target - 0.4)

    async def async_drive(self, order: Order) -> None:
        """Send the setpoint, which Home Assistant does not check against the tank's limits."""
        self.found_in_auto |= self._power.target is None and self._power.left_to_itself
        features = self._setpoint.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
        if not features & Feature.TARGET_TEMPERATURE:
            await self._power.async_set(TankMode.ON if order.on else TankMode.OFF)
            return
        value = self._setpoint.fit(order.setpoint_c, order.low_c, order.high_c)
        modes = self._setpoint.attributes.get("operation_list") or ()
        has_off = "off" in modes or bool(features & Feature.ON_OFF)
        must_stop = has_off and self._setpoint.would_run(value, order.stop_at_c, order.direction)
        await self._power.async_set(TankMode.OFF if must_stop else TankMode.ON)
        if not must_stop:
            await self._setpoint.async_set((value,))

    async def async_hand_back(self, order: Order) -> None:
        """Leave it on its timetable if it was found so, or else on, in the middle of the band."""
        if not self.found_in_auto:
            await self.async_drive(order)
        else:
            self._setpoint.let_go()
            await self._power.async_set(TankMode.TIMETABLE)


class TankRelay(Relay):
    """An element on a plain switch. Every tank has a thermostat of its own behind that."""

    regulates = True

    async def async_hand_back(self, order: Order) -> None:
        """Turn on, or there would be no hot water."""
        await self.async_drive(order)

    async def async_shut_down(self) -> None:
        """Leave it as it is."""


def make_tank_unit(hass: HomeAssistant, entity_id: str) -> RoomUnit:
    """Choose the way to drive an entity."""
    return (
        WaterHeater(hass, entity_id)
        if entity_id.startswith("water_heater.")
        else TankRelay(hass, entity_id)
    )
