"""What every kind of load does: keep progress, state its need, and carry out a slot."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, ClassVar, Final, NamedTuple, Protocol

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant

from ..active_plan import LoadSchedule
from ..const import PLAN_LEAD
from ..devices.actuator import Actuator
from ..devices.attribution import Move
from ..devices.settings import DeviceSettings
from ..helpers.states import read_kw
from ..helpers.timeline import Timeline
from ..helpers.wiring import Wiring
from ..planner import Load, Shortfall, Site
from ..sources import Sources
from .facts import LoadFacts, PlanFacts, QuoteTerms, RunAtOnce
from .progress import BRIDGED_CRASH, Override, Progress, Request
from .status import Mode, Reason, Status

BY_HAND_FOR = timedelta(hours=2)
# The first two retries of a command take this long.
TIGHT = timedelta(minutes=6)
# A pause that may be the device's own ends this long before it would cost the deadline.
SPARE = timedelta(minutes=20)
# Even with no time to spare it stands this long, since someone may be working on the device.
SHORTEST_PAUSE = timedelta(minutes=5)
TOLERANCE_KW = 1e-3


class Limit(NamedTuple):
    """The most that a load may draw now, and whether the grid or a circuit is the reason."""

    kw: float
    reason: Reason
    # The site's own limit, where that is what binds, and not a phase's or a group's.
    site_kw: float | None = None
    # Only a phase or a group is short of room, which is no reason to spend a battery.
    is_partial: bool = False
    # Nothing else can give way, so a battery is to give what it has.
    needs_help: bool = False


class Home(Protocol):
    """What a load may know of the site and of the other loads."""

    hass: HomeAssistant
    control: bool
    comfort: float
    away_until: datetime | None

    @property
    def wiring(self) -> Wiring:
        """The connection's phases and voltage."""

    @property
    def sources(self) -> Sources:
        """The prices and forecasts."""

    @property
    def grid_kw(self) -> float | None:
        """What the grid meter says."""

    def controller(self, load_id: str | None) -> Controller | None:
        """Return another load, if it exists."""

    @property
    def controllers(self) -> Sequence[Controller]:
        """All loads that have not been removed."""

    def look_again(self, load: Controller) -> None:
        """Have a load decide afresh in a moment, since another has changed what it goes by."""

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return the most that the limits could leave a load."""

    def car_on_grid(self, now: datetime) -> bool:
        """Tell whether a car charges with more than spare PV."""

    def memory[T](self, load_id: str, make: Callable[[], T], meaning: object) -> T:
        """Return something of a load's that outlasts edits, unless they change its meaning."""


