"""The powers with which a battery charges where a limit leaves less than it could take."""

import math

import numpy as np

from ...planner import Site
from ..controller import TOLERANCE_KW

# Each new power is a write, so it does not follow every lamp.
STEP_KW = 0.5


def beside_the_house_kw(site: Site, full_kw: float) -> float:
    """Return the most that fits under the grid limit now, and at least one step."""
    room_kw = float(site.most_import_kw[0] - site.unmanaged_kw[0])
    if math.isinf(room_kw):
        return full_kw
    steps = max(math.ceil(room_kw / STEP_KW) - 1, 1)
    return min(steps * STEP_KW, full_kw)


class ChargingRoom:
    """A wish to charge, as the limits see it. Leaving self-use also takes what it gives now."""

    def __init__(self, *, adjustable: bool) -> None:
        """Start without a wish."""
        self._adjustable = adjustable
        self.giving_kw = 0.0
        self.wanted_kw = 0.0
        # A limit, and the power that was chosen for it.
        self._chosen: tuple[float, float] | None = None

    @property
    def part_powers_kw(self) -> list[float]:
        """What each lower step would add to the grid power."""
        steps_kw = np.arange(STEP_KW, self.wanted_kw, STEP_KW) if self._adjustable else ()
        return [self.giving_kw + float(kw) for kw in steps_kw]

    def most_kw(self, limit_kw: float) -> float:
        """Return the most that it can charge with under a limit, or 0."""
        added_kw = (*self.part_powers_kw, self.giving_kw + self.wanted_kw)
        fitting_kw = (kw for kw in added_kw if kw <= limit_kw + TOLERANCE_KW)
        return max(fitting_kw, default=self.giving_kw) - self.giving_kw

    def choose_kw(self, limit_kw: float) -> float:
        """Do not go up under one limit, which may have counted what it gave in self-use."""
        most_kw = self.most_kw(limit_kw)
        if self._chosen is None or self._chosen[0] != limit_kw:
            self._chosen = limit_kw, most_kw
        return min(most_kw, self._chosen[1])

    def forget_limit(self) -> None:
        """Choose afresh under the next one."""
        self._chosen = None
