"""When a car will be back and what it will need, going by the same time on past days."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median_low

from .day_profile import LEAST_DAYS

DAY = timedelta(days=1)
KEPT_DAYS = 14
# A car that is later than usual by less than this is still expected today.
LATE = timedelta(hours=3)


@dataclass(kw_only=True)
class Arrival:
    """`kwh` is what the battery lacked of its target. This record is a stored format."""

    at: datetime
    kwh: float = 0.0


def next_arrival(arrivals: Sequence[Arrival], local: datetime) -> Arrival | None:
    """Return the usual arrival of the coming day, if it came on at least half of the days."""
    if not arrivals:
        return None
    since = local - LATE
    starts = [since - back * DAY for back in range(1, KEPT_DAYS)]
    starts = [start for start in starts if start + DAY > arrivals[0].at]
    alike = [start for start in starts if _weekend(start) == _weekend(since)]
    starts = alike if len(alike) >= LEAST_DAYS else starts
    found = [
        (first.at.astimezone(local.tzinfo) - start, first.kwh)
        for start in starts
        if (first := next((item for item in arrivals if start <= item.at < start + DAY), None))
    ]
    if not found or 2 * len(found) < len(starts):
        return None
    waits, amounts = zip(*found, strict=True)
    return Arrival(at=since + median_low(waits), kwh=median_low(amounts))


def _weekend(start: datetime) -> bool:
    return (start + LATE).weekday() >= 5
