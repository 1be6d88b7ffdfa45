"""Power cuts, wrong clocks, busy meters, slow commands and handing back."""

import asyncio
from collections import Counter
from unittest.mock import patch

from homeassistant.core import callback
from homeassistant.helpers.storage import Store
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.host import DAY, HOUR, MINUTE, at, minutes, rounded
from tests.grid.test_peak_tariff import PEAK, bake, tariff
from tests.loads import add
from tests.unkind import SECOND, site

CHEAP = (at("13:00"), at("16:00"), 0.05)
METERED = {"power_entity": "sensor.washer_plug_power"}


async def test_a_wash_is_not_repeated_after_a_power_cut_beside_a_busy_meter(home):
    await site(home, CHEAP)
    car = await add.car(home, 10, meter=True, ready_by="16:00")
    washer = await add.machine(home, "Washer", [(10, 1)], ready_by="20:00")
    await home.call("turn_on", "switch.washer_loaded")
    await home.until(at("12:59"))
    car.meter.chatter(1, 12 * 60)
    await home.until(at("13:10") + 5 * SECOND)
    await home.crash(5 * MINUTE, house_too=True)
    await home.until(at("16:00"))
    assert (len(washer.finished), home.state("switch.washer_loaded")) == (1, "off")


async def test_a_request_is_saved_at_once_and_a_counter_within_five_minutes(home):
    await site(home, slot_minutes="60")
    pump = await add.pump(home)
    await home.action("request", pump.id, ready_by="15:00", duration={"hours": 2})
    await home.crash()
    await home.until(at("12:48"))
    await home.crash(20 * MINUTE, house_too=True)
    await home.until(at("15:00"))
    assert 120 <= minutes(pump.switch.runs) <= 125


@pytest.mark.parametrize("slot_minutes", ["5", "15"])
async def test_busy_meters_spare_the_disk_and_the_recorder(home, slot_minutes):
    await tariff(home, slot_minutes=slot_minutes, peak_free_kw=30)
    car = await add.car(home, 10, meter=True, ready_by="14:00")
    pump = SwitchedLoad(home.house, "Pump relay", 1)
    await home.add(
        "interruptible",
        "Pump",
        control_entity=pump.switch.entity_id,
        run_time={"hours": 2},
        start="12:00",
        end="14:00",
        control={"power_entity": pump.meter.entity_id},
    )
    await home.until(at("12:15"))
    for meter in (car.meter, pump.meter):
        meter.chatter(1, 15 * 60)
    written = Counter()
    home.hass.bus.async_listen(
        "state_changed", callback(lambda event: written.update([event.data["entity_id"]]))
    )
    saves_before = Store._async_write_data.call_count
    await home.until(at("12:30"))
    assert 3 <= Store._async_write_data.call_count - saves_before <= 30 / 4
    assert written.pop(car.meter.entity_id) > 800
    del written[pump.meter.entity_id]
    plans = 15 // int(slot_minutes)
    assert 10 <= written["sensor.car_remaining"] <= max(written.values()) <= 15 + 2 * plans


@pytest.mark.parametrize("with_level", [False, True])
async def test_a_clock_that_steps_ahead_is_no_work(home, with_level):
    await site(home, (at("12:00"), at("15:00"), 0.05))
    by_energy = {"level_entity": None, "schedule": {"energy_kwh": 22}}
    car = await add.car(home, 40, **({} if with_level else by_energy))
    pump = await add.pump(home, 120, "12:00", "23:00")
    await home.until(at("12:10"))
    await home.crash(4 * HOUR, house_too=True, clock_error=-4 * HOUR)
    await home.run(3 * MINUTE)
    assert car.switch.is_on
    home.set_clock(0 * HOUR)
    await home.until(at("07:00", 1))
    assert 22 <= car.energy_kwh + 0.3 <= 23.3
    assert 120 <= minutes(pump.switch.runs) <= 125


