"""Where a tank's sensor sits, and when its own thermostat lets it heat."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from .tank_history import DRAWING_SHARE, FLAT_SHARE, LEAST_RISE_K, Mask, TankHistory, stretches

# What the sensor shows: the whole tank, the cold water that comes in, or the hot water on top.
MIXED = "mixed"
LOW = "low"
HIGH = "high"
RUNS_THAT_COUNT = 7
# A run that heats only the cold water at the bottom is this much faster, and then slows down.
FAST_PACE = 1.5
SLOWED_SHARE = 0.72
DEEP_K = 8
VISIBLE_USE_K = 2
# A run that ends below this may have warmed only the bottom, and looks the same in any tank.
LUKEWARM_C = 40
# Assumed until a run has been seen to start nearer to the setpoint.
USUAL_GAP_K = 8
# After a refusal, the next run begins this much cooler.
GAP_STEP_K = 1.5
# A heater that rests further below its setpoint is kept from heating by something else.
WIDEST_GAP_K = 16
GAP_KNOWN_TO_K = 1.5


@dataclass(frozen=True, kw_only=True)
class HeaterFit:
    """What has been seen of a tank's sensor and thermostat; None where nothing has."""

    sensor: str | None = None
    # Where it stops by itself.
    highest_c: float | None = None
    # The restart gap lies between these: it has rested this far below its aim, and has started.
    rested_k: float | None = None
    started_k: float | None = None

    @property
    def layered(self) -> bool:
        """Whether the sensor shows only a part of the water."""
        return self.sensor in (LOW, HIGH)

    @property
    def gap_k(self) -> float:
        """How far below its aim a run can be counted on to start."""
        likely_k = max(USUAL_GAP_K, (self.rested_k or 0) + GAP_STEP_K)
        return likely_k if self.started_k is None else min(self.started_k, likely_k)

    @property
    def trial_k(self) -> float | None:
        """The distance that would tell most about the gap, unless that is known well enough."""
        rested_k = self.rested_k or 0
        return (rested_k + self.gap_k) / 2 if self.gap_k - rested_k > GAP_KNOWN_TO_K else None

    def with_rest(self, below_k: float) -> Self:
        """Take in that it has rested. What was seen last overrules the rest."""
        agrees = self.started_k is not None and below_k <= self.started_k + 1
        rested_k = max(below_k, self.rested_k or 0)
        return replace(self, rested_k=rested_k, started_k=self.started_k if agrees else None)

    def with_start(self, below_k: float) -> Self:
        """Take in that it has started."""
        agrees = self.rested_k is not None and below_k >= self.rested_k - 1
        started_k = below_k if self.started_k is None else min(below_k, self.started_k)
        return replace(self, rested_k=self.rested_k if agrees else None, started_k=started_k)


def learn_heater(history: TankHistory, ceiling_c: float, earlier: HeaterFit) -> HeaterFit:
    """Go on from what was known before this history."""
    sensor = _sensor(history) or earlier.sensor
    resting = history.resting(prompt=sensor in (MIXED, LOW), low=sensor == LOW)
    highest_c, raised_at = _highest_c(history, resting, earlier.highest_c)
    fit = replace(earlier, sensor=sensor, highest_c=highest_c)
    counts_from = 0
    if (raised_at or highest_c != earlier.highest_c) and np.isnan(history.setpoint_c).all():
        # They were measured from another temperature.
        fit = replace(fit, rested_k=None, started_k=None)
        counts_from = raised_at
    # A setpoint that changes within a step shows in full only in the next.
    setpoint_c = np.fmax(history.setpoint_c, np.append(history.setpoint_c[1:], np.nan))
    own_aim_c = highest_c or (ceiling_c if np.isnan(setpoint_c).all() else np.nan)
    below_k = np.fmin(history.setpoint_c - history.thermostat_c, own_aim_c - history.sensor_c)
    seen: list[tuple[int, bool, float]] = []
    for start, end in stretches(resting):
        # It may have begun to heat within the last step.
        seen.append((start, False, float(np.fmax.reduce(below_k[start : max(end - 1, start + 1)]))))
    for start, end in stretches((history.heating(resting) >= DRAWING_SHARE) & (history.asked > 0)):
        if start and (rising := np.flatnonzero(history.rising[start:end])).size:
            before = slice(start - 1, start + rising[0] + 1)
            start_k = np.fmin(
                setpoint_c[start] - np.fmin.reduce(history.thermostat_c[before]),
                own_aim_c - np.fmin.reduce(history.sensor_c[before]),
            )
            seen.append((start, True, float(start_k)))
    for step, started, kelvin in sorted(seen):
        if step >= counts_from and 0 < kelvin <= WIDEST_GAP_K:
            fit = (fit.with_start if started else fit.with_rest)(round(kelvin, 1))
    return fit


