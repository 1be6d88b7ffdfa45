"""Follow a planned heat with a few long shifts of a unit that regulates itself."""

from dataclasses import dataclass

import numpy as np

from ...planner import Floats

# What a change has to gain, in hours of being wrong by the whole heat. Errors count squared, as
# they do in the bill of a unit that gets less efficient with its load.
CHANGE_PRICE = 0.03
# Of shifts that do the same, as for a unit at rest, the smaller wins.
TIE_BREAK = 0.02
BARRED = 1e6


@dataclass(frozen=True, kw_only=True)
class Tracking:
    """The slots ahead. Heat is in shares of the unit's full heat."""

    hours: Floats
    planned: Floats
    # What the unit would give at its own setting.
    unsteered: Floats
    shifts: Floats
    # What each shift adds to that.
    kicks: Floats
    # The index of the shift under which the room settles at its target.
    steady: int
    # The weight of the heat that a shift moves, beside that of the error.
    pull: float
    # Whether each shift (rows) may be used in each slot.
    allowed: np.ndarray

    def heat(self, index: int) -> float:
        """Return what the unit is expected to give now under one of the shifts."""
        return float(np.clip(self.unsteered[0] + self.kicks[index], 0, 1))

    def best(self, present: int, reluctance: float) -> int:
        """Return the shift to begin with. `reluctance` scales the price of a change."""
        heat = np.clip(self.unsteered + self.kicks[:, None], 0, 1)
        errors = (heat - self.planned) ** 2 + self.pull * (heat - self.unsteered.clip(0, 1)) ** 2
        errors += TIE_BREAK * self.kicks[:, None] ** 2
        costs = np.where(self.allowed, errors * self.hours, BARRED)
        price = CHANGE_PRICE * reluctance
        to_go = np.zeros(len(self.shifts))
        for cost in costs.T[::-1]:
            to_go = cost + np.minimum(to_go, to_go.min() + price)
        best = int(to_go.argmin())
        return best if to_go[best] + price < to_go[present] else present
