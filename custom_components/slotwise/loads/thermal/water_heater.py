"""A hot water tank."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
import math

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util
import numpy as np

from ...active_plan import LoadSchedule
from ...devices.water_heater import make_tank_unit
from ...helpers.timeline import DAY, HOUR, Timeline
from ...learning.day_profile import DayProfile
from ...learning.samples import Samples
from ...learning.tank import AMBIENT_C, USUAL_H, VERSION, TankFit, learn_tank
from ...planner import Comfort, Floats, Shortfall, Site, Thermal
from ...planner.kinds.thermal import NOTICEABLE_C
from ..controller import Home
from ..status import Reason
from .controller import ThermalController, ThermalProgress
from .equipment import Equipment
from .physics import BEHAVIOURS, EFFECTS
from .settings import TankSettings

WATER_KWH_PER_L_K = 1.163e-3
# Until it is learned: the kelvin that the taps take from a tank in each hour.
DEFAULT_USE_K = {6: 3, 7: 5, 12: 2, 18: 3, 19: 4, 21: 3}
# One shower that nobody announced.
RESERVE_KWH = 1.5
# While nobody is home, it is only kept from freezing.
AWAY_C = 10.0
HYGIENE_C = 60.0
HYGIENE_EVERY = 7 * DAY
# The weekly heating is put at the cheapest time within this much of being due.
HYGIENE_WINDOW = 2 * DAY
HYGIENE_GIVES_UP = 6 * HOUR


@dataclass(kw_only=True)
class TankProgress(ThermalProgress):
    """A tank's stored state. `fit` is None while the defaults are in use."""

    fit: TankFit | None = None
    hygiene_due: datetime | None = None
    hygiene_at: datetime | None = None


