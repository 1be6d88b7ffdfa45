"""Tell a unit that modulates from one that is only on or off, by what it has done."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .samples import STEP_H, Floats

# Power that stays within this share of itself for three quarter-hours is a level of its own.
STEADY = 0.12
STEADY_STEPS = 3
OFF_SHARE = 0.08
# A steady level is part load below this share of the most that was seen, or of the rating.
BELOW_MOST = 0.7
BELOW_RATING = 0.6
LEAST_PART_LOAD_STEPS = 6
LEAST_PART_LOAD_SHARE = 0.15
LEAST_STOPS = 2
# Without a meter: half a day of work without a break, while the temperature stands still.
UNBROKEN_STEPS = round(12 / STEP_H)
HELD_WITHIN_K = 0.6
# An inverter cycles too in mild weather, so only stops in weather like this count. By the part
# loads of EN 14825, both take 42% of the design load.
COLD_C = 5
HOT_C = 24
LEAST_UNMETERED_STOPS = 4


def modulates_by_meter(power_share: Floats) -> bool | None:
    """Judge by the shares of its rated power in each quarter-hour; None if they do not tell."""
    known = power_share[np.isfinite(power_share)]
    if len(known) < STEADY_STEPS:
        return None
    spans = sliding_window_view(known, STEADY_STEPS)
    means = spans.mean(axis=1)
    steady = means[(np.ptp(spans, axis=1) < STEADY * means) & (means > OFF_SHARE)]
    part_load = steady < max(BELOW_MOST * np.quantile(known, 0.99), BELOW_RATING)
    if part_load.sum() >= max(LEAST_PART_LOAD_STEPS, LEAST_PART_LOAD_SHARE * len(steady)):
        return True
    return False if known.max() >= BELOW_RATING and _stops(known) >= LEAST_STOPS else None


def modulates_by_action(working: Floats, temperature_c: Floats, outdoor_c: Floats) -> bool | None:
    """Judge by the share of each quarter-hour in which it said that it worked."""
    if len(working) >= UNBROKEN_STEPS:
        unbroken = sliding_window_view(working, UNBROKEN_STEPS).min(axis=1) > 0.9
        held = np.ptp(sliding_window_view(temperature_c, UNBROKEN_STEPS), axis=1) < HELD_WITHIN_K
        if (unbroken & held).any():
            return True
    is_harsh = (outdoor_c <= COLD_C) | (outdoor_c >= HOT_C)
    stops = (working[:-1] > OFF_SHARE) & (working[1:] <= OFF_SHARE) & is_harsh[1:]
    return False if stops.sum() >= LEAST_UNMETERED_STOPS else None


def _stops(shares: Floats) -> int:
    return int((np.diff((shares > OFF_SHARE).astype(int)) < 0).sum())
