"""The grid power to act on: measured or else estimated, and ahead of commands on their way."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from .gauges import Gauge

# The time that a device and the meter get to show a change.
SETTLE = timedelta(seconds=20)
# Once the devices have confirmed, a meter that has not reported since gets this long.
LONGEST_SETTLE = timedelta(minutes=6)
SHOWN_WITHIN_KW = 0.3


@dataclass
class Changes:
    """What the loads were told lately, and the grid power before that."""

    before_kw: float
    at: datetime
    less_kw: float = 0.0
    more_kw: float = 0.0


class GridPower:
    """The import as it will be once the last commands have taken effect."""

    def __init__(self, gauge: Gauge) -> None:
        """Take what is watched."""
        self._gauge = gauge
        self._changes: Changes | None = None

    def _present_kw(self, now: datetime) -> float:
        measured_kw = self._gauge.measured_kw
        return self._gauge.estimated_kw(now) if measured_kw is None else measured_kw

    def settling(self, now: datetime) -> bool:
        """Tell whether a change may not show yet."""
        changes = self._changes
        if changes is None:
            return False
        waited = now - changes.at
        if waited >= LONGEST_SETTLE or (waited >= SETTLE and not self._awaits_meter(changes)):
            self._changes = None
        return self._changes is not None

    def _awaits_meter(self, changes: Changes) -> bool:
        expected_kw = changes.before_kw - changes.less_kw + changes.more_kw
        shown = abs((self._gauge.measured_kw or 0) - expected_kw) < SHOWN_WITHIN_KW
        if shown or self.reported_since(changes.at):
            return False
        loads = self._gauge.connection.loads()
        return all(actuator.confirmed for load in loads for actuator in load.actuators)

    def reported_since(self, moment: datetime) -> bool:
        """Tell whether the reading could show a command of that moment, as an estimate does."""
        return self._gauge.reported_after(moment + SETTLE / 2)

    def kw(self, now: datetime) -> float:
        """Return the import. Whatever the commands on their way cannot explain is the house's."""
        present_kw = self._present_kw(now)
        if not self.settling(now) or (changes := self._changes) is None:
            return present_kw
        lowest_kw = changes.before_kw - changes.less_kw
        highest_kw = changes.before_kw + changes.more_kw
        unexplained_kw = present_kw - min(max(present_kw, lowest_kw), highest_kw)
        return lowest_kw + changes.more_kw + unexplained_kw

    def expect(self, change_kw: float, now: datetime) -> None:
        """Take note of a command that will change the import."""
        if not self.settling(now) or self._changes is None:
            self._changes = Changes(self._present_kw(now), now)
        self._changes.at = now
        self._changes.less_kw += max(-change_kw, 0)
        self._changes.more_kw += max(change_kw, 0)
