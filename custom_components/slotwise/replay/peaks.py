"""A peak fee over past hours, by the product's own rules for a month."""

from collections.abc import Iterator

import numpy as np

from ..grid.peaks.month import amount, billed_kw
from ..grid.peaks.outlook import Ahead, Outlook
from ..grid.peaks.record import PastPeak
from ..planner import Floats, Peak, PeakInterval
from ..planner.site import Ints, Mask
from ..sources.bill.model import PeakFee
from ..sources.bill.signals import Signals
from .history import History


class PastFee:
    """One fee. Each hour is taken for one of its intervals."""

    def __init__(self, fee: PeakFee, history: History, signals: Signals, counted: Mask) -> None:
        """Work out how much each hour counts."""
        self._fee = fee
        self._history = history
        self._counted = counted
        self._weights = np.ones(history.hours)
        for when, weight in reversed(fee.weights):
            self._weights[signals.shares(when, history.timeline) > 0] = weight
        self._weights *= signals.shares(fee.when, history.timeline) > 0

    def _ranked(self, main_kw: Floats, month: int, until: int) -> list[PastPeak]:
        """Return a month's peaks before an hour, highest first: of each day, or of each hour."""
        history = self._history
        hours: Ints = np.flatnonzero(((history.months == month) & self._counted)[:until])
        peaks_kw = main_kw[hours].clip(min=0) * self._weights[hours]
        order = np.argsort(-peaks_kw)
        if self._fee.nth:
            order = order[: self._fee.count]
        else:
            order = order[np.sort(np.unique(history.days[hours[order]], return_index=True)[1])]
        return [
            PastPeak(at=history.local[hour], kw=peak_kw)
            for hour, peak_kw in zip(hours[order].tolist(), peaks_kw[order].tolist(), strict=True)
        ]

    def amount(self, main_kw: Floats, month: int) -> float:
        """Return the fee for a whole month with these peaks."""
        peaks = self._ranked(main_kw, month, self._history.hours)
        return amount(self._fee, billed_kw(self._fee, (peak.kw for peak in peaks), so_far=True))

    def for_planner(self, now: int, main_kw: Floats, expected_kw: Floats) -> Iterator[Peak]:
        """Yield what new peaks would add, where the house alone is expected to draw this."""
        history = self._history
        months = history.months[now : now + len(expected_kw)]
        weights = self._weights[now : now + len(expected_kw)]
        for month in np.unique(months[weights > 0]).tolist():
            ahead = [
                Ahead(
                    PeakInterval(slot, slot + 1, float(weights[slot])),
                    history.local[now + slot].date(),
                    float(weights[slot] * max(expected_kw[slot], 0)),
                )
                for slot in np.flatnonzero((months == month) & (weights > 0)).tolist()
            ]
            yield from Outlook(self._fee, self._ranked(main_kw, month, now), ahead, 60).peaks()
