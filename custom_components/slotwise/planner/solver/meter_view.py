"""The bill as one load sees it: a price for each slot by itself."""

import numpy as np

from ..pools import PoolLayer
from ..site import NO_LIMIT_KW, Floats, Site

SPREAD_PER_KW = 0.1


class MeterView:
    """Peak fees and pools are no sums over slots, so they show as caps with a price beyond."""

    def __init__(self, site: Site) -> None:
        """Start without caps."""
        self._site = site
        self._cap_kw: Floats | None = None
        self._per_kw_over = np.zeros(site.slots)
        self.pool_caps_kw: list[tuple[PoolLayer, Floats]] = []

    def cap_peaks(
        self, peaks_kw: tuple[float, ...], grid_kw: Floats, step_kw: float, rank: Floats | None
    ) -> None:
        """Keep a load that adds to `grid_kw` to what these peaks cost."""
        site = self._site
        self._cap_kw = np.full(site.slots, NO_LIMIT_KW)
        for peak, paid_kw in zip(site.peaks, peaks_kw, strict=True):
            if (ceiling_kw := peak.ceiling_kw(paid_kw)) < np.inf:
                cap_kw = peak.cap_kw(ceiling_kw, grid_kw, site.hours, step_kw, rank)
                self._cap_kw[peak.slots] = np.minimum(self._cap_kw[peak.slots], cap_kw)
                self._per_kw_over[peak.slots] += peak.price_per_kw(site.hours)

    @property
    def kinks_kw(self) -> list[Floats | float]:
        """The grid powers besides zero at which the price changes."""
        kinks_kw: list[Floats | float] = []
        if self._site.export_limit_kw is not None:
            kinks_kw.append(-np.minimum(self._site.most_export_kw, NO_LIMIT_KW))
        if self._cap_kw is not None:
            kinks_kw.append(self._cap_kw)
        return kinks_kw + [layer.kink_kw(caps_kw) for layer, caps_kw in self.pool_caps_kw]

    def cost(self, grid_kw: Floats) -> Floats:
        """Price each slot's grid power. Beyond a peak's cap the price rises, to spread it."""
        cost = self._site.cost(grid_kw)
        if self._cap_kw is not None:
            over_kw = np.maximum(grid_kw - self._cap_kw, 0)
            cost += self._per_kw_over * over_kw * (1 + SPREAD_PER_KW * over_kw)
        for layer, caps_kw in self.pool_caps_kw:
            cost += layer.capped_cost(grid_kw, caps_kw)
        return cost
