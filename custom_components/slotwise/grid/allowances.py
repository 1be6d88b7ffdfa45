"""The energy that counts against allowances and netting, and what is left of each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import groupby

from homeassistant.util import dt as dt_util
import numpy as np

from ..helpers.timeline import DAY, HOUR, MINUTE, Span, Timeline, at_local, slot_start
from ..planner import Allowance, Floats, NettedInterval
from ..sources.bill.model import EXPORT, Quota, Term
from ..sources.bill.pricing import Pricing
from .site_state import SiteState

# The grid power is taken to have stayed the same through an absence this short.
BRIDGED = 10 * MINUTE
# After this share of its hours, a month's own mean says more than a forecast.
KNOWN_AFTER = 0.07
NETTING = "netting"


@dataclass(kw_only=True)
class Count:
    """The energy so far in the period that begins at `start`. This record is a stored format."""

    start: datetime
    kwh: float = 0.0
    watched_h: float = 0.0


def period_of(quota: Quota, moment: datetime) -> Span:
    """Return the day or the billing month around a moment."""
    day = dt_util.as_local(moment).date()
    if quota.per_day:
        return Span(at_local(day, time()), at_local(day + DAY, time()))
    month = day if day.day >= quota.month_starts else day.replace(day=1) - DAY
    first = month.replace(day=quota.month_starts)
    following = (first.replace(day=28) + 4 * DAY).replace(day=quota.month_starts)
    return Span(at_local(first, time()), at_local(following, time()))


def _counted_kw[T: (float, Floats)](term: Term, grid_kw: T) -> Floats:
    return np.asarray(np.maximum(-grid_kw if term.direction == EXPORT else grid_kw, 0))


class Allowances:
    """A day's allowance is planned with. A month's is priced at the tier in which it will end."""

    def __init__(self, site: SiteState, grid_kw: Callable[[datetime], float | None]) -> None:
        """Take the means to read the power at the site's own meter."""
        self._site = site
        self._grid_kw = grid_kw
        self.counts: dict[str, Count] = {}
        self._last: tuple[datetime, float] | None = None

    @property
    def _terms(self) -> list[tuple[Term, Quota]]:
        return [(term, term.quota) for term in self._site.contract.terms if term.quota]

    def _count(self, key: str, start: datetime) -> Count:
        count = self.counts.get(key)
        return count if count is not None and count.start == start else Count(start=start)

    def read(self, now: datetime) -> None:
        """Book the energy since the last reading."""
        minutes = self._site.contract.netting_minutes
        if not (minutes or self._terms):
            self.counts = {}
            return
        since, grid_kw = self._last or (now, 0.0)
        present_kw = self._grid_kw(now)
        self._last = None if present_kw is None else (now, present_kw)
        if not timedelta() < now - since <= BRIDGED:
            return
        counts = {}
        for term, quota in self._terms:
            count = self._count(term.rule_id, period_of(quota, now).start)
            hours = (now - max(since, count.start)) / HOUR
            if self._site.signals.holds(term.when, since):
                count.watched_h += hours
                count.kwh += float(_counted_kw(term, grid_kw)) * hours
            counts[term.rule_id] = count
        if minutes:
            count = self._count(NETTING, slot_start(now, minutes * MINUTE))
            count.kwh += grid_kw * ((now - max(since, count.start)) / HOUR)
            counts[NETTING] = count
        self.counts = counts

    def used_up(self, timeline: Timeline, expected_kw: Floats) -> list[Term]:
        """Return the terms whose month is expected to end beyond its allowance."""
        found = []
        for term, quota in self._terms:
            if quota.per_day:
                continue
            month = period_of(quota, timeline.now)
            count = self._count(term.rule_id, month.start)
            shares = self._site.signals.shares(term.when, timeline)
            spans = self._site.signals.spans(term.when, *month)
            counted_h = sum((span.end - span.start) / HOUR for span in spans)
            mean_kw = float(_counted_kw(term, expected_kw) @ shares / max(shares.sum(), 1e-9))
            if count.watched_h > KNOWN_AFTER * counted_h:
                mean_kw = count.kwh / count.watched_h
            unseen_h = max(counted_h - count.watched_h, 0)
            if count.kwh + mean_kw * unseen_h > quota.kwh:
                found.append(term)
        return found

    def for_planner(self, timeline: Timeline, pricing: Pricing) -> Iterator[Allowance]:
        """Yield what is left of each day's allowance."""
        for term, quota in self._terms:
            if not quota.per_day:
                continue
            is_export = term.direction == EXPORT
            more = (
                pricing.priced(term.direction, [term]).price - pricing.priced(term.direction).price
            )
            costs = -more if is_export else more
            counted = np.flatnonzero(self._site.signals.shares(term.when, timeline)).tolist()
            days = {slot: period_of(quota, timeline.edge(slot)).start for slot in counted}
            for start, members in groupby(counted, days.__getitem__):
                slots = list(members)
                left_kwh = max(quota.kwh - self._count(term.rule_id, start).kwh, 0)
                if (price := float(costs[slots].mean())) > 0:
                    yield Allowance(tuple(slots), left_kwh, price, is_export or None)

    def netting(self, timeline: Timeline) -> Iterator[NettedInterval]:
        """Yield the intervals over which several slots are netted."""
        length = (self._site.contract.netting_minutes or 0) * MINUTE
        if length <= timeline.slot:
            return
        starts = [slot_start(timeline.edge(slot), length) for slot in range(timeline.slots)]
        for start, members in groupby(range(timeline.slots), starts.__getitem__):
            slots = list(members)
            yield NettedInterval(slots[0], slots[-1] + 1, self._count(NETTING, start).kwh)
