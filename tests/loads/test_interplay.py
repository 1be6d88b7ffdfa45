"""Two things at once: a command in flight, a person, a sensor that is away, an edit."""

from dataclasses import replace

import pytest

from dev.simulation.appliances import Machine, SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.entities import Button, Sensor
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import HOUR, MINUTE, at
from dev.simulation.rooms import Room
from tests.grid.test_limit_guard import guarded
from tests.loads import add

SECOND = MINUTE / 60
CHEAP = (at("13:00"), at("14:00"), 0.05)
METERED = {"power_entity": "sensor.dishwasher_plug_power"}


async def two_relays(home, start_c):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = Room(home.house, "Study", time_constant_h=20, lift_c_per_kw=20, start_c=start_c)
    a = room.add_relay("A", 2).switch
    b = room.add_relay("B", 2).switch
    unit = {"type": "heater", "power_kw": 2}
    advanced = {
        "cooling_c_per_h": 1,
        "warming_c_per_h": 3,
        "temperature_entity": room.sensor.entity_id,
    }
    room.id = await home.add(
        "room", "Study", unit, unit, devices=[a.entity_id, b.entity_id], advanced=advanced
    )
    return room, a, b


@pytest.mark.parametrize("how", ["control_off", "shutdown"])
async def test_hand_back_covers_a_command_in_flight(home, how):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home, 17, device="relay", prepare=lambda u: setattr(u, "delay_s", 20))
    await home.run(5 * SECOND)
    if how == "control_off":
        await home.call("turn_off", "switch.study_automatic")
    else:
        await home.entry.runtime_data.async_stop(shutting_down=True)
    await home.run(6 * HOUR)
    assert not room.unit.is_on


async def test_one_relay_by_hand_leaves_the_other_regulated(home):
    room, a, b = await two_relays(home, 18)
    room.lift_c_per_kw = 40
    await home.run(5 * MINUTE)
    assert (a.is_on, b.is_on) == (True, True)
    a.by_hand(False)
    await home.run(115 * MINUTE)
    await home.entry.runtime_data.async_stop(shutting_down=True)
    assert not b.is_on


async def test_a_frozen_room_sensor_is_noticed(home):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home, 18, device="relay")
    room.sensor.freeze()
    room.sensor.async_write_ha_state = lambda: None
    await home.run(8 * HOUR)
    assert room.temperature_c < 24 or home.issues


async def test_the_guard_resumes_a_load_that_only_just_fits(home):
    oven = await guarded(home, 11.5)
    SwitchedLoad(home.house, "Fridge", 0.4).switch.set(True)
    car = await add.car(home, 40, ready_by="17:00")
    await home.until(at("12:20"))
    oven.switch.by_hand(True)
    await home.run(MINUTE)
    oven.switch.by_hand(False)
    await home.until(at("16:59"))
    assert car.level_pct > 79


async def test_a_pause_by_the_guard_ends_within_a_long_slot(home):
    home.house.days = lambda m: replace(made_up(m), house_kw=0, outdoor_c=0)
    grid_sensor(home.house)
    oven = SwitchedLoad(home.house, "Oven", 3)
    await home.site(
        (at("12:00"), at("13:00"), 0.05),
        import_limit_kw=13,
        grid_power_entity="sensor.grid_power",
        horizon_h=12,
        slot_minutes="60",
    )
    car = await add.car(home, 45, ready_by="14:00")
    await home.until(at("12:05"))
    oven.switch.by_hand(True)
    await home.run(MINUTE)
    oven.switch.by_hand(False)
    await home.until(at("12:30"))
    await home.until(at("14:00"))
    assert car.level_pct > 79


async def test_a_programme_runs_once_while_its_status_is_away(home):
    await home.site(CHEAP, horizon_h=12)
    m = Machine(home.house, "Washer", [(45, 1)])
    m.starts_with_power = False
    m.switch.set(True)
    status = Sensor(home.house, "State", lambda: "run" if m.started_at else "ready", None)

    def press():
        status._attr_available = False
        if not m.started_at:
            m.start()

    button = Button(home.house, "Start", press)
    await home.add(
        "cycle",
        "Washer",
        control_entity=button.entity_id,
        duration={"minutes": 45},
        ready_by="20:00",
        control={"status_entity": status.entity_id, "running_states": ["run"]},
    )
    await home.call("turn_on", "switch.washer_loaded")
    await home.until(at("17:00"))
    assert len(m.finished) == 1


async def test_the_dryer_follows_though_the_meter_was_away(home):
    await home.site(CHEAP, horizon_h=12)
    m = await add.machine(home, phases=[(60, 1)], control=METERED, ready_by="20:00")
    dryer = await add.machine(home, "Dryer", [(30, 1)], after=m.id, ready_by="20:00")
    for name in ("dishwasher", "dryer"):
        await home.call("turn_on", f"switch.{name}_loaded")
    await home.until(at("12:55"))
    m.meter.set_available(False)
    await home.until(at("14:30"))
    m.meter.set_available(True)
    await home.until(at("20:30"))
    assert dryer.finished


