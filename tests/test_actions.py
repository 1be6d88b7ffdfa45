"""The actions, the buttons and who is in control."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.host import HOUR, at, minutes, rounded
from tests.loads import add

CHEAP = (at("15:00"), at("17:00"), 0.05)


async def test_get_plan(home):
    await home.site(CHEAP, base_load_kw=0.5)
    pump = await add.pump(home, 120, "13:00", "20:00")
    await home.until(at("12:20"))
    plan = await home.plan()
    assert plan["slots"][0] == {
        "start": at("12:15").isoformat(),
        "end": at("12:30").isoformat(),
        "import_price": 0.3,
        "export_price": 0,
        "estimated": False,
        "pv_kw": 0,
        "grid_kw": 0.5,
        "curtailed_kw": 0,
    }
    load = plan["loads"][pump.id]
    assert (load["name"], load["kind"], load["shortfall"]) == ("Pump", "interruptible", None)
    assert load["runs"] == [{"start": CHEAP[0].isoformat(), "end": CHEAP[1].isoformat()}]
    assert (len(load["power_kw"]), load["cost"]) == (len(plan["slots"]), 0.1)
    assert home.number("sensor.slotwise_planned_cost") == pytest.approx(
        0.5 * (22 * 0.3 + 0.1) + 0.1, abs=0.01
    )


async def test_replan_may_change_the_running_slot(home):
    await home.site((at("15:00"), at("18:00"), 0.05))
    pump = await add.pump(home, 130, "12:00", "20:00")
    await home.until(at("12:05"))
    assert not pump.switch.is_on
    home.prices((at("12:00"), at("14:15"), 0.01))
    await home.action("replan")
    assert pump.switch.is_on


async def test_a_request_for_a_switched_load(home):
    await home.site(CHEAP)
    pump = await add.pump(home)
    await home.action(
        "request", pump.id, ready_by="18:00", not_before="16:00", duration={"minutes": 45}
    )
    await home.restart()
    await home.until(at("21:00"))
    assert rounded(pump.switch.runs) == [(at("16:00"), at("16:45"))]


async def test_a_request_loads_an_appliance_and_cancel_unloads_it(home):
    await home.site(CHEAP)
    machine = await add.machine(home)
    await home.action("request", machine.id, ready_by=at("16:30"))
    assert (home.state("switch.dishwasher_loaded"), home.next_start("dishwasher")) == (
        "on",
        CHEAP[0],
    )
    await home.action("cancel", machine.id)
    await home.until(at("18:00"))
    assert machine.switch.runs == []


@pytest.mark.parametrize(
    ("amount", "level_pct"), [({"target_level": 100}, 100), ({"energy_kwh": 5.5}, 90)]
)
async def test_a_request_for_a_car(home, amount, level_pct):
    await home.site(CHEAP)
    car = await add.car(home, 80)
    await home.action("request", car.id, ready_by="19:00", **amount)
    await home.until(at("20:00"))
    assert car.level_pct == pytest.approx(level_pct, abs=0.5)
    assert rounded(car.switch.runs)[0][0] == CHEAP[0]


async def test_a_request_for_a_room(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home, 16, periods=[{"start": "06:00", "end": "08:00"}])
    await home.action("request", room.id, ready_by="17:00", duration={"hours": 2})
    await home.until(at("19:00"))
    assert add.span_c(room, at("17:00"), at("19:00"))[0] >= 18.8


async def test_others_are_planned_around_an_override(home):
    await home.site((at("12:00"), at("13:00"), 0.01), CHEAP, import_limit_kw=3)
    heater = await add.pump(home, name="Heater", power_kw=2)
    await home.action("override", heater.id, state="on", duration={"hours": 1})
    pump = await add.pump(home, 60, "12:00", "20:00", power_kw=2)
    assert home.status("heater") == ("overridden", "held_on")
    await home.until(at("18:00"))
    assert rounded(heater.switch.runs + pump.switch.runs) == [
        (at("12:00"), at("13:00")),
        (at("15:00"), at("16:00")),
    ]


async def test_held_off_until_cancelled(home):
    await home.site(CHEAP)
    pump = await add.pump(home, 60, "12:00", "20:00")
    await home.action("override", pump.id, state="off", duration={"hours": 6})
    await home.until(at("16:00"))
    await home.action("cancel", pump.id)
    await home.until(at("20:00"))
    assert rounded(pump.switch.runs) == [(at("16:00"), at("17:00"))]


async def test_run_now_does_the_days_work(home):
    await home.site(CHEAP)
    pump = await add.pump(home, 50, "12:00", "20:00")
    car = await add.car(home, 70)
    for name in ("pump", "car"):
        await home.call("press", f"button.{name}_run_now")
    await home.until(at("20:00"))
    assert rounded(pump.switch.runs + car.switch.runs) == [
        (at("12:00"), at("12:50")),
        (at("12:00"), at("12:30")),
    ]


@pytest.mark.parametrize("switch", ["switch.slotwise_control", "switch.pump_automatic"])
async def test_without_control_it_plans_but_touches_nothing(home, switch):
    await home.site(CHEAP)
    pump = await add.pump(home, 120, "12:00", "20:00")
    await home.call("turn_off", switch)
    await home.restart()
    await home.until(at("15:30"))
    assert (home.state("binary_sensor.pump_should_run"), home.status("pump")[0]) == ("on", "manual")
    assert pump.switch.commands == []
    with pytest.raises(ServiceValidationError, match="not in control of Pump"):
        await home.call("press", "button.pump_run_now")
    await home.call("turn_on", switch)
    await home.run(5 * HOUR)
    assert minutes(pump.switch.runs) == pytest.approx(120, abs=0.25)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"ready_by": at("11:00")}, "already passed"),
        ({"ready_by": at("11:00", 20)}, "within 14 days"),
        ({"ready_by": at("15:00"), "not_before": at("16:00")}, "after the not-before"),
        ({"ready_by": "15:00", "target_level": 80}, "target_level does not apply to Pump"),
        ({"ready_by": "15:00", "duration": "01:00", "energy_kwh": 2}, "only one"),
    ],
)
async def test_a_bad_request_is_refused_by_name(home, data, message):
    await home.site()
    pump = await add.pump(home)
    with pytest.raises(ServiceValidationError, match=message):
        await home.action("request", pump.id, **data)


async def test_actions_need_a_site_and_a_load(home):
    await async_setup_component(home.hass, "slotwise", {})
    with pytest.raises(ServiceValidationError, match="not set up"):
        await home.action("replan")
    await home.site()
    with pytest.raises(ServiceValidationError, match="Slotwise is not a Slotwise load"):
        await home.action("cancel", home.entry.entry_id)
