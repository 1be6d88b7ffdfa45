"""Fit a room's model to its history, and decide whether to trust it."""

from dataclasses import replace
from itertools import product

import numpy as np

from .room_model import RoomFit, lagged
from .samples import HEAT_SOURCES, STEP_H, Floats, Samples

TIME_CONSTANTS_H = np.geomspace(3, 240, 20)
LAGS_H = (0, 0.5, 1, 2, 3.5)
FAST_H = (0.4, 1.2, 3)
AHEAD_STEPS = (4, 12, 24, 48)
JUDGED_STEPS = 24
LEAST_DAYS = 2
HELD_BACK = 0.25
# A heat source that has run for less keeps its default effect.
LEAST_RUN_H = 2
# Errors beyond this, as from an open window, count less and less.
OUTLIER_C = 0.5
SIGNS = np.array([1, 1, -1, 1])
PLAUSIBLE_K_PER_H = (0.03, 12)
PLAUSIBLE_GAINS_C = (-6, 15)
PLAUSIBLE_ERROR_C = 1.2


class FitData:
    """The samples with their gaps filled, and the stretches over which to judge a prediction."""

    def __init__(self, samples: Samples) -> None:
        """Fill the gaps."""
        columns = np.column_stack([samples.input_kw, samples.sun, samples.outdoor_c])
        self.steps = len(columns)
        self.hours = np.full(self.steps, STEP_H)
        # The inputs are means over a step, which is what the model takes; it gives the ends.
        self.end_c = np.append((samples.temperature_c[:-1] + samples.temperature_c[1:]) / 2, np.nan)
        self._gaps = np.cumsum(np.isnan(columns).any(axis=1) | np.isnan(self.end_c))
        filled = np.column_stack([_filled(column) for column in columns.T])
        self.input_kw = filled[:, :-2]
        self.sun = filled[:, -2]
        self.outdoor_c = filled[:, -1]

    def starts(self, ahead: int, first: int, end: int) -> np.ndarray:
        """Return the steps from which so many more are without a gap."""
        starts = np.arange(max(first, 8), end - ahead)
        return np.compress(self._gaps[starts + ahead] == self._gaps[starts - 4], starts)

    def error_c(self, fit: RoomFit, first: int = 0) -> float | None:
        """Return the RMS error six hours ahead, from a step on."""
        starts = self.starts(JUDGED_STEPS, first, self.steps)
        if len(starts) < JUDGED_STEPS / 2:
            return None
        off_c = self.end_c - fit.respond(self.hours, self.outdoor_c, self.sun, self.input_kw)
        errors_c = off_c[starts + JUDGED_STEPS] - off_c[starts] * np.exp(
            -JUDGED_STEPS * STEP_H / fit.time_constant_h
        )
        return float(np.sqrt(np.mean(errors_c**2)))


def _filled(values: Floats) -> Floats:
    known = np.flatnonzero(np.isfinite(values))
    return (
        np.interp(np.arange(len(values)), known, values[known])
        if len(known)
        else np.zeros(len(values))
    )


def learn_room(
    samples: Samples, default: RoomFit, current: RoomFit | None, full_kw: Floats
) -> RoomFit | None:
    """Return the model to use, or None for the default. `full_kw` is each heat source's most."""
    history = FitData(samples)
    if len(history.starts(JUDGED_STEPS, 0, history.steps)) < (LEAST_DAYS * 24 - 8) / STEP_H:
        return current
    usable = history.starts(JUDGED_STEPS, 0, history.steps)
    split = int(usable[int(len(usable) * (1 - HELD_BACK))])
    trial = _fit(history, default, full_kw, split)
    bar_c = history.error_c(default, split)
    error_c = history.error_c(trial, split)
    if bar_c is None or error_c is None:
        return current
    if error_c < min(bar_c, PLAUSIBLE_ERROR_C):
        final = _fit(history, default, full_kw, history.steps)
        if _plausible(trial, full_kw) and _plausible(final, full_kw):
            return replace(final, error_c=round(error_c, 3))
    current_c = current and history.error_c(current, split)
    return current if isinstance(current_c, float) and current_c < bar_c else None


