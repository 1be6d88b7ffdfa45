"""What a room's model leaves unexplained, carried forward: people, neighbours, deep walls.

A disturbance is given as its pull, the kelvin that it would hold for ever. It has a standing
part and one that comes back every day. Both are linear in what was unexplained, so a fit can
pass each of its terms through here as a column.
"""

import math
from typing import NamedTuple

import numpy as np

from .lag import lagged
from .samples import STEP_H, Floats

DAY_STEPS = round(24 / STEP_H)
# The model's fast parts start from a guess.
SETTLING_STEPS = 8
STANDING_MEMORY_H = 48
# Less history than this is believed only in part.
BELIEVED_AFTER_H = 3
# Each day counts this much of the one after it.
DAILY_MEMORY = 0.8
SMOOTHED_STEPS = 5


class Disturbance(NamedTuple):
    """Pulls for each step (rows) and each series (columns)."""

    # As known at the step's end.
    standing_c: Floats
    # As expected from the days before, and for one more day.
    daily_c: Floats


def disturbance(off_c: Floats, known: np.ndarray, time_constant_h: float) -> Disturbance:
    """Estimate it from how far the room was off its model at the end of each quarter-hour."""
    kept = math.exp(-STEP_H / time_constant_h)
    seen = (known & np.roll(known, 1))[:, None]
    seen[:SETTLING_STEPS] = False
    pulls_c = np.where(seen, (off_c - kept * np.roll(off_c, 1, axis=0)) / (1 - kept), 0)
    weights = lagged(seen * 1.0, STEP_H, STANDING_MEMORY_H)
    standing_c = lagged(pulls_c, STEP_H, STANDING_MEMORY_H) / np.maximum(
        weights, BELIEVED_AFTER_H / STANDING_MEMORY_H
    )
    # One more day on which nothing happened keeps a single event from passing for a habit.
    days = _days_before(seen * 1.0) + 1
    return Disturbance(standing_c, _smoothed(_days_before((pulls_c - standing_c) * seen) / days))


def _days_before(values: Floats) -> Floats:
    """Sum the same time of the earlier days, the latest counting most."""
    sums = np.vstack([np.zeros((DAY_STEPS, values.shape[1])), values])
    for first in range(DAY_STEPS, len(sums), DAY_STEPS):
        day = sums[first : first + DAY_STEPS]
        day += DAILY_MEMORY * sums[first - DAY_STEPS : first - DAY_STEPS + len(day)]
    return sums


def _smoothed(values: Floats) -> Floats:
    reach = SMOOTHED_STEPS // 2
    sums = np.cumsum(np.pad(values, ((reach + 1, reach), (0, 0))), axis=0)
    return (sums[SMOOTHED_STEPS:] - sums[:-SMOOTHED_STEPS]) / SMOOTHED_STEPS


def pulls_ahead_c(off_c: Floats, hours: Floats, time_constant_h: float) -> Floats:
    """Return the mean pull in steps of these lengths, after quarter-hours with NaN for gaps."""
    standing_c, daily_c = disturbance(off_c[:, None], np.isfinite(off_c), time_constant_h)
    edges_h = np.append(0, np.cumsum(hours))
    quarters_c = np.resize(daily_c[-DAY_STEPS:, 0], math.ceil(edges_h[-1] / STEP_H))
    sums = np.append(0, np.cumsum(quarters_c)) * STEP_H
    in_steps = np.diff(np.interp(edges_h, STEP_H * np.arange(len(sums)), sums))
    pulls_c: Floats = standing_c[-1, 0] + in_steps / np.maximum(hours, 1e-9)
    return pulls_c


def surprises_c(
    off_c: Floats, known: np.ndarray, time_constant_h: float, starts: np.ndarray, ends: np.ndarray
) -> Floats:
    """Return what predictions from `starts` miss at `ends`, less than a day later (rows)."""
    standing_c, daily_c = disturbance(off_c, known, time_constant_h)
    left_c = off_c - lagged(daily_c[: len(off_c)], STEP_H, time_constant_h)
    kept = np.exp((starts - ends) * STEP_H / time_constant_h)[:, None]
    missed_c: Floats = left_c[ends] - kept * left_c[starts] - (1 - kept) * standing_c[starts]
    return missed_c
