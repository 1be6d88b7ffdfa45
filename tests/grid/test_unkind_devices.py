"""The limit has the last word."""

from homeassistant.components.water_heater import WaterHeaterEntityFeature as Feature
from homeassistant.config_entries import ConfigEntryDisabler
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.host import HOUR, MINUTE, at, minutes
from tests.devices.custom_chargers import Easee, arriving_car
from tests.loads import add
from tests.unkind import SECOND, as_person, minutes_over, site

CHEAP = (at("13:00"), at("15:00"), 0.05)


@pytest.mark.parametrize("meter", [True, False])
async def test_a_car_without_its_level_is_charged_under_the_limit(home, meter):
    await site(home, house_kw=5, limit_kw=12, meter=meter)
    car = await add.car(home, 30, current=True, meter=True, ready_by="18:00")
    car.leave()
    await home.run(HOUR)
    car.level.set_available(False)
    car.arrive(30)
    await home.until(at("18:00"))
    assert (minutes_over(home.house, 12), car.level_pct >= 80) == (0, True)


@pytest.mark.parametrize("how", ["automatic", "control", "removed", "disabled", "site_removed"])
async def test_a_charger_is_handed_back_at_the_current_that_fits(home, how):
    await site(home, CHEAP, house_kw=5, limit_kw=12)
    car = await add.car(home, 30, current=True, meter=True, ready_by="23:00")
    await home.until(at("12:30"))
    entries = home.hass.config_entries
    if how == "automatic":
        await home.call("turn_off", "switch.car_automatic")
    elif how == "control":
        await home.call("turn_off", "switch.slotwise_control")
    elif how == "removed":
        entries.async_remove_subentry(home.entry, car.id)
    elif how == "disabled":
        await entries.async_set_disabled_by(home.entry.entry_id, ConfigEntryDisabler.USER)
    else:
        await entries.async_remove(home.entry.entry_id)
    await home.run(10 * MINUTE)
    assert (car.switch.is_on, car.current.native_value) == (True, 10)
    assert minutes_over(home.house, 12) == 0


async def test_handing_back_waits_for_room_and_says_so(home):
    await site(home, CHEAP, house_kw=0.5, limit_kw=12)
    car = await add.car(home, 30, ready_by="23:00")
    home.oven.switch.by_hand(True)
    await home.call("turn_off", "switch.car_automatic")
    await home.run(31 * MINUTE)
    assert (car.switch.is_on, list(home.issues)) == (False, ["hand_back_failed"])
    home.oven.switch.by_hand(False)
    await home.run(3 * MINUTE)
    assert (car.switch.is_on, home.issues, minutes_over(home.house, 12)) == (True, {}, 0)


async def test_a_tank_that_has_lost_its_sensor_still_gives_way(home):
    await site(home, limit_kw=5)
    tank = await add.tank(home, 50)
    tank.sensor.set_available(False)
    await home.run(15 * MINUTE)
    assert tank.switch.is_on
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    home.oven.switch.by_hand(False)
    await home.run(10 * MINUTE)
    assert (tank.switch.is_on, minutes_over(home.house, 5) < 0.1) == (True, True)


async def test_a_spent_budget_does_not_lift_the_limit(home):
    await site(home, (at("12:00"), at("16:00"), 0.05), limit_kw=12)
    car = await add.car(home, 10, current=True, ready_by="20:00", control={"daily_commands": 4})
    for _ in range(6):
        for on in (True, False):
            home.oven.switch.by_hand(on)
            await home.run(20 * MINUTE)
    assert "command_budget" in [event["reason"] for event in home.events("car", "fault")]
    assert (minutes_over(home.house, 12) < 0.1, car.level_pct > 60) == (True, True)


