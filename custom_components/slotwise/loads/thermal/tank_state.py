"""What a tank is like and what it holds now, as far as its readings tell."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ...helpers.timeline import DAY
from ...learning.tank import RECENT_H, shown_use_k
from ...learning.tank_heater import HIGH, LOW, MIXED, HeaterFit
from ...learning.tank_history import LEAST_RISE_K, STEP_H, TankHistory, stretches
from ...learning.tank_layers import COOLER_K, Content, content_now
from ...planner import Floats
from .tank_use import Household

# The present is read from this much of the past.
LOOKS_BACK = 3 * DAY


@dataclass(frozen=True, kw_only=True, eq=False)
class TankState:
    """A tank at one moment."""

    at: datetime | None = None
    # It is asked to heat and does not, which may be since it got as hot as it can.
    resting: bool = False
    stalled: bool = False
    # It has been asked to heat within the last hour.
    active: bool = False
    # A run has not moved the sensor yet, which may sit above the water that is being heated.
    unanswered: bool = False
    # One of these two: what it holds if it has layers, or else the use of the last hours.
    content: Content | None = None
    recent_k: Floats | None = None


def read_state(
    history: TankHistory,
    now: datetime,
    heater: HeaterFit,
    household: Household,
    *,
    hot_c: float,
    time_constant_h: float,
) -> TankState:
    """Make out the present from the end of a history."""
    resting = history.resting(prompt=heater.sensor != HIGH, low=heater.sensor == LOW)
    heating = history.heating(resting)
    rests = stretches(resting)
    rest_start = rests[-1][0] if rests and rests[-1][1] == len(history) else None
    content = None
    recent_k = None
    if heater.layered and heater.sensor:
        edges_s = history.start_s + STEP_H * 3600 * np.arange(len(history) + 1)
        use_k = household.usual_k(edges_s) * np.nan_to_num(history.at_home, nan=1)
        content = content_now(
            history,
            heating,
            use_k,
            sensor=heater.sensor,
            hot_c=hot_c,
            time_constant_h=time_constant_h,
        )
    elif heater.sensor == MIXED:
        use_k = shown_use_k(history, heating, time_constant_h)
        recent_k = np.nan_to_num(use_k[-round(RECENT_H / STEP_H) - 1 : -1])
    return TankState(
        at=now,
        resting=rest_start is not None,
        stalled=rest_start is not None and bool(history.rising[: rest_start + 1][-3:].any()),
        active=bool((history.asked + heating)[-round(1 / STEP_H) :].any()),
        unanswered=heater.sensor is None and _unanswered(history),
        content=content,
        recent_k=recent_k,
    )


def _unanswered(history: TankHistory) -> bool:
    asks = stretches(history.asked > 0)
    if not asks or asks[-1][1] < len(history):
        return False
    start = asks[-1][0]
    run_c = history.sensor_c[max(start - 1, 0) :]
    moved = run_c[-1] >= run_c.min() + LEAST_RISE_K + 0.4 or np.ptp(run_c) > COOLER_K
    idle = history.drawn[-1] < 0.05
    return not (moved or idle) and len(history) - start <= history.hidden_steps + 1
