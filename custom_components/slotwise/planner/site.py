"""What all loads share: the slots, prices, forecasts and the meter."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .fields import Fields
from .peak import Peak
from .pools import Allowance, Flow, NettedInterval, Pool, PoolLayer, in_layers

type Floats = NDArray[np.float64]
type Mask = NDArray[np.bool_]
type Ints = NDArray[np.int64]
# One figure, or one for each slot.
type Limit = float | tuple[float, ...]

TOLERANCE = 1e-6
# For the slots of a series in which a limit does not hold.
NO_LIMIT_KW = 1e6


@dataclass(frozen=True, kw_only=True, eq=False)
class Site:
    """The house and its tariffs. Series have one value per slot; prices are money per kWh."""

    slot_minutes: float
    import_price: Floats
    export_price: Floats
    pv_kw: Floats
    base_load_kw: Floats
    outdoor_c: Floats
    band_penalty: float
    pv_cost: float = 0.0
    import_limit_kw: Limit | None = None
    first_slot_minutes: float | None = None
    # Added to uncertain import prices for choosing, but not to the cost that is reported.
    caution: Floats | None = None
    # The inverter throws away what passes the limit and, if it can, what would cost to export.
    export_limit_kw: Limit | None = None
    curtail: bool | None = None
    peaks: tuple[Peak, ...] = ()
    allowances: tuple[Allowance, ...] = ()
    netting: tuple[NettedInterval, ...] = ()

    @classmethod
    def read(cls, data: Fields) -> Self:
        """Read the site's keys of a problem file."""
        slots = len(data.numbers("import_price"))
        if not slots:
            raise data.error("import_price", "is empty")
        minutes = data.number("slot_minutes", 1, 60)
        return cls(
            slot_minutes=minutes,
            import_price=np.array(data.series("import_price", slots)),
            export_price=np.array(data.series("export_price", slots)),
            pv_kw=np.array(data.series("pv_kw", slots, low=0)),
            base_load_kw=np.array(data.series("base_load_kw", slots)),
            outdoor_c=np.array(data.series("outdoor_c", slots)),
            band_penalty=data.number("band_penalty", 0),
            caution=np.array(data.series("caution", slots, low=0)) if "caution" in data else None,
            pv_cost=data.optional("pv_cost", data.number, low=0) or 0.0,
            import_limit_kw=data.limit("import_limit_kw", slots),
            export_limit_kw=data.limit("export_limit_kw", slots),
            curtail=data.flag("curtail") or None,
            peaks=tuple(
                Peak.read(item, slots) for item in data.optional("peaks", data.objects) or ()
            ),
            allowances=tuple(
                Allowance.read(item, slots)
                for item in data.optional("allowances", data.objects) or ()
            ),
            netting=NettedInterval.read_all(data.optional("netting", data.objects) or (), slots),
            first_slot_minutes=data.optional(
                "first_slot_minutes", data.number, low=1e-3, high=minutes
            ),
        )

    @property
    def slots(self) -> int:
        """The number of slots."""
        return len(self.import_price)

    @property
    def slot_hours(self) -> float:
        """The length of a whole slot."""
        return self.slot_minutes / 60

    @cached_property
    def hours(self) -> Floats:
        """The length of each slot; the first may be partly gone."""
        hours = np.full(self.slots, self.slot_hours)
        if self.first_slot_minutes is not None:
            hours[0] = self.first_slot_minutes / 60
        return hours

    @cached_property
    def unmanaged_kw(self) -> Floats:
        """The grid power with every managed load off."""
        return self.base_load_kw - self.pv_kw

    @cached_property
    def surplus_kw(self) -> Floats:
        """The solar power that the rest of the house leaves."""
        return np.maximum(-self.unmanaged_kw, 0)

    @cached_property
    def most_import_kw(self) -> Floats:
        """Each slot's import limit; infinite where there is none."""
        return per_slot(self.import_limit_kw, self.slots)

    @cached_property
    def most_export_kw(self) -> Floats:
        """Each slot's export limit; infinite where there is none."""
        return per_slot(self.export_limit_kw, self.slots)

    @cached_property
    def buy_price(self) -> Floats:
        """The import price by which slots are chosen."""
        caution = 0 if self.caution is None else self.caution
        return self._netted(self.import_price + caution)

    @cached_property
    def sell_price(self) -> Floats:
        """What a spare kWh earns within the export limit."""
        price = self._netted(self.export_price)
        return price.clip(min=0) if self.curtail else price

    def _netted(self, price: Floats) -> Floats:
        means = price.astype(np.float64)
        for item in self.netting:
            means[item.start : item.end] = price[item.start : item.end].mean()
        return means

    @cached_property
    def most_sold_kw(self) -> Floats:
        """The most that the inverter lets out in each slot."""
        return np.where(self.sell_price > self._netted(self.export_price), 0, self.most_export_kw)

    def curtailed_kw(self, grid_kw: Floats) -> Floats:
        """Return the spare power that is not exported."""
        return np.asarray(np.maximum(-grid_kw - self.most_sold_kw, 0))

    @cached_property
    def pools(self) -> list[Pool]:
        """The allowances and the netted intervals."""
        spread = (self.buy_price - self.sell_price).tolist()
        return [
            Pool(Flow.EXPORT if item.export else Flow.IMPORT, item.slots, item.free_kwh, item.price)
            for item in self.allowances
        ] + [
            Pool(Flow.NET, range(item.start, item.end), -item.net_kwh, spread[item.start])
            for item in self.netting
        ]

    @cached_property
    def pool_layers(self) -> list[PoolLayer]:
        """The same as arrays."""
        return in_layers(self.pools, self.hours, self.most_sold_kw)

    @cached_property
    def waste_pays(self) -> Mask:
        """The slots in which using more energy might lower the bill."""
        pays: Mask = (
            np.minimum(self._netted(self.import_price), self._netted(self.export_price)) < 0
        )
        for item in self.allowances:
            pays[list(item.slots)] |= bool(item.export) or item.price < 0
        return pays

    def peaks_paid_kw(self, grid_kw: Floats) -> tuple[float, ...]:
        """Return the peak that is paid for under each fee."""
        return tuple(peak.paid_kw(grid_kw, self.hours) for peak in self.peaks)

    def peak_cost(self, grid_kw: Floats) -> float:
        """Return the fees for new peaks."""
        levels = zip(self.peaks, self.peaks_paid_kw(grid_kw), strict=True)
        return sum(peak.cost(paid_kw) for peak, paid_kw in levels)

    @cached_property
    def typical_price(self) -> float:
        """A typical price, so that penalties suit any currency."""
        return typical_price(self.import_price)

    @cached_property
    def shortfall_penalty(self) -> float:
        """Money per kWh of unmet need: more than any price or cool room could justify."""
        dearest = max(np.abs(self.import_price).max(), np.abs(self.export_price).max())
        fees = sum(peak.steepest_price * peak.kw_per_kwh.max() for peak in self.peaks)
        fees += sum(abs(item.price) for item in self.allowances)
        return float(200 * self.typical_price + 10 * (dearest + fees) + 40 * self.band_penalty)

    def bill(self, grid_kw: Floats) -> Floats:
        """Return what each slot adds to the main meter's bill, with allowances and netting."""
        return sum((layer.cost(grid_kw) for layer in self.pool_layers), self.cost(grid_kw))

    def cost(self, grid_kw: Floats, slots: int | slice = slice(None)) -> Floats:
        """Price each slot by itself (eq. 25). The meter nets a slot, so it imports or exports."""
        export_kw = np.maximum(-grid_kw, 0)
        sold_kw = export_kw
        if self.export_limit_kw is not None:
            sold_kw = np.minimum(export_kw, self.most_export_kw[slots])
        rate: Floats = (
            self.buy_price[slots] * np.maximum(grid_kw, 0) - self.sell_price[slots] * sold_kw
        )
        if self.pv_cost:
            rate += self.pv_cost * np.maximum(self.pv_kw[slots] - export_kw, 0)
        rate *= self.hours[slots]
        return rate


