"""Tanks that are not the planner's model, their controls, and twins that are left alone."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from homeassistant.components.climate import ClimateEntity
from homeassistant.components.climate.const import ClimateEntityFeature, HVACMode
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.const import UnitOfTemperature
from homeassistant.util import dt as dt_util

from .entities import Number, Select, Sensor, Simulated
from .house import House
from .rooms import NATIVE
from .tanks import DRAW_KW, KWH_PER_K, Tank, TankEntity

INLET_C = 12
CUPBOARD_C = 17
TIME_CONSTANT_H = 90
# The share of their difference that neighbouring layers even out in an hour.
CONDUCTION = 0.04
# What a pump keeps in its normal mode, and in its boost.
NORMAL_C = 47
BOOST_C = 62

type Prices = Callable[[datetime], float]


@dataclass(frozen=True, kw_only=True)
class Build:
    """A tank of 200 litres, heated at the bottom. Layers are counted from there."""

    layers: int = 1
    sensor: int = 0
    thermostat: int = 0
    gap_k: float = 1
    # The heater stops here, whatever the setpoint.
    highest_c: float = 75
    heat_pump: bool = False
    # Without that mode, a water heater can only be given its lowest setpoint.
    has_off: bool = True

    @property
    def power_kw(self) -> float:
        """What it draws."""
        return 1 if self.heat_pump else 3


@dataclass
class Cylinder:
    """The water and its thermostat."""

    build: Build
    layers_c: list[float]
    heating: bool = False

    @property
    def mean_c(self) -> float:
        """The temperature that it would have if it were stirred."""
        return sum(self.layers_c) / len(self.layers_c)

    def regulate(self, setpoint_c: float | None) -> None:
        """Start well below the setpoint, and stop at it. None is off."""
        build = self.build
        aim_c = min(setpoint_c or 0, build.highest_c)
        self.heating = self.layers_c[build.thermostat] < aim_c - build.gap_k * (not self.heating)

    def step(self, hours: float, drawn_kwh: float) -> None:
        """Push cold water in below, heat, cool, and let warm water rise."""
        old_c = self.layers_c
        layer_kwh_per_k = KWH_PER_K / len(old_c)
        moved = min(drawn_kwh / layer_kwh_per_k / max(old_c[-1] - INLET_C, 10), 1)
        new_c = [
            own_c
            + moved * ((old_c[index - 1] if index else INLET_C) - own_c)
            + hours
            * CONDUCTION
            * sum(other - own_c for other in old_c[max(index - 1, 0) : index + 2])
            - hours * (own_c - CUPBOARD_C) / TIME_CONSTANT_H
            for index, own_c in enumerate(old_c)
        ]
        effect = 3 - 0.05 * (max(old_c[0], 35) - 50) if self.build.heat_pump else 1
        new_c[0] += self.heating * self.build.power_kw * effect * hours / layer_kwh_per_k
        for count in range(2, len(new_c) + 1):
            if new_c[0] > new_c[count - 1]:
                new_c[:count] = [sum(new_c[:count]) / count] * count
        self.layers_c = new_c


@dataclass
class Account:
    """What a tank has cost and given."""

    start: Cylinder
    prices: Prices
    # Each step's start, hours, and the heat that the taps took.
    steps: list[tuple[datetime, float, float]] = field(default_factory=list)
    bill: float = 0.0
    hours: float = 0.0
    degree_hours: float = 0.0
    coldest_tap_c: float = 100.0
    end_c: float = 0.0

    def step(self, water: Cylinder, now: datetime, hours: float, drawn_kwh: float) -> None:
        """Let time pass for some water, and book it."""
        self.steps.append((now, hours, drawn_kwh))
        self.bill += water.heating * water.build.power_kw * hours * self.prices(now)
        water.step(hours, drawn_kwh)
        self.hours += hours
        self.degree_hours += water.mean_c * hours
        self.end_c = water.mean_c
        if drawn_kwh:
            self.coldest_tap_c = min(self.coldest_tap_c, water.layers_c[-1])

    @property
    def mean_c(self) -> float:
        """The water's mean temperature."""
        return self.degree_hours / self.hours

    def cost(self, worth: float) -> float:
        """Return the bill, less the heat that has been added to the tank at a price per kWh."""
        effect = 3 if self.start.build.heat_pump else 1
        return self.bill - (self.end_c - self.start.mean_c) * KWH_PER_K / effect * worth

    def twin(
        self, setpoint_c: float, hours: range = range(24), otherwise_c: float | None = None
    ) -> Account:
        """Replay the same use under the tank's own thermostat, which a timer allows some hours."""
        water = replace(self.start, heating=False)
        twin = Account(self.start, self.prices)
        for now, length_h, drawn_kwh in self.steps:
            water.regulate(setpoint_c if dt_util.as_local(now).hour in hours else otherwise_c)
            twin.step(water, now, length_h, drawn_kwh)
        return twin

    def twin_as_warm(self) -> Account:
        """Return the twin whose thermostat gives the same mean temperature, or the nearest."""
        twins = [self.twin(self.mean_c + self.start.build.gap_k / 2)]
        setpoint_c = self.mean_c + self.start.build.gap_k / 2
        for _ in range(4):
            setpoint_c += self.mean_c - twins[-1].mean_c
            twins.append(self.twin(setpoint_c))
        return min(twins, key=lambda twin: abs(twin.mean_c - self.mean_c))


