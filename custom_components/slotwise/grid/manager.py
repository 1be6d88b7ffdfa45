"""All that keeps the limits between plans: the guard, circuits, peak fees and the surplus."""

from collections.abc import Collection, Hashable, Mapping
from datetime import datetime
import math
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from ..const import CONF_BASE_LOAD_KW
from ..helpers.grid_sensor import GridSensor
from ..helpers.serialize import decode, encode
from ..helpers.wiring import Wiring
from ..loads.controller import TOLERANCE_KW, Controller, Limit
from ..loads.status import Reason
from ..planner import Circuit
from ..sources.bill.model import EXPORT
from ..sources.pv import Curtailment
from .allowances import Allowances, Count
from .circuits import Circuits, circuits_of
from .gauges import Connection, present_level
from .guards import Guards
from .limit_guard import LimitGuard
from .limits import LastReading, Limits
from .meter import GridMeter, LoadsPower, MeterSign
from .peaks.fees import PeakFees
from .phase_learner import Evidence
from .phases import Phases
from .site_state import SiteState
from .surplus import SurplusFollower
from .unmanaged_power import UnmanagedPower

# A limit that moves by less than this share is left to the guard until the next plan.
NEWS_SHARE = 0.1


class GridManager:
    """The site's limits. Each part exists only while the settings call for it."""

    def __init__(self, site: SiteState) -> None:
        """Prepare; `start` begins to watch."""
        self._site = site
        self._config: Mapping[str, Any] = site.entry.data
        self.peaks = PeakFees(site)
        self.rest: UnmanagedPower | None = None
        self._sign = MeterSign()
        self._meter: GridMeter | None = None
        self.limits = Limits(site.hass, lambda: site.signals)
        self.allowances = Allowances(site, self._billed_kw)
        self._planned_limits_kw: dict[str, float] = {}
        self._evidence: dict[str, Evidence] = {}
        self._phases: Phases | None = None
        self._follower: SurplusFollower | None = None
        self._circuits = Circuits({}, {})
        self._claims: dict[str, Hashable] = {}
        self._changed: dict[str, Controller] = {}
        self._started = False
        self._look_due = False
        self._unsubscribe: CALLBACK_TYPE | None = None
        self._guards = self._make_guards()

    def counters(self) -> dict[str, Any]:
        """Return what is saved with the loads' counters."""
        return {
            "sign": encode(self._sign),
            **self.peaks.counters(),
            "phases": encode(self._evidence),
            "limits": encode(self.limits.readings),
            "allowances": encode(self.allowances.counts),
        }

    def restore_counters(self, stored: Mapping[str, Any]) -> None:
        """Take that back."""
        self._sign = decode(MeterSign, stored.get("sign", {}))
        self._evidence = decode(dict[str, Evidence], stored.get("phases", {}))
        self.limits.readings = decode(dict[str, LastReading], stored.get("limits", {}))
        self.allowances.counts = decode(dict[str, Count], stored.get("allowances", {}))
        self.peaks.restore_counters(stored)

    def start(self, config: Mapping[str, Any]) -> None:
        """Begin, or begin again with other settings."""
        self.stop()
        self.configure(config)
        self._started = True
        entity_ids = self.limits.entity_ids
        if self._meter is not None:
            self.rest = UnmanagedPower(self._meter)
            entity_ids.update(self._meter.sensor.entity_ids)
        if self._phases is not None:
            entity_ids.update(self._phases.sensors.entity_ids.values())
        self._unsubscribe = async_track_state_change_event(
            self._site.hass, entity_ids, self._on_state
        )
        self._planned_limits_kw = self._listed_kw(self._site.clock.now())
        self.peaks.read()
        self.follow_loads()

    def configure(self, config: Mapping[str, Any]) -> None:
        """Make the parts that tell how much fits, without watching anything."""
        site = self._site
        self._config = config
        self._meter = None
        if (sensor := GridSensor.of(config)) is not None:
            self._meter = GridMeter(site.hass, sensor, self._sign)
            self.peaks.configure(self._main_kw)
        self.limits.configure(config, site.entry.subentries)
        has_phases = Wiring.of(config).guarded_phases
        self._phases = Phases(site.hass, config, self._evidence) if has_phases else None
        self._guards = self._make_guards()

    def _make_guards(self) -> Guards:
        connection = Connection(
            hass=self._site.hass,
            meter=self._meter,
            loads=lambda: self._loads,
            expected_house_kw=self._expected_house_kw,
        )
        peak_allows_kw = self._peak_allows_kw if self.peaks.tariffs else None
        return Guards(self._site, connection, self.limits, self._phases, peak_allows_kw)

    def _peak_allows_kw(self) -> float | None:
        """Return what the fees allow the whole connection, other meters included."""
        return self.peaks.allowed_kw() + self.apart_kw

    @property
    def _loads(self) -> list[Controller]:
        return [runner.load for runner in self._site.all_runners]

    def follow_loads(self) -> None:
        """Take the loads as they are now, and watch the surplus while any follows it."""
        site = self._site
        self._circuits = Circuits(site.entry.subentries, site.runners)
        for load_id in self._claims.keys() - site.runners.keys():
            del self._claims[load_id]
            self._evidence.pop(load_id, None)
            for guard in self._guards.all:
                guard.forget(load_id)
        if self.rest:
            self.rest.follow(runner.load for runner in site.runners.values())
        if self._meter:
            has_battery = any(load.balances_grid for load in self._loads)
            self._meter.may_balance = has_battery or self.curtailment.possible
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
        self.peaks.stop()
        for guard in self._guards.all:
            guard.stop()
        if self._meter:
            self._meter.stop()
        self.rest = None
        self.follow_loads()

    def skip_gap(self) -> None:
        """Count nothing for the time that the clock has jumped."""
        self.peaks.skip_gap()

    def tick(self) -> None:
        """Look each minute, since neither a frozen meter nor an interval's end sends an event."""
        self.look()
        self.peaks.save_news()

    @callback
    def _on_state(self, event: Event[EventStateChangedData]) -> None:
        """Look once a meter has written all its sensors, since they are read together."""
        has_several = self._phases is not None or (self._meter and self._meter.sensor.export_id)
        if not has_several:
            self.look()
        elif not self._look_due:
            self._look_due = True
            self._site.hass.async_create_task(self._async_look(), "limits", eager_start=False)

    async def _async_look(self) -> None:
        self._look_due = False
        self.look()

    def look(self) -> None:
        """Check the meters, and then the limits."""
        if not self._started:
            return
        now = self._site.clock.now()
        self._check_meter(now)
        self.allowances.read(now)
        if self._phases is not None:
            self._phases.learn(self._loads, self.grid_kw, now)
        self._follow_limits(now)
        self._guards.look(now)

    @property
    def apart_kw(self) -> float:
        """What the loads on meters of their own draw. The grid power includes it."""
        members = self._site.contract.loads_apart
        return sum(load.net_kw for load in self._loads if load.id in members)

    def _main_kw(self) -> float | None:
        """Return the measured power at the site's own meter."""
        return None if (grid_kw := self.grid_kw) is None else grid_kw - self.apart_kw

    def _billed_kw(self, now: datetime) -> float | None:
        """Return the power at the site's own meter: measured, or else as planned."""
        if (grid_kw := self.grid_kw) is None:
            active_plan = self._site.active_plan
            if active_plan is None or (slot := active_plan.slot_at(now)) is None:
                return None
            grid_kw = float(active_plan.plan.grid_kw[slot])
        return grid_kw - self.apart_kw

    def _listed_kw(self, now: datetime) -> dict[str, float]:
        return {key: item.kw(now) for key, item in self.limits.listed.items()}

    def _follow_limits(self, now: datetime) -> None:
        """Share the power out afresh when a limit of the list has come, gone or moved."""
        present_kw = self._listed_kw(now)
        pairs_kw = [(self._planned_limits_kw[key], kw) for key, kw in present_kw.items()]
        if all(math.isclose(before, kw, rel_tol=NEWS_SHARE) for before, kw in pairs_kw):
            return
        self._planned_limits_kw = present_kw
        for runner in self._site.runners.values():
            runner.load.may_change_slot = True
        self._site.request_plan()

    def _check_meter(self, now: datetime) -> None:
        if self._meter is None:
            return
        total_kw = 0.0
        metered_kw = 0.0
        for load in self._loads:
            total_kw += load.net_kw
            metered_kw += load.power_kw if load.metered else 0
        holds_back = self._guards.whole is not None and self._guards.whole.holds_back
        if self._meter.check(now, LoadsPower(total_kw, metered_kw), holds_back=holds_back):
            self._site.request_plan()
        if self.rest:
            self.rest.read()
        self.peaks.read()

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
            level = load.level_within(level, room_kw, now)
        if self._started and (cap := self._guards.limit_for(load, level, now)) is not None:
            limits.insert(0, cap)
        return min(limits, key=lambda limit: limit.kw, default=None)

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return the most that a load could be left to draw."""
        return min(self._circuits.room_kw(load, now), self._guards.room_kw(load, now))

    def grant(self, load: Controller, level: int, now: datetime) -> None:
        """Take note of the level that a load is about to be sent."""
        if self._meter and level != load.progress.level:
            self._meter.expect_change(now)
        self._guards.grant(load, level, now)

    def release(self, load: Controller) -> None:
        """Weigh a load afresh, since a person has changed it."""
        for guard in self._guards.all:
            guard.release(load.id)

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
        if self.grid_kw is None or not self.curtailment.holds_at(self.grid_kw):
            return None
        return -self._expected_house_kw(now)

    @property
    def grid_kw(self) -> float | None:
        """The import, while the meter can be believed."""
        return self._meter.kw if self._meter else None

    @property
    def unmanaged_kw(self) -> float | None:
        """What the rest of the house draws, while that is holding loads back."""
        return self._guards.whole.unmanaged_kw if self._guards.whole else None

    @property
    def curtailment(self) -> Curtailment:
        """What may hold the inverter back now."""
        limit_kw = self.limits.now_kw(EXPORT, dt_util.utcnow())
        own = Curtailment.of(self._config)
        return own._replace(limit_kw=limit_kw) if math.isfinite(limit_kw) else own

    @property
    def phase_guards(self) -> list[LimitGuard]:
        """The guard of each phase."""
        return self._guards.phases

    def phase_of(self, load: Controller) -> str | None:
        """Return a load's phase, if the site has several and that is known."""
        return self._phases.phase(load, present_level(load)) if self._phases else None

    def shared_circuits(self, present: Collection[str]) -> tuple[Circuit, ...]:
        """Return the shared circuits for the planner."""
        return circuits_of(self._site.entry.subentries, present)
