"""By how much each thermostat reads above the room's own sensor."""

from collections.abc import Iterable
from datetime import datetime, timedelta
import math

from homeassistant.core import HomeAssistant

from ...helpers.states import read_celsius

# A valve reads high while its radiator is hot, which is not to be followed.
SMOOTHED_OVER = timedelta(hours=4)
STEP_K = 0.5
# The offset in use moves only for more than this, so that it costs few commands.
MOVES_AT_K = 0.4
PLAUSIBLE_K = 6


class ThermostatOffsets:
    """A thermostat holds its own reading, so its setpoint has to be off by as much."""

    def __init__(
        self, hass: HomeAssistant, entity_ids: Iterable[str], used_k: dict[str, float]
    ) -> None:
        """Keep `used_k`, which is stored, up to date."""
        self._hass = hass
        self._entity_ids = list(entity_ids)
        for entity_id in used_k.keys() - self._entity_ids:
            del used_k[entity_id]
        self._used_k = used_k
        self._smoothed_k = dict(used_k)
        self._read_at: datetime | None = None

    def observe(self, now: datetime, room_c: float | None) -> None:
        """Compare the readings."""
        passed = max(now - (self._read_at or now), timedelta())
        self._read_at = now
        for entity_id in self._entity_ids:
            own_c = read_celsius(self._hass, entity_id)
            if own_c is None or room_c is None or abs(own_c - room_c) > PLAUSIBLE_K:
                continue
            offset_k = own_c - room_c
            before_k = self._smoothed_k.get(entity_id, offset_k)
            smoothed_k = offset_k + (before_k - offset_k) * math.exp(-passed / SMOOTHED_OVER)
            self._smoothed_k[entity_id] = smoothed_k
            if abs(smoothed_k - self._used_k.setdefault(entity_id, 0.0)) > MOVES_AT_K:
                self._used_k[entity_id] = round(smoothed_k / STEP_K) * STEP_K

    def of(self, entity_id: str) -> float:
        """Return a thermostat's offset."""
        return self._used_k.get(entity_id, 0.0)
