"""What has to survive a restart: switches, each load's progress and known prices."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
import shutil
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util

from ..const import DOMAIN, LOGGER
from .issues import report

VERSION = 1


class SiteStore(Store[dict[str, Any]]):
    """One file per site and subject, written only when its content has changed."""

    def __init__(self, hass: HomeAssistant, entry_id: str, subject: str) -> None:
        """Name the file after the config entry."""
        super().__init__(hass, VERSION, f"{DOMAIN}.{entry_id}.{subject}", atomic_writes=True)
        self._latest: dict[str, Any] | None = None
        self._due = False

    async def async_read(self, restore: Callable[[dict[str, Any]], None]) -> None:
        """Hand the content to `restore`. If that cannot use it all, keep a copy and say so.

        Home Assistant itself moves aside and reports a file that is not JSON.
        """
        try:
            self._latest = await self.async_load()
            restore(self._latest or {})
        except (
            HomeAssistantError,
            NotImplementedError,
            AttributeError,
            LookupError,
            TypeError,
            ValueError,
        ) as err:
            aside = f"{self.path}.{dt_util.utcnow():%Y%m%d-%H%M%S}.kept"
            LOGGER.warning("%s cannot be read whole, and is kept as %s: %r", self.path, aside, err)
            with suppress(OSError):
                await self.hass.async_add_executor_job(shutil.copyfile, self.path, aside)
            report(
                self.hass,
                "store_kept_aside",
                True,
                self.key,
                lasting=True,
                file=Path(aside).name,
                error=str(err),
            )
            self._latest = None

    def save(self, data: dict[str, Any]) -> None:
        """Write at once, unless nothing has changed. A burst of calls makes one write."""
        if data != self._latest:
            self._latest = data
            if not self._due:
                self._due = True
                self.hass.async_create_task(self._async_write(), self.key, eager_start=False)

    async def _async_write(self) -> None:
        if self._due:
            await self.async_flush()

    async def async_flush(self) -> None:
        """Save now, so that a reload finds it."""
        self._due = False
        if self._latest is not None:
            await self.async_save(self._latest)
