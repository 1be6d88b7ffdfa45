"""The temperature of a room or a tank, from readings that may be absent, wrong or stuck."""

from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...devices.hvac_units import Relay
from ...helpers.states import read_celsius
from ...helpers.timeline import HOUR
from .equipment import Equipment
from .settings import ThermalSettings

# A reading is used for this long after its sensor has gone.
READING_LASTS = timedelta(minutes=5)
FROZEN_AFTER = 2 * HOUR


class Thermometer:
    """The user's sensor, or else the mean of the units' own."""

    def __init__(
        self,
        hass: HomeAssistant,
        settings: ThermalSettings,
        equipment: Equipment,
        plausible_c: tuple[float, float],
    ) -> None:
        """Start without a reading."""
        self._hass = hass
        self._units = equipment.devices.values()
        self._plausible_c = plausible_c
        self.entity_ids = [unit.entity_id for unit in self._units if unit.measures]
        if settings.temperature_entity is not None:
            self.entity_ids = [settings.temperature_entity]
        self.temperature_c: float | None = None
        # While no sensor can be read: when the last reading ceases to count.
        self.expires_at: datetime | None = None
        self._unmoved: tuple[list[float] | None, datetime] = None, dt_util.utcnow()

    def read(self, now: datetime) -> None:
        """Bring the temperature up to date."""
        readings = [
            value_c
            for entity_id in self.entity_ids
            if (value_c := read_celsius(self._hass, entity_id)) is not None
            and self._plausible_c[0] <= value_c <= self._plausible_c[1]
        ]
        if not self._frozen(readings, now) and readings:
            self.temperature_c = sum(readings) / len(readings)
            self.expires_at = None
        else:
            self.expires_at = self.expires_at or now + READING_LASTS
            if now >= self.expires_at:
                self.temperature_c = None

    def _frozen(self, readings: list[float], now: datetime) -> bool:
        """Distrust a reading that has not moved for hours while a bare relay was on."""
        relay_on = any(isinstance(unit, Relay) and unit.on for unit in self._units)
        last, since = self._unmoved
        if readings != last or not (relay_on or now - since >= FROZEN_AFTER):
            self._unmoved = readings, now
        return now - self._unmoved[1] >= FROZEN_AFTER
