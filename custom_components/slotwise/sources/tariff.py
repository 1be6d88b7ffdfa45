"""The price on the bill: a fixed, timed or published price, with surcharge, fees and tax."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from homeassistant.util import dt as dt_util
import numpy as np
from numpy.typing import NDArray

from ..helpers.timeline import Daily, Timeline
from ..planner import Floats
from .prices import PriceFeed
from .series import Interval, Series, first_known


class Priced(NamedTuple):
    """A price for each slot, and which of them are estimates."""

    price: Floats
    estimated: NDArray[np.bool_]
    # False while the source has never given a price.
    known: bool


def _by_the_clock(
    periods: Sequence[Mapping[str, Any]], otherwise: float, timeline: Timeline
) -> Floats:
    """Of overlapping periods, the one listed first counts."""
    series = Series()
    for period in periods:
        months = {int(month) for month in period.get("months") or range(1, 13)}
        spans = Daily.from_config(period).spans(timeline.start, timeline.end)
        inside = (span for span in spans if dt_util.as_local(span.start).month in months)
        series = series.over(Series.of(Interval(*span, period["price"]) for span in inside))
    return series.over(Series.of([Interval(timeline.start, timeline.end, otherwise)])).per_slot(
        timeline.edges_s
    )


def _published(feed: PriceFeed, timeline: Timeline, unknown: float) -> Priced:
    """Beyond what is published, take the source's predictions, else recent days' prices."""
    edges_s = timeline.edges_s
    known = feed.known
    prices = known.per_slot(edges_s)
    mean = float(np.mean([item.value for item in known.intervals])) if known else unknown
    filled = first_known(prices, feed.predicted.per_slot(edges_s), known.usual(edges_s), mean)
    return Priced(filled, np.isnan(prices), bool(known or feed.predicted))


def bill_prices(
    config: Mapping[str, Any], feed: PriceFeed | None, timeline: Timeline, *, export: bool
) -> Priced:
    """Return (price + surcharge + fee) * (1 + tax). On export a fee is taken off."""
    if feed is not None:
        base = _published(feed, timeline, 0.0 if export else 1.0)
    else:
        prices = _by_the_clock(config.get("periods", ()), config.get("price", 0.0), timeline)
        base = Priced(prices, np.zeros(timeline.slots, dtype=bool), True)
    fees = _by_the_clock(config.get("fees", ()), 0.0, timeline)
    net = base.price + config.get("surcharge", 0) + (-fees if export else fees)
    return base._replace(price=(net * (1 + config.get("tax_pct", 0) / 100)).round(8))
