"""Read a CSV file of times and numbers, as people and spreadsheets save it, into hourly means."""

from collections import Counter
from collections.abc import Collection, Mapping
import csv
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
import io
from itertools import pairwise
from pathlib import Path
import re

import numpy as np

from custom_components.slotwise.planner import Floats
from custom_components.slotwise.replay.history import bridged

HOUR_S = 3600
LONGEST_YEARS = 20
NO_VALUE = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "unknown", "unavailable"}
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?")
# Neither of these ways to write a day can be mistaken for another.
YEAR_FIRST = re.compile(r"(?P<year>\d{4})[/.-](?P<month>\d\d?)[/.-](?P<day>\d\d?)(?P<time>.*)")
DAY_FIRST = re.compile(r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4})(?P<time>.*)")


class CsvError(ValueError):
    """A file cannot be used; the message says where and why."""


@dataclass(frozen=True)
class Hours:
    """Each column's hourly means from `start` on, with NaN for gaps. Energy has become power."""

    start: datetime
    columns: dict[str, Floats]
    # The headings that mean nothing here, or have no values.
    unused: list[str]


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "_", heading.lower()).strip("_")


def read_hours(
    path: Path, known: Collection[str], zone: tzinfo, headings: Mapping[str, str]
) -> Hours:
    """Read `start` and the known columns. `headings` says what the file calls any of them."""
    raw = path.read_bytes()
    # The numbers are ASCII, so the code page does not matter.
    utf16 = raw.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = raw.decode("utf-16" if utf16 else "utf-8-sig", errors="replace")
    lines = io.StringIO(text, newline=None).readlines()
    renamed = {_key(heading): name for name, heading in headings.items()}
    top, delimiter, names = _header(lines, renamed)
    if missing := [heading for name, heading in headings.items() if name not in names]:
        raise CsvError(f"line {top + 1}: there is no column {missing[0]!r}")
    wanted = [name for name in names if name in known or name.removesuffix("h") in known]
    counts = Counter(name.removesuffix("h") for name in names if name in ("start", *wanted))
    if twice := [name for name, count in counts.items() if count > 1]:
        raise CsvError(f"line {top + 1}: {twice[0]} is there twice")
    reader = csv.reader(lines[top + 1 :], delimiter=delimiter, skipinitialspace=True)
    rows: dict[float, list[float | None]] = {}
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                _add_row(rows, names, wanted, cells, zone)
    except (ValueError, csv.Error) as err:
        raise CsvError(f"line {top + 1 + reader.line_num}: {err}") from None
    start, columns = _hourly(rows, wanted)
    used = {"", "start", *columns, *(f"{name}h" for name in columns)}
    return Hours(start, columns, [name for name in names if name not in used])


def _header(lines: list[str], renamed: Mapping[str, str]) -> tuple[int, str, list[str]]:
    for top, line in enumerate(lines[:100]):
        delimiter = max(",;\t|", key=line.count)
        cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
        names = [renamed.get(_key(cell), _key(cell)) for cell in cells]
        if "start" in names:
            return top, delimiter, names
    raise CsvError("no column is called start; name the one with the times by --column start=NAME")


def _add_row(
    rows: dict[float, list[float | None]],
    names: list[str],
    wanted: list[str],
    cells: list[str],
    zone: tzinfo,
) -> None:
    if any(cell.strip() for cell in cells[len(names) :]):
        raise ValueError("there are more values than columns")
    texts = {name: cell.strip() for name, cell in zip(names, cells, strict=False)}
    moment = _moment(texts.get("start", ""))
    numbers = [_number(name, texts.get(name, "")) for name in wanted]
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=zone)
        # When the clocks go back, an hour comes twice.
        moment = moment.replace(fold=moment.timestamp() in rows)
    if rows.setdefault(moment.timestamp(), numbers) != numbers:
        raise ValueError(f"{texts['start']} is there twice, with different values")


def _moment(text: str) -> datetime:
    written = text
    if match := YEAR_FIRST.fullmatch(text) or DAY_FIRST.fullmatch(text):
        clock = re.sub(r"^[ T,]+(\d):", r" 0\1:", match["time"]).replace(" UTC", "Z")
        written = f"{match['year']}-{match['month']:0>2}-{match['day']:0>2}{clock}"
    try:
        moment = datetime.fromisoformat(written)
    except ValueError:
        raise ValueError(f"start is {text!r}; write it as 2026-01-31 23:00") from None
    if not 1970 < moment.year < 2200:
        raise ValueError(f"start is {text!r}, which is in no likely year")
    return moment


def _number(name: str, text: str) -> float | None:
    if text.lower() in NO_VALUE:
        return None
    plain = text.replace("\N{MINUS SIGN}", "-").replace(",", ".")
    if not NUMBER.fullmatch(plain) or abs(float(plain)) > 1e9:
        raise ValueError(f"{name} is {text!r}; write a plain number, as in -12.5")
    return float(plain)


def _hourly(
    rows: Mapping[float, list[float | None]], names: list[str]
) -> tuple[datetime, dict[str, Floats]]:
    starts_s = sorted(rows)
    if len(starts_s) < 2:
        raise CsvError("there are no rows of data, or only one")
    step_s = Counter(b - a for a, b in pairwise(starts_s)).most_common(1)[0][0]
    if HOUR_S % step_s:
        raise CsvError(f"the rows are {step_s / 60:g} minutes apart; that has to divide an hour")
    if starts_s[-1] - starts_s[0] > LONGEST_YEARS * 8760 * HOUR_S:
        raise CsvError(f"the times span more than {LONGEST_YEARS} years; is one mistyped?")
    first_s = starts_s[0] // HOUR_S * HOUR_S
    hours = ((np.array(starts_s) - first_s) // HOUR_S).astype(int)
    table = np.array([rows[start_s] for start_s in starts_s], dtype=np.float64)
    columns = {}
    for name, values in zip(names, table.T, strict=True):
        seen = np.isfinite(values)
        if not seen.any():
            continue
        steps = np.diff(values[seen])
        is_energy = name.endswith("_kwh")
        if is_energy and (steps >= 0).all() and (steps > 0).sum() > 10:
            raise CsvError(f"{name} only ever rises; give each row's energy, not meter readings")
        counts = np.bincount(hours, seen)
        sums = np.bincount(hours, np.nan_to_num(values))
        means = np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)
        per_hour = HOUR_S / step_s if is_energy else 1
        columns[name.removesuffix("h") if is_energy else name] = bridged(means * per_hour)
    return datetime.fromtimestamp(first_s, UTC), columns
