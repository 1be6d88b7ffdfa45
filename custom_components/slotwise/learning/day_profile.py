"""An amount by time of day and kind of day: the house's own use, or hot water drawn."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from statistics import fmean
from typing import Self

# One Saturday says little about weekends, so below this all days are pooled.
LEAST_DAYS = 2


def _index(local: datetime) -> int:
    weekend = local.weekday() >= 5
    return 24 + local.hour if weekend else local.hour


@dataclass(frozen=True)
class DayProfile:
    """The means of the 24 local hours of a weekday, then those of the weekend."""

    means: list[float]

    @classmethod
    def learn(cls, hours: Iterable[tuple[datetime, float]]) -> Self | None:
        """Learn from hours in local time; None until every hour of the day has been seen."""
        samples: list[list[float]] = [[] for _ in range(48)]
        for local, amount in hours:
            samples[_index(local)].append(max(amount, 0))
        pooled = [samples[hour] + samples[hour + 24] for hour in range(24)]
        if not all(pooled):
            return None
        return cls(
            [
                _robust_mean(own if len(own) >= LEAST_DAYS else pooled[i % 24])
                for i, own in enumerate(samples)
            ]
        )

    def at(self, local: datetime) -> float:
        """Return the expected amount."""
        return self.means[_index(local)]


def _robust_mean(values: list[float]) -> float:
    """Cap the highest value at the next, since a meter that catches up makes one huge hour."""
    ordered = sorted(values)
    return fmean([*ordered[:-1], ordered[-2]] if len(ordered) > 2 else ordered)
