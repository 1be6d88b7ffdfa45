"""Runs one controller: listens to its devices, wakes it on time and contains its faults."""

import asyncio
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any, Protocol

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.event import (
    async_track_point_in_utc_time,
    async_track_state_change_event,
)
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from ..outlook import Agenda, Outlook
from ..planner import Load, Site
from ..timeline import Timeline
from .controller import Controller
from .report import Announcement, announcements, status_of
from .status import Reason, Status

# Entities come and go for a moment at every restart.
GRACE = timedelta(minutes=5)


class Host(Protocol):
    """What a runner tells the coordinator."""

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
        self._lock = asyncio.Lock()
        self._situation: Hashable = None
        self._missing_since: datetime | None = None
        self._errors: set[str] = set()
        self._unsubscribe: CALLBACK_TYPE | None = None
        self._cancel_timer: CALLBACK_TYPE | None = None

    @property
    def devices(self) -> set[str]:
        """The entities that the load drives."""
        return {channel.entity_id for channel in self.load.channels}

    def start(self) -> None:
        """Begin to follow the devices."""
        entity_ids = {*self.devices, *filter(None, self.load.sensors)}
        self._unsubscribe = async_track_state_change_event(self._hass, entity_ids, self._on_change)
        self.update()

    def stop(self) -> None:
        """Count the work done so far, and leave the devices as they are."""
        self.update()
        if self._unsubscribe is not None:
            self._unsubscribe()
            self._unsubscribe = None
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
        load.reconsider = False
        return need

    def adopt(self, outlook: Outlook) -> None:
        """Follow a new plan."""
        self.load.agenda = Agenda(outlook, outlook.plan.loads.get(self.load.id))

    def update(self) -> None:
        """Read the devices, decide, and publish the result."""
        if self._unsubscribe is None:
            return
        load, now = self.load, dt_util.utcnow()
        news: list[Announcement] = []
        self.status, self.reason = Status.FAULT, Reason.INTERNAL_ERROR
        with self._contained("updating"):
            self._observe(now)
            if load.blind:
                load.progress.level = 0
            elif load.agenda is not None:
                load.progress.level = load.decide(now, load.agenda)
            self.status, self.reason = status_of(load, self._fault(now), now)
            news = announcements(load, self.status, self.reason, now)
            self._arm(now)
        self._host.load_updated(self, news)

    def _observe(self, now: datetime) -> None:
        load, progress = self.load, self.load.progress
        load.observe(now)
        for channel in load.channels:
            if channel.observe(now) and load.in_control:
                load.changed_by_hand(channel, now)
        load.expire(now)
        if load.blind or any(channel.state is None for channel in load.channels):
            self._missing_since = self._missing_since or now
        else:
            self._missing_since = None
        situation = (load.situation(), load.blind, progress.request, progress.override)
        if situation != self._situation:
            if self._situation is not None:
                load.reconsider = True
                self._host.request_plan()
            self._situation = situation

    def _fault(self, now: datetime) -> Reason | None:
        if self._errors - {"updating"}:
            return Reason.INTERNAL_ERROR
        if self._missing_since is not None and now - self._missing_since >= GRACE:
            lost = any(channel.state is None for channel in self.load.channels)
            return Reason.DEVICE_UNAVAILABLE if lost else Reason.SENSOR_UNAVAILABLE
        return (
            Reason.NO_RESPONSE if any(channel.failing for channel in self.load.channels) else None
        )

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
            load, now = self.load, dt_util.utcnow()
            failing = [channel.failing for channel in load.channels]
            driven = load.progress.driven
            with self._contained("driving"):
                await self._async_drive_or_leave(now)
            if (driven, failing) != (load.progress.driven, [c.failing for c in load.channels]):
                self.update()
            elif "updating" not in self._errors:
                self._arm(dt_util.utcnow())

    async def _async_drive_or_leave(self, now: datetime) -> None:
        load, progress = self.load, self.load.progress
        if progress.override and progress.override.by_hand:
            # The device is the person's now, so there is nothing to hand back either.
            progress.driven = False
            for channel in load.channels:
                channel.let_go()
        elif not load.in_control or self._errors - {"driving"}:
            await self._async_hand_back()
        elif load.blind:
            if self._fault(now) is not None:
                await self._async_hand_back()
        elif load.agenda is not None:
            progress.driven = True
            await load.async_drive(now)

    async def _async_hand_back(self) -> None:
        load = self.load
        if load.progress.driven:
            await load.async_hand_back()
            # A device that is away gets its turn when it is back.
            load.progress.driven = any(channel.state is None for channel in load.channels)
        for channel in load.channels:
            channel.let_go()

    async def async_retire(self) -> None:
        """Stop for good, and give the devices back."""
        self.stop()
        async with self._lock:
            with self._contained("driving"):
                await self._async_hand_back()

    async def async_shut_down(self) -> None:
        """Make the devices safe for the time that Home Assistant is down."""
        self.stop()
        if self.load.progress.driven:
            with self._contained("driving"):
                await self.load.async_shut_down()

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
