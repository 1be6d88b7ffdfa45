"""Slots on the clock, and daily windows. Arithmetic is in UTC; windows are local times."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
import math
from typing import Any, NamedTuple, Self

from homeassistant.const import WEEKDAYS
from homeassistant.util import dt as dt_util
import numpy as np

from ..const import CONF_WEEKDAYS
from ..planner import Floats

DAY = timedelta(days=1)
HOUR = timedelta(hours=1)
MINUTE = timedelta(minutes=1)
# What began a moment after its slot did must not claim a further slot.
OVERHANG = timedelta(seconds=15)


class Span(NamedTuple):
    """A stretch of time in UTC; the end is not included."""

    start: datetime
    end: datetime

    def holds(self, moment: datetime) -> bool:
        """Tell whether a moment lies inside."""
        return self.start <= moment < self.end

    def overlap(self, other: Span) -> timedelta:
        """Return the time that two spans share."""
        return max(min(self.end, other.end) - max(self.start, other.start), timedelta())


def joined(spans: Iterable[Span]) -> list[Span]:
    """Return spans in order, joined where they touch."""
    result: list[Span] = []
    for span in sorted(spans):
        if result and span.start <= result[-1].end:
            result[-1] = Span(result[-1].start, max(result[-1].end, span.end))
        else:
            result.append(span)
    return result


def common(these: Iterable[Span], those: Iterable[Span]) -> list[Span]:
    """Return the times that lie in both."""
    others = joined(those)
    shared = (
        Span(max(one.start, other.start), min(one.end, other.end))
        for one in joined(these)
        for other in others
    )
    return [span for span in shared if span.start < span.end]


def slot_start(moment: datetime, slot: timedelta) -> datetime:
    """Return the start of the slot around a moment, on the local clock."""
    local = dt_util.as_local(moment)
    into_hour = timedelta(
        minutes=local.minute, seconds=local.second, microseconds=local.microsecond
    )
    return moment - into_hour % slot


@dataclass(frozen=True)
class Timeline:
    """The slots of one plan. The first began at `start` and is planned from `now`."""

    now: datetime
    start: datetime
    slot: timedelta
    slots: int

    @classmethod
    def at(cls, now: datetime, slot: timedelta, horizon: timedelta) -> Self:
        """Cover the horizon from now."""
        start = slot_start(now, slot)
        return cls(now, start, slot, math.ceil((now + horizon - start) / slot))

    @property
    def end(self) -> datetime:
        """The end of the last slot."""
        return self.edge(self.slots)

    @property
    def first(self) -> timedelta:
        """What is left of the first slot."""
        return self.edge(1) - self.now

    @cached_property
    def edges_s(self) -> Floats:
        """The slots' edges as timestamps, starting now."""
        edges = self.start.timestamp() + self.slot.total_seconds() * np.arange(self.slots + 1.0)
        edges[0] = self.now.timestamp()
        return edges

    def edge(self, index: int) -> datetime:
        """Return the start of a slot."""
        return self.start + index * self.slot

    def index(self, moment: datetime) -> int:
        """Return the slot around a moment, which may lie outside the horizon."""
        return (moment - self.start) // self.slot

    def next_index(self, moment: datetime) -> int:
        """Return the first slot that is wholly at or after a moment, up to `slots`."""
        if moment <= self.now:
            return 0
        return min(math.ceil((moment - self.start) / self.slot), self.slots)

    def covering(self, moment: datetime) -> int:
        """Return how many slots it takes to reach a moment, not counting a timer's delay."""
        return max(self.next_index(moment - OVERHANG), 1)

    def inside(self, span: Span) -> tuple[int, int]:
        """Return the first and the end of the slots that lie wholly inside a span."""
        first = self.next_index(span.start)
        return first, max(min(self.index(span.end), self.slots), first)

    def share_in_sight(self, span: Span) -> float:
        """Return how much of what is left of a span lies inside the horizon."""
        start = max(span.start, self.now)
        if span.end <= self.end:
            return 1.0
        return max((self.end - start) / (span.end - start), 0.0)

    def fading(self, lasts: timedelta) -> Floats:
        """Return for each slot the weight of something seen now, which dies away."""
        weight: Floats = np.exp((self.edges_s[0] - self.edges_s[:-1]) / lasts.total_seconds())
        return weight

    def total(self, per_slot: Floats, span: Span) -> float:
        """Sum an amount per slot over a span, taking part-slots in proportion."""
        running = np.concatenate([[0], np.cumsum(per_slot)])
        start, end = np.interp([moment.timestamp() for moment in span], self.edges_s, running)
        return float(end - start)


def at_local(day: date, clock: time) -> datetime:
    """Return the moment at which the local clock shows this time."""
    return datetime.combine(day, clock, dt_util.get_default_time_zone()).astimezone(UTC)


@dataclass(frozen=True)
class Daily:
    """A window on the local clock. One that ends at or before its start ends next day."""

    start: time
    end: time
    weekdays: Sequence[str] = tuple(WEEKDAYS)
    # "Ready by 07:00 on Monday" counts the day of the end; other windows that of the start.
    by_end: bool = False

    @classmethod
    def from_config(cls, data: Mapping[str, Any]) -> Self:
        """Read `start`, `end` and optional `weekdays`."""
        return cls(
            time.fromisoformat(data["start"]),
            time.fromisoformat(data["end"]),
            data.get(CONF_WEEKDAYS) or WEEKDAYS,
        )

    def spans(self, since: datetime, until: datetime) -> Iterator[Span]:
        """Yield, in order, the windows that are open at some time between two moments."""
        day = dt_util.as_local(since).date() - DAY
        while (start := at_local(day, self.start)) < until:
            last_day = day + DAY if self.end <= self.start else day
            end = at_local(last_day, self.end)
            weekday = WEEKDAYS[(last_day if self.by_end else day).weekday()]
            # A window inside the hour that the spring clock change skips is empty.
            if end > max(since, start) and weekday in self.weekdays:
                yield Span(start, end)
            day += DAY

    def next(self, moment: datetime) -> Span:
        """Return the window that is open at a moment, or else the next."""
        return next(self.spans(moment, moment + 16 * DAY))


@dataclass(frozen=True, kw_only=True)
class Period:
    """A stretch of the local day; without weekdays, of every day."""

    start: time
    end: time
    weekdays: tuple[str, ...] = ()

    @property
    def daily(self) -> Daily:
        """The same as a window on the clock."""
        return Daily(self.start, self.end, self.weekdays or WEEKDAYS)
