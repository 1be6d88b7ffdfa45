"""Read a PV forecast as mean kW."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby, pairwise
import re

from homeassistant.util import dt as dt_util

from ..helpers.timeline import DAY, HOUR, MINUTE
from .dialects import PV_DIALECTS, Dialect
from .errors import SourceError
from .series import Interval, Series
from .shapes import FLAT, LONGEST_PERIOD, Payload, Table, find_tables

type Points = list[tuple[datetime, float]]

# A sensor's own unit is that of the day's total, so each field's meaning comes from its name.
ENERGY_KWH = (
    (r"(.*_)?wh(_period(_15m)?|_hours)?|watt_?hours(_period)?", 1e-3),
    (r"(.*_)?kwh", 1.0),
)
POWER_KW = ((r"pv_estimate|(.*_)?kw", 1.0), (r"watts?|(.*_)?w", 1e-3))
PERIODS = {"detailedForecast": 30 * MINUTE, "detailedHourly": HOUR, "wh_period_15m": 15 * MINUTE}
NOT_SOLAR = re.compile(r"consum|load|usage|demand|grid|batter", re.IGNORECASE)
# Parts of a total that is there too.
PARTS = re.compile(r"detailed(Forecast|Hourly)[_-].+")
# By this hour of the clock, the energy of each period has begun to fall.
AFTERNOON_HOUR = 15


def read_pv(domain: str | None, payloads: Sequence[Payload]) -> Series:
    """Read one forecast, which may be spread over a sensor for each day."""
    dialect = PV_DIALECTS.get(domain or "", Dialect())
    intervals = []
    for payload in payloads:
        tables = [
            table
            for table in find_tables(payload.data, payload.written)
            if table.name != FLAT and not PARTS.fullmatch(table.name)
        ]
        # Energy per period is exact, while power may be that of an instant.
        energy = [item for table in tables for item in _from_energy(table, dialect)]
        intervals += energy or [item for table in tables for item in _from_power(table, dialect)]
    if not intervals:
        raise SourceError("no_forecast")
    return Series.of(item._replace(value=max(item.value, 0)) for item in intervals)


def _field(table: Table, units: Sequence[tuple[str, float]]) -> tuple[str, float] | None:
    for pattern, factor in units:
        for field in sorted(table.fields):
            if re.fullmatch(pattern, field, re.IGNORECASE) and not NOT_SOLAR.search(field):
                return field, factor
    return None


def _points(table: Table, field: str) -> Points:
    return [(row.stamp, row.numbers[field]) for row in table.rows if field in row.numbers]


def _from_energy(table: Table, dialect: Dialect) -> list[Interval]:
    if (found := _field(table, ENERGY_KWH)) is None:
        return []
    field, factor = found
    points = _points(table, field)
    bare = not any(row.end or row.stamp_is_end for row in table.rows)
    by_the_sun = dialect.sunrise_to_sunset or field == "watt_hours_period" or _off_the_clock(points)
    if dialect == Dialect() and _is_running_total(points):
        energy = _increases(table.intervals(field, stamp_is_end=bare))
    elif bare and by_the_sun and len(points) > 1:
        energy = _sunrise_to_sunset(points)
    else:
        energy = table.intervals(field, period=PERIODS.get(table.name) or dialect.period)
    return [
        item._replace(value=item.value * factor / ((item.end - item.start) / HOUR))
        for item in energy
    ]


def _from_power(table: Table, dialect: Dialect) -> list[Interval]:
    if (found := _field(table, POWER_KW)) is None:
        return []
    field, factor = found
    points = _points(table, field)
    if _off_the_clock(points) and not any(row.end for row in table.rows):
        # Stamps at sunrise and sunset are instants, so a period has the mean of its two ends.
        power = [Interval(a[0], b[0], (a[1] + b[1]) / 2) for a, b in pairwise(points)]
    else:
        period = PERIODS.get(table.name) or (None if table.name == "watts" else dialect.period)
        power = table.intervals(field, period=period)
    return [item._replace(value=item.value * factor) for item in power]


def _is_odd(stamp: datetime) -> bool:
    return stamp.timestamp() % (15 * 60) > 0


def _off_the_clock(points: Points) -> bool:
    """Tell whether most stamps are on the quarter-hour, and the first is a sunrise."""
    odd = [stamp for stamp, _ in points if _is_odd(stamp)]
    return _is_odd(points[0][0]) and len(odd) <= len(points) / 2


def _is_running_total(points: Points) -> bool:
    """Tell whether the values never fall within a day, not even towards its end."""
    local = [(dt_util.as_local(stamp), value) for stamp, value in points]
    # A total at midnight may still be that of the day before.
    local = [point for point in local if point[0].hour]
    days = [list(day) for _, day in groupby(local, lambda point: point[0].date())]
    never_falls = all(a[1] <= b[1] for day in days for a, b in pairwise(day))
    # Only the last day can be cut off while the sun is still rising.
    whole = [day for day in days if day is not days[-1] or _reaches_evening(day)]
    return never_falls and any(len({value for _, value in day}) > 3 for day in whole)


def _reaches_evening(day: Points) -> bool:
    """Tell whether a day's stamps go on into the afternoon, or end with a sunset's."""
    last = day[-1][0]
    at_sunset = _is_odd(last) and not all(_is_odd(stamp) for stamp, _ in day)
    return at_sunset or last.hour >= AFTERNOON_HOUR


def _increases(totals: Sequence[Interval]) -> list[Interval]:
    """Turn a running total into each period's share. It may start again from zero."""
    return [
        item._replace(value=item.value - before.value) if item.value >= before.value else item
        for before, item in pairwise(totals)
    ]


def _stamps_are_starts(points: Points) -> bool:
    """Tell starts from ends by the night's zero, which has either sunset's stamp or sunrise's."""
    nights = [(a[1], b[1]) for a, b in pairwise(points) if b[0] - a[0] > LONGEST_PERIOD]
    if points[0][1] or any(dawn for _, dawn in nights):
        return True
    if any(dusk for dusk, _ in nights) or _is_odd(points[-1][0]):
        return False
    # The last sunset has no stamp if those are starts.
    return _is_odd(points[0][0]) or bool(nights and points[-1][1])


def _sunrise_to_sunset(points: Points) -> list[Interval]:
    if not _stamps_are_starts(points):
        return [Interval(a[0], b[0], b[1]) for a, b in pairwise(points)]
    start, energy = points[-1]
    end = start + min(start - points[-2][0], HOUR)
    # The last period ends at sunset, at about the time of the day before.
    end = next((stamp + DAY for stamp, _ in points if start + MINUTE < stamp + DAY < end), end)
    return [
        *(Interval(a[0], b[0], a[1]) for a, b in pairwise(points)),
        Interval(start, end, energy),
    ]
