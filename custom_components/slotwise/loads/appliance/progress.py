"""What an appliance remembers across restarts. This record is a stored format."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import datetime

from ...helpers.timeline import Span
from ...learning.programme import MeasuredRun
from ..progress import Progress


@dataclass(kw_only=True)
class ApplianceProgress(Progress):
    """An appliance's stored state. `runs_left` does not count a run under way."""

    runs_left: int = 0
    window: Span | None = None
    # The times that `window` was worked out from, to notice an edit.
    window_times: str | None = None
    # The window was loaded by the standing schedule, not by a person.
    standing: bool = False
    # That round is not the next by the schedule, but the first after an absence.
    postponed: bool = False
    started_at: datetime | None = None
    # The start was decided, but the machine has not shown it yet.
    starting: bool = False
    # The run under way was started by hand while nothing was loaded.
    unasked: bool = False
    # The switch is still on from a run that has ended.
    switch_off: bool = False
    done: bool = False
    commanded_at: datetime | None = None
    # The start could not be seen, since the status or the meter was away.
    unseen: bool = False
    start_now: bool = False
    # The run that is due or under way was asked for at once, and not by the plan.
    forced: bool = False
    ended_at: datetime | None = None
    # A person has turned the plug on, and gets this long to use it.
    powered_until: datetime | None = None
    # The last reading of the remote-start signal, so that it loads the machine only once.
    signal: bool = False
    # For a signal that stays on: the machine is ready to start, its door has been open since the
    # last run, and that is what has loaded it.
    ready: bool = False
    door_opened: bool = True
    loaded_by_readiness: bool = False
    # Power was cut at the start of a programme, and the machine has not been seen idle since.
    captured: bool = False
    # What the power sensor showed of the last runs, and of the one under way.
    measured: list[MeasuredRun] = field(default_factory=list)
    measuring: MeasuredRun | None = None
    # When the first start was taken without an error.
    delivered_at: datetime | None = None
    # When the run under way was last watched.
    seen_at: datetime | None = None
    # It has fallen quiet near its end, so it has probably finished.
    winding_down: bool = False
    # The host has stopped without warning during this run, so the power may have failed.
    doubtful: bool = False
    # How far a run had come that is being resumed after losing its power.
    resumed_after_s: float | None = None
    # When a run was found to have been cut, and could not be resumed.
    interrupted_at: datetime | None = None

    def milestones(self) -> Hashable:
        """Also save each loading, and each turn of a run, at once."""
        run = self.started_at is not None, self.starting, self.winding_down, self.interrupted_at
        signs = self.signal, self.ready, self.door_opened
        return super().milestones(), self.runs_left, self.window, self.start_now, signs, run
