"""Start a load at once."""

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .coordinator import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities
from .services import require_control

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    run_now = ButtonEntityDescription(key="run_now")
    add_load_entities(entry, add_entities, Platform.BUTTON, [(RunNow, run_now)])


class RunNow(LoadEntity, ButtonEntity):
    """Runs the load whatever the price."""

    async def async_press(self) -> None:
        """Start, and plan the others around it."""
        require_control(self.load)
        self.load.run_now(dt_util.utcnow())
        self.runner.act()
        await self.coordinator.async_plan()
