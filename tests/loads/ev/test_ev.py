"""Cars, through Home Assistant."""

import pytest

from dev.simulation.host import MINUTE, at, minutes, rounded
from tests.loads import add

NIGHT = (at("01:00", 1), at("04:00", 1), 0.05)
SOON = (at("13:00"), at("16:00"), 0.05)


async def test_charges_to_the_target_in_the_cheap_hours(home):
    await home.site(NIGHT)
    car = await add.car(home, 20)
    assert home.number("sensor.car_remaining") == 33
    await home.until(at("06:45", 1))
    assert car.level_pct == pytest.approx(80, abs=0.5)
    assert rounded(car.switch.runs) == [NIGHT[:2]]
    assert (home.status("car"), len(home.events("car", "finished"))) == (("done", "need_met"), 1)


async def test_losses_are_made_up(home):
    await home.site(SOON)
    car = await add.car(
        home, 44, level_entity=None, schedule={"energy_kwh": 19.8}, advanced={"losses_pct": 10}
    )
    await home.until(at("18:00"))
    assert car.energy_kwh == pytest.approx(22, abs=0.05)


async def test_energy_delivered_survives_a_restart(home):
    await home.site(SOON)
    car = await add.car(home, level_entity=None, schedule={"energy_kwh": 22})
    await home.until(at("14:10"))
    await home.restart(down=5 * MINUTE)
    await home.until(at("20:00"))
    assert (car.energy_kwh, len(car.switch.runs)) == (pytest.approx(22, abs=0.05), 1)


async def test_moving_the_car_repeats_nothing_but_a_trip_does(home):
    await home.site()
    car = await add.car(home, level_entity=None, schedule={"energy_kwh": 5.5})
    for leave, back, total_kwh in (("13:00", "13:05", 5.5), ("15:00", "17:00", 11)):
        await home.until(at(leave))
        car.leave()
        await home.until(at(back))
        assert home.status("car") == ("idle", "unplugged")
        car.arrive(40)
        await home.run(60 * MINUTE)
        assert car.energy_kwh == pytest.approx(total_kwh, abs=0.05)


async def test_an_unavailable_level_is_not_an_empty_battery(home):
    await home.site()
    car = await add.car(home, 83)
    car.level.set_available(False)
    await home.until(at("15:00"))
    await home.restart()
    await home.until(at("18:00"))
    assert (car.switch.runs, home.status("car")[0]) == ([], "done")


async def test_a_stale_level_is_made_up_by_counting(home):
    await home.site(SOON)
    car = await add.car(home, 40)
    car.level.freeze()
    await home.until(at("19:00"))
    assert car.level_pct == pytest.approx(80, abs=0.5)


@pytest.mark.parametrize("meter", [True, False])
async def test_an_interrupted_charge_is_made_up(home, meter):
    await home.site(SOON)
    car = await add.car(home, 20, meter=meter, ready_by="19:00")
    for clock, accepts in (("14:00", False), ("16:00", True)):
        await home.until(at(clock))
        car.switch.change(lambda accepts=accepts: setattr(car, "accepts", accepts))
    await home.until(at("19:00"))
    assert car.level_pct == pytest.approx(80, abs=0.6)


async def test_the_current_is_lowered_under_the_grid_limit(home):
    await home.site(import_limit_kw=7.5)
    car = await add.car(home, 60, current=True, ready_by="16:00")
    await home.until(at("16:00"))
    assert car.level_pct == pytest.approx(80, abs=0.6)
    assert max(amps for _, amps in car.current.commands) <= 10


async def test_the_target_level_entity(home):
    await home.site(SOON)
    car = await add.car(home, 40)
    await home.call("set_value", "number.car_target_level", value=60)
    await home.until(at("17:00"))
    assert minutes(car.switch.runs) == pytest.approx(60, abs=1)


async def test_the_target_level_entity_comes_and_goes_with_the_sensor(home):
    await home.site()
    car = await add.car(home)
    await home.edit(car.id, level_entity=None, schedule={"energy_kwh": 5})
    assert home.hass.states.get("number.car_target_level") is None
    await home.edit(car.id, level_entity=car.level.entity_id)
    assert home.number("number.car_target_level") == 80


async def test_a_deadline_out_of_reach(home):
    await home.site()
    car = await add.car(home, 20, ready_by="13:00")
    assert home.status("car") == ("at_risk", "energy")
    assert home.shortfall("car")["amount"] == pytest.approx(22, abs=0.02)
    assert car.switch.is_on


async def test_a_departure_beyond_the_horizon_is_no_shortfall(home):
    await home.site(horizon_h=12)
    car = await add.car(home, 20, schedule={"weekdays": ["wed"]})
    await home.until(at("07:00", 2))
    assert (car.level_pct, home.events("car", "at_risk")) == (pytest.approx(80, abs=0.6), [])
