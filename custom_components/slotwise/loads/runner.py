"""Runs one controller: listens to its devices, wakes it on time and contains its faults."""

import asyncio
from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any, Protocol

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HassJob, callback
from homeassistant.helpers.event import async_call_later, async_track_state_change_event
from homeassistant.util import dt as dt_util

from ..active_plan import ActivePlan, LoadSchedule
from ..const import LOGGER
from ..devices.attribution import track_other_calls
from ..devices.budget import Budgets
from ..helpers.clock import Clock
from ..helpers.issues import clear
from ..helpers.timeline import Timeline
from ..planner import Load, Site
from .announcements import Announcement, announcements, status_of
from .controller import Controller, Limit
from .device_control import DeviceControl
from .facts import LoadFacts
from .faults import Faults
from .status import Reason, Status

# Entities are written at most this often for a reading alone.
PUBLISH_EVERY = timedelta(minutes=1)
# How often a device that waits to be handed back looks for room under the limit.
LOOK_FOR_ROOM_EVERY = timedelta(minutes=1)


class Limits(Protocol):
    """The grid limit and the circuits, which every command has to pass."""

    def limit_for(self, load: Controller, level: int, now: datetime) -> Limit | None:
        """Return what keeps a load that is in control from a level, if anything does."""

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return the most that a load could be left to draw."""

    def grant(self, load: Controller, level: int, now: datetime) -> None:
        """Take note of the level that a load is about to be sent."""

    def release(self, load: Controller) -> None:
        """Weigh a load afresh, since a person has changed it."""


class Host(Protocol):
    """What a runner needs of the site."""

    budgets: Budgets
    clock: Clock

    @property
    def limits(self) -> Limits:
        """The limits that all loads share."""

    def request_plan(self) -> None:
        """Plan again soon."""

    def load_read(self, runner: Runner) -> None:
        """Take a load's state after each look at it."""

    def publish(self, runner: Runner, news: list[Announcement]) -> None:
        """Show a load's state."""


