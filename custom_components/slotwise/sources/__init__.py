"""Prices, PV, weather and house load, read as series and laid onto the slots."""

import asyncio
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
import json
from typing import Any

from homeassistant.core import HomeAssistant
import numpy as np
from numpy.typing import NDArray

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_EXPORT,
    CONF_HOUSE_POWER,
    CONF_IMPORT,
    CONF_OUTDOOR,
    CONF_OUTDOOR_SENSOR,
    CONF_PV,
    CONF_PV_POWER,
)
from ..helpers.grid_sensor import GridSensor
from ..helpers.serialize import decode, encode
from ..helpers.states import read_celsius, read_kw, state_celsius
from ..helpers.timeline import DAY, HOUR, Timeline
from ..planner import Floats
from .bill.calendars import KeptFeed, SessionFeed
from .bill.contract import Contract
from .bill.model import EXPORT, IMPORT, Basis, Effect, Term
from .bill.pricing import Pricing, row_whens
from .bill.signals import Signals
from .bill.when import When
from .feed import Feed
from .house_load import HouseLoadFeed
from .managed_energy import ManagedEnergy
from .price_reader import Reading
from .prices import PriceFeed
from .pv import (
    Curtailment,
    ForecastFeed,
    Outturn,
    ProductionFeed,
    anchored_kw,
    total_kw,
)
from .recorded import async_hourly_kw, async_states, hourly_series
from .series import Interval, Series, first_known
from .sun import clear_sky
from .weather import TemperatureFeed, outdoor_c


@dataclass(frozen=True, kw_only=True, eq=False)
class Inputs:
    """One value per slot."""

    import_price: Floats
    export_price: Floats
    import_estimated: NDArray[np.bool_]
    # Either price is an estimate.
    estimated: NDArray[np.bool_]
    # False while no import price has ever been seen; all slots then cost the same.
    priced: bool
    # What a kWh is planned to cost beyond its price.
    unbilled_price: Floats
    # The price of each load that has a meter of its own.
    own_prices: Mapping[str, Floats]
    pv_kw: Floats
    base_load_kw: Floats
    outdoor_c: Floats


def _feed_key(tariff: Mapping[str, Any]) -> str:
    """Name what decides the raw prices, so that a changed fee keeps them."""
    currency = [tariff["currency"]] if "currency" in tariff else []
    return json.dumps([*(tariff.get(key) for key in ("entity_id", "unit", "series")), *currency])


