"""A plan laid on the clock, for the site and for each load."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import pairwise

import numpy as np

from .helpers.timeline import DAY, Span, Timeline
from .planner import Floats, Load, LoadPlan, Plan, Problem, Shortfall
from .sources import Inputs

# A smaller difference, as a share of the usual price, is not worth a switching.
NOTICEABLE_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class ActivePlan:
    """The last good plan, with all that went into it."""

    timeline: Timeline
    inputs: Inputs
    problem: Problem
    plan: Plan

    def slot_at(self, now: datetime) -> int | None:
        """Return the slot around a moment, if the plan reaches that far."""
        return slot if 0 <= (slot := self.timeline.index(now)) < self.timeline.slots else None

    def unguarded_kw(self, usual_kw: float) -> float | None:
        """Return the plan's peak, if there is no limit and it is more than a usual connection's."""
        unlimited = np.isinf(self.problem.site.most_import_kw)
        peak_kw = float(self.plan.grid_kw.max(where=unlimited, initial=0))
        return round(peak_kw, 1) if peak_kw > usual_kw else None

    def cost_next_day(self, now: datetime) -> float | None:
        """Return the whole site's bill for the next 24 hours."""
        if not self.inputs.priced:
            return None
        return self.timeline.total(self.plan.cost, Span(now, now + DAY))


@dataclass(frozen=True, eq=False)
class LoadSchedule:
    """One load's part of the active plan; `plan` is None if it has nothing to do."""

    active_plan: ActivePlan
    plan: LoadPlan | None
    # What the plan was asked to do for it.
    need: Load | None = None
    # What the plan leaves room for, though there is no need yet.
    foreseen: tuple[Span, ...] = ()

    def level_at(self, now: datetime) -> int:
        """Return the planned level; 0 is off."""
        slot = self.active_plan.slot_at(now)
        return 0 if self.plan is None or slot is None else int(self.plan.schedule.levels[slot])

    def power_at(self, now: datetime) -> float:
        """Return the planned kW."""
        slot = self.active_plan.slot_at(now)
        return 0 if self.plan is None or slot is None else float(self.plan.schedule.power_kw[slot])

    def starts_at(self, now: datetime) -> bool:
        """Tell whether a programme is to start in this slot."""
        return self.plan is not None and self.active_plan.slot_at(now) in self.plan.schedule.starts

    @cached_property
    def runs(self) -> list[Span]:
        """The stretches in which the load is on; programmes back to back count singly."""
        if self.plan is None:
            return []
        schedule = self.plan.schedule
        edge = self.active_plan.timeline.edge
        changes = np.flatnonzero(np.diff(schedule.levels > 0, prepend=False, append=False))
        edges = sorted({*changes.tolist(), *schedule.starts})
        return [
            Span(edge(start), edge(end)) for start, end in pairwise(edges) if schedule.levels[start]
        ]

    def next_start(self, now: datetime) -> datetime | None:
        """Return the start of the first run that has not begun."""
        return next((run.start for run in self.runs if run.start > now), None)

    def cost_next_day(self, now: datetime) -> float | None:
        """Return what the load adds to the bill in the next 24 hours."""
        if not self.active_plan.inputs.priced:
            return None
        return (
            self.active_plan.timeline.total(self.plan.cost, Span(now, now + DAY))
            if self.plan
            else 0
        )

    @property
    def shortfalls(self) -> tuple[Shortfall, ...]:
        """What the plan cannot meet."""
        return self.plan.outcome.shortfalls if self.plan else ()

    @property
    def own_prices(self) -> Floats | None:
        """The prices of its own meter, if it has one."""
        return self.active_plan.inputs.own_prices.get(self.need.id) if self.need else None

    @cached_property
    def _prices(self) -> Floats:
        """What a kWh costs the load in each slot in which it is on."""
        if self.plan is None:
            return np.zeros(self.active_plan.timeline.slots)
        energy_kwh = self.plan.schedule.power_kw * self.active_plan.problem.site.hours
        return np.divide(
            self.plan.cost, energy_kwh, out=np.full_like(energy_kwh, -np.inf), where=energy_kwh > 0
        )

    def price_at(self, now: datetime) -> float:
        """Return what a kWh costs the load now, with PV at the export price."""
        return float(self._prices[self.active_plan.slot_at(now) or 0])

    def cheaper_later_kwh(self, now: datetime, due: datetime) -> float:
        """Return the energy that is planned before a deadline in slots cheaper than this one."""
        slot = self.active_plan.slot_at(now)
        if self.plan is None or slot is None:
            return 0
        later = slice(slot + 1, max(self.active_plan.timeline.index(due), 0))
        site = self.active_plan.problem.site
        cheaper = self._prices[later] < self._prices[slot] - NOTICEABLE_SHARE * site.typical_price
        return float((self.plan.schedule.power_kw * site.hours)[later] @ cheaper)

    @property
    def dearest_price(self) -> float:
        """The most that the plan pays for one of the load's kWh, allowing for rounding."""
        return float(self._prices.max()) + 1e-9

    def grid_share(self, moment: datetime) -> float:
        """Return the share of the load's power at a moment that spare PV does not cover."""
        active_plan = self.active_plan
        power_kw = self.power_at(moment)
        slot = active_plan.slot_at(moment)
        if slot is None or power_kw <= 0 or not active_plan.inputs.pv_kw[slot]:
            return 1.0
        if self.own_prices is not None:
            return 1.0
        battery = active_plan.problem.mode_battery
        stored_kw = active_plan.plan.loads[battery.id].schedule.power_kw[slot] if battery else 0
        return float(np.clip((active_plan.plan.main_kw[slot] - stored_kw) / power_kw, 0, 1))

    def on_surplus(self, moment: datetime) -> bool:
        """Tell whether most of the load's power at a moment comes from spare PV."""
        return self.grid_share(moment) < 0.5
