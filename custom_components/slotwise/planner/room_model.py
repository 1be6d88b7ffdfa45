"""How a temperature moves from slot to slot, and what each temperature costs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .site import Floats, Ints


@dataclass(frozen=True, eq=False)
class Hinge:
    """Money per kelvin on one side of a temperature, slot by slot: -1 below, +1 above."""

    side: int
    limit_c: Floats
    price: Floats

    def cost(self, temperature_c: Floats, slots: slice = slice(None)) -> Floats:
        """Price the temperatures of these slots."""
        beyond_c: Floats = np.maximum(self.side * (temperature_c - self.limit_c[slots]), 0)
        return self.price[slots] * beyond_c


@dataclass(frozen=True, kw_only=True, eq=False)
class RoomModel:
    """T[t] = inertia[t] * T[t - 1] + push[level, t], which is eq. 19 with heating that warms."""

    initial_c: float
    inertia: Floats
    push_c: Floats
    # Leaving the band, the floor or the ceiling.
    band: tuple[Hinge, ...]
    # Distance from the ideal temperature (eqs. 30-31).
    ideal: tuple[Hinge, ...]

    @cached_property
    def low_c(self) -> Floats:
        """The lower edge of the band in each slot."""
        return -self._edge(-1)

    @cached_property
    def high_c(self) -> Floats:
        """The upper edge of the band in each slot."""
        return self._edge(1)

    def _edge(self, side: int) -> Floats:
        edge = np.full(len(self.inertia), np.inf)
        for hinge in self.band:
            if hinge.side == side:
                edge = np.where(hinge.price > 0, np.minimum(edge, side * hinge.limit_c), edge)
        return edge

    def follow(self, push_c: Floats) -> Floats:
        """Return the temperature at the end of each slot."""
        temperature_c, trace = self.initial_c, []
        for inertia, push in zip(self.inertia.tolist(), push_c.tolist(), strict=True):
            temperature_c = inertia * temperature_c + push
            trace.append(temperature_c)
        return np.array(trace)

    def trace(self, levels: Ints) -> Floats:
        """Return the temperatures that these levels give."""
        return self.follow(self.push_c[levels, np.arange(len(levels))])
