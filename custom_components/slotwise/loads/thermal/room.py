"""A room that is kept inside a band in its comfort periods."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial

from homeassistant.config_entries import ConfigSubentry
import numpy as np

from ...devices.climate import sets_offset, sets_water
from ...devices.hvac_units import HEAT, RoomUnit, SetpointThermostat
from ...helpers.states import to_celsius
from ...helpers.timeline import DAY, HOUR, MINUTE, Span, Timeline, joined
from ...learning.modulation import modulates_by_action, modulates_by_meter
from ...learning.part_load import PartLoad
from ...learning.response import Change, Response
from ...learning.room_fit import learn_room
from ...learning.room_model import VERSION, RoomFit
from ...learning.samples import Samples
from ...planner import Comfort, Floats, Site, Thermal
from ..controller import Home
from ..facts import Ideal, LoadFacts
from ..progress import Request
from ..status import Reason, Status
from .comfort import ComfortTimes
from .controller import ThermalController, ThermalProgress
from .equipment import HEATER, Equipment
from .forecast import RoomForecast
from .orders import NUDGE_C
from .physics import COLD_NIGHT_K, default_fit, output_factors
from .room_units import gentle_units, make_room_unit, may_modulate, with_found_curves
from .sample_log import KEPT_DAYS
from .settings import RoomSettings
from .thermostat_offsets import ThermostatOffsets

# By how much of its level a dynamic price typically moves in an hour.
PRICE_MOVE_PER_H = 0.1
# Plans keep this far inside the band while the model is a guess, and less once it is known.
CAUTION_C = 0.3
# A household that returns finds the room comfortable for this long, whatever the time of day.
WELCOME = HOUR


@dataclass(kw_only=True)
class RoomProgress(ThermalProgress):
    """A room's stored state. `fit` is None while the form's figures are in use."""

    fit: RoomFit | None = None
    # By how much each thermostat reads above the room's sensor.
    offsets_k: dict[str, float] = field(default_factory=dict)
    # The usual setpoint of each climate entity that has turned out to set the water.
    curve_normals_c: dict[str, float] = field(default_factory=dict)
    # What its heat pumps have been seen to do; None until that is clear.
    modulates: bool | None = None
    # For those that modulate: their efficiency, the recent shifts, and their answer to those.
    part_load: PartLoad | None = None
    changes: list[Change] = field(default_factory=list)
    response: Response | None = None
    # The heat that the shifts have stored, in hours of full heat.
    ahead_h: float = 0.0

    def milestones(self) -> Hashable:
        """Also save each shift, which counts against the day's few."""
        return super().milestones(), tuple(self.changes[-1:]), len(self.curve_normals_c)