async def test_a_person_can_start_a_loaded_machine_with_a_slow_meter(home):
    await home.site((at("15:00"), at("17:00"), 0.05), horizon_h=12)
    m = await add.machine(home, control=METERED)
    await home.call("turn_on", "switch.dishwasher_loaded")
    m.meter.freeze()  # the meter reports some seconds after the relay
    await home.run(MINUTE)
    for _ in range(3):
        m.switch.by_hand(True)
        await home.run(10 * SECOND)
    assert m.cut == 0


async def test_a_late_lull_is_not_captured_as_a_new_programme(home):
    await home.site(
        (at("13:00"), at("14:00"), 0.05), (at("18:00"), at("19:00"), 0.06), horizon_h=12
    )
    m = await add.machine(
        home,
        phases=[(60, 1)],
        real=[(50, 2), (15, 0), (20, 1)],
        control=METERED | {"capture": True},
    )
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("20:00"))
    assert m.cut == 0


async def test_a_later_ready_by_does_not_repeat_a_standing_run(home):
    await home.site(CHEAP, horizon_h=12)
    m = await add.machine(
        home, phases=[(60, 1)], ready_by="15:00", schedule={"weekdays": ["mon", "tue"]}
    )
    await home.until(at("14:30"))
    await home.call("set_value", "time.dishwasher_ready_by", time="17:00:00")
    await home.until(at("16:59"))
    assert len(m.finished) == 1


async def test_the_next_load_is_kept_while_the_last_is_thought_to_run(home):
    await home.site((at("12:00"), at("13:30"), 0.05), horizon_h=12)
    m = await add.machine(home, phases=[(90, 1)], real=[(40, 1)], control=METERED)
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("13:00"))
    await home.action("request", m.id, ready_by=at("17:00").isoformat())
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("17:30"))
    assert len(m.finished) == 2


async def test_run_now_starts_a_machine_whose_plug_is_on(home):
    await home.site((at("12:00"), at("13:00"), 0.05), horizon_h=12)
    m = await add.machine(home, phases=[(30, 1)], control=METERED)
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("14:00"))
    await home.call("press", "button.dishwasher_run_now")
    await home.until(at("16:00"))
    assert len(m.finished) == 2


async def test_the_level_from_before_a_trip_is_not_believed(home):
    await home.site(CHEAP, horizon_h=12)
    car = await add.car(home, 80, ready_by="20:00")
    car.leave()
    car.level.set_available(False)
    await home.run(3 * HOUR)
    car.arrive(30)
    await home.until(at("19:55"))
    assert car.level_pct > 31 or home.issues or home.status("car")[0] != "done"


async def test_a_charger_is_handed_back_while_the_car_is_away(home):
    await home.site(CHEAP, horizon_h=12)
    home.hass.states.async_set("device_tracker.car", "home")
    car = await add.car(home, 80, advanced={"home_entity": "device_tracker.car"})
    car.leave()
    home.hass.states.async_set("device_tracker.car", "not_home")
    await home.run(10 * MINUTE)
    await home.call("turn_off", "switch.car_automatic")
    await home.run(HOUR)
    home.hass.states.async_set("device_tracker.car", "home")
    car.arrive(30)
    await home.run(HOUR)
    assert car.switch.is_on


async def test_dropping_one_entity_does_not_start_the_charger(home):
    await home.site((at("16:00"), at("18:00"), 0.05), horizon_h=12)
    car = await add.car(home, 40, current=True, ready_by="20:00")
    car.switch.delay_s = 30
    await home.run(5 * MINUTE)
    await home.edit(car.id, advanced={"current_entity": None})
    await home.run(10 * MINUTE)
    await home.until(at("15:00"))
    assert not car.switch.runs


async def test_dropping_one_heater_leaves_the_other_alone(home):
    room, a, _ = await two_relays(home, 16)
    await home.run(5 * MINUTE)
    await home.edit(room.id, {}, devices=[a.entity_id])
    await home.run(5 * MINUTE)
    assert len(a.commands) == 1


async def test_a_second_change_by_hand_extends_the_override(home):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home)
    await home.until(at("12:20"))
    room.unit.by_hand(23)
    await home.until(at("14:18"))
    room.unit.by_hand(25)
    await home.until(at("14:22"))
    assert room.unit.setpoint_c == 25


async def test_a_lost_command_does_not_hide_a_person(home):
    await home.site(CHEAP, horizon_h=12)
    pump = await add.pump(home, 10, "13:00", "13:15")
    pump.switch.lose = 1
    await home.until(at("13:16"))
    pump.switch.by_hand(True)
    await home.run(SECOND)
    assert pump.switch.is_on


async def test_a_power_cut_is_not_counted_as_charging(home):
    await home.site((at("12:00"), at("14:00"), 0.05), horizon_h=12)
    car = await add.car(
        home, 40, level_entity=None, meter=True, ready_by="20:00", schedule={"energy_kwh": 22}
    )
    await home.until(at("12:15"))
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    car.switch.by_hand(False)
    await home.run(2 * HOUR)
    car.switch.by_hand(True)
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.until(at("19:55"))
    assert car.energy_kwh > 21
