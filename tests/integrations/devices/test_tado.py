"""A tado room: a setpoint lies over its timetable, and every request counts against a quota."""

import homeassistant.components.tado  # noqa: F401 - before the clock is frozen
import pytest

from dev.simulation.host import HOUR, MINUTE, at
from dev.simulation.rooms import Room, Thermostat
from tests.integrations.devices.cloud import Cloud, Reply
from tests.integrations.devices.heating_cases import CHEAP, Heating, HeatingCases
from tests.loads.add import site_with_weather

SUBSCRIBED = 20_000
FREE = 100
NOW = "2026-11-09T11:00:00Z"
VALVE = {
    "deviceType": "VA02",
    "serialNo": "VA1",
    "shortSerialNo": "VA1",
    "currentFwVersion": "245.1",
    "connectionState": {"value": True},
    "batteryState": "NORMAL",
    "characteristics": {"capabilities": ["INSIDE_TEMPERATURE_MEASUREMENT"]},
}
BRIDGE = VALVE | {
    "deviceType": "IB01",
    "serialNo": "IB1",
    "shortSerialNo": "IB1",
    "characteristics": {"capabilities": []},
}
FIXED = {
    "me": {"homes": [{"id": 1, "name": "Home"}]},
    "": {"generation": "PRE_LINE_X"},
    "zones": [{"id": 1, "name": "Study", "type": "HEATING", "devices": [VALVE]}],
    "devices": [BRIDGE, VALVE],
    "temperatureOffset": {"celsius": 0, "fahrenheit": 0},
    "heatingCircuits": [],
    "control": {"type": "HEATING", "heatingCircuit": None},
    "capabilities": {"type": "HEATING", "temperatures": {"celsius": {"min": 5, "max": 25}}},
    "defaultOverlay": {"terminationCondition": {"type": "TADO_MODE"}},
    "weather": {
        "outsideTemperature": {"celsius": 0, "timestamp": NOW},
        "solarIntensity": {"percentage": 0, "timestamp": NOW},
        "weatherState": {"value": "CLOUDY", "timestamp": NOW},
    },
}


class Tado(Heating, Cloud):
    domain = "tado"
    blocking_library = "PyTado"
    lag_minutes = 5
    start_c = 18.5
    enough_c = 19
    most_c = 22.3
    quota = SUBSCRIBED

    def __init__(self, home):
        super().__init__(home)
        self.heated = Room(
            home.house, "Simulated", time_constant_h=20, lift_c_per_kw=20, start_c=self.start_c
        )
        self.valve = Thermostat(self.heated, "Simulated valve", 2, setpoint_c=17)
        self.off = False
        self.counted = 0

    async def set_up(self):
        await self.load({"refresh_token": "r"}, version=2, options={"fallback": "NEXT_TIME_BLOCK"})

    async def add(self, prices=CHEAP):
        await site_with_weather(self.home, 0, prices, horizon_h=12)
        await self.home.add(
            "room",
            "Heat",
            {"type": "heater", "power_kw": 2},
            devices=[self.entity("climate").entity_id],
            advanced={"cooling_c_per_h": 1, "warming_c_per_h": 2},
        )

    def pause(self, paused):
        self.valve.power_kw = 0 if paused else 2

    def follow_timetable(self, *, heats):
        self.on_timetable = True
        self.valve.setpoint_c = 24 if heats else 17

    def _zone(self):
        setting = {"type": "HEATING", "power": "OFF", "temperature": None}
        if not self.off:
            setting |= {"power": "ON", "temperature": {"celsius": self.valve.setpoint_c}}
        heating = {"percentage": 100 if self.heated.power_kw else 0, "timestamp": NOW}
        return {
            "tadoMode": "HOME",
            "link": {"state": "ONLINE"},
            "setting": setting,
            "overlay": None if self.on_timetable else {"termination": {"type": "TADO_MODE"}},
            "activityDataPoints": {"heatingPower": heating},
            "sensorDataPoints": {
                "insideTemperature": {"celsius": self.heated.reading_c, "timestamp": NOW},
                "humidity": {"percentage": 45, "timestamp": NOW},
            },
        }

    def _overlay(self, method, body):
        if not self.takes_command():
            return {"errors": [{"code": "unavailable"}]}
        if method == "DELETE":
            self.follow_timetable(heats=False)
            return None
        self.on_timetable = False
        self.valve.setpoint_c = body["setting"]["temperature"]["celsius"]
        return body

    def _body(self, method, path, body):
        endpoint = path.rpartition("/")[2]
        if endpoint == "overlay":
            return self._overlay(method, body)
        if endpoint == "zoneStates":
            return {"zoneStates": {"1": self._zone()}}
        if endpoint == "state":
            return self._zone() if "zones" in path else {"presence": "HOME"}
        return FIXED[endpoint]

    def answer(self, method, path, body):
        if path.startswith("/oauth2/token"):
            return {"access_token": "a", "refresh_token": "r", "expires_in": 600}
        self.counted += 1
        headers = {
            "RateLimit-Policy": f'"perday";q={self.quota};w=86400',
            "RateLimit": f'"perday";r={max(self.quota - self.counted, 0)}',
        }
        return Reply(self._body(method, path, body), headers=headers)


class TestTado(HeatingCases):
    @pytest.fixture
    def make(self, home):
        return Tado(home)

    async def test_someone_who_turns_it_off_at_the_valve_wins(self, home, heating):
        await heating.add()
        await home.run(10 * MINUTE)
        heating.off = True
        sent = heating.commands
        await home.run(20 * MINUTE)
        assert (heating.commands, home.status("heat")) == (sent, ("overridden", "changed_by_hand"))


async def test_without_a_subscription_it_stays_within_the_quota(home, connect):
    tado = Tado(home)
    tado.quota = FREE
    await connect(tado)
    home.prices(*((at("12:00") + n * HOUR, at("12:30") + n * HOUR, 0.05) for n in range(12)))
    await tado.add()
    await home.until(at("12:00", 1))
    assert tado.commands >= 4
    assert tado.counted <= FREE
    assert (tado.on_timetable, home.status("heat")) == (True, ("fault", "command_budget"))
    # The quota is renewed at noon.
    tado.counted = 0
    await home.until(at("14:00", 1))
    assert not tado.on_timetable
