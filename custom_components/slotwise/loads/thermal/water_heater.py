"""A hot water tank."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import groupby
import math

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util
import numpy as np

from ...active_plan import LoadSchedule
from ...devices.hvac_units import RoomUnit
from ...devices.water_heater import make_tank_unit
from ...helpers.issues import report
from ...helpers.text import degrees
from ...helpers.timeline import HOUR, MINUTE, Timeline, slot_start
from ...learning.samples import Samples
from ...learning.tank import DEFAULT_USE_K
from ...learning.tank_heater import HIGH, MIXED
from ...learning.tank_history import LEAST_RISE_K
from ...learning.tank_layers import AMBIENT_C, Content
from ...planner import Comfort, Floats, Shortfall, Site, Thermal
from ...planner.kinds.thermal import NOTICEABLE_C
from ..controller import Home
from ..facts import LoadFacts, PlainThermostat
from ..status import Reason, Status
from .controller import ThermalController
from .equipment import Equipment
from .hygiene import HYGIENE_C, NEARLY_K, Hygiene
from .orders import NUDGE_C
from .physics import EFFECTS
from .settings import TankSettings
from .tank_fills import FillProblem
from .tank_model import NOTABLE_GAP_K, STEP, TankModel, TankProgress

# While nobody is home, it is only kept from freezing.
AWAY_C = 10.0
# About the mean temperature of a tank with layers when it is due to be filled.
SPENT_C = 30.0
# What the taps get from such a tank is known no better.
RECKONED_TO_K = 2
# A run's setpoint is this far beyond its end, since a thermostat that has stopped may not restart.
LEAD_K = 2


class WaterHeaterController(ThermalController[TankSettings, TankProgress]):
    """The rules of a tank: store cheap heat, and keep a reserve above the minimum."""

    kind = "water_heater"
    model = "Hot water tank"
    settings_type = TankSettings
    progress_type = TankProgress
    entity_keys = frozenset(
        {"standing_loss", "daily_use", "reserve", "restart_gap", "highest_temperature", "forget"}
    )
    plausible_c = (0, 110)

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: TankSettings, progress: TankProgress
    ) -> None:
        """Treat the tank as a room with one unit."""
        self._unit = make_tank_unit(home.hass, settings, progress.level > 0)
        # Actions have no entity by which their driver could be asked for.
        devices: dict[int, RoomUnit] = {0: self._unit} if self._unit else {}
        equipment = Equipment(home.hass, [settings.unit], lambda _: devices[0])
        equipment.devices |= devices
        super().__init__(home, subentry, settings, progress, equipment)
        self.tank = TankModel(
            self.hass,
            settings,
            progress,
            unit=self._unit,
            equipment=equipment,
            thermometer=self._thermometer,
            log=self._log,
        )
        self._hygiene = Hygiene(progress, wanted=settings.hygiene)
        # For a tank with layers: its last outlook, and what the taps get under a plan.
        self._fills: FillProblem | None = None
        self._taps: tuple[object, Floats | None] = None, None
        # A run's first setpoint stands until then, to see whether it is enough to start it.
        self._trial_until: datetime | None = None
        # Such a run is not ended before it has had as long again with a setpoint that is sure.
        self._kept_on_until: datetime | None = None
        self._told: dict[str, float | None] = {}

    async def async_prepare(self, now: datetime) -> None:
        """Also keep the tank's own history."""
        self._join_sources()
        await self.tank.async_seed(now, self._log.sharers)
        await super().async_prepare(now)
        await self.tank.async_refresh(now)

    async def _async_learn(self, samples: Samples) -> None:
        """Learn from the tank's own history, since quarter-hours blur what a thermostat does."""
        await self.tank.async_learn(dt_util.utcnow())

    def forget(self, now: datetime) -> None:
        """Go back to the defaults."""
        super().forget(now)
        self.tank.forget(now)

    @property
    def _learned(self) -> Mapping[str, float | None]:
        return self.tank.learned

    def _band_c(self, now: datetime) -> tuple[float, float]:
        if self.is_away(now):
            return AWAY_C, self._ceiling_c
        # A thermostat that rests inside the reserve comes on as soon as that is being used.
        return (self.settings.min_c + self.tank.reserve_c) / 2, self._ceiling_c

    def _resting_band_c(self, now: datetime) -> tuple[float, float]:
        low_c, high_c = super()._resting_band_c(now)
        if self._left_alone(now) and self.limit is None and not self.progress.override:
            return self._own_setpoint_c, high_c
        # Whatever it shows, its thermostat may sit in the cold water and answer each shower.
        return (min(low_c, AWAY_C) if self.progress.heater.layered else low_c), high_c

    def _left_alone(self, now: datetime) -> bool:
        """Tell whether it is simply kept on; its plan is then only a forecast."""
        return self.tank.left_alone and not self.is_away(now)

    @property
    def _own_setpoint_c(self) -> float:
        """Beyond a limit that was learned, so that it shows if that is raised."""
        return min(self.tank.top_c + LEAD_K, self._ceiling_c)

    @property
    def planned_apart_from(self) -> Collection[str]:
        """No room gives way to a tank that is on but only waits for its own thermostat."""
        waits = self._rests and self._left_alone(dt_util.utcnow())
        return () if waits else super().planned_apart_from

    def _slots_away(self, timeline: Timeline) -> int:
        """Return how many slots end before anyone is home to want hot water."""
        back_at = self.return_time(timeline.now)
        return min(max(timeline.index(back_at) - 1, 0), timeline.slots) if back_at else 0

    def temperatures_c(self) -> Floats | None:
        """Return what the taps are expected to get."""
        planned_c = super().temperatures_c()
        plan = self.schedule.plan if self.schedule else None
        if planned_c is None or plan is None:
            return None
        if self._taps[0] is not plan:
            if self._fills is not None and len(self._fills.hours) == len(planned_c):
                planned_c = self._fills.taps_c(planned_c, plan.schedule.power_kw)
            top_c = max(self.tank.top_c, self.temperature_c or 0)
            self._taps = plan, np.minimum(planned_c, top_c)
        return self._taps[1]

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """Report only the minimum; using the reserve is what it is for."""
        planned_c = self.temperatures_c()
        if planned_c is None or self.schedule is None:
            return ()
        lacking_k = np.maximum(self.settings.min_c - planned_c, 0)
        lacking_k[: self._slots_away(self.schedule.active_plan.timeline)] = 0
        if self.tank.left_alone:
            # Its notice tells of the dips to come, which no plan can help.
            lacking_k[1:] = 0
        noticeable_k = RECKONED_TO_K if self._fills else NOTICEABLE_C
        if lacking_k.max() <= noticeable_k:
            return ()
        kelvin_hours = float(lacking_k @ self.schedule.active_plan.problem.site.hours)
        first = int((lacking_k > noticeable_k).argmax()) + 1
        return [Shortfall(Reason.TOO_COLD.value, kelvin_hours, "Kh", first)]

    def slack(self, now: datetime) -> timedelta:
        """Return roughly how long the water above the reserve lasts."""
        spare_k = max((self.tank.tap_c or 0) - self.tank.reserve_c, 0)
        return (
            timedelta() if self.progress.override else spare_k / max(DEFAULT_USE_K.values()) * HOUR
        )

    @property
    def power_kw(self) -> float:
        """Nothing while its own thermostat rests."""
        return 0 if self._rests and not self.metered else super().power_kw

    @property
    def _rests(self) -> bool:
        full = (self.temperature_c or 0) >= (self.tank.highest_c or math.inf)
        return full or self.tank.state.resting

    @property
    def drawn_kw(self) -> float:
        """Without a meter, a thermostat that ends its rest would be noticed too late."""
        return max(super().drawn_kw, super().power_kw)

    def observe(self, now: datetime) -> None:
        """Also follow what its own thermostat does."""
        self._floor_c = AWAY_C if self.is_away(now) else self.settings.min_c
        super().observe(now)
        measured_kw = self.power_kw if self.metered else None
        self.tank.observe(now, measured_kw, at_home=not self.is_away(now))
        self.finished |= self._hygiene.observe(
            now, self.temperature_c, at_its_highest=self.tank.at_its_highest
        )

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Look at each step of a run, since a sensor that stands still says nothing."""
        next_step = slot_start(now, STEP) + STEP if self.progress.level else None
        return (*super().wake_times(now), next_step, self._trial_until)

    def replan_key(self) -> Hashable:
        """Plan again when hot water has been used that was not expected."""
        low_c = self._floor_c if self.tank.state.content else self._band_c(dt_util.utcnow())[0]
        return self.tank.tap_c is not None and self.tank.tap_c < low_c

    def need(self, timeline: Timeline, site: Site) -> Thermal:
        """Keep the reserve through the expected use."""
        tank = self.tank
        assert tank.mean_c is not None
        use_k, reserve_k = tank.household.outlook(timeline, tank.state.recent_k)
        away = self._slots_away(timeline)
        use_k[:away] = 0
        price: Floats = (
            site.cost(site.unmanaged_kw + self.draws_kw[1]) - site.cost(site.unmanaged_kw)
        ) / site.hours
        slot_k = tank.k_per_h * site.slot_hours
        # A run to the very top is ended by measurement, within its last slot.
        ceiling_c = tank.top_c + slot_k * (1 if tank.state.content else 0.75)
        self._fills = None
        if (content := tank.state.content) is None:
            initial_c = tank.mean_c
            comfort = self._reserves(reserve_k, away, ceiling_c)
        else:
            # More may have been drawn than is usual, and the fill should still end in time.
            initial_c = tank.mean_c - min(tank.household.reserve_k, content.top_c - tank.mean_c)
            self._fills = self._outlook(
                replace(content, mean_c=initial_c), site, price, use_k, away
            )
            comfort = self._fills.comfort(timeline, away, ceiling_c)
        hot_c = min(HYGIENE_C, tank.top_c)
        length = math.ceil((hot_c - (SPENT_C if content else tank.reserve_c)) / slot_k)
        slot = self._hygiene.slot(timeline, price, length, self.return_time(timeline.now))
        if slot is not None:
            # What a whole slot would overshoot is heated by measurement.
            comfort.append(Comfort(slot, slot + 1, min(hot_c, ceiling_c - slot_k), ceiling_c))
        switching = self._switching(timeline, site, tank.k_per_h)
        # A run that is making up the reserve is not broken off for what is left of a slot.
        making_up = self.progress.level > 0 and (tank.tap_c or 0) < tank.reserve_c
        if (making_up or self._goes_on(timeline.now)) and not switching["held"]:
            switching["held"] = (1,)
        if not (self.progress.override or self._forced):
            switching["held"] = self._held(switching["held"], timeline, site, use_k, comfort)
        lifts_c_per_kw = EFFECTS * tank.time_constant_h / tank.kwh_per_k
        return Thermal(
            id=self.id,
            time_constant_h=tank.time_constant_h,
            initial_c=initial_c,
            modes=self._equipment.modes(lifts_c_per_kw.tolist(), site.outdoor_c),
            comfort=tuple(comfort),
            comfort_price=0,
            floor_c=None if content else self._floor_c,
            ceiling_c=ceiling_c,
            ambient_c=AMBIENT_C,
            draw_c=tuple(use_k.round(4).tolist()),
            restart_c=tank.restart_c,
            running=self.progress.level > 0 and not tank.state.resting,
            **switching,
        )

    def _held(
        self,
        held: tuple[int, ...],
        timeline: Timeline,
        site: Site,
        use_k: Floats,
        comfort: Sequence[Comfort],
    ) -> tuple[int, ...]:
        """Return the levels that are settled, with a run that should not be broken off."""
        heats = self.progress.level > 0 and not self._rests
        if self._left_alone(timeline.now):
            return (1,) if heats else ()
        if self._fills is not None and not (self.progress.level or held):
            # To the planner all slots of one price are alike, but early heat is partly lost.
            return (0,) * self._fills.waits(comfort)
        # A plan is made just before a slot ends, so it is the next one that has to be held.
        slots = timeline.index(timeline.now + STEP) + 1
        if not heats or len(held) >= slots:
            return held
        if self._fills is None:
            goes_on = self.tank.could_not_resume(site.hours, use_k, comfort)
        else:
            goes_on = self._fills.goes_on(comfort, slots)
        return (1,) * slots if goes_on else held

    def _reserves(self, reserve_k: Floats, away: int, ceiling_c: float) -> list[Comfort]:
        """Return the band of a mixed tank, and where it is higher for the use that may come."""
        tank = self.tank
        low_c = self.settings.min_c
        slots = len(reserve_k)
        least_c = low_c + np.minimum(np.ceil(2 * reserve_k) / 2, 0.75 * (tank.top_c - low_c))
        least_c[reserve_k <= tank.household.reserve_k] = 0
        comfort = [Comfort(away, slots, tank.reserve_c, ceiling_c)] if away < slots else []
        start = away
        for value_c, same in groupby(least_c[away:].tolist()):
            end = start + len(list(same))
            if value_c > tank.reserve_c:
                comfort.append(Comfort(start, end, value_c, ceiling_c))
            start = end
        return comfort

    def _outlook(
        self, content: Content, site: Site, price: Floats, use_k: Floats, away: int
    ) -> FillProblem:
        """Describe a tank with layers."""
        tank = self.tank
        high = self.progress.heater.sensor == HIGH
        waits_for_top = high and tank.own_c is None and not self.progress.level
        return FillProblem(
            content=content,
            hours=site.hours,
            price=price,
            use_k=use_k,
            least_c=np.where(np.arange(site.slots) < away, 0, self.settings.min_c),
            reserve_k=tank.household.reserve_k,
            top_c=tank.top_c,
            k_per_h=tank.k_per_h,
            time_constant_h=tank.time_constant_h,
            lift_k=LEAST_RISE_K if high else -math.inf,
            restart_c=(tank.restart_c or math.inf) if waits_for_top else math.inf,
            kept_c=None if high else tank.kept_c,
        )

    def _goes_on(self, now: datetime) -> bool:
        """Tell whether a run is ended by measurement, and not by the plan."""
        kept_on = self._kept_on_until is not None and now < self._kept_on_until
        unfinished = self.progress.level > 0 and (kept_on or self.tank.state.unanswered)
        return self._hygiene.under_way(now) or unfinished

    def _planned_level(self, now: datetime, schedule: LoadSchedule) -> int:
        if self._goes_on(now) or self._left_alone(now):
            return 1
        return super()._planned_level(now, schedule)

    def _safe_level(self, level: int, now: datetime) -> int:
        assert self.temperature_c is not None
        if (self.tank.tap_c or self.temperature_c) < self._floor_c:
            return 1
        return 0 if self.temperature_c >= self._ceiling_c else level

    def _lead_k(self, level: int) -> float:
        return LEAD_K

    def _choose_setpoint(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Aim far enough above the temperature for its thermostat to start."""
        assert self.temperature_c is not None
        progress = self.progress
        starting = progress.run_setpoint_c is None
        tried = self._trial_until is not None
        if level and self._trial_until is not None and now < self._trial_until:
            return
        self._trial_until = None
        super()._choose_setpoint(level, now, schedule)
        if progress.run_setpoint_c is None:
            return
        own_c = self.tank.own_c or self.temperature_c
        if self._left_alone(now):
            progress.run_setpoint_c = self._own_setpoint_c
        elif starting and (trial_k := self._trial_k(now, schedule)):
            self._trial_until = now + self.tank.patience + MINUTE
            self._kept_on_until = now + 2 * self.tank.patience - MINUTE
            progress.run_setpoint_c = own_c + trial_k
        elif starting or tried or self.tank.state.resting:
            starts_c = own_c + progress.heater.gap_k + NUDGE_C
            progress.run_setpoint_c = max(progress.run_setpoint_c, starts_c)
        need = schedule.need if starting else None
        fills = self._fills
        if fills and isinstance(need, Thermal) and (fill := fills.next_fill(need.comfort)):
            # One setpoint for the whole fill, with room for its last slot.
            progress.run_setpoint_c = max(progress.run_setpoint_c, fill.min_c + 2 * LEAD_K)
        if self._hygiene.under_way(now):
            progress.run_setpoint_c = max(progress.run_setpoint_c, HYGIENE_C + LEAD_K)

    def _trial_k(self, now: datetime, schedule: LoadSchedule) -> float | None:
        """Return the restart gap to try first, if this run has the time for that."""
        heater = self.progress.heater
        run = next((run for run in schedule.runs if run.holds(now)), None)
        if run is None or heater.sensor != MIXED or not self.tank.takes_setpoint:
            return None
        unhurried = self.slack(now) > timedelta() and not self._forced
        return heater.trial_k if unhurried and run.end - now > 2 * self.tank.patience else None

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Also choose how the device rests, and say what it cannot do."""
        super().commit(level, now, schedule)
        if (unit := self._unit) is not None:
            stops_alone = unit.has_own_off or self.settings.type == "heater"
            unit.rests_off = self.progress.heater.layered and stops_alone
        self._report()

    def _report(self) -> None:
        tank = self.tank
        too_cool = self.settings.hygiene and (tank.highest_c or math.inf) < HYGIENE_C - NEARLY_K
        # A setpoint overcomes the gap, unless the band leaves no room for that.
        room_k = (tank.top_c - self.settings.min_c) / 2 if tank.takes_setpoint else NOTABLE_GAP_K
        late = (self.progress.heater.rested_k or 0) >= room_k and not self.progress.heater.layered
        told = {
            "tank_too_cool": tank.highest_c if too_cool else None,
            "hygiene_missed": HYGIENE_C if self.progress.hygiene_missed and not too_cool else None,
            "tank_restarts_late": tank.restart_c if late and not tank.left_alone else None,
            "tank_left_alone": tank.restart_c if tank.left_alone else None,
        }
        if told != self._told:
            self._told = told
            for key, value_c in told.items():
                texts = {"name": self.name, "temperature": degrees(self.hass, value_c or 0)}
                report(self.hass, key, value_c is not None, self.id, lasting=False, **texts)

    def why_running(self, now: datetime) -> Reason:
        """Name the weekly heating."""
        if self._hygiene.under_way(now):
            return Reason.HYGIENE
        return Reason.OWN_CONTROL if self._left_alone(now) else super().why_running(now)

    def why_resting(self, now: datetime) -> tuple[Status, Reason] | None:
        """Say that its own thermostat keeps it from heating."""
        if self._left_alone(now) and self._rests:
            return Status.IDLE, Reason.OWN_CONTROL
        return (Status.WAITING, Reason.OWN_THERMOSTAT) if self.tank.state.resting else None

    def facts(self, now: datetime) -> LoadFacts:
        """Give the taps' temperature, and a baseline that takes no credit for cooler water."""
        tank = self.tank
        facts = replace(super().facts(now), temperature_c=tank.tap_c)
        if not isinstance(facts.baseline, PlainThermostat) or tank.mean_c is None:
            return facts
        gap_k = self.progress.heater.rested_k or 0
        alone_c = min(self.settings.resting_c, tank.top_c) - gap_k / 2
        held_c = min(alone_c, self.progress.usual_c or alone_c)
        need = facts.baseline.need
        # The first period is the time at home. The thermostat sits a little inside its band.
        band = [
            replace(period, min_c=held_c - NOTICEABLE_C, max_c=held_c + 1)
            for period in need.comfort[:1]
        ]
        need = replace(need, comfort=tuple(band), floor_c=None, initial_c=tank.mean_c)
        baseline = replace(facts.baseline, need=need, temperature_c=tank.mean_c)
        return replace(facts, baseline=baseline)
