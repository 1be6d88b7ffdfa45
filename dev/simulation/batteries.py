"""A home battery behind an inverter with a mode and a power setting."""

import math
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass

from .entities import Number, Select, Sensor
from .house import Device, House

OPTIONS = {
    "self_use": "Self Use",
    "hold": "No Discharge",
    "charge": "Force Charge",
    "discharge": "Force Discharge",
}


class Storage(Device):
    """A battery's cells and meters. Left alone, it follows the house."""

    def __init__(
        self,
        house: House,
        name: str,
        level_pct: float = 50,
        *,
        capacity_kwh: float = 10,
        most_kw: float = 5,
        efficiency: float = 0.9,
        reserve_pct: float = 10,
    ) -> None:
        """Take its size; `efficiency` is for the round trip."""
        super().__init__(house)
        self.level_pct = level_pct
        self.capacity_kwh = capacity_kwh
        self.reserve_pct = reserve_pct
        self._most_kw = most_kw
        self._each_way = efficiency**0.5
        self.delivered_kwh = 0.0
        # It takes less above this level, down to a tenth.
        self.taper_from_pct = 100.0
        # What a hybrid inverter passes, for the panels and the battery together.
        self.ac_limit_kw = math.inf
        self.level = Sensor(
            house, f"{name} level", lambda: round(self.level_pct), "%", SensorDeviceClass.BATTERY
        )
        self.meter = Sensor(
            house, f"{name} power", lambda: round(-self.power_kw, 2), "kW", SensorDeviceClass.POWER
        )

    def wanted_kw(self, spare_kw: float) -> float:
        """Return what its inverter asks of it; positive to charge."""
        return spare_kw

    @property
    def power_kw(self) -> float:
        """Positive while it charges."""
        house = self.house
        pv_kw = house.pv_kw(house.now)
        loads_kw = sum(device.power_kw for device in house.devices if device is not self)
        wanted_kw = self.wanted_kw(pv_kw - house.quarter.house_kw - loads_kw)
        # The last of a charge or discharge is spread over a minute.
        per_pct_kw = self.capacity_kwh / 100 * 60
        most_kw = min(self._most_kw, (100 - self.level_pct) * per_pct_kw / self._each_way)
        if self.level_pct > self.taper_from_pct:
            share = (100 - self.level_pct) / (100 - self.taper_from_pct)
            most_kw = min(most_kw, self._most_kw * (0.1 + 0.9 * share))
        least_kw = -min(
            self._most_kw,
            max(self.ac_limit_kw - pv_kw, 0),
            max(self.level_pct - self.reserve_pct, 0) * per_pct_kw * self._each_way,
        )
        return min(max(wanted_kw, least_kw), most_kw)

    def step(self, hours: float) -> None:
        """Store or give energy, with losses both ways."""
        kwh = self.power_kw * hours
        self.delivered_kwh += max(-kwh, 0)
        self.level_pct += (
            100 / self.capacity_kwh * (kwh * self._each_way if kwh > 0 else kwh / self._each_way)
        )


class HomeBattery(Storage):
    """A home battery. Unlike the planner's, it still takes up spare PV while it holds."""

    def __init__(self, house: House, name: str, level_pct: float = 50, **size: Any) -> None:
        """Start in self-use."""
        super().__init__(house, name, level_pct, **size)
        self.mode = Select(house, f"{name} mode", [*OPTIONS.values(), "Backup"], lambda _: None)
        self.charge_limit = Number(house, f"{name} charge limit", 0, self._most_kw * 1000, "W")

    def wanted_kw(self, spare_kw: float) -> float:
        """Follow the mode. The limit binds in every one."""
        wanted_kw = {
            OPTIONS["self_use"]: spare_kw,
            OPTIONS["charge"]: self._most_kw,
            OPTIONS["discharge"]: -self._most_kw,
        }.get(self.mode.current_option or "", max(spare_kw, 0))
        return min(wanted_kw, (self.charge_limit.native_value or 0) / 1000)

    def lose_power(self) -> None:
        """Come back in self-use."""
        self.mode.choose(OPTIONS["self_use"])
