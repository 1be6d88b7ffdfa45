"""Recognise a series in attributes or in an action's response by its shape."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import pairwise
import re
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ..helpers.states import to_number
from ..helpers.timeline import DAY, HOUR, MINUTE, at_local
from .series import Interval

# Keys are compared in lower case, without underscores.
START_KEYS = (
    "start", "starttime", "startsat", "startdate", "from", "validfrom", "periodstart", "begin",
    "starttimestamp", "datetime", "timestamp", "time", "hour", "date", "dtime",
)  # fmt: skip
END_KEYS = (
    "end", "endtime", "endsat", "enddate", "till", "until", "to", "validto", "periodend",
    "endtimestamp",
)  # fmt: skip
# A longer step between two starts is a gap, and not one long period.
LONGEST_PERIOD = 3 * HOUR
HOUR_KEY = re.compile(r"price_(next_day_)?(\d\d)h(_d)?")
CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(:00)?")
# The table made of an entity's own start and end.
FLAT = "state"


class Payload(NamedTuple):
    """An entity's attributes or an action's response, and when they were written."""

    data: Mapping[str, object]
    written: datetime
    # An entity's ids, and its state if that is a number.
    name: str = ""
    state: float | None = None


class Row(NamedTuple):
    """One timed item and the numbers in it."""

    stamp: datetime
    end: datetime | None
    numbers: Mapping[str, float]
    # The item says only when it ends.
    stamp_is_end: bool = False
    unit: object = None


@dataclass(frozen=True)
class Table:
    """The rows of one attribute, in order. A map of timestamps has one field, named as it."""

    name: str
    rows: Sequence[Row]
    # False for a list that says only "today" or "tomorrow".
    dated: bool = True

    @property
    def fields(self) -> set[str]:
        """The names of the numbers."""
        return {field for row in self.rows for field in row.numbers}

    def intervals(
        self,
        field: str,
        *,
        period: timedelta | None = None,
        stamp_is_end: bool = False,
        longest: timedelta = LONGEST_PERIOD,
    ) -> list[Interval]:
        """Give each row its length: its own, the source's, or the step to its neighbour."""
        stamp_is_end = stamp_is_end or all(row.stamp_is_end for row in self.rows)
        rows = self.rows[::-1] if stamp_is_end else self.rows
        steps = [abs(b.stamp - a.stamp) for a, b in pairwise(rows)]
        length = min(steps, default=HOUR) if steps and steps[0] > longest else HOUR
        result = []
        for index, (stamp, end, numbers, *_) in enumerate(rows):
            if index < len(steps) and steps[index] <= longest:
                length = steps[index]
            if field in numbers:
                own = period or length
                edges = (stamp - own, stamp) if stamp_is_end else (stamp, end or stamp + own)
                result.append(Interval(*edges, numbers[field]))
        return result[::-1] if stamp_is_end else result


def to_moment(value: object, zone: tzinfo | None = None) -> datetime | None:
    """Read a datetime, its text or a Unix time as UTC; one without an offset is local."""
    if isinstance(value, int | float) and (1e9 < value < 1e10 or 1e12 < value < 1e13):
        return datetime.fromtimestamp(value if value < 1e10 else value / 1000, UTC)
    if isinstance(value, str) and len(value) > len("2026-01-01") and value[:4].isdigit():
        late = re.fullmatch(r"(.{10}).24:(\d\d)(:00)?", value)
        try:
            value = (
                datetime.fromisoformat(f"{late[1]} 00:{late[2]}") + DAY
                if late
                else datetime.fromisoformat(value)
            )
        except ValueError:
            return None
    if not isinstance(value, datetime):
        return None
    return (
        value if value.tzinfo else value.replace(tzinfo=zone or dt_util.get_default_time_zone())
    ).astimezone(UTC)


def find_tables(
    data: Mapping[str, object], written: datetime, zone: tzinfo | None = None
) -> list[Table]:
    """Return every series. Those without dates are taken to be for the day they were written."""
    tables = [
        *_timed(data, "value", zone),
        *_by_hour_keys(data, written),
        *_by_clock(data, written),
        *_by_position(data, written),
    ]
    if (row := _row(data, zone)) and row.end:
        tables.append(Table(FLAT, [row]))
    return [table for table in tables if table.fields]


def _timed(data: Mapping[str, object], name: str, zone: tzinfo | None) -> Iterator[Table]:
    """Yield maps with timestamps for keys, and lists of timed items or of pairs."""
    keyed = [
        Row(stamp, None, _numbers(value if isinstance(value, Mapping) else {name: value}))
        for key, value in data.items()
        if (stamp := to_moment(key, zone))
    ]
    if keyed:
        yield _table(name, keyed, zone)
    for key, value in data.items():
        if isinstance(value, Mapping):
            yield from _timed(value, str(key), zone)
        elif isinstance(value, list | tuple) and (
            rows := [*filter(None, (_row(v, zone) for v in value))]
        ):
            yield _table(str(key), rows, zone)


