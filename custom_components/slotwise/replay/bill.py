"""What some hourly power costs, and what a planner could know of that at each hour."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..grid.allowances import period_of
from ..helpers.timeline import HOUR
from ..planner import Allowance, Floats
from ..planner.site import Ints, Mask, typical_price
from ..runtime.problem_builder import ESTIMATE_MARGIN
from ..sources.bill.model import EXPORT, IMPORT, Quota
from .forecast import usual
from .history import History
from .peaks import PastFee
from .tariff import Prices, Tier

# Tomorrow's prices are known from this local hour on.
PUBLISHED_HOUR = 13
# A month's use is projected from at least this many hours, so that one evening decides nothing.
KNOWN_AFTER_H = 48


@dataclass(frozen=True, kw_only=True, eq=False)
class Flows:
    """What passes the meters in one version of the past."""

    main_kw: Floats
    # By load, for those on a meter of their own.
    apart_kw: Mapping[str, Floats]
    # Where a month or a stretch ends: the energy that was stored beyond what really was.
    ahead_kwh: Floats


class Bill:
    """One tariff over one history."""

    def __init__(self, history: History, prices: Prices, counted: Mask) -> None:
        """Bill only the hours that are `counted`."""
        self._history = history
        self.prices = prices
        self._counted = counted
        self._fees = [
            PastFee(fee, history, prices.signals, counted) for fee in prices.contract.peak_fees
        ]
        self._periods = [
            (tier, quota, self._period_ends(quota))
            for tier in prices.tiers
            if (quota := tier.term.quota)
        ]

    def _period_ends(self, quota: Quota) -> Ints:
        """Return for each hour the hour at which its allowance begins anew."""
        timeline = self._history.timeline
        ends: list[int] = []
        while (hour := len(ends)) < timeline.slots:
            end = max(timeline.index(period_of(quota, timeline.edge(hour)).end), hour + 1)
            ends += [end] * (end - hour)
        return np.array(ends[: timeline.slots])

    def energy_cost(self, flows: Flows) -> Floats:
        """Return each hour's cost, without peak fees."""
        prices = self.prices
        netted = (prices.contract.netting_minutes or 0) >= 60
        both_ways_kw = 0 if netted else self._history.both_ways_kw
        kwh = {
            way: np.where(self._counted, _one_way(way, flows.main_kw) + both_ways_kw, 0)
            for way in (IMPORT, EXPORT)
        }
        cost = prices.buy * kwh[IMPORT] - prices.sell * kwh[EXPORT]
        for tier, quota, ends in self._periods:
            used_kwh = kwh[tier.term.direction] * tier.shares
            for end in np.unique(ends):
                hours = ends == end
                beyond_kwh = np.diff((used_kwh[hours].cumsum() - quota.kwh).clip(min=0), prepend=0)
                cost[hours] += _sign(tier) * tier.more[hours] * beyond_kwh
        for load_id, power_kw in flows.apart_kw.items():
            cost += prices.own_meters[load_id] * power_kw
        cost -= flows.ahead_kwh * prices.buy[self._counted].mean()
        return np.where(self._counted, cost, 0)

    def peak_cost(self, flows: Flows, month: int) -> float:
        """Return a month's peak fees, for the share of it that is counted."""
        hours = np.flatnonzero((self._history.months == month) & self._counted)
        if not len(hours):
            return 0.0
        total = sum(fee.amount(flows.main_kw, month) for fee in self._fees)
        whole = period_of(Quota(kwh=0, per_day=False), self._history.timeline.edge(int(hours[0])))
        return total * len(hours) / ((whole.end - whole.start) / HOUR)

    def outlook(self, now: int, main_kw: Floats, expected_kw: Floats) -> dict[str, Any]:
        """Return the priced fields of a Site, from the meter's power before `now`."""
        prices = self.prices
        slots = len(expected_kw)
        ahead = slice(now, now + slots)
        known = self._known_slots(now, slots)
        seen = {}
        for way, price in ((IMPORT, prices.buy), (EXPORT, prices.sell)):
            sure = known if prices.published[way] else slots
            seen[way] = np.append(price[now : now + sure], usual(price, now + sure, slots - sure))
        allowances: list[Allowance] = []
        for tier, quota, ends in self._periods:
            past = np.flatnonzero((ends[:now] == ends[now]) & self._counted[:now])
            used_kwh = float(_one_way(tier.term.direction, main_kw[past]) @ tier.shares[past])
            if quota.per_day:
                allowances += _allowances(tier, quota.kwh, used_kwh, ends, ahead)
            elif used_kwh * (1 + (ends[now] - now) / max(len(past), KNOWN_AFTER_H)) > quota.kwh:
                seen[tier.term.direction] += tier.more[ahead]
        estimated = (np.arange(slots) >= known) & prices.published[IMPORT]
        return {
            "import_price": seen[IMPORT],
            "export_price": seen[EXPORT],
            "caution": ESTIMATE_MARGIN * typical_price(seen[IMPORT]) * estimated,
            "allowances": tuple(allowances),
            "peaks": tuple(
                peak for fee in self._fees for peak in fee.for_planner(now, main_kw, expected_kw)
            ),
        }

    def _known_slots(self, now: int, slots: int) -> int:
        if self.prices.present_only:
            return 1
        history = self._history
        last_day = history.days[now] + (history.local[now].hour >= PUBLISHED_HOUR)
        return int((history.days[now : now + slots] <= last_day).sum())


def _one_way(direction: str, main_kw: Floats) -> Floats:
    return np.maximum(main_kw if direction == IMPORT else -main_kw, 0)


def _sign(tier: Tier) -> int:
    return 1 if tier.term.direction == IMPORT else -1


def _allowances(
    tier: Tier, free_kwh: float, used_kwh: float, ends: Ints, ahead: slice
) -> Iterator[Allowance]:
    """Yield what is left of today's allowance, and those of the days after."""
    for end in np.unique(ends[ahead]):
        slots = np.flatnonzero((ends[ahead] == end) & (tier.shares[ahead] > 0))
        left_kwh = max(free_kwh - used_kwh, 0) if end == ends[ahead.start] else free_kwh
        if len(slots) and (price := _sign(tier) * float(tier.more[ahead][slots].mean())) > 0:
            yield Allowance(tuple(slots.tolist()), left_kwh, price, _sign(tier) < 0 or None)
