"""Each shape of thermostat, and what else changes a room's plan."""

from functools import partial

from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.host import HOUR, MINUTE, at
from dev.simulation.rooms import RangeThermostat
from tests.devices.fake_integration import FakeIntegration
from tests.loads import add

CHEAP = (at("13:00"), at("15:00"), 0.05)
DEAR = (at("15:00"), at("17:00"), 0.9)


def whole_degrees(unit):
    unit.step_c = 1
    unit._attr_target_temperature_step = None


def limited(unit):
    unit._attr_max_temp = 21
    unit._attr_min_temp = 16


def slow(unit):
    unit.delay_s = 600


def left_off(unit):
    unit._attr_hvac_mode = unit.hvac_modes[-1]


SHAPES = {
    "range": {"device": RangeThermostat, "modes": ["heat_cool"]},
    "no_off": {"modes": ["heat"]},
    "undeclared_steps": {"prepare": whole_degrees},
    "own_limits": {"prepare": limited},
    "slow_cloud": {"prepare": slow},
    "left_off": {"prepare": left_off},
}


@pytest.mark.parametrize("shape", SHAPES)
async def test_stays_in_band(home, shape):
    await add.site_with_weather(home, 0, CHEAP, DEAR, horizon_h=12)
    room = await add.room(home, **SHAPES[shape])
    await home.until(at("19:00"))
    low_c, high_c = add.span_c(room, at("12:00"), at("19:00"))
    assert 18.7 <= low_c <= 20.7 <= high_c <= 22.3
    assert not {"fault", "overridden"} & {*home.events("study")}
    if shape == "range":
        assert {high for _, (_, high) in room.unit.commands} == {26}


async def test_a_range_that_heats_and_cools(home):
    await add.site_with_weather(home, 35, horizon_h=12)
    room = await add.room(
        home,
        24,
        ["heat_cool"],
        "reversible",
        device=RangeThermostat,
        min_c=21,
        ideal_c=23.5,
        max_c=25,
    )
    await home.until(at("17:00"))
    assert add.span_c(room, at("12:00"), at("17:00")) == pytest.approx((23.5, 23.5), abs=1.5)
    assert all(high - low >= 2 for _, (low, high) in room.unit.commands)


async def test_an_unchanged_target_is_written_once(home):
    await add.site_with_weather(home, 21, slot_minutes="5", horizon_h=12)
    room = await add.room(home, 20.5)
    await home.run(6 * HOUR)
    assert [setpoint for _, setpoint in room.unit.commands] == [19]


async def test_a_schedule_helper_gives_the_periods(home):
    week = {"monday": [{"from": "16:00:00", "to": "24:00:00"}]}
    await async_setup_component(
        home.hass, "schedule", {"schedule": {"study": {"name": "Study", **week}}}
    )
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home, 16, presence={"schedule_entity": "schedule.study"})
    assert home.status("study")[0] != "at_risk"
    await home.until(at("17:00"))
    assert add.span_c(room, at("12:00"), at("13:00"))[1] < 17.2
    assert add.span_c(room, at("16:00"), at("17:00"))[0] >= 18.8
    await home.hass.data["entity_components"]["schedule"].async_remove_entity("schedule.study")


@pytest.mark.parametrize(
    ("entity_id", "away", "back"),
    [("input_boolean.away", "on", "off"), ("person.me", "Work", "home"), ("zone.home", "0", "2")],
)
async def test_away_keeps_only_the_floor(home, entity_id, away, back):
    await add.site_with_weather(home, 0, horizon_h=12)
    home.hass.states.async_set(entity_id, away)
    room = await add.room(home, presence={"away_entity": entity_id})
    await home.run(2 * HOUR)
    assert (room.unit.setpoint_c, room.energy_kwh) == (15, 0)
    home.hass.states.async_set(entity_id, back)
    await home.run(MINUTE)
    assert room.unit.working


async def test_an_open_window_pauses_the_heating(home):
    await add.site_with_weather(home, 0, horizon_h=12)
    home.hass.states.async_set("binary_sensor.window", "off")
    room = await add.room(home, 18, presence={"window_entities": ["binary_sensor.window"]})
    for state, working in (("on", 0), ("off", 1)):
        home.hass.states.async_set("binary_sensor.window", state)
        await home.run(MINUTE)
        assert room.unit.working == working
        await home.run(30 * MINUTE)
        assert room.unit.working == working


async def test_a_persons_setpoint_wins_for_two_hours(home):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home)
    await home.until(at("12:20"))
    room.unit.by_hand(24)
    sent = len(room.unit.commands)
    await home.until(at("14:19"))
    assert (home.status("study"), len(room.unit.commands)) == (
        ("overridden", "changed_by_hand"),
        sent,
    )
    assert (
        home.hass.states.get("sensor.study_status").attributes["override_until"][11:16] == "13:20"
    )
    await home.until(at("14:21"))
    assert room.unit.setpoint_c <= 22


async def test_a_restart_with_a_late_thermostat_writes_nothing(home):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home, 17)
    await home.until(at("12:35"))
    sent = len(room.unit.commands)
    room.unit.set_available(False)
    await home.restart()
    await home.run(MINUTE)
    assert home.state("binary_sensor.study_should_run") == "on"
    room.unit.set_available(True)
    await home.until(at("13:30"))
    assert (len(room.unit.commands), home.events("study").count("started")) == (sent, 1)


@pytest.mark.parametrize("steering", ["setpoint", "on_off"])
async def test_one_that_was_in_auto_goes_back_to_it(home, steering):
    await add.site_with_weather(home, 0, horizon_h=12)
    room = await add.room(home, 18, ["auto", "heat", "off"], advanced={"steering": steering})
    await home.run(10 * MINUTE)
    assert room.unit.hvac_mode == "heat"
    await home.restart()
    await home.call("turn_off", "switch.study_automatic")
    await home.run(2 * MINUTE)
    assert (room.unit.hvac_mode, home.issues) == ("auto", {})
    assert room.unit.setpoint_c == {"setpoint": 20.5, "on_off": 20}[steering]


@pytest.mark.parametrize(("domain", "modes_sent"), [("netatmo", ["auto"]), ("vicare", [])])
async def test_a_heat_that_does_more_than_heat_is_never_sent(home, domain, modes_sent):
    await add.site_with_weather(home, 0, horizon_h=12)
    cloud = FakeIntegration(home, domain)
    room = await add.room(home, 18, ["auto", "heat", "off"], prepare=partial(cloud.has, "room"))
    await home.run(10 * MINUTE)
    assert room.unit.setpoint_c > 19
    await home.call("turn_off", "switch.study_automatic")
    await home.run(2 * MINUTE)
    assert [item for _, item in room.unit.commands if isinstance(item, str)] == modes_sent


@pytest.mark.parametrize(("preset_mode", "overridden"), [("sleep", False), ("temp", True)])
async def test_the_end_of_an_ecobees_hold_is_no_person(home, preset_mode, overridden):
    await add.site_with_weather(home, 0, horizon_h=12)
    cloud = FakeIntegration(home, "ecobee")
    room = await add.room(home, 18, prepare=partial(cloud.has, "room"))
    await home.run(20 * MINUTE)
    room.unit._attr_extra_state_attributes = {"preset_mode": preset_mode}
    room.unit.by_itself(16)
    await home.run(MINUTE)
    assert (room.unit.setpoint_c == 16, "overridden" in home.events("study")) == (overridden,) * 2
