"""The family house under Slotwise, with forecasts that are wrong."""

from datetime import date, datetime
import math
from random import Random

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.util import slugify

from .baselines import Unmanaged
from .batteries import OPTIONS
from .days import Days
from .entities import Sensor
from .family_house import (
    BAND_C,
    CAR_HOURS,
    CAR_KW,
    CAR_KWH,
    CAR_PCT,
    COMFORT_HOURS,
    EXPORT_PRICE,
    FLOOR_C,
    LIMIT_KW,
    MACHINES,
    MODULATED,
    PUMP_HOURS,
    PUMP_KW,
    PUMP_WINDOW,
    ROOMS,
    TANK_C,
)
from .faults import Oven, Victim
from .feeds import Weather, grid_sensor, price_sensor, solar_sensor
from .forms import async_add_load, async_add_site

PV_ERROR = 0.25
TEMPERATURE_ERROR_K = 1.5
# Two waves of these lengths make the temperature's error drift.
DRIFT_HOURS = (37, 83)


class ManagedFamily(Unmanaged):
    """The family house, on timers until Slotwise is set up and takes over."""

    def __init__(self, hass: HomeAssistant, days: Days, *, idealised: bool = True) -> None:
        """Add the feeds and the meters."""
        super().__init__(hass, days, idealised=idealised)
        self.managed = False
        self._told = dict.fromkeys(MACHINES, 0)
        price_sensor(self)
        solar_sensor(self, _pv_factor, knows_clouds=idealised)
        self.grid_meter = grid_sensor(self)
        # It draws nothing until a fault turns it up.
        self.oven = Oven(self)
        Weather(self, "Home").error_k = _temperature_error_k
        power = SensorDeviceClass.POWER
        Sensor(self, "Solar power", lambda: round(self.pv_kw(self.now), 2), "kW", power)
        Sensor(self, "House power", lambda: self.quarter.house_kw, "kW", power)

    @property
    def victims(self) -> list[Victim]:
        """The devices that Slotwise manages."""
        car = self.car
        battery = self.battery
        return [
            *(Victim(name, room, room.thermostats) for name, room in self.rooms.items()),
            *(Victim(name, item, [item.switch]) for name, item in self.machines.items()),
            Victim("Tank", self.tank, [self.tank.switch], [self.tank.sensor]),
            Victim("Pump", self.pump, [self.pump.switch]),
            Victim("Car", car, [car.switch, car.current], [car.level, car.meter], car.meter),
            Victim(
                "Battery",
                battery,
                [battery.mode, battery.charge_limit],
                [battery.level, battery.meter],
                battery.meter,
            ),
        ]

    def run(self, local: datetime) -> None:
        """Tell Slotwise of each load, as soon as it is there to be told."""
        if not self.managed:
            super().run(local)
            return
        for name, count in self.loadings.items():
            target = f"switch.{slugify(name)}_loaded"
            if self._told[name] < count and self.hass.states.is_state(target, "off"):
                self._told[name] = count
                call = self.hass.services.async_call("switch", "turn_on", {"entity_id": target})
                self.hass.async_create_task(call)

    async def async_set_up_slotwise(self, horizon_h: int, **more_site: object) -> ConfigEntry:
        """Configure the whole house through the real flows.

        An idealised one departs from three defaults: `comfort`, `hygiene` and `feed_car`.
        """
        hass = self.hass
        self.managed = True
        self.tank.setpoint_c = TANK_C[1] + 10
        site = {
            "export_tariff": "fixed",
            "pv_entities": ["sensor.solar_forecast"],
            "outdoor_entity": "weather.home",
            "sensors": {
                "pv_power_entity": "sensor.solar_power",
                "house_power_entity": "sensor.house_power",
            },
            "advanced": {
                "import_limit_kw": LIMIT_KW,
                "grid_power_entity": "sensor.grid_power",
                "horizon_h": horizon_h,
            },
            **more_site,
        }
        entry = await async_add_site(
            hass, site, {"entity_id": "sensor.electricity_price"}, {"price": EXPORT_PRICE}
        )
        if self.idealised:
            comfort = {"entity_id": "number.slotwise_comfort", "value": 0}
            await hass.services.async_call("number", "set_value", comfort, blocking=True)

        async def add(kind: str, name: str, *more: dict[str, object], **answers: object) -> str:
            return await async_add_load(hass, entry, kind, {"name": name, **answers}, *more)

        for name, (_, power_kw, area_m2) in ROOMS.items():
            unit: dict[str, object] = {"type": "heat_pump", "power_kw": power_kw}
            if (pump := self.inverter_pump) is not None and name == MODULATED:
                unit |= {"power_kw": pump.rated_kw, "power_entity": pump.meter.entity_id}
            await add(
                "room",
                name,
                unit,
                devices=[self.rooms[name].thermostats[0].entity_id],
                area_m2=area_m2,
                min_c=BAND_C[0],
                max_c=BAND_C[1],
                periods=[{"start": f"{COMFORT_HOURS[0]}:00", "end": f"{COMFORT_HOURS[1]}:00"}],
                advanced={"floor_c": FLOOR_C},
            )
        await add(
            "water_heater",
            "Tank",
            control_entity=self.tank.switch.entity_id,
            temperature_entity=self.tank.sensor.entity_id,
            advanced={"hygiene": False} if self.idealised else {},
        )
        ids: dict[str, str] = {}
        for name, (_, due_h, phases) in MACHINES.items():
            ids[name] = await add(
                "cycle",
                name,
                control_entity=self.machines[name].switch.entity_id,
                duration={"hours": 1},
                ready_by=f"{due_h}:00",
                advanced={"phases": [{"minutes": m, "power_kw": kw} for m, kw in phases]},
                **({"after": ids["Washer"]} if name == "Dryer" else {}),
            )
        await add(
            "interruptible",
            "Pump",
            control_entity=self.pump.switch.entity_id,
            power_kw=PUMP_KW,
            run_time={"hours": PUMP_HOURS},
            start=f"{PUMP_WINDOW[0]}:00",
            end=f"{PUMP_WINDOW[1]}:00",
        )
        car = self.car
        battery = self.battery
        await add(
            "ev",
            "Car",
            control_entity=car.switch.entity_id,
            plug_entity=car.plug.entity_id,
            level_entity=car.level.entity_id,
            capacity_kwh=CAR_KWH,
            power_kw=CAR_KW,
            target_level=CAR_PCT[1],
            ready_by=f"{CAR_HOURS[1]}:00",
            advanced={"current_entity": car.current.entity_id, "power_entity": car.meter.entity_id},
        )
        modes = {f"{mode}_value": OPTIONS[mode] for mode in ("self_use", "hold", "charge")}
        await add(
            "battery",
            "Battery",
            level_entity=battery.level.entity_id,
            control={
                "control_entity": battery.mode.entity_id,
                "charge_power_entity": battery.charge_limit.entity_id,
                **modes,
            },
            permissions={"feed_car": True} if self.idealised else {},
            advanced={"power_entity": battery.meter.entity_id},
        )
        return entry


def _pv_factor(day: date) -> float:
    return max(Random(day.toordinal()).gauss(1, PV_ERROR), 0)


def _temperature_error_k(moment: datetime) -> float:
    waves = (math.sin(2 * math.pi * moment.timestamp() / 3600 / hours) for hours in DRIFT_HOURS)
    return TEMPERATURE_ERROR_K * sum(waves)
