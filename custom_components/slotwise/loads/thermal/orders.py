"""What each unit of a room or a tank is told for a level, and when it is handed back."""

from dataclasses import dataclass
import math

from ...devices.hvac_units import COOL, HEAT, Order
from .equipment import Equipment
from .settings import ThermalSettings

# A thermostat ignores a setpoint that is nearer than this to the temperature.
NUDGE_C = 0.5
# To stop a thermostat for a limit, its setpoint goes this far past the temperature.
STOPPING_K = 2

type Band = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Orders:
    """The units at one moment."""

    equipment: Equipment
    settings: ThermalSettings
    direction: int
    temperature_c: float | None
    run_setpoint_c: float | None
    limited: bool

    def _direction_of(self, index: int) -> int:
        names = self.equipment.unit_sources[index]
        if len(names) > 1:
            return self.direction
        return COOL if names == ("cooler",) else HEAT

    def stopping_band_c(self, low_c: float, high_c: float) -> Band:
        """Widen a band until no thermostat comes on: a limit outranks even the floor."""
        temperature_c = self.temperature_c
        if temperature_c is None:
            return low_c - STOPPING_K, high_c + STOPPING_K
        if self.equipment.heats and temperature_c < low_c + NUDGE_C:
            low_c = STOPPING_K * (math.floor(temperature_c / STOPPING_K) - 1)
        if self.equipment.cools and temperature_c > high_c - NUDGE_C:
            high_c = STOPPING_K * (math.ceil(temperature_c / STOPPING_K) + 1)
        return low_c, high_c

    def for_level(self, index: int, level: int, band_c: Band, resting_band_c: Band) -> Order:
        """Return one unit's part of a level."""
        direction = self._direction_of(index)
        on = self.equipment.unit_levels[level][index] > 0
        low_c, high_c = band_c if on else resting_band_c
        setpoint_c = low_c if direction == HEAT else high_c
        if on and self.run_setpoint_c is not None:
            setpoint_c = self.run_setpoint_c
        return Order(
            on=on,
            direction=direction,
            setpoint_c=setpoint_c,
            low_c=low_c,
            high_c=high_c,
            both=len(self.equipment.unit_sources[index]) > 1,
            stop_at_c=self.temperature_c if self.limited and not on else None,
        )

    def for_handing_back(self, index: int) -> Order:
        """Return what leaves one unit to its own thermostat."""
        settings = self.settings
        # Separate heaters and coolers at one temperature would fight.
        only_cools = self.equipment.unit_sources[index] == ("cooler",)
        fights = only_cools and self.equipment.heats
        return Order(
            on=True,
            direction=self._direction_of(index),
            setpoint_c=settings.max_c if fights else settings.resting_c,
            low_c=settings.min_c,
            high_c=settings.max_c,
        )
