"""Which phases each load draws on: as entered, as learned, or else the worst that could be."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from homeassistant.core import HomeAssistant

from ..helpers.wiring import ALL_PHASES, Wiring
from ..loads.controller import Controller
from .phase_learner import Evidence, PhaseLearner, Reading
from .phase_sensors import PhaseSensors

# No one-phase load takes more than 32 A, or nearly all of its fuse.
LARGEST_ONE_PHASE_KW = 7.5
LARGEST_FUSE_SHARE = 0.9


class Phases:
    """The phases of a connection that has several, each with a fuse."""

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], evidence: dict[str, Evidence]
    ) -> None:
        """Take the site's settings, and what has been learned."""
        self.wiring = Wiring.of(config)
        self.names = self.wiring.guarded_phases
        self.fuse_kw = self.wiring.fuse_kw or 0.0
        self.sensors = PhaseSensors(hass, config)
        self._learner = PhaseLearner(self.wiring, evidence)

    def _given(self, load: Controller, level: int) -> str | None:
        """Return the phase that follows from the load's own word, or from its settings."""
        count = load.phases_at(level)
        entered = load.settings.phase
        if count is not None and count >= len(self.names):
            return ALL_PHASES
        if entered == ALL_PHASES:
            # A car may take one phase of a charger that has three.
            return entered if count is None or self.wiring.is_split else None
        return entered if entered in self.names and count in (None, 1) else None

    def phase(self, load: Controller, level: int) -> str | None:
        """Return where a load hangs at a level, if that is known."""
        if given := self._given(load, level):
            return given
        learned = self._learner.phase(load.id)
        count = load.phases_at(level)
        fits = count is None or (count == 1 and (learned != ALL_PHASES or self.wiring.is_split))
        return learned if fits else None

    def share(self, load: Controller, level: int, name: str) -> float:
        """Return the part of a load's power that a phase bears, or might."""
        if (phase := self.phase(load, level)) is not None:
            return self.wiring.shares(phase)[name]
        count = load.phases_at(level)
        largest_kw = min(LARGEST_ONE_PHASE_KW, LARGEST_FUSE_SHARE * self.fuse_kw)
        if count == 2:
            return 1 / 2
        too_large = max(load.draws_kw) > largest_kw and (count is None or self.wiring.is_split)
        return self.wiring.shares(ALL_PHASES if too_large else name)[name]

    def learn(self, loads: Iterable[Controller], grid_kw: float | None, now: datetime) -> None:
        """Hold the sensors against the loads."""
        readings_kw = self.sensors.read_kw(grid_kw)
        if len(readings_kw) < len(self.names):
            return
        loads_kw = {}
        known = {}
        for load in loads:
            loads_kw[load.id] = load.power_kw
            # One that changes between one phase and three is learned only from its lowest level.
            if given := self._given(load, load.progress.level or 1):
                known[load.id] = given
        self._learner.note(Reading(now, [*readings_kw.values()], loads_kw), known)
