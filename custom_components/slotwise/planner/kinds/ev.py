"""A car that needs energy by a deadline (eqs. 17-18)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..fields import Fields
from ..load import Shortfall
from ..site import Floats, Site
from .quota import Quota, QuotaLoad


@dataclass(frozen=True, kw_only=True, eq=False)
class Ev(QuotaLoad):
    """The energy stored has a range, since whole slots rarely hit a target exactly."""

    kind = "ev"
    rank = 2
    is_car = True

    levels_kw: tuple[float, ...]
    efficiency: float
    min_kwh: float
    max_kwh: float
    start: int
    end: int
    # Stored energy that is welcome on top of the range.
    extra_kwh: float | None = None
    # From this slot on a kWh counts as dearer by `margin_price`, to keep time in hand.
    margin_start: int | None = None
    margin_price: float | None = None
    # This much should be stored from `late_start` up to the margin, at `late_price` a missing kWh.
    late_start: int | None = None
    late_kwh: float | None = None
    late_price: float | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""
        if not (levels_kw := data.numbers("levels_kw", 1e-3)):
            raise data.error("levels_kw", "is empty")
        start, end = data.span(slots)
        min_kwh = data.number("min_kwh", 0)
        late_kwh = data.optional("late_kwh", data.number, low=0)
        return cls(
            id=data.text("id"),
            levels_kw=levels_kw,
            efficiency=data.number("efficiency", 0.01, 1),
            min_kwh=min_kwh,
            max_kwh=data.number("max_kwh", min_kwh),
            start=start,
            end=end,
            extra_kwh=data.optional("extra_kwh", data.number, low=0),
            extra_price=data.optional("extra_price", data.number, low=0),
            margin_start=data.optional("margin_start", data.whole, high=slots),
            margin_price=data.optional("margin_price", data.number, low=0),
            late_start=data.whole("late_start", high=slots) if late_kwh else None,
            late_kwh=late_kwh,
            late_price=data.number("late_price", 0) if late_kwh else None,
            **cls.read_switching(data, len(levels_kw)),
        )

    @cached_property
    def draws_kw(self) -> Floats:
        """Off, then the charger's levels."""
        return np.array([0, *self.levels_kw], dtype=np.float64)

    def coarsened(self, factor: int, site: Site) -> Self:
        """Join slots, widening the window."""
        end = -(-self.end // factor)
        return replace(
            self,
            start=self.start // factor,
            end=end,
            margin_start=self.margin_start and -(-self.margin_start // factor),
            late_start=self.late_start and self.late_start // factor,
            **self.coarse_switching(factor),
        )

    def surcharge(self, site: Site) -> Floats | None:
        """Price the slots of the margin."""
        if self.margin_start is None or not self.margin_price:
            return None
        return np.where(np.arange(site.slots) >= self.margin_start, self.margin_price, 0.0)

    def quotas(self, site: Site) -> list[Quota]:
        """Add the charging losses to what the car has to store."""
        extra_kwh = self.extra_kwh or 0
        stored_kwh = self.min_kwh, self.max_kwh + extra_kwh, extra_kwh
        whole = Quota(self.start, self.end, *(kwh / self.efficiency for kwh in stored_kwh))
        if not self.late_kwh or not (late := self.late_slots):
            return [whole]
        late_kwh = min(self.late_kwh, self.min_kwh) / self.efficiency
        price = self.late_price or 0
        return [Quota(late.start, late.stop, late_kwh, whole.max_kwh, wish_price=price), whole]

    @property
    def late_slots(self) -> range:
        """The slots for the last part of the charge."""
        if self.late_start is None:
            return range(0)
        end = self.end if self.margin_start is None else min(self.margin_start, self.end)
        return range(max(self.late_start, self.start), end)

    def shortfall(self, quota: Quota, drawn_kwh: float, site: Site) -> Shortfall:
        """Give the energy that the car's battery will lack."""
        return Shortfall("energy", self.min_kwh - drawn_kwh * self.efficiency, "kWh", self.end)
