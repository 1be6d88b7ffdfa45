"""The one reader of prices. Where the unit or the meaning is unclear, it does not guess."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import combinations
import re
from typing import NamedTuple

from homeassistant.util import dt as dt_util
import numpy as np

from .dialects import Dialect, price_dialect
from .errors import SourceError
from .series import Series
from .shapes import FLAT, Table, find_tables
from .siblings import without_days
from .units import PRICE_UNITS, field_factor, price_factor

PRICE_LIKE = re.compile(
    r"price|value|total|rate|tariff|cost|amount|kwh|mwh|preis|pri[sx]|prijs", re.IGNORECASE
)
NOT_A_PRICE = re.compile(r"volume|level|rank|score|percent", re.IGNORECASE)


class Prices(NamedTuple):
    """The prices that were read, in major currency per kWh."""

    published: Series
    predicted: Series = Series()


class Payload(NamedTuple):
    """An entity's attributes or an action's response, and when they were written."""

    data: Mapping[str, object]
    written: datetime


def read_prices(
    domain: str | None,
    payloads: Sequence[Payload],
    *,
    response: Payload | None = None,
    unit: str | None = None,
    series: str | None = None,
) -> Prices:
    """Read one series from entities' attributes, or from a response that they give the unit of.

    `unit` and `series` are the user's answers, if any were needed.
    """
    sources = [response] if response else payloads
    tables = [table for data, written in sources for table in find_tables(data, written)]
    dialect = price_dialect(domain, tables)
    if dialect.zone:
        zone = dt_util.get_time_zone(dialect.zone)
        tables = [table for data, written in sources for table in find_tables(data, written, zone)]
    predicted = Series()
    found = {}
    for name, (table, field) in _candidates(tables, dialect).items():
        values = Series.of(table.intervals(field, stamp_is_end=dialect.stamp_is_end))
        if table.name == dialect.predictions:
            predicted = values
        else:
            found[name] = values, field
    values, field = _choose(found, series)
    factor = (
        PRICE_UNITS.get(unit or "")
        or (dialect.action_factor if response else None)
        or dialect.factor
        or field_factor(field)
        or next(filter(None, (price_factor(payload.data) for payload in payloads)), None)
    )
    if factor is None:
        units = (payload.data.get("unit_of_measurement") for payload in payloads)
        raise SourceError("unknown_unit", str(next(filter(None, units), "-")))
    return Prices(values.scaled(factor), predicted.scaled(factor))


def _candidates(tables: Sequence[Table], dialect: Dialect) -> dict[str, tuple[Table, str]]:
    """Join today's and tomorrow's lists, and name each list and field that could be prices."""
    joined: dict[str, Table] = {}
    for table in tables:
        if table.name != FLAT or dialect.flat:
            name = without_days(table.name) or "prices"
            rows = {
                row.stamp: row
                for row in (*table.rows, *(joined[name].rows if name in joined else ()))
            }
            joined[name] = Table(table.name, [rows[stamp] for stamp in sorted(rows)])
    found: dict[str, tuple[Table, str]] = {}
    for name, table in joined.items():
        fields = [field for field in dialect.fields if field in table.fields][:1]
        if not dialect.fields:
            possible = sorted(field for field in table.fields if not NOT_A_PRICE.search(field))
            fields = [field for field in possible if PRICE_LIKE.search(field)] or possible
        found |= {f"{name}: {field}": (table, field) for field in fields}
    return found


def _choose(found: Mapping[str, tuple[Series, str]], wanted: str | None) -> tuple[Series, str]:
    """Take the series that was asked for, or all of them if they tell the same story."""
    if wanted is not None:
        found = {
            name: item for name, item in found.items() if wanted in (name, name.partition(": ")[0])
        }
    if not found:
        raise SourceError("no_series")
    if not all(_agree(a[0], b[0]) for a, b in combinations(found.values(), 2)):
        raise SourceError("several_series", choices=sorted(found))
    everything = Series.of(item for values, _ in found.values() for item in values.intervals)
    return everything, next(iter(found.values()))[1]


def _agree(one: Series, other: Series) -> bool:
    """Compare where both are known, on the coarser one's periods."""
    coarse, fine = sorted((one, other), key=lambda s: s.intervals[0].start - s.intervals[0].end)
    starts, ends, values = np.array(
        [(a.timestamp(), b.timestamp(), v) for a, b, v in coarse.intervals]
    ).T
    means = fine.means(starts, ends)
    shared = np.isfinite(means)
    return bool(np.abs(means - values)[shared].sum() <= 0.01 * np.abs(values[shared]).sum())
