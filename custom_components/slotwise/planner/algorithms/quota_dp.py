"""The best levels for one window, by dynamic programming over the energy drawn."""

import numpy as np

from ..site import Floats, Ints
from .min_runs import Runs

# A table with more cells than this is left to MCR.
MAX_CELLS = 8_000_000
MAX_UNITS = 32


def whole_units(draws_kw: Floats) -> tuple[Ints, float] | None:
    """Write the levels as multiples of one power, as a charger's are of one ampere."""
    for count in range(1, MAX_UNITS + 1):
        units = draws_kw / (unit_kw := float(draws_kw.max()) / count)
        if np.allclose(units, units.round(), rtol=0, atol=1e-7):
            return units.round().astype(np.int64), unit_kw
    return None


def best_window(
    costs: Floats, units: Ints, final_cost: Floats, runs: Runs, state: int
) -> tuple[Ints, float]:
    """Return the cheapest levels and their cost, which is infinite if there are none.

    `final_cost` prices each total of units. `state` is that of the runs ahead of the window.
    """
    slots = costs.shape[1]
    totals = len(final_cost)
    after_off, after_on = runs.moves[:2]
    to_off = runs.moves.to_off[:, None]
    to_on = runs.moves.to_on[:, None]
    to_go = np.full((slots + 1, len(to_on), totals + units.max()), np.inf)
    to_go[slots, :, :totals] = final_cost + to_off
    for slot in range(slots - 1, -1, -1):
        ahead = to_go[slot + 1]
        here = to_go[slot, :, :totals]
        cost = costs[:, slot].tolist()
        np.add(ahead[after_off, :totals], to_off + cost[0], out=here)
        on = ahead[after_on] + to_on
        for level, size in enumerate(units.tolist()[1:], start=1):
            np.minimum(here, on[:, size : size + totals] + cost[level], out=here)
    levels = np.zeros(slots, dtype=np.int64)
    total = 0
    least = float(to_go[0, state, 0])
    for slot in range(slots if np.isfinite(least) else 0):
        options = to_go[slot + 1, after_on[state], total + units] + to_on[state]
        options[0] = to_go[slot + 1, after_off[state], total] + to_off[state, 0]
        level = (options + costs[:, slot]).argmin()
        levels[slot] = level
        state = (after_on if level else after_off)[state]
        total = total + units[level]
    return levels, least
