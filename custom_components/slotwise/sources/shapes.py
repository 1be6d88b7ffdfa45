"""Recognise a series in attributes or in an action's response by its shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ..readings import to_number
from .errors import SourceError
from .series import Interval

START_KEYS = (
    "start", "start_time", "starts_at", "startsat", "start_date", "from", "valid_from",
    "period_start", "datetime", "timestamp", "time", "hour", "date",
)  # fmt: skip
END_KEYS = ("end", "end_time", "ends_at", "endsat", "end_date", "till", "to", "valid_to")


class Row(NamedTuple):
    """One timed item and the numbers in it."""

    start: datetime
    end: datetime | None
    numbers: Mapping[str, float]


@dataclass(frozen=True)
class Table:
    """The rows of one attribute, in order. A map of timestamps has one field, named as it."""

    name: str
    rows: Sequence[Row]

    @property
    def fields(self) -> set[str]:
        """The names of the numbers."""
        return {field for row in self.rows for field in row.numbers}

    def field(self, preferred: Sequence[str]) -> str | None:
        """Return the first preferred field that is there."""
        return next((field for field in preferred if field in self.fields), None)

    def intervals(self, field: str) -> list[Interval]:
        """Give each row an end: its own, else the next start, else as long as the one before."""
        gaps = [b.start - a.start for a, b in pairwise(self.rows)]
        gaps.append(gaps[-1] if gaps else timedelta(hours=1))
        return [
            Interval(row.start, row.end or row.start + gap, row.numbers[field])
            for row, gap in zip(self.rows, gaps, strict=True)
            if field in row.numbers
        ]


def to_moment(value: object) -> datetime | None:
    """Read a datetime or its text as UTC; one without an offset is local."""
    if isinstance(value, str) and len(value) > len("2026-01-01"):
        try:
            value = dt_util.parse_datetime(value)
        except ValueError:
            return None
    return dt_util.as_utc(value).astimezone(UTC) if isinstance(value, datetime) else None


def find_tables(data: Mapping[str, object], name: str = "value") -> Iterator[Table]:
    """Yield every list of timed items and every map with timestamps for keys."""
    rows = [
        Row(start, None, {name: number})
        for key, value in data.items()
        if (number := to_number(value)) is not None and (start := to_moment(key))
    ]
    if rows:
        yield _table(name, rows)
    for key, value in data.items():
        if isinstance(value, Mapping):
            yield from find_tables(value, str(key))
        elif isinstance(value, list | tuple) and (rows := [*filter(None, map(_row, value))]):
            yield _table(str(key), rows)


def _table(name: str, rows: Sequence[Row]) -> Table:
    once = {row.start: row for row in reversed(rows)}
    return Table(name, [once[start] for start in sorted(once)])


def _row(item: object) -> Row | None:
    if not isinstance(item, Mapping):
        return None
    values = {str(key).lower(): value for key, value in item.items()}
    start, end = (
        next(filter(None, (to_moment(values.get(key)) for key in keys)), None)
        for keys in (START_KEYS, END_KEYS)
    )
    numbers = {key: n for key, value in values.items() if (n := to_number(value)) is not None}
    return Row(start, end, numbers) if start else None


def require_tables(data: Mapping[str, object]) -> list[Table]:
    """Return the tables that have numbers, or say that there are none."""
    if tables := [table for table in find_tables(data) if table.fields]:
        return tables
    raise SourceError("no_series")
