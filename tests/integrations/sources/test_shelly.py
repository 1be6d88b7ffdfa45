"""Shelly's meters with three clamps, which may be on anything."""

import asyncio
import json
from unittest.mock import Mock

from aiohttp import ClientSession, WSMsgType
from aioshelly.block_device import COAP
import homeassistant.components.camera  # noqa: F401 - so that no test logs its missing libturbojpeg
import pytest
from pytest_homeassistant_custom_component.common import mock_component

from tests.integrations.sources.meters import on_dashboard, saved, suggested, three_phases
from tests.integrations.sources.services import entity_of, load, serve
from tests.integrations.sources.test_energy import save

HOST = "127.0.0.1"
MAC = "AABBCC123456"
WATTS = (3450, 920, -1150)
PRO_3EM = "SPEM-003CEBEU"
GEN3_3EM = "S3EM-003CXCEU63"
FIRST_3EM = "SHEM-3"


class Websocket:
    """A device's end of the RPC connection."""

    closed = False

    def __init__(self, answers):
        self.answers = answers
        self.replies = asyncio.Queue()

    def get_extra_info(self, _name):
        return Mock()

    async def send_frame(self, data, _kind):
        call = json.loads(data)
        reply = {"id": call["id"], "src": "shelly", "result": self.answers[call["method"]]}
        self.replies.put_nowait(Mock(type=WSMsgType.TEXT, data=json.dumps(reply)))

    async def receive(self):
        return await self.replies.get()

    async def close(self):
        self.closed = True


def triphase():
    powers = {"id": 0, "total_act_power": sum(WATTS)}
    energies = {"id": 0, "total_act": 3000, "total_act_ret": 30}
    for phase, watts in zip("abc", WATTS, strict=True):
        powers |= {f"{phase}_act_power": watts, f"{phase}_current": abs(watts) / 230}
        energies[f"{phase}_total_act_energy"] = 1000
    return {"em:0": powers, "emdata:0": energies}


def monophase():
    status = {}
    for n, watts in enumerate(WATTS):
        status[f"em1:{n}"] = {"id": n, "act_power": watts, "current": abs(watts) / 230}
        status[f"em1data:{n}"] = {"id": n, "total_act_energy": 1000}
    return status


def serve_rpc(monkeypatch, model, generation, components):
    about = {
        "id": "shelly",
        "mac": MAC,
        "model": model,
        "gen": generation,
        "fw_id": "20260901-120000/2.0.0",
        "ver": "2.0.0",
        "auth_en": False,
    }
    config = {key: {"id": status["id"], "name": None} for key, status in components.items()}
    answers = {
        "Shelly.GetDeviceInfo": about,
        "Shelly.GetConfig": config | {"sys": {"device": {"name": "Meter"}}},
        "Shelly.GetStatus": components | {"sys": {"available_updates": {}}},
        "Shelly.GetComponents": {"components": [], "offset": 0, "total": 0},
        "Shelly.ListMethods": {"methods": []},
    }

    async def connect(*_args, **_options):
        return Websocket(answers)

    monkeypatch.setattr(ClientSession, "ws_connect", connect)


def serve_first_generation(monkeypatch, aioclient_mock):
    """It describes its sensors over HTTP, and gives their values over CoAP."""
    blocks, sensors, values = [], [], []
    for n, watts in enumerate(WATTS):
        blocks.append({"I": n, "D": f"emeter_{n}"})
        for name, value in {"power": watts, "current": abs(watts) / 230, "energy": 1000}.items():
            values.append([0, len(sensors), value])
            sensors.append({"I": len(sensors), "D": name, "L": n})
    firmware = "20230913-114244/v1.14.0"
    answers = {
        "/shelly": {"type": FIRST_3EM, "mac": MAC, "auth": False, "fw": firmware, "num_emeters": 3},
        "/settings": {
            "device": {"type": FIRST_3EM, "mac": MAC, "hostname": "shellyem3"},
            "name": "Meter",
            "fw": firmware,
            "coiot": {"update_period": 15},
            "emeters": [{"name": None}] * 3,
        },
        "/status": {"update": {"has_update": False, "old_version": firmware, "new_version": ""}},
        "/cit/d": {"blk": blocks, "sen": sensors},
    }
    serve(aioclient_mock, f"http://{HOST}/", lambda url, _: answers[url.path])
    # A reply's header, option 3332 with the device's 15-byte name, and the end of the options.
    head = b"\x50\x45\x00\x00\xed\x0b\xf7\x02" + b"SHEM-3#123456#2" + b"\xff"
    reply = head + json.dumps({"G": values}).encode()

    async def listen(coap, *_args):
        def send(_request, address):
            asyncio.get_running_loop().call_soon(coap.datagram_received, reply, address)

        coap.connection_made(Mock(sendto=send))

    monkeypatch.setattr(COAP, "initialize", listen)


