"""The grid power to act on: measured or else estimated, and ahead of commands on their way."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant

from ..loads.controller import Controller
from .meter import GridMeter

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

    def __init__(
        self,
        hass: HomeAssistant,
        meter: GridMeter | None,
        loads: Callable[[], Iterable[Controller]],
        expected_house_kw: Callable[[datetime], float],
    ) -> None:
        """Take the meter, if there is one, and what stands in for it."""
        self._hass = hass
        self.meter = meter
        self._loads = loads
        self._expected_house_kw = expected_house_kw
        self._changes: Changes | None = None

    @property
    def measured_kw(self) -> float | None:
        """What the meter says."""
        return self.meter.kw if self.meter else None

    def _present_kw(self, now: datetime) -> float:
        if (measured_kw := self.measured_kw) is not None:
            return measured_kw
        loads_kw = sum(_estimated_kw(load, now) for load in self._loads())
        return self._expected_house_kw(now) + loads_kw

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
        shown = abs((self.measured_kw or 0) - expected_kw) < SHOWN_WITHIN_KW
        if shown or self.reported_since(changes.at):
            return False
        return all(actuator.confirmed for load in self._loads() for actuator in load.actuators)

    def reported_since(self, moment: datetime) -> bool:
        """Tell whether the reading could show a command of that moment, as an estimate does."""
        if self.meter is None or self.measured_kw is None:
            return True
        state = self._hass.states.get(self.meter.entity_id)
        return state is not None and state.last_reported >= moment + SETTLE / 2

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


def _estimated_kw(load: Controller, now: datetime) -> float:
    """Return a load's draw. Where nothing measures it, the plan knows better than its rating."""
    level = load.progress.level
    if level and not load.metered and load.drawn_kw <= load.draws_kw[level]:
        return min(load.drawn_kw, load.kw_at(level, now))
    return load.drawn_kw
