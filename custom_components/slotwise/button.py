"""Start a load at once, or drop what was learned about it."""

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .data import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities
from .services import require_control

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    run_now = ButtonEntityDescription(key="run_now")
    forget = ButtonEntityDescription(key="forget", entity_category=EntityCategory.DIAGNOSTIC)
    add_load_entities(entry, add_entities, Platform.BUTTON, [(RunNow, run_now), (Forget, forget)])


class RunNow(LoadEntity, ButtonEntity):
    """A button that runs the load whatever the price."""

    async def async_press(self) -> None:
        """Start, and plan the others around it."""
        require_control(self.load)
        self.load.run_now(dt_util.utcnow())
        self.runner.act()
        await self.coordinator.async_plan()


class Forget(LoadEntity, ButtonEntity):
    """A button that drops what was learned, for when the device or the building has changed."""

    async def async_press(self) -> None:
        """Drop what was learned, and plan with the defaults."""
        self.load.forget(dt_util.utcnow())
        await self.coordinator.async_plan()
