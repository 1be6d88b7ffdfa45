"""Loads that share a fuse, or a compressor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from .fields import Fields
from .load import Schedule
from .site import TOLERANCE, Floats


@dataclass(frozen=True)
class Circuit:
    """The members draw at most `limit_kw` together; if `exclusive`, one runs at a time."""

    members: tuple[str, ...]
    limit_kw: float | None = None
    exclusive: bool = False

    @classmethod
    def read(cls, data: Fields) -> Self:
        """Read a circuit from a problem file."""
        return cls(
            data.texts("members"),
            data.optional("limit_kw", data.number, low=0),
            data.flag("exclusive"),
        )

    def closed(self, draws_kw: Floats, others_kw: Floats, others_on: Floats) -> np.ndarray:
        """Return where these draws (rows) do not fit beside the other members."""
        closed = np.broadcast_to(
            self.exclusive & (others_on > 0), np.broadcast(draws_kw, others_kw).shape
        )
        if self.limit_kw is not None:
            closed = closed | ((draws_kw > 0) & (draws_kw + others_kw > self.limit_kw + TOLERANCE))
        return closed

    def broken_by(self, schedules: Mapping[str, Schedule], held_kw: Mapping[str, Floats]) -> bool:
        """Tell whether the plan adds anything that does not fit. What is held stands anyway."""
        total_kw = sum(schedules[member].power_kw for member in self.members)
        added = total_kw > sum(held_kw[member] for member in self.members) + TOLERANCE
        crowded = self.exclusive & (
            sum(schedules[member].levels > 0 for member in self.members) > 1
        )
        return bool(
            np.any(added & (crowded | (total_kw > (self.limit_kw or np.inf) + 10 * TOLERANCE)))
        )
