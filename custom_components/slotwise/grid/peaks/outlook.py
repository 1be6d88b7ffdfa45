"""Put the rest of a month's fee into the planner's terms, which know only a highest peak."""

from calendar import monthrange
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from ...planner import Peak, PeakInterval, PeakStep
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
        if fee.steps:
            steps, shares = self._steps_of_mean() if on_mean else self._steps_of_rank()
            if steps:
                yield Peak(0.0, 0.0, self.minutes, self._with_reserve(steps, shares), steps)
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

    def _steps_of_rank(self) -> tuple[tuple[PeakStep, ...], list[float]]:
        return tuple(self._unpaid()), self._shares_of_rank()

    def _steps_of_mean(self) -> tuple[tuple[PeakStep, ...], list[float]]:
        """Begin each step at the peak which, on every day that is left, brings the mean there.

        So the days in sight share one fee, and none takes the room that later ones need.
        A day that is higher anyway may stay so, and counts less in proportion.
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
        usual_kw = min(house_kw.values())
        shares = dict.fromkeys(floors_kw, 1.0)

        def mean_kw(level_kw: float) -> float:
            in_sight_kw = (max(kw, level_kw / shares[day]) for day, kw in floors_kw.items())
            unseen_kw = [max(usual_kw, level_kw)] * unseen
            return billed_kw(self.fee, [*over_kw, *in_sight_kw, *unseen_kw])

        unpaid = self._unpaid()
        starts_kw = (self._level_kw(mean_kw, step.from_kw) for step in unpaid)
        if next_kw := next(filter(None, starts_kw), None):
            shares = {day: _share(next_kw - CLEAR_KW, kw) for day, kw in floors_kw.items()}
        fees = {self._level_kw(mean_kw, step.from_kw): step.fee for step in unpaid}
        steps = tuple(PeakStep(*item) for item in fees.items())
        return steps, [shares[item.day] for item in self.ahead]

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

    def _with_reserve(
        self, steps: Sequence[PeakStep], shares: Sequence[float]
    ) -> tuple[PeakInterval, ...]:
        """Count the reserve as used, but never so that it alone makes a step seem lost."""
        pairs = list(zip(self.ahead, shares, strict=True))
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
        return tuple(intervals)


def free_kw(fee: PeakFee, past: Sequence[PastPeak], day: date) -> float:
    """Return the peak up to which a day adds nothing to a fee per kW."""
    lowest_counted_kw = past[fee.count - 1].kw if len(past) >= fee.count else 0
    own_kw = (peak.kw for peak in past if peak.day == day and not fee.nth)
    return float(max(lowest_counted_kw, fee.free_kw, *own_kw))


def _share(level_kw: float, own_kw: float) -> float:
    return max(level_kw / own_kw, LEAST_SHARE) if own_kw > max(level_kw, 0) else 1.0


def _scaled(item: Ahead, share: float) -> PeakInterval:
    return replace(item.interval, weight=item.interval.weight * share)
