"""The exact best use of a store of energy, given what each slot's charging costs."""

from bisect import insort
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..site import TOLERANCE, Floats


class Offer(NamedTuple):
    """What a slot can add to the store: `least_kwh`, and then steps at rising prices."""

    least_kwh: float
    # Money per kWh, and kWh.
    steps: list[tuple[float, float]]


def _convex_offer(changes_kwh: Sequence[float], costs: Sequence[float]) -> Offer:
    """Join points of a slot's cost into steps, bridging any stretch where it is not convex."""
    steps: list[tuple[float, float]] = []
    for index in range(1, len(costs)):
        if (kwh := changes_kwh[index] - changes_kwh[index - 1]) > 1e-9:
            money = costs[index] - costs[index - 1]
            while steps and steps[-1][0] > money / kwh:
                price, more_kwh = steps.pop()
                money = money + price * more_kwh
                kwh = kwh + more_kwh
            steps.append((money / kwh, kwh))
    return Offer(changes_kwh[0], steps)


def convex_offers(changes_kwh: Floats, costs: Floats) -> list[Offer]:
    """Do so for each slot (columns). Most are convex as they are, and those are done together."""
    kwh = np.diff(changes_kwh, axis=0)
    real = kwh > 1e-9
    prices = np.where(real, np.diff(costs, axis=0) / np.maximum(kwh, 1e-9), -np.inf)
    bent = (real & (prices < np.maximum.accumulate(prices))).any(axis=0)
    steps = list(zip(prices.T[real.T].tolist(), kwh.T[real.T].tolist(), strict=True))
    spans = pairwise([0, *np.cumsum(real.sum(axis=0)).tolist()])
    offers = [
        Offer(least_kwh, steps[start:end])
        for least_kwh, (start, end) in zip(changes_kwh[0].tolist(), spans, strict=True)
    ]
    for slot in np.flatnonzero(bent):
        offers[slot] = _convex_offer(changes_kwh[:, slot].tolist(), costs[:, slot].tolist())
    return offers


def best_changes(
    offers: Sequence[Offer], initial_kwh: float, low_kwh: float, high_kwh: float, final: Offer
) -> Floats:
    """Return each slot's change of charge. `final` prices the energy taken out at the end.

    The cheapest way to reach each level is a sorted list of the steps not yet taken. A
    level below the floor takes the cheapest of them for good, and one above the ceiling
    rules out the dearest.
    """
    changes_kwh = [offer.least_kwh for offer in offers]
    open_steps: list[tuple[float, int, float]] = []
    lowest_kwh = initial_kwh
    highest_kwh = initial_kwh

    def take(kwh: float, worth: float = np.inf) -> None:
        while kwh > 1e-12 and open_steps and open_steps[0][0] < worth:
            price, slot, size_kwh = open_steps.pop(0)
            changes_kwh[slot] += min(kwh, size_kwh)
            if size_kwh > kwh:
                open_steps.insert(0, (price, slot, size_kwh - kwh))
            kwh -= size_kwh

    for slot, (least_kwh, steps) in enumerate(offers):
        lowest_kwh += least_kwh
        highest_kwh += least_kwh
        for price, kwh in steps:
            insort(open_steps, (price, slot, kwh))
            highest_kwh += kwh
        if lowest_kwh < low_kwh:
            take(low_kwh - lowest_kwh)
            lowest_kwh = min(low_kwh, highest_kwh)
        while highest_kwh > high_kwh + 1e-12 and open_steps:
            price, owner, kwh = open_steps.pop()
            if (kept_kwh := kwh - (highest_kwh - high_kwh)) > 0:
                open_steps.append((price, owner, kept_kwh))
            highest_kwh -= kwh - max(kept_kwh, 0)
    reached_kwh = final.least_kwh
    for price, kwh in final.steps:
        reached_kwh += kwh
        take(reached_kwh - lowest_kwh, -price)
        lowest_kwh = max(lowest_kwh, reached_kwh)
    return np.array(changes_kwh)


def stored_worth(
    offers: Sequence[Offer], changes_kwh: Floats, empty: Sequence[bool], full: Sequence[bool]
) -> tuple[Floats, Floats]:
    """Return the least and the most that a stored kWh is worth in each slot (its dual price).

    It lies between the last step taken and the next. It is the same in consecutive slots,
    except that it may fall after the store was empty, and rise after it was full.
    """
    least = [-np.inf] * len(offers)
    most = [np.inf] * len(offers)
    for slot, ((edge_kwh, steps), change_kwh) in enumerate(
        zip(offers, changes_kwh.tolist(), strict=True)
    ):
        for price, kwh in steps:
            if change_kwh > edge_kwh + TOLERANCE:
                least[slot] = price
            edge_kwh += kwh  # noqa: PLW2901
            if change_kwh < edge_kwh - TOLERANCE:
                most[slot] = price
                break
    for slot in range(len(offers) - 1):
        if not empty[slot]:
            least[slot + 1] = max(least[slot + 1], least[slot])
        if not full[slot]:
            most[slot + 1] = min(most[slot + 1], most[slot])
    for slot in range(len(offers) - 2, -1, -1):
        if not full[slot]:
            least[slot] = max(least[slot], least[slot + 1])
        if not empty[slot]:
            most[slot] = min(most[slot], most[slot + 1])
    return np.array(least), np.array(most)
