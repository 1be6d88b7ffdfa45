"""A house with a bit of everything, its residents, and its own account of what it cost them."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from random import Random
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from .appliances import Car, Machine, SwitchedLoad
from .batteries import HomeBattery
from .days import Days
from .heat_pumps import RoomControlledPump
from .house import House
from .rooms import HEAVY_HOUSE, LIGHT_FLAT, Building, Thermostat
from .tanks import KWH_PER_K, Tank

PV_PEAK_KW = 8
EXPORT_PRICE = 0.08
LIMIT_KW = 11
# Name: the fabric, the heat pump's kW and the floor area.
ROOMS = {
    "Ground floor": (HEAVY_HOUSE, 2.6, 140),
    "Upstairs": (replace(LIGHT_FLAT, heat_pump=True, sensor_step_c=0.1), 1.2, 55),
}
# Unless the house is idealised, this room has an inverter heat pump with so much heat.
MODULATED = "Ground floor"
MODULATED_KW = 9
COMFORT_HOURS = (7, 22)
IDEAL_C = 20.5
BAND_C = (19.5, 23)
FLOOR_C = 17.5
TANK_C = (45, 65)
# Name: the hour when it is loaded, that by which it is wanted, and phases in minutes and kW.
MACHINES: dict[str, tuple[int, int, list[tuple[float, float]]]] = {
    "Dishwasher": (20, 7, [(15, 1.9), (15, 1), (30, 1.9)]),
    "Washer": (8, 18, [(15, 1.6), (15, 0.3), (15, 1.6), (15, 0.3)]),
    "Dryer": (8, 22, [(15, 3.2), (15, 0.2), (15, 3.2), (15, 1.3)]),
}
PUMP_KW = 0.9
PUMP_HOURS = 5
PUMP_WINDOW = (8, 22)
CAR_HOURS = (18, 7)
CAR_PCT = (55, 80)
CAR_KWH = 60
CAR_KW = 11.04
STORED_COP = 3
# A room that is still heated this far above its band is overheated.
OVERHEATED_K = 0.5


class Homecoming(NamedTuple):
    """When the car is plugged in, and at which level."""

    at: time
    level_pct: float


class FamilyHouse(House):
    """The car comes and goes, and the machines get loaded. A subclass says how they are run."""

    def __init__(self, hass: HomeAssistant, days: Days, *, idealised: bool = True) -> None:
        """Build the house. An idealised one has only on/off heat pumps, and a punctual car."""
        super().__init__(hass, days, pv_peak_kw=PV_PEAK_KW, export_price=EXPORT_PRICE)
        self.idealised = idealised
        self.rooms = {name: Building(self, name, fabric) for name, (fabric, *_) in ROOMS.items()}
        self.inverter_pump: RoomControlledPump | None = None
        for name, room in self.rooms.items():
            if name == MODULATED and not idealised:
                self.inverter_pump = RoomControlledPump(room, f"{name} pump", MODULATED_KW, IDEAL_C)
            else:
                Thermostat(room, f"{name} thermostat", ROOMS[name][1])
        self.tank = Tank(self, "Tank")
        self.machines = {
            name: Machine(self, f"{name} plug", phases) for name, (*_, phases) in MACHINES.items()
        }
        self.pump = SwitchedLoad(self, "Pump relay", PUMP_KW)
        self.car = Car(self, "Car", power_kw=CAR_KW, capacity_kwh=CAR_KWH, level_pct=CAR_PCT[1])
        self.car.plugged = False
        self.battery = HomeBattery(self, "Inverter")
        self.routines.append(self._live)
        self.open_account()

    def homecoming(self, day: date) -> Homecoming | None:
        """Return how the car comes home on a day; about one evening in seven it does not."""
        if self.idealised:
            return Homecoming(time(CAR_HOURS[0]), CAR_PCT[0])
        chance = Random(day.toordinal() * 7 + 1)
        if chance.random() < 1 / 7:
            return None
        hour, quarter = divmod(4 * CAR_HOURS[0] + chance.randint(-6, 10), 4)
        return Homecoming(time(hour, 15 * quarter), CAR_PCT[0] + chance.randint(-15, 15))

    def open_account(self) -> None:
        """Count from now on."""
        self.bill = 0.0
        self.outside_band_kh = 0.0
        self._hottest_tank_c = 0.0
        self._hours: list[dict[str, Any]] = []
        self._comfort_kh = 0.0
        self._comfort_h = 0.0
        self.missed: list[str] = []
        self.overloads = 0
        self.overheated_rooms = 0
        self._minutes_over = 0
        self._overheated: set[str] = set()
        self.seconds_at_kw.clear()
        self.loadings = dict.fromkeys(MACHINES, 0)
        self._stored_kwh = self.stored_kwh()
        self.imported_kwh.clear()
        self.pump.energy_kwh = 0
        for machine in self.machines.values():
            machine.finished = []
            machine.cut = 0
            machine.cut_by_command = 0
        for entity in self.entities:
            getattr(entity, "commands", []).clear()

    def stored_kwh(self) -> float:
        """Return the electricity that what is stored in the house would save."""
        heat_kwh = sum(room.mass_c * room.capacity_kwh_per_k for room in self.rooms.values())
        battery_kwh = self.battery.level_pct / 100 * self.battery.capacity_kwh * 0.95
        return heat_kwh / STORED_COP + self.tank.temperature_c * KWH_PER_K + battery_kwh

    def _live(self, now: datetime) -> None:
        local = dt_util.as_local(now)
        self._judge_comfort(local.hour)
        self._judge_limits()
        home = self.homecoming(local.date())
        if home is not None and home.at == time(local.hour, local.minute):
            self.car.arrive(home.level_pct)
        if not local.minute:
            self._judge_deadlines(local)
            self._note_hour(local)
            if local.hour == CAR_HOURS[1]:
                self.car.leave()
            for name, (loaded_h, *_) in MACHINES.items():
                self.loadings[name] += local.hour == loaded_h
        self.run(local)

    def run(self, local: datetime) -> None:
        """Do what the residents, or their timers, do in this minute."""

    def _note_hour(self, local: datetime) -> None:
        """Keep the running totals and the stores' levels, to see where a bill came from."""
        pump = self.inverter_pump
        devices = {
            **self.rooms,
            **self.machines,
            "Tank": self.tank,
            "Pump": self.pump,
            "Car": self.car,
        }
        figures = {
            "price": self.quarter.import_price,
            "pv_kw": self.pv_kw(self.now),
            "bill": self.bill,
            "battery_pct": self.battery.level_pct,
            "tank_c": self.tank.temperature_c,
            **{f"{name} °C": room.temperature_c for name, room in self.rooms.items()},
            **{f"{name} kWh": device.energy_kwh for name, device in devices.items()},
            "Inverter pump kWh": pump.energy_kwh if pump else 0,
        }
        rounded = {key: round(value, 3) for key, value in figures.items()}
        self._hours.append({"at": local.isoformat(timespec="minutes"), **rounded})

    def _judge_comfort(self, hour: int) -> None:
        self._hottest_tank_c = max(self._hottest_tank_c, self.tank.temperature_c)
        awake = COMFORT_HOURS[0] <= hour < COMFORT_HOURS[1]
        self.outside_band_kh += max(TANK_C[0] - self.tank.temperature_c, 0) / 60
        for room in self.rooms.values():
            # Nothing in the house cools, so only cold counts.
            self.outside_band_kh += (
                max((BAND_C[0] if awake else FLOOR_C) - room.temperature_c, 0) / 60
            )
            self._comfort_kh += awake * room.temperature_c
            self._comfort_h += awake

    def _judge_limits(self) -> None:
        """Count each overload that is seen in two minutes running, and each overheating."""
        self._minutes_over = self._minutes_over + 1 if self.grid_kw > LIMIT_KW + 0.05 else 0
        if self._minutes_over == 2:
            self.overloads += 1
        for name, room in self.rooms.items():
            if room.temperature_c <= BAND_C[1]:
                self._overheated.discard(name)
            elif room.heating_kw and room.temperature_c > BAND_C[1] + OVERHEATED_K:
                self.overheated_rooms += name not in self._overheated
                self._overheated.add(name)

    @property
    def broken_orderings(self) -> int:
        """How often the dryer has begun before that day's wash was done."""
        washes = self.machines["Washer"].finished
        dries = self.machines["Dryer"].finished
        early = sum(dry[0] < wash[1] for wash, dry in zip(washes, dries, strict=False))
        return early + max(len(dries) - len(washes), 0)

    def _judge_deadlines(self, local: datetime) -> None:
        late = [
            name
            for name, (_, due_h, _) in MACHINES.items()
            if local.hour == due_h and len(self.machines[name].finished) < self.loadings[name]
        ]
        if local.hour == CAR_HOURS[1] and self.car.plugged and self.car.level_pct < CAR_PCT[1] - 1:
            late.append("Car")
        if local.hour == PUMP_WINDOW[1]:
            window = timedelta(hours=PUMP_WINDOW[1] - PUMP_WINDOW[0])
            runs = ((max(start, self.now - window), end) for start, end in self.pump.switch.runs)
            on_s = sum(max((end - start).total_seconds(), 0) for start, end in runs)
            if on_s < PUMP_HOURS * 3600 - 120:
                late.append("Pump")
        self.missed += [f"{name} {local:%Y-%m-%d}" for name in late]

    def account(self, worth: float) -> dict[str, Any]:
        """Return the cost, with each kWh stored since the start at this worth, and the service."""
        repeats = (len(self.machines[name].finished) - self.loadings[name] for name in MACHINES)
        over_s = sum(seconds for kw, seconds in self.seconds_at_kw.items() if kw > LIMIT_KW + 0.05)
        return {
            "cost": self.bill - worth * (self.stored_kwh() - self._stored_kwh),
            "missed": self.missed,
            "cut_cycles": sum(machine.cut_by_command for machine in self.machines.values()),
            "repeated_runs": sum(max(count, 0) for count in repeats),
            "outside_band_kh": self.outside_band_kh,
            "mean_c": self._comfort_kh / max(self._comfort_h, 1),
            "hottest_tank_c": self._hottest_tank_c,
            "limit_breaches": sum(4 * kwh > LIMIT_KW for kwh in self.imported_kwh.values()),
            "overloads": self.overloads,
            "overload_minutes": over_s / 60,
            "overheated_rooms": self.overheated_rooms,
            "broken_orderings": self.broken_orderings,
            "hours": self._hours,
        }
