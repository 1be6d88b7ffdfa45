"""The parts of a running site: put together, started, edited and stopped."""

from datetime import timedelta

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from .const import LOGGER
from .coordinator import Coordinator
from .grid.circuits import circuits_of
from .grid.limits import limit_settings
from .grid.manager import GridManager
from .grid.site_state import SiteState
from .helpers.clock import Clock
from .helpers.wiring import Wiring
from .insight.tracker import Tracker
from .replay.task import ReplayTask
from .runtime.load_manager import LoadManager
from .runtime.site_sources import SiteSources
from .sources.bill.contract import Contract

type SlotwiseConfigEntry = ConfigEntry[SlotwiseData]


class SlotwiseData:
    """The config entry's runtime data. Edits take effect without a reload."""

    def __init__(self, hass: HomeAssistant, entry: SlotwiseConfigEntry) -> None:
        """Make the parts; `async_load` reads the Store."""
        self.state = SiteState(hass=hass, entry=entry, clock=Clock(hass))
        self.sources = SiteSources(self.state)
        self.grid = GridManager(self.state)
        self.loads = LoadManager(self.state, self.grid, self.sources)
        self.coordinator = Coordinator(self.state, self.loads, self.grid, self.sources)
        self.tracker = Tracker(self.coordinator)
        self.replay = ReplayTask(self.coordinator)
        self._config = entry.data
        self._circuits = circuits_of(entry.subentries, entry.subentries)
        self._limits = limit_settings(entry.subentries)

    async def async_load(self) -> None:
        """Restore the site and its loads."""
        await self.grid.peaks.async_load()
        await self.sources.async_load()
        await self.loads.async_load()

    @callback
    def start(self, _: HomeAssistant) -> None:
        """Begin, once Home Assistant has started and other integrations are there."""
        self.state.clock.start(self.coordinator.tick, self._on_clock_step)
        self.grid.start(self._config)
        self.loads.start()
        self.coordinator.start()

    def _on_clock_step(self, step: timedelta) -> None:
        """Count nothing for the jump, and start afresh, since every timer is now wrong."""
        LOGGER.info("The clock has jumped by %.0f seconds", step.total_seconds())
        state = self.state
        state.active_plan = None
        self.loads.clock_stepped(step)
        self.grid.skip_gap()
        state.send("clock")
        reload = state.hass.config_entries.async_reload(state.entry.entry_id)
        state.hass.async_create_task(reload, "slotwise reload", eager_start=False)

    async def async_apply_edits(self) -> None:
        """Bring the site and its loads into line with the config entry."""
        entry = self.state.entry
        if Wiring.of(entry.data) != Wiring.of(self._config):
            # A charger's levels follow from the voltage.
            self.state.hass.config_entries.async_schedule_reload(entry.entry_id)
            return
        limits = limit_settings(entry.subentries)
        limits_edited = limits != self._limits
        self._limits = limits
        bill_edited = Contract.of(entry.data, entry.subentries.values()) != self.state.contract
        site_edited = entry.data != self._config or limits_edited or bill_edited
        if site_edited:
            self._config = entry.data
            self.sources.follow_edit(self.loads.current_name)
            if self.coordinator.started:
                self.grid.start(self._config)
                self.coordinator.arm_slot()
        circuits = circuits_of(entry.subentries, entry.subentries)
        circuits_edited = circuits != self._circuits
        self._circuits = circuits
        loads_edited = await self.loads.async_follow_edits()
        if site_edited or loads_edited or circuits_edited:
            await self.coordinator.async_plan(
                afresh=circuits_edited or limits_edited, thorough=True
            )
        self.loads.forget_renames()

    async def async_stop(self, *, shutting_down: bool = False) -> None:
        """Stop and save. Devices stay as they are, unless that is unsafe."""
        self.state.clock.now()
        self.state.clock.stop()
        self.coordinator.stop()
        self.replay.cancel()
        self.sources.stop()
        self.grid.stop()
        await self.loads.async_stop(shutting_down=shutting_down)
        await self.sources.store.async_flush()
        await self.grid.peaks.store.async_flush()
        await self.tracker.async_stop()
        await self.replay.async_stop()
        if shutting_down:
            await self.coordinator.async_wait_for_solver()

    async def async_remove(self) -> None:
        """Give the devices back, and delete what was stored."""
        await self.loads.async_hand_back(removed=True)
        for part in (self.loads, self.sources, self.grid.peaks, self.tracker):
            await part.store.async_remove()