@pytest.fixture
async def shelly(recorder_mock, home, aioclient_mock, monkeypatch):
    """Return a function that adds a meter."""
    # It would look for this machine's adapters.
    mock_component(home.hass, "bluetooth")

    async def add(model, components=None):
        generation = {FIRST_3EM: 1, PRO_3EM: 2, GEN3_3EM: 3}[model]
        if generation == 1:
            serve_first_generation(monkeypatch, aioclient_mock)
        else:
            serve_rpc(monkeypatch, model, generation, components)
        data = {"host": HOST, "model": model, "gen": generation, "sleep_period": 0}
        return await load(home, "shelly", data, unique_id=MAC, minor_version=3)

    yield add
    for entry in home.hass.config_entries.async_loaded_entries("shelly"):
        await home.hass.config_entries.async_unload(entry.entry_id)


@pytest.mark.parametrize("model", [PRO_3EM, GEN3_3EM])
async def test_it_is_taken_only_if_the_dashboard_points_at_it(shelly, home, model):
    entry = await shelly(model, triphase())
    assert await suggested(home) == {}
    expected = three_phases(home, entry, "-{}_act_power", "abc")
    expected["grid_power_entity"] = entity_of(home, entry, "-total_act_power")
    clamps = [entity_of(home, entry, f"-{phase}_total_act_energy") for phase in "abc"]
    for energies in ([entity_of(home, entry, "-total_act")], clamps):
        await on_dashboard(home, *energies)
        assert await suggested(home) == expected
    assert home.number(expected["l3_entity"]) == -1150
    await on_dashboard(home, clamps[1])
    assert await suggested(home) == {"grid_power_entity": expected["l2_entity"]}
    await on_dashboard(home, *clamps[:2])
    assert await suggested(home) == {}
    await on_dashboard(home, *clamps)
    assert await saved(home) == expected


@pytest.mark.parametrize(
    ("model", "energy", "power"),
    [
        (FIRST_3EM, "-emeter_{}-energy", "-emeter_{}-power"),
        (PRO_3EM, "-em1data:{}-total_act_energy", "-em1:{}-power_em1"),
    ],
)
async def test_three_clamps_without_a_total(shelly, home, model, energy, power):
    entry = await shelly(model, monophase())
    assert await suggested(home) == {}
    clamps = [entity_of(home, entry, energy.format(n)) for n in range(3)]
    phases = three_phases(home, entry, power, "012")
    assert home.number(phases["l3_entity"]) == -1150
    await on_dashboard(home, *clamps)
    assert await suggested(home) == phases
    await on_dashboard(home, clamps[2])
    assert await suggested(home) == {"grid_power_entity": phases["l3_entity"]}
    await on_dashboard(home, *clamps)
    assert await saved(home) == phases


@pytest.mark.parametrize(
    ("model", "components", "power", "current", "names"),
    [
        (PRO_3EM, triphase(), "-{}_act_power", "-{}_current", "abc"),
        (PRO_3EM, monophase(), "-em1:{}-power_em1", "-em1:{}-current_em1", "012"),
        (FIRST_3EM, None, "-emeter_{}-power", "-emeter_{}-current", "012"),
    ],
)
async def test_clamps_that_are_on_backwards(shelly, home, model, components, power, current, names):
    entry = await shelly(model, components)
    grids = [
        {
            "type": "grid",
            "stat_energy_from": f"sensor.energy_{name}",
            "power_config": {"stat_rate_inverted": entity_of(home, entry, power.format(name))},
        }
        for name in names
    ]
    await save(home, *grids)
    assert await suggested(home) == three_phases(home, entry, current, names)


async def test_the_sensors_of_an_earlier_profile_are_left_out(shelly, home, monkeypatch):
    entry = await shelly(PRO_3EM, triphase())
    await on_dashboard(home, entity_of(home, entry, "-total_act"))
    serve_rpc(monkeypatch, PRO_3EM, 2, monophase())
    await home.hass.config_entries.async_reload(entry.entry_id)
    await home.settle()
    assert await suggested(home) == {}
