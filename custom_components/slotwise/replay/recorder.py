"""Read hourly statistics onto one axis. A year is read a month at a time, to save memory."""

from collections.abc import Iterable
from typing import Any

from homeassistant.components.recorder import statistics
from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import get_instance
import numpy as np

from ..helpers.timeline import Timeline
from ..planner import Floats
from .history import bridged, caught_up

PIECE_H = 31 * 24
UNITS = {"energy": "kWh", "power": "kW", "temperature": "°C"}


class Statistics:
    """The recorder's hours on a timeline. Each read gives NaN where there is nothing."""

    def __init__(self, hass: HomeAssistant, timeline: Timeline) -> None:
        """Take the hours that are wanted."""
        self._hass = hass
        self._timeline = timeline

    @property
    def nothing(self) -> Floats:
        """A series without any data."""
        return np.full(self._timeline.slots, np.nan)

    async def _async_read(self, statistic_id: str | None, *kinds: Any) -> list[Floats]:
        timeline = self._timeline
        columns = [self.nothing for _ in kinds]
        if statistic_id is None:
            return columns
        for first in range(0, timeline.slots, PIECE_H):
            found = await get_instance(self._hass).async_add_executor_job(
                statistics.statistics_during_period,
                self._hass,
                timeline.edge(first),
                timeline.edge(min(first + PIECE_H, timeline.slots)),
                {statistic_id},
                "hour",
                UNITS,
                set(kinds),
            )
            rows: list[Any] = found.get(statistic_id, [])
            hours = [round((row["start"] - timeline.edges_s[0]) / 3600) for row in rows]
            for column, kind in zip(columns, kinds, strict=True):
                column[hours] = np.array([row.get(kind) for row in rows], dtype=np.float64)
        return columns

    async def async_values(self, statistic_id: str | None) -> Floats:
        """Return each hour's mean, or the last state of a sensor that is kept as a total."""
        mean, state = await self._async_read(statistic_id, "mean", "state")
        return bridged(state if np.isnan(mean).all() else mean)

    async def async_kw(self, statistic_id: str | None) -> Floats:
        """Return each hour's mean power, from a statistic of power or of energy."""
        mean, change = await self._async_read(statistic_id, "mean", "change")
        return caught_up(change) if np.isnan(mean).all() else bridged(mean)

    async def async_total_kw(self, statistic_ids: Iterable[str | None]) -> Floats:
        """Add meters up. An hour has data if any of them has, since each may have its times."""
        parts = np.array([self.nothing, *[await self.async_kw(item) for item in statistic_ids]])
        return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))

    async def async_unit(self, statistic_id: str) -> str | None:
        """Return the unit that a statistic is kept in."""
        found = await statistics.async_list_statistic_ids(self._hass, {statistic_id})
        return found[0]["statistics_unit_of_measurement"] if found else None
