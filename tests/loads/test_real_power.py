"""Plans and status go by the power that really flows."""

import pytest

from dev.simulation.appliances import Machine, SwitchedLoad
from dev.simulation.entities import Sensor
from dev.simulation.feeds import grid_sensor, solar_sensor
from dev.simulation.host import HOUR, MINUTE, at, minutes, rounded
from tests.grid.test_surplus import FOLLOW, between, sunny
from tests.loads import add
from tests.unkind import site

pytestmark = pytest.mark.usefixtures("all_entities")

NIGHT = (at("01:00", 1), at("05:00", 1), 0.05)


@pytest.mark.parametrize("current", [False, True])
async def test_a_car_that_takes_one_phase_is_measured_in_time(home, current):
    await site(home, (at("16:00"), at("18:00"), 0.05))
    car = await add.car(home, 80, meter=True, current=current, ready_by="18:00")
    car.phase_share = 1 / 3
    car.leave()
    car.arrive(47)
    await home.run(4 * MINUTE)
    assert home.number("sensor.car_learned_power") == pytest.approx(3.67, abs=0.03)
    await home.restart()
    assert home.number("sensor.car_learned_power") == pytest.approx(3.67, abs=0.03)
    await home.until(at("18:00"))
    assert (car.level_pct, home.events("car", "at_risk")) == (pytest.approx(80, abs=0.6), [])
    await home.call("press", "button.car_forget")
    assert home.state("sensor.car_learned_power") == "unknown"


async def test_a_faster_car_on_the_same_charger_is_learned_too(home):
    await site(home, (at("12:00"), at("18:00"), 0.05))
    car = await add.car(home, 20, meter=True, ready_by="23:00")
    for share, power_kw in ((0.55, 6.05), (1, 11)):
        car.switch.change(lambda share=share: setattr(car, "phase_share", share))
        await home.run(5 * MINUTE)
        assert home.number("sensor.car_learned_power") == pytest.approx(power_kw, abs=0.03)


async def test_without_a_meter_a_slow_car_shows_in_its_level(home):
    await site(home, (at("12:00"), at("13:00"), 0.05), (at("18:00"), at("20:00"), 0.1))
    car = await add.car(home, 45, ready_by="20:00")
    car.phase_share = 1 / 3
    await home.until(at("20:00"))
    assert car.level_pct == pytest.approx(80, abs=1)


async def test_a_car_that_slows_down_near_full_is_ready_on_both_nights(home):
    await site(home, *((at("03:00", day), at("07:00", day), 0.05) for day in (1, 2)))
    car = await add.car(home, 100, meter=True, target_level=100)
    car.taper_from_pct = 85
    for day in (1, 2):
        car.leave()
        await home.until(at("18:00", day - 1))
        car.arrive(60)
        await home.until(at("07:00", day))
        assert car.level_pct >= 99
    # What is known needs less margin, so all of the second charge is cheap.
    assert rounded(car.switch.runs)[-1][0] >= at("03:00", 2)


async def test_a_sleeping_car_is_woken(home):
    await site(home, NIGHT)
    car = await add.car(home, 60, meter=True)
    await home.until(at("00:30", 1))
    car.asleep = True
    await home.until(at("01:03", 1))
    assert home.status("car") == ("waiting", "not_drawing")
    await home.until(at("01:08", 1))
    assert (car.power_kw, home.status("car")[0]) == (11, "running")
    await home.until(at("07:00", 1))
    assert (car.level_pct, home.events("car", "fault")) == (pytest.approx(80, abs=0.6), [])


@pytest.mark.parametrize("poll_s", [0, 600, 86400])
async def test_a_car_that_cannot_be_woken_is_reported_in_time(home, poll_s):
    await site(home, NIGHT)
    car = await add.car(home, 62, meter=True)
    await home.until(at("00:30", 1))
    car.accepts = False
    car.meter.poll_s = poll_s
    await home.until(at("01:45", 1))
    assert (home.status("car"), "load_fault" in home.issues) == (("fault", "not_charging"), True)
    car.accepts = True
    car.meter.poll_s = 0
    await home.until(at("07:00", 1))
    assert (car.level_pct, home.issues) == (pytest.approx(80, abs=0.6), {})


@pytest.mark.parametrize("how", ["automatic_off", "run_now", "no_level"])
async def test_a_full_car_does_not_hold_the_home_battery(home, how):
    await site(home, (at("12:00"), at("18:00"), 0.5), house_kw=1.5, usual=0.1)
    battery = await add.battery(home, 100, modes=["hold"])
    by_energy = {"level_entity": None, "schedule": {"energy_kwh": 40}, "ready_by": "16:00"}
    car = await add.car(home, 99, meter=True, **(by_energy if how == "no_level" else {}))
    if how == "automatic_off":
        await home.call("turn_off", "switch.car_automatic")
    elif how == "run_now":
        await home.action("override", car.id, state="on", duration={"hours": 5})
    await home.until(at("12:45"))
    before_kwh = battery.delivered_kwh
    await home.until(at("15:45"))
    assert (car.switch.is_on, battery.delivered_kwh - before_kwh) == (
        True,
        pytest.approx(4.5, 0.02),
    )
    if how == "no_level":
        assert home.status("car") == ("done", "car_full")


async def test_a_limit_that_nothing_shows_is_reported_once_and_then_known(home):
    await site(home, *((at("01:00", day), at("05:00", day), 0.05) for day in (1, 2)))
    car = await add.car(home, 50, meter=True)
    car.limit_pct = 70
    await home.until(at("06:00", 1))
    assert home.status("car") == ("fault", "not_charging")
    car.leave()
    await home.until(at("18:00", 1))
    car.arrive(50)
    await home.until(at("06:00", 2))
    assert (home.status("car"), len(home.events("car", "fault"))) == (("done", "car_limit"), 1)


