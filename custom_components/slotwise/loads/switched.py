"""A switched load that needs some run time in each daily window."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
import math

from homeassistant.config_entries import ConfigSubentry

from ..active_plan import LoadSchedule
from ..devices.defiance import Defiance
from ..devices.on_off import ACTIVE_KW, OnOffActuator, make_on_off
from ..devices.power_number import NUMBERS, PowerNumber
from ..devices.power_sensor import PowerSensor
from ..devices.settings import OnOffSettings
from ..helpers.states import read_load_kw, read_minutes
from ..helpers.timeline import DAY, HOUR, MINUTE, Daily, Period, Span, Timeline, slot_start
from ..planner import Interruptible, Site, Window
from ..planner.kinds.switched import FORGIVEN_MINUTES, MAX_STEPS
from .controller import Controller, Home
from .extras import Extras
from .facts import LoadFacts, PlanFacts, RunAtOnce
from .progress import Override, Progress, Request, Tally
from .settings import ExtraSettings, ShortestTimes
from .status import Reason, Status

FORGIVEN = FORGIVEN_MINUTES * MINUTE
LEARNED_AFTER_MINUTES = 10
MEMORY_MINUTES = 600
# The last runs are kept whatever their age, since the clock may be wrong for a while.
KEPT_RUNS = 8
# A load that is off and draws this share of its power has not stopped.
STUCK_SHARE = 0.5
QUARTER = 15 * MINUTE


@dataclass(frozen=True, kw_only=True)
class RunWindow(Period):
    """A daily window with the run time that it has to get."""

    run_minutes: float


@dataclass(frozen=True, kw_only=True)
class SwitchedSettings(OnOffSettings, ShortestTimes, ExtraSettings):
    """A switched load's power and windows. The field names are stored keys, and never change."""

    windows: tuple[RunWindow, ...]
    power_kw: float = 1
    run_time_entity: str | None = None
    extra_minutes: float | None = None
    repeat_minutes: float | None = None
    runs_while_away: bool = False


@dataclass(kw_only=True)
class SwitchedProgress(Progress):
    """A switched load's stored state.

    Runs are kept rather than totals, so that editing a window loses nothing.
    """

    runs: list[Span] = field(default_factory=list)
    # The last good reading of the entity that sets the run time.
    run_minutes: float | None = None
    # The measured power while on, and the minutes that it rests on.
    measured_kw: float = 0.0
    measured_minutes: float = 0.0


