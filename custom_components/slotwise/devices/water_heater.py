"""The ways to drive a water heater entity."""

from typing import Any

from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State

from ..helpers.states import to_number
from .actuator import Actuator
from .climate import SetpointActuator
from .hvac_units import Order, Relay, RoomUnit

# Modes in which a tank heats by electricity, the thriftiest first.
HEATING_MODES = ("heat_pump", "eco", "electric", "on", "performance", "high_demand")


class TankPower(Actuator[bool]):
    """A water heater entity's on and off, or else a heating mode and the mode `off`."""

    def read(self) -> bool | None:
        """Return whether the mode is any but off; a working tank's may be unknown."""
        state = self.hass.states.get(self.entity_id)
        return None if state is None or state.state == STATE_UNAVAILABLE else state.state != "off"

    async def async_send(self, target: bool) -> None:
        """Prefer the mode, since `turn_off` can stop a whole heat pump."""
        modes = self.attributes.get("operation_list") or ()
        heating = [mode for mode in (*HEATING_MODES, *modes) if mode in modes and mode != "off"]
        if "off" in modes and heating:
            await self.async_call(
                "set_operation_mode", operation_mode=heating[0] if target else "off"
            )
        else:
            await self.async_call("turn_on" if target else "turn_off")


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
        return bool(self._power.read())

    def working(self, state: State) -> float | None:
        """Infer it, since the state is only the mode."""
        target, current = (
            to_number(state.attributes.get(key)) for key in ("temperature", "current_temperature")
        )
        if state.state in ("off", STATE_UNAVAILABLE):
            return 0 if state.state == "off" else None
        if target is None:
            return 1
        return None if current is None else float(current < target - 0.4)

    async def async_drive(self, order: Order) -> None:
        """Send the setpoint, which Home Assistant does not check against the tank's limits."""
        features = self._setpoint.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
        if not features & Feature.TARGET_TEMPERATURE:
            await self._power.async_set(order.on)
            return
        value = self._setpoint.fit(order.setpoint_c, order.low_c, order.high_c)
        modes = self._setpoint.attributes.get("operation_list") or ()
        has_off = "off" in modes or bool(features & Feature.ON_OFF)
        must_stop = has_off and self._setpoint.would_run(value, order.stop_at_c, order.direction)
        await self._power.async_set(not must_stop)
        if not must_stop:
            await self._setpoint.async_set((value,))

    async def async_hand_back(self, order: Order) -> None:
        """Leave it on, in the middle of the band."""
        await self.async_drive(order)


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