def typical_price(prices: Floats) -> float:
    """Return the mean size of the prices, or 1 where energy is free."""
    return float(np.abs(prices).mean()) or 1.0


def block_means(values: ArrayLike, factor: int) -> Floats:
    """Return the mean of every `factor` values; a last, shorter block counts by itself."""
    series = np.asarray(values, dtype=np.float64)
    starts = np.arange(0, len(series), factor)
    means: Floats = np.add.reduceat(series, starts) / np.diff(starts, append=len(series))
    return means


def per_slot(limit_kw: Limit | None, slots: int) -> Floats:
    """Return a limit for each slot; infinite where there is none."""
    limits_kw = np.full(slots, np.inf if limit_kw is None else limit_kw, dtype=np.float64)
    return np.where(limits_kw >= NO_LIMIT_KW, np.inf, limits_kw)


def as_limit(limits_kw: Floats) -> Limit | None:
    """Undo `per_slot`."""
    if (limits_kw == limits_kw[0]).all():
        return float(limits_kw[0]) if limits_kw[0] < NO_LIMIT_KW else None
    return tuple(np.minimum(limits_kw, NO_LIMIT_KW).tolist())


def coarse_limit(limit_kw: Limit | None, factor: int) -> Limit | None:
    """Return the lowest limit of every `factor` slots."""
    if not isinstance(limit_kw, tuple):
        return limit_kw
    return tuple(min(limit_kw[slot : slot + factor]) for slot in range(0, len(limit_kw), factor))
