"""What every kind of load does: keep progress, state its need, and carry out a slot."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any, ClassVar, Protocol

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant

from ..const import CONF_CONTROL, PLAN_LEAD
from ..outlook import Agenda
from ..planner import Floats, Load, Shortfall, Site
from ..sources import Sources
from ..timeline import Timeline
from .channel import Channel
from .progress import Override, Progress, Request
from .status import Reason, Status

BY_HAND_FOR = timedelta(hours=2)
# The first two retries of a command take this long.
TIGHT = timedelta(minutes=6)


class Home(Protocol):
    """What a load may know of the site and of the other loads."""

    hass: HomeAssistant
    control: bool
    comfort: float
    sources: Sources

    def controller(self, load_id: str | None) -> Controller[Any] | None:
        """Return another load, if it exists."""

    def excluded(self, load_id: str) -> bool:
        """Tell whether a load that this one must never run with is on."""

    def car_on_grid(self, now: datetime) -> bool:
        """Tell whether a car charges with more than spare PV."""

    def memory[T](self, load_id: str, make: Callable[[], T], meaning: object) -> T:
        """Return something of a load's that outlasts edits, unless they change its meaning."""


class Controller[P: Progress](ABC):
    """The rules of one kind. A Runner calls it; it has no timers or listeners of its own."""

    kind: ClassVar[str]
    # Shown on the device page.
    model: ClassVar[str]
    progress_type: type[P]
    # Entities beyond those of every load.
    entity_keys: frozenset[str] = frozenset()
    # The optional fields of the request action that fit.
    request_fields: frozenset[str] = frozenset()
    remaining_unit: ClassVar[str] = "min"
    # False for a store, whose power is no part of the house's use.
    consumes: ClassVar[bool] = True
    # Whether running out of `slack` misses a deadline, and not only a band.
    slack_is_to_deadline: ClassVar[bool] = False

    def __init__(self, home: Home, subentry: ConfigSubentry, progress: P) -> None:
        """Take the settings as they are now; an edit makes a new controller."""
        self.home = home
        self.hass = home.hass
        self.id = subentry.subentry_id
        self.name = subentry.title
        self.config: Mapping[str, Any] = subentry.data
        self.progress = progress
        self.agenda: Agenda | None = None
        self.channels: Sequence[Channel[Any]] = ()
        self.sensors: Sequence[str | None] = ()
        # The power at each level, starting with off, and the most that the grid allows now.
        self.draws_kw: Sequence[float] = (0,)
        self.cap_kw: float | None = None
        self.wanted_level = 0
        # The level that the measured surplus affords, if the load follows it.
        self.sun_level: int | None = None
        # Set by `observe` when a need has been met; the Runner announces and clears it.
        self.finished = False
        # A slot's decision stands unless the load's own need changes.
        self.reconsider = not progress.level

    @staticmethod
    def driven_entities(config: Mapping[str, Any]) -> list[str]:
        """Return the entities that a load with these settings sends commands to."""
        return [
            config[key] for key in (CONF_CONTROL, "stop_entity", "current_entity") if key in config
        ]

    @abstractmethod
    def observe(self, now: datetime) -> None:
        """Bring progress up to date from the devices."""

    @abstractmethod
    def need(self, timeline: Timeline, site: Site) -> Load | None:
        """Return what is left to do, for the planner."""

    @abstractmethod
    def decide(self, now: datetime, agenda: Agenda) -> int:
        """Return the level for this moment."""

    @abstractmethod
    async def async_drive(self, now: datetime) -> None:
        """Bring the devices to `progress.level`."""

    @abstractmethod
    async def async_hand_back(self) -> None:
        """Leave the devices in a sane state."""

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

    def situation(self) -> Hashable:
        """Return what, by changing, calls for a new plan."""
        return None

    def wake_at(self, now: datetime) -> datetime | None:
        """Return when to look again, if before the next slot."""
        return None

    def remaining(self, now: datetime) -> float | None:
        """Return the work that is left, in `remaining_unit`."""
        return None

    @property
    def learned(self) -> Mapping[str, float | None]:
        """The values of its diagnostic sensors."""
        return {}

    def forget(self, now: datetime) -> None:
        """Drop what was learned."""
        return

    def temperatures_c(self) -> Floats | None:
        """Return the temperature that is expected at the end of each slot, if it has one."""
        return None

    @property
    def expected(self) -> bool:
        """Whether the devices should be available; some are not while there is nothing to do."""
        return True

    @property
    def hands_off(self) -> bool:
        """Whether a person has taken over all of the devices."""
        return self.progress.override is not None and self.progress.override.by_hand

    @property
    def elsewhere(self) -> bool:
        """Whether the devices are out of the house, and so not ours to touch."""
        return False

    @property
    def stalled(self) -> bool:
        """Whether the device took its command, but does not work."""
        return False

    @property
    def sheddable(self) -> bool:
        """Whether the load may be turned down to keep the grid limit."""
        by_hand = self.progress.override is not None and self.progress.override.by_hand
        return bool(self.channels) and self.in_control and not by_hand

    def slack(self, now: datetime) -> timedelta:
        """Return how long the load could wait without harm."""
        return timedelta()

    def hurried(self, now: datetime) -> bool:
        """Tell whether a command that is lost now would miss a deadline."""
        planned_on = self.progress.level > 0 and not self.progress.override
        return self.slack_is_to_deadline and planned_on and self.slack(now) < TIGHT

    def capped(self, level: int) -> int:
        """Note the level that is wanted, and return the nearest that the grid allows."""
        self.wanted_level = level
        if self.cap_kw is None or not self.sheddable or self.draws_kw[level] <= self.cap_kw:
            return level
        allowed = (
            other for other in self.lower_levels(level) if self.draws_kw[other] <= self.cap_kw
        )
        return max(allowed, key=self.draws_kw.__getitem__)

    def wants_sun(self, now: datetime) -> bool:
        """Tell whether spare PV would be of use now, for a load that follows it."""
        return False

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return the levels that do less of the same."""
        return range(level)

    @property
    def blind(self) -> bool:
        """Whether a reading without which the load cannot be planned is missing."""
        return False

    @property
    def running(self) -> bool:
        """Whether the load is on, as far as can be seen."""
        return self.progress.level > 0

    @property
    @abstractmethod
    def power_kw(self) -> float:
        """What the load draws now: measured, or else as near as can be told."""

    @property
    def in_control(self) -> bool:
        """Whether Slotwise may touch the devices."""
        return self.home.control and self.progress.automatic

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """What the plan cannot meet."""
        return self.agenda.shortfalls if self.agenda else ()

    def why_running(self, now: datetime) -> Reason:
        """Name the reason for running in this slot."""
        on_surplus = self.agenda is not None and self.agenda.on_surplus(now)
        return Reason.SOLAR_SURPLUS if on_surplus else Reason.CHEAP_PRICE

    def expire(self, now: datetime) -> None:
        """End a request or an override whose time is up."""
        progress = self.progress
        if progress.override and progress.override.until <= now:
            progress.override = None
        if progress.request and progress.request.ready_by <= now:
            progress.request = None

    def request(self, request: Request, now: datetime) -> None:
        """Take on a one-off need, in place of any earlier one."""
        self.progress.request = request

    def override(self, override: Override, now: datetime) -> None:
        """Hold the load on or off."""
        self.progress.override = override

    def cancel(self) -> None:
        """End a request and an override."""
        self.progress.request = self.progress.override = None

    def changed_by_hand(self, channel: Channel[Any], now: datetime) -> None:
        """Let a person's change stand for a while."""
        self.override(Override(on=self.running, until=now + BY_HAND_FOR, by_hand=True), now)

    def held(self, timeline: Timeline, on_level: int) -> tuple[int, ...]:
        """Return the levels of the leading slots that the planner may not change."""
        if override := self.progress.override:
            return (on_level if override.on else 0,) * timeline.covering(override.until)
        return (
            () if self.may_change_now(timeline) and self.cap_kw is None else (self.progress.level,)
        )

    def may_change_now(self, timeline: Timeline) -> bool:
        """Tell whether the running slot is open to the planner."""
        return self.reconsider and timeline.first > PLAN_LEAD
