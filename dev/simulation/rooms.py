"""Rooms that warm and cool, and the units in them."""

from collections.abc import Sequence
from dataclasses import dataclass
import math
from random import Random
from typing import Any

from homeassistant.components.climate import ClimateEntity
from homeassistant.components.climate.const import ClimateEntityFeature, HVACAction, HVACMode
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import UnitOfTemperature

from .appliances import SwitchedLoad
from .entities import Sensor, Simulated
from .house import Device, House

HYSTERESIS_C = 0.2
# Home Assistant 2026.12 renamed the temperature attributes of climate entities.
NATIVE = "native_" if hasattr(ClimateEntity, "native_temperature_unit") else ""


@dataclass(frozen=True, kw_only=True)
class Fabric:
    """What a building is made of."""

    air_kwh_per_k: float
    walls_kwh_per_k: float
    inner_kw_per_k: float
    loss_kw_per_k: float
    windows_m2: float
    people_kw: float
    sensor_step_c: float
    floor_kwh_per_k: float = 0
    floor_kw_per_k: float = 0
    heat_pump: bool = False


LIGHT_FLAT = Fabric(
    air_kwh_per_k=0.6,
    walls_kwh_per_k=1.8,
    inner_kw_per_k=0.8,
    loss_kw_per_k=0.09,
    windows_m2=2,
    people_kw=0.2,
    sensor_step_c=0.5,
)
HEAVY_HOUSE = Fabric(
    air_kwh_per_k=1.5,
    walls_kwh_per_k=10,
    inner_kw_per_k=2.5,
    loss_kw_per_k=0.2,
    windows_m2=5,
    people_kw=0.4,
    sensor_step_c=0.1,
    floor_kwh_per_k=3,
    floor_kw_per_k=1.3,
    heat_pump=True,
)
SUNNY_ROOM = Fabric(
    air_kwh_per_k=0.4,
    walls_kwh_per_k=1.5,
    inner_kw_per_k=0.6,
    loss_kw_per_k=0.04,
    windows_m2=1.6,
    people_kw=0.25,
    sensor_step_c=0.2,
    heat_pump=True,
)


class Room(Device):
    """One thermal mass that loses heat to the outside."""

    def __init__(
        self,
        house: House,
        name: str,
        *,
        time_constant_h: float,
        lift_c_per_kw: float,
        start_c: float = 20,
    ) -> None:
        """`lift_c_per_kw` is how far above the outside one kW would hold the room."""
        super().__init__(house)
        self.time_constant_h = time_constant_h
        self.lift_c_per_kw = lift_c_per_kw
        self.temperature_c = start_c
        self.thermostats: list[Thermostat] = []
        self.relays: list[SwitchedLoad] = []
        self.sensor = Sensor(
            house,
            f"{name} temperature",
            lambda: self.reading_c,
            "°C",
            SensorDeviceClass.TEMPERATURE,
        )

    @property
    def reading_c(self) -> float:
        """What its sensors show."""
        return round(self.temperature_c, 1)

    def add_relay(self, name: str, power_kw: float) -> SwitchedLoad:
        """Add a heater on a bare switch."""
        self.relays.append(SwitchedLoad(self.house, name, power_kw))
        return self.relays[-1]

    @property
    def power_kw(self) -> float:
        """What the thermostats' units draw; relays count for themselves."""
        return sum(abs(unit.working) * unit.power_kw for unit in self.thermostats)

    @property
    def heating_kw(self) -> float:
        """The electric power that heats, less that which cools."""
        relays_kw = sum(relay.power_kw for relay in self.relays)
        return relays_kw + sum(unit.working * unit.power_kw for unit in self.thermostats)

    def step(self, hours: float) -> None:
        """Move towards the temperature that the units would hold."""
        settled_c = self.house.quarter.outdoor_c + self.lift_c_per_kw * self.heating_kw
        self.temperature_c += (settled_c - self.temperature_c) * -math.expm1(
            -hours / self.time_constant_h
        )

    def settle(self) -> None:
        """Let the thermostats react."""
        for unit in self.thermostats:
            unit.regulate()


