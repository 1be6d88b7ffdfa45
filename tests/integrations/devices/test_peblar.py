"""A Peblar, on which off is a limit of 0 A."""

from dataclasses import MISSING, fields
from enum import Enum
from functools import cache
from typing import get_type_hints

import aiohttp
import homeassistant.components.peblar  # noqa: F401 - before the clock is frozen
from peblar import PeblarSystem, PeblarSystemInformation, PeblarUserConfiguration
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import MINUTE
from tests.devices.charger_cases import Charger, ChargerCases
from tests.integrations.devices.cloud import Cloud, Reply


@cache
def blank(model):
    """Return an empty value for each of the many settings that the library insists on."""
    values = {}
    for item in fields(model):
        if item.default is MISSING and item.default_factory is MISSING:
            kind = get_type_hints(model)[item.name]
            is_choice = isinstance(kind, type) and issubclass(kind, Enum)
            values[item.metadata["alias"]] = next(iter(kind)).value if is_choice else kind()
    return values


VERSIONS = {"Customization": "Peblar-1.14", "Firmware": "1.9.0+1+WL-1"}
FIXED = {
    "login": {},
    "api-token": {"ApiToken": "a"},
    "current-versions": VERSIONS,
    "available-versions": VERSIONS,
    "meterhistory": {"NoSessions": True},
    "system": blank(PeblarSystem) | {"PhaseCount": 3, "Force1PhaseAllowed": True},
    "info": blank(PeblarSystemInformation)
    | {
        "HwMaxCurrent": 16,
        "ProductSn": "24-01",
        "EthMacAddr": "02:00:00:00:00:01",
        "WlanStaMacAddr": "02:00:00:00:00:02",
    },
    "user": blank(PeblarUserConfiguration)
    | {
        "ConnectedPhases": 3,
        "CurrentCtrlFixedChargeCurrentLimit": 16,
        "LocalRestApiAllowed": True,
        "LocalRestApiEnable": True,
        "LocalRestApiAccessMode": "ReadWrite",
    },
}


class Peblar(Charger, Cloud):
    domain = "peblar"
    lag_minutes = 0.2

    async def set_up(self):
        await self.load({"host": "peblar.invalid", "password": "secret"}, unique_id="24-01")

    async def tear_down(self):
        await self.entry.runtime_data.data_coordinator.api.close()
        await super().tear_down()

    def _interface(self):
        limit_ma = int(self.amps * 1000) if self.on else 0
        state = "C" if self.car.power_kw else "B"
        return {
            "ChargeCurrentLimit": limit_ma,
            "ChargeCurrentLimitActual": limit_ma,
            "ChargeCurrentLimitSource": "Current limiter",
            "CpState": f"State {state if self.car.plugged else 'A'}",
            "Force1Phase": self.car.charger_phases == 1,
        }

    def _limit(self, amps):
        if amps >= 6:
            self.car.current.put(amps)
        return self.on == (amps >= 6) or self.switch(amps >= 6)

    def answer(self, method, path, body):
        endpoint = path.partition("?")[0].rpartition("/")[2]
        if endpoint in FIXED:
            return FIXED[endpoint]
        if method == "PATCH" and "Force1Phase" in body:
            self.car.switch.change(lambda: self.car.set_phases(1 if body["Force1Phase"] else 3))
            return {}
        if method == "PATCH":
            return {} if self._limit(body["ChargeCurrentLimit"] / 1000) else Reply({}, 500)
        if endpoint == "evinterface":
            return self._interface()
        if endpoint == "meter":
            power_w = round(self.car.power_kw * 1000)
            energy = {"EnergySession": 0, "EnergyTotal": 0}
            return {"CurrentPhase1": 0, "PowerPhase1": power_w // 3, "PowerTotal": power_w} | energy
        # Its websocket only hastens a poll.
        raise aiohttp.ClientConnectionError


class TestPeblar(ChargerCases):
    @pytest.fixture
    def make(self, home):
        return Peblar(home)

    async def test_it_takes_a_little_sun_on_one_phase(self, home, charger):
        SwitchedLoad(home.house, "Panels", -2.5).switch.set(True)
        site = {"grid_power_entity": grid_sensor(home.house).entity_id}
        extras = {"extra_level": 100, "extra_price": 0.01, "follow_surplus": True}
        await charger.add(site, target_level=10, extras=extras)
        await home.run(10 * MINUTE)
        assert charger.car.power_kw == pytest.approx(2.07)
        await home.call("turn_off", "switch.car_automatic")
        await home.run(4 * MINUTE)
        assert charger.handed_back
        assert [kw for _, kw in charger.car.phase_changes] == [0, 0]
