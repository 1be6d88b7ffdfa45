"""A tank's standing loss, when its hot water is used, and how much has to be ready for that."""

from dataclasses import dataclass, field, replace
from datetime import datetime, tzinfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .day_profile import DayProfile
from .samples import Floats
from .tank_heater import HIGH, LOW, MIXED, HeaterFit
from .tank_history import STEP_H, TankHistory
from .tank_layers import AMBIENT_C, hidden_use_k

VERSION = 1
LEAST_DAYS = 3
QUIET_STEPS = round(3 / STEP_H)
PLAUSIBLE_H = (15, 600)
# Less in an hour is the sensor's step, not a tap.
NOISE_K = 0.4
# Stands in for the time constant until that is learned. Hot water that lies on cold cools faster.
USUAL_H = 100
USUAL_LAYERED_H = 80
LEAST_DAILY_K = 2
# Until it is learned: the kelvin that the taps take from a tank in each hour.
DEFAULT_USE_K = {6: 3, 7: 5, 12: 2, 18: 3, 19: 4, 21: 3}
DEFAULT_USE = DayProfile([float(DEFAULT_USE_K.get(hour % 24, 0)) for hour in range(48)])
QUARTERS = 96
QUARTER_STEPS = round(0.25 / STEP_H)
# A bath that was had within this time is not expected again.
RECENT_H = 3
# Habits move by this many quarter-hours, beyond what has been seen.
DRIFT = 2
# The share of the heater's power that is counted on while a tap runs.
HELP_SHARE = 0.75


@dataclass(frozen=True, kw_only=True)
class TankFit:
    """A learned tank. `use` is the kelvin that it loses to the taps in each hour."""

    version: int = VERSION
    # None for a tank that was never switched off for long.
    time_constant_h: float | None
    use: DayProfile
    # What the household takes that its other days would not have foretold.
    surprise_k: float | None = None
    # For each quarter-hour of a busy day: the stock that the coming use takes although the heater
    # helps, and the same together with the recent use.
    stock_k: list[float] = field(default_factory=list)
    round_k: list[float] = field(default_factory=list)


def usual_time_constant_h(heater: HeaterFit) -> float:
    """Return what stands in for a time constant that is not known."""
    return USUAL_LAYERED_H if heater.layered else USUAL_H


def learn_tank(
    history: TankHistory, heater: HeaterFit, hot_c: float, zone: tzinfo
) -> TankFit | None:
    """Learn from the history, if there is enough. Water is of use from `hot_c` on."""
    known = np.isfinite(history.sensor_c + np.fmax(history.drawn, history.enabled))
    if (known & (history.at_home > 0.5)).sum() < LEAST_DAYS * 23 / STEP_H:
        return None
    resting = history.resting(prompt=heater.sensor != HIGH, low=heater.sensor == LOW)
    heating = history.heating(resting)
    sensor_c = history.sensor_c
    if heater.sensor == LOW:
        # Above cold water it cools faster than the tank does.
        steps = np.arange(len(history))
        tapped = np.maximum.accumulate(steps * (history.tapped_k > 0))
        heated = np.maximum.accumulate(steps * history.rising)
        sensor_c = np.where((sensor_c >= hot_c) & (heated >= tapped), sensor_c, np.nan)
    # Only where the sensor shows all of the water is its rest sure to be one.
    unsure = resting & np.isnan(history.drawn) & (heater.sensor != MIXED)
    time_constant_h = _time_constant_h(sensor_c, np.where(unsure, 1, heating))
    cools_h = time_constant_h or usual_time_constant_h(heater)
    times = [
        datetime.fromtimestamp(history.start_s + step * STEP_H * 3600, zone)
        for step in range(len(history))
    ]
    if heater.layered and heater.sensor:
        likely_k = np.array([DEFAULT_USE.at(local) for local in times]) + 1e-6
        use_k = hidden_use_k(
            history, resting, likely_k, sensor=heater.sensor, hot_c=hot_c, time_constant_h=cools_h
        )
    else:
        use_k = shown_use_k(history, heating, cools_h)
    use_k[~(known & (history.at_home > 0.5))] = np.nan
    use = _profile(times, use_k, 0 if heater.layered else NOISE_K)
    # A sensor above the layer that is drawn and reheated stays flat, and shows no use at all.
    if use is None or (unsure.any() and sum(use.means) / 2 < LEAST_DAILY_K):
        return None
    fit = TankFit(time_constant_h=time_constant_h, use=use)
    if heater.layered:
        return replace(fit, surprise_k=_daily_surprise_k(use_k))
    return _with_stock(fit, times, use_k, history.step_k)


