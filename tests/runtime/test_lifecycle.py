"""Reloads, removal, and parts that fail."""

import asyncio
from hashlib import sha256
from pathlib import Path
import sys
from unittest.mock import patch

from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL, UrlManager
from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
import pytest

from custom_components import slotwise
from dev.simulation.closed_loop import held_kb, stored_kb
from dev.simulation.host import HOUR, MINUTE, at, minutes, rounded
from tests.loads import add

CHEAP = (at("13:00"), at("15:00"), 0.05)


async def busy_house(home):
    """Return a pump that runs, a car that waits and a room that coasts."""
    await add.site_with_weather(home, 10, CHEAP, (at("02:00", 1), at("05:00", 1), 0.01))
    pump = await add.pump(home, 120, "12:00", "20:00")
    car = await add.car(home, current=True)
    room = await add.room(home, start_c=21.9)
    await home.until(at("13:20"))
    assert (pump.switch.is_on, car.switch.is_on, room.unit.setpoint_c) == (True, False, 19)
    return pump, car, room


async def test_a_reload_sends_nothing(home):
    pump, car, room = await busy_house(home)
    entities = pump.switch, car.switch, car.current, room.unit
    before = [len(entity.commands) for entity in entities]
    events = home.events("pump")
    await home.hass.config_entries.async_reload(home.entry.entry_id)
    await home.run(5 * MINUTE)
    assert [len(entity.commands) for entity in entities] == before
    assert home.events("pump") == events


@pytest.mark.parametrize("how", ["control", "remove_loads", "disable", "remove_site"])
async def test_devices_are_handed_back_once(home, how, hass_storage):
    pump, car, room = await busy_house(home)
    entries = home.hass.config_entries
    if how == "control":
        await home.call("turn_off", "switch.slotwise_control")
    elif how == "remove_loads":
        for load in (pump, car, room):
            entries.async_remove_subentry(home.entry, load.id)
    elif how == "disable":
        await entries.async_set_disabled_by(home.entry.entry_id, ConfigEntryDisabler.USER)
    else:
        await entries.async_remove(home.entry.entry_id)
    await home.run(MINUTE)
    assert (pump.switch.is_on, car.switch.is_on, room.unit.setpoint_c) == (False, True, 20.5)
    pump.switch.by_hand(True), car.switch.by_hand(False), room.unit.by_hand(24)
    await home.run(3 * HOUR)
    assert (pump.switch.is_on, car.switch.is_on, room.unit.setpoint_c) == (True, False, 24)
    stored = {key: item for key, item in hass_storage.items() if key.startswith("slotwise")}
    assert {item["version"] for item in stored.values()} == (set() if how == "remove_site" else {1})
    assert (pump.id in str(stored)) == (how in ("control", "disable"))


async def test_picking_another_switch_hands_the_old_one_back(home):
    await home.site(CHEAP)
    pump = await add.pump(home, 120, "12:00", "20:00")
    await home.until(at("13:30"))
    await home.edit(pump.id, control_entity=None)
    assert (pump.switch.is_on, home.number("sensor.pump_remaining")) == (False, 90)


async def test_a_broken_device_stops_no_other(home):
    await home.site(CHEAP)
    broken, gone, sound = [
        await add.pump(home, 120, "12:00", "20:00", name) for name in ("A", "B", "C")
    ]
    broken.switch.lose = 99
    broken.switch.raises = True
    gone.switch.set_available(False)
    await home.until(at("15:00"))
    assert rounded(sound.switch.runs) == [CHEAP[:2]]
    assert (home.status("a"), home.status("b")) == (
        ("fault", "no_response"),
        ("fault", "device_unavailable"),
    )
    broken.switch.lose = 0
    gone.switch.set_available(True)
    await home.until(at("20:00"))
    assert [minutes(pump.switch.runs) for pump in (broken, gone)] == pytest.approx(
        [120, 120], abs=0.3
    )


async def test_damaged_settings_stop_no_other_load(home):
    home.errors_expected = True
    await home.site(CHEAP)
    damaged = ConfigSubentry(data={}, subentry_type="room", title="Damaged", unique_id=None)
    home.hass.config_entries.async_add_subentry(home.entry, damaged)
    pump = await add.pump(home, 120, "12:00", "20:00")
    await home.restart()
    await home.until(at("15:00"))
    assert rounded(pump.switch.runs) == [CHEAP[:2]]


