"""A Lektrico, which is started and stopped by buttons."""

import homeassistant.components.lektrico  # noqa: F401 - before the clock is frozen
import pytest

from dev.simulation.host import at
from tests.devices.charger_cases import Charger, ChargerCases
from tests.integrations.devices.cloud import Cloud, Reply


class Lektrico(Charger, Cloud):
    domain = "lektrico"
    lag_minutes = 0.2
    model = "3p22k"

    async def set_up(self):
        identity = {"serial_number": "500001", "hw_version": "B"}
        await self.load({"host": "lektrico.invalid", "type": self.model, **identity})

    def _state(self):
        if not self.car.plugged:
            return "A"
        if not self.on:
            return "B_PAUSE"
        return "C" if self.car.power_kw else "B"

    def _command(self, body):
        if body["method"] == "dynamic_current.set":
            self.car.current.put(body["params"]["dynamic_current"])
            return {"result": True}
        taken = self.switch({"charge.start": True, "charge.stop": False}[body["method"]])
        return {"result": True} if taken else Reply({}, 500)

    def answer(self, method, path, body):
        if method == "POST":
            return self._command(body)
        if path == "/rpc/app_config.get":
            settings = {"headless": True, "led_max_brightness": 50}
            return {"install_current": 32, "user_current": 32, **settings}
        if path == "/rpc/dynamic_current.get":
            return {"dynamic_current": self.amps, "relay_mode": 3}
        return {
            "extended_charger_state": self._state(),
            "instant_power": self.car.power_kw * 1000,
            "currents": [0, 0, 0],
            "voltages": [230, 230, 230],
            "charging_time": 0,
            "session_energy": 0,
            "total_charged_energy": 0,
            "temperature": 30,
            "has_active_errors": False,
            "fw_version": "1.50",
        }


class OnePhase(Lektrico):
    model = "1p7k"
    rated_kw = 7.36


class TestLektrico(ChargerCases):
    @pytest.fixture
    def make(self, home):
        return Lektrico(home)


async def test_on_one_phase_it_gets_its_whole_current(home, connect):
    charger = await connect(OnePhase(home))
    charger.change(most_amps=32, level_pct=20)
    stored = await charger.add(level_entity=None, ready_by="15:00", schedule={"energy_kwh": 20})
    assert (stored["phases"], stored["power_kw"]) == (1, 7.4)
    await home.until(at("15:00"))
    assert charger.car.energy_kwh == pytest.approx(20, abs=0.1)
