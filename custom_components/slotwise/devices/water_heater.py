"""The ways to drive a hot water tank."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State

from ..helpers.states import IS_ON, shown_unit, state_celsius, to_celsius
from .actuator import Actuator
from .climate import SetpointActuator
from .hvac_units import HEAT, Order, Relay, RoomUnit, SetpointThermostat
from .on_off import SWITCHES, OnOffActuator, make_on_off
from .power_number import NUMBERS
from .settings import OnOffSettings
from .temperature_number import TemperatureNumber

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


class TankUnit(RoomUnit):
    """What heats a tank. Whatever it is told, a thermostat of its own has the last word."""

    hass: HomeAssistant
    # Its entity has a setpoint, which may or may not be Slotwise's to set.
    shows_setpoint = False
    # Between runs it is turned off, since its thermostat would answer each shower.
    rests_off = False

    @property
    def takes_setpoint(self) -> bool:
        """Whether it can be told a temperature."""
        return self.shows_setpoint

    @property
    def highest_c(self) -> float | None:
        """The highest setpoint that it takes, if it takes one."""
        state = self.hass.states.get(self.entity_id)
        if state is None or not self.takes_setpoint:
            return None
        return to_celsius(state.attributes.get("max_temp"), shown_unit(self.hass, state))

    @property
    def has_own_off(self) -> bool:
        """Whether turning it off is sure to stop nothing but the hot water."""
        return True

    def enabled(self, state: State) -> float | None:
        """Return 1 if a state lets it heat, 0 if not, and None if it does not say."""
        return None if state.state == STATE_UNAVAILABLE else float(state.state != "off")

    def setpoint_c(self, state: State) -> float | None:
        """Return the setpoint that a state shows."""
        unit = self.hass.config.units.temperature_unit
        return to_celsius(state.attributes.get("temperature"), unit)

    def working(self, state: State) -> float | None:
        """Infer it, since the state is only the mode."""
        enabled = self.enabled(state)
        if not (enabled and self.shows_setpoint) or (target_c := self.setpoint_c(state)) is None:
            return enabled
        own_c = state_celsius(self.hass, state) if self.measures else None
        return None if own_c is None else float(own_c < target_c - 0.4)


class WaterHeater(TankUnit):
    """A water heater entity, steered by its setpoint or else turned on and off."""

    measures = True
    shows_setpoint = True

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the power and the setpoint."""
        self.hass = hass
        self.entity_id = entity_id
        self._power = TankPower(hass, entity_id)
        self._setpoint = SetpointActuator(hass, entity_id)
        self.actuators: list[Actuator[Any]] = [self._power, self._setpoint]

    def _has(self, feature: Feature) -> bool:
        return bool(self._power.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & feature)

    @property
    def takes_setpoint(self) -> bool:
        """Whether it says so."""
        return self._has(Feature.TARGET_TEMPERATURE)

    @property
    def has_own_off(self) -> bool:
        """Whether it has that mode; `turn_off` can stop a whole heat pump."""
        return "off" in (self._power.attributes.get("operation_list") or ())

    @property
    def on(self) -> bool:
        """Whether it is in any mode but off."""
        return self._power.read() not in (None, TankMode.OFF)

    def enabled(self, state: State) -> float | None:
        """Say nothing for a timetable, unless a setpoint tells."""
        by_timetable = self._power.mode_of(state) is TankMode.TIMETABLE
        return None if by_timetable and self.setpoint_c(state) is None else super().enabled(state)

    async def async_drive(self, order: Order) -> None:
        """Send the setpoint, which Home Assistant does not check against the tank's limits."""
        self.found_in_auto |= self._power.target is None and self._power.left_to_itself
        if not self.takes_setpoint:
            await self._power.async_set(TankMode.ON if order.on else TankMode.OFF)
            return
        value = self._setpoint.fit(order.setpoint_c, order.low_c, order.high_c)
        would_run = self._setpoint.would_run(value, order.stop_at_c, order.direction)
        has_off = self.has_own_off or self._has(Feature.ON_OFF)
        must_stop = has_off and (would_run or (self.rests_off and not order.on))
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

    async def async_shut_down(self) -> None:
        """Let its thermostat keep the water hot meanwhile."""
        if self.rests_off and self.takes_setpoint:
            await self._power.async_set(TankMode.ON)


