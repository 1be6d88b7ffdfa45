"""A peak tariff: the month's peaks as the meter has seen them, and what a new one costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any

from homeassistant.util import dt as dt_util
import numpy as np

from ..active_plan import ActivePlan
from ..const import CONF_PEAK_PRICE
from ..helpers.timeline import HOUR, MINUTE, Daily, Timeline, slot_start
from ..planner import Peak, PeakInterval
from .meter import GridMeter

# The meter is taken to have stayed the same through an absence this short.
BRIDGED = 10 * MINUTE
# A planned new peak rests on a forecast, so it is defended a little higher.
FORECAST_MARGIN_KW = 0.25
# Days are dropped by count and not by date, since the clock may be wrong for a while.
KEPT_DAYS = 40


@dataclass
class DayPeak:
    """A day's highest weighted mean, and the start of its interval."""

    at: datetime
    kw: float


@dataclass(kw_only=True)
class RunningInterval:
    """The import so far in the interval under way. This record is a stored format."""

    read_at: datetime | None = None
    import_kw: float | None = None
    used_kwh: float = 0.0


@dataclass(kw_only=True)
class PeakRecord(RunningInterval):
    """The last days' peaks, and the running interval. This record is a stored format."""

    days: list[DayPeak] = field(default_factory=list)

    @property
    def interval(self) -> RunningInterval:
        """The running interval alone, which is saved more often than the days."""
        return RunningInterval(
            read_at=self.read_at, import_kw=self.import_kw, used_kwh=self.used_kwh
        )

    @interval.setter
    def interval(self, interval: RunningInterval) -> None:
        self.read_at = interval.read_at
        self.import_kw = interval.import_kw
        self.used_kwh = interval.used_kwh


def _day(moment: datetime) -> tuple[int, int, int]:
    return dt_util.as_local(moment).timetuple()[:3]


class PeakTariff:
    """The fee is on the mean of the month's highest daily peaks; with one, on the highest."""

    def __init__(self, meter: GridMeter, config: Mapping[str, Any], record: PeakRecord) -> None:
        """Continue from what was stored."""
        self._meter = meter
        self._config = config
        self.record = record
        self._interval: timedelta = int(config["peak_minutes"]) * MINUTE
        self._count = int(config["peak_days"])

    def weight(self, start: datetime) -> float:
        """Return how much the interval that starts here counts; the first period listed wins."""
        month = str(dt_util.as_local(start).month)
        for period in self._config.get("peak_periods", ()):
            if month in (period.get("months") or [month]) and Daily.from_config(period).next(
                start
            ).holds(start):
                return float(period["weight_pct"] / 100)
        return 1.0

    def read(self) -> None:
        """Book the import since the last reading, and close the intervals that are over."""
        record = self.record
        now = dt_util.utcnow()
        since = record.read_at or now
        if since > now:
            # The clock has gone back, so what was counted belongs to another interval.
            since = now
            record.used_kwh = 0
        import_kw = (record.import_kw or 0) if now - since <= BRIDGED else 0
        while (end := slot_start(since, self._interval) + self._interval) <= now:
            self._close(end - self._interval, record.used_kwh + import_kw * ((end - since) / HOUR))
            since = end if import_kw else now
            record.used_kwh = 0
        record.used_kwh += import_kw * ((now - since) / HOUR)
        grid_kw = self._meter.kw
        record.read_at = now
        record.import_kw = None if grid_kw is None else max(grid_kw, 0)

    def _close(self, start: datetime, used_kwh: float) -> None:
        days = self.record.days
        peak = DayPeak(start, round(used_kwh * self.weight(start) * (HOUR / self._interval), 3))
        for index, day in enumerate(days):
            if _day(day.at) == _day(start):
                days[index] = peak if peak.kw > day.kw else day
                return
        self.record.days = [*days, peak][-KEPT_DAYS:]

    def _month(self, moment: datetime) -> list[DayPeak]:
        return [day for day in self.record.days if _day(day.at)[:2] == _day(moment)[:2]]

    @property
    def counted(self) -> list[DayPeak]:
        """The peaks that this month's fee is on so far, highest first."""
        return sorted(self._month(dt_util.utcnow()), key=lambda day: -day.kw)[: self._count]

    def _free_kw(self, moment: datetime) -> float:
        """Return the peak up to which a day adds nothing to the fee."""
        month = self._month(moment)
        highest = sorted((day.kw for day in month), reverse=True)
        lowest_counted = highest[self._count - 1] if len(highest) >= self._count else 0
        own = (day.kw for day in month if _day(day.at) == _day(moment))
        return float(max(lowest_counted, self._config.get("peak_free_kw", 0), *own))

    def peaks(self, timeline: Timeline) -> tuple[Peak, ...]:
        """Return a fee for each month in sight, or for each day where several days count."""
        self.read()
        # A slot that does not divide the interval stands for one by itself.
        whole = not self._interval % timeline.slot
        length = self._interval if whole else timeline.slot
        peaks = []
        starts = [slot_start(timeline.edge(slot), length) for slot in range(timeline.slots)]
        for _, members in groupby(dict.fromkeys(starts), self._fee_period):
            intervals = [
                PeakInterval(
                    max(timeline.index(start), 0),
                    min(timeline.index(start + length), timeline.slots),
                    weight,
                    self._used_kwh(timeline, whole) if start == starts[0] else 0,
                )
                for start in members
                if (weight := self.weight(start))
            ]
            if intervals:
                free_kw = self._free_kw(timeline.edge(intervals[0].start))
                price = self._config[CONF_PEAK_PRICE] / self._count
                peaks.append(Peak(price, free_kw, length / MINUTE, tuple(intervals)))
        return tuple(peaks)

    def _fee_period(self, moment: datetime) -> tuple[int, ...]:
        year, month, day = _day(moment)
        return (year, month, day) if self._count > 1 else (year, month)

    def _used_kwh(self, timeline: Timeline, whole: bool) -> float:
        if whole:
            return self.record.used_kwh
        gone = max(timeline.now - slot_start(timeline.now, self._interval), MINUTE)
        return self.record.used_kwh * ((timeline.now - timeline.start) / gone)

    def allowed_kw(self, active_plan: ActivePlan | None) -> float | None:
        """Return the import from now on that keeps the running interval from an unplanned peak."""
        self.read()
        now = dt_util.utcnow()
        start = slot_start(now, self._interval)
        slot = active_plan.slot_at(now) if active_plan else None
        if active_plan is None or slot is None or not (weight := self.weight(start)):
            return None
        site = active_plan.problem.site
        timeline = active_plan.timeline
        end = start + self._interval
        paid_kw = self._free_kw(now)
        for peak, planned_kw in zip(
            site.peaks, site.peaks_paid_kw(active_plan.plan.grid_kw), strict=True
        ):
            if slot in peak.slots and planned_kw > peak.free_kw + 1e-3:
                paid_kw = max(paid_kw, planned_kw + FORECAST_MARGIN_KW)
        later = slice(slot + 1, timeline.index(end))
        later_kwh = float(np.maximum(active_plan.plan.grid_kw[later], 0) @ site.hours[later])
        left_kwh = paid_kw / weight * (self._interval / HOUR) - self.record.used_kwh - later_kwh
        left = min(timeline.edge(slot + 1), end) - now
        # In the last moments a small remainder must not read as a wild power.
        planned_kw = max(float(active_plan.plan.grid_kw[slot]), 0)
        over_kwh = planned_kw * (left / HOUR) - left_kwh
        return max(planned_kw - over_kwh / (max(left, 2 * MINUTE) / HOUR), 0) + 0.02
