"""The best action of a battery in each slot, by dynamic programming over its charge."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..site import Floats, Ints, Site

if TYPE_CHECKING:
    from ..kinds.mode_battery import ModeBattery

STEPS = 48
# Stands in for infinity, which cannot be interpolated.
CLOSED = 1e15


def best_actions(
    battery: ModeBattery,
    site: Site,
    modes: Ints,
    aims_kwh: Floats,
    cost: Callable[[Floats], Floats],
    final: Callable[[Floats], Floats],
    per_change: float,
) -> Ints:
    """Return an action (a row of `aims_kwh`) for each slot.

    `cost` prices changes of level, by level, action and slot; `final` prices the last level.
    Each change of action costs `per_change`, since a new power is a write like a new mode.
    Between the levels of the table, the cost to go is interpolated.
    """
    low_kwh = battery.min_kwh
    high_kwh = battery.max_kwh
    slots = aims_kwh.shape[1]
    levels_kwh = np.linspace(low_kwh, high_kwh, STEPS + 1)
    step_kwh = (high_kwh - low_kwh) / STEPS or 1.0
    top_kwh, shares = battery.taper(site) or (high_kwh, np.ones(slots))
    before_kwh = levels_kwh[:, None, None]
    changes_kwh = np.minimum(aims_kwh, (top_kwh - before_kwh) * shares)
    after_kwh = (before_kwh + changes_kwh).clip(low_kwh, high_kwh)
    table = np.minimum(cost(after_kwh - before_kwh), CLOSED).T.copy()
    place = ((after_kwh - low_kwh) / step_kwh).T.copy()
    below = np.minimum(place.astype(np.int64), STEPS - 1)
    part = place - below
    below += (STEPS + 1) * np.arange(len(modes))[:, None]
    to_go = np.tile(final(levels_kwh), len(modes))
    for slot in range(slots - 1, -1, -1):
        lower = to_go[below[slot]]
        table[slot] += lower + part[slot] * (to_go[below[slot] + 1] - lower)
        to_go = np.minimum(table[slot], table[slot].min(axis=0) + per_change).ravel()
    chosen = np.zeros(slots, dtype=np.int64)
    soc_kwh = battery.initial_kwh
    # The power that is set now is not known, so any in the present mode counts as no change.
    changing = np.where(modes == battery.mode, 0, per_change)
    changing_from = per_change * (1 - np.eye(len(modes)))
    for slot in range(slots):
        index = min(int(position := (soc_kwh - low_kwh) / step_kwh), STEPS - 1)
        options = table[slot, :, index : index + 2] @ (1 + index - position, position - index)
        action = (options + changing).argmin()
        chosen[slot] = action
        change_kwh = min(aims_kwh[action, slot], (top_kwh - soc_kwh) * shares[slot])
        soc_kwh = min(max(soc_kwh + change_kwh, low_kwh), high_kwh)
        changing = changing_from[action]
    return chosen
