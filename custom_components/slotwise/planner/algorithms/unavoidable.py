"""Excuse what a room cannot help, so that it is not kept cold for fear of later sun.

All is written for a room that only heats. For one that only cools, `sign` turns it over.
"""

from dataclasses import replace

import numpy as np

from ..site import TOLERANCE, Floats
from .thermal_dynamics import Hinge, RoomModel

# Heat comes in whole slots, so a room that was heated is a little warmer than it has to be.
SLACK_C = 0.3


def excuse_unavoidable(room: RoomModel, most_price: Floats) -> RoomModel:
    """Raise the upper limits to where a room gets even if it is heated as little as it may be.

    Passing them there costs at most `most_price`, since only more heat could be to blame.
    """
    effects_c = room.push_c - room.push_c[0]
    if (effects_c.min() < 0) == (effects_c.max() > 0):
        return room
    sign = 1 if effects_c.max() > 0 else -1
    low_c, high_c = (room.low_c, room.high_c) if sign > 0 else (-room.high_c, -room.low_c)
    least_c, heated = _least_temperatures(room, sign, low_c, high_c)
    passed = least_c > high_c + TOLERANCE
    if not passed.any():
        return room
    excused_c = least_c + SLACK_C * (heated > 0)
    # Slots with the same count make one stretch without heat.
    excused = np.isin(heated, heated[passed]) & (excused_c > high_c)

    def eased(hinge: Hinge) -> Hinge:
        moved = excused & (excused_c > sign * hinge.limit_c) & (hinge.price > 0)
        limit_c = np.where(moved, sign * excused_c, hinge.limit_c)
        return Hinge(sign, limit_c, np.where(moved, hinge.price.clip(max=most_price), hinge.price))

    band = tuple(eased(hinge) if hinge.side == sign else hinge for hinge in room.band)
    return replace(room, band=band, stated=room.band)


def _least_temperatures(
    room: RoomModel, sign: int, low_c: Floats, high_c: Floats
) -> tuple[Floats, Floats]:
    """Return the lowest temperatures that keep to `low_c`, and the count of heated slots so far."""
    inertia = room.inertia.clip(min=TOLERANCE).tolist()
    off_c = (sign * room.push_c[0]).tolist()
    full_c = (sign * room.push_c).max(axis=0).tolist()
    highest_c = high_c.tolist()
    needed_c = np.minimum(low_c, high_c).tolist()
    for slot in range(len(inertia) - 1, 0, -1):
        in_time_c = (needed_c[slot] - full_c[slot]) / inertia[slot]
        needed_c[slot - 1] = min(max(needed_c[slot - 1], in_time_c), highest_c[slot - 1])
    temperature_c = sign * room.initial_c
    least_c = []
    heated = []
    for kept, off, full, needed in zip(inertia, off_c, full_c, needed_c, strict=True):
        kept_c = kept * temperature_c
        heated.append(needed > kept_c + off)
        temperature_c = min(max(needed, kept_c + off), kept_c + full)
        least_c.append(temperature_c)
    return np.array(least_c), np.cumsum(heated, dtype=np.float64)
