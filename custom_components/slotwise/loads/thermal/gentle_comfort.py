"""The comfort of a room that is steered gently: small swings around an unchanged mean."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...devices.hvac_units import HEAT
from ...planner import Comfort, Site, Thermal

# Hardly anyone notices a swing within this.
SMALL_SWING_K = 0.5
# Of the price of a swing: what holds inside that, and what is added at each of its two ends.
INSIDE = 0.4
BEYOND = 0.8


def with_short_gaps(
    periods: Sequence[Comfort], gaps: Sequence[range], band: Comfort
) -> list[Comfort]:
    """Fill the slots between the periods where they lie in one of some gaps."""
    free = np.zeros(band.end, dtype=np.bool_)
    for gap in gaps:
        free[max(gap.start, 0) : max(gap.stop, 0)] = True
    for period in periods:
        free[period.start : period.end] = False
    edges = np.flatnonzero(np.diff(free, prepend=False, append=False)).reshape(-1, 2).tolist()
    return [*periods, *(replace(band, start=start, end=end) for start, end in edges)]


def within_reach(period: Comfort, target_c: float, direction: int, reach_k: float) -> Comfort:
    """Bring the edge that saves energy near to a target."""
    edge_c = target_c - direction * reach_k
    if direction == HEAT:
        return replace(
            period, min_c=min(max(period.min_c, edge_c), period.max_c), target_c=target_c
        )
    return replace(period, max_c=max(min(period.max_c, edge_c), period.min_c), target_c=target_c)


def holding_price(need: Thermal, site: Site, levels: Sequence[int], target_c: float) -> float:
    """Return what one more kelvin costs in an hour, at the load that holds the target."""
    room = need.room(site)
    rows = [0, *levels]
    lifts_c = np.abs((room.push_c[rows] - room.push_c[0]) / (1 - room.inertia)).mean(axis=1)
    powers_kw = need.table_kw(site.slots)[rows].mean(axis=1)
    needed_c = abs(target_c - np.median(room.push_c[0] / (1 - room.inertia)))
    kw_per_k = np.diff(powers_kw) / np.maximum(np.diff(lifts_c), 1e-6)
    middles_c = (lifts_c[1:] + lifts_c[:-1]) / 2
    return float(np.interp(needed_c, middles_c, kw_per_k)) * site.typical_price


def priced_swings(
    need: Thermal, direction: int, reach_k: float, holding: float, multiple: float
) -> Thermal:
    """Price each period's temperature, with `multiple` from the site's comfort.

    Warmth is worth what it costs, so that a warmer hour makes up for a cooler one. Without
    that the plan would only ever save by being cooler, and never store heat.
    """
    worth = holding * min(multiple, 1)
    swing = holding * max(multiple - 1, 0)
    comfort = []
    for period in need.comfort:
        if (target_c := period.target_c) is None:
            comfort.append(period)
            continue
        far_c = period.max_c if direction == HEAT else period.min_c
        pulls = [
            (target_c, INSIDE * swing),
            (target_c - SMALL_SWING_K, BEYOND * swing),
            (target_c + SMALL_SWING_K, BEYOND * swing),
            (min(max(far_c, target_c - reach_k), target_c + reach_k), worth),
        ]
        comfort += [replace(period, target_c=to_c, price=price) for to_c, price in pulls]
    return replace(need, comfort=tuple(comfort))
