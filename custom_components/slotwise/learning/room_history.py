"""A room's history, made ready for fitting models, judging them and predicting."""

import numpy as np

from .disturbance import SETTLING_STEPS, surprises_c
from .room_model import RoomFit
from .samples import STEP_H, Floats, Samples

JUDGED_STEPS = 24
# A heat source runs when it draws more than this share of its most; less is stand-by.
RUNNING_SHARE = 0.1
LEAST_RUN_H = 2


class FitData:
    """The samples with their gaps filled, and the stretches over which to judge a prediction."""

    def __init__(self, samples: Samples) -> None:
        """Fill the gaps."""
        columns = np.column_stack([samples.input_kw, samples.sun, samples.outdoor_c])
        self.steps = len(columns)
        self.hours = np.full(self.steps, STEP_H)
        self.end_c = _at_ends(samples.temperature_c)
        self.known = np.isfinite(columns).all(axis=1) & np.isfinite(self.end_c)
        self._gaps = np.cumsum(~self.known)
        whole = np.column_stack([filled(column, 0) for column in columns.T])
        self.input_kw = whole[:, :-2]
        self.sun = whole[:, -2]
        self.outdoor_c = whole[:, -1]

    def starts(self, ahead: int, first: int, end: int) -> np.ndarray:
        """Return the steps from which so many more are without a gap."""
        starts = np.arange(max(first, SETTLING_STEPS), end - ahead)
        return np.compress(self._gaps[starts + ahead] == self._gaps[starts - 4], starts)

    def ran(self, full_kw: Floats, end: int) -> np.ndarray:
        """Tell for each heat source whether it ran enough before a step to show its effect."""
        input_kw = self.input_kw[:end][self.known[:end]]
        used_kwh = np.sum(input_kw, axis=0, where=input_kw > RUNNING_SHARE * full_kw) * STEP_H
        ran: np.ndarray = (full_kw > 0) & (used_kwh >= LEAST_RUN_H * full_kw)
        return ran

    def off_c(self, fit: RoomFit) -> Floats:
        """Return how far the room was above the model at the end of each step."""
        return self.end_c - fit.respond(self.hours, self.outdoor_c, self.sun, self.input_kw)

    def error_c(self, fit: RoomFit | None, first: int = 0) -> float | None:
        """Return the RMS error six hours ahead, from a step on. No fit assumes no change."""
        starts = self.starts(JUDGED_STEPS, first, self.steps)
        if len(starts) < JUDGED_STEPS / 2:
            return None
        ends = starts + JUDGED_STEPS
        if fit is None:
            errors_c = self.end_c[ends] - self.end_c[starts]
        else:
            off_c = filled(self.off_c(fit), 0)[:, None]
            errors_c = surprises_c(off_c, self.known, fit.time_constant_h, starts, ends)
        return float(np.sqrt(np.mean(errors_c**2)))


def predict_c(
    fit: RoomFit, past: Samples, running_h: float, measured_c: float, ahead: Floats
) -> Floats:
    """Return the temperature at the end of each row of `ahead`: hours, outside, sun and inputs.

    The last step of `past` has run for `running_h`. The past says what heat is still on its way,
    and what the model misses.
    """
    hours = np.append(np.full(len(past.sun) - 1, STEP_H), running_h)
    weather = filled(past.outdoor_c, ahead[0, 1]), filled(past.sun, ahead[0, 2])
    rows = np.vstack([np.column_stack([hours, *weather, np.nan_to_num(past.input_kw)]), ahead])
    response_c = fit.respond(rows[:, 0], rows[:, 1], rows[:, 2], rows[:, 3:])
    past_c = np.where(np.isfinite(past.input_kw).all(axis=1), _at_ends(past.temperature_c), np.nan)
    return fit.predict(rows[:, 0], response_c, len(hours), measured_c, past_c[:-1])


def _at_ends(means_c: Floats) -> Floats:
    """Return the temperature at the end of each step, which is what a model gives."""
    return np.append((means_c[:-1] + means_c[1:]) / 2, np.nan)


def filled(values: Floats, otherwise: float) -> Floats:
    """Bridge the gaps in a series; one that is all gap becomes `otherwise`."""
    known = np.flatnonzero(np.isfinite(values))
    if not len(known):
        return np.full(len(values), otherwise, dtype=np.float64)
    bridged: Floats = np.interp(np.arange(len(values)), known, values[known])
    return bridged