@pytest.mark.parametrize("step", [3 * HOUR, -3 * HOUR, 5 * MINUTE, -40 * DAY])
async def test_a_step_neither_cuts_a_programme_nor_stops_the_timers(home, step):
    await site(home, (at("12:00"), at("14:00"), 0.05))
    washer = await add.machine(home, "Washer", [(90, 1)], ready_by="23:00")
    pump = await add.pump(home, 60, "20:00", "23:00")
    await home.call("turn_on", "switch.washer_loaded")
    await home.run(20 * MINUTE)
    home.set_clock(step)
    await home.run(10 * MINUTE)
    home.set_clock(0 * HOUR)
    await home.until(at("23:00"))
    assert (washer.cut, len(washer.finished), washer.switch.is_on) == (0, 1, False)
    assert minutes(pump.switch.runs) >= 60


@pytest.mark.parametrize("error", [-40 * DAY, 40 * DAY])
async def test_a_boot_in_the_wrong_month_loses_neither_the_peak_nor_a_request(home, error):
    oven = await tariff(home)
    oven.rated_kw = 8
    pump = await add.pump(home, 5, "03:00", "04:00")
    await bake(home, oven, at("13:00"), 20)
    await home.action("request", pump.id, not_before="18:00", ready_by="20:00", energy_kwh=1)
    await home.crash(MINUTE, clock_error=error)
    await home.run(20 * MINUTE)
    home.set_clock(0 * HOUR)
    await home.until(at("20:00"))
    assert home.number(PEAK) == pytest.approx(9, abs=0.02)
    assert minutes(pump.switch.runs) == pytest.approx(60, abs=0.3)


@pytest.mark.parametrize("down", [10 * MINUTE, 4 * HOUR])
@pytest.mark.parametrize("control", [{}, METERED], ids=["plain", "metered"])
@pytest.mark.parametrize("resumes", [True, False])
async def test_a_wash_that_lost_its_power_is_resumed(home, down, control, resumes):
    await site(home, CHEAP, slot_minutes="30")
    washer = await add.machine(home, "Washer", [(180, 1)], control=control)
    washer.resumes = resumes
    await home.call("turn_on", "switch.washer_loaded")
    await home.until(at("13:20"))
    await home.crash(down, house_too=True)
    await home.run(HOUR)
    assert home.status("washer") == ("running", "programme")
    await home.run(3 * HOUR)
    assert (washer.cut, len(washer.finished), home.status("washer")[0]) == (1, 1, "done")


@pytest.mark.parametrize("plug_comes_back", [False, True])
async def test_a_wash_that_does_not_resume_is_reported_and_the_dryer_waits(home, plug_comes_back):
    await site(home, CHEAP, slot_minutes="30")
    washer = await add.machine(home, "Washer", [(180, 1)], control=METERED)
    dryer = await add.machine(home, "Dryer", [(60, 2)], after=washer.id)
    for name in ("washer", "dryer"):
        await home.call("turn_on", f"switch.{name}_loaded")
    await home.until(at("13:20"))
    washer.started_at = None
    washer.starts_with_power = False
    await home.crash(10 * MINUTE, house_too=not plug_comes_back)
    await home.until(at("20:00"))
    assert (home.status("washer"), dryer.finished) == (("fault", "interrupted"), [])
    assert "lost power" in home.issues["load_fault"]["cause"]
    assert "finished" not in home.events("washer")


async def test_a_plug_that_a_person_turns_off_stays_off(home):
    await site(home, CHEAP)
    washer = await add.machine(home, "Washer", [(180, 1)])
    await home.call("turn_on", "switch.washer_loaded")
    await home.until(at("13:20"))
    washer.switch.by_hand(False)
    await home.run(HOUR)
    assert (washer.switch.is_on, home.status("washer")) == (False, ("fault", "interrupted"))
    await home.call("turn_on", "switch.washer_loaded")
    assert home.issues == {}


async def test_a_hand_back_that_is_shown_and_taken_back_is_sent_again(home):
    await site(home, CHEAP)
    car = await add.car(home)
    await home.run(10 * MINUTE)
    car.switch.revert = 1
    await home.call("turn_off", "switch.car_automatic")
    await home.run(5 * MINUTE)
    assert car.switch.is_on


