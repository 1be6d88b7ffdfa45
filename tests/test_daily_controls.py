"""The controls of every day: each does what its label says."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
import pytest

from dev.simulation.host import DAY, HOUR, MINUTE, at, minutes, rounded
from tests.loads import add

CHEAP = (at("02:00", 1), at("05:00", 1), 0.10)


async def choose(home, name, mode):
    await home.call("select_option", f"select.{name}_mode", option=mode)


@pytest.mark.parametrize("kind", ["pump", "machine", "car", "room", "tank", "battery"])
async def test_the_mode_keeps_in_step_with_automatic_and_run_now(home, kind):
    await add.site_with_weather(home, 15, CHEAP)
    more = {"permissions": {"grid_charge": True}} if kind == "battery" else {}
    device = await getattr(add, kind)(home, **more)
    name = {"machine": "dishwasher", "room": "study"}.get(kind, kind)
    mode = f"select.{name}_mode"
    automatic = f"switch.{name}_automatic"
    assert home.state(mode) == "smart"
    await home.call("turn_off", automatic)
    assert home.state(mode) == "off"
    await choose(home, name, "smart")
    assert home.state(automatic) == "on"
    await choose(home, name, "off")
    assert home.state(automatic) == "off"
    await choose(home, name, "now")
    await home.run(MINUTE)
    assert (home.state(mode), home.state(automatic)) == ("now", "on")
    assert home.state(f"binary_sensor.{name}_should_run") == "on"
    await home.restart()
    assert home.state(mode) == "now"
    await home.run(5 * HOUR)
    assert home.state(mode) == "smart"
    if kind == "battery":
        device.level_pct = 50
        await home.run(MINUTE)
    await home.call("press", f"button.{name}_run_now")
    assert home.state(mode) == "now"
    await choose(home, name, "smart")
    assert home.state(mode) == "smart"


async def test_a_tank_that_is_left_to_itself_has_hot_water(home):
    await add.site_with_weather(home, 5, CHEAP)
    tank = await add.tank(home, 63)
    assert not tank.switch.is_on
    await choose(home, "tank", "off")
    await home.run(DAY)
    assert min(tank.seen_c.values()) > 55


async def test_skip_drops_a_pumps_run_and_only_that(home):
    await home.site(CHEAP)
    pump = await add.pump(home)
    await home.action("skip", pump.id)
    assert home.status("pump") == ("idle", "skipped")
    await home.restart()
    await home.until(at("12:00", 1))
    assert pump.switch.runs == []
    await home.until(at("12:00", 2))
    assert minutes(pump.switch.runs) == 120
    assert "at_risk" not in home.events("pump")


async def test_skip_drops_a_charge_until_the_departure(home):
    await home.site(CHEAP)
    car = await add.car(home)
    await home.action("skip", car.id)
    assert home.status("car") == ("idle", "skipped")
    await home.until(at("06:55", 1))
    assert car.level_pct == 40
    assert not {"finished", "at_risk"} & {*home.events("car")}
    await home.until(at("07:00", 2))
    assert car.level_pct == pytest.approx(80, abs=1)


async def test_skip_drops_one_round_of_a_standing_schedule(home):
    await home.site(CHEAP)
    machine = await add.machine(home, schedule={"weekdays": ["tue", "wed"]})
    await home.action("skip", machine.id)
    await home.until(at("07:00", 1))
    assert machine.switch.runs == []
    await home.until(at("07:00", 2))
    assert home.events("dishwasher").count("finished") == 1


@pytest.mark.parametrize(
    ("kind", "name", "more"),
    [
        ("pump", "pump", {}),
        ("car", "car", {}),
        ("machine", "dishwasher", {"schedule": {"weekdays": ["tue"]}}),
    ],
)
async def test_a_skip_can_be_taken_back(home, kind, name, more):
    await home.site(CHEAP)
    load = await getattr(add, kind)(home, **more)
    planned = home.next_start(name)
    await home.action("skip", load.id)
    assert home.next_start(name) != planned
    await home.action("cancel", load.id)
    assert home.next_start(name) == planned


async def test_there_is_nothing_to_skip_in_a_room_and_no_programme_is_stopped(home):
    await add.site_with_weather(home, 5)
    room = await add.room(home)
    machine = await add.machine(home)
    await choose(home, "dishwasher", "now")
    await home.run(MINUTE)
    for action, load, key in (("skip", room, "nothing_to_skip"), ("stop", machine, "never_cut")):
        with pytest.raises(ServiceValidationError) as raised:
            await home.action(action, load.id)
        assert raised.value.translation_key == key


async def test_stop_ends_this_run_and_the_rest_comes_later(home):
    await home.site((at("23:00"), at("01:00", 1), 0.10))
    pump = await add.pump(home)
    await home.until(at("23:30"))
    await home.action("stop", pump.id)
    await home.until(at("07:00", 1))
    first, second, *_ = rounded(pump.switch.runs)
    assert first == (at("23:00"), at("23:30"))
    assert second[0] >= at("01:00", 1)
    assert minutes(pump.switch.runs) == pytest.approx(120, abs=0.1)


async def test_a_pause_lasts_until_its_time_and_the_car_is_still_ready(home):
    await home.site((at("13:00"), at("17:00"), 0.10))
    car = await add.car(home)
    await home.action("pause", car.id, until="20:00")
    await home.until(at("19:59"))
    assert car.level_pct == 40
    await home.until(at("07:00", 1))
    assert car.level_pct == pytest.approx(80, abs=1)


async def test_a_rooms_temperature_moves_its_band(home):
    await add.site_with_weather(home, 5)
    room = await add.room(home)
    await home.call("set_value", "number.study_temperature", value=23.5)
    await home.until(at("21:00"))
    low_c, high_c = add.span_c(room, at("17:00"), at("21:00"))
    assert 22 <= low_c <= high_c <= 25
    assert home.number("number.study_temperature") == 23.5
    assert (await home.edit(room.id))["reason"] == "reconfigure_successful"


async def test_loaded_soon_after_a_start_by_hand_means_that_run(home):
    await home.site(CHEAP)
    machine = await add.machine(home)
    machine.switch.by_hand(True)
    await home.run(6 * MINUTE)
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("08:00", 1))
    assert len(machine.switch.runs) == 1
    assert home.state("switch.dishwasher_loaded") == "off"


async def test_a_plug_that_is_turned_off_in_mid_run_no_longer_runs(home):
    await home.site(CHEAP)
    machine = await add.machine(home)
    await choose(home, "dishwasher", "now")
    await home.run(20 * MINUTE)
    machine.switch.by_hand(False)
    await home.run(3 * MINUTE)
    assert home.status("dishwasher") == ("fault", "interrupted")
    assert home.state("switch.dishwasher_loaded") == "off"


async def test_loaded_can_be_cleared_without_cutting_the_programme(home):
    await home.site(CHEAP)
    machine = await add.machine(home)
    await choose(home, "dishwasher", "now")
    await home.run(20 * MINUTE)
    await home.call("turn_off", "switch.dishwasher_loaded")
    assert home.state("switch.dishwasher_loaded") == "off"
    await home.run(HOUR)
    assert machine.switch.is_on


async def test_what_is_only_of_interest_to_the_curious_is_disabled(home):
    await add.site_with_weather(home, 5)
    await add.room(home)
    entries = er.async_entries_for_config_entry(er.async_get(home.hass), home.entry.entry_id)
    disabled = {entry.translation_key for entry in entries if entry.disabled}
    assert disabled == {"time_constant", "warming_rate", "prediction_error"}


async def test_a_stop_does_not_cost_the_departure(home):
    await home.site((at("00:45", 1), at("05:00", 1), 0.10))
    car = await add.car(home, 10, target_level=95)
    await home.until(at("01:30", 1))
    await home.action("stop", car.id)
    assert car.power_kw == 0
    await home.until(at("07:00", 1))
    assert car.level_pct >= 94.5


async def test_the_temperature_leaves_the_floor_alone(home):
    await add.site_with_weather(home, 5)
    room = await add.room(home)
    before = dict(home.entry.subentries[room.id].data)
    with pytest.raises(ServiceValidationError):
        await home.call("set_value", "number.study_temperature", value=15)
    for value in (16.5, 26.5, 20.5):
        await home.call("set_value", "number.study_temperature", value=value)
    assert home.entry.subentries[room.id].data == before


@pytest.mark.parametrize(("target_pct", "limit_kw"), [(50, 20), (95, 20), (80, 6)])
async def test_now_charges_to_the_target_as_it_is_by_then(home, target_pct, limit_kw):
    await home.site(CHEAP, import_limit_kw=limit_kw)
    car = await add.car(home, current=True, meter=True)
    await choose(home, "car", "now")
    await home.run(10 * MINUTE)
    await home.call("set_value", "number.car_target_level", value=target_pct)
    await home.until(at("18:00"))
    assert car.level_pct == pytest.approx(target_pct, abs=1)
    assert home.state("select.car_mode") == "smart"
    assert home.events("car").count("overridden") == 1


async def test_now_waits_for_a_car_that_is_about_to_be_plugged_in(home):
    await home.site(CHEAP)
    car = await add.car(home)
    car.leave()
    await home.run(HOUR)
    await choose(home, "car", "now")
    await home.run(10 * MINUTE)
    car.arrive(20)
    await home.until(at("17:00"))
    assert car.level_pct == pytest.approx(80, abs=1)
