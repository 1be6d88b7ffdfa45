"""Prices, weather and house load for each quarter-hour: made up, or from a CSV file."""

from collections.abc import Callable, Mapping
import csv
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
import io
from itertools import pairwise
import math
from pathlib import Path
import re
from statistics import fmean

QUARTER = timedelta(minutes=15)
DAY = timedelta(days=1)
COLUMNS = ("spot_eur_mwh", "outdoor_c", "irradiance_w_m2", "house_kw")


class DataError(ValueError):
    """A data file cannot be used; the message says where and why."""


@dataclass(frozen=True)
class Quarter:
    """One row of data."""

    spot_eur_mwh: float
    outdoor_c: float
    irradiance_w_m2: float
    house_kw: float

    @property
    def import_price(self) -> float:
        """The spot price with German tax and fees, per kWh."""
        return round(self.spot_eur_mwh / 1000 * 1.19 + 0.17, 5)


type Days = Callable[[datetime], Quarter]


def quarter_start(moment: datetime) -> datetime:
    """Round down to a quarter-hour."""
    return datetime.fromtimestamp(moment.timestamp() // 900 * 900, UTC)


def made_up(moment: datetime) -> Quarter:
    """Return a cool day with dear mornings and evenings; no two days are quite alike."""
    start = quarter_start(moment)
    hour = (start.hour + 1 + start.minute / 60) % 24
    mood = math.sin(start.timestamp() / 50_000)

    def bump(at: float, width: float) -> float:
        return math.exp(-(((hour - at) / width) ** 2))

    return Quarter(
        spot_eur_mwh=70 + 90 * bump(8, 2) + 130 * bump(18.5, 2.5) - 45 * bump(3, 2) + 15 * mood,
        outdoor_c=round(3 + 5 * bump(14, 5) + mood, 1),
        irradiance_w_m2=max(round((420 + 150 * mood) * math.cos((hour - 12.5) / 9 * math.pi)), 0)
        * (8 < hour < 17),
        house_kw=0.25 + 0.5 * bump(7, 1) + 0.7 * bump(19, 2),
    )


def hourly_means(days: Days) -> Days:
    """Give each quarter its hour's mean price. The data's own quarters flatter a scheduler."""

    @lru_cache(maxsize=1024)
    def quarter(start: datetime) -> Quarter:
        hour = start.replace(minute=0)
        spot = fmean(days(hour + index * QUARTER).spot_eur_mwh for index in range(4))
        return replace(days(start), spot_eur_mwh=spot)

    return lambda moment: quarter(quarter_start(moment))


def replay(rows: Mapping[datetime, Quarter], now: datetime, first: date | None = None) -> Days:
    """Play a file from one of its days as if that were today, and then go round.

    Without `first`, the day is the one nearest to today's date in the year.
    """
    per_day: dict[date, int] = {}
    for start in rows:
        per_day[start.date()] = per_day.get(start.date(), 0) + 1
    if not (whole := sorted(day for day, count in per_day.items() if count == DAY // QUARTER)):
        raise DataError("there is no whole day (UTC) of quarter-hours")
    if first is not None and first not in whole:
        raise DataError(f"{first} is not a whole day in the file")

    def distance(day: date) -> int:
        apart = abs(day.timetuple().tm_yday - now.timetuple().tm_yday)
        return min(apart, 365 - apart)

    offset = whole.index(first or min(whole, key=distance))

    def days(moment: datetime) -> Quarter:
        start = quarter_start(moment)
        day = whole[(offset + (start.date() - now.date()).days) % len(whole)]
        return rows[datetime.combine(day, start.timetz())]

    return days


def read_csv(path: Path) -> dict[datetime, Quarter]:
    """Read a file with the columns `start` and COLUMNS, as spreadsheets save it too."""
    raw = path.read_bytes()
    # The columns that count are ASCII, so the code page does not matter.
    utf16 = raw.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = raw.decode("utf-16" if utf16 else "utf-8-sig", errors="replace")
    lines = io.StringIO(text, newline=None).readlines()
    top = next((i for i, line in enumerate(lines) if COLUMNS[0] in line.lower()), None)
    if top is None:
        raise DataError(f"no line names the columns start, {', '.join(COLUMNS)}")
    delimiter = max(",;\t|", key=lines[top].count)
    reader = csv.reader(lines[top:], delimiter=delimiter, skipinitialspace=True)
    names = [name.strip().lower() for name in next(reader)]
    for name in ("start", *COLUMNS):
        if names.count(name) != 1:
            raise DataError(f"line {top + 1}: the column {name} must be there once")
    rows: dict[datetime, Quarter] = {}
    for cells in reader:
        if any(cell.strip() for cell in cells):
            try:
                start, quarter = _row(names, cells, decimal_comma=delimiter == ";")
                if rows.setdefault(start, quarter) != quarter:
                    raise ValueError(f"{start:%Y-%m-%d %H:%M} UTC is there twice")
            except ValueError as err:
                raise DataError(f"line {top + reader.line_num}: {err}") from None
    if not any(b - a == QUARTER for a, b in pairwise(sorted(rows))):
        raise DataError("the rows must be 15 minutes apart")
    return rows


def _row(names: list[str], cells: list[str], *, decimal_comma: bool) -> tuple[datetime, Quarter]:
    if any(cell.strip() for cell in cells[len(names) :]):
        raise ValueError("there are more values than columns")
    values = {name: cell.strip() for name, cell in zip(names, cells, strict=False)}
    try:
        start = datetime.fromisoformat(values.get("start", ""))
    except ValueError:
        raise ValueError(
            f"start is {values.get('start')!r}; write it as 2023-01-31T23:15Z"
        ) from None
    start = start.astimezone(UTC) if start.tzinfo else start.replace(tzinfo=UTC)
    if start != quarter_start(start):
        raise ValueError(f"start is {values['start']!r}, which is not on a quarter-hour")
    numbers = []
    for name in COLUMNS:
        text = values.get(name, "").replace("\N{MINUS SIGN}", "-")
        text = text.replace(",", ".") if decimal_comma else text
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", text):
            raise ValueError(
                f"{name} is {values.get(name, '')!r}; write a plain number, as in -12.5"
            )
        numbers.append(float(text))
    return start, Quarter(*numbers)
