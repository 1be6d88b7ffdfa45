"""The site's loads: their runners, their saved progress, and what they may know of each other."""

import asyncio
from collections.abc import Callable, Hashable, Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Event, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..devices.budget import Budgets
from ..grid.manager import GridManager
from ..grid.site_state import SiteState
from ..helpers.serialize import decode, encode
from ..helpers.store import SiteStore
from ..helpers.wiring import Wiring
from ..loads.announcements import Announcement
from ..loads.controller import Controller
from ..loads.runner import Runner
from ..sources import Sources
from .renames import follow_rename
from .runner_set import RunnerSet
from .site_sources import SiteSources

DEFAULT_COMFORT = 50.0
# The runners of a site that is gone or disabled, while they still hand their devices back.
HANDING_BACK: HassKey[list[Runner]] = HassKey(f"{DOMAIN}_handing_back")


class LoadManager:
    """The loads' `Home` and their runners' `Host`."""

    def __init__(self, state: SiteState, grid: GridManager, sources: SiteSources) -> None:
        """Prepare; `async_load` reads the Store, and `start` begins to follow the devices."""
        self.hass = state.hass
        self.clock = state.clock
        self.runners = state.runners
        self.limits = grid
        self.control = True
        self.comfort = DEFAULT_COMFORT
        # When the household returns, or last returned.
        self.away_until: datetime | None = None
        self.sidebar = True
        self.budgets = Budgets(state.hass, {})
        self.store = SiteStore(state.hass, state.entry.entry_id, "progress")
        self._state = state
        self._sources = sources
        self._runner_set = RunnerSet(state, self, self)
        self._started = False
        self._crashed = False
        # The Store files have been deleted, and must not be written again.
        self._removed = False
        self._milestones: dict[str, Hashable] = {}
        self._car_on_grid = False
        self._stop_renames: CALLBACK_TYPE | None = None

    @property
    def wiring(self) -> Wiring:
        """The connection's phases and voltage."""
        return Wiring.of(self._state.entry.data)

    @property
    def sources(self) -> Sources:
        """Prices, sun and weather."""
        return self._sources.current

    @property
    def grid_kw(self) -> float | None:
        """What the grid meter says."""
        return self.limits.grid_kw

    def controller(self, load_id: str | None) -> Controller | None:
        """Return a load, if it exists."""
        runner = self.runners.get(load_id or "")
        return runner.load if runner else None

    @property
    def controllers(self) -> list[Controller]:
        """All loads that have not been removed."""
        return [runner.load for runner in self.runners.values()]

    def look_again(self, load: Controller) -> None:
        """Have a load decide afresh, once the load that asks for this has had its turn."""

        async def async_look() -> None:
            if runner := self.runners.get(load.id):
                runner.act()

        self.hass.async_create_task(async_look(), "slotwise look", eager_start=False)

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return the most that the limits could leave a load."""
        return self.limits.room_kw(load, now)

    def car_on_grid(self, now: datetime) -> bool:
        """Tell whether a car charges with more than spare PV."""
        return any(runner.load.takes_from_grid(now) for runner in self.runners.values())

    def memory[T](self, load_id: str, make: Callable[[], T], meaning: object) -> T:
        """Return something of a load's that outlasts edits, unless they change its meaning."""
        return self._runner_set.memory(load_id, make, meaning)

    def request_plan(self) -> None:
        """Plan again soon."""
        self._state.request_plan()

    async def async_load(self) -> None:
        """Restore the switches and the loads."""
        for runner in self.hass.data.pop(HANDING_BACK, ()):
            runner.stop()
        await self.store.async_read(self._restore)
        self._runner_set.add_all()
        if self._crashed:
            for runner in self.runners.values():
                runner.load.recover_from_crash(dt_util.utcnow())

    def _restore(self, stored: Mapping[str, Any]) -> None:
        """Take all that can be read, and raise at the end if anything could not."""
        self.control = decode(bool, stored.get("control", True))
        self.comfort = decode(float, stored.get("comfort", DEFAULT_COMFORT))
        if stored.get("away_until") is not None:
            self.away_until = decode(datetime, stored["away_until"])
        self.sidebar = decode(bool, stored.get("sidebar", True))
        self._crashed = decode(bool, stored.get("running", False))
        try:
            self._runner_set.restore(stored.get("loads", {}))
        finally:
            commands = decode(dict[str, list[int]], stored.get("commands", {}))
            self.budgets = Budgets(self.hass, commands)
            self.limits.restore_counters(stored.get("grid", {}))
            self._runner_set.restore_leaving(stored.get("leaving", []))

    def _save(self) -> None:
        if self._removed:
            return
        self.store.save(
            {
                "control": self.control,
                "comfort": self.comfort,
                "away_until": encode(self.away_until),
                "sidebar": self.sidebar,
                # It is still set at the next start if the host has gone down without warning.
                "running": self._started,
                "loads": self._runner_set.stored(),
                "leaving": self._runner_set.stored_leaving(),
                "commands": {key: list(times) for key, times in self.budgets.sent.items()},
                "grid": self.limits.counters(),
            }
        )

    def _save_milestones(self, subject: str, milestones: Hashable) -> None:
        if self._milestones.get(subject) != milestones:
            self._milestones[subject] = milestones
            self._save()

    def save_counters(self) -> None:
        """Bring the counters of what is running up to date, and save them."""
        for runner in self.runners.values():
            if runner.load.running:
                runner.react()
        self._save()

    def start(self) -> None:
        """Begin to follow the devices."""
        self._started = True
        self._set_budgets()
        self._stop_renames = self.hass.bus.async_listen(
            er.EVENT_ENTITY_REGISTRY_UPDATED, self._on_registry
        )
        for runner in self._state.all_runners:
            runner.start()

    def _set_budgets(self) -> None:
        self.budgets.set_limits(
            (account, runner.load.settings.daily_commands)
            for runner in self.runners.values()
            for account in runner.device_control.accounts
        )

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if event.data["action"] == "update" and (old := event.data.get("old_entity_id")):
            self._runner_set.renamed[old] = event.data["entity_id"]
            follow_rename(self.hass, self._state.entry, old, event.data["entity_id"])

    def current_name(self, text: str) -> str:
        """Return an entity id, or a key with one in it, as it is after the last renames."""
        return self._runner_set.current_name(text)

    def forget_renames(self) -> None:
        """Drop the renames, once they have taken effect."""
        self._runner_set.renamed.clear()

    async def async_follow_edits(self) -> bool:
        """Match the subentries, and tell whether any load is new, edited or gone."""
        edited = self._runner_set.follow_edits(started=self._started)
        self._set_budgets()
        self.limits.follow_loads()
        self._state.send("loads")
        if edited:
            self._save()
            await asyncio.gather(*(runner.async_act() for runner in [*self._state.leaving]))
        return edited

    async def async_prepare(self) -> None:
        """Let the loads fetch and learn, and make those anew that then call for other rules."""
        await asyncio.gather(*(runner.async_prepare() for runner in self.runners.values()))
        if self._started and any(load.outdated for load in self.controllers):
            await self.async_follow_edits()
            await asyncio.gather(*(runner.async_prepare() for runner in self.runners.values()))

    def _in_order(self, now: datetime) -> list[Runner]:
        """Return the runners, with those first that make room or take least of it."""
        return sorted(self._state.all_runners, key=lambda runner: _rise_kw(runner.load, now))

    def act(self) -> None:
        """Carry out the running slot, and publish the site's state."""
        order = self._in_order(self.clock.now())
        # All decide before any is driven, since a load may wait for another.
        for runner in order:
            runner.update()
        for runner in order:
            runner.react()
        self._save_milestones("site", (self.control, self.comfort, self.away_until, self.sidebar))
        self._state.send("site")

    def load_read(self, runner: Runner) -> None:
        """Count a load's energy, let the limits follow it, and save its starts and ends."""
        load = runner.load
        now = dt_util.utcnow()
        self.limits.load_read(load, now)
        if load.retired:
            self._follow_leaving(runner)
            return
        used_kw = 0 if load.balances_grid else load.power_kw
        self._sources.managed_energy.note(load.id, now, used_kw)
        self._save_milestones(load.id, load.progress.milestones())
        self._state.send("reading", load.id)
        if self.car_on_grid(now) != self._car_on_grid:
            self._car_on_grid = not self._car_on_grid
            # A battery may have to keep out of the car's way.
            for other in self.runners.values():
                if other.load.balances_grid and other is not runner:
                    other.react()

    def _follow_leaving(self, runner: Runner) -> None:
        if not (runner.started and runner.finished):
            return
        runner.stop(counting=False)
        if runner in self._state.leaving:
            self._state.leaving.remove(runner)
        self._save()

    def publish(self, runner: Runner, news: list[Announcement]) -> None:
        """Show a load's state."""
        if not runner.load.retired:
            self._state.send(runner.load.id, news)

    def clock_stepped(self, step: timedelta) -> None:
        """Count nothing for a jump of the clock, and drop the plan that was made before it."""
        for runner in self.runners.values():
            runner.load.clock_stepped(step, dt_util.utcnow())
            runner.load.schedule = None
        self._sources.managed_energy.skip_gap()

    async def async_stop(self, *, shutting_down: bool) -> None:
        """Stop and save. Devices stay as they are, unless that is unsafe."""
        self._started = False
        if self._stop_renames is not None:
            self._stop_renames()
            self._stop_renames = None
        runners = self._state.all_runners
        for runner in runners:
            runner.stop()
        if shutting_down:
            await asyncio.gather(*(runner.async_shut_down() for runner in runners))
        self._save()
        await self.store.async_flush()

    async def async_hand_back(self, *, removed: bool) -> None:
        """Give every device back, since the site is disabled or removed. It has been stopped."""
        self._removed = removed
        self.limits.configure(self._state.entry.data)
        for runner in self._state.all_runners:
            runner.retire()
        runners = self._in_order(dt_util.utcnow())
        self.hass.data[HANDING_BACK] = runners
        for runner in runners:
            runner.start()
        await asyncio.gather(*(runner.async_act() for runner in runners))


def _rise_kw(load: Controller, now: datetime) -> float:
    """Return by how much a load is about to go up."""
    if not load.in_control:
        return load.draws_kw[load.own_level]
    planned_kw = load.schedule.power_at(now) if load.schedule else 0
    return planned_kw - load.draws_kw[load.progress.level]
