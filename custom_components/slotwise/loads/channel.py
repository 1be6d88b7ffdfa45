"""One settable value of a real device: send a target, and confirm it from state."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.util import dt as dt_util

from ..const import LOGGER

# Waking a car can take half a minute.
CALL_TIMEOUT_S = 45
RETRY_MINUTES = (2, 4, 10, 15, 30, 60)
# By then even a device that is polled every 15 minutes has answered.
ATTEMPTS_BEFORE_FAULT = 4
# With no time to spare, a command is first repeated quickly. That counts as no attempt.
QUICK_REPEATS = 2
QUICK_WAIT = timedelta(seconds=20)
# Some cloud integrations poll only every 15 minutes.
ECHO_TIME = timedelta(minutes=20)


class Channel[T](ABC):
    """Sends only what differs, and tells our own late echoes from a person's change."""

    # Whether a command does no harm when the one before is still on its way.
    repeatable = True

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Start without a target. `entity_id` is empty for a sequence of actions."""
        self.hass = hass
        self.entity_id = entity_id
        self.target: T | None = None
        self.retry_at: datetime | None = None
        # Asked before each command; it counts the command against a budget.
        self.permit: Callable[[], bool] = lambda: True
        # Set while waiting for the usual retry would miss a deadline.
        self.hurried = False
        self._attempts = self._repeats = 0
        self._sent = False
        self._seen: T | None = None
        self._unechoed: list[tuple[T, datetime]] = []

    @abstractmethod
    def read(self) -> T | None:
        """Return the device's value, if known."""

    @abstractmethod
    async def async_send(self, target: T) -> None:
        """Send one command."""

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
    def available(self) -> bool:
        """Whether a command would arrive. One to an unavailable entity is dropped silently."""
        state = self.hass.states.get(self.entity_id)
        return not self.entity_id or (state is not None and state.state != STATE_UNAVAILABLE)

    @property
    def attributes(self) -> Mapping[str, Any]:
        """The entity's attributes, if it is there."""
        state = self.hass.states.get(self.entity_id)
        return state.attributes if state and state.state != STATE_UNAVAILABLE else {}

    @property
    def sent(self) -> bool:
        """Whether the present target has been sent."""
        return self._sent

    @property
    def failing(self) -> bool:
        """Whether the device keeps ignoring its target."""
        return self._attempts >= ATTEMPTS_BEFORE_FAULT

    def observe(self, now: datetime, *, let_go: bool = False) -> bool:
        """Look at the device; return whether someone else has moved it off our target.

        With `let_go`, any change that is not our own echo counts.
        """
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
            if self.near(value, sent) and not self._by_user:
                # Older commands were lost, or they would have shown first.
                del self._unechoed[: index + 1]
                return False
        moved = let_go if self.target is None else not self.same(value, self.target)
        return before is not None and moved

    @property
    def _by_user(self) -> bool:
        state = self.hass.states.get(self.entity_id)
        return state is not None and state.context.user_id is not None

    def let_go(self) -> None:
        """Stop pursuing the target."""
        self.target, self._attempts, self.retry_at, self._sent = None, 0, None, False
        self._repeats = 0

    async def async_set(self, target: T) -> None:
        """Pursue a target. Call again at `retry_at`, and when the device changes."""
        now, in_flight = dt_util.utcnow(), False
        if self.target is None or not self.same(target, self.target):
            # A device that keeps failing is not tried sooner for having a new target.
            backing_off = self._attempts, self.retry_at
            failing = self.failing
            # The state cannot show yet what a command on its way is about to do.
            in_flight = self._sent and self.retry_at is not None and not failing
            self.let_go()
            if failing:
                self._attempts, self.retry_at = backing_off
        self.target = target
        if not self.available or (self._reached(self.read()) and not in_flight):
            self._attempts, self.retry_at = 0, None
            return
        if (self.retry_at is not None and now < self.retry_at) or not self.permit():
            return
        first, self._sent = not (self._attempts or self._repeats), True
        if (
            self.hurried
            and self.repeatable
            and not self._attempts
            and self._repeats < QUICK_REPEATS
        ):
            self._repeats, self.retry_at = self._repeats + 1, now + QUICK_WAIT
        else:
            wait_minutes = RETRY_MINUTES[min(self._attempts, len(RETRY_MINUTES) - 1)]
            self._attempts, self.retry_at = (
                self._attempts + 1,
                now + timedelta(minutes=wait_minutes),
            )
        self._unechoed.append((target, now))
        try:
            async with asyncio.timeout(CALL_TIMEOUT_S):
                await self.async_send(target)
        except Exception as err:  # noqa: BLE001 - other integrations may raise anything
            log = LOGGER.warning if first else LOGGER.debug
            log(
                "Setting %s to %s failed, and will be retried: %r",
                self.entity_id or "a load",
                target,
                err,
            )

    async def async_call(self, action: str, entity_id: str | None = None, **data: object) -> None:
        """Call an action of an entity's own domain."""
        entity_id = entity_id or self.entity_id
        await self.hass.services.async_call(
            split_entity_id(entity_id)[0],
            action,
            {ATTR_ENTITY_ID: entity_id, **data},
            blocking=True,
        )