class RoomController(ThermalController[RoomSettings, RoomProgress]):
    """The rules of a room, planned by what is learned or cautiously by its form."""

    kind = "room"
    model = "Room"
    settings_type = RoomSettings
    progress_type = RoomProgress
    request_fields = frozenset({"duration"})
    entity_keys = frozenset(
        {"temperature", "time_constant", "warming_rate", "prediction_error", "forget"}
    )
    plausible_c = (-30, 60)

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: RoomSettings, progress: RoomProgress
    ) -> None:
        """Work out the room's modes from its units."""
        make = partial(make_room_unit, home.hass, settings)
        gentle = gentle_units(settings, seen_on_off=progress.modulates is False)
        equipment = Equipment(home.hass, settings.units, make, gentle)
        super().__init__(home, subentry, settings, progress, equipment)
        self._times = ComfortTimes(self.hass, self.settings)
        self.sensors = [*self.sensors, *self._times.entity_ids]
        thermostats = [
            unit.entity_id
            for unit in equipment.devices.values()
            if isinstance(unit, SetpointThermostat) and settings.temperature_entity
        ]
        self._offsets = ThermostatOffsets(self.hass, thermostats, progress.offsets_k)
        self._default = default_fit(self.settings)
        self._use(progress.fit if progress.fit and progress.fit.version == VERSION else None)

    def _use(self, fit: RoomFit | None) -> None:
        self.progress.fit = fit
        self._forecast = RoomForecast(fit or self._default, self._equipment)

    def _reshape(self) -> None:
        super()._reshape()
        self._use(self.progress.fit)

    def observe(self, now: datetime) -> None:
        """Also compare the thermostats with the room's sensor."""
        super().observe(now)
        self._offsets.observe(now, None if self._thermometer.expires_at else self.temperature_c)

    def _reads_higher_k(self, unit: RoomUnit) -> float:
        return self._offsets.of(unit.entity_id)

    @property
    def outdated(self) -> bool:
        """Whether its units have turned out to be of another sort."""
        settings = with_found_curves(self.settings, self.progress.curve_normals_c)
        gentle = gentle_units(settings, seen_on_off=self.progress.modulates is False)
        return settings != self.settings or gentle != self._equipment.gentle

    def _find_curves(self) -> None:
        """Notice a climate entity that takes no room temperature, and what it is usually set to."""
        for unit in self._equipment.devices.values():
            if not (isinstance(unit, SetpointThermostat) and sets_water(self.hass, unit.entity_id)):
                continue
            setpoint = (unit.setpoint.read() or (None,))[0]
            normal_c = to_celsius(setpoint, self.hass.config.units.temperature_unit)
            # A version that took it for a thermostat has left it at the end of its range.
            is_at_end = setpoint == unit.setpoint.attributes.get("max_temp")
            if self.progress.driven and is_at_end and sets_offset(self.hass, unit.entity_id):
                normal_c = 0
            if normal_c is not None:
                self.progress.curve_normals_c[unit.entity_id] = normal_c

    def _find_behaviour(self, now: datetime) -> None:
        """Tell whether its heat pumps modulate."""
        equipment = self._equipment
        unknown = [i for i, unit in enumerate(equipment.units) if may_modulate(self.settings, unit)]
        if not unknown:
            return
        samples = self._log.samples(self._learned_since(now), now)
        drawn_kw = samples.input_kw / output_factors(np.nan_to_num(samples.outdoor_c))
        pumps = [i for i, unit in enumerate(equipment.units) if unit.type != "heater"]
        pumps_kw = np.delete(drawn_kw, HEATER, axis=1).sum(axis=1)
        shares = pumps_kw / sum(equipment.rated_kw[index] for index in pumps)
        if all(equipment.meters[index] for index in pumps):
            found = modulates_by_meter(shares)
        else:
            # Being steered down looks like cycling, so without a meter that undoes nothing.
            found = self.progress.modulates or modulates_by_action(
                shares, samples.temperature_c, samples.outdoor_c
            )
        if found is not None:
            self.progress.modulates = found

    @property
    def _paused(self) -> bool:
        return self._times.window_open

    async def async_prepare(self, now: datetime) -> None:
        """Also read the schedule helper, and find out what its units are."""
        await self._times.async_refresh()
        await super().async_prepare(now)
        self._find_curves()
        self._find_behaviour(now)

    async def _async_learn(self, samples: Samples) -> None:
        full_kw = self._equipment.source_kw.max(axis=0)
        forgotten_at = self.progress.forgotten_at
        fit = await self.hass.async_add_executor_job(
            learn_room, samples, self._default, self.progress.fit, full_kw
        )
        if fit != self.progress.fit and forgotten_at == self.progress.forgotten_at:
            self._use(fit)

    def forget(self, now: datetime) -> None:
        """Go back to the defaults."""
        super().forget(now)
        self.progress.modulates = None
        self._use(None)

    @property
    def _learned(self) -> Mapping[str, float | None]:
        """The model in use; only one that was learned has an error."""
        fit = self._forecast.fit
        return {
            "time_constant": fit.time_constant_h,
            "warming_rate": self._forecast.k_per_h(
                self._full_level(HEAT if self._heats else -HEAT)
            ),
            "prediction_error": fit.error_c,
        }

    def _comfort_spans(self, since: datetime, until: datetime) -> list[Span]:
        request = self.progress.request
        asked = [Span(request.ready_by, self._request_end())] if request else []
        usual = self._times.spans(since, until)
        back_at = self.home.away_until
        if back_at is None or back_at + WELCOME <= since:
            return joined([*asked, *usual])
        usual.append(Span(back_at, back_at + WELCOME))
        at_home = [Span(max(span.start, back_at), span.end) for span in usual if span.end > back_at]
        return joined([*asked, *(span for span in at_home if span.start < until)])

    def facts(self, now: datetime) -> LoadFacts:
        """Also give its ideal temperature, and how far that can move inside the limits."""
        settings = self.settings
        ideal_c = settings.ideal_c
        lowest_c = ideal_c - (settings.min_c - settings.floor_c)
        highest_c = ideal_c + (settings.ceiling_c - settings.max_c)
        facts = replace(super().facts(now), ideal=Ideal(ideal_c, lowest_c, highest_c))
        # A pump that is neither measured nor learned may draw anything, and so shows no saving.
        has_pump = any(unit.type != "heater" for unit in settings.units)
        is_guess = has_pump and not self.metered and self._forecast.fit.error_c is None
        return replace(facts, baseline=None) if is_guess else facts

    def settings_for_temperature(self, ideal_c: float) -> dict[str, float]:
        """Move the band with the ideal."""
        settings = self.settings
        shift_k = ideal_c - settings.ideal_c
        return {
            "min_c": max(round(settings.min_c + shift_k, 3), settings.floor_c),
            "ideal_c": round(ideal_c, 3),
            "max_c": min(round(settings.max_c + shift_k, 3), settings.ceiling_c),
        }

    def replan_key(self) -> Hashable:
        """Plan again when people leave or return, a window moves or the schedule is edited."""
        return self._times.away, self._times.window_open, self._times.schedule_mark

    def slack(self, now: datetime) -> timedelta:
        """Return roughly how long the room would take to drift out of its band."""
        if self.temperature_c is None or self._forced or self.progress.override:
            return timedelta()
        low_c = self.settings.min_c
        high_c = self.settings.max_c
        spare_k: float = (
            self.temperature_c - low_c if self.direction == HEAT else high_c - self.temperature_c
        )
        return max(spare_k, 0) * self._forecast.fit.time_constant_h / COLD_NIGHT_K * HOUR

    def _request_end(self) -> datetime:
        request = self.progress.request
        assert request is not None
        return request.ready_by + timedelta(seconds=request.duration_s or HOUR.total_seconds())

    def _in_comfort(self, now: datetime) -> bool:
        return any(span.holds(now) for span in self._comfort_spans(now, now + MINUTE))

    def _band_c(self, now: datetime) -> tuple[float, float]:
        if self._in_comfort(now):
            return self.settings.min_c, self.settings.max_c
        return self._floor_c, self._ceiling_c

    def need(self, timeline: Timeline, site: Site) -> Thermal:
        """Describe the room from its measured temperature."""
        assert self.temperature_c is not None
        forecast = self._forecast
        override = self.progress.override
        sun = self.home.sources.sun(timeline)
        past, start_c = self._planned_from(timeline.now)
        physics = forecast.for_planner(timeline, site, sun, past, self.schedule, start_c)
        switching = self._switching(
            timeline, site, abs(forecast.k_per_h(self._full_level(self.direction)))
        )
        comfort = []
        if override and override.by_hand and (setpoint_c := self._own_setpoint_c()) is not None:
            comfort.append(
                Comfort(
                    0, timeline.covering(override.until), setpoint_c - NUDGE_C, setpoint_c + NUDGE_C
                )
            )
            switching["held"] = ()
        return Thermal(
            id=self.id,
            comfort=tuple(self._periods(timeline, comfort)),
            comfort_price=self._comfort_price(site),
            floor_c=self._floor_c,
            ceiling_c=self._ceiling_c,
            **physics,
            **switching,
        )

    def _planned_from(self, now: datetime) -> tuple[Samples, float]:
        """Return the history and the temperature, as the model takes them."""
        assert self.temperature_c is not None
        return self._log.samples(now - KEPT_DAYS * DAY, now), self.temperature_c

    def _periods(self, timeline: Timeline, periods: list[Comfort]) -> list[Comfort]:
        """Add the comfort periods, as much earlier as the heat takes to arrive."""
        settings = self.settings
        error_c = self._forecast.fit.error_c
        delay = self._forecast.delay_slots
        caution_c = min(
            CAUTION_C,
            CAUTION_C if error_c is None else error_c,
            (settings.max_c - settings.min_c) / 8,
        )
        band_c = settings.min_c + caution_c, settings.max_c - caution_c
        for span in self._comfort_spans(timeline.now, timeline.end + (delay + 1) * timeline.slot):
            # The band holds at the ends of slots, so the slot before a period counts too.
            start = max(timeline.index(span.start) - 1 - delay, periods[-1].end if periods else 0)
            if start < (end := timeline.next_index(span.end - delay * timeline.slot)):
                periods.append(Comfort(start, end, *band_c, settings.ideal_c))
        return periods

    def temperatures_c(self) -> Floats | None:
        """Put the planned temperatures at the times when they will be reached."""
        planned_c = super().temperatures_c()
        return (
            None
            if planned_c is None
            else np.append(self._forecast.settled_c, planned_c)[: len(planned_c)]
        )

    def _lead_k(self, level: int) -> float:
        return self._forecast.lead_k(level)

    def _comfort_price(self, site: Site) -> float:
        """Price a kelvin-hour of discomfort against what accepting it could save.

        That is the heat not lost, plus the gain from buying the stored heat an hour later.
        """
        forecast = self._forecast
        saving = (
            forecast.kw_per_k
            * site.typical_price
            * (1 + forecast.time_constant_h * PRICE_MOVE_PER_H)
        )
        return min(self._comfort_multiple * saving, site.band_penalty / 2)

    @property
    def _comfort_multiple(self) -> float:
        return 1.65 * self.home.comfort / (105 - self.home.comfort)

    def _own_setpoint_c(self) -> float | None:
        """Return the setpoint that a person has left on a thermostat that is on."""
        for unit in self._equipment.devices.values():
            touched = unit.entity_id in self._taken_over
            if touched and unit.on and isinstance(unit, SetpointThermostat):
                setpoint = (unit.setpoint.read() or (None,))[0 if self.direction == HEAT else -1]
                own_c = to_celsius(setpoint, self.hass.config.units.temperature_unit)
                return None if own_c is None else own_c - self._reads_higher_k(unit)
        return None

    def why_running(self, now: datetime) -> Reason:
        """Tell holding the band from getting ready for it."""
        if (reason := super().why_running(now)) is not Reason.CHEAP_PRICE:
            return reason
        return Reason.COMFORT if self._in_comfort(now) else Reason.PREHEATING

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Name an open window, or an empty house."""
        if self._times.window_open and not self.cannot_plan:
            return Status.WAITING, Reason.WINDOW_OPEN
        rest = super().at_rest(now)
        if rest and rest[0] is Status.IDLE and self._times.away:
            return Status.IDLE, Reason.AWAY
        return rest

    def _is_over(self, request: Request, now: datetime) -> bool:
        """Keep a request through the comfort period that it asked for."""
        return now >= self._request_end()
