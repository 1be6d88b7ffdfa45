"""What a load remembers across restarts. These records are a stored format."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime, timedelta

from ..helpers.timeline import Span

# A device that was on before and after a gap this short is taken to have stayed on.
BRIDGED_GAP = timedelta(minutes=10)
# A longer absence of Home Assistant may have been a power cut.
BRIDGED_RESTART = timedelta(minutes=30)
# Without a shutdown, only the time since the counters were last saved is taken for work.
BRIDGED_CRASH = timedelta(minutes=6)


@dataclass(frozen=True, kw_only=True)
class Request:
    """A one-off need."""

    not_before: datetime
    ready_by: datetime
    duration_s: float | None = None
    energy_kwh: float | None = None
    target_level: float | None = None

    @property
    def span(self) -> Span:
        """The time in which it is to be met."""
        return Span(self.not_before, self.ready_by)


@dataclass(frozen=True, kw_only=True)
class Override:
    """The load is held on or off. One made on the device itself is left untouched."""

    on: bool
    until: datetime
    by_hand: bool = False
    # It may have been the device's own doing, so it must not cost a deadline or a target.
    unclear: bool = False
    # It lasts until the load's need is met, so `until` is only a forecast.
    for_need: bool = False


@dataclass(kw_only=True)
class Progress:
    """What every kind keeps."""

    automatic: bool = True
    request: Request | None = None
    override: Override | None = None
    # Work that is due by then has been dropped.
    skipped_until: datetime | None = None
    # The level that is wanted now; 0 is off.
    level: int = 0
    # The device is ours to hand back.
    driven: bool = False
    # A limit has turned down what a person had set, which has yet to be put back.
    overruled: bool = False
    # What has been announced, so that a restart does not announce it again.
    status: str | None = None
    announced_reason: str | None = None
    running: bool = False
    at_risk: bool = False
    announced_start: datetime | None = None
    # The last moment at which the load was known to draw power.
    drawing_at: datetime | None = None

    def milestones(self) -> Hashable:
        """Return what has to be saved as soon as it changes: starts, ends and requests."""
        return (
            self.automatic,
            self.request,
            self.override,
            self.skipped_until,
            self.level > 0,
            self.running,
            self.driven,
            self.overruled,
        )


class Tally:
    """A counter that turns readings of a rate into stretches of work done."""

    def __init__(self, progress: Progress) -> None:
        """Continue from stored progress."""
        self._progress = progress
        self._rate: float | None = None
        self._restarted = True

    def step(self, now: datetime, rate: float | None) -> tuple[Span, float] | None:
        """Take a reading, None if unknown; return the stretch that it closes and its rate."""
        since = self._progress.drawing_at
        before = self._rate
        self._rate = rate
        if before is None and rate is None:
            return None
        if (
            before is None
            and since is not None
            and now - since <= (BRIDGED_RESTART if self._restarted else BRIDGED_GAP)
        ):
            before = rate
        self._restarted = False
        self._progress.drawing_at = now if (before if rate is None else rate) else None
        return (Span(since, now), before) if since is not None and before and since < now else None
