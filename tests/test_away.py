"""Nobody is home until a date, and everything is ready on return."""

import pytest

from dev.simulation.host import HOUR, at, minutes
from tests.loads import add

AWAY = "datetime.slotwise_away_until"
BACK = at("18:00", 3)


async def leave(home, until=BACK):
    await home.call("set_value", AWAY, datetime=until)


async def test_a_room_and_a_tank_rest_and_are_warm_on_return(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home)
    tank = await add.tank(home)
    tank.uses = ()
    await leave(home)
    await home.until(at("12:00", 1))
    await home.restart()
    await home.until(at("12:00", 2))
    assert 14.5 < room.temperature_c < 16.5
    assert minutes(tank.switch.runs) < 16
    assert tank.temperature_c < 45
    await home.until(BACK)
    assert room.temperature_c >= 19
    assert tank.temperature_c >= 45
    assert max(tank.seen_c.values()) >= 59.5
    assert "at_risk" not in home.events("tank") + home.events("study")
    await home.run(HOUR)
    assert home.state(AWAY) == "unknown"


async def test_daily_work_is_done_once_and_a_pond_every_day(home):
    await home.site((at("02:00", 3), at("05:00", 3), 0.10))
    pump = await add.pump(home)
    pond = await add.pump(home, name="Pond", advanced={"runs_while_away": True})
    await leave(home)
    machine = await add.machine(home, schedule={"weekdays": ["mon", "tue", "wed", "thu", "fri"]})
    assert home.status("dishwasher") == ("idle", "away")
    await home.until(BACK)
    assert minutes(pump.switch.runs) == 120
    assert pump.switch.runs[0][0] > at("22:00", 2)
    assert minutes(pond.switch.runs) == pytest.approx(360, abs=0.2)
    assert machine.switch.runs == []
    await home.until(at("07:00", 4))
    assert home.events("dishwasher").count("finished") == 1


async def test_a_car_waits_for_the_cheapest_time_before_the_return(home):
    await home.site((at("10:00", 1), at("14:00", 1), 0.10))
    car = await add.car(home)
    await leave(home, at("18:00", 1))
    await home.until(at("09:00", 1))
    assert car.level_pct == 40
    await home.until(at("18:00", 1))
    assert car.level_pct == pytest.approx(80, abs=1)


async def test_coming_home_early_brings_the_usual_plan_back(home):
    await add.site_with_weather(home, 0, (at("02:00", 1), at("05:00", 1), 0.10))
    await add.pump(home)
    await add.car(home)
    await add.machine(home, schedule={"weekdays": ["tue"]})
    room = await add.room(home)
    await leave(home)
    await home.until(at("17:00"))
    await leave(home, at("16:00"))
    for name in ("pump", "car", "dishwasher"):
        assert home.next_start(name) < at("07:00", 1)
    await home.until(at("21:00"))
    assert room.temperature_c >= 19


async def test_a_skip_during_an_absence_ends_with_it(home):
    await home.site()
    car = await add.car(home)
    await leave(home)
    await home.action("skip", car.id)
    await home.run(HOUR)
    await leave(home, at("12:00"))
    await home.until(at("07:00", 1))
    assert car.level_pct >= 79.5


async def test_cheap_extras_rest_too(home):
    await home.site((at("02:00", 1), at("05:00", 1), 0.10))
    await leave(home)
    pump = await add.pump(home, extras={"extra_minutes": 120, "extra_price": 0.15})
    await home.until(at("12:00", 1))
    assert pump.switch.runs == []


@pytest.mark.parametrize("taken_along", [False, True])
async def test_an_evening_out_is_no_deadline_for_the_car(home, taken_along):
    await home.site((at("01:00", 1), at("05:00", 1), 0.10))
    car = await add.car(home)
    if taken_along:
        car.leave()
    await leave(home, at("21:00"))
    await home.until(at("19:00"))
    car.arrive(40)
    await home.until(at("00:55", 1))
    assert car.level_pct == 40
    assert "at_risk" not in home.events("car")


async def test_a_car_without_a_level_is_charged_once_for_an_absence(home):
    await home.site()
    car = await add.car(home, 10, level_entity=None, schedule={"energy_kwh": 20})
    await leave(home, at("18:00", 1))
    await home.until(at("06:55", 2))
    assert car.energy_kwh == pytest.approx(20, abs=0.2)
