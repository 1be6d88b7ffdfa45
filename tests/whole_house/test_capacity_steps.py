"""A Norwegian house with a car and an oven, for as many days as its fee is on."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import HOUR, at
from tests.loads import add
from tests.sources.bill.rules import add_rule

# Elvia's, at ten kroner to the euro.
STEPS = {0: 15, 2: 25, 5: 42, 10: 58.5}
CHEAP = 0.10
HOUSE_KW = 0.6
NIGHTS = (1, 2, 3)


def billed_kw(house):
    hours_kwh = defaultdict(float)
    for quarter, kwh in house.imported_kwh.items():
        hours_kwh[quarter // 4] += kwh
    days_kw = defaultdict(float)
    for hour, kwh in hours_kwh.items():
        day = dt_util.as_local(dt_util.utc_from_timestamp(hour * 3600)).date()
        days_kw[day] = max(days_kw[day], kwh)
    return fmean(sorted(days_kw.values())[-3:])


# Under 5 kW, 11 of its 27.5 kWh miss the cheap hours. The next step costs 17.
@pytest.mark.parametrize(("usual", "low_kw", "high_kw"), [(0.15, 4.5, 5), (2.5, 7, 10)])
async def test_it_stays_under_its_step_unless_going_over_pays(home, usual, low_kw, high_kw):
    home.jump(at("22:00"))
    nights = [(at("01:00", day), at("05:00", day), CHEAP) for day in NIGHTS]

    def days(moment):
        price = CHEAP if any(start <= moment < end for start, end, _ in nights) else usual
        # A fridge goes on and off.
        house_kw = HOUSE_KW + (0.05 if moment.minute % 20 < 10 else -0.05)
        return replace(made_up(moment), house_kw=house_kw, spot_eur_mwh=(price - 0.17) / 1.19e-3)

    home.hass.config.country = "NO"
    home.house.days = days
    home.prices(*nights, usual=usual)
    grid_sensor(home.house)
    oven = SwitchedLoad(home.house, "Oven", 3)
    await home.site(grid_power_entity="sensor.grid_power", base_load_kw=HOUSE_KW, horizon_h=12)
    steps = [{"from_kw": from_kw, "fee": fee} for from_kw, fee in STEPS.items()]
    await add_rule(home, "capacity_steps", steps=steps)
    car = await add.car(home, 30, current=True, meter=True, ready_by="07:00")
    for day in NIGHTS:
        # Nothing foretells this, and it comes while the car charges.
        await home.until(at("02:20", day))
        oven.switch.by_hand(True)
        await home.until(at("02:55", day))
        oven.switch.by_hand(False)
        await home.until(at("07:00", day))
        assert car.level_pct > 79.5
        car.leave()
        if day < NIGHTS[-1]:
            await home.restart(down=15 * HOUR)
            car.arrive(30)
    print(f"\n{billed_kw(home.house):.2f} kW, energy {home.house.bill:.2f}")
    print(f"saved {home.number('sensor.slotwise_savings'):.2f}")
    assert low_kw < billed_kw(home.house) < high_kw
    assert home.number("sensor.slotwise_peak") == pytest.approx(billed_kw(home.house), abs=0.02)
