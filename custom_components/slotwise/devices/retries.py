"""When a command that has not been confirmed is sent again."""

from datetime import datetime, timedelta
from enum import Enum, auto

WAITS = tuple(timedelta(minutes=minutes) for minutes in (2, 4, 10, 15, 30, 60))
# By then even a device that is polled every 15 minutes has answered.
ATTEMPTS_BEFORE_FAULT = 4
REFUSALS_BEFORE_FAULT = 3
# With no time to spare, a command is first repeated quickly. That counts as no attempt.
QUICK_REPEATS = 2
QUICK_WAIT = timedelta(seconds=20)


class Urgency(Enum):
    """What a lost command would cost."""

    NONE = auto()
    DEADLINE = auto()
    LIMIT = auto()


LONGEST_WAIT = {
    Urgency.NONE: WAITS[-1],
    Urgency.DEADLINE: timedelta(minutes=4),
    Urgency.LIMIT: timedelta(minutes=1),
}


class Retries:
    """The attempts at one setting, with waits that grow."""

    def __init__(self) -> None:
        """Start with none."""
        self.due_at: datetime | None = None
        # How often in a row the device has shown a target, and then taken it back.
        self.refusals = 0
        self._attempts = 0
        self._quick_repeats = 0
        self._counted_at: datetime | None = None
        self._wait = WAITS[0]

    @property
    def failing(self) -> bool:
        """Whether it is time to tell the user."""
        return self._attempts >= ATTEMPTS_BEFORE_FAULT or self.refusals >= REFUSALS_BEFORE_FAULT

    @property
    def pending(self) -> bool:
        """Whether the last command may still take effect."""
        return self.due_at is not None and not self.failing

    @property
    def is_first(self) -> bool:
        """Whether only one command has been sent."""
        return self._attempts + self._quick_repeats + self.refusals <= 1

    def is_due(self, now: datetime, urgency: Urgency) -> bool:
        """Tell whether a command may be sent. An urgent one does not wait out a long pause."""
        if self.due_at is None or self._counted_at is None:
            return True
        self.due_at = min(self.due_at, self._counted_at + LONGEST_WAIT[urgency])
        return now >= self.due_at

    def count(self, now: datetime, urgency: Urgency) -> None:
        """Take note of a command."""
        if urgency is not Urgency.NONE and self._quick_repeats < QUICK_REPEATS:
            self._quick_repeats += 1
            self._wait = QUICK_WAIT
        else:
            self._wait = WAITS[min(self._attempts + self.refusals, len(WAITS) - 1)]
            self._attempts += 1
        self._wait = min(self._wait, LONGEST_WAIT[urgency])
        self._counted_at = now
        self.due_at = now + self._wait

    def wait_from(self, now: datetime) -> None:
        """Count the wait from the end of a call, which may have taken long."""
        if self.due_at is not None:
            self._counted_at = now
            self.due_at = now + self._wait

    def shown(self) -> None:
        """Take note that there is nothing to retry."""
        self._attempts = 0
        self.due_at = None

    def held(self) -> None:
        """Take note that the device has kept its target."""
        self.refusals = 0

    def refused(self) -> None:
        """Take note that the device has taken its target back, and go on waiting."""
        self.refusals += 1
        if self._counted_at is not None:
            self.due_at = self._counted_at + self._wait

    def new_target(self) -> None:
        """Start afresh. A device that keeps failing is not tried sooner for a new target."""
        self._quick_repeats = 0
        if not self.failing:
            self.shown()
