"""The heaters and air conditioners of a room, and the three ways to drive one."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State

from ..helpers.states import IS_ON
from .actuator import Actuator
from .climate import HvacModeActuator, SetpointActuator, sets_water
from .known import preset_of
from .on_off import SwitchActuator

HEAT = 1
COOL = -1


@dataclass(frozen=True, kw_only=True)
class Order:
    """What one unit is to do now."""

    on: bool
    direction: int
    # Where the unit is steered by setpoint: the value, and the band that it must stay in.
    setpoint_c: float
    low_c: float
    high_c: float
    # The unit both heats and cools, so both ends of a range are ours.
    both: bool = False
    # A limit needs it to stop at this temperature, even if that takes turning it off.
    stop_at_c: float | None = None
    # For a unit that is steered without a setpoint: how far from its own setting.
    shift: float = 0

    def read_higher(self, offset_k: float) -> Order:
        """Return the same for a thermostat that reads this much above the room."""
        return replace(
            self,
            setpoint_c=self.setpoint_c + offset_k,
            low_c=self.low_c + offset_k,
            high_c=self.high_c + offset_k,
            stop_at_c=None if self.stop_at_c is None else self.stop_at_c + offset_k,
        )


def reported_work(state: State) -> float | None:
    """Return 1 if a thermostat says that it is at work, 0 if not, and None if it does not say."""
    if state.state != STATE_UNAVAILABLE and (action := state.attributes.get("hvac_action")):
        return float(action in ("heating", "cooling", "preheating", "defrosting"))
    return None


class RoomUnit(ABC):
    """One device in a room."""

    entity_id: str
    actuators: Sequence[Actuator[Any]]
    # Its entity has the temperature.
    measures = False
    # It has a thermostat of its own, to which it can be left.
    regulates = True
    # It was on its own timetable when Slotwise took it over, and goes back to that.
    found_in_auto = False

    @property
    @abstractmethod
    def on(self) -> bool:
        """Whether the device is switched on."""

    def working(self, state: State) -> float | None:
        """Return 1 if a state says that it is at work, 0 if not, and None if it does not say."""
        on = IS_ON.get(state.state)
        return None if on is None else float(on)

    @abstractmethod
    async def async_drive(self, order: Order) -> None:
        """Carry out an order."""

    @abstractmethod
    async def async_hand_back(self, order: Order) -> None:
        """Leave the device to itself; `order` holds the ideal temperature."""

    async def async_shut_down(self) -> None:
        """Do nothing where the device has a thermostat of its own."""
        return


class Relay(RoomUnit):
    """A heater or cooler on a plain switch, which nothing would turn off without us."""

    regulates = False

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the switch."""
        self.entity_id = entity_id
        self._switch = SwitchActuator(hass, entity_id)
        self.actuators = [self._switch]

    @property
    def on(self) -> bool:
        """Whether the switch is on."""
        return bool(self._switch.read())

    async def async_drive(self, order: Order) -> None:
        """Switch."""
        await self._switch.async_set(order.on)

    async def async_hand_back(self, order: Order) -> None:
        """Turn off."""
        await self.async_shut_down()

    async def async_shut_down(self) -> None:
        """Turn off."""
        await self._switch.async_set(False)


