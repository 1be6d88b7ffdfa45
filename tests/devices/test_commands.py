"""Commands, people, renames and stored files."""

from itertools import pairwise
import json

from homeassistant.helpers import entity_registry as er
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.entities import Select
from dev.simulation.host import HOUR, MINUTE, at, minutes, rounded
from tests.devices.fake_integration import FakeIntegration
from tests.loads import add

CHEAP = (at("13:00"), at("15:00"), 0.05)


async def test_a_lost_command_is_retried_and_the_time_made_up(home):
    await home.site(CHEAP)
    pump = await add.pump(home, 120, "12:00", "20:00")
    pump.switch.lose = 2
    await home.until(at("20:00"))
    assert [f"{time:%M}" for time, _ in pump.switch.commands[:3]] == ["00", "02", "06"]
    assert minutes(pump.switch.runs) == pytest.approx(120, abs=0.3)


async def test_a_slow_command_is_not_a_person(home):
    await home.site((at("13:00"), at("13:05"), 0.05), slot_minutes="5", horizon_h=12)
    pump = await add.pump(home, 5, "12:00", "14:00")
    pump.switch.delay_s = 420
    await home.until(at("15:00"))
    assert ("overridden" in home.events("pump"), pump.switch.is_on) == (False, False)


async def test_a_lasting_failure_is_reported_by_name_and_clears(home):
    await home.site()
    pump = await add.pump(home, 300, "13:00", "20:00", "[Pool](x) *pump*")
    pump.switch.lose = 99
    await home.until(at("14:00"))
    assert home.issues["load_fault"]["name"] == r"\[Pool\](x) \*pump\*"
    assert len(pump.switch.commands) <= 6
    pump.switch.lose = 0
    await home.until(at("15:30"))
    assert (home.issues, pump.switch.is_on) == ({}, True)


async def test_one_account_shares_a_budget_and_handing_back_is_exempt(home):
    home.prices(
        *((at("12:00") + n * HOUR / 2, at("12:15") + n * HOUR / 2, 0.05) for n in range(48))
    )
    await home.site(horizon_h=12)
    cloud = FakeIntegration(home)
    pumps = [SwitchedLoad(home.house, f"Relay {n}", 1) for n in range(4)]
    for pump in pumps:
        cloud.has("power", pump.switch)
    for n, pump in enumerate(pumps):
        answers = {
            "control_entity": pump.switch.entity_id,
            "control": {"daily_commands": 18 + n},
        }
        await home.add(
            "interruptible",
            f"Unit {n}",
            run_time={"hours": 4},
            start="12:00",
            end="22:00",
            **answers,
        )
    await home.until(at("14:00"))
    await home.restart()
    await home.until(at("18:00"))
    assert 18 <= sum(len(pump.switch.commands) for pump in pumps) <= 18 + 4
    assert not any(pump.switch.is_on for pump in pumps)
    assert (home.status("unit_0"), "used up" in home.issues["load_fault"]["cause"]) == (
        ("fault", "command_budget"),
        True,
    )


async def test_a_start_by_hand_stands_and_others_make_way(home):
    await home.site(
        (at("12:00"), at("13:00"), 0.5), (at("13:00"), at("14:00"), 0.05), import_limit_kw=3
    )
    heater = await add.pump(home, name="Heater", power_kw=2)
    pump = await add.pump(home, 60, "12:00", "18:00", power_kw=2)
    await home.until(at("12:30"))
    heater.switch.by_hand(True)
    await home.restart()
    await home.until(at("18:00"))
    assert rounded(heater.switch.runs + pump.switch.runs) == [
        (at("12:30"), at("14:30")),
        (at("14:30"), at("15:30")),
    ]
    assert home.events("heater").count("overridden") == 1


async def test_a_device_that_a_person_turned_on_gets_no_command_when_control_ends(home):
    await home.site()
    pump = await add.pump(home)
    pump.switch.by_hand(True)
    await home.call("turn_off", "switch.pump_automatic")
    await home.run(3 * HOUR)
    assert pump.switch.commands == []


async def test_a_lost_hand_back_is_retried(home):
    await home.site()
    pump = await add.pump(home, 120, "12:00", "20:00")
    pump.switch.lose = 1
    await home.call("turn_off", "switch.slotwise_control")
    await home.run(3 * MINUTE)
    assert not pump.switch.is_on


async def test_a_third_option_of_a_select_is_a_persons(home):
    await home.site(CHEAP)
    select = Select(home.house, "Mode", ["Stop", "Run", "Eco"], lambda _: None)
    await add.pump(
        home,
        120,
        "12:00",
        "20:00",
        control_entity=select.entity_id,
        control={"on_option": "Run", "off_option": "Stop"},
    )
    await home.until(at("13:10"))
    select.change(lambda: select.choose("Eco"))
    await home.run(HOUR)
    assert ([option for _, option in select.commands], home.status("pump")[0]) == (
        ["Run"],
        "overridden",
    )


