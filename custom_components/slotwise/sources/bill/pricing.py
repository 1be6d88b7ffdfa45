"""The price on the bill: a fixed, timed or published price, built up term by term."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...helpers.timeline import HOUR, Timeline, slot_start
from ...planner import Floats
from ..feed import Feed
from ..prices import PriceFeed
from ..series import Interval, Series, first_known
from .model import EXPORT, IMPORT, Basis, Effect, Term
from .signals import Signals
from .when import When

REPLACING = (Effect.REPLACES_PRICE, Effect.REPLACES_TARIFF, Effect.REPLACES_ALL)


@dataclass(frozen=True, eq=False)
class Priced:
    """A price for each slot, and which of them are estimates."""

    price: Floats
    estimated: NDArray[np.bool_]
    # False while the source has never given a price.
    known: bool = True
    # What it is the sum of: by a term, or by the key of one of the site's own fields.
    parts: tuple[tuple[Term | str, Floats], ...] = ()

    def plus(self, cause: Term | str, amount: Floats | float) -> Priced:
        """Return it with one more part."""
        amounts = np.broadcast_to(amount, self.price.shape)
        return replace(self, price=self.price + amounts, parts=(*self.parts, (cause, amounts)))


def row_whens(tariff: Mapping[str, Any]) -> list[When]:
    """Return the conditions in the lists of one of the site's tariffs."""
    return [When.of_row(row) for key in ("periods", "fees") for row in tariff.get(key, ())]


class Pricing:
    """The prices of one timeline."""

    def __init__(
        self,
        timeline: Timeline,
        tariffs: Mapping[str, tuple[Mapping[str, Any], PriceFeed | None]],
        terms: Sequence[Term],
        feed_of: Callable[[Term], Feed | None],
        signals: Signals,
    ) -> None:
        """Take the site's settings and feed for each direction, and what is added to them."""
        self._timeline = timeline
        self._tariffs = tariffs
        self._terms = terms
        self._feed_of = feed_of
        self._signals = signals

    @cached_property
    def imported(self) -> Priced:
        """The import price, while every allowance lasts."""
        return self.priced(IMPORT)

    def priced(self, direction: str, used_up: Collection[Term] = ()) -> Priced:
        """Return (price + surcharge + fee + taxed terms) * (1 + tax) + other terms.

        On export a fee is taken off. The terms in `used_up` are beyond their allowance.
        """
        config = self._tariffs[direction][0]
        terms = [
            term
            for term in self._terms
            if term.direction == direction
            and (term.quota is None or term.quota.within != (term in used_up))
        ]
        bare = self._bare(direction, self._timeline.edges_s)
        priced = replace(bare, parts=(("price", bare.price),))
        priced = self._with(priced, terms, Effect.REPLACES_PRICE)
        priced = priced.plus("surcharge", config.get("surcharge", 0))
        fees = self._by_the_clock(config.get("fees", ()), 0.0).per_slot(self._timeline.edges_s)
        priced = priced.plus("fees", -fees if direction == EXPORT else fees)
        own = priced.price
        tax = config.get("tax_pct", 0) / 100
        priced = self._with(priced, terms, Effect.TAXED)
        added = (priced.price - own) * (1 + tax)
        priced = priced.plus("tax", priced.price * tax)
        priced = self._with(
            replace(priced, price=priced.price - added), terms, Effect.REPLACES_TARIFF
        )
        priced = replace(priced, price=priced.price + added)
        priced = self._with(priced, terms, Effect.UNTAXED, Effect.REPLACES_ALL)
        return replace(priced, price=priced.price.round(8))

    def summed(self, terms: Sequence[Term], *effects: Effect) -> Priced:
        """Return what some terms come to by themselves."""
        slots = self._timeline.slots
        return self._with(Priced(np.zeros(slots), np.zeros(slots, dtype=bool)), terms, *effects)

    def _with(self, priced: Priced, terms: Sequence[Term], *effects: Effect) -> Priced:
        result = priced
        for effect in effects:
            for term in (term for term in terms if term.effect is effect):
                shares = self._signals.shares(term.when, self._timeline)
                series = self._series(term)
                amount = term.price + term.factor * series.price
                if effect in REPLACING:
                    amount = amount - result.price
                estimated = (series.estimated & (shares > 0)) | self._unforeseen(term.when)
                result = result.plus(term, shares * amount)
                result = replace(result, estimated=result.estimated | estimated)
        return result

    def _unforeseen(self, when: When) -> NDArray[np.bool_]:
        until = self._signals.foreseen_until(when)
        return self._timeline.edges_s[:-1] >= (until.timestamp() if until else np.inf)

    def _series(self, term: Term) -> Priced:
        timeline = self._timeline
        edges_s = timeline.edges_s
        if not term.hourly:
            series = self._basis(term, edges_s)
        else:
            hours_s = np.arange(
                slot_start(timeline.now, HOUR).timestamp(), edges_s[-1] + 3600, 3600
            )
            hours = self._basis(term, hours_s)
            index = np.searchsorted(hours_s, edges_s[:-1], side="right") - 1
            series = Priced(hours.price[index], hours.estimated[index])
        values = series.price if term.floor is None else np.maximum(series.price, term.floor)
        if term.knee is not None:
            values = np.maximum(values - term.knee, 0)
        return replace(series, price=values)

    def _basis(self, term: Term, edges_s: Floats) -> Priced:
        if term.basis is Basis.IMPORT:
            return self.imported
        if term.basis in (Basis.MARKET, Basis.EXPORT_MARKET):
            return self._bare(IMPORT if term.basis is Basis.MARKET else EXPORT, edges_s)
        feed = self._feed_of(term)
        if isinstance(feed, PriceFeed):
            return _published(feed, edges_s, 0.0)
        values = (feed.known if feed else Series()).spread(edges_s)
        return Priced(values, np.zeros(len(values), dtype=bool))

    def _bare(self, direction: str, edges_s: Floats) -> Priced:
        config, feed = self._tariffs[direction]
        if feed is not None:
            return _published(feed, edges_s, 0.0 if direction == EXPORT else 1.0)
        prices = self._by_the_clock(config.get("periods", ()), config.get("price", 0.0))
        return Priced(prices.per_slot(edges_s), np.zeros(len(edges_s) - 1, dtype=bool))

    def _by_the_clock(self, rows: Iterable[Mapping[str, Any]], otherwise: float) -> Series:
        """Of overlapping periods, the one listed first counts."""
        since = self._timeline.start - HOUR
        until = self._timeline.end + HOUR
        series = Series()
        for row in rows:
            spans = self._signals.spans(When.of_row(row), since, until)
            series = series.over(Series.of(Interval(*span, row["price"]) for span in spans))
        return series.over(Series.of([Interval(since, until, otherwise)]))


def _published(feed: PriceFeed, edges_s: Floats, unknown: float) -> Priced:
    """Beyond what is published, take the source's predictions, else recent days' prices."""
    known = feed.known
    prices = known.per_slot(edges_s)
    mean = float(np.mean([item.value for item in known.intervals])) if known else unknown
    filled = first_known(prices, feed.predicted.per_slot(edges_s), known.usual(edges_s), mean)
    return Priced(filled, np.isnan(prices), bool(known or feed.predicted))
