"""A battery that shares the grid limit with a car and an oven."""

from dataclasses import replace

import pytest

from dev.simulation.batteries import OPTIONS
from dev.simulation.days import made_up
from dev.simulation.faults import Oven
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import MINUTE, at
from tests.loads import add

from .test_battery import options

CHEAP_THEN_DEAR = (at("12:00"), at("14:00"), 0.1), (at("14:00"), at("23:00"), 0.6)


async def house(home, limit_kw):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=1)
    oven = Oven(home.house)
    await home.site(
        *CHEAP_THEN_DEAR,
        base_load_kw=1,
        horizon_h=12,
        import_limit_kw=limit_kw,
        grid_power_entity=grid_sensor(home.house).entity_id,
    )
    return oven


async def bake(home, oven, power_kw, minutes):
    home.house.advance()
    oven.rated_kw = power_kw
    home.house.publish()
    await home.run(minutes * MINUTE)


async def test_an_oven_only_turns_the_charging_down(home):
    oven = await house(home, 7)
    battery = await add.battery(home, 10)
    await home.until(at("12:32"))
    assert battery.power_kw == pytest.approx(5)
    await bake(home, oven, 3.2, 10)
    assert 2 <= battery.power_kw <= 2.8
    await bake(home, oven, 0, 10)
    assert battery.power_kw > 4
    assert options(battery) == [OPTIONS["charge"]]
    assert home.house.peak_kw <= 7


@pytest.mark.parametrize("adjustable", [True, False])
async def test_charging_that_has_to_stop_does_not_go_over_to_feeding_the_car(home, adjustable):
    oven = await house(home, 17.5)
    battery = await add.battery(
        home, 10, control={} if adjustable else {"charge_power_entity": None}
    )
    car = await add.car(home, 10, current=True, meter=True, ready_by="17:00")
    await home.until(at("12:47"))
    assert (battery.power_kw > 3, car.power_kw > 10) == (True, True)
    await bake(home, oven, 8, 20)
    assert battery.delivered_kwh < 0.05
    assert car.power_kw > 6
    assert home.house.peak_kw <= 17.5


async def test_it_helps_out_when_stopping_its_charging_is_not_enough(home):
    oven = await house(home, 7)
    battery = await add.battery(home, 10)
    await home.until(at("13:02"))
    await bake(home, oven, 8, 5)
    assert battery.power_kw < -2
    assert home.house.peak_kw <= 7


async def test_an_empty_battery_is_not_told_to_hold_for_a_car(home):
    await house(home, 17.5)
    battery = await add.battery(home, 10, modes=["hold"])
    car = await add.car(home, 10, meter=True, ready_by="17:00")
    await home.until(at("13:00"))
    assert (car.power_kw > 10, options(battery)) == (True, [])


async def test_one_that_gives_below_the_reserve_is_held_all_the_same(home):
    await house(home, 17.5)
    battery = await add.battery(home, 40, modes=["hold"], reserve_pct=40)
    await add.car(home, 10, meter=True, ready_by="17:00")
    await home.until(at("13:00"))
    assert battery.level_pct > 38