class WaterHeaterController(ThermalController[TankSettings, TankProgress]):
    """The rules of a tank: store cheap heat, and keep a reserve above the minimum."""

    kind = "water_heater"
    model = "Hot water tank"
    settings_type = TankSettings
    progress_type = TankProgress
    entity_keys = frozenset({"standing_loss", "daily_use", "forget"})
    plausible_c = (0, 110)

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: TankSettings, progress: TankProgress
    ) -> None:
        """Treat the tank as a room with one unit."""
        equipment = Equipment(home.hass, [settings.unit], partial(make_tank_unit, home.hass))
        super().__init__(home, subentry, settings, progress, equipment)
        self._kwh_per_k: float = settings.volume_l * WATER_KWH_PER_L_K
        self._k_per_h = equipment.heat_kw[1] / self._kwh_per_k
        self._reserve_c = self._floor_c + min(
            RESERVE_KWH / self._kwh_per_k, (self._ceiling_c - self._floor_c) / 2
        )
        if progress.fit and progress.fit.version != VERSION:
            progress.fit = None

    @property
    def _fit(self) -> TankFit:
        usual = DayProfile([float(DEFAULT_USE_K.get(hour % 24, 0)) for hour in range(48)])
        return self.progress.fit or TankFit(time_constant_h=None, use=usual)

    async def _async_learn(self, samples: Samples) -> None:
        k_per_kwh = BEHAVIOURS[self.settings.type].effect / self._kwh_per_k
        fit = await self.hass.async_add_executor_job(
            partial(learn_tank, metered=self.settings.power_entity is not None),
            samples,
            k_per_kwh,
            dt_util.get_default_time_zone(),
        )
        self.progress.fit = fit or self.progress.fit

    def forget(self, now: datetime) -> None:
        """Go back to the defaults."""
        super().forget(now)
        self.progress.fit = None

    @property
    def _learned(self) -> Mapping[str, float | None]:
        """The heat lost and used in a day, in kWh, once that has been learned."""
        if (fit := self.progress.fit) is None:
            return {}
        above_k = self.settings.resting_c - AMBIENT_C
        used_k = (5 * sum(fit.use.means[:24]) + 2 * sum(fit.use.means[24:])) / 7
        return {
            "standing_loss": fit.time_constant_h
            and 24 * above_k / fit.time_constant_h * self._kwh_per_k,
            "daily_use": used_k * self._kwh_per_k,
        }

    def _band_c(self, now: datetime) -> tuple[float, float]:
        if self.is_away(now):
            return AWAY_C, self._ceiling_c
        # A thermostat that rests inside the reserve comes on as soon as that is being used.
        return (self.settings.min_c + self._reserve_c) / 2, self._ceiling_c

    def _shows_usual_use(self, now: datetime) -> bool:
        return not self.is_away(now)

    def _slots_away(self, timeline: Timeline) -> int:
        """Return how many slots end before anyone is home to want hot water."""
        back_at = self.return_time(timeline.now)
        return min(max(timeline.index(back_at) - 1, 0), timeline.slots) if back_at else 0

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """Report only the minimum; using the reserve is what it is for."""
        planned_c = self.temperatures_c()
        if planned_c is None or self.schedule is None:
            return ()
        lacking_k = np.maximum(self.settings.min_c - planned_c, 0)
        lacking_k[: self._slots_away(self.schedule.active_plan.timeline)] = 0
        if lacking_k.max() <= NOTICEABLE_C:
            return ()
        kelvin_hours = float(lacking_k @ self.schedule.active_plan.problem.site.hours)
        return [
            Shortfall(
                Reason.TOO_COLD.value,
                kelvin_hours,
                "Kh",
                int((lacking_k > NOTICEABLE_C).argmax()) + 1,
            )
        ]

    def slack(self, now: datetime) -> timedelta:
        """Return roughly how long the water above the reserve lasts."""
        spare_k = max((self.temperature_c or 0) - self._reserve_c, 0)
        return (
            timedelta() if self.progress.override else spare_k / max(DEFAULT_USE_K.values()) * HOUR
        )

    def observe(self, now: datetime) -> None:
        """Count any time at the high temperature as the weekly one."""
        self._floor_c = AWAY_C if self.is_away(now) else self.settings.min_c
        super().observe(now)
        progress = self.progress
        if not self.settings.hygiene:
            progress.hygiene_due = None
            progress.hygiene_at = None
        elif self.temperature_c is not None and self.temperature_c >= HYGIENE_C:
            self.finished |= self._disinfecting(now)
            progress.hygiene_due = (now + HYGIENE_EVERY).replace(minute=0, second=0, microsecond=0)
            progress.hygiene_at = None
        elif (
            progress.hygiene_due is None
            or progress.hygiene_due > now + 2 * HYGIENE_EVERY
            or (progress.hygiene_at and now > progress.hygiene_at + HYGIENE_GIVES_UP)
        ):
            progress.hygiene_due = now + HYGIENE_WINDOW
            progress.hygiene_at = None

    def _disinfecting(self, now: datetime) -> bool:
        return self.progress.hygiene_at is not None and now >= self.progress.hygiene_at

    def replan_key(self) -> Hashable:
        """Plan again when hot water has been used that was not expected."""
        return (
            self.temperature_c is not None
            and self.temperature_c < self._band_c(dt_util.utcnow())[0]
        )

    def need(self, timeline: Timeline, site: Site) -> Thermal:
        """Keep the reserve through the expected use."""
        assert self.temperature_c is not None
        fit = self._fit
        slots = timeline.slots
        time_constant_h = fit.time_constant_h or USUAL_H
        use_k_per_h = np.array(
            [fit.use.at(dt_util.as_local(timeline.edge(slot))) for slot in range(slots)]
        )
        # Nobody showers evenly over an hour, so the water has to be there a little early.
        early = math.ceil(0.5 / site.slot_hours)
        use_k_per_h = (
            np.append(use_k_per_h[early:], np.zeros(early))
            + (np.arange(slots) < early) * use_k_per_h / 2
        )
        away = self._slots_away(timeline)
        use_k_per_h[:away] = 0
        comfort = [Comfort(away, slots, self._reserve_c, self._ceiling_c)] if away < slots else []
        if (slot := self._hygiene_slot(timeline, site)) is not None:
            # The last stretch is heated by measurement, which a whole slot could overshoot.
            nearly_c = HYGIENE_C - self._k_per_h * site.slot_hours
            comfort.append(Comfort(slot, slot + 1, nearly_c, self._ceiling_c))
        return Thermal(
            id=self.id,
            time_constant_h=time_constant_h,
            initial_c=self.temperature_c,
            modes=self._equipment.modes(
                (EFFECTS * time_constant_h / self._kwh_per_k).tolist(), site.outdoor_c
            ),
            comfort=tuple(comfort),
            comfort_price=0,
            floor_c=self._floor_c,
            ceiling_c=self._ceiling_c,
            ambient_c=AMBIENT_C,
            draw_c=tuple((use_k_per_h * site.hours).round(4).tolist()),
            **self._switching(timeline, site, self._k_per_h),
        )

    def _hygiene_slot(self, timeline: Timeline, site: Site) -> int | None:
        """Choose when to be hot: at the end of the cheapest stretch that gets it there."""
        progress = self.progress
        now = timeline.now
        if progress.hygiene_due is None or self._disinfecting(now):
            return None
        due = progress.hygiene_due
        earliest = due - HYGIENE_WINDOW
        if (back_at := self.return_time(now)) is not None:
            # Water that has stood lukewarm is heated shortly before the household returns.
            due = max(due, back_at)
            earliest = max(earliest, back_at - DAY)
        if progress.hygiene_at is not None and progress.hygiene_at < earliest:
            progress.hygiene_at = None
        length = min(
            math.ceil((HYGIENE_C - self._reserve_c) / self._k_per_h / site.slot_hours),
            site.slots // 2,
        )
        added: Floats = (
            site.cost(site.unmanaged_kw + self.draws_kw[1]) - site.cost(site.unmanaged_kw)
        ) / site.hours
        costs = np.convolve(added, np.ones(max(length, 1)))[: site.slots]
        under_way = (
            progress.hygiene_at is not None and timeline.index(progress.hygiene_at) <= length + 1
        )
        first = max(timeline.next_index(earliest), length - 1, 0)
        if not under_way and first < site.slots:
            end = max(timeline.index(due), first + 1)
            progress.hygiene_at = timeline.edge(first + int(costs[first:end].argmin()))
        slot = timeline.index(progress.hygiene_at) - 1 if progress.hygiene_at else -1
        return slot if 0 <= slot < site.slots else None

    def _planned_level(self, now: datetime, schedule: LoadSchedule) -> int:
        if self._disinfecting(now):
            return 1
        return super()._planned_level(now, schedule)

    def _choose_setpoint(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        super()._choose_setpoint(level, now, schedule)
        if level and self._disinfecting(now):
            self.progress.run_setpoint_c = min(HYGIENE_C + 2, self._ceiling_c)

    def why_running(self, now: datetime) -> Reason:
        """Name the weekly heating."""
        return Reason.HYGIENE if self._disinfecting(now) else super().why_running(now)
