"""Tesla's Fleet API, for a car or a Powerwall."""

import homeassistant.components.tesla_fleet  # noqa: F401 - before the clock is frozen

from tests.integrations.devices.cloud import Cloud, signed

SCOPES = [
    "openid",
    "offline_access",
    "vehicle_device_data",
    "vehicle_location",
    "vehicle_cmds",
    "vehicle_charging_cmds",
    "energy_device_data",
    "energy_cmds",
]


class TeslaCloud(Cloud):
    """An account with one product. A subclass describes it, and answers for it."""

    domain = "tesla_fleet"

    def product(self):
        """Return its item in the account's list of products."""
        raise NotImplementedError

    def respond(self, endpoint, body):
        """Return the `response` of the endpoint that the path's last part names."""
        raise NotImplementedError

    async def set_up(self):
        await self.load_with_oauth({"access_token": signed(scp=SCOPES, ou_code="EU")})

    def answer(self, method, path, body):
        endpoint = path.partition("?")[0].rpartition("/")[2]
        if endpoint == "products":
            return {"response": [self.product()]}
        return {"response": self.respond(endpoint, body)}
