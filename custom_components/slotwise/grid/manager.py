"""All that keeps the limits between plans: the guard, circuits, the peak tariff and the surplus."""

from collections.abc import Hashable, Mapping
from datetime import datetime
import math
from typing import Any

from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_track_state_change_event

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_GRID_POWER,
    CONF_GRID_REVERSED,
    CONF_IMPORT_LIMIT_KW,
    CONF_PEAK_PRICE,
)
from ..helpers.serialize import decode, encode
from ..helpers.store import SiteStore
from ..helpers.timeline import Timeline
from ..loads.controller import TOLERANCE_KW, Controller, Limit
from ..loads.status import Reason
from ..planner import Peak
from ..sources.pv import at_export_limit, may_curtail
from .circuits import Circuits
from .limit_guard import LimitGuard
from .meter import GridMeter, LoadsPower, MeterSign
from .peak_tariff import PeakRecord, PeakTariff, RunningInterval
from .power import GridPower
from .site_state import SiteState
from .surplus import SurplusFollower
from .unmanaged_power import UnmanagedPower


class GridManager:
    """The site's limits. Each part exists only while the settings call for it."""

    def __init__(self, site: SiteState) -> None:
        """Prepare; `async_load` reads the month's peaks."""
        self._site = site
        self._config: Mapping[str, Any] = site.entry.data
        self.store = SiteStore(site.hass, site.entry.entry_id, "peaks")
        self.tariff: PeakTariff | None = None
        self.rest: UnmanagedPower | None = None
        self._record = PeakRecord()
        self._saved_days: object = None
        self._sign = MeterSign()
        self._meter: GridMeter | None = None
        self._guard: LimitGuard | None = None
        self._follower: SurplusFollower | None = None
        self._circuits = Circuits({}, {})
        self._claims: dict[str, Hashable] = {}
        self._changed: dict[str, Controller] = {}
        self._started = False
        self._unsubscribe: CALLBACK_TYPE | None = None

    async def async_load(self) -> None:
        """Restore the peaks."""

        def restore(stored: Mapping[str, Any]) -> None:
            self._record = decode(PeakRecord, stored)

        await self.store.async_read(restore)

    def counters(self) -> dict[str, Any]:
        """Return what is saved with the loads' counters."""
        interval = self._record.interval if self.tariff else None
        return {"sign": encode(self._sign), "interval": encode(interval)}

    def restore_counters(self, stored: Mapping[str, Any]) -> None:
        """Take that back."""
        self._sign = decode(MeterSign, stored.get("sign", {}))
        if interval := stored.get("interval"):
            self._record.interval = decode(RunningInterval, interval)

    def start(self, config: Mapping[str, Any]) -> None:
        """Begin, or begin again with other settings."""
        self.stop()
        self.configure(config)
        self._started = True
        if self._meter is not None:
            self.rest = UnmanagedPower(self._meter)
            self._unsubscribe = async_track_state_change_event(
                self._site.hass, self._meter.entity_id, self.look
            )
        if self.tariff:
            self.tariff.read()
        self.follow_loads()

    def configure(self, config: Mapping[str, Any]) -> None:
        """Make the parts that tell how much fits, without watching anything."""
        site = self._site
        self._config = config
        self._meter = None
        self._guard = None
        if (meter_id := config.get(CONF_GRID_POWER)) is not None:
            turned = config.get(CONF_GRID_REVERSED, False)
            self._meter = GridMeter(site.hass, meter_id, self._sign, turned=turned)
            if CONF_PEAK_PRICE in config:
                self.tariff = PeakTariff(self._meter, config, self._record)
        if self.tariff or CONF_IMPORT_LIMIT_KW in config:
            power = GridPower(site.hass, self._meter, lambda: self._loads, self._expected_house_kw)
            self._guard = LimitGuard(
                site.hass,
                power,
                config.get(CONF_IMPORT_LIMIT_KW, math.inf),
                lambda: self.tariff.allowed_kw(site.active_plan) if self.tariff else None,
                site.runners.values,
            )

    @property
    def _loads(self) -> list[Controller]:
        return [runner.load for runner in self._site.all_runners]

    def follow_loads(self) -> None:
        """Take the loads as they are now, and watch the surplus while any follows it."""
        site = self._site
        self._circuits = Circuits(site.entry.subentries, site.runners)
        for load_id in self._claims.keys() - site.runners.keys():
            del self._claims[load_id]
            if self._guard:
                self._guard.forget(load_id)
        if self.rest:
            self.rest.follow(runner.load for runner in site.runners.values())
        if self._meter:
            has_battery = any(load.balances_grid for load in self._loads)
            self._meter.may_balance = has_battery or may_curtail(self._config)
        followed = any(runner.load.follows_surplus for runner in site.runners.values())
        if self._follower and not (followed and self._started):
            self._follower.stop()
            self._follower = None
        elif followed and self._started and self._meter and not self._follower:
            self._follower = SurplusFollower(
                site.hass,
                self._meter,
                site.runners.values,
                self._circuit_room_kw,
                self._unused_sun_kw,
            )

    def stop(self) -> None:
        """Stop watching. What is left still tells a load that is handed back how much fits."""
        if not self._started:
            return
        self._started = False
        if self._unsubscribe is not None:
            self._unsubscribe()
            self._unsubscribe = None
        if self.tariff:
            self.tariff.read()
            self.store.save(encode(self._record))
        if self._guard:
            self._guard.stop()
        if self._meter:
            self._meter.stop()
        self.tariff = None
        self.rest = None
        self.follow_loads()

    def skip_gap(self) -> None:
        """Count nothing for the time that the clock has jumped."""
        self._record.import_kw = None

    def tick(self) -> None:
        """Look each minute, since neither a frozen meter nor an interval's end sends an event."""
        self.look()
        if self.tariff and (days := encode(self._record.days)) != self._saved_days:
            self._saved_days = days
            self.store.save(encode(self._record))
            self._site.send("site")

    @callback
    def look(self, _: object = None) -> None:
        """Check the meter, and then the limit."""
        if not self._started:
            return
        self._check_meter(self._site.clock.now())
        if self._guard:
            self._guard.look()

    def _check_meter(self, now: datetime) -> None:
        if self._meter is None:
            return
        total_kw = 0.0
        metered_kw = 0.0
        for load in self._loads:
            total_kw += load.net_kw
            metered_kw += load.power_kw if load.metered else 0
        holds_back = self._guard is not None and self._guard.holds_back
        if self._meter.check(now, LoadsPower(total_kw, metered_kw), holds_back=holds_back):
            self._site.request_plan()
        if self.rest:
            self.rest.read()
        if self.tariff:
            self.tariff.read()

    def load_read(self, load: Controller, now: datetime) -> None:
        """Take a load's state, and let the limits follow if it has changed."""
        if self.rest and not load.retired:
            self.rest.note(load)
        claim = (
            round(load.drawn_kw, 1),
            load.may_be_on(now),
            load.progress.level,
            load.wanted_level,
            load.progress.override,
        )
        if not self._started or claim == self._claims.get(load.id):
            return
        self._claims[load.id] = claim
        if not self._changed:
            # The load is in the middle of its own update, so the others get their turn after it.
            self._site.hass.async_create_task(self._async_follow(), "limits", eager_start=False)
        self._changed[load.id] = load

    async def _async_follow(self) -> None:
        changed = list(self._changed.values())
        self._changed.clear()
        for runner in {item: None for load in changed for item in self._circuits.neighbours(load)}:
            runner.react()
        self.look()

    def limit_for(self, load: Controller, level: int, now: datetime) -> Limit | None:
        """Return the lower of what the grid and its circuits leave a load, if either binds."""
        wanted_kw = load.kw_at(level, now)
        limits = []
        room_kw = self._circuits.room_kw(load, now)
        # A thermostat that rests would come on by itself, so it counts with its lowest level.
        asked_kw = max(wanted_kw, load.drawn_kw if load.by_hand else 0) or min(load.draws_kw[1:])
        if asked_kw > room_kw + TOLERANCE_KW:
            limits.append(Limit(room_kw, Reason.SHARED_CIRCUIT))
            wanted_kw = load.kw_at(load.level_within(level, room_kw, now), now)
        if self._started and self._guard:
            cap_kw = self._guard.cap_kw(load, wanted_kw, now)
            if cap_kw is not None:
                limits.insert(0, Limit(cap_kw, Reason.GRID_LIMIT))
        return min(limits, key=lambda limit: limit.kw, default=None)

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return the most that a load could be left to draw."""
        room_kw = self._circuits.room_kw(load, now)
        return min(room_kw, self._guard.room_kw(load, now)) if self._guard else room_kw

    def grant(self, load: Controller, level: int, now: datetime) -> None:
        """Take note of the level that a load is about to be sent."""
        if self._meter and level != load.progress.level:
            self._meter.expect_change(now)
        if self._guard:
            self._guard.grant(load, load.kw_at(level, now), now)

    def release(self, load: Controller) -> None:
        """Weigh a load afresh, since a person has changed it."""
        if self._guard:
            self._guard.release(load.id)

    def _circuit_room_kw(self, load: Controller, now: datetime) -> float:
        return self._circuits.room_kw(load, now)

    def _expected_house_kw(self, now: datetime) -> float:
        """Return what the plan expects of the rest of the house, less the sun."""
        active_plan = self._site.active_plan
        if active_plan is None or (slot := active_plan.slot_at(now)) is None:
            return float(self._config[CONF_BASE_LOAD_KW])
        return float(active_plan.problem.site.unmanaged_kw[slot])

    def _unused_sun_kw(self, now: datetime) -> float | None:
        """Return the forecast's surplus, while the inverter may be keeping it from the meter."""
        if self.grid_kw is None or not at_export_limit(self._config, self.grid_kw):
            return None
        return -self._expected_house_kw(now)

    @property
    def grid_kw(self) -> float | None:
        """The import, while the meter can be believed."""
        return self._meter.kw if self._meter else None

    @property
    def unmanaged_kw(self) -> float | None:
        """What the rest of the house draws, while that is holding loads back."""
        return self._guard.unmanaged_kw if self._guard else None

    def peaks(self, timeline: Timeline) -> tuple[Peak, ...]:
        """Return the fees for the planner."""
        return self.tariff.peaks(timeline) if self.tariff else ()
