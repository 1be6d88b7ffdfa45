"""Read the recorder's history and statistics. Without a recorder there is none."""

from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import chain, groupby, pairwise
from statistics import fmean

from homeassistant.components.recorder import history, statistics
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.recorder import get_instance

from ..helpers.timeline import HOUR
from .series import Interval, Series

# History is read in pieces, since a meter that reports each second fills the memory otherwise.
PIECE = 3 * HOUR
# Readings that lie within one such stretch of the clock are kept only as their mean.
GRAIN_S = 300


async def async_states(
    hass: HomeAssistant,
    entity_id: str,
    since: datetime,
    now: datetime,
    read: Callable[[State], float | None],
) -> Series:
    """Return what `read` makes of each past state, for as long as it lasted."""
    if "recorder" not in hass.config.components:
        return Series()

    def load() -> Series:
        states = _past_states(hass, entity_id, since, now)
        readings = ((max(state.last_updated, since), read(state)) for state in states)
        intervals = (
            Interval(start, end, value)
            for (start, value), (end, _) in pairwise(chain(readings, [(now, None)]))
            if value is not None and start < end
        )
        return Series(tuple(_thinned(intervals)))

    return await get_instance(hass).async_add_executor_job(load)


def _past_states(
    hass: HomeAssistant, entity_id: str, since: datetime, now: datetime
) -> Iterator[State]:
    start = since
    while start < now:
        end = min(start + PIECE, now)
        found = history.get_significant_states(
            hass,
            # Both ends are left out, so the pieces have to overlap by a moment.
            start if start == since else start - timedelta(microseconds=1),
            end,
            [entity_id],
            include_start_time_state=start == since,
            significant_changes_only=False,
        )
        yield from (state for state in found.pop(entity_id, []) if isinstance(state, State))
        start = end


def _thinned(intervals: Iterable[Interval]) -> Iterator[Interval]:
    """Join the intervals that lie within one grain into their mean."""

    def grains(interval: Interval) -> tuple[float, float]:
        return interval.start.timestamp() // GRAIN_S, -(-interval.end.timestamp() // GRAIN_S)

    for _, group in groupby(intervals, grains):
        items = list(group)
        if len(items) == 1:
            yield items[0]
            continue
        seconds = [(item.end - item.start).total_seconds() for item in items]
        mean = fmean([item.value for item in items], seconds)
        yield Interval(items[0].start, items[-1].end, mean)


async def async_hourly_kw(
    hass: HomeAssistant, statistic_ids: Collection[str], since: datetime
) -> dict[str, dict[datetime, float]]:
    """Return the mean kW of each hour, from statistics of power or of energy."""
    if "recorder" not in hass.config.components or not statistic_ids:
        return {}
    units = {"energy": "kWh", "power": "kW"}
    rows = await get_instance(hass).async_add_executor_job(
        statistics.statistics_during_period,
        hass,
        since,
        None,
        set(statistic_ids),
        "hour",
        units,
        {"mean", "change"},
    )
    return {
        statistic_id: {
            datetime.fromtimestamp(row["start"], UTC): value
            for row in found
            if (value := row["mean"] if row.get("mean") is not None else row.get("change"))
            is not None
        }
        for statistic_id, found in rows.items()
    }


def hourly_series(hours: dict[datetime, float]) -> Series:
    """Turn hourly means into a series."""
    return Series.of(Interval(start, start + HOUR, value) for start, value in hours.items())
