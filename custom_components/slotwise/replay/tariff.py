"""A tariff's prices in each past hour, worked out by the product's own `Pricing`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, cast

import numpy as np

from ..helpers.timeline import HOUR
from ..planner import Floats
from ..planner.site import Mask
from ..sources.bill.contract import Contract
from ..sources.bill.model import EXPORT, IMPORT, Basis, Effect, Term
from ..sources.bill.pricing import Pricing
from ..sources.bill.signals import Signals
from ..sources.prices import PriceFeed
from ..sources.series import Interval, Series
from .history import History

# Feeds and signals are only looked into here, and never refreshed.
NO_HASS = cast("Any", None)


@dataclass(frozen=True, kw_only=True, eq=False)
class Tariff:
    """The site's settings for each direction, its rules, and the past of their price sensors."""

    bought: Mapping[str, Any]
    sold: Mapping[str, Any]
    contract: Contract = field(default_factory=Contract)
    # By entity: the bare price of a kWh in each hour.
    markets: Mapping[str, Floats] = field(default_factory=dict)
    # The inverter exports nothing at a negative price.
    curtail: bool = False

    def can_price(self, term: Term) -> bool:
        """Tell whether all that a term depends on is on record."""
        when = term.when
        if when.calendar_entity or when.state_entity or term.basis is Basis.SESSIONS:
            return False
        sensors = (term.entity_id if term.basis is Basis.SENSOR else None, when.price_entity)
        return all(sensor in self.markets for sensor in sensors if sensor)


@dataclass(frozen=True, kw_only=True, eq=False)
class Tier:
    """A term with an allowance."""

    term: Term
    # The share of each hour that counts against it, and what a kWh beyond it adds to the price.
    shares: Floats
    more: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Prices:
    """The whole price of each hour, while every allowance lasts; NaN where it is not on record."""

    buy: Floats
    sell: Floats
    # By direction: the price comes from a market, so it was not known long before.
    published: Mapping[str, bool]
    # Its sensor only ever showed the present price.
    present_only: bool
    tiers: tuple[Tier, ...]
    own_meters: Mapping[str, Floats]
    contract: Contract
    signals: Signals

    @classmethod
    def of(cls, tariff: Tariff, history: History) -> Self:
        """Price every hour. Terms whose past is unknown are left out."""
        timeline = history.timeline
        feeds = {key: _feed(key, prices, history) for key, prices in tariff.markets.items()}
        configs = {IMPORT: tariff.bought, EXPORT: tariff.sold}
        own = {way: feeds.get(config.get("entity_id", "")) for way, config in configs.items()}

        def series_of(entity_id: str | None) -> Series:
            feed = feeds.get(entity_id) if entity_id else own[IMPORT] or own[EXPORT]
            return feed.known if feed else Series()

        signals = Signals(NO_HASS, (), series_of)
        terms = list(filter(tariff.can_price, tariff.contract.terms))
        pricing = Pricing(
            timeline,
            {way: (config, own[way]) for way, config in configs.items()},
            terms,
            lambda term: feeds.get(term.entity_id or ""),
            signals,
        )
        priced = {way: pricing.priced(way) for way in configs}
        buy, sell = (np.where(item.estimated, np.nan, item.price) for item in priced.values())
        tiers = (
            Tier(
                term=term,
                shares=signals.shares(term.when, timeline),
                more=pricing.priced(term.direction, [term]).price - priced[term.direction].price,
            )
            for term in terms
            if term.quota
        )
        own_meters: dict[str, Floats] = {}
        for meter in tariff.contract.own_meters:
            known = list(filter(tariff.can_price, meter.terms))
            summed = pricing.summed(known, Effect.TAXED, Effect.REPLACES_ALL)
            own_meters |= dict.fromkeys(meter.members, summed.price)
        follows = {term.direction for term in terms if feeds and term.basis is not Basis.NONE}
        return cls(
            buy=buy,
            sell=sell.clip(min=0) if tariff.curtail else sell,
            published={way: own[way] is not None or way in follows for way in configs},
            present_only=bool(tariff.bought.get("from_history")),
            tiers=tuple(tiers),
            own_meters=own_meters,
            contract=tariff.contract,
            signals=signals,
        )

    @property
    def known(self) -> Mask:
        """The hours that have both prices."""
        return np.isfinite(self.buy + self.sell)

    def with_side(self, direction: str, other: Prices) -> Self:
        """Return these prices, with those of one direction taken from another tariff."""
        buys = direction == IMPORT
        return replace(
            self,
            buy=other.buy if buys else self.buy,
            sell=self.sell if buys else other.sell,
            published={**self.published, direction: other.published[direction]},
            present_only=other.present_only if buys else self.present_only,
            tiers=tuple(tier for tier in self.tiers if tier.term.direction != direction),
        )


def _feed(entity_id: str, prices: Floats, history: History) -> PriceFeed:
    feed = PriceFeed(NO_HASS, {"entity_id": entity_id})
    hours = np.flatnonzero(np.isfinite(prices)).tolist()
    starts = ((history.timeline.edge(hour), float(prices[hour])) for hour in hours)
    feed.known = Series(tuple(Interval(start, start + HOUR, price) for start, price in starts))
    return feed
