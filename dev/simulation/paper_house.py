"""The house of Arikiez et al. (2017), Tables 1, 2, 5 and 6, and the people in it."""

from datetime import datetime
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util, slugify

from .appliances import Car, Machine, SwitchedLoad
from .days import Days, made_up
from .forms import async_add_load, async_add_site
from .house import House
from .rooms import Room, Thermostat

PV_PEAK_KW = 4.1
EXPORT_PRICE = 0.05
UNIT_KW = 2.3
TIME_CONSTANT_H = 12.25
# Name: kW, hours of run time (our choice), and the window's first and last hour.
SWITCHED = {"Water heater": (3.1, 2, 1, 7), "Towel radiator": (1.5, 1, 1, 17)}
# Name: type, the window's first and last hour, and the phases in minutes and kW.
MACHINES: dict[str, tuple[str, int, int, list[tuple[float, float]]]] = {
    "Dishwasher": ("dishwasher", 20, 7, [(5, 0.2), (15, 2.7), (15, 0.2), (20, 2.7), (5, 0.2)]),
    "Washing machine": ("washer", 23, 12, [(10, 2.2), (20, 0.28), (10, 2.2), (20, 0.28)]),
    "Dryer": ("dryer", 1, 13, [(15, 3.2), (10, 0.28), (5, 0), (20, 3.2), (10, 0.28)]),
    "Cooker": ("cooker", 18, 20, [(60, 2.5)]),
}
# Name: the number of units, and the kelvin that one kW holds (the paper's efficiency over k).
ROOMS = {"Living room": (3, 10 / 0.98), "Master bedroom": (2, 20 / 0.98), "Bedroom": (1, 30 / 0.98)}
COMFORT_HOURS = ((5, 12), (14, 23))
BAND_C = (18, 22)
IDEAL_C = 20
FLOOR_C = 10
# Below the ideal, so that the plain house is never the dearer for being warmer.
PLAIN_C = 19.5
CAR_HOURS = (18, 7)
CAR_ARRIVES_PCT = 12.5


def _clock(hour: int) -> str:
    return f"{hour:02}:00:00"


class PaperHouse(House):
    """The devices. The car comes and goes by itself; a subclass says how the rest is run."""

    def __init__(self, hass: HomeAssistant, days: Days = made_up, prefix: str = "") -> None:
        """Build the house; `prefix` lets a second one stand beside it."""
        super().__init__(hass, days, pv_peak_kw=PV_PEAK_KW, export_price=EXPORT_PRICE)
        self.switched = {
            name: SwitchedLoad(self, f"{prefix}{name} relay", power_kw)
            for name, (power_kw, *_) in SWITCHED.items()
        }
        self.machines = {
            name: Machine(self, f"{prefix}{name} plug", phases)
            for name, (*_, phases) in MACHINES.items()
        }
        self.car = Car(
            self,
            f"{prefix}Car",
            power_kw=4.2,
            capacity_kwh=16,
            level_pct=CAR_ARRIVES_PCT,
            efficiency=1,
        )
        self.car.plugged = not CAR_HOURS[1] <= dt_util.as_local(self.now).hour < CAR_HOURS[0]
        self.departures_pct: list[float] = []
        self.rooms: dict[str, Room] = {}
        for name, (units, lift_c_per_kw) in ROOMS.items():
            room = Room(
                self, prefix + name, time_constant_h=TIME_CONSTANT_H, lift_c_per_kw=lift_c_per_kw
            )
            for number in range(1, units + 1):
                Thermostat(room, f"{prefix}{name} unit {number}", UNIT_KW)
            self.rooms[name] = room
        self.routines.append(self._live)

    def _live(self, now: datetime) -> None:
        local = dt_util.as_local(now)
        if local.minute:
            return
        if local.hour == CAR_HOURS[0]:
            self.car.arrive(CAR_ARRIVES_PCT)
        if local.hour == CAR_HOURS[1]:
            self.departures_pct.append(self.car.level_pct)
            self.car.leave()
        self.on_the_hour(local.hour)

    def on_the_hour(self, hour: int) -> None:
        """Do what the residents, or their timers, do at this hour."""


class PlainHouse(PaperHouse):
    """The house without Slotwise: timers start everything as its window opens."""

    def on_the_hour(self, hour: int) -> None:
        """Set every switch and thermostat by the clock."""
        self.car.switch.set(True)
        for name, (_, hours, start, _) in SWITCHED.items():
            self.switched[name].switch.set(start <= hour < start + hours)
        for name, (_, start, _, _) in MACHINES.items():
            self.machines[name].switch.set(hour == start)
        # An hour early, so that the rooms are warm in time.
        warm = any(start - 1 <= hour < end for start, end in COMFORT_HOURS)
        for room in self.rooms.values():
            for unit in room.thermostats:
                unit.setpoint_c = PLAIN_C if warm else FLOOR_C


