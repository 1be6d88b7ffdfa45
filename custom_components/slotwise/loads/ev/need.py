"""Put a car's need into the planner's terms, with a margin for what is not known."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime, timedelta
import math

from homeassistant.util import dt as dt_util
import numpy as np

from ...helpers.timeline import HOUR, MINUTE, Span, Timeline
from ...learning.arrivals import next_arrival
from ...planner import Ev, Site
from ..controller import Controller
from ..facts import PlanFacts
from .battery import FORGIVEN_KWH, CarBattery
from .late import with_late_part
from .progress import EvProgress
from .settings import EvSettings
from .trips import Departures

# Time to notice a stall and to wake the car.
WAKING_MARGIN = 15 * MINUTE
# The share by which a charge may take longer, with and without a measured power.
MEASURED_DOUBT = 0.03
UNMEASURED_DOUBT = 0.08
# Without a charge, the car is taken to be nearly empty, and the charge to go this much slower.
UNKNOWN_SOC_SLOWNESS = 1.15
# The least that a car is taken to draw until it has been measured: 16 A on one phase.
SLOWEST_KW = 3.68


@dataclass(frozen=True, kw_only=True)
class ChargeTime:
    """How long the rest of a charge takes at full power."""

    expected: timedelta
    # If the car turns out to slow down wherever that has not been seen.
    longest: timedelta
    measured: bool

    @property
    def margin(self) -> timedelta:
        """How long before the deadline the charge should be planned to end."""
        doubt = MEASURED_DOUBT if self.measured else UNMEASURED_DOUBT
        return WAKING_MARGIN + (self.longest - self.expected) + doubt * self.expected


def margin_slots(margin: timedelta, timeline: Timeline) -> int:
    """Round a margin to the nearest whole number of slots."""
    return math.floor(margin / timeline.slot + 0.5)


def margin_price(site: Site, start: int, end: int) -> float:
    """Return an extra price that makes the margin's slots dearer than any other."""
    prices = np.concatenate([site.buy_price[start:end], site.sell_price[start:end], [0]])
    return float(np.ptp(prices)) + site.typical_price / 10


def latest_start(site: Site, start: int, end: int, drawn_kwh: float, full_kw: float) -> int:
    """Return the last slot from which this much can be drawn under the grid limit."""
    room_kw = (site.most_import_kw - site.unmanaged_kw)[start:end]
    possible_kwh = np.clip(room_kw, 0, full_kw) * site.hours[start:end]
    enough = np.flatnonzero(np.cumsum(possible_kwh[::-1]) >= drawn_kwh * UNKNOWN_SOC_SLOWNESS)
    return end - 1 - int(enough[0]) if len(enough) else start


def measure_by(window: Span, drawn_kwh: float, full_kw: float) -> datetime | None:
    """Return when a car has to be measured, so that even a slow one is ready in time."""
    if full_kw <= SLOWEST_KW * 1.1:
        return None
    slowest = drawn_kwh / SLOWEST_KW * HOUR
    return max(window.end - slowest * (1 + UNMEASURED_DOUBT) - 2 * WAKING_MARGIN, window.start)


