"""Inverter heat pumps that regulate themselves, and the controls that they offer."""

from collections.abc import Sequence
import math

from homeassistant.components.climate.const import HVACAction
from homeassistant.components.sensor import SensorDeviceClass

from .entities import Number, Select, Sensor, Switch
from .house import Device
from .rooms import Building, Thermostat, heating_cop

LOWEST_LOAD = 0.25
STANDBY_KW = 0.02
# The compressor takes this long to follow its controller.
RAMP_H = 0.15
CYCLE_H = 0.75


class InverterPump(Device):
    """A compressor whose efficiency falls with its load. Below its lowest load it cycles."""

    def __init__(self, room: Building, name: str, heat_kw: float, drop: float = 0.25) -> None:
        """`drop` is the share of its efficiency that it loses from 30% to full load."""
        super().__init__(room.house)
        self.room = room
        self.heat_kw = heat_kw
        self.drop = drop
        self.load = 0.4
        self.heat_kwh = 0.0
        self._demand = 0.4
        self._cycle = 0.0
        self.meter = Sensor(
            room.house,
            f"{name} power",
            lambda: round(self.power_kw * 100) * 10,
            "W",
            SensorDeviceClass.POWER,
        )

    def wanted_load(self, hours: float) -> float:
        """Let its controller work for a while, and return what that asks for."""
        raise NotImplementedError

    def deliver(self, heat_kw: float) -> None:
        """Give its heat off."""
        self.room.supplied_kw = heat_kw

    @property
    def rated_kw(self) -> float:
        """What its plate says: the power at full load and 7 °C."""
        return round(self.heat_kw / (heating_cop(7) * 1.15 * (1 - self.drop)), 2)

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return self.power_at(self.load, self.house.quarter.outdoor_c) + STANDBY_KW

    def power_at(self, load: float, outdoor_c: float) -> float:
        """Return what its compressor draws at a load."""
        efficiency = 1.15 * (1 - self.drop * (max(load, 0.3) - 0.3) / 0.7)
        return load * self.heat_kw / (heating_cop(outdoor_c) * efficiency)

    def step(self, hours: float) -> None:
        """Heat, and then follow the controller."""
        self.heat_kwh += hours * self.load * self.heat_kw
        wanted = min(max(self.wanted_load(hours), 0), 1)
        self._demand += (wanted - self._demand) * -math.expm1(-hours / RAMP_H)
        self._cycle = (self._cycle + hours / CYCLE_H) % 1
        self.load = self._demand
        if self._demand < LOWEST_LOAD:
            on = self._demand > 0.03 and self._cycle < self._demand / LOWEST_LOAD
            self.load = LOWEST_LOAD * on
        self.deliver(self.load * self.heat_kw)


class PumpThermostat(Thermostat):
    """The climate entity of a pump, or a radiator valve: it draws nothing itself."""

    def __init__(self, room: Building, name: str, setpoint_c: float) -> None:
        """Start at a setpoint."""
        self.calling = True
        self.reads_higher_k = 0.0
        super().__init__(room, name, 0, setpoint_c=setpoint_c)

    @property
    def lacking_k(self) -> float:
        """How far its own reading is below its setpoint."""
        if self._attr_hvac_mode == "off":
            return -10
        return self.setpoint_c - self.room.temperature_c - self.reads_higher_k

    def regulate(self) -> None:
        """Show the room and the setpoint."""
        self._attr_hvac_action = HVACAction.HEATING if self.calling else HVACAction.IDLE
        self._show("current_temperature", round(self.room.reading_c + self.reads_higher_k, 1))
        self._show("target_temperature", self.setpoint_c)


