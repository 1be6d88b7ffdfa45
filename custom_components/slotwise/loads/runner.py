"""Runs one controller: listens to its devices, wakes it on time and contains its faults."""

import asyncio
from collections.abc import Collection, Hashable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any, Protocol

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_track_point_in_utc_time,
    async_track_state_change_event,
)
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from ..issues import clear, report
from ..outlook import Agenda, Outlook
from ..planner import Load, Site
from ..texts import phrase
from ..timeline import Timeline
from .budget import Budgets
from .controller import Controller
from .hands import Hands
from .report import Announcement, announcements, status_of
from .status import Reason, Status

# Entities come and go for a moment at every restart.
GRACE = timedelta(minutes=5)
REPORT_AFTER = timedelta(minutes=30)


class Host(Protocol):
    """What a runner tells the coordinator."""

    budgets: Budgets

    def request_plan(self) -> None:
        """Plan again soon."""

    def load_updated(self, runner: Runner, news: list[Announcement]) -> None:
        """Save and publish a load's state."""


class Runner:
    """A slow or broken load holds up only its own runner."""

    def __init__(self, host: Host, controller: Controller[Any]) -> None:
        """Wrap a controller; nothing happens before `start`."""
        self._host = host
        self.load = controller
        self._hass = controller.hass
        self.status, self.reason = Status.WAITING, Reason.PLANNING
        self.hands = Hands(controller, host.budgets)
        # When the plan last turned the load down, and by how many kW.
        self.lowered: tuple[datetime, float] | None = None
        self._fault_since: datetime | None = None
        self._lock = asyncio.Lock()
        self._situation: Hashable = None
        self._missing_since: datetime | None = None
        self._planned = self._only_foreseen = False
        self._errors: set[str] = set()
        self._unsubscribe: CALLBACK_TYPE | None = None
        self._cancel_timer: CALLBACK_TYPE | None = None

    @property
    def devices(self) -> set[str]:
        """The entities that the load drives."""
        return set(self.load.driven_entities(self.load.config))

    @property
    def _entity_ids(self) -> set[str]:
        return {*self.devices, *filter(None, self.load.sensors)}

    def start(self) -> None:
        """Begin to follow the devices."""
        self._unsubscribe = async_track_state_change_event(
            self._hass, self._entity_ids, self._on_change
        )
        self.update()

    def stop(self) -> None:
        """Count the work done so far, and leave the devices as they are."""
        self.update()
        if self._unsubscribe is not None:
            self._unsubscribe()
            self._unsubscribe = None
            clear(self._hass, self.load.id)
        self._arm(dt_util.utcnow())

    @callback
    def _on_change(self, _: Event[EventStateChangedData] | datetime) -> None:
        self.act()

    def act(self) -> asyncio.Task[None]:
        """Decide now, and drive the devices in a task."""
        self.update()
        return self._hass.async_create_task(self._async_drive(), f"slotwise {self.load.id}")

    def need(self, timeline: Timeline, site: Site) -> Load | None:
        """Return the load's part of the problem."""
        load, need = self.load, None
        with self._contained("planning"):
            need = None if load.blind else load.need(timeline, site)
            self._only_foreseen = need is None
            need = need or load.foreseen(timeline, site)
        load.reconsider, self._planned = False, not load.blind
        return need

    async def async_prepare(self) -> None:
        """Let the load fetch what it needs for planning."""
        with self._contained("preparing"):
            await self.load.async_prepare(dt_util.utcnow())

    def cap(self, cap_kw: float | None) -> None:
        """Limit the load's power, or lift the limit, and plan around that."""
        load = self.load
        eased = load.cap_kw is not None and (cap_kw is None or cap_kw > load.cap_kw)
        before, load.cap_kw = load.progress.level, cap_kw
        self.act()
        load.reconsider |= eased
        if eased or load.progress.level < before:
            self._host.request_plan()

    def adopt(self, outlook: Outlook) -> None:
        """Follow a new plan. One made without the load's readings says nothing about it."""
        agenda = Agenda(outlook, outlook.plan.loads.get(self.load.id))
        if self._only_foreseen:
            agenda = Agenda(outlook, None, foreseen=tuple(agenda.runs))
        self.load.agenda = agenda if self._planned else None

    def update(self) -> None:
        """Read the devices, decide, and publish the result."""
        if self._unsubscribe is None:
            return
        load, now = self.load, dt_util.utcnow()
        news: list[Announcement] = []
        self.status, self.reason = Status.FAULT, Reason.INTERNAL_ERROR
        with self._contained("updating"):
            self._observe(now)
            fault = self._fault(now)
            if not load.blind and load.agenda is not None:
                self._decide(now, load.agenda)
            elif load.blind and fault is not None:
                load.progress.level = 0
            self.status, self.reason = status_of(load, fault, now)
            self._report(now)
            news = announcements(load, self.status, self.reason, now)
            self._arm(now)
        self._host.load_updated(self, news)

    def _decide(self, now: datetime, agenda: Agenda) -> None:
        load, before = self.load, self.load.progress.level
        before_kw = min(load.draws_kw[before], load.power_kw)
        load.progress.level = level = load.decide(now, agenda)
        if level != before and load.cap_kw is None and before_kw > load.draws_kw[level]:
            self.lowered = now, before_kw - load.draws_kw[level]

    def _observe(self, now: datetime) -> None:
        load, progress = self.load, self.load.progress
        load.observe(now)
        for channel in load.channels:
            by_hand = progress.override is not None and progress.override.by_hand
            if channel.observe(now, let_go=by_hand) and load.in_control:
                load.changed_by_hand(channel, now)
        load.expire(now)
        if load.blind or self._device_away or self._deleted:
            self._missing_since = self._missing_since or now
        else:
            self._missing_since = None
        situation = (load.situation(), load.blind, progress.request, progress.override)
        if situation != self._situation:
            if self._situation is not None:
                # A reading that comes late after a restart must not stop what is running.
                load.reconsider |= load.agenda is not None or not progress.level
                self._host.request_plan()
            self._situation = situation

    @property
    def _device_away(self) -> bool:
        return self.load.expected and not all(channel.available for channel in self.load.channels)

    @property
    def _deleted(self) -> list[str]:
        """The entities that Home Assistant knows nothing of."""
        registry = er.async_get(self._hass)
        known = (self._hass.states.get, registry.async_get)
        return sorted(item for item in self._entity_ids if not any(find(item) for find in known))

    def _fault(self, now: datetime) -> Reason | None:
        load = self.load
        if self._errors - {"updating", "preparing"}:
            return Reason.INTERNAL_ERROR
        if self._missing_since is not None and now - self._missing_since >= GRACE:
            if self._deleted:
                return Reason.ENTITY_MISSING
            return Reason.DEVICE_UNAVAILABLE if self._device_away else Reason.SENSOR_UNAVAILABLE
        if self.hands.out_of_budget(now):
            return Reason.COMMAND_BUDGET
        failing = load.stalled or any(channel.failing for channel in load.channels)
        return Reason.NO_RESPONSE if failing else None

    def _report(self, now: datetime) -> None:
        """Raise a repair issue for a fault that lasts, or that will not pass by itself."""
        if self.status is not Status.FAULT and self._fault_since is None:
            return
        if self._fault_since is None:
            LOGGER.info("%r cannot be run: %s", self.load.name, self.reason)
        elif self.status is not Status.FAULT:
            LOGGER.info("%r is back", self.load.name)
        self._fault_since = (self._fault_since or now) if self.status is Status.FAULT else None
        lasting = self._fault_since is not None and (
            self.reason is Reason.ENTITY_MISSING or now - self._fault_since >= REPORT_AFTER
        )
        cause = phrase(self._hass, f"fault_{self.reason}", entities=", ".join(self._deleted))
        report(self._hass, "load_fault", lasting, self.load.id, name=self.load.name, cause=cause)

    def _arm(self, now: datetime) -> None:
        """Set the one timer for the next thing that falls due inside a slot."""
        if self._cancel_timer is not None:
            self._cancel_timer()
            self._cancel_timer = None
        if self._unsubscribe is None:
            return
        load, progress = self.load, self.load.progress
        moments = [
            load.wake_at(now),
            progress.override and progress.override.until,
            progress.request and progress.request.ready_by,
            self._missing_since and self._missing_since + GRACE,
            *(channel.retry_at for channel in load.channels),
        ]
        if ahead := [moment for moment in moments if moment is not None and moment > now]:
            self._cancel_timer = async_track_point_in_utc_time(
                self._hass, self._on_change, min(ahead)
            )

    async def _async_drive(self) -> None:
        async with self._lock:
            if self._unsubscribe is None:
                return
            before = self._drive_state()
            with self._contained("driving"):
                await self._async_drive_or_leave(dt_util.utcnow())
            if before != self._drive_state():
                self.update()
            elif "updating" not in self._errors:
                self._arm(dt_util.utcnow())

    def _drive_state(self) -> Hashable:
        """Return what sending can change without any entity showing it."""
        load = self.load
        channels = tuple((channel.failing, channel.read()) for channel in load.channels)
        return (
            load.progress.driven,
            load.running,
            channels,
            self.hands.out_of_budget(dt_util.utcnow()),
        )

    async def _async_drive_or_leave(self, now: datetime) -> None:
        load = self.load
        if load.hands_off:
            # The device is the person's now, so there is nothing to hand back either.
            self.hands.let_go()
        elif (
            not load.in_control
            or self._errors - {"driving", "preparing"}
            or self.hands.out_of_budget(now)
        ):
            await self.hands.async_give_back()
        elif load.blind:
            if self._fault(now) is not None:
                await self.hands.async_give_back()
        elif load.agenda is not None:
            hurried = load.hurried(now)
            for channel in load.channels:
                channel.hurried = hurried
            await self.hands.async_drive(now)
            if self.hands.out_of_budget(now):
                await self.hands.async_give_back()

    async def async_retire(self, kept: Collection[str] = ()) -> None:
        """Stop for good, and give back the devices that a new runner has not `kept`."""
        self.stop()
        self.hands.leave_alone(kept)
        async with self._lock:
            with self._contained("driving"):
                await self.hands.async_give_back()

    async def async_shut_down(self) -> None:
        """Make the devices safe for the time that Home Assistant is down."""
        self.stop()
        with self._contained("driving"):
            await self.hands.async_shut_down()

    @contextmanager
    def _contained(self, doing: str) -> Iterator[None]:
        try:
            yield
        except Exception:
            if doing not in self._errors:
                LOGGER.exception("Error while %s %r", doing, self.load.name)
            self._errors.add(doing)
        else:
            self._errors.discard(doing)
