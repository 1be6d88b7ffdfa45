"""Put the rest of a month's fee into the planner's terms, which know only a highest peak."""

from calendar import monthrange
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby, starmap
import math
from statistics import median

import numpy as np

from ...planner import Floats, Peak, PeakInterval, PeakStep
from ...sources.bill.model import PeakFee
from .month import amount, billed_kw
from .record import PastPeak

# A step is lost by a single watt, so plans leave this much of it to forecasts that are off.
STEP_RESERVE_KW = 0.09
# What the house reaches by itself is put this far under a step that it does not reach.
CLEAR_KW = 0.002
LEAST_SHARE = 0.05


@dataclass(frozen=True)
class Ahead:
    """An interval in the horizon."""

    interval: PeakInterval
    day: date
    # The weighted mean that it is expected to reach whatever is planned.
    house_kw: float


@dataclass(frozen=True)
class Outlook:
    """One month of a fee: its peaks so far, highest first, and its intervals in sight."""

    fee: PeakFee
    past: Sequence[PastPeak]
    ahead: Sequence[Ahead]
    minutes: float

    def peaks(self) -> Iterator[Peak]:
        """Yield what new peaks add to the fee."""
        fee = self.fee
        on_mean = fee.count > 1 and not fee.nth
        if fee.steps and on_mean:
            yield from self._steps_of_mean()
        elif fee.steps:
            yield from self._stepped(self._unpaid(), self.ahead, self._shares_of_rank())
        elif on_mean:
            for day, members in groupby(self.ahead, lambda item: item.day):
                intervals = tuple(item.interval for item in members)
                day_kw = free_kw(fee, self.past, day)
                yield Peak(fee.price / fee.count, day_kw, self.minutes, intervals)
        else:
            intervals = tuple(map(_scaled, self.ahead, self._shares_of_rank(), strict=True))
            yield Peak(
                fee.price, free_kw(fee, self.past, self.ahead[0].day), self.minutes, intervals
            )

    def _shares_of_rank(self) -> list[float]:
        """Let the house's few highest intervals count less, since the nth is billed and not they.

        Otherwise one hour of sauna would seem to pay for that power in all others.
        """
        peaks_kw = [*(peak.kw for peak in self.past), *(item.house_kw for item in self.ahead)]
        level_kw = max(billed_kw(self.fee, peaks_kw), self.fee.free_kw)
        return [_share(level_kw, item.house_kw) for item in self.ahead]

    def _unpaid(self) -> list[PeakStep]:
        """Return the steps that the month has not reached, at what each adds to the bill."""
        paid = amount(self.fee, billed_kw(self.fee, (peak.kw for peak in self.past)))
        return [
            PeakStep(step.from_kw, step.fee - paid) for step in self.fee.steps if step.fee > paid
        ]

    def _steps_of_mean(self) -> Iterator[Peak]:
        """Begin each step at the peak which, on every day that is left, brings the mean there.

        So the days in sight share one fee, and none takes the room that later ones need.
        """
        house_kw: dict[date, float] = {}
        for item in self.ahead:
            house_kw[item.day] = max(house_kw.get(item.day, 0), item.house_kw)
        seen_kw = {peak.day: peak.kw for peak in self.past}
        floors_kw = {day: max(kw, seen_kw.get(day, 0)) for day, kw in house_kw.items()}
        over_kw = [kw for day, kw in seen_kw.items() if day not in floors_kw]
        first = self.ahead[0].day
        # Days that were not watched are as open as those to come.
        unseen = monthrange(first.year, first.month)[1] - len(over_kw) - len(floors_kw)
        usual_kw = median(item.house_kw for item in self.ahead)

        def mean_kw(level_kw: float) -> float:
            open_kw = (max(kw, level_kw) for kw in (*floors_kw.values(), *[usual_kw] * unseen))
            return billed_kw(self.fee, [*over_kw, *open_kw])

        fees = {self._level_kw(mean_kw, step.from_kw): step.fee for step in self._unpaid()}
        steps = [PeakStep(*item) for item in fees.items()]
        coming = [step for step in steps if step.from_kw]
        # A day that passes the next step's level anyway may stay so high, and so counts less.
        next_kw = coming[0].from_kw - CLEAR_KW if coming else math.inf
        shares = {day: _share(next_kw, kw) for day, kw in floors_kw.items()}
        yield from self._stepped(steps, self.ahead, [shares[item.day] for item in self.ahead])
        for day in (day for day, share in shares.items() if share < 1):
            # Towards the steps after that, it counts in full.
            further = {
                max(step.from_kw, floors_kw[day] + CLEAR_KW): step.fee - coming[0].fee
                for step in coming[1:]
            }
            own = [item for item in self.ahead if item.day == day]
            yield from self._stepped(list(starmap(PeakStep, further.items())), own, [1] * len(own))

    def _level_kw(self, mean_kw: Callable[[float], float], wanted_kw: float) -> float:
        """Return the lowest level at which a mean that grows with it is reached."""
        low_kw = 0.0
        high_kw = wanted_kw * self.fee.count
        while high_kw - low_kw > 1e-5:
            middle_kw = (low_kw + high_kw) / 2
            if mean_kw(middle_kw) < wanted_kw - 1e-9:
                low_kw = middle_kw
            else:
                high_kw = middle_kw
        return round(low_kw, 4)

    def _stepped(
        self, steps: Sequence[PeakStep], ahead: Sequence[Ahead], shares: Sequence[float]
    ) -> Iterator[Peak]:
        """Count the reserve as used, but never so that it alone makes a step seem lost."""
        pairs = list(zip(ahead, shares, strict=True))
        house_kw = max(item.house_kw * share for item, share in pairs)
        next_kw = next((step.from_kw for step in steps if step.from_kw > house_kw), 0)
        intervals = []
        for item, share in pairs:
            interval = _scaled(item, share)
            room_kw = max((next_kw - CLEAR_KW) / share - item.house_kw, 0)
            # In an interval's last slot, loads may be bound to what they are doing.
            reserve_kw = min(STEP_RESERVE_KW, room_kw) if interval.end > 1 else 0
            reserve_kwh = reserve_kw / item.interval.weight * self.minutes / 60
            intervals.append(replace(interval, used_kwh=interval.used_kwh + reserve_kwh))
        if steps:
            yield Peak(0.0, 0.0, self.minutes, tuple(intervals), tuple(steps))


def earliness(peaks: Iterable[Peak], slots: int) -> Floats:
    """Return for each slot the share of a stepped fee's interval that is left after it."""
    shares = np.zeros(slots)
    for peak in (peak for peak in peaks if peak.steps):
        longest = max(item.end - item.start for item in peak.intervals)
        for item in peak.intervals:
            own = slice(item.start, item.end)
            shares[own] = np.maximum(shares[own], np.arange(item.end - item.start)[::-1] / longest)
    return shares


def free_kw(fee: PeakFee, past: Sequence[PastPeak], day: date) -> float:
    """Return the peak up to which a day adds nothing to a fee per kW."""
    lowest_counted_kw = past[fee.count - 1].kw if len(past) >= fee.count else 0
    own_kw = (peak.kw for peak in past if peak.day == day and not fee.nth)
    return float(max(lowest_counted_kw, fee.free_kw, *own_kw))


def _share(level_kw: float, own_kw: float) -> float:
    return max(level_kw / own_kw, LEAST_SHARE) if own_kw > max(level_kw, 0) else 1.0


def _scaled(item: Ahead, share: float) -> PeakInterval:
    return replace(item.interval, weight=item.interval.weight * share)