@pytest.mark.parametrize("slow", ["mode", "charge_limit"])
async def test_a_slow_command_at_shutdown_does_not_leave_the_battery_charging(home, slow):
    await site(home, (at("13:00"), at("14:00"), 0.1), usual=0.6, house_kw=2)
    battery = HomeBattery(home.house, "Inverter", 10)
    battery.charge_limit.put(1000)
    await add.battery(home, device=battery)
    entity = getattr(battery, slow)
    method = "async_select_option" if slow == "mode" else "async_set_native_value"
    answer = asyncio.Event()
    carry_out = getattr(entity, method)

    async def hang(*values, **named):
        setattr(entity, method, carry_out)
        await carry_out(*values, **named)
        await answer.wait()

    setattr(entity, method, hang)

    async def no_wait():
        for _ in range(20):
            await asyncio.sleep(0)

    await home.until(at("12:59") + 40 * SECOND)
    with patch.object(home, "settle", no_wait):
        await home.until(at("13:00") + 5 * SECOND)
        assert entity.commands
        for job in list(home.hass._shutdown_jobs):
            await home.hass.async_run_hass_job(job.job, *job.args)
    answer.set()
    await home.run(MINUTE)
    assert battery.mode.current_option == OPTIONS["self_use"]


@pytest.mark.parametrize("wait_s", [60, 200])
async def test_start_actions_may_wait(home, wait_s):
    await site(home, CHEAP)
    valve, pump = (SwitchedLoad(home.house, name, 0.5).switch for name in ("Valve", "Motor"))

    def turn(switch, state):
        return {"action": f"switch.turn_{state}", "target": {"entity_id": switch.entity_id}}

    control = {
        "start_actions": [turn(valve, "on"), {"delay": wait_s}, turn(pump, "on")],
        "stop_actions": [turn(pump, "off"), turn(valve, "off")],
    }
    await home.add(
        "interruptible", "Pump", run_time={"hours": 1}, start="12:00", end="20:00", control=control
    )
    await home.until(at("18:00"))
    assert (len(valve.runs), [on for _, on in valve.commands].count(True)) == (1, 1)
    assert minutes(rounded(pump.runs)) == pytest.approx(60, abs=1)


@pytest.mark.parametrize("how", ["automatic", "removed"])
async def test_a_tank_on_a_switch_is_left_to_its_own_thermostat(home, how):
    await site(home, (at("12:00"), at("16:00"), 0.9))
    tank = await add.tank(home, 60)
    assert not tank.switch.is_on
    if how == "automatic":
        await home.call("turn_off", "switch.tank_automatic")
    else:
        home.hass.config_entries.async_remove_subentry(home.entry, tank.id)
    await home.run(HOUR)
    assert [on for _, on in tank.switch.commands] == [True]


async def test_a_programme_that_a_power_cut_makes_late_says_so(home):
    await home.site((at("13:00"), at("14:30"), 0.05))
    await add.machine(home, ready_by="15:00")
    await home.call("turn_on", "switch.dishwasher_loaded")
    await home.until(at("13:25"))
    await home.crash(40 * MINUTE, house_too=True)
    await home.run(2 * MINUTE)
    assert home.status("dishwasher") == ("at_risk", "late")
    assert home.shortfall("dishwasher")["amount"] == pytest.approx(35, abs=1)


@pytest.mark.parametrize("days", [-40, 40])
async def test_a_cut_programme_is_still_reported_after_the_clock_has_stepped(home, days):
    await home.site()
    machine = await add.machine(home)
    await home.call("press", "button.dishwasher_run_now")
    await home.run(20 * MINUTE)
    machine.switch.by_hand(False)
    for error in (days * 24 * HOUR, 0 * HOUR):
        await home.run(5 * MINUTE)
        home.set_clock(error)
    await home.run(5 * MINUTE)
    assert home.status("dishwasher") == ("fault", "interrupted")
