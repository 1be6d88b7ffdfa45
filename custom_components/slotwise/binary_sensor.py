"""Whether a load should be on now."""

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    should_run = BinarySensorEntityDescription(key="should_run")
    add_load_entities(entry, add_entities, Platform.BINARY_SENSOR, [(ShouldRun, should_run)])


class ShouldRun(LoadEntity, BinarySensorEntity):
    """Follows the plan also where Slotwise does not switch the load itself."""

    @property
    def is_on(self) -> bool:
        """Whether the load should be on."""
        return bool(self.load.progress.level)
