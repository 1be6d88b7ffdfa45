"""The best levels for one window, by dynamic programming over the energy drawn."""

from dataclasses import dataclass

import numpy as np

from .site import Floats, Ints

# A table with more cells than this is left to MCR.
MAX_CELLS = 8_000_000
MAX_UNITS = 32


@dataclass(frozen=True)
class Runs:
    """Rules for switching: the shortest run and pause in slots, and the price of a start."""

    min_on: int = 1
    min_off: int = 1
    start_cost: float = 0.0


def whole_units(draws_kw: Floats) -> tuple[Ints, float] | None:
    """Write the levels as multiples of one power, as a charger's are of one ampere."""
    for count in range(1, MAX_UNITS + 1):
        units = draws_kw / (unit_kw := float(draws_kw.max()) / count)
        if np.allclose(units, units.round(), rtol=0, atol=1e-7):
            return units.round().astype(np.int64), unit_kw
    return None


def best_window(
    costs: Floats, units: Ints, final_cost: Floats, runs: Runs, before: tuple[bool, int]
) -> tuple[Ints, float]:
    """Return the cheapest levels and their cost, which is infinite if there are none.

    `final_cost` prices each total of units. `before` says whether the load was on ahead
    of the window, and for how many slots. The states are the slots spent off, then on,
    each counted up to its minimum.
    """
    slots, totals = costs.shape[1], len(final_cost)
    first_on, last_on, last_off = runs.min_off, runs.min_off + runs.min_on - 1, runs.min_off - 1
    after_off = np.array([*range(1, first_on), last_off, *[0] * runs.min_on])
    after_on = np.array([*[first_on] * first_on, *range(first_on + 1, last_on + 1), last_on])
    to_off = np.array([0.0] * first_on + [np.inf] * (runs.min_on - 1) + [0.0])[:, None]
    to_on = np.array([np.inf] * last_off + [runs.start_cost] + [0.0] * runs.min_on)[:, None]
    to_go = np.full((slots + 1, last_on + 1, totals + units.max()), np.inf)
    to_go[slots, :, :totals] = final_cost + to_off
    for slot in range(slots - 1, -1, -1):
        ahead, here, cost = to_go[slot + 1], to_go[slot, :, :totals], costs[:, slot].tolist()
        np.add(ahead[after_off, :totals], to_off + cost[0], out=here)
        on = ahead[after_on] + to_on
        for level, size in enumerate(units.tolist()[1:], start=1):
            np.minimum(here, on[:, size : size + totals] + cost[level], out=here)
    was_on, since = before
    state = first_on + min(since, runs.min_on) - 1 if was_on else min(since, runs.min_off) - 1
    levels, total, least = np.zeros(slots, dtype=np.int64), 0, float(to_go[0, state, 0])
    for slot in range(slots if np.isfinite(least) else 0):
        options = to_go[slot + 1, after_on[state], total + units] + to_on[state]
        options[0] = to_go[slot + 1, after_off[state], total] + to_off[state, 0]
        levels[slot] = level = (options + costs[:, slot]).argmin()
        state, total = (after_on if level else after_off)[state], total + units[level]
    return levels, least
