"""Read a PV forecast as mean kW."""

from collections.abc import Sequence
import re

from ..helpers.timeline import DAY, HOUR, MINUTE
from .dialects import PV_DIALECTS, Dialect
from .errors import SourceError
from .price_reader import Payload
from .series import Interval, Series
from .shapes import FLAT, LONGEST_PERIOD, Table, find_tables

# A sensor's own unit is that of the day's total, so each field's meaning comes from its name.
ENERGY_KWH = (
    (r"(.*_)?wh(_period(_15m)?|_hours)?|watt_?hours(_period)?", 1e-3),
    (r"(.*_)?kwh", 1.0),
)
POWER_KW = ((r"pv_estimate|(.*_)?kw", 1.0), (r"watts?|(.*_)?w", 1e-3))
PERIODS = {"detailedForecast": 30 * MINUTE, "detailedHourly": HOUR, "wh_period_15m": 15 * MINUTE}
# Parts of a total that is there too.
PARTS = re.compile(r"detailed(Forecast|Hourly)[_-].+")


def read_pv(domain: str | None, payloads: Sequence[Payload]) -> Series:
    """Read one forecast, which may be spread over a sensor for each day."""
    dialect = PV_DIALECTS.get(domain or "", Dialect())
    intervals = []
    for data, written in payloads:
        tables = [
            t for t in find_tables(data, written) if t.name != FLAT and not PARTS.fullmatch(t.name)
        ]
        # Energy per period is exact, while power may be that of an instant.
        energy = [item for table in tables for item in _read(table, ENERGY_KWH, dialect)]
        as_kw = [
            item._replace(value=item.value / ((item.end - item.start) / HOUR)) for item in energy
        ]
        intervals += as_kw or [item for table in tables for item in _read(table, POWER_KW, dialect)]
    if not intervals:
        raise SourceError("no_forecast")
    return Series.of(intervals)


def _read(table: Table, units: Sequence[tuple[str, float]], dialect: Dialect) -> list[Interval]:
    for pattern, factor in units:
        for field in sorted(table.fields):
            if re.fullmatch(pattern, field, re.IGNORECASE):
                found = table.intervals(
                    field,
                    period=PERIODS.get(table.name)
                    or (None if table.name == "watts" else dialect.period),
                    stamp_is_end=dialect.stamp_is_end,
                    longest=DAY if dialect.stamp_is_end else LONGEST_PERIOD,
                )
                # The very first of some ends only says when the sun rises.
                opening = dialect.stamp_is_end and not found[0].value
                return [
                    item._replace(value=max(item.value * factor, 0)) for item in found[opening:]
                ]
    return []
