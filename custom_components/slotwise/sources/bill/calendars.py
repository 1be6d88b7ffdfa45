"""Feeds of days and events: holidays, a calendar's entries, and a supplier's sessions."""

from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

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


class CalendarFeed(Feed):
    """The events of the days around now."""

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


def _event(item: Mapping[str, Any]) -> Event:
    start, end = (
        datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
        for text in (item["start"], item["end"])
    )
    return Event(start, end, f"{item.get('summary', '')}\n{item.get('description', '')}")


class HolidayFeed(CalendarFeed):
    """The holidays in a calendar, or the days off of a Workday sensor."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Until it has been read, Monday to Friday are working days."""
        super().__init__(hass, entity_id)
        self._working: dict[date, bool] = {}

    async def async_read(self, now: datetime) -> None:
        """Ask for each day."""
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

    def is_working_day(self, day: date) -> bool:
        """Tell a working day."""
        return self._working.get(day, day.weekday() <= FRIDAY and not self._is_listed(day))

    def is_holiday(self, day: date) -> bool:
        """Tell a holiday. A Workday sensor shows only those from Monday to Friday."""
        return self._is_listed(day) or (day.weekday() <= FRIDAY and not self.is_working_day(day))

    def _is_listed(self, day: date) -> bool:
        noon = at_local(day, time(12))
        return any(event.span(None).holds(noon) for event in self.events)


class SessionFeed(Feed):
    """Octopus Energy's saving sessions that the home has joined, in points for each kWh."""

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
