"""Hive's hot water, which has no setpoint: `on` heats, and `eco` is its timetable."""

import json

from botocore.awsrequest import AWSResponse
from botocore.httpsession import URLLib3Session
import homeassistant.components.hive  # noqa: F401 - before the clock is frozen
from homeassistant.components.hive.const import CONFIG_ENTRY_VERSION
import pytest

from dev.simulation.tanks import Tank
from tests.integrations.devices.cloud import YEAR_S, Cloud, Reply
from tests.integrations.devices.heating_cases import CHEAP, Heating, HeatingCases

TOKENS = {"IdToken": "i", "AccessToken": "a", "RefreshToken": "r", "ExpiresIn": YEAR_S}
LOGIN_PAGE = (
    b'<html><script>window.HiveSSOPoolId="eu-west-1_pool",'
    b'window.HiveSSOPublicCognitoClientId="client"</script></html>'
)
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
TIMETABLE = {
    day: [{"start": start, "value": {"status": "OFF"}} for start in (0, 720)] for day in DAYS
}


def device(kind, name, **more):
    props = {"online": True, "model": kind, "version": "1", "manufacturer": "Hive", "zone": "zone"}
    return {"id": kind, "type": kind, "state": {"name": name}, "props": props, **more}


class Hive(Heating, Cloud):
    domain = "hive"
    blocking_library = "apyhiveapi"
    loud_logger = "apyhiveapi.api.hive_async_api"
    lag_minutes = 2.25
    start_c = 44
    enough_c = 47
    most_c = 65.5

    def __init__(self, home):
        super().__init__(home)
        self.heated = Tank(home.house, "Simulated", self.start_c)
        self.heated.uses = ()

    async def set_up(self):
        account = {"username": "me", "password": "secret"}
        tokens = {"AuthenticationResult": TOKENS}
        await self.load({"tokens": tokens, **account}, version=CONFIG_ENTRY_VERSION)

    async def add(self, prices=CHEAP):
        await self.home.site(prices, horizon_h=12)
        await self.home.add(
            "water_heater",
            "Heat",
            control_entity=self.entity("water_heater").entity_id,
            temperature_entity=self.heated.sensor.entity_id,
            advanced={"hygiene": False},
        )

    def pause(self, paused):
        self.heated.rated_kw = 0 if paused else 3

    def follow_timetable(self, *, heats):
        self.on_timetable = True
        self.heated.switch.set(heats)

    def _nodes(self):
        on = self.heated.switch.is_on
        mode = "MANUAL" if on else "OFF"
        water = device("hotwater", "Hot water", parent="hub")
        water["state"] |= {
            "mode": "SCHEDULE" if self.on_timetable else mode,
            "status": "ON" if on else "OFF",
            "boost": None,
            "schedule": TIMETABLE,
        }
        thermostat = device("thermostatui", "Thermostat", parent="hub")
        thermostat["props"]["battery"] = 100
        devices = [device("hub", "Hub"), thermostat]
        return {"user": {"id": "me"}, "devices": devices, "products": [water]}

    def answer(self, method, path, body):
        if path == "/":
            return Reply(LOGIN_PAGE)
        if method == "GET":
            return self._nodes()
        if not self.takes_command():
            return Reply({}, 503)
        self.on_timetable = body["mode"] == "SCHEDULE"
        self.heated.switch.set(body["mode"] == "MANUAL")
        return {}


class TestHive(HeatingCases):
    @pytest.fixture
    def make(self, home, monkeypatch):
        def by_botocore(session, request):
            response = AWSResponse(request.url, 200, {}, None)
            response._content = json.dumps({"AuthenticationResult": TOKENS}).encode()
            return response

        monkeypatch.setattr(URLLib3Session, "send", by_botocore)
        return Hive(home)
