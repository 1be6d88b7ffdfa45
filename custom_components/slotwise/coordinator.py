"""The site: keeps its loads, plans on a rolling horizon and acts at each slot's start."""

import asyncio
from collections.abc import Callable, Hashable, Mapping
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import (
    async_call_later,
    async_track_point_in_utc_time,
    async_track_state_change_event,
)
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from .active_plan import ActivePlan
from .const import (
    CONF_HORIZON_H,
    CONF_SLOT_MINUTES,
    DOMAIN,
    LOGGER,
    PLAN_LEAD,
    TRIED_PRICES,
)
from .devices.budget import Budgets
from .grid.circuits import circuits_of
from .grid.manager import GridManager
from .helpers.clock import Clock
from .helpers.issues import clear, report, report_sources
from .helpers.serialize import decode
from .helpers.store import SiteStore
from .helpers.timeline import HOUR, MINUTE, Timeline, slot_start
from .loads.announcements import Announcement
from .loads.controller import Controller
from .loads.runner import Runner
from .planner import Problem
from .runtime.load_manager import LoadManager
from .runtime.problem_builder import carry_over, make_plan, make_site, without_lost_leaders
from .runtime.renames import follow_rename
from .sources import Sources
from .sources.managed_energy import ManagedEnergy

if TYPE_CHECKING:
    from .insight.tracker import Tracker

type SlotwiseConfigEntry = ConfigEntry[Coordinator]

DEBOUNCE_S = 1
# Refining slot by slot drifts from the best plan, so now and then it starts from scratch.
THOROUGH_EVERY = 2 * HOUR
DEFAULT_COMFORT = 50.0
# Counters are saved at every so many of the clock's ticks, which come each minute.
SAVE_EVERY_TICKS = 5
# The runners of a site that is gone or disabled, while they still hand their devices back.
HANDING_BACK: HassKey[list[Runner]] = HassKey(f"{DOMAIN}_handing_back")


