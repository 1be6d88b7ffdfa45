"""The outside temperature: a forecast of any kind, anchored to what is measured now."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, time
from itertools import pairwise
import math
from typing import Any

from homeassistant.components.weather.const import WeatherEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES
from homeassistant.core import State
from homeassistant.util import dt as dt_util
import numpy as np

from ..helpers.states import read_celsius, to_celsius
from ..helpers.timeline import DAY, HOUR, MINUTE, Timeline, at_local, slot_start
from ..planner import Floats
from .errors import SourceError
from .feed import Feed
from .series import Interval, Series
from .shapes import find_tables, to_moment

# In order of preference.
KINDS = {
    "hourly": WeatherEntityFeature.FORECAST_HOURLY,
    "twice_daily": WeatherEntityFeature.FORECAST_TWICE_DAILY,
    "daily": WeatherEntityFeature.FORECAST_DAILY,
}
ASK_EVERY = 30 * MINUTE
COLDEST_AT = time(6)
WARMEST_AT = time(15)
# How long the difference between the forecast and the local reading is expected to last.
OFFSET_LASTS = 6 * HOUR
# Until any temperature has been seen. Each plan starts from the room's own reading anyway.
ASSUMED_C = 10.0


def read_forecast(response: Mapping[str, Any], unit: object, now: datetime) -> Series:
    """Return a forecast's temperatures in °C, each held until the next."""
    return Series.of(
        item._replace(value=value_c)
        for table in find_tables(response, now)
        for item in table.intervals("temperature", longest=2 * DAY)
        if (value_c := to_celsius(item.value, unit)) is not None
    )


def day_curve(items: Sequence[Mapping[str, Any]], unit: object) -> Series:
    """Draw hourly values through daily or twice-daily highs and lows."""
    points: dict[datetime, float | None] = {}
    for item in items:
        if (stamp := to_moment(item.get("datetime"))) is None:
            continue
        # Midnight UTC stands for that date, wherever the house is.
        local = (
            stamp
            if stamp.timetz() == time(tzinfo=UTC) and "is_daytime" not in item
            else dt_util.as_local(stamp)
        )
        value_c = to_celsius(item.get("temperature"), unit)
        if item.get("is_daytime", True):
            points[at_local(local.date(), WARMEST_AT)] = value_c
            if "is_daytime" not in item:
                points[at_local(local.date(), COLDEST_AT)] = to_celsius(item.get("templow"), unit)
        else:
            morning = local.date() + DAY if local.hour >= 12 else local.date()
            points[at_local(morning, COLDEST_AT)] = value_c
    known = sorted((moment, value) for moment, value in points.items() if value is not None)
    intervals = []
    for (start, first_c), (end, last_c) in pairwise(known):
        hours = round((end - start) / HOUR)
        for hour in range(hours):
            share = (1 - math.cos(math.pi * (hour + 0.5) / hours)) / 2
            intervals.append(
                Interval(
                    start + hour * HOUR,
                    start + (hour + 1) * HOUR,
                    first_c + share * (last_c - first_c),
                )
            )
    return Series.of(intervals)


class TemperatureFeed(Feed):
    """A weather entity's forecast; for a sensor, its own recent days."""

    now_c: float | None = None
    _asked_at: datetime | None = None
    _ask_error: SourceError | None = None

    async def async_read(self, now: datetime) -> None:
        """Take the present reading, and the forecast when it is due."""
        state = self.hass.states.get(self.entity_id)
        self.now_c = read_celsius(self.hass, self.entity_id)
        if state is None or self.now_c is None:
            raise SourceError("source_unavailable")
        features = (
            state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) if state.domain == "weather" else 0
        )
        if not (kinds := [kind for kind, feature in KINDS.items() if features & feature]):
            hour = slot_start(now, HOUR)
            self.learn(Series.of([Interval(hour, hour + HOUR, self.now_c)]), now)
            if now - state.last_reported > DAY:
                raise SourceError("source_stale")
            return
        if self._asked_at is None or now - self._asked_at >= ASK_EVERY:
            self._asked_at = now
            self._ask_error = None
            try:
                await self._async_forecast(state, kinds, now)
            except SourceError as err:
                self._ask_error = err
        if self._ask_error is not None:
            raise self._ask_error
        if not self.known or self.known.end <= now:
            raise SourceError("source_stale")

    async def _async_forecast(self, state: State, kinds: list[str], now: datetime) -> None:
        """Go on to a coarser kind only where the finer one is short."""
        unit = state.attributes.get("temperature_unit", self.hass.config.units.temperature_unit)
        fresh = Series()
        for kind in kinds:
            response = await self.async_ask(
                "weather.get_forecasts", {"entity_id": self.entity_id, "type": kind}
            )
            items = response.get(self.entity_id, {}).get("forecast", [])
            more = (
                read_forecast(response, unit, now) if kind == "hourly" else day_curve(items, unit)
            )
            fresh = fresh.over(more.since(fresh.end)) if fresh else more
            self.learn(fresh, now)
            if fresh and fresh.end >= now + 1.5 * DAY:
                break


def outdoor_c(feed: TemperatureFeed | None, local_c: float | None, timeline: Timeline) -> Floats:
    """Return each slot's temperature, starting from the local reading if there is one."""
    now_c = local_c if local_c is not None or feed is None else feed.now_c
    if feed is None or not feed.known:
        return np.full(timeline.slots, ASSUMED_C if now_c is None else now_c)
    edges_s = timeline.edges_s
    known = feed.known
    beyond = edges_s[:-1] >= known.end.timestamp()
    forecast_c = np.where(beyond, known.usual(edges_s), known.per_slot(edges_s))
    if np.isnan(forecast_c[0]) and feed.now_c is not None:
        # Many forecasts begin with the next hour.
        forecast_c[0] = feed.now_c
    given = np.flatnonzero(np.isfinite(forecast_c))
    if not len(given):
        return np.full(timeline.slots, known.intervals[-1].value if now_c is None else now_c)
    forecast_c = np.interp(np.arange(timeline.slots), given, forecast_c[given])
    if now_c is not None:
        forecast_c += (now_c - forecast_c[0]) * timeline.fading(OFFSET_LASTS)
    return np.asarray(forecast_c)
