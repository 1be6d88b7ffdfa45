"""Show switchings in the logbook, with their reason."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, ATTR_NAME
from homeassistant.core import Event, HomeAssistant, callback

from .const import DOMAIN
from .helpers.text import phrase
from .insight.logbook_events import EVENT_SWITCHED


@callback
def async_describe_events(
    hass: HomeAssistant,
    async_describe_event: Callable[[str, str, Callable[[Event], dict[str, Any]]], None],
) -> None:
    """Describe the event."""

    @callback
    def describe(event: Event) -> dict[str, Any]:
        data = event.data
        return {
            "name": data[ATTR_NAME],
            "message": phrase(hass, f"log_{data['activity']}", explanation=data["explanation"]),
            "entity_id": data[ATTR_ENTITY_ID],
        }

    async_describe_event(DOMAIN, EVENT_SWITCHED, describe)
