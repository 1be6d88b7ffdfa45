"""What a load's part of the problem says about it: its deadline, its band and its level."""

from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..const import CONF_POWER_ENTITY
from ..loads.controller import Controller
from ..planner import Cycle, Ev, Floats, Interruptible, Load, Thermal


def need_of(load: Controller[Any]) -> Load | None:
    """Return what the plan in force was asked to do for a load."""
    needs = load.schedule.active_plan.problem.loads if load.schedule else ()
    return next((need for need in needs if need.id == load.id), None)


def deadline_of(load: Controller[Any], moment: datetime) -> datetime | None:
    """Return when the work that is open at a moment, or comes next, has to be done."""
    if load.schedule is None:
        return None
    timeline, ends = load.schedule.active_plan.timeline, list[int]()
    match need_of(load):
        case Cycle(runs=amount, end=end) | Ev(min_kwh=amount, end=end) if amount:
            ends = [end]
        case Interruptible(windows=windows):
            ends = [window.end for window in windows]
    # One at the horizon is only where the plan stops.
    ahead = [end for end in ends if timeline.index(moment) < end < timeline.slots]
    return timeline.edge(min(ahead)) if ahead else None


def banded(load: Controller[Any]) -> NDArray[np.bool_] | None:
    """Tell for each slot whether the comfort band holds, if the load has one."""
    if load.schedule is None or not isinstance(need := need_of(load), Thermal):
        return None
    holds = np.zeros(load.schedule.active_plan.timeline.slots, dtype=np.bool_)
    for period in need.comfort:
        # The planner's band holds at the ends of slots, so its periods begin a slot early.
        holds[period.start + (period.start > 0) : period.end] = True
    return holds


def drawn_kw(load: Controller[Any], now: datetime) -> float:
    """Return a load's power; for a battery in self-use without a sensor, what was planned."""
    unseen = not (load.consumes or load.running or CONF_POWER_ENTITY in load.config)
    return load.schedule.power_at(now) if unseen and load.schedule else load.power_kw


def measured_c(load: Controller[Any]) -> float | None:
    """Return a room's or a tank's temperature."""
    return getattr(load, "temperature_c", None)


def measured_pct(load: Controller[Any]) -> float | None:
    """Return a battery's level, or that of a car that is there."""
    if not getattr(load.progress, "plugged", True):
        return None
    return getattr(load, "soc_pct", getattr(load.progress, "soc_pct", None))


def planned_soc_pct(load: Controller[Any]) -> Floats | None:
    """Return the level that is expected at the end of each slot."""
    schedule, capacity_kwh = load.schedule, load.config.get("capacity_kwh")
    if schedule is None or schedule.plan is None or not capacity_kwh:
        return None
    if (soc_kwh := schedule.plan.outcome.soc_kwh) is not None:
        return 100 * soc_kwh / float(capacity_kwh)
    if not isinstance(need := need_of(load), Ev) or (now_pct := measured_pct(load)) is None:
        return None
    drawn_kwh = np.cumsum(schedule.plan.schedule.power_kw * schedule.active_plan.problem.site.hours)
    soc_pct = np.minimum(now_pct + 100 * drawn_kwh * need.efficiency / float(capacity_kwh), 100.0)
    # Nobody knows with what a car comes back.
    soc_pct[max(need.end, len(need.held)) :] = np.nan
    return soc_pct
