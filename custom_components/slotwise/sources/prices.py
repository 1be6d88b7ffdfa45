"""The import or export tariff: a fixed price, times of use, or an entity's list."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT
from homeassistant.core import HomeAssistant, State

from ..readings import known_state
from ..timeline import DAY, Daily, Timeline
from .errors import SourceError
from .series import HISTORY_DAYS, Interval, Series
from .shapes import require_tables
from .units import PRICE_UNITS, price_factor

PRICE_FIELDS = ("value_inc_vat", "total", "price", "value", "price_per_kwh", "per_kwh")


def read_prices(state: State, unit: str | None) -> Series:
    """Read the prices in an entity's attributes, as major currency per kWh."""
    intervals = []
    for table in require_tables(state.attributes):
        only = [*table.fields] if len(table.fields) == 1 else []
        if field := table.field([*PRICE_FIELDS, *only]):
            intervals += table.intervals(field)
    if not intervals:
        raise SourceError("no_series")
    own_unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
    if (factor := PRICE_UNITS.get(unit or "") or price_factor(own_unit)) is None:
        raise SourceError("unknown_unit", str(own_unit))
    return Series.of(item._replace(value=item.value * factor) for item in intervals)


class Tariff:
    """Prices that an entity has published are kept when it drops them."""

    def __init__(self, hass: HomeAssistant, config: Mapping[str, Any], known: Series) -> None:
        """Start from the prices that were stored."""
        self._hass = hass
        self.config = config
        self.entity_id: str | None = config.get("entity_id")
        self.known = known

    def refresh(self, timeline: Timeline) -> None:
        """Bring `known` up to date, or raise SourceError and leave it."""
        if self.entity_id is None:
            self.known = self._by_the_clock(timeline)
        elif (state := known_state(self._hass, self.entity_id)) is None:
            raise SourceError("source_unavailable")
        else:
            fresh = read_prices(state, self.config.get("unit"))
            self.known = fresh.over(self.known).since(timeline.now - timedelta(HISTORY_DAYS))

    def _by_the_clock(self, timeline: Timeline) -> Series:
        """Of overlapping periods, the one listed first wins."""
        start, end = timeline.start, timeline.end + DAY
        series = Series()
        for period in self.config.get("periods", ()):
            spans = Daily.from_config(period).spans(start, end)
            series = series.over(Series.of(Interval(*span, period["price"]) for span in spans))
        return series.over(Series.of([Interval(start, end, self.config.get("price", 0.0))]))
