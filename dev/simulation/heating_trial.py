"""Three buildings, each under a plain thermostat, with what a householder would enter for it."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from homeassistant.util import dt as dt_util

from .house import House
from .rooms import HEAVY_HOUSE, LIGHT_FLAT, SUNNY_ROOM, Building, Fabric, Thermostat

COMFORT_HOURS = (7, 22)


@dataclass(frozen=True)
class Trial:
    """A building, its unit, and the first of the days that suit it."""

    fabric: Fabric
    unit_type: str
    power_kw: float
    area_m2: float
    band_c: tuple[float, float, float]
    # Where a plain thermostat rests at night, and how many hours early it begins.
    setback_c: float
    early_h: int
    first_day: date


TRIALS = {
    "light_flat": Trial(LIGHT_FLAT, "heater", 3.5, 55, (19.5, 21, 22.5), 17, 2, date(2023, 3, 2)),
    "heavy_house": Trial(
        HEAVY_HOUSE, "heat_pump", 2.6, 140, (19.5, 21, 22.5), 19, 4, date(2023, 1, 9)
    ),
    "cooled_room": Trial(SUNNY_ROOM, "cooler", 0.6, 30, (22, 23.5, 25), 28, 1, date(2023, 7, 8)),
}


class TrialRoom(Building):
    """A room that keeps its own record of comfort time."""

    def __init__(self, house: House, name: str, trial: Trial) -> None:
        """Start on the plain schedule."""
        super().__init__(house, name, trial.fabric, trial.band_c[1])
        self.trial = trial
        modes = ["cool" if trial.unit_type == "cooler" else "heat"]
        self.unit = Thermostat(self, f"{name} thermostat", trial.power_kw, modes)
        self.on_schedule = True
        self.comfort_c: list[float] = []
        house.routines.append(self._live)

    def _live(self, now: datetime) -> None:
        hour = dt_util.as_local(now).hour
        trial = self.trial
        if self.on_schedule:
            wanted = COMFORT_HOURS[0] - trial.early_h <= hour < COMFORT_HOURS[1]
            self.unit.setpoint_c = trial.band_c[1] if wanted else trial.setback_c
        if COMFORT_HOURS[0] <= hour < COMFORT_HOURS[1]:
            self.comfort_c.append(self.temperature_c)

    def outside_share(self) -> float:
        """Return the share of comfort time spent over 0.3 °C outside the band."""
        low_c, _, high_c = self.trial.band_c
        return sum(not low_c - 0.3 <= value_c <= high_c + 0.3 for value_c in self.comfort_c) / len(
            self.comfort_c
        )

    def answers(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the answers to the room's form and to its unit's."""
        trial = self.trial
        room = {
            "devices": [self.unit.entity_id],
            "area_m2": trial.area_m2,
            "periods": [{"start": f"{COMFORT_HOURS[0]:02}:00", "end": f"{COMFORT_HOURS[1]}:00"}],
            **dict(zip(("min_c", "ideal_c", "max_c"), trial.band_c, strict=True)),
        }
        return room, {"type": trial.unit_type, "power_kw": trial.power_kw}