async def test_actions_without_feedback(home):
    await home.site(CHEAP)
    relay = SwitchedLoad(home.house, "Relay", 1).switch
    control = {
        f"{name}_actions": [
            {"action": f"switch.turn_{state}", "target": {"entity_id": relay.entity_id}}
        ]
        for name, state in (("start", "on"), ("stop", "off"))
    }
    await home.add(
        "interruptible", "Pump", run_time={"hours": 2}, start="12:00", end="20:00", control=control
    )
    await home.until(at("14:00"))
    await home.restart()
    await home.until(at("17:00"))
    assert (rounded(relay.runs), [on for _, on in relay.commands]) == (
        [CHEAP[:2]],
        [False, True, False],
    )


async def test_shortest_run_and_pause(home):
    home.prices(
        *(
            (at("12:00") + n * HOUR / 2, at("12:15") + n * HOUR / 2, 0.05 + n / 100)
            for n in range(12)
        )
    )
    await home.site(horizon_h=12)
    pump = await add.pump(
        home, 100, "12:00", "18:00", advanced={"min_run_minutes": 40, "min_pause_minutes": 30}
    )
    for step in range(36):
        await home.run(10 * MINUTE)
        if step % 2:
            await home.action("replan")
    runs = rounded(pump.switch.runs)
    assert all(end - start >= 40 * MINUTE for start, end in runs)
    assert all(b[0] - a[1] >= 30 * MINUTE for a, b in pairwise(runs))
    assert 100 <= minutes(runs) < 140


async def test_an_entity_sets_the_run_time(home):
    await home.site(CHEAP)
    home.hass.states.async_set("sensor.needed", "0.5")
    pump = await add.pump(
        home, 120, "12:00", "20:00", advanced={"run_time_entity": "sensor.needed"}
    )
    assert home.number("sensor.pump_remaining") == 30
    home.hass.states.async_set("sensor.needed", "45", {"unit_of_measurement": "min"})
    home.hass.states.async_set("sensor.needed", "unavailable")
    await home.until(at("16:00"))
    assert minutes(pump.switch.runs) == 45


async def test_a_renamed_entity_is_followed_without_a_blip(home):
    await home.site(CHEAP)
    pump = await add.pump(home, 120, "12:00", "20:00")
    await home.until(at("13:20"))
    er.async_get(home.hass).async_update_entity(
        pump.switch.entity_id, new_entity_id="switch.garden"
    )
    await home.settle()
    await home.until(at("16:00"))
    assert home.entry.subentries[pump.id].data["control_entity"] == "switch.garden"
    assert (rounded(pump.switch.runs), len(pump.switch.commands)) == ([CHEAP[:2]], 2)


async def test_a_deleted_entity_is_reported(home):
    await home.site()
    entry = er.async_get(home.hass).async_get_or_create(
        "switch", "test", "1", suggested_object_id="old"
    )
    home.hass.states.async_set("switch.old", "off")
    pump = await add.pump(home, control_entity=entry.entity_id)
    er.async_get(home.hass).async_remove("switch.old")
    home.hass.states.async_remove("switch.old")
    await home.run(6 * MINUTE)
    assert "switch.old" in home.issues["load_fault"]["cause"]
    await home.edit(pump.id, control_entity=pump.switch.entity_id)
    assert home.issues == {}


@pytest.mark.parametrize("damage", ["newer", "shape", "one_load"])
async def test_an_unreadable_store_is_kept_aside_and_reported(home, hass_storage, tmp_path, damage):
    home.hass.config.config_dir = str(tmp_path)
    await home.site((at("12:00"), at("15:00"), 0.05))
    pumps = [await add.pump(home, 120, "12:00", "20:00", name) for name in ("A", "B")]
    await home.until(at("13:00"))
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    stored = hass_storage[key := f"slotwise.{home.entry.entry_id}.progress"]
    if damage == "newer":
        stored["version"] = 99
    elif damage == "shape":
        stored["data"] = {"loads": ["nonsense"]}
    else:
        stored["data"]["loads"][pumps[0].id]["runs"] = "nonsense"
    (path := tmp_path / ".storage" / key).parent.mkdir(exist_ok=True)
    path.write_text(text := json.dumps(stored))
    await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.settle()
    assert path.with_name(home.issues["store_kept_aside"]["file"]).read_text() == text
    left = [home.number(f"sensor.{name}_remaining") for name in "ab"]
    assert left == [120, 60 if damage == "one_load" else 120]


@pytest.mark.parametrize("lost", [1, 2])
async def test_a_command_that_is_lost_just_before_a_deadline_is_repeated_at_once(home, lost):
    await home.site((at("13:00"), at("14:00"), 0.05))
    pump = await add.pump(home, 60, "12:00", "14:00")
    machine = await add.machine(home, phases=[(60, 1)], ready_by="14:00")
    car = await add.car(home, 60, ready_by="14:00", schedule={"not_before": "13:00"})
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("12:59"))
    for device in (pump, machine, car):
        device.switch.lose = lost
    await home.until(at("14:05"))
    for device in (pump, machine, car):
        late = device.switch.runs[0][0] - at("13:00")
        assert late.total_seconds() == pytest.approx(20 * lost, abs=1)
