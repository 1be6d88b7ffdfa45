"""The hot water that a household is expected to take, and the reserve beyond that."""

from dataclasses import dataclass
from datetime import datetime

from homeassistant.util import dt as dt_util
import numpy as np

from ...helpers.timeline import Timeline
from ...learning.tank import DEFAULT_USE, RECENT_H, TankFit
from ...learning.tank_history import STEP_H
from ...planner import Floats

# Until the household is known: one shower that nobody announced.
RESERVE_KWH = 1.5
# Even the most regular one washes up at odd times.
LEAST_RESERVE_KWH = 0.5
# Use that comes this much before its time is not expected again.
EARLY_H = 2


@dataclass(frozen=True)
class Household:
    """What is known of the use of one tank, in kelvin."""

    fit: TankFit | None
    kwh_per_k: float

    @property
    def reserve_k(self) -> float:
        """The reserve at times when no use is expected."""
        if self.fit is None or self.fit.surprise_k is None:
            return RESERVE_KWH / self.kwh_per_k
        return max(self.fit.surprise_k, LEAST_RESERVE_KWH / self.kwh_per_k)

    def usual_k(self, edges_s: Floats) -> Floats:
        """Return the usual use between some moments."""
        hours_s = 3600 * np.arange(edges_s[0] // 3600 - 1, edges_s[-1] // 3600 + 3)
        # Not every zone is a whole number of hours from UTC.
        hours_s -= _local(hours_s[0]).minute * 60
        profile = self.fit.use if self.fit else DEFAULT_USE
        used_k = np.cumsum([0, *(profile.at(_local(moment)) for moment in hours_s[:-1])])
        return np.diff(np.interp(edges_s, hours_s, used_k))

    def outlook(self, timeline: Timeline, recent_k: Floats | None) -> tuple[Floats, Floats]:
        """Return the use in each slot and the reserve at its end.

        `recent_k` is the use in the last steps, where the sensor shows that.
        """
        edges_s = timeline.edges_s
        now_s = edges_s[0]
        if recent_k is None or self.fit is None or not self.fit.stock_k:
            # Nobody showers evenly over an hour, so the water has to be there a little early.
            use_k = self.usual_k(edges_s + np.minimum((edges_s - now_s) / 2, 1800))
            return use_k, np.full(timeline.slots, self.reserve_k)
        past_s = now_s - STEP_H * 3600 * np.arange(len(recent_k), 0, -1)
        early_s = EARLY_H * 3600
        ahead_k = recent_k[past_s >= now_s - early_s].sum()
        ahead_k -= self.usual_k(np.array([now_s - early_s, now_s]))[0]
        used_k = np.append(0, self.usual_k(edges_s).cumsum())
        soon_k = np.interp(now_s + early_s, edges_s, used_k)
        used_k = np.maximum(used_k - np.clip(ahead_k, 0, soon_k), 0)
        before_k = -recent_k[::-1].cumsum()[::-1]
        earlier_k = np.interp(
            edges_s[1:] - RECENT_H * 3600, np.append(past_s, edges_s), np.append(before_k, used_k)
        )
        quarters = [4 * local.hour + local.minute // 15 for local in map(_local, edges_s[1:])]
        to_come_k = np.array(self.fit.round_k)[quarters] - (used_k[1:] - earlier_k)
        reserve_k = np.minimum(to_come_k, np.array(self.fit.stock_k)[quarters])
        return np.diff(used_k), np.maximum(reserve_k, self.reserve_k)


def _local(moment_s: float) -> datetime:
    return datetime.fromtimestamp(moment_s, dt_util.get_default_time_zone())
