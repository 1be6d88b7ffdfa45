"""A plan in the making: the schedules placed so far, and what more power would cost."""

from collections.abc import Mapping

import numpy as np

from .load import Load, Schedule
from .problem import Problem
from .site import TOLERANCE, Floats

# Price levels added across the horizon, so that of equally cheap slots the earlier wins.
EARLY_BIAS = 1e-5


class Board:
    """Loads are placed and lifted one at a time; the import limit always holds."""

    def __init__(self, problem: Problem, expected_kw: Mapping[str, Floats] | None = None) -> None:
        """Start empty. Until a load is placed, others reckon with its `expected_kw`."""
        self.problem = problem
        self.site = site = problem.site
        self.schedules: dict[str, Schedule] = {}
        self._firm_kw = problem.settled_kw.copy()
        self._pending_kw = {
            load_id: kw - problem.held_kw[load_id] for load_id, kw in (expected_kw or {}).items()
        }
        self._grid_kw = self._firm_kw + sum(self._pending_kw.values())
        self._own_cost: dict[str, float] = {}
        self._bias = EARLY_BIAS * site.price_level * site.hours * np.linspace(0, 1, site.slots)

    def place(self, load: Load, schedule: Schedule) -> None:
        """Put a load that is not on the board onto it."""
        extra_kw = schedule.power_kw - self.problem.held_kw[load.id]
        self._firm_kw += extra_kw
        self._grid_kw += extra_kw
        self.schedules[load.id] = schedule
        outcome = load.assess(schedule, self.site)
        self._own_cost[load.id] = (
            outcome.discomfort + outcome.penalty + float(self._bias @ extra_kw)
        )

    def lift(self, load: Load) -> None:
        """Take a load's schedule, or what was expected of it, off the board."""
        self._grid_kw -= self._pending_kw.pop(load.id, 0)
        if (schedule := self.schedules.pop(load.id, None)) is not None:
            extra_kw = schedule.power_kw - self.problem.held_kw[load.id]
            self._firm_kw -= extra_kw
            self._grid_kw -= extra_kw
            del self._own_cost[load.id]

    def added_cost(self, draws_kw: Floats) -> Floats:
        """Return what each draw (rows) adds in each slot, given the surplus that is left."""
        site, limit_kw = self.site, self.problem.limit_kw
        kw = draws_kw[:, None]
        cost = site.cost(self._grid_kw + kw) - site.cost(self._grid_kw) + self._bias * kw
        if site.import_limit_kw is not None:
            if self._pending_kw:
                # Taking room that a load still to come relies on is allowed, at a price.
                crowding_kw = np.clip(self._grid_kw + kw - limit_kw, 0, kw)
                cost += site.price_level * site.hours * crowding_kw
            cost[(kw > 0) & (self._firm_kw + kw > limit_kw + TOLERANCE)] = np.inf
        return cost

    def objective(self) -> float:
        """Return the money that the placed schedules cost in all (eq. 32)."""
        return float(self.site.cost(self._firm_kw).sum() + sum(self._own_cost.values()))