class RoomControlledPump(InverterPump):
    """A pump with PI control of the room's temperature."""

    gain_per_k = 0.4
    integral_h = 3.0

    def __init__(self, room: Building, name: str, heat_kw: float, setpoint_c: float) -> None:
        """Add its thermostat."""
        super().__init__(room, name, heat_kw)
        self.thermostat = PumpThermostat(room, name, setpoint_c)
        self._integral = 0.4

    def wanted_load(self, hours: float) -> float:
        """Answer to the error, and to how long it has lasted."""
        lacking_k = self.thermostat.lacking_k
        self._integral += self.gain_per_k * lacking_k * hours / self.integral_h
        self._integral = min(max(self._integral, 0), 1)
        self.thermostat.calling = self.load > 0
        return self._integral + self.gain_per_k * lacking_k


class CurvePump(InverterPump):
    """A pump that sets its flow by the outside temperature, with an offset and SG-Ready."""

    # Its emitters' output for each kelvin, as a multiple of the building's loss.
    emitters = 4.0
    raised_k = 3.0

    def __init__(self, room: Building, name: str, heat_kw: float, holds_c: float) -> None:
        """Add its controls; the curve is set to hold about `holds_c`."""
        super().__init__(room, name, heat_kw)
        house = room.house
        self.holds_c = holds_c
        self.offset = Number(house, f"{name} offset", -10, 10, "°C")
        self.offset.put(0)
        self.contacts = [Switch(house, f"{name} contact {number}") for number in (1, 2)]
        self.mode = Select(house, f"{name} mode", ["normal", "off", "boost"], lambda _: None)
        self._outdoor_c = house.quarter.outdoor_c

    @property
    def offset_k(self) -> float:
        """What is added to the curve."""
        return self.offset.native_value or 0

    @property
    def controls(self) -> Sequence[Number | Switch | Select]:
        """All that takes commands."""
        return [self.offset, *self.contacts, self.mode]

    def wanted_load(self, hours: float) -> float:
        """Give what the emitters take at the curve's flow temperature."""
        fabric = self.room.fabric
        self._outdoor_c += (self.house.quarter.outdoor_c - self._outdoor_c) * hours / 2
        blocking, raising = (bool(contact.is_on) for contact in self.contacts)
        if blocking and raising:
            return 1
        if blocking or self.mode.current_option == "off":
            return 0
        raised = raising or self.mode.current_option == "boost"
        need_kw = fabric.loss_kw_per_k * (self.holds_c - self._outdoor_c) - 1.3 * fabric.people_kw
        warmer_k = self.offset_k + self.raised_k * raised + self.holds_c - self.room.temperature_c
        if fabric.floor_kwh_per_k:
            warmer_k += (
                self.room.temperature_c + need_kw / fabric.floor_kw_per_k - self.room.floor_c
            )
        return (need_kw + self.emitters * fabric.loss_kw_per_k * warmer_k) / self.heat_kw


class SharedPump(InverterPump):
    """One pump for several rooms, each behind a valve."""

    def __init__(
        self, rooms: Sequence[Building], name: str, heat_kw: float, setpoint_c: float
    ) -> None:
        """Add a valve for each room."""
        super().__init__(rooms[0], name, heat_kw)
        self.rooms = rooms
        self.valves = [
            PumpThermostat(room, f"{name} valve {number}", setpoint_c)
            for number, room in enumerate(rooms, start=1)
        ]

    def _takes_kw(self) -> list[float]:
        """Return what each room's radiators would give; they are sized for 35 K."""
        return [
            35 * room.fabric.loss_kw_per_k * valve.calling
            for room, valve in zip(self.rooms, self.valves, strict=True)
        ]

    def wanted_load(self, hours: float) -> float:
        """Let the valves open and close."""
        for valve in self.valves:
            valve.calling = valve.lacking_k > (-0.2 if valve.calling else 0.2)
        return sum(self._takes_kw()) / self.heat_kw

    def deliver(self, heat_kw: float) -> None:
        """Divide the heat; behind closed valves it seeps into all rooms."""
        takes_kw = self._takes_kw()
        for room, take_kw in zip(self.rooms, takes_kw, strict=True):
            share = take_kw / sum(takes_kw) if any(takes_kw) else 1 / len(takes_kw)
            room.supplied_kw = heat_kw * share
