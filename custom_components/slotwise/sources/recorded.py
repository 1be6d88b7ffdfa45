"""Read the recorder's history and statistics. Without a recorder there is none."""

from collections.abc import Callable, Collection
from datetime import UTC, datetime
from functools import partial
from itertools import pairwise

from homeassistant.components.recorder import history, statistics
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.recorder import get_instance

from ..timeline import HOUR
from .series import Interval, Series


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
    query = partial(
        history.get_significant_states,
        hass,
        since,
        now,
        [entity_id],
        significant_changes_only=False,
    )

    def load() -> Series:
        states = [state for state in query().get(entity_id, []) if isinstance(state, State)]
        edges = pairwise([*(max(state.last_updated, since) for state in states), now])
        readings = ((span, read(state)) for state, span in zip(states, edges, strict=True))
        return Series(
            tuple(
                Interval(*span, value)
                for span, value in readings
                if value is not None and span[0] < span[1]
            )
        )

    return await get_instance(hass).async_add_executor_job(load)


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