async def test_a_boiler_that_rests_leaves_the_surplus_to_the_next_load(home):
    await sunny(home, between("12:00", "15:00", 2.5))
    boiler = SwitchedLoad(home.house, "Boiler relay", 2)
    boiler.rests = True
    extras = FOLLOW | {"extra_minutes": 600}
    await home.add(
        "interruptible",
        "Boiler",
        control_entity=boiler.switch.entity_id,
        power_kw=2,
        run_time={"minutes": 15},
        start="12:00",
        end="16:00",
        extras=extras,
        control={"power_entity": boiler.meter.entity_id},
    )
    pump = await add.pump(home, 15, "12:00", "23:00", extras=extras)
    await home.until(at("14:55"))
    assert (boiler.switch.is_on, minutes(pump.switch.runs) >= 150) == (True, True)


@pytest.mark.parametrize("pv_sensor", [False, True])
async def test_sun_that_an_export_limit_hides_is_used(home, pv_sensor):
    house = home.house
    house.export_limit_kw = 0
    house.pv_kw = between("13:00", "16:00", 3)
    answers = {"pv_entities": [solar_sensor(house).entity_id]}
    if pv_sensor:
        sensor = Sensor(house, "Solar power", lambda: round(house.produced_kw, 2), "kW")
        answers["sensors"] = {"pv_power_entity": sensor.entity_id}
    meter_id = grid_sensor(house).entity_id
    await home.site(answers=answers, export_limit_kw=0, grid_power_entity=meter_id, horizon_h=12)
    heater = await add.pump(
        home, 120, "12:00", "22:00", power_kw=2, extras={"follow_surplus": True}
    )
    await home.until(at("22:00"))
    in_sun = [run for run in rounded(heater.switch.runs) if at("13:00") <= run[0] < at("16:00")]
    assert (minutes(in_sun), minutes(heater.switch.runs)) == pytest.approx((120, 120), abs=1)


@pytest.mark.parametrize("every_minutes", [4, 8])
async def test_a_dryer_that_turns_its_drum_afterwards_is_done(home, every_minutes):
    await site(home, (at("13:00"), at("14:00"), 0.05))
    metered = {"power_entity": "sensor.dryer_plug_power"}
    dryer: Machine = await add.machine(home, "Dryer", [(60, 2)], control=metered)
    dryer.tumbles_every_minutes = every_minutes
    await home.call("turn_on", "switch.dryer_loaded")
    await home.until(at("14:30"))
    assert home.status("dryer")[0] == "done"
    await home.until(at("17:00"))
    assert home.number("sensor.dryer_learned_duration") == pytest.approx(60, abs=1)
    assert home.events("dryer").count("started") == 1


@pytest.mark.parametrize("how", ["unavailable", "silent"])
async def test_without_a_level_the_car_waits_while_there_is_time(home, how):
    await site(home, NIGHT, usual=0.5)
    car = await add.car(home, 80, meter=True)
    await home.until(at("12:10"))
    car.level.poll_s = 86400 if how == "silent" else 0
    await home.run(2 * MINUTE)
    car.leave()
    await home.until(at("18:00"))
    car.level.set_available(how == "silent")
    car.arrive(50)
    await home.until(at("20:00"))
    assert (car.energy_kwh, home.status("car")) == (0, ("fault", "sensor_unavailable"))
    car.level.poll_s = 0
    car.level.set_available(True)
    await home.until(at("07:00", 1))
    assert car.level_pct == pytest.approx(80, abs=0.6)
    assert minutes(run for run in car.switch.runs if not NIGHT[0] <= run[0] < NIGHT[1]) < 1


async def test_a_level_that_never_comes_does_not_cost_the_charge(home):
    await site(home)
    car = await add.car(home, 80, meter=True)
    car.leave()
    await home.until(at("18:00"))
    car.level.set_available(False)
    car.arrive(10)
    await home.until(at("07:00", 1))
    assert (80 <= car.level_pct <= 86, car.switch.runs[0][0] > at("01:00", 1)) == (True, True)


@pytest.mark.parametrize("kind", ["car", "pump"])
async def test_a_dear_slot_gives_only_what_the_cheap_ones_cannot(home, kind):
    await site(home, (at("15:00"), at("16:00"), 0.05), (at("16:00"), at("23:00"), 0.4))
    if kind == "car":
        load = await add.car(
            home, level_entity=None, schedule={"energy_kwh": 11.2}, ready_by="20:00"
        )
    else:
        load = await add.pump(home, 62, "12:00", "20:00", power_kw=11)
    await home.until(at("20:00"))
    cheap_kwh = sum(
        home.house.imported_kwh[int(at("15:00").timestamp() // 900) + n] for n in range(4)
    )
    assert cheap_kwh == pytest.approx(11, abs=0.05)
    assert load.energy_kwh == pytest.approx(11.2 if kind == "car" else 11.37, abs=0.05)


async def test_a_battery_that_shows_its_mode_and_does_not_keep_it_is_reported(home):
    await site(home, (at("18:00"), at("23:00"), 0.9), house_kw=2)
    battery = await add.battery(home, 50, modes=["hold"])
    battery.meter.read = lambda: 2 + 0.01 * (home.house.now.minute % 2)
    await home.run(HOUR / 4)
    assert (len(battery.mode.commands) > 2, home.status("battery")) == (
        True,
        ("fault", "no_response"),
    )
