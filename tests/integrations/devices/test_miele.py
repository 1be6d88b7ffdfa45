"""A Miele washing machine, whose start button is there only while it would be obeyed."""

import json

import homeassistant.components.miele  # noqa: F401 - before the clock is frozen
from homeassistant.helpers import entity_registry as er
import pytest

from tests.devices.picking import submit
from tests.integrations.devices.appliance_cases import (
    Appliance,
    ApplianceCases,
    PermanentRemoteStartCases,
)
from tests.integrations.devices.cloud import Cloud, Reply

SERIAL = "000100000001"
STATUS = {"off": 1, "ready": 3, "running": 5, "paused": 6, "ended": 7}
START = 1
WASHING_MACHINE = 1


def value(raw):
    return {"value_raw": raw, "value_localized": ""}


class Miele(Appliance, Cloud):
    domain = "miele"
    type = WASHING_MACHINE
    button_enabled = True

    async def set_up(self):
        if self.button_enabled:
            er.async_get(self.home.hass).async_get_or_create("button", "miele", f"{SERIAL}-start")
        self.house.routines.append(lambda _: self.push("event: ping\ndata: ping\n\n"))
        await self.load_with_oauth({})

    def _devices(self):
        ident = {
            "type": value(self.type),
            "deviceName": "Keller",
            "deviceIdentLabel": {"fabNumber": SERIAL, "techType": "W 1"},
            "xkmIdentLabel": {"techType": "EK057", "releaseVersion": "08.32"},
        }
        remote = {"fullRemoteControl": True, "smartGrid": False, "mobileStart": self.remote_start}
        state = {
            "status": value(STATUS[self.phase]),
            "signalDoor": self.door_open,
            "remoteEnable": remote,
            "ecoFeedback": None,
            "signalInfo": False,
            "signalFailure": False,
        }
        for key in ("ProgramID", "programType", "programPhase", "spinningSpeed", "dryingStep"):
            state[key] = value(0)
        for key in ("remainingTime", "startTime", "elapsedTime"):
            state[key] = [0, 0]
        for key in ("temperature", "targetTemperature", "coreTemperature", "coreTargetTemperature"):
            state[key] = [value(-32768)] * 3
        return {SERIAL: {"ident": ident, "state": state}}

    def _actions(self):
        return {"processAction": [START] if self.can_start else [], "powerOn": False}

    def events(self):
        devices = json.dumps(self._devices())
        actions = json.dumps({SERIAL: self._actions()})
        return f"event: devices\ndata: {devices}\n\nevent: actions\ndata: {actions}\n\n"

    def answer(self, method, path, body):
        if method == "PUT":
            taken = body == {"processAction": START} and self.start()
            return Reply(status=204 if taken else 500)
        if path.endswith("/events"):
            return self.open_stream()
        if path.endswith("/fillingLevels"):
            return []
        return self._actions() if path.endswith("/actions") else self._devices()


class TestMiele(ApplianceCases, PermanentRemoteStartCases):
    @pytest.fixture
    def make(self, home):
        return Miele(home)


@pytest.mark.parametrize(("type_id", "kind"), [(1, "washer"), (2, "dryer"), (7, "dishwasher")])
async def test_its_kind_is_known_whatever_it_is_called(home, connect, type_id, kind):
    machine = Miele(home)
    machine.type = type_id
    await connect(machine)
    assert (await machine.add())["appliance"] == kind


async def test_the_form_says_that_its_button_is_disabled(home, connect):
    machine = Miele(home)
    machine.button_enabled = False
    await connect(machine)
    await home.site()
    result = await submit(home, "cycle", machine.device_id)
    assert result["errors"]["control_entity"] == "entity_disabled"
