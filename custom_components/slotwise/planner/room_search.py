"""The best levels for one room at given costs, by dynamic programming over temperature."""

import numpy as np

from .room_model import RoomModel
from .site import Floats, Ints

FINE_POINTS = 200
COARSE_POINTS = 24


def best_levels(room: RoomModel, costs: Floats) -> Ints:
    """Minimise level costs plus temperature costs; `costs` is infinite where not open.

    The cost to go is kept on a grid and interpolated; the way forward uses exact
    temperatures, so grid error can cost money but never misstates the result.
    """
    grid_c, slots = _grid(room), costs.shape[1]
    to_go = np.zeros((slots, len(grid_c)))
    for hinge in room.band + room.ideal:
        beyond_c = np.maximum(hinge.side * (grid_c - hinge.limit_c[:, None]), 0)
        to_go += hinge.price[:, None] * beyond_c
    for slot in range(slots - 1, 0, -1):
        ends_c = room.inertia[slot] * grid_c + room.push_c[:, slot, None]
        to_go[slot - 1] += (np.interp(ends_c, grid_c, to_go[slot]) + costs[:, slot, None]).min(0)
    levels = np.zeros(slots, dtype=np.int64)
    temperature_c = room.initial_c
    for slot in range(slots):
        ends_c = room.inertia[slot] * temperature_c + room.push_c[:, slot]
        levels[slot] = (np.interp(ends_c, grid_c, to_go[slot]) + costs[:, slot]).argmin()
        temperature_c = ends_c[levels[slot]]
    return levels


def _grid(room: RoomModel) -> Floats:
    """Cover all that can be reached, finely where the room is likely to be."""
    coldest_c = room.follow(room.push_c.min(axis=0)).min()
    warmest_c = room.follow(room.push_c.max(axis=0)).max()
    edges_c = np.concatenate([room.low_c, room.high_c, [room.initial_c]])
    edges_c = np.unique(edges_c[np.isfinite(edges_c)])
    fine_c = np.linspace(edges_c[0] - 1, edges_c[-1] + 1, FINE_POINTS)
    below_c = np.linspace(min(coldest_c, fine_c[0]), fine_c[0], COARSE_POINTS)
    above_c = np.linspace(fine_c[-1], max(warmest_c, fine_c[-1]), COARSE_POINTS)
    return np.unique(np.concatenate([below_c, fine_c, edges_c, above_c]))
