"""Stand-ins for custom integrations: a config entry and registered entities."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import device_registry as dr, entity_registry as er
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    mock_integration,
)

from dev.simulation.host import MINUTE
from tests.flows.test_site import go


class Provider:
    def __init__(self, hass, domain, **data):
        self.hass = hass
        self.domain = domain
        mock_integration(hass, MockModule(domain))
        self.entry = MockConfigEntry(domain=domain, data=data, state=ConfigEntryState.LOADED)
        self.entry.add_to_hass(hass)

    def entity(self, unique_id, attributes=None, state="0.3", domain="sensor", device="Home"):
        registered = dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.entry.entry_id, identifiers={(self.domain, device)}, name=device
        )
        entry = er.async_get(self.hass).async_get_or_create(
            domain, self.domain, unique_id, config_entry=self.entry, device_id=registered.id
        )
        self.hass.states.async_set(
            entry.entity_id, state, attributes or {"unit_of_measurement": "EUR/kWh"}
        )
        return entry.entity_id


def quarters(start, end):
    return [start + n * 15 * MINUTE for n in range((end - start) // (15 * MINUTE))]


async def use_prices(home, entity_id, **answers):
    result = await go(home, {"import_tariff": "entity"}, {"entity_id": entity_id, **answers})
    assert result["type"] == "create_entry", result.get("errors")
    return await home.plan()
