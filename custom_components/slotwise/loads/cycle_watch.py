"""Tell from a machine's status, power or switch when a programme begins and when it is over."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import CONF_POWER_ENTITY
from ..timeline import HOUR, MINUTE
from .starters import Starter, read_active

# A dryer that has finished still turns its drum for some seconds now and then.
SUSTAINED = timedelta(seconds=40)
# Once a programme has had its time, this much quiet is its end. Before, it takes much more,
# since a dishwasher dries for half an hour on next to nothing.
QUIET_WHEN_DUE = 10 * MINUTE
QUIET_WHEN_EARLY = HOUR


class Watch:
    """With neither a status nor a power sensor, there are only the switch and the clock."""

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], starter: Starter | None
    ) -> None:
        """Start without having seen anything."""
        self._hass, self._config, self._starter = hass, config, starter
        self.by_status = "status_entity" in config
        self.by_power = CONF_POWER_ENTITY in config and not self.by_status
        self.sees = self.by_status or self.by_power
        self.active: bool | None = None
        # The present activity was seen to begin, and is not just what was found at start-up.
        self.seen_to_begin = False
        self.since: datetime | None = None

    def look(self, now: datetime) -> None:
        """Take a reading."""
        active = self._starter.read() if self._starter else None
        if self.sees:
            active = read_active(self._hass, self._config)
        if active != self.active or self.since is None:
            self.seen_to_begin = self.active is False and bool(active)
            self.active, self.since = active, now

    def _lasted(self, now: datetime) -> timedelta:
        return now - (self.since or now)

    def quiet_for(self, now: datetime) -> timedelta:
        """Return for how long the machine has been seen to do nothing."""
        return self._lasted(now) if self.active is False else timedelta()

    def began(self, now: datetime) -> bool:
        """Tell whether a programme is under way that we did not know of."""
        if self.by_power:
            return bool(self.active) and self._lasted(now) >= SUSTAINED
        return bool(self.active) and (self.sees or self.seen_to_begin)

    def over(self, now: datetime, due: datetime, duration: timedelta) -> bool:
        """Tell whether the programme that should end at `due` has ended."""
        if not self.sees:
            return now >= due
        if self.active is None:
            return now >= due + duration
        if self.active or self.by_status:
            return not self.active
        return self._lasted(now) >= (QUIET_WHEN_DUE if now >= due else QUIET_WHEN_EARLY)

    def wake_at(self, now: datetime) -> datetime | None:
        """Return when the mere passing of time could change an answer."""
        if not self.by_power or self.since is None:
            return None
        waits = (SUSTAINED,) if self.active else (QUIET_WHEN_DUE, QUIET_WHEN_EARLY)
        return next((self.since + wait for wait in waits if self.since + wait > now), None)
