"""A fuse on each phase."""

from dataclasses import replace

import pytest

from dev.simulation.appliances import Car, SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.entities import Sensor
from dev.simulation.feeds import Weather, grid_sensor
from dev.simulation.host import HOUR, MINUTE, PRICE, at, minutes
from dev.simulation.phases import PhaseMeter
from tests.flows.test_site import go
from tests.loads import add

CHEAP = (at("13:00"), at("16:00"), 0.05)


async def site(home, *prices, sensors=True, oven_kw=2.5):
    """Set up a house on 3 x 25 A, with an oven on L1 that Slotwise knows nothing of."""
    house = home.house
    house.days = lambda moment: replace(made_up(moment), house_kw=0.45, outdoor_c=0)
    Weather(house, "Home")
    meter = PhaseMeter(house, 25)
    home.oven = SwitchedLoad(house, "Oven", oven_kw)
    meter.wired[home.oven] = "l1"
    answers = {
        "main_fuse": "3x25a",
        "outdoor_entity": "weather.home",
        "grid_power_entity": grid_sensor(house).entity_id,
        "connection": meter.answers if sensors else {},
    }
    await home.site(*prices, answers=answers, base_load_kw=0.45, horizon_h=16)
    return meter


def phase(home, name):
    return home.hass.states.get(f"sensor.{name}_status").attributes["phase"]


@pytest.mark.parametrize("lag_s", [0, 5])
@pytest.mark.parametrize("pump_phase", ["l1", "l2"])
async def test_an_oven_overloads_no_phase_and_the_car_is_ready(home, pump_phase, lag_s):
    meter = await site(home, CHEAP)
    car = await add.car(home, 20, current=True, meter=True, ready_by="20:00")
    car.current.delay_s = lag_s
    car.switch.delay_s = lag_s
    room = await add.room(home, unit="heat_pump")
    meter.wired[room] = pump_phase
    for start, end in (("13:20", "14:10"), ("14:40", "14:46"), ("15:02", "17:30")):
        await home.until(at(start))
        home.oven.switch.by_hand(True)
        await home.until(at(end))
        home.oven.switch.by_hand(False)
    await home.until(at("20:00"))
    assert meter.longest_over_s <= 15
    assert car.level_pct >= 79.5
    assert add.span_c(room, at("13:00"), at("20:00"))[0] >= 18.8
    assert phase(home, "study") == pump_phase
    assert "fault" not in home.events("car")


async def one_phase_car(home, meter, **more):
    car = Car(home.house, "Car", power_kw=3.68, capacity_kwh=55, level_pct=60, efficiency=1)
    meter.wired[car] = "l1"
    await home.add(
        "ev",
        "Car",
        control_entity=car.switch.entity_id,
        power_kw=3.68,
        level_entity=car.level.entity_id,
        capacity_kwh=55,
        ready_by="22:00",
        advanced={"losses_pct": 0, "current_entity": car.current.entity_id},
        **more,
    )
    return car


@pytest.mark.parametrize(("heater_phase", "slowed"), [("l2", False), ("l1", True), (None, True)])
async def test_a_load_on_l2_does_not_slow_a_car_on_l1(home, heater_phase, slowed):
    meter = await site(home, CHEAP, sensors=False)
    wiring = {"wiring": {"phase": heater_phase}} if heater_phase else {}
    heater = await add.pump(home, 180, "13:00", "16:00", "Heater", 3, **wiring)
    meter.wired[heater] = heater_phase or "l1"
    car = await one_phase_car(home, meter, wiring={"phase": "l1"})
    await home.until(at("14:30"))
    assert heater.switch.is_on
    assert (car.power_kw < 3.6) == slowed
    await home.until(at("22:00"))
    assert meter.longest_over_s <= 15
    assert car.level_pct >= 79.5


async def test_an_oven_on_another_phase_leaves_the_car_alone(home):
    meter = await site(home, CHEAP, oven_kw=6)
    meter.wired[home.oven] = "l2"
    car = await one_phase_car(home, meter, wiring={"phase": "l1"})
    await home.until(at("13:30"))
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    assert car.power_kw == pytest.approx(3.68)
    assert home.issues["phase_exceeded"] == {"phase": "L2", "amps": "25"}
    home.oven.switch.by_hand(False)
    await home.run(MINUTE)
    assert "phase_exceeded" not in home.issues


@pytest.mark.parametrize("wired", ["l3", "all"])
async def test_a_phase_is_learned_outlasts_a_restart_and_follows_a_moved_plug(home, wired):
    meter = await site(home)
    pump = await add.pump(home, 60, power_kw=1.5)
    if wired != "all":
        meter.wired[pump] = wired

    async def run_once():
        await home.action("override", pump.id, state="on", duration=5 * MINUTE)
        await home.run(10 * MINUTE)

    await home.run(2 * MINUTE)
    assert phase(home, "pump") is None
    await run_once()
    await home.restart()
    assert phase(home, "pump") == wired
    meter.wired[pump] = "l2"
    await home.run(2 * MINUTE)
    await run_once()
    await run_once()
    assert phase(home, "pump") == "l2"


async def test_an_oven_that_comes_on_with_a_load_teaches_nothing_wrong(home):
    meter = await site(home, oven_kw=1.5)
    pump = await add.pump(home, 60, power_kw=1.5)
    meter.wired[pump] = "l2"
    for _ in range(3):
        await home.run(5 * MINUTE)
        await home.action("override", pump.id, state="on", duration=5 * MINUTE)
        home.oven.switch.by_hand(True)
        await home.run(5 * MINUTE)
        home.oven.switch.by_hand(False)
    assert phase(home, "pump") is None


