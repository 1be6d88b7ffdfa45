"""Rooms, through Home Assistant."""

from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
import pytest

from dev.simulation.host import MINUTE, at
from dev.simulation.rooms import Room, Thermostat
from tests.loads import add

CHEAP = (at("14:00"), at("17:00"), 0.05)
DEAR = (at("17:00"), at("19:00"), 0.90)
ALL_DAY = [{"start": "00:00", "end": "00:00"}]


@pytest.mark.parametrize(
    ("device", "steering"), [(None, "setpoint"), (None, "on_off"), ("relay", "setpoint")]
)
async def test_preheats_and_stays_in_band(home, device, steering):
    await add.site_with_weather(home, 0, CHEAP, DEAR)
    await home.call("set_value", "number.slotwise_comfort", value=0)
    room = await add.room(home, device=device, advanced={"steering": steering})
    if steering == "on_off":
        room.unit.by_hand(23)
    await home.until(at("17:00"))
    assert room.temperature_c > 21.2
    before_kwh = sum(device.energy_kwh for device in home.house.devices)
    await home.until(at("19:00"))
    assert sum(device.energy_kwh for device in home.house.devices) == pytest.approx(
        before_kwh, abs=0.01
    )
    await home.until(at("22:00"))
    low_c, high_c = add.span_c(room, at("12:00"), at("22:00"))
    assert 18.7 <= low_c < high_c <= 22.3
    commands = [command for _, command in room.unit.commands]
    if device == "relay":
        assert set(commands) == {True, False}
    elif steering == "on_off":
        assert set(commands) == {"heat", "off"}
    else:
        # The last one is the floor, at the end of the comfort period.
        assert all(19 <= setpoint <= 22 for setpoint in commands[:-1])
        assert commands[-1] == 15


async def test_one_setpoint_for_a_whole_run(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home, start_c=17)
    assert home.status("study") == ("at_risk", "too_cold")
    await home.until(at("14:30"))
    assert len(room.unit.commands) <= 1
    assert room.temperature_c > 19.3


async def test_is_warm_when_the_period_begins(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home, start_c=16, periods=[{"start": "18:00", "end": "22:00"}])
    await home.until(at("17:30"))
    assert home.status("study") == ("running", "preheating")
    await home.until(at("18:00"))
    assert (room.temperature_c >= 19, home.events("study", "at_risk")) == (True, [])


async def test_full_comfort_holds_the_ideal(home):
    await add.site_with_weather(home, 0, CHEAP, DEAR)
    await home.call("set_value", "number.slotwise_comfort", value=100)
    room = await add.room(home, start_c=20.5)
    await home.until(at("21:00"))
    assert add.span_c(room, at("12:00"), at("21:00")) == pytest.approx((20.5, 20.5), abs=0.6)


@pytest.mark.parametrize(
    ("modes", "unit"), [(("cool", "off"), "cooler"), (("heat", "cool", "off"), "reversible")]
)
async def test_cools(home, modes, unit):
    await add.site_with_weather(home, 35)
    room = await add.room(home, start_c=24, modes=modes, unit=unit, min_c=22, ideal_c=24, max_c=25)
    await home.until(at("20:00"))
    low_c, high_c = add.span_c(room, at("12:00"), at("20:00"))
    assert 21.7 <= low_c < high_c <= 25.3
    assert room.unit.hvac_mode == "cool"


async def test_the_thriftier_of_two_different_units_does_the_work(home):
    await add.site_with_weather(home, 10)
    room = Room(home.house, "Study", time_constant_h=30, lift_c_per_kw=33)
    heater = Thermostat(room, "Heater", 2)
    pump = Thermostat(room, "Heat pump", 0.8)
    units = {"type": "heater", "power_kw": 2}, {"type": "heat_pump", "power_kw": 0.8}
    await home.add("room", "Study", *units, devices=[heater.entity_id, pump.entity_id])
    await home.until(at("18:00"))
    assert {setpoint for _, setpoint in heater.commands} == {19}
    assert max(setpoint for _, setpoint in pump.commands) > 20


async def test_the_measurement_stops_a_heater_stronger_than_its_model(home):
    await add.site_with_weather(home, 0, (at("12:00"), at("18:00"), -1))
    room = await add.room(home, device="relay")
    room.lift_c_per_kw = 100
    await home.until(at("18:00"))
    assert add.span_c(room, at("12:00"), at("18:00"))[1] <= 22.3


async def test_the_floor_holds_though_the_room_cools_faster_than_its_model(home):
    await add.site_with_weather(home, 0, (at("12:00"), at("20:00"), 2))
    room = await add.room(
        home, start_c=16, device="relay", periods=[{"start": "08:00", "end": "09:00"}]
    )
    room.time_constant_h = 5
    await home.until(at("18:00"))
    assert add.span_c(room, at("12:00"), at("18:00"))[0] >= 14.8


async def test_a_dead_sensor_hands_the_thermostat_back_once(home, caplog):
    caplog.set_level("INFO", "custom_components.slotwise")
    await add.site_with_weather(home, -5, (at("12:00"), at("13:00"), 2))
    room = await add.room(
        home, 21.5, advanced={"temperature_entity": "sensor.study_temperature"}, periods=ALL_DAY
    )
    room.sensor.set_available(False)
    await home.until(at("18:00"))
    assert [setpoint for _, setpoint in room.unit.commands] == [19, 20.5]
    assert (home.status("study"), home.events("study").count("fault")) == (
        ("fault", "sensor_unavailable"),
        1,
    )
    room.sensor.set_available(True)
    await home.run(MINUTE)
    assert home.status("study")[0] in ("running", "waiting")
    assert [caplog.text.count(text) for text in ("cannot be run", "is back")] == [1, 1]


async def test_a_bare_relay_is_off_while_home_assistant_is_down(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home, start_c=17, device="relay")
    await home.until(at("12:20"))
    await home.restart(down=10 * MINUTE)
    assert [(time.minute, on) for time, on in room.unit.commands] == [
        (0, True),
        (20, False),
        (30, True),
    ]


async def test_a_warm_day_is_no_risk_for_a_heater(home):
    await add.site_with_weather(home, 30)
    await add.room(home, start_c=26)
    assert home.status("study") == ("idle", "nothing_to_do")


async def test_fahrenheit(home):
    home.hass.config.units = US_CUSTOMARY_SYSTEM
    await add.site_with_weather(home, 0)
    rates = {"cooling_c_per_h": 1.8, "warming_c_per_h": 3.6}
    room = await add.room(home, min_c=66, ideal_c=69, max_c=72, advanced=rates)
    assert home.entry.subentries[room.id].data["min_c"] == pytest.approx(18.889)
    await home.until(at("18:00"))
    low_c, high_c = add.span_c(room, at("12:00"), at("18:00"))
    assert 18.6 <= low_c < high_c <= 22.5
    assert home.events("study", "fault") == home.events("study", "overridden") == []
