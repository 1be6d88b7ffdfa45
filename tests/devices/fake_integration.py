"""Simulated entities as one device of an integration whose code is not at hand."""

from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import MockConfigEntry, MockEntityPlatform


class FakeIntegration:
    domain = "some_cloud"

    def __init__(self, home, domain=None):
        self.home = home
        self.house = home.house
        self.domain = domain or self.domain
        self.entry = MockConfigEntry(domain=self.domain)
        self.entry.add_to_hass(home.hass)

    @property
    def device_id(self):
        registry = dr.async_get(self.home.hass)
        return registry.async_get_device_by_identifier((self.domain, "1"), self.entry.entry_id).id

    def has(self, key, entity, unique_id=None):
        """Give it an entity, which is known by a translation key or else by its unique id."""
        entity._attr_device_info = dr.DeviceInfo(identifiers={(self.domain, "1")}, name="Thing")
        if unique_id:
            entity._attr_unique_id = unique_id
        else:
            entity._attr_translation_key = key
        entity.owner = self
        return entity

    async def async_add(self, entity):
        """Add an entity in the integration's name."""
        platform = MockEntityPlatform(
            self.home.hass, domain=entity.domain, platform_name=self.domain
        )
        platform.config_entry = self.entry
        await platform.async_add_entities([entity])