class Thermostat(Simulated, ClimateEntity):
    """A unit with a thermostat of its own, which has hysteresis."""

    domain = "climate"
    shows = f"_attr_{NATIVE}target_temperature"
    _attr_target_temperature_step: float | None = 0.5
    step_c = 0.5
    _attr_supported_features = ClimateEntityFeature.TARGET_TEMPERATURE

    def __init__(
        self,
        room: Room,
        name: str,
        power_kw: float,
        modes: Sequence[str] = ("heat", "off"),
        setpoint_c: float = 20,
    ) -> None:
        """Start in the first of its modes."""
        super().__init__(room.house, name)
        self.room = room
        self.power_kw = power_kw
        self.setpoint_c = setpoint_c
        self.default = setpoint_c
        # 1 while it heats, -1 while it cools.
        self.working = 0
        self._attr_hvac_modes = [HVACMode(mode) for mode in modes]
        self._attr_hvac_mode = self._attr_hvac_modes[0]
        self._show("temperature_unit", UnitOfTemperature.CELSIUS)
        room.thermostats.append(self)
        self.regulate()

    def _show(self, name: str, value: object) -> None:
        setattr(self, f"_attr_{NATIVE}{name}", value)

    def regulate(self) -> None:
        """Start and stop around the setpoint."""
        direction = {"heat": 1, "cool": -1}.get(self._attr_hvac_mode or "", 0)
        lacking_c = direction * (self.setpoint_c - self.room.temperature_c)
        wanted = lacking_c > (-HYSTERESIS_C if self.working else HYSTERESIS_C)
        self.working = direction if wanted else 0
        resting = HVACAction.IDLE if direction else HVACAction.OFF
        self._attr_hvac_action = (resting, HVACAction.HEATING, HVACAction.COOLING)[self.working]
        self._show("current_temperature", self.room.reading_c)
        self._show("target_temperature", self.setpoint_c)

    def put(self, value: Any) -> None:
        """Take a setpoint."""
        self.setpoint_c = value

    def _is_setting(self, command: object) -> bool:
        return isinstance(command, float)

    def by_hand(self, setpoint_c: float) -> None:
        """Turn the dial."""
        self.change(lambda: setattr(self, "setpoint_c", setpoint_c))

    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Take the command; the device rounds to its own step."""
        setpoint_c = round(kwargs["temperature"] / self.step_c) * self.step_c
        self.receive(setpoint_c, lambda: setattr(self, "setpoint_c", setpoint_c))

    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        """Take the command."""
        self.receive(hvac_mode.value, lambda: setattr(self, "_attr_hvac_mode", hvac_mode))


class RangeThermostat(Thermostat):
    """A thermostat with a setpoint for heating and one for cooling, set only together."""

    _attr_supported_features = ClimateEntityFeature.TARGET_TEMPERATURE_RANGE
    high_c = 26.0

    def regulate(self) -> None:
        """Start and stop around both setpoints."""
        temperature_c = self.room.temperature_c
        edge_c = HYSTERESIS_C * (-1 if self.working else 1)
        self.working = (self.setpoint_c - temperature_c > edge_c) - (
            temperature_c - self.high_c > edge_c
        )
        self._show("current_temperature", round(temperature_c, 1))
        self._show("target_temperature_low", self.setpoint_c)
        self._show("target_temperature_high", self.high_c)

    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Take the command; a narrow range is widened."""
        low_c = kwargs["target_temp_low"]
        high_c = kwargs["target_temp_high"]

        def effect() -> None:
            self.setpoint_c = low_c
            self.high_c = max(high_c, low_c + 1.5)

        self.receive((low_c, high_c), effect)


def heating_cop(outdoor_c: float) -> float:
    """Return the heat that a heat pump gives for each kW."""
    return 3.4 + 0.08 * (outdoor_c - 7)


class Building(Room):
    """A building of air, walls and a floor, with sun, people and noise: not Slotwise's model."""

    def __init__(self, house: House, name: str, fabric: Fabric, start_c: float = 20) -> None:
        """Start with everything at one temperature."""
        super().__init__(house, name, time_constant_h=1, lift_c_per_kw=1, start_c=start_c)
        self.fabric = fabric
        self.walls_c = start_c
        self.floor_c = start_c
        self.window_open = False
        # Heat from a pump that counts its own power.
        self.supplied_kw = 0.0
        self._random = Random(1)

    @property
    def capacity_kwh_per_k(self) -> float:
        """The heat that all of it stores."""
        fabric = self.fabric
        return fabric.air_kwh_per_k + fabric.walls_kwh_per_k + fabric.floor_kwh_per_k

    @property
    def mass_c(self) -> float:
        """The temperature that it would have if its heat were spread evenly."""
        fabric = self.fabric
        heat_kwh = fabric.air_kwh_per_k * self.temperature_c + fabric.walls_kwh_per_k * self.walls_c
        return (heat_kwh + fabric.floor_kwh_per_k * self.floor_c) / self.capacity_kwh_per_k

    @property
    def reading_c(self) -> float:
        """What a sensor with coarse steps shows."""
        step_c = self.fabric.sensor_step_c
        return round(round(self.temperature_c / step_c) * step_c, 1)

    def step(self, hours: float) -> None:
        """Move heat between the masses."""
        fabric = self.fabric
        quarter = self.house.quarter
        air_c = self.temperature_c
        outdoor_c = quarter.outdoor_c
        heat_kw = self.heating_kw
        if fabric.heat_pump:
            heat_kw *= heating_cop(outdoor_c) if heat_kw > 0 else 3.2 - 0.04 * (outdoor_c - 30)
        heat_kw += self.supplied_kw
        sun_kw = fabric.windows_m2 * quarter.irradiance_w_m2 / 1000
        people_kw = (
            fabric.people_kw
            * (1.5 if 16 <= self.house.now.hour < 22 else 0.8)
            * self._random.uniform(0, 2)
        )
        to_walls_kw = fabric.inner_kw_per_k * (air_c - self.walls_c)
        if fabric.floor_kwh_per_k:
            from_floor_kw = fabric.floor_kw_per_k * (self.floor_c - air_c)
            self.floor_c += hours * (heat_kw - from_floor_kw) / fabric.floor_kwh_per_k
            heat_kw = from_floor_kw
        lost_kw = fabric.loss_kw_per_k * (0.4 + 4 * self.window_open) * (air_c - outdoor_c)
        self.temperature_c += (
            hours
            * (heat_kw + people_kw + 0.4 * sun_kw - to_walls_kw - lost_kw)
            / fabric.air_kwh_per_k
        )
        through_kw = fabric.loss_kw_per_k * 0.6 * (self.walls_c - outdoor_c)
        self.walls_c += hours * (to_walls_kw + 0.6 * sun_kw - through_kw) / fabric.walls_kwh_per_k
