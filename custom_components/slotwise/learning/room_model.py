"""How a room answers to its heating, the weather and the sun."""

from dataclasses import dataclass
import math

import numpy as np

from .samples import HEAT_SOURCES, STEP_H, Floats

VERSION = 1
# The planner's simpler model is matched to what a run of three hours leaves over a day,
# since that decides whether heating early pays.
MATCHED_H = 24
PULSE_STEPS = 12


def lagged(values: Floats, hours: Floats, time_constant_h: Floats | float) -> Floats:
    """Pass each column through a first-order lag, starting settled; rows are steps in time."""
    result = np.empty(np.broadcast_shapes(values.shape, (1, *np.shape(time_constant_h))))
    level = values[0] + 0.0 * time_constant_h
    for step, (value, length_h) in enumerate(zip(values, hours.tolist(), strict=True)):
        level = value + (level - value) * np.exp(-length_h / np.maximum(time_constant_h, 1e-6))
        result[step] = level
    return result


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
    gains_c: float = 0.0
    # Six hours ahead, on history that it was not fitted to.
    error_c: float | None = None

    def respond(self, hours: Floats, outdoor_c: Floats, sun: Floats, input_kw: Floats) -> Floats:
        """Return the temperature at the end of each step, but for an offset that dies away."""
        weights = np.array([self.slow, self.fast]).T
        pulls_c = lagged(input_kw @ weights[:-1], hours, self.lag_h) + sun[:, None] * weights[-1]
        pulls_c += outdoor_c[:, None] * [1 - self.draught, self.draught] + [self.gains_c, 0]
        parts_c: Floats = lagged(pulls_c, hours, np.array([self.time_constant_h, self.fast_h])).sum(
            axis=1
        )
        return parts_c

    def predict(self, hours: Floats, response_c: Floats, known: int, measured_c: float) -> Floats:
        """Return the steps after the first `known`, at whose end the temperature was measured."""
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
