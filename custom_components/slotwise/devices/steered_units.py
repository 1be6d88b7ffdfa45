"""Heat pumps that regulate themselves, and are only told to do somewhat more or less."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, UnitOfTemperature
from homeassistant.core import HomeAssistant, State

from ..helpers.states import from_celsius, known_state, read_number, to_number
from .actuator import Actuator
from .climate import SetpointActuator
from .hvac_units import Order, RoomUnit, reported_work
from .on_off import SwitchActuator, async_run_actions, has_wait, target_of
from .power_number import described, within_range
from .settings import Actions

LOWERED = -1
NORMAL = 0
RAISED = 1
# What the options of SG-Ready are called: the first contact, then the second.
CONTACTS = ("off_off", "on_off", "off_on", "on_on")
FINEST_STEP_K = 0.5


class SteeredUnit(RoomUnit):
    """A unit that takes an order's `shift`, and whose own setting is a shift of 0."""

    @property
    def on(self) -> bool:
        """Always, since it decides that itself."""
        return True

    def working(self, state: State) -> float | None:
        """Only a thermostat could tell."""
        return reported_work(state)

    @abstractmethod
    async def async_shift(self, shift: float) -> None:
        """Send a shift."""

    async def async_drive(self, order: Order) -> None:
        """Send the order's."""
        await self.async_shift(order.shift)

    async def async_hand_back(self, order: Order) -> None:
        """Go back to its own setting."""
        await self.async_shift(NORMAL)

    async def async_shut_down(self) -> None:
        """Do the same, or a block would last for as long as Home Assistant is down."""
        await self.async_shift(NORMAL)


class NumberActuator(Actuator[float]):
    """A number entity."""

    def read(self) -> float | None:
        """Return its value."""
        return read_number(self.hass, self.entity_id)

    def same(self, value: float, target: float) -> bool:
        """Allow for the rounding of what is read back."""
        return abs(value - target) < FINEST_STEP_K / 2

    async def async_send(self, target: float) -> None:
        """Set it."""
        await self.async_call("set_value", value=target)


class CurveUnit(SteeredUnit):
    """A heating curve's offset or a flow temperature, as a number or a climate entity.

    Shifts are in kelvin, or in the number's own unit if that is no temperature.
    """

    def __init__(self, hass: HomeAssistant, entity_id: str, normal: float) -> None:
        """Take its usual value; a climate entity's is in °C."""
        self.entity_id = entity_id
        self._hass = hass
        self._normal = normal
        is_climate = entity_id.startswith("climate.")
        self._actuator = (SetpointActuator if is_climate else NumberActuator)(hass, entity_id)
        self.actuators = [self._actuator]

    @property
    def _units_per_k(self) -> float:
        unit = described(self._hass, self.entity_id).get(ATTR_UNIT_OF_MEASUREMENT)
        return 1.8 if unit == UnitOfTemperature.FAHRENHEIT else 1

    @property
    def step(self) -> float:
        """The smallest shift that it takes."""
        attributes = described(self._hass, self.entity_id)
        step = to_number(attributes.get("step", attributes.get("target_temp_step"))) or 1
        return step * max(round(FINEST_STEP_K * self._units_per_k / step), 1) / self._units_per_k

    def takes(self, shift: float) -> bool:
        """Tell whether a shift is within its range."""
        attributes = described(self._hass, self.entity_id)
        if isinstance(self._actuator, NumberActuator):
            value = self._normal + shift * self._units_per_k
            return within_range(value, attributes) == value
        value = from_celsius(self._hass, self._normal + shift)
        limits = {"min": attributes.get("min_temp"), "max": attributes.get("max_temp")}
        return within_range(value, limits) == value

    async def async_shift(self, shift: float) -> None:
        """Set the value."""
        actuator = self._actuator
        if isinstance(actuator, NumberActuator):
            value = round(self._normal + shift * self._units_per_k, 2)
            await actuator.async_set(within_range(value, actuator.attributes))
        elif isinstance(actuator, SetpointActuator):
            value_c = self._normal + shift
            await actuator.async_set((actuator.fit(value_c, value_c - 1, value_c + 1),))


