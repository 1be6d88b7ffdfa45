"""Telling what a heat pump is, steering it safely, and giving it back."""

from dataclasses import replace

import numpy as np
import pytest

from dev.simulation.entities import Sensor
from dev.simulation.faults import Oven
from dev.simulation.feeds import grid_sensor
from dev.simulation.heat_pumps import CurvePump, PumpThermostat, RoomControlledPump
from dev.simulation.host import DAY, HOUR, MINUTE, at
from dev.simulation.rooms import LIGHT_FLAT, Building, Thermostat
from tests.loads import add

from .pump_trial import RADIATORS, THREE_PRICES, PumpTrial, answers_for, priced

ALL_DAY = [{"start": "00:00", "end": "00:00"}]


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def new_pump(home, way, unit=None, **site):
    """Add a pump of which there is no history."""
    room = Building(home.house, "Living", replace(RADIATORS, windows_m2=0), 20.5)
    pump = (RoomControlledPump if way == "setpoint" else CurvePump)(room, "Pump", 8, 20.5)
    await add.site_with_weather(home, 2, horizon_h=12, **site)
    answers, own = answers_for(way, pump, room)
    pump.id = await home.add("room", "Living", own | (unit or {}), area_m2=140, **answers)
    return pump


async def planned_kw(home, load_id):
    return set((await home.plan())["loads"][load_id]["power_kw"]) - {0}


async def test_an_unknown_pump_is_left_to_itself_and_says_so(home):
    home.prices((at("17:00"), at("21:00"), 0.6), (at("13:00"), at("15:00"), 0.05))
    pump = await new_pump(home, "setpoint")
    await home.run(10 * HOUR)
    assert pump.thermostat.commands == []
    assert home.status("living") == ("running", "own_control")
    assert max(await planned_kw(home, pump.id)) < 0.7 * pump.rated_kw
    assert home.number("sensor.living_savings") == pytest.approx(0, abs=0.005)


async def test_the_user_can_say_that_it_is_on_or_off(home):
    pump = await new_pump(home, "setpoint", {"behaviour": "on_off"})
    assert min(await planned_kw(home, pump.id)) >= pump.rated_kw
    await home.edit(pump.id, {"behaviour": "modulating"})
    assert min(await planned_kw(home, pump.id)) < pump.rated_kw / 2


@pytest.mark.parametrize("metered", [True, False])
async def test_a_unit_that_cycles_gets_the_on_and_off_levels(home, metered):
    room = Building(home.house, "Flat", replace(LIGHT_FLAT, heat_pump=True), 20.5)
    unit = Thermostat(room, "Flat pump", 1.5, setpoint_c=20.5)
    meter = Sensor(home.house, "Flat power", lambda: room.power_kw, "kW", "power")
    await add.site_with_weather(home, 2, horizon_h=12)
    answers = {"type": "heat_pump", "power_kw": 1.5}
    answers |= {"power_entity": meter.entity_id} if metered else {}
    load_id = await home.add(
        "room", "Flat", answers, devices=[unit.entity_id], area_m2=55, periods=ALL_DAY
    )
    assert min(await planned_kw(home, load_id)) < 1
    await home.run(14 * HOUR)
    await home.restart()
    assert min(await planned_kw(home, load_id)) >= 1.5


@pytest.mark.parametrize("way", ["setpoint", "sg_ready"])
async def test_a_limit_stops_it_and_lets_it_go_on(home, way):
    meter = grid_sensor(home.house)
    oven = {"kw": 0}
    limit = {"import_limit_kw": 4, "grid_power_entity": meter.entity_id}
    pump = await new_pump(home, way, answers=limit)
    days = home.house.days
    home.house.days = lambda moment: replace(
        days(moment), house_kw=oven["kw"] + moment.minute % 2 / 50
    )
    await home.run(HOUR)
    oven["kw"] = 3.6
    await home.run(30 * MINUTE)
    before_kwh = pump.energy_kwh
    await home.run(30 * MINUTE)
    assert pump.energy_kwh - before_kwh < 0.05
    oven["kw"] = 0
    await home.run(HOUR)
    assert pump.energy_kwh - before_kwh > 0.2


async def test_a_car_with_time_to_spare_gives_way_before_the_pump_is_stopped(home):
    meter = grid_sensor(home.house)
    oven = Oven(home.house)
    home.prices((at("12:00"), at("14:00"), 0.05))
    limit = {"import_limit_kw": 14, "grid_power_entity": meter.entity_id}
    pump = await new_pump(home, "setpoint", answers=limit)
    pump.room.temperature_c = 21
    car = await add.car(home, 40, current=True, meter=True, ready_by="16:00")
    await home.run(20 * MINUTE)
    assert car.power_kw > 10
    oven.rated_kw = 4
    await home.run(20 * MINUTE)
    assert 5 < car.power_kw < 10
    assert pump.thermostat.commands == []


async def test_a_block_ends_when_home_assistant_stops_or_the_room_is_paused(home):
    pump = await new_pump(home, "sg_ready")
    first, second = pump.contacts
    await home.action("override", pump.id, state="off", duration={"hours": 1})
    assert (first.is_on, second.is_on) == (True, False)
    for job in list(home.hass._shutdown_jobs):
        await home.hass.async_run_hass_job(job.job, *job.args)
    assert not first.is_on
    await home.hass.config_entries.async_reload(home.entry.entry_id)
    await home.run(MINUTE)
    assert first.is_on
    await home.call("turn_off", "switch.living_automatic")
    assert (first.is_on, second.is_on) == (False, False)


