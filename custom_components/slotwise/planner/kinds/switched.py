"""An on/off load that needs a run time in each of its windows."""

from dataclasses import dataclass, replace
from functools import cached_property
import math
from typing import Self

import numpy as np

from ..fields import Fields
from ..load import Shortfall
from ..site import Floats, Site
from .quota import Quota, QuotaLoad

# A relay that closes a moment late must not cost a whole further slot.
FORGIVEN_MINUTES = 0.25
MAX_STEPS = 10


@dataclass(frozen=True)
class Window:
    """A need to run for `slots` whole slots' worth of time between `start` and `end`."""

    start: int
    end: int
    slots: float
    extra_slots: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Interruptible(QuotaLoad):
    """Where windows overlap, run time counts for each of them."""

    kind = "interruptible"
    rank = 1

    power_kw: float
    windows: tuple[Window, ...]
    # Its power can be set in this many even steps. Run time is then time at full power.
    steps: int | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""
        steps = data.optional("steps", data.whole, high=MAX_STEPS)
        return cls(
            id=data.text("id"),
            steps=steps,
            power_kw=data.number("power_kw", 1e-3),
            windows=tuple(
                Window(
                    *item.span(slots),
                    item.number("slots", 0),
                    item.optional("extra_slots", item.number, low=0),
                )
                for item in data.objects("windows")
            ),
            extra_price=data.optional("extra_price", data.number, low=0),
            **cls.read_switching(data, steps or 1),
        )

    @cached_property
    def draws_kw(self) -> Floats:
        """Off, and each step up to full power."""
        return np.linspace(0, self.power_kw, (self.steps or 1) + 1)

    def coarsened(self, factor: int, site: Site) -> Self:
        """Join slots, widening the windows."""
        return replace(
            self,
            windows=tuple(
                Window(
                    item.start // factor,
                    -(-item.end // factor),
                    item.slots / factor,
                    item.extra_slots and item.extra_slots / factor,
                )
                for item in self.windows
            ),
            **self.coarse_switching(factor),
        )

    def quotas(self, site: Site) -> list[Quota]:
        """Turn run times into energy, rounded up to what whole slots can give."""
        slot_kwh = self.power_kw * site.slot_hours
        quotas = []
        for window in self._by_deadline:
            least, most = _reachable_slots(window, site)
            if self.steps:
                least = max(window.slots - FORGIVEN_MINUTES / site.slot_minutes, 0)
            # A need below the shortest run gets the shortest run.
            most = max(most, self.min_on_slots if least else 0)
            most += sum(
                max(_reachable_slots(other, site)[1], self.min_on_slots)
                for other in self.windows
                if other is not window and other.start < window.end and window.start < other.end
            )
            extra = 0.0
            if window.extra_slots:
                extra = max(window.slots + window.extra_slots - least, 0)
                whole = replace(window, slots=window.slots + window.extra_slots)
                most = max(most, _reachable_slots(whole, site)[1])
            kwh = (slots * slot_kwh for slots in (least, most, extra))
            quotas.append(Quota(window.start, window.end, *kwh))
        return quotas

    def shortfall(self, quota: Quota, drawn_kwh: float, site: Site) -> Shortfall:
        """Give the missing run time."""
        window = self._by_deadline[self.quotas(site).index(quota)]
        missing_h = window.slots * site.slot_hours - drawn_kwh / self.power_kw
        return Shortfall("run_time", missing_h * 60, "min", quota.end)

    @cached_property
    def _by_deadline(self) -> list[Window]:
        return sorted(self.windows, key=lambda window: window.end)


def _reachable_slots(window: Window, site: Site) -> tuple[float, float]:
    """Return the shortest sufficient run times without and with a partial first slot, sorted."""
    needed = max(window.slots - FORGIVEN_MINUTES / site.slot_minutes, 0)
    whole = float(math.ceil(needed))
    if window.start > 0 or not needed:
        return whole, whole
    first = float(site.hours[0] / site.slot_hours)
    with_first = first + max(math.ceil(needed - first), 0)
    return min(whole, with_first), max(whole, with_first)