async def test_the_last_plan_is_followed_while_the_solver_fails(home):
    home.errors_expected = True
    await home.site(CHEAP)
    pump = await add.pump(home, 120, "12:00", "20:00")
    with patch("custom_components.slotwise.runtime.problem_builder.solve", side_effect=MemoryError):
        await home.until(at("15:00"))
        assert home.state("sensor.slotwise_planner") == "failed"
        with pytest.raises(HomeAssistantError, match="could not make a plan"):
            await home.action("replan")
    assert rounded(pump.switch.runs) == [CHEAP[:2]]
    await home.run(15 * MINUTE)
    assert home.state("sensor.slotwise_planner") == "ok"


async def test_a_slow_solve_does_not_delay_a_switch(home):
    await home.site(CHEAP)
    pump = await add.pump(home, 120, "12:00", "20:00")
    await home.until(at("12:59"))
    run = home.hass.async_add_executor_job
    release = asyncio.Event()

    async def busy_executor(*job):
        await release.wait()
        return await run(*job)

    with (
        patch.object(home.hass, "async_add_executor_job", busy_executor),
        patch.object(home, "settle", lambda: asyncio.sleep(0)),
    ):
        await home.until(at("13:00"))
    assert pump.switch.is_on
    release.set()
    await home.until(at("16:00"))
    assert rounded(pump.switch.runs) == [CHEAP[:2]]


async def test_a_solver_that_cannot_be_imported(home):
    await home.site(CHEAP)
    with patch.dict(sys.modules, {"custom_components.slotwise.planner.solver.lp": None}):
        pump = await add.pump(home, 120, "12:00", "20:00")
        assert (home.state("sensor.slotwise_planner"), list(home.issues)) == (
            "degraded",
            ["solver_failed"],
        )
        await home.until(at("15:00"))
    assert rounded(pump.switch.runs) == [CHEAP[:2]]
    await home.run(15 * MINUTE)
    assert (home.state("sensor.slotwise_planner"), home.issues) == ("ok", {})


async def test_the_announced_start_stays_through_noise(home):
    def publish(early_price):
        home.prices((at("15:00"), at("16:30"), early_price), (at("18:00"), at("19:30"), 0.1))

    publish(0.101)
    await home.site()
    await add.machine(home)
    await home.call("turn_on", "switch.dishwasher_loaded")
    for step in range(6):
        publish(0.1 + (-1) ** step / 1000)
        await home.run(25 * MINUTE)
    assert [event["start"] for event in home.events("dishwasher", "planned")] == [
        at("18:00").isoformat()
    ]
    publish(-0.2)
    await home.run(MINUTE)
    assert home.next_start("dishwasher") == at("15:00")


async def test_the_card_is_registered_under_an_address_that_changes_with_it(home):
    hass = home.hass
    hass.config.components.add("frontend")
    hass.data[DATA_EXTRA_MODULE_URL] = urls = UrlManager(lambda *_: None, [])
    assert await async_setup_component(hass, "http", {"http": {"server_host": "127.0.0.1"}})
    await home.site()
    bundle = Path(slotwise.__file__).parent / "frontend" / "slotwise-card.js"
    digest = sha256(await hass.async_add_executor_job(bundle.read_bytes)).hexdigest()[:12]
    assert urls.urls == {f"/slotwise/slotwise-card.js?v={digest}"}
    assert "/slotwise/slotwise-card.js" in {
        item.canonical for item in hass.http.app.router.resources()
    }


async def test_memory_and_store_stop_growing_once_their_histories_are_full(home, hass_storage):
    await home.site(slot_minutes="60", horizon_h=12)
    await add.pump(home)
    home.house.stop()
    sizes = {}
    for day in range(1, 37):
        home.prices(until=at("00:00", day + 1))
        await home.until(at("12:00", day))
        sizes[day] = held_kb(home.entry.runtime_data), stored_kb(hass_storage)
    assert sizes[36] == pytest.approx(sizes[29], abs=1)
