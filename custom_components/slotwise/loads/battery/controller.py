"""A home battery. Its level in a plan is its mode, and 0 is self-use."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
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
from ...devices.inverter import (
    FORCED,
    ModeActions,
    ModeEntity,
    PowerSetting,
    adjustable,
)
from ...devices.power_sensor import PowerSensor
from ...helpers.states import read_kw, read_number
from ...helpers.timeline import DAY, HOUR, MINUTE, Timeline
from ...planner import BatteryMode, ModeBattery, Site
from ..controller import Controller, Home
from ..facts import LoadFacts, PlanFacts, SelfUse
from ..progress import Override, Progress
from ..status import Reason, Status
from .reasons import explain_mode
from .settings import BatterySettings

# A plan that has not been renewed for this long beyond its first slot is not followed.
STALE_AFTER = HOUR / 2
# What is left at the end is valued at this quantile of the last day's prices.
FINAL_QUANTILE = 0.25
# A charge this far from the plan's calls for a new one.
SURPRISE_PCT = 10
# A battery that gives more than this is neither holding nor charging.
DISCHARGING_KW = 0.3
WHY = {
    BatteryMode.HOLD: Reason.SAVED_FOR_LATER,
    BatteryMode.CHARGE: Reason.CHEAP_PRICE,
    BatteryMode.DISCHARGE: Reason.HIGH_PRICE,
}


@dataclass(kw_only=True)
class BatteryProgress(Progress):
    """The power settings as they were before a forced mode."""

    charge_setting_kw: float | None = None
    discharge_setting_kw: float | None = None

    def setting_kw(self, mode: BatteryMode) -> float | None:
        """Return what a forced mode's power has to be put back to."""
        return self.charge_setting_kw if mode is BatteryMode.CHARGE else self.discharge_setting_kw

    def keep_setting(self, mode: BatteryMode, power_kw: float | None) -> None:
        """Remember that, or forget it."""
        if mode is BatteryMode.CHARGE:
            self.charge_setting_kw = power_kw
        else:
            self.discharge_setting_kw = power_kw

    def milestones(self) -> Hashable:
        """Also save at once the settings that have to be put back."""
        return super().milestones(), self.charge_setting_kw, self.discharge_setting_kw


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
        self._modes = self._modes or [BatteryMode.SELF_USE]
        self._mode: ModeEntity | ModeActions | None = None
        if settings.control_entity is not None:
            self._mode = ModeEntity(self.hass, settings)
        elif settings.actions:
            forced = progress.driven and progress.running
            self._mode = ModeActions(self.hass, settings, None if forced else BatteryMode.SELF_USE)
        if self._mode is not None and settings.repeat_minutes is not None:
            self._mode.repeat_every = settings.repeat_minutes * MINUTE
        self._sensor = PowerSensor(self.hass, settings.power_entity)
        self._defiance = Defiance()
        self._powers = {
            mode: PowerSetting(self.hass, entity_id)
            for mode, entity_id in settings.power_entities.items()
        }
        self.actuators = [*self._powers.values(), self._mode] if self._mode else []
        self.sensors = [settings.soc_entity, settings.power_entity]
        self.draws_kw = (0, 0, settings.charge_kw, 0)
        self._set_kw = 0.0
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
    def reading_missing(self) -> bool:
        """Whether the charge is unknown."""
        return self.soc_pct is None

    @property
    def running(self) -> bool:
        """Whether it is in another mode than self-use."""
        mode = self._mode.read() if self._mode else BatteryMode.SELF_USE
        return self.progress.running if mode is None else mode > 0

    @property
    def power_kw(self) -> float:
        """Positive while it charges. Without a sensor, only a forced power is known."""
        if (measured_kw := read_kw(self.hass, self.settings.power_entity)) is not None:
            return measured_kw if self.settings.positive_charges else -measured_kw
        signs = {BatteryMode.CHARGE: 1, BatteryMode.DISCHARGE: -1}
        set_kw = self._set_kw or self.settings.charge_kw
        return float(signs.get(self._shown_mode, 0) * set_kw)

    @property
    def _shown_mode(self) -> BatteryMode:
        """The mode that it is in, or else the last that it was told."""
        mode = self._mode.read() if self._mode else BatteryMode.SELF_USE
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

    def booked_kw(self, now: datetime) -> float:
        """Return its power; in self-use without a sensor, what was planned."""
        unseen = not self.running and self.settings.power_entity is None
        return self.schedule.power_at(now) if unseen and self.schedule else self.power_kw

    def facts(self, now: datetime) -> LoadFacts:
        """Give its state of charge."""
        need = self.schedule.need if self.schedule else None
        baseline = SelfUse(need) if isinstance(need, ModeBattery) else None
        return LoadFacts(soc_pct=self.soc_pct, baseline=baseline)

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
        ours = self._mode is not None and self._mode.target is mode
        keeps = mode in (BatteryMode.HOLD, BatteryMode.CHARGE)
        gives = self.metered and self._sensor.current and self.power_kw < -DISCHARGING_KW
        defies = ours and keeps and gives
        if self._defiance.observe(now, defies=defies, certain=True) and self._mode:
            self._mode.send_again()
        self._notice_surprise(now)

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
            self._surprises = self._surprises + 1
            self._surprised_by = schedule

    def replan_key(self) -> Hashable:
        """Plan again after a surprise."""
        return self._surprises

    def _kwh(self, soc_pct: float) -> float:
        return float(soc_pct / 100 * self.settings.capacity_kwh)

    def _overridden_mode(self, override: Override) -> BatteryMode:
        if override.by_hand:
            mode = (self._mode.read() if self._mode else None) or BatteryMode.SELF_USE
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
        if override:
            held = (int(self._overridden_mode(override)),) * len(held)
        return ModeBattery(
            id=self.id,
            charge_kw=settings.charge_kw,
            discharge_kw=settings.discharge_kw,
            efficiency=efficiency,
            min_kwh=min(self._kwh(settings.reserve_pct), soc_kwh),
            max_kwh=settings.capacity_kwh,
            initial_kwh=soc_kwh,
            final_kwh=0,
            wear_cost=settings.wear_cost,
            final_price=max(usual - settings.wear_cost, 0) * efficiency,
            modes=tuple(mode.key for mode in modes),
            adjustable=tuple(
                mode.key for mode in FORCED if adjustable(settings, mode) and not override
            ),
            spare_cars=not settings.feed_car,
            mode=self.progress.level,
            held=held,
        )

    def _planned_mode(self, now: datetime, schedule: LoadSchedule) -> BatteryMode:
        if self._stale_at(schedule) <= now:
            return BatteryMode.SELF_USE
        mode = BatteryMode(schedule.level_at(now))
        soc_pct = self.soc_pct or 0
        if mode is BatteryMode.DISCHARGE and soc_pct <= self.settings.reserve_pct:
            mode = BatteryMode.SELF_USE
        spared = not self.settings.feed_car and BatteryMode.HOLD in self._modes
        # A car may start between plans. While it takes only sun, the battery gets the rest.
        feeding = mode in (BatteryMode.SELF_USE, BatteryMode.DISCHARGE) and spared
        return BatteryMode.HOLD if feeding and self.home.car_on_grid(now) else mode

    def _ends_full(self, now: datetime, schedule: LoadSchedule) -> bool:
        planned_kwh = schedule.plan.outcome.soc_kwh if schedule.plan else None
        slot = schedule.active_plan.slot_at(now) or 0
        return planned_kwh is not None and bool(planned_kwh[slot] >= self._kwh(99.9))

    @staticmethod
    def _stale_at(schedule: LoadSchedule) -> datetime:
        return schedule.active_plan.timeline.edge(2) + STALE_AFTER

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Follow the plan while it is fresh, and the measured charge."""
        override = self.progress.override
        settings = self.settings
        mode = self._overridden_mode(override) if override else self._planned_mode(now, schedule)
        before_kw = self._set_kw if mode == self.progress.level else 0
        self._set_kw = 0
        if mode in FORCED:
            charging = mode is BatteryMode.CHARGE
            self._set_kw = settings.charge_kw if charging else settings.discharge_kw
            planned_kw = abs(schedule.power_at(now))
            if adjustable(settings, mode) and mode == schedule.level_at(now) and not override:
                # Where the battery stops by itself, a higher setting can stand.
                stands_kw = before_kw if self._ends_full(now, schedule) else 0
                self._set_kw = max(planned_kw, stands_kw)
        # For the guard: leaving self-use also takes away what the battery gives now.
        giving_kw = 0 if self.running else max(-self.power_kw, 0)
        self.draws_kw = (0, giving_kw, giving_kw + (self._set_kw or settings.charge_kw), 0)
        return int(mode)

    def level_within(self, level: int, limit_kw: float, now: datetime) -> int:
        """Help out in self-use while the grid is at its limit."""
        if level == BatteryMode.HOLD and limit_kw == 0:
            return BatteryMode.SELF_USE
        return super().level_within(level, limit_kw, now)

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return self-use."""
        return (0,)

    def slack(self, now: datetime) -> timedelta:
        """Give way before any load."""
        return 30 * DAY

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when the plan goes stale, and to judge the power."""
        yield self._stale_at(self.schedule) if self.schedule else None
        yield from self._defiance.wake_times()

    def why_running(self, now: datetime) -> Reason:
        """Name the mode's purpose; a full battery may stay in charging to save a write."""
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
        mode = self._mode and self._mode.read()
        at_end = self.progress.level in FORCED and not self.settings.reserve_pct < soc_pct < 100
        if move is Move.BY_PERSON or not (at_end and mode is BatteryMode.SELF_USE):
            super().moved(actuator, move, now)

    async def async_drive(self, now: datetime) -> None:
        """Set the power before the mode."""
        await self._async_set(BatteryMode(self.progress.level))

    async def _async_set(self, mode: BatteryMode) -> None:
        if self._mode is None:
            return
        if isinstance(self._mode, ModeActions):
            self._mode.power_kw = self._set_kw
        if (setting := self._powers.get(mode)) is not None:
            if self.progress.setting_kw(mode) is None:
                self.progress.keep_setting(mode, setting.read())
            await setting.async_set(setting.nearest_kw(self._set_kw))
        await self._mode.async_set(mode)
        for other, setting in self._powers.items():
            if other is not mode:
                await self._async_restore(setting, other)

    async def _async_restore(self, setting: PowerSetting, mode: BatteryMode) -> None:
        """Put a power back, since on many inverters it also limits self-use."""
        before_kw = self.progress.setting_kw(mode)
        now_kw = setting.read()
        if before_kw is not None:
            await setting.async_set(before_kw)
        if before_kw is None or (
            now_kw is not None and setting.same(now_kw, before_kw) and setting.confirmed
        ):
            self.progress.keep_setting(mode, None)
            setting.let_go()

    async def async_hand_back(self, level: int) -> None:
        """Return to self-use."""
        await self._async_set(BatteryMode.SELF_USE)

    async def async_shut_down(self) -> None:
        """Return to self-use, since a forced mode may outlast Home Assistant."""
        await self._async_set(BatteryMode.SELF_USE)
