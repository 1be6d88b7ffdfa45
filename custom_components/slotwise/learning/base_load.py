"""What the house uses by itself, by time of day and kind of day."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from statistics import fmean
from typing import Self

# One Saturday says little about weekends, so below this all days are pooled.
LEAST_DAYS = 2


def _key(local: datetime) -> tuple[bool, int]:
    return local.weekday() >= 5, local.hour


@dataclass(frozen=True)
class BaseLoad:
    """Mean kW by whether it is the weekend, and by the local hour."""

    means_kw: dict[tuple[bool, int], float]

    @classmethod
    def learn(cls, hours: Iterable[tuple[datetime, float]]) -> Self | None:
        """Learn from the mean kW of hours in local time; None until every hour has been seen."""
        samples: dict[tuple[bool, int], list[float]] = {}
        for local, power_kw in hours:
            samples.setdefault(_key(local), []).append(max(power_kw, 0))
        means_kw = {}
        for hour in range(24):
            pooled = samples.get((False, hour), []) + samples.get((True, hour), [])
            if not pooled:
                return None
            for weekend in (False, True):
                own = samples.get((weekend, hour), [])
                means_kw[weekend, hour] = _robust_mean(own if len(own) >= LEAST_DAYS else pooled)
        return cls(means_kw)

    def at(self, local: datetime) -> float:
        """Return the expected kW."""
        return self.means_kw[_key(local)]


def _robust_mean(values: list[float]) -> float:
    """Cap the highest value at the next, since a meter that catches up makes one huge hour."""
    ordered = sorted(values)
    return fmean([*ordered[:-1], ordered[-2]] if len(ordered) > 2 else ordered)
