"""What has to survive a restart: switches, each load's progress and known prices."""

from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from .const import DOMAIN

VERSION = 1
# Short, since a crash that loses the start of a cycle would repeat it.
SAVE_DELAY_S = 2


class SiteStore(Store[dict[str, Any]]):
    """One file per site and subject, written only when its content has changed."""

    def __init__(self, hass: HomeAssistant, entry_id: str, subject: str) -> None:
        """Name the file after the config entry."""
        super().__init__(hass, VERSION, f"{DOMAIN}.{entry_id}.{subject}", atomic_writes=True)
        self._latest: dict[str, Any] | None = None

    async def async_read(self) -> dict[str, Any]:
        """Return the content, which is empty at first."""
        self._latest = await self.async_load()
        return self._latest or {}

    def keep(self, data: dict[str, Any]) -> None:
        """Save soon."""
        if data != self._latest:
            self._latest = data
            self.async_delay_save(lambda: data, SAVE_DELAY_S)

    async def async_flush(self) -> None:
        """Save now, so that a reload finds it."""
        if self._latest is not None:
            await self.async_save(self._latest)
