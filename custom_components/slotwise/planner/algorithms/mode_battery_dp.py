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
) -> tuple[Ints, Floats]:
    """Return an action (a row of `aims_kwh`) for each slot, and a stored kWh's worth before it.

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
    # The levels of all actions lie on one axis, so that one call interpolates them.
    axis = np.arange(len(modes) * (STEPS + 1), dtype=np.float64)
    places = ((after_kwh - low_kwh) / step_kwh + axis[:: STEPS + 1, None]).T.copy()
    to_go = np.tile(final(levels_kwh), len(modes))
    for options, place in zip(table[::-1], places[::-1], strict=True):
        options += np.interp(place, axis, to_go)  # noqa: PLW2901 - fills the table
        to_go = np.minimum(options, np.minimum.reduce(options) + per_change).ravel()
    chosen = []
    worth = []
    soc_kwh = battery.initial_kwh
    # The power that is set now is not known, so any in the present mode counts as no change.
    changing = np.where(modes == battery.mode, 0, per_change).tolist()
    changing_from = (per_change * (1 - np.eye(len(modes)))).tolist()
    # From here on the values are so few that plain floats are quicker than arrays.
    for options, aims, share in zip(table, aims_kwh.T.tolist(), shares.tolist(), strict=True):
        index = min(int(position := (soc_kwh - low_kwh) / step_kwh), STEPS - 1)
        part = position - index
        around = options[:, index : index + 2].tolist()
        totals = [
            below + part * (above - below) + toll
            for (below, above), toll in zip(around, changing, strict=True)
        ]
        chosen.append(action := totals.index(min(totals)))
        worth.append((around[action][0] - around[action][1]) / step_kwh)
        change_kwh = min(aims[action], (top_kwh - soc_kwh) * share)
        soc_kwh = min(max(soc_kwh + change_kwh, low_kwh), high_kwh)
        changing = changing_from[action]
    return np.array(chosen), np.array(worth)
