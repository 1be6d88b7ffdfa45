"""Find the model that best predicts a room's history, by least squares."""

from dataclasses import replace

import numpy as np

from .disturbance import DAY_STEPS, surprises_c
from .lag import lagged
from .room_history import JUDGED_STEPS, FitData, filled
from .room_model import RoomFit
from .samples import STEP_H, Floats

TIME_CONSTANTS_H = np.geomspace(3, 240, 20).round(2).tolist()
LAGS_H = (0, 0.5, 1, 2, 3.5)
FAST_H = (0.4, 1.2, 3)
AHEAD_STEPS = (4, 12, JUDGED_STEPS, 48)
EVERY_STEPS = 3
# Errors beyond so many times the median, as from an open window, count less and less.
OUTLIER_MEDIANS = 3
LEAST_OUTLIER_C = 0.1
# In each pass, what it costs a model to ignore the weather, in typical errors. The first passes
# all but forbid it, so that outliers are found before the model can bend to them.
WEATHER_PRIORS = (10, 10, 0.35)
# A room that a thermostat brings back to its setpoint looks like one with a short time constant.
# So the error of a shorter one than this counts more, by DOUBT times the squared log of the ratio.
SHORTEST_USUAL_H = 16
DOUBT = 0.5
# A day's heat balance is off by about this share of the gains that a room may have.
BALANCE_NOISE = 0.25
# Which way each heat source moves the temperature.
SIGNS = np.array([1, 1, -1])


class Search:
    """Tries each set of time constants; with those fixed, the rest is linear.

    The terms are a slow block and a block for each fast time constant, then a constant, and last
    the temperature. A block has the heat sources at each lag, the sun and the outside temperature.
    """

    def __init__(self, history: FitData, default: RoomFit, ran: np.ndarray) -> None:
        """Work out each term's part in each prediction. Only sources that `ran` are fitted."""
        self._history = history
        self._default = default
        self._ran = ran
        self._count = int(ran.sum())
        stretches = [
            (starts := history.starts(ahead, 0, history.steps)[::EVERY_STEPS], starts + ahead)
            for ahead in AHEAD_STEPS
        ]
        starts, self._ends = (np.concatenate(column) for column in zip(*stretches, strict=True))
        heat_kw = [lagged(history.input_kw[:, ran], STEP_H, lag_h) for lag_h in LAGS_H]
        inputs = np.column_stack([*heat_kw, history.sun, history.outdoor_c])
        fast = [lagged(inputs, STEP_H, fast_h) for fast_h in FAST_H]
        end_c = filled(history.end_c, 0)
        self._terms = []
        for slow_h in TIME_CONSTANTS_H:
            others_c = history.input_kw[:, ~ran] @ _rescaled(default, slow_h)[~ran]
            left_c = end_c - lagged(others_c, STEP_H, slow_h)
            slow = lagged(inputs, STEP_H, slow_h)
            terms = np.column_stack([slow, *fast, np.ones(history.steps), left_c])
            # The model must also do without the disturbance's help. Otherwise heating on a
            # timetable passes for a habit of the room's, which would go on whatever the plan.
            kept = np.exp((starts - self._ends) * STEP_H / slow_h)[:, None]
            alone_c = terms[self._ends] - kept * terms[starts]
            helped_c = surprises_c(terms, history.known, slow_h, starts, self._ends)
            self._terms.append(np.vstack([helped_c, alone_c]))
        self._block = inputs.shape[1]
        self._shapes = [(fast_h, lag_h) for fast_h in FAST_H for lag_h in LAGS_H]
        self._columns = np.array([self._columns_of(*shape) for shape in self._shapes])
        self._signs = np.array([*SIGNS[ran], 1, 1] * 2 + [0])

    def _columns_of(self, fast_h: float, lag_h: float) -> list[int]:
        first = LAGS_H.index(lag_h) * self._count
        slow = [*range(first, first + self._count), self._block - 2, self._block - 1]
        fast = [column + self._block * (1 + FAST_H.index(fast_h)) for column in slow]
        return [*slow, *fast, self._block * (1 + len(FAST_H))]

    def _moments(self, weights: Floats, prior_c: float) -> Floats:
        """Return the terms' mean products, with the prior that the weather's shares sum to one."""
        products = np.array([(terms.T * weights) @ terms for terms in self._terms])
        prior = np.zeros(products.shape[1])
        prior[self._block - 1 :: self._block] = prior_c
        prior[-1] = prior_c
        moments: Floats = products / weights.sum() + np.outer(prior, prior)
        return moments

    def best(self, end: int) -> RoomFit:
        """Fit to the history before a step."""
        used = np.tile(self._ends < end, 2)
        weights = used.astype(np.float64)
        too_close = np.less.outer(TIME_CONSTANTS_H, [3 * fast_h for fast_h, _ in self._shapes])
        usual_h = min(SHORTEST_USUAL_H, self._default.time_constant_h)
        doubts = 1 + DOUBT * np.log(np.divide(usual_h, TIME_CONSTANTS_H)).clip(0) ** 2
        typical_c = 1.0
        for prior in WEATHER_PRIORS:
            moments = self._moments(weights, prior * typical_c)
            losses, values = _solve(moments, self._columns, self._signs)
            losses[too_close] = np.inf
            slow, shape = divmod(int((losses * doubts[:, None]).argmin()), len(self._shapes))
            terms = self._terms[slow]
            errors_c = terms[:, -1] - terms[:, self._columns[shape]] @ values[slow, shape]
            typical_c = float(np.sqrt(np.average(errors_c**2, weights=weights)))
            weights = _weights(errors_c, used)
        fit = self._fit(TIME_CONSTANTS_H[slow], *self._shapes[shape], values[slow, shape])
        return _with_gains(fit, self._history, end)

    def evidence_c(self) -> float:
        """Return the RMS of the room's movement that only the heating explains."""
        moments = self._moments(np.ones(2 * len(self._ends)), 0)
        weather = np.array(([False] * self._count + [True, True]) * 2 + [True])
        heated, _ = _solve(moments, self._columns, self._signs)
        unheated, _ = _solve(moments, self._columns[:, weather], self._signs[weather])
        return float(np.sqrt(max(unheated.min() - heated.min(), 0)))

    def _fit(self, slow_h: float, fast_h: float, lag_h: float, values: Floats) -> RoomFit:
        parts = values[:-1].reshape(2, -1)
        weights = np.zeros((2, len(self._ran) + 1))
        weights[0, :-1] = _rescaled(self._default, slow_h)
        weights[:, np.append(self._ran, True)] = parts[:, :-1]
        slow, fast = weights.round(5).tolist()
        return RoomFit(
            time_constant_h=slow_h,
            slow=slow,
            fast=fast,
            fast_h=fast_h,
            lag_h=lag_h,
            draught=round(float(parts[1, -1]), 4),
            outdoor_share=round(float(parts[:, -1].sum()), 4),
        )


