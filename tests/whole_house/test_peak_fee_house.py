"""PV, a battery, a car and a peak fee, against self-use and charging on arrival."""

from dataclasses import replace
from datetime import date

from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.appliances import Car
from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.days import made_up
from dev.simulation.feeds import grid_sensor, price_sensor, solar_sensor
from dev.simulation.forms import async_add_site
from dev.simulation.host import DAY, at
from dev.simulation.house import House
from tests.loads import add
from tests.seasons import days_from

PEAK_PRICE = 4
FREE_KW = 5
WEAR = 0.03


def peak_kw(house):
    return 4 * max(house.imported_kwh.values())


def commute(house, car):
    def live(now):
        local = dt_util.as_local(now)
        if (local.hour, local.minute) == (7, 15):
            car.left_pct = car.level_pct
            car.leave()
        elif (local.hour, local.minute) == (17, 30):
            car.arrive(45)

    car.leave()
    house.routines.append(live)


# In January the house's load is steady and known, so the lowest peak is it plus the car's 6 A.
@pytest.mark.parametrize(
    ("first_day", "house_kw", "least_kw"),
    [(None, None, FREE_KW), (date(2023, 1, 16), 1.5, 5.64), (date(2023, 9, 10), None, FREE_KW)],
    ids=["made_up", "january", "september"],
)
@pytest.mark.full_effort
async def test_pays_less_without_losing_cycles_or_avoidable_peaks(
    home, first_day, house_kw, least_kw
):
    real = days_from(first_day, at("00:00")) if first_day else made_up

    def days(moment):
        return replace(real(moment), house_kw=house_kw) if house_kw else real(moment)

    home.house, plain = (House(home.hass, days, pv_peak_kw=6, export_price=0.08) for _ in range(2))
    plain_car = Car(plain, "Plain car", power_kw=11, capacity_kwh=55, level_pct=80, efficiency=1)
    plain_battery = HomeBattery(plain, "Plain inverter", 10)
    plain.routines.append(lambda _: plain_car.switch.set(plain_car.level_pct < 80))
    price_sensor(home.house), solar_sensor(home.house), grid_sensor(home.house)
    await home.house.async_start()
    site = {
        "pv_entities": ["sensor.solar_forecast"],
        "export_tariff": "fixed",
        "peak": {"peak_price": PEAK_PRICE, "peak_free_kw": FREE_KW},
        "advanced": {
            "base_load_kw": house_kw or 0.5,
            "horizon_h": 24,
            "grid_power_entity": "sensor.grid_power",
        },
    }
    home.entry = await async_add_site(
        home.hass, site, {"entity_id": "sensor.electricity_price"}, {"price": 0.08}
    )
    car = await add.car(home, 80, current=True, meter=True)
    battery = await add.battery(home, 10, advanced={"wear_cost": WEAR})
    await plain.async_start()
    commute(home.house, car), commute(plain, plain_car)
    losing = []

    def judge(now):
        """Bought energy must have a later use that pays for it, at the prices known now."""
        if (
            battery.mode.current_option == OPTIONS["charge"]
            and battery.power_kw > 0.1
            and home.house.grid_kw > 0.3
        ):
            known = home.entry.runtime_data.coordinator.active_plan.inputs.import_price
            if home.house.quarter.import_price / 0.9 + WEAR > known.max():
                losing.append(now)

    home.house.routines.append(judge)
    await home.run(DAY)
    plain.stop()

    def total(house, store, vehicle):
        left_kwh = store.level_pct / 10 + vehicle.left_pct * 0.55
        return house.bill + WEAR * store.delivered_kwh - 0.25 * left_kwh

    ours = total(home.house, battery, car)
    theirs = total(plain, plain_battery, plain_car)
    print(f"\n{first_day}: energy and wear {ours - theirs:+.2f} on {plain.bill:.2f}")
    print(f"peak {peak_kw(home.house):.2f} kW for {peak_kw(plain):.2f}")
    print(f"{len(battery.mode.commands)} + {len(battery.charge_limit.commands)} writes")
    fees = [PEAK_PRICE * max(peak_kw(house), FREE_KW) for house in (home.house, plain)]
    assert ours + fees[0] < theirs + fees[1]
    assert (car.left_pct > 79.5, losing) == (True, [])
    assert peak_kw(home.house) <= least_kw + 0.05
