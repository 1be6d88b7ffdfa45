"""Put each start and stop on the event bus, from where it reaches the logbook."""

from collections.abc import Iterable

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, ATTR_NAME, Platform
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from ..coordinator import Coordinator
from ..loads.announcements import Announcement
from ..loads.runner import Runner
from ..loads.status import Activity
from .lookup import device_id_of, entity_id_of
from .reasons import explain
from .sentences import sentence

EVENT_SWITCHED = f"{DOMAIN}_switched"


def log_switchings(coordinator: Coordinator, runner: Runner, news: Iterable[Announcement]) -> None:
    """Fire an event for each, with the sentence as it stands now."""
    hass = coordinator.hass
    load = runner.load
    for activity, _ in news:
        if activity in (Activity.STARTED, Activity.STOPPED):
            data = {
                ATTR_NAME: load.name,
                ATTR_DEVICE_ID: device_id_of(coordinator, load.id),
                ATTR_ENTITY_ID: entity_id_of(hass, Platform.SENSOR, load.id, "status"),
                "activity": activity.value,
                "explanation": sentence(hass, explain(runner, dt_util.utcnow())),
            }
            hass.bus.async_fire(EVENT_SWITCHED, data)
