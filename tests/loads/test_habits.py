"""What is expected from a household's past: the car's return, and hot water."""

from homeassistant.util import dt as dt_util
import pytest

from custom_components.slotwise.learning.arrivals import Arrival, next_arrival
from dev.simulation.appliances import Car
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import BERLIN, HOUR, at
from dev.simulation.tanks import Tank
from tests.insight.test_subscription import Card
from tests.loads import add
from tests.loads.thermal.test_learned_rooms import pass_days

pytestmark = pytest.mark.usefixtures("all_entities")

CHEAP_NOON = (at("12:00"), at("15:00"), 0.10)


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def commuter(home, days, weekdays=range(7)):
    """Live some days before Monday noon; the car is back at 18:00 and lacks 11 kWh."""
    home.jump(at("12:00", -days))
    car = Car(home.house, "Car", power_kw=11, capacity_kwh=55, level_pct=80, efficiency=1)
    car.plugged = False

    def commute(now):
        local = dt_util.as_local(now)
        if (local.hour, local.minute) == (18, 0) and local.weekday() in weekdays:
            car.arrive(60)
        elif (local.hour, local.minute) == (7, 0):
            car.leave()

    home.house.routines.append(commute)
    await home.house.async_start()
    await pass_days(home, days, home.house)
    home.house.routines.remove(commute)
    return car


async def add_car(home, car, **more):
    entities = {
        "control_entity": car.switch.entity_id,
        "plug_entity": car.plug.entity_id,
        "level_entity": car.level.entity_id,
    }
    answers = {"capacity_kwh": 55, "target_level": 80, "advanced": {"losses_pct": 0}}
    return await home.add("ev", "Car", **entities, **answers, **more)


async def planned_kwh(home, load_id):
    return sum((await home.plan())["loads"][load_id]["power_kw"]) / 4


async def test_the_battery_is_filled_for_a_car_that_is_still_away(home):
    car = await commuter(home, 2)
    await home.site(CHEAP_NOON)
    await add_car(home, car)
    battery = await add.battery(home, 10, permissions={"feed_car": True})
    await home.until(at("15:00"))
    assert battery.level_pct > 90


async def test_an_expected_charge_is_shown_but_neither_announced_nor_made(home, hass_admin_user):
    car = await commuter(home, 2)
    await home.site((at("19:00"), at("20:00"), 0.10))
    car_id = await add_car(home, car)
    assert await planned_kwh(home, car_id) == pytest.approx(11, abs=0.1)
    await (card := Card(home.hass)).subscribe(hass_admin_user)
    card.connection.async_handle_close()
    (run,) = card.loads[car_id]["runs"]
    assert (run["start"], run["why"]["key"]) == (at("19:00").timestamp(), "foreseen")
    assert (home.status("car"), home.next_start("car")) == (("idle", "unplugged"), None)
    await home.until(at("20:00"))
    assert (car.switch.commands, home.events("car")) == ([], [])
    assert await planned_kwh(home, car_id) == pytest.approx(11, abs=0.1), "It may be late"


async def test_a_real_need_comes_before_an_expected_one(home):
    car = await commuter(home, 2)
    await home.site(import_limit_kw=11.5)
    await add_car(home, car, ready_by="19:00")
    await add.pump(home, 60, "18:00", "19:00", power_kw=2)
    assert (home.next_start("pump"), home.shortfall("pump")) == (at("18:00"), None)
    assert home.shortfall("car") is None


async def test_a_car_that_seldom_comes_is_not_expected(home):
    car = await commuter(home, 6, weekdays=[1])
    await home.site()
    assert await planned_kwh(home, await add_car(home, car)) == 0


WORKDAYS = [day for day in range(-14, 5) if day % 7 < 5]


@pytest.mark.parametrize(
    ("days", "now", "expected"),
    [
        (WORKDAYS[:-1], at("12:00", 4), at("18:00", 4)),
        (WORKDAYS[:-1], at("20:00", 4), at("18:00", 4)),
        (WORKDAYS, at("22:00", 4), None),
        (WORKDAYS, at("22:00", 5), None),
        (WORKDAYS, at("22:00", 6), at("18:00", 7)),
        (WORKDAYS, at("12:00", 8), at("18:00", 8)),
        (WORKDAYS, at("12:00", 9), None),
    ],
    ids=[
        "friday",
        "late",
        "before_saturday",
        "before_sunday",
        "before_monday",
        "one_missed",
        "holiday",
    ],
)
def test_a_commuter_who_also_comes_home_for_lunch(days, now, expected):
    trips = (("12:30", 2), ("18:00", 20))
    arrivals = [Arrival(at=at(clock, day), kwh=kwh) for day in days for clock, kwh in trips]
    found = next_arrival(arrivals, now.astimezone(BERLIN))
    assert found == (expected and Arrival(at=expected, kwh=20))


async def test_no_peak_is_accepted_for_a_car_that_may_not_come(home):
    car = await commuter(home, 2)
    grid_sensor(home.house)
    await home.site(answers={"peak": {"peak_price": 0.01}}, grid_power_entity="sensor.grid_power")
    assert await planned_kwh(home, await add_car(home, car)) == 0


async def test_arrivals_are_learned_as_they_happen_and_outlast_a_restart(home):
    await home.site(slot_minutes="60")
    car = await add.car(home, 80, target_level=80)
    car.leave()
    for day in (0, 1):
        assert await planned_kwh(home, car.id) == 0, "Once is no habit"
        await home.until(at("18:00", day))
        car.arrive(60)
        await home.until(at("07:00", day + 1))
        car.leave()
        await home.run(HOUR)
    await home.restart()
    assert await planned_kwh(home, car.id) * 4 == pytest.approx(11, abs=0.1)


async def test_hot_water_use_is_learned_behind_the_tanks_own_thermostat(home):
    home.jump(at("12:00", -5))
    tank = Tank(home.house, "Tank", 57)
    tank.setpoint_c = 57
    tank.switch.set(True)
    await home.house.async_start()
    await pass_days(home, 5, home.house)
    await home.site()
    entities = {
        "control_entity": tank.switch.entity_id,
        "temperature_entity": tank.sensor.entity_id,
    }
    await home.add("water_heater", "Tank", power_kw=3, **entities)
    assert home.number("sensor.tank_daily_use") == pytest.approx(4.8, rel=0.25)
    assert home.state("sensor.tank_standing_loss") == "unknown"
