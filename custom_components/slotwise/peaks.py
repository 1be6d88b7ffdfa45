"""A peak tariff: the month's peaks as the meter has seen them, and what a new one costs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event, async_track_utc_time_change
from homeassistant.util import dt as dt_util
import numpy as np

from .const import CONF_GRID_POWER, CONF_PEAK_PRICE
from .outlook import Outlook
from .planner import Interval, Peak
from .readings import read_kw
from .timeline import HOUR, MINUTE, Daily, Timeline, slot_start

# The meter is taken to have stayed the same through an absence this short.
BRIDGED = 10 * MINUTE
# A planned new peak rests on a forecast, so it is defended a little higher.
FORECAST_MARGIN_KW = 0.25


@dataclass
class DayPeak:
    """A day's highest weighted mean, and the start of its interval."""

    at: datetime
    kw: float


@dataclass(kw_only=True)
class PeakRecord:
    """A stored format: this month's days, and the running interval."""

    days: list[DayPeak] = field(default_factory=list)
    read_at: datetime | None = None
    import_kw: float | None = None
    used_kwh: float = 0.0


def _day(moment: datetime) -> tuple[int, int, int]:
    return dt_util.as_local(moment).timetuple()[:3]


class PeakTariff:
    """The fee is on the mean of the month's highest daily peaks; with one, on the highest."""

    def __init__(self, hass: HomeAssistant, config: Mapping[str, Any], record: PeakRecord) -> None:
        """Continue from what was stored."""
        self._hass, self._config, self.record = hass, config, record
        self._interval: timedelta = int(config["peak_minutes"]) * MINUTE
        self._count = int(config["peak_days"])

    def start(self, on_interval: Callable[[], None]) -> CALLBACK_TYPE:
        """Follow the meter; return what stops that."""

        @callback
        def interval_over(_: datetime) -> None:
            self.read()
            on_interval()

        self.read()
        cancels = (
            async_track_state_change_event(self._hass, self._config[CONF_GRID_POWER], self.read),
            async_track_utc_time_change(self._hass, interval_over, minute="/5", second=0),
        )

        def stop() -> None:
            self.read()
            for cancel in cancels:
                cancel()

        return stop

    def weight(self, start: datetime) -> float:
        """Return how much the interval that starts here counts; the first period listed wins."""
        month = str(dt_util.as_local(start).month)
        for period in self._config.get("peak_periods", ()):
            if month in (period.get("months") or [month]) and Daily.from_config(period).next(
                start
            ).holds(start):
                return float(period["weight_pct"] / 100)
        return 1.0

    @callback
    def read(self, _: object = None) -> None:
        """Book the import since the last reading, and close the intervals that are over."""
        record, now = self.record, dt_util.utcnow()
        since = min(record.read_at or now, now)
        import_kw = (record.import_kw or 0) if now - since <= BRIDGED else 0
        while (end := slot_start(since, self._interval) + self._interval) <= now:
            self._close(end - self._interval, record.used_kwh + import_kw * ((end - since) / HOUR))
            since, record.used_kwh = end if import_kw else now, 0
        record.used_kwh += import_kw * ((now - since) / HOUR)
        grid_kw = read_kw(self._hass, self._config[CONF_GRID_POWER])
        record.read_at, record.import_kw = now, grid_kw and max(grid_kw, 0)
        record.days = [day for day in record.days if _day(day.at)[:2] == _day(now)[:2]]

    def _close(self, start: datetime, used_kwh: float) -> None:
        days, peak = (
            self.record.days,
            DayPeak(start, round(used_kwh * self.weight(start) * (HOUR / self._interval), 3)),
        )
        if not days or _day(days[-1].at) != _day(start):
            days.append(peak)
        elif peak.kw > days[-1].kw:
            days[-1] = peak

    @property
    def counted(self) -> list[DayPeak]:
        """The peaks that the fee is on so far, highest first."""
        return sorted(self.record.days, key=lambda day: -day.kw)[: self._count]

    def _free_kw(self, moment: datetime) -> float:
        """Return the peak up to which a day adds nothing to the fee."""
        month = [day for day in self.record.days if _day(day.at)[:2] == _day(moment)[:2]]
        highest = sorted((day.kw for day in month), reverse=True)
        lowest_counted = highest[self._count - 1] if len(highest) >= self._count else 0
        own = (day.kw for day in month if _day(day.at) == _day(moment))
        return float(max(lowest_counted, self._config.get("peak_free_kw", 0), *own))

    def peaks(self, timeline: Timeline) -> tuple[Peak, ...]:
        """Return a fee for each month in sight, or for each day where several days count."""
        self.read()
        # A slot that does not divide the interval stands for one by itself.
        whole = not self._interval % timeline.slot
        length, peaks = self._interval if whole else timeline.slot, []
        starts = [slot_start(timeline.edge(slot), length) for slot in range(timeline.slots)]
        for _, members in groupby(
            dict.fromkeys(starts), lambda start: _day(start)[: 2 + (self._count > 1)]
        ):
            intervals = [
                Interval(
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

    def _used_kwh(self, timeline: Timeline, whole: bool) -> float:
        if whole:
            return self.record.used_kwh
        gone = max(timeline.now - slot_start(timeline.now, self._interval), MINUTE)
        return self.record.used_kwh * ((timeline.now - timeline.start) / gone)

    def allowed_kw(self, outlook: Outlook | None) -> float | None:
        """Return the import from now on that keeps the running interval from an unplanned peak."""
        self.read()
        now = dt_util.utcnow()
        start = slot_start(now, self._interval)
        slot = outlook.slot_at(now) if outlook else None
        if outlook is None or slot is None or not (weight := self.weight(start)):
            return None
        site, timeline, end = outlook.problem.site, outlook.timeline, start + self._interval
        level_kw = self._free_kw(now)
        for peak, planned_kw in zip(
            site.peaks, site.peak_levels_kw(outlook.plan.grid_kw), strict=True
        ):
            if slot in peak.slots and planned_kw > peak.free_kw + 1e-3:
                level_kw = max(level_kw, planned_kw + FORECAST_MARGIN_KW)
        later = slice(slot + 1, timeline.index(end))
        later_kwh = float(np.maximum(outlook.plan.grid_kw[later], 0) @ site.hours[later])
        left_kwh = level_kw / weight * (self._interval / HOUR) - self.record.used_kwh - later_kwh
        left = min(timeline.edge(slot + 1), end) - now
        # In the last moments a small remainder must not read as a wild power.
        planned_kw = max(float(outlook.plan.grid_kw[slot]), 0)
        over_kwh = planned_kw * (left / HOUR) - left_kwh
        return max(planned_kw - over_kwh / (max(left, 2 * MINUTE) / HOUR), 0) + 0.02
