"""The energy that the managed loads have used, hour by hour."""

from collections.abc import Mapping
from datetime import datetime

KEPT_HOURS = 28 * 24


class ManagedEnergy:
    """The energy that the loads drew in each hour.

    Hours are counted from the epoch. One that is missing was not watched.
    """

    def __init__(self, stored: Mapping[str, float]) -> None:
        """Continue from what was stored."""
        self.kwh = {int(hour): float(kwh) for hour, kwh in stored.items()}
        self._last: dict[str, tuple[float, float]] = {}

    def note(self, load_id: str, now: datetime, power_kw: float) -> None:
        """Take a load's power from now on, and book what it drew since its last reading."""
        until_h = now.timestamp() / 3600
        since_h, before_kw = self._last.get(load_id, (until_h, 0))
        self._last[load_id] = until_h, power_kw
        for hour in range(int(max(since_h, until_h - 24)), int(until_h) + 1):
            if hour not in self.kwh:
                # Hours are dropped by count and not by date, since the clock may be wrong.
                self.kwh = dict(list(self.kwh.items())[1 - KEPT_HOURS :])
            share = min(until_h, hour + 1) - max(since_h, hour)
            self.kwh[hour] = self.kwh.get(hour, 0) + before_kw * share

    def skip_gap(self) -> None:
        """Book nothing for the time that the clock has jumped."""
        self._last.clear()

    def stored(self, now: datetime) -> dict[str, float]:
        """Return the hours that are over, so that the file changes only once an hour."""
        current = int(now.timestamp() // 3600)
        return {str(hour): round(kwh, 3) for hour, kwh in self.kwh.items() if hour != current}
