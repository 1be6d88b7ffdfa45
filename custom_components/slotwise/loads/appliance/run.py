"""One run of a programme, from its start to its end or its interruption."""

from datetime import datetime, timedelta

from ...devices.on_off import OnOffActuator, PulseActuator, SwitchActuator
from ...learning.programme import MeasuredRun
from ..controller import Controller
from .detector import EARLY_SHARE, TUMBLE_AFTER, RunDetector
from .learner import Learner
from .progress import ApplianceProgress
from .settings import ApplianceSettings

# With less than this share of its time left, a programme may well have finished,
NEARLY_DONE = 0.15
# and with less than this, if it has also fallen quiet.
WINDING_DOWN = 0.3


class ProgrammeRun:
    """The course of the run under way, kept in the appliance's progress."""

    def __init__(
        self,
        load: Controller[ApplianceSettings, ApplianceProgress],
        switch: OnOffActuator | None,
        watch: RunDetector,
        learner: Learner,
    ) -> None:
        """Take the appliance, and what starts, watches and measures it."""
        self._load = load
        self._switch = switch
        self._plug = switch if isinstance(switch, SwitchActuator) else None
        self._watch = watch
        self._learner = learner
        # A person has just turned the plug off.
        self.cut_by_hand = False

    def postpone_run(self, time: timedelta) -> None:
        """Move the run under way along the clock."""
        progress = self._load.progress
        progress.started_at = progress.started_at and progress.started_at + time
        progress.commanded_at = progress.commanded_at and progress.commanded_at + time
        progress.seen_at = progress.seen_at and progress.seen_at + time
        progress.interrupted_at = progress.interrupted_at and progress.interrupted_at + time

    def recover_from_crash(self, now: datetime) -> None:
        """Do not count on a programme to have gone on meanwhile."""
        progress = self._load.progress
        progress.measuring = None
        if self._load.running and progress.seen_at is not None and not progress.winding_down:
            self.postpone_run(now - progress.seen_at)
            progress.doubtful = True

    def follow_start(self, now: datetime) -> None:
        """Wait for the machine to show its start. If it cannot, a second could repeat the run."""
        progress = self._load.progress
        watch = self._watch
        on_off = self._switch
        sent = on_off is None or (on_off.read() if self._plug else on_off.sent)
        progress.unseen = watch.sees and watch.active is None and bool(sent)
        progress.starting = not (watch.active or progress.unseen)
        # One that cannot be watched may have begun again from the start.
        done_s = (progress.resumed_after_s or 0) if watch.sees else 0
        progress.started_at = now - timedelta(seconds=done_s)

    def follow_run(self, started_at: datetime, now: datetime) -> None:
        """See whether the run under way has ended, or lost its power."""
        progress = self._load.progress
        watch = self._watch
        duration = self._learner.profile.duration
        if self._plug is not None and self._plug.read() is False:
            self._on_cut(started_at, now)
            return
        if watch.sees and watch.active and watch.quiet_since is None:
            progress.doubtful = False
            progress.winding_down = False
        elif watch.sees and watch.quiet_for(now) >= TUMBLE_AFTER and not progress.doubtful:
            progress.winding_down = self.left(now) < WINDING_DOWN * duration
        if watch.sees and progress.doubtful and watch.active is False:
            if watch.by_status or watch.over(now, started_at + duration, duration):
                self._interrupt(now)
        elif watch.over(now, started_at + duration, duration):
            self.end(now)

    def _on_cut(self, started_at: datetime, now: datetime) -> None:
        """Give the power back to a programme that has lost it, unless a person took it away."""
        progress = self._load.progress
        nearly_done = self.left(now) < NEARLY_DONE * self._learner.profile.duration
        had_its_time = not (self.left(now) or self._watch.sees or progress.doubtful)
        if progress.winding_down or had_its_time or (nearly_done and self.cut_by_hand):
            self.end(now)
        elif self.cut_by_hand or nearly_done or progress.unasked or not self._load.in_control:
            # Power for a machine that may have finished could run it a second time.
            self._interrupt(now)
        else:
            progress.resumed_after_s = (now - started_at).total_seconds()
            progress.starting = True
            progress.doubtful = False
            progress.commanded_at = now
            progress.measuring = None

    def _interrupt(self, now: datetime) -> None:
        progress = self._load.progress
        progress.measuring = None
        progress.interrupted_at = None if progress.unasked else now
        self._close_run(now)
        if not progress.runs_left:
            progress.request = None

    def check_unseen_start(self, now: datetime) -> None:
        """Take a start back if the status, once it is there, says that nothing runs."""
        progress = self._load.progress
        progress.unseen = False
        if (
            self._watch.by_status
            and not self._watch.active
            and self.left(now) > self._learner.profile.duration / 2
        ):
            progress.started_at = None
            progress.runs_left = progress.runs_left + 1

    def begin(self, now: datetime, *, confirmed: bool) -> None:
        """Start a run, which is `confirmed` if the machine already shows it."""
        progress = self._load.progress
        progress.started_at = now
        progress.commanded_at = now
        progress.seen_at = now
        progress.interrupted_at = None
        progress.resumed_after_s = None
        progress.delivered_at = None
        progress.start_now = False
        progress.powered_until = None
        progress.measuring = MeasuredRun() if not confirmed or self._watch.seen_to_begin else None
        progress.starting = not confirmed
        progress.unasked = not progress.runs_left
        progress.runs_left = max(progress.runs_left - 1, 0)

    def _close_run(self, now: datetime) -> None:
        progress = self._load.progress
        progress.started_at = None
        progress.ended_at = now
        progress.unseen = False
        progress.doubtful = False
        progress.winding_down = False
        self._watch.seen_to_begin = False
        if isinstance(self._switch, PulseActuator):
            self._switch.commanded = False

    def end(self, now: datetime) -> None:
        """Finish the run, and learn from it."""
        progress = self._load.progress
        watch = self._watch
        # An end that comes much too soon may be a pause that the status has another word for.
        doubtful = (
            progress.doubtful or self.left(now) > EARLY_SHARE * self._learner.profile.duration
        )
        self._learner.finish(watch.quiet_since)
        self._close_run(now)
        if progress.unasked:
            return
        # Quiet could still be a lull, so a plug that is watched by its power stays on.
        sure = not doubtful and (not watch.sees or (watch.by_status and watch.active is False))
        progress.switch_off = self._plug is not None and sure and not self._load.settings.leave_on
        if not progress.runs_left:
            progress.request = None
            progress.done = True
            self._load.finished = True

    def left(self, now: datetime) -> timedelta:
        """Return the time that the run under way still takes."""
        started_at = self._load.progress.started_at
        return max(
            (started_at or now - self._learner.profile.duration)
            + self._learner.profile.duration
            - now,
            timedelta(),
        )

    def could_have_run(self, now: datetime) -> bool:
        """Tell whether a start that never showed may have run, so that another repeats it."""
        delivered_at = self._load.progress.delivered_at
        if self._plug is not None or delivered_at is None:
            return False
        return now - delivered_at >= (1 - EARLY_SHARE) * self._learner.profile.duration
