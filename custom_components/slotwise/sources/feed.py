"""What all sources share: a series that outlives failures, and the means to refresh it."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import LOGGER
from ..helpers.timeline import DAY
from .errors import Doubt, SourceError
from .series import HISTORY_DAYS, Series

# Nord Pool retries three times, seven seconds apart.
TIMEOUT_S = 25


class Feed(ABC):
    """One source. What it once gave is kept when it drops it or fails."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Start with nothing known."""
        self.hass = hass
        self.entity_id = entity_id
        self.known = Series()
        self.error: SourceError | None = None
        self.failing_since: datetime | None = None
        self.doubt: Doubt | None = None
        self.doubted_since: datetime | None = None

    @abstractmethod
    async def async_read(self, now: datetime) -> None:
        """Add to `known`, and set `doubt`, or raise SourceError."""

    @property
    def watched(self) -> list[str]:
        """The entities whose changes may be news."""
        return []

    def learn(self, fresh: Series, now: datetime) -> None:
        """Lay new values over the old. Whole days are dropped, so that little changes."""
        oldest = (now - HISTORY_DAYS * DAY).replace(hour=0, minute=0, second=0, microsecond=0)
        self.known = fresh.over(self.known).since(oldest)

    async def async_refresh(self, now: datetime) -> None:
        """Read, and note a failure or the recovery from one in the log once."""
        try:
            await self.async_read(now)
        except Exception as err:  # noqa: BLE001 - other integrations may raise or publish anything
            if self.error is None:
                LOGGER.info("Cannot read %s (%r); planning with what is known", self.entity_id, err)
            self.error = (
                err if isinstance(err, SourceError) else SourceError("source_error", repr(err))
            )
            self.failing_since = self.failing_since or now
        else:
            if self.error is not None:
                LOGGER.info("%s can be read again", self.entity_id)
            self.error = None
            self.failing_since = None
        self.doubted_since = (self.doubted_since or now) if self.doubt else None

    async def async_ask(self, action: str, data: dict[str, Any]) -> Mapping[str, Any]:
        """Call an action that responds with data."""
        domain, service = action.split(".")
        try:
            async with asyncio.timeout(TIMEOUT_S):
                response = await self.hass.services.async_call(
                    domain, service, data, blocking=True, return_response=True
                )
        except Exception as err:
            raise SourceError("source_error", str(err) or type(err).__name__) from err
        return response or {}
