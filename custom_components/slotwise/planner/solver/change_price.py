"""Find what a battery's change of mode has to gain, for a day to take only so many."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from ..kinds.mode_battery import PER_CHANGE
from ..problem import Problem
from .partial_plan import PartialPlan

LADDER = [PER_CHANGE * 1.5**step for step in range(20)]


def price_changes(problem: Problem) -> Problem:
    """Return the problem with the lowest price at which the battery alone keeps its count."""
    battery = problem.mode_battery
    if battery is None or (daily := battery.daily_changes) is None or len(battery.modes) < 2:
        return problem
    partial = PartialPlan(problem)
    starts_h = np.cumsum(problem.site.hours) - problem.site.hours
    past_h = -np.array(battery.changed_hours_ago)

    def keeps_count(per_change: float) -> bool:
        levels = replace(battery, per_change=per_change).respond(partial).levels
        planned_h = starts_h[np.flatnonzero(np.diff(levels, prepend=battery.mode))]
        all_h = np.sort(np.concatenate([past_h, planned_h]))
        # How many changes the 24 hours up to each planned one have.
        counts = np.searchsorted(all_h, planned_h, "right") - np.searchsorted(all_h, planned_h - 24)
        return bool((counts <= daily).all())

    if keeps_count(LADDER[0]):
        return problem
    step = bisect_left(LADDER, True, 1, len(LADDER) - 1, key=keeps_count)
    priced = replace(battery, per_change=LADDER[step])
    return replace(
        problem, loads=tuple(priced if load is battery else load for load in problem.loads)
    )