def _table(name: str, rows: Sequence[Row], zone: tzinfo | None) -> Table:
    """Sort the rows. A stamp that comes twice when the clocks go back is the later hour's."""
    stamps = {row.stamp for row in rows}
    once = dict[datetime, Row]()
    zone = zone or dt_util.get_default_time_zone()
    for row in rows:
        later = row.stamp + HOUR
        if row.stamp in once and later not in stamps and later.astimezone(zone).fold:
            once.setdefault(later, row._replace(stamp=later, end=None))
        once.setdefault(row.stamp, row)
    return Table(name, [once[stamp] for stamp in sorted(once)])


def _numbers(item: Mapping[str, object], prefix: str = "") -> dict[str, float]:
    numbers: dict[str, float] = {}
    for key, value in item.items():
        if isinstance(value, Mapping) and not prefix:
            numbers |= _numbers(value, f"{key}.")
        elif (number := to_number(value)) is not None:
            numbers[f"{prefix}{key}"] = number
    return numbers


def _row(item: object, zone: tzinfo | None) -> Row | None:
    if isinstance(item, list | tuple) and len(item) == 2:
        item = {"start": item[0], "value": item[1]}
    if not isinstance(item, Mapping):
        return None
    values = {str(key).lower().replace("_", ""): value for key, value in item.items()}
    start, end = (
        next(filter(None, (to_moment(values[key], zone) for key in keys if key in values)), None)
        for keys in (START_KEYS, END_KEYS)
    )
    # Some sources start a second late, or end a second early.
    if start is not None and start.second == 1:
        start = start.replace(second=0)
    if end is not None and end.second == 59:
        end = end.replace(second=0, microsecond=0) + MINUTE
    timing = {*START_KEYS, *END_KEYS, "duration"}
    numbers = {
        key: n for key, n in _numbers(item).items() if key.lower().replace("_", "") not in timing
    }
    unit = values.get("unit")
    if start is None:
        return None if end is None else Row(end, None, numbers, stamp_is_end=True, unit=unit)
    return Row(start, end if end and end > start else None, numbers, unit=unit)


def _by_hour_keys(data: Mapping[str, object], written: datetime) -> Iterator[Table]:
    """Read `price_07h` and `price_next_day_07h`; `_d` marks the repeated hour."""
    rows = []
    for key, value in data.items():
        if (match := HOUR_KEY.fullmatch(str(key))) and int(match[2]) < 24:
            day = _day(written, tomorrow=bool(match[1]))
            start = at_local(day, time(int(match[2]), fold=1 if match[3] else 0))
            rows.append(Row(start, start + HOUR, _numbers({"price": value})))
    yield _table("prices", rows, None)


def _day(written: datetime, *, tomorrow: bool) -> date:
    today = dt_util.as_local(written).date()
    return today + DAY if tomorrow else today


def _for_a_day(
    data: Mapping[str, object], written: datetime
) -> Iterator[tuple[str, date, Collection[object]]]:
    """Yield each attribute that is named for today or tomorrow, with that day."""
    for key, value in data.items():
        if isinstance(value, Mapping | list | tuple) and (
            match := re.search("today|tomorrow", str(key).lower())
        ):
            yield str(key), _day(written, tomorrow=match[0] == "tomorrow"), value


def _by_clock(data: Mapping[str, object], written: datetime) -> Iterator[Table]:
    """Read a day's items, or its keys, that have a time of day and no date."""

    def dated(text: object, day: date) -> object:
        match = CLOCK.fullmatch(text) if isinstance(text, str) else None
        return at_local(day, time(int(match[1]), int(match[2]))) if match else None

    for name, day, value in _for_a_day(data, written):
        items = value
        if isinstance(value, Mapping):
            items = [{"start": key, "value": number} for key, number in value.items()]
        rows = (
            _row({key: dated(part, day) or to_number(part) for key, part in item.items()}, None)
            for item in items
            if isinstance(item, Mapping) and any(dated(part, day) for part in item.values())
        )
        yield _table(name, [*filter(None, rows)], None)


def _by_position(data: Mapping[str, object], written: datetime) -> Iterator[Table]:
    """Read bare lists for today and tomorrow, if they fill the day evenly."""
    for name, day, values in _for_a_day(data, written):
        if not isinstance(values, list | tuple) or all(to_number(v) is None for v in values):
            continue
        midnight = at_local(day, time())
        period = (at_local(day + DAY, time()) - midnight) / len(values)
        if period / MINUTE in (5, 15, 30, 60):
            starts = [midnight + index * period for index in range(len(values))]
        elif len(values) in (24, 48, 96):
            # The list ignores the change of the clocks.
            minutes = range(0, 1440, 1440 // len(values))
            starts = [at_local(day, time(*divmod(minute, 60))) for minute in minutes]
        else:
            continue
        rows = {
            start: Row(start, None, _numbers({"value": v}))
            for start, v in zip(starts, values, strict=True)
        }
        yield Table(name, _table(name, list(rows.values()), None).rows, dated=False)
