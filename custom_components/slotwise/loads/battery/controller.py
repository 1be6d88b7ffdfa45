"""A home battery. Its level in a plan is its mode, and 0 is self-use."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import Any, NoReturn

from homeassistant.config_entries import ConfigSubentry
from homeassistant.exceptions import ServiceValidationError
import numpy as np

from ...active_plan import LoadSchedule
from ...const import DOMAIN
from ...devices.actuator import Actuator
from ...devices.attribution import Move
from ...devices.defiance import Defiance
from ...devices.inverter import Inverter
from ...devices.inverter_settings import FORCED
from ...devices.power_sensor import PowerSensor
from ...helpers.states import read_kw, read_number
from ...helpers.timeline import DAY, HOUR, MINUTE, Timeline
from ...learning.battery_taper import TELLING_PCT, learn_taper
from ...planner import BatteryMode, ModeBattery, Site
from ..controller import Controller, Home
from ..facts import LoadFacts, PlanFacts, SelfUse
from ..progress import Override
from ..status import Reason, Status
from .charging_room import ChargingRoom, beside_the_house_kw
from .old_powers import take_over_old_powers
from .progress import BatteryProgress
from .reasons import explain_mode
from .settings import BatterySettings
from .unmetered_help import UnmeteredHelp

# A plan that has not been renewed for this long beyond its first slot is not followed.
STALE_AFTER = HOUR / 2
# What is left at the end is valued at this quantile of the last day's prices.
FINAL_QUANTILE = 0.25
# A charge this far from the plan's calls for a new one.
SURPRISE_PCT = 10
# A battery that gives more than this is neither holding nor charging.
DISCHARGING_KW = 0.3
# Below a raised reserve by this much, it is charged. Less is the level's own drift.
REFILL_PCT = 2
# Plans aim below the 24 changes of mode that a day may take, since cars and limits add some.
DAILY_CHANGES = 22
STOP_TAKES = 2 * MINUTE
POWER_SIGNS = {BatteryMode.CHARGE: 1, BatteryMode.DISCHARGE: -1}
WHY = {
    BatteryMode.HOLD: Reason.SAVED_FOR_LATER,
    BatteryMode.CHARGE: Reason.CHEAP_PRICE,
    BatteryMode.DISCHARGE: Reason.HIGH_PRICE,
}


class BatteryController(Controller[BatterySettings, BatteryProgress]):
    """The rules of a home battery. Without controls it is only planned around."""

    kind = "battery"
    model = "Home battery"
    settings_type = BatterySettings
    progress_type = BatteryProgress
    balances_grid = True

    def __init__(
        self,
        home: Home,
        subentry: ConfigSubentry,
        settings: BatterySettings,
        progress: BatteryProgress,
    ) -> None:
        """Read the controls."""
        super().__init__(home, subentry, settings, progress)
        allowed = {
            BatteryMode.CHARGE: settings.grid_charge,
            BatteryMode.DISCHARGE: settings.export,
        }
        self._modes = [mode for mode in settings.mapped_modes if allowed.get(mode, True)]
        assumed = None if progress.driven and progress.running else BatteryMode.SELF_USE
        self._inverter = Inverter(self.hass, settings, progress.kept, assumed)
        self._sensor = PowerSensor(self.hass, settings.power_entity)
        self._defiance = Defiance()
        self.actuators = self._inverter.actuators
        self.sensors = [settings.soc_entity, settings.power_entity, settings.reserve_entity]
        self._entity_reserve_pct = 0.0
        # Its power in a forced mode, and when that was last seen.
        self._forced: tuple[float, datetime] | None = None
        self._learned_at_pct: float | None = None
        self.draws_kw = (0, 0, settings.charge_kw, 0)
        self._set_kw = 0.0
        self._room = ChargingRoom(adjustable=settings.adjustable(BatteryMode.CHARGE))
        self._help = UnmeteredHelp()
        self._surprises = 0
        self._surprised_by: LoadSchedule | None = None
        if progress.level not in self._modes:
            progress.level = 0

    @property
    def soc_pct(self) -> float | None:
        """The measured charge."""
        soc_pct = read_number(self.hass, self.settings.soc_entity)
        return soc_pct if soc_pct is not None and 0 <= soc_pct <= 100 else None

    @property
    def _reserve_pct(self) -> float:
        return max(self.settings.reserve_pct, self._entity_reserve_pct)

    @property
    def reading_missing(self) -> bool:
        """Whether the charge is unknown."""
        return self.soc_pct is None

    @property
    def running(self) -> bool:
        """Whether it is in another mode than self-use."""
        mode = self._inverter.read()
        return self.progress.running if mode is None else mode > 0

    @property
    def power_kw(self) -> float:
        """Positive while it charges. Without a sensor, only a forced power is known."""
        if (measured_kw := read_kw(self.hass, self.settings.power_entity)) is not None:
            return measured_kw if self.settings.positive_charges else -measured_kw
        set_kw = self._set_kw or self.settings.charge_kw
        return float(POWER_SIGNS.get(self._shown_mode, 0) * set_kw)

    @property
    def _shown_mode(self) -> BatteryMode:
        """The mode that it is in, or else the last that it was told."""
        mode = self._inverter.read()
        if mode is None:
            return BatteryMode(self.progress.level if self.progress.running else 0)
        return mode

    @property
    def drawn_kw(self) -> float:
        """What it charges with by force. In self-use it takes only what is spare."""
        if self._shown_mode is not BatteryMode.CHARGE:
            return 0
        if self.metered and self._sensor.current:
            return max(self.power_kw, 0)
        return float(self._set_kw or self.settings.charge_kw)

    @property
    def net_kw(self) -> float:
        """What it takes or gives."""
        return self.power_kw

    @property
    def giving_kw(self) -> float:
        """What it gives in self-use."""
        if self.running:
            return 0
        if self.metered:
            return max(-self.power_kw, 0)
        return self.settings.discharge_kw if self._help.gives_all(self.home.grid_kw) else 0

    def booked_kw(self, now: datetime) -> float:
        """Return its power; in self-use without a sensor, what was planned."""
        unseen = not self.running and self.settings.power_entity is None
        return self.schedule.power_at(now) if unseen and self.schedule else self.power_kw

    def facts(self, now: datetime) -> LoadFacts:
        """Give its state of charge."""
        need = self.schedule.need if self.schedule else None
        baseline = SelfUse(need) if isinstance(need, ModeBattery) else None
        return LoadFacts(soc_pct=self.soc_pct, min_soc_pct=self._reserve_pct, baseline=baseline)

    def planned(self) -> PlanFacts:
        """Give its charge and its mode in each slot."""
        schedule = self.schedule
        if schedule is None or schedule.plan is None or schedule.plan.outcome.soc_kwh is None:
            return PlanFacts()
        soc_kwh = schedule.plan.outcome.soc_kwh
        modes = [BatteryMode(level).key for level in schedule.plan.schedule.levels.tolist()]
        return PlanFacts(
            soc_pct=100 * soc_kwh / self.settings.capacity_kwh,
            columns={"level_kwh": (soc_kwh.round(2) + 0.0).tolist(), "modes": modes},
            explain_run=partial(explain_mode, schedule),
        )

    def fault(self, now: datetime) -> Reason | None:
        """Name an inverter that shows its mode, and does not keep to it."""
        return Reason.NO_RESPONSE if self._defiance.reported else None

    def observe(self, now: datetime) -> None:
        """Hold the power against the mode, and the charge against the plan."""
        mode = self._shown_mode
        self._sensor.observe(now, float(mode))
        ours = self._inverter.was_told(mode)
        keeps = mode in (BatteryMode.HOLD, BatteryMode.CHARGE)
        gives = self.metered and self._sensor.current and self.power_kw < -DISCHARGING_KW
        defies = ours and ((keeps and gives) or (mode is BatteryMode.CHARGE and self._takes_none))
        if self._defiance.observe(now, defies=defies, certain=True):
            self._inverter.send_again()
        if ours and mode is BatteryMode.CHARGE:
            self._learn_taper()
        self._notice_lost_stop(mode, now)
        self._help.observe(
            now, self.soc_pct, asked=self.limit is not None and self.limit.needs_help
        )
        if not self.progress.driven and not self.by_hand:
            self.progress.driven = self._inverter.look_after_hand_back()
        reserve_pct = read_number(self.hass, self.settings.reserve_entity)
        if reserve_pct is not None and 0 <= reserve_pct <= 100:
            self._entity_reserve_pct = reserve_pct
        take_over_old_powers(self.hass, self.settings, self.progress)
        self._notice_surprise(now)

    @property
    def _takes_none(self) -> bool:
        """Whether it has room and has been told a power, and measurably takes none of it."""
        has_room = (self.soc_pct or 0) < TELLING_PCT[0]
        told = self._set_kw > DISCHARGING_KW
        return has_room and told and self.metered and self._sensor.current and self.power_kw <= 0

    def _notice_lost_stop(self, mode: BatteryMode, now: datetime) -> None:
        """Repeat the end of a forced mode once, if the power has stayed what it was."""
        if mode in FORCED:
            obeys = self.metered and self.power_kw * POWER_SIGNS[mode] > DISCHARGING_KW
            self._forced = (self.power_kw, now) if obeys else None
        elif self._forced is not None and now >= self._forced[1] + STOP_TAKES:
            forced_kw = self._forced[0]
            self._forced = None
            if self.settings.actions and abs(self.power_kw - forced_kw) < DISCHARGING_KW:
                self._inverter.send_again()

    def _learn_taper(self) -> None:
        """Take one reading at each level, once the level has risen in this mode."""
        soc_pct = self.soc_pct
        before_pct = self._learned_at_pct
        if soc_pct is None or not (self.metered and self._sensor.current and self._set_kw):
            return
        if before_pct is None or abs(soc_pct - before_pct) >= 1:
            self._learned_at_pct = soc_pct
        if before_pct is not None and soc_pct - before_pct >= 1:
            full_kw = self.settings.charge_kw
            self.progress.taper_pct = learn_taper(
                self.progress.taper_pct, soc_pct, self.power_kw / full_kw, self._set_kw / full_kw
            )

    def _notice_surprise(self, now: datetime) -> None:
        schedule = self.schedule
        soc_pct = self.soc_pct
        if schedule is None or schedule.plan is None or schedule is self._surprised_by:
            return
        slot = schedule.active_plan.slot_at(now)
        planned_kwh = schedule.plan.outcome.soc_kwh
        if soc_pct is None or slot is None or planned_kwh is None:
            return
        moved_kwh = abs(schedule.power_at(now)) * (schedule.active_plan.timeline.slot / HOUR)
        off_kwh = abs(self._kwh(soc_pct) - planned_kwh[slot]) - moved_kwh
        if off_kwh > self._kwh(SURPRISE_PCT):
            self._surprises += 1
            self._surprised_by = schedule

    def replan_key(self) -> Hashable:
        """Plan again after a surprise, and for another reserve."""
        return self._surprises, self._reserve_pct, self._refills

    def _kwh(self, soc_pct: float) -> float:
        return float(soc_pct / 100 * self.settings.capacity_kwh)

    def _overridden_mode(self, override: Override) -> BatteryMode:
        if override.by_hand:
            mode = self._inverter.read() or BatteryMode.SELF_USE
        else:
            mode = BatteryMode.CHARGE if override.on else BatteryMode.HOLD
        return mode if mode in self._modes else BatteryMode.SELF_USE

    def need(self, timeline: Timeline, site: Site) -> ModeBattery:
        """Offer the modes that may be used; with `automatic` off, it only follows the house."""
        settings = self.settings
        override = self.progress.override
        efficiency = (settings.efficiency_pct / 100) ** 0.5
        soc_kwh = self._kwh(self.soc_pct or 0)
        last_day = site.import_price[-round(DAY / timeline.slot) :]
        usual = float(np.quantile(last_day, FINAL_QUANTILE))
        modes = self._modes if self.progress.automatic else [BatteryMode.SELF_USE]
        held = self.held(timeline, 0)
        charges_at_once = self._refills or bool(override and override.on and not override.by_hand)
        charge_kw = settings.charge_kw
        if charges_at_once and settings.adjustable(BatteryMode.CHARGE):
            charge_kw = beside_the_house_kw(site, charge_kw)
        if override:
            held = (int(self._overridden_mode(override)),) * len(held)
        elif self._refills and BatteryMode.CHARGE in modes:
            lacking_kwh = (self._kwh(self._reserve_pct) - soc_kwh) / efficiency
            until = timeline.now + lacking_kwh / charge_kw * HOUR
            held = (int(BatteryMode.CHARGE),) * timeline.covering(until)
        return ModeBattery(
            id=self.id,
            charge_kw=charge_kw,
            discharge_kw=settings.discharge_kw,
            efficiency=efficiency,
            min_kwh=min(self._kwh(self._reserve_pct), soc_kwh),
            max_kwh=settings.capacity_kwh,
            initial_kwh=soc_kwh,
            final_kwh=0,
            wear_cost=settings.wear_cost,
            final_price=max(usual - settings.wear_cost, 0) * efficiency,
            modes=tuple(mode.key for mode in modes),
            adjustable=tuple(
                mode.key
                for mode in FORCED
                if settings.adjustable(mode) and not (override or self._refills)
            ),
            daily_changes=DAILY_CHANGES,
            changed_hours_ago=tuple(
                round((timeline.now - moment) / HOUR, 2)
                for moment in self._recent_changes(timeline.now)
            ),
            ac_limit_kw=settings.ac_limit_kw,
            taper_kwh=self._kwh(self.progress.taper_pct),
            spare_cars=not settings.feed_car,
            mode=self.progress.level,
            held=held,
        )

    @property
    def _refills(self) -> bool:
        """Whether it has to be charged up to a reserve that has been raised."""
        if self._reserve_pct <= self.settings.reserve_pct or BatteryMode.CHARGE not in self._modes:
            return False
        lacking_pct = self._reserve_pct - (self.soc_pct or 0)
        if self.progress.level == BatteryMode.CHARGE:
            return lacking_pct > 0
        return lacking_pct >= REFILL_PCT

    @property
    def _at_raised_reserve(self) -> bool:
        """Whether it has reached a reserve of which the inverter may know nothing."""
        raised = self._reserve_pct > self.settings.reserve_pct
        return raised and (self.soc_pct or 0) <= self._reserve_pct

    def _planned_mode(self, now: datetime, schedule: LoadSchedule) -> BatteryMode:
        if self._stale_at(schedule) <= now:
            return BatteryMode.SELF_USE
        if self._refills:
            return BatteryMode.CHARGE
        mode = BatteryMode(schedule.level_at(now))
        soc_pct = self.soc_pct or 0
        if mode is BatteryMode.DISCHARGE and soc_pct <= self._reserve_pct:
            mode = BatteryMode.SELF_USE
        if mode is BatteryMode.SELF_USE and BatteryMode.HOLD in self._modes:
            # Some inverters store no sun while they hold.
            stores_sun = schedule.on_surplus(now) and schedule.power_at(now) > 0
            if self._at_raised_reserve and not stores_sun:
                return BatteryMode.HOLD
        spared = not self.settings.feed_car and BatteryMode.HOLD in self._modes
        # A car may start between plans. While it takes only sun, the battery gets the rest.
        feeding = mode in (BatteryMode.SELF_USE, BatteryMode.DISCHARGE) and spared
        if feeding and self.home.car_on_grid(now):
            mode = BatteryMode.HOLD
        return BatteryMode.SELF_USE if mode is BatteryMode.HOLD and self._lies_empty else mode

    @property
    def _lies_empty(self) -> bool:
        """Whether it is in self-use with nothing to give, so that holding would change nothing."""
        is_empty = (self.soc_pct or 0) <= self.settings.reserve_pct and not self._at_raised_reserve
        return is_empty and not self.progress.level and self.metered and self.power_kw >= 0

    def _ends_nearly_full(self, now: datetime, schedule: LoadSchedule) -> bool:
        planned_kwh = schedule.plan.outcome.soc_kwh if schedule.plan else None
        slot = schedule.active_plan.slot_at(now) or 0
        taper_kwh = self._kwh(self.progress.taper_pct)
        return planned_kwh is not None and bool(planned_kwh[slot] >= taper_kwh)

    @staticmethod
    def _stale_at(schedule: LoadSchedule) -> datetime:
        return schedule.active_plan.timeline.edge(2) + STALE_AFTER

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Follow the plan while it is fresh, and the measured charge."""
        override = self.progress.override
        mode = self._overridden_mode(override) if override else self._planned_mode(now, schedule)
        room = self._room
        if self.running or not self.progress.level:
            # Once it has been told to leave self-use, what it goes on to give is no news.
            room.giving_kw = self.giving_kw
        room.wanted_kw = self._wanted_kw(mode, now, schedule)
        charging_kw = room.giving_kw + (room.wanted_kw or self.settings.charge_kw)
        self.draws_kw = (0, room.giving_kw, charging_kw, 0)
        return int(mode)

    def _wanted_kw(self, mode: BatteryMode, now: datetime, schedule: LoadSchedule) -> float:
        if mode not in FORCED:
            return 0
        as_planned = mode == schedule.level_at(now) and not (
            self.progress.override or self._refills
        )
        if as_planned and self.settings.adjustable(mode):
            # Where the battery slows down by itself, a higher setting can stand.
            stands = mode == self.progress.level and self._ends_nearly_full(now, schedule)
            return max(abs(schedule.power_at(now)), self._set_kw if stands else 0)
        if mode is BatteryMode.CHARGE and isinstance(schedule.need, ModeBattery):
            return schedule.need.charge_kw
        return self.settings.full_kw(mode)

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Count the changes of mode, and charge with no more than a limit leaves."""
        self._set_kw = self._room.wanted_kw if level in FORCED else 0
        if level == BatteryMode.CHARGE and self.limit is not None:
            self._set_kw = min(self._set_kw, self._room.choose_kw(self.limit.kw))
        else:
            self._room.forget_limit()
        if level != self.progress.level:
            self.progress.changes = [*self._recent_changes(now), now]
        super().commit(level, now, schedule)

    def _recent_changes(self, now: datetime) -> list[datetime]:
        return [moment for moment in self.progress.changes if now - DAY < moment <= now]

    @property
    def part_powers_kw(self) -> Sequence[float]:
        """The lower powers that it can be told to charge with."""
        return self._room.part_powers_kw if self.wanted_level == BatteryMode.CHARGE else ()

    def level_within(self, level: int, limit_kw: float, now: datetime) -> int:
        """Charge with less, or hold. Help out in self-use only if nothing else can give way."""
        limit = self.limit
        if limit is not None and limit.needs_help and level != BatteryMode.DISCHARGE:
            return BatteryMode.SELF_USE
        if level == BatteryMode.CHARGE and self._room.most_kw(limit_kw) > 0:
            return level
        allowed = super().level_within(level, limit_kw, now)
        if allowed == level or BatteryMode.HOLD not in self._modes:
            return allowed
        if limit is not None and limit.is_partial:
            return BatteryMode.HOLD
        return super().level_within(BatteryMode.HOLD, limit_kw, now)

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return self-use."""
        return (0,)

    def slack(self, now: datetime) -> timedelta:
        """Give way before any load."""
        return 30 * DAY

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when the plan goes stale, and to judge the power."""
        yield self._stale_at(self.schedule) if self.schedule else None
        yield self._forced[1] + STOP_TAKES if self._forced else None
        yield from self._defiance.wake_times()

    def why_running(self, now: datetime) -> Reason:
        """Name the mode's purpose; a full battery may stay in charging to save a write."""
        if self._refills and self.progress.level == BatteryMode.CHARGE:
            return Reason.MINIMUM_LEVEL
        if (
            self.progress.level == BatteryMode.CHARGE
            and self.schedule
            and not self.schedule.power_at(now)
        ):
            return Reason.SAVED_FOR_LATER
        return WHY[BatteryMode(self.progress.level)]

    def at_rest(self, now: datetime) -> tuple[Status, Reason]:
        """Say that it follows the house."""
        if self.cannot_plan:
            return Status.WAITING, Reason.SENSOR_UNAVAILABLE
        return Status.IDLE, Reason.SELF_USE

    def _refuse(self, key: str) -> NoReturn:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=key,
            translation_placeholders={"name": self.name},
        )

    def override(self, override: Override, now: datetime) -> None:
        """Take on for charging and off for holding, where it has the mode."""
        if not override.by_hand and not self._overridden_mode(override):
            self._refuse("battery_cannot_charge" if override.on else "battery_cannot_hold")
        super().override(override, now)

    def run_now(self, now: datetime) -> None:
        """Charge for as long as it takes to be full."""
        missing_kwh = self._kwh(100 - (self.soc_pct or 0)) / (self.settings.efficiency_pct / 100)
        self.override(
            Override(on=True, until=now + missing_kwh / self.settings.charge_kw * HOUR), now
        )

    def moved(self, actuator: Actuator[Any], move: Move, now: datetime) -> None:
        """Let the person's mode stand, unless the inverter only ended a forced mode itself."""
        soc_pct = self.soc_pct or 0
        mode = self._inverter.read()
        at_end = self.progress.level in FORCED and not self.settings.reserve_pct < soc_pct < 100
        if move is Move.BY_PERSON or not (at_end and mode is BatteryMode.SELF_USE):
            was_ours = self.progress.mode_is_ours or not self.by_hand
            unchanged = bool(mode) and mode == self.progress.level
            self.progress.mode_is_ours = was_ours and unchanged
            super().moved(actuator, move, now)
            self._inverter.forget(actuator)

    @property
    def all_taken_over(self) -> bool:
        """Whether a person has taken over, and nothing is left to end or to put back."""
        return self.by_hand and not (self.progress.mode_is_ours or self._inverter.has_changes)

    async def async_drive(self, now: datetime) -> None:
        """Set the mode and its power."""
        if not self.by_hand or self.held_back:
            await self._inverter.async_set(BatteryMode(self.progress.level), self._set_kw)
        elif not self.progress.mode_is_ours:
            await self._inverter.async_undo()

    async def async_hand_back(self, level: int) -> None:
        """Return to self-use, and put every setting back."""
        await self._inverter.async_hand_back()

    async def async_shut_down(self) -> None:
        """Return to self-use, since a forced mode may outlast Home Assistant."""
        await self._inverter.async_end_now()