class SwitchedController(Controller[SwitchedSettings, SwitchedProgress]):
    """The rules of a switched load.

    It counts the time that the switch is really on, whoever turned it on. Where a number sets
    the power, that is the time which the same energy would take at full power.
    """

    kind = "interruptible"
    model = "Switched load"
    settings_type = SwitchedSettings
    progress_type = SwitchedProgress
    takes_requests = True
    slack_is_to_deadline = True
    entity_keys = frozenset({"remaining"})
    request_fields = frozenset({"duration", "energy_kwh"})

    def __init__(
        self,
        home: Home,
        subentry: ConfigSubentry,
        settings: SwitchedSettings,
        progress: SwitchedProgress,
    ) -> None:
        """Read the windows."""
        super().__init__(home, subentry, settings, progress)
        self._extras = Extras(self, settings)
        self.follows_surplus = settings.follow_surplus
        self._switch: OnOffActuator | None = None
        self._number: PowerNumber | None = None
        if settings.control_entity and settings.control_domain in NUMBERS:
            self._number = PowerNumber(
                self.hass, settings.control_entity, settings.power_kw, home.wiring, settings.phase
            )
            self.actuators = [self._number]
            if settings.repeat_minutes is not None:
                self._number.repeat_every = settings.repeat_minutes * MINUTE
        else:
            assumed = progress.running if progress.driven else None
            self._switch = make_on_off(self.hass, settings, assumed)
            self.actuators = self._switch.actuators if self._switch else []
        self._steps = self._number.steps(MAX_STEPS) if self._number else 1
        progress.level = min(progress.level, self._steps)
        self.sensors = [settings.status_entity, settings.power_entity, settings.run_time_entity]
        self._sensor = PowerSensor(self.hass, settings.power_entity)
        self._defiance = Defiance()
        self._last_kw: float | None = None
        if settings.power_entity is not None and self._number is None:
            self.entity_keys |= {"learned_power", "forget"}
        self.draws_kw = self._draws_kw
        self._configured = [(item.daily, item.run_minutes * MINUTE) for item in settings.windows]
        self._tally = Tally(progress)
        self._unfinished: list[tuple[Span, timedelta]] = []

    @property
    def _power_kw(self) -> float:
        return self._learned_kw or self.settings.power_kw

    @property
    def _draws_kw(self) -> list[float]:
        return [self._power_kw * step / self._steps for step in range(self._steps + 1)]

    @property
    def has_steps(self) -> bool:
        """Whether a number sets its power."""
        return self._number is not None

    @property
    def _learned_kw(self) -> float | None:
        """Its real power, once it has been measured for a while."""
        known = self.progress.measured_minutes >= LEARNED_AFTER_MINUTES and not self.has_steps
        return round(self.progress.measured_kw, 3) if known else None

    @property
    def _has_shortest_times(self) -> bool:
        return bool(self.settings.min_run_minutes or self.settings.min_pause_minutes)

    def facts(self, now: datetime) -> LoadFacts:
        """Give the time that is left, and the measured power."""
        return LoadFacts(
            remaining=self._remaining_minutes(now),
            learned={"learned_power": self._learned_kw},
            skippable=self.progress.skipped_until is None and self._next_need(now) is not None,
            run_now_counts=self._run_now_counts(now),
            baseline=RunAtOnce(),
        )

    def planned(self) -> PlanFacts:
        """Give the ends of the windows."""
        need = self.schedule.need if self.schedule else None
        if not isinstance(need, Interruptible):
            return PlanFacts()
        return PlanFacts(due_slots=tuple(window.end for window in need.windows))

    def forget(self, now: datetime) -> None:
        """Go back to the power in the settings."""
        self.progress.measured_kw = 0.0
        self.progress.measured_minutes = 0.0

    def _learn(self, span: Span) -> None:
        """Average over the last hours of running; a thermostat's pauses are left out."""
        progress = self.progress
        minutes = (span.end - span.start) / MINUTE
        if self._last_kw is not None and self._last_kw > ACTIVE_KW:
            progress.measured_minutes = min(progress.measured_minutes + minutes, MEMORY_MINUTES)
            progress.measured_kw += (self._last_kw - progress.measured_kw) * min(
                minutes / progress.measured_minutes, 1
            )

    @property
    def _windows(self) -> list[tuple[Daily, timedelta]]:
        """Each window with its run time; an entity may set the first one's."""
        (daily, time), *others = self._configured
        minutes = self.progress.run_minutes
        return [(daily, time if minutes is None else minutes * MINUTE), *others]

    def replan_key(self) -> Hashable:
        """Plan again when the entity sets another run time, or a run is skipped."""
        return self.progress.run_minutes, self.progress.skipped_until

    def _read_share(self) -> float | None:
        """Return the share of its full power that it is set to, if that is known."""
        if self._number is not None:
            return self._number.read()
        on = self._switch.read() if self._switch else self.progress.level > 0
        if on is None:
            return None
        return 1.0 if on else 0.0

    @property
    def _share(self) -> float:
        """The same, or else the last that was known."""
        share = self._read_share()
        if share is not None:
            return share
        return max(self.progress.level, 1) / self._steps if self.progress.running else 0.0

    @property
    def running(self) -> bool:
        """Whether it is on; the last known state while it is away."""
        return self._share > 0

    @property
    def power_kw(self) -> float:
        """What is measured, or else its power while it is on."""
        measured_kw = read_load_kw(self.hass, self.settings.power_entity)
        if measured_kw is not None:
            return measured_kw
        return self._power_kw * self._share

    @property
    def drawn_kw(self) -> float:
        """What is measured, or is about to show on its sensor."""
        return self._sensor.drawn_kw

    def may_be_on(self, now: datetime) -> bool:
        """Count a start that is still on its way, and a relay that has stuck."""
        on_its_way = self._switch is not None and self._switch.on_its_way(True, now)
        told_on = self._number is not None and bool(self._number.target)
        return self.running or on_its_way or told_on or self._stuck

    @property
    def _stuck(self) -> bool:
        return not self.running and self.drawn_kw > STUCK_SHARE * self._power_kw

    def fault(self, now: datetime) -> Reason | None:
        """Name a load that goes on drawing although it is off."""
        return Reason.DRAWS_TOO_MUCH if self._defiance.reported else None

    def clock_stepped(self, step: timedelta, now: datetime) -> None:
        """Move runs that now lie in the future back to when they happened."""
        super().clock_stepped(step, now)
        if step < timedelta():
            self.progress.runs = [
                Span(run.start + step, run.end + step) if run.end > now else run
                for run in self.progress.runs
            ]

    def observe(self, now: datetime) -> None:
        """Add to the runs, and notice a window that has had its time."""
        progress = self.progress
        self._count(now)
        if (minutes := read_minutes(self.hass, self.settings.run_time_entity)) is not None:
            progress.run_minutes = min(max(minutes, 0), DAY / MINUTE)
        elif self.settings.run_time_entity is None:
            progress.run_minutes = None
        keep_from = min(now - 2 * DAY, progress.request.not_before if progress.request else now)
        older = [run for run in progress.runs[:-KEPT_RUNS] if run.end > keep_from]
        progress.runs = older + progress.runs[-KEPT_RUNS:]
        self._sensor.observe(now, self._power_kw * self._share)
        control = self._number or self._switch
        told_off = control is not None and control.target is not None and not control.target
        if self._defiance.observe(now, defies=told_off and self._stuck, certain=True):
            self.tell_again()
        self.finished |= any(not self._left(*need) for need in self._unfinished)
        self._unfinished = [need for need in self._open(now) if self._left(*need)]

    def _count(self, now: datetime) -> None:
        if done := self._tally.step(now, self._read_share()):
            span, share = done
            self._learn(span)
            self._add_run(span, share)
        self._last_kw = read_load_kw(self.hass, self.settings.power_entity)
        self.draws_kw = self._draws_kw

    def _add_run(self, span: Span, share: float) -> None:
        """Record a stretch of work. At part power it is shortened, within its quarter-hour."""
        runs = self.progress.runs
        worked = (span.end - span.start) * share
        joins_from = slot_start(span.start, QUARTER) if share < 1 else span.start
        if runs and runs[-1].start <= span.start and joins_from <= runs[-1].end:
            last = runs.pop()
            runs.append(Span(last.start, min(last.end, span.start) + worked))
        else:
            runs.append(Span(span.start, span.start + worked))

    def _needs(self, now: datetime, until: datetime) -> list[tuple[Span, timedelta]]:
        """Return each window that is not over, with its whole run time."""
        needs = [
            (span, timedelta() if self._is_dropped(daily, span) else time)
            for daily, time in self._windows
            for span in daily.spans(now, until)
        ]
        if (request := self.progress.request) and request.not_before < until:
            needs.append((request.span, self._requested(request)))
        return sorted(needs)

    def _is_dropped(self, daily: Daily, span: Span) -> bool:
        """Tell whether a window is skipped, or is not the last before the household returns."""
        if span.end == self.progress.skipped_until:
            return True
        rests = self.is_away(span.end) and not self.settings.runs_while_away
        return rests and self.is_away(daily.next(span.end).end - MINUTE)

    def _next_need(self, now: datetime) -> Span | None:
        """Return the first window that still lacks run time."""
        # It is nearly always in the next day, and this is asked at every update.
        needs = (need for days in (1, 8) for need in self._needs(now, now + days * DAY))
        return next((span for span, time in needs if self._left(span, time)), None)

    def _run_now_counts(self, now: datetime) -> bool:
        """Tell whether a run from now lies in a window that lacks time, or reaches into one."""
        span = self._next_need(now)
        return span is not None and span.start < now + self._windows[0][1]

    def skip(self, now: datetime) -> None:
        """Drop what that window lacks."""
        span = self._next_need(now)
        request = self.progress.request
        self.progress.override = None
        self._unfinished = []
        if request is not None and span == request.span:
            self.progress.request = None
        elif span is not None:
            self.progress.skipped_until = span.end

    def _open(self, now: datetime) -> list[tuple[Span, timedelta]]:
        return [need for need in self._needs(now, now + MINUTE) if need[0].holds(now)]

    def _requested(self, request: Request) -> timedelta:
        if request.duration_s is not None:
            return timedelta(seconds=request.duration_s)
        if request.energy_kwh is not None:
            return request.energy_kwh / self._power_kw * HOUR
        usual: timedelta = self._windows[0][1]
        return usual

    def _left(self, span: Span, time: timedelta) -> timedelta:
        left = time - sum((span.overlap(run) for run in self.progress.runs), timedelta())
        return left if left > FORGIVEN else timedelta()

    def _left_now(self, now: datetime) -> timedelta:
        return max((self._left(*need) for need in self._open(now)), default=timedelta())

    def _extra(self, span: Span, time: timedelta) -> timedelta:
        """Return the run time that a window would take beyond its need, if that is cheap."""
        request = self.progress.request
        rests = not time and not self.settings.runs_while_away and self.is_away(span.start)
        skipped = rests or span.end == self.progress.skipped_until
        if self.settings.extra_price is None or skipped or (request and span == request.span):
            return timedelta()
        return self._left(span, time + (self.settings.extra_minutes or 0) * MINUTE) - self._left(
            span, time
        )

    def _extra_now(self, now: datetime) -> timedelta:
        return max((self._extra(*need) for need in self._open(now)), default=timedelta())

    def _wants(self, now: datetime) -> dict[str, bool]:
        return {"needed": bool(self._left_now(now)), "extra": bool(self._extra_now(now))}

    def wants_sun(self, now: datetime) -> bool:
        """Tell whether an open window has time left."""
        return self._extras.worth_sun(now, **self._wants(now))

    def need(self, timeline: Timeline, site: Site) -> Interruptible:
        """Ask for what each window lacks; one cut by the horizon asks for its share."""
        windows = []
        for span, time in self._needs(timeline.now, timeline.end):
            slots = self._left(span, time) / timeline.slot
            start, end = timeline.inside(span)
            if (share := timeline.share_in_sight(span)) < 1:
                slots = min(int(slots * share), max(end - start - 1, 0))
            extra_slots = self._extra(span, time) / timeline.slot * share
            if slots or extra_slots:
                windows.append(Window(start, end, slots, extra_slots or None))
        held = self.held(timeline, self._steps)
        level = self.progress.level
        if not self.progress.override and (until := self._locked_until(timeline.now)):
            held = (level,) * timeline.covering(until)
        elif not held and level and self.settings.shortest(on=False):
            # The planner would not know that stopping now begins a pause.
            held = (1,)
        return Interruptible(
            id=self.id,
            power_kw=self._power_kw,
            windows=tuple(windows),
            steps=self._steps if self.has_steps else None,
            extra_price=self.settings.extra_price,
            min_on_slots=max(math.ceil(self.settings.shortest(on=True) / timeline.slot), 1),
            min_off_slots=max(math.ceil(self.settings.shortest(on=False) / timeline.slot), 1),
            held=held,
        )

    def _locked_until(self, now: datetime) -> datetime | None:
        """Return when the shortest run or pause is over, if it is not yet."""
        runs = self.progress.runs
        running = self.running
        if running != bool(self.progress.level):
            return None
        if running:
            since = runs[-1].start if runs and runs[-1].end >= now - FORGIVEN else now
        elif runs:
            since = runs[-1].end
        else:
            return None
        until = since + self.settings.shortest(on=running)
        return until if since <= now < until - FORGIVEN else None

    def _owed_now(self, now: datetime) -> timedelta | None:
        """Return the run time that this slot has to give, if cheaper ones are planned later."""
        needs = [need for need in self._open(now) if self._left(*need)]
        if len(needs) != 1 or self._has_shortest_times or self.sun_level:
            return None
        need_kwh = self._left(*needs[0]) / HOUR * self._power_kw
        owed_kwh = self._extras.owed_now_kwh(now, need_kwh, needs[0][0].end)
        return None if owed_kwh is None else owed_kwh / self._power_kw * HOUR

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Follow the plan, and stop as soon as the time is reached."""
        if override := self.progress.override:
            return self._steps if override.on else 0
        if self._locked_until(now):
            return self.progress.level
        owed = self._owed_now(now)
        if owed is not None and owed <= (timedelta() if self.progress.level else MINUTE / 2):
            return 0
        return self._extras.chosen_level(now, **self._wants(now))

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Without a control, the load is taken to follow."""
        super().commit(level, now, schedule)
        if not self.actuators:
            self._tally.step(now, level)
            self._sensor.observe(now, self._power_kw if level else 0)

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when a shortest run or pause is over, or the run time will be reached."""
        yield self._locked_until(now)
        if share := self._share:
            yield now + (self._left_now(now) or self._extra_now(now)) / share
            if owed := self._owed_now(now):
                yield now + owed / share + timedelta(seconds=1)
        yield self._sensor.wake_at(now)
        yield from self._defiance.wake_times()

    def slack(self, now: datetime) -> timedelta:
        """Return the time to spare in the tightest open window."""
        spare = (
            span.end - now - self._left(span, time)
            for span, time in self._open(now)
            if self._left(span, time)
        )
        return timedelta() if self.progress.override else min(spare, default=DAY)

    def why_running(self, now: datetime) -> Reason:
        """Tell a run that has had its time, but may not stop yet."""
        if self._left_now(now):
            return super().why_running(now)
        return Reason.EXTRA if self._extra_now(now) else Reason.SHORTEST_RUN

    def _remaining_minutes(self, now: datetime) -> float:
        """Return the minutes left in the open window, or else in the next."""
        if self._open(now):
            return self._left_now(now) / MINUTE
        return self._left(*self._needs(now, now + 16 * DAY)[0]) / MINUTE

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Tell a window that is done from one that has not opened."""
        if self._left_now(now):
            return None
        if self.progress.skipped_until is not None:
            return Status.IDLE, Reason.SKIPPED
        starts = self.schedule is not None and self.schedule.next_start(now)
        if self.is_away(now) and not (self.settings.runs_while_away or starts):
            return Status.IDLE, Reason.AWAY
        if self._open(now) and not (
            self.progress.request and self.progress.request.not_before > now
        ):
            return Status.DONE, Reason.NEED_MET
        if self.schedule is None or self.schedule.next_start(now):
            return Status.WAITING, Reason.WINDOW_CLOSED
        return Status.IDLE, Reason.NOTHING_TO_DO

    def run_now(self, now: datetime) -> None:
        """Run for what is left, or for the usual time if nothing is."""
        time = self._left_now(now) or self._windows[0][1]
        self.override(Override(on=True, until=now + time), now)

    async def async_drive(self, now: datetime) -> None:
        """Switch, or set the power."""
        if self._number:
            await self._number.async_set(self.progress.level / self._steps)
        if self._switch:
            await self._switch.async_set(self.progress.level > 0)

    async def async_hand_back(self, level: int) -> None:
        """End a run of ours, which nothing else would."""
        if self._number:
            await self._number.async_set(0)
        if self._switch:
            await self._switch.async_release(False)
