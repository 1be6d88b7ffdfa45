"""What a load's planned work costs, and what it would cost if it began now."""

from dataclasses import dataclass, replace

import numpy as np

from ..active_plan import LoadSchedule
from ..helpers.timeline import Span
from ..planner import Floats, Site


def rates(site: Site, drawn_kw: Floats) -> Floats:
    """Return for each slot the price of a kWh, when the loads together draw this much."""
    billed = replace(site, caution=None)
    drawn_kw = np.maximum(drawn_kw, 1e-6)
    added = billed.cost(site.unmanaged_kw + drawn_kw) - billed.cost(site.unmanaged_kw)
    return added / (drawn_kw * site.hours)


@dataclass(frozen=True)
class Quote:
    """The work that is planned inside a span."""

    energy_kwh: float
    cost: float
    cost_now: float


def quote(schedule: LoadSchedule, span: Span, full_kw: float | None = None) -> Quote | None:
    """Price it as planned, and run in one piece from now, at `full_kw` if it can speed up."""
    if schedule.plan is None:
        return None
    active_plan = schedule.active_plan
    planned = schedule.plan.schedule
    site = active_plan.problem.site
    timeline = active_plan.timeline
    on = planned.levels > 0
    on[: max(timeline.index(span.start), 0)] = False
    on[timeline.next_index(span.end) :] = False
    if not (drawn_kwh := (planned.power_kw * site.hours)[on]).sum() > 0:
        return None
    hours = drawn_kwh / full_kw if full_kw else site.hours[on]
    moved_kwh = np.diff(np.interp(_running(site.hours), _running(hours), _running(drawn_kwh)))
    if (prices := schedule.own_prices) is not None:
        return Quote(
            float(drawn_kwh.sum()), float(drawn_kwh @ prices[on]), float(moved_kwh @ prices)
        )
    plans = (
        active_plan.plan.loads[need.id]
        for need in active_plan.problem.loads
        if not (need.continuous or need.has_own_meter)
    )
    others_kw = sum((plan.schedule.power_kw for plan in plans), -planned.power_kw)
    return Quote(
        energy_kwh=float(drawn_kwh.sum()),
        cost=float(drawn_kwh @ rates(site, others_kw + planned.power_kw)[on]),
        cost_now=float(moved_kwh @ rates(site, others_kw + moved_kwh / site.hours)),
    )


def _running(values: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(values)])
