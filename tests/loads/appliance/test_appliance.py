"""Appliances, through Home Assistant."""

import pytest

from dev.simulation.host import MINUTE, at, rounded
from tests.loads import add

AFTERNOON = (at("13:00"), at("14:30"), 0.10)
LOADED = "switch.dishwasher_loaded"


async def test_starts_only_when_loaded_and_only_once(home):
    await home.site(AFTERNOON, (at("16:00"), at("17:30"), 0.15))
    machine = await add.machine(home)
    await home.until(at("15:00"))
    assert (home.status("dishwasher"), machine.switch.commands) == (("idle", "not_loaded"), [])
    await home.call("turn_on", LOADED)
    assert home.next_start("dishwasher") == at("16:00")
    await home.until(at("18:00"))
    assert (home.state(LOADED), home.status("dishwasher")[0]) == ("off", "done")
    await home.until(at("09:00", 1))
    assert (rounded(machine.finished), machine.cut) == ([(at("16:00"), at("17:30"))], 0)
    assert not machine.switch.is_on
    assert home.events("dishwasher") == ["planned", "started", "stopped", "finished"]
    assert home.status("dishwasher") == ("idle", "not_loaded")


@pytest.mark.parametrize("upset", ["prices", "restart", "control", "unload", "override", "edit"])
async def test_a_running_programme_is_never_cut_or_repeated(home, upset):
    await home.site(AFTERNOON)
    machine = await add.machine(home)
    await home.call("turn_on", LOADED)
    await home.until(at("13:40"))
    home.prices((at("16:00"), at("18:00"), 0.01), usual=0.9)
    if upset == "restart":
        await home.restart(down=MINUTE)
    elif upset == "control":
        await home.call("turn_off", "switch.slotwise_control")
    elif upset == "unload":
        await home.call("turn_off", LOADED)
    elif upset == "override":
        await home.action("override", machine.id, state="off", duration={"hours": 1})
    elif upset == "edit":
        await home.edit(machine.id, ready_by="09:00")
    await home.until(at("13:45"))
    assert (await home.plan())["loads"][machine.id]["power_kw"][:4] == pytest.approx(
        [0.1, 0.1, 2, 0], abs=0.01
    )
    await home.until(at("19:00"))
    assert (rounded(machine.finished), machine.cut) == ([AFTERNOON[:2]], 0)


async def test_the_dryer_follows_the_washer_and_is_not_loaded_by_it(home):
    await home.site((at("13:00"), at("15:00"), 0.10))
    washer = await add.machine(home, "Washer", [(60, 1)])
    dryer = await add.machine(home, "Dryer", [(60, 3)], after=washer.id)
    await home.call("turn_on", "switch.washer_loaded")
    assert home.status("dryer") == ("idle", "not_loaded")
    await home.call("turn_on", "switch.dryer_loaded")
    assert home.status("dryer") == ("waiting", "other_load")
    await home.until(at("16:00"))
    assert rounded(washer.finished + dryer.finished) == [
        (at("13:00"), at("14:00")),
        (at("14:00"), at("15:00")),
    ]


async def test_the_dryer_waits_for_a_washer_that_started_late(home):
    await home.site((at("13:00"), at("15:00"), 0.10))
    washer = await add.machine(home, "Washer", [(60, 1)])
    dryer = await add.machine(home, "Dryer", [(60, 3)], after=washer.id)
    washer.switch.lose = 1
    for name in ("washer", "dryer"):
        await home.call("turn_on", f"switch.{name}_loaded")
    await home.until(at("17:00"))
    assert (washer.cut, len(washer.finished), len(dryer.finished)) == (0, 1, 1)
    assert washer.finished[0][1] <= dryer.finished[0][0]


async def test_the_dryer_runs_alone_once_the_washer_is_removed(home):
    await home.site(AFTERNOON)
    washer = await add.machine(home, "Washer")
    dryer = await add.machine(home, "Dryer", after=washer.id)
    for name in ("washer", "dryer"):
        await home.call("turn_on", f"switch.{name}_loaded")
    home.hass.config_entries.async_remove_subentry(home.entry, washer.id)
    await home.until(at("15:00"))
    assert (washer.finished, rounded(dryer.finished)) == ([], [AFTERNOON[:2]])


async def test_a_standing_schedule_with_two_runs(home):
    await home.site()
    schedule = {"not_before": "13:00", "weekdays": ["mon", "wed"], "runs": 2}
    machine = await add.machine(home, phases=[(30, 1)], ready_by="14:00", schedule=schedule)
    await home.until(at("15:00", 2))
    starts = [at(clock, day) for day in (0, 2) for clock in ("13:00", "13:30")]
    assert ([start for start, _ in rounded(machine.finished)], machine.cut) == (starts, 0)


async def test_loaded_too_late_starts_at_once_and_says_so(home):
    await home.site(AFTERNOON)
    machine = await add.machine(home, ready_by="13:00")
    await home.until(at("12:07"))
    await home.call("turn_on", LOADED)
    assert [event["reason"] for event in home.events("dishwasher", "at_risk")] == ["late"]
    await home.until(at("15:00"))
    assert rounded(machine.finished) == [(at("12:07"), at("13:37"))]


async def test_ready_by_moves_a_waiting_run(home):
    await home.site(AFTERNOON, (at("02:00", 1), at("04:00", 1), 0.01))
    machine = await add.machine(home)
    await home.call("turn_on", LOADED)
    assert home.next_start("dishwasher") == at("02:00", 1)
    await home.call("set_value", "time.dishwasher_ready_by", time="18:00")
    assert home.next_start("dishwasher") == at("13:00")
    assert home.entry.subentries[machine.id].data["ready_by"] == "18:00:00"


async def test_a_start_by_hand_is_the_run(home):
    await home.site(AFTERNOON)
    machine = await add.machine(home)
    await home.call("turn_on", LOADED)
    await home.until(at("12:20"))
    machine.switch.by_hand(True)
    await home.until(at("18:00"))
    assert (rounded(machine.finished), machine.cut) == ([(at("12:20"), at("13:50"))], 0)


async def test_run_now_needs_no_loading(home):
    await home.site(AFTERNOON)
    machine = await add.machine(home)
    await home.call("press", "button.dishwasher_run_now")
    await home.until(at("18:00"))
    assert rounded(machine.finished) == [(at("12:00"), at("13:30"))]


async def test_a_plug_left_on_is_turned_off_at_the_next_loading(home):
    await home.site(AFTERNOON, (at("18:00"), at("19:30"), 0.2))
    machine = await add.machine(home, advanced={"leave_on": True})
    await home.call("turn_on", LOADED)
    await home.until(at("16:00"))
    assert machine.switch.is_on
    await home.call("turn_on", LOADED)
    await home.until(at("20:00"))
    assert rounded(machine.finished) == [AFTERNOON[:2], (at("18:00"), at("19:30"))]


async def test_a_preset_keeps_its_energy_when_stretched(home):
    await home.site()
    load_id = await home.add("cycle", "Dishwasher", appliance="dishwasher", duration={"hours": 3})
    await home.call("turn_on", LOADED)
    power_kw = (await home.plan())["loads"][load_id]["power_kw"]
    assert (sum(kw > 0 for kw in power_kw), sum(power_kw) / 4) == (
        12,
        pytest.approx(1.658, abs=0.005),
    )
