"""A tank in which hot water lies on cold, so that one sensor does not tell what it holds.

Heat comes in at the bottom and mixes all that is cooler. So the tank is evenly hot when a run
lifts a hot sensor, and from then on its content is reckoned from the heat and the usual use.
"""

from dataclasses import dataclass
from itertools import pairwise
import math

import numpy as np

from .samples import Floats
from .tank_heater import LOW
from .tank_history import DRAWING_SHARE, STEP_H, Mask, TankHistory, stretches

AMBIENT_C = 18.0
COLD_C = 10.0
# With a share x of the heat drawn, the taps are x ** this of the way to cold, as they are behind
# eight mixed layers in a row.
SHARPNESS = 4
# A low sensor has about this share of the tank below and around it.
LOW_SHARE = 0.2
# A sensor that is this much below the top is in the cooler water.
COOLER_K = 4


@dataclass(frozen=True, kw_only=True)
class Content:
    """What a layered tank holds."""

    top_c: float
    mean_c: float
    # The share of its heat that has been drawn since it was last evenly hot.
    spent: float

    @property
    def tap_c(self) -> float:
        """The temperature of the water that comes out."""
        return float(outlet_c(np.array(self.top_c), np.array(self.spent)))


def outlet_c(top_c: Floats, spent: Floats) -> Floats:
    """Return what comes out of tanks that were evenly hot, once a share has been drawn."""
    return np.asarray(top_c - (top_c - COLD_C) * np.minimum(spent, 1) ** SHARPNESS)


def spent_by(use_k: Floats | float, top_c: Floats | float) -> Floats:
    """Return the share of a tank's heat that some use is."""
    return np.asarray(use_k / np.maximum(np.subtract(top_c, COLD_C), 5))


def even_steps(
    history: TankHistory, heating: Floats, sensor: str, hot_c: float
) -> list[tuple[int, float]]:
    """Return the steps before which the tank was evenly hot, with its temperature."""
    even = {end: history.peak_c(end) for _, end in history.rises}
    if sensor == LOW:
        return [(step, value_c) for step, value_c in even.items() if value_c >= hot_c]
    for _, end in stretches(history.drawn >= DRAWING_SHARE):
        after = slice(end, end + 2)
        if len(heating[after]) == 2 and history.asked[after].all() and not heating[after].any():
            # Its own thermostat, further down, is satisfied.
            even.setdefault(end, history.peak_c(end))
    return sorted(even.items())


def content_now(
    history: TankHistory,
    heating: Floats,
    use_k: Floats,
    *,
    sensor: str,
    hot_c: float,
    time_constant_h: float,
) -> Content:
    """Reckon from the last time that it was evenly hot; `use_k` is what is usual in each step."""
    sensor_c = float(history.sensor_c[-1])
    if not (even := even_steps(history, heating, sensor, hot_c)):
        # Nothing is known, so a low sensor is believed, and a high one only by half.
        spent = 0 if sensor == LOW else 0.4
        mean_c = sensor_c - spent * (sensor_c - COLD_C)
        return Content(top_c=sensor_c, mean_c=mean_c, spent=spent)
    step, even_c = even[-1]
    # The last step has only just begun.
    used_k = use_k[step:-1]
    kept = np.exp(-np.arange(len(used_k) + 1) * STEP_H / time_constant_h)
    tops_c = AMBIENT_C + (even_c - AMBIENT_C) * kept
    top_c = max(float(tops_c[-1]), sensor_c)
    added_k = heating[step:-1] * history.step_k - used_k
    mean_c = float(tops_c[-1] + added_k @ kept[:-1][::-1])
    spent = float(spent_by(used_k, tops_c[1:]).sum())
    cooled = float(spent_by(top_c - sensor_c, top_c)) * (top_c - sensor_c > COOLER_K)
    seen = LOW_SHARE * cooled if sensor == LOW else math.pow(cooled, 1 / SHARPNESS)
    mean_c -= max(seen - spent, 0) * (top_c - COLD_C)
    spent = min(max(spent, seen), 1)
    # The water that came in is no warmer than the sensor.
    mean_c = max(min(mean_c, top_c - spent * (top_c - sensor_c)), COLD_C)
    return Content(top_c=top_c, mean_c=mean_c, spent=spent)


def hidden_use_k(
    history: TankHistory,
    resting: Mask,
    likely_k: Floats,
    *,
    sensor: str,
    hot_c: float,
    time_constant_h: float,
) -> Floats:
    """Return the use in each step, or NaN.

    Its sum between two times of even heat is exact. When it fell, the sensor shows only in part.
    """
    heating = history.heating(resting)
    use_k = np.full(len(history), np.nan)
    for (start, start_c), (end, end_c) in pairwise(even_steps(history, heating, sensor, hot_c)):
        steps = slice(start, end)
        sensor_c = history.sensor_c[steps]
        # Without a meter, what looks like a rest may have been heating below the sensor.
        unsure = (resting[steps] & np.isnan(history.drawn[steps])).mean() > 0.5
        saw_use = sensor == LOW and history.tapped_k[steps].any()
        if np.isnan(sensor_c).mean() > 0.1 or (unsure and not saw_use):
            continue
        blind = np.cumsum(history.tapped_k[steps]) > COOLER_K if sensor == LOW else True
        weights = (likely_k[steps] + likely_k.mean() / 2) * (blind + 1e-6)
        weights /= weights.sum()
        if saw_use:
            tapped_k = history.tapped_k[steps]
            weights += LOW_SHARE * (tapped_k / tapped_k.sum() - weights)
        kept = np.exp(-np.arange(end - start, 0, -1) * STEP_H / time_constant_h)
        unused_c = AMBIENT_C + (start_c - AMBIENT_C) * kept[0]
        unused_c += history.step_k * heating[steps] @ kept
        use_k[steps] = weights * max(unused_c - end_c, 0) / (weights @ kept)
    return use_k
