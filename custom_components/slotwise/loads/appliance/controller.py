"""An appliance that runs a programme through, once each time it is loaded."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util

from ...active_plan import LoadSchedule
from ...devices.actuator import Actuator
from ...devices.attribution import Move
from ...devices.on_off import SwitchActuator, make_on_off
from ...helpers.states import read_load_kw
from ...helpers.timeline import DAY, HOUR, MINUTE, OVERHANG, Span, Timeline
from ...planner import Cycle, Shortfall, Site
from ..controller import TIGHT, Controller, Home
from ..facts import LoadFacts, PlanFacts, QuoteTerms, RunAtOnce
from ..progress import Override, Request
from ..status import Mode, Reason, Status
from .detector import QUIET_WHEN_EARLY, RunDetector
from .learner import Learner
from .profile import Profile
from .progress import ApplianceProgress
from .run import ProgrammeRun
from .settings import ApplianceSettings
from .signal import LoadingSignal
from .window import LoadingWindow

# Someone who turns the plug on and marks the machine as loaded this soon is only setting it up.
SETTING_UP = timedelta(minutes=5)
# Until then, marking it as loaded means the run that they have started.
SAME_LOAD = timedelta(minutes=30)
# A machine that shows no sign of work by then has not started.
START_TAKES = timedelta(minutes=10)
# The limits reckon with a programme's mean power over its first stretch.
FIRST_STRETCH = 15 * MINUTE


class ApplianceController(Controller[ApplianceSettings, ApplianceProgress]):
    """The rules of a machine with a programme.

    Once started, a programme is never cut, whatever the plan or the user's switches say.
    """

    kind = "cycle"
    model = "Appliance"
    settings_type = ApplianceSettings
    progress_type = ApplianceProgress
    takes_requests = True
    entity_keys = frozenset({"loaded", "ready_by", "remaining"})

    def __init__(
        self,
        home: Home,
        subentry: ConfigSubentry,
        settings: ApplianceSettings,
        progress: ApplianceProgress,
    ) -> None:
        """Read the programme and its window."""
        super().__init__(home, subentry, settings, progress)
        self._switch = make_on_off(self.hass, settings, self.running)
        # Only a switch is ever turned off; a machine with controls of its own stops by itself.
        self._plug = self._switch if isinstance(self._switch, SwitchActuator) else None
        self._watch = RunDetector(self.hass, settings, self._switch)
        self.sensors = [
            settings.status_entity,
            settings.power_entity,
            settings.loaded_entity,
            settings.door_entity,
        ]
        self._signal = LoadingSignal(self.hass, settings, progress)
        self.actuators = [self._switch] if self._switch else []
        self._loading = LoadingWindow(settings, progress)
        self._learner = Learner(self.hass, settings, progress)
        self._run = ProgrammeRun(self, self._switch, self._watch, self._learner)
        self._take_profile()
        if settings.power_entity is not None:
            self.entity_keys |= {"learned_duration", "learned_energy", "forget"}

    @property
    def profile(self) -> Profile:
        """The programme, as measured or as set."""
        return self._learner.profile

    def _take_profile(self) -> None:
        self.draws_kw = (0, max(kw for _, kw in self.profile.phases))

    def kw_at(self, level: int, now: datetime) -> float:
        """Go by the mean of a stretch, as the plan does, and not by a heater's short peak."""
        if not level:
            return 0
        if self.schedule is not None and (planned_kw := self.schedule.power_at(now)):
            return planned_kw
        elapsed = now - (self.progress.started_at or now)
        return self.profile.per_slot(elapsed, FIRST_STRETCH, FIRST_STRETCH)[0]

    def facts(self, now: datetime) -> LoadFacts:
        """Give the minutes still to run, and what has been measured of the programme."""
        learned = {}
        if self.progress.measured:
            learned["learned_duration"] = self.profile.duration / MINUTE
            learned["learned_energy"] = self.profile.energy_kwh
        left = self._run.left(now) + self.progress.runs_left * self.profile.duration
        return LoadFacts(
            icon=self.settings.appliance,
            remaining=left / MINUTE,
            learned=learned,
            ready_by=self.settings.ready_by,
            loaded=self.loaded,
            skippable=self.progress.runs_left > 0,
            run_now_counts=self.progress.runs_left > 0 or None,
            baseline=RunAtOnce(after=self.settings.after),
        )

    def planned(self) -> PlanFacts:
        """Give its deadline, and the appliance that it follows."""
        need = self.schedule.need if self.schedule else None
        leader = self.home.controller(self.settings.after)
        return PlanFacts(
            due_slots=(need.end,) if isinstance(need, Cycle) and need.runs else (),
            leader=leader.name if leader else None,
        )

    def quote_terms(self, request: Request, now: datetime) -> QuoteTerms:
        """Count a run past the deadline too: one that cannot be on time runs late."""
        end = self.schedule.active_plan.timeline.end if self.schedule else request.ready_by
        return QuoteTerms(Span(request.not_before, end))

    def forget(self, now: datetime) -> None:
        """Go back to the preset, or the user's own phases."""
        self._learner.forget()
        self._take_profile()

    @property
    def loaded(self) -> bool:
        """Whether a run that was asked for is waiting or under way."""
        progress = self.progress
        return progress.runs_left > 0 or (progress.started_at is not None and not progress.unasked)

    @property
    def running(self) -> bool:
        """Whether a programme is under way."""
        return self.progress.started_at is not None and not self.progress.starting

    @property
    def power_kw(self) -> float:
        """What is measured, or else the programme's mean power while it runs."""
        measured_kw = read_load_kw(self.hass, self.settings.power_entity)
        if measured_kw is not None:
            return measured_kw
        return self._mean_kw if self.running else 0.0

    @property
    def _mean_kw(self) -> float:
        return self.profile.energy_kwh / (self.profile.duration / HOUR)

    @property
    def expected(self) -> bool:
        """Whether a start is near; a start button is often unavailable until then."""
        return (
            self._plug is not None
            or self.progress.starting
            or bool(self.wanted_level and not self.running)
        )

    def fault(self, now: datetime) -> Reason | None:
        """Name a run that was cut, or a machine that has had its start and does nothing."""
        progress = self.progress
        if progress.interrupted_at is not None:
            return Reason.INTERRUPTED
        waited = now - (progress.commanded_at or now)
        if not progress.starting or waited < START_TAKES:
            return None
        return Reason.NO_RESPONSE if progress.resumed_after_s is None else Reason.INTERRUPTED

    @property
    def shortfalls(self) -> Sequence[Shortfall]:
        """Also tell of a programme that a power cut has made late."""
        progress = self.progress
        now = dt_util.utcnow()
        due = self._loading.window(now).end
        late = now + self._run.left(now) - due
        delayed = progress.doubtful or progress.resumed_after_s is not None
        made_late = self.running and delayed and not progress.unasked and late >= MINUTE
        if self.schedule is None or not made_late:
            return super().shortfalls
        slot = max(self.schedule.active_plan.timeline.index(due), 0)
        return [Shortfall(Reason.LATE.value, late / MINUTE, "min", slot)]

    @property
    def obeys_limits(self) -> bool:
        """Whether it has yet to start. A limit can delay a programme, but never cut it."""
        return self.in_control and self.progress.started_at is None

    @property
    def sheddable(self) -> bool:
        """Never."""
        return False

    def may_be_on(self, now: datetime) -> bool:
        """Count a start that has not shown yet."""
        return self.progress.started_at is not None

    def clock_stepped(self, step: timedelta, now: datetime) -> None:
        """Keep the run under way as far along as it was."""
        super().clock_stepped(step, now)
        self._run.postpone_run(step)
        if step < timedelta():
            self._loading.clock_went_back(now)

    def recover_from_crash(self, now: datetime) -> None:
        """Do not count on a programme to have gone on meanwhile."""
        super().recover_from_crash(now)
        self._run.recover_from_crash(now)

    def set_loaded(self, loaded: bool, now: datetime) -> None:
        """Ask for the runs, or call them off. A programme that is under way goes on."""
        progress = self.progress
        if not loaded:
            self._unload()
            progress.unasked |= progress.started_at is not None
            return
        was_loaded = self.loaded
        self._load(now)
        if not was_loaded and progress.started_at and now - progress.started_at <= SAME_LOAD:
            progress.unasked = False
            progress.runs_left -= 1

    def _unload(self) -> None:
        """Call off the runs that have not begun."""
        progress = self.progress
        progress.interrupted_at = None
        progress.runs_left = 0
        progress.request = None
        progress.start_now = False
        if progress.starting:
            progress.started_at = None
            progress.starting = False

    def _load(self, now: datetime) -> None:
        progress = self.progress
        progress.interrupted_at = None
        progress.skipped_until = None
        if self.running and self._watch.by_power and self._watch.quiet_for(now) >= SETTING_UP:
            # Nobody loads a machine in a lull.
            self._run.end(now)
        if not self.loaded:
            if self._plug and progress.started_at and now - progress.started_at <= SETTING_UP:
                progress.started_at = None
                progress.captured = True
                self._watch.seen_to_begin = False
            self._loading.load(now)

    def skip(self, now: datetime) -> None:
        """Drop the runs that have not begun. A standing schedule goes on with its next round."""
        if self.progress.standing and self.progress.request is None:
            self.progress.skipped_until = self._loading.window(now).end
        self._unload()

    def undo_skip(self) -> None:
        """Load the standing round again."""
        if self.progress.skipped_until is not None:
            self.progress.runs_left = self.settings.runs
        super().undo_skip()

    @property
    def mode(self) -> Mode:
        """Now, until the end of a run that was started at once."""
        return Mode.NOW if self.progress.automatic and self.progress.forced else super().mode

    def back_to_plan(self) -> None:
        """Also call off a start that has not been sent."""
        super().back_to_plan()
        self.progress.start_now = False
        self.progress.forced = False

    def observe(self, now: datetime) -> None:
        """Follow the run and the remote-start signal, and keep the window current."""
        progress = self.progress
        watch = self._watch
        if progress.seen_at is not None and progress.seen_at > now:
            # The host has booted with an earlier time than it last had.
            self._run.postpone_run(now - progress.seen_at)
        watch.look(now)
        self._learner.measure(now)
        if self._plug is not None and self._plug.read() is False:
            progress.switch_off = False
        progress.captured &= watch.active is not False
        if progress.interrupted_at is not None:
            is_old = now - progress.interrupted_at > DAY
            progress.interrupted_at = None if is_old else min(progress.interrupted_at, now)
        if progress.starting:
            self._run.follow_start(now)
        elif progress.unseen and watch.active is not None:
            self._run.check_unseen_start(now)
        elif progress.started_at is not None:
            self._run.follow_run(progress.started_at, now)
        elif watch.began(now, progress.ended_at) and not progress.captured:
            self._on_start_by_hand(now)
        self._run.cut_by_hand = False
        progress.seen_at = now if progress.started_at else None
        loaded = self._signal.look()
        if loaded is not None and progress.started_at is None:
            interrupted_at = progress.interrupted_at
            self.set_loaded(loaded, now)
            # A machine that has lost its power drops the signal too.
            progress.interrupted_at = None if loaded else interrupted_at
        self._loading.renew(now)
        self._loading.follow_absence(now, self.return_time(now))
        progress.forced &= progress.start_now or progress.started_at is not None
        self._take_profile()

    def _on_start_by_hand(self, now: datetime) -> None:
        progress = self.progress
        watch = self._watch
        waiting = progress.runs_left and not progress.standing
        # So soon after a run, the draw may be the rest of it.
        fresh = watch.seen_to_begin and not (
            progress.ended_at and now - progress.ended_at < QUIET_WHEN_EARLY
        )
        if self.settings.capture and self.in_control and fresh and not waiting:
            progress.captured = True
            self._loading.load(now)
        else:
            self._run.begin(watch.since or now, confirmed=True)

    def _leader(self, now: datetime) -> ApplianceController | None:
        """Return the appliance that has to finish first, if it has work."""
        leader = self.home.controller(self.settings.after)
        if not isinstance(leader, ApplianceController):
            return None
        if leader.progress.started_at is not None or leader.progress.interrupted_at is not None:
            return leader
        # A standing schedule's next round is not the one that this load follows.
        later = (
            leader.progress.standing
            and leader._loading.window(now).end > self._loading.window(now).end
        )
        return leader if leader.progress.runs_left and not later else None

    def replan_key(self) -> Hashable:
        """Plan again when the work or its window changes, or a run begins or ends."""
        progress = self.progress
        return progress.runs_left, progress.window, self.running

    def need(self, timeline: Timeline, site: Site) -> Cycle | None:
        """Reserve the run under way, and ask for those that are left."""
        progress = self.progress
        now = timeline.now
        slot = timeline.slot
        if not progress.runs_left and progress.started_at is None:
            return None
        running_kw: tuple[float, ...] = ()
        if progress.started_at is not None:
            running_kw = self.profile.per_slot(now - progress.started_at, timeline.first, slot)
            if self._watch.sees and self._run.left(now) < timeline.first:
                # It may outlast its usual time, and nothing can follow until it is seen to end.
                running_kw = (max(running_kw[0], self.power_kw), self.power_kw)
        profile_kw = self.profile.per_slot(timedelta(), slot, slot)
        window = self._loading.window(now)
        start = timeline.next_index(window.start)
        if progress.override:
            start = max(start, timeline.covering(progress.override.until))
        if not (self.may_change_now(timeline) or (self.schedule and self.schedule.starts_at(now))):
            start = max(start, 1)
        runs = progress.runs_left
        leader = self._leader(now)
        if window.end > timeline.end:
            # What does not fit in sight waits for a later plan, and is no shortfall.
            runs = min(runs, max(timeline.slots - start - 1, 0) // len(profile_kw))
            if leader is not None and leader._loading.window(now).end > timeline.end:
                runs = 0
        return Cycle(
            id=self.id,
            profile_kw=profile_kw,
            start=start,
            end=min(max(timeline.index(window.end), 0), timeline.slots),
            runs=runs,
            after=leader.id if leader and runs else None,
            running_kw=running_kw,
            first_profile_kw=self.profile.per_slot(timedelta(), timeline.first, slot),
        )

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Want a run in its slot, once the leader has really finished."""
        progress = self.progress
        if progress.starting and not self.in_control:
            progress.started_at = None
            progress.starting = False
            progress.runs_left += 1
        if progress.started_at is not None or progress.start_now:
            return 1
        due = progress.runs_left and schedule.starts_at(now)
        free = not (progress.override or self._leader(now))
        return 1 if due and free and now >= self._loading.window(now).start else 0

    def commit(self, level: int, now: datetime, schedule: LoadSchedule) -> None:
        """Begin the run that is allowed."""
        progress = self.progress
        progress.level = level
        if not level or progress.started_at is not None:
            return
        if self._switch is None:
            if progress.start_now or not self._watch.sees:
                self._run.begin(now, confirmed=True)
        # A start is the switch coming on, so it has to be seen off first.
        elif self.in_control and self._switch.available and self._switch.read() is False:
            self._run.begin(now, confirmed=False)
        elif self.in_control:
            progress.level = 0

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when the programme ends, and when a leader's overhang has passed."""
        progress = self.progress
        if progress.starting and progress.commanded_at:
            yield progress.commanded_at + START_TAKES
        elif self.running:
            yield now + self._run.left(now)
        yield from self._watch.wake_times()
        yield progress.powered_until
        yield self._loading.window(now).end
        leader = self._leader(now) if progress.runs_left else None
        if (
            leader is not None
            and leader.running
            and timedelta() < leader._run.left(now) <= OVERHANG
        ):
            yield now + leader._run.left(now) + timedelta(milliseconds=100)

    def hurried(self, now: datetime) -> bool:
        """Tell whether the programme that is being started will only just be ready."""
        spare = self._loading.window(now).end - now - self.profile.duration
        return self.progress.starting and abs(spare) < TIGHT

    def why_running(self, now: datetime) -> Reason:
        """Say that a programme runs through; only its start was chosen."""
        return Reason.PROGRAMME

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Tell unloaded, done and blocked apart."""
        if self.progress.skipped_until is not None:
            return Status.IDLE, Reason.SKIPPED
        if self.progress.postponed and self.is_away(now):
            return Status.IDLE, Reason.AWAY
        if self.progress.done:
            return Status.DONE, Reason.NEED_MET
        if not self.progress.runs_left:
            return Status.IDLE, Reason.NOT_LOADED
        if self._leader(now):
            return Status.WAITING, Reason.OTHER_LOAD
        return (
            (Status.WAITING, Reason.WINDOW_CLOSED)
            if now < self._loading.window(now).start
            else None
        )

    def _is_over(self, request: Request, now: datetime) -> bool:
        """Keep a request until it has run: late is better than never."""
        return False

    def request(self, request: Request, now: datetime) -> None:
        """Load the appliance, with these times."""
        self._load(now)
        super().request(request, now)

    def override(self, override: Override, now: datetime) -> None:
        """On starts a programme; off only keeps the next from starting."""
        if override.on:
            self.run_now(now)
        else:
            super().override(override, now)

    def cancel(self) -> None:
        """Call off a requested run that has not begun."""
        self.progress.interrupted_at = None
        if self.progress.request:
            self.progress.runs_left = 0
        super().cancel()

    def run_now(self, now: datetime) -> None:
        """Start one run, loaded or not."""
        progress = self.progress
        progress.override = None
        if progress.started_at is None:
            if not progress.runs_left:
                if progress.window is None or progress.window.end <= now:
                    self._loading.load(now)
                progress.runs_left = 1
                progress.done = False
            progress.skipped_until = None
            progress.start_now = True
            progress.forced = True
            progress.powered_until = None

    def moved(self, actuator: Actuator[Any], move: Move, now: datetime) -> None:
        """Let a plug that a person has turned on stay on for now; `observe` sees any start."""
        self.progress.powered_until = now + START_TAKES if actuator.read() else None
        self._run.cut_by_hand = actuator.read() is False

    async def async_drive(self, now: datetime) -> None:
        """Hold a loaded machine off until its start. An idle or running one is left alone."""
        progress = self.progress
        if self._switch is None:
            return
        if progress.starting and self._run.could_have_run(now):
            self._switch.let_go()
        elif progress.starting or (self._plug and self.running and not progress.unasked):
            await self._switch.async_set(True)
            progress.delivered_at = progress.delivered_at or self._switch.delivered_at
        elif (
            self._plug
            and progress.started_at is None
            and (progress.switch_off or self._holds_off(now))
        ):
            await self._plug.async_set(False)
        else:
            self._switch.let_go()

    def _holds_off(self, now: datetime) -> bool:
        """Tell whether a run waits. A standing one leaves the plug on until its start."""
        progress = self.progress
        if progress.powered_until is not None and now < progress.powered_until:
            return False
        due = progress.start_now or (self.schedule is not None and self.schedule.starts_at(now))
        # A draw that has only just begun may be someone starting it.
        undecided = self._watch.sees and self._watch.active is not False and not progress.captured
        return progress.runs_left > 0 and (due or not progress.standing) and not undecided

    async def async_hand_back(self, level: int) -> None:
        """Touch nothing: on would start the machine, and off could cut it."""
        self.progress.switch_off = False
        if self._switch is not None:
            self._switch.let_go()
