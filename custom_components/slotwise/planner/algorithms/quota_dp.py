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
    moves = runs.moves
    states = len(moves.to_on)
    width = totals + int(units.max())
    # For each level and state: the next state, and the cost of going there.
    after = np.array([moves.after_off, *[moves.after_on] * (len(units) - 1)])
    tolls = np.array([moves.to_off, *[moves.to_on] * (len(units) - 1)])
    # Where each level leads from each state and total, in a slot's flat table.
    leads_to = (after * width + units[:, None])[..., None] + np.arange(totals)
    step_costs = (costs.T[..., None] + tolls)[..., None]
    to_go = np.full((slots + 1, states, width), np.inf)
    to_go[slots, :, :totals] = final_cost + moves.to_off[:, None]
    for slot in range(slots - 1, -1, -1):
        options = to_go[slot + 1].take(leads_to)
        options += step_costs[slot]
        np.minimum.reduce(options, out=to_go[slot, :, :totals])
    levels = np.zeros(slots, dtype=np.int64)
    total = 0
    least = float(to_go[0, state, 0])
    for slot in range(slots if np.isfinite(least) else 0):
        options = to_go[slot + 1].take(leads_to[:, state, total]) + step_costs[slot, :, state, 0]
        level = options.argmin()
        levels[slot] = level
        state, total = divmod(leads_to.item(level, state, total), width)
    return levels, least
