"""Read a building's measurements from a CSV file."""

import csv
from dataclasses import dataclass
from datetime import UTC, datetime
import math
from pathlib import Path

import numpy as np

from custom_components.slotwise.learning.samples import HEAT_SOURCES, STEP_H, Floats, Samples

# Each column's range. The last may be missing or empty.
COLUMNS = {
    "indoor_c": (-30, 60),
    "outdoor_c": (-70, 60),
    "heat_kw": (0, 1e5),
    "irradiance_w_m2": (-50, 2000),
}
INTERVALS_MIN = (15, 30, 60)


@dataclass(frozen=True, eq=False)
class MeasuredBuilding:
    """Means over even intervals, in the order of COLUMNS, with the sun in kW per square metre."""

    rows: Floats
    # The quarter-hours in an interval.
    steps: int

    def samples(self, first: int, end: int) -> Samples:
        """Return some rows as quarter-hours, with the temperature joined from middle to middle."""
        rows = self.rows[first:end]
        quarters = np.repeat(rows, self.steps, axis=0)
        middles = (np.arange(len(rows)) + 0.5) * self.steps
        input_kw = np.zeros((len(quarters), len(HEAT_SOURCES)))
        input_kw[:, 0] = quarters[:, 2]
        return Samples(
            start_s=first * self.steps * STEP_H * 3600,
            temperature_c=np.interp(np.arange(len(quarters)) + 0.5, middles, rows[:, 0]),
            outdoor_c=quarters[:, 1],
            sun=quarters[:, 3],
            input_kw=input_kw,
        )


def read_building(path: Path) -> MeasuredBuilding:
    """Read a file, or raise a ValueError that says what is wrong with it."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, restval="", skipinitialspace=True)
        needed = ["start", *COLUMNS][:-1]
        if missing := [name for name in needed if name not in (reader.fieldnames or ())]:
            raise ValueError(f"the first line lacks the columns {', '.join(missing)}")
        records = {}
        for record in reader:
            records[reader.line_num] = record
    if len(records) < 2:
        raise ValueError("it has fewer than two rows")
    starts = [_start(record["start"], line) for line, record in records.items()]
    minutes = np.diff(starts) / 60
    if minutes[0] not in INTERVALS_MIN:
        raise ValueError(f"its rows are {minutes[0]:g} minutes apart, and not 15, 30 or 60")
    for line, gap in zip(list(records)[1:], minutes, strict=True):
        if gap != minutes[0]:
            raise ValueError(f"line {line}: {gap:g} minutes after the last row, not {minutes[0]:g}")
    has_sun = any(record.get("irradiance_w_m2") for record in records.values())
    rows = np.zeros((len(records), len(COLUMNS)))
    for row, (line, record) in zip(rows, records.items(), strict=True):
        for index, name in enumerate(list(COLUMNS)[: None if has_sun else -1]):
            row[index] = _number(record[name], name, line)
    rows[:, 3] /= 1000
    return MeasuredBuilding(rows, round(minutes[0] / 60 / STEP_H))


def _start(text: str, line: int) -> float:
    try:
        start = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"line {line}: start is {text!r}, not an ISO 8601 time") from None
    return start.replace(tzinfo=start.tzinfo or UTC).timestamp()


def _number(text: str, name: str, line: int) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    low, high = COLUMNS[name]
    if not low <= value <= high:
        raise ValueError(f"line {line}: {name} is {text!r}, not a number from {low} to {high:g}")
    return value