async def test_a_current_that_flows_out_is_no_overload(home):
    meter = await site(home, CHEAP)
    home.house.pv_peak_kw = 22
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0.45, irradiance_w_m2=1000)
    pump = await add.pump(home, 60, "13:00", "14:00", power_kw=2, wiring={"phase": "l1"})
    meter.wired[pump] = "l1"
    await home.until(at("14:00"))
    assert minutes(pump.switch.runs) == 60
    assert "phase_exceeded" not in home.issues


@pytest.mark.parametrize("fault", ["frozen", "unavailable"])
async def test_a_broken_phase_sensor_does_not_cost_the_charge(home, fault):
    meter = await site(home, CHEAP, oven_kw=5.5)
    car = await add.car(home, 40, current=True, meter=True, ready_by="18:00")
    home.oven.switch.by_hand(True)
    await home.run(MINUTE)
    if fault == "frozen":
        meter.sensors["l1"].freeze()
    else:
        meter.sensors["l1"].set_available(False)
    home.oven.switch.by_hand(False)
    await home.until(at("18:00"))
    assert car.level_pct >= 79.5


async def test_separate_sensors_for_import_and_export_make_one_meter(home):
    house = home.house
    house.pv_peak_kw = 4
    house.days = lambda moment: replace(made_up(moment), house_kw=1, irradiance_w_m2=1000)
    Sensor(house, "In", lambda: round(max(house.grid_kw, 0), 3), "kW")
    Sensor(house, "Out", lambda: round(max(-house.grid_kw, 0), 3), "kW")
    await house.async_start()
    home.prices()
    first = {"grid_power_entity": "sensor.in", "export_power_entity": "sensor.out"}
    await go(home, first | {"import_limit_kw": 4}, {"entity_id": PRICE})
    assert "**selling** 3.00 kW" in home.summary
    pump = await add.pump(home, 60, power_kw=3.9)
    home.oven = SwitchedLoad(house, "Oven", 2.5)
    await house.async_start()
    home.oven.switch.by_hand(True)
    await home.call("press", "button.pump_run_now")
    await home.run(HOUR / 6)
    assert pump.switch.is_on


@pytest.mark.parametrize(
    ("answers", "limit_kw"),
    [
        ({"main_fuse": "3x25a"}, 17.25),
        ({"main_fuse": "1x25a", "grid_phases": "3"}, 5.75),
        ({"main_fuse": "3x25a", "grid_phases": "3_delta"}, 9.96),
        ({"main_fuse": "3x25a", "import_limit_kw": 12}, 12),
        ({"main_fuse": "other", "grid_phases": "2", "voltage": 120, "fuse_amps": 100}, 24),
    ],
)
async def test_the_connection_gives_the_limit_and_reconfiguring_keeps_it(home, answers, limit_kw):
    home.prices()
    await go(home, answers, {"entity_id": PRICE})
    before = dict(home.entry.data)
    assert before["import_limit_kw"] == limit_kw
    await go(home, {}, {})
    assert home.entry.data == before


async def test_a_larger_fuse_replaces_the_old_one(home):
    home.prices()
    await go(home, {"main_fuse": "3x25a"}, {"entity_id": PRICE})
    await go(home, {"main_fuse": "3x35a"}, {})
    assert (home.entry.data["fuse_amps"], home.entry.data["import_limit_kw"]) == (35, 24.15)
    assert "at most 35 A each" in home.summary


@pytest.mark.parametrize(
    ("answers", "error"),
    [
        ({"fuse_amps": 25}, "how_many_phases"),
        ({"main_fuse": "3x25a", "l1_entity": "sensor.a", "l2_entity": "sensor.a"}, "same_sensor"),
        ({"export_power_entity": "sensor.a"}, "export_needs_import"),
    ],
)
async def test_errors(home, answers, error):
    assert (await go(home, answers))["errors"]["base"] == error


async def test_an_unplanned_load_on_l2_does_not_slow_the_next_plan_on_l1(home):
    meter = await site(home, CHEAP, oven_kw=5.4)
    meter.wired[home.oven] = "l2"
    heater = await add.pump(home, 180, "13:00", "16:00", "Heater", 1.5, wiring={"phase": "l1"})
    meter.wired[heater] = "l1"
    car = await one_phase_car(home, meter, wiring={"phase": "l1"})
    await home.until(at("13:10"))
    home.oven.switch.by_hand(True)
    await home.until(at("15:40"))
    assert minutes(car.switch.runs) >= 155
    assert car.energy_kwh >= 3.68 * 2.6


@pytest.mark.parametrize("fault", ["frozen", "unavailable", "zero"])
async def test_a_phase_with_a_broken_sensor_follows_from_the_others(home, fault):
    meter = await site(home, CHEAP)
    await add.car(home, 20, current=True, meter=True, ready_by="20:00")
    await home.until(at("13:10"))
    sensor = meter.sensors["l1"]
    if fault == "unavailable":
        sensor.set_available(False)
    elif fault == "frozen":
        sensor.freeze()
    else:
        sensor.read = lambda: 0
    await home.run(2 * MINUTE)
    home.oven.switch.by_hand(True)
    await home.run(20 * MINUTE)
    assert meter.longest_over_s <= 61
    assert home.issues["phase_sensor_lost"] == {"entity": "sensor.current\\_l1"}


async def test_a_sensor_that_rounds_down_hides_no_overload(home):
    meter = await site(home, CHEAP, oven_kw=2.2)
    for name, sensor in meter.sensors.items():
        sensor.read = lambda name=name: int(meter.amps(name))
    await home.settle()
    home.house.publish()
    await home.restart()
    await add.car(home, 20, current=True, meter=True, ready_by="20:00")
    await home.until(at("13:10"))
    home.oven.switch.by_hand(True)
    await home.run(30 * MINUTE)
    assert meter.longest_over_s <= 15
