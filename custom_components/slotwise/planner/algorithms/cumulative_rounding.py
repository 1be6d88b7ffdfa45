"""Cumulative rounding (CR, the paper's MDR) with its feasibility repair."""

import numpy as np
from numpy.typing import NDArray

from ..site import TOLERANCE, Floats, Ints
from .thermal_dynamics import RoomModel

# A repair further back than this has little effect on the slot that needs it.
REPAIR_SLOTS = 48


def cumulative_round(room: RoomModel, relaxed_c: Floats, allowed: NDArray[np.bool_]) -> Ints:
    """In each slot, take the level that ends nearest to the relaxed temperature (eqs. 34-35).

    The rounded temperature is what the next slot starts from, so the error is carried
    forward and made up. `allowed` has a row per level and a column per slot.
    """
    levels = np.zeros(len(relaxed_c), dtype=np.int64)
    trace = np.zeros(len(relaxed_c))
    for slot, wanted_c in enumerate(relaxed_c):
        before_c = trace[slot - 1] if slot else room.initial_c
        ends_c = room.inertia[slot] * before_c + room.push_c[:, slot]
        levels[slot] = np.where(allowed[:, slot], np.abs(ends_c - wanted_c), np.inf).argmin()
        trace[slot] = ends_c[levels[slot]]
        while _repair(room, levels, trace, allowed, slot):
            pass
    return levels


def _repair(
    room: RoomModel, levels: Ints, trace: Floats, allowed: NDArray[np.bool_], slot: int
) -> bool:
    """If `slot` ends outside the band, move the latest level that helps by one step.

    This is the paper's Algorithm 2, extended to earlier slots for when this one is at
    full power already. Returns whether anything changed.
    """
    if room.low_c[slot] - TOLERANCE <= trace[slot] <= room.high_c[slot] + TOLERANCE:
        return False
    direction = 1 if trace[slot] < room.low_c[slot] else -1
    recent = np.arange(slot, max(slot - REPAIR_SLOTS, -1), -1)
    moves_c = direction * (room.push_c[:, recent] - room.push_c[levels[recent], recent])
    moves_c = np.where(allowed[:, recent] & (moves_c > 0), moves_c, np.inf)
    for column in np.flatnonzero(np.isfinite(moves_c).any(axis=0)):
        first = recent[column]
        level = moves_c[:, column].argmin()
        span = slice(first, slot + 1)
        decay = np.cumprod(room.inertia[span]) / room.inertia[first]
        moved_c = trace[span] + direction * moves_c[level, column] * decay
        gain = sum(
            (hinge.cost(trace[span], span) - hinge.cost(moved_c, span)).sum() for hinge in room.band
        )
        if gain > TOLERANCE:
            levels[first] = level
            trace[span] = moved_c
            return True
    return False
