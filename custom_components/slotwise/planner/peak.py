"""A fee on the highest mean import, and the cap by which single loads keep under it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .fields import Fields

type Floats = NDArray[np.float64]


@dataclass(frozen=True)
class PeakInterval:
    """The slots over which the meter takes one mean; `used_kwh` of it is in the past."""

    start: int
    end: int
    weight: float = 1.0
    used_kwh: float = 0.0


@dataclass(frozen=True, eq=False)
class Peak:
    """A fee of `price` per kW by which the highest weighted mean passes `free_kw`."""

    price: float
    free_kw: float
    interval_minutes: float
    intervals: tuple[PeakInterval, ...]

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read a peak from a problem file."""
        intervals = []
        last_end = 0
        for item in data.objects("intervals"):
            start, end = item.span(slots)
            if start < last_end or start == end:
                raise item.error("start", "must begin some slots after the interval before")
            weight = item.optional("weight", item.number, low=1e-3) or 1.0
            used_kwh = item.optional("used_kwh", item.number, low=0) or 0.0
            intervals.append(PeakInterval(start, last_end := end, weight, used_kwh))
        if not intervals:
            raise data.error("intervals", "is empty")
        return cls(
            data.number("price", 0),
            data.number("free_kw", 0),
            data.number("interval_minutes", 1),
            tuple(intervals),
        )

    def coarsened(self, factor: int, slot_minutes: float) -> Self:
        """Return roughly the same fee for slots that are `factor` times as long."""
        by_start = {item.start // factor: item for item in self.intervals}
        intervals = tuple(
            replace(item, start=start, end=max(item.end // factor, start + 1))
            for start, item in by_start.items()
        )
        minutes = max(self.interval_minutes, slot_minutes * factor)
        return replace(self, intervals=intervals, interval_minutes=minutes)

    @cached_property
    def slots(self) -> NDArray[np.int64]:
        """The slots that count, in order."""
        return np.concatenate([np.arange(item.start, item.end) for item in self.intervals])

    @cached_property
    def _owner(self) -> NDArray[np.int64]:
        sizes = [item.end - item.start for item in self.intervals]
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def kw_per_kwh(self) -> Floats:
        """What a kWh adds to each interval's weighted mean."""
        return np.array([item.weight * 60 / self.interval_minutes for item in self.intervals])

    @cached_property
    def _used_kwh(self) -> Floats:
        return np.array([item.used_kwh for item in self.intervals])

    def _sums(self, values: Floats) -> Floats:
        return np.bincount(self._owner, values).astype(np.float64)

    def paid_kw(self, grid_kw: Floats, hours: Floats) -> float:
        """Return the peak that is paid for."""
        drawn_kwh = self._sums((np.maximum(grid_kw, 0) * hours)[self.slots]) + self._used_kwh
        return max(float((drawn_kwh * self.kw_per_kwh).max()), self.free_kw)

    def price_per_kw(self, hours: Floats) -> Floats:
        """Return, for each of `slots`, the fee for a kW more if it sets the peak."""
        return self.price * self.kw_per_kwh[self._owner] * hours[self.slots]

    def cap_kw(
        self, paid_kw: float, grid_kw: Floats, hours: Floats, step_kw: float, rank: Floats | None
    ) -> Floats:
        """Share each interval's energy out among its slots, so that the mean stays at one power.

        What is spare goes to the slots in order of `rank`, enough for `step_kw` to each, so
        that a load too large for the mean can still run for part of the interval. Without a
        rank each slot is offered all of it, and without a step it is spread evenly.
        """
        owner = self._owner
        hours = hours[self.slots]
        grid_kw = grid_kw[self.slots]
        import_kw = grid_kw.clip(min=0)
        drawn_kwh = self._sums(import_kw * hours)
        allowed_kwh = (paid_kw / self.kw_per_kwh - self._used_kwh).clip(min=0)
        spare_kwh = (allowed_kwh - drawn_kwh).clip(min=0)
        kept = np.minimum(allowed_kwh / np.maximum(drawn_kwh, 1e-9), 1)
        more_kw = (spare_kwh / self._sums(hours))[owner]
        if step_kw:
            taken_kwh = np.zeros(len(owner))
            if rank is not None:
                order = np.lexsort((rank[self.slots], owner))
                wanted_kwh = ((step_kw + grid_kw - import_kw).clip(min=0) * hours)[order]
                before_kwh = np.cumsum(wanted_kwh) - wanted_kwh
                taken_kwh[order] = before_kwh - before_kwh[np.searchsorted(owner, owner)]
            more_kw = (spare_kwh[owner] - taken_kwh).clip(min=0) / hours
        cap_kw: Floats = import_kw * kept[owner] + more_kw
        return cap_kw
