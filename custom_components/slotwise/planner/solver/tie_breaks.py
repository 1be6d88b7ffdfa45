"""Small costs that settle near-ties: finish early, switch seldom, keep what was announced.

They steer the search only. A plan's reported cost and objective leave them out.
"""

import numpy as np

from ..kinds.mode_battery import ModeBattery
from ..load import Load, Schedule
from ..problem import Problem
from ..site import Floats

# All are in typical price, so in kWh at the usual price.
EARLY_PER_KWH = 1e-5
PER_START = 1e-3
PER_MOVE = 0.03
PER_KWH_MOVED = 0.01


class TieBreaks:
    """What each load would rather do, other things being equal."""

    def __init__(self, problem: Problem) -> None:
        """Work out the prices for this problem."""
        site = problem.site
        self._site = site
        self.early_per_kw = (
            EARLY_PER_KWH * site.typical_price * site.hours * np.linspace(0, 1, site.slots)
        )
        self.start_cost = PER_START * site.typical_price
        self._on: dict[str, Floats] = {}
        self._start: dict[str, Floats] = {}
        for load in problem.loads:
            power_kw = problem.previous_kw.get(load.id)
            if not load.announced or power_kw is None:
                continue
            on = (power_kw > 0) & (problem.held_kw[load.id] == 0)
            if not on.any():
                continue
            move = PER_MOVE * site.typical_price
            whole = move + PER_KWH_MOVED * site.typical_price * float(power_kw[on] @ site.hours[on])
            first = int(on.argmax())
            self._start[load.id] = np.where(np.arange(site.slots) == first, 0, whole)
            costs = np.where(power_kw > 0, 0, whole / on.sum())
            self._on[load.id] = costs
            # Leaving the first slot, or running into it from before, moves the start.
            costs[first] -= move
            costs[first - 1] += move if first and not power_kw[first - 1] else 0
        self._none = np.zeros(site.slots)

    def per_slot_on(self, load: Load) -> Floats:
        """Return the cost of being on in each slot, for a load that may pause."""
        return self._on.get(load.id, self._none)

    def per_first_start(self, load: Load) -> Floats:
        """Return the cost of each start, for a programme's first run."""
        return self._start.get(load.id, self._none)

    def cost(self, load: Load, schedule: Schedule) -> float:
        """Return all the preferences' cost of a schedule."""
        if load.continuous:
            return load.habit_cost(schedule, self._site) if isinstance(load, ModeBattery) else 0.0
        cost = float(self.early_per_kw @ schedule.power_kw)
        if schedule.starts:
            return cost + float(self.per_first_start(load)[schedule.starts[0]])
        if load.announced:
            on = schedule.levels > 0
            cost += float(self.per_slot_on(load) @ on) + self.start_cost * int(
                on[0] + (on[1:] > on[:-1]).sum()
            )
        return cost
