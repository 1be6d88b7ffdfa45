"""A tank's weekly heating against Legionella."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ...helpers.timeline import DAY, HOUR, Timeline
from ...planner import Floats

HYGIENE_C = 60.0
# A thermostat that is set to that temperature may stop with the sensor this much below it.
NEARLY_K = 1.0
EVERY = 7 * DAY
# It is put at the cheapest time within this much of being due.
WINDOW = 2 * DAY
GIVES_UP = 6 * HOUR


@dataclass(kw_only=True)
class HygieneProgress:
    """When it is due, and when it has been planned for."""

    hygiene_due: datetime | None = None
    hygiene_at: datetime | None = None
    # The last try ended short of the temperature.
    hygiene_missed: bool = False


class Hygiene:
    """The rules of the weekly heating."""

    def __init__(self, progress: HygieneProgress, *, wanted: bool) -> None:
        """Go on from what was stored."""
        self._progress = progress
        if not wanted:
            progress.hygiene_due = None
            progress.hygiene_at = None
            progress.hygiene_missed = False
        self._wanted = wanted

    def under_way(self, now: datetime) -> bool:
        """Tell whether the tank is being heated for it."""
        return self._progress.hygiene_at is not None and now >= self._progress.hygiene_at

    def observe(self, now: datetime, temperature_c: float | None, *, at_its_highest: bool) -> bool:
        """Count any time at the high temperature, and tell whether a planned heating has ended."""
        progress = self._progress
        if not self._wanted:
            return False
        under_way = self.under_way(now)
        if temperature_c is not None and (
            temperature_c >= HYGIENE_C or (under_way and at_its_highest)
        ):
            # Another try would get no further, so that waits for its week too.
            progress.hygiene_missed = temperature_c < HYGIENE_C - NEARLY_K
            progress.hygiene_due = (now + EVERY).replace(minute=0, second=0, microsecond=0)
            progress.hygiene_at = None
            return under_way
        if progress.hygiene_at and now > progress.hygiene_at + GIVES_UP:
            progress.hygiene_missed = True
            progress.hygiene_due = now + DAY + WINDOW
            progress.hygiene_at = None
        elif progress.hygiene_due is None or progress.hygiene_due > now + 2 * EVERY:
            progress.hygiene_due = now + WINDOW
            progress.hygiene_at = None
        return False

    def slot(
        self, timeline: Timeline, price: Floats, length: int, back_at: datetime | None
    ) -> int | None:
        """Choose when to be hot: at the end of the cheapest `length` slots in a row."""
        progress = self._progress
        if progress.hygiene_due is None or self.under_way(timeline.now):
            return None
        due = progress.hygiene_due
        earliest = due - WINDOW
        if back_at is not None:
            # Water that has stood lukewarm is heated shortly before the household returns.
            due = max(due, back_at)
            earliest = max(earliest, back_at - DAY)
        if progress.hygiene_at is not None and progress.hygiene_at < earliest:
            progress.hygiene_at = None
        length = min(max(length, 1), timeline.slots // 2)
        costs = np.convolve(price, np.ones(length))[: timeline.slots].round(6)
        near = progress.hygiene_at is not None and timeline.index(progress.hygiene_at) <= length + 1
        first = max(timeline.next_index(earliest), length - 1, 0)
        if not near and first < timeline.slots:
            end = max(timeline.index(due), first + 1)
            costs = costs[first:end]
            cheapest = int(costs.argmin())
            # Less is lost at the end of a cheap stretch than at its start.
            dearer = int((costs[cheapest:] > costs[cheapest]).argmax())
            progress.hygiene_at = timeline.edge(first + cheapest + max(dearer - 1, 0))
        slot = timeline.index(progress.hygiene_at) - 1 if progress.hygiene_at else -1
        return slot if 0 <= slot < timeline.slots else None
