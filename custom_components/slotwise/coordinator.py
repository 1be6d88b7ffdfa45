"""Plan on a rolling horizon, and act at each slot's start."""

import asyncio
from dataclasses import replace
from datetime import datetime, timedelta
import math
from threading import Event

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_call_later, async_track_point_in_utc_time
from homeassistant.util import dt as dt_util

from .active_plan import ActivePlan
from .const import CONF_HORIZON_H, CONF_SLOT_MINUTES, LOGGER, PLAN_LEAD
from .grid.connection import country_of
from .grid.manager import GridManager
from .grid.site_state import SiteState
from .helpers.issues import report
from .helpers.text import figure
from .helpers.timeline import HOUR, MINUTE, Timeline, slot_start
from .planner import Plan, Previous, Problem
from .runtime.load_manager import LoadManager
from .runtime.problem_builder import (
    carry_over,
    make_circuits,
    make_plan,
    make_site,
    on_its_meter,
    site_of,
    without_lost_leaders,
)
from .runtime.site_sources import SiteSources
from .sources import Inputs
from .sources.bill.model import EXPORT, IMPORT

DEBOUNCE_S = 1
# Refining slot by slot drifts from the best plan, so now and then it starts from scratch.
THOROUGH_EVERY = 2 * HOUR
# Counters are saved at every so many of the clock's ticks, which come each minute.
SAVE_EVERY_TICKS = 5


