"""The PV forecast in a sensor's attributes."""

from homeassistant.core import State

from ..timeline import HOUR
from .errors import SourceError
from .series import Interval, Series
from .shapes import require_tables

# The sensor's own unit is that of the day's total, so each field's meaning comes from its name.
ENERGY_FIELDS_KWH = {
    "wh_period_15m": 1e-3,
    "wh_period": 1e-3,
    "wh_hours": 1e-3,
    "wh": 1e-3,
    "kwh": 1.0,
}
POWER_FIELDS_KW = {"pv_estimate": 1.0, "power_kw": 1.0, "kw": 1.0, "watts": 1e-3, "power_w": 1e-3}


def read_pv(state: State) -> Series:
    """Read a forecast as mean kW."""
    intervals: list[Interval] = []
    tables = require_tables(state.attributes)
    # Energy per period is exact, while power may be that of an instant.
    for fields in (ENERGY_FIELDS_KWH, POWER_FIELDS_KW):
        for table in tables:
            if field := table.field([*fields]):
                for start, end, value in table.intervals(field):
                    hours = (end - start) / HOUR if fields is ENERGY_FIELDS_KWH else 1
                    intervals.append(Interval(start, end, max(value * fields[field] / hours, 0)))
        if intervals:
            return Series.of(intervals)
    raise SourceError("no_series")