class OptionActuator(Actuator[str]):
    """A select entity."""

    def read(self) -> str | None:
        """Return its option."""
        return state.state if (state := known_state(self.hass, self.entity_id)) else None

    async def async_send(self, target: str) -> None:
        """Choose one."""
        await self.async_call("select_option", option=target)


class StatesUnit(SteeredUnit):
    """A unit with a normal state, and a lowered or a raised one, or both."""

    def __init__(self, entity_id: str, states: Mapping[int, Any]) -> None:
        """Take what stands for each state that it has."""
        self.entity_id = entity_id
        self.states = states

    def _state(self, shift: float) -> int:
        state = (shift > 0) - (shift < 0)
        return state if state in self.states else NORMAL

    def writes(self, before: float, after: float) -> int:
        """Return how many commands a change takes."""
        return int(before != after)


class SelectUnit(StatesUnit):
    """A select with an option for each state."""

    def __init__(self, hass: HomeAssistant, entity_id: str, states: Mapping[int, str]) -> None:
        """Take the options."""
        super().__init__(entity_id, states)
        self._select = OptionActuator(hass, entity_id)
        self.actuators = [self._select]

    async def async_shift(self, shift: float) -> None:
        """Choose the option."""
        await self._select.async_set(self.states[self._state(shift)])


class SgReadyUnit(StatesUnit):
    """One or two contacts. What their positions mean differs from pump to pump."""

    def __init__(
        self, hass: HomeAssistant, entity_ids: list[str], states: Mapping[int, str]
    ) -> None:
        """Take one of CONTACTS for each state."""
        super().__init__(entity_ids[0], states)
        self._contacts = [SwitchActuator(hass, entity_id) for entity_id in entity_ids]
        self.actuators = self._contacts

    def _closed(self, shift: float) -> list[bool]:
        return [word == "on" for word in self.states[self._state(shift)].split("_")]

    def writes(self, before: float, after: float) -> int:
        """Count the contacts that move."""
        return sum(a != b for a, b in zip(self._closed(before), self._closed(after), strict=True))

    async def async_shift(self, shift: float) -> None:
        """Open one before closing the other, since both together may force the pump on."""
        positions = list(zip(self._contacts, self._closed(shift), strict=False))
        opening = [contact for contact, closed in positions if not closed]
        for contact in opening:
            await contact.async_set(False)
        for contact, closed in positions:
            if closed and all(item.confirmed for item in opening):
                await contact.async_set(True)
            elif closed:
                contact.let_go()


class ActionsActuator(Actuator[int]):
    """The user's actions for each state. Nothing confirms them, so they are trusted."""

    def __init__(self, hass: HomeAssistant, actions: Mapping[int, Actions]) -> None:
        """Start without knowing the state."""
        super().__init__(hass, "")
        self._actions = actions
        self._commanded: int | None = None

    @property
    def account(self) -> str:
        """What the actions are aimed at."""
        return target_of(self._actions[NORMAL])

    def read(self) -> int | None:
        """Return the last state whose actions ran through."""
        return self._commanded

    def waits(self, target: int) -> bool:
        """Tell whether the actions have a delay."""
        return has_wait(self._actions[target])

    async def async_send(self, target: int) -> None:
        """Run them."""
        self._commanded = None
        await async_run_actions(self.hass, self._actions[target])
        self._commanded = target


class ActionsUnit(StatesUnit):
    """A unit that is put into each state by actions."""

    def __init__(self, hass: HomeAssistant, states: Mapping[int, Actions]) -> None:
        """Take the actions."""
        super().__init__("", states)
        self._actions = ActionsActuator(hass, states)
        self.actuators = [self._actions]

    async def async_shift(self, shift: float) -> None:
        """Run the state's actions."""
        await self._actions.async_set(self._state(shift))
