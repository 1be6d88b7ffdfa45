"""PV: forecasts added up, or else the panels' own history, corrected by what they give now."""

from collections.abc import Hashable, Mapping, Sequence
from datetime import datetime
import math
import re
from typing import Any, NamedTuple, Self

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
from homeassistant.loader import IntegrationNotFound, async_get_integration
from homeassistant.util import dt as dt_util
import numpy as np

from ..const import CONF_CURTAIL, CONF_EXPORT_LIMIT_KW
from ..helpers.states import known_state
from ..helpers.timeline import DAY, HOUR, MINUTE, Timeline
from ..planner import Floats
from .dialects import PV_DIALECTS
from .errors import SourceError
from .feed import Feed
from .pv_checks import pv_doubt
from .pv_reader import read_pv
from .recorded import async_hourly_kw, hourly_series
from .series import HISTORY_DAYS, first_known
from .shapes import Payload
from .siblings import neighbours, payload_of, siblings

# How long a difference between forecast and production is expected to last.
CLOUDS_LAST = 45 * MINUTE
OUTTURN_OVER = 3 * HOUR
# The forecast is trusted as much as this long at its peak.
DOUBT_HOURS = 0.3
FACTOR_RANGE = (0.3, 1.6)
# An inverter holds its export limit to within this.
AT_LIMIT_KW = 0.15
TODAYS_TOTAL = re.compile(r"(production(_estimate)?|kwh_forecast)_today$")


class ForecastFeed(Feed):
    """One array's forecast, from its integration's energy platform or from attributes."""

    @property
    def _picked(self) -> er.RegistryEntry | None:
        return er.async_get(self.hass).async_get(self.entity_id)

    @property
    def watched(self) -> list[str]:
        """The picked sensor and those for other days."""
        return siblings(self.hass, self.entity_id)

    @property
    def identity(self) -> Hashable:
        """What is the same for any two sensors of one forecast, which counts once."""
        picked = self._picked
        if picked is not None and picked.platform in PV_DIALECTS:
            return picked.config_entry_id
        return frozenset(self.watched)

    async def _async_hook(self, domain: str) -> Any:
        try:
            integration = await async_get_integration(self.hass, domain)
            return getattr(
                await integration.async_get_platform("energy"), "async_get_solar_forecast", None
            )
        except IntegrationNotFound, ImportError:
            return None

    async def async_read(self, now: datetime) -> None:
        """Prefer the platform, which has every day and the user's choice of estimate."""
        picked = self._picked
        domain = picked.platform if picked else None
        entry = self.hass.config_entries.async_get_entry(
            (picked.config_entry_id if picked else None) or ""
        )
        if entry is not None and (hook := await self._async_hook(entry.domain)):
            # Most of these hooks raise if their entry is not loaded.
            loaded = entry.state is ConfigEntryState.LOADED
            response = await hook(self.hass, entry.entry_id) if loaded else None
            payloads = [Payload(response, now)] if response else []
            # The picked sensor could be any of the integration's, such as its forecast of use.
            sensor = self._todays_total()
        else:
            states = filter(None, (known_state(self.hass, entity_id) for entity_id in self.watched))
            payloads = [payload_of(self.hass, state) for state in states]
            sensor = payloads[0] if payloads else None
        if not payloads:
            raise SourceError("source_unavailable")
        fresh = read_pv(domain, payloads)
        self.learn(fresh, now)
        if self.known.end <= dt_util.start_of_local_day(dt_util.as_local(now)):
            raise SourceError("source_stale")
        self.doubt = pv_doubt(self.hass, fresh, sensor)

    def _todays_total(self) -> Payload | None:
        for entry in (self._picked, *neighbours(self.hass, self.entity_id)):
            state = known_state(self.hass, entry.entity_id) if entry else None
            if entry and state and TODAYS_TOTAL.search(entry.unique_id):
                return payload_of(self.hass, state)
        return None

    def per_slot(self, timeline: Timeline) -> Floats:
        """Count a gap as night. Past the forecast's end, recent days stand in."""
        edges_s = timeline.edges_s
        beyond = edges_s[:-1] >= (self.known.end.timestamp() if self.known else 0)
        return first_known(
            np.where(beyond, self.known.usual(edges_s), self.known.spread(edges_s)), 0.0
        )


