"""The best levels for rooms at given costs, by dynamic programming over temperature."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..site import Floats, Ints
from .min_runs import Runs
from .thermal_dynamics import RoomModel

# The grids of all rooms lie on one axis, this far apart, so that one call interpolates them.
APART_C = 1e5
# Stands for an infinite cost, which cannot be interpolated.
BARRED = 1e30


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


def best_levels(room: RoomModel, costs: Floats) -> Ints:
    """Do the same for one room with less overhead; `costs` is infinite where not open."""
    grid_c = room.grid_c
    slots = costs.shape[1]
    inertia = room.inertia.tolist()
    push_c = room.push_c.T[:, :, None]
    by_slot = costs.T[:, :, None]
    table = [grid_c] * slots
    value = np.zeros(len(grid_c))
    own = value
    for slot in range(slots - 1, -1, -1):
        own = room.grid_costs.get(slot, own)
        value = value + own
        table[slot] = value
        options = np.interp(inertia[slot] * grid_c + push_c[slot], grid_c, value)
        options += by_slot[slot]
        value = np.minimum.reduce(options)
    levels = np.zeros(slots, dtype=np.int64)
    temperature_c = room.initial_c
    for slot, (pushes_c, cost) in enumerate(zip(room.push_c.T, costs.T, strict=True)):
        ends_c = inertia[slot] * temperature_c + pushes_c
        level = (np.interp(ends_c, grid_c, table[slot]) + cost).argmin()
        levels[slot] = level
        temperature_c = ends_c[level]
    return levels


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
    table = [axis_c] * slots
    own = np.zeros(len(grid_c))
    value = np.zeros((len(offsets_c), len(grid_c)))
    for slot in range(slots - 1, len(held) - 1, -1):
        own = room.grid_costs.get(slot, own)
        table[slot] = (value + own).ravel()
        ends_c = (room.inertia[slot] * grid_c + room.push_c[:, slot, None]).clip(
            grid_c[0], grid_c[-1]
        )
        options = np.interp(ends_c[:, None] + offsets_c[after, None], axis_c, table[slot])
        value = (options + costs[:, slot, None, None] + grid_tolls).min(axis=0)
    levels = np.array([*held, *[0] * (slots - len(held))], dtype=np.int64)
    state = runs.state(levels[: len(held)], len(held))
    if running and not held:
        state = len(offsets_c) - 1
    temperature_c = room.initial_c
    for slot in range(slots):
        ends_c = room.inertia[slot] * temperature_c + room.push_c[:, slot]
        if slot >= len(held):
            to_go = np.interp(
                ends_c.clip(grid_c[0], grid_c[-1]) + offsets_c[after[:, state]], axis_c, table[slot]
            )
            to_go += BARRED * starts[:, state] * (temperature_c > restart_c)
            levels[slot] = (to_go + costs[:, slot] + tolls[:, state]).argmin()
            state = after[levels[slot], state]
        temperature_c = ends_c[levels[slot]]
    return levels
