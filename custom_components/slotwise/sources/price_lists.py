"""Find the lists that could be prices, and leave out those that are something else."""

from collections.abc import Collection, Sequence
from datetime import time
from itertools import pairwise
import re
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ..helpers.timeline import DAY, HOUR, at_local
from .dialects import Dialect, price_dialect
from .price_checks import is_copy, stands_for
from .series import Series
from .shapes import FLAT, LONGEST_PERIOD, Payload, Row, Table, find_tables
from .siblings import EXPORT_WORDS, without_days

PRICE_LIKE = re.compile(
    r"price|value|total|rate|tariff|cost|amount|kwh|mwh|preis|pri[sx]|prijs", re.IGNORECASE
)
NOT_A_PRICE = re.compile(r"volume|level|rank|score|percent", re.IGNORECASE)
FORECAST = re.compile(r"forecast|predict|prognos", re.IGNORECASE)
SELECTION = re.compile(
    r"cheap|expensive|lowest|highest|best|worst|g(ü|ue)nstig|billig|goedkoop|barat", re.IGNORECASE
)
# Less than this is not a day's prices, even on the day that the clocks go forward.
DAY_HOURS = 22
# Beside a day's prices, so few items are windows or extremes.
FEW_ROWS = 3
# A time-of-use price may last over a long weekend.
LONGEST_RATE = 4 * DAY


class Candidate(NamedTuple):
    """One field of one list, in the source's own unit."""

    values: Series
    field: str
    # As the items state it.
    unit: object


type Candidates = dict[str, Candidate]


def shows(sensor: Payload, values: Series) -> bool:
    """Tell whether a sensor's state is the present value of a list. Zero says nothing."""
    return bool(sensor.state) and stands_for(sensor, values.at(sensor.written))


def find_candidates(
    domain: str | None, payloads: Sequence[Payload], chosen: Collection[str] = ()
) -> tuple[Dialect, Candidates, Candidates]:
    """Return the dialect, the published lists and the predicted ones, named `list: field`.

    One that was `chosen` before is among them whatever the state shows now.
    """
    found = [find_tables(payload.data, payload.written) for payload in payloads]
    dialect = price_dialect(domain, [table for tables in found for table in tables])
    if dialect.zone:
        zone = dt_util.get_time_zone(dialect.zone)
        found = [find_tables(payload.data, payload.written, zone) for payload in payloads]
    tables = []
    forecasts = []
    for payload, own in zip(payloads, found, strict=True):
        predicts = payload.data.get("forecast_data") is True or FORECAST.search(payload.name)
        for table in _whole(own, payload):
            if table.name == FLAT and not dialect.flat:
                continue
            if table.name != FLAT and (predicts or FORECAST.search(table.name)):
                forecasts.append(table)
            else:
                tables.append(table)
    published = _named(tables, dialect, payloads[0], chosen)
    predicted = _named(forecasts, dialect, payloads[0], chosen)
    if published or dialect.predicts:
        return dialect, published, predicted
    # Many sources call their only list a forecast, although it is the published one.
    return dialect, predicted, {}


def _hours(table: Table) -> float:
    """Return the time that the items cover, without stretching them over the gaps."""
    step = min((b.stamp - a.stamp for a, b in pairwise(table.rows)), default=HOUR)
    return sum((row.end - row.stamp if row.end else min(step, HOUR)) / HOUR for row in table.rows)


def _whole(tables: Sequence[Table], payload: Payload) -> list[Table]:
    """Leave out selections, such as the cheapest hours, and bare copies of timed lists."""
    days = [table for table in tables if _hours(table) >= DAY_HOURS]

    def is_selection(table: Table) -> bool:
        if _hours(table) >= DAY_HOURS or table.name == FLAT:
            return False
        if SELECTION.search(table.name) or (len(tables) == 1 and SELECTION.search(payload.name)):
            return True
        return _hours(table) <= DAY_HOURS / 2 and any(
            len(table.rows) <= FEW_ROWS or _is_cut_from(table, day) for day in days
        )

    kept = [table for table in tables if not is_selection(table)]
    timed = any(table.dated and table.name != FLAT for table in kept)
    return [table for table in kept if table.dated or not timed]


def _is_cut_from(part: Table, whole: Table) -> bool:
    """Tell whether each item of a list has a number that the other has at the same time."""
    numbers = {row.stamp: {*row.numbers.values()} for row in whole.rows}
    return all(numbers.get(row.stamp, set()) & {*row.numbers.values()} for row in part.rows)


def _lists_only_changes(rows: Sequence[Row]) -> bool:
    """Tell a time-of-use list from a few hours: it begins at midnight, or its times recur."""
    steps = [b.stamp - a.stamp for a, b in pairwise(rows)]
    if not steps or any(row.end or row.stamp_is_end for row in rows):
        return False
    sparse = sum(step > HOUR for step in steps) >= len(steps) / 2
    clocks = [dt_util.as_local(row.stamp).time() for row in rows]
    daily = clocks[0] == time() or len(set(clocks)) <= len(clocks) / 2
    return sparse and daily and LONGEST_PERIOD < max(steps) <= LONGEST_RATE


def _until_next_change(rows: Sequence[Row]) -> list[Row]:
    """End each row at the next, and the last at the next time of day at which any begins."""
    last = rows[-1].stamp
    day = dt_util.as_local(last).date()
    changes = (
        at_local(date, dt_util.as_local(row.stamp).time())
        for date in (day, day + DAY)
        for row in rows
    )
    ends = [*(row.stamp for row in rows[1:]), min(item for item in changes if item > last)]
    return [row._replace(end=end) for row, end in zip(rows, ends, strict=True)]


def _named(
    tables: Sequence[Table], dialect: Dialect, picked: Payload, chosen: Collection[str]
) -> Candidates:
    """Join today's and tomorrow's lists, and name each field that could be the price."""
    lists: dict[str, list[Row]] = {}
    for table in tables:
        lists.setdefault(without_days(table.name) or "prices", []).extend(table.rows)
    found: Candidates = {}
    for name, rows in lists.items():
        once = {row.stamp: row for row in reversed(rows)}
        ordered = [once[stamp] for stamp in sorted(once)]
        if not dialect.stamp_is_end and _lists_only_changes(ordered):
            ordered = _until_next_change(ordered)
        fields = _fields(Table(name, ordered), dialect, picked, chosen)
        found |= {f"{name}: {item.field}": item for item in fields}
    if dialect.mixes_directions and EXPORT_WORDS.search(picked.name):
        return {name: item for name, item in found.items() if EXPORT_WORDS.search(name)}
    return found


def _fields(
    table: Table, dialect: Dialect, picked: Payload, chosen: Collection[str]
) -> list[Candidate]:
    def candidate(field: str) -> Candidate:
        values = Series.of(table.intervals(field, stamp_is_end=dialect.stamp_is_end))
        return Candidate(values, field, table.rows[0].unit)

    if dialect.fields:
        return [candidate(field) for field in dialect.fields if field in table.fields][:1]
    possible = [candidate(field) for field in sorted(table.fields) if not NOT_A_PRICE.search(field)]
    likely = [item for item in possible if PRICE_LIKE.search(item.field)]
    copied = any(is_copy(picked, item.values.at(picked.written)) for item in likely)
    # The sensor may show a field whose name does not give it away.
    others = [
        item
        for item in possible
        if f"{table.name}: {item.field}" in chosen or (not copied and shows(picked, item.values))
    ]
    return likely + others if likely else possible