def _sensor(history: TankHistory) -> str | None:
    """Judge by the last runs that tell."""
    signs = []
    since = 0
    for start, end in history.rises:
        if sign := _sign(history, since, start, end):
            signs.append(sign)
        since = end
    signs = signs[-RUNS_THAT_COUNT:]
    if not signs:
        return None
    # A short run looks the same with a low sensor as in a mixed tank.
    if 3 * signs.count(LOW) >= len(signs):
        return LOW
    return HIGH if signs.count(HIGH) > signs.count(MIXED) else MIXED


def _sign(history: TankHistory, since: int, start: int, end: int) -> str | None:
    """Tell what one rise says, with the time `since` the one before."""
    # The first and the last step are heated only in part.
    inner_c = history.sensor_c[start + 1 : end - 1]
    width = max(history.patience - 2, 1)
    if len(inner_c) > width + 1 and history.peak_c(end) - history.sensor_c[start] >= DEEP_K:
        paces = (inner_c[width:] - inner_c[:-width]) / (width * history.step_k)
        paces = paces[paces.argmax() :]
        third = max(len(paces) // 3, 1)
        early = paces[:third].mean()
        # A volume that was entered too large makes a run look fast too, but not slow down.
        if early >= FAST_PACE and paces[-third:].mean() <= SLOWED_SHARE * early:
            return LOW
    if history.peak_c(end) < LUKEWARM_C:
        return None
    used_k = history.tapped_k[since:start].sum()
    soon = history.patience + 2
    delay = _delay(history, since, start)
    if delay is not None and delay >= soon and delay * history.step_k > used_k / 2:
        return HIGH
    follows_use = history.tapped_k[max(start - soon, since) : start].any()
    # A high sensor answers at once too, where earlier runs have warmed the water below it.
    tried = sum(end - first for first, end in stretches(history.asked[since:start] > 0) if first)
    prompt = delay is not None and tried * history.step_k < used_k
    return MIXED if used_k >= VISIBLE_USE_K and (prompt or follows_use) else None


def _delay(history: TankHistory, since: int, start: int) -> int | None:
    """Return for how many steps a run left the sensor flat before it rose, if that is known."""
    steps = slice(since, start + history.patience)
    metered = np.isfinite(history.drawn[steps]).all()
    on = history.drawn[steps] >= DRAWING_SHARE if metered else history.asked[steps] > 0
    runs = [(since + a, since + b) for a, b in stretches(on) if since + b > start]
    if not runs:
        return None
    began = runs[0][0]
    if not metered:
        commands = np.flatnonzero(history.commanded[began : steps.stop])
        if not commands.size:
            return None
        began += int(commands[0])
    if start - began > history.hidden_steps:
        return None
    return int((history.pace[began:start] > -FLAT_SHARE).sum())


def _highest_c(
    history: TankHistory, resting: Mask, earlier_c: float | None
) -> tuple[float | None, int]:
    """Find where runs ended although more was asked for, and the step when that was last passed."""
    highest_c = earlier_c
    raised_at = 0
    hottest_c = -np.inf
    last_stop_c = None
    for _, end in history.rises:
        peak_c = history.peak_c(end)
        if not history.asked[end - 1] and not history.asked[max(end - 3, 0)]:
            continue
        after = slice(end, end + history.patience + 1)
        satisfied = (history.setpoint_c[after] <= history.thermostat_c[after] + LEAST_RISE_K).any()
        stopped = resting[after].sum() >= history.patience and not satisfied
        hottest_c = max(hottest_c, peak_c)
        if highest_c is not None and peak_c > highest_c + LEAST_RISE_K:
            highest_c = None
            raised_at = end
        # A heat pump also breaks off to defrost, so a stop below what it has reached must recur.
        recurs = last_stop_c is not None and abs(peak_c - last_stop_c) <= LEAST_RISE_K
        if stopped and (recurs or peak_c >= max(hottest_c, highest_c or 0) - LEAST_RISE_K):
            highest_c = round(peak_c, 1)
        if stopped:
            last_stop_c = peak_c
    return highest_c, raised_at
