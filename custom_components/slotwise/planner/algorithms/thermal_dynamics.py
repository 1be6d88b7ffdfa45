"""How a temperature moves from slot to slot, and what each temperature costs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..site import Floats, Ints

# Points of the search's temperature grid: around the band, and to each side of that.
FINE_POINTS = 200
COARSE_POINTS = 20


@dataclass(frozen=True, eq=False)
class Hinge:
    """A price per kelvin on one side of a temperature, slot by slot: -1 below, +1 above."""

    side: int
    limit_c: Floats
    price: Floats

    def cost(self, temperature_c: Floats, slots: slice = slice(None)) -> Floats:
        """Price the temperatures of these slots."""
        beyond_c: Floats = np.maximum(self.side * (temperature_c - self.limit_c[slots]), 0)
        return self.price[slots] * beyond_c


@dataclass(frozen=True, kw_only=True, eq=False)
class RoomModel:
    """A room's temperature as a recurrence.

    T[t] = inertia[t] * T[t - 1] + push[level, t], which is eq. 19 with heating that warms.
    """

    initial_c: float
    inertia: Floats
    push_c: Floats
    # Leaving the band, the floor or the ceiling.
    band: tuple[Hinge, ...]
    # Distance from the ideal temperature (eqs. 30-31).
    ideal: tuple[Hinge, ...]
    # The band as it was asked for, where `band` excuses what cannot be helped.
    stated: tuple[Hinge, ...] = ()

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
        for hinge in self.stated or self.band:
            if hinge.side == side:
                edge = np.where(hinge.price > 0, np.minimum(edge, side * hinge.limit_c), edge)
        return edge

    @cached_property
    def grid_c(self) -> Floats:
        """Temperatures that cover all that can be reached, finely where the room will be."""
        edges_c = np.concatenate([self.low_c, self.high_c])
        edges_c = np.unique(edges_c[np.isfinite(edges_c)])
        priced_c = np.concatenate([edges_c, *(item.limit_c[item.price > 0] for item in self.band)])
        # Only an excused band has limits that count beyond its edges.
        covered_c = priced_c if self.stated else edges_c
        low_c = covered_c.min(initial=self.initial_c) - 0.5
        high_c = covered_c.max(initial=self.initial_c) + 0.5
        fine_c = np.linspace(low_c, high_c, FINE_POINTS)
        # A kink between two points would be rounded off, so the nearest moves onto it.
        fine_c[np.abs(fine_c - edges_c[:, None]).argmin(axis=1)] = edges_c
        outward = np.linspace(0, 1, COARSE_POINTS + 1)[1:] ** 1.5
        below_c = max(low_c - self.follow(self.push_c.min(axis=0)).min(), 1) * outward
        above_c = max(self.follow(self.push_c.max(axis=0)).max() - high_c, 1) * outward**2
        return np.concatenate([low_c - below_c[::-1], fine_c, high_c + above_c])

    @cached_property
    def grid_costs(self) -> dict[int, Floats]:
        """The cost of each grid point, for the last slot of each stretch in which it holds."""
        hinges = self.band + self.ideal
        slots = len(self.inertia)
        changed = np.arange(slots) == slots - 1
        for hinge in hinges:
            changed[:-1] |= (np.diff(hinge.price) != 0) | (np.diff(hinge.limit_c) != 0)
        return {
            slot: sum(
                (hinge.cost(self.grid_c, slice(slot, slot + 1)) for hinge in hinges),
                0 * self.grid_c,
            )
            for slot in np.flatnonzero(changed).tolist()
        }

    def follow(self, push_c: Floats) -> Floats:
        """Return the temperature at the end of each slot."""
        temperature_c = self.initial_c
        trace = []
        for inertia, push in zip(self.inertia.tolist(), push_c.tolist(), strict=True):
            temperature_c = inertia * temperature_c + push
            trace.append(temperature_c)
        return np.array(trace)

    def trace(self, levels: Ints) -> Floats:
        """Return the temperatures that these levels give."""
        return self.follow(self.push_c[levels, np.arange(len(levels))])
