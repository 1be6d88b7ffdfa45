"""What the panel is told: suggestions, the expected saving, and yesterday."""

from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from dev.simulation.host import HOUR, MINUTE, at
from dev.simulation.rooms import Room, Thermostat
from tests.insight.test_subscription import Card, guest
from tests.loads import add


@pytest.fixture
def card(home):
    card = Card(home.hass)
    yield card
    card.connection.async_handle_close()


def ask(card, command):
    card.connection.async_handle({"id": len(card.messages) + 2, "type": f"slotwise/{command}"})
    return card.messages[-1]


async def test_devices_are_suggested_until_they_are_managed(home, card, hass_admin_user):
    other = MockConfigEntry(domain="wallbox")
    other.add_to_hass(home.hass)
    device = dr.async_get(home.hass).async_get_or_create(
        config_entry_id=other.entry_id, identifiers={("wallbox", "1")}, name="Pulsar"
    )
    switch = er.async_get(home.hass).async_get_or_create(
        "switch", "wallbox", "1-pause_resume", config_entry=other, device_id=device.id
    )
    Thermostat(Room(home.house, "Hall", time_constant_h=9, lift_c_per_kw=9), "Hall", 1, ["heat"])
    await add.site_with_weather(home, 5)
    await add.room(home)
    await card.subscribe(hass_admin_user)
    assert {item["kind"]: item["answers"] for item in ask(card, "suggestions")["result"]} == {
        "ev": {"name": "Pulsar", "device_id": device.id},
        "room": {"name": "Hall", "devices": ["climate.hall"]},
    }
    await home.add("ev", "Car", control_entity=switch.entity_id, energy_kwh=5)
    assert [item["kind"] for item in ask(card, "suggestions")["result"]] == ["room"]


async def test_the_expected_saving_is_against_starting_at_once(home, card, hass_admin_user):
    await home.site((at("02:00", 1), at("04:00", 1), 0.10))
    await add.pump(home, power_kw=2)
    await card.subscribe(hass_admin_user)
    await home.run(MINUTE)
    assert card.plan["site"]["expected_saving"] == pytest.approx(2 * 2 * (0.30 - 0.10))


async def test_run_now_says_beforehand_whether_it_counts(home, card, hass_admin_user):
    await home.site((at("02:00", 1), at("04:00", 1), 0.10))
    pump = await add.pump(home)
    await card.subscribe(hass_admin_user)
    assert card.loads[pump.id]["run_now_counts"] is False
    await home.until(at("22:01"))
    assert card.loads[pump.id]["run_now_counts"] is True
    await home.call("press", "button.pump_run_now")
    await home.until(at("07:00", 1))
    assert len(pump.switch.runs) == 1


async def test_yesterdays_plan_stands_beside_what_happened(home, card, hass_admin_user):
    await home.site((at("02:00", 1), at("04:00", 1), 0.10))
    pump = await add.pump(home, start="00:00", power_kw=2)
    await card.subscribe(hass_admin_user)
    assert ask(card, "yesterday")["result"] is None
    await home.until(at("15:00", 1))
    await home.action("override", pump.id, state="on", duration=HOUR)
    await home.until(at("00:20", 2))
    await home.restart()
    review = ask(card, "yesterday")["result"]
    (load,) = review["loads"]
    assert [hour for hour, kwh in enumerate(load["planned_kwh"]) if kwh > 0.1] == [2, 3]
    assert [hour for hour, kwh in enumerate(load["actual_kwh"]) if kwh > 0.1] == [2, 3, 15]
    assert review["planned_bill"] == pytest.approx(0.40, abs=0.01)
    assert review["actual_bill"] == pytest.approx(1.00, abs=0.01)


async def test_a_user_without_rights_is_told_nothing(home, card):
    home.errors_expected = True
    await home.site()
    await card.subscribe(guest(home))
    for command in ("suggestions", "yesterday"):
        assert ask(card, command)["error"]["code"] == "unauthorized"


async def test_a_load_that_is_only_watched_is_expected_to_save_nothing(home, card, hass_admin_user):
    await home.site((at("02:00", 1), at("04:00", 1), 0.10))
    await add.pump(home)
    await home.call("turn_off", "switch.pump_automatic")
    await card.subscribe(hass_admin_user)
    await home.run(MINUTE)
    assert card.plan["site"]["expected_saving"] == 0
