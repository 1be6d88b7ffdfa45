"""One settable value of a real device: send a target, and confirm it from state."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, State, split_entity_id
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from ..readings import known_state, read_number, read_on

# Waking a car can take half a minute.
CALL_TIMEOUT_S = 45
RETRY_MINUTES = (2, 4, 8, 15, 30, 60)
ATTEMPTS_BEFORE_FAULT = 3
# Some cloud integrations poll only every 15 minutes.
ECHO_TIME = timedelta(minutes=20)

type Command = tuple[str, dict[str, Any]]


class Channel[T](ABC):
    """Sends only what differs, and tells our own late echoes from a person's change."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Start without a target."""
        self.hass = hass
        self.entity_id = entity_id
        self.target: T | None = None
        self.retry_at: datetime | None = None
        self._attempts = 0
        self._sent = False
        self._seen: T | None = None
        self._unechoed: list[tuple[T, datetime]] = []

    @abstractmethod
    def read(self) -> T | None:
        """Return the device's value, if known."""

    @abstractmethod
    def command(self, target: T) -> Command:
        """Return the action, in the entity's domain, that sets the value."""

    def same(self, value: T, target: T) -> bool:
        """Tell whether a value counts as the target."""
        return value == target

    def near(self, value: T, target: T) -> bool:
        """Tell whether a value could be what the device made of the target."""
        return self.same(value, target)

    def _reached(self, value: T | None) -> bool:
        if value is None or self.target is None:
            return False
        return (self.near if self._sent else self.same)(value, self.target)

    @property
    def state(self) -> State | None:
        """The entity's state, if it is there."""
        return known_state(self.hass, self.entity_id)

    @property
    def attributes(self) -> Mapping[str, Any]:
        """The entity's attributes, if it is there."""
        return state.attributes if (state := self.state) else {}

    @property
    def failing(self) -> bool:
        """Whether the device keeps ignoring its target."""
        return self._attempts >= ATTEMPTS_BEFORE_FAULT

    def observe(self, now: datetime) -> bool:
        """Look at the device; return whether someone else has moved it off our target."""
        value, before = self.read(), self._seen
        self._seen = value
        if value is None:
            return False
        if self._reached(value):
            self._attempts, self.retry_at = 0, None
        if before is not None and self.same(value, before):
            return False
        self._unechoed = [item for item in self._unechoed if now - item[1] < ECHO_TIME]
        for index, (sent, _) in enumerate(self._unechoed):
            if self.near(value, sent):
                self._unechoed = [item for item in self._unechoed[index:] if item[0] != sent]
                return False
        return before is not None and self.target is not None and not self.same(value, self.target)

    def let_go(self) -> None:
        """Stop pursuing the target."""
        self.target, self._attempts, self.retry_at, self._sent = None, 0, None, False

    async def async_set(self, target: T) -> None:
        """Pursue a target. Call again at `retry_at`, and when the device changes."""
        now = dt_util.utcnow()
        if self.target is None or not self.same(target, self.target):
            self.let_go()
        self.target = target
        # An action on an unavailable entity is dropped silently, so wait for its return.
        if self.state is None or self._reached(self.read()):
            self._attempts, self.retry_at = 0, None
            return
        if self.retry_at is not None and now < self.retry_at:
            return
        wait_minutes = RETRY_MINUTES[min(self._attempts, len(RETRY_MINUTES) - 1)]
        self._attempts, self._sent = self._attempts + 1, True
        self.retry_at = now + timedelta(minutes=wait_minutes)
        self._unechoed.append((target, now))
        await self._async_send(target)

    async def _async_send(self, target: T) -> None:
        action, data = self.command(target)
        domain = split_entity_id(self.entity_id)[0]
        try:
            async with asyncio.timeout(CALL_TIMEOUT_S):
                await self.hass.services.async_call(
                    domain, action, {ATTR_ENTITY_ID: self.entity_id, **data}, blocking=True
                )
        except Exception as err:  # noqa: BLE001 - other integrations may raise anything
            log = LOGGER.warning if self._attempts == 1 else LOGGER.debug
            log("%s.%s failed for %s, and will be retried: %r", domain, action, self.entity_id, err)


class SwitchChannel(Channel[bool]):
    """A switch or an input boolean."""

    def read(self) -> bool | None:
        """Return whether it is on."""
        return read_on(self.hass, self.entity_id)

    def command(self, target: bool) -> Command:
        """Turn it on or off."""
        return ("turn_on" if target else "turn_off"), {}


class NumberChannel(Channel[float]):
    """A number entity, such as a charger's current."""

    def read(self) -> float | None:
        """Return its value."""
        return read_number(self.hass, self.entity_id)

    def command(self, target: float) -> Command:
        """Set its value."""
        return "set_value", {"value": target}

    def fit(self, value: float) -> float:
        """Keep a value inside the entity's present limits, outside which it raises."""
        attributes = self.attributes
        return float(min(max(value, attributes.get("min", value)), attributes.get("max", value)))