class ManagedHouse(PaperHouse):
    """The house with Slotwise: the residents load the machines, and cook when it suggests."""

    def __init__(self, hass: HomeAssistant, days: Days = made_up) -> None:
        """Add the cook."""
        super().__init__(hass, days)
        self.routines.append(self._cook)

    def _cook(self, _: datetime) -> None:
        cooker = self.machines["Cooker"]
        suggested = self.hass.states.is_state("binary_sensor.cooker_should_run", "on")
        cooker.switch.set(cooker.started_at is not None or (suggested and not cooker.switch.is_on))

    def on_the_hour(self, hour: int) -> None:
        """Load the dishwasher after dinner, and the laundry at night."""
        for name, at_hour in (("Dishwasher", 20), ("Washing machine", 23), ("Dryer", 23)):
            if hour == at_hour:
                self.load(name)

    def load(self, name: str) -> None:
        """Tell Slotwise that a machine is loaded."""
        target = {"entity_id": f"switch.{slugify(name)}_loaded"}
        self.hass.async_create_task(self.hass.services.async_call("switch", "turn_on", target))

    async def async_set_up_slotwise(self, **advanced: Any) -> ConfigEntry:
        """Configure the whole house through the real flows. The feeds must be there."""
        hass = self.hass
        site = {
            "import_tariff": "entity",
            "export_tariff": "fixed",
            "pv_entities": ["sensor.solar_forecast"],
            "outdoor_entity": "weather.home",
            "advanced": {"base_load_kw": 0.5, **advanced},
        }
        entry = await async_add_site(
            hass, site, {"entity_id": "sensor.electricity_price"}, {"price": EXPORT_PRICE}
        )
        for name, (power_kw, hours, start, end) in SWITCHED.items():
            answers = {
                "name": name,
                "control_entity": self.switched[name].switch.entity_id,
                "power_kw": power_kw,
                "run_time": {"hours": hours},
                "start": _clock(start),
                "end": _clock(end),
            }
            await async_add_load(hass, entry, "interruptible", answers)
        ids: dict[str, str] = {}
        for name in MACHINES:
            ids[name] = await async_add_load(hass, entry, "cycle", self._machine_answers(name, ids))
        await async_add_load(hass, entry, "ev", self._car_answers())
        for name, (units, _) in ROOMS.items():
            unit = {"type": "heat_pump", "power_kw": UNIT_KW}
            await async_add_load(hass, entry, "room", self._room_answers(name), *[unit] * units)
        return entry

    def _machine_answers(self, name: str, ids: dict[str, str]) -> dict[str, Any]:
        appliance, start, end, _ = MACHINES[name]
        schedule: dict[str, Any] = {"not_before": _clock(start)}
        answers = {
            "name": name,
            "appliance": appliance,
            "duration": {"hours": 1},
            "ready_by": _clock(end),
            "schedule": schedule,
        }
        if appliance == "cooker":
            schedule["weekdays"] = WEEKDAYS
        else:
            answers["control_entity"] = self.machines[name].switch.entity_id
        if appliance == "dryer":
            answers["after"] = ids["Washing machine"]
        return answers

    def _car_answers(self) -> dict[str, Any]:
        car = self.car
        return {
            "name": "Car",
            "control_entity": car.switch.entity_id,
            "power_kw": car.most_kw,
            "plug_entity": car.plug.entity_id,
            "level_entity": car.level.entity_id,
            "capacity_kwh": car.capacity_kwh,
            "target_level": 100,
            "ready_by": _clock(CAR_HOURS[1]),
            "advanced": {"losses_pct": 0},
        }

    def _room_answers(self, name: str) -> dict[str, Any]:
        room = self.rooms[name]
        lift_c = room.lift_c_per_kw * UNIT_KW * len(room.thermostats)
        return {
            "name": name,
            "devices": [unit.entity_id for unit in room.thermostats],
            "min_c": BAND_C[0],
            "ideal_c": IDEAL_C,
            "max_c": BAND_C[1],
            "periods": [
                {"start": _clock(start), "end": _clock(end)} for start, end in COMFORT_HOURS
            ],
            # As a householder would measure them: to the nearest half degree.
            "advanced": {
                "floor_c": FLOOR_C,
                "cooling_c_per_h": round(2 * 20 / TIME_CONSTANT_H) / 2,
                "warming_c_per_h": round(2 * lift_c / TIME_CONSTANT_H) / 2,
            },
        }
