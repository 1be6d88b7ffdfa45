"""A Samsung washer, which is started through a select."""

import json

import homeassistant.components.smartthings  # noqa: F401 - before the clock is frozen
import pytest

from tests.integrations.devices.appliance_cases import Appliance, ApplianceCases
from tests.integrations.devices.cloud import Cloud, Reply

IDS = {"deviceId": "device", "locationId": "home"}
STATES = {"running": "run", "paused": "pause"}
REFUSED = {"requestId": "1", "error": {"code": "ConflictError", "message": "", "details": []}}


class SmartThings(Appliance, Cloud):
    domain = "smartthings"

    async def set_up(self):
        self.house.routines.append(lambda _: self.push(":\n"))
        token = {"installed_app_id": "app"}
        await self.load_with_oauth(token, {"location_id": "home"}, version=3, minor_version=3)

    def _values(self):
        return {
            "washerOperatingState": {
                "machineState": STATES.get(self.phase, "stop"),
                "supportedMachineStates": ["stop", "run", "pause"],
            },
            "remoteControlStatus": {"remoteControlEnabled": str(self.remote_start).lower()},
        }

    def events(self):
        text = ""
        for capability, values in self._values().items():
            for attribute, value in values.items():
                change = {"capability": capability, "attribute": attribute, "value": value}
                origin = {"eventId": "1", "ownerId": "home", "componentId": "main", **IDS}
                event = {
                    "eventTime": 0,
                    "eventType": "DEVICE_EVENT",
                    "deviceEvent": origin | change,
                }
                text += f"event: DEVICE_EVENT\ndata: {json.dumps(event)}\n\n"
        return text

    def _device(self):
        main = {
            "id": "main",
            "capabilities": [{"id": capability} for capability in self._values()],
            "categories": [{"name": "Washer", "categoryType": "manufacturer"}],
        }
        return {"name": "Samsung", "label": "Keller", "type": "OCF", "components": [main], **IDS}

    def answer(self, method, path, body):
        endpoint = path.partition("?")[0].rpartition("/")[2]
        if endpoint == "stream":
            return self.open_stream()
        if endpoint == "commands":
            taken = body["commands"][0]["arguments"] == ["run"] and self.start()
            return {} if taken else Reply(REFUSED, 409)
        status = {
            capability: {attribute: {"value": value} for attribute, value in values.items()}
            for capability, values in self._values().items()
        }
        stream_url = "https://smartthings.invalid/stream"
        answers = {
            "subscriptions": {"subscriptionId": "1", "name": "", "registrationUrl": stream_url},
            "devices": {"items": [self._device()]},
            "status": {"components": {"main": status}},
            "health": {"state": "ONLINE", "lastUpdatedDate": "2026-11-09T10:00:00Z", **IDS},
        }
        return answers.get(endpoint, {"items": []})


class TestSmartThings(ApplianceCases):
    @pytest.fixture
    def make(self, home):
        return SmartThings(home)

    async def test_its_kind_is_known_whatever_it_is_called(self, machine):
        assert (await machine.add())["appliance"] == "washer"