class Controller[S: DeviceSettings = DeviceSettings, P: Progress = Progress](ABC):
    """The rules of one kind. A Runner calls it; it has no timers or listeners of its own."""

    kind: ClassVar[str]
    # Shown on the device page.
    model: ClassVar[str]
    settings_type: ClassVar[type[DeviceSettings]]
    progress_type: ClassVar[type[Progress]] = Progress
    # Entities beyond those of every load.
    entity_keys: frozenset[str] = frozenset()
    # Whether `need` includes `progress.request`, and which of that action's optional fields fit.
    takes_requests: ClassVar[bool] = False
    request_fields: frozenset[str] = frozenset()
    # True for a store, which follows the meter by itself and is no part of the house's use.
    balances_grid: ClassVar[bool] = False
    # False where someone else schedules the device, so that it cannot be held on or off.
    takes_commands: ClassVar[bool] = True
    follows_surplus = False
    # Whether running out of `slack` misses a deadline, and not only a band.
    slack_is_to_deadline: ClassVar[bool] = False

    def __init__(self, home: Home, subentry: ConfigSubentry, settings: S, progress: P) -> None:
        """Take the settings as they are now; an edit makes a new controller."""
        self.home = home
        self.hass = home.hass
        self.id = subentry.subentry_id
        self.name = subentry.title
        self.settings: Final = settings
        self.progress: Final = progress
        self.schedule: LoadSchedule | None = None
        self.actuators: Sequence[Actuator[Any]] = ()
        self.sensors: Sequence[str | None] = ()
        # The power at each level, starting with off.
        self.draws_kw: Sequence[float] = (0,)
        # The Runner sets these: the level that is wanted, and what keeps the load from it.
        self.wanted_level = 0
        self.limit: Limit | None = None
        # The level that the measured surplus affords, if the load follows it.
        self.sun_level: int | None = None
        # Set by `observe` when a need has been met; the Runner announces and clears it.
        self.finished = False
        # A slot's decision stands unless the load's own need changes.
        self.may_change_slot = not progress.level
        # It has been removed, and only hands its devices back.
        self.retired = False
        self._lapsed_request: Request | None = None

    @abstractmethod
    def observe(self, now: datetime) -> None:
        """Bring progress up to date from the devices."""

    @abstractmethod
    def need(self, timeline: Timeline, site: Site) -> Load | None:
        """Return what is left to do, for the planner."""

    @abstractmethod
    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Return the level that is wanted at this moment, whatever the limits."""

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Take the level that the limits allow, for `async_drive` to send."""
        self.progress.level = level

    @abstractmethod
    async def async_drive(self, now: datetime) -> None:
        """Bring the devices to `progress.level`."""

    @abstractmethod
    async def async_hand_back(self, level: int) -> None:
        """Leave the devices to themselves. The limits allow `level` of the `own_level`."""

    @property
    def own_level(self) -> int:
        """The highest level that the devices may take once they are left to themselves."""
        return 0

    @abstractmethod
    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Say why the load is off, unless it just waits for a better slot."""

    @abstractmethod
    def run_now(self, now: datetime) -> None:
        """Start at once, whatever the price."""

    async def async_prepare(self, now: datetime) -> None:
        """Fetch what only an action can tell, ahead of planning."""
        return

    def foreseen(self, timeline: Timeline, site: Site) -> Load | None:
        """Return work that is likely to come, while there is no need. It is never carried out."""
        return None

    async def async_shut_down(self) -> None:
        """End states that are unsafe to leave while Home Assistant is down."""
        return

    def replan_key(self) -> Hashable:
        """Return what, by changing, calls for a new plan."""
        return None

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Return when to look again, if before the next slot."""
        return ()

    def clock_stepped(self, step: timedelta, now: datetime) -> None:
        """Carry on after the clock has jumped. The jump itself is no time worked."""
        progress = self.progress
        if progress.drawing_at is not None:
            progress.drawing_at += step
        if step > timedelta():
            return
        if progress.override is not None:
            progress.override = replace(progress.override, until=progress.override.until + step)
        lapsed = self._lapsed_request
        if progress.request is None and lapsed is not None and lapsed.ready_by > now:
            progress.request = lapsed

    def recover_from_crash(self, now: datetime) -> None:
        """Carry on after the host has stopped without shutting down, perhaps with the house."""
        drawing_at = self.progress.drawing_at
        if drawing_at is not None and now - drawing_at > BRIDGED_CRASH:
            self.progress.drawing_at = None

    def facts(self, now: datetime) -> LoadFacts:
        """Describe the load as it is now."""
        return LoadFacts(baseline=RunAtOnce())

    def planned(self) -> PlanFacts:
        """Describe what the plan in force holds for it."""
        return PlanFacts()

    def quote_terms(self, request: Request, now: datetime) -> QuoteTerms:
        """Say which of the planned work answers a request."""
        return QuoteTerms(request.span)

    def set_loaded(self, loaded: bool, now: datetime) -> None:
        """Take the `loaded` switch, if the kind has one."""
        raise NotImplementedError

    def settings_for_temperature(self, ideal_c: float) -> dict[str, float]:
        """Return the settings that take the `temperature` number, if the kind has one."""
        raise NotImplementedError

    def skip(self, now: datetime) -> None:
        """Drop the run that is under way or comes next, if its facts say that there is one."""
        raise NotImplementedError

    def undo_skip(self) -> None:
        """Bring back a run that was skipped."""
        self.progress.skipped_until = None

    def is_away(self, moment: datetime) -> bool:
        """Tell whether the household has yet to return at a moment."""
        return self.return_time(moment) is not None

    def return_time(self, moment: datetime) -> datetime | None:
        """Return when the household is back, if it is away at a moment."""
        until = self.home.away_until
        return until if until is not None and moment < until else None

    @property
    def mode(self) -> Mode:
        """What its `mode` select shows."""
        if not self.progress.automatic:
            return Mode.OFF
        override = self.progress.override
        return Mode.NOW if override and override.on and not override.by_hand else Mode.SMART

    def back_to_plan(self) -> None:
        """End an override."""
        self.progress.override = None

    def forget(self, now: datetime) -> None:
        """Drop what was learned."""
        return

    @property
    def expected(self) -> bool:
        """Whether the devices should be available; some are not while there is nothing to do."""
        return True

    @property
    def by_hand(self) -> bool:
        """Whether a change on the device itself stands."""
        return self.progress.override is not None and self.progress.override.by_hand

    @property
    def taken_over(self) -> Sequence[Actuator[Any]]:
        """The actuators that a person has taken over."""
        return self.actuators if self.by_hand else ()

    @property
    def all_taken_over(self) -> bool:
        """Whether a person has taken over all of the devices."""
        return self.by_hand

    @property
    def away_from_home(self) -> bool:
        """Whether the devices are out of the house, and so not ours to touch."""
        return False

    def fault(self, now: datetime) -> Reason | None:
        """Name what is wrong with a device that takes its commands."""
        return None

    @property
    def obeys_limits(self) -> bool:
        """Whether a limit can keep the load from a level."""
        return bool(self.actuators) and self.in_control

    @property
    def sheddable(self) -> bool:
        """Whether the load may be turned down while it runs."""
        return self.obeys_limits

    @property
    def has_steps(self) -> bool:
        """Whether it is told a power, and not only on or off."""
        return False

    @property
    def part_powers_kw(self) -> Sequence[float]:
        """The powers that its wanted level can be turned down to without changing the level."""
        return ()

    def stops_when_told(self, now: datetime) -> bool:
        """Tell whether the room that it takes can be counted on once it is planned off."""
        return True

    def tell_again(self) -> None:
        """Repeat the commands, since the power has not followed them."""
        for actuator in self.actuators:
            actuator.send_again()

    def defied_limit(self, now: datetime) -> None:
        """Take note that it is being stopped, since it did not go down when told to."""
        return

    def slack(self, now: datetime) -> timedelta:
        """Return how long the load could wait without harm."""
        return timedelta()

    def hurried(self, now: datetime) -> bool:
        """Tell whether a command that is lost now would miss a deadline."""
        planned_on = self.progress.level > 0 and not self.progress.override
        return self.slack_is_to_deadline and planned_on and self.slack(now) < TIGHT

    def kw_at(self, level: int, now: datetime) -> float:
        """Return the power of a level; the plan knows better than the rating."""
        if level and self.schedule is not None and self.schedule.level_at(now) == level:
            planned_kw = self.schedule.power_at(now)
            if not self.balances_grid and planned_kw > 0:
                return min(planned_kw, self.draws_kw[level])
        return self.draws_kw[level]

    @property
    def planned_apart_from(self) -> Collection[str]:
        """The loads that cannot run while it does, which the devices see to by themselves."""
        return ()

    @property
    def yields_by_itself(self) -> bool:
        """Whether it makes way for a load that shares its heat pump without being told."""
        return False

    @property
    def outdated(self) -> bool:
        """Whether it has found that its devices call for other rules, and has to be made anew."""
        return False

    def phases_at(self, level: int) -> int | None:
        """Return how many phases it draws on at a level, if it knows."""
        return None

    def level_within(self, level: int, limit_kw: float, now: datetime) -> int:
        """Return the nearest level that keeps a limit."""
        if self.kw_at(level, now) <= limit_kw + TOLERANCE_KW and (limit_kw or self.balances_grid):
            return level
        fitting = [
            other
            for other in self.lower_levels(level)
            if self.draws_kw[other] <= limit_kw + TOLERANCE_KW
        ]
        return max(fitting, key=self.draws_kw.__getitem__, default=0)

    @property
    def held_back(self) -> bool:
        """Whether a limit keeps the load from what is wanted of it, or from what it would draw."""
        if self.limit is None:
            return False
        too_much = self.sheddable and self.drawn_kw > self.limit.kw + TOLERANCE_KW
        return too_much or self.by_hand or self.progress.level != self.wanted_level

    @property
    def at_grid_limit(self) -> bool:
        """Whether the grid leaves it only so much."""
        return self.limit is not None and self.limit.reason is Reason.GRID_LIMIT

    def wants_sun(self, now: datetime) -> bool:
        """Tell whether spare PV would be of use now, for a load that follows it."""
        return False

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return the levels that do less of the same."""
        return range(level)

    @property
    def reading_missing(self) -> bool:
        """Whether a reading that the load relies on is missing."""
        return False

    @property
    def cannot_plan(self) -> bool:
        """Whether the load cannot be planned, for lack of that reading."""
        return self.reading_missing

    @property
    def running(self) -> bool:
        """Whether the load is on, as far as can be seen."""
        return self.progress.level > 0

    @property
    @abstractmethod
    def power_kw(self) -> float:
        """What the load draws now: measured, or else as near as can be told."""

    @property
    def drawn_kw(self) -> float:
        """What the limits reckon with: the same, unless the sensor lags behind the device."""
        return max(self.power_kw, 0)

    @property
    def net_kw(self) -> float:
        """Its part of the grid power; negative while it gives."""
        return self.drawn_kw

    @property
    def giving_kw(self) -> float:
        """What it gives the house now, and may cease to at any moment."""
        return 0

    def booked_kw(self, now: datetime) -> float:
        """Return the power that goes into its history and its savings."""
        return self.power_kw

    @property
    def metered(self) -> bool:
        """Whether its power is measured now."""
        return read_kw(self.hass, self.settings.power_entity) is not None

    def may_be_on(self, now: datetime) -> bool:
        """Tell whether it is seen on, or a command could still turn it on."""
        return self.running

    def takes_from_grid(self, now: datetime) -> bool:
        """Tell whether it draws power that a home battery should not be spent on."""
        return False

    @property
    def in_control(self) -> bool:
        """Whether Slotwise may touch the devices."""
        return self.home.control and self.progress.automatic and not self.retired

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """What the plan cannot meet."""
        return self.schedule.shortfalls if self.schedule else ()

    def why_running(self, now: datetime) -> Reason:
        """Name the reason for running in this slot."""
        on_surplus = self.schedule is not None and self.schedule.on_surplus(now)
        return Reason.SOLAR_SURPLUS if on_surplus else Reason.CHEAP_PRICE

    def why_resting(self, now: datetime) -> tuple[Status, Reason] | None:
        """Say why a load that is switched on does no work."""
        return None

    def expire(self, now: datetime) -> None:
        """End a request or an override whose time is up."""
        progress = self.progress
        if progress.override and progress.override.until <= now:
            progress.override = None
        if progress.skipped_until is not None and progress.skipped_until <= now:
            progress.skipped_until = None
        if progress.request and self._is_over(progress.request, now):
            # It comes back if the clock turns out to have been wrong.
            self._lapsed_request = progress.request
            progress.request = None

    def _is_over(self, request: Request, now: datetime) -> bool:
        return request.ready_by <= now

    def request(self, request: Request, now: datetime) -> None:
        """Take on a one-off need, in place of any earlier one."""
        self.progress.request = request

    def override(self, override: Override, now: datetime) -> None:
        """Hold the load on or off."""
        self.progress.override = override

    def cancel(self) -> None:
        """End a request, an override and a skip."""
        self.undo_skip()
        self.progress.request = None
        self.progress.override = None

    def moved(self, actuator: Actuator[Any], move: Move, now: datetime) -> None:
        """Let a change on the device stand for a while."""
        unclear = move is Move.UNCLEAR
        lasts = BY_HAND_FOR
        if unclear and self.slack_is_to_deadline and not self.running:
            self.progress.override = None
            lasts = min(max(self.slack(now) - SPARE, SHORTEST_PAUSE), BY_HAND_FOR)
        override = Override(on=self.running, until=now + lasts, by_hand=True, unclear=unclear)
        self.override(override, now)

    def held(self, timeline: Timeline, on_level: int) -> tuple[int, ...]:
        """Return the levels of the leading slots that the planner may not change."""
        if override := self.progress.override:
            return (on_level if override.on else 0,) * timeline.covering(override.until)
        if self.may_change_now(timeline) and not self.at_grid_limit:
            return ()
        return (self.progress.level,)

    def may_change_now(self, timeline: Timeline) -> bool:
        """Tell whether the running slot is open to the planner."""
        return self.may_change_slot and timeline.first > PLAN_LEAD
