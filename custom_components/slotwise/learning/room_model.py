"""How a room answers to its heating, the weather and the sun."""

from dataclasses import dataclass
import math

import numpy as np

from .disturbance import pulls_ahead_c
from .lag import lagged
from .samples import HEAT_SOURCES, STEP_H, Floats

VERSION = 1
# The planner's simpler model is matched to what a run of three hours leaves over a day,
# since that decides whether heating early pays.
MATCHED_H = 24
PULSE_STEPS = 12


def _pulse(rises: Floats) -> Floats:
    """Turn step responses (rows) into those to a run of a few hours."""
    left = rises.copy()
    left[..., PULSE_STEPS:] -= rises[..., :-PULSE_STEPS]
    return left


@dataclass(frozen=True, kw_only=True)
class RoomFit:
    """The temperature is a slow part, the building, plus a fast part, the air.

    Heat reaches both after a lag, as through a floor. The coefficients are the kelvin that
    one kW of each heat source, and last one unit of sun, would hold for ever.
    """

    version: int = VERSION
    time_constant_h: float
    slow: list[float]
    fast: list[float]
    fast_h: float = 0.5
    lag_h: float = 0.0
    # The share of the outside temperature that the air follows.
    draught: float = 0.0
    # The share that the room follows in all. Deep walls and neighbours hold the rest steady,
    # and that is part of the gains.
    outdoor_share: float = 1.0
    gains_c: float = 0.0
    # Six hours ahead, on history that it was not fitted to. None unless the model is learned.
    error_c: float | None = None

    def respond(self, hours: Floats, outdoor_c: Floats, sun: Floats, input_kw: Floats) -> Floats:
        """Return the temperature at the end of each step, but for an offset that dies away."""
        weights = np.array([self.slow, self.fast]).T
        pulls_c = lagged(input_kw @ weights[:-1], hours, self.lag_h) + sun[:, None] * weights[-1]
        shares = [self.outdoor_share - self.draught, self.draught]
        pulls_c += outdoor_c[:, None] * shares + [self.gains_c, 0]
        parts_c: Floats = lagged(pulls_c, hours, np.array([self.time_constant_h, self.fast_h])).sum(
            axis=1
        )
        return parts_c

    def predict(
        self,
        hours: Floats,
        response_c: Floats,
        known: int,
        measured_c: float,
        past_c: Floats | None = None,
    ) -> Floats:
        """Return the steps after the first `known`, at whose end the temperature was measured.

        `past_c` is the temperature at the ends of the first steps, which must be quarter-hours,
        or NaN. What the model missed in those is expected to go on.
        """
        if past_c is not None and (first := len(past_c)):
            off_c = past_c - response_c[:first]
            pulls_c = np.zeros(len(hours))
            pulls_c[first:] = pulls_ahead_c(off_c, hours[first:], self.time_constant_h)
            response_c = response_c + lagged(pulls_c, hours, self.time_constant_h)
        decay = np.exp(-np.cumsum(hours[known:]) / self.time_constant_h)
        ahead_c: Floats = response_c[known:] + (measured_c - response_c[known - 1]) * decay
        return ahead_c

    def step_response(self, input_kw: Floats, hours: float) -> Floats:
        """Return the rise at each quarter-hour after these inputs come on."""
        steps = round(hours / STEP_H) + 1
        inputs = np.where(np.arange(steps)[:, None] > 0, input_kw, 0.0)
        rise_c = self.respond(np.full(steps, STEP_H), np.zeros(steps), np.zeros(steps), inputs)
        return rise_c[1:] - self.gains_c

    def simplified(self, used: list[bool]) -> tuple[float, float, list[float]]:
        """Fit one delay and one time constant, and each heat source's lift per kW."""
        rises_c = np.array(
            [self.step_response(unit, MATCHED_H) for unit in np.eye(len(HEAT_SOURCES))]
        )
        times_h = STEP_H * np.arange(1, rises_c.shape[1] + 1)
        left_c = _pulse(rises_c)
        best = math.inf, 0.0, self.time_constant_h, self.slow[:-1]
        for delay_h in np.arange(0, self.lag_h + STEP_H / 2, STEP_H).tolist():
            for time_constant_h in (self.time_constant_h * np.geomspace(1 / 16, 2, 21)).tolist():
                shape = _pulse(-np.expm1(-np.maximum(times_h - delay_h, 0) / time_constant_h))
                lifts_c = left_c @ shape / (shape @ shape)
                error = float(((left_c - np.outer(lifts_c, shape))[used] ** 2).sum())
                if error < best[0]:
                    best = error, delay_h, time_constant_h, lifts_c.tolist()
        return best[1:]
