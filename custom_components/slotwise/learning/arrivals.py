"""When a car will be back and what it will need, going by past days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from statistics import median_low

from .day_profile import LEAST_DAYS

DAY = timedelta(days=1)
KEPT_DAYS = 14
# A car that is later than usual by less than this is still expected today.
LATE = timedelta(hours=3)
# An arrival just after midnight belongs to the evening before.
DAY_BEGINS = timedelta(hours=4)


@dataclass(kw_only=True)
class Arrival:
    """One return of a car.

    `kwh` is what the battery lacked of its target. This record is a stored format.
    """

    at: datetime
    kwh: float = 0.0


def next_arrival(arrivals: Sequence[Arrival], local: datetime) -> Arrival | None:
    """Return today's usual arrival, or else tomorrow's."""
    # Of each day the one that lacked most, since an errand says little about the night's charge.
    main = {
        _day(at := item.at.astimezone(local.tzinfo)): Arrival(at=at, kwh=item.kwh)
        for item in sorted(arrivals, key=lambda item: item.kwh)
    }
    today = _day(local)
    past = [today - back * DAY for back in range(1, KEPT_DAYS)]
    past = [day for day in past if day >= min(main, default=today)]
    usual = (_usual(day, past, main) for day in (today, today + DAY))
    return next((item for item in usual if item and item.at + LATE > local), None)


def _usual(day: date, past: Sequence[date], main: Mapping[date, Arrival]) -> Arrival | None:
    """Go by the days of the same kind, if the car came on half of them and is not on holiday."""
    alike = [other for other in past if (other.weekday() >= 5) == (day.weekday() >= 5)]
    days = alike if len(alike) >= LEAST_DAYS else past
    found = [other for other in days if other in main]
    if len(found) < max(len(days) / 2, LEAST_DAYS) or found[0] not in days[:LEAST_DAYS]:
        return None
    return Arrival(
        at=median_low(main[other].at + (day - other) for other in found),
        kwh=median_low(main[other].kwh for other in found),
    )


def _day(local: datetime) -> date:
    return (local - DAY_BEGINS).date()
