"""A home battery, through Home Assistant."""

from dataclasses import replace
from unittest.mock import patch

from homeassistant.components.energy.data import async_get_manager
from homeassistant.exceptions import ServiceValidationError
import pytest

from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.days import made_up
from dev.simulation.entities import Number
from dev.simulation.forms import async_add_site, async_walk
from dev.simulation.host import HOUR, MINUTE, at
from tests.loads import add

CHEAP_THEN_DEAR = (at("13:00"), at("15:00"), 0.1), (at("17:00"), at("21:00"), 0.6)


async def house(home, *prices, house_kw=2, **more):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=house_kw)
    await home.site(*prices, base_load_kw=house_kw, horizon_h=12, **more)


def setting(mode, entity_id, value):
    return {"settings": {"mode_settings": [{"mode": mode, "entity_id": entity_id, "value": value}]}}


def options(battery):
    return [option for _, option in battery.mode.commands]


async def test_charges_when_cheap_keeps_it_for_the_dear_hours_and_writes_rarely(home):
    await house(home, *CHEAP_THEN_DEAR)
    battery = await add.battery(home, 10)
    await home.until(at("16:59"))
    assert (battery.level_pct > 94, home.status("battery")) == (
        True,
        ("running", "saved_for_later"),
    )
    await home.until(at("21:00"))
    assert (
        sum(home.house.imported_kwh[int(at("17:00").timestamp() // 900) + n] for n in range(16))
        < 0.1
    )
    assert (options(battery)[0], options(battery)[-1]) == (OPTIONS["charge"], OPTIONS["self_use"])
    assert len(battery.mode.commands) + len(battery.charge_limit.commands) <= 10
    assert battery.charge_limit.native_value == 5000


@pytest.mark.parametrize(
    "limits",
    [{"advanced": {"wear_cost": 0.55}}, {"permissions": {"grid_charge": False}}, {"modes": ()}],
    ids=["wear", "not_allowed", "no_controls"],
)
async def test_does_not_charge_where_it_would_lose_or_may_not(home, limits):
    await house(home, *CHEAP_THEN_DEAR)
    battery = await add.battery(home, 10, **limits)
    await home.until(at("16:00"))
    assert (battery.level_pct, home.status("battery")) == (10, ("idle", "self_use"))


async def test_loads_are_planned_around_a_battery_without_controls(home):
    # The cheap hour would come out of the battery, which is just enough for the dear ones.
    await house(home, (at("12:00"), at("13:00"), 0.2), (at("13:00"), at("17:00"), 0.9), house_kw=1)
    await add.battery(home, 60, modes=())
    await add.pump(home, 60, "12:00", "22:00", power_kw=2)
    assert home.next_start("pump") >= at("17:00")


@pytest.mark.parametrize("export", [False, True])
async def test_sells_down_to_the_reserve_only_if_it_may(home, export):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0)
    await home.house.async_start()
    site = {"import_tariff": "fixed", "export_tariff": "periods", "advanced": {"base_load_kw": 0}}
    periods = [{"start": "13:00", "end": "14:00", "price": 0.6}]
    home.entry = await async_add_site(
        home.hass, site, {"price": 0.3}, {"price": 0.05, "periods": periods}
    )
    battery = await add.battery(
        home, 60, modes=["discharge"], permissions={"export": export}, reserve_pct=20
    )
    await home.until(at("14:30"))
    assert battery.level_pct == pytest.approx(20 if export else 60, abs=1)


@pytest.mark.parametrize("feed_car", [False, True])
async def test_feeds_the_car_only_if_it_may(home, feed_car):
    await house(home, (at("12:00"), at("14:00"), 0.6), house_kw=0)
    battery = await add.battery(home, 80, modes=["hold"], permissions={"feed_car": feed_car})
    await add.car(home, 80, ready_by="20:00")
    await home.until(at("12:07"))
    await home.call("press", "button.car_run_now")
    await home.run(20 * MINUTE)
    assert (battery.delivered_kwh > 0.1) == feed_car


@pytest.mark.parametrize("end", ["control_off", "shutdown", "removed", "level_lost", "stale"])
async def test_returns_to_self_use(home, end):
    await house(home, (at("12:00"), at("18:00"), 0.1), (at("18:00"), at("23:00"), 0.6))
    battery = await add.battery(home, 30)
    await home.until(at("12:20"))
    assert battery.mode.current_option != OPTIONS["self_use"]
    if end == "control_off":
        await home.call("turn_off", "switch.slotwise_control")
    elif end == "shutdown":
        await home.entry.runtime_data.async_stop(shutting_down=True)
    elif end == "removed":
        home.hass.config_entries.async_remove_subentry(home.entry, battery.id)
    elif end == "level_lost":
        battery.level.set_available(False)
        await home.run(6 * MINUTE)
    else:
        home.errors_expected = True
        with patch("custom_components.slotwise.coordinator.make_plan", side_effect=MemoryError):
            await home.run(HOUR)
    await home.settle()
    assert (battery.mode.current_option, battery.charge_limit.native_value) == (
        OPTIONS["self_use"],
        5000,
    )


async def test_a_mode_chosen_by_hand_stands(home):
    await house(home, *CHEAP_THEN_DEAR)
    battery = await add.battery(home, 10)
    await home.until(at("12:30"))
    battery.mode.change(lambda: battery.mode.choose("Backup"))
    await home.until(at("14:00"))
    assert (battery.mode.current_option, home.status("battery")) == (
        "Backup",
        ("overridden", "changed_by_hand"),
    )


async def test_a_number_can_stand_for_the_modes(home):
    await house(home, *CHEAP_THEN_DEAR)
    limit = Number(home.house, "Discharge limit", 0, 5000, "W")
    values = {"control_entity": limit.entity_id, "self_use_value": "5000", "hold_value": "0"}
    await add.battery(home, 30, modes=(), control=values)
    assert limit.native_value == 0


async def test_actions_get_the_power_and_are_repeated_before_they_expire(home):
    await house(home, *CHEAP_THEN_DEAR)
    sent = []
    home.hass.bus.async_listen("inverter", lambda event: sent.append(event.data))
    actions = {
        "self_use_actions": [{"event": "inverter", "event_data": {"power": 0}}],
        "charge_actions": [{"event": "inverter", "event_data": {"power": "{{ power_w }}"}}],
        "repeat_minutes": 4,
    }
    battery = await add.battery(home, 10, modes=(), actions=actions)
    await home.call("press", "button.battery_run_now")
    await home.run(9 * MINUTE)
    await home.action("cancel", battery.id)
    await home.run(9 * MINUTE)
    assert [item["power"] for item in sent] == [5000, 5000, 5000, 0]


async def test_it_refuses_what_it_cannot_do(home):
    await house(home)
    battery = await add.battery(home, modes=["hold"])
    with pytest.raises(ServiceValidationError, match="no charging mode"):
        await home.call("press", "button.battery_run_now")
    with pytest.raises(ServiceValidationError, match="no need that could be requested"):
        await home.action("request", battery.id, ready_by=at("18:00").isoformat())


@pytest.mark.parametrize("capacity", [{"capacity": 7.7}, {"entity_capacity": "sensor.capacity"}])
async def test_the_form_starts_from_the_energy_dashboard_and_allows_one_battery(home, capacity):
    home.hass.states.async_set("sensor.capacity", 7700, {"unit_of_measurement": "Wh"})
    await house(home)
    device = HomeBattery(home.house, "Inverter")
    await home.house.async_start()
    home.hass.config.components.add("energy")
    source = {
        "type": "battery",
        "stat_soc": device.level.entity_id,
        "stat_rate": device.meter.entity_id,
    }
    (await async_get_manager(home.hass)).data = {
        "energy_sources": [source | capacity | {"name": "Cellar"}]
    }
    flows = home.hass.config_entries.subentries
    handler = (home.entry.entry_id, "battery")
    form = await flows.async_init(handler, context={"source": "user"})
    result = await async_walk(home.hass, form, {})
    assert (result["title"], result["data"]["capacity_kwh"]) == ("Cellar", 7.7)
    assert (result["data"]["level_entity"], result["data"]["power_entity"]) == (
        device.level.entity_id,
        device.meter.entity_id,
    )
    assert (await flows.async_init(handler, context={"source": "user"}))["reason"] == "one_battery"
    await home.run(2 * MINUTE)


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"control": {"self_use_value": None}}, "too_few_modes"),
        ({"control": {"hold_value": "Sleep"}}, "unknown_mode"),
        ({"control": {"hold_value": "Self Use"}}, "same_value"),
        ({"control": {"control_entity": None}}, "no_control"),
        ({"control": {"control_entity": "number.inverter_charge_limit"}}, "bad_value"),
        ({"control": {"discharge_power_entity": "number.hours"}}, "not_a_power"),
        ({"control": {"discharge_power_entity": "number.amps"}}, "no_voltage"),
        ({"actions": {"hold_actions": [{"event": "hold"}]}}, "too_few_modes"),
        (setting("hold", "number.amps", "17"), "bad_value"),
        (setting("hold", "number.amps", "power"), "bad_value"),
        (setting("discharge", "number.inverter_charge_limit", "-power"), "bad_value"),
        (setting("discharge", "number.inverter_charge_limit", "power"), "only_a_power"),
        (setting("hold", "switch.slotwise_control", "on"), "own_entity"),
        (setting("hold", "select.inverter_mode", "Backup"), "set_twice"),
        ({"advanced": {"reserve_entity": "number.inverter_charge_limit"}}, "not_a_level"),
        ({"level_entity": "number.inverter_charge_limit"}, "not_a_level"),
    ],
)
async def test_the_form_names_what_is_wrong(home, changes, error):
    await house(home)
    Number(home.house, "Amps", 0, 16, "A")
    Number(home.house, "Hours", 0, 16, "h")
    battery = await add.battery(home)
    assert (await home.edit(battery.id, **changes))["errors"]["base"] == error
