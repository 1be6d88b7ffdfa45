"""When to plan again. The real site does so each slot, which would take hours for a year."""

from collections.abc import Collection

from ..planner import Problem
from .bill import PUBLISHED_HOUR
from .history import History

LONGEST_H = 9
# The sun and the house have left their forecasts by this much in all.
SURPRISE_KWH = 1.0
# Effort is counted in loads that are planned, so the same history gives the same result.
DAILY_EFFORT = 48
# Under a peak fee, a plan takes about this many times as long.
PEAK_EFFORT = 2


class Pace:
    """A plan is made for new prices and new needs, and for surprises while there is effort left."""

    def __init__(self, history: History, arrivals: Collection[int]) -> None:
        """Take the hours at which a need becomes known."""
        self._history = history
        self._arrivals = arrivals
        self._effort_left = DAILY_EFFORT / 2
        self._off_kwh = 0.0
        self._overrun = False
        # The hours that have passed since the last plan.
        self.slot = LONGEST_H

    def is_due(self, now: int) -> bool:
        """Tell whether to plan at the start of an hour."""
        news = now in self._arrivals or self._history.local[now].hour == PUBLISHED_HOUR
        surprised = self._overrun or abs(self._off_kwh) > SURPRISE_KWH
        return news or self.slot >= LONGEST_H or (surprised and self._effort_left > 0)

    def planned(self, problem: Problem) -> None:
        """Take note of a plan."""
        effort = len(problem.loads) * (PEAK_EFFORT if problem.site.peaks else 1)
        self._effort_left = max(self._effort_left - effort, -DAILY_EFFORT)
        self._off_kwh = 0.0
        self.slot = 0

    def passed(self, off_kwh: float, *, overrun: bool) -> None:
        """Take note of an hour: its forecast's error, and whether it passed the planned peak."""
        self._effort_left = min(self._effort_left + DAILY_EFFORT / 24, DAILY_EFFORT)
        self._off_kwh += off_kwh
        self._overrun = overrun
        self.slot += 1
