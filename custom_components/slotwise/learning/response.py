"""How a unit that decides for itself what it draws answers to being steered."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

import numpy as np

from .samples import STEP_H, Floats

BEFORE_STEPS = 3
AFTER_STEPS = 6
# The first guess counts as much as this many changes.
GUESS_WEIGHT = 1.0


@dataclass(frozen=True)
class Change:
    """The shift that a unit was given from a moment on; 0 is its own setting."""

    at: datetime
    shift: float


@dataclass(frozen=True, kw_only=True)
class Response:
    """The share of its full heat that a unit adds, or drops, for a shift of one."""

    up: float
    down: float
    # How many changes it was learned from.
    changes: int = 0

    def kick(self, shifts: Floats) -> Floats:
        """Return the share that each shift adds at first."""
        return np.asarray(np.where(shifts > 0, self.up, self.down) * shifts)


def learn_response(
    changes: Sequence[Change],
    start_s: float,
    heat_share: Floats,
    guess: Response,
    *,
    smallest: float,
    even: bool,
) -> Response:
    """Compare the heat before and after each change. If `even`, up and down are alike."""
    rows = []
    added = []
    for earlier, change in pairwise(changes):
        step = round((change.at.timestamp() - start_s) / 3600 / STEP_H)
        if not BEFORE_STEPS <= step < len(heat_share) - AFTER_STEPS:
            continue
        before = heat_share[step - BEFORE_STEPS : step].mean()
        after = heat_share[step : step + AFTER_STEPS].mean()
        # A unit that is at rest cannot show that it would have given less.
        at_rest = max(before, after) < 0.05 and min(earlier.shift, change.shift) < 0
        if np.isfinite(after - before) and not at_rest:
            up = max(change.shift, 0) - max(earlier.shift, 0)
            rows.append([up, change.shift - earlier.shift - up])
            added.append(after - before)
    weight = smallest * np.sqrt(GUESS_WEIGHT)
    matrix = np.vstack([*rows, weight * np.eye(2)])
    wanted = np.array([*added, weight * guess.up, weight * guess.down])
    if even:
        matrix = matrix.sum(axis=1, keepdims=True)
    found = np.linalg.lstsq(matrix, wanted)[0].clip(min=0).round(4).tolist()
    return Response(up=found[0], down=found[-1], changes=len(rows))
