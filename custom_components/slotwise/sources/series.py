"""One series of values over intervals of UTC time."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, tzinfo
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Self

from homeassistant.util import dt as dt_util
import numpy as np

from ..planner import Floats

DAY_S = 86400
HISTORY_DAYS = 7


class Interval(NamedTuple):
    """A price per kWh, a mean power in kW or a temperature in °C."""

    start: datetime
    end: datetime
    value: float


@dataclass(frozen=True)
class Series:
    """A sorted run of intervals that do not overlap. There may be gaps."""

    intervals: tuple[Interval, ...] = ()

    @classmethod
    def of(cls, intervals: Iterable[Interval]) -> Self:
        """Sort intervals; where they overlap the shorter wins, and then the first."""
        return cls._laid(sorted(intervals, key=lambda item: item.end - item.start))

    @classmethod
    def _laid(cls, intervals: Iterable[Interval]) -> Self:
        """Lay each interval into the gaps that those before it have left."""
        laid: list[Interval] = []
        for start, end, value in intervals:
            index = bisect_right(laid, start, key=lambda item: item.end)
            reached = start
            while reached < end:
                gap_end = min(laid[index].start, end) if index < len(laid) else end
                if reached < gap_end:
                    laid.insert(index, Interval(reached, gap_end, value))
                reached = laid[index].end
                index += 1
        return cls(tuple(laid))

    def __bool__(self) -> bool:
        """Tell whether anything is known."""
        return bool(self.intervals)

    @property
    def end(self) -> datetime:
        """The end of the last interval."""
        return self.intervals[-1].end

    @property
    def hours(self) -> float:
        """How much time is known."""
        return sum((item.end - item.start).total_seconds() for item in self.intervals) / 3600

    def over(self, older: Series) -> Series:
        """Fill this series' gaps from another."""
        return self._laid(self.intervals + older.intervals)

    def since(self, moment: datetime) -> Series:
        """Drop the intervals that are over."""
        return Series(tuple(item for item in self.intervals if item.end > moment))

    def scaled(self, factor: float) -> Series:
        """Convert the values."""
        return Series(
            tuple(item._replace(value=round(item.value * factor, 10)) for item in self.intervals)
        )

    def joined(self) -> Series:
        """Join neighbours that have the same value, up to a day, so that old ones can go."""
        joined: list[Interval] = []
        for item in self.intervals:
            last = joined[-1] if joined else None
            if (
                last
                and (last.end, last.value) == (item.start, item.value)
                and (item.end - last.start).days < 1
            ):
                joined[-1] = last._replace(end=item.end)
            else:
                joined.append(item)
        return Series(tuple(joined))

    def at(self, moment: datetime) -> float | None:
        """Return the value at a moment, if known."""
        index = bisect_right(self.intervals, moment, key=lambda item: item.end)
        known = index < len(self.intervals) and self.intervals[index].start <= moment
        return self.intervals[index].value if known else None

    @cached_property
    def stored(self) -> list[Any]:
        """The intervals as JSON values."""
        return [[start.isoformat(), end.isoformat(), value] for start, end, value in self.intervals]

    @cached_property
    def _integrals(self) -> tuple[Floats, Floats, Floats]:
        """Each edge, with the known seconds and the value-seconds up to it."""
        edges = np.array(
            [(item.start.timestamp(), item.end.timestamp()) for item in self.intervals]
        )
        seconds = edges[:, 1] - edges[:, 0]

        def running(amounts: Floats) -> Floats:
            return np.repeat(np.concatenate([[0], np.cumsum(amounts)]), 2)[1:-1]

        values = np.array([item.value for item in self.intervals])
        return edges.ravel(), running(seconds), running(seconds * values)

    def means(self, starts_s: Floats, ends_s: Floats) -> Floats:
        """Return the mean over the known part of each span of timestamps, or NaN."""
        if not self:
            return np.full(starts_s.shape, np.nan)
        edges, *integrals = self._integrals
        seconds, total = (
            np.interp(ends_s, edges, running) - np.interp(starts_s, edges, running)
            for running in integrals
        )
        # Rounded, so that equal prices still tie after the subtraction.
        return np.where(seconds > 1e-4, total / np.maximum(seconds, 1e-4), np.nan).round(8)

    def per_slot(self, edges_s: Floats) -> Floats:
        """Return the mean in each slot, or NaN."""
        return self.means(edges_s[:-1], edges_s[1:])

    def spread(self, edges_s: Floats) -> Floats:
        """Return the mean in each slot, with gaps counting as zero."""
        if not self:
            return np.zeros(len(edges_s) - 1)
        edges, _, total = self._integrals
        means: Floats = np.diff(np.interp(edges_s, edges, total)) / np.diff(edges_s)
        return means.clip(min=0).round(8)

    def usual(self, edges_s: Floats) -> Floats:
        """Return for each slot the mean of the known days at the same local time, or NaN."""
        days = np.arange(-2, HISTORY_DAYS + 5)[:, None] * DAY_S
        shifted = edges_s[:-1] - days
        shifted += _utc_offsets_s(edges_s[:-1]) - _utc_offsets_s(shifted)
        means = self.means(shifted, shifted + np.diff(edges_s))
        count = np.isfinite(means).sum(axis=0)
        return np.where(count > 0, np.nansum(means, axis=0) / np.maximum(count, 1), np.nan)


def _utc_offsets_s(timestamps: Floats) -> Floats:
    hours, index = np.unique(timestamps // 3600, return_inverse=True)
    zone = dt_util.get_default_time_zone()
    return np.array([_utc_offset_s(hour, zone) for hour in hours.tolist()])[index]


@lru_cache(maxsize=1024)
def _utc_offset_s(hour: float, zone: tzinfo) -> float:
    offset = datetime.fromtimestamp(hour * 3600, zone).utcoffset()
    return offset.total_seconds() if offset else 0.0


def first_known(*choices: Floats | float) -> Floats:
    """Take for each slot the first choice that is not NaN."""
    result = np.asarray(choices[0], dtype=np.float64)
    for choice in choices[1:]:
        result = np.where(np.isnan(result), choice, result)
    return result
