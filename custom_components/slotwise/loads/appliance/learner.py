"""An appliance's programme: as the settings give it, until runs have been measured."""

from datetime import datetime

from homeassistant.core import HomeAssistant

from ...devices.on_off import ACTIVE_KW
from ...helpers.states import read_load_kw
from ...helpers.timeline import MINUTE
from ...learning.programme import KEPT_RUNS, VERSION, typical_phases
from ..progress import Tally
from .profile import Profile, profile_of
from .progress import ApplianceProgress
from .settings import ApplianceSettings


class Learner:
    """A recorder of each run's power, from the sensor."""

    def __init__(
        self, hass: HomeAssistant, settings: ApplianceSettings, progress: ApplianceProgress
    ) -> None:
        """Continue from the runs that were stored."""
        self._hass = hass
        self._settings = settings
        self._progress = progress
        self._tally = Tally(progress)
        self.profile = self._typical()

    def _typical(self) -> Profile:
        runs = [run for run in self._progress.measured if run.version == VERSION]
        return Profile(typical_phases(runs)) if runs else profile_of(self._settings)

    def measure(self, now: datetime) -> None:
        """Add to the run's record. One with a hole in it is not learned from."""
        progress = self._progress
        power_kw = read_load_kw(self._hass, self._settings.power_entity)
        if power_kw is not None and power_kw <= ACTIVE_KW:
            power_kw = 0.0
        done = self._tally.step(now, power_kw)
        if power_kw is None:
            progress.measuring = None
        if done and progress.measuring and progress.started_at and not progress.starting:
            since, until = ((moment - progress.started_at) / MINUTE for moment in done[0])
            progress.measuring.add(since, until, done[1])

    def finish(self, ended_at: datetime | None) -> None:
        """Learn from the run that has ended, if it is plausible."""
        progress = self._progress
        if progress.measuring and progress.started_at and ended_at:
            progress.measuring.end_at((ended_at - progress.started_at) / MINUTE)
        if progress.measuring and progress.measuring.plausible:
            progress.measured = [*progress.measured, progress.measuring][-KEPT_RUNS:]
            self.profile = self._typical()
        progress.measuring = None

    def forget(self) -> None:
        """Drop the measured runs."""
        self._progress.measured = []
        self.profile = self._typical()
