"""What the baseline's peaks would have cost, less what the real ones do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby

from homeassistant.util import dt as dt_util

from ...grid.peaks.month import SAME_PEAK_KW, amount, billed_kw, month_of, ranked, with_peak
from ...grid.peaks.record import PastPeak
from ...grid.peaks.tariff import PeakTariff
from ...helpers.timeline import MINUTE, slot_start
from ...sources.bill.model import PeakFee
from ..history import Slot


@dataclass(kw_only=True)
class PeakAccount:
    """One fee's peaks with and without planning. This record is a stored format."""

    real: list[PastPeak] = field(default_factory=list)
    baseline: list[PastPeak] = field(default_factory=list)
    # What has been counted so far for the last months.
    saved: dict[str, float] = field(default_factory=dict)

    def settle(self, tariff: PeakTariff, slots: Sequence[Slot], since: float) -> float:
        """Return how much more is saved, now that the slots from `since` on have changed."""
        fee = tariff.fee
        months: dict[date, None] = {}
        for real, baseline in _intervals(tariff, slots, since):
            self._note(fee, real, baseline)
            months[month_of(real.at)] = None
        more = 0.0
        for month in months:
            recorded = tariff.past(month)
            for peak in recorded:
                # One from before the counting began, or that only the meter saw, is in both.
                if not any(_is_same(peak, other) for other in self.real):
                    self._note(fee, peak, peak)
            saved = self._saved(fee, month, recorded)
            more += saved - self.saved.get(month.isoformat(), 0)
            self.saved[month.isoformat()] = saved
        self.saved = dict(list(self.saved.items())[-3:])
        return more

    def _note(self, fee: PeakFee, real: PastPeak, baseline: PastPeak) -> None:
        self.real = with_peak(fee, self.real, real)
        self.baseline = with_peak(fee, self.baseline, baseline)

    def _saved(self, fee: PeakFee, month: date, recorded: list[PastPeak]) -> float:
        """While too few peaks exist, take the lower of: more such to come, or none."""
        figures = []
        for so_far in (False, True):
            would_pay, pays, by_record = (
                amount(
                    fee,
                    billed_kw(fee, (peak.kw for peak in ranked(fee, peaks, month)), so_far=so_far),
                )
                for peaks in (self.baseline, self.real, recorded)
            )
            # The meter may put the month just over a step that the slots stay under.
            figures += [would_pay - pays, max(would_pay - by_record, 0)]
        return min(figures)


def _is_same(peak: PastPeak, other: PastPeak) -> bool:
    return peak.day == other.day and abs(peak.kw - other.kw) < SAME_PEAK_KW


def _intervals(
    tariff: PeakTariff, slots: Sequence[Slot], since: float
) -> Iterator[tuple[PastPeak, PastPeak]]:
    """Yield each interval's real and baseline peak. A longer slot stands for one by itself."""
    length = tariff.fee.minutes * MINUTE

    def start_of(moment: float) -> datetime:
        return slot_start(dt_util.utc_from_timestamp(moment), length)

    first = start_of(since).timestamp()
    changed = (slot for slot in slots if slot.start >= first and slot.peaks is not None)
    for start, members in groupby(changed, lambda slot: start_of(slot.start)):
        group = list(members)
        seconds = max(length.total_seconds(), group[-1].end - group[0].start)
        kw_per_kwh = tariff.weight(start) * 3600 / seconds
        real_kwh, baseline_kwh = map(sum, zip(*(slot.imports_kwh for slot in group), strict=True))
        yield (
            PastPeak(start, round(real_kwh * kw_per_kwh, 3)),
            PastPeak(start, round(baseline_kwh * kw_per_kwh, 3)),
        )
