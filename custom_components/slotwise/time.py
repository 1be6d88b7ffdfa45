"""A load's deadline."""

from datetime import time

from homeassistant.components.time import TimeEntity, TimeEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_READY_BY
from .data import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    ready_by = TimeEntityDescription(key=CONF_READY_BY)
    add_load_entities(entry, add_entities, Platform.TIME, [(ReadyBy, ready_by)])


class ReadyBy(LoadEntity, TimeEntity):
    """The local time by which the load is to be done."""

    @property
    def native_value(self) -> time | None:
        """The time."""
        return self.facts.ready_by

    async def async_set_value(self, value: time) -> None:
        """Change the time from now on."""
        await self.async_change_settings(ready_by=value.isoformat())
