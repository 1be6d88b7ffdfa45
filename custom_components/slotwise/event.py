"""What happens to a load, for automations."""

from collections.abc import Iterable

from homeassistant.components.event import EventEntity, EventEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .data import SlotwiseConfigEntry
from .entity import LoadEntity, add_load_entities
from .insight.reasons import explain, explain_shortfall
from .insight.sentences import sentence
from .loads.announcements import Announcement
from .loads.status import Activity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    activity = EventEntityDescription(key="activity", event_types=[item.value for item in Activity])
    add_load_entities(entry, add_entities, Platform.EVENT, [(ActivityEvent, activity)])


class ActivityEvent(LoadEntity, EventEntity):
    """An event entity that fires once for each announcement."""

    @callback
    def _on_update(self, news: Iterable[Announcement] = ()) -> None:
        for activity, details in news:
            why = explain_shortfall(self.load) if activity is Activity.AT_RISK else None
            explanation = sentence(self.hass, why or explain(self.runner, dt_util.utcnow()))
            self._trigger_event(activity.value, details | {"explanation": explanation})
            self.async_write_ha_state()