class Coordinator:
    """Edits take effect without a reload, so that other loads are not disturbed."""

    # Set up beside it, since it only listens.
    history: Tracker

    def __init__(self, hass: HomeAssistant, entry: SlotwiseConfigEntry) -> None:
        """Prepare; `async_load` reads the Store, and `start` begins to plan."""
        self.hass = hass
        self.entry = entry
        self.control = True
        self.comfort = DEFAULT_COMFORT
        self.clock = Clock(hass, self._on_tick, self._on_clock_step)
        self._roster = LoadManager(self)
        self.runners = self._roster.runners
        self.active_plan: ActivePlan | None = None
        # The last problem, also if planning it failed.
        self.problem: Problem | None = None
        self.failed = False
        self.progress_store = SiteStore(hass, entry.entry_id, "progress")
        self.sources_store = SiteStore(hass, entry.entry_id, "sources")
        self.managed_energy = ManagedEnergy({})
        self.budgets = Budgets(hass, {})
        self.meter = GridManager(self)
        self.sources = Sources(hass, entry.data, self.managed_energy)
        self._config: Mapping[str, Any] = entry.data
        self._circuits = circuits_of(entry.subentries, entry.subentries)
        self._lock = asyncio.Lock()
        self._started = False
        # The Store files have been deleted, and must not be written again.
        self._removed = False
        self._crashed = False
        self._ticks = 0
        self._milestones: dict[str, Hashable] = {}
        self._car_on_grid = False
        self._thorough_at: datetime | None = None
        self._subscriptions: dict[str, CALLBACK_TYPE] = {}

    @property
    def slot(self) -> timedelta:
        """The length of a slot."""
        return int(self._config[CONF_SLOT_MINUTES]) * MINUTE

    def signal(self, subject: str) -> str:
        """Name a dispatcher signal: `site`, `loads`, or a load's id."""
        return f"{DOMAIN}_{self.entry.entry_id}_{subject}"

    def controller(self, load_id: str | None) -> Controller[Any] | None:
        """Return a load, if it exists."""
        runner = self.runners.get(load_id or "")
        return runner.load if runner else None

    @property
    def limits(self) -> GridManager:
        """The limits that all loads share."""
        return self.meter

    @property
    def all_runners(self) -> list[Runner]:
        """The loads' runners, and those that only hand devices back."""
        return [*self.runners.values(), *self._roster.leaving]

    def room_kw(self, load: Controller[Any], now: datetime) -> float:
        """Return the most that the limits could leave a load."""
        return self.meter.room_kw(load, now)

    def car_on_grid(self, now: datetime) -> bool:
        """Tell whether a car charges with more than spare PV."""
        return any(runner.load.takes_from_grid(now) for runner in self.runners.values())

    def memory[T](self, load_id: str, make: Callable[[], T], meaning: object) -> T:
        """Return something of a load's that outlasts edits, unless they change its meaning."""
        return self._roster.memory(load_id, make, meaning)

    async def async_load(self) -> None:
        """Restore the site and its loads."""
        for runner in self.hass.data.pop(HANDING_BACK, ()):
            runner.stop()
        await self.meter.async_load()
        await self.progress_store.async_read(self._restore_progress)
        await self.sources_store.async_read(self._restore_sources)
        self._roster.add_all()
        if self._crashed:
            self._roster.recover_from_crash(dt_util.utcnow())

    def _restore_progress(self, stored: Mapping[str, Any]) -> None:
        """Take all that can be read, and raise at the end if anything could not."""
        self.control = decode(bool, stored.get("control", True))
        self.comfort = decode(float, stored.get("comfort", DEFAULT_COMFORT))
        self._crashed = decode(bool, stored.get("running", False))
        try:
            self._roster.restore(stored.get("loads", {}))
        finally:
            commands = stored.get("commands", {})
            self.budgets = Budgets(
                self.hass, {key: decode(list[int], commands[key]) for key in commands}
            )
            self.meter.restore_counters(stored.get("grid", {}))
            self._roster.restore_leaving(stored.get("leaving", []))

    def _restore_sources(self, stored: Mapping[str, Any]) -> None:
        self.managed_energy = ManagedEnergy(stored.get("managed_kwh", {}))
        self._make_sources(stored.get("prices", {}))

    def _make_sources(self, prices: Mapping[str, Any]) -> None:
        for feed in self.sources.feeds:
            clear(self.hass, feed.entity_id)
        self.sources = Sources(self.hass, self._config, self.managed_energy)
        # The form has just read the prices, and need not be followed by the same calls.
        self.sources.restore({**self.hass.data.pop(TRIED_PRICES, {}), **prices})

    @callback
    def start(self, _: HomeAssistant | None = None) -> None:
        """Begin, once Home Assistant has started and other integrations are there."""
        self._started = True
        self._set_budgets()
        self._subscribe(
            "renames",
            self.hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._on_registry),
        )
        self.clock.start()
        self.meter.start(self._config)
        for runner in self.all_runners:
            runner.start()
        self._arm_slot(dt_util.utcnow())
        self._plan_in_task()

    def _on_tick(self) -> None:
        self.meter.tick()
        self._ticks += 1
        if self._ticks % SAVE_EVERY_TICKS == 0:
            for runner in self.runners.values():
                if runner.load.running:
                    runner.react()
            self._save()

    def _on_clock_step(self, step: timedelta) -> None:
        """Count nothing for the jump, and start afresh, since every timer is now wrong."""
        LOGGER.info("The clock has jumped by %.0f seconds", step.total_seconds())
        for runner in self.runners.values():
            runner.load.clock_stepped(step, dt_util.utcnow())
            runner.load.schedule = None
        self.active_plan = None
        self.managed_energy.skip_gap()
        self.meter.skip_gap()
        async_dispatcher_send(self.hass, self.signal("clock"), step)
        reload = self.hass.config_entries.async_reload(self.entry.entry_id)
        self.hass.async_create_task(reload, "slotwise reload", eager_start=False)

    def _set_budgets(self) -> None:
        self.budgets.set_limits(
            (account, runner.load.config.get("daily_commands"))
            for runner in self.runners.values()
            for account in runner.device_control.accounts
        )

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if event.data["action"] == "update" and (old := event.data.get("old_entity_id")):
            self._roster.renamed[old] = event.data["entity_id"]
            follow_rename(self.hass, self.entry, old, event.data["entity_id"])

    def _follow_sources(self) -> None:
        """Listen afresh, since a source's entities may have come late, and report failures."""
        if self._started:
            entity_ids = self.sources.entity_ids
            self._subscribe(
                "sources", async_track_state_change_event(self.hass, entity_ids, self._on_source)
            )
            report_sources(self.hass, self.sources.feeds, dt_util.utcnow())

    @callback
    def _on_source(self, event: Event[EventStateChangedData]) -> None:
        """Plan again for a new series. A price that only moves on with the clock is no news."""
        old, new = event.data["old_state"], event.data["new_state"]
        current_only = any(
            feed.entity_id == event.data["entity_id"] for feed in self.sources.by_state
        )
        if old is None or new is None or old.attributes != new.attributes or current_only:
            self.request_plan()

    def _subscribe(self, name: str, cancel: CALLBACK_TYPE | None) -> None:
        if previous := self._subscriptions.pop(name, None):
            previous()
        if cancel is not None:
            self._subscriptions[name] = cancel

    def _arm_slot(self, now: datetime) -> None:
        start = slot_start(now, self.slot) + self.slot
        self._subscribe("slot", async_track_point_in_utc_time(self.hass, self._on_slot, start))
        if start - PLAN_LEAD > now:
            timer = async_track_point_in_utc_time(self.hass, self._plan_in_task, start - PLAN_LEAD)
            self._subscribe("lead", timer)

    @callback
    def _on_slot(self, _: datetime) -> None:
        """Act on the last good plan, whether or not a newer one is on its way."""
        self._arm_slot(dt_util.utcnow())
        self.act()

    def act(self) -> None:
        """Carry out the running slot, and publish the site's state."""
        now = self.clock.now()
        # Those that the plan turns down go first, to make room. So do small ones that are
        # handed back, since a charger can take what is left.
        order = sorted(self.all_runners, key=lambda runner: _rise_kw(runner.load, now))
        # All decide before any is driven, since a load may wait for another.
        for runner in order:
            runner.update()
        for runner in order:
            runner.react()
        self._note_milestones("site", (self.control, self.comfort))
        async_dispatcher_send(self.hass, self.signal("site"))

    @callback
    def request_plan(self, _: object = None) -> None:
        """Plan again soon, once for a burst of changes."""
        if self._started and "debounce" not in self._subscriptions:
            self._subscribe("debounce", async_call_later(self.hass, DEBOUNCE_S, self._plan_in_task))

    @callback
    def _plan_in_task(self, _: datetime | None = None) -> None:
        # One plan at a time, so a slow solver is not given a queue.
        self._subscribe("debounce", None)
        if self._lock.locked():
            self.request_plan()
        else:
            self.entry.async_create_task(self.hass, self.async_plan(), "plan")

    async def async_plan(self, *, afresh: bool = False) -> None:
        """Plan now and act on the result. With `afresh`, the running slot may change too."""
        async with self._lock:
            if not self._started:
                return
            try:
                await self._async_plan(afresh)
            except Exception:
                if not self.failed:
                    LOGGER.exception("Planning failed; the last plan stays in force")
                self.failed = True
            else:
                self.failed = False
            if self._started:
                self.act()

    async def _async_plan(self, afresh: bool) -> None:
        await self.sources.async_refresh(dt_util.utcnow())
        self._follow_sources()
        await asyncio.gather(*(runner.async_prepare() for runner in self.runners.values()))
        timeline = Timeline.at(self.clock.now(), self.slot, self._config[CONF_HORIZON_H] * HOUR)
        inputs = self.sources.inputs(timeline)
        known = {
            "prices": self.sources.stored(),
            "managed_kwh": self.managed_energy.stored(timeline.now),
        }
        self.sources_store.save(known)
        site = make_site(self._config, timeline, inputs, self.meter)
        runners = list(self.runners.values())
        for runner in runners:
            runner.update()
            runner.load.may_change_slot |= afresh
        self._subscribe("debounce", None)
        routine = (
            self._thorough_at is not None
            and timeline.now < self._thorough_at + THOROUGH_EVERY
            and not any(runner.load.may_change_slot for runner in runners)
        )
        previous = carry_over(self.active_plan, timeline, inputs, routine=routine)
        if previous is None or not previous.routine:
            self._thorough_at = timeline.now
        if site.peaks and self.meter.unmanaged_kw is not None:
            # A level that merely stands would count as a planned peak, and go undefended.
            for runner in runners:
                runner.load.may_change_slot = True
        needs = [need for runner in runners if (need := runner.need(timeline, site))]
        circuits = circuits_of(self.entry.subentries, {need.id for need in needs})
        self.problem = problem = Problem(site, without_lost_leaders(needs), previous, circuits)
        plan = await self.hass.async_add_executor_job(make_plan, problem, self.slot)
        report(
            self.hass, "solver_failed", plan.solver_error is not None, error=plan.solver_error or ""
        )
        self.active_plan = ActivePlan(timeline, inputs, problem, plan)
        for runner in runners:
            runner.adopt(self.active_plan)

    def load_read(self, runner: Runner) -> None:
        """Count a load's energy, let the limits follow it, and save its starts and ends."""
        load = runner.load
        now = dt_util.utcnow()
        self.meter.load_read(load, now)
        if load.retired:
            self._follow_leaving(runner)
            return
        self.managed_energy.note(load.id, now, load.power_kw if load.consumes else 0)
        self._note_milestones(load.id, load.progress.milestones())
        async_dispatcher_send(self.hass, self.signal("reading"), load.id)
        if load.consumes and self.car_on_grid(now) != self._car_on_grid:
            self._car_on_grid = not self._car_on_grid
            # A battery may have to keep out of the car's way.
            for other in self.runners.values():
                if not other.load.consumes:
                    other.react()

    def _follow_leaving(self, runner: Runner) -> None:
        if not (runner.started and runner.finished):
            return
        runner.stop(counting=False)
        if runner in self._roster.leaving:
            self._roster.leaving.remove(runner)
        self._save()

    def publish(self, runner: Runner, news: list[Announcement]) -> None:
        """Show a load's state."""
        if not runner.load.retired:
            async_dispatcher_send(self.hass, self.signal(runner.load.id), news)

    def _note_milestones(self, subject: str, milestones: Hashable) -> None:
        if self._milestones.get(subject) != milestones:
            self._milestones[subject] = milestones
            self._save()

    def _save(self) -> None:
        if self._removed:
            return
        self.progress_store.save(
            {
                "control": self.control,
                "comfort": self.comfort,
                # It is still set at the next start if the host has gone down without warning.
                "running": self._started,
                "loads": self._roster.stored(),
                "leaving": self._roster.stored_leaving(),
                "commands": {key: list(times) for key, times in self.budgets.sent.items()},
                "grid": self.meter.counters(),
            }
        )

    async def async_apply_edits(self) -> None:
        """Bring the site and its loads into line with the config entry."""
        subentries, edited = self.entry.subentries, self.entry.data != self._config
        if edited:
            self._config = self.entry.data
            self._make_sources(
                {
                    self._roster.current_name(key): known
                    for key, known in self.sources.stored().items()
                }
            )
            if self._started:
                self.meter.start(self._config)
                self._arm_slot(dt_util.utcnow())
        circuits, self._circuits = self._circuits, circuits_of(subentries, subentries)
        loads_edited = self._roster.follow_edits(started=self._started)
        self._set_budgets()
        self.meter.follow_loads()
        async_dispatcher_send(self.hass, self.signal("loads"))
        if loads_edited:
            self._save()
            await asyncio.gather(*(runner.async_act() for runner in [*self._roster.leaving]))
        if edited or loads_edited or circuits != self._circuits:
            self._thorough_at = None
            await self.async_plan(afresh=circuits != self._circuits)
        self._roster.renamed.clear()

    async def async_stop(self, *, shutting_down: bool = False) -> None:
        """Stop planning and save. Devices stay as they are, unless that is unsafe."""
        self.clock.now()
        self.clock.stop()
        self._started = False
        for name in list(self._subscriptions):
            self._subscribe(name, None)
        self.meter.stop()
        runners = self.all_runners
        for runner in runners:
            runner.stop()
        if shutting_down:
            await asyncio.gather(*(runner.async_shut_down() for runner in runners))
        self._save()
        await self.progress_store.async_flush()
        await self.sources_store.async_flush()
        await self.meter.store.async_flush()

    async def async_hand_back(self, *, removed: bool = False) -> None:
        """Give every device back, since the site is disabled or removed. It has been stopped."""
        self._removed = removed
        self.meter.configure(self._config)
        now = dt_util.utcnow()
        for runner in self.all_runners:
            runner.retire()
        runners = sorted(self.all_runners, key=lambda runner: _rise_kw(runner.load, now))
        self.hass.data[HANDING_BACK] = runners
        for runner in runners:
            runner.start()
        await asyncio.gather(*(runner.async_act() for runner in runners))


def _rise_kw(load: Controller[Any], now: datetime) -> float:
    """Return by how much a load is about to go up."""
    if not load.in_control:
        return load.draws_kw[load.own_level]
    planned_kw = load.schedule.power_at(now) if load.schedule else 0
    return float(planned_kw - load.draws_kw[load.progress.level])
