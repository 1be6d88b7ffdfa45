"""A room that is kept inside a band in its comfort periods."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from homeassistant.config_entries import ConfigSubentry

from ..outlook import Agenda
from ..planner import Comfort, Shortfall, Site, Thermal, combine_units
from ..readings import read_celsius, to_celsius
from ..timeline import HOUR, MINUTE, Span, Timeline
from .channel import Channel
from .controller import BY_HAND_FOR, Controller, Home
from .progress import Override, Progress
from .room_comfort import ComfortTimes
from .room_physics import COLD_NIGHT_K, room_physics
from .room_units import COOL, HEAT, Order, SetpointThermostat, make_unit
from .status import Reason, Status

# A reading is used for this long after its sensor has gone.
READING_LASTS = timedelta(minutes=5)
PLAUSIBLE_C = (-30, 60)
# A thermostat ignores a setpoint that is nearer than this to the temperature.
NUDGE_C = 0.5
# By how much of its level a dynamic price typically moves in an hour.
PRICE_MOVE_PER_H = 0.1


@dataclass(kw_only=True)
class RoomProgress(Progress):
    """The setpoint of a run is kept, so that a restart does not write it again."""

    run_setpoint_c: float | None = None
    direction: int | None = None
    by_hand_entity: str | None = None


class RoomController(Controller[RoomProgress]):
    """The plan chooses the mode, and the measured temperature overrules it."""

    kind = "room"
    model = "Room"
    progress_type = RoomProgress
    request_fields = frozenset({"duration"})

    def __init__(self, home: Home, subentry: ConfigSubentry, progress: RoomProgress) -> None:
        """Work out the room's modes from its units."""
        super().__init__(home, subentry, progress)
        config = self.config
        entity_ids = [item.get("entity_id") for item in config["units"]]
        self._devices = {
            index: make_unit(self.hass, entity_id, config["steering"])
            for index, entity_id in enumerate(entity_ids)
            if entity_id
        }
        self.channels = [channel for unit in self._devices.values() for channel in unit.channels]
        thermostats = [item for item in entity_ids if item and item.startswith("climate.")]
        self._thermometers = (
            [config["temperature_entity"]] if "temperature_entity" in config else thermostats
        )
        self._times = ComfortTimes(self.hass, config)
        self.sensors = [*self._thermometers, *self._times.entity_ids]
        self._time_constant_h, self._units = room_physics(config)
        self._modes = combine_units(self._units)
        self._lifts_c = [0, *(mode.lift_c for mode in self._modes)]
        self.draws_kw = [0, *(mode.power_kw for mode in self._modes)]
        self._heats, self._cools = max(self._lifts_c) > 0, min(self._lifts_c) < 0
        # Heating alone never takes a room past its band, nor cooling alone below it.
        self._floor_c: float = config["floor_c"] if self._heats else config["min_c"]
        self._ceiling_c: float = config["ceiling_c"] if self._cools else config["max_c"]
        self.temperature_c: float | None = None
        self._lost_at: datetime | None = None
        # A level that the measurement has forced, and until when, so that relays do not flap.
        self._forced: tuple[int, datetime] | None = None
        if progress.level >= len(self._lifts_c):
            progress.level = 0

    @staticmethod
    def driven_entities(config: Mapping[str, Any]) -> list[str]:
        """Return the units' entities."""
        return [unit["entity_id"] for unit in config.get("units", ()) if "entity_id" in unit]

    @property
    def blind(self) -> bool:
        """Whether the room's temperature is unknown."""
        return self.temperature_c is None

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """Leave out what the room has no unit against, such as a warm summer's day."""
        able = {Reason.TOO_COLD.value: self._heats, Reason.TOO_WARM.value: self._cools}
        return [item for item in super().shortfalls if able[item.reason]]

    @property
    def power_kw(self) -> float:
        """What the units draw; one that does not say is taken to follow the plan."""
        total_kw = 0.0
        for index, (unit, level) in enumerate(zip(self._units, self._unit_levels, strict=True)):
            working = self._devices[index].working if index in self._devices else None
            total_kw += unit.levels[0].power_kw * (level > 0 if working is None else working)
        return total_kw

    @property
    def _unit_levels(self) -> tuple[int, ...]:
        return [(0,) * len(self._units), *self._modes.values()][self.progress.level]

    def observe(self, now: datetime) -> None:
        """Read the temperature; with several thermostats, their mean."""
        readings = [
            value_c
            for entity_id in self._thermometers
            if (value_c := read_celsius(self.hass, entity_id)) is not None
            and PLAUSIBLE_C[0] <= value_c <= PLAUSIBLE_C[1]
        ]
        if readings:
            self.temperature_c, self._lost_at = sum(readings) / len(readings), None
        else:
            self._lost_at = self._lost_at or now
            if now - self._lost_at >= READING_LASTS:
                self.temperature_c = None

    def wake_at(self, now: datetime) -> datetime | None:
        """Wake when the last reading runs out."""
        return self._lost_at and self._lost_at + READING_LASTS

    def _comfort_spans(self, since: datetime, until: datetime) -> list[Span]:
        request = self.progress.request
        return self._times.spans(
            since, until, Span(request.ready_by, self._request_end()) if request else None
        )

    async def async_prepare(self) -> None:
        """Read the schedule helper."""
        await self._times.async_refresh()

    def situation(self) -> Hashable:
        """Plan again when people leave or return, a window moves or the schedule is edited."""
        return self._times.away, self._times.window_open, self._times.schedule_mark

    def slack(self, now: datetime) -> timedelta:
        """Return roughly how long the room would take to drift out of its band."""
        if self.temperature_c is None or self._forced or self.progress.override:
            return timedelta()
        low_c, high_c = self.config["min_c"], self.config["max_c"]
        spare_k: float = (
            self.temperature_c - low_c if self._direction() == HEAT else high_c - self.temperature_c
        )
        return max(spare_k, 0) * self._time_constant_h / COLD_NIGHT_K * HOUR

    def lower_levels(self, level: int) -> Iterable[int]:
        """Return off, and the modes that work in the same direction."""
        return (
            other
            for other, lift_c in enumerate(self._lifts_c)
            if lift_c * self._lifts_c[level] >= 0
        )

    def _request_end(self) -> datetime:
        request = self.progress.request
        assert request is not None
        return request.ready_by + timedelta(seconds=request.duration_s or HOUR.total_seconds())

    def _in_comfort(self, now: datetime) -> bool:
        return any(span.holds(now) for span in self._comfort_spans(now, now + MINUTE))

    def _band_c(self, now: datetime) -> tuple[float, float]:
        if self._in_comfort(now):
            return self.config["min_c"], self.config["max_c"]
        return self._floor_c, self._ceiling_c

    def need(self, timeline: Timeline, site: Site) -> Thermal:
        """Describe the room from its measured temperature."""
        assert self.temperature_c is not None
        config, override = self.config, self.progress.override
        held = self.held(timeline, self._full_level(self._direction()))
        comfort, first = [], 0
        if override and override.by_hand and (setpoint_c := self._own_setpoint_c()) is not None:
            first, held = len(held), ()
            comfort.append(Comfort(0, first, setpoint_c - NUDGE_C, setpoint_c + NUDGE_C))
        elif override and override.on:
            held = held[: self._slots_until_limit(timeline, site)]
        elif self.cap_kw is not None or self._times.window_open:
            held = (self.progress.level,)
        elif self._forced is not None:
            held = (self._forced[0],)
        for span in self._comfort_spans(timeline.now, timeline.end + timeline.slot):
            # The band holds at the ends of slots, so the slot before a period counts too.
            start = max(timeline.index(span.start) - 1, first)
            if start < (end := timeline.next_index(span.end)):
                comfort.append(
                    Comfort(start, end, config["min_c"], config["max_c"], config["ideal_c"])
                )
                first = end
        return Thermal(
            id=self.id,
            time_constant_h=self._time_constant_h,
            initial_c=self.temperature_c,
            modes=tuple(self._modes),
            comfort=tuple(comfort),
            comfort_price=self._comfort_price(site),
            floor_c=self._floor_c,
            ceiling_c=self._ceiling_c,
            held=held,
        )

    def _slots_until_limit(self, timeline: Timeline, site: Site) -> int:
        """Return for how long full power can last before the band ends it."""
        assert self.temperature_c is not None
        direction = self._direction()
        room_k = direction * (self._limit_c(direction) - self.temperature_c)
        settled_c = site.outdoor_c[0] + self._lifts_c[self._full_level(direction)]
        k_per_h = direction * (settled_c - self.temperature_c) / self._time_constant_h
        return max(int(room_k / max(k_per_h, 1e-3) / site.slot_hours), 1)

    def _comfort_price(self, site: Site) -> float:
        """Price a kelvin-hour of discomfort against what accepting it could save.

        That is the heat not lost, plus the gain from buying the stored heat an hour later.
        """
        kw_per_k = min(mode.power_kw / abs(mode.lift_c) for mode in self._modes)
        saving = kw_per_k * site.price_level * (1 + self._time_constant_h * PRICE_MOVE_PER_H)
        multiple = 1.65 * self.home.comfort / (105 - self.home.comfort)
        return min(multiple * saving, site.band_penalty / 2)

    def _own_setpoint_c(self) -> float | None:
        """Return the setpoint that a person has left on a thermostat that is on."""
        for unit in self._devices.values():
            touched = unit.channels[0].entity_id == self.progress.by_hand_entity
            if touched and unit.on and isinstance(unit, SetpointThermostat):
                setpoint = (unit.setpoint.read() or (None,))[0 if self._direction() == HEAT else -1]
                return to_celsius(setpoint, self.hass.config.units.temperature_unit)
        return None

    def _full_level(self, direction: int) -> int:
        return max(range(len(self._lifts_c)), key=lambda level: direction * self._lifts_c[level])

    def _limit_c(self, direction: int) -> float:
        """Return the temperature beyond which a unit must not drive the room."""
        return float(self.config["max_c" if direction == HEAT else "min_c"])

    def _direction(self) -> int:
        """Return whether the room is, or would be, heated or cooled."""
        if self._heats != self._cools:
            return HEAT if self._heats else COOL
        if self.progress.direction is not None:
            return self.progress.direction
        return COOL if (self.temperature_c or 0) > self.config["ideal_c"] else HEAT

    def decide(self, now: datetime, agenda: Agenda) -> int:
        """Follow the plan or the override, unless the measured temperature forbids it."""
        assert self.temperature_c is not None
        override, level = (
            self.progress.override,
            0 if self._times.window_open else agenda.level_at(now),
        )
        if override:
            level = self._full_level(self._direction()) if override.on else 0
            if override.by_hand:
                return agenda.level_at(now)
        if self._forced is not None and now < self._forced[1]:
            level = self._forced[0]
        else:
            self._forced = None
        if (safe := self._safe_level(level, now)) != level:
            timeline = agenda.outlook.timeline
            level, self._forced = safe, (safe, timeline.edge(timeline.index(now) + 1))
        level = self.capped(level)
        if level:
            self.progress.direction = HEAT if self._lifts_c[level] > 0 else COOL
        self._choose_setpoint(level, now, agenda)
        return level

    def _safe_level(self, level: int, now: datetime) -> int:
        assert self.temperature_c is not None
        temperature_c, lift_c = self.temperature_c, self._lifts_c[level]
        low_c, high_c = self._band_c(now)
        if self._heats and temperature_c < self._floor_c and lift_c <= 0:
            return self._full_level(HEAT)
        if self._cools and temperature_c > self._ceiling_c and lift_c >= 0:
            return self._full_level(COOL)
        past = temperature_c >= high_c if lift_c > 0 else temperature_c <= low_c
        return 0 if past else level

    def _choose_setpoint(self, level: int, now: datetime, agenda: Agenda) -> None:
        """Aim at the end of this run. Write again only if that would stop the run short."""
        assert self.temperature_c is not None
        progress, direction = self.progress, self._direction()
        if not level:
            progress.run_setpoint_c = None
            return
        planned_c = self.temperature_c
        run = next((run for run in agenda.runs if run.holds(now)), None)
        if progress.override:
            planned_c = self._limit_c(direction)
        elif run and agenda.plan and agenda.plan.outcome.temperature_c is not None:
            timeline = agenda.outlook.timeline
            run_c = agenda.plan.outcome.temperature_c[timeline.index(now) : timeline.index(run.end)]
            planned_c = direction * float((direction * run_c).max())
        written_c = progress.run_setpoint_c
        if written_c is None or direction * (planned_c - written_c) > NUDGE_C:
            ahead_k = max(direction * (planned_c - self.temperature_c), NUDGE_C)
            progress.run_setpoint_c = self.temperature_c + direction * ahead_k

    def why_running(self, now: datetime) -> Reason:
        """Tell holding the band from getting ready for it."""
        if self._forced is not None:
            return Reason.TEMPERATURE_LIMIT
        if self.agenda is not None and self.agenda.on_surplus(now):
            return Reason.SOLAR_SURPLUS
        return Reason.COMFORT if self._in_comfort(now) else Reason.PREHEATING

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Say whether any run is planned."""
        if self.blind:
            return Status.WAITING, Reason.SENSOR_UNAVAILABLE
        if self._times.window_open:
            return Status.WAITING, Reason.WINDOW_OPEN
        if self.agenda is None:
            return None
        if self.agenda.next_start(now):
            return Status.WAITING, Reason.NOT_NEEDED_YET
        return Status.IDLE, Reason.AWAY if self._times.away else Reason.NOTHING_TO_DO

    def expire(self, now: datetime) -> None:
        """Keep a request through the comfort period that it asked for."""
        request = (
            self.progress.request if self.progress.request and now < self._request_end() else None
        )
        super().expire(now)
        self.progress.request = request

    def run_now(self, now: datetime) -> None:
        """Run at full power for an hour, or until the band's edge."""
        self.override(Override(on=True, until=now + HOUR), now)

    def override(self, override: Override, now: datetime) -> None:
        """Let a new override be weighed afresh."""
        super().override(override, now)
        self._forced = None

    def changed_by_hand(self, channel: Channel[Any], now: datetime) -> None:
        """Leave the whole room alone for a while."""
        self.progress.by_hand_entity = channel.entity_id
        on = any(unit.on for unit in self._devices.values() if channel in unit.channels)
        self.override(Override(on=on, until=now + BY_HAND_FOR, by_hand=True), now)

    def _unit_direction(self, index: int) -> int:
        levels = self._units[index].levels
        if len(levels) > 1:
            return self._direction()
        return HEAT if levels[0].lift_c > 0 else COOL

    async def async_drive(self, now: datetime) -> None:
        """Give each unit its part of the mode. One that is off rests at the band's edge."""
        progress = self.progress
        band_c = self._band_c(now)
        # At the band's edge a thermostat would still come on, which these must not.
        paused = self.cap_kw is not None or self._times.window_open
        paused = paused or (progress.override is not None and not progress.override.on)
        for index, unit in self._devices.items():
            direction, on = self._unit_direction(index), self._unit_levels[index] > 0
            low_c, high_c = (self._floor_c, self._ceiling_c) if paused and not on else band_c
            setpoint_c = low_c if direction == HEAT else high_c
            if on and progress.run_setpoint_c is not None:
                setpoint_c = progress.run_setpoint_c
            await unit.async_drive(
                Order(
                    on=on,
                    direction=direction,
                    setpoint_c=setpoint_c,
                    low_c=low_c,
                    high_c=high_c,
                    both=len(self._units[index].levels) > 1,
                )
            )

    async def async_hand_back(self) -> None:
        """Leave thermostats at the ideal temperature, and relays off."""
        low_c, ideal_c, high_c = (self.config[key] for key in ("min_c", "ideal_c", "max_c"))
        for index, unit in self._devices.items():
            direction = self._unit_direction(index)
            # Separate heaters and coolers at one temperature would fight.
            cools_only = direction == COOL and len(self._units[index].levels) == 1
            setpoint_c = high_c if self._heats and cools_only else ideal_c
            await unit.async_hand_back(
                Order(
                    on=True, direction=direction, setpoint_c=setpoint_c, low_c=low_c, high_c=high_c
                )
            )

    async def async_shut_down(self) -> None:
        """Turn bare relays off."""
        for unit in self._devices.values():
            await unit.async_shut_down()