def shown_use_k(history: TankHistory, heating: Floats, time_constant_h: float) -> Floats:
    """Return the use in each step of a tank whose sensor shows all of its water."""
    sensor_c = history.sensor_c
    lost_k = (sensor_c[:-1] - AMBIENT_C) * STEP_H / time_constant_h
    heat_k = (heating[1:] + heating[:-1]) / 2 * history.step_k
    # The drop between two means belongs to their common edge; earlier is the safe side.
    return np.append(heat_k - lost_k - np.diff(sensor_c), np.nan)


def _profile(times: list[datetime], use_k: Floats, noise_k: float) -> DayProfile | None:
    hours: dict[datetime, list[float]] = {}
    for local, kelvin in zip(times, use_k.tolist(), strict=True):
        hours.setdefault(local.replace(minute=0), []).append(kelvin)
    whole = round(1 / STEP_H)
    totals = ((local, sum(parts)) for local, parts in hours.items() if len(parts) == whole)
    return DayProfile.learn(
        (local, k if k > noise_k else 0) for local, k in totals if np.isfinite(k)
    )


def _time_constant_h(temperature_c: Floats, heating: Floats) -> float | None:
    """Find how slowly it cools, if it was left unheated for long enough."""
    spans_c = sliding_window_view(temperature_c, QUIET_STEPS + 1)
    unheated = sliding_window_view(heating, QUIET_STEPS + 1).max(axis=1) < 0.05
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


def _daily_surprise_k(use_k: Floats) -> float | None:
    """Return by how much a busy day's use exceeds a usual one's."""
    known_k = use_k[np.isfinite(use_k)]
    day = round(24 / STEP_H)
    if len(known_k) < LEAST_DAYS * day:
        return None
    days_k = known_k[len(known_k) % day :].reshape(-1, day).sum(axis=1)
    return round(float(np.quantile(days_k, 0.9) - days_k.mean()), 1)


def _with_stock(fit: TankFit, times: list[datetime], use_k: Floats, step_k: float) -> TankFit:
    """Replay the days, to see what had to be in the tank at each time."""
    starts = [step for step, local in enumerate(times) if local.minute % 15 == 0]
    quarters_k = np.add.reduceat(use_k, starts)
    used_k = np.where(quarters_k > 2 * NOISE_K, quarters_k, 0)
    help_k = HELP_SHARE * QUARTER_STEPS * step_k
    stock_k = np.zeros(len(used_k))
    later_k = 0.0
    for quarter in range(len(used_k) - 1, -1, -1):
        # The heater joins in only with the next plan.
        stock_k[quarter] = used_k[quarter] + later_k
        later_k = max(stock_k[quarter] - help_k, 0)
    recent_k = np.convolve(used_k, [0, *[1] * 4 * RECENT_H])[: len(used_k)]
    rows = [times[step].toordinal() - times[0].toordinal() for step in starts]
    columns = [4 * times[step].hour + times[step].minute // 15 for step in starts]

    def by_day(values_k: Floats, drift: int = DRIFT) -> Floats:
        table_k = np.zeros((rows[-1] + 1, QUARTERS))
        spans_k = sliding_window_view(np.pad(values_k, drift), 2 * drift + 1)
        table_k[rows, columns] = spans_k.max(axis=1)
        return table_k

    stocks_k = by_day(stock_k)
    surprises_k = [
        (day_k - np.delete(stocks_k, day, axis=0).max(axis=0)).max()
        for day, day_k in enumerate(by_day(stock_k, 0))
    ]
    # With a week to go by, one party does not count.
    busy = -2 if len(stocks_k) > 7 else -1
    return replace(
        fit,
        surprise_k=round(float(np.quantile(surprises_k, 0.75)), 1),
        stock_k=np.sort(stocks_k, axis=0)[busy].round(1).tolist(),
        round_k=np.sort(by_day(stock_k + recent_k), axis=0)[busy].round(1).tolist(),
    )