async def test_a_charger_whose_meter_lags_is_shed_at_once(home):
    await site(home, CHEAP, limit_kw=12)
    car = await add.car(home, 60, current=True, meter=True, ready_by="23:00")
    await home.until(at("12:59"))
    car.meter.poll_s = 600
    home.house.publish()
    await home.until(at("13:01"))
    assert (car.power_kw, home.state(car.meter.entity_id)) == (11, "0")
    home.oven.switch.by_hand(True)
    await home.run(20 * MINUTE)
    assert (minutes_over(home.house, 12) < 0.1, car.power_kw > 8) == (True, True)


@pytest.mark.parametrize("meter", [True, False])
async def test_a_charger_that_resets_its_current_on_a_start(home, meter):
    await site(home, (at("01:00", 1), at("05:00", 1), 0.05), house_kw=0.5, limit_kw=8, meter=meter)
    car = await arriving_car(home, Easee, 50)
    car.resets_current = True
    await home.until(at("18:00"))
    car.arrive(50)
    await home.until(at("07:00", 1))
    assert (minutes_over(home.house, 8) <= 3, car.level_pct) == (True, pytest.approx(80, abs=1))
    assert not {"fault", "overridden"} & {*home.events("car")}


@pytest.mark.parametrize(("meter", "own_meter"), [(True, True), (False, True), (True, False)])
async def test_a_charger_that_ignores_its_current_is_stopped_and_reported(home, meter, own_meter):
    await site(home, CHEAP, house_kw=0.5, limit_kw=8, meter=meter)
    car = await add.car(home, 60, current=True, meter=own_meter, ready_by="23:00")
    car.ignores_current = True
    await home.until(at("13:40"))
    told_a = [amps for _, amps in car.current.commands]
    assert (len(told_a) >= 2, car.switch.is_on) == (True, False)
    assert minutes_over(home.house, 8) <= 3
    assert home.status("car") == ("fault", "draws_too_much")
    assert "more than it was told" in home.issues["load_fault"]["cause"]


async def test_a_relay_that_sticks_is_told_again_and_reported(home):
    await site(home, CHEAP)
    home.hass.states.async_set("sensor.pump", 0, {"unit_of_measurement": "W"})
    pump = await add.pump(home, 30, "12:00", "20:00", control={"power_entity": "sensor.pump"})
    await home.until(at("13:01"))
    home.hass.states.async_set("sensor.pump", 1000, {"unit_of_measurement": "W"})
    await home.until(at("13:45"))
    assert [on for _, on in pump.switch.commands[:3]] == [True, False, False]
    assert home.status("pump") == ("fault", "draws_too_much")


@pytest.mark.parametrize("rule", [{"exclusive": True}, {"limit_kw": 3}])
async def test_a_neighbour_waits_for_a_confirmed_off(home, rule):
    await site(home, meter=False)
    first = await add.pump(home, 60, "12:00", "13:00", "First", 2)
    second = await add.pump(home, 60, "13:00", "16:00", "Second", 2)
    await home.add("circuit", "Cellar", members=[first.id, second.id], **rule)
    await home.until(at("12:59"))
    first.switch.lose = 3
    await home.until(at("13:01"))
    assert (home.status("first"), home.status("second")) == (
        ("running", "stopping"),
        ("waiting", "shared_circuit"),
    )
    await home.until(at("16:00"))
    assert (minutes_over(home.house, 3), minutes(second.switch.runs)) == (0, 60)


async def test_a_circuit_gives_way_to_a_person(home):
    await site(home, (at("12:00"), at("14:00"), 0.05), meter=False)
    first = await add.pump(home, 120, "12:00", "20:00", "First", 2)
    second = await add.pump(home, 60, "22:00", "06:00", "Second", 2)
    await home.add("circuit", "Cellar", members=[first.id, second.id], exclusive=True)
    await home.until(at("12:20"))
    await as_person(home, "turn_on", second.switch.entity_id)
    assert (first.switch.is_on, second.switch.is_on) == (False, True)


