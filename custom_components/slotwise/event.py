"""What happens to a load, for automations."""

from collections.abc import Iterable

from homeassistant.components.event import EventEntity, EventEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities
from .loads.report import Announcement
from .loads.status import Activity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    activity = EventEntityDescription(key="activity", event_types=[item.value for item in Activity])
    add_load_entities(entry, add_entities, Platform.EVENT, [(ActivityEvent, activity)])


class ActivityEvent(LoadEntity, EventEntity):
    """Fires once for each announcement."""

    @callback
    def _on_update(self, news: Iterable[Announcement] = ()) -> None:
        for activity, details in news:
            self._trigger_event(activity.value, details)
            self.async_write_ha_state()