def _weights(errors_c: Floats, used: np.ndarray) -> Floats:
    """Weigh each stretch, which is there twice, by the worse of its two errors."""
    worse_c = np.tile(np.abs(errors_c).reshape(2, -1).max(axis=0), 2)
    outlier_c = max(OUTLIER_MEDIANS * float(np.median(worse_c[used])), LEAST_OUTLIER_C)
    weights: Floats = used / (1 + (worse_c / outlier_c) ** 2) ** 2
    return weights


def balance_fit(history: FitData, default: RoomFit, end: int) -> RoomFit | None:
    """Keep the default's heat capacity, and fit the heat loss to the balance of whole days.

    heating - warming = (inside - outside - gains - sun) / time constant, all in kelvin an hour
    """
    known = history.known & np.roll(history.known, 1)
    heating = history.input_kw @ _rescaled(default, 1)
    warming = (history.end_c - np.roll(history.end_c, 1)) / STEP_H
    loss_k = history.end_c - history.outdoor_c
    rows = np.column_stack([loss_k, -history.sun, -np.ones(history.steps), heating - warming])
    sums = np.cumsum(np.where(known[:, None], rows, 0)[:end], axis=0)
    days = (sums[DAY_STEPS:] - sums[:-DAY_STEPS]) / DAY_STEPS
    if not len(days):
        return None
    moments = days.T @ days / DAY_STEPS
    # In even weather, loss and gains cannot be told apart; the gains then stay small.
    moments[1, 1] += (BALANCE_NOISE * history.sun[:end].mean()) ** 2
    moments[2, 2] += BALANCE_NOISE**2
    _, values = _solve(moments[None], np.array([[0, 1, 2]]), np.array([1, 1, 0]))
    per_h, sun_per_h, _ = values[0, 0].tolist()
    slow_h = round(1 / min(max(per_h, 1 / TIME_CONSTANTS_H[-1]), 1 / TIME_CONSTANTS_H[0]), 2)
    slow = np.append(_rescaled(default, slow_h), sun_per_h * slow_h).round(5).tolist()
    return _with_gains(replace(default, time_constant_h=slow_h, slow=slow), history, end)


def _rescaled(default: RoomFit, time_constant_h: float) -> Floats:
    """Return the coefficients with which the heat sources keep their default warming rate."""
    slow: Floats = np.array(default.slow[:-1]) * time_constant_h / default.time_constant_h
    return slow


def _with_gains(fit: RoomFit, history: FitData, end: int) -> RoomFit:
    """Add the mean of what is unexplained, which stands in while there is no recent history."""
    off_c = history.off_c(fit)[:end]
    kept = np.exp(-STEP_H / fit.time_constant_h)
    pulls_c = (off_c[1:] - kept * off_c[:-1]) / (1 - kept)
    known = history.known[1:end] & history.known[: end - 1]
    return replace(fit, gains_c=round(fit.gains_c + float(pulls_c[known].mean()), 4))


def _solve(moments: Floats, columns: np.ndarray, signs: np.ndarray) -> tuple[Floats, Floats]:
    """Explain the last term by each set of columns, in each matrix of moments.

    Return the mean squared errors and the coefficients. One with the wrong sign is dropped.
    """
    normal = moments[:, columns[:, :, None], columns[:, None, :]]
    right = moments[:, columns, -1]
    identity = np.eye(len(signs))
    sizes = np.diagonal(normal, axis1=-2, axis2=-1)
    normal = normal + identity * (1e-6 * sizes[..., None] + 1e-12)
    free = np.ones(right.shape, dtype=np.bool_)
    while True:
        reduced = np.where(free[..., None] & free[..., None, :], normal, identity)
        values = np.linalg.solve(reduced, (right * free)[..., None])[..., 0]
        effects = values * signs * np.sqrt(sizes)
        wrong = (effects < 0) & (effects == effects.min(axis=-1, keepdims=True))
        if not wrong.any():
            return moments[:, -1:, -1] - (values * right).sum(axis=-1), values
        free &= ~wrong
