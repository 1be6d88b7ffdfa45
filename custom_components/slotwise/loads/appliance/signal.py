"""Tell from a machine's remote-start signal that it has been loaded, or no longer is."""

from homeassistant.core import HomeAssistant

from ...devices.on_off import read_match
from ...helpers.states import read_on
from .progress import ApplianceProgress
from .settings import ApplianceSettings

DOOR_OPEN = ("on", "open")


class LoadingSignal:
    """The signal loads a machine by coming on. While it stays on, its readiness rules."""

    def __init__(
        self, hass: HomeAssistant, settings: ApplianceSettings, progress: ApplianceProgress
    ) -> None:
        """Start without having seen the signal."""
        self._hass = hass
        self._settings = settings
        self._progress = progress
        self._seen = False
        self._was_running = False

    @property
    def _door_open(self) -> bool:
        return bool(read_match(self._hass, self._settings.door_entity, DOOR_OPEN))

    def _read_ready(self) -> bool | None:
        settings = self._settings
        if not settings.ready_states:
            return None
        ready = read_match(self._hass, settings.status_entity, settings.ready_states)
        return ready and not self._door_open

    def look(self) -> bool | None:
        """Return whether the machine is loaded, if that has just changed."""
        progress = self._progress
        ready = self._read_ready()
        was_ready = progress.ready
        if ready is not None:
            progress.ready = ready
        # A programme that is broken off may leave the machine ready, with the same load in it.
        in_run = self._was_running or progress.started_at is not None
        self._was_running = progress.started_at is not None
        if in_run:
            progress.door_opened = False
            progress.loaded_by_readiness = False
        elif self._door_open:
            progress.door_opened = True
        signal = read_on(self._hass, self._settings.loaded_entity)
        if signal is None:
            return None
        found_so = not self._seen
        self._seen = True
        if signal != progress.signal:
            progress.signal = signal
            progress.loaded_by_readiness = False
            # One that is found on may have been on for ever.
            if signal and found_so and ready is False:
                return None
            if signal and progress.started_at is None:
                # From here on its readiness rules, as if that had loaded it.
                progress.loaded_by_readiness = not progress.runs_left
                progress.door_opened = True
            return signal
        if not signal or in_run or progress.ready == was_ready:
            return None
        return self._on_readiness()

    def _on_readiness(self) -> bool | None:
        progress = self._progress
        if progress.ready:
            opened = progress.door_opened or self._settings.door_entity is None
            loads = opened and not progress.runs_left
            progress.loaded_by_readiness |= loads
            return True if loads else None
        unloaded = progress.loaded_by_readiness
        progress.loaded_by_readiness = False
        return False if unloaded else None
