"""A car that is offered power and takes none: asleep, paused, or full."""

from datetime import datetime, timedelta

from ...helpers.timeline import MINUTE

# These count only the time in which power is offered.
NOTICED_AFTER = 2 * MINUTE
WAKE_AFTER = (5 * MINUTE, 15 * MINUTE)
REPORT_AFTER = 25 * MINUTE
WAKE_EVERY = 30 * MINUTE
# Most cars wake when the charger goes off and comes back.
WAKE_PAUSE = MINUTE


class Stall:
    """A time in which a car takes nothing, and the attempts to wake it."""

    def __init__(self) -> None:
        """Start with a car that is willing."""
        self.lasted = timedelta()
        # The sensors have had time to show a charge, so the stall is real.
        self._certain = False
        self._counted_at: datetime | None = None
        self._wakes = 0
        self._paused_until: datetime | None = None

    def reset(self) -> None:
        """Take note that the car draws, or has gone."""
        self.lasted = timedelta()
        self._certain = False
        self._counted_at = None
        self._wakes = 0
        self._paused_until = None

    def note_idle(self, now: datetime, *, offered: bool, certain: bool) -> None:
        """Take note that nothing flows."""
        if self._counted_at is not None:
            self.lasted += now - self._counted_at
        self._counted_at = now if offered else None
        self._certain |= offered and certain

    def has_lasted(self, time: timedelta) -> bool:
        """Tell whether the car is known to have taken nothing for this long."""
        return self._certain and self.lasted >= time

    @property
    def _next_wake(self) -> timedelta:
        if self._wakes < len(WAKE_AFTER):
            return WAKE_AFTER[self._wakes]
        return WAKE_AFTER[-1] + (self._wakes - len(WAKE_AFTER) + 1) * WAKE_EVERY

    def wake_if_due(self, now: datetime) -> None:
        """Begin the pause that is to wake the car."""
        if self._counted_at is not None and self.has_lasted(self._next_wake):
            self._wakes += 1
            self._paused_until = now + WAKE_PAUSE

    def waking(self, now: datetime) -> bool:
        """Tell whether the charger is to be off now, to wake the car."""
        return self._paused_until is not None and now < self._paused_until

    def wake_times(self, now: datetime) -> list[datetime | None]:
        """Look each minute, since a sensor that repeats its value sends no event."""
        if self._counted_at is None:
            return []
        return [self._paused_until, now + (MINUTE if self.lasted < REPORT_AFTER else 5 * MINUTE)]
