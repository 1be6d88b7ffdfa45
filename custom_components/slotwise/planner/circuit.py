"""Loads that share a fuse, a phase, a budget or a compressor."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from .fields import Fields
from .load import Load, Schedule
from .site import TOLERANCE, Floats, Limit, Site, coarse_limit, per_slot


@dataclass(frozen=True)
class Step:
    """The part of a load's power that counts while it draws this much."""

    power_kw: float
    share: float


@dataclass(frozen=True)
class Circuit:
    """The members draw at most `limit_kw` together; if `exclusive`, one runs at a time."""

    members: tuple[str, ...]
    limit_kw: Limit | None = None
    exclusive: bool = False
    # The part of a member's power that counts, where that is not all of it.
    shares: Mapping[str, float | tuple[Step, ...]] | None = None
    # The limit is on what they take from the grid, so spare solar power comes on top.
    plus_surplus: bool | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read a circuit from a problem file."""
        members = data.texts("members")
        shares = None
        if "shares" in data:
            given = data.child("shares")
            shares = {member: _read_share(given, member) for member in members if member in given}
        return cls(
            members,
            data.limit("limit_kw", slots),
            data.flag("exclusive"),
            shares,
            data.flag("plus_surplus") or None,
        )

    def coarsened(self, factor: int) -> Self:
        """Return the same for slots that are `factor` times as long."""
        return replace(self, limit_kw=coarse_limit(self.limit_kw, factor))

    def most_kw(self, site: Site, outside_kw: Floats | float = 0) -> Floats:
        """Return what the members may draw in each slot, while the other loads draw this."""
        limits_kw = per_slot(self.limit_kw, site.slots)
        if not self.plus_surplus:
            return limits_kw
        return np.asarray(limits_kw + np.maximum(site.surplus_kw - outside_kw, 0))

    def rivals(self, loads: Iterable[Load]) -> list[Load]:
        """Return the loads outside it that take from its surplus. A battery yields."""
        if not self.plus_surplus:
            return []
        return [load for load in loads if load.id not in self.members and not load.continuous]

    def share(self, member: str, power_kw: Floats | float) -> Floats | float:
        """Return the part of a member's power that counts."""
        share = self.shares.get(member, 1.0) if self.shares else 1.0
        if not isinstance(share, tuple):
            return share
        distances_kw = np.abs(np.subtract.outer([step.power_kw for step in share], power_kw))
        return np.asarray(np.array([step.share for step in share])[distances_kw.argmin(axis=0)])

    def free_kw(self, site: Site) -> Floats:
        """Return what a battery can store without counting: sun that the limit leaves out."""
        return np.zeros(site.slots) if self.plus_surplus else site.surplus_kw

    def used_kw(self, load: Load, power_kw: Floats, site: Site) -> Floats:
        """Return what a member's power takes of the limit."""
        if load.continuous:
            power_kw = np.maximum(power_kw - self.free_kw(site), 0)
        return self.share(load.id, power_kw) * power_kw

    def broken_by(
        self,
        loads: Sequence[Load],
        schedules: Mapping[str, Schedule],
        held_kw: Mapping[str, Floats],
        site: Site,
    ) -> bool:
        """Tell whether the plan adds anything that does not fit. What is held stands anyway."""
        members = [load for load in loads if load.id in self.members]
        most_kw = self.most_kw(
            site, sum(schedules[load.id].power_kw for load in self.rivals(loads))
        )
        total_kw = sum(self.used_kw(load, schedules[load.id].power_kw, site) for load in members)
        settled_kw = sum(self.used_kw(load, held_kw[load.id], site) for load in members)
        added = total_kw > settled_kw + TOLERANCE
        crowded = self.exclusive & (sum(schedules[load.id].levels > 0 for load in members) > 1)
        return bool(np.any(added & (crowded | (total_kw > most_kw + 100 * TOLERANCE))))


def _read_share(shares: Fields, member: str) -> float | tuple[Step, ...]:
    if not shares.is_list(member):
        return shares.number(member, 0, 1)
    if not (steps := shares.objects(member)):
        raise shares.error(member, "is empty")
    return tuple(Step(step.number("power_kw", 0), step.number("share", 0, 1)) for step in steps)