class OnOffThermostat(RoomUnit):
    """A climate entity that is turned on and off, and keeps the user's setpoint."""

    measures = True

    def __init__(self, hass: HomeAssistant, entity_id: str, *, heats_in_auto: bool = False) -> None:
        """Wrap the mode."""
        self.entity_id = entity_id
        self._preset = preset_of(hass, entity_id)
        self._mode = HvacModeActuator(hass, entity_id, heats_in_auto=heats_in_auto)
        self.actuators = [self._mode]

    @property
    def on(self) -> bool:
        """Whether the mode is any but off."""
        return self._mode.read() not in (None, "off")

    def working(self, state: State) -> float | None:
        """Go by what the thermostat says that it does."""
        reported = reported_work(state)
        return super().working(state) if reported is None else reported

    def _note_mode(self) -> None:
        """Remember an `auto` that Slotwise is about to take it out of."""
        untouched = self._mode.target is None and self._mode.read() == "auto"
        if untouched and self._mode.first_of("heat", "cool"):
            self.found_in_auto = True
        self._mode.has_timetable = self._goes_back_to_auto

    @property
    def _goes_back_to_auto(self) -> bool:
        known = self.found_in_auto or self._preset.auto_ends_setpoint
        return known and self._mode.first_of("auto") is not None

    async def _async_set_auto(self, *, even_if_shown: bool = False) -> None:
        if self._mode.target != "auto":
            self._mode.let_go()
        if even_if_shown:
            self._mode.send_again()
        await self._mode.async_set("auto")

    async def async_drive(self, order: Order) -> None:
        """Set the mode."""
        self._note_mode()
        if order.on:
            await self._async_turn_on(order.direction)
        else:
            await self._mode.async_set("off")

    async def async_hand_back(self, order: Order) -> None:
        """Turn on, so that its own setpoint or timetable rules."""
        if self._goes_back_to_auto:
            await self._async_set_auto()
        else:
            await self._async_turn_on(order.direction)

    async def _async_turn_on(self, direction: int) -> None:
        if mode := self._mode.first_of(
            "heat" if direction == HEAT else "cool", "heat_cool", "auto"
        ):
            await self._mode.async_set(mode)


class SetpointThermostat(OnOffThermostat):
    """A climate entity that stays on and is steered by its setpoint."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the mode and the setpoint."""
        super().__init__(hass, entity_id, heats_in_auto=preset_of(hass, entity_id).steered_in_auto)
        self.setpoint = SetpointActuator(hass, entity_id)
        self.actuators = [self._mode, self.setpoint]

    async def async_drive(self, order: Order) -> None:
        """Set the mode, then the setpoint. A range that the user has chosen is kept."""
        if sets_water(self.setpoint.hass, self.entity_id):
            # It was not there yet when the room was set up, which is about to be put right.
            return
        self._note_mode()
        setpoint = self.setpoint
        heating = order.direction == HEAT
        value = setpoint.fit(order.setpoint_c, order.low_c, order.high_c)
        if setpoint.would_run(value, order.stop_at_c, order.direction) and self._mode.first_of(
            "off"
        ):
            setpoint.let_go()
            await self._mode.async_set("off")
            return
        if self._mode.read() == "heat_cool":
            await self._mode.async_set("heat_cool")
        else:
            await self._async_turn_on(order.direction)
        edge = setpoint.fit(order.high_c if heating else order.low_c, order.low_c, order.high_c)
        await setpoint.async_set(
            setpoint.shaped(value, edge if order.both else None, heating=heating)
        )

    async def async_hand_back(self, order: Order) -> None:
        """Leave it at the ideal temperature, or on its timetable."""
        ends_setpoint = self._preset.auto_ends_setpoint
        if not self._goes_back_to_auto:
            await self.async_drive(order)
            return
        if not (ends_setpoint or self._mode.target == "auto"):
            # An `auto` that is no timetable would keep whatever setpoint it was left with.
            await self.async_drive(order)
            if not self.setpoint.confirmed:
                return
        # Some show `auto` even while they hold a setpoint.
        may_hold = ends_setpoint and self.setpoint.sent
        self.setpoint.let_go()
        await self._async_set_auto(even_if_shown=may_hold)


def make_unit(hass: HomeAssistant, entity_id: str, steering: str) -> RoomUnit:
    """Choose the way to drive an entity."""
    if not entity_id.startswith("climate."):
        return Relay(hass, entity_id)
    return (SetpointThermostat if steering == "setpoint" else OnOffThermostat)(hass, entity_id)
