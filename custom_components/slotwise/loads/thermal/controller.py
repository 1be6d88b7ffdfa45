"""What rooms and tanks share: the plan chooses the mode, and the measurement overrules it."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
import math
from typing import Any

from homeassistant.config_entries import ConfigSubentry
import numpy as np

from ...active_plan import LoadSchedule
from ...devices.actuator import Actuator
from ...devices.attribution import Move
from ...devices.hvac_units import COOL, HEAT, Order, RoomUnit
from ...devices.power_sensor import PowerSensor
from ...helpers.states import read_kw
from ...helpers.timeline import DAY, HOUR, OVERHANG, Span, Timeline
from ...learning.samples import Samples
from ...planner import Floats, Shortfall, Site, Thermal
from ..controller import BY_HAND_FOR, SHORTEST_PAUSE, Controller, Home
from ..facts import LoadFacts, PlainThermostat, PlanFacts, QuoteTerms
from ..progress import Override, Progress, Request
from ..status import Reason, Status
from .equipment import Equipment
from .orders import NUDGE_C, Band, Orders
from .physics import output_factors
from .sample_log import KEPT_DAYS, ThermalLog
from .seeding import async_seed
from .settings import ThermalSettings
from .source import HeatSource, Taker
from .thermometer import Thermometer

LEARN_EVERY = 6 * HOUR


@dataclass(kw_only=True)
class ThermalProgress(Progress):
    """The setpoint of a run is kept, so that a restart does not write it again."""

    run_setpoint_c: float | None = None
    direction: int | None = None
    # The units that a person has taken over.
    by_hand_entities: list[str] = field(default_factory=list)
    # The units that were on their own timetable when Slotwise took them over.
    auto_entities: list[str] = field(default_factory=list)
    switched_at: datetime | None = None
    # History before this is not learned from.
    forgotten_at: datetime | None = None


class ThermalController[S: ThermalSettings, P: ThermalProgress](Controller[S, P]):
    """A subclass gives the band, the model and what is learned."""

    takes_requests = True

    plausible_c: tuple[float, float]

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: S, progress: P, equipment: Equipment
    ) -> None:
        """Take the units, and find what measures the temperature."""
        super().__init__(home, subentry, settings, progress)
        self._equipment = equipment
        self.actuators = [
            actuator for unit in equipment.devices.values() for actuator in unit.actuators
        ]
        self._thermometer = Thermometer(self.hass, settings, equipment, self.plausible_c)
        self.sensors = [*self._thermometer.entity_ids, *equipment.meters]
        self.draws_kw = equipment.power_kw.sum(axis=1).tolist()
        self._heats = equipment.heats
        self._cools = equipment.cools
        # Heating alone never goes past the band, nor cooling alone below it.
        floor_c, ceiling_c = settings.limits_c
        self._floor_c = floor_c if self._heats else settings.min_c
        self._ceiling_c = ceiling_c if self._cools else settings.max_c
        # A level that the measurement has forced, and until when, so that relays do not flap.
        self._forced: tuple[int, datetime] | None = None
        logged = [(unit.type, unit.power_kw, unit.power_entity) for unit in equipment.units]
        self._log = home.memory(self.id, ThermalLog, (self._thermometer.entity_ids, logged))
        self._learned_at: datetime | None = None
        self._sensor = PowerSensor(self.hass, next(filter(None, equipment.meters), None))
        # The level has changed, and the units have not been told yet.
        self._unsent = False
        for unit in equipment.devices.values():
            unit.found_in_auto = unit.entity_id in progress.auto_entities
        if progress.level >= len(self.draws_kw):
            progress.level = 0

    @abstractmethod
    def _band_c(self, now: datetime) -> tuple[float, float]:
        """Return the band that holds now."""

    @abstractmethod
    async def _async_learn(self, samples: Samples) -> None:
        """Fit the model, in the executor."""

    @property
    def _paused(self) -> bool:
        """Whether only the floor and the ceiling are to be kept."""
        return False

    @property
    def temperature_c(self) -> float | None:
        """The measured temperature."""
        return self._thermometer.temperature_c

    @property
    def reading_missing(self) -> bool:
        """Whether the temperature is unknown."""
        return self.temperature_c is None

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """Leave out what there is no unit against, such as a warm summer's day."""
        return self._remediable(super().shortfalls)

    def _remediable(self, shortfalls: Sequence[Shortfall]) -> Sequence[Shortfall]:
        able = {Reason.TOO_COLD.value: self._heats, Reason.TOO_WARM.value: self._cools}
        return [item for item in shortfalls if able[item.reason]]

    @property
    def power_kw(self) -> float:
        """What the units draw; one that does not say is taken to follow the plan."""
        drawn_kw, _ = self._equipment.drawn_kw(self._shown_level, cooling=self.direction == COOL)
        return float(drawn_kw.sum())

    @property
    def _shown_level(self) -> int:
        """The level that the devices show; the last one stands until they confirm the next."""
        if self._units_confirmed or self.progress.running == bool(self.progress.level):
            return self.progress.level
        return self._full_level(self.direction) if self.progress.running else 0

    @property
    def _units_confirmed(self) -> bool:
        return all(actuator.confirmed for actuator in self.actuators) and not self._unsent

    @property
    def running(self) -> bool:
        """Whether the units have confirmed that they are to run."""
        return self._shown_level > 0

    @property
    def drawn_kw(self) -> float:
        """What the units draw, or are about to show on their sensors."""
        lagging = self.metered and not self._sensor.current and self.running
        return max(self.power_kw, self.draws_kw[self._shown_level] if lagging else 0)

    @property
    def metered(self) -> bool:
        """Whether any unit's power is measured now."""
        return any(read_kw(self.hass, meter) is not None for meter in self._equipment.meters)

    def stops_when_told(self, now: datetime) -> bool:
        """Not a thermostat near the band's edge, where it rests and so goes on by itself."""
        if not self.own_level or self.limit is not None or self.temperature_c is None:
            return True
        edge_c = self._band_c(now)[0 if self.direction == HEAT else 1]
        return self.direction * (self.temperature_c - edge_c) > NUDGE_C

    def may_be_on(self, now: datetime) -> bool:
        """Count a thermostat that has come on by itself."""
        return self.running or self.drawn_kw > min(self.draws_kw[1:]) / 4

    @property
    def own_level(self) -> int:
        """Full power, unless handing back turns every unit off."""
        units = self._equipment.devices.values()
        return self._full_level(self.direction) if any(unit.regulates for unit in units) else 0

    def observe(self, now: datetime) -> None:
        """Read the temperature, and add to the history."""
        self._thermometer.read(now)
        self._remember_modes()
        self._sensor.observe(now, self.draws_kw[self._shown_level])
        outdoor_c, sun = self.home.sources.weather(now)
        drawn_kw, seen = self._equipment.drawn_kw(self._shown_level, cooling=self.direction == COOL)
        input_kw = drawn_kw * output_factors(np.array([outdoor_c or 0.0]))[0]
        usable = self._thermometer.expires_at is None and self._shows_usual_use(now)
        temperature_c, *inputs = self._logged(
            self.temperature_c if usable else None, input_kw, seen=seen
        )
        self._log.note(now, [temperature_c, outdoor_c, sun, *inputs])

    def _logged(self, temperature_c: float | None, input_kw: Floats, *, seen: bool) -> list[Any]:
        """Return the temperature and the inputs. Heat that is only planned teaches nothing."""
        return [temperature_c if seen else None, *input_kw]

    def _shows_usual_use(self, now: datetime) -> bool:
        """Tell whether this moment is one to learn from."""
        return not self._paused

    def _remember_modes(self) -> None:
        """Keep how the units were found, until they have been handed back."""
        units = self._equipment.devices.values()
        for unit in units:
            unit.found_in_auto &= self.progress.driven
        self.progress.auto_entities = [unit.entity_id for unit in units if unit.found_in_auto]

    def takers(self) -> list[Taker]:
        """Describe its units to those that they may share a source with."""
        equipment = self._equipment
        area_m2 = self.settings.heated_m2
        return [
            Taker(
                load_id=self.id,
                index=index,
                unit=unit,
                device=equipment.devices.get(index),
                area_m2=area_m2 and area_m2 / len(equipment.units),
                partner_id=self.settings.partner_id,
                peak_kw=equipment.peaks_kw[index],
            )
            for index, unit in enumerate(equipment.units)
        ]

    def _join_sources(self) -> None:
        """Follow the rooms and tanks that come, go or change."""
        own = self.takers()
        takers = list(own)
        for other in self.home.controllers:
            if isinstance(other, ThermalController) and other.id != self.id:
                takers += other.takers()
        sources = {taker.index: HeatSource(self.hass, taker, takers) for taker in own}
        if self._equipment.join(sources):
            self._reshape()
        members = {(item.load_id, item.index) for one in sources.values() for item in one.members}
        if members != self._log.sharers:
            # Its part of the meter was another, so the recorder has to be read again.
            self._log.start_afresh(members)
            self._learned_at = None

    def _reshape(self) -> None:
        """Take up new modes."""
        self._equipment.shape()
        self.draws_kw = self._equipment.power_kw.sum(axis=1).tolist()
        self.progress.level = min(self.progress.level, len(self.draws_kw) - 1)
        self._forced = None

    @property
    def planned_apart_from(self) -> Collection[str]:
        """The rooms that its heat pump leaves without heat while it serves a tank."""
        return {item for source in self._equipment.sources.values() for item in source.rival_ids}

    async def async_prepare(self, now: datetime) -> None:
        """Read the recorder once, and learn a few times a day."""
        self._join_sources()
        if not self._log.seeded:
            self._log.seeded = True
            thermometers = self._thermometer.entity_ids
            await async_seed(self._log, self.home.sources, self._equipment, thermometers, now)
        if self._learned_at is None or now - self._learned_at >= LEARN_EVERY:
            self._learned_at = now
            await self._async_learn(self._log.samples(self._learned_since(now), now))

    def _learned_since(self, now: datetime) -> datetime:
        oldest = now - KEPT_DAYS * DAY
        return max(oldest, self.progress.forgotten_at or oldest)

    def forget(self, now: datetime) -> None:
        """Learn only from what happens from now on."""
        self.progress.forgotten_at = now

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when the last reading runs out, or a shortest run or pause is over."""
        return self._thermometer.expires_at, self._locked_until(now)

    def _locked_until(self, now: datetime) -> datetime | None:
        if self.progress.switched_at is None or self.progress.switched_at > now:
            return None
        until = self.progress.switched_at + self.settings.shortest(on=self.progress.level > 0)
        return until if until > now + OVERHANG else None

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return off, and the modes that work in the same direction."""
        heat_kw = self._equipment.heat_kw
        return (other for other, kw in enumerate(heat_kw) if kw * heat_kw[level] >= 0)

    def _switching(self, timeline: Timeline, site: Site, k_per_h: float) -> dict[str, Any]:
        """Return what is held, and the shortest run and pause; full power moves by `k_per_h`."""
        assert self.temperature_c is not None
        override = self.progress.override
        level = self.progress.level
        direction = self.direction
        held = self.held(timeline, self._full_level(direction))
        # What a person has turned on does not stop at Slotwise's limit, but at its own.
        if override and override.on and not (override.by_hand and self.drawn_kw):
            room_k = direction * (self._limit_c(direction) - self.temperature_c)
            held = held[: max(int(room_k / max(k_per_h, 1e-3) / site.slot_hours), 1)]
        elif not override and (until := self._locked_until(timeline.now)):
            held = (level,) * timeline.covering(until)
        elif not override and (
            self._paused or self._forced or (level and self.settings.shortest(on=False))
        ):
            held = (level,)
        slots = {
            on: max(math.ceil(self.settings.shortest(on=on) / timeline.slot), 1)
            for on in (True, False)
        }
        return {"held": held, "min_on_slots": slots[True], "min_off_slots": slots[False]}

    def _full_level(self, direction: int) -> int:
        heat_kw = self._equipment.heat_kw
        return max(range(len(heat_kw)), key=lambda level: direction * heat_kw[level])

    def _limit_c(self, direction: int) -> float:
        """Return the temperature beyond which a unit must not drive."""
        return self.settings.max_c if direction == HEAT else self.settings.min_c

    @property
    def direction(self) -> int:
        """Whether it is, or would be, heated or cooled."""
        if self._heats != self._cools:
            return HEAT if self._heats else COOL
        if self.progress.direction is not None:
            return self.progress.direction
        return COOL if (self.temperature_c or 0) > self.settings.resting_c else HEAT

    def _planned_level(self, now: datetime, schedule: LoadSchedule) -> int:
        if self._locked_until(now) and bool(schedule.level_at(now)) != bool(self.progress.level):
            return self.progress.level
        return 0 if self._paused else schedule.level_at(now)

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Follow the plan or the override, unless the measured temperature forbids it."""
        progress = self.progress
        level = self._planned_level(now, schedule)
        if override := progress.override:
            level = self._full_level(self.direction) if override.on and not override.by_hand else 0
        if self._forced is not None and now < self._forced[1]:
            level = self._forced[0]
        else:
            self._forced = None
        if (safe := self._safe_level(level, now)) != level:
            timeline = schedule.active_plan.timeline
            level = safe
            self._forced = (safe, timeline.edge(timeline.index(now) + 1))
        return level

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Also choose the direction and the setpoint."""
        progress = self.progress
        if level:
            progress.direction = HEAT if self._equipment.heat_kw[level] > 0 else COOL
        if bool(level) != bool(progress.level):
            progress.switched_at = now
            self._unsent = self.obeys_limits
        self._unsent &= self.obeys_limits
        self._choose_setpoint(level, now, schedule)
        super().commit(level, now, schedule)

    def _safe_level(self, level: int, now: datetime) -> int:
        assert self.temperature_c is not None
        temperature_c = self.temperature_c
        heat_kw = self._equipment.heat_kw[level]
        low_c, high_c = self._band_c(now)
        if self._heats and temperature_c < self._floor_c and heat_kw <= 0:
            return self._full_level(HEAT)
        if self._cools and temperature_c > self._ceiling_c and heat_kw >= 0:
            return self._full_level(COOL)
        past = temperature_c >= high_c if heat_kw > 0 else temperature_c <= low_c
        return 0 if past else level

    def _choose_setpoint(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Aim at the end of this run. Write again only if that would stop the run short."""
        assert self.temperature_c is not None
        progress = self.progress
        direction = self.direction
        if not level:
            progress.run_setpoint_c = None
            return
        planned_c = self.temperature_c
        run = next((run for run in schedule.runs if run.holds(now)), None)
        if progress.override or self._forced:
            planned_c = self._limit_c(direction)
        elif run and schedule.plan and schedule.plan.outcome.temperature_c is not None:
            timeline = schedule.active_plan.timeline
            run_c = schedule.plan.outcome.temperature_c[
                timeline.index(now) : timeline.index(run.end)
            ]
            planned_c = direction * (float((direction * run_c).max()) + self._lead_k(level))
        written_c = progress.run_setpoint_c
        if written_c is None or direction * (planned_c - written_c) > NUDGE_C:
            ahead_k = max(direction * (planned_c - self.temperature_c), NUDGE_C)
            progress.run_setpoint_c = self.temperature_c + direction * ahead_k

    def _lead_k(self, level: int) -> float:
        """Return what a thermostat must allow beyond the plan, or it would end the run early."""
        return 0.0

    def why_running(self, now: datetime) -> Reason:
        """Name a limit that the temperature has reached."""
        return Reason.TEMPERATURE_LIMIT if self._forced else super().why_running(now)

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Say whether any run is planned."""
        if self.cannot_plan:
            return Status.WAITING, Reason.SENSOR_UNAVAILABLE
        if self.schedule is None:
            return None
        if self.schedule.next_start(now):
            return Status.WAITING, Reason.NOT_NEEDED_YET
        return Status.IDLE, Reason.AWAY if self.is_away(now) else Reason.NOTHING_TO_DO

    @property
    @abstractmethod
    def _learned(self) -> Mapping[str, float | None]:
        """The values of its diagnostic sensors."""

    def facts(self, now: datetime) -> LoadFacts:
        """Give its temperature and its band."""
        need = self.schedule.need if self.schedule else None
        baseline = None
        if isinstance(need, Thermal) and self.temperature_c is not None:
            baseline = PlainThermostat(
                need=need, temperature_c=self.temperature_c, direction=self.direction
            )
        return LoadFacts(
            learned=self._learned,
            temperature_c=self.temperature_c,
            band_c=(self.settings.min_c, self.settings.max_c),
            baseline=baseline,
        )

    def planned(self) -> PlanFacts:
        """Give the expected temperatures, and when the band holds."""
        if self.schedule is None or not isinstance(need := self.schedule.need, Thermal):
            return PlanFacts()
        banded = np.zeros(self.schedule.active_plan.timeline.slots, dtype=np.bool_)
        for period in need.comfort:
            # The planner's band holds at the ends of slots, so its periods begin a slot early.
            first = period.start + 1 if period.start else 0
            banded[first : period.end] = True
        return PlanFacts(banded=banded, temperatures_c=self.temperatures_c())

    def quote_terms(self, request: Request, now: datetime) -> QuoteTerms:
        """Count all up to the end of the comfort. Heat that is given now would be gone by then."""
        lasts = timedelta(seconds=request.duration_s) if request.duration_s else HOUR
        return QuoteTerms(Span(now, request.ready_by + lasts), comparable=False)

    def temperatures_c(self) -> Floats | None:
        """Return the temperature that is expected at the end of each slot of the plan."""
        return (
            self.schedule.plan.outcome.temperature_c
            if self.schedule and self.schedule.plan
            else None
        )

    def run_now(self, now: datetime) -> None:
        """Run at full power for an hour, or until the band's edge."""
        self.override(Override(on=True, until=now + HOUR), now)

    def override(self, override: Override, now: datetime) -> None:
        """Let a new override be weighed afresh."""
        super().override(override, now)
        self._forced = None

    def moved(self, actuator: Actuator[Any], move: Move, now: datetime) -> None:
        """Leave that unit alone for a while, and let the others rest."""
        self.progress.by_hand_entities = [*{*self._taken_over, actuator.entity_id}]
        on = any(unit.on for unit in self._equipment.devices.values() if actuator in unit.actuators)
        unclear = move is Move.UNCLEAR
        self.override(Override(on=on, until=now + BY_HAND_FOR, by_hand=True, unclear=unclear), now)

    def expire(self, now: datetime) -> None:
        """End a change that may be the device's own, once it does harm."""
        super().expire(now)
        override = self.progress.override
        if override is None or not override.unclear or self.temperature_c is None:
            return
        too_cold = self._heats and self.temperature_c < self._floor_c
        too_warm = self._cools and self.temperature_c > self._ceiling_c
        bare = any(not unit.regulates and unit.on for unit in self._equipment.devices.values())
        runs_away = (
            bare and self.direction * (self.temperature_c - self._limit_c(self.direction)) > 0
        )
        stood = now >= override.until - BY_HAND_FOR + SHORTEST_PAUSE
        if stood and (runs_away or ((too_cold or too_warm) and not self.power_kw)):
            self.progress.override = None

    @property
    def _taken_over(self) -> list[str]:
        return self.progress.by_hand_entities if self.by_hand else []

    @property
    def taken_over(self) -> Sequence[Actuator[Any]]:
        """The actuators of the units that a person has touched."""
        return [actuator for actuator in self.actuators if actuator.entity_id in self._taken_over]

    @property
    def all_taken_over(self) -> bool:
        """Never: the units that a person has not touched still have limits to keep."""
        return False

    def _own_units(self) -> Iterator[tuple[int, RoomUnit]]:
        """Yield the units that are ours to drive, and let go of the others."""
        for index, unit in self._equipment.devices.items():
            if unit.entity_id not in self._taken_over or self.held_back:
                yield index, unit
            else:
                for actuator in unit.actuators:
                    actuator.let_go()

    @property
    def _orders(self) -> Orders:
        return Orders(
            equipment=self._equipment,
            settings=self.settings,
            direction=self.direction,
            temperature_c=self.temperature_c,
            run_setpoint_c=self.progress.run_setpoint_c,
            limited=self.limit is not None,
        )

    def _resting_band_c(self, now: datetime) -> tuple[float, float]:
        """Return the band at whose edge a unit rests that is off.

        At the comfort band's edge a thermostat would still come on, which it must not while paused.
        """
        if self.limit is not None:
            return self._stopping_band_c()
        override = self.progress.override
        held_off = override is not None and not (override.on or override.by_hand)
        return (self._floor_c, self._ceiling_c) if self._paused or held_off else self._band_c(now)

    def _stopping_band_c(self) -> tuple[float, float]:
        return self._orders.stopping_band_c(self._floor_c, self._ceiling_c)

    async def async_drive(self, now: datetime) -> None:
        """Give each unit its part of the mode."""
        level = self.progress.level
        await self._async_order(level, self._band_c(now), self._resting_band_c(now))
        self._unsent &= level != self.progress.level

    async def _async_order(self, level: int, band_c: Band, resting_band_c: Band) -> None:
        orders = self._orders
        for index, unit in self._own_units():
            order = orders.for_level(index, level, band_c, resting_band_c)
            await unit.async_drive(self._adapted(order, index))
        self._remember_modes()

    def _reads_higher_k(self, unit: RoomUnit) -> float:
        """Return by how much a unit's own reading is above the one that counts."""
        return 0.0

    def _adapted(self, order: Order, index: int) -> Order:
        """Put an order into one unit's terms."""
        return order.read_higher(self._reads_higher_k(self._equipment.devices[index]))

    async def async_hand_back(self, level: int) -> None:
        """Leave the units to their own thermostats, and bare relays off."""
        self._unsent = False
        if self.own_level and not level:
            await self._async_order(0, self._stopping_band_c(), self._stopping_band_c())
            return
        for index, unit in self._own_units():
            order = self._orders.for_handing_back(index)
            await unit.async_hand_back(order.read_higher(self._reads_higher_k(unit)))

    async def async_shut_down(self) -> None:
        """Turn bare relays off, and end a block. What a person has set a pump to stays."""
        for unit in self._equipment.devices.values():
            if not (unit.regulates and unit.entity_id in self._taken_over):
                await unit.async_shut_down()