class TrialTank(Tank):
    """Such a tank in the house, with one of the ways to control it."""

    def __init__(
        self, house: House, build: Build, control: str, prices: Prices, *, metered: bool = False
    ) -> None:
        """Start on, under its own thermostat."""
        super().__init__(house, "Tank", 55, build.power_kw)
        self.water = Cylinder(build, [55.0] * build.layers)
        self.account = Account(replace(self.water), prices)
        self.switch.set(True)
        self.answers: dict[str, Any] = {
            "type": "heat_pump" if build.heat_pump else "heater",
            "power_kw": build.power_kw,
            **self._add_control(control),
        }
        if metered:
            meter = Sensor(house, "Heater", lambda: self.power_kw, "kW", SensorDeviceClass.POWER)
            self.answers["power_entity"] = meter.entity_id

    def _add_control(self, control: str) -> dict[str, Any]:
        sensor = {"temperature_entity": self.sensor.entity_id}
        self.control: Simulated = self.switch
        if control == "water_heater":
            modes = Feature.OPERATION_MODE if self.water.build.has_off else Feature(0)
            self.control = TankEntity(self, "Boiler", Feature.TARGET_TEMPERATURE | modes)
            return {"control_entity": self.control.entity_id}
        if control == "climate":
            self.control = TankThermostat(self, "Boiler")
            return {"control_entity": self.control.entity_id}
        if control == "number":
            self.control = TankNumber(self, "Boiler")
        if control in ("select", "actions"):
            self.setpoint_c = NORMAL_C
            self.control = Select(self.house, "Boiler", ["normal", "boost"], self._choose)
            if control == "actions":
                return sensor | {
                    "start_actions": self._action("boost"),
                    "stop_actions": self._action("normal"),
                }
            sensor |= {"on_option": "boost", "off_option": "normal"}
        return sensor | {"control_entity": self.control.entity_id}

    def _choose(self, option: str) -> None:
        self.setpoint_c = BOOST_C if option == "boost" else NORMAL_C

    def _action(self, option: str) -> list[dict[str, Any]]:
        data = {"entity_id": self.control.entity_id, "option": option}
        return [{"action": "select.select_option", "data": data}]

    def open_account(self) -> Account:
        """Count from now on."""
        self.house.advance()
        self.account = Account(replace(self.water), self.account.prices)
        return self.account

    def step(self, hours: float) -> None:
        """Move the water on."""
        drawn_kwh = min(self._owed_kwh, DRAW_KW * hours)
        self._owed_kwh -= drawn_kwh
        self.account.step(self.water, self.house.now, hours, drawn_kwh)
        self.temperature_c = self.water.layers_c[self.water.build.sensor]

    def settle(self) -> None:
        """Let the thermostat react."""
        self.water.regulate(self.setpoint_c if self.switch.is_on else None)
        self._heating = self.water.heating


class TankNumber(Number):
    """A heat pump's hot water setpoint, in whole degrees."""

    _attr_native_step = 1

    def __init__(self, tank: Tank, name: str) -> None:
        """Start at 55 °C."""
        super().__init__(tank.house, name, 35, 65, "°C")
        self._tank = tank
        self.put(55)

    def put(self, value: Any) -> None:
        """Take a setpoint."""
        super().put(value)
        self._tank.setpoint_c = value


class TankThermostat(Simulated, ClimateEntity):
    """A tank that shows itself as a thermostat, and does not say when it heats."""

    domain = "climate"
    _attr_supported_features = ClimateEntityFeature.TARGET_TEMPERATURE
    _attr_min_temp = 35
    _attr_max_temp = 70

    def __init__(self, tank: Tank, name: str) -> None:
        """Start at 55 °C."""
        super().__init__(tank.house, name)
        self._tank = tank
        self._attr_hvac_modes = [HVACMode.HEAT, HVACMode.OFF]
        tank.setpoint_c = 55
        setattr(self, f"_attr_{NATIVE}temperature_unit", UnitOfTemperature.CELSIUS)
        self._show()

    def _show(self) -> None:
        tank = self._tank
        self._attr_hvac_mode = HVACMode.HEAT if tank.switch.is_on else HVACMode.OFF
        setattr(self, f"_attr_{NATIVE}current_temperature", round(tank.temperature_c, 1))
        setattr(self, f"_attr_{NATIVE}target_temperature", tank.setpoint_c)

    def report(self) -> None:
        """Show the tank as it is now."""
        self._show()
        super().report()

    async def async_set_temperature(self, **kwargs: Any) -> None:
        """Take the command."""
        value_c = kwargs["temperature"]
        self.receive(value_c, lambda: setattr(self._tank, "setpoint_c", value_c))

    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        """Take the command."""
        self.receive(hvac_mode, lambda: self._tank.switch.set(hvac_mode != HVACMode.OFF))