def _plausible(fit: RoomFit, full_kw: Floats) -> bool:
    rates = [
        SIGNS[index]
        * fit.step_response(np.eye(len(HEAT_SOURCES))[index] * full_kw[index], 6)[-1]
        / 6
        for index in np.flatnonzero(full_kw)
    ]
    return (
        all(PLAUSIBLE_K_PER_H[0] <= rate <= PLAUSIBLE_K_PER_H[1] for rate in rates)
        and PLAUSIBLE_GAINS_C[0] <= fit.gains_c <= PLAUSIBLE_GAINS_C[1]
        and fit.time_constant_h > TIME_CONSTANTS_H[0]
    )


def _fit(history: FitData, default: RoomFit, full_kw: Floats, end: int) -> RoomFit:
    """Try each set of time constants; with those fixed, the rest is least squares."""
    hours = history.hours
    count = len(HEAT_SOURCES) + 1
    pairs = [
        (starts := history.starts(ahead, 0, end)[::2], starts + ahead) for ahead in AHEAD_STEPS
    ]
    starts, ends = (np.concatenate(column) for column in zip(*pairs, strict=True))
    run_h = history.input_kw[:end].sum(axis=0) * STEP_H / np.maximum(full_kw, 1e-9)
    seen = np.append(run_h >= LEAST_RUN_H, history.sun[:end].any())
    free = np.concatenate([seen, seen, [True, True]])
    signs = np.concatenate([SIGNS, SIGNS, [1, 0]])
    best: tuple[float, RoomFit] = np.inf, default
    for lag_h in LAGS_H:
        inputs = np.column_stack(
            [lagged(history.input_kw, hours, lag_h), history.sun, history.outdoor_c]
        )
        slow = lagged(inputs[:, None, :], hours, TIME_CONSTANTS_H[:, None])
        fast = lagged(inputs[:, None, :], hours, np.array(FAST_H)[:, None])
        for (i, slow_h), (j, fast_h) in product(
            enumerate(TIME_CONSTANTS_H.tolist()), enumerate(FAST_H)
        ):
            if slow_h < 3 * fast_h:
                continue
            draught = fast[:, j, -1] - slow[:, i, -1]
            columns = np.column_stack(
                [slow[:, i, :-1], fast[:, j, :-1], draught, np.ones(history.steps)]
            )
            decay = np.exp((starts - ends) * STEP_H / slow_h)
            left_c = history.end_c - slow[:, i, -1]
            # An unseen heat source keeps its default warming rate.
            fixed = np.zeros(len(free))
            fixed[:count] = np.where(seen, 0, default.slow) * slow_h / default.time_constant_h
            matrix = columns[ends] - decay[:, None] * columns[starts]
            loss, found = _solve(
                matrix, left_c[ends] - decay * left_c[starts] - matrix @ fixed, free, signs
            )
            if loss < best[0]:
                values = (found + fixed).round(4).tolist()
                shape = {"time_constant_h": round(slow_h, 2), "fast_h": fast_h, "lag_h": lag_h}
                parts = {"slow": values[:count], "fast": values[count:-2]}
                best = (
                    loss,
                    replace(default, **shape, **parts, draught=values[-2], gains_c=values[-1]),
                )
    return best[1]


def _solve(
    matrix: Floats, wanted_c: Floats, free: np.ndarray, signs: np.ndarray
) -> tuple[float, Floats]:
    """Fit robustly, dropping any coefficient that comes out with the wrong sign."""
    free = free.copy()
    weights = np.ones(len(wanted_c))
    values = np.zeros(len(free))
    for _ in range(3):
        weighted = matrix.T * weights
        normal = weighted @ matrix
        right = weighted @ wanted_c
        normal += np.diag(1e-6 * normal.diagonal() + 1e-9)
        while True:
            values[:] = 0
            values[free] = np.linalg.solve(normal[np.ix_(free, free)], right[free])
            if (wrong := values * signs * np.sqrt(normal.diagonal())).min() >= 0:
                break
            free[wrong.argmin()] = False
        squares = ((wanted_c - matrix @ values) / OUTLIER_C) ** 2
        weights = 1 / (1 + squares)
    return float(np.log1p(squares).sum()), values
