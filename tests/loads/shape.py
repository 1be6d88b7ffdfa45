"""Simulated entities as the device of an integration that Slotwise knows."""

from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import MockConfigEntry, MockEntityPlatform

from dev.simulation.host import filled


class Shape:
    def __init__(self, home, domain):
        self.home = home
        self.domain = domain
        self.entry = MockConfigEntry(domain=domain)
        self.entry.add_to_hass(home.hass)

    @property
    def device_id(self):
        registry = dr.async_get(self.home.hass)
        return registry.async_get_device_by_identifier((self.domain, "1"), self.entry.entry_id).id

    def has(self, key, entity, by_unique_id=False):
        entity._attr_device_info = dr.DeviceInfo(identifiers={(self.domain, "1")}, name="Thing")
        if by_unique_id:
            entity._attr_unique_id = f"serial.{key}.{entity.domain}"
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

    async def add(self, kind, **changes):
        """Pick the device, and take the form as it is filled in, apart from these answers."""
        await self.home.house.async_start()
        flows = self.home.hass.config_entries.subentries
        result = await flows.async_init(
            (self.home.entry.entry_id, kind), context={"source": "user"}
        )
        assert result["step_id"] == "device"
        result = await flows.async_configure(result["flow_id"], {"device_id": self.device_id})
        result = await flows.async_configure(result["flow_id"], filled(result, changes))
        assert result["type"] == "create_entry", result["errors"]
        await self.home.settle()
