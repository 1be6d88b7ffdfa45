"""What a guard watches: the whole connection, or a part of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant

from ..helpers.issues import report
from ..helpers.text import figure
from ..loads.controller import Controller
from .limits import ListedLimit
from .meter import GridMeter


@dataclass(frozen=True, kw_only=True)
class Connection:
    """The site's meter and loads, and what stands in for the meter."""

    hass: HomeAssistant
    meter: GridMeter | None
    loads: Callable[[], Iterable[Controller]]
    expected_house_kw: Callable[[datetime], float]

    @property
    def grid_kw(self) -> float | None:
        """What the meter says."""
        return self.meter.kw if self.meter else None


class Gauge:
    """The whole connection. A subclass counts a part of each load, and measures its own sum."""

    # The part of the unmanaged house that it bears.
    house_share = 1.0

    def __init__(self, connection: Connection, limit_kw: Callable[[datetime], float]) -> None:
        """Take the site, and the limit at each moment."""
        self.connection = connection
        self.limit_kw = limit_kw

    def share(self, load: Controller, level: int) -> float:
        """Return the part of a load's power that counts here at a level."""
        return 1.0

    def is_sure(self, load: Controller) -> bool:
        """Tell whether turning the load down is known to help, and not only feared to count."""
        return True

    @property
    def measured_kw(self) -> float | None:
        """The reading."""
        return self.connection.grid_kw

    def estimated_kw(self, now: datetime) -> float:
        """Return what stands in for the reading."""
        return self.connection.expected_house_kw(now) + self._loads_kw(now)

    def reported_after(self, moment: datetime) -> bool:
        """Tell whether the reading is from after a moment."""
        meter = self.connection.meter
        return meter is None or self.connection.grid_kw is None or meter.reported_after(moment)

    def lost_for(self, now: datetime) -> timedelta | None:
        """Return for how long there has been no reading."""
        meter = self.connection.meter
        return meter.unavailable_for(now) if meter else None

    def report(self, exceeded: bool, now: datetime) -> None:
        """Raise or clear the repair issue for a lasting overload."""
        hass = self.connection.hass
        report(hass, "limit_exceeded", exceeded, limit=figure(hass, self.limit_kw(now)))

    def counts(self, load: Controller) -> bool:
        """Tell whether a load has any part in it."""
        return any(self.share(load, level) for level in range(1, len(load.draws_kw)))

    def draws_kw(self, load: Controller) -> list[float]:
        """Return its part at each level."""
        return [self.part_kw(load, level, kw) for level, kw in enumerate(load.draws_kw)]

    def part_kw(self, load: Controller, level: int, power_kw: float) -> float:
        """Return its part of a power that it draws at a level."""
        return power_kw * self.share(load, level or 1)

    def fitting_kw(self, load: Controller, most_kw: float) -> float:
        """Return the highest part that it can be turned down to within some room."""
        lower_kw = (self.part_kw(load, load.wanted_level, kw) for kw in load.part_powers_kw)
        parts_kw = [*self.draws_kw(load), *lower_kw]
        return max(kw for kw in parts_kw if kw <= max(most_kw, 0))

    def kw_at(self, load: Controller, level: int, now: datetime) -> float:
        """Return its part at a level, as planned."""
        return self.part_kw(load, level, load.kw_at(level, now))

    def present_share(self, load: Controller) -> float:
        """Return the part of what it draws now."""
        return self.share(load, present_level(load))

    def drawn_kw(self, load: Controller) -> float:
        """Return its part now."""
        return load.drawn_kw * self.present_share(load)

    def _loads_kw(self, now: datetime) -> float:
        loads = self.connection.loads()
        return sum(_estimated_kw(load, now) * self.present_share(load) for load in loads)


class GroupGauge(Gauge):
    """What chosen loads take from the grid. Spare solar power is theirs on top."""

    def __init__(self, connection: Connection, limit: ListedLimit, key: str, name: str) -> None:
        """Take a limit of the list."""
        super().__init__(connection, limit.kw)
        self._members = limit.settings.members
        self._key = key
        self._name = name

    def share(self, load: Controller, level: int) -> float:
        """Count the members."""
        return 1.0 if load.id in self._members else 0.0

    @property
    def measured_kw(self) -> float:
        """What they draw, but no more than the whole house imports."""
        drawn_kw = sum(self.drawn_kw(load) for load in self.connection.loads())
        grid_kw = self.connection.grid_kw
        return drawn_kw if grid_kw is None else min(drawn_kw, grid_kw)

    def reported_after(self, moment: datetime) -> bool:
        """Go by the loads' own state, which is always present."""
        return True

    def report(self, exceeded: bool, now: datetime) -> None:
        """Name the limit."""
        report(self.connection.hass, "group_exceeded", exceeded, self._key, name=self._name)


def present_level(load: Controller) -> int:
    """Return the level that a load draws at; one that is still stopping has none of its own."""
    levels = range(1, len(load.draws_kw))
    return load.progress.level or min(levels, key=lambda n: abs(load.draws_kw[n] - load.drawn_kw))


def _estimated_kw(load: Controller, now: datetime) -> float:
    """Return a load's draw. Where nothing measures it, the plan knows better than its rating."""
    level = load.progress.level
    if level and not load.metered and load.drawn_kw <= load.draws_kw[level]:
        return min(load.drawn_kw, load.kw_at(level, now))
    return load.drawn_kw
