"""The best levels for rooms at given costs, by dynamic programming over temperature."""

from bisect import bisect
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..site import Floats, Ints
from .min_runs import Runs
from .thermal_dynamics import RoomModel

# The grids of all rooms lie on one axis, this far apart, so that one call interpolates them.
APART_C = 1e5
# Stands for an infinite cost, which cannot be interpolated.
BARRED = 1e30
# Slots whose tables are worked out together: quicker than one, and smaller than all.
BLOCK_SLOTS = 64


class Rooms:
    """The cost to go of one room or many. Arrays have the slot first, then level, then room.

    It is kept on a grid and interpolated, while the way forward uses exact temperatures.
    So grid error can cost money, but never misstates the result.
    """

    def __init__(self, rooms: Sequence[RoomModel]) -> None:
        """Stack the rooms; those with fewer levels repeat their last."""
        self._rooms = rooms
        self.levels = max(len(room.push_c) for room in rooms)
        self._offset_c = APART_C * np.arange(len(rooms))
        self._grid_c = np.array([room.grid_c for room in rooms])
        self._axis_c = (self._grid_c + self._offset_c[:, None]).ravel()
        self.initial_c = np.array([room.initial_c for room in rooms], dtype=np.float64)
        self.inertia = np.array([room.inertia for room in rooms]).T.copy()
        self.push_c = self.stacked([room.push_c for room in rooms])

    def stacked(self, tables: Sequence[Floats]) -> Floats:
        """Stack one table of levels by slots for each room."""
        rows = np.arange(self.levels)
        return np.array([table.take(rows, axis=0, mode="clip") for table in tables]).T.copy()

    def to_go(self, costs: Floats) -> NDArray[np.float32]:
        """Return, for the end of each slot, the cost of each temperature from then on."""
        slots = len(costs)
        axis_c = self._axis_c
        table = np.empty((slots, *self._grid_c.shape), dtype=np.float32)
        changes: dict[int, list[int]] = {}
        for index, room in enumerate(self._rooms):
            for slot in room.grid_costs:
                changes.setdefault(slot, []).append(index)
        own = np.zeros(self._grid_c.shape)
        value = np.zeros(self._grid_c.shape)
        push_c = (self.push_c + self._offset_c)[..., None]
        for slot in range(slots - 1, -1, -1):
            for index in changes.get(slot, ()):
                own[index] = self._rooms[index].grid_costs[slot]
            value += own
            # Only differences matter, and small numbers keep their precision.
            value -= value.min(axis=1, keepdims=True)
            table[slot] = value
            ends_c = self.inertia[slot, :, None] * self._grid_c + push_c[slot]
            value = (np.interp(ends_c, axis_c, value.ravel()) + costs[slot, ..., None]).min(axis=0)
        return table

    def look_ahead(
        self, table: NDArray[np.float32], slot: int, start_c: Floats
    ) -> tuple[Floats, Floats]:
        """Return where each level ends from these temperatures, and the cost from there on."""
        ends_c = self.inertia[slot] * start_c + self.push_c[slot]
        above = np.searchsorted(self._axis_c, ends_c + self._offset_c).clip(
            1, len(self._axis_c) - 1
        )
        low_c = self._axis_c[above - 1]
        high_c = self._axis_c[above]
        values = table[slot].ravel()
        share = (ends_c + self._offset_c - low_c) / np.maximum(high_c - low_c, 1e-9)
        return ends_c, values[above - 1] + share * (values[above] - values[above - 1])


def _backwards(room: RoomModel, first: int) -> Iterator[tuple[int, Floats, Floats]]:
    """Yield each slot from the last, its grid's own cost, and where each level takes the grid."""
    grid_c = room.grid_c
    own = np.zeros(len(grid_c))
    for end in range(len(room.inertia), first, -BLOCK_SLOTS):
        start = max(end - BLOCK_SLOTS, first)
        ends_c = room.inertia[start:end, None, None] * grid_c + room.push_c.T[start:end, :, None]
        for slot in range(end - 1, start - 1, -1):
            own = room.grid_costs.get(slot, own)
            yield slot, own, ends_c[slot - start]


