"""Each load says why, with figures that can be checked against the prices by hand."""

from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.slotwise.logbook import async_describe_events
from dev.simulation.host import HOUR, at
from tests.loads import add

NIGHT = (at("02:15", 1), at("04:15", 1), 0.11)


def says(home, name):
    return home.hass.states.get(f"sensor.{name}_status").attributes["explanation"]


async def test_a_switched_load_through_its_night(home):
    await home.site(NIGHT)
    await add.pump(home)
    assert says(home, "pump") == "Planned for 02:15; its window has not opened"
    await home.until(at("23:00"))
    assert says(home, "pump") == "Waiting until 02:15: 0.11 instead of 0.30 EUR/kWh"
    await home.until(at("02:15", 1))
    assert says(home, "pump") == "On until 04:15: 0.11 against an average of 0.28 EUR/kWh"
    await home.until(at("05:00", 1))
    assert says(home, "pump") == "It has what it needs"


async def test_prices_that_round_alike_get_another_digit(home):
    await home.site((at("14:00"), at("15:00"), 0.297))
    await add.pump(home, 60, "12:00", "18:00")
    assert says(home, "pump") == "Waiting until 14:00: 0.297 instead of 0.300 EUR/kWh"


async def test_a_dear_run_names_its_deadline(home):
    await home.site((at("12:00"), at("14:00"), 0.50))
    await add.pump(home, 120, "12:00", "14:00")
    assert says(home, "pump") == "On until 14:00, to be done by 14:00"


async def test_the_grid_limit(home):
    await home.site((at("12:00"), at("13:00"), 0.10), import_limit_kw=3)
    await add.pump(home, 60, "12:00", "13:00", name="Sauna", power_kw=2.5)
    await add.pump(home, 60, "12:00", "14:00")
    assert says(home, "pump") == "Waiting until 13:00: the grid limit of 3 kW leaves no room now"


async def test_solar_surplus(home):
    watts = {at(f"{hour:02}:00").isoformat(): 3000 * (hour == 14) for hour in range(24)}
    home.hass.states.async_set("sensor.solar", 3, {"watts": watts, "unit_of_measurement": "kWh"})
    await home.site(export=0.05, answers={"pv_entities": ["sensor.solar"]})
    await add.pump(home, 30, "12:00", "18:00")
    assert "kW of spare solar power" in says(home, "pump")
    await home.until(home.next_start("pump"))
    assert "kW of solar power is spare" in says(home, "pump")


async def test_another_load_is_named_as_text(home):
    await home.site(NIGHT)
    washer = await add.machine(home, "Washer {0} <b>", [(60, 1)])
    await add.machine(home, "Dryer", [(60, 1)], after=washer.id)
    await home.call("turn_on", "switch.washer_0_b_loaded")
    await home.call("turn_on", "switch.dryer_loaded")
    assert says(home, "dryer") == "Waiting for Washer {0} <b>; planned for 03:15"


async def test_an_override_far_ahead_names_the_day(home):
    await home.site()
    pump = await add.pump(home)
    await home.action("override", pump.id, state="off", duration=30 * HOUR)
    assert says(home, "pump") == "Held off until Tue 18:00"
    assert home.events("pump", "at_risk")[0]["explanation"] == (
        "It will lack 120 min of run time at 07:00"
    )


async def test_a_room_in_the_users_temperature_unit(home):
    await add.site_with_weather(home, 0)
    periods = [{"start": "15:00:00", "end": "20:00:00"}]
    await add.room(
        home, start_c=17.5, device="relay", periods=periods, min_c=20, ideal_c=21, max_c=25
    )
    home.hass.config.units = US_CUSTOMARY_SYSTEM
    await home.until(at("14:00"))
    assert says(home, "study") == "Getting ready to be between 68 °F and 77 °F at 15:00"


async def test_switchings_reach_the_logbook(home):
    await home.site(NIGHT)
    pump = await add.pump(home)
    events = async_capture_events(home.hass, "slotwise_switched")
    await home.until(at("05:00", 1))
    describers = {}
    async_describe_events(home.hass, lambda _, kind, describe: describers.update({kind: describe}))
    assert [describers[event.event_type](event) for event in events] == [
        {"name": "Pump", "entity_id": "sensor.pump_status", "message": message}
        for message in (
            "started. On until 04:15: 0.11 against an average of 0.28 EUR/kWh",
            "stopped. It has what it needs",
        )
    ]
    assert events[0].data["device_id"] == home.device_id(pump.id)


async def test_a_battery_names_the_price_that_it_charges_for(home):
    await home.site((at("12:00"), at("13:00"), 0.10), base_load_kw=1)
    await add.battery(home, level_pct=10)
    assert (
        says(home, "battery") == "Charging until 13:00 at 0.10, for when power costs 0.30 EUR/kWh"
    )
