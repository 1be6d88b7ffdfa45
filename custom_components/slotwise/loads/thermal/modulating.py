"""A room whose units modulate: planned at part load, and steered by a few small shifts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util
import numpy as np

from ...active_plan import LoadSchedule
from ...devices.hvac_units import COOL, HEAT, Order
from ...devices.steered_units import CurveUnit
from ...helpers.timeline import DAY, HOUR, Timeline
from ...learning.part_load import PartLoad
from ...learning.response import Response
from ...learning.room_model import RoomFit
from ...learning.samples import HEAT_SOURCES, Samples
from ...planner import Comfort, Floats, Shortfall, Site, Thermal
from ..controller import TOLERANCE_KW, Home
from ..facts import LoadFacts, OwnControl
from ..status import Reason, Status
from .forecast import RoomForecast
from .gentle_comfort import (
    SMALL_SWING_K,
    holding_price,
    priced_swings,
    with_short_gaps,
    within_reach,
)
from .modulating_model import ModulatingModel, of_mass, own_temperature_c, without_air
from .own_draw import OwnDraw
from .physics import output_factors
from .room import RoomController, RoomProgress
from .room_units import may_modulate
from .sample_log import STEP_S
from .settings import RoomSettings, TankSettings
from .shift_choice import RecentHeat, SteeredRoom, choose_shift
from .steering import make_steering
from .tracking import Tracking
from .trust import reach_k

# Less than this share of its power is its pumps and its electronics.
RESTING_SHARE = 0.06
# Between comfort periods that are nearer than this, the room is not let go. Heating is held over
# a night, whose cool air does some of an air conditioner's work for nothing.
SHORT_GAP = {HEAT: 12 * HOUR, COOL: 3 * HOUR}
OWN_LEVEL_FROM = 2 * DAY
LEAST_K_PER_H = 0.05
DRAW_STANDS = timedelta(minutes=5)
MOST_SLACK = HOUR
# A unit at low load cycles within this.
RECENT = timedelta(minutes=45)
# A unit that both heats and cools changes over only this far from the ideal temperature.
CHANGE_OVER_K = 1.0
# A shift is taken back once the room is this much further from its target than was meant.
STRAYS_K = 0.3


class ModulatingRoom(RoomController):
    """The units decide what they draw. A level is what they are expected to, and 0 stops them."""

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: RoomSettings, progress: RoomProgress
    ) -> None:
        """Take up what has been learned."""
        # The mean input of each heat source over the last days.
        self._usual_kw = np.zeros(len(HEAT_SOURCES))
        super().__init__(home, subentry, settings, progress)
        equipment = self._equipment
        self._model = ModulatingModel(equipment)
        self._unit = equipment.devices.get(equipment.gentle[0])
        self._steering = make_steering(self._unit, settings, progress.changes)
        self._reach_k = 0.0
        self._own_c = settings.ideal_c
        self._mass_c = settings.ideal_c
        self._wanted_shift = self._steering.shift
        self._tracked: tuple[object, Tracking] | None = None
        # What it drew when a limit stopped it, and will want again.
        self._stopped_kw = 0.0
        self._own_draw = OwnDraw(progress)
        self._own_kw = 0.0
        self._observed_at = dt_util.utcnow()
        equipment.part_load = progress.part_load or PartLoad()
        self._reshape()

    @property
    def _response(self) -> Response:
        return self.progress.response or self._steering.guess

    @property
    def _levels(self) -> list[int]:
        """Those at which only the modulating units work, in the present direction."""
        return self._equipment.gentle_levels(self.direction)

    @property
    def _full_k_per_h(self) -> float:
        """How fast their full heat moves the room; negative if they cool."""
        levels = self._levels
        return self._forecast.slow_k_per_h(levels[-1]) if levels else 1e-3

    def _use(self, fit: RoomFit | None) -> None:
        """Plan for the building's mass. The air follows each shift at once, and stores nothing."""
        super()._use(fit)
        if fit is not None:
            usable = fit if self._stores_heat(fit) else self._default
            self._forecast = RoomForecast(without_air(usable, self._usual_kw), self._equipment)

    def _stores_heat(self, fit: RoomFit) -> bool:
        """Tell whether a model has the units move the mass at all, and not only the air."""
        rated_kw = self._equipment.gentle_kw
        k_per_h = np.abs(rated_kw * fit.slow[:-1]) / fit.time_constant_h
        return bool((k_per_h[rated_kw > 0] >= LEAST_K_PER_H).all())

    def _planned_from(self, now: datetime) -> tuple[Samples, float]:
        past, measured_c = super()._planned_from(now)
        past, self._mass_c = of_mass(
            self._learned_fit, self._model.as_heat(past), self._usual_kw, measured_c
        )
        return past, self._mass_c

    @property
    def _learned_fit(self) -> RoomFit | None:
        fit = self.progress.fit
        is_learned = fit is not None and fit.error_c is not None and self._stores_heat(fit)
        return fit if is_learned else None

    def _logged(self, temperature_c: float | None, input_kw: Floats, *, seen: bool) -> list[Any]:
        """Keep the temperature also where the heat is unknown."""
        return [temperature_c, *(input_kw if seen else np.full(len(input_kw), np.nan))]

    async def _async_learn(self, samples: Samples) -> None:
        if not self._model.metered:
            self._use(None)
            return
        progress = self.progress
        forgotten_at = progress.forgotten_at
        if (fit := self._learned_fit) is not None:
            part_load = await self.hass.async_add_executor_job(
                self._model.learn_part_load, samples, fit
            )
            if forgotten_at != progress.forgotten_at:
                return
            progress.part_load = part_load
            self._equipment.part_load = part_load
            self._reshape()
        progress.response = self._model.learn_response(samples, self._steering, progress.changes)
        await super()._async_learn(self._model.as_heat(samples))

    async def async_prepare(self, now: datetime) -> None:
        """Also see how far the room can be trusted, and where the units would hold it."""
        await super().async_prepare(now)
        settings = self.settings
        recent = self._log.samples(max(now - OWN_LEVEL_FROM, self._learned_since(now)), now)
        input_kw = self._model.as_heat(recent).input_kw
        if (known := np.isfinite(input_kw).all(axis=1)).any():
            self._usual_kw = input_kw[known].mean(axis=0)
            self._use(self.progress.fit)
        self._reach_k = reach_k(self._learned_fit, self._response, recent.temperature_c)
        if not self._steering.is_thermostat:
            own_c = own_temperature_c(recent, self._steering, self._response, self._full_k_per_h)
            self._own_c = own_c or self.temperature_c or settings.ideal_c

    def forget(self, now: datetime) -> None:
        """Go back to the typical unit."""
        super().forget(now)
        self.progress.response = None
        self.progress.part_load = None
        self._equipment.part_load = PartLoad()
        self._reshape()

    @property
    def _target_c(self) -> float:
        """The temperature around which heat is shifted."""
        settings = self.settings
        if self._reach_k and not self._steering.keeps_own_level:
            return settings.ideal_c
        return min(max(self._own_c, settings.min_c), settings.max_c)

    @property
    def _short_gap(self) -> timedelta:
        return SHORT_GAP[self.direction]

    def _periods(self, timeline: Timeline, periods: list[Comfort]) -> list[Comfort]:
        """Stay near the target, also between comfort periods: catching up is inefficient."""
        by_hand = len(periods)
        short_gap = self._short_gap
        spans = self._comfort_spans(timeline.now - short_gap, timeline.end + short_gap)
        gaps = [
            range(timeline.index(before.start), timeline.index(after.end))
            for before, after in pairwise(spans)
            if after.start - before.end < short_gap
        ]
        limits = Comfort(0, timeline.slots, self._floor_c, self._ceiling_c)
        periods = with_short_gaps(super()._periods(timeline, periods), gaps, limits)
        target_c = self._target_c
        start_c = self._mass_c
        if not self._reach_k and abs(start_c - target_c) < SMALL_SWING_K:
            # Units that are left alone will not hurry for a tenth of a degree.
            target_c = start_c
        reach = max(self._reach_k, SMALL_SWING_K)
        return periods[:by_hand] + [
            within_reach(period, target_c, self.direction, reach) for period in periods[by_hand:]
        ]

    def need(self, timeline: Timeline, site: Site) -> Thermal:
        """Let it swing a little, or else expect the units to hold the temperature."""
        need = super().need(timeline, site)
        if not (self._reach_k and self._levels):
            return replace(need, comfort_price=site.band_penalty / 2)
        holding = holding_price(need, site, self._levels, self._target_c)
        return priced_swings(need, self.direction, self._reach_k, holding, self._comfort_multiple)

    def _switching(self, timeline: Timeline, site: Site, k_per_h: float) -> dict[str, Any]:
        """Have the others plan around what the units draw now, which is slow to change."""
        if self.progress.override or self._paused or self.limit:
            return {"held": super()._switching(timeline, site, k_per_h)["held"]}
        if not (self.metered and self._levels):
            return {}
        levels = [0, *self._levels]
        level = min(levels, key=lambda level: abs(self.draws_kw[level] - self.power_kw))
        return {"held": (level,) * timeline.covering(timeline.now + DRAW_STANDS)}

    def _locked_until(self, now: datetime) -> datetime | None:
        return None

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """Go by the user's band, and not by the narrower one that the plan keeps."""
        schedule = self.schedule
        if not super().shortfalls or not (schedule and schedule.plan):
            return ()
        assert isinstance(schedule.need, Thermal)
        periods = super()._periods(schedule.active_plan.timeline, [])
        need = replace(schedule.need, comfort=tuple(periods))
        outcome = need.assess(schedule.plan.schedule, schedule.active_plan.problem.site)
        return self._remediable(outcome.shortfalls)

    def _tracking(self, now: datetime, schedule: LoadSchedule) -> Tracking | None:
        """Describe the hours ahead, once for each plan and slot."""
        active_plan = schedule.active_plan
        slot = active_plan.slot_at(now)
        need = schedule.need
        if slot is None or not (schedule.plan and isinstance(need, Thermal) and self._levels):
            return None
        key = active_plan, slot, self.direction
        if self._tracked is None or self._tracked[0] != key:
            room = SteeredRoom(
                steering=self._steering,
                response=self._response,
                direction=self.direction,
                full_level=self._levels[-1],
                full_k_per_h=self._full_k_per_h,
                air_k=self._air_k,
                outdoor_share=self._forecast.fit.outdoor_share,
                ideal_c=self.settings.ideal_c,
                target_c=self._target_c,
                own_c=self._own_c,
                reach_k=self._reach_k,
                most_k=self._most_k,
                recent=self._recent_heat(now),
            )
            levels = schedule.plan.schedule.levels
            self._tracked = key, room.tracking(need, active_plan.problem.site, levels, slot)
        return self._tracked[1]

    def _recent_heat(self, now: datetime) -> RecentHeat | None:
        if not self._model.metered:
            return None
        recent = self._log.samples(now - RECENT, now)
        return RecentHeat(
            moments_s=recent.start_s + STEP_S * (np.arange(len(recent.outdoor_c)) + 0.5),
            shares=self._model.heat_share(recent.input_kw, recent.outdoor_c),
        )

    @property
    def _air_k(self) -> float:
        """By how much the units' full heat moves the air away from the building's mass."""
        fit = self._learned_fit
        full_kw = self._equipment.source_kw[self._levels[-1]]
        return abs(float(full_kw @ fit.fast[:-1])) if fit else 0

    def _strayed(self, now: datetime) -> int:
        """Return 1 if the room has had too much of the units' work, -1 if too little, else 0."""
        assert self.temperature_c is not None
        low_c, high_c = self._band_c(now)
        if not self._nobody_soon(now):
            low_c = max(low_c, self._target_c - self._reach_k - STRAYS_K)
            high_c = min(high_c, self._target_c + self._reach_k + STRAYS_K)
        beyond = (self.temperature_c >= high_c) - (self.temperature_c <= low_c)
        return self.direction * beyond

    @property
    def _most_k(self) -> float:
        """The largest shift of a setpoint that stays inside the band."""
        return self.direction * (self._limit_c(self.direction) - self.settings.ideal_c)

    def _choose(self, tracking: Tracking, now: datetime) -> int:
        """Return the index of the shift for now."""
        steering = self._steering
        normal = steering.normal(tracking.shifts, self.direction)
        if not self._reach_k and not (steering.is_thermostat and self._nobody_soon(now)):
            return normal
        return choose_shift(
            steering,
            tracking,
            now,
            normal=normal,
            strayed=self._strayed(now),
            shortest=self.settings.shortest(on=steering.shift >= 0),
        )

    def _nobody_soon(self, now: datetime) -> bool:
        return not self._comfort_spans(now - self._short_gap / 2, now + self._short_gap / 2)

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Choose a shift, and return the level that it is expected to give."""
        level = super().want(now, schedule)
        override = self.progress.override
        held = override is not None and not override.by_hand
        self._turn_round(schedule.level_at(now))
        if (held or self._paused) and not level:
            return 0
        if not (held or self._forced) and self._waits_for_tank():
            return 0
        if (tracking := self._tracking(now, schedule)) is None:
            self._wanted_shift = 0.0
            return level or next(iter(self._levels), 0)
        if level and (held or self._forced):
            most = self._most_k if self._steering.is_thermostat else np.inf
            self._wanted_shift = float(
                tracking.shifts[tracking.shifts <= most + 1e-6].max(initial=0)
            )
            return level
        index = self._choose(tracking, now)
        self._wanted_shift = float(tracking.shifts[index])
        if self._equipment.heat_kw[level] * self.direction > 0 and level not in self._levels:
            # The plan needs the units that are only on or off too.
            return level
        loads = self._equipment.loads
        return min(self._levels, key=lambda level: abs(loads[level] - tracking.heat(index)))

    def _turn_round(self, planned_level: int) -> None:
        """Go over from heating to cooling, or back, once the room calls for that."""
        assert self.temperature_c is not None
        direction = self.direction
        beyond_k = direction * (self.temperature_c - self.settings.ideal_c)
        is_far = beyond_k >= min(CHANGE_OVER_K, self._most_k)
        if is_far and self._equipment.heat_kw[planned_level] * direction < 0:
            self.progress.direction = COOL if direction == HEAT else HEAT

    def _choose_setpoint(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Take the shift, or the lowest one for a stop."""
        if self.limit is None:
            self._stopped_kw = 0
        elif not level:
            self._stopped_kw = max(self._stopped_kw, self.power_kw)
        shift = self._wanted_shift if level else self._lowest_shift
        if not self.by_hand:
            self._steering.note(shift if self.in_control else 0.0, now)
        setpoint_c = self.settings.ideal_c + self.direction * shift
        self.progress.run_setpoint_c = setpoint_c if level else None

    @property
    def _lowest_shift(self) -> float:
        return float(self._steering.shifts(self.direction, np.inf)[0])

    def _adapted(self, order: Order, index: int) -> Order:
        shift = self._steering.shift if order.on else self._lowest_shift
        if isinstance(self._unit, CurveUnit):
            shift *= self.direction
        return replace(super()._adapted(order, index), shift=shift)

    async def async_hand_back(self, level: int) -> None:
        """Note that the units are at their own setting."""
        self._steering.note(0.0, self._observed_at)
        await super().async_hand_back(level)

    def kw_at(self, level: int, now: datetime) -> float:
        """Count with what the units take, which no level can hold down."""
        return max(self.draws_kw[level], self.power_kw, self._stopped_kw) if level else 0

    def level_within(self, level: int, limit_kw: float, now: datetime) -> int:
        """Return the level or 0, since the units cannot be told a power."""
        return level if self.kw_at(level, now) <= limit_kw + TOLERANCE_KW else 0

    def slack(self, now: datetime) -> timedelta:
        """Give way late: a stop takes two commands, and upsets the units' own control."""
        return min(super().slack(now), MOST_SLACK)

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return off alone."""
        return (0,)

    def stops_when_told(self, now: datetime) -> bool:
        """Only for a limit."""
        return self.limit is not None

    @property
    def yields_by_itself(self) -> bool:
        """Whether it is known to modulate. One that may be on or off is stopped for its tank."""
        units = (self._equipment.units[index] for index in self._equipment.gentle)
        in_doubt = any(may_modulate(self.settings, unit) for unit in units)
        return bool(self.progress.modulates) or not in_doubt

    def _waits_for_tank(self) -> bool:
        return not self.yields_by_itself and any(
            other.wanted_level and self.id in other.planned_apart_from
            for other in self.home.controllers
            if isinstance(other.settings, TankSettings) and other.settings.shares_with
        )

    @property
    def power_kw(self) -> float:
        """Without a meter, what is expected of the units, unless they say that they rest."""
        drawn_kw = super().power_kw
        if self.metered:
            return drawn_kw
        return min(drawn_kw, self.draws_kw[self._shown_level])

    @property
    def running(self) -> bool:
        """Whether the units work, whatever they were told."""
        return self.power_kw > RESTING_SHARE * float(self._equipment.gentle_kw.max())

    def observe(self, now: datetime) -> None:
        """Also follow what the units would draw without the shifts."""
        super().observe(now)
        self._observed_at = now
        self._own_draw.count(now)
        self._own_kw = self.power_kw
        if not (self._levels and self.metered):
            return
        equipment = self._equipment
        outdoor_c = self.home.sources.weather(now)[0] or 0.0
        drawn_kw, _ = equipment.drawn_kw(self._shown_level, cooling=self.direction == COOL)
        outside_c = np.array([outdoor_c])
        share = float(self._model.heat_share(drawn_kw * output_factors(outside_c), outside_c)[0])
        own_share = self._own_draw.share(
            now,
            share,
            kick=float(self._response.kick(np.array(self._steering.shift))),
            settles_in_h=self._steering.settles_in_h(self._response, abs(self._full_k_per_h)),
            expected=float(self._tracked[1].unsteered[0]) if self._tracked else 0,
        )
        column = int(equipment.source_kw[self._levels[-1]].argmax())
        self._own_kw += self._model.power_kw(own_share, column, outdoor_c)
        self._own_kw -= self._model.power_kw(share, column, outdoor_c)

    def facts(self, now: datetime) -> LoadFacts:
        """Compare with the units left alone. Without a meter there is nothing to go by."""
        baseline = None
        if self.metered and self._levels:
            ahead_kwh = self.progress.ahead_h * self.draws_kw[self._levels[-1]]
            baseline = OwnControl(power_kw=self._own_kw, ahead_kwh=ahead_kwh)
        return replace(super().facts(now), baseline=baseline)

    def _why(self) -> Reason | None:
        shift = self._steering.shift
        if self._forced and self._forced[0]:
            return Reason.TEMPERATURE_LIMIT
        if not self._reach_k and abs(shift) < 1:
            return Reason.OWN_CONTROL
        if abs(shift) >= 0.5:
            return Reason.RAISED if shift > 0 else Reason.LOWERED
        return None

    def why_running(self, now: datetime) -> Reason:
        """Name the shift."""
        return self._why() or Reason.COMFORT

    def why_resting(self, now: datetime) -> tuple[Status, Reason] | None:
        """Say that the units have no work."""
        if self.running:
            return None
        is_away = self._times.away or self.is_away(now)
        return Status.IDLE, Reason.AWAY if is_away else self._why() or Reason.NOTHING_TO_DO
