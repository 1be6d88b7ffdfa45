"""Plan many rooms at once: prices guide each room, and an auction shares out each slot."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..algorithms.thermal_dp import Rooms
from ..kinds.thermal import Thermal
from ..problem import Problem
from ..site import TOLERANCE, Floats, Ints, as_limit
from .deadline import Deadline
from .partial_plan import PartialPlan

# From this many rooms on, they are planned by auction.
MANY_ROOMS = 10
SAMPLE = 12
# The rounds of an auction are limited by count, and in a long horizon by their total slots.
MAX_ROUNDS = 16
MAX_ROUND_SLOTS = 12_000
DAMPING = 0.3


def sample_problem(partial: PartialPlan, rooms: Sequence[Thermal]) -> Problem:
    """Return a few of the rooms on their share of the site, to relax in place of them all."""
    site = partial.site
    by_power = sorted(
        rooms, key=lambda room: room.modes[-1].power_kw / (abs(room.modes[-1].lift_c) or 1)
    )
    count = min(SAMPLE, len(rooms))
    chosen = tuple(by_power[(2 * n + 1) * len(rooms) // (2 * count)] for n in range(count))
    share = sum(room.draws_kw.max() for room in chosen) / (
        sum(room.draws_kw.max() for room in rooms) or 1
    )
    held_kw = sum(partial.problem.held_kw[room.id] for room in rooms)
    small = replace(
        site,
        pv_kw=site.pv_kw * share,
        base_load_kw=(partial.grid_kw - held_kw + site.pv_kw) * share,
        import_limit_kw=as_limit(site.most_import_kw * share) if share else None,
        export_limit_kw=as_limit(site.most_export_kw * share) if share else None,
        peaks=tuple(peak.scaled(share) for peak in site.peaks),
        allowances=tuple(replace(item, free_kwh=item.free_kwh * share) for item in site.allowances),
        netting=tuple(replace(item, net_kwh=item.net_kwh * share) for item in site.netting),
    )
    return Problem(small, chosen)


def auction_rooms(
    partial: PartialPlan, loads: Sequence[Thermal], prices: Floats, deadline: Deadline
) -> PartialPlan:
    """Add the rooms to a partial plan. Each round moves the prices towards those that cleared."""
    site = partial.site
    rooms = Rooms([load.room(site) for load in loads])
    draws_kw = rooms.stacked([load.table_kw(site.slots) for load in loads])
    closed = rooms.stacked(
        [np.where(np.isfinite(load.level_costs(partial)), 0, np.inf) for load in loads]
    )
    best: PartialPlan | None = None
    for _ in range(max(min(MAX_ROUNDS, MAX_ROUND_SLOTS // site.slots), 2)):
        table = rooms.to_go(closed + (prices * site.hours)[:, None, None] * draws_kw)
        levels = np.zeros((site.slots, len(loads)), dtype=np.int64)
        cleared = prices.copy()
        start_c = rooms.initial_c
        everyone = np.arange(len(loads))
        room_kw = partial.room_kw
        for slot in range(site.slots):
            ends_c, to_go = rooms.look_ahead(table, slot, start_c)
            levels[slot], cleared[slot] = _auction(
                partial, slot, to_go + closed[slot], draws_kw[slot], room_kw[slot]
            )
            start_c = ends_c[levels[slot], everyone]
        del table
        trial = partial.copy()
        for load, chosen in zip(loads, levels.T, strict=True):
            trial.place(load, load.schedule(chosen.clip(max=len(load.modes))))
        if best is None or trial.objective() < best.objective():
            best = trial
        if deadline.passed:
            break
        prices = prices + DAMPING * (np.minimum(cleared, prices + 2 * site.typical_price) - prices)
    assert best is not None
    return best


def _bids(costs: Floats, draws_kw: Floats) -> tuple[Ints, Floats, Floats, Ints]:
    """Return each room's lowest open level, then its steps up: gain per kW, kW and level."""
    everyone = np.arange(costs.shape[1])
    lowest = np.isfinite(costs).argmax(axis=0)
    level = lowest
    steps = []
    for _ in range(len(costs) - 1):
        more_kw = draws_kw - draws_kw[level, everyone]
        gains = np.where(
            more_kw > 0, (costs[level, everyone] - costs) / np.maximum(more_kw, TOLERANCE), -np.inf
        )
        best = gains.argmax(axis=0)
        gain = gains[best, everyone]
        level = np.where(np.isfinite(gain), best, level)
        steps.append((gain, more_kw[level, everyone], level))
    gain, more_kw, level = (np.concatenate(column) for column in zip(*steps, strict=True))
    return lowest, gain, more_kw, level


def _auction(
    partial: PartialPlan, slot: int, costs: Floats, draws_kw: Floats, room_kw: float
) -> tuple[Ints, float]:
    """Take the best steps while they fit and pay; return the levels and the clearing price."""
    site = partial.site
    hours = partial.site.hours[slot]
    levels, gain, more_kw, level = _bids(costs, draws_kw)
    order = np.argsort(-gain, kind="stable")[: np.isfinite(gain).sum()]
    total_kw = np.concatenate([[0], np.cumsum(more_kw[order])])
    grid_kw = partial.grid_kw[slot] + total_kw
    meter = site.cost(grid_kw, slot)
    money = meter - np.concatenate([[0], np.cumsum(gain[order] * more_kw[order])])
    fitting = max(int(np.searchsorted(total_kw, room_kw + TOLERANCE, side="right")), 1)
    taken = int(money[:fitting].argmin())
    levels[order[:taken] % len(levels)] = level[order[:taken]]
    # Between the last bid taken and the first refused, as near as can be to the meter's price.
    price = site.buy_price[slot] if grid_kw[taken] > 0 else site.sell_price[slot]
    refused = gain[order[taken]] / hours if taken < len(order) else -np.inf
    accepted = gain[order[taken - 1]] / hours if taken else np.inf
    return levels, float(min(max(price, refused), max(accepted, refused)))