async def test_both_contacts_are_never_closed_together(home):
    pump = await new_pump(home, "sg_ready")
    first, second = pump.contacts
    await home.action("override", pump.id, state="off", duration={"hours": 1})
    first.delay_s = 40
    await home.call("press", "button.living_run_now")
    await home.run(5 * MINUTE)
    assert second.runs[0][0] >= first.runs[0][1]


async def test_the_states_of_sg_ready_follow_the_users_mapping(home):
    luxtronik = {"lowered_option": "off_off", "normal_option": "off_on", "raised_option": "on_on"}
    pump = await new_pump(home, "sg_ready", luxtronik)
    assert [contact.is_on for contact in pump.contacts] == [False, True]
    await home.edit(pump.id, area_m2=150)
    await home.call("press", "button.living_run_now")
    assert [contact.is_on for contact in pump.contacts] == [True, True]


class Offset(PumpThermostat):
    """Daikin's curve offset, which shows the water's temperature."""

    _attr_min_temp = -10
    _attr_max_temp = 10
    _attr_target_temperature_step = 1

    def regulate(self):
        super().regulate()
        self._show("current_temperature", 34)


@pytest.mark.parametrize("there_at_set_up", [True, False])
async def test_a_curve_offset_shown_as_a_thermostat_never_gets_a_room_temperature(
    home, there_at_set_up
):
    room = Building(home.house, "Living", RADIATORS, 20.5)
    await add.site_with_weather(home, 2, horizon_h=12)
    make = lambda: Offset(room, "Leaving water offset", -1)  # noqa: E731
    offset = make() if there_at_set_up else None
    await home.add(
        "room",
        "Living",
        {"type": "heat_pump", "power_kw": 2.5},
        devices=["climate.leaving_water_offset"],
        temperature_entity=room.sensor.entity_id,
    )
    offset = offset or make()
    await home.house.async_start()
    await home.run(20 * MINUTE)
    await home.call("press", "button.living_run_now")
    assert offset.setpoint_c == 1
    await home.call("turn_off", "switch.living_automatic")
    assert [value for _, value in offset.commands] == [1, -1]


async def test_a_thermostat_that_reads_high_is_set_higher(home):
    class High(Thermostat):
        def regulate(self):
            self.room.temperature_c += 2
            super().regulate()
            self.room.temperature_c -= 2

    sensor = {"temperature_entity": "sensor.study_temperature"}
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home, device=High, advanced=sensor, periods=ALL_DAY)
    await home.run(8 * HOUR)
    late_c = [value for moment, value in room.seen_c.items() if moment > at("14:00")]
    assert np.mean(late_c) == pytest.approx(20.5, abs=0.25)
    await home.call("turn_off", "switch.study_automatic")
    assert room.unit.setpoint_c == 22.5


async def test_a_long_absence_lets_the_room_cool_and_it_is_warm_on_return(home):
    trial = await PumpTrial(home, "setpoint", THREE_PRICES, RADIATORS).set_up(3)
    back_at = home.house.now + 2 * DAY + 17 * HOUR
    await home.call("set_value", "datetime.slotwise_away_until", datetime=back_at)
    await home.until(back_at)
    assert min(trial.ours.seen_c) < 18.5
    assert trial.ours.room.temperature_c >= 19


async def test_an_unmetered_inverter_that_cycles_in_mild_weather_stays_gently_steered(home):
    trial = PumpTrial(home, "setpoint", priced(lambda hour: 0.2 + hour / 100, 14), RADIATORS)
    await trial.set_up(2, metered=False)
    result = await trial.measure(1)
    assert result.most_writes <= 12
    assert result.savings == 0
    assert min(await planned_kw(home, trial.id)) < 1


async def test_a_thermostat_with_whole_degrees_is_left_on_either_side_of_the_ideal(home):
    room = Building(home.house, "Living", RADIATORS, 21)
    pump = RoomControlledPump(room, "Pump", 8, 21)
    pump.thermostat._attr_target_temperature_step = 1
    await add.site_with_weather(home, 2, horizon_h=12)
    answers, unit = answers_for("setpoint", pump, room)
    await home.add("room", "Living", unit, **answers)
    await home.run(HOUR)
    assert (pump.thermostat.commands, home.status("living")[1]) == ([], "own_control")


async def test_an_offset_that_a_person_has_set_outlasts_a_restart(home):
    pump = await new_pump(home, "offset")
    await home.run(10 * MINUTE)
    pump.offset.by_itself(2)
    await home.restart(MINUTE)
    assert (pump.offset_k, home.status("living")[1]) == (2, "changed_by_hand")


async def test_a_model_in_which_only_the_air_answers_is_not_planned_with(home):
    pump = await new_pump(home, "setpoint")
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    stored = home.storage[f"slotwise.{home.entry.entry_id}.progress"]["data"]["loads"][pump.id]
    stored["fit"] = {"time_constant_h": 40, "slow": [0] * 4, "fast": [0, 3, 0, 0], "error_c": 0.2}
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.run(HOUR)
    assert home.status("living") == ("running", "own_control")
