"""A car and its charger."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util

from ...active_plan import LoadSchedule
from ...const import CONF_TARGET_LEVEL, PLAN_LEAD
from ...devices.actuator import Actuator
from ...devices.attribution import Move
from ...devices.on_off import read_match
from ...helpers.timeline import DAY, HOUR, MINUTE, Timeline
from ...learning.arrivals import KEPT_DAYS, Arrival
from ...learning.intake import TAPER_FROM_PCT, Intake
from ...planner import Ev, Site
from ..controller import SPARE, TOLERANCE_KW, Controller, Home
from ..extras import Extras
from ..facts import LoadFacts, PlanFacts, QuoteTerms, RunAtOnce
from ..progress import Override, Request, Tally
from ..status import Reason, Status
from .battery import CarBattery
from .charger import CHARGING_KW, Charger
from .fullness import FULL_PCT, Fullness
from .intake import IntakeWatch
from .late import kept_back_kwh
from .need import CarNeeds, measure_by
from .phase_choice import PhaseChoice
from .progress import EvProgress
from .settings import EvSettings
from .sharing import Sharing
from .stall import NOTICED_AFTER, REPORT_AFTER, Stall
from .trips import AT_HOME, NEW_TRIP, SOC_LAG, async_past_arrivals
from .trust import CurrentTrust

# Many chargers switch themselves on when a cable goes in.
PLUG_SETTLING = timedelta(minutes=3)
# A car that cannot be measured in this time is planned by its settings.
LONGEST_MEASURING = 15 * MINUTE
# Less than this is not worth starting the charger for.
LEAST_START_KWH = 0.05
# A smaller change of the expected end is not worth a new plan.
END_MOVES_BY = 15 * MINUTE


class EvController(Controller[EvSettings, EvProgress]):
    """A car, charged to a state of charge, or by an amount of energy where no charge is known."""

    kind = "ev"
    model = "Car"
    settings_type = EvSettings
    progress_type = EvProgress
    takes_requests = True
    slack_is_to_deadline = True

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: EvSettings, progress: EvProgress
    ) -> None:
        """Read the charger and the car."""
        super().__init__(home, subentry, settings, progress)
        self._extras = Extras(self, settings)
        self.follows_surplus = settings.follow_surplus
        self._charger = Charger(self.hass, settings, progress, home.wiring)
        self.actuators = self._charger.actuators
        self.sharing = Sharing(self, self._charger, subentry)
        self._battery = CarBattery(self.hass, settings, progress)
        self.sensors = [
            settings.soc_entity,
            settings.limit_entity,
            settings.plug_entity,
            settings.car_plug_entity,
            settings.home_entity,
            settings.status_entity,
            settings.power_entity,
        ]
        by_soc = {CONF_TARGET_LEVEL} if settings.soc_entity is not None else set()
        learns = {"learned_power", "forget"} if settings.power_entity is not None else set()
        self._entity_keys = frozenset({"ready_by", "remaining", *by_soc, *learns})
        self.request_fields = frozenset({"energy_kwh", *by_soc})
        self._needs = CarNeeds(self, self._battery)
        self._tally = Tally(progress)
        self._watch = IntakeWatch()
        self._stall = Stall()
        self._fullness = Fullness(progress, self._charger, self._stall)
        self._trust = CurrentTrust(self._charger)
        self._phase_choice = PhaseChoice(self, self._charger)
        self._measuring_since: datetime | None = None
        self._had_need = False
        self._history_read = False
        self._levels_kw = self._charger.levels_kw
        self._read_levels()

    def _read_levels(self) -> None:
        """Take the charger's own steps. If they have changed, so has the meaning of the plan."""
        progress = self.progress
        self._charger.read_levels()
        levels_kw = self._charger.levels_kw
        if levels_kw != self._levels_kw:
            if self.schedule is not None:
                before_kw = self._levels_kw[progress.level]
                progress.level = bisect_right(levels_kw, before_kw) - 1
            self._levels_kw = levels_kw
            self.schedule = None
        least_kw = self._trust.least_kw
        self.draws_kw = (0, *(max(kw, least_kw) for kw in self._charger.draws_kw))
        progress.level = min(progress.level, self.own_level)
        self.wanted_level = min(self.wanted_level, self.own_level)
        self.sun_level = self.sun_level and min(self.sun_level, self.own_level)

    @property
    def own_level(self) -> int:
        """Full current, unless another car has the charger."""
        return len(self.draws_kw) - 1 if self.progress.keeps_charger else 0

    @property
    def entity_keys(self) -> frozenset[str]:  # type: ignore[override]
        """Its own, and the choice of car for as long as the charger is shared."""
        return self._entity_keys | ({"plugged_car"} if self.sharing.others else set())

    @property
    def _at_charger(self) -> bool:
        """Whether what the charger does is this car's. Another may just have taken it over."""
        return self.progress.plugged and self.progress.keeps_charger

    def phases_at(self, level: int) -> int:
        """Go by the charger, and by what the car has been seen to take of it."""
        return self._charger.phases_at(level)

    def lower_levels(self, level: int) -> Iterable[int]:
        """Leave out one phase for a charger that is being handed back."""
        is_single = self._charger.is_single
        skips_single = not self.in_control and not is_single(level)
        return [other for other in range(level) if not (skips_single and is_single(other))]

    def facts(self, now: datetime) -> LoadFacts:
        """Give what the battery lacks, and what the car takes at full current."""
        progress = self.progress
        full_kw = self.draws_kw[-1]
        lacks_energy = self._battery.need_kwh() > 0
        return LoadFacts(
            remaining=None if self.reading_missing else self._battery.need_kwh(),
            remaining_unit="kWh",
            learned={"learned_power": full_kw if progress.intake.measured else None},
            soc_pct=progress.soc_pct if progress.plugged else None,
            min_soc_pct=self.settings.min_pct,
            target_pct=self.settings.target_pct,
            ready_by=self.settings.ready_by,
            skippable=lacks_energy,
            run_now_counts=lacks_energy if progress.plugged else None,
            baseline=RunAtOnce(full_kw=full_kw),
        )

    def planned(self) -> PlanFacts:
        """Give the departure, and the charge that is expected until then."""
        return self._needs.planned()

    def quote_terms(self, request: Request, now: datetime) -> QuoteTerms:
        """Compare with charging at full power."""
        return QuoteTerms(request.span, full_kw=self.draws_kw[-1])

    def forget(self, now: datetime) -> None:
        """Go back to the settings."""
        self.progress.intake = Intake()
        self.progress.stopped_pct = None
        self._read_levels()

    @property
    def expected(self) -> bool:
        """Whether a car is there to charge; many chargers' controls are unavailable otherwise."""
        return self._battery.need_kwh() > 0 and not self._charger.says_car_full

    @property
    def away_from_home(self) -> bool:
        """Whether the car is known to be away from home. A charger that is shared stays."""
        away = read_match(self.hass, self.settings.home_entity, AT_HOME) is False
        return away and not self.sharing.others

    @property
    def reading_missing(self) -> bool:
        """Whether the state of charge has not been seen since the car came."""
        return self._battery.soc_missing

    @property
    def cannot_plan(self) -> bool:
        """Never: without a charge, the car is taken to be nearly empty."""
        return False

    @property
    def _on(self) -> bool:
        """Whether the charger is on with a car at it; the last known state while it is away."""
        on = self._charger.on
        return self.progress.running if on is None else on and self._at_charger

    @property
    def running(self) -> bool:
        """Whether the charger is on, with a car at it that is not full."""
        return self._on and not self.progress.full

    def may_be_on(self, now: datetime) -> bool:
        """Count a start that is still on its way."""
        switch = self._charger.switch
        return self.running or (switch is not None and switch.on_its_way(True, now))

    def _flowing_kw(self) -> float | None:
        """Return what flows now: measured if possible, else what the charger is set to."""
        if not self._at_charger:
            return 0
        if (measured_kw := self._charger.sensor.measured_kw) is not None:
            return max(measured_kw, 0)
        return None if self._charger.on is None else self._expected_kw

    @property
    def _expected_kw(self) -> float:
        """What the state of the charger stands for."""
        if not self._on or self._charger.says_charging is False:
            return 0
        return self._charger.shown_kw

    @property
    def power_kw(self) -> float:
        """What flows to the car."""
        return self._flowing_kw() or 0.0

    @property
    def drawn_kw(self) -> float:
        """What flows to the car, or is about to show on its sensor."""
        if not self._at_charger or self._resting:
            return 0
        return self._charger.sensor.drawn_kw

    @property
    def _resting(self) -> bool:
        """Whether the car has been offered power for a while, and takes none."""
        return self._charger.drawing is False and (
            self.progress.full or self._stall.has_lasted(NOTICED_AFTER)
        )

    def takes_from_grid(self, now: datetime) -> bool:
        """Tell whether the car charges, or is about to, with more than spare PV."""
        level = self.progress.level
        starting = level > 0 and self.in_control and not (self._on or self.progress.full)
        if self.drawn_kw <= CHARGING_KW and not starting:
            return False
        on_sun = (self.sun_level or 0) >= max(level, 1)
        return not on_sun and (self.schedule is None or self.schedule.grid_share(now) > 0.01)

    def _plugged(self) -> bool | None:
        """Read the cable. A car's own sensor also says so at a charger far from home."""
        settings = self.settings
        if self.sharing.others:
            return self.sharing.present is self
        if self.away_from_home:
            return False
        if settings.plug_entity is None:
            return True
        return read_match(self.hass, settings.plug_entity, settings.plugged_states)

    def observe(self, now: datetime) -> None:
        """Count the energy stored, and follow the cable, the charge and the power."""
        progress = self.progress
        self.sharing.observe(now)
        self._follow_cable(now)
        self._charger.note_start(now)
        if done := self._tally.step(now, self._flowing_kw()):
            span, power_kw = done
            progress.total_kwh += (
                power_kw * self._needs.efficiency * ((span.end - span.start) / HOUR)
            )
        self._battery.read_soc()
        self._charger.observe(now, self._expected_kw)
        may_wake = self.obeys_limits and not self.by_hand
        self._fullness.observe(now, on=self._on, may_wake=may_wake)
        self._follow_power(now)
        self._read_levels()
        self.finished |= self._had_need and progress.plugged and not self._battery.need_kwh()
        # The household's return is no departure, so the charge is still in the car.
        has_passed = progress.due is not None and progress.due <= now
        if has_passed and progress.due != self.home.away_until and not self.settings.guest:
            self._begin_need()
        progress.due = self._needs.usual_window(now).end
        self._had_need = self._battery.need_kwh() > 0
        self._end_unclear_charge()
        self._follow_need(now)
        if progress.arrivals and not (progress.request or self.reading_missing):
            last = progress.arrivals[-1]
            if now - last.at < SOC_LAG:
                last.kwh = max(last.kwh, round(self._battery.need_kwh(), 1))

    def _begin_need(self) -> None:
        """Count the energy for a new departure."""
        self.progress.session_mark_kwh = self.progress.total_kwh
        self._measuring_since = None
        if self.settings.plug_entity is None:
            # Nothing says whether the car has been away.
            self.progress.full = False
            self._stall.reset()

    def _follow_cable(self, now: datetime) -> None:
        progress = self.progress
        plugged = self._plugged()
        if plugged is None or plugged == progress.plugged:
            return
        left_at = progress.plug_changed_at or now
        if plugged and now - left_at >= NEW_TRIP:
            self._begin_need()
            progress.soc_pct = None
            progress.soc_mark_kwh = progress.total_kwh
            progress.left_at = left_at
            progress.skipped_until = None
            recent = (item for item in progress.arrivals if now - item.at < KEPT_DAYS * DAY)
            progress.arrivals = [*recent, Arrival(at=now)]
        if plugged and self.settings.guest:
            # The last guest says nothing about this one.
            progress.intake = Intake()
            progress.arrivals = []
            self._begin_need()
        progress.plugged = plugged
        progress.plug_changed_at = now
        progress.soc_step_pct = None
        progress.full = False
        self._trust.reset()
        self._stall.reset()
        if plugged:
            self._charger.new_visit()

    def _follow_power(self, now: datetime) -> None:
        """Learn what the car takes, and notice a charger that gives more than it was told."""
        progress = self.progress
        charger = self._charger
        driven = progress.driven and progress.plugged and self.in_control and not self.by_hand
        self._trust.observe(now, driven=driven, shown_kw=charger.shown_kw)
        usable = self._on and charger.confirmed and charger.set_kw > 0 and not charger.overdraws
        measured_kw = charger.sensor.measured_kw
        soc_pct = progress.soc_pct
        current_known = charger.current is None or charger.current.read() is not None
        # One phase says nothing of what the car makes of three.
        if not usable or charger.drawing is False or charger.single:
            self._watch.pause()
        elif measured_kw is not None and charger.sensor.current and current_known:
            at_full = charger.set_kw >= charger.levels_kw[-1]
            self._watch.note_power(
                progress.intake, now, charger.set_kw, measured_kw, soc_pct, at_full=at_full
            )
        elif measured_kw is None and soc_pct is not None and soc_pct < TAPER_FROM_PCT:
            stored_kw = self._expected_kw * self.settings.efficiency
            self._watch.note_soc(progress.intake, now, soc_pct, self._battery.to_pct(stored_kw))

    @property
    def has_steps(self) -> bool:
        """Whether its current can be set."""
        return self._charger.current is not None

    def tell_again(self) -> None:
        """Repeat only what limits the power, since a start may set the current back."""
        self._charger.tell_again()

    def defied_limit(self, now: datetime) -> None:
        """Hold it against the charger's current."""
        self._trust.note_stop(now, self.draws_kw[-1])

    def _end_unclear_charge(self) -> None:
        """Stop at the target a charge that no person is known to have started."""
        override = self.progress.override
        has_enough = not (self._battery.need_kwh() or self._battery.extra_kwh())
        if override is not None and override.unclear and override.on and has_enough:
            self.progress.override = None

    def _follow_need(self, now: datetime) -> None:
        """Let a charge at once end with the need, whatever becomes of the target or the power."""
        override = self.progress.override
        if override is None or not (override.for_need and self.progress.plugged):
            return
        until = now + self._needs.charge_time().expected
        if until == now:
            self.progress.override = None
        elif override.until <= now or abs(until - override.until) > END_MOVES_BY:
            self.progress.override = replace(override, until=max(until, now + MINUTE))

    def fault(self, now: datetime) -> Reason | None:
        """Name a charger that gives too much, or a car that takes nothing."""
        if self._trust.broken:
            return Reason.DRAWS_TOO_MUCH
        if self._charger.phase_change is not None and self._charger.phase_change.stuck:
            return Reason.NO_RESPONSE
        stalled = self._stall.has_lasted(REPORT_AFTER) and self._battery.need_kwh() > 0
        return Reason.NOT_CHARGING if stalled else None

    async def async_prepare(self, now: datetime) -> None:
        """Read the past arrivals once, so that the next is expected from the first day."""
        if not self._history_read:
            self._history_read = True
            # The history of a shared cable does not say whose arrivals they were.
            if not (self.progress.arrivals or self.sharing.others):
                past = await async_past_arrivals(self.hass, self.settings, now)
                self.progress.arrivals = self.progress.arrivals or past

    def _wants(self, now: datetime) -> dict[str, bool]:
        is_open = self._needs.window(now).holds(now)
        return {
            "needed": is_open and self._battery.need_kwh() > 0,
            "extra": is_open and self._battery.extra_kwh() > 0,
        }

    def wants_sun(self, now: datetime) -> bool:
        """Tell whether the car has room for it."""
        return self._extras.worth_sun(now, **self._wants(now))

    def replan_key(self) -> Hashable:
        """Plan again when a car comes or goes, or begins or ceases to need energy."""
        lacks = (
            self._battery.need_kwh() > 0,
            self._battery.urgent_kwh() > 0,
            self._battery.extra_kwh() > 0,
        )
        progress = self.progress
        facts = progress.plugged, progress.limit_pct, progress.intake.pace, self.reading_missing
        return facts, lacks, self.draws_kw

    def need(self, timeline: Timeline, site: Site) -> Ev | None:
        """Ask for the missing energy."""
        return self._needs.need(timeline, site, self._held(timeline))

    def foreseen(self, timeline: Timeline, site: Site) -> Ev | None:
        """Leave room for the usual charge of a car that is away."""
        return self._needs.foreseen(timeline, site) if self.sharing.is_vacant else None

    def _held(self, timeline: Timeline) -> tuple[int, ...]:
        held = self.held(timeline, self.own_level)
        if self.progress.full or (self.progress.override and self._resting):
            return (0,) * len(held)
        if self._measuring(timeline.now) and self.schedule is not None and held:
            # The measuring ends within minutes, so it settles nothing about the slot.
            return () if timeline.first > PLAN_LEAD else held
        return held

    def slack(self, now: datetime) -> timedelta:
        """Return the time to spare before the departure."""
        if self.progress.override or self._battery.urgent_kwh():
            return timedelta()
        if not self._battery.need_kwh():
            return 7 * DAY
        return self._needs.window(now).end - now - self._needs.charge_time().expected

    def _measure_by(self, now: datetime) -> datetime | None:
        """Return when to measure a car whose power is not known, if the plan starts too late."""
        progress = self.progress
        unknown = self.metered and not progress.intake.knows(progress.soc_pct)
        if not (unknown and self.obeys_limits and self._battery.need_kwh()) or self.reading_missing:
            return None
        drawn_kwh = self._battery.need_kwh() / self._needs.efficiency
        return measure_by(self._needs.window(now), drawn_kwh, self.draws_kw[-1])

    def _measuring(self, now: datetime) -> bool:
        due = self._measure_by(now)
        if due is None or self.progress.override:
            return False
        if self._measuring_since is None:
            return now >= due
        return now - self._measuring_since < LONGEST_MEASURING

    def why_running(self, now: datetime) -> Reason:
        """Tell charging to the minimum, and a trial, from planned charging."""
        if self._battery.urgent_kwh():
            return Reason.MINIMUM_LEVEL
        if self._measuring(now) and not (self.schedule and self.schedule.level_at(now)):
            return Reason.MEASURING
        return super().why_running(now) if self._battery.need_kwh() else Reason.EXTRA

    def why_resting(self, now: datetime) -> tuple[Status, Reason] | None:
        """Tell a full car from one that does not begin."""
        if self.progress.full:
            return self.at_rest(now)
        return (Status.WAITING, Reason.NOT_DRAWING) if self._resting else None

    def _owed_now_kwh(self, now: datetime) -> float | None:
        """Return what is left to draw before a pause, if later slots are to give the rest."""
        need_kwh = self._battery.need_kwh()
        if not need_kwh or self.sun_level:
            return None
        due = self._needs.window(now).end
        owed_kwh = self._extras.owed_now_kwh(now, self._needs.drawn_for_need_kwh, due)
        kept_kwh = kept_back_kwh(self.schedule, now)
        if not kept_kwh or self._extras.is_cheap(now):
            return owed_kwh
        early_kwh = (need_kwh - kept_kwh) / self._needs.efficiency
        return early_kwh if owed_kwh is None else min(owed_kwh, early_kwh)

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Follow the plan, and stop as soon as the car has enough."""
        progress = self.progress
        if progress.override:
            return self.own_level if progress.override.on else 0
        if progress.full:
            # Only the car can tell that it is full, so the least current stays on offer.
            least = min(self._charger.present_levels, default=1)
            return least if progress.level and not self._charger.car_refuses else 0
        if self._battery.urgent_kwh():
            return schedule.level_at(now)
        level = self._extras.chosen_level(now, **self._wants(now))
        owed_kwh = self._owed_now_kwh(now)
        if owed_kwh is not None and owed_kwh <= (0 if progress.level else LEAST_START_KWH):
            level = 0
        on_fewer = level and self.phases_at(level) != self.phases_at(self.own_level)
        if on_fewer and self._measuring(now):
            # One phase says nothing of how many the car can take.
            return self.own_level
        level = level or (self.own_level if self._measuring(now) else 0)
        paced = self._charger.paced(self._phase_choice.steadied(level, now, schedule), now)
        # The departure outranks the charger's wish for rest, and so do the limits afterwards.
        return max(level, paced) if self.slack(now) < SPARE else paced

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Without controls, the car is taken to follow."""
        super().commit(level, now, schedule)
        if level and self._measuring(now):
            self._measuring_since = self._measuring_since or now
        if not self.actuators:
            self._tally.step(now, self._flowing_kw())
            self._charger.observe(now, self._expected_kw)

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when the need will be met, when the deadline passes, and to judge the readings."""
        battery = self._battery
        yield self.progress.due
        if power_kw := self._flowing_kw():
            need_kwh = battery.urgent_kwh() or battery.need_kwh() or battery.extra_kwh()
            if need_kwh:
                yield now + min(need_kwh / self._needs.efficiency / power_kw, 24) * HOUR
            if (owed_kwh := self._owed_now_kwh(now)) and owed_kwh > 0:
                yield now + min(owed_kwh / power_kw, 24) * HOUR + timedelta(seconds=1)
        if self.reading_missing or self._charger.status_lags:
            # A state that is reported again with the same value sends no event.
            yield now + MINUTE
        yield self._measure_by(now)
        yield self._measuring_since and self._measuring_since + LONGEST_MEASURING
        yield from self._charger.wake_times(now)
        yield from self._phase_choice.wake_times()
        yield self.sharing.waits_until
        yield self._watch.wake_at
        yield from self._trust.wake_times()
        if not self.progress.full:
            yield from self._stall.wake_times(now)

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Tell an absent car from a charged one, and say if the car itself has ended it."""
        progress = self.progress
        if self.sharing.waits_until is not None:
            return Status.WAITING, Reason.IDENTIFYING
        if not progress.plugged:
            return Status.IDLE, Reason.UNPLUGGED
        if progress.skipped_until is not None:
            return Status.IDLE, Reason.SKIPPED
        if progress.full and (progress.soc_pct or 0) < self._battery.target_pct:
            below_full = progress.soc_pct is not None and progress.soc_pct < FULL_PCT
            return Status.DONE, Reason.CAR_LIMIT if below_full else Reason.CAR_FULL
        if self.reading_missing:
            return Status.WAITING, Reason.SENSOR_UNAVAILABLE
        if not self._battery.need_kwh():
            return (
                Status.DONE,
                Reason.CAR_LIMIT if self._battery.limit_is_lower else Reason.NEED_MET,
            )
        return (
            None if self._needs.window(now).holds(now) else (Status.WAITING, Reason.WINDOW_CLOSED)
        )

    def request(self, request: Request, now: datetime) -> None:
        """Replace the usual need until the request's deadline."""
        super().request(request, now)
        self.progress.skipped_until = None
        self.progress.request_mark_kwh = self.progress.total_kwh
        self.progress.full = False
        self._stall.reset()

    def skip(self, now: datetime) -> None:
        """Charge no more before the departure."""
        self.progress.skipped_until = self._needs.window(now).end
        self.progress.request = None
        self.progress.override = None
        self._had_need = False

    def run_now(self, now: datetime) -> None:
        """Charge at full power until the need is met, or for an hour if there is none."""
        self.progress.skipped_until = None
        self.sharing.claim()
        time = self._needs.charge_time().expected
        for_need = bool(time) or not self.progress.plugged
        self.override(Override(on=True, until=now + (time or HOUR), for_need=for_need), now)

    def moved(self, actuator: Actuator[Any], move: Move, now: datetime) -> None:
        """Do not take the charger's reaction to the cable, or the car's own move, for a person."""
        progress = self.progress
        if not (progress.plugged and self._plugged() is not False):
            return
        if move is Move.UNCLEAR:
            since_cable = now - progress.plug_changed_at if progress.plug_changed_at else DAY
            settling = timedelta() <= since_cable < PLUG_SETTLING
            has_enough = not (self._battery.need_kwh() or self._battery.extra_kwh())
            if settling or has_enough or self._charger.moved_by_itself(actuator, now):
                return
        super().moved(actuator, move, now)

    def expire(self, now: datetime) -> None:
        """End a person's override with the visit of the car that it was for."""
        super().expire(now)
        if not self.progress.plugged and self.progress.override and self.progress.override.by_hand:
            self.progress.override = None

    async def async_drive(self, now: datetime) -> None:
        """Send the level, unless the charger is off for a moment to wake the car."""
        if self.progress.keeps_charger and self.sharing.waits_until is not None:
            await self._charger.async_set(0)
        elif not self._at_charger:
            self._charger.let_go()
        else:
            level = 0 if self._stall.waking(now) else self.progress.level
            await self._charger.async_set(level, may_start=partial(self._fits, now))

    def _fits(self, now: datetime) -> bool:
        """Tell whether there is room for the current that the charger shows, right or wrong."""
        return self._charger.shown_kw <= self.home.room_kw(self, now) + TOLERANCE_KW

    async def async_hand_back(self, level: int) -> None:
        """Leave the charger on, so that a car charges as it would without us."""
        if not self.progress.keeps_charger:
            self._charger.let_go()
        elif level:
            await self._charger.async_release(
                level, may_start=partial(self._fits, dt_util.utcnow())
            )
        else:
            await self._charger.async_set(0)
