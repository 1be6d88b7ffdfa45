"""A home battery. Its level in a plan is its mode, and 0 is self-use."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NoReturn

from homeassistant.config_entries import ConfigSubentry
from homeassistant.exceptions import ServiceValidationError
import numpy as np

from ...active_plan import LoadSchedule
from ...const import CONF_CONTROL, CONF_POWER_ENTITY, DOMAIN
from ...devices.actuator import Actuator
from ...devices.attribution import Move
from ...devices.defiance import Defiance
from ...devices.inverter import (
    FORCED,
    ModeActions,
    ModeEntity,
    PowerSetting,
    adjustable,
    mapped_modes,
)
from ...devices.power_sensor import PowerSensor
from ...helpers.states import read_kw, read_number
from ...helpers.timeline import DAY, HOUR, MINUTE, Timeline
from ...planner import BatteryMode, ModeBattery, Site
from ..controller import Controller, Home
from ..progress import Override, Progress, Request
from ..status import Reason, Status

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

    def milestones(self) -> Hashable:
        """Also save at once the settings that have to be put back."""
        return super().milestones(), self.charge_setting_kw, self.discharge_setting_kw


class BatteryController(Controller[BatteryProgress]):
    """Without controls it is only planned around."""

    kind = "battery"
    model = "Home battery"
    progress_type = BatteryProgress
    consumes = False

    def __init__(self, home: Home, subentry: ConfigSubentry, progress: BatteryProgress) -> None:
        """Read the controls."""
        super().__init__(home, subentry, progress)
        config = self.config
        mapped = mapped_modes(config)
        allowed = {
            BatteryMode.CHARGE: config["grid_charge"],
            BatteryMode.DISCHARGE: config["export"],
        }
        self._modes = [mode for mode in mapped if allowed.get(mode, True)] or [BatteryMode.SELF_USE]
        self._mode: ModeEntity | ModeActions | None = None
        if CONF_CONTROL in config:
            self._mode = ModeEntity(self.hass, config)
        elif mapped:
            forced = progress.driven and progress.running
            self._mode = ModeActions(self.hass, config, None if forced else BatteryMode.SELF_USE)
        if self._mode is not None and "repeat_minutes" in config:
            self._mode.repeat_every = config["repeat_minutes"] * MINUTE
        self._sensor = PowerSensor(self.hass, config.get(CONF_POWER_ENTITY))
        self._defiance = Defiance()
        self._settings = {
            mode: PowerSetting(self.hass, config[key])
            for mode in FORCED
            if (key := f"{mode.key}_power_entity") in config
        }
        self.actuators = [*self._settings.values(), self._mode] if self._mode else []
        self.sensors = [config["level_entity"], config.get(CONF_POWER_ENTITY)]
        self.draws_kw = (0, 0, config["charge_kw"], 0)
        self._set_kw = 0.0
        self._surprises = 0
        self._surprised_by: LoadSchedule | None = None
        if progress.level not in self._modes:
            progress.level = 0

    @staticmethod
    def driven_entities(config: Mapping[str, Any]) -> list[str]:
        """Return the mode's entity and those of the powers."""
        keys = (CONF_CONTROL, "charge_power_entity", "discharge_power_entity")
        return [config[key] for key in keys if key in config]

    @property
    def soc_pct(self) -> float | None:
        """The measured charge."""
        soc_pct = read_number(self.hass, self.config["level_entity"])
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
        if (measured_kw := read_kw(self.hass, self.config.get(CONF_POWER_ENTITY))) is not None:
            return measured_kw if self.config.get("positive_charges") else -measured_kw
        signs = {BatteryMode.CHARGE: 1, BatteryMode.DISCHARGE: -1}
        set_kw = self._set_kw or self.config["charge_kw"]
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
        return float(self._set_kw or self.config["charge_kw"])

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
        schedule, soc_pct = self.schedule, self.soc_pct
        if schedule is None or schedule.plan is None or schedule is self._surprised_by:
            return
        slot, planned_kwh = schedule.active_plan.slot_at(now), schedule.plan.outcome.soc_kwh
        if soc_pct is None or slot is None or planned_kwh is None:
            return
        moved_kwh = abs(schedule.power_at(now)) * (schedule.active_plan.timeline.slot / HOUR)
        off_kwh = abs(self._kwh(soc_pct) - planned_kwh[slot]) - moved_kwh
        if off_kwh > self._kwh(SURPRISE_PCT):
            self._surprises, self._surprised_by = self._surprises + 1, schedule

    def replan_key(self) -> Hashable:
        """Plan again after a surprise."""
        return self._surprises

    def _kwh(self, soc_pct: float) -> float:
        return float(soc_pct / 100 * self.config["capacity_kwh"])

    def _overridden_mode(self, override: Override) -> BatteryMode:
        if override.by_hand:
            mode = (self._mode.read() if self._mode else None) or BatteryMode.SELF_USE
        else:
            mode = BatteryMode.CHARGE if override.on else BatteryMode.HOLD
        return mode if mode in self._modes else BatteryMode.SELF_USE

    def need(self, timeline: Timeline, site: Site) -> ModeBattery:
        """Offer the modes that may be used; with `automatic` off, it only follows the house."""
        config, override = self.config, self.progress.override
        efficiency, soc_kwh = (
            (config["efficiency_pct"] / 100) ** 0.5,
            self._kwh(self.soc_pct or 0),
        )
        last_day = site.import_price[-round(DAY / timeline.slot) :]
        usual = float(np.quantile(last_day, FINAL_QUANTILE))
        modes = self._modes if self.progress.automatic else [BatteryMode.SELF_USE]
        held = self.held(timeline, 0)
        if override:
            held = (int(self._overridden_mode(override)),) * len(held)
        return ModeBattery(
            id=self.id,
            charge_kw=config["charge_kw"],
            discharge_kw=config["discharge_kw"],
            efficiency=efficiency,
            min_kwh=min(self._kwh(config["reserve_pct"]), soc_kwh),
            max_kwh=config["capacity_kwh"],
            initial_kwh=soc_kwh,
            final_kwh=0,
            wear_cost=config["wear_cost"],
            final_price=max(usual - config["wear_cost"], 0) * efficiency,
            modes=tuple(mode.key for mode in modes),
            adjustable=tuple(
                mode.key for mode in FORCED if adjustable(config, mode) and not override
            ),
            spare_cars=not config["feed_car"],
            mode=self.progress.level,
            held=held,
        )

    def _planned_mode(self, now: datetime, schedule: LoadSchedule) -> BatteryMode:
        if self._stale_at(schedule) <= now:
            return BatteryMode.SELF_USE
        mode, soc_pct = BatteryMode(schedule.level_at(now)), self.soc_pct or 0
        if mode is BatteryMode.DISCHARGE and soc_pct <= self.config["reserve_pct"]:
            mode = BatteryMode.SELF_USE
        spared = not self.config["feed_car"] and BatteryMode.HOLD in self._modes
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
        override, config = self.progress.override, self.config
        mode = self._overridden_mode(override) if override else self._planned_mode(now, schedule)
        before_kw, self._set_kw = self._set_kw * (mode == self.progress.level), 0
        if mode in FORCED:
            self._set_kw = config[f"{mode.key}_kw"]
            planned_kw = abs(schedule.power_at(now))
            if adjustable(config, mode) and mode == schedule.level_at(now) and not override:
                # Where the battery stops by itself, a higher setting can stand.
                self._set_kw = max(planned_kw, before_kw * self._ends_full(now, schedule))
        # For the guard: leaving self-use also takes away what the battery gives now.
        giving_kw = 0 if self.running else max(-self.power_kw, 0)
        self.draws_kw = (0, giving_kw, giving_kw + (self._set_kw or config["charge_kw"]), 0)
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

    def request(self, request: Request, now: datetime) -> None:
        """Refuse, since it has no need of its own."""
        self._refuse("battery_has_no_need")

    def override(self, override: Override, now: datetime) -> None:
        """Take on for charging and off for holding, where it has the mode."""
        if not override.by_hand and not self._overridden_mode(override):
            self._refuse("battery_cannot_charge" if override.on else "battery_cannot_hold")
        super().override(override, now)

    def run_now(self, now: datetime) -> None:
        """Charge for as long as it takes to be full."""
        missing_kwh = self._kwh(100 - (self.soc_pct or 0)) / (self.config["efficiency_pct"] / 100)
        self.override(
            Override(on=True, until=now + missing_kwh / self.config["charge_kw"] * HOUR), now
        )

    def moved(self, actuator: Actuator[Any], move: Move, now: datetime) -> None:
        """Let the person's mode stand, unless the inverter only ended a forced mode itself."""
        soc_pct, mode = self.soc_pct or 0, self._mode and self._mode.read()
        at_end = self.progress.level in FORCED and not self.config["reserve_pct"] < soc_pct < 100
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
        if (setting := self._settings.get(mode)) is not None:
            key = f"{mode.key}_setting_kw"
            if getattr(self.progress, key) is None:
                setattr(self.progress, key, setting.read())
            await setting.async_set(setting.nearest_kw(self._set_kw))
        await self._mode.async_set(mode)
        for other, setting in self._settings.items():
            if other is not mode:
                await self._async_restore(setting, f"{other.key}_setting_kw")

    async def _async_restore(self, setting: PowerSetting, key: str) -> None:
        """Put a power back, since on many inverters it also limits self-use."""
        before_kw, now_kw = getattr(self.progress, key), setting.read()
        if before_kw is not None:
            await setting.async_set(before_kw)
        if before_kw is None or (
            now_kw is not None and setting.same(now_kw, before_kw) and setting.confirmed
        ):
            setattr(self.progress, key, None)
            setting.let_go()

    async def async_hand_back(self, level: int) -> None:
        """Return to self-use."""
        await self._async_set(BatteryMode.SELF_USE)

    async def async_shut_down(self) -> None:
        """Return to self-use, since a forced mode may outlast Home Assistant."""
        await self._async_set(BatteryMode.SELF_USE)
