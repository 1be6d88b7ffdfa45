"""Switched loads, through Home Assistant."""

from datetime import UTC, datetime
from itertools import pairwise

from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.host import HOUR, MINUTE, at, minutes, rounded
from tests.loads import add

NIGHT = (at("02:00", 1), at("04:00", 1), 0.05)


async def test_runs_once_in_the_cheapest_slots(home):
    await home.site(NIGHT)
    pump = await add.pump(home)
    assert home.status("pump") == ("waiting", "window_closed")
    assert home.next_start("pump") == NIGHT[0]
    assert home.number("sensor.pump_planned_cost") == pytest.approx(0.10)
    await home.until(at("03:00", 1))
    assert home.status("pump") == ("running", "cheap_price")
    assert home.number("sensor.pump_remaining") == 60
    assert home.number("sensor.pump_planned_power") == 1
    await home.until(at("06:00", 1))
    assert home.status("pump") == ("done", "need_met")
    assert rounded(pump.switch.runs) == [NIGHT[:2]]
    assert [command for _, command in pump.switch.commands] == [True, False]
    assert [event for event in home.events("pump") if event != "planned"] == [
        "started",
        "stopped",
        "finished",
    ]


async def test_drives_an_input_boolean(home):
    await async_setup_component(home.hass, "input_boolean", {"input_boolean": {"helper": {}}})
    await home.site((at("13:00"), at("13:30"), 0.05))
    await add.pump(home, 30, "12:00", "18:00", control_entity="input_boolean.helper")
    for clock, state in (("12:59", "off"), ("13:00", "on"), ("13:29", "on"), ("13:30", "off")):
        await home.until(at(clock))
        assert home.state("input_boolean.helper") == state, clock


async def test_without_a_switch_it_is_still_planned(home):
    await home.site((at("13:00"), at("13:30"), 0.05))
    await home.add("interruptible", "Pump", run_time={"minutes": 30}, start="12:00", end="18:00")
    await home.until(at("13:00"))
    assert home.state("binary_sensor.pump_should_run") == "on"
    await home.until(at("13:30"))
    assert (home.state("binary_sensor.pump_should_run"), home.status("pump")[0]) == ("off", "done")


@pytest.mark.parametrize("slot_minutes", ["1", "15", "60"])
async def test_run_time_that_does_not_fit_the_slots(home, slot_minutes):
    await home.site(slot_minutes=slot_minutes, horizon_h=12)
    pump = await add.pump(home, 50, "12:00", "13:00")
    await home.until(at("13:10"))
    assert minutes(pump.switch.runs) == pytest.approx(50, abs=0.25)
    assert len(pump.switch.runs) == 1


async def test_is_not_postponed_for_ever(home):
    await home.site()
    pump = await add.pump(home, 240, "13:00", "19:00")
    for step in range(30):
        now = at("12:00") + step * 15 * MINUTE
        home.prices(*((now + n * HOUR, now + (n + 1) * HOUR, 0.3 - n / 1000) for n in range(9)))
        await home.until(now + 15 * MINUTE)
    assert minutes(pump.switch.runs) == pytest.approx(240, abs=0.25)
    assert pump.switch.runs[-1][1] <= at("19:00") + MINUTE / 30


async def test_a_restart_repeats_nothing_though_the_switch_is_late(home):
    await home.site((at("12:00"), at("16:00"), 0.05))
    pump = await add.pump(home, 240, "12:00", "23:00")
    await home.until(at("15:00"))
    pump.switch.set_available(False)
    await home.restart(down=2 * MINUTE)
    await home.run(MINUTE)
    pump.switch.set_available(True)
    await home.until(at("23:00"))
    assert rounded(pump.switch.runs) == [(at("12:00"), at("16:00"))]
    assert len(pump.switch.commands) == 2


async def test_editing_keeps_progress_and_does_not_blip(home):
    await home.site((at("12:00"), at("16:00"), 0.05))
    pump = await add.pump(home, 120, "12:00", "23:00")
    await home.until(at("13:07"))
    await home.edit(pump.id, run_time={"hours": 3}, end="22:00")
    await home.until(at("22:00"))
    assert rounded(pump.switch.runs) == [(at("12:00"), at("15:00"))]


async def test_several_windows_and_weekdays(home):
    await home.site()
    more = [{"run_time": {"minutes": 15}, "start": "09:00", "end": "10:00", "weekdays": ["tue"]}]
    pump = await add.pump(
        home, 30, "13:00", "14:00", advanced={"weekdays": ["mon"], "more_windows": more}
    )
    await home.until(at("15:00", 1))
    assert rounded(pump.switch.runs) == [
        (at("13:00"), at("13:30")),
        (at("09:00", 1), at("09:15", 1)),
    ]


@pytest.mark.parametrize(("hours", "missing"), [(7, None), (8, 60)])
async def test_the_spring_clock_change_shortens_the_night(home, hours, missing):
    home.jump(datetime(2026, 3, 28, 20, tzinfo=UTC))
    await home.site()
    pump = await add.pump(home, hours * 60, "22:00", "06:00")
    assert (home.shortfall("pump") or {}).get("amount") == missing
    await home.run(10 * HOUR)
    night = datetime(2026, 3, 28, 21, tzinfo=UTC), datetime(2026, 3, 29, 4, tzinfo=UTC)
    assert rounded(pump.switch.runs) == [night]


async def test_the_repeated_autumn_hour_across_a_restart(home):
    first = datetime(2026, 10, 25, 0, tzinfo=UTC)
    home.jump(first - 2 * HOUR)
    home.prices((first, first + HOUR, 0.30), (first + HOUR, first + 2 * HOUR, 0.05), usual=0.20)
    await home.site(horizon_h=48)
    pump = await add.pump(home, 60, "00:00", "00:00")
    slots = (await home.plan())["slots"]
    assert sum(slot["start"] < "2026-10-25T23" for slot in slots) == 100
    await home.until(first - 30 * MINUTE)
    await home.restart()
    await home.run(5 * HOUR)
    assert rounded(pump.switch.runs) == [(first + HOUR, first + 2 * HOUR)]


async def test_too_little_time_left_is_announced_at_once(home):
    await home.site()
    pump = await add.pump(home, 300, "08:00", "14:00", power_kw=0.6)
    assert home.status("pump") == ("at_risk", "run_time")
    assert [(event["amount"], event["unit"]) for event in home.events("pump", "at_risk")] == [
        (180, "min")
    ]
    await home.until(at("15:00"))
    assert rounded(pump.switch.runs) == [(at("12:00"), at("14:00"))]


async def test_two_loads_take_turns_under_the_limit(home):
    await home.site(
        (at("13:00"), at("14:00"), 0.05), (at("15:00"), at("16:00"), 0.10), import_limit_kw=3
    )
    pumps = [await add.pump(home, 60, "12:00", "18:00", name, power_kw=2) for name in ("A", "B")]
    await home.until(at("18:00"))
    runs = sorted(run for pump in pumps for run in rounded(pump.switch.runs))
    assert minutes(runs) == 120
    assert all(a[1] <= b[0] for a, b in pairwise(runs))
    assert all(start.hour in (12, 14) for start, _ in runs)
