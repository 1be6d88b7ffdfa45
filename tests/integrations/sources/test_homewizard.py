"""HomeWizard's P1 meter, and its other devices, which have the same sensors."""

from unittest.mock import AsyncMock

from homeassistant.helpers import entity_registry as er
import pytest

from tests.flows.test_site import go
from tests.integrations.sources.meters import (
    on_dashboard,
    saved,
    set_disabled,
    suggested,
    three_phases,
)
from tests.integrations.sources.services import entity_of, load, serve

POWER = "_active_power_l{}_w"
CURRENT = "_active_current_l{}_a"
ENERGY = "_total_power_import_kwh"


@pytest.fixture
def device(recorder_mock, home, aioclient_mock, monkeypatch):
    """Return a function that adds a device, which answers on the local API's first version."""
    # The newer library looks for the second version on a connection of its own.
    monkeypatch.setattr("asyncio.open_connection", AsyncMock(side_effect=ConnectionRefusedError))

    async def add(model, powers=(3450, 920, -1150), **more):
        number = len(home.hass.config_entries.async_entries("homewizard")) + 1
        host = f"127.0.0.{number}"
        serial = f"5c2faf00000{number}"
        about = {
            "product_type": model,
            "product_name": model,
            "serial": serial,
            "firmware_version": "4.19",
            "api_version": "v1",
        }
        # The library tells the API's versions apart by the name of the network.
        data = {"wifi_ssid": "home", "total_power_import_kwh": 1234.5, **more}
        data["active_power_w"] = sum(powers)
        for phase, watts in enumerate(powers, 1):
            data[f"active_power_l{phase}_w"] = watts
            data[f"active_current_l{phase}_a"] = watts / 230
        answers = {
            "/api": about,
            "/api/v1/data": data,
            "/api/v1/system": {"cloud_enabled": False},
            "/api/v1/state": {"power_on": True, "switch_lock": False, "brightness": 255},
        }
        serve(aioclient_mock, f"https://{host}/", lambda *_: 404)
        serve(aioclient_mock, f"http://{host}/", lambda url, _: answers.get(url.path, 404))
        return await load(home, "homewizard", {"ip_address": host}, unique_id=f"{model}_{serial}")

    return add


def total(home, entry):
    return {"grid_power_entity": entity_of(home, entry, "_active_power_w")}


async def test_the_p1_meter_is_told_from_the_other_devices(device, home):
    await device("HWE-KWH3")
    socket = await device("HWE-SKT", [60])
    await on_dashboard(home, entity_of(home, socket, ENERGY))
    assert await suggested(home) == {}
    entry = await device("HWE-P1")
    found = await suggested(home)
    assert found == total(home, entry) | three_phases(home, entry, POWER)
    assert home.number(found["l3_entity"]) == -1150
    await home.hass.config_entries.async_unload(entry.entry_id)
    assert await suggested(home) == {}


async def test_the_form_saves_the_meter(device, home):
    entry = await device("HWE-P1")
    assert await saved(home) == total(home, entry) | three_phases(home, entry, POWER)


async def test_a_belgian_meters_peak_of_the_month_is_prefilled_and_read(device, home):
    entry = await device("HWE-P1", montly_power_peak_w=5200)
    peak = entity_of(home, entry, "_monthly_power_peak_w")
    await go(home, {"import_tariff": "fixed", "peak": {"peak_price": 4}}, {"price": 0.3})
    assert (home.entry.data["peak_entity"], home.number("sensor.slotwise_peak")) == (peak, 5.2)


async def test_a_kwh_meter_on_the_dashboard_comes_before_a_p1_meter(device, home):
    p1_meter = await device("HWE-P1")
    for model in ("HWE-KWH3", "SDM630-wifi"):
        entry = await device(model)
        await on_dashboard(home, entity_of(home, entry, ENERGY))
        assert await suggested(home) == total(home, entry) | three_phases(home, entry, POWER)
    for model in ("HWE-KWH1", "SDM230-wifi"):
        single = await device(model, [2300])
        await on_dashboard(home, entity_of(home, single, ENERGY))
        assert await suggested(home) == total(home, single)
    # The phases belong with the power, wherever the energy is counted.
    (power,) = total(home, entry).values()
    await on_dashboard(home, entity_of(home, p1_meter, ENERGY), stat_rate=power)
    assert await suggested(home) == total(home, entry) | three_phases(home, entry, POWER)


async def test_an_enabled_current_comes_before_a_disabled_power(device, home):
    entry = await device("HWE-P1")
    current = entity_of(home, entry, CURRENT.format(1))
    set_disabled(home, current, None)
    assert (await suggested(home))["l1_entity"] != current
    power = entity_of(home, entry, POWER.format(1))
    set_disabled(home, power, er.RegistryEntryDisabler.INTEGRATION)
    assert (await suggested(home))["l1_entity"] == current


async def test_a_meter_that_is_wired_backwards_gives_no_phase_sensors(device, home):
    entry = await device("HWE-KWH3")
    (power,) = total(home, entry).values()
    await on_dashboard(home, entity_of(home, entry, ENERGY), stat_rate_inverted=power)
    found = await suggested(home)
    assert found.pop("grid_power_entity") != power
    assert found == {"grid_phases": "3"}
