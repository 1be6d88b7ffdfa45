"""A Bosch dishwasher, which is started by an action and pushes its state."""

import json

import homeassistant.components.home_connect  # noqa: F401 - before the clock is frozen
import pytest

from dev.simulation.host import at
from tests.integrations.devices.appliance_cases import (
    Appliance,
    ApplianceCases,
    PermanentRemoteStartCases,
)
from tests.integrations.devices.cloud import Cloud, Reply

HA_ID = "402000000000000001"
PROGRAMME = {"key": "Dishcare.Dishwasher.Program.Eco50", "options": []}
STATES = {
    "off": "Inactive",
    "ready": "Ready",
    "running": "Run",
    "paused": "Pause",
    "ended": "Finished",
}


def error(status, key):
    return Reply({"error": {"key": key, "description": key}}, status)


class HomeConnect(Appliance, Cloud):
    domain = "home_connect"
    type = "Dishwasher"

    async def set_up(self):
        await self.load_with_oauth({}, minor_version=3, unique_id="me")

    def _status(self):
        door = "Open" if self.door_open else "Closed"
        values = {
            "OperationState": f"BSH.Common.EnumType.OperationState.{STATES[self.phase]}",
            "DoorState": f"BSH.Common.EnumType.DoorState.{door}",
            "RemoteControlStartAllowed": self.remote_start,
        }
        return [{"key": f"BSH.Common.Status.{key}", "value": item} for key, item in values.items()]

    def events(self):
        items = [
            {"timestamp": 0, "level": "hint", "handling": "none", **item} for item in self._status()
        ]
        return f"event: STATUS\ndata: {json.dumps({'items': items})}\nid: {HA_ID}\n\n"

    def answer(self, method, path, body):
        endpoint = path.removeprefix("/api/homeappliances").removeprefix(f"/{HA_ID}/")
        if endpoint == "/events":
            return self.open_stream()
        if method == "PUT":
            return (
                Reply(status=204) if self.start() else error(409, "SDK.Error.WrongOperationState")
            )
        if endpoint == "programs/active" and self.phase not in ("running", "paused"):
            return error(404, "SDK.Error.NoProgramActive")
        identity = {"haId": HA_ID, "name": "Küche", "type": self.type, "connected": True}
        appliance = {"brand": "Bosch", "vib": "SMV6", "enumber": "SMV6/01", **identity}
        data = {
            "": {"homeappliances": [appliance]},
            f"/{HA_ID}": appliance,
            "status": {"status": self._status()},
            "settings": {"settings": []},
            "commands": {"commands": []},
            "programs": {"programs": [PROGRAMME], "selected": PROGRAMME},
        }
        return {"data": data.get(endpoint, PROGRAMME)}


class TestHomeConnect(ApplianceCases, PermanentRemoteStartCases):
    @pytest.fixture
    def make(self, home):
        return HomeConnect(home)

    async def test_being_ready_again_without_the_door_opening_is_no_load(self, home, permanent):
        await permanent.fill()
        await home.until(at("12:50"))
        await permanent.change(phase="ready")
        await home.until(at("13:35"))
        permanent.assert_ran(("12:15", "12:45"))

    async def test_its_starts_count_against_the_accounts_budget(self, home, machine):
        # Of the 200 commands that the preset allows, 199 were sent an hour ago.
        await machine.add()
        await home.hass.config_entries.async_unload(home.entry.entry_id)
        stored = home.storage[f"slotwise.{home.entry.entry_id}.progress"]["data"]
        stored["commands"] = {machine.entry.entry_id: [int(at("11:00").timestamp())] * 199}
        await home.hass.config_entries.async_setup(home.entry.entry_id)
        machine.refusals = 9
        await machine.fill()
        await home.until(at("12:40"))
        assert (machine.starts, home.status("machine")) == (1, ("fault", "command_budget"))


@pytest.mark.parametrize("kind", ["Washer", "Dryer"])
async def test_its_kind_is_known_whatever_it_is_called(home, connect, kind):
    machine = HomeConnect(home)
    machine.type = kind
    await connect(machine)
    assert (await machine.add())["appliance"] == kind.lower()