class ProductionFeed(ForecastFeed):
    """Where there is no forecast, recent days' production is the next best thing."""

    _read_at: datetime | None = None

    @property
    def watched(self) -> list[str]:
        """None: a power sensor changes all the time."""
        return []

    async def async_read(self, now: datetime) -> None:
        """Read the statistics, which grow once an hour."""
        if self._read_at is None or now - self._read_at >= HOUR:
            found = await async_hourly_kw(self.hass, [self.entity_id], now - HISTORY_DAYS * DAY)
            hours = found.get(self.entity_id, {})
            self.learn(hourly_series({start: max(kw, 0) for start, kw in hours.items()}), now)
            self._read_at = now
        if self.hass.states.get(self.entity_id) is None:
            raise SourceError("source_unavailable")


class Curtailment(NamedTuple):
    """What makes an inverter give less than the sun allows."""

    at_negative_prices: bool
    # The export limit that holds now.
    limit_kw: float | None

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> Self:
        """Read the site's own settings."""
        return cls(bool(config.get(CONF_CURTAIL)), config.get(CONF_EXPORT_LIMIT_KW))

    @property
    def possible(self) -> bool:
        """Whether there is any such thing."""
        return self.at_negative_prices or self.limit_kw is not None

    def holds_at(self, grid_kw: float) -> bool:
        """Tell whether the meter stands where an inverter that holds back would keep it."""
        if self.at_negative_prices and abs(grid_kw) <= AT_LIMIT_KW:
            return True
        return self.limit_kw is not None and grid_kw <= AT_LIMIT_KW - self.limit_kw


class Outturn:
    """How the last hours' production compares with their forecast.

    A day that is duller or brighter than forecast tends to stay so.
    """

    def __init__(self, *, may_be_curtailed: bool) -> None:
        """Start without a sign either way. Curtailed panels say nothing about a dull day."""
        self.may_be_curtailed = may_be_curtailed
        self._at: datetime | None = None
        self._produced_kwh = 0.0
        self._forecast_kwh = 0.0

    @property
    def _least(self) -> float:
        return 1.0 if self.may_be_curtailed else FACTOR_RANGE[0]

    def note(self, now: datetime, producing_kw: float, forecast_kw: float) -> None:
        """Take a reading for the time since the last."""
        passed = now - (self._at or now)
        self._at = now
        kept = math.exp(-passed / OUTTURN_OVER)
        # Without a forecast there is nothing to compare with.
        hours = min(passed / HOUR, 1) if forecast_kw > 0 else 0
        self._produced_kwh = kept * self._produced_kwh + max(producing_kw, 0) * hours
        self._forecast_kwh = kept * self._forecast_kwh + forecast_kw * hours

    def corrected_kw(self, forecast_kw: Floats, timeline: Timeline) -> Floats:
        """Scale the rest of the day. At dawn there is too little to go by."""
        doubt_kwh = DOUBT_HOURS * float(forecast_kw.max()) + 1e-6
        factor = (self._produced_kwh + doubt_kwh) / (self._forecast_kwh + doubt_kwh)
        factor = min(max(factor, self._least), FACTOR_RANGE[1])
        midnight = dt_util.start_of_local_day(dt_util.as_local(timeline.now).date() + DAY)
        return np.where(
            timeline.edges_s[:-1] < midnight.timestamp(), factor * forecast_kw, forecast_kw
        )


def total_kw(feeds: Sequence[ForecastFeed], timeline: Timeline) -> Floats:
    """Add the arrays up."""
    forecast_kw = np.zeros(timeline.slots)
    for feed in {feed.identity: feed for feed in feeds}.values():
        forecast_kw += feed.per_slot(timeline)
    return forecast_kw


def anchored_kw(forecast_kw: Floats, producing_kw: float, timeline: Timeline) -> Floats:
    """Start from what is produced now, and let the error fade out over the next slots."""
    weight = timeline.fading(CLOUDS_LAST)
    # No correction makes the sun shine at night, unless nothing is known yet.
    weight[1:] *= (forecast_kw[1:] > 0) | (not forecast_kw.any())
    corrected_kw: Floats = np.maximum(forecast_kw + (producing_kw - forecast_kw[0]) * weight, 0)
    return corrected_kw
