"""A Wallbox, whose cloud is polled every 90 seconds."""

import time

import homeassistant.components.wallbox  # noqa: F401 - before the clock is frozen
import pytest

from tests.devices.charger_cases import Charger, ChargerCases
from tests.integrations.devices.cloud import YEAR_S, Cloud, Reply

READY = 161
WAITING_FOR_CAR = 181
PAUSED = 182
CHARGING = 194
RESUME = 1


class Wallbox(Charger, Cloud):
    domain = "wallbox"
    blocking_library = "wallbox"
    lag_minutes = 1.5

    async def set_up(self):
        await self.load({"username": "me", "password": "secret", "station": "4711"})

    def _status_id(self):
        if not self.car.plugged:
            return READY
        if not self.on:
            return PAUSED
        return CHARGING if self.car.power_kw else WAITING_FOR_CAR

    def answer(self, method, path, body):
        if path == "/users/signin":
            until_ms = (time.time() + YEAR_S) * 1000
            tokens = {"token": "a", "refresh_token": "r"}
            return {
                "data": {"attributes": {**tokens, "ttl": until_ms, "refresh_token_ttl": until_ms}}
            }
        if path.endswith("/remote-action"):
            return {} if self.switch(body["action"] == RESUME) else Reply({}, 429)
        if method == "PUT":
            self.car.current.put(body["maxChargingCurrent"])
            return {"data": {"chargerData": body}}
        return {
            "name": "Pulsar Plus SN 4711",
            "status_id": self._status_id(),
            "charging_power": self.car.power_kw,
            "max_available_power": 16,
            "config_data": {
                "max_charging_current": self.amps,
                "locked": 0,
                "energy_price": 0.3,
                "currency": {"code": "EUR"},
                "serial_number": "4711",
                "part_number": "PLP1-0-2-4-9-002",
                "software": {"currentVersion": "6.7.1"},
            },
        }


class TestWallbox(ChargerCases):
    @pytest.fixture
    def make(self, home):
        return Wallbox(home)
