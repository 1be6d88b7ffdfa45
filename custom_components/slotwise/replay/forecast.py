"""What could be expected at some hour, from the hours before it alone."""

from datetime import timedelta

import numpy as np

from ..helpers.timeline import HOUR, Timeline
from ..learning.day_profile import DayProfile
from ..planner import Floats
from ..sources.managed_energy import KEPT_HOURS
from ..sources.pv import Outturn
from ..sources.series import HISTORY_DAYS
from .history import History

# The sun of this many past hours corrects the rest of the day.
OUTTURN_H = 6


def usual(values: Floats, now: int, slots: int, days: int = HISTORY_DAYS) -> Floats:
    """Return for the hours from `now` on the mean of the last days at that time.

    A time of day that has not been seen gets the mean of those that have.
    """
    past = np.full(24 * days, np.nan)
    seen = values[max(now - len(past), 0) : now]
    past[len(past) - len(seen) :] = seen
    by_day = past.reshape(days, 24)
    counts = np.isfinite(by_day).sum(axis=0)
    means = np.nansum(by_day, axis=0) / np.maximum(counts, 1)
    means[counts == 0] = np.nansum(past) / max(counts.sum(), 1)
    return np.resize(means, slots)


class Forecasts:
    """The sun and the house's own use, as the product expects them without a forecast service."""

    def __init__(self, history: History, rest_kw: Floats) -> None:
        """Take the grid power that was left with the planned loads taken out."""
        self._history = history
        known = np.isfinite(history.import_kw)
        self.pv_kw = np.where(known, np.nan_to_num(history.pv_kw), np.nan)
        self._house_kw = rest_kw + self.pv_kw
        self._learned: tuple[int, DayProfile | None] = -1, None

    def sun_kw(self, now: int, slots: int) -> Floats:
        """Return the last week's sun, scaled by how today has compared with it."""
        start = self._history.timeline.edge(now)
        expected_kw = usual(self.pv_kw, now, max(slots, 24))
        outturn = Outturn(may_be_curtailed=False)
        for ago in range(min(OUTTURN_H, now), 0, -1):
            made_kw = float(np.nan_to_num(self.pv_kw[now - ago]))
            outturn.note(start - timedelta(hours=ago - 1), made_kw, float(expected_kw[24 - ago]))
        return outturn.corrected_kw(expected_kw[:slots], Timeline(start, start, HOUR, slots))

    def house_kw(self, now: int, slots: int) -> Floats:
        """Return the profile of the last weeks, which is learned again each day."""
        history = self._history
        day, profile = self._learned
        if day != history.days[now] or profile is None:
            since = max(now - KEPT_HOURS, 0)
            seen = since + np.flatnonzero(np.isfinite(self._house_kw[since:now]))
            moments = (history.local[hour] for hour in seen.tolist())
            profile = DayProfile.learn(zip(moments, self._house_kw[seen].tolist(), strict=True))
            self._learned = int(history.days[now]), profile
        if profile is None:
            return usual(self._house_kw, now, slots).clip(min=0)
        return np.array([profile.at(moment) for moment in history.local[now : now + slots]])
