"""Feeds of days and events: holidays, a calendar's entries, and a supplier's sessions."""

from abc import abstractmethod
from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any, ClassVar, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ...helpers.serialize import decode, encode
from ...helpers.states import known_state, to_number
from ...helpers.timeline import DAY, MINUTE, Span, at_local
from ..errors import SourceError
from ..feed import Feed
from ..series import Interval, Series

# The longest horizon, and a day to each side.
BEHIND = 2 * DAY
AHEAD = 5 * DAY
# A calendar may be in the cloud, and only its next event shows in its state.
READ_EVERY = 14 * MINUTE
FRIDAY = 4
# Stands for the entity while the home has none, so that a repair issue can name something.
NO_HOLIDAYS = "calendar.holidays"


def first_holiday_entity(hass: HomeAssistant) -> str | None:
    """Return the home's Holiday calendar, or else its Workday sensor."""
    entries = [item for item in er.async_get(hass).entities.values() if not item.disabled]
    for platform, domain in (("holiday", "calendar"), ("workday", "binary_sensor")):
        for entry in entries:
            if (entry.platform, entry.domain) == (platform, domain):
                return entry.entity_id
    return None


class Event(NamedTuple):
    """A calendar's entry. Those of whole days have dates."""

    start: date
    end: date
    text: str

    def span(self, day_starts: time | None) -> Span:
        """Return its time, with whole days from `day_starts` on."""
        start, end = (
            dt_util.as_utc(edge)
            if isinstance(edge, datetime)
            else at_local(edge, day_starts or time())
            for edge in (self.start, self.end)
        )
        return Span(start, end)


class KeptFeed(Feed):
    """A feed whose knowledge outlasts a restart, in case its entity is away by then."""

    stored_as: ClassVar[str]

    @abstractmethod
    def stored(self) -> Any:
        """Return what it knows, as JSON."""

    @abstractmethod
    def restore(self, stored: Any) -> None:
        """Take that back, or raise KeyError, TypeError or ValueError."""


class StateFeed(KeptFeed):
    """An entity's state, and since when it has had it. While the entity is away, that stands."""

    stored_as = "states"
    _last: tuple[str, datetime] | None = None

    @property
    def watched(self) -> list[str]:
        """The entity."""
        return [self.entity_id]

    @property
    def last(self) -> tuple[str, datetime] | None:
        """None for an entity that has been deleted, or was never seen."""
        hass = self.hass
        state = known_state(hass, self.entity_id)
        if state is not None and (self._last is None or self._last[0] != state.state):
            self._last = state.state, state.last_changed
        exists = hass.states.get(self.entity_id) or er.async_get(hass).async_get(self.entity_id)
        return self._last if exists else None

    async def async_read(self, now: datetime) -> None:
        """Only tell whether it is there."""
        if self.last is None or known_state(self.hass, self.entity_id) is None:
            raise SourceError("source_unavailable")

    def stored(self) -> Any:
        """Return the last state."""
        return encode(self._last)

    def restore(self, stored: Any) -> None:
        """Take it back."""
        state, since = stored
        self._last = str(state), decode(datetime, since)


class CalendarFeed(KeptFeed):
    """The events of the days around now."""

    stored_as = "events"

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Start without any."""
        super().__init__(hass, entity_id)
        self.events: list[Event] = []
        self._read: tuple[datetime, object] | None = None

    @property
    def watched(self) -> list[str]:
        """The calendar."""
        return [self.entity_id]

    async def async_read(self, now: datetime) -> None:
        """Ask for the events, unless that has just been done."""
        if (state := known_state(self.hass, self.entity_id)) is None:
            raise SourceError("source_unavailable")
        if self._read and self._read[1] == state and abs(now - self._read[0]) < READ_EVERY:
            return
        data = {
            "entity_id": self.entity_id,
            "start_date_time": now - BEHIND,
            "end_date_time": now + AHEAD,
        }
        response = await self.async_ask("calendar.get_events", data)
        self.events = [_event(item) for item in response[self.entity_id]["events"]]
        self._read = now, state

    def stored(self) -> Any:
        """Return the events."""
        return [
            {"start": encode(a), "end": encode(b), "summary": text} for a, b, text in self.events
        ]

    def restore(self, stored: Any) -> None:
        """Take them back."""
        self.events = [_event(item) for item in stored]


def _event(item: Mapping[str, Any]) -> Event:
    start, end = (
        datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
        for text in (item["start"], item["end"])
    )
    return Event(start, end, "\n".join(filter(None, map(item.get, ("summary", "description")))))


class HolidayFeed(CalendarFeed):
    """The holidays in a calendar, or the days off of a Workday sensor."""

    stored_as = "holidays"

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Until it has been read, Monday to Friday are working days."""
        super().__init__(hass, entity_id)
        self._working: dict[date, bool] = {}

    async def async_read(self, now: datetime) -> None:
        """Ask for each day."""
        if self.entity_id == NO_HOLIDAYS:
            self.entity_id = first_holiday_entity(self.hass) or NO_HOLIDAYS
        if self.entity_id.startswith("calendar."):
            await super().async_read(now)
            return
        if known_state(self.hass, self.entity_id) is None:
            raise SourceError("source_unavailable")
        first = dt_util.as_local(now - BEHIND).date()
        working = {}
        for day in (first + index * DAY for index in range((BEHIND + AHEAD) // DAY)):
            data = {"entity_id": self.entity_id, "check_date": day}
            response = await self.async_ask("workday.check_date", data)
            working[day] = bool(response[self.entity_id]["workday"])
        self._working = working

    def stored(self) -> Any:
        """Return the events and the days."""
        working = {day.isoformat(): is_working for day, is_working in self._working.items()}
        return {"events": super().stored(), "working": working}

    def restore(self, stored: Any) -> None:
        """Take them back."""
        super().restore(stored["events"])
        working = decode(dict[str, bool], stored["working"])
        self._working = {date.fromisoformat(day): item for day, item in working.items()}

    def is_working_day(self, day: date) -> bool:
        """Tell a working day."""
        return self._working.get(day, day.weekday() <= FRIDAY and not self._is_listed(day))

    def is_holiday(self, day: date) -> bool:
        """Tell a holiday. A Workday sensor shows only those from Monday to Friday."""
        return self._is_listed(day) or (day.weekday() <= FRIDAY and not self.is_working_day(day))

    def _is_listed(self, day: date) -> bool:
        noon = at_local(day, time(12))
        return any(event.span(None).holds(noon) for event in self.events)


class SessionFeed(KeptFeed):
    """Octopus Energy's saving sessions that the home has joined, in points for each kWh."""

    stored_as = "sessions"

    @property
    def watched(self) -> list[str]:
        """The event entity."""
        return [self.entity_id]

    async def async_read(self, now: datetime) -> None:
        """Read its attribute. Its state is unknown until its first event."""
        state = self.hass.states.get(self.entity_id)
        if state is None or state.state == "unavailable":
            raise SourceError("source_unavailable")
        sessions = []
        for item in state.attributes.get("joined_events") or ():
            start, end = (dt_util.parse_datetime(str(item.get(key))) for key in ("start", "end"))
            points = to_number(item.get("octopoints_per_kwh"))
            if start and end and points:
                sessions.append(Interval(dt_util.as_utc(start), dt_util.as_utc(end), points))
        self.known = Series.of(sessions).since(now - BEHIND)

    def stored(self) -> Any:
        """Return the sessions."""
        return self.known.stored

    def restore(self, stored: Any) -> None:
        """Take them back."""
        self.known = Series.of(decode(list[Interval], stored))