async def test_a_lost_off_makes_the_next_load_give_way(home):
    await site(home, (at("12:00"), at("14:00"), 0.05), limit_kw=5.5)
    deaf = await add.pump(home, 120, "12:00", "23:00", "Deaf", 2)
    other = await add.pump(home, 120, "12:00", "18:00", "Other", 2)
    await home.until(at("12:20"))
    deaf.switch.lose = 99
    home.oven.switch.by_hand(True)
    await home.run(5 * MINUTE)
    assert (other.switch.is_on, minutes_over(home.house, 5.5) < 0.6) == (False, True)


@pytest.mark.parametrize("reports", [True, False])
async def test_a_frozen_grid_meter_counts_as_lost(home, reports):
    await site(home, limit_kw=2.5)
    home.oven.switch.by_hand(True)
    home.meter.freeze()
    home.meter.poll_s = 0 if reports else 86400
    home.oven.switch.by_hand(False)
    pump = await add.pump(home, 120, "12:00", "15:00")
    washer = await add.machine(home, "Washer", [(60, 1)], ready_by="15:00")
    await home.call("turn_on", "switch.washer_loaded")
    await home.until(at("15:00"))
    assert (minutes(pump.switch.runs), len(washer.finished)) == (pytest.approx(120, abs=0.3), 1)
    assert list(home.issues) == ["grid_meter_lost"]


async def test_a_meter_that_does_not_follow_a_measured_load_is_reported(home):
    await site(home, CHEAP, house_kw=1, limit_kw=20)
    await add.car(home, 40, meter=True, ready_by="23:00")
    await home.until(at("12:30"))
    home.meter.freeze()
    await home.until(at("13:40"))
    assert list(home.issues) == ["grid_meter_lost"]


async def test_a_meter_that_is_negative_on_import_is_noticed_and_turned_round(home):
    await site(home, CHEAP, house_kw=1, limit_kw=14)
    home.meter.read = lambda: -round(home.house.grid_kw, 2)
    home.oven.rated_kw = 9
    await add.car(home, 40, current=True, ready_by="23:00")
    await home.until(at("13:10"))
    await home.restart()
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    assert (list(home.issues), minutes_over(home.house, 14) < 0.1) == (
        ["grid_meter_reversed"],
        True,
    )


async def test_a_load_that_a_person_turned_on_goes_last_and_comes_back(home):
    await site(home, (at("12:00"), at("14:00"), 0.05), limit_kw=4.5)
    planned = await add.pump(home, 120, "12:00", "20:00", "Planned", 2)
    heater = await add.pump(home, name="Heater", power_kw=2)
    await as_person(home, "turn_on", heater.switch.entity_id)
    home.oven.rated_kw = 2
    home.oven.switch.by_hand(True)
    await home.run(MINUTE)
    assert (planned.switch.is_on, heater.switch.is_on) == (False, True)
    home.oven.switch.change(lambda: setattr(home.oven, "rated_kw", 4))
    await home.run(SECOND)
    assert (heater.switch.is_on, home.status("heater")) == (False, ("overridden", "grid_limit"))
    assert home.events("heater", "overridden")[-1]["reason"] == "grid_limit"
    home.oven.switch.by_hand(False)
    await home.run(4 * MINUTE)
    assert (heater.switch.is_on, home.status("heater")) == (True, ("overridden", "changed_by_hand"))


async def test_a_persons_setpoint_is_lowered_for_the_limit_and_put_back(home):
    await site(home, limit_kw=4)
    room = await add.room(home)
    await as_person(home, "set_temperature", room.unit.entity_id, temperature=25)
    await home.run(5 * MINUTE)
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    assert (room.unit.working, home.status("study")) == (0, ("overridden", "grid_limit"))
    home.oven.switch.by_hand(False)
    await home.run(5 * MINUTE)
    assert (room.unit.setpoint_c, minutes_over(home.house, 4) < 0.1) == (25, True)


async def test_a_room_below_its_floor_gives_way_too(home):
    await site(home, limit_kw=4)
    room = await add.room(home, 12)
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    assert (room.unit.working, minutes_over(home.house, 4) < 0.1) == (0, True)


