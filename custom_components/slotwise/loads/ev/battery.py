"""What a car's battery lacks, from its charge or from the energy that was counted."""

from homeassistant.core import HomeAssistant

from ...devices.on_off import read_active
from ...helpers.states import known_state, read_number, to_number
from .progress import EvProgress
from .settings import EvSettings

FORGIVEN_KWH = 0.02
# A car whose charge is not known is taken to have come home with this.
UNKNOWN_SOC_PCT = 5


class CarBattery:
    """All amounts are as stored, after the charging losses."""

    def __init__(self, hass: HomeAssistant, settings: EvSettings, progress: EvProgress) -> None:
        """Work on a car's settings and progress."""
        self._hass = hass
        self._settings = settings
        self._progress = progress

    @property
    def _soc_id(self) -> str | None:
        """The sensor to go by. Until it has shown a charge, an amount of energy takes its place."""
        by_amount = self._progress.soc_pct is None and self._settings.energy_kwh is not None
        return None if by_amount else self._settings.soc_entity

    @property
    def soc_missing(self) -> bool:
        """Whether the charge has not been seen since the car came."""
        progress = self._progress
        return self._soc_id is not None and progress.soc_pct is None and progress.plugged

    def read_soc(self) -> None:
        """Take a new reading of the charge, and of the car's own limit."""
        progress = self._progress
        limit_pct = read_number(self._hass, self._settings.limit_entity)
        if self._settings.limit_entity is None:
            progress.limit_pct = None
        elif limit_pct is not None and 0 < limit_pct <= 100:
            progress.limit_pct = limit_pct
        state = known_state(self._hass, self._settings.soc_entity)
        if state is None or (progress.left_at and state.last_reported < progress.left_at):
            # A charge from before the trip says nothing any more.
            return
        soc_pct = to_number(state.state)
        # Chargers that do not know the car's charge say 0.
        if soc_pct is None or not 0 < soc_pct <= 100 or soc_pct == progress.soc_pct:
            return
        rise_pct = 0 if progress.soc_pct is None else soc_pct - progress.soc_pct
        progress.soc_step_pct = rise_pct if rise_pct > 0 else None
        progress.soc_pct = soc_pct
        progress.soc_mark_kwh = progress.total_kwh
        progress.left_at = None

    @property
    def estimated_pct(self) -> float | None:
        """The last charge, with what has been stored since."""
        if self._soc_id is None:
            return None
        progress = self._progress
        if progress.soc_pct is None:
            stored_kwh = progress.total_kwh - progress.soc_mark_kwh
            return UNKNOWN_SOC_PCT + self.to_pct(stored_kwh)
        return progress.soc_pct + self.to_pct(self._stored_since_reading_kwh())

    def to_pct(self, kwh: float) -> float:
        """Return an energy as a share of the battery."""
        return float(100 * kwh / self._settings.capacity_kwh)

    def _kwh_up_to(self, soc_pct: float) -> float:
        """Return what the battery takes up to a charge, or up to the car's own limit."""
        reached_pct = min(soc_pct, self._progress.limit_pct or 100)
        return float((reached_pct - (self.estimated_pct or 0)) / 100 * self._settings.capacity_kwh)

    @property
    def target_pct(self) -> float:
        """The charge that is asked for."""
        request = self._progress.request
        return float((request and request.target_level) or self._settings.target_pct)

    @property
    def limit_is_lower(self) -> bool:
        """Whether the car's own limit is below the target."""
        limit_pct = self._progress.limit_pct
        return self._soc_id is not None and limit_pct is not None and limit_pct < self.target_pct

    def need_kwh(self) -> float:
        """Return the energy that the battery still has to take."""
        progress = self._progress
        request = progress.request
        if not progress.plugged or progress.full or progress.skipped_until is not None:
            return 0
        if request and request.energy_kwh is not None:
            need_kwh = request.energy_kwh - (progress.total_kwh - progress.request_mark_kwh)
            if progress.soc_pct is not None and self._soc_id:
                need_kwh = min(need_kwh, self._kwh_up_to(100))
        elif self._soc_id:
            need_kwh = self._kwh_up_to(self.target_pct)
        else:
            mark_kwh = progress.request_mark_kwh if request else progress.session_mark_kwh
            need_kwh = (self._settings.energy_kwh or 0) - (progress.total_kwh - mark_kwh)
        return float(need_kwh) if need_kwh > FORGIVEN_KWH else 0

    def _stored_since_reading_kwh(self) -> float:
        """Make up for a stale charge, but not for a live one that has stopped rising."""
        progress = self._progress
        stored_kwh = progress.total_kwh - progress.soc_mark_kwh
        measured = read_active(self._hass, self._settings) is not None
        live = (
            progress.soc_step_pct is not None and read_number(self._hass, self._soc_id) is not None
        )
        if live and not measured:
            most_pct = 2 * (progress.soc_step_pct or 0)
            return float(min(stored_kwh, most_pct / 100 * self._settings.capacity_kwh))
        return stored_kwh

    def extra_kwh(self) -> float:
        """Return what the battery would take beyond its need, if that is cheap."""
        settings = self._settings
        if settings.extra_price is None or self._progress.skipped_until is not None:
            return 0
        if self._soc_id:
            room_kwh = self._kwh_up_to(settings.extra_pct or 0)
        else:
            given_kwh = self._progress.total_kwh - self._progress.session_mark_kwh
            room_kwh = (settings.energy_kwh or 0) + (settings.extra_kwh or 0) - given_kwh
        extra_kwh = room_kwh - self.need_kwh()
        present = self._progress.plugged and not (self.soc_missing or self._progress.full)
        return float(extra_kwh) if present and extra_kwh > FORGIVEN_KWH else 0

    def urgent_kwh(self) -> float:
        """Return what the battery lacks of the charge that is charged at once."""
        least_pct = self._settings.min_pct
        if not self._soc_id or self._progress.soc_pct is None or least_pct is None:
            return 0
        lacking_kwh = self._kwh_up_to(least_pct)
        return min(lacking_kwh, self.need_kwh()) if lacking_kwh > FORGIVEN_KWH else 0
