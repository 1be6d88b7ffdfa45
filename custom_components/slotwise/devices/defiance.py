"""A device that shows its command, while its power says that it does something else."""

from datetime import datetime, timedelta

TELL_AGAIN_AFTER = (timedelta(seconds=15), timedelta(seconds=60), timedelta(seconds=105))
REPORT_AFTER = timedelta(seconds=150)
# After that, the command is repeated only this often.
TELL_EVERY = timedelta(minutes=15)


class Defiance:
    """How long a device has defied its command. It is told again, and then reported."""

    def __init__(self) -> None:
        """Start with a device that obeys."""
        self.reported = False
        self._since: datetime | None = None
        self._told = 0

    def observe(self, now: datetime, *, defies: bool, certain: bool) -> bool:
        """Take a reading, and tell whether to repeat the command now."""
        if not defies:
            self.reported = False
            self._since = None
            self._told = 0
            return False
        self._since = self._since or now
        self.reported |= certain and now - self._since >= REPORT_AFTER
        if now < self._since + self._next_telling:
            return False
        self._told += 1
        return True

    @property
    def _next_telling(self) -> timedelta:
        if self._told < len(TELL_AGAIN_AFTER):
            return TELL_AGAIN_AFTER[self._told]
        return (self._told - len(TELL_AGAIN_AFTER) + 1) * TELL_EVERY

    def wake_times(self) -> list[datetime | None]:
        """Return when the next step is due."""
        if self._since is None:
            return []
        return [self._since + self._next_telling, self._since + REPORT_AFTER]