class Sources:
    """A source that fails leaves what was known of it, and the others, in use."""

    def __init__(
        self,
        hass: HomeAssistant,
        config: Mapping[str, Any],
        managed_energy: ManagedEnergy,
        contract: Contract,
        more_whens: Iterable[When] = (),
    ) -> None:
        """Make a feed for each source; tariffs and terms share one where they can."""
        self._hass = hass
        self._config = config
        self.contract = contract
        own = [config[key] for key in (CONF_IMPORT, CONF_EXPORT)]
        tariffs = [*contract.sources, *(tariff for tariff in own if "entity_id" in tariff)]
        self._prices = {_feed_key(tariff): PriceFeed(hass, tariff) for tariff in tariffs}
        self._term_feeds: dict[str | None, Feed] = {
            source["picked"]: self._prices[_feed_key(source)] for source in contract.sources
        }
        sessions = {
            term.entity_id: SessionFeed(hass, term.entity_id)
            for term in contract.terms
            if term.basis is Basis.SESSIONS and term.entity_id
        }
        self._term_feeds.update(sessions.items())
        whens = [*contract.whens, *more_whens, *(when for item in own for when in row_whens(item))]
        self.signals = Signals(hass, whens, self._expected_prices)
        self.pv = [ForecastFeed(hass, entity_id) for entity_id in config.get(CONF_PV, ())]
        if not self.pv and CONF_PV_POWER in config:
            self.pv = [ProductionFeed(hass, config[CONF_PV_POWER])]
        self._curtailment = Curtailment.of(config)
        self._outturn = Outturn(may_be_curtailed=self._curtailment.possible)
        outdoor = config.get(CONF_OUTDOOR) or config.get(CONF_OUTDOOR_SENSOR)
        self.outdoor = TemperatureFeed(hass, outdoor) if outdoor else None
        self.house = HouseLoadFeed(hass, config.get(CONF_HOUSE_POWER), managed_energy)
        self.feeds: list[Feed] = [
            *self._prices.values(),
            *sessions.values(),
            *self.signals.feeds,
            *self.pv,
            *filter(None, [self.outdoor]),
            self.house,
        ]

    @property
    def entity_ids(self) -> set[str]:
        """The entities whose changes call for a new plan."""
        watched = {entity_id for feed in self.feeds for entity_id in feed.watched}
        return watched | self.signals.entity_ids

    @property
    def by_state(self) -> set[str]:
        """Those of them whose state alone is news."""
        present_only = {feed.entity_id for feed in self._prices.values() if feed.from_history}
        return present_only | self.signals.entity_ids

    def stored(self) -> dict[str, Any]:
        """Return the prices, which are worth keeping across a restart."""
        return {key: feed.known.stored for key, feed in self._prices.items()}

    def memory(self) -> dict[str, dict[str, Any]]:
        """Return the prices together with how they were read, as `restore` takes them."""
        readings = {key: encode(feed.reading) for key, feed in self._prices.items()}
        memory = {"prices": self.stored(), "readings": readings}
        for feed in self._kept:
            memory.setdefault(feed.stored_as, {})[feed.entity_id] = feed.stored()
        return memory

    @property
    def _kept(self) -> list[KeptFeed]:
        return [feed for feed in self.feeds if isinstance(feed, KeptFeed)]

    def restore(self, stored: Mapping[str, Any]) -> None:
        """Fill in what was stored of each source that is still the same."""
        for kept in self._kept:
            with suppress(KeyError, TypeError, ValueError):
                kept.restore(stored[kept.stored_as][kept.entity_id])
        for key, feed in self._prices.items():
            with suppress(KeyError, ValueError):
                known = Series.of(decode(list[Interval], stored["prices"][key]))
                feed.known = feed.known.over(known)
                reading = decode(Reading, stored["readings"][key])
                feed.reading = Reading(
                    feed.reading.lists or reading.lists, feed.reading.scale or reading.scale
                )

    def adopt(self, tariff: Mapping[str, Any], tried: PriceFeed) -> None:
        """Take over what a trial reading of the same source has found."""
        feed = self._prices[_feed_key(tariff)]
        feed.known = tried.known
        feed.predicted = tried.predicted
        feed.reading = tried.reading

    async def async_refresh(self, now: datetime) -> None:
        """Read every source."""
        await asyncio.gather(*(feed.async_refresh(now) for feed in self.feeds))
        self.signals.refreshed()

    async def async_refresh_bill(self, now: datetime) -> None:
        """Read only those that prices depend on."""
        feeds = {*self._prices.values(), *self._term_feeds.values(), *self.signals.feeds}
        await asyncio.gather(*(feed.async_refresh(now) for feed in feeds))

    def price_feed(self, key: str) -> PriceFeed | None:
        """Return the feed of the import or the export tariff, if it has one."""
        return self._prices.get(_feed_key(self._config[key]))

    def _expected_prices(self, entity_id: str | None) -> Series:
        """Return an entity's prices, or else those of the site's market."""
        market = self.price_feed(CONF_IMPORT) or self.price_feed(CONF_EXPORT)
        feed = self._term_feeds.get(entity_id) if entity_id else market
        return feed.expected if isinstance(feed, PriceFeed) else Series()

    def pricing(self, timeline: Timeline) -> Pricing:
        """Return the means to price some slots."""
        tariffs = {
            direction: (self._config[key], self.price_feed(key))
            for direction, key in ((IMPORT, CONF_IMPORT), (EXPORT, CONF_EXPORT))
        }

        def feed_of(term: Term) -> Feed | None:
            return self._term_feeds.get(term.entity_id)

        return Pricing(timeline, tariffs, self.contract.terms, feed_of, self.signals)

    def sun(self, timeline: Timeline) -> Floats:
        """Return the sun: the PV power if there are panels, else its height in a clear sky."""
        if not self.pv:
            return clear_sky(self._hass, (timeline.edges_s[:-1] + timeline.edges_s[1:]) / 2)
        return self._pv_kw(timeline)

    def _pv_kw(self, timeline: Timeline) -> Floats:
        forecast_kw = total_kw(self.pv, timeline)
        if (producing_kw := read_kw(self._hass, self._config.get(CONF_PV_POWER))) is None:
            return forecast_kw
        self._outturn.note(timeline.now, producing_kw, float(forecast_kw[0]))
        corrected_kw = self._outturn.corrected_kw(forecast_kw, timeline)
        if producing_kw < corrected_kw[0] and self.may_be_throttled:
            return corrected_kw
        return anchored_kw(corrected_kw, producing_kw, timeline)

    @property
    def may_be_throttled(self) -> bool:
        """Whether the panels may be giving less than they could, to keep the export limit."""
        config = self._config
        sensor = GridSensor.of(config)
        grid_kw = sensor.read_kw(self._hass) if sensor else None
        if grid_kw is None:
            producing_kw = read_kw(self._hass, config.get(CONF_PV_POWER)) or 0
            return producing_kw > 0 and self._curtailment.holds_at(-producing_kw)
        return self._curtailment.holds_at(grid_kw)

    def follow_curtailment(self, curtailment: Curtailment) -> None:
        """Take the export limit that holds now."""
        self._curtailment = curtailment
        self._outturn.may_be_curtailed |= curtailment.possible

    def weather(self, now: datetime) -> tuple[float | None, float | None]:
        """Return the outside temperature and the sun, as measured where they are."""
        hass = self._hass
        config = self._config
        sun = read_kw(hass, config.get(CONF_PV_POWER))
        if not self.pv:
            sun = float(clear_sky(hass, np.array([now.timestamp()]))[0])
        elif sun is None:
            sun = sum(feed.known.at(now) or 0 for feed in self.pv)
        return read_celsius(hass, config.get(CONF_OUTDOOR_SENSOR) or config.get(CONF_OUTDOOR)), sun

    async def async_past_weather(
        self, edges_s: Floats, since: datetime, now: datetime
    ) -> tuple[Floats, Floats]:
        """Return the same from the recorder. With no record of PV, its forecast gives a scale."""
        hass = self._hass
        config = self._config
        outdoor_id = config.get(CONF_OUTDOOR_SENSOR) or config.get(CONF_OUTDOOR)
        outdoor = (
            await async_states(hass, outdoor_id, since, now, partial(state_celsius, hass))
            if outdoor_id
            else Series()
        )
        sun = clear_sky(hass, (edges_s[:-1] + edges_s[1:]) / 2)
        if self.pv:
            day = Timeline.at(now, HOUR, DAY)
            sun *= self.sun(day).sum() / max(clear_sky(hass, day.edges_s[:-1] + 1800).sum(), 1e-3)
            sun = first_known(sum(feed.known.per_slot(edges_s) for feed in self.pv), sun)
        if meter_id := config.get(CONF_PV_POWER):
            hours = (await async_hourly_kw(hass, [meter_id], since)).get(meter_id, {})
            sun = first_known(hourly_series(hours).per_slot(edges_s), sun)
        return outdoor.per_slot(edges_s), sun

    def inputs(self, timeline: Timeline) -> Inputs:
        """Lay what is known onto the slots, and estimate the rest."""
        hass = self._hass
        config = self._config
        pricing = self.pricing(timeline)
        buy = pricing.priced(IMPORT)
        sell = pricing.priced(EXPORT)
        own_prices: dict[str, Floats] = {}
        for meter in self.contract.own_meters:
            own = pricing.summed(meter.terms, Effect.TAXED, Effect.REPLACES_ALL)
            own_prices |= dict.fromkeys(meter.members, own.price.round(8))
        return Inputs(
            import_price=buy.price,
            export_price=sell.price,
            import_estimated=buy.estimated,
            estimated=buy.estimated | sell.estimated,
            priced=buy.known,
            unbilled_price=pricing.summed(self.contract.terms, Effect.UNBILLED).price.clip(min=0),
            own_prices=own_prices,
            pv_kw=self._pv_kw(timeline),
            base_load_kw=self.house.per_slot(timeline, config[CONF_BASE_LOAD_KW]),
            outdoor_c=outdoor_c(
                self.outdoor, read_celsius(hass, config.get(CONF_OUTDOOR_SENSOR)), timeline
            ),
        )
