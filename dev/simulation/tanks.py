"""A hot water tank, and the people who use it."""

from datetime import datetime, timedelta
from random import Random
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.components.water_heater import WaterHeaterEntity
from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.const import UnitOfTemperature
from homeassistant.util import dt as dt_util

from .entities import Sensor, Simulated, Switch
from .house import Device, House
from .rooms import NATIVE

KWH_PER_K = 200 * 1.163e-3
TIME_CONSTANT_H = 70
HYSTERESIS_C = 1
DRAW_KW = 9
# The local hour of each day's uses, and their kWh.
USUAL_USE = ((7, 1.8), (19, 3.0))


class Tank(Device):
    """A tank of 200 litres, with an element behind a switch and a thermostat."""

    def __init__(
        self, house: House, name: str, start_c: float = 52, power_kw: float = 3, effect: float = 1
    ) -> None:
        """Add the switch and the sensor; `effect` is the heat for each kW drawn."""
        super().__init__(house)
        self.temperature_c = start_c
        self.rated_kw = power_kw
        self.effect = effect
        self.setpoint_c = 75.0
        self.uses = USUAL_USE
        self.switch = Switch(house, f"{name} element")
        self.sensor = Sensor(
            house,
            f"{name} temperature",
            lambda: round(self.temperature_c * 2) / 2,
            "°C",
            SensorDeviceClass.TEMPERATURE,
        )
        self._heating = False
        self._owed_kwh = 0.0
        self._lived_until = dt_util.as_local(house.now)
        house.routines.append(self._live)

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return self.rated_kw * self._heating

    def lose_power(self) -> None:
        """Come back with the relay off."""
        self.switch.set(False)

    def use(self, kwh: float) -> None:
        """Open a tap."""
        self._owed_kwh += kwh

    def _live(self, now: datetime) -> None:
        """Use water, each day at a somewhat different time and in a different amount."""
        local = dt_util.as_local(now)
        chance = Random(local.toordinal())
        for hour, kwh in self.uses:
            minute = chance.randint(-20, 40)
            share = chance.uniform(0.8, 1.2)
            if (
                self._lived_until
                < local.replace(hour=hour, minute=0, second=0, microsecond=0)
                + timedelta(minutes=minute)
                <= local
            ):
                self.use(kwh * share)
        self._lived_until = local

    def step(self, hours: float) -> None:
        """Heat, cool and give off water."""
        drawn_kwh = min(self._owed_kwh, DRAW_KW * hours)
        self._owed_kwh -= drawn_kwh
        self.temperature_c += (self.power_kw * self.effect * hours - drawn_kwh) / KWH_PER_K
        self.temperature_c -= (self.temperature_c - 17) * hours / TIME_CONSTANT_H

    def settle(self) -> None:
        """Let the thermostat react."""
        below = self.temperature_c < self.setpoint_c - HYSTERESIS_C * (not self._heating)
        self._heating = bool(self.switch.is_on) and below


class TankEntity(Simulated, WaterHeaterEntity):
    """The same tank as a water heater entity, with some of its features."""

    domain = "water_heater"
    shows = f"_attr_{NATIVE}target_temperature"
    _attr_min_temp = 35
    _attr_max_temp = 70

    def __init__(self, tank: Tank, name: str, features: Feature) -> None:
        """Start on, at 55 °C."""
        super().__init__(tank.house, name)
        self.tank = tank
        self._attr_supported_features = features
        if features & Feature.OPERATION_MODE:
            self._attr_operation_list = ["performance", "eco", "off"]
        tank.switch.set(True)
        tank.setpoint_c = 55 if features & Feature.TARGET_TEMPERATURE else 70
        self.default = tank.setpoint_c
        setattr(self, f"_attr_{NATIVE}temperature_unit", UnitOfTemperature.CELSIUS)
        setattr(self, f"_attr_{NATIVE}target_temperature", None)

    def put(self, value: Any) -> None:
        """Take a setpoint."""
        self.tank.setpoint_c = value

    def _is_setting(self, command: object) -> bool:
        return isinstance(command, float)

    def async_write_ha_state(self) -> None:  # type: ignore[misc]
        """Show the tank as it is now."""
        tank = self.tank
        steered = self.supported_features & Feature.TARGET_TEMPERATURE
        self._attr_current_operation = "eco" if tank.switch.is_on else "off"
        setattr(self, f"_attr_{NATIVE}current_temperature", round(tank.temperature_c, 1))
        setpoint_c = self._pretends or tank.setpoint_c
        setattr(self, f"_attr_{NATIVE}target_temperature", setpoint_c if steered else None)
        super().async_write_ha_state()

    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Take the command."""
        self.receive(
            kwargs["temperature"], lambda: setattr(self.tank, "setpoint_c", kwargs["temperature"])
        )

    async def async_set_operation_mode(self, operation_mode: str) -> None:
        """Take the command."""
        self.receive(operation_mode, lambda: self.tank.switch.set(operation_mode != "off"))

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Take the command."""
        self.receive(True, lambda: self.tank.switch.set(True))

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Take the command."""
        self.receive(False, lambda: self.tank.switch.set(False))
