"""What a guard watches: the whole connection, one phase, or a group of loads."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from homeassistant.core import HomeAssistant

from ..helpers.issues import report
from ..helpers.text import figure
from ..loads.controller import Controller
from .limits import ListedLimit
from .meter import FOLLOWS_WITHIN, PATIENCE, STEP_KW, GridMeter
from .phases import Phases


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

    def report(self, exceeded: bool, now: datetime) -> None:
        """Raise or clear the repair issue for a lasting overload."""
        hass = self.connection.hass
        report(hass, "limit_exceeded", exceeded, limit=figure(hass, self.limit_kw(now)))

    def counts(self, load: Controller) -> bool:
        """Tell whether a load has any part in it."""
        return any(self.share(load, level) for level in range(1, len(load.draws_kw)))

    def draws_kw(self, load: Controller) -> list[float]:
        """Return its part at each level."""
        return [kw * self.share(load, level or 1) for level, kw in enumerate(load.draws_kw)]

    def kw_at(self, load: Controller, level: int, now: datetime) -> float:
        """Return its part at a level, as planned."""
        return load.kw_at(level, now) * self.share(load, level or 1)

    def present_share(self, load: Controller) -> float:
        """Return the part of what it draws now."""
        return self.share(load, present_level(load))

    def drawn_kw(self, load: Controller) -> float:
        """Return its part now."""
        return load.drawn_kw * self.present_share(load)

    def _loads_kw(self, now: datetime) -> float:
        loads = self.connection.loads()
        return sum(_estimated_kw(load, now) * self.present_share(load) for load in loads)


class PhaseGauge(Gauge):
    """One phase. Without its sensor, the rest of the house is taken to be spread evenly."""

    def __init__(self, connection: Connection, phases: Phases, name: str) -> None:
        """Take the phase's name."""
        super().__init__(connection, lambda _: phases.fuse_kw)
        self._phases = phases
        self._name = name
        self.house_share = 1 / len(phases.names)
        # The reading, what the loads on the phase drew with it, and since when they have not.
        self._seen: tuple[str, float] | None = None
        self._doubted_since: datetime | None = None
        self._frozen = False

    def share(self, load: Controller, level: int) -> float:
        """Go by its phase, or by the worst case."""
        return self._phases.share(load, level, self._name)

    def is_sure(self, load: Controller) -> bool:
        """Tell whether its phase is known. An estimate falls with any load that it counts."""
        return self.measured_kw is None or self._phases.phase(load, present_level(load)) is not None

    @property
    def measured_kw(self) -> float | None:
        """The phase's own sensor, while that can be believed."""
        state = self._phases.sensors.state(self._name)
        if state is None or (self._frozen and self._seen and self._seen[0] == state.state):
            return None
        return self._phases.sensors.read_kw(self.connection.grid_kw).get(self._name)

    def estimated_kw(self, now: datetime) -> float:
        """Add its part of what the meter shows beyond the loads."""
        house_kw = self.connection.expected_house_kw(now)
        if (grid_kw := self.connection.grid_kw) is not None:
            loads = self.connection.loads()
            house_kw = grid_kw - sum(load.net_kw for load in loads)
        return self.house_share * max(house_kw, 0) + self._loads_kw(now)

    def reported_after(self, moment: datetime) -> bool:
        """Ask its own sensor."""
        state = self._phases.sensors.state(self._name)
        return state is None or self._frozen or state.last_reported >= moment

    def check(self, now: datetime, *, holds_back: bool) -> None:
        """Take a sensor for frozen if it ignores a measured load, or holds loads back for long."""
        if (state := self._phases.sensors.state(self._name)) is None:
            return
        loads = [
            load for load in self.connection.loads() if load.metered and not load.balances_grid
        ]
        known = [load for load in loads if self._phases.phase(load, present_level(load))]
        loads_kw = sum(map(self.drawn_kw, known))
        if self._seen is None or self._seen[0] != state.state:
            self._seen = state.state, loads_kw
            self._frozen = False
        ignored = abs(loads_kw - self._seen[1]) >= STEP_KW
        self._doubted_since = (self._doubted_since or now) if ignored else None
        self._frozen |= now - (self._doubted_since or now) >= FOLLOWS_WITHIN
        self._frozen |= holds_back and now - state.last_changed >= PATIENCE

    def report(self, exceeded: bool, now: datetime) -> None:
        """Name the phase."""
        hass = self.connection.hass
        amps = figure(hass, self._phases.wiring.fuse_amps or 0)
        report(hass, "phase_exceeded", exceeded, self._name, phase=self._name.upper(), amps=amps)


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
