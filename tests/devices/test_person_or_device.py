"""A device's own move is not taken for a person, and a person still wins."""

from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
import pytest

from dev.simulation.batteries import OPTIONS
from dev.simulation.host import HOUR, MINUTE, at, minutes, rounded
from tests.devices.custom_chargers import Easee, Ocpp, arriving_car
from tests.loads import add
from tests.unkind import as_person, site

CHEAP = (at("15:00"), at("17:00"), 0.05)
TEN_KWH = {"level_entity": None, "schedule": {"energy_kwh": 10}, "ready_by": "20:00"}


def dear_kwh(home, car):
    """Return the car's energy outside the cheap hours, in a house with nothing else."""
    first, last = (int(moment.timestamp() // 900) for moment in CHEAP[:2])
    return car.energy_kwh - sum(home.house.imported_kwh[index] for index in range(first, last))


@pytest.mark.parametrize("shown_s", [1, 30, 90])
async def test_a_refused_current_is_sent_again(home, shown_s):
    await site(home, CHEAP)
    car = await arriving_car(home, Ocpp, 40, **TEN_KWH)
    car.current.by_itself(16)
    await home.run(10 * MINUTE)
    car.current.revert = 1
    car.current.shown_s = shown_s
    car.arrive(40)
    await home.until(at("20:00"))
    assert (car.energy_kwh, dear_kwh(home, car) < 0.5) == (pytest.approx(10, abs=0.5), True)
    assert not {"overridden", "fault"} & {*home.events("car")}


async def test_a_car_that_begins_to_draw_late_is_no_person(home):
    await site(home, CHEAP)
    car = await arriving_car(home, Easee, 40, **TEN_KWH)
    car.accepts = False
    car.switch.set(True)
    car.arrive(40)
    await home.run(20 * MINUTE)
    car.switch.change(lambda: setattr(car, "accepts", True))
    await home.until(at("20:00"))
    assert (car.energy_kwh, dear_kwh(home, car) < 0.1) == (pytest.approx(10, abs=0.1), True)
    assert "overridden" not in home.events("car")


async def test_a_car_that_pauses_by_itself_is_waited_out(home):
    await site(home, CHEAP)
    car = await arriving_car(home, Easee, 50, ready_by="20:00")
    car.arrive(50)
    for clock, accepts in (("15:20", False), ("15:32", True)):
        await home.until(at(clock))
        car.switch.change(lambda accepts=accepts: setattr(car, "accepts", accepts))
    await home.until(at("20:00"))
    assert (car.level_pct, dear_kwh(home, car) < 0.1) == (pytest.approx(80, abs=0.6), True)
    assert not {"overridden", "fault"} & {*home.events("car")}


async def test_an_inverters_mode_is_renewed_before_it_expires(home):
    await site(home, (at("12:00"), at("14:00"), 0.1), (at("18:00"), at("23:00"), 0.6), house_kw=2)
    battery = await add.battery(home, 10)
    battery.mode.expires_s = 3600
    await home.restart()
    fallen_back = []
    put = battery.mode.put
    battery.mode.put = lambda option: (fallen_back.append(home.house.now), put(option))
    await home.until(at("17:59"))
    assert (battery.level_pct >= 95, len(fallen_back)) == (True, 1)
    assert "overridden" not in home.events("battery")


async def test_someone_who_puts_the_inverter_back_twice_wins(home):
    await site(home, (at("12:00"), at("13:30"), 0.1), (at("18:00"), at("23:00"), 0.6), house_kw=2)
    battery = await add.battery(home, 10)
    for wait in (30, 4):
        await home.run(wait * MINUTE)
        battery.mode.by_itself(OPTIONS["self_use"])
    await home.run(HOUR)
    assert (battery.mode.current_option, home.status("battery")[0]) == ("Self Use", "overridden")


async def test_a_thermostat_that_keeps_taking_its_setpoint_back_is_reported(home):
    await site(home)

    def stubborn(unit):
        unit.setpoint_c = 17
        unit.revert = 999

    room = await add.room(home, 18, prepare=stubborn)
    await home.run(5 * HOUR)
    assert ("overridden" in home.events("study"), home.status("study")) == (
        False,
        ("fault", "no_response"),
    )
    assert ("load_fault" in home.issues, 4 <= len(room.unit.commands) <= 12) == (True, True)
    room.unit.revert = 0
    await home.run(2 * HOUR)
    assert home.issues == {}


async def test_a_switch_that_flickers_runs_its_time(home):
    await site(home, CHEAP)
    pump = await add.pump(home, 30, "12:00", "20:00")
    pump.switch.flicker = 2
    await home.until(at("20:00"))
    assert minutes(pump.switch.runs) == pytest.approx(30, abs=0.5)
    assert "overridden" not in home.events("pump")


async def test_a_switch_with_a_timer_of_its_own_is_found_out(home):
    await site(home, (at("12:00"), at("23:00"), 0.05))
    pump = await add.pump(home, 240, "13:00", "23:00")
    pump.switch.expires_s = 1800
    await home.until(at("23:00"))
    assert minutes(pump.switch.runs) == pytest.approx(240, abs=0.5)
    assert home.events("pump").count("overridden") == 1


async def test_another_unit_system_is_no_change_by_hand(home):
    await site(home)
    room = await add.room(home, 21.5)
    await home.run(10 * MINUTE)
    home.hass.config.units = US_CUSTOMARY_SYSTEM
    # The thermostat's state is still in the old unit.
    await home.action("replan")
    await home.run(30 * MINUTE)
    assert not {"overridden", "fault", "at_risk"} & {*home.events("study")}
    assert all(19 <= setpoint_c <= 22 for _, setpoint_c in room.unit.commands)


@pytest.mark.parametrize("delay_s", [0, 60])
async def test_a_person_in_the_app_wins_even_right_after_a_command(home, delay_s):
    await site(home, CHEAP)
    pump = await add.pump(home, 60, "12:00", "16:30")
    await home.until(at("15:01"))
    pump.switch.delay_s = delay_s
    await as_person(home, "turn_off", pump.switch.entity_id)
    await home.until(at("16:30"))
    assert (len(pump.switch.runs), home.status("pump")) == (1, ("overridden", "changed_by_hand"))
    assert "at_risk" in home.events("pump")


async def test_an_unclear_stop_does_not_cost_the_deadline(home):
    await site(home, CHEAP)
    pump = await add.pump(home, 60, "12:00", "17:00")
    await home.until(at("15:10"))
    pump.switch.by_itself(False)
    await home.until(at("17:00"))
    assert minutes(pump.switch.runs) == pytest.approx(60, abs=0.3)
    assert rounded(pump.switch.runs)[1][0] >= at("15:50")


@pytest.mark.parametrize(("person", "level_pct"), [(False, 80), (True, 100)])
async def test_an_unclear_start_ends_at_the_target_and_a_persons_does_not(home, person, level_pct):
    await site(home, CHEAP)
    car = await add.car(home, 70, ready_by="20:00")
    await home.run(10 * MINUTE)
    if person:
        await as_person(home, "turn_on", car.switch.entity_id)
    else:
        car.switch.by_itself(True)
    await home.until(at("14:30"))
    assert car.level_pct == pytest.approx(level_pct, abs=0.6)


async def test_a_current_that_goes_back_to_full_is_set_again(home):
    await site(home, (at("12:00"), at("17:00"), 0.05), limit_kw=8, meter=False)
    car = await add.car(home, 30, current=True, ready_by="20:00")
    await home.run(40 * MINUTE)
    car.current.by_itself(16)
    await home.run(MINUTE)
    assert (car.current.native_value, "overridden" in home.events("car")) == (11, False)


async def test_a_relay_that_comes_on_by_itself_does_not_overheat_the_room(home):
    await site(home, (at("12:00"), at("16:00"), 0.9))
    room = await add.room(home, 21.8, device="relay")
    await home.run(10 * MINUTE)
    room.unit.by_itself(True)
    await home.run(2 * HOUR)
    assert add.span_c(room, at("12:00"), at("14:10"))[1] <= 22.3


async def test_a_stale_answer_from_before_two_quick_commands_is_no_person(home):
    await site(home, (at("12:00"), at("16:00"), 0.05))
    home.hass.states.async_set("sensor.allowed", "7", {"unit_of_measurement": "kW"})
    await home.add("limit", "Limit", limit_entity="sensor.allowed")
    car = await add.car(home, 10, current=True, ready_by="16:00")
    await home.run(10 * MINUTE)
    car.current.flicker = 1
    for allowed_kw in (6, 5):
        home.hass.states.async_set("sensor.allowed", allowed_kw, {"unit_of_measurement": "kW"})
        await home.run(MINUTE / 30)
    await home.run(5 * MINUTE)
    assert "overridden" not in home.events("car")