class Runner:
    """The timers and listeners of one load. A slow or broken load holds up only its own."""

    def __init__(self, host: Host, controller: Controller, data: Mapping[str, Any]) -> None:
        """Wrap a controller; nothing happens before `start`."""
        self._host = host
        self.load = controller
        # Its settings as they are stored.
        self.data = data
        self._facts: LoadFacts | None = None
        self._hass = controller.hass
        self.status = Status.WAITING
        self.reason = Reason.PLANNING
        self.device_control = DeviceControl(controller, host.budgets, self.act)
        self._faults = Faults(controller, self.device_control, self._entity_ids)
        self._fault: Reason | None = None
        self._lock = asyncio.Lock()
        self._drives: set[asyncio.Task[None]] = set()
        self._replan_key: Hashable = None
        self._look_due = False
        self._planned = False
        self._only_foreseen = False
        self._errors: set[str] = set()
        # The plan that was in force when a circuit began to hold the load back.
        self._waiting_with: LoadSchedule | None = None
        self._published: tuple[Hashable, datetime] | None = None
        self._publish_at: datetime | None = None
        self._subscriptions: list[CALLBACK_TYPE] = []
        self._cancel_timer: CALLBACK_TYPE | None = None

    @property
    def devices(self) -> set[str]:
        """The entities that the load drives."""
        return set(self.load.settings.driven_entities)

    @property
    def _entity_ids(self) -> set[str]:
        return {*self.devices, *filter(None, self.load.sensors)}

    @property
    def facts(self) -> LoadFacts:
        """What the load said of itself at its last update."""
        if self._facts is None:
            self._facts = self.load.facts(dt_util.utcnow())
        return self._facts

    @property
    def started(self) -> bool:
        """Whether it follows its devices."""
        return bool(self._subscriptions)

    @property
    def finished(self) -> bool:
        """Whether a load that has been removed has nothing left to hand back."""
        return not self.load.progress.driven or (
            self._fault is Reason.ENTITY_MISSING and bool(self.devices & {*self._faults.deleted})
        )

    def start(self) -> None:
        """Begin to follow the devices."""
        self._subscriptions = [
            async_track_state_change_event(self._hass, self._entity_ids, self._on_state),
            track_other_calls(self._hass, self.devices, self._on_other_call),
        ]
        self.update()

    def stop(self, *, counting: bool = True) -> None:
        """Count the work done so far, break off any command, and leave the devices as they are."""
        if counting:
            self.update()
        if self.started:
            clear(self._hass, self.load.id)
        while self._subscriptions:
            self._subscriptions.pop()()
        self._arm(dt_util.utcnow())
        for task in self._drives - {asyncio.current_task()}:
            task.cancel()
        self.device_control.abort()

    def retire(self, kept: Collection[str] = ()) -> None:
        """Only hand the devices back from now on, apart from those that another load has `kept`."""
        self.load.retired = True
        self.load.schedule = None
        self.load.limit = None
        self.device_control.leave_alone(kept)

    @callback
    def _on_state(self, event: Event[EventStateChangedData]) -> None:
        if self._look_due:
            return
        if event.data["entity_id"] in self.devices and self.load.settings.status_entity:
            # The status that explains a move may be written just after it, in the same poll.
            self._look_due = True
            self._hass.async_create_task(self._async_look(), "slotwise look", eager_start=False)
        else:
            self.react()

    async def _async_look(self) -> None:
        self._look_due = False
        self.react()

    @callback
    def _on_timer(self, _: object) -> None:
        self.react()

    def _on_other_call(self, entity_id: str) -> None:
        for actuator in self.load.actuators:
            if entity_id in actuator.entity_ids:
                actuator.note_other_call(dt_util.utcnow())
                # They may confirm what a limit has done, which changes no state.
                self.device_control.forget_personal()

    def act(self) -> None:
        """Decide now, and drive the devices in a task."""
        self.update()
        self._drive_soon()

    def react(self) -> None:
        """Do the same for a reading or a timer, which may leave this load as it is."""
        self.update(for_reading=True)
        self._drive_soon()

    async def async_act(self) -> None:
        """Decide, and wait for the commands to be sent."""
        self.update()
        await self._async_drive()

    def _drive_soon(self) -> None:
        if not self.started:
            return
        task = self._hass.async_create_task(self._async_drive(), f"slotwise {self.load.id}")
        if not task.done():
            self._drives.add(task)
            task.add_done_callback(self._drives.discard)

    def need(self, timeline: Timeline, site: Site) -> Load | None:
        """Return the load's part of the problem."""
        load = self.load
        need = None
        with self._contained("planning"):
            need = None if load.cannot_plan else load.need(timeline, site)
            self._only_foreseen = need is None
            need = need or load.foreseen(timeline, site)
        load.may_change_slot = False
        self._planned = not load.cannot_plan
        return need

    async def async_prepare(self) -> None:
        """Let the load fetch what it needs for planning."""
        with self._contained("preparing"):
            await self.load.async_prepare(dt_util.utcnow())

    def adopt(self, active_plan: ActivePlan) -> None:
        """Follow a new plan. One made without the load's readings says nothing about it."""
        load_id = self.load.id
        need = next((item for item in active_plan.problem.loads if item.id == load_id), None)
        schedule = LoadSchedule(active_plan, active_plan.plan.loads.get(load_id), need)
        if self._only_foreseen:
            schedule = LoadSchedule(active_plan, None, need, foreseen=tuple(schedule.runs))
        self.load.schedule = schedule if self._planned else None

    def update(self, *, for_reading: bool = False) -> None:
        """Read the devices, decide, and publish the result."""
        self._facts = None
        if not self.started:
            return
        load = self.load
        now = self._host.clock.now()
        news: list[Announcement] = []
        self.status = Status.FAULT
        self.reason = Reason.INTERNAL_ERROR
        with self._contained("updating"):
            self._observe(now)
            broken = self._errors - {"updating", "preparing"}
            self._fault = Reason.INTERNAL_ERROR if broken else self._faults.find(now)
            self._decide(now)
            self.status, self.reason = status_of(load, self._fault, now)
            self._faults.report(self.reason if self.status is Status.FAULT else None, now)
            self._faults.report_hand_back(now)
            news = announcements(load, self.status, self.reason, now)
        self._publish(news, now, for_reading)
        if "updating" not in self._errors:
            self._arm(now)
        self._host.load_read(self)

    def _publish(self, news: list[Announcement], now: datetime, for_reading: bool) -> None:
        progress = self.load.progress
        shown = self.status, self.reason, progress.level, progress.milestones(), self._replan_key
        if for_reading and not news and self._published is not None:
            shown_before, published_at = self._published
            if shown == shown_before and now < published_at + PUBLISH_EVERY:
                self._publish_at = published_at + PUBLISH_EVERY
                return
        self._published = shown, now
        self._publish_at = None
        self._host.publish(self, news)

    def _observe(self, now: datetime) -> None:
        load = self.load
        progress = load.progress
        for actuator in load.actuators:
            if (move := actuator.observe(now, let_go=load.by_hand)) is None:
                continue
            if load.in_control:
                before = progress.override
                load.moved(actuator, move, now)
                if progress.override is not before:
                    self.device_control.forget_personal()
                    self._host.limits.release(load)
            elif self.device_control.giving_back_since is not None:
                self.device_control.let_go()
        load.observe(now)
        load.expire(now)
        self._faults.observe(now)
        replan_key = (load.replan_key(), load.cannot_plan, progress.request, progress.override)
        if replan_key != self._replan_key:
            if self._replan_key is not None and not load.retired:
                # A reading that comes late after a restart must not stop what is running.
                load.may_change_slot |= load.schedule is not None or not progress.level
                self._host.request_plan()
            self._replan_key = replan_key

    def _falls_back(self, now: datetime) -> bool:
        """Tell whether a load that is in control has to be left to its own devices."""
        load = self.load
        if load.all_taken_over:
            return False
        broken = bool(self._errors - {"driving", "preparing"})
        return (
            broken
            or self.device_control.out_of_budget(now)
            or (load.cannot_plan and self._fault is not None)
        )

    def _decide(self, now: datetime) -> None:
        load = self.load
        if load.cannot_plan and self._fault is not None:
            load.progress.level = 0
        if load.cannot_plan or load.schedule is None:
            return
        level = load.want(now, load.schedule)
        if not self._falls_back(now):
            level = self._within_limits(level, now)
        load.commit(level, now, load.schedule)

    def _within_limits(self, level: int, now: datetime) -> int:
        """Return the nearest level that the limits allow. Every command passes through here."""
        load = self.load
        limits = self._host.limits
        before = load.limit
        load.wanted_level = level
        load.limit = limits.limit_for(load, level, now) if load.obeys_limits else None
        allowed = level if load.limit is None else load.level_within(level, load.limit.kw, now)
        if load.obeys_limits:
            limits.grant(load, allowed, now)
        self._plan_around(before, held_back=allowed != level)
        return allowed

    def _plan_around(self, before: Limit | None, *, held_back: bool) -> None:
        """Plan again when a limit has taken from the load, or has given back."""
        load = self.load
        limit = load.limit
        eased = False
        if before is not None and before.reason is Reason.GRID_LIMIT:
            eased = limit is None or limit.kw > before.kw
        if held_back and not load.at_grid_limit:
            self._waiting_with = self._waiting_with or load.schedule
        elif self._waiting_with is not None and limit is None:
            # A wait for a neighbour's switch is no news, unless it has outlasted a plan.
            eased |= self._waiting_with is not load.schedule
            self._waiting_with = None
        load.may_change_slot |= eased
        if eased or (held_back and load.at_grid_limit and limit != before):
            self._host.request_plan()

    def _arm(self, now: datetime) -> None:
        """Set the one timer for the next thing that falls due inside a slot."""
        if self._cancel_timer is not None:
            self._cancel_timer()
            self._cancel_timer = None
        if not self.started:
            return
        progress = self.load.progress
        moments = [
            *self.load.wake_times(now),
            *self._faults.wake_times(),
            progress.override.until if progress.override else None,
            progress.request.ready_by if progress.request else None,
            self.device_control.watched_until,
            self._publish_at,
        ]
        for actuator in self.load.actuators:
            moments += actuator.wake_times()
        if self.device_control.giving_back_since is not None:
            moments.append(now + LOOK_FOR_ROOM_EVERY)
        if ahead := [moment for moment in moments if moment is not None and moment > now]:
            job = HassJob(self._on_timer, cancel_on_shutdown=True)
            self._cancel_timer = async_call_later(self._hass, min(ahead) - now, job)

    async def _async_drive(self) -> None:
        async with self._lock:
            if not self.started:
                return
            before = self._drive_state()
            with self._contained("driving"):
                await self._async_drive_or_leave(dt_util.utcnow())
            if before != self._drive_state():
                self.update(for_reading=True)
            elif "updating" not in self._errors:
                self._arm(dt_util.utcnow())

    def _drive_state(self) -> Hashable:
        """Return what sending can change without any entity showing it."""
        load = self.load
        actuators = tuple((item.failing, item.confirmed, item.read()) for item in load.actuators)
        out_of_budget = self.device_control.out_of_budget(dt_util.utcnow())
        return load.progress.driven, load.running, actuators, out_of_budget

    async def _async_drive_or_leave(self, now: datetime) -> None:
        load = self.load
        if not load.in_control:
            await self._async_release(now)
            return
        if not self._falls_back(now) and (
            load.all_taken_over or not (load.cannot_plan or load.schedule is None)
        ):
            await self.device_control.async_drive(now)
        # That may have spent the last of the budget.
        if self._falls_back(now) and not load.away_from_home:
            level = self._within_limits(load.own_level, now)
            load.progress.driven |= load.limit is not None
            if load.progress.driven:
                await self.device_control.async_give_back(level, now)

    async def _async_release(self, now: datetime) -> None:
        """Hand the devices back for good, once there is room for them."""
        load = self.load
        if load.all_taken_over:
            self.device_control.let_go()
        if not load.progress.driven or load.away_from_home:
            return
        limits = self._host.limits
        level = self.device_control.back_level
        if not level and load.own_level:
            level = load.level_within(load.own_level, limits.room_kw(load, now), now)
            limits.grant(load, level, now)
        await self.device_control.async_give_back(level, now)

    async def async_shut_down(self) -> None:
        """Make the devices safe for the time that Home Assistant is down."""
        self.stop()
        with self._contained("driving"):
            await self.device_control.async_shut_down()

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
