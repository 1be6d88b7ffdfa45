"""Terms of the bill that depend on the energy of several slots: allowances and netting."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from .fields import Fields

type Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Allowance:
    """Import, or export, in these slots costs `price` more for each kWh beyond `free_kwh`."""

    slots: tuple[int, ...]
    free_kwh: float
    price: float
    export: bool | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read an allowance from a problem file."""
        if not (counted := data.wholes("slots", slots - 1)):
            raise data.error("slots", "is missing or empty")
        if len(set(counted)) < len(counted):
            raise data.error("slots", "names a slot twice")
        return cls(
            counted, data.number("free_kwh", 0), data.number("price"), data.flag("export") or None
        )


@dataclass(frozen=True)
class NettedInterval:
    """Slots whose import and export are netted before pricing; `net_kwh` is in the past."""

    start: int
    end: int
    net_kwh: float = 0.0

    @classmethod
    def read_all(cls, items: Iterable[Fields], slots: int) -> tuple[Self, ...]:
        """Read the intervals of a problem file."""
        intervals: list[Self] = []
        for item in items:
            start, end = item.span(slots)
            if start == end or (intervals and start < intervals[-1].end):
                raise item.error("start", "must begin some slots after the interval before")
            intervals.append(cls(start, end, item.optional("net_kwh", item.number) or 0.0))
        return tuple(intervals)


class Flow(Enum):
    """What a pool counts."""

    IMPORT = auto()
    EXPORT = auto()
    NET = auto()


class Pool(NamedTuple):
    """A price on the energy by which a flow in some slots passes `free_kwh`.

    Netting is one too: all energy goes at the export price, and a net import costs the
    difference more. Slots are priced singly already, so that difference is taken off them.
    """

    flow: Flow
    slots: Sequence[int]
    free_kwh: float
    price: float


class PoolLayer:
    """Pools of one flow that share no slot, as arrays over all slots."""

    def __init__(self, pools: Sequence[Pool], hours: Floats, most_export_kw: Floats) -> None:
        """Give the slots outside them to a further pool, which has no price."""
        self._flow = pools[0].flow
        self._hours = hours
        self._most_export_kw = most_export_kw
        self._owner = np.full(len(hours), len(pools))
        for index, pool in enumerate(pools):
            self._owner[list(pool.slots)] = index
        self._free_kwh = np.array([*(pool.free_kwh for pool in pools), 0])
        self._price = np.array([*(pool.price for pool in pools), 0])[self._owner]

    def _counted_kw(self, grid_kw: Floats) -> Floats:
        metered_kw: Floats = np.maximum(grid_kw, -self._most_export_kw)
        if self._flow is Flow.NET:
            return metered_kw
        return np.maximum(metered_kw if self._flow is Flow.IMPORT else -metered_kw, 0)

    def sums(self, values: Floats) -> Floats:
        """Return for each slot the sum over its pool."""
        return np.asarray(np.bincount(self._owner, values)[self._owner])

    def _sums_before(self, values: Floats, rank: Floats) -> Floats:
        order = np.lexsort((rank, self._owner))
        owner = self._owner[order]
        before = np.cumsum(values[order]) - values[order]
        sums = np.empty(len(values))
        sums[order] = before - before[np.searchsorted(owner, owner)]
        return sums

    def _priced(self, beyond_kwh: Floats, grid_kw: Floats) -> Floats:
        if self._flow is Flow.NET:
            beyond_kwh = beyond_kwh - np.maximum(grid_kw, 0) * self._hours
        return np.asarray(self._price * beyond_kwh)

    def cost(self, grid_kw: Floats) -> Floats:
        """Return what each slot adds to the bill, after those before it."""
        counted_kwh = self._counted_kw(grid_kw) * self._hours
        before_kwh = self._sums_before(counted_kwh, self._hours * 0) - self._free_kwh[self._owner]
        beyond_kwh = np.maximum(before_kwh + counted_kwh, 0) - np.maximum(before_kwh, 0)
        return self._priced(beyond_kwh, grid_kw)

    def _spare_kwh(self, counted_kw: Floats) -> Floats:
        return np.asarray(self._free_kwh[self._owner] - self.sums(counted_kw * self._hours))

    def bold_caps_kw(self, grid_kw: Floats) -> Floats:
        """Offer each slot all that its pool has to spare, as if the others stayed as they are."""
        counted_kw = self._counted_kw(grid_kw)
        return counted_kw + self._spare_kwh(counted_kw) / self._hours

    def safe_caps_kw(
        self, grid_kw: Floats, lowest_kw: Floats, highest_kw: Floats, rank: Floats | None
    ) -> Floats:
        """Share each pool's free energy out, for a load that can move the grid power this far.

        The caps add up to it, so `capped_cost` is right at `grid_kw` and nowhere too low. They
        lie where the load would meet it by drawing more in order of `rank`, or less in reverse.
        """
        counted_kw = self._counted_kw(grid_kw)
        spare_kwh = self._spare_kwh(counted_kw)
        rising = (spare_kwh > 0) != (self._flow is Flow.EXPORT)
        reach_kw = self._counted_kw(np.where(rising, highest_kw, lowest_kw)) - counted_kw
        reach_kwh = np.abs(reach_kw) * self._hours
        left_kwh = np.abs(spare_kwh)
        if rank is None:
            given_kwh = reach_kwh * np.minimum(left_kwh / (self.sums(reach_kwh) + 1e-12), 1)
        else:
            before_kwh = self._sums_before(reach_kwh, np.where(rising, rank, -rank))
            given_kwh = (left_kwh - before_kwh).clip(0, reach_kwh)
        rest_kw = (left_kwh - self.sums(given_kwh)) / self.sums(self._hours)
        caps_kw: Floats = counted_kw + np.sign(spare_kwh) * (given_kwh / self._hours + rest_kw)
        return caps_kw

    def capped_cost(self, grid_kw: Floats, caps_kw: Floats) -> Floats:
        """Price each slot by itself, as if it had a pool of its own."""
        beyond_kw = np.maximum(self._counted_kw(grid_kw) - caps_kw, 0)
        return self._priced(beyond_kw * self._hours, grid_kw)

    def kink_kw(self, caps_kw: Floats) -> Floats:
        """Return the grid power at which each slot meets its cap."""
        return np.where(self._price == 0, 0, -caps_kw if self._flow is Flow.EXPORT else caps_kw)


def in_layers(pools: Iterable[Pool], hours: Floats, most_export_kw: Floats) -> list[PoolLayer]:
    """Put each pool into the first layer that has room for it."""
    layers: list[tuple[list[Pool], set[int]]] = []
    for pool in pools:
        for members, taken in layers:
            if members[0].flow is pool.flow and taken.isdisjoint(pool.slots):
                members.append(pool)
                taken.update(pool.slots)
                break
        else:
            layers.append(([pool], set(pool.slots)))
    return [PoolLayer(members, hours, most_export_kw) for members, _ in layers]
