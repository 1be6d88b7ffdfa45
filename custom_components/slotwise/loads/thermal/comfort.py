"""When a room is to be comfortable: its periods or a schedule helper, unless nobody is home."""

from datetime import datetime, time
from typing import Any

from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from ...helpers.states import known_state, read_on
from ...helpers.timeline import Daily, Span
from .settings import RoomSettings

# These say `home`, and a zone counts people; for any other entity, `on` means away.
PRESENCE = ("person", "device_tracker")


class ComfortTimes:
    """The form's periods stand in until a schedule helper has been read."""

    def __init__(self, hass: HomeAssistant, settings: RoomSettings) -> None:
        """Take the periods, and the entities that change them."""
        self._hass = hass
        self._periods = [item.daily for item in settings.periods]
        self._schedule_id = settings.schedule_entity
        self._away_id = settings.away_entity
        self._window_ids = settings.window_entities
        self.entity_ids = [self._schedule_id, self._away_id, *self._window_ids]

    @property
    def away(self) -> bool:
        """Whether nobody is home. If that is unknown, someone is."""
        if (state := known_state(self._hass, self._away_id)) is None:
            return False
        if state.domain in PRESENCE:
            return state.state != "home"
        return state.state == ("0" if state.domain == "zone" else "on")

    @property
    def window_open(self) -> bool:
        """Whether any window is known to be open."""
        return any(read_on(self._hass, entity_id) for entity_id in self._window_ids)

    @property
    def schedule_mark(self) -> object:
        """What changes when the helper is edited or appears."""
        state = known_state(self._hass, self._schedule_id)
        return state and state.attributes.get("next_event")

    async def async_refresh(self) -> None:
        """Read the schedule helper, which has no attribute for its week."""
        if self._schedule_id is None or known_state(self._hass, self._schedule_id) is None:
            return
        try:
            response: Any = await self._hass.services.async_call(
                "schedule",
                "get_schedule",
                {"entity_id": self._schedule_id},
                blocking=True,
                return_response=True,
            )
        except HomeAssistantError:
            return
        self._periods = [
            Daily(block["from"], time() if block["to"] == time.max else block["to"], [weekday])
            for weekday, blocks in zip(WEEKDAYS, response[self._schedule_id].values(), strict=True)
            for block in blocks
        ]

    def spans(self, since: datetime, until: datetime) -> list[Span]:
        """Return the comfort periods."""
        periods = [] if self.away else self._periods
        return [span for daily in periods for span in daily.spans(since, until)]
