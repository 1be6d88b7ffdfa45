"""One settable value of a real device: send a target, and confirm it from state."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Collection, Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from .attribution import ECHO_TIME, REFUSAL_TIME, Lapses, Move, OwnContext, is_personal
from .retries import Retries, Urgency

# Waking a car can take half a minute.
CALL_TIMEOUT_S = 45
# The user's own actions may wait, for a valve to open for example.
ACTIONS_TIMEOUT_S = 15 * 60
# A command that has not shown by then is taken to be lost.
ON_ITS_WAY = timedelta(minutes=2)


class Actuator[T](ABC):
    """One value that Slotwise sets. It sends only what differs, and says who else moved it."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Start without a target. `entity_id` is empty for a sequence of actions."""
        self.hass = hass
        self.entity_id = entity_id
        self.target: T | None = None
        self.urgency = Urgency.NONE
        # Asked before each command; it counts the command against a budget.
        self.permit: Callable[[], bool] = lambda: True
        # Called when a command ends that nobody waits for any more.
        self.on_late_end: Callable[[], object] = lambda: None
        # How often the user wants a command repeated, since it expires.
        self.repeat_every: timedelta | None = None
        # When the device first showed the target, while it still does.
        self.shown_at: datetime | None = None
        self.sent_at: datetime | None = None
        # When a command for this target was last taken without an error.
        self.delivered_at: datetime | None = None
        self._retries = Retries()
        self._lapses = Lapses()
        self._sent = False
        self._send_again = False
        self._seen: T | None = None
        self._before_command: T | None = None
        # What it showed before the command ahead of that, and when that was sent.
        self._before_earlier: tuple[T, datetime] | None = None
        self._unechoed: list[tuple[T, datetime]] = []
        self._called_at: datetime | None = None
        self._call: asyncio.Task[None] | None = None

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

    def falls_back_to(self, value: T) -> bool:
        """Tell whether such devices are known to return to this value by themselves."""
        return False

    def may_repeat(self, target: T) -> bool:
        """Tell whether a command does no harm while the one before is still on its way."""
        return True

    def waits(self, target: T) -> bool:
        """Tell whether sending takes long on purpose."""
        return False

    @property
    def shows_other(self) -> bool:
        """Whether the device shows a value that is none of those that Slotwise sets."""
        return False

    @property
    def left_to_itself(self) -> bool:
        """Whether the device says that its own mode or timetable rules."""
        return False

    @property
    def account(self) -> str:
        """The entity or device whose account a command counts against, if one is known."""
        return self.entity_id

    @property
    def entity_ids(self) -> Collection[str]:
        """The entities through which a person could set the value."""
        return (self.entity_id,)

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
    def busy(self) -> bool:
        """Whether a command is still being carried out."""
        return self._call is not None and not self._call.done()

    @property
    def confirmed(self) -> bool:
        """Whether the device shows its target, if it has one."""
        return self.target is None or (self._reached(self.read()) and not self.busy)

    @property
    def failing(self) -> bool:
        """Whether the device keeps ignoring its target, or keeps taking it back."""
        return self._retries.failing

    def _reached(self, value: T | None) -> bool:
        if value is None or self.target is None:
            return False
        if self._sent:
            return self.near(value, self.target)
        return self.same(value, self.target)

    def on_its_way(self, value: T, now: datetime) -> bool:
        """Tell whether a recent command could still bring the device to a value."""
        return any(self.same(sent, value) and now - at < ON_ITS_WAY for sent, at in self._unechoed)

    def wake_times(self) -> list[datetime | None]:
        """Return the moments at which the mere passing of time calls for another look."""
        times = [self._retries.due_at, self._renew_at]
        times += [at + ON_ITS_WAY for _, at in self._unechoed]
        if self._retries.refusals:
            times.append(self._holds_at)
        return times

    @property
    def _renew_at(self) -> datetime | None:
        after = self.repeat_every or self._lapses.renew_after
        if after is None or self.target is None or self.shown_at is None:
            return None
        if self.falls_back_to(self.target) or not (self._sent or self.repeat_every):
            return None
        return max(self.sent_at or self.shown_at, self.shown_at) + after

    @property
    def _holds_at(self) -> datetime | None:
        """When the target has been shown for longer than the device usually takes to drop it."""
        if self.shown_at is None:
            return None
        return self.shown_at + REFUSAL_TIME + min(self._lapses.lifetime or timedelta(), ECHO_TIME)

    def note_other_call(self, now: datetime) -> None:
        """Take note that someone else has called an action on the device."""
        self._called_at = now

    def observe(self, now: datetime, *, let_go: bool = False) -> Move | None:
        """Look at the device, and say if someone else may have moved it off our target.

        With `let_go`, any change that is not our own echo counts.
        """
        value = self.read()
        before = self._seen
        shown_at = self.shown_at
        self._seen = value
        if value is None and not (before is not None and self.shows_other):
            return None
        self._follow_target(value, now)
        if value is not None and before is not None and self.same(value, before):
            return None
        by_person = self._by_person(now)
        if value is not None and not by_person and self._is_echo(value, now):
            return None
        if before is None or not self._is_off_target(value, let_go):
            return None
        if by_person:
            return Move.BY_PERSON
        return None if self._by_device(value, shown_at, now) else Move.UNCLEAR

    def _follow_target(self, value: T | None, now: datetime) -> None:
        if not self._reached(value):
            self.shown_at = None
            return
        self.shown_at = self.shown_at or now
        self._retries.shown()
        has_moved = self._sent and not self._went_back(value)
        if has_moved and self._holds_at is not None and now >= self._holds_at:
            self._retries.held()

    def _is_off_target(self, value: T | None, let_go: bool) -> bool:
        if self.target is None:
            return let_go
        return value is None or not self.same(value, self.target)

    def _by_person(self, now: datetime) -> bool:
        called_at = self._called_at
        self._called_at = None
        if called_at is not None and now - called_at < ECHO_TIME:
            return True
        state = self.hass.states.get(self.entity_id)
        return state is not None and is_personal(state.context)

    def _is_echo(self, value: T, now: datetime) -> bool:
        self._unechoed = [item for item in self._unechoed if now - item[1] < ECHO_TIME]
        for index, (sent, _) in enumerate(self._unechoed):
            if self.near(value, sent):
                # Older commands were lost, or they would have shown first.
                del self._unechoed[: index + 1]
                return True
        return False

    def _by_device(self, value: T | None, shown_at: datetime | None, now: datetime) -> bool:
        """Tell a refusal or an expired setting from what could be a person."""
        expected = self.left_to_itself or (value is not None and self.falls_back_to(value))
        if self.target is None or not (self._sent or expected):
            return False
        if shown_at is None:
            # It moved, but not to the target: the device has made its own of the command.
            return self.sent_at is not None and now - self.sent_at <= REFUSAL_TIME
        if not (expected or self._went_back(value)):
            return self._is_stale(value, now)
        lasted = now - shown_at
        own = (self._sent and lasted <= REFUSAL_TIME) or self._lapses.by_device(
            now, lasted, expected=expected, many_values=not isinstance(value, bool)
        )
        if self.left_to_itself:
            # It goes by the time of day or the cable, which no renewal would get ahead of.
            self._lapses.lifetime = None
        if own and lasted < ECHO_TIME:
            self._retries.refused()
        return own

    def _is_stale(self, value: T | None, now: datetime) -> bool:
        """Tell an answer from before two commands that came in quick succession."""
        if value is None or self._before_earlier is None:
            return False
        before, sent_at = self._before_earlier
        return now - sent_at <= REFUSAL_TIME and self.same(value, before)

    def _went_back(self, value: T | None) -> bool:
        if value is None or self._before_command is None:
            return value is None and self._before_command is None
        return self.same(value, self._before_command)

    def forget_readings(self) -> None:
        """Compare nothing with what was seen so far, since its meaning has changed."""
        self._seen = None
        self._before_command = None
        self._before_earlier = None
        self._unechoed = []

    def send_again(self) -> None:
        """Repeat the target although the device shows it, since it does not act on it."""
        self._send_again = True
        self._retries.due_at = None

    def let_go(self) -> None:
        """Stop pursuing the target."""
        self.target = None
        self.shown_at = None
        self.delivered_at = None
        self._sent = False
        self._send_again = False
        self._retries = Retries()

    def abort(self) -> None:
        """Break off a command that is under way; the next is then sent whatever the state."""
        if self._call is not None and not self._call.done():
            self._call.cancel()
            self.send_again()
        self._call = None

    def _aim(self, target: T) -> None:
        if self.target is None or not self.same(target, self.target):
            # The state cannot show yet what a command on its way is about to do.
            self._send_again |= self._sent and self._retries.pending
            self._retries.new_target()
            self.abort()
            self._sent = False
            self.shown_at = None
            self.delivered_at = None
        self.target = target

    async def async_set(self, target: T) -> None:
        """Pursue a target. Call again at the `wake_times`, and when the device changes."""
        now = dt_util.utcnow()
        self._aim(target)
        if self.busy:
            return
        if not self.available:
            self._retries.shown()
            return
        value = self.read()
        self._follow_target(value, now)
        renewal_due = self._renew_at is not None and self._renew_at <= now
        if self._reached(value) and not (self._send_again or renewal_due):
            return
        if not self._retries.is_due(now, self.urgency) or not self.permit():
            return
        if not self._reached(value):
            if self._before_command is not None and self.sent_at is not None:
                self._before_earlier = self._before_command, self.sent_at
            self._before_command = value
        if not self._reached(value) or self._send_again:
            self._unechoed = [*self._unechoed[-7:], (target, now)]
        self._sent = True
        self._send_again = False
        self._called_at = None
        self.sent_at = now
        self._retries.count(now, self.urgency if self.may_repeat(target) else Urgency.NONE)
        await self._async_start_call(target)
        self._follow_target(self.read(), dt_util.utcnow())

    async def _async_start_call(self, target: T) -> None:
        """Wait for the call, but let a long one run on by itself."""
        call = self.hass.async_create_background_task(
            self._async_deliver(target), f"slotwise command {self.entity_id}"
        )
        self._call = call
        if not call.done() and not self.waits(target):
            await asyncio.wait([call], timeout=CALL_TIMEOUT_S)
        if not call.done():
            call.add_done_callback(lambda _: self.on_late_end())

    async def _async_deliver(self, target: T) -> None:
        first = self._retries.is_first
        try:
            async with asyncio.timeout(CALL_TIMEOUT_S if self.entity_id else ACTIONS_TIMEOUT_S):
                await self.async_send(target)
        except Exception as err:  # noqa: BLE001 - other integrations may raise anything
            log = LOGGER.warning if first else LOGGER.debug
            name = self.entity_id or "a load"
            log("Setting %s to %s failed, and will be retried: %r", name, target, err)
        else:
            self.delivered_at = dt_util.utcnow()
        self._retries.wait_from(dt_util.utcnow())

    async def async_call(self, action: str, entity_id: str | None = None, **data: object) -> None:
        """Call an action of an entity's own domain."""
        entity_id = entity_id or self.entity_id
        await self.hass.services.async_call(
            split_entity_id(entity_id)[0],
            action,
            {ATTR_ENTITY_ID: entity_id, **data},
            blocking=True,
            context=OwnContext(),
        )