async def test_a_programme_does_not_start_into_an_overload(home):
    await site(home, limit_kw=4)
    washer = await add.machine(home, "Washer", [(60, 2)])
    home.oven.switch.by_hand(True)
    await home.call("press", "button.washer_run_now")
    await home.run(10 * MINUTE)
    assert home.status("washer") == ("waiting", "grid_limit")
    home.oven.switch.by_hand(False)
    await home.run(70 * MINUTE)
    assert (len(washer.finished), minutes_over(home.house, 4)) == (1, 0)


async def test_a_cold_tank_whose_setpoint_cannot_go_lower_is_turned_off(home):
    await site(home, limit_kw=5)
    tank = await add.tank(home, 25, Feature.TARGET_TEMPERATURE | Feature.OPERATION_MODE)
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    home.oven.switch.by_hand(False)
    await home.run(20 * MINUTE)
    assert (minutes_over(home.house, 5) < 0.1, tank.power_kw) == (True, 3)


@pytest.mark.parametrize("factor", [0, -1], ids=["dead", "reversed"])
async def test_a_load_whose_own_meter_is_wrong_is_shed_all_the_same(home, factor):
    await site(home, limit_kw=4)
    heater = SwitchedLoad(home.house, "Heater", 2)
    heater.meter.read = lambda: factor * heater.power_kw * 1000
    control = {"power_entity": heater.meter.entity_id}
    await add.pump(home, control_entity=heater.switch.entity_id, power_kw=2, control=control)
    await as_person(home, "turn_on", heater.switch.entity_id)
    await home.run(20 * MINUTE)
    home.oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    assert minutes_over(home.house, 4) < 0.1


@pytest.mark.parametrize("slow", ["grid_meter", "charger"])
async def test_a_slow_answer_is_not_held_against_a_charger(home, slow):
    await site(home, CHEAP, limit_kw=12)
    car = await add.car(home, 40, current=True, ready_by="23:00")
    await home.until(at("13:10"))
    if slow == "charger":
        car.current.delay_s = 60
    else:
        home.meter.poll_s = 300
    home.oven.switch.by_hand(True)
    await home.run(20 * MINUTE)
    assert (len(car.switch.runs), car.switch.is_on, home.issues) == (1, True, {})


async def test_a_charger_that_refuses_a_lower_current_is_not_started(home):
    await site(home, CHEAP, house_kw=5, limit_kw=12)
    car = await add.car(home, 60, current=True, ready_by="23:00")
    car.current.lose = 999
    await home.until(at("14:00"))
    assert (minutes_over(home.house, 12), home.status("car")[0]) == (0, "fault")


@pytest.mark.parametrize(("then", "on"), [("turns_it_off", False), ("restart", True)])
async def test_a_persons_wish_outlasts_being_overruled(home, then, on):
    await site(home, limit_kw=4)
    heater = await add.pump(home, power_kw=2)
    await as_person(home, "turn_on", heater.switch.entity_id)
    home.oven.switch.by_hand(True)
    await home.run(MINUTE)
    if then == "restart":
        await home.crash()
    else:
        await as_person(home, "turn_off", heater.switch.entity_id)
    await home.run(MINUTE)
    home.oven.switch.by_hand(False)
    await home.run(10 * MINUTE)
    assert heater.switch.is_on == on


async def test_a_deadline_is_planned_around_all_the_time_that_a_person_has_a_tank_on(home):
    await site(home, (at("13:00"), at("14:00"), 0.05), house_kw=0.5, limit_kw=9)
    # Switched on by hand, it heats past Slotwise's maximum, up to its own thermostat.
    tank = await add.tank(home, 58, advanced={"hygiene": False})
    tank.setpoint_c = 90
    await as_person(home, "turn_on", tank.switch.entity_id)
    car = await add.car(home, 64, current=True, meter=True, ready_by="14:15")
    await home.until(at("14:15"))
    assert car.level_pct >= 79.5
    assert minutes(tank.switch.runs) >= 119
    assert home.events("car", "at_risk") == []
