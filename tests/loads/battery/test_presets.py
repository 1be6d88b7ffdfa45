"""Picking the device is enough for each inverter of a custom integration."""

from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er
import pytest

from dev.simulation.host import HOUR, MINUTE, at
from tests.loads.battery.cases import pick, set_up_site
from tests.loads.battery.inverters import INVERTERS, Deye, Huawei, Sigenergy, SolaX, Sungrow

FORCING = [kind for kind in INVERTERS if "charge" in kind.modes]


async def start(home, kind, level_pct=20):
    await set_up_site(home)
    inverter = kind(home, level_pct)
    await home.house.async_start()
    inverter.before = inverter.shown()
    inverter.id = await pick(home, inverter.device_id())
    return inverter


@pytest.mark.parametrize("kind", FORCING)
async def test_charges_holds_sells_and_puts_everything_back(home, kind):
    inverter = await start(home, kind)
    await home.until(at("14:05"))
    assert inverter.level_pct > 95
    await home.until(at("14:55"))
    assert inverter.level_pct > 95
    await home.until(at("15:10"))
    assert inverter.power_kw < -3
    await home.until(at("16:10"))
    assert inverter.power_kw == pytest.approx(-2)
    assert home.status("battery") == ("idle", "self_use")
    assert not {"overridden", "fault"} & {*home.events("battery")}
    await home.call("turn_off", "switch.slotwise_control")
    await home.run(10 * MINUTE)
    assert inverter.shown() == inverter.before
    assert (home.status("battery")[1], home.issues) == ("control_off", {})


@pytest.mark.parametrize("kind", INVERTERS)
async def test_a_hold_is_undone_for_a_battery_that_is_removed_after_a_crash(home, kind):
    inverter = await start(home, kind, 60)
    await home.action("override", inverter.id, state="off", duration={"hours": 3})
    await home.run(70 * MINUTE)
    assert inverter.level_pct == pytest.approx(60, abs=0.5)
    await home.crash(MINUTE)
    await home.run(2 * MINUTE)
    home.hass.config_entries.async_remove_subentry(home.entry, inverter.id)
    await home.run(5 * MINUTE)
    assert (inverter.shown(), home.issues) == (inverter.before, {})
    assert inverter.power_kw == pytest.approx(-2)


@pytest.mark.parametrize("kind", [kind for kind in FORCING if kind.expires])
async def test_a_forced_mode_ends_when_home_assistant_dies(home, kind):
    inverter = await start(home, kind, 30)
    await home.until(at("12:05"))
    assert inverter.power_kw > 2
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    await home.run(HOUR)
    assert inverter.power_kw == pytest.approx(-2)


@pytest.mark.parametrize("fault", ["lose", "revert"])
@pytest.mark.parametrize("kind", FORCING)
async def test_every_setting_refuses_once(home, kind, fault):
    await set_up_site(home)
    inverter = kind(home, 20)
    for setting in inverter.settings:
        setattr(setting, fault, 1)
    await home.house.async_start()
    await pick(home, inverter.device_id())
    await home.until(at("12:25"))
    assert inverter.power_kw > 2
    assert home.status("battery") == ("running", "cheap_price")


async def test_a_lost_setting_is_not_followed_by_its_trigger(home):
    inverter = await start(home, SolaX)
    await home.until(at("12:10"))
    inverter.control.lose = 1
    await home.call("turn_off", "switch.slotwise_control")
    await home.run(3 * MINUTE)
    assert inverter.power_kw == pytest.approx(-2)


async def test_a_persons_mode_is_not_hindered_by_what_a_hold_has_left(home):
    inverter = await start(home, Sungrow, 60)
    await home.action("override", inverter.id, state="off", duration={"hours": 1})
    assert inverter.discharge.native_value == 10
    for entity, option in ((inverter.command, "Forced discharge"), (inverter.ems, "Forced mode")):
        data = {"entity_id": entity.entity_id, "option": option}
        await home.hass.services.async_call(
            "select", "select_option", data, blocking=True, context=Context(parent_id="01APP")
        )
    await home.run(20 * MINUTE)
    assert (inverter.discharge.native_value, inverter.ems.current_option) == (5000, "Forced mode")
    assert home.status("battery") == ("overridden", "changed_by_hand")


async def test_the_form_takes_the_size_from_the_inverter(home):
    await set_up_site(home)
    inverter = Huawei(home, 50)
    inverter.charge.put(2500)
    await home.house.async_start()
    load_id = await pick(home, inverter.device_id())
    stored = home.entry.subentries[load_id].data
    assert (stored["capacity_kwh"], stored["charge_kw"], stored["discharge_kw"]) == (10, 2.5, 5)


async def test_settings_that_ship_disabled_are_enabled(home):
    await set_up_site(home)
    inverter = Sigenergy(home, 50)
    await home.house.async_start()
    registry = er.async_get(home.hass)
    entity_id = inverter.charge.entity_id
    home.house.entities.remove(inverter.charge)
    registry.async_update_entity(entity_id, disabled_by=er.RegistryEntryDisabler.INTEGRATION)
    await pick(home, inverter.device_id())
    assert not registry.async_get(entity_id).disabled


@pytest.mark.parametrize("end", ["control_off", "shutdown"])
async def test_a_power_changed_by_hand_leaves_the_mode_ours_to_end(home, end):
    inverter = await start(home, Sigenergy)
    await home.until(at("12:10"))
    await home.call("set_value", inverter.charge.entity_id, value=1)
    await home.run(10 * MINUTE)
    assert (inverter.power_kw, home.status("battery")[0]) == (1, "overridden")
    if end == "shutdown":
        await home.entry.runtime_data.async_stop(shutting_down=True)
    else:
        await home.call("turn_off", "switch.slotwise_control")
    await home.run(MINUTE)
    assert (inverter.power_kw, inverter.charge.native_value) == (pytest.approx(-2), 1)


@pytest.mark.parametrize("end", ["control_off", "restart"])
async def test_a_setting_that_is_put_back_and_then_lost_is_put_back_again(home, end):
    inverter = await start(home, Huawei, 60)
    await home.action("override", inverter.id, state="off", duration={"minutes": 10})
    await home.run(9 * MINUTE)
    inverter.discharge.revert = 1
    inverter.discharge.shown_s = 90
    if end == "restart":
        await home.restart(2 * MINUTE)
    await home.call("turn_off", "switch.slotwise_control")
    await home.run(10 * MINUTE)
    assert inverter.discharge.native_value == 5000


async def test_programmes_that_were_not_in_use_do_not_stop_self_use(home):
    await set_up_site(home)
    inverter = Deye(home, 70)
    for soc, _ in inverter.programmes:
        soc.put(80)
    await home.until(at("16:00"))
    await home.house.async_start()
    await pick(home, inverter.device_id())
    assert inverter.power_kw == pytest.approx(-2)


@pytest.mark.parametrize("lost", ["forcible_charge", "stop_forcible_charge"])
async def test_an_action_that_is_lost_silently_shows_in_the_power(home, lost):
    await set_up_site(home)
    inverter = Huawei(home, 10)
    inverter.loses = lost
    await home.house.async_start()
    load_id = await pick(home, inverter.device_id())
    await home.run(20 * MINUTE)
    assert inverter.power_kw > 2
    await home.action("override", load_id, state="off", duration={"hours": 1})
    await home.run(3 * MINUTE)
    assert (inverter.power_kw, inverter.loses) == (0, None)