class ClimateTank(TankUnit, SetpointThermostat):
    """A tank behind a climate entity."""

    shows_setpoint = True

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the mode and the setpoint."""
        super().__init__(hass, entity_id)
        self.hass = hass

    def working(self, state: State) -> float | None:
        """Go by what it says that it does, if it says."""
        if state.attributes.get("hvac_action"):
            return SetpointThermostat.working(self, state)
        return super().working(state)

    async def async_drive(self, order: Order) -> None:
        """Set the mode, then the setpoint."""
        self._note_mode()
        value = self.setpoint.fit(order.setpoint_c, order.low_c, order.high_c)
        would_run = self.setpoint.would_run(value, order.stop_at_c, HEAT)
        if self._mode.first_of("off") and (would_run or (self.rests_off and not order.on)):
            self.setpoint.let_go()
            await self._mode.async_set("off")
        else:
            await self._async_turn_on(HEAT)
            await self.setpoint.async_set(self.setpoint.shaped(value, None, heating=True))

    async def async_shut_down(self) -> None:
        """Let its thermostat keep the water hot meanwhile."""
        if self.rests_off:
            await self._async_turn_on(HEAT)


class NumberTank(TankUnit):
    """A tank whose setpoint is a number entity."""

    shows_setpoint = True

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the number."""
        self.hass = hass
        self.entity_id = entity_id
        self._number = TemperatureNumber(hass, entity_id)
        self.actuators = [self._number]

    @property
    def on(self) -> bool:
        """Always, since it has no off."""
        return True

    @property
    def highest_c(self) -> float | None:
        """The end of its range."""
        return self._number.highest_c

    def setpoint_c(self, state: State) -> float | None:
        """Return the number."""
        return state_celsius(self.hass, state)

    async def async_drive(self, order: Order) -> None:
        """Set the number."""
        await self._number.async_set(self._number.fit(order.setpoint_c, order.high_c))

    async def async_hand_back(self, order: Order) -> None:
        """Leave it in the middle of the band."""
        await self.async_drive(order)


class TankRelay(TankUnit, Relay):
    """An element on a plain switch."""

    regulates = True

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Wrap the switch."""
        super().__init__(hass, entity_id)
        self.hass = hass

    def enabled(self, state: State) -> float | None:
        """Return whether it is on."""
        on = IS_ON.get(state.state)
        return None if on is None else float(on)

    async def async_hand_back(self, order: Order) -> None:
        """Turn on, or there would be no hot water."""
        await self.async_drive(order)

    async def async_shut_down(self) -> None:
        """Leave it as it is."""


class BoostedTank(TankUnit):
    """A tank that a select or actions tell to heat now, and that otherwise looks after itself."""

    def __init__(self, hass: HomeAssistant, boost: OnOffActuator, on_option: str | None) -> None:
        """Take the means, and a select's option for heating."""
        self.hass = hass
        self.entity_id = boost.entity_id
        self._boost = boost
        self._on_option = on_option
        self.actuators = boost.actuators

    @property
    def on(self) -> bool:
        """Whether it has been told to heat."""
        return bool(self._boost.read())

    def enabled(self, state: State) -> float | None:
        """Return whether the option for heating is chosen."""
        return None if state.state == STATE_UNAVAILABLE else float(state.state == self._on_option)

    async def async_drive(self, order: Order) -> None:
        """Begin or end the boost."""
        await self._boost.async_set(order.on)

    async def async_hand_back(self, order: Order) -> None:
        """Choose its own mode, or end the boost."""
        await self._boost.async_release(False)


def make_tank_unit(
    hass: HomeAssistant, settings: OnOffSettings, boosted: bool | None = None
) -> TankUnit | None:
    """Choose the way to drive a tank. `boosted` is what its actions were last told."""
    kinds: dict[str, Callable[[HomeAssistant, str], TankUnit]] = {
        "water_heater": WaterHeater,
        "climate": ClimateTank,
        **dict.fromkeys(NUMBERS, NumberTank),
        **dict.fromkeys(SWITCHES, TankRelay),
    }
    if kind := kinds.get(settings.control_domain):
        return kind(hass, settings.control_entity or "")
    # A meter cannot confirm a boost, since the pump decides what it draws.
    boost = make_on_off(hass, replace(settings, power_entity=None), boosted)
    return None if boost is None else BoostedTank(hass, boost, settings.on_option)
