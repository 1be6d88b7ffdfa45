"""The loads' runs as events."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from homeassistant.components.calendar import (
    CalendarEntity,
    CalendarEntityDescription,
    CalendarEvent,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .data import SlotwiseConfigEntry
from .entity import SiteEntity
from .helpers.timeline import MINUTE, OVERHANG, Span, slot_start
from .insight.reasons import explain_run
from .insight.sentences import sentence
from .loads.controller import Controller
from .loads.why import Why

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entity."""
    add_entities([ScheduleCalendar(entry.runtime_data, CalendarEntityDescription(key="schedule"))])


class ScheduleCalendar(SiteEntity, CalendarEntity):
    """A run keeps its start and end once it is under way, so that a trigger fires once."""

    @property
    def event(self) -> CalendarEvent | None:
        """The run that began first of those under way, or else the next."""
        now = dt_util.utcnow()
        return next(self._events(Span(now, now + timedelta(days=366))), None)

    async def async_get_events(
        self, hass: HomeAssistant, start_date: datetime, end_date: datetime
    ) -> list[CalendarEvent]:
        """Return the last day's runs and the planned ones, as far as they touch a span."""
        return list(self._events(Span(start_date, end_date)))

    def _events(self, asked: Span) -> Iterator[CalendarEvent]:
        now = dt_util.utcnow()
        runs = [
            (span, runner.load, why)
            for runner in self.coordinator.loads.runners.values()
            for span, why in self._runs(runner.load, now)
            if span.start < asked.end and span.end > asked.start
        ]
        for span, load, why in sorted(runs, key=lambda run: run[0]):
            yield CalendarEvent(
                start=dt_util.as_local(span.start),
                end=dt_util.as_local(span.end),
                summary=load.name,
                description=sentence(self.hass, why(), span.start),
                uid=f"{load.id}-{span.start.timestamp():.0f}",
            )

    def _runs(self, load: Controller, now: datetime) -> Iterator[tuple[Span, Callable[[], Why]]]:
        """Yield each run, with a way to get its reason."""
        tracker = self.data.tracker
        slot = self.coordinator.slot
        planned = load.schedule.runs if load.schedule else []
        # The slot's own timer may be a moment behind that of a trigger.
        since = now - OVERHANG
        for run in tracker.history.wanted.of(load.id):
            start, end = (dt_util.utc_from_timestamp(time) for time in (run.start, run.end))
            edge = slot_start(start, slot)
            start = edge if start - edge < OVERHANG else start.replace(microsecond=0)
            # A run that has what it needs stops inside its last slot, which stays its end.
            end = slot_start(max(end - OVERHANG, start), slot) + slot
            if run.open:
                end = next((item.end for item in planned if item.holds(now)), end)
            since = max(since, now if run.open else start)
            yield Span(start, max(end, start + MINUTE)), partial(replace, run.why)
        for span in planned:
            if load.schedule and span.start > since:
                yield span, partial(explain_run, load, load.schedule, span)