class CarNeeds:
    """A car's need, in time and in the planner's terms."""

    def __init__(self, load: Controller[EvSettings, EvProgress], battery: CarBattery) -> None:
        """Take the car and its battery."""
        self._load = load
        self._battery = battery
        self.departures = Departures(load.settings)

    @property
    def efficiency(self) -> float:
        """The share of the power that reaches the battery."""
        efficiency = self._load.settings.efficiency
        return efficiency if self._load.metered else efficiency * self._load.progress.intake.pace

    def window(self, now: datetime) -> Span:
        """Return the time from the earliest start to the departure."""
        request = self._load.progress.request
        return request.span if request else self.usual_window(now)

    def usual_window(self, now: datetime) -> Span:
        """Return the same by the settings. Nobody departs before the household is back."""
        usual = self.departures.window(now)
        progress = self._load.progress
        back_at = self._load.return_time(now)
        if back_at is None or not progress.plugged:
            return usual
        # The return takes the place of a departure only if it has let one lapse.
        lapses = usual.end < back_at or progress.due == back_at
        return self.departures.last_window(now, back_at) if lapses else usual

    def charge_time(self) -> ChargeTime:
        """Return how long the need takes at full power, with the slower end of a charge."""
        intake = self._load.progress.intake
        need_kwh = self._battery.need_kwh()
        full_kw = self._load.draws_kw[-1]
        plain = need_kwh / self.efficiency / full_kw * HOUR
        from_pct = self._battery.estimated_pct
        if from_pct is None:
            return ChargeTime(expected=plain, longest=plain, measured=intake.measured)
        to_pct = min(from_pct + self._battery.to_pct(need_kwh), 100)
        return ChargeTime(
            expected=plain * intake.slowness(full_kw, from_pct, to_pct, doubting=False),
            longest=plain * intake.slowness(full_kw, from_pct, to_pct, doubting=True),
            measured=intake.measured,
        )

    @property
    def drawn_for_need_kwh(self) -> float:
        """The need as the plan counts it: full power for as long as the charge takes."""
        return self.charge_time().expected / HOUR * self._load.draws_kw[-1]

    def need(self, timeline: Timeline, site: Site, held: tuple[int, ...]) -> Ev | None:
        """Ask for the missing energy; a deadline beyond the horizon asks for its share."""
        if not self._load.progress.plugged:
            return None
        window = self.window(timeline.now)
        start, end = timeline.inside(window)
        need_kwh = self._battery.need_kwh()
        # The planner knows one power for each level, so a slower end counts as a greater loss.
        efficiency = self.efficiency
        if need_kwh:
            efficiency = max(min(need_kwh / self.drawn_for_need_kwh, efficiency), 0.01)
        need_kwh = max(need_kwh - FORGIVEN_KWH / 2, 0)
        urgent_kwh = self._battery.urgent_kwh()
        if urgent_kwh and not (self._load.progress.override or self._load.at_grid_limit):
            level = self._urgent_level(site)
            done = timeline.now + urgent_kwh / self.efficiency / self._load.draws_kw[level] * HOUR
            held = (level,) * timeline.covering(done)
            # What is charged before the window opens counts too.
            early_kwh = self._load.draws_kw[level] * float(
                site.hours[: min(start, len(held))].sum()
            )
            need_kwh = max(need_kwh - min(early_kwh * self.efficiency, urgent_kwh), 0)
        margin_start = None
        if (share := timeline.share_in_sight(window)) < 1:
            most_kwh = self._load.draws_kw[-1] * site.hours[start:end].sum() * efficiency
            need_kwh = 0 if self._load.reading_missing else min(need_kwh * share, float(most_kwh))
        elif need_kwh:
            margin_start = max(end - margin_slots(self.charge_time().margin, timeline), start)
            if self._load.reading_missing:
                # The charge may yet come, and show that far less is needed.
                drawn_kwh = need_kwh / efficiency
                start = latest_start(site, start, margin_start, drawn_kwh, self._load.draws_kw[-1])
        extra_kwh = self._battery.extra_kwh()
        slot_kwh = self._load.draws_kw[1] * site.slot_hours * efficiency
        need = Ev(
            id=self._load.id,
            levels_kw=tuple(self._load.draws_kw[1:]),
            efficiency=efficiency,
            min_kwh=need_kwh,
            max_kwh=need_kwh + slot_kwh if need_kwh or extra_kwh else 0,
            extra_kwh=extra_kwh or None,
            extra_price=self._load.settings.extra_price,
            start=start,
            end=end,
            margin_start=margin_start,
            margin_price=None if margin_start is None else margin_price(site, start, end),
            held=held,
        )
        late = (self._load.settings.late_minutes or 0) * MINUTE
        return with_late_part(need, late, self.charge_time().expected, timeline.slot)

    def foreseen(self, timeline: Timeline, site: Site) -> Ev | None:
        """Leave room for the usual charge of a car that is away.

        It is asked for as an extra, so that it never leaves a real need short. Under a peak fee
        it could raise a peak that is then paid for, whether or not the car comes.
        """
        if self._load.progress.plugged or site.peaks:
            return None
        arrival = next_arrival(self._load.progress.arrivals, dt_util.as_local(timeline.now))
        if arrival is None or not arrival.kwh:
            return None
        back = max(dt_util.as_utc(arrival.at), timeline.edge(2))
        window = self.departures.window(back)
        start, end = timeline.inside(Span(max(window.start, back), window.end))
        if start >= end:
            return None
        return Ev(
            id=self._load.id,
            levels_kw=tuple(self._load.draws_kw[1:]),
            efficiency=self.efficiency,
            min_kwh=0,
            max_kwh=0,
            extra_kwh=arrival.kwh * timeline.share_in_sight(window),
            extra_price=max(float(site.buy_price[start:end].max()), 0) + site.typical_price / 10,
            start=start,
            end=end,
        )

    def _urgent_level(self, site: Site) -> int:
        """Return the highest level that the grid limit leaves room for."""
        room_kw = float(site.most_import_kw[0] - site.unmanaged_kw[0])
        return max(bisect_right(self._load.draws_kw, room_kw) - 1, 1)

    def planned(self) -> PlanFacts:
        """Return the departure, and the charge that is expected at the end of each slot."""
        schedule = self._load.schedule
        if schedule is None or not isinstance(need := schedule.need, Ev):
            return PlanFacts()
        due_slots = (need.end,) if need.min_kwh else ()
        now_pct = self._load.progress.soc_pct
        if schedule.plan is None or now_pct is None or not self._load.progress.plugged:
            return PlanFacts(due_slots=due_slots)
        hours = schedule.active_plan.problem.site.hours
        stored_kwh = np.cumsum(schedule.plan.schedule.power_kw * hours) * need.efficiency
        soc_pct = np.minimum(now_pct + 100 * stored_kwh / self._load.settings.capacity_kwh, 100.0)
        # Nobody knows with what a car comes back.
        soc_pct[max(need.end, len(need.held)) :] = np.nan
        return PlanFacts(due_slots=due_slots, soc_pct=soc_pct)
