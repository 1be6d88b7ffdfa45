"""Defend a limit and the month's peak, by what the house really draws."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
import math

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util

from ..helpers.timeline import MINUTE
from ..loads.controller import TOLERANCE_KW, Controller
from ..loads.runner import Runner
from .gauges import Gauge
from .power import SETTLE, GridPower

LOOK_EVERY_S = 10
# At first a load resumes only with this to spare; later it is enough that it fits.
MARGIN_KW = 0.2
MARGIN_FOR = 5 * MINUTE
# There has to be room this long before a load resumes; each relapse doubles it.
CALM = 2 * MINUTE
LONGEST_CALM = 16 * MINUTE
# A start that has only waited this long for another load to stop needs no such calm.
CHANGE_OVER = 2 * MINUTE
RELAPSE = 15 * MINUTE
REPORT_AFTER = 2 * MINUTE
# Caps outlast a meter that is away for less than this.
METER_GRACE = 5 * MINUTE
REMEMBERED = 60 * MINUTE
# With less time than this to spare, a load gives way to the fuse but not to a fee.
URGENT = 15 * MINUTE
# A load that is still above its cap after this long is stopped.
STOP_AFTER = 1.25 * MINUTE
# It has not followed if it is above its cap by this share, or the meter has fallen by less.
DEAF_SHARE = 0.2
# Less than this is standby, and not worth shedding.
NOTICEABLE_KW = 0.05
# An estimate is acted on only if it is above the limit by more than this.
ESTIMATE_TOLERANCE_KW = 0.1
RISEN = 1.1


@dataclass(frozen=True)
class Cap:
    """The most that a load may draw, and since when."""

    kw: float
    at: datetime
    # What the load asked for, if the cap has only kept it from starting or from going up.
    refused_kw: float | None = None
    # The grid power at the time, and by how much the cap was to lower it.
    grid_kw: float = 0.0
    less_kw: float = 0.0
    told_again: bool = False
    needs_help: bool = False


class LimitGuard:
    """The keeper of one limit. It turns loads down, but never a running programme.

    Each power here is the part that its gauge counts.
    """

    def __init__(
        self,
        gauge: Gauge,
        runners: Callable[[], Iterable[Runner]],
        peak_allows_kw: Callable[[], float | None] = lambda: None,
        apart: Collection[str] = (),
    ) -> None:
        """Start with every load free. Those `apart` have their own meter, and count for no peak."""
        self.gauge = gauge
        self._hass = gauge.connection.hass
        self._power = GridPower(gauge)
        self._peak_allows_kw = peak_allows_kw
        self._apart = apart
        self._peak_kw = math.inf
        self._capped_under_kw = math.inf
        self._all_runners = runners
        self._caps: dict[str, Cap] = {}
        # The power that each load was last told to take.
        self._granted_kw: dict[str, float] = {}
        # The last change in kW of each load, while it may not show yet.
        self._moving: dict[str, float] = {}
        self._raised_at: dict[str, datetime] = {}
        self._looking = False
        self._stopped = False
        self._calm = CALM
        self._over_since: datetime | None = None
        self._room_since: datetime | None = None
        self._shed_at = dt_util.utcnow() - REMEMBERED
        self._resumed_at = self._shed_at
        self._cancel_timer: CALLBACK_TYPE | None = None

    def stop(self) -> None:
        """Stop watching."""
        self._stopped = True
        self._look_again(False)
        self.gauge.report(False, dt_util.utcnow())

    @property
    def _limit_kw(self) -> float:
        return self.gauge.limit_kw(dt_util.utcnow())

    @property
    def _lowest_kw(self) -> float:
        """The limit, or what the month's peak allows if that is less."""
        return min(self._peak_kw, self._limit_kw)

    def _runners(self) -> list[Runner]:
        return [runner for runner in self._all_runners() if self.gauge.counts(runner.load)]

    @property
    def has_caps(self) -> bool:
        """Whether it keeps any load down."""
        return bool(self._caps)

    @property
    def _loads(self) -> list[Controller]:
        return [runner.load for runner in self._runners()]

    @property
    def _capped(self) -> list[Runner]:
        return [runner for runner in self._runners() if runner.load.id in self._caps]

    @property
    def unmanaged_kw(self) -> float | None:
        """What the rest of the house draws from the grid, while that is holding loads back.

        It is still told for a while after, or the next plan would bring the overload back.
        """
        grid_kw = self.gauge.measured_kw
        lately = dt_util.utcnow() - max(self._shed_at, self._resumed_at) < REMEMBERED
        if grid_kw is None or not (self._caps or self._over_since or lately):
            return None
        return grid_kw - sum(load.net_kw * self.gauge.present_share(load) for load in self._loads)

    @property
    def holds_back(self) -> bool:
        """Whether the present reading keeps any load from running."""
        if (grid_kw := self.gauge.measured_kw) is None:
            return False
        idle = (load for load in self._loads if not load.balances_grid and not load.running)
        needed_kw = max((min(self.gauge.draws_kw(load)[1:]) for load in idle), default=0)
        return bool(self._caps) or grid_kw + needed_kw > self._limit_kw

    def cap_kw(self, load: Controller, wanted_kw: float, now: datetime) -> float | None:
        """Return a load's cap. One that asks for more than there is room for gets one now."""
        rising = (
            wanted_kw
            > max(self._granted_kw.get(load.id, 0), self.gauge.drawn_kw(load)) + TOLERANCE_KW
        )
        if rising and load.id not in self._caps and not load.by_hand:
            room_kw = self.room_kw(load, now)
            if wanted_kw > room_kw + TOLERANCE_KW:
                self._caps[load.id] = Cap(max(room_kw, 0), now, refused_kw=wanted_kw)
                self._note_relapse(now)
                self._shed_at = now
                self._look_again(True)
        cap = self._caps.get(load.id)
        return None if cap is None else cap.kw

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return what a load could draw, once those with more time to spare have given way."""
        slack = load.slack(now)
        yielding_kw = sum(
            self._taking_kw(other, now)
            for other in self._loads
            if other.id != load.id
            and other.sheddable
            and not other.by_hand
            and other.slack(now) > slack
            and self.gauge.is_sure(other)
        )
        room_kw = self._limit_kw - self._grid_for_kw(load, now) + self._taking_kw(load, now)
        return room_kw + yielding_kw

    def _grid_for_kw(self, load: Controller, now: datetime) -> float:
        """Return the grid power that a load may go up from.

        What a battery gives is no room. The battery is in no hurry, and waits for room to show.
        """
        if load.balances_grid:
            return max(self._grid_kw(now), self.gauge.measured_kw or -math.inf)
        given_kw = sum(
            other.giving_kw * self.gauge.present_share(other)
            for other in self._loads
            if self.gauge.is_sure(other) and not self._is_rising(other, now)
        )
        return self._grid_kw(now) + given_kw

    def _is_rising(self, load: Controller, now: datetime) -> bool:
        return self._power.settling(now) and self._moving.get(load.id, 0) > 0

    def _grid_kw(self, now: datetime) -> float:
        if self.gauge.measured_kw is None:
            return self._power.kw(now) - ESTIMATE_TOLERANCE_KW
        return self._power.kw(now)

    def _taking_kw(self, load: Controller, now: datetime) -> float:
        """Return a load's part of the grid power, with the commands that are on their way."""
        if not (self._power.settling(now) and load.id in self._moving):
            return self.gauge.drawn_kw(load)
        granted_kw = self._granted_kw.get(load.id, 0)
        return (
            max(granted_kw, self.gauge.drawn_kw(load)) if self._moving[load.id] > 0 else granted_kw
        )

    def grant(self, load: Controller, power_kw: float, now: datetime) -> None:
        """Take note of what a load is about to be told."""
        before_kw = self._granted_kw.get(
            load.id, power_kw if load.by_hand else self.gauge.drawn_kw(load)
        )
        if abs(power_kw - before_kw) > TOLERANCE_KW and not (load.by_hand and load.limit is None):
            change_kw = power_kw - self._taking_kw(load, now)
            # A load that takes less than it may gives nothing up, and gains nothing by a cut.
            follows = change_kw > 0 or load.stops_when_told(now)
            if follows and (change_kw > 0) == (power_kw > before_kw):
                self._expect(load, change_kw, now)
        self._granted_kw[load.id] = power_kw

    def _expect(self, load: Controller, change_kw: float, now: datetime) -> None:
        if change_kw < 0 and not self.gauge.is_sure(load):
            return
        if not self._power.settling(now):
            self._moving.clear()
        self._moving[load.id] = change_kw
        if change_kw > 0:
            self._raised_at[load.id] = now
        self._power.expect(change_kw, now)
        self._look_again(True)

    def release(self, load_id: str) -> None:
        """Lift a load's cap at once."""
        self._caps.pop(load_id, None)

    def _follow_limit(self) -> None:
        """Lift every cap once the limit is well above the lowest that they were set under."""
        if self._limit_kw > self._capped_under_kw * RISEN:
            self._caps.clear()
            self._calm = CALM
        self._capped_under_kw = min(
            self._limit_kw, self._capped_under_kw if self._caps else math.inf
        )

    def forget(self, load_id: str) -> None:
        """Drop a load that has been removed."""
        self.release(load_id)
        self._granted_kw.pop(load_id, None)
        self._raised_at.pop(load_id, None)

    @callback
    def look(self, _: object = None) -> None:
        """Shed or resume as the grid power calls for."""
        if self._looking:
            # A device has answered a command at once.
            self._look_again(True)
            return
        self._looking = True
        try:
            self._look(dt_util.utcnow())
        finally:
            self._looking = False

    def _look(self, now: datetime) -> None:
        for runner in self._all_runners():
            if not (runner.load.obeys_limits and self.gauge.counts(runner.load)):
                self.release(runner.load.id)
        self._follow_limit()
        measured_kw = self.gauge.measured_kw
        allowed_kw = None if measured_kw is None else self._peak_allows_kw()
        self._peak_kw = math.inf if allowed_kw is None else allowed_kw
        grid_kw = self._grid_kw(now)
        if grid_kw > self._lowest_kw + TOLERANCE_KW:
            self._shed(now)
        if grid_kw > self._limit_kw + TOLERANCE_KW or self._meter_just_lost(now):
            self._room_since = None
        else:
            self._resume(now)
        over = measured_kw is not None and min(measured_kw, grid_kw) > self._limit_kw
        self._over_since = (self._over_since or now) if over else None
        lasting = self._over_since is not None and now - self._over_since >= REPORT_AFTER
        self.gauge.report(lasting, now)
        unsettled = over or grid_kw > self._lowest_kw or self._power.settling(now)
        self._look_again(bool(self._caps) or unsettled)

    def _meter_just_lost(self, now: datetime) -> bool:
        away = self.gauge.lost_for(now)
        return away is not None and away < METER_GRACE

    def _look_again(self, wanted: bool) -> None:
        if self._cancel_timer is not None:
            self._cancel_timer()
            self._cancel_timer = None
        if wanted and not self._stopped:
            self._cancel_timer = async_call_later(self._hass, LOOK_EVERY_S, self.look)

    def _limit_for(self, load: Controller, now: datetime) -> float:
        urgent = load.by_hand or load.slack(now) <= URGENT
        return self._limit_kw if urgent or load.id in self._apart else self._lowest_kw

    def _shed(self, now: datetime) -> None:
        """Turn down the loads with the most time to spare first, and a person's last."""

        def rank(runner: Runner) -> tuple[bool, bool, timedelta]:
            # A load that may well be on another phase goes only if the others are not enough.
            return runner.load.by_hand, not self.gauge.is_sure(runner.load), -runner.load.slack(now)

        batteries = []
        for runner in sorted(self._runners(), key=rank):
            load = runner.load
            excess_kw = self._grid_kw(now) - self._limit_for(load, now)
            if excess_kw <= TOLERANCE_KW or not load.sheddable:
                continue
            if (cap_kw := self._lower_cap_kw(runner, excess_kw, now)) is None:
                continue
            self._note_relapse(now)
            self._shed_at = now
            less_kw = self._taking_kw(load, now) - cap_kw if self.gauge.is_sure(load) else 0
            self._caps[load.id] = Cap(cap_kw, now, grid_kw=self._grid_kw(now), less_kw=less_kw)
            self._expect(load, -less_kw, now)
            self._granted_kw[load.id] = cap_kw
            if load.balances_grid:
                batteries.append(runner)
            else:
                runner.act()
        self._bar_starts(now)
        # A battery is told only now that it is clear whether it has to help out too.
        for runner in batteries:
            runner.act()

    def _lower_cap_kw(self, runner: Runner, excess_kw: float, now: datetime) -> float | None:
        """Return the cap that ends the excess, if the load has anything more to give."""
        load = runner.load
        taking_kw = self._taking_kw(load, now)
        cap = self._caps.get(load.id)
        if cap is not None and not cap.kw:
            return None
        if taking_kw < NOTICEABLE_KW:
            # Its sensor may be dead, and if it only rests it could come on at any moment.
            hidden = load.running and load.metered and not load.balances_grid
            return 0.0 if hidden and self._grid_kw(now) > self._limit_kw else None
        if cap is not None and not self.gauge.is_sure(load) and now - cap.at < SETTLE / 2:
            # Nothing is expected of its last cut, which may yet prove to be enough.
            return None
        if cap is not None and self._ignores(load, cap, now):
            return self._escalate(runner, cap, now)
        fitting_kw = self.gauge.fitting_kw(load, taking_kw - excess_kw)
        least_kw = min((kw for kw in self.gauge.draws_kw(load) if kw), default=0)
        raised_at = self._raised_at.get(load.id)
        just_raised = raised_at is not None and now - raised_at < STOP_AFTER / 2
        unseen = (
            cap is not None
            and cap.less_kw > 0
            and now - cap.at < STOP_AFTER
            and not self._power.reported_since(cap.at)
        )
        if (just_raised or unseen) and load.has_steps and not load.by_hand:
            # The excess may be its own, if it has started at full power. A stop would repeat
            # that, so it first gets the time to go down.
            fitting_kw = max(fitting_kw, least_kw)
        return fitting_kw if cap is None or fitting_kw < cap.kw else None

    def _ignores(self, load: Controller, cap: Cap, now: datetime) -> bool:
        """Tell whether a load that was turned down has not followed, by its sensor or the meter."""
        if not cap.less_kw or (self._power.settling(now) and load.id in self._moving):
            return False
        if self.gauge.drawn_kw(load) > cap.kw * (1 + DEAF_SHARE):
            return True
        if not self._power.reported_since(cap.at):
            return False
        unmoved = abs(self._grid_kw(now) - cap.grid_kw) < DEAF_SHARE * cap.less_kw
        return unmoved and now - cap.at < 2 * STOP_AFTER

    def _escalate(self, runner: Runner, cap: Cap, now: datetime) -> float | None:
        """Tell a load again, and then stop it."""
        load = runner.load
        if now - cap.at >= STOP_AFTER:
            load.defied_limit(now)
            return 0.0
        if not cap.told_again:
            self._caps[load.id] = replace(cap, told_again=True)
            load.tell_again()
            runner.act()
        return None

    def _note_relapse(self, now: datetime) -> None:
        if self._shed_at > self._resumed_at:
            return
        relapse = now - self._resumed_at < RELAPSE
        self._calm = min(2 * self._calm, LONGEST_CALM) if relapse else CALM

    def _bar_starts(self, now: datetime) -> None:
        """Where nothing more can go, let nothing start, and have a battery help out."""
        for runner in self._runners():
            load = runner.load
            if load.obeys_limits and not load.by_hand and self._is_to_be_barred(load, now):
                self._caps[load.id] = Cap(0.0, now, needs_help=load.balances_grid)
                runner.act()

    def _is_to_be_barred(self, load: Controller, now: datetime) -> bool:
        cap = self._caps.get(load.id)
        if not load.balances_grid:
            return cap is None and not load.progress.level and self._grid_kw(now) > self._limit_kw
        if cap is not None and cap.needs_help:
            return False
        takes_none = load.power_kw <= 0 or (cap is not None and not cap.kw)
        return takes_none and self._grid_kw(now) > self._lowest_kw

    def needs_help(self, load: Controller) -> bool:
        """Tell whether a battery has been asked to give what it has."""
        return load.id in self._caps and self._caps[load.id].needs_help

    def _resume(self, now: datetime) -> None:
        """Ease the caps that there is room for, most urgent first, with one start at a time."""
        order = sorted(
            self._capped, key=lambda runner: (not runner.load.by_hand, runner.load.slack(now))
        )
        for runner in order:
            load = runner.load
            if self._changed_over(load, now):
                self.release(load.id)
                runner.act()
                continue
            if (eased_kw := self._eased_cap_kw(load, now)) is None:
                continue
            self._room_since = self._room_since or now
            if now - self._room_since < self._calm or self._power.settling(now):
                return
            if eased_kw == float("inf"):
                self.release(load.id)
            else:
                self._caps[load.id] = Cap(eased_kw, now)
            self._resumed_at = now
            runner.act()
            if self._power.settling(now):
                return
        self._room_since = None

    def _changed_over(self, load: Controller, now: datetime) -> bool:
        """Tell whether the room that a load was just refused has been made.

        That a new plan asks for less is no such news: the plan after it would ask again.
        """
        cap = self._caps[load.id]
        if cap.refused_kw is None or now - cap.at >= CHANGE_OVER or not load.wanted_level:
            return False
        room_kw = self._room_to_resume_kw(load, now)
        needed_kw = max(cap.refused_kw, self.gauge.kw_at(load, load.wanted_level, now))
        return room_kw is not None and needed_kw <= room_kw + TOLERANCE_KW

    def _room_to_resume_kw(self, load: Controller, now: datetime) -> float | None:
        """Return what a capped load could draw, unless the house is still over its limit."""
        meter = self.gauge.connection.meter
        if not load.sheddable and meter is not None and meter.on_trial(now):
            return None
        room_kw = self._limit_for(load, now) - self._grid_kw(now)
        if room_kw < 0:
            return None
        room_kw = max(min(room_kw, self._limit_kw - self._grid_for_kw(load, now)), 0)
        if now - self._shed_at < MARGIN_FOR:
            room_kw = max(room_kw - MARGIN_KW, 0)
        room_kw += self._taking_kw(load, now)
        if load.wanted_level and load.slack(now) <= URGENT and not load.by_hand:
            room_kw = max(room_kw, self.room_kw(load, now) - MARGIN_KW)
        return room_kw

    def _eased_cap_kw(self, load: Controller, now: datetime) -> float | None:
        """Return a higher cap that fits, which is infinite if none is needed."""
        if (room_kw := self._room_to_resume_kw(load, now)) is None:
            return None
        # One that is planned off for now must still have room for its lowest level.
        wanted_kw = self.gauge.kw_at(load, load.wanted_level, now) or min(
            self.gauge.draws_kw(load)[1:]
        )
        # A battery helps for as long as it is needed.
        giving_kw = load.giving_kw * self.gauge.present_share(load)
        if max(wanted_kw, giving_kw) <= room_kw + TOLERANCE_KW:
            return float("inf")
        fitting_kw = self.gauge.fitting_kw(load, room_kw)
        return fitting_kw if fitting_kw > self._caps[load.id].kw else None
