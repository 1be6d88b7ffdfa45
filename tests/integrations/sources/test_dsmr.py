"""DSMR's P1 meters, whose import and export are two sensors."""

import asyncio
from unittest.mock import Mock

from dsmr_parser.clients import protocol
from dsmr_parser.parsers import TelegramParser
from homeassistant.helpers import entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import mock_component

from tests.flows.test_site import go
from tests.integrations.sources.meters import (
    on_dashboard,
    saved,
    set_disabled,
    suggested,
    three_phases,
)
from tests.integrations.sources.services import entity_of, load

POWER = "_instantaneous_active_power_l{}_positive"
CURRENT = "_instantaneous_current_l{}"
TOTALS = ("1-0:1.8.1(001234.567*kWh)", "1-0:1.7.0(04.600*kW)", "1-0:2.7.0(00.000*kW)")
POWERS = ("1-0:21.7.0(03.450*kW)", "1-0:41.7.0(00.920*kW)", "1-0:61.7.0(00.230*kW)")
CURRENTS = ("1-0:31.7.0(015*A)", "1-0:51.7.0(004*A)", "1-0:71.7.0(001*A)")


def telegram(lines):
    text = "\r\n".join(("/XMX5 made up", "", "1-3:0.2.8(50)", *lines, "!"))
    return f"{text}{TelegramParser.crc16(text):04X}\r\n".encode()


@pytest.fixture
async def meter(recorder_mock, home, monkeypatch):
    """Return a function that plugs a meter in, on a serial port that gives one telegram."""
    # It would scan this machine's ports.
    mock_component(home.hass, "usb")
    entries = []

    async def plug_in(lines=TOTALS + POWERS + CURRENTS, version="5"):
        async def connect(loop, factory, *_args, **_settings):
            reader = factory()
            transport = Mock(close=lambda: reader.connection_lost(None))
            reader.connection_made(transport)
            ports.put_nowait(reader)
            return transport, reader

        ports = asyncio.Queue()
        monkeypatch.setattr(protocol, "create_serial_connection", connect)
        serial = f"E{len(entries)}"
        data = {"port": f"/dev/{serial}", "dsmr_version": version, "serial_id": serial}
        entries.append(await load(home, "dsmr", data, options={"time_between_update": 0}))
        reader = await ports.get()
        home.freezer.tick(1)
        reader.data_received(telegram(lines))
        await home.settle()
        return entries[-1]

    yield plug_in
    for entry in entries:
        await home.hass.config_entries.async_unload(entry.entry_id)


def both_ways(home, entry):
    return {
        "grid_power_entity": entity_of(home, entry, "_current_electricity_usage"),
        "export_power_entity": entity_of(home, entry, "_current_electricity_delivery"),
    }


async def test_the_only_meter_is_taken_whatever_its_sensors_are_called(meter, home):
    entry = await meter()
    assert home.number(both_ways(home, entry)["grid_power_entity"]) == 4.6
    er.async_get(home.hass).async_update_entity(
        entity_of(home, entry, POWER.format(2)), new_entity_id="sensor.kitchen"
    )
    # Whole amperes are too coarse, even if they are enabled and the power is not.
    set_disabled(home, entity_of(home, entry, CURRENT.format(1)), None)
    assert await suggested(home) == both_ways(home, entry) | three_phases(home, entry, POWER)


async def test_the_form_saves_the_meter_and_enables_its_phases(meter, home):
    entry = await meter()
    assert await saved(home) == both_ways(home, entry) | three_phases(home, entry, POWER)
    registry = er.async_get(home.hass)
    for phase in "123":
        assert not registry.async_get(entity_of(home, entry, POWER.format(phase))).disabled
        assert registry.async_get(entity_of(home, entry, CURRENT.format(phase))).disabled


async def test_a_belgian_meters_peak_of_the_month_is_prefilled_and_read(meter, home):
    demands = "1-0:1.4.0(02.351*kW)", "1-0:1.6.0(261103184500W)(05.200*kW)"
    entry = await meter((*TOTALS, *demands), "5B")
    peak = entity_of(home, entry, "_belgium_maximum_demand_current_month")
    await go(home, {"import_tariff": "fixed", "peak": {"peak_price": 4}}, {"price": 0.3})
    assert (home.entry.data["peak_entity"], home.number("sensor.slotwise_peak")) == (peak, 5.2)


async def test_one_phase_needs_no_sensor_of_its_own(meter, home):
    entry = await meter((*TOTALS, POWERS[0], CURRENTS[0]))
    assert await suggested(home) == both_ways(home, entry)


async def test_currents_serve_where_there_are_no_powers(meter, home):
    entry = await meter(TOTALS + CURRENTS)
    assert await suggested(home) == both_ways(home, entry) | three_phases(home, entry, CURRENT)


async def test_what_a_user_disabled_is_left_out(meter, home):
    entry = await meter()
    for ending in ("_electricity_usage", POWER.format(1), POWER.format(2), CURRENT.format(2)):
        set_disabled(home, entity_of(home, entry, ending))
    assert await suggested(home) == {
        "grid_phases": "3",
        "l1_entity": entity_of(home, entry, CURRENT.format(1)),
        "l3_entity": entity_of(home, entry, POWER.format(3)),
    }


async def test_the_dashboard_decides_between_two_meters(meter, home):
    entries = await meter(), await meter()
    energies = [entity_of(home, entry, "_used_tariff_1") for entry in entries]
    assert await suggested(home) == {}
    await on_dashboard(home, *energies)
    assert await suggested(home) == {}
    await on_dashboard(home, energies[1])
    expected = both_ways(home, entries[1]) | three_phases(home, entries[1], POWER)
    assert await suggested(home) == expected


async def test_export_is_taken_only_off_the_meters_own_import(meter, home):
    entry = await meter()
    energy = entity_of(home, entry, "_used_tariff_1")
    usage, delivery = both_ways(home, entry).values()
    phases = three_phases(home, entry, POWER)
    await on_dashboard(home, energy, stat_rate=usage)
    assert await suggested(home) == both_ways(home, entry) | phases

    await on_dashboard(home, energy, stat_rate_from=usage, stat_rate_to=delivery)
    found = await suggested(home)
    assert er.async_get(home.hass).async_get(found.pop("grid_power_entity")).platform == "energy"
    assert found == phases

    home.hass.states.async_set("sensor.template", "4600", {"unit_of_measurement": "W"})
    await on_dashboard(home, "sensor.other_energy", stat_rate="sensor.template")
    assert await suggested(home) == {"grid_power_entity": "sensor.template"} | phases
