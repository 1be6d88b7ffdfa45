"""A Tesla, which is its own switch and is polled every ten minutes."""

import pytest

from dev.simulation.host import at
from tests.devices.charger_cases import NO_TROUBLE, Charger, ChargerCases
from tests.integrations.devices.tesla import TeslaCloud

VIN = "5YJ3E7EB0KF000001"


class Tesla(Charger, TeslaCloud):
    lag_minutes = 10
    has_level = True
    # The limit that the car shows, which it need not reach exactly.
    shown_limit_pct = 100

    def product(self):
        return {"vin": VIN, "display_name": "Model 3", "state": "online", "command_signing": "off"}

    def _charging_state(self):
        if not self.car.plugged:
            return "Disconnected"
        if self.full:
            return "Complete"
        if self.car.power_kw:
            return "Charging"
        return "NoPower" if self.on else "Stopped"

    def _data(self):
        config = self.home.hass.config
        return {
            "state": "online",
            "charge_state": {
                "charging_state": self._charging_state(),
                "battery_level": int(self.car.level_pct),
                "charge_limit_soc": self.shown_limit_pct,
                "charge_current_request": self.amps,
                "charge_current_request_max": 16,
                "charger_power": round(self.car.power_kw),
            },
            "drive_state": {"latitude": config.latitude, "longitude": config.longitude},
            "vehicle_state": {"car_version": "2026.38.2 0a1b2c"},
        }

    def respond(self, endpoint, body):
        if endpoint == "vehicle_data":
            return self._data()
        if endpoint == VIN:
            return {"state": "online"}
        if endpoint == "set_charging_amps":
            self.car.current.put(body["charging_amps"])
        elif not self.switch({"charge_start": True, "charge_stop": False}[endpoint]):
            return {"result": False, "reason": "could_not_wake_buses"}
        elif endpoint == "charge_start" and self.full:
            return {"result": False, "reason": "complete"}
        return {"result": True, "reason": ""}


class TestTesla(ChargerCases):
    @pytest.fixture
    def make(self, home):
        return Tesla(home)

    async def test_a_status_from_before_the_start_is_no_sleeping_car(self, home, charger):
        await charger.add()
        await home.until(at("12:19"))
        assert home.status("car") == ("running", "cheap_price")
        await home.until(at("13:00"))
        assert len(charger.car.switch.runs) == 1
        assert charger.car.level_pct == pytest.approx(80.5, abs=1)

    @pytest.mark.parametrize("limit_entity", [True, False])
    async def test_at_its_own_limit_it_is_done_until_that_is_raised(
        self, home, charger, limit_entity
    ):
        charger.shown_limit_pct = 75
        charger.change(limit_pct=75)
        await charger.add(advanced={} if limit_entity else {"limit_entity": None})
        await home.until(at("13:00"))
        assert (home.status("car"), home.issues) == (("done", "car_limit"), {})
        assert charger.starts == 1
        assert not NO_TROUBLE & {*home.events("car")}
        charger.shown_limit_pct = 90
        charger.change(limit_pct=90)
        await home.until(at("16:00"))
        assert 79.5 <= charger.car.level_pct <= 84