class Coordinator:
    """The site's timers and its planning loop."""

    def __init__(
        self, state: SiteState, loads: LoadManager, grid: GridManager, sources: SiteSources
    ) -> None:
        """Prepare; `start` begins to plan."""
        self.hass = state.hass
        self.entry = state.entry
        self.state = state
        self.loads = loads
        self.grid = grid
        self.sources = sources
        # The last problem, also if planning it failed.
        self.problem: Problem | None = None
        self.failed = False
        self.started = False
        self._lock = asyncio.Lock()
        # What has been asked for since the last plan began.
        self._plan_wanted = False
        self._afresh_wanted = False
        self._thorough_wanted = False
        self._solving: asyncio.Future[Plan] | None = None
        self._stop_solving = Event()
        self._ticks = 0
        self._thorough_at: datetime | None = None
        self._subscriptions: dict[str, CALLBACK_TYPE] = {}

    @property
    def slot(self) -> timedelta:
        """The length of a slot."""
        return int(self.entry.data[CONF_SLOT_MINUTES]) * MINUTE

    @property
    def active_plan(self) -> ActivePlan | None:
        """The last good plan."""
        return self.state.active_plan

    @property
    def planning(self) -> bool:
        """Whether a plan is being made. Other threads may ask."""
        return self._lock.locked()

    def start(self) -> None:
        """Make the first plan, and set the timers."""
        self.started = True
        asked = async_dispatcher_connect(self.hass, self.state.signal("plan"), self._plan_soon)
        self._subscribe("asked", asked)
        self.arm_slot()
        self._plan_in_task()

    def stop(self) -> None:
        """Stop planning."""
        self.started = False
        self._stop_solving.set()
        for name in list(self._subscriptions):
            self._subscribe(name, None)

    async def async_wait_for_solver(self) -> None:
        """Wait until a solver that was stopped has left its thread."""
        if self._solving is not None:
            await asyncio.wait([self._solving])

    def _subscribe(self, name: str, cancel: CALLBACK_TYPE | None) -> None:
        if previous := self._subscriptions.pop(name, None):
            previous()
        if cancel is not None:
            self._subscriptions[name] = cancel

    def tick(self) -> None:
        """Do what is due each minute."""
        self.grid.tick()
        self._ticks += 1
        if self._ticks % SAVE_EVERY_TICKS == 0:
            self.loads.save_counters()

    def arm_slot(self) -> None:
        """Set the timers for the next slot, and for the plan just before it."""
        now = dt_util.utcnow()
        start = slot_start(now, self.slot) + self.slot
        self._subscribe("slot", async_track_point_in_utc_time(self.hass, self._on_slot, start))
        if start - PLAN_LEAD > now:
            timer = async_track_point_in_utc_time(self.hass, self._plan_in_task, start - PLAN_LEAD)
            self._subscribe("lead", timer)

    @callback
    def _on_slot(self, _: datetime) -> None:
        """Act on the last good plan, whether or not a newer one is on its way."""
        self.arm_slot()
        self.loads.act()

    @callback
    def _plan_soon(self) -> None:
        """Plan once for a burst of changes."""
        if self.started and "debounce" not in self._subscriptions:
            self._subscribe("debounce", async_call_later(self.hass, DEBOUNCE_S, self._plan_in_task))

    @callback
    def _plan_in_task(self, _: datetime | None = None) -> None:
        # One plan at a time, so a slow solver is not given a queue.
        self._subscribe("debounce", None)
        if self._lock.locked():
            self._plan_soon()
        else:
            self.entry.async_create_task(self.hass, self.async_plan(), "plan")

    async def async_plan(self, *, afresh: bool = False, thorough: bool = False) -> None:
        """Plan now and act on the result.

        With `afresh`, the running slot may change too. A `thorough` plan starts from scratch.
        """
        self._plan_wanted = True
        self._afresh_wanted |= afresh
        self._thorough_wanted |= thorough
        async with self._lock:
            # One plan serves all who were waiting when it began.
            if not (self.started and self._plan_wanted):
                return
            afresh = self._afresh_wanted
            if self._thorough_wanted:
                self._thorough_at = None
            self._plan_wanted = False
            self._afresh_wanted = False
            self._thorough_wanted = False
            try:
                await self._async_plan(afresh)
            except Exception:
                if not self.failed:
                    LOGGER.exception("Planning failed; the last plan stays in force")
                self.failed = True
            else:
                self.failed = False
            if self.started:
                self.loads.act()

    async def _async_plan(self, afresh: bool) -> None:
        config = self.entry.data
        await self.sources.current.async_refresh(dt_util.utcnow())
        if self.started:
            self.sources.watch(dt_util.utcnow())
        await self.loads.async_prepare()
        timeline = Timeline.at(self.state.clock.now(), self.slot, config[CONF_HORIZON_H] * HOUR)
        self.sources.current.follow_curtailment(self.grid.curtailment)
        inputs = self._inputs(timeline)
        self.sources.save(timeline.now)
        site = make_site(
            config, timeline, inputs, self.grid, self.sources.current.pricing(timeline)
        )
        runners = list(self.loads.runners.values())
        for runner in runners:
            runner.update()
            runner.load.may_change_slot |= afresh
        self._subscribe("debounce", None)
        previous = self._carry_over(timeline, inputs)
        if site.peaks and self.grid.unmanaged_kw is not None:
            # A level that merely stands would count as a planned peak, and go undefended.
            for runner in runners:
                runner.load.may_change_slot = True
        loads = [
            (runner.load, on_its_meter(need, inputs))
            for runner in runners
            if (need := runner.need(timeline, site_of(runner.load, site, inputs)))
        ]
        needs = [need for _, need in loads]
        circuits = make_circuits(self.grid, timeline, inputs, site, loads)
        problem = Problem(site, without_lost_leaders(needs), previous, circuits)
        self.problem = problem
        self._solving = self.hass.async_add_executor_job(
            make_plan, problem, self.slot, self._stop_solving
        )
        plan = await self._solving
        if not self.started:
            return
        error = plan.solver_error
        report(self.hass, "solver_failed", error is not None, error=error or "")
        active_plan = ActivePlan(timeline, inputs, problem, plan)
        self.state.active_plan = active_plan
        self._report_unguarded(active_plan)
        for runner in runners:
            runner.adopt(active_plan)

    def _inputs(self, timeline: Timeline) -> Inputs:
        """Return the forecasts, with each month's allowance priced as the month will end."""
        sources = self.sources.current
        inputs = sources.inputs(timeline)
        expected_kw = inputs.base_load_kw - inputs.pv_kw
        if (last := self.active_plan) is not None:
            expected_kw = expected_kw + (last.plan.grid_kw - last.problem.site.unmanaged_kw).mean()
        if not (used_up := self.grid.allowances.used_up(timeline, expected_kw)):
            return inputs
        pricing = sources.pricing(timeline)
        return replace(
            inputs,
            import_price=pricing.priced(IMPORT, used_up).price,
            export_price=pricing.priced(EXPORT, used_up).price,
        )

    def _report_unguarded(self, active_plan: ActivePlan) -> None:
        """Say that a limit is needed. That stands until there is one, or until a restart."""
        peak_kw = active_plan.unguarded_kw(country_of(self.hass.config.country).usual_kw)
        if peak_kw is not None or math.isfinite(active_plan.problem.site.most_import_kw.max()):
            report(
                self.hass, "no_limit", peak_kw is not None, power=figure(self.hass, peak_kw or 0)
            )

    def _carry_over(self, timeline: Timeline, inputs: Inputs) -> Previous | None:
        """Return the last plan to start from, marked as routine if nothing has changed much."""
        routine = (
            self._thorough_at is not None
            and timeline.now < self._thorough_at + THOROUGH_EVERY
            and not any(runner.load.may_change_slot for runner in self.loads.runners.values())
        )
        previous = carry_over(self.active_plan, timeline, inputs, routine=routine)
        if previous is None or not previous.routine:
            self._thorough_at = timeline.now
        return previous
