"""The best action of a battery in each slot, by dynamic programming over its charge."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..site import Floats, Ints

if TYPE_CHECKING:
    from ..kinds.mode_battery import ModeBattery

STEPS = 48
# Stands in for infinity, which cannot be interpolated.
CLOSED = 1e15


def best_actions(
    battery: ModeBattery,
    modes: Ints,
    aims_kwh: Floats,
    cost: Callable[[Floats], Floats],
    final: Callable[[Floats], Floats],
    per_change: float,
) -> Ints:
    """Return an action (a row of `aims_kwh`) for each slot.

    `cost` prices changes of level, by level, action and slot; `final` prices the last level.
    Between the levels of the table, the cost to go is interpolated.
    """
    low_kwh = battery.min_kwh
    high_kwh = battery.max_kwh
    slots = aims_kwh.shape[1]
    levels_kwh = np.linspace(low_kwh, high_kwh, STEPS + 1)
    step_kwh = (high_kwh - low_kwh) / STEPS or 1.0
    after_kwh = (levels_kwh[:, None, None] + aims_kwh).clip(low_kwh, high_kwh)
    table = np.minimum(cost(after_kwh - levels_kwh[:, None, None]), CLOSED).T.copy()
    place = ((after_kwh - low_kwh) / step_kwh).T.copy()
    below = np.minimum(place.astype(np.int64), STEPS - 1)
    part = place - below
    firsts = np.flatnonzero(np.diff(modes, prepend=-1))
    below += (STEPS + 1) * np.searchsorted(modes[firsts], modes)[:, None]
    to_go = np.tile(final(levels_kwh), len(firsts))
    for slot in range(slots - 1, -1, -1):
        lower = to_go[below[slot]]
        table[slot] += lower + part[slot] * (to_go[below[slot] + 1] - lower)
        staying = np.minimum.reduceat(table[slot], firsts)
        to_go = np.minimum(staying, staying.min(axis=0) + per_change).ravel()
    chosen = np.zeros(slots, dtype=np.int64)
    soc_kwh = battery.initial_kwh
    mode = battery.mode
    changing = per_change * (np.arange(4)[:, None] != modes)
    for slot in range(slots):
        index = min(int(position := (soc_kwh - low_kwh) / step_kwh), STEPS - 1)
        options = table[slot, :, index : index + 2] @ (1 + index - position, position - index)
        action = (options + changing[mode]).argmin()
        chosen[slot] = action
        soc_kwh = min(max(soc_kwh + aims_kwh[action, slot], low_kwh), high_kwh)
        mode = modes[action]
    return chosen
