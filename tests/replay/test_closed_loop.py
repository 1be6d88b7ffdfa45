"""A house under Slotwise beside its twin, whose meters are then replayed."""

from collections import defaultdict
from datetime import date, datetime, time
import os
from random import Random
from statistics import fmean

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.appliances import Car, SwitchedLoad
from dev.simulation.batteries import HomeBattery
from dev.simulation.days import hourly_means, made_up, quarter_start, read_csv
from dev.simulation.entities import Sensor
from dev.simulation.feeds import price_sensor, solar_sensor
from dev.simulation.forms import async_add_site
from dev.simulation.host import BERLIN, DAY, HOUR, MINUTE, SHARED, START
from dev.simulation.house import House
from dev.simulation.tanks import KWH_PER_K, Tank
from tests.loads import add
from tests.replay.past import dashboard, record, replay

# Days of the data set, such as 2023-01-16,2023-05-15: three days from each, at full effort.
FIRST_DAYS = [item for item in os.environ.get("SLOTWISE_REPLAY_FROM", "").split(",") if item]
CASES = [pytest.param(day, 3, marks=pytest.mark.full_effort) for day in FIRST_DAYS] or [(None, 2)]
EXPORT_PRICE = 0.08
POWER = SensorDeviceClass.POWER


class SmallHouse(House):
    """Panels, a battery, a car, a tank and a pump. Left alone, each starts when it may."""

    def __init__(self, hass, days, end):
        super().__init__(hass, days, pv_peak_kw=8, export_price=EXPORT_PRICE)
        self.car = Car(self, "Car", power_kw=11.04, capacity_kwh=60, level_pct=80)
        self.car.plugged = False
        self.tank = Tank(self, "Tank", 55)
        self.tank.setpoint_c = 55.5
        self.tank_meter = Sensor(self, "Tank power", lambda: self.tank.power_kw, "kW", POWER)
        self.pump = SwitchedLoad(self, "Pump relay", 0.9)
        self.pump_meter = self.pump.meter
        self.battery = HomeBattery(self, "Inverter")
        self.left_alone = True
        self._end = end
        self.routines.append(self._live)
        self.readings = defaultdict(lambda: defaultdict(list))

    def _live(self, now):
        local = dt_util.as_local(now)
        # On the last evening the car stays away, since its charge would end after the run.
        if (local.hour, local.minute) == (18, 0) and now + DAY / 2 < self._end:
            self.car.arrive(Random(local.toordinal()).uniform(45, 65))
        elif (local.hour, local.minute) == (7, 0):
            self.car.leave()
        if self.left_alone:
            self.car.switch.set(self.car.level_pct < 80)
            self.tank.switch.set(True)
            self.pump.switch.set(8 <= local.hour < 13)

    def live_a_while(self, _=None):
        """Catch up with the clock, and read the meters."""
        self.advance()
        for routine in self.routines:
            routine(self.now)
        self.publish()
        readings = {
            ("sensor.bought", "kWh"): max(self.grid_kw, 0),
            ("sensor.sold", "kWh"): max(-self.grid_kw, 0),
            ("sensor.sun", "kWh"): self.pv_kw(self.now),
            ("sensor.charged", "kWh"): max(self.battery.power_kw, 0),
            ("sensor.discharged", "kWh"): max(-self.battery.power_kw, 0),
            ("sensor.car_charger_power", "kW"): self.car.power_kw,
            ("sensor.tank_power", "kW"): self.tank.power_kw,
            ("sensor.tank_temperature", "°C"): self.tank.temperature_c,
            ("sensor.pump_relay_power", "kW"): self.pump.power_kw,
            ("sensor.house_power", "kW"): self.quarter.house_kw,
            ("sensor.electricity_price", "EUR/kWh"): self.quarter.import_price,
        }
        for key, value in readings.items():
            self.readings[key][self.now.replace(minute=0, second=0, microsecond=0)].append(value)

    async def record(self, home, *names):
        for (name, unit), hours in self.readings.items():
            if name in names or not names:
                await record(home, name, unit, {key: fmean(hour) for key, hour in hours.items()})

    @property
    def stored_kwh(self):
        return self.battery.level_pct / 10 * 0.95 + self.tank.temperature_c * KWH_PER_K


async def hand_over(home, house):
    house.left_alone = False
    house.tank.setpoint_c = 75
    price_sensor(house)
    solar_sensor(house, lambda day: max(Random(day.toordinal()).gauss(1, 0.25), 0))
    Sensor(house, "Solar power", lambda: round(house.pv_kw(house.now), 2), "kW", POWER)
    Sensor(house, "House power", lambda: house.quarter.house_kw, "kW", POWER)
    await house.async_start()
    sensors = {"pv_power_entity": "sensor.solar_power", "house_power_entity": "sensor.house_power"}
    site = {"export_tariff": "fixed", "pv_entities": ["sensor.solar_forecast"], "sensors": sensors}
    prices = {"entity_id": "sensor.electricity_price"}
    home.entry = await async_add_site(home.hass, site, prices, {"price": EXPORT_PRICE})
    car = house.car
    await home.add(
        "ev",
        "Car",
        control_entity=car.switch.entity_id,
        plug_entity=car.plug.entity_id,
        level_entity=car.level.entity_id,
        power_kw=11.04,
        advanced={"current_entity": car.current.entity_id, "power_entity": car.meter.entity_id},
    )
    await home.add(
        "water_heater",
        "Tank",
        control_entity=house.tank.switch.entity_id,
        temperature_entity=house.tank.sensor.entity_id,
        advanced={"hygiene": False, "power_entity": house.tank_meter.entity_id},
    )
    await home.add(
        "interruptible",
        "Pump",
        control_entity=house.pump.switch.entity_id,
        power_kw=0.9,
        run_time={"hours": 5},
        start="08:00",
        end="22:00",
        advanced={"power_entity": house.pump_meter.entity_id},
    )
    await add.battery(home, device=house.battery)


@pytest.mark.parametrize(("first_day", "count"), CASES)
async def test_the_saving_is_that_of_the_closed_loop(home, first_day, count):
    days = hourly_means(made_up)
    if first_day:
        rows = await home.hass.async_add_executor_job(read_csv, SHARED / "data/odd_months_2023.csv")
        days = hourly_means(lambda moment: rows[quarter_start(moment)])
    day = date.fromisoformat(first_day) if first_day else START.date()
    start = dt_util.as_utc(datetime.combine(day, time(), BERLIN))
    end = start + count * DAY
    home.jump(start - 7 * DAY)
    home.house = SmallHouse(home.hass, days, end)
    twin = SmallHouse(home.hass, days, end)
    houses = (home.house, twin)
    while dt_util.utcnow() < start:
        home.freezer.tick(5 * MINUTE)
        for house in houses:
            house.live_a_while()
    await twin.record(home, "sensor.house_power")
    for house in houses:
        house.bill = 0
    home.house.routines.append(twin.live_a_while)
    await hand_over(home, home.house)
    await home.until(end)
    worth = fmean(days(start + hour * HOUR).import_price for hour in range(24 * count))
    saved = twin.bill - home.house.bill + worth * (home.house.stored_kwh - twin.stored_kwh)

    await twin.record(home)
    await dashboard(home)
    result = await replay(home, count)
    print(f"\n{day}: bill {twin.bill:.2f}, saved {saved:.2f}, replayed {result['saving']:.2f}")
    assert result["bill"] == pytest.approx(twin.bill, abs=0.1)
    assert result["saving"] == pytest.approx(saved, rel=0.15)
