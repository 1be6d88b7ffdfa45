"""Until when nobody is home."""

from datetime import datetime

from homeassistant.components.datetime import DateTimeEntity, DateTimeEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .const import DOMAIN
from .data import SlotwiseConfigEntry
from .entity import SiteEntity
from .helpers.timeline import DAY

PARALLEL_UPDATES = 0
LONGEST_ABSENCE = 366 * DAY


async def async_setup_entry(
    hass: HomeAssistant, entry: SlotwiseConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entity."""
    add_entities([AwayUntil(entry.runtime_data, DateTimeEntityDescription(key="away_until"))])


class AwayUntil(SiteEntity, DateTimeEntity):
    """The time of return, by which everything is ready again. One in the past ends the absence."""

    @property
    def native_value(self) -> datetime | None:
        """The time, while it lies ahead."""
        until = self.coordinator.loads.away_until
        return until if until is not None and until > dt_util.utcnow() else None

    async def async_set_value(self, value: datetime) -> None:
        """Plan for the absence."""
        now = dt_util.utcnow()
        if value > now + LONGEST_ABSENCE:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="deadline_too_far",
                translation_placeholders={"days": str(LONGEST_ABSENCE.days)},
            )
        for runner in self.coordinator.loads.runners.values():
            # A run that was skipped during an absence was the one before its end.
            if runner.load.is_away(now):
                runner.load.undo_skip()
        ahead = value > now
        self.coordinator.loads.away_until = dt_util.as_utc(value) if ahead else None
        self.coordinator.loads.act()
        await self.coordinator.async_plan(afresh=True, thorough=True)
