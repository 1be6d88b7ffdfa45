"""Work out when each `When` holds, from the clock, calendars, states and prices."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, time

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ...helpers.timeline import DAY, HOUR, Daily, Span, Timeline, at_local, common, joined
from ...planner import Floats
from ..series import Interval, Series
from .calendars import (
    NO_HOLIDAYS,
    CalendarFeed,
    HolidayFeed,
    KeptFeed,
    StateFeed,
    first_holiday_entity,
)
from .when import ALWAYS, DAYS_OFF, HOLIDAYS, WORKING_DAYS, When

# A state does not say when it ends. It is expected to last as long again, and at least this long.
STATE_LASTS = 2 * HOUR
WHOLE_DAY = Daily(time(), time())


class Signals:
    """The feeds that some `When`s call for, and the times at which those hold."""

    def __init__(
        self,
        hass: HomeAssistant,
        whens: Iterable[When] = (),
        prices: Callable[[str | None], Series] = lambda _: Series(),
    ) -> None:
        """`prices` gives an entity's prices, or the market's."""
        self._hass = hass
        self._prices = prices
        self._holidays: dict[str | None, HolidayFeed] = {}
        self._calendars: dict[str, CalendarFeed] = {}
        self._states: dict[str, StateFeed] = {}
        self._today: dict[When, tuple[Span, list[Span]]] = {}
        for when in whens:
            if when.days:
                entity_id = when.holiday_entity or first_holiday_entity(hass) or NO_HOLIDAYS
                self._holidays[when.holiday_entity] = HolidayFeed(hass, entity_id)
            if when.calendar_entity:
                self._calendars[when.calendar_entity] = CalendarFeed(hass, when.calendar_entity)
            if when.state_entity:
                self._states[when.state_entity] = StateFeed(hass, when.state_entity)

    @property
    def entity_ids(self) -> set[str]:
        """The entities whose state is a condition."""
        return set(self._states)

    @property
    def feeds(self) -> list[KeptFeed]:
        """Those that have to be refreshed."""
        return [*self._holidays.values(), *self._calendars.values(), *self._states.values()]

    def refreshed(self) -> None:
        """Take note that the feeds have been read again."""
        self._today.clear()

    def holds(self, when: When, moment: datetime) -> bool:
        """Tell whether it holds at a moment. This is cheap enough for every meter reading."""
        covered, spans = self._today.get(when, (None, []))
        if covered is None or not covered.holds(moment) or when.state_entity:
            covered = Span(moment, moment + DAY)
            spans = self.spans(when, *covered)
            self._today[when] = covered, spans
        return any(span.holds(moment) for span in spans)

    def shares(self, when: When, timeline: Timeline) -> Floats:
        """Return the share of each slot in which it holds."""
        if when == ALWAYS:
            return np.ones(timeline.slots)
        spans = self.spans(when, timeline.now, timeline.end)
        return Series(tuple(Interval(*span, 1) for span in spans)).spread(timeline.edges_s).round(6)

    def spans(self, when: When, since: datetime, until: datetime) -> list[Span]:
        """Return the times between two moments at which it holds."""
        spans = common(self._by_clock(when, since, until), [Span(since, until)])
        if when.calendar_entity:
            spans = common(spans, self._events(when))
        if when.state_entity:
            spans = common(spans, self._in_state(when, when.state_entity))
        if when.price_below is not None:
            prices = self._prices(when.price_entity).since(since).intervals
            below = (Span(item.start, item.end) for item in prices if item.value < when.price_below)
            spans = common(spans, below)
        return spans

    def foreseen_until(self, when: When) -> datetime | None:
        """For a calendar that names every day: return the end of the last that it has named."""
        if when.day_starts is None or when.calendar_entity not in self._calendars:
            return None
        events = self._calendars[when.calendar_entity].events
        return max((item.span(when.day_starts).end for item in events), default=dt_util.utcnow())

    def _by_clock(self, when: When, since: datetime, until: datetime) -> Iterator[Span]:
        first = at_local(when.from_date, time()) if when.from_date else since
        last = at_local(when.until_date + DAY, time()) if when.until_date else until
        for daily in [period.daily for period in when.periods] or [WHOLE_DAY]:
            for span in daily.spans(since, until):
                if self._is_day(when, dt_util.as_local(span.start).date()):
                    yield from common([span], [Span(first, last)])

    def _is_day(self, when: When, day: date) -> bool:
        if when.months and str(day.month) not in when.months:
            return False
        if when.days is None:
            return True
        holidays = self._holidays.get(when.holiday_entity) or HolidayFeed(self._hass, "")
        if when.days in (WORKING_DAYS, DAYS_OFF):
            return holidays.is_working_day(day) == (when.days == WORKING_DAYS)
        return holidays.is_holiday(day) == (when.days == HOLIDAYS)

    def _events(self, when: When) -> list[Span]:
        feed = self._calendars.get(when.calendar_entity or "")
        words = [word.strip().casefold() for word in (when.calendar_text or "").split("|")]
        return joined(
            event.span(when.day_starts)
            for event in (feed.events if feed else ())
            if any(word in event.text.casefold() for word in filter(None, words)) or not any(words)
        )

    def _in_state(self, when: When, entity_id: str) -> list[Span]:
        last = self._states[entity_id].last if entity_id in self._states else None
        if last is None or last[0].casefold() != (when.state or "on").casefold():
            return []
        now = dt_util.utcnow()
        return [Span(min(last[1], now), now + max(now - last[1], STATE_LASTS))]
