"""A tank's standing loss, and when its hot water is used."""

from dataclasses import dataclass
from datetime import datetime, tzinfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .day_profile import DayProfile
from .samples import STEP_H, Samples

VERSION = 1
AMBIENT_C = 18.0
LEAST_DAYS = 3
QUIET_STEPS = 12
PLAUSIBLE_H = (15, 600)
# Less in an hour is the sensor's step, not a tap.
NOISE_K = 0.4


@dataclass(frozen=True, kw_only=True)
class TankFit:
    """`use` is the kelvin that the tank loses to the taps in each hour."""

    version: int = VERSION
    time_constant_h: float
    use: DayProfile


def learn_tank(samples: Samples, k_per_kwh: float, zone: tzinfo) -> TankFit | None:
    """Learn from the history, if there is enough; `k_per_kwh` is the heating's effect."""
    temperature_c, heat_kw = samples.temperature_c, samples.input_kw.sum(axis=1)
    if np.isfinite(temperature_c + heat_kw).sum() < LEAST_DAYS * 23 / STEP_H:
        return None
    spans_c = sliding_window_view(temperature_c, QUIET_STEPS + 1)
    unheated = sliding_window_view(heat_kw, QUIET_STEPS + 1).sum(axis=1) == 0
    rates = (
        (spans_c[:, 0] - spans_c[:, -1])
        / np.maximum(spans_c.mean(axis=1) - AMBIENT_C, 5)
        / (QUIET_STEPS * STEP_H)
    )
    rates = rates[unheated & np.isfinite(rates)]
    if len(rates) < QUIET_STEPS:
        return None
    # The slowest cooling is that with no tap open.
    rate = float(np.median(rates[rates <= 2 * max(np.quantile(rates, 0.25), 1 / PLAUSIBLE_H[1])]))
    if not PLAUSIBLE_H[0] * rate <= 1 <= PLAUSIBLE_H[1] * rate:
        return None
    gained_k = (heat_kw[1:] + heat_kw[:-1]) / 2 * STEP_H * k_per_kwh
    drawn_k = gained_k - (temperature_c[:-1] - AMBIENT_C) * rate * STEP_H - np.diff(temperature_c)
    hours: dict[datetime, list[float]] = {}
    for step, kelvin in enumerate(drawn_k.tolist()):
        # The drop between two means belongs to their common edge; earlier is the safe side.
        local = datetime.fromtimestamp(samples.start_s + step * STEP_H * 3600, zone)
        hours.setdefault(local.replace(minute=0), []).append(kelvin)
    totals = ((local, sum(parts)) for local, parts in hours.items() if len(parts) == 4)
    use = DayProfile.learn(
        (local, k if k > NOISE_K else 0) for local, k in totals if np.isfinite(k)
    )
    return TankFit(time_constant_h=round(1 / rate, 1), use=use) if use else None
