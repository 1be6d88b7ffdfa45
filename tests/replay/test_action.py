"""`slotwise.replay` on a real recorder, with bills that can be checked by hand."""

import asyncio
from threading import Event

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
import pytest

from custom_components.slotwise.replay import living
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import PRICE, at
from tests.loads import add
from tests.replay.past import dashboard, hours, record, replay, said
from tests.runtime.test_slow_solver import Gate
from tests.sources.bill.rules import add_rule, site

NIGHT = {"price": 0.30, "periods": [{"start": "00:00", "end": "06:00", "price": 0.10}]}


def pump_kw(local):
    return 2 if local.hour in (18, 19) else 0


async def house_with_a_pump(home, tariff=NIGHT, **more):
    """The house takes 1 kW, and the pump 2 kW for two hours each evening."""
    await site(home, "DE", tariff, **more)
    meter = {"power_entity": "sensor.pump_power"}
    home.hass.states.async_set("sensor.pump_power", 0, {"unit_of_measurement": "W"})
    pump = await add.pump(home, start="00:00", end="00:00", power_kw=2, advanced=meter)
    await record(home, "sensor.bought", "kWh", hours(lambda local: 1 + pump_kw(local)))
    await record(home, "sensor.pump_power", "W", hours(lambda local: 1000 * pump_kw(local)))
    await dashboard(home)
    return pump


async def refusal(home, **fields):
    with pytest.raises(ServiceValidationError) as caught:
        await replay(home, **fields)
    return caught.value.translation_key


async def test_a_metered_load_moves_to_the_night_and_another_tariff_is_compared(home):
    pump = await house_with_a_pump(home)
    await add.machine(home)
    result = await replay(home, 12, price=0.2, surcharge=0.05)
    assert result["bill"] == pytest.approx(3 * (6 * 0.10 + 22 * 0.30))
    assert result["saving"] == pytest.approx(3 * 4 * 0.20)
    assert result["other_bill"] == result["other_planned_bill"] == 3 * 28 * 0.25
    assert result["other"] == {"price": 0.2, "surcharge": 0.05}
    assert result["saving_low"] < result["saving"] < result["saving_high"]
    assert result["confidence"] == "rough"
    assert result["loads"] == {pump.id: {"name": "Pump", "planned_kwh": 12}}
    october, november = result["months"]
    assert (october["month"], october["bill"], october["missing_hours"]) == ("2026-10", None, 96)
    assert (november["hours"], november["missing_hours"]) == (72, 120)
    assert result["incomplete_months"] == ["2026-10", "2026-11"]
    assert said(result)["unmetered"] == ["Dishwasher"]
    assert "Pump: used the same energy" in str(result["assumptions"])


async def test_allowances_peak_fees_and_a_second_meter_are_in_the_bill(home):
    meter = grid_sensor(home.house)
    pump = await house_with_a_pump(home, 0.30, grid_power_entity=meter.entity_id)
    await add_rule(home, "allowance", kwh=20, per="day", price=0.10)
    await add_rule(home, "peak", peak_price=10, minutes="60")
    energy = 3 * (28 * 0.30 + 8 * 0.10)
    result = await replay(home)
    # Three days are a tenth of November.
    assert result["bill"] == pytest.approx(energy + 3 * 10 / 10)
    assert energy + 1 < result["planned_bill"] < result["bill"] - 0.5
    await add_rule(home, "own_meter", members=[pump.id], price=0.2)
    await add_rule(home, "term", "Alert", price=1, state_entity="sensor.pump_power", state="5")
    result = await replay(home)
    assert result["bill"] == pytest.approx(3 * (24 * 0.30 + 4 * 0.10 + 4 * 0.2) + 1)
    assert said(result)["rules_left_out"] == ["Alert"]


async def test_a_battery_stores_the_sun_and_a_market_price_comes_from_statistics(home):
    await home.site(export=0.05)
    await record(home, "sensor.bought", "kWh", hours(lambda local: float(local.hour >= 18)))
    for name in ("sensor.sold", "sensor.sun"):
        await record(home, name, "kWh", hours(lambda local: float(10 <= local.hour < 14)))
    assert await refusal(home) == "replay_no_grid"
    await dashboard(home)
    assert await refusal(home) == "replay_no_prices"
    await record(home, PRICE, "ct/kWh", hours(lambda _: 30))
    result = await replay(home, battery_kwh=10)
    assert result["bill"] == result["planned_bill"] == pytest.approx(3 * (6 * 0.30 - 4 * 0.05))
    assert result["other_bill"] == pytest.approx(3 * (6 - 4 * 0.9) * 0.30)
    assert result["other_planned_bill"] == pytest.approx(result["other_bill"], abs=0.05)
    assert "nothing_to_plan" in said(result)


