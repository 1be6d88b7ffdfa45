"""Appliances with a status, a button or a plug that measures power."""

import pytest

from dev.simulation.appliances import Machine
from dev.simulation.entities import Button
from dev.simulation.host import HOUR, MINUTE, at, rounded
from tests.loads import add

CHEAP = (at("13:00"), at("14:00"), 0.05)
METERED = {"power_entity": "sensor.dishwasher_plug_power"}


async def test_taking_back_remote_start_unloads_it(home):
    await home.site(CHEAP)
    home.hass.states.async_set("binary_sensor.remote", "on")
    machine = await add.machine(home, control={"loaded_entity": "binary_sensor.remote"})
    assert home.state("switch.dishwasher_loaded") == "on"
    home.hass.states.async_set("binary_sensor.remote", "off")
    await home.until(at("16:00"))
    assert machine.switch.runs == []


async def test_a_button_without_feedback_is_pressed_once_for_each_load(home):
    await home.site()
    button = Button(home.house, "Start", lambda: None)
    await home.add("cycle", "Washer", control_entity=button.entity_id, duration={"minutes": 30})
    for _ in range(2):
        await home.call("turn_on", "switch.washer_loaded")
        await home.run(10 * MINUTE)
        await home.restart()
        await home.run(HOUR)
    assert (len(button.commands), home.events("washer").count("finished")) == (2, 2)


async def test_a_lull_is_not_the_end_and_an_overrun_is_not_cut(home):
    await home.site(CHEAP, (at("14:00"), at("18:00"), 0.1))
    real = [(20, 2), (35, 0), (30, 2), (5, 0), (20, 1)]
    machine = await add.machine(home, phases=[(75, 1)], real=real, control=METERED)
    dryer = await add.machine(home, "Dryer", after=machine.id)
    for name in ("dishwasher", "dryer"):
        await home.call("turn_on", f"switch.{name}_loaded")
    await home.until(at("18:00"))
    assert (rounded(machine.finished), machine.cut) == ([(at("13:00"), at("14:50"))], 0)
    assert home.wakes < 1000
    assert at("15:00") <= dryer.finished[0][0] <= at("15:16")


async def test_a_programme_started_at_the_machine_is_postponed_if_asked(home):
    await home.site((at("15:00"), at("16:30"), 0.05))
    machine = await add.machine(home, control=METERED | {"capture": True})
    machine.starts_with_power = False
    machine.switch.by_hand(True)
    await home.run(10 * MINUTE)
    machine.switch.change(machine.start)
    await home.run(MINUTE)
    assert (machine.switch.is_on, home.state("switch.dishwasher_loaded")) == (False, "on")
    await home.until(at("19:00"))
    assert ([end for _, end in rounded(machine.finished)], machine.switch.is_on) == (
        [at("16:30")],
        True,
    )
    assert [on for _, on in machine.switch.commands] == [False, True]


@pytest.mark.parametrize("capture", [False, "found running"])
async def test_otherwise_it_is_planned_around(home, capture):
    await home.site((at("12:00"), at("13:00"), 0.05), import_limit_kw=3)
    machine = await add.machine(
        home, phases=[(60, 2)], control=METERED | {"capture": bool(capture)}
    )
    if capture:
        await home.hass.config_entries.async_unload(home.entry.entry_id)
    machine.switch.by_hand(True)
    if capture:
        await home.hass.config_entries.async_setup(home.entry.entry_id)
    await home.run(MINUTE)
    pump = await add.pump(home, 30, "12:00", "18:00", power_kw=2)
    await home.until(at("15:00"))
    assert (rounded(machine.finished), machine.switch.commands) == (
        [(at("12:00"), at("13:00"))],
        [],
    )
    assert pump.switch.runs[0][0] >= at("13:00")


async def test_a_machine_that_does_not_start_is_a_fault_and_not_done(home):
    await home.site(CHEAP)
    machine = await add.machine(home, control=METERED)
    machine.starts_with_power = False
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("16:00"))
    assert (home.status("dishwasher"), home.state("switch.dishwasher_loaded")) == (
        ("fault", "no_response"),
        "on",
    )
    assert "does not respond" in home.issues["load_fault"]["cause"]


@pytest.mark.parametrize("metered", [False, True])
async def test_a_status_that_is_stuck_does_not_run_it_twice(home, metered):
    await home.site(CHEAP, horizon_h=12)
    machine = Machine(home.house, "Washer", [(60, 1)])
    machine.starts_with_power = False
    machine.switch.set(True)
    button = Button(home.house, "Start", lambda: machine.started_at or machine.start())
    home.hass.states.async_set("sensor.state", "ready")
    control = {"status_entity": "sensor.state", "running_states": ["run"]}
    if metered:
        control["power_entity"] = machine.meter.entity_id
    answers = {"control_entity": button.entity_id, "duration": {"hours": 1}, "control": control}
    await home.add("cycle", "Washer", ready_by="20:00", **answers)
    await home.call("turn_on", "switch.washer_loaded")
    await home.until(at("18:00"))
    assert (len(machine.finished), home.status("washer")[0]) == (1, "done" if metered else "fault")


@pytest.mark.parametrize("lasts", [MINUTE, 20 * MINUTE])
async def test_a_status_that_ends_much_too_soon_does_not_cut_it(home, lasts):
    await home.site(CHEAP, horizon_h=12)
    home.hass.states.async_set("sensor.state", "ready")
    control = {"status_entity": "sensor.state", "running_states": ["run"]}
    machine = await add.machine(home, phases=[(60, 1)], ready_by="20:00", control=control)
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("13:00"))
    for state, time in (("run", 15 * MINUTE), ("pause", lasts), ("run", 45 * MINUTE - lasts)):
        home.hass.states.async_set("sensor.state", state)
        await home.run(time)
    home.hass.states.async_set("sensor.state", "ready")
    await home.run(HOUR)
    assert (machine.cut, len(machine.finished)) == (0, 1)
