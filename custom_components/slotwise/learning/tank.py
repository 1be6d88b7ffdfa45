"""A tank's standing loss, and when its hot water is used."""

from dataclasses import dataclass
from datetime import datetime, tzinfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .day_profile import DayProfile
from .samples import STEP_H, Floats, Samples

VERSION = 1
AMBIENT_C = 18.0
LEAST_DAYS = 3
QUIET_STEPS = 12
PLAUSIBLE_H = (15, 600)
# Less in an hour is the sensor's step, not a tap.
NOISE_K = 0.4
# Stands in for the time constant until that is learned.
USUAL_H = 100
# A tank is not being heated if it moves by less than this share of its heating's effect.
FLAT_SHARE = 0.35
FLAT_STEPS = 2
LEAST_DAILY_K = 2


@dataclass(frozen=True, kw_only=True)
class TankFit:
    """A learned tank. `use` is the kelvin that it loses to the taps in each hour."""

    version: int = VERSION
    # None for a tank that was never switched off for long.
    time_constant_h: float | None
    use: DayProfile


def learn_tank(
    samples: Samples, k_per_kwh: float, zone: tzinfo, *, metered: bool
) -> TankFit | None:
    """Learn from the history, if there is enough; `k_per_kwh` is the heating's effect."""
    temperature_c = samples.temperature_c
    heat_k = samples.input_kw.sum(axis=1) * STEP_H * k_per_kwh
    if np.isfinite(temperature_c + heat_k).sum() < LEAST_DAYS * 23 / STEP_H:
        return None
    time_constant_h = _time_constant_h(temperature_c, heat_k)
    lost_k = (temperature_c[:-1] - AMBIENT_C) * STEP_H / (time_constant_h or USUAL_H)
    resting = _resting(temperature_c, heat_k) & (not metered)
    heat_k = np.where(resting, 0, heat_k)
    drawn_k = (heat_k[1:] + heat_k[:-1]) / 2 - lost_k - np.diff(temperature_c)
    # A rise there is the thermostat's doing, and must not cancel a shower.
    drawn_k = np.where(resting[1:] | resting[:-1], np.maximum(drawn_k, 0), drawn_k)
    hours: dict[datetime, list[float]] = {}
    for step, kelvin in enumerate(drawn_k.tolist()):
        # The drop between two means belongs to their common edge; earlier is the safe side.
        local = datetime.fromtimestamp(samples.start_s + step * STEP_H * 3600, zone)
        hours.setdefault(local.replace(minute=0), []).append(kelvin)
    totals = ((local, sum(parts)) for local, parts in hours.items() if len(parts) == 4)
    use = DayProfile.learn(
        (local, k if k > NOISE_K else 0) for local, k in totals if np.isfinite(k)
    )
    # A sensor above the layer that is drawn and reheated stays flat, and shows no use at all.
    if use is None or (resting.any() and sum(use.means) / 2 < LEAST_DAILY_K):
        return None
    return TankFit(time_constant_h=time_constant_h, use=use)


def _time_constant_h(temperature_c: Floats, heat_k: Floats) -> float | None:
    """Find how slowly it cools, if it was left unheated for long enough."""
    spans_c = sliding_window_view(temperature_c, QUIET_STEPS + 1)
    unheated = sliding_window_view(heat_k, QUIET_STEPS + 1).sum(axis=1) == 0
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
    return round(1 / rate, 1) if PLAUSIBLE_H[0] * rate <= 1 <= PLAUSIBLE_H[1] * rate else None


def _resting(temperature_c: Floats, heat_k: Floats) -> NDArray[np.bool_]:
    """Find the steps in which the switch was on, but the tank's own thermostat was satisfied.

    No tap takes just what the element gives for long, so a flat temperature gives them away.
    """
    flat = np.abs(np.diff(temperature_c)) < FLAT_SHARE * np.minimum(heat_k[1:], heat_k[:-1])
    lasting = sliding_window_view(flat, FLAT_STEPS).all(axis=1)
    return np.convolve(lasting, np.ones(FLAT_STEPS + 1)) > 0
