"""Each day's first plan, beside what happened. These records are a stored format."""

from collections.abc import Container
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from homeassistant.util import dt as dt_util

from ..active_plan import ActivePlan
from ..helpers.serialize import decode, encode
from ..helpers.timeline import DAY
from .history import Slot


@dataclass(kw_only=True)
class Account:
    """The bill of a day, and each load's kWh in each hour of the clock."""

    bill: float = 0.0
    loads: dict[str, list[float]] = field(default_factory=dict)

    def add(self, load_id: str, moment: datetime, kwh: float) -> None:
        """Book some energy."""
        hours = self.loads.setdefault(load_id, [0.0] * 24)
        hour = dt_util.as_local(moment).hour
        hours[hour] = round(hours[hour] + kwh, 3)


@dataclass(kw_only=True)
class DayReview:
    """One local day, from its first plan on."""

    day: str
    planned: Account = field(default_factory=Account)
    actual: Account = field(default_factory=Account)


class Reviews:
    """Today's and yesterday's."""

    def __init__(self, stored: object) -> None:
        """Continue from what was stored."""
        self._days = decode(list[DayReview], stored)

    def stored(self) -> Any:
        """Return a copy for the Store."""
        return encode(self._days)

    def of(self, day: date) -> DayReview | None:
        """Return a day's review, if it has one."""
        return next((item for item in self._days if item.day == day.isoformat()), None)

    def keep_only(self, load_ids: Container[str]) -> None:
        """Drop the loads that have been removed."""
        for day in self._days:
            for account in (day.planned, day.actual):
                account.loads = {key: kwh for key, kwh in account.loads.items() if key in load_ids}

    def note_plan(self, active_plan: ActivePlan, now: datetime) -> None:
        """Keep the rest of today's plan, unless there is one already."""
        today = dt_util.as_local(now).date()
        first = active_plan.slot_at(now)
        if self.of(today) or first is None or not active_plan.inputs.priced:
            return
        review = DayReview(day=today.isoformat())
        timeline = active_plan.timeline
        hours = active_plan.problem.site.hours
        midnight = dt_util.start_of_local_day(today + DAY)
        for slot in range(first, min(timeline.index(midnight), timeline.slots)):
            review.planned.bill += float(active_plan.plan.cost[slot])
            for load_id, plan in active_plan.plan.loads.items():
                kwh = float(plan.schedule.power_kw[slot] * hours[slot])
                review.planned.add(load_id, timeline.edge(slot), kwh)
        self._days = [*filter(None, [self.of(today - DAY)]), review]

    def note_slot(self, slot: Slot) -> None:
        """Add a slot that is over."""
        start = dt_util.utc_from_timestamp(slot.start)
        if (review := self.of(dt_util.as_local(start).date())) is None:
            return
        review.actual.bill += slot.whole_bill
        for load_id, trace in slot.loads.items():
            review.actual.add(load_id, start, trace.kwh)
