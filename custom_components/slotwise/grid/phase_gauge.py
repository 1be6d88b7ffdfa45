"""One phase, read from its sensor for as long as that can be believed."""

from datetime import datetime, timedelta

from ..helpers.issues import report
from ..helpers.text import figure
from ..helpers.timeline import MINUTE
from ..loads.controller import Controller
from .gauges import Connection, Gauge, present_level
from .meter import FOLLOWS_WITHIN, PATIENCE, STEP_KW
from .phases import Phases

# The phases may add up to this much less than the grid power, or do so for this long.
MISSING_KW = 1.2
MISSING_FOR = timedelta(seconds=12)
REPORT_AFTER = 15 * MINUTE


class PhaseGauge(Gauge):
    """Without a reading, the rest of the house is taken to be spread evenly."""

    def __init__(self, connection: Connection, phases: Phases, name: str) -> None:
        """Take the phase's name."""
        super().__init__(connection, lambda _: phases.fuse_kw)
        self._phases = phases
        self._sensors = phases.sensors
        self._name = name
        self.house_share = 1 / len(phases.names)
        # The reading, what the loads on the phase drew with it, and since when they have not.
        self._seen: tuple[str, float] | None = None
        self._ignored_since: datetime | None = None
        self._frozen = False
        # Since when the phases have added up to too little, and whether this one is to blame.
        self._missing_since: datetime | None = None
        self._reads_low = False
        self._lost_since: datetime | None = None

    def share(self, load: Controller, level: int) -> float:
        """Go by its phase, or by the worst case."""
        return self._phases.share(load, level, self._name)

    def is_sure(self, load: Controller) -> bool:
        """Tell whether its phase is known. An estimate falls with any load that it counts."""
        return self._phases.phase(load, present_level(load)) is not None or self.measured_kw is None

    @property
    def _believed(self) -> bool:
        state = self._sensors.state(self._name)
        if state is None or self._reads_low:
            return False
        return not (self._frozen and self._seen is not None and self._seen[0] == state.state)

    def _readings_kw(self) -> tuple[float | None, float | None]:
        """Return its own sensor's reading, and what the other phases leave of the grid power."""
        grid_kw = self.connection.grid_kw
        others_kw = self._sensors.read_kw(grid_kw)
        own_kw = others_kw.pop(self._name, None)
        if grid_kw is None or len(others_kw) < len(self._phases.names) - 1:
            return own_kw, None
        return own_kw, grid_kw - sum(others_kw.values())

    @property
    def measured_kw(self) -> float | None:
        """Its own sensor, or else the grid power less the other phases."""
        own_kw, left_kw = self._readings_kw()
        if own_kw is None or not self._believed:
            return left_kw
        return own_kw + self._sensors.hidden_kw(self._name)

    def estimated_kw(self, now: datetime) -> float:
        """Add its part of what the meter shows beyond the loads."""
        house_kw = self.connection.expected_house_kw(now)
        if (grid_kw := self.connection.grid_kw) is not None:
            house_kw = grid_kw - sum(load.net_kw for load in self.connection.loads())
        return self.house_share * max(house_kw, 0) + self._loads_kw(now)

    def reported_after(self, moment: datetime) -> bool:
        """Ask its own sensor."""
        state = self._sensors.state(self._name)
        return state is None or not self._believed or state.last_reported >= moment

    def lost_for(self, now: datetime) -> timedelta | None:
        """Return for how long its sensor has been away, with nothing to stand in."""
        if self._lost_since is None or self._frozen or self.measured_kw is not None:
            return None
        return now - self._lost_since

    def check(self, now: datetime, *, holds_back: bool) -> None:
        """Hold its sensor against the loads and the grid power, and report one that stays lost."""
        if self._name not in self._sensors.entity_ids:
            return
        self._check_frozen(now, holds_back=holds_back)
        self._check_sum(now)
        self._lost_since = None if self._believed else self._lost_since or now
        lasting = self._lost_since is not None and now - self._lost_since >= REPORT_AFTER
        entity_id = self._sensors.entity_ids[self._name]
        report(self.connection.hass, "phase_sensor_lost", lasting, self._name, entity=entity_id)

    def _check_frozen(self, now: datetime, *, holds_back: bool) -> None:
        """Notice a sensor that ignores a measured load, or stands still while it holds one back."""
        if (state := self._sensors.state(self._name)) is None:
            return
        loads_kw = sum(
            self.drawn_kw(load)
            for load in self.connection.loads()
            if load.metered and not load.balances_grid
            if self._phases.phase(load, present_level(load))
        )
        if self._seen is None or self._seen[0] != state.state:
            self._seen = state.state, loads_kw
            self._frozen = False
        ignored = abs(loads_kw - self._seen[1]) >= STEP_KW
        self._ignored_since = (self._ignored_since or now) if ignored else None
        self._frozen |= now - (self._ignored_since or now) >= FOLLOWS_WITHIN
        self._frozen |= holds_back and now - state.last_changed >= PATIENCE

    def _check_sum(self, now: datetime) -> None:
        """Blame a lasting gap on the sensor that has stood still longest, or that is negative."""
        own_kw, left_kw = self._readings_kw()
        if own_kw is None or left_kw is None or left_kw - own_kw < MISSING_KW:
            self._missing_since = None
            self._reads_low = False
            return
        self._missing_since = self._missing_since or now
        if now - self._missing_since >= MISSING_FOR:
            readings_kw = self._sensors.read_kw(self.connection.grid_kw)
            negative = [name for name, kw in readings_kw.items() if kw < 0]
            self._reads_low = (
                self._name in negative if negative else self._name == self._sensors.stillest()
            )

    def report(self, exceeded: bool, now: datetime) -> None:
        """Name the phase."""
        hass = self.connection.hass
        amps = figure(hass, self._phases.wiring.fuse_amps or 0)
        report(hass, "phase_exceeded", exceeded, self._name, phase=self._name.upper(), amps=amps)
