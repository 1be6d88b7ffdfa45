"""One peak fee: its peaks as the meter has seen them, and what a new one costs."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import groupby
import math
from weakref import WeakSet

from homeassistant.util import dt as dt_util
import numpy as np

from ...active_plan import ActivePlan
from ...const import PLAN_LEAD
from ...helpers.states import read_kw
from ...helpers.timeline import HOUR, MINUTE, Timeline, slot_start
from ...planner import Floats, Peak, PeakInterval
from ...sources.bill.model import PeakFee
from ...sources.bill.when import ALWAYS
from ..site_state import SiteState
from .month import SAME_PEAK_KW, month_of, ranked, with_peak
from .outlook import Ahead, Outlook, free_kw
from .record import PastPeak, PeakRecord

# The meter is taken to have stayed the same through an absence this short.
BRIDGED = 10 * MINUTE
# A planned new peak rests on a forecast, so it is defended a little higher.
FORECAST_MARGIN_KW = 0.25
# A step is defended this far below it, which is a little above what plans use.
STEP_MARGIN_KW = 0.06
# For so long into a month, a meter may still show the last one's peak.
METER_LAGS = HOUR


class PeakTariff:
    """The keeper of one fee's record."""

    def __init__(
        self,
        site: SiteState,
        fee: PeakFee,
        record: PeakRecord,
        billed_kw: Callable[[], float | None],
    ) -> None:
        """Continue from what was stored. `billed_kw` reads the power at the site's own meter."""
        self._site = site
        self._billed_kw = billed_kw
        self.fee = fee
        self.record = record
        self._interval: timedelta = fee.minutes * MINUTE
        # By these it knows its own among the peaks of a plan.
        self._issued: WeakSet[Peak] = WeakSet()

    def weight(self, start: datetime) -> float:
        """Return how much the interval that starts here counts; the first period listed wins."""
        holds = self._site.signals.holds
        if self.fee.when != ALWAYS and not holds(self.fee.when, start):
            return 0.0
        return next((weight for when, weight in self.fee.weights if holds(when, start)), 1.0)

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
        grid_kw = self._billed_kw()
        record.read_at = now
        record.import_kw = None if grid_kw is None else max(grid_kw, 0)
        self._read_meters_peak(now)

    def _close(self, start: datetime, used_kwh: float) -> None:
        peak = PastPeak(start, round(used_kwh * self.weight(start) * (HOUR / self._interval), 3))
        self.record.days = with_peak(self.fee, self.record.days, peak)

    def _read_meters_peak(self, now: datetime) -> None:
        """Date a figure when it first shows, so that one which lingers stays in its own month."""
        known = self.record.meter
        if self.fee.peak_entity is None:
            self.record.meter = None
        elif (peak_kw := read_kw(self._site.hass, self.fee.peak_entity)) is not None and (
            known is None or known.kw != round(peak_kw, 3) or known.at > now
        ):
            self.record.meter = PastPeak(now - METER_LAGS, round(peak_kw, 3))

    def past(self, month: date) -> list[PastPeak]:
        """Return a month's peaks, highest first."""
        peaks = ranked(self.fee, self.record.days, month)
        meter = self.record.meter
        highest_kw = peaks[0].kw if peaks else 0
        if meter is None or month_of(meter.at) != month or meter.kw <= highest_kw:
            return peaks
        if peaks and meter.kw - highest_kw < SAME_PEAK_KW:
            return [replace(peaks[0], kw=meter.kw), *peaks[1:]]
        # Nothing tells when the meter saw it.
        missed = PastPeak(dt_util.as_utc(dt_util.start_of_local_day(month)), meter.kw)
        return ranked(self.fee, [missed, *peaks], month)

    @property
    def counted(self) -> list[PastPeak]:
        """The peaks that decide this month's fee so far, highest first."""
        return self.past(month_of(dt_util.utcnow()))[: self.fee.count]

    def peaks(self, timeline: Timeline, house_kw: Floats) -> list[Peak]:
        """Return the fee for the planner. `house_kw` is the import that no plan can avoid."""
        self.read()
        # A slot that does not divide the interval stands for one by itself.
        length = timeline.slot if self._interval % timeline.slot else self._interval
        ahead = self._ahead(timeline, length, house_kw)
        peaks = [
            peak
            for month, members in groupby(ahead, lambda item: item.day.replace(day=1))
            for peak in Outlook(self.fee, self.past(month), list(members), length / MINUTE).peaks()
        ]
        self._issued.update(peaks)
        return peaks

    def _ahead(self, timeline: Timeline, length: timedelta, house_kw: Floats) -> Iterator[Ahead]:
        house_kwh = house_kw * (timeline.slot / HOUR)
        # A plan that is made just before a slot changes nothing until then.
        bound_kw = (self.record.import_kw or 0) if timeline.first <= PLAN_LEAD else 0
        house_kwh[0] = max(house_kw[0], bound_kw) * (timeline.first / HOUR)
        starts = [slot_start(timeline.edge(slot), length) for slot in range(timeline.slots)]
        for start, members in groupby(range(timeline.slots), starts.__getitem__):
            if weight := self.weight(start):
                slots = list(members)
                used_kwh = self._used_kwh(timeline, length) if slots[0] == 0 else 0
                yield Ahead(
                    PeakInterval(slots[0], slots[-1] + 1, weight, used_kwh),
                    dt_util.as_local(start).date(),
                    (used_kwh + float(house_kwh[slots].sum())) * weight * (HOUR / length),
                )

    def _used_kwh(self, timeline: Timeline, length: timedelta) -> float:
        if length == self._interval:
            return self.record.used_kwh
        gone = max(timeline.now - slot_start(timeline.now, self._interval), MINUTE)
        return self.record.used_kwh * ((timeline.now - timeline.start) / gone)

    def allowed_kw(self, active_plan: ActivePlan) -> float:
        """Return the import from now on that keeps the running interval from an unplanned fee."""
        self.read()
        now = dt_util.utcnow()
        start = slot_start(now, self._interval)
        slot = active_plan.slot_at(now)
        if slot is None or not (weight := self.weight(start)):
            return math.inf
        timeline = active_plan.timeline
        main_kw = np.maximum(active_plan.plan.main_kw, 0)
        end = start + self._interval
        later = slice(slot + 1, timeline.index(end))
        later_kwh = float(main_kw[later] @ active_plan.problem.site.hours[later])
        whole_kwh = self._defended_kw(active_plan, slot, weight) * (self._interval / HOUR)
        left_kwh = whole_kwh - self.record.used_kwh - later_kwh
        left = min(timeline.edge(slot + 1), end) - now
        # In the last moments a small remainder must not read as a wild power.
        planned_kw = float(main_kw[slot])
        over_kwh = planned_kw * (left / HOUR) - left_kwh
        return max(planned_kw - over_kwh / (max(left, 2 * MINUTE) / HOUR), 0) + 0.02

    def _defended_kw(self, active_plan: ActivePlan, slot: int, weight: float) -> float:
        """Return the mean import that is paid for, or that the plan has accepted."""
        site = active_plan.problem.site
        accepted_kw = math.inf if self.fee.steps else 0.0
        for peak in site.peaks:
            if peak not in self._issued or slot not in peak.slots:
                continue
            counts = next(item.weight for item in peak.intervals if slot < item.end)
            planned_kw = peak.paid_kw(active_plan.plan.main_kw, site.hours)
            if peak.steps:
                ceiling_kw = peak.ceiling_kw(planned_kw) / counts - STEP_MARGIN_KW / weight
                accepted_kw = min(accepted_kw, ceiling_kw)
            elif planned_kw > peak.free_kw + 1e-3:
                accepted_kw = planned_kw / counts + FORECAST_MARGIN_KW / weight
            else:
                accepted_kw = planned_kw / counts
        if self.fee.steps:
            return accepted_kw
        today = dt_util.now().date()
        return max(accepted_kw, free_kw(self.fee, self.past(today.replace(day=1)), today) / weight)
