"""A building with an inverter heat pump under Slotwise, beside twins that are left alone."""

from dataclasses import dataclass, replace
from datetime import date

from homeassistant.util import dt as dt_util
import numpy as np
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from dev.simulation.days import hourly_means
from dev.simulation.feeds import Weather, price_sensor
from dev.simulation.forms import async_add_site
from dev.simulation.heat_pumps import CurvePump, RoomControlledPump
from dev.simulation.host import DAY, MINUTE, at
from dev.simulation.house import House
from dev.simulation.rooms import HEAVY_HOUSE, Building, heating_cop
from tests.seasons import days_from

IDEAL_C = 20.5
RADIATORS = replace(HEAVY_HOUSE, floor_kwh_per_k=0, walls_kwh_per_k=8)
WINTER = date(2023, 1, 9)


def priced(price_of_hour, outdoor_c=2):
    """Return days with these prices by the local hour, no sun and steady weather."""

    def change(quarter, moment):
        spot = (price_of_hour(dt_util.as_local(moment).hour) - 0.17) / 1.19 * 1000
        return replace(quarter, spot_eur_mwh=spot, outdoor_c=outdoor_c, irradiance_w_m2=0)

    return change


THREE_PRICES = priced(lambda hour: 0.22 if hour < 6 else 0.42 if 17 <= hour < 21 else 0.30)


def flat(quarter, moment):
    return replace(quarter, spot_eur_mwh=110)


def as_it_was(quarter, moment):
    return quarter


class Household:
    """A house with one pump, and its record."""

    def __init__(self, hass, days, way, fabric, holds_c, name):
        self.house = House(hass, days)
        self.room = Building(self.house, name, fabric, holds_c)
        make = RoomControlledPump if way == "setpoint" else CurvePump
        self.pump = make(self.room, f"{name} pump", 40 * fabric.loss_kw_per_k, holds_c)
        self.seen_c = []
        self.house.routines.append(lambda _: self.seen_c.append(self.room.temperature_c))
        self.begin()

    def begin(self):
        self.house.bill = 0
        self.seen_c.clear()
        self._began_c = self.room.mass_c

    def cost(self, price):
        """Return the bill, less the worth of the heat that the building has gained."""
        gained_kwh = (self.room.mass_c - self._began_c) * self.room.capacity_kwh_per_k
        return self.house.bill - gained_kwh / heating_cop(self.house.quarter.outdoor_c) * price

    @property
    def write_times(self):
        controls = getattr(self.pump, "controls", None) or [self.pump.thermostat]
        return sorted(moment for control in controls for moment, _ in control.commands)


@dataclass
class Result:
    cost: float
    # That of the pump left alone, at the same mean temperature.
    alone: float
    mean_c: float
    span_c: tuple[float, float]
    most_writes: int
    savings: float

    @property
    def gain(self):
        return 1 - self.cost / self.alone

    def __str__(self):
        return (
            f"{self.cost:.2f} against {self.alone:.2f} ({self.gain:+.1%}) at {self.mean_c:.2f} °C "
            f"({self.span_c[0]:.1f} to {self.span_c[1]:.1f}), {self.most_writes} writes, "
            f"savings {self.savings:.2f} of {self.alone - self.cost:.2f}"
        )


def answers_for(way, pump, room):
    """Return the answers to the room's form and to its unit's."""
    unit = {"type": "heat_pump", "power_kw": pump.rated_kw, "power_entity": pump.meter.entity_id}
    if way == "setpoint":
        return {"devices": [pump.thermostat.entity_id]}, unit
    sensor = {"temperature_entity": room.sensor.entity_id}
    options = {"lowered": "off", "normal": "normal", "raised": "boost"}
    if way == "offset":
        return {"devices": [pump.offset.entity_id], **sensor}, unit
    if way == "sg_ready":
        devices = [contact.entity_id for contact in pump.contacts]
        return {"devices": devices, "steering": way, **sensor}, unit
    if way == "select":
        unit |= {f"{state}_option": option for state, option in options.items()}
        return {"devices": [pump.mode.entity_id], **sensor}, unit
    for state, option in options.items():
        data = {"entity_id": pump.mode.entity_id, "option": option}
        unit[f"{state}_actions"] = [{"action": "select.select_option", "data": data}]
    return {"steering": way, **sensor}, unit


class PumpTrial:
    """Some days left alone, as history, and then Slotwise at its defaults."""

    def __init__(self, home, way, prices=as_it_was, fabric=HEAVY_HOUSE, first_day=WINTER):
        self.home = home
        self.way = way
        hass = home.hass
        home.jump(at("00:00").replace(month=first_day.month, day=first_day.day))
        hass.config.latitude = 52.4
        hass.config.longitude = 13.1
        weather = hourly_means(days_from(first_day, dt_util.utcnow()))
        self.days = lambda moment: replace(prices(weather(moment), moment), house_kw=0)
        self.ours = Household(hass, self.days, way, fabric, IDEAL_C, "Living")
        self.twins = [
            Household(hass, self.days, way, fabric, IDEAL_C + offset_k, "Twin")
            for offset_k in (-1, 0, 1)
        ]
        for twin in self.twins:
            twin.house.entities.clear()
        home.house = self.ours.house

    async def set_up(self, history_days=4, *, metered=True, unit=None, site=None, **more):
        home = self.home
        price_sensor(home.house)
        Weather(home.house, "Home")
        await home.house.async_start()
        home.house.stop()
        for _ in range(history_days * 144):
            home.freezer.tick(10 * MINUTE)
            home.house.advance()
            home.house.publish()
        await async_wait_recording_done(home.hass)
        first = {"outdoor_entity": "weather.home", "advanced": {"base_load_kw": 0}, **(site or {})}
        home.entry = await async_add_site(
            home.hass, first, {"entity_id": "sensor.electricity_price"}
        )
        answers, own = answers_for(self.way, self.ours.pump, self.ours.room)
        if not metered:
            del own["power_entity"]
        area_m2 = 700 * self.ours.room.fabric.loss_kw_per_k
        answers = {"area_m2": area_m2, **answers, **more}
        self.id = await home.add("room", "Living", own | (unit or {}), **answers)
        return self

    async def measure(self, days):
        home = self.home
        start = home.house.now
        for item in (self.ours, *self.twins):
            item.house.advance()
            item.begin()
        savings = home.number("sensor.living_savings")
        for _ in range(days * 48):
            await home.run(30 * MINUTE - MINUTE / 100)
            for twin in self.twins:
                twin.house.advance()
                twin.seen_c.append(twin.room.temperature_c)
        price = np.mean([self.days(start + n * DAY / 24).import_price for n in range(24 * days)])
        mean_c = np.mean(self.ours.seen_c)
        means_c = [np.mean(twin.seen_c) for twin in self.twins]
        costs = [twin.cost(price) for twin in self.twins]
        times = self.ours.write_times
        return Result(
            cost=self.ours.cost(price),
            alone=float(np.polyval(np.polyfit(means_c, costs, 2), mean_c)),
            mean_c=mean_c,
            span_c=(min(self.ours.seen_c), max(self.ours.seen_c)),
            most_writes=max((sum(a <= b < a + DAY for b in times) for a in times), default=0),
            savings=home.number("sensor.living_savings") - savings,
        )
