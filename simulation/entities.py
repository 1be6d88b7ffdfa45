"""Entities that behave as real ones do: late, lossy, or away."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorEntity
from homeassistant.components.button import ButtonEntity
from homeassistant.components.number import NumberEntity
from homeassistant.components.select import SelectEntity
from homeassistant.components.sensor import SensorDeviceClass, SensorEntity
from homeassistant.components.switch import SwitchEntity
from homeassistant.const import MATCH_ALL
from homeassistant.core import HassJob, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.event import async_call_later
from homeassistant.util import slugify

from .house import House


class Simulated(Entity):
    """An entity of the house, with the faults that a test can give it."""

    _attr_should_poll = False
    domain: str
    # What adds the entity, where it has to belong to another integration.
    owner: Any = None

    def __init__(self, house: House, name: str) -> None:
        """Join the house."""
        self.house = house
        self._attr_name = name
        self.entity_id = f"{self.domain}.{slugify(name)}"
        self._attr_unique_id = f"simulated_{slugify(name)}"
        # Every command that arrived, with its time.
        self.commands: list[tuple[datetime, Any]] = []
        self.delay_s = 0.0
        # This many commands will be lost, silently or with an error.
        self.lose = 0
        self.raises = False
        house.entities.append(self)

    def set_available(self, available: bool) -> None:
        """Go away, or come back."""
        self.change(lambda: setattr(self, "_attr_available", available))

    def change(self, effect: Callable[[], object]) -> None:
        """Change the device now, as a person standing at it would."""
        self.house.advance()
        effect()
        self.house.publish()

    def receive(self, command: object, effect: Callable[[], object]) -> None:
        """Take a command from Home Assistant."""
        self.house.advance()
        self.commands.append((self.house.now, command))
        if self.lose:
            self.lose -= 1
            if self.raises:
                raise HomeAssistantError("The cloud is down")
        elif self.delay_s:
            job = HassJob(callback(lambda _: self.change(effect)), cancel_on_shutdown=True)
            async_call_later(self.hass, self.delay_s, job)
        else:
            self.change(effect)


class Switch(Simulated, SwitchEntity):
    """A relay that remembers when it was on."""

    domain = "switch"
    _attr_is_on = False

    def __init__(self, house: House, name: str) -> None:
        """Start off."""
        super().__init__(house, name)
        self.changes: list[datetime] = []

    @property
    def runs(self) -> list[tuple[datetime, datetime]]:
        """The start and end of each time on; one that lasts ends now."""
        self.house.advance()
        edges = [*self.changes, self.house.now]
        return list(zip(edges[::2], edges[1::2], strict=False))

    def set(self, on: bool) -> None:
        """Move the relay."""
        if on != self._attr_is_on:
            self.changes.append(self.house.now)
        self._attr_is_on = on

    def by_hand(self, on: bool) -> None:
        """Press the button on the device."""
        self.change(lambda: self.set(on))

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Take the command."""
        self.receive(True, lambda: self.set(True))

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Take the command."""
        self.receive(False, lambda: self.set(False))


class Number(Simulated, NumberEntity):
    """A setting with limits."""

    domain = "number"

    def __init__(self, house: House, name: str, low: float, high: float, unit: str) -> None:
        """Start at the highest value."""
        super().__init__(house, name)
        self._attr_native_min_value, self._attr_native_max_value = low, high
        self._attr_native_unit_of_measurement = unit
        self._attr_native_value = high

    async def async_set_native_value(self, value: float) -> None:
        """Take the command."""
        self.receive(value, lambda: setattr(self, "_attr_native_value", value))


class Sensor(Simulated, SensorEntity):
    """Reports what a function returns."""

    domain = "sensor"
    _unrecorded_attributes = frozenset({MATCH_ALL})

    def __init__(
        self,
        house: House,
        name: str,
        read: Callable[[], float | str],
        unit: str | None,
        device_class: SensorDeviceClass | None = None,
    ) -> None:
        """Take the function."""
        super().__init__(house, name)
        self.read = read
        self.read_attributes: Callable[[], Mapping[str, Any]] = dict
        self._attr_native_unit_of_measurement = unit
        self._attr_device_class = device_class

    @property
    def native_value(self) -> float | str:
        """The reading."""
        return self.read()

    @property
    def extra_state_attributes(self) -> Mapping[str, Any]:
        """Any series that goes with it."""
        return self.read_attributes()

    def freeze(self) -> None:
        """Keep reporting the present value, as a stale cloud sensor does."""
        value = self.read()
        self.read = lambda: value


class BinarySensor(Simulated, BinarySensorEntity):
    """Reports what a function returns."""

    domain = "binary_sensor"

    def __init__(self, house: House, name: str, read: Callable[[], bool]) -> None:
        """Take the function."""
        super().__init__(house, name)
        self._read = read

    @property
    def is_on(self) -> bool:
        """The reading."""
        return self._read()


class Button(Simulated, ButtonEntity):
    """Does something when pressed."""

    domain = "button"

    def __init__(self, house: House, name: str, effect: Callable[[], object]) -> None:
        """Take what it does."""
        super().__init__(house, name)
        self._effect = effect

    async def async_press(self) -> None:
        """Take the command."""
        self.receive("press", self._effect)


class Select(Simulated, SelectEntity):
    """Tells a function which option is chosen."""

    domain = "select"

    def __init__(
        self, house: House, name: str, options: list[str], effect: Callable[[str], object]
    ) -> None:
        """Start on the first option."""
        super().__init__(house, name)
        self._attr_options, self._attr_current_option = options, options[0]
        self._effect = effect

    def choose(self, option: str) -> None:
        """Move to an option."""
        self._attr_current_option = option
        self._effect(option)

    async def async_select_option(self, option: str) -> None:
        """Take the command."""
        self.receive(option, lambda: self.choose(option))
