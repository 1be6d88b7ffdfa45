"""Follows the site and its loads, and keeps what happened and what it saved."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from ..const import CONF_EXPORT_POWER, CONF_GRID_POWER, CONF_PV_POWER, DOMAIN, LOGGER
from ..coordinator import Coordinator
from ..helpers.states import read_kw
from ..helpers.store import SiteStore
from ..helpers.timeline import slot_start
from ..loads.announcements import Announcement
from ..loads.runner import Runner
from ..planner import Site
from ..sources.bill.model import IMPORT
from .history import History, Slot, Trace
from .logbook_events import log_switchings
from .reasons import explain
from .review import Reviews
from .savings.accounts import Savings
from .savings.expected import ExpectedSaving

# Sent with a load's id, or with None for the site and all its loads. It outlasts reloads.
SIGNAL_CHANGED = f"{DOMAIN}_changed"
SAVE_EVERY_S = 900


class Tracker:
    """A listener that turns the loads' readings into history and savings.

    Each reading holds until the next. The time that Home Assistant is down is not counted.
    """

    def __init__(self, coordinator: Coordinator) -> None:
        """Prepare; `async_start` reads the Store."""
        self.coordinator = coordinator
        self.history = History({})
        self.savings = Savings({})
        self.reviews = Reviews([])
        self._hass = coordinator.hass
        self.expected = ExpectedSaving(
            self._hass, partial(async_dispatcher_send, self._hass, SIGNAL_CHANGED, None)
        )
        # One file holds the totals and the slot under way, so that nothing counts twice.
        self.store = SiteStore(self._hass, coordinator.entry.entry_id, "history")
        # Each load's kW, and since when; the same for the PV and the rest of the house.
        self._loads: dict[str, tuple[float, float]] = {}
        self._site: tuple[float, float, float] | None = None
        self._metered = False
        self._failing: set[str] = set()
        self._subscriptions: list[CALLBACK_TYPE] = []

    @property
    def following(self) -> bool:
        """Whether it has been started, and not stopped."""
        return bool(self._subscriptions)

    async def async_start(self) -> None:
        """Restore, and begin to follow."""
        await self.store.async_read(self._restore)
        for runs in (self.history.seen, self.history.wanted):
            runs.resume(dt_util.utcnow().timestamp())
        self._subscribe()

    def _restore(self, stored: Mapping[str, Any]) -> None:
        self.savings = Savings(stored.get("savings", {}))
        self.history = History(stored.get("past", {}))
        self.reviews = Reviews(stored.get("reviews", []))

    async def async_stop(self) -> None:
        """Count up to now, and save."""
        if not self.following:
            return
        self._unsubscribe()
        if self._site is not None:
            now = dt_util.utcnow()
            self._roll(now)
            self._count_all(now.timestamp())
        self._save()
        async_dispatcher_send(self._hass, SIGNAL_CHANGED, None)
        await self.store.async_flush()

    def _unsubscribe(self) -> None:
        while self._subscriptions:
            self._subscriptions.pop()()

    @callback
    def _subscribe(self) -> None:
        """Listen afresh, since loads and meters may have been edited."""
        coordinator = self.coordinator
        connect = partial(async_dispatcher_connect, self._hass)
        self._unsubscribe()
        keys = CONF_GRID_POWER, CONF_EXPORT_POWER, CONF_PV_POWER
        meters = filter(None, map(coordinator.entry.data.get, keys))
        self._subscriptions = [
            connect(coordinator.state.signal("loads"), self._subscribe),
            connect(coordinator.state.signal("site"), self._on_site),
            connect(coordinator.state.signal("reading"), self._on_reading),
            connect(coordinator.state.signal("clock"), self._on_clock_step),
            async_track_state_change_event(self._hass, list(meters), self._on_meter),
            *(
                connect(coordinator.state.signal(load_id), partial(self._on_load, load_id))
                for load_id in coordinator.loads.runners
            ),
        ]
        for load_id in self._loads.keys() - coordinator.loads.runners.keys():
            del self._loads[load_id]
        if removed := self.savings.accounts.keys() - coordinator.entry.subentries.keys():
            for load_id in removed:
                self.savings.drop(load_id)
                self.history.drop(load_id)
            self._save()
        async_dispatcher_send(self._hass, SIGNAL_CHANGED, None)

    @callback
    def _on_site(self) -> None:
        self._on_meter()
        if (active_plan := self.coordinator.active_plan) is not None:
            self.reviews.note_plan(active_plan, dt_util.utcnow())
        async_dispatcher_send(self._hass, SIGNAL_CHANGED, None)

    @callback
    def _on_meter(self, _: object = None) -> None:
        now = self.coordinator.state.clock.now()
        self._roll(now)
        self._count_site(now.timestamp())
        self._read_site(now)

    @callback
    def _on_clock_step(self) -> None:
        """Count nothing for the jump, and drop the slots that were opened ahead of time."""
        self._loads.clear()
        self._site = None
        now_s = dt_util.utcnow().timestamp()
        self.history.slots = [slot for slot in self.history.slots if slot.start <= now_s]
        self.history.seen.break_off(now_s)
        self.history.wanted.break_off(now_s)

    @callback
    def _on_reading(self, load_id: str) -> None:
        """Count a load's energy at each reading, also at one that is not published."""
        runner = self.coordinator.loads.runners.get(load_id)
        if runner is None or load_id not in self._loads:
            return
        now = dt_util.utcnow()
        self._roll(now)
        self._count_load(load_id, now.timestamp())
        self._loads[load_id] = runner.load.booked_kw(now), now.timestamp()

    @callback
    def _on_load(self, load_id: str, news: Iterable[Announcement]) -> None:
        if (runner := self.coordinator.loads.runners.get(load_id)) is None:
            return
        now = dt_util.utcnow()
        self._roll(now)
        self._count_load(load_id, now.timestamp())
        try:
            self._read_load(runner, now)
            log_switchings(self.coordinator, runner, news)
        except Exception:
            if load_id not in self._failing:
                LOGGER.exception("Error while keeping the history of %r", runner.load.name)
            self._failing.add(load_id)
            self._loads.pop(load_id, None)
        else:
            self._failing.discard(load_id)
        async_dispatcher_send(self._hass, SIGNAL_CHANGED, load_id)

    def _read_load(self, runner: Runner, now: datetime) -> None:
        load = runner.load
        moment = now.timestamp()
        self._loads[load.id] = load.booked_kw(now), moment
        self.savings.follow(runner, now)
        trace = self.history.slots[-1].loads.setdefault(load.id, Trace())
        trace.temperature_c = runner.facts.temperature_c
        trace.soc_pct = runner.facts.soc_pct
        if load.schedule and (holds := load.planned().banded) is not None:
            slot = load.schedule.active_plan.slot_at(now)
            trace.banded = slot is not None and bool(holds[slot])
        why = partial(explain, runner, now)
        self.history.wanted.note(load.id, moment, bool(load.progress.level), why)
        if self.history.seen.note(load.id, moment, load.running, why):
            self._save()

    def _read_site(self, now: datetime) -> None:
        """Take the meters, or else what the running slot was planned with."""
        active_plan = self.coordinator.active_plan
        config = self.coordinator.entry.data
        slot = self.history.slots[-1]
        if active_plan is None or (index := active_plan.slot_at(now)) is None:
            self._site = None
            return
        inputs = active_plan.inputs
        site = active_plan.problem.site
        if inputs.priced:
            slot.import_price = float(inputs.import_price[index]) + _beyond_allowance(site, index)
            slot.export_price = float(site.sell_price[index]) + site.pv_cost
            slot.own_prices = {key: float(own[index]) for key, own in inputs.own_prices.items()}
            slot.estimated = bool(inputs.import_estimated[index])
        if (pv_kw := read_kw(self._hass, config.get(CONF_PV_POWER))) is None:
            pv_kw = float(inputs.pv_kw[index])
        grid_kw = self.coordinator.grid.grid_kw
        self._metered = grid_kw is not None
        house_kw = float(inputs.base_load_kw[index]) - pv_kw if grid_kw is None else grid_kw
        self._site = pv_kw, house_kw, now.timestamp()

    def _count_site(self, until: float) -> None:
        if self._site is None:
            return
        pv_kw, house_kw, since = self._site
        slot = self.history.slots[-1]
        seconds = max(until - max(since, slot.start), 0)
        slot.watched_s += seconds
        slot.pv_kwh += pv_kw * seconds / 3600
        slot.unmanaged_kwh += house_kw * seconds / 3600
        self._site = pv_kw, house_kw, until

    def _count_load(self, load_id: str, until: float) -> None:
        if load_id not in self._loads:
            return
        power_kw, since = self._loads[load_id]
        slot = self.history.slots[-1]
        self._loads[load_id] = power_kw, until
        if (seconds := until - max(since, slot.start)) <= 0:
            return
        kwh = power_kw * seconds / 3600
        slot.loads.setdefault(load_id, Trace()).kwh += kwh
        if self._metered:
            # The grid's meter counts the loads too.
            slot.unmanaged_kwh -= kwh
        self.savings.book(load_id, kwh, seconds, self.history)

    def _count_all(self, until: float) -> None:
        self._count_site(until)
        for load_id in self._loads:
            self._count_load(load_id, until)

    def _roll(self, now: datetime) -> None:
        """Settle the last slot if it is over, and open the next."""
        history = self.history
        start = slot_start(now, self.coordinator.slot)
        last = history.slots[-1] if history.slots else None
        if last is not None and now.timestamp() < last.end:
            return
        if last is not None:
            self._count_all(last.end)
            grid = self.coordinator.grid
            limit_kw = grid.limits.now_kw(IMPORT, dt_util.utc_from_timestamp(last.start))
            self.savings.settle(last, history, grid.peaks.tariffs, limit_kw)
            self.reviews.note_slot(last)
        history.prune(now.timestamp())
        history.slots.append(
            Slot(
                start=max(start.timestamp(), last.end if last else 0),
                end=(start + self.coordinator.slot).timestamp(),
            )
        )
        self._count_site(now.timestamp())
        self._read_site(now)
        # Short slots are saved in threes, to spare the disk.
        if last is None or start.timestamp() // SAVE_EVERY_S != last.start // SAVE_EVERY_S:
            self._save()

    def _save(self) -> None:
        self.reviews.keep_only(self.coordinator.entry.subentries)
        self.store.save(
            {
                "savings": self.savings.stored(),
                "past": self.history.stored(),
                "reviews": self.reviews.stored(),
            }
        )


def _beyond_allowance(site: Site, slot: int) -> float:
    """Return what a load's kWh costs more, once the house needs the rest of a day's allowance."""
    house_kwh = site.unmanaged_kw.clip(min=0) * site.hours
    return sum(
        item.price
        for item in site.allowances
        if not item.export
        and slot in item.slots
        and house_kwh[[*item.slots]].sum() >= item.free_kwh
    )