def _value_at(temperature_c: float, grid_c: list[float], values: Floats) -> float:
    """Interpolate one value, which plain floats do faster than arrays."""
    above = bisect(grid_c, temperature_c)
    if above in (0, len(grid_c)):
        return float(values.item(max(above - 1, 0)))
    share = (temperature_c - grid_c[above - 1]) / (grid_c[above] - grid_c[above - 1])
    below: float = values.item(above - 1)
    return below + share * (values.item(above) - below)


def best_levels(room: RoomModel, costs: Floats) -> Ints:
    """Do the same for one room with less overhead; `costs` is infinite where not open."""
    grid_c = room.grid_c
    by_slot = costs.T[:, :, None]
    table = [grid_c] * costs.shape[1]
    value = np.zeros(len(grid_c))
    for slot, own, ends_c in _backwards(room, 0):
        value += own
        table[slot] = value
        options = np.interp(ends_c, grid_c, value)
        options += by_slot[slot]
        value = np.minimum.reduce(options)
    levels = []
    points_c = grid_c.tolist()
    temperature_c = room.initial_c
    for inertia, pushes_c, level_costs, values in zip(
        room.inertia.tolist(), room.push_c.T.tolist(), costs.T.tolist(), table, strict=True
    ):
        kept_c = inertia * temperature_c
        totals = [
            cost + _value_at(kept_c + push_c, points_c, values)
            for push_c, cost in zip(pushes_c, level_costs, strict=True)
        ]
        levels.append(level := totals.index(min(totals)))
        temperature_c = kept_c + pushes_c[level]
    return np.array(levels)


def best_runs(
    room: RoomModel,
    costs: Floats,
    runs: Runs,
    held: Sequence[int],
    *,
    restart_c: float = np.inf,
    running: bool = False,
) -> Ints:
    """Do the same with a grid for each state.

    Runs and pauses have a shortest length, and no run starts above `restart_c`.
    """
    grid_c = room.grid_c
    slots = costs.shape[1]
    moves = runs.moves
    costs = np.minimum(costs, BARRED)
    # For each level and state: the next state, and the cost of going there.
    after = np.array([moves.after_off, *[moves.after_on] * (len(costs) - 1)])
    tolls = np.minimum([moves.to_off, *[moves.to_on] * (len(costs) - 1)], BARRED)
    starts = np.outer(np.arange(len(costs)) > 0, np.arange(after.shape[1]) < runs.min_off)
    grid_tolls = tolls[..., None] + BARRED * starts[..., None] * (grid_c > restart_c)
    offsets_c = APART_C * np.arange(after.shape[1])
    axis_c = (grid_c + offsets_c[:, None]).ravel()
    after_c = offsets_c[after, None]
    by_slot = costs.T[:, :, None, None]
    value = np.zeros((len(offsets_c), len(grid_c)))
    table = [value] * slots
    for slot, own, ends_c in _backwards(room, len(held)):
        value += own
        table[slot] = value
        inside_c = np.minimum(np.maximum(ends_c, grid_c[0]), grid_c[-1])
        options = np.interp(inside_c[:, None] + after_c, axis_c, value.ravel())
        options += by_slot[slot]
        options += grid_tolls
        value = np.minimum.reduce(options)
    levels = list(held)
    state = runs.state(np.array(held), len(held))
    if running and not held:
        state = len(offsets_c) - 1
    points_c = grid_c.tolist()
    # For each state and level: the next state, its toll, and whether a run starts.
    ways = [
        list(zip(*rows, strict=True))
        for rows in zip(after.T.tolist(), tolls.T.tolist(), starts.T.tolist(), strict=True)
    ]
    temperature_c = room.initial_c
    for slot, (inertia, pushes_c, level_costs) in enumerate(
        zip(room.inertia.tolist(), room.push_c.T.tolist(), costs.T.tolist(), strict=True)
    ):
        kept_c = inertia * temperature_c
        if slot >= len(held):
            refused = BARRED * (temperature_c > restart_c)
            totals = [
                _value_at(kept_c + push_c, points_c, table[slot][to]) + cost + toll + refused * new
                for push_c, cost, (to, toll, new) in zip(
                    pushes_c, level_costs, ways[state], strict=True
                )
            ]
            levels.append(totals.index(min(totals)))
            state = ways[state][levels[slot]][0]
        temperature_c = kept_c + pushes_c[levels[slot]]
    return np.array(levels)
