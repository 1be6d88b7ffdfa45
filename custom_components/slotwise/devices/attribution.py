"""Tell who changed a device: Slotwise, a person, or the device itself."""

from collections.abc import Callable, Collection, Mapping
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, ATTR_SERVICE, ATTR_SERVICE_DATA, EVENT_CALL_SERVICE
from homeassistant.core import CALLBACK_TYPE, Context, Event, HomeAssistant, callback

# Some cloud integrations poll only every 15 minutes.
ECHO_TIME = timedelta(minutes=20)
# A value that is taken back this soon was refused. It covers a poll every 90 seconds.
REFUSAL_TIME = timedelta(seconds=150)
# Two lapses are alike if they differ by less than this share, or by less than a poll.
ALIKE_SHARE = 0.1
ALIKE_WITHIN = timedelta(seconds=90)
# A setting that is put back again within this time, and not like clockwork, is someone's wish.
INSISTING_WITHIN = timedelta(hours=2)
# A setting that expires is renewed after this share of its life.
RENEW_AT_SHARE = 0.75


class Move(Enum):
    """A change that Slotwise did not ask for, and that is not plainly the device's own."""

    BY_PERSON = auto()
    UNCLEAR = auto()


class OwnContext(Context):
    """The context of a command from Slotwise."""

    __slots__ = ()


def is_personal(context: Context) -> bool:
    """Tell whether a user, or one of their automations, is behind a change."""
    if isinstance(context, OwnContext):
        return False
    return context.user_id is not None or context.parent_id is not None


def track_other_calls(
    hass: HomeAssistant, entity_ids: Collection[str], on_call: Callable[[str], None]
) -> CALLBACK_TYPE:
    """Report each action that someone else calls on these entities.

    An entity keeps its caller's context for only five seconds, which a cloud often outlasts.
    """

    def targets(data: Mapping[str, Any]) -> list[str]:
        named = (data.get(ATTR_SERVICE_DATA) or {}).get(ATTR_ENTITY_ID)
        if isinstance(named, str):
            named = [item.strip() for item in named.split(",")]
        if not isinstance(named, list):
            return []
        return [entity_id for entity_id in entity_ids if entity_id in named]

    @callback
    def concerns_us(data: Mapping[str, Any]) -> bool:
        return data.get(ATTR_SERVICE) != "update_entity" and bool(targets(data))

    @callback
    def on_event(event: Event) -> None:
        if not isinstance(event.context, OwnContext):
            for entity_id in targets(event.data):
                on_call(entity_id)

    return hass.bus.async_listen(EVENT_CALL_SERVICE, on_event, event_filter=concerns_us)


class Lapses:
    """The times that one setting has gone back after it had held for a while.

    A device does so like clockwork, and a person does not.
    """

    def __init__(self) -> None:
        """Start without any."""
        # How long the device keeps the setting, once that is known.
        self.lifetime: timedelta | None = None
        self._last: tuple[datetime, timedelta] | None = None

    @property
    def renew_after(self) -> timedelta | None:
        """How long after a command it has to be repeated."""
        return None if self.lifetime is None else self.lifetime * RENEW_AT_SHARE

    def by_device(
        self, now: datetime, lasted: timedelta, *, expected: bool, many_values: bool
    ) -> bool:
        """Take a lapse, and tell whether it is the device's doing.

        It is `expected` where such devices are known to fall back to that value. With
        `many_values`, it says more that the device went back to the very value that it had.
        """
        last = self._last
        self._last = now, lasted
        if last is None:
            own = expected
        else:
            last_at, last_lasted = last
            alike = abs(lasted - last_lasted) <= max(last_lasted * ALIKE_SHARE, ALIKE_WITHIN)
            refused_at_poll = many_values and max(lasted, last_lasted) < ECHO_TIME
            insisting = now - last_at < INSISTING_WITHIN
            own = alike or (expected and not insisting) or (refused_at_poll and not expected)
        self.lifetime = lasted if own else None
        return own
