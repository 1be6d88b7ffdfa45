"""Which of a month's peaks a fee is on, and what it comes to."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from statistics import fmean

from homeassistant.util import dt as dt_util

from ...sources.bill.model import PeakFee
from .record import PastPeak

# Days are dropped by count and not by date, since the clock may be wrong for a while.
KEPT_DAYS = 40
# Two measurements of one peak differ by less than this.
SAME_PEAK_KW = 0.25


def month_of(moment: datetime) -> date:
    """Return the first day of the local month."""
    return dt_util.as_local(moment).date().replace(day=1)


def _highest(fee: PeakFee, peaks: Iterable[PastPeak]) -> list[PastPeak]:
    """Return the peaks in falling order: one for each day, or for each interval."""
    found: dict[date, PastPeak] = {}
    for peak in sorted(peaks, key=lambda peak: -peak.kw):
        found.setdefault(peak.at if fee.nth else peak.day, peak)
    return list(found.values())


def with_peak(fee: PeakFee, peaks: Sequence[PastPeak], new: PastPeak) -> list[PastPeak]:
    """Add a peak, and keep of its day only those that may come to count."""
    each_day = fee.count if fee.nth else 1
    same_day = _highest(fee, (peak for peak in (*peaks, new) if peak.day == new.day))
    others = (peak for peak in peaks if peak.day != new.day)
    return [*others, *same_day[:each_day]][-KEPT_DAYS * each_day :]


def ranked(fee: PeakFee, peaks: Iterable[PastPeak], month: date) -> list[PastPeak]:
    """Return a month's peaks, highest first."""
    return _highest(fee, (peak for peak in peaks if peak.day.replace(day=1) == month))


def billed_kw(fee: PeakFee, peaks_kw: Iterable[float], *, so_far: bool = False) -> float:
    """Return the power that the fee is on. Peaks that are lacking are 0, or left out `so_far`."""
    counted_kw = sorted(peaks_kw, reverse=True)[: fee.count] or [0.0]
    if not so_far:
        counted_kw += [0.0] * (fee.count - len(counted_kw))
    return counted_kw[-1] if fee.nth else fmean(counted_kw)


def amount(fee: PeakFee, power_kw: float) -> float:
    """Return a month's fee on a power."""
    power_kw = round(max(power_kw, fee.free_kw), 6)
    reached = (step.fee for step in fee.steps if step.from_kw <= power_kw)
    return fee.price * (power_kw - fee.free_kw) + max(reached, default=0.0)
