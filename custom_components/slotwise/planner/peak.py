"""A fee on the highest mean import, and the cap by which single loads keep under it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .fields import Fields

type Floats = NDArray[np.float64]

# A plan stays this far under a step.
STEP_MARGIN_KW = 1e-3
# A single load takes a step's fee for a price per kW, all of which is due after this much.
STEP_WIDTH_KW = 0.1
# Sums of floats must not miss a step that they reach.
ROUNDING_KW = 1e-9


@dataclass(frozen=True)
class PeakInterval:
    """The slots over which the meter takes one mean; `used_kwh` of it is in the past."""

    start: int
    end: int
    weight: float = 1.0
    used_kwh: float = 0.0


@dataclass(frozen=True)
class PeakStep:
    """The whole fee for a peak of `from_kw` or more."""

    from_kw: float
    fee: float


@dataclass(frozen=True, eq=False)
class Peak:
    """A fee of `price` per kW by which the highest weighted mean passes `free_kw`.

    With `steps`, the fee is that of the highest step reached, less what `free_kw` has paid.
    """

    price: float
    free_kw: float
    interval_minutes: float
    intervals: tuple[PeakInterval, ...]
    steps: tuple[PeakStep, ...] = ()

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
        minutes = data.number("interval_minutes", 1)
        if "steps" not in data:
            return cls(data.number("price", 0), data.number("free_kw", 0), minutes, (*intervals,))
        if data.optional("price", data.number):
            raise data.error("steps", "takes the place of price, so give only one of them")
        free_kw = data.optional("free_kw", data.number, low=0) or 0.0
        return cls(0.0, free_kw, minutes, tuple(intervals), _read_steps(data))

    def _step_fee(self, peak_kw: float) -> float:
        reached = (step.fee for step in self.steps if step.from_kw <= peak_kw + ROUNDING_KW)
        return max(reached, default=0.0)

    def cost(self, paid_kw: float) -> float:
        """Return what a peak of at least `free_kw` adds to the bill."""
        settled = self._step_fee(self.free_kw) if self.free_kw else 0.0
        return self.price * (paid_kw - self.free_kw) + self._step_fee(paid_kw) - settled

    @cached_property
    def rises_kw(self) -> list[float]:
        """The peaks at which the fee goes up a step, lowest first."""
        starts_kw = sorted({step.from_kw for step in self.steps})
        return [kw for kw in starts_kw if self._step_fee(kw) > self._step_fee(kw - 2 * ROUNDING_KW)]

    def ceiling_kw(self, paid_kw: float) -> float:
        """Return the highest peak that costs no more than this one; infinite in the last step."""
        paid_kw = max(paid_kw, self.free_kw)
        if not self.steps:
            return paid_kw
        next_kw = next((kw for kw in self.rises_kw if kw > paid_kw + ROUNDING_KW), np.inf)
        return max(next_kw - STEP_MARGIN_KW, paid_kw)

    @cached_property
    def steepest_price(self) -> float:
        """The most that a kW more can cost, as a single load sees it."""
        fees = [self._step_fee(kw) for kw in (0, *self.rises_kw)]
        return self.price + float(np.diff(fees).max(initial=0)) / STEP_WIDTH_KW

    def scaled(self, share: float) -> Self:
        """Return the fee for this share of the site."""
        steps = tuple(PeakStep(step.from_kw * share, step.fee * share) for step in self.steps)
        return replace(self, free_kw=self.free_kw * share, steps=steps)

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
        return self.steepest_price * self.kw_per_kwh[self._owner] * hours[self.slots]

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


def _read_steps(data: Fields) -> tuple[PeakStep, ...]:
    items = data.objects("steps")
    steps = [PeakStep(item.number("from_kw", 0), item.number("fee", 0)) for item in items]
    if not steps:
        raise data.error("steps", "is empty")
    steps.sort(key=lambda step: step.from_kw)
    for lower, higher in pairwise(steps):
        if higher.from_kw == lower.from_kw:
            raise data.error("steps", f"has two fees from {higher.from_kw:g} kW")
        if higher.fee < lower.fee:
            raise data.error("steps", f"has a fee that falls at {higher.from_kw:g} kW")
    return tuple(steps)
