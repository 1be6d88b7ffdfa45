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
    # A meter that stood quite still would be taken for frozen.
    home.house.days = lambda moment: replace(made_up(moment), house_kw=1 - moment.minute % 2 / 50)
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


async def test_a_slow_inverter_is_waited_for_while_the_car_starts(home):
    await house(home, 15)
    battery = await add.battery(home, 40)
    await home.call("turn_off", "switch.slotwise_control")
    battery.mode.delay_s = 40
    car = await add.car(home, 10, current=True, meter=True, ready_by="16:00")
    await home.until(at("12:20"))
    battery.mode.commands.clear()
    await home.call("turn_on", "switch.slotwise_control")
    await home.run(30 * MINUTE)
    assert OPTIONS["self_use"] not in options(battery)
    assert (car.power_kw > 8, battery.power_kw >= 0) == (True, True)


@pytest.mark.parametrize("metered", [True, False])
async def test_what_it_gives_while_it_helps_is_no_room_for_a_car_or_for_charging(home, metered):
    oven = await house(home, 7)
    battery = await add.battery(home, 80, metered=metered)
    car = await add.car(home, 60, current=True, meter=True, ready_by="18:00")
    await home.until(at("12:20"))
    await bake(home, oven, 6.5, 2)
    battery.mode.commands.clear()
    before_kwh = car.energy_kwh
    await home.run(40 * MINUTE)
    assert (options(battery), car.energy_kwh) == ([], before_kwh)
    await bake(home, oven, 0, 20)
    assert (car.power_kw > 4, battery.power_kw >= 0) == (True, True)


async def test_the_power_is_put_back_only_once_the_charging_has_ended(home):
    oven = await house(home, 4)
    battery = await add.battery(home, 10)
    await home.until(at("12:32"))
    battery.mode.delay_s = 15
    await bake(home, oven, 2.8, 3)
    assert options(battery)[:2] == [OPTIONS["charge"], OPTIONS["hold"]]
    assert 5000 in [watts for _, watts in battery.charge_limit.commands]
    assert home.house.peak_kw < 7


async def test_it_goes_up_only_once_a_slow_car_has_come_down(home):
    await house(home, 14)
    battery = await add.battery(home, 10)
    car = await add.car(home, 10, current=True, meter=True, ready_by="17:00")
    car.current.delay_s = 25
    car.switch.delay_s = 25
    await home.until(at("12:20"))
    await home.action("override", car.id, state="off", duration={"hours": 1})
    await home.run(5 * MINUTE)
    assert (battery.power_kw > 4, home.house.peak_kw <= 14) == (True, True)
