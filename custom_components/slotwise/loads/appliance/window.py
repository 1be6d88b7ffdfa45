"""The window that a loaded appliance has, whether a person or a standing schedule loaded it."""

from datetime import datetime

from ...helpers.timeline import DAY, Daily, Span
from .progress import ApplianceProgress
from .settings import ApplianceSettings


class LoadingWindow:
    """The runs that are left of a loaded machine, and their window."""

    def __init__(self, settings: ApplianceSettings, progress: ApplianceProgress) -> None:
        """Read the times."""
        self._progress = progress
        self._runs = settings.runs
        ready_by = settings.ready_by
        not_before = settings.opens_at
        self._any_day = Daily(not_before, ready_by)
        weekdays = settings.weekdays
        self._standing = Daily(not_before, ready_by, weekdays, by_end=True) if weekdays else None
        self._times = f"{not_before}-{ready_by}"

    def load(self, now: datetime) -> None:
        """Ask for the runs in the next window, on whichever day that is."""
        self._load(self._any_day.next(now), standing=False)

    def _load(self, window: Span, *, standing: bool) -> None:
        progress = self._progress
        progress.runs_left = self._runs
        progress.done = False
        progress.window = window
        progress.window_times = self._times
        progress.standing = standing
        progress.postponed = False

    def renew(self, now: datetime) -> None:
        """Follow an edit of the times, and load the standing schedule's next round."""
        progress = self._progress
        if progress.standing and self._standing is None:
            progress.runs_left = 0
            progress.standing = False
        daily = self._standing if progress.standing and self._standing else self._any_day
        if progress.window is not None and progress.window_times != self._times:
            moved = daily.next(now)
            progress.window_times = self._times
            # A day's run that is done stays done when its deadline moves.
            if progress.runs_left or abs(moved.end - progress.window.end) < DAY / 2:
                progress.window = moved
        if progress.window is not None and now < progress.window.end:
            return
        progress.done = False
        # A load that a person put in stays until it has run, however late.
        waiting = progress.runs_left and (not progress.standing or progress.request)
        if self._standing is not None and not waiting and progress.started_at is None:
            self._load(self._standing.next(now), standing=True)

    def follow_absence(self, now: datetime, back_at: datetime | None) -> None:
        """Drop the standing rounds that are due while nobody is home to load the machine."""
        progress = self._progress
        busy = progress.request or progress.started_at or progress.start_now
        if self._standing is None or not progress.standing or progress.window is None or busy:
            return
        first = self._standing.next(back_at or now)
        too_soon = back_at is not None and progress.runs_left and progress.window.end < first.end
        if too_soon or (progress.postponed and progress.window != first):
            self._load(first, standing=True)
            progress.postponed = back_at is not None

    def clock_went_back(self, now: datetime) -> None:
        """Bring back a window that was worked out while the clock was far ahead."""
        progress = self._progress
        daily = self._standing if progress.standing and self._standing else self._any_day
        if progress.window is not None and progress.window.end > daily.next(now).end + DAY:
            progress.window = daily.next(now)

    def window(self, now: datetime) -> Span:
        """Return the time in which the runs are to be made."""
        progress = self._progress
        return progress.request.span if progress.request else progress.window or Span(now, now)
