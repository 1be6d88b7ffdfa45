"""When a tank with layers has to be evenly hot, and how hot.

Heating its cold water only part of the way gives the taps nothing, which the planner's one
temperature cannot express. So it is given these times as its comfort, and chooses how to meet them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
import math

import numpy as np

from ...helpers.timeline import Timeline
from ...learning.tank_layers import AMBIENT_C, COLD_C, Content, outlet_c, spent_by
from ...planner import Comfort, Floats

# The search tries temperatures this far apart, and each fill is then trimmed.
COARSE_K = 2.5
FINE_K = 0.5
# Costs, in kelvin of heating: one more fill, and a kelvin-hour of water that is too cool.
FILL_K = 1
LACK_K = 30
# The reserve is the water between the hot and the cold, so it may be this much below the minimum.
STRAIN_K = 4
# A run this long before a fill's end is taken for a part of that fill.
FILL_H = 7
# A fill is allowed this many times as long as the fullest one takes.
LEEWAY = 1.25
# A low thermostat sits anywhere in this share of the tank.
LOW_REACH = 0.4


@dataclass(frozen=True, kw_only=True, eq=False)
class FillProblem:
    """A tank and its outlook. Series have a value for each slot."""

    content: Content
    hours: Floats
    price: Floats
    use_k: Floats
    # What the taps have to give.
    least_c: Floats
    reserve_k: float
    top_c: float
    k_per_h: float
    time_constant_h: float
    # For a high sensor: a fill shows only if it lifts the top by this much, and a thermostat up
    # there starts one only below `restart_c`.
    lift_k: float = -math.inf
    restart_c: float = math.inf
    # For a low thermostat that cannot be turned off: the setpoint that it keeps between fills.
    kept_c: float | None = None

    @cached_property
    def _at_h(self) -> Floats:
        return np.append(0, self.hours.cumsum())

    @cached_property
    def _used_k(self) -> Floats:
        return np.append(0, self.use_k.cumsum())

    def _later(self, tanks: Floats, start: int, end: int) -> Floats:
        """Move tanks on without heating; the rows are the top, the mean and what is spent."""
        top_c, mean_c, spent = tanks
        kept = math.exp((self._at_h[start] - self._at_h[end]) / self.time_constant_h)
        use_k = self._used_k[end] - self._used_k[start]
        top_c = AMBIENT_C + (top_c - AMBIENT_C) * kept
        mean_c = AMBIENT_C + (mean_c - AMBIENT_C) * kept - use_k
        return np.array([top_c, mean_c, spent + spent_by(use_k, top_c)])

    def _lack_k(self, tanks: Floats, edge: int) -> Floats:
        top_c, _, spent = tanks
        strained_c = outlet_c(top_c, spent + spent_by(self.reserve_k, top_c))
        tap_c = np.minimum(outlet_c(top_c, spent), strained_c + STRAIN_K)
        lack_k: Floats = np.maximum(self.least_c[edge - 1] - tap_c, 0)
        return lack_k

    def _unasked_k(self, tanks: Floats) -> Floats:
        """Return what its thermostat is likely to have heated, once the cold water reached it."""
        spent = tanks[2]
        lift_k = (self.kept_c or COLD_C) - COLD_C
        unasked_k: Floats = lift_k * spent * np.minimum(spent / LOW_REACH, 1)
        return unasked_k

    def _even(self, step_k: float) -> Floats:
        """Return a full tank at each temperature that is worth trying."""
        even_c = np.arange(self.top_c, min(self.least_c.max(), self.top_c - 1), -step_k)[::-1]
        return np.array([even_c, even_c, 0 * even_c])

    def comfort(self, timeline: Timeline, away: int, top_c: float) -> list[Comfort]:
        """Return the planner's band from the slot `away` on, and the fills."""
        edges_s = timeline.edges_s
        slots = timeline.slots
        # By the hour, and more finely where a fill is about to end.
        every_s = np.where(edges_s < edges_s[0] + 2 * 3600, 900, 3600)
        edges = {*np.flatnonzero(edges_s % every_s == 0).tolist(), slots} - {0}
        fills = [Comfort(end - 1, end, even_c, top_c) for end, even_c in self._fills(sorted(edges))]
        return [Comfort(away, slots, COLD_C, top_c), *fills] if away < slots else []

    def _fills(self, edges: list[int]) -> list[tuple[int, float]]:
        """Return the cheapest fills: at which of these slot edges each ends, and how hot."""
        paid = np.append(0, (self.price * self.hours).cumsum()) * self.k_per_h
        usual_price = max(float(np.abs(self.price).mean()), 1e-3)
        even = self._even(COARSE_K)
        tanks = np.array([[self.content.top_c], [self.content.mean_c], [self.content.spent]])
        # For each way to have got here: its cost, when it was last filled, and its fills.
        costs = np.zeros(1)
        filled_h = np.zeros(1)
        ways: list[tuple[tuple[int, float], ...]] = [()]
        for start, end in zip([0, *edges], edges, strict=False):
            before_k = self._unasked_k(tanks)
            tanks = self._later(tanks, start, end)
            dearer = self.price[start:end].mean() - self.price.min()
            costs += (self._unasked_k(tanks) - before_k) * dearer
            now_h = self._at_h[end]
            costs += self._lack_k(tanks, end) * LACK_K * usual_price * (now_h - self._at_h[start])
            began_h = now_h - (even[0][:, None] - tanks[1]) / self.k_per_h
            able = (filled_h <= began_h) & (began_h < now_h) & (tanks[0] <= self.restart_c)
            able &= even[0][:, None] >= tanks[0] + self.lift_k
            offers = costs + paid[end] - np.interp(began_h, self._at_h, paid)
            offers = np.where(able, offers + FILL_K * usual_price, np.inf)
            new = np.flatnonzero(able.any(axis=1))
            best = offers[new].argmin(axis=1)
            # A fill that is hotter to keep the thermostat quiet must not be trimmed.
            floors_c = even[0, new] if self.kept_c else tanks[0, best] + self.lift_k
            ways += [
                (*ways[way], (end, floor_c))
                for way, floor_c in zip(best.tolist(), floors_c.tolist(), strict=True)
            ]
            costs = np.append(costs, offers[new].min(axis=1))
            filled_h = np.append(filled_h, np.full(len(new), now_h))
            tanks = np.hstack([tanks, even[:, new]])
        # Heat that is left counts, or it would seem free to fill early and let the water cool.
        chosen = ways[int((costs - tanks[1] * max(self.price.min(), 0)).argmin())]
        ends = [*(edge for edge, _ in chosen[1:]), edges[-1]]
        return [
            (edge, min(max(self._enough_c(edges, edge, end), least_c), self.top_c))
            for (edge, least_c), end in zip(chosen, ends, strict=False)
        ]

    def _enough_c(self, edges: list[int], start: int, end: int) -> float:
        """Return the lowest temperature that lasts from one edge to another."""
        even = self._even(FINE_K)
        tanks = even
        for edge in edges[edges.index(start) + 1 : edges.index(end) + 1]:
            tanks = self._later(tanks, start, edge)
            start = edge
        lasting = np.flatnonzero(self._lack_k(tanks, end) == 0)
        return float(even[0, lasting[0]]) if lasting.size else self.top_c

    def next_fill(self, comfort: Sequence[Comfort]) -> Comfort | None:
        """Return the fill that a run would now be a part of; the first period is the band."""
        fill = min(comfort[1:], key=lambda period: period.end, default=None)
        return fill if fill is not None and self._at_h[fill.end] <= FILL_H else None

    def goes_on(self, comfort: Sequence[Comfort], slots: int) -> bool:
        """Tell whether a pause within some slots would only cut a fill up, and save nothing."""
        fill = self.next_fill(comfort)
        if fill is None or fill.end < slots:
            return False
        prices = self.price[slots - 1 : fill.end]
        reached_c = self.content.mean_c + self.k_per_h * self._at_h[slots - 1]
        return bool(reached_c < fill.min_c and prices[0] <= prices.min() + 1e-6)

    def waits(self, comfort: Sequence[Comfort]) -> int:
        """Return for how many slots a fill can wait, since it costs no more after them."""
        if (fill := self.next_fill(comfort)) is None:
            return 0
        takes_h = LEEWAY * max(self.top_c - self.content.mean_c, 0) / self.k_per_h
        start = int(np.searchsorted(self._at_h, self._at_h[fill.end] - takes_h)) - 1
        if start <= 0 or self.price[start : fill.end].max() > self.price[:start].min() + 1e-6:
            return 0
        return start

    def taps_c(self, planned_c: Floats, heated: Floats) -> Floats:
        """Return what the taps give at the end of each slot, from the planned mean temperature."""
        top_c = self.content.top_c
        spent = self.content.spent
        trace = []
        for slot, mean_c in enumerate(planned_c.tolist()):
            kept = math.exp(-self.hours[slot] / self.time_constant_h)
            top_c = max(AMBIENT_C + (top_c - AMBIENT_C) * kept, min(mean_c, self.top_c))
            spent += float(spent_by(self.use_k[slot], top_c))
            if heated[slot] and mean_c >= min(self.least_c[slot], top_c):
                spent = 0
            trace.append((top_c, spent))
        tops_c, shares = np.array(trace).T
        return outlet_c(tops_c, shares)
