"""Entities that behave as real ones do: late, lossy, away, or with a will of their own."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorEntity
from homeassistant.components.button import ButtonEntity
from homeassistant.components.number import NumberEntity
from homeassistant.components.select import SelectEntity
from homeassistant.components.sensor import SensorDeviceClass, SensorEntity
from homeassistant.components.switch import SwitchEntity
from homeassistant.const import MATCH_ALL
from homeassistant.core import CALLBACK_TYPE, HassJob, callback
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
    # The attribute in which it shows its setting, if it has one.
    shows: str | None = None
    # It has nothing but its setting to report, and does so only when that changes.
    pushes = False

    def __init__(self, house: House, name: str) -> None:
        """Join the house."""
        self.house = house
        self._attr_name = name
        self.entity_id = f"{self.domain}.{slugify(name)}"
        self._attr_unique_id = f"simulated_{slugify(name)}"
        # Every command that arrived, with its time.
        self.commands: list[tuple[datetime, Any]] = []
        self.carried_out: tuple[datetime, object] | None = None
        self.delay_s = 0.0
        # This many commands will be lost, silently or with an error.
        self.lose = 0
        self.raises = False
        # This many commands will be shown for `shown_s`, but never carried out.
        self.revert = 0
        self.shown_s = 30.0
        # After this many commands, a stale answer will show the old setting once more.
        self.flicker = 0
        # A setting goes back to `default` unless it is sent again within this time.
        self.expires_s: float | None = None
        self.default: object = None
        # It reports only this often, as a polled cloud does.
        self.poll_s = 0.0
        self._polled_at: datetime | None = None
        self._pushed: object = None
        self._pretends: object = None
        self._cancel_expiry: CALLBACK_TYPE | None = None
        house.entities.append(self)

    def put(self, value: Any) -> None:
        """Change its setting."""
        raise NotImplementedError

    def by_itself(self, value: object) -> None:
        """Change its setting now, with nobody behind that."""
        self.change(lambda: self.put(value))

    def report(self) -> None:
        """Write its state, if a poll is due."""
        now = self.house.now
        if self._polled_at is not None and now < self._polled_at + timedelta(seconds=self.poll_s):
            return
        self._polled_at = now - timedelta(seconds=1) if self.poll_s else None
        if self.pushes and self.shows is not None:
            shown = self.entity_id, self.available, self._pretends, getattr(self, self.shows)
            if shown == self._pushed:
                return
            self._pushed = shown
        if self._pretends is None or self.shows is None:
            self.async_write_ha_state()
            return
        real = getattr(self, self.shows)
        setattr(self, self.shows, self._pretends)
        self.async_write_ha_state()
        setattr(self, self.shows, real)

    def later(self, seconds: float, effect: Callable[[], object]) -> CALLBACK_TYPE:
        """Change the device after a while."""
        job = HassJob(callback(lambda _: self.change(effect)), cancel_on_shutdown=True)
        return async_call_later(self.hass, seconds, job)

    def _pretend(self, value: object, seconds: float) -> None:
        self._pretends = value
        self.later(seconds, lambda: setattr(self, "_pretends", None))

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
        elif self.revert and self._is_setting(command):
            self.revert -= 1
            self.change(lambda: self._pretend(command, self.shown_s))
        elif self.delay_s:
            self.later(self.delay_s, lambda: self._carry_out(command, effect))
        else:
            self.change(lambda: self._carry_out(command, effect))

    def _is_setting(self, command: object) -> bool:
        return self.shows is not None

    def _carry_out(self, command: object, effect: Callable[[], object]) -> None:
        self.carried_out = self.house.now, command
        self._pretends = None
        if self.shows is not None and self._is_setting(command):
            if self.flicker:
                self.flicker -= 1
                before = getattr(self, self.shows)
                self.later(8, lambda: self._pretend(before, 10))
            if self._cancel_expiry is not None:
                self._cancel_expiry()
                self._cancel_expiry = None
            if self.expires_s is not None and command != self.default:
                self._cancel_expiry = self.later(self.expires_s, lambda: self.put(self.default))
        effect()


class Switch(Simulated, SwitchEntity):
    """A relay that remembers when it was on."""

    domain = "switch"
    shows = "_attr_is_on"
    pushes = True
    _attr_is_on = False

    def __init__(self, house: House, name: str) -> None:
        """Start off."""
        super().__init__(house, name)
        self.default = False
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

    def put(self, value: Any) -> None:
        """Move the relay."""
        self.set(value)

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
    shows = "_attr_native_value"

    def __init__(self, house: House, name: str, low: float, high: float, unit: str) -> None:
        """Start at the highest value."""
        super().__init__(house, name)
        self._attr_native_min_value = low
        self._attr_native_max_value = high
        self._attr_native_unit_of_measurement = unit
        self._attr_native_value = high
        self.default = high

    def put(self, value: Any) -> None:
        """Take a value."""
        self._attr_native_value = value

    async def async_set_native_value(self, value: float) -> None:
        """Take the command."""
        self.receive(value, lambda: self.put(value))


class Sensor(Simulated, SensorEntity):
    """A sensor that reports what a function returns."""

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

    def chatter(self, every_s: float, lasts_s: float) -> None:
        """Report this often for a while, with a last digit that never stands still."""
        read = self.read
        step = 1 if self.native_unit_of_measurement == "W" else 0.001
        left = round(lasts_s / every_s)

        def again() -> None:
            nonlocal left
            left -= 1
            self.read = (lambda: round(float(read()) + step * (left % 2), 3)) if left > 0 else read
            if left > 0:
                job = HassJob(callback(lambda _: again()), cancel_on_shutdown=True)
                async_call_later(self.hass, every_s, job)
            self.house.advance()
            self.report()

        again()


class BinarySensor(Simulated, BinarySensorEntity):
    """A binary sensor that reports what a function returns."""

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
    """A button that calls a function."""

    domain = "button"

    def __init__(self, house: House, name: str, effect: Callable[[], object]) -> None:
        """Take what it does."""
        super().__init__(house, name)
        self._effect = effect

    async def async_press(self) -> None:
        """Take the command."""
        self.receive("press", self._effect)


class Select(Simulated, SelectEntity):
    """A select that tells a function which option is chosen."""

    domain = "select"
    shows = "_attr_current_option"
    pushes = True

    def __init__(
        self, house: House, name: str, options: list[str], effect: Callable[[str], object]
    ) -> None:
        """Start on the first option."""
        super().__init__(house, name)
        self._attr_options = options
        self._attr_current_option = options[0]
        self.default = options[0]
        self._effect = effect

    def put(self, value: Any) -> None:
        """Move to an option."""
        self.choose(value)

    def choose(self, option: str) -> None:
        """Move to an option."""
        self._attr_current_option = option
        self._effect(option)

    async def async_select_option(self, option: str) -> None:
        """Take the command."""
        self.receive(option, lambda: self.choose(option))
