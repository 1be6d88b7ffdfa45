"""Choose a room's model: one fitted to its history, if that earns trust, or else the default."""

from dataclasses import replace
from itertools import product
import math

import numpy as np

from .room_history import JUDGED_STEPS, FitData
from .room_model import RoomFit
from .room_search import SIGNS, Search, balance_fit
from .samples import STEP_H, Floats, Samples

LEAST_DAYS = 2
HELD_BACK = 0.25
PLAUSIBLE_K_PER_H = (0.03, 12)
# Heating that explains less of a room's movement is not what its sensor answers to.
LEAST_EXPLAINED = 0.1
# A fit that is no further than this behind the default is as good, and has been put to the test.
TIE_C = 0.05
# A room that moves less in six hours is being held. No model beats "no change" there, since the
# heating cancels what the model cannot see, so an error of this size is no fault.
HELD_C = 0.3
# Unless the heating moved a held room by this much, its heat capacity does not show.
LEAST_EVIDENCE_C = 0.15
# The error to beat for a fit that keeps the default's heat capacity for that reason.
HELD_BAR_C = 0.4
# A default that does not beat "no change" by this factor is slowed, by these.
CLEAR_WIN = 0.9
WEATHER_SLOWED = (1, 2, 4, 8)
HEATING_SLOWED = (1, 1.5, 2, 3, 5, 8, 16, 32, 64, 128)
# The planner has to go on believing that heating helps.
SLOWEST_K_PER_H = 0.1


def learn_room(
    samples: Samples, default: RoomFit, current: RoomFit | None, full_kw: Floats
) -> RoomFit | None:
    """Return the model to use, or None for the default. `full_kw` is each heat source's most.

    A model without `error_c` is not learned: it is the default, slowed.
    """
    history = FitData(samples)
    if current and current.error_c is None:
        current = None
    usable = history.starts(JUDGED_STEPS, 0, history.steps)
    if len(usable) < (LEAST_DAYS * 24 - 8) / STEP_H:
        return current or _slowed(history, default, full_kw)
    split = int(usable[int(len(usable) * (1 - HELD_BACK))])
    if fit := _fitted(history, default, full_kw, split):
        return fit
    if current and _error_c(history, current, split) < max(_bar_c(history, default, split), HELD_C):
        return current
    return _slowed(history, default, full_kw)


def _error_c(history: FitData, fit: RoomFit | None, first: int = 0) -> float:
    error_c = history.error_c(fit, first)
    return math.inf if error_c is None else error_c


def _bar_c(history: FitData, default: RoomFit, split: int) -> float:
    """Return the error to beat on the history that is held back."""
    return min(_error_c(history, None, split), _error_c(history, default, split) + TIE_C)


def _fitted(history: FitData, default: RoomFit, full_kw: Floats, split: int) -> RoomFit | None:
    """Fit to all the history, if the same way of fitting predicts what comes after `split`."""
    ran = history.ran(full_kw, split)
    if not ran.any():
        return None
    search = Search(history, default, ran)
    evidence_c = search.evidence_c()
    moved_c = _error_c(history, None)
    if moved_c < HELD_C and evidence_c < LEAST_EVIDENCE_C:
        balanced = balance_fit(history, default, history.steps)
        trial = balance_fit(history, default, split)
        if balanced is None or trial is None:
            return None
        final = balanced
        bar_c = HELD_BAR_C
    elif evidence_c < LEAST_EXPLAINED * moved_c:
        return None
    else:
        trial = search.best(split)
        final = search.best(history.steps)
        if not all(_plausible(fit, full_kw, ran) for fit in (trial, final)):
            return None
        bar_c = _bar_c(history, default, split)
    error_c = _error_c(history, trial, split)
    return replace(final, error_c=round(error_c, 3)) if error_c < bar_c else None


def _rates(fit: RoomFit, full_kw: Floats) -> Floats:
    """Return the kelvin an hour by which each heat source moves the room its own way."""
    rises_c = [fit.step_response(input_kw, 6)[-1] for input_kw in np.diag(full_kw)]
    rates: Floats = SIGNS * np.array(rises_c) / 6
    return rates


def _plausible(fit: RoomFit, full_kw: Floats, ran: np.ndarray) -> bool:
    low, high = PLAUSIBLE_K_PER_H
    return all(low <= rate <= high for rate in _rates(fit, full_kw)[ran])


def _slowed(history: FitData, default: RoomFit, full_kw: Floats) -> RoomFit | None:
    """Bring a default that overreacts nearer to "no change"; return None if it does not."""
    unchanged_c = history.error_c(None)
    if unchanged_c is None:
        return None
    ran = history.ran(full_kw, history.steps)
    enough_c = HELD_C if ran.any() and unchanged_c < HELD_C else 0
    if _error_c(history, default) <= max(CLEAR_WIN * unchanged_c, enough_c):
        return None
    most = np.where(ran, np.maximum(_rates(default, full_kw) / SLOWEST_K_PER_H, 1), 1)
    fits = [
        replace(
            default,
            time_constant_h=default.time_constant_h * weather,
            slow=(np.divide(default.slow, [*np.minimum(heating, most), 1]) * weather).tolist(),
        )
        for heating, weather in product(HEATING_SLOWED if ran.any() else (1,), WEATHER_SLOWED)
    ]
    best = min(fits, key=lambda fit: max(_error_c(history, fit), enough_c))
    return None if best == default else best
