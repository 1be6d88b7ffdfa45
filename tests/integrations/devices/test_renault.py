"""A Renault, which is started and stopped by buttons, if the model can stop at all."""

import homeassistant.components.renault  # noqa: F401 - before the clock is frozen
import pytest

from tests.devices.charger_cases import Charger, ChargerCases
from tests.devices.picking import start_form
from tests.integrations.devices.cloud import Cloud, signed

VIN = "VF1AG000000000001"
ZOE = "X102VE"
NOT_IN_CHARGE = 0.0
WAITING_FOR_SCHEDULE = 0.1
CHARGE_ENDED = 0.2
WAITING_FOR_CURRENT = 0.3
IN_PROGRESS = 1.0


class Renault(Charger, Cloud):
    domain = "renault"
    lag_minutes = 7
    has_current = False
    has_level = True
    model = ZOE
    on_schedule = False

    async def set_up(self):
        account = {"kamereon_account_id": "account", "login_token": "a"}
        await self.load({"locale": "de_DE", "username": "me", "password": "secret", **account})

    def expire(self):
        super().expire()
        self.on_schedule = True

    def switch(self, on):
        self.on_schedule &= not on
        return super().switch(on)

    def _status(self):
        if self.on_schedule:
            return WAITING_FOR_SCHEDULE
        if not (self.car.plugged and self.on):
            return NOT_IN_CHARGE
        if self.full:
            return CHARGE_ENDED
        return IN_PROGRESS if self.car.power_kw else WAITING_FOR_CURRENT

    def _plug_status(self):
        if not self.car.plugged:
            return 0
        return 1 if self.on else 3

    def _attributes(self, endpoint):
        config = self.home.hass.config
        if endpoint == "location":
            return {"gpsLatitude": config.latitude, "gpsLongitude": config.longitude}
        if endpoint == "battery-status":
            return {
                "batteryLevel": int(self.car.level_pct),
                "plugStatus": self._plug_status(),
                "chargingStatus": self._status(),
            }
        return {}

    def answer(self, method, path, body):
        endpoint = path.partition("?")[0].rpartition("/")[2]
        if endpoint == "accounts.getJWT":
            return {"errorCode": 0, "id_token": signed()}
        if endpoint == "vehicles":
            details = {
                "vin": VIN,
                "registrationNumber": "B-ZO 1",
                "brand": {"label": "RENAULT"},
                "model": {"code": self.model, "label": self.model},
                "energy": {"code": "ELEC"},
                "engineEnergyType": "ELEC",
            }
            return {"vehicleLinks": [{"vin": VIN, "vehicleDetails": details}]}
        if endpoint == "details":
            return {"vin": VIN, "model": {"code": self.model}}
        if method == "POST" and not self.switch(body["data"]["attributes"]["action"] != "pause"):
            return {"errors": [{"errorCode": "err.tech.500", "errorMessage": "Try again"}]}
        return {"data": {"type": "Car", "id": VIN, "attributes": self._attributes(endpoint)}}


class TestZoe(ChargerCases):
    @pytest.fixture
    def make(self, home):
        return Renault(home)


@pytest.mark.parametrize("model", ["R5E1VE", "XCB1VE"])
async def test_a_model_that_cannot_be_stopped_is_not_offered(home, connect, model):
    car = Renault(home)
    car.model = model
    await connect(car)
    await home.site()
    assert home.hass.states.get("button.b_zo_1_start_charge") is not None
    assert (await start_form(home, "ev"))["step_id"] == "user"
