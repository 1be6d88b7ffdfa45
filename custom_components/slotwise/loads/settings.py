"""Settings that several kinds share. The field names are stored keys, and never change."""

from dataclasses import dataclass
from datetime import timedelta

from ..helpers.timeline import MINUTE


@dataclass(frozen=True, kw_only=True)
class ShortestTimes:
    """The shortest run and the shortest pause."""

    min_run_minutes: float = 0
    min_pause_minutes: float = 0

    def shortest(self, *, on: bool) -> timedelta:
        """Return how long the load has to stay on, or off."""
        return (self.min_run_minutes if on else self.min_pause_minutes) * MINUTE


@dataclass(frozen=True, kw_only=True)
class ExtraSettings:
    """What a load may take beyond its need."""

    extra_price: float | None = None
    follow_surplus: bool = False

    def is_cheap(self, price: float) -> bool:
        """Tell whether a kWh at this price is worth taking as an extra."""
        return self.extra_price is not None and price < self.extra_price