async def test_a_room_is_warmed_before_the_price_rises_and_uses_no_less(home):
    await add.site_with_weather(home, 0)
    meter = {"unit_of_measurement": "kW", "device_class": "power"}
    home.hass.states.async_set("sensor.heater_power", 0, meter)
    room = await add.room(home)
    await home.edit(room.id, {"power_entity": "sensor.heater_power"})
    await record(home, "sensor.bought", "kWh", hours(lambda _: 1))
    await record(home, "sensor.heater_power", "kW", hours(lambda _: 1))
    await record(home, PRICE, "EUR/kWh", hours(lambda local: 0.9 if local.hour == 18 else 0.2))
    await dashboard(home)
    result = await replay(home, price=0.3)
    assert said(result)["room"] == ["Study"]
    assert 0.7 < result["saving"] < 3 * 0.7
    assert result["other_planned_bill"] == pytest.approx(result["other_bill"], rel=0.01)


async def test_a_restart_is_bridged_and_a_lost_day_is_in_no_bill(home):
    await site(home, "DE", 0.25)
    used = hours(lambda _: 1, days=6)
    for start in used:
        if at("03:00", -6) <= start < at("05:00", -6) or at("00:00", -3) <= start < at("23:00", -3):
            used[start] = None
    used[at("05:00", -6)] = 3
    used[at("23:00", -3)] = 24
    used[at("12:00", -1)] = 54_321
    await dashboard(home)
    assert await refusal(home) == "replay_no_history"
    await record(home, "sensor.bought", "kWh", used)
    result = await replay(home, 6)
    assert (result["days"], result["bill"]) == (5, 5 * 24 * 0.25)


async def test_bad_fields_and_other_users_are_refused(home, hass_read_only_user):
    await site(home, "DE", 0.25)
    assert await refusal(home, surcharge=0.1) == "replay_one_price"
    assert await refusal(home, price=0.1, price_entity=PRICE) == "replay_one_price"
    assert await refusal(home, price=32) == "price_in_cents"
    assert await refusal(home, price_entity=PRICE, surcharge=14.3) == "price_in_cents"
    assert await refusal(home, export_price=8) == "price_in_cents"
    assert await refusal(home, battery_kw=5) == "replay_battery_size"
    with pytest.raises(Unauthorized):
        await replay(home, context=Context(user_id=hass_read_only_user.id))


class Steps:
    """Holds the replay's first plan back until it is let go, or told to stop."""

    def __init__(self, monkeypatch):
        self.reached = Event()
        self.let_go = Event()
        self.another = Event()
        solve = living.solve

        def held(problem, stop):
            (self.another if self.reached.is_set() else self.reached).set()
            while not (stop.is_set() or self.let_go.wait(0.01)):
                pass
            return solve(problem, stop=stop)

        monkeypatch.setattr(living, "solve", held)


@pytest.fixture
async def running(home, monkeypatch):
    await house_with_a_pump(home)
    steps = Steps(monkeypatch)
    steps.task = asyncio.create_task(replay(home))
    await home.hass.async_add_executor_job(steps.reached.wait)
    yield steps
    steps.let_go.set()


async def test_the_panel_sees_the_progress_and_cancels(home, running, hass_ws_client):
    client = await hass_ws_client(home.hass)

    async def ask(**more):
        await client.send_json_auto_id({"type": "slotwise/replay", **more})
        return (await client.receive_json())["result"]

    assert await refusal(home) == "replay_running"
    assert 0 < (await ask())["progress"] < 0.1
    await ask(cancel=True)
    with pytest.raises(ServiceValidationError, match="cancelled"):
        await running.task
    assert not running.another.is_set()
    assert await ask() == {"progress": None, "result": None}
    running.let_go.set()
    result = await replay(home)
    assert await ask() == {"progress": None, "result": result}


async def test_shutting_down_ends_it(home, running):
    for job in list(home.hass._shutdown_jobs):
        await home.hass.async_run_hass_job(job.job, *job.args)
    with pytest.raises(ServiceValidationError, match="cancelled"):
        await running.task
    assert not running.another.is_set()


async def test_it_waits_while_a_real_plan_is_made(home, running, monkeypatch):
    gate = Gate(monkeypatch)
    planning = asyncio.create_task(home.action("replan"))
    await home.hass.async_add_executor_job(gate.reached.wait)
    running.let_go.set()
    assert not await home.hass.async_add_executor_job(running.another.wait, 0.4)
    gate.opened.set()
    await planning
    assert (await running.task)["saving"] == pytest.approx(2.4)
