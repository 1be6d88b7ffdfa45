"""An Ohme, which is driven by its mode and has no current to set."""

import homeassistant.components.ohme  # noqa: F401 - before the clock is frozen
import pytest

from dev.simulation.host import HOUR, MINUTE, at
from tests.devices.charger_cases import Charger, ChargerCases
from tests.devices.picking import submit
from tests.integrations.devices.cloud import Cloud, Reply

ACCOUNT = {
    "cars": [],
    "tariff": None,
    "chargeDevices": [
        {
            "id": "ohme1",
            "modelTypeDisplayName": "Ohme Home Pro",
            "firmwareVersionLabel": "v2.80",
            "modelCapabilities": {"solarModes": []},
            "optionalSettings": {},
        }
    ],
}


class Ohme(Charger, Cloud):
    domain = "ohme"
    loud_logger = "ohme.ohme"
    lag_minutes = 0.5
    has_current = False
    has_level = True
    knows_car = True
    mode = "SMART_CHARGE"
    down = False

    async def set_up(self):
        await self.load({"email": "me@example.invalid", "password": "secret"})

    def start_with_cable(self):
        super().start_with_cable()
        self.mode = "SMART_CHARGE"

    def expire(self):
        super().expire()
        self.mode = "SMART_CHARGE"

    @property
    def handed_back(self):
        return self.mode == "SMART_CHARGE"

    def _session(self):
        mode = "FINISHED_CHARGE" if self.full and self.on else self.mode
        level = {"batterySoc": {"percent": int(self.car.level_pct)}}
        return {
            "mode": mode if self.car.plugged else "DISCONNECTED",
            "chargerStatus": {"online": True},
            "power": {"watt": round(self.car.power_kw * 1000), "amp": 0, "volt": 230},
            "appliedRule": {"targetPercent": 80, "targetTime": 25200},
            "car": level if self.knows_car else None,
        }

    def _command(self, path):
        modes = {"stop": "STOPPED", "enabled=true": "MAX_CHARGE", "enabled=false": "SMART_CHARGE"}
        mode = next(mode for ending, mode in modes.items() if path.endswith(ending))
        if self.down or not self.switch(mode == "MAX_CHARGE"):
            return Reply({}, 500)
        self.mode = mode
        return {}

    def answer(self, method, path, body):
        if "verifyPassword" in path:
            return {"idToken": "a", "refreshToken": "r"}
        if path.startswith("/v1/token"):
            return {"id_token": "a", "refresh_token": "r"}
        if method != "GET":
            return self._command(path)
        if path == "/v1/chargeSessions":
            return [self._session()]
        return ACCOUNT if path.endswith("/account") else {}


class TestOhme(ChargerCases):
    @pytest.fixture
    def make(self, home):
        return Ohme(home)

    async def test_without_a_level_it_charges_the_typed_amount(self, home, charger):
        charger.knows_car = False
        await home.run(MINUTE)
        await charger.add(schedule={"energy_kwh": 5})
        await home.until(at("13:00"))
        assert charger.car.energy_kwh == pytest.approx(5, abs=0.15)
        assert charger.dear_kwh < 0.05
        assert (home.status("car"), home.issues) == (("done", "need_met"), {})

    async def test_without_a_level_the_form_asks_for_an_amount(self, home, charger):
        charger.knows_car = False
        await home.site()
        await home.run(MINUTE)
        result = await submit(home, "ev", charger.device_id)
        assert result["errors"]["energy_kwh"] == "level_is_zero"

    async def test_a_mode_that_goes_with_the_cars_own_limit_is_no_fault(self, home, charger):
        charger.change(limit_pct=75)
        await charger.add()
        await home.until(at("13:10"))
        assert (home.status("car"), home.events("car", "fault")) == (("done", "car_limit"), [])

    @pytest.mark.parametrize("how", ["automatic", "removed", "restarted", "site_removed"])
    async def test_its_own_mode_is_retried_and_then_reported(self, home, charger, how):
        await charger.add()
        await home.run(MINUTE)
        charger.down = True
        entries = home.hass.config_entries
        if how == "automatic":
            await home.call("turn_off", "switch.car_automatic")
        elif how == "site_removed":
            await entries.async_remove(home.entry.entry_id)
        else:
            entries.async_remove_subentry(home.entry, next(iter(home.entry.subentries)))
        await home.run(MINUTE)
        if how == "restarted":
            await home.crash()
        await home.run(20 * MINUTE)
        assert (charger.mode, home.issues) == ("STOPPED", {"hand_back_failed": {"name": "Car"}})
        charger.down = False
        await home.run(HOUR / 2)
        assert (charger.mode, home.issues) == ("SMART_CHARGE", {})
        assert "ohme" not in str([item for key, item in home.storage.items() if "slotwise" in key])
