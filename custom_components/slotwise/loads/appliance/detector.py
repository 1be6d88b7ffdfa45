"""Tell from a machine's status, power or switch when a programme begins and when it is over."""

from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant

from ...devices.on_off import ACTIVE_KW, OnOffActuator, read_active
from ...helpers.states import read_load_kw
from ...helpers.timeline import HOUR, MINUTE
from .settings import ApplianceSettings

# A display that lights up, or a door that locks, draws power for less than this.
SUSTAINED = timedelta(seconds=40)
# A dryer that has finished turns its drum now and then: briefly, weakly and after a rest.
TUMBLE_LASTS = 3 * MINUTE
TUMBLE_KW = 0.4
TUMBLE_AFTER = MINUTE
TUMBLES_FOR = 3 * HOUR
# Once a programme has had its time, this much quiet is its end. Before, it takes much more,
# since a dishwasher dries for half an hour on next to nothing.
QUIET_WHEN_DUE = 10 * MINUTE
QUIET_WHEN_EARLY = HOUR
# A status that ends a programme with more than this share of its time left may be a glitch.
EARLY_SHARE = 0.3
GLITCH_LASTS = 5 * MINUTE


class RunDetector:
    """A detector of a programme's start and end.

    With neither a status nor a power sensor, there are only the switch and the clock.
    """

    def __init__(
        self, hass: HomeAssistant, settings: ApplianceSettings, on_off: OnOffActuator | None
    ) -> None:
        """Start without having seen anything."""
        self._hass = hass
        self._settings = settings
        self._on_off = on_off
        self._has_status = settings.status_entity is not None
        self._has_power = settings.power_entity is not None
        # The status has said that the machine is idle while it plainly worked.
        self._status_stuck = False
        self.sees = self._has_status or self._has_power
        self.active: bool | None = None
        # The present activity was seen to begin, and is not just what was found at start-up.
        self.seen_to_begin = False
        self.since: datetime | None = None
        # Since when it has done nothing, apart from turning its drum.
        self.quiet_since: datetime | None = None

    @property
    def by_status(self) -> bool:
        """Whether the status tells."""
        return self._has_status and not self._status_stuck

    @property
    def by_power(self) -> bool:
        """Whether only the power tells."""
        return self.sees and not self.by_status

    def _read_sensors(self) -> bool | None:
        """Go by the status, unless the power gives it the lie."""
        active = read_active(self._hass, self._settings)
        power_kw = read_load_kw(self._hass, self._settings.power_entity)
        if not self._has_status or power_kw is None:
            return active
        if active:
            self._status_stuck = False
        elif active is False and power_kw >= TUMBLE_KW:
            self._status_stuck = True
        return power_kw > ACTIVE_KW if self._status_stuck else active

    def look(self, now: datetime) -> None:
        """Take a reading."""
        active = self._on_off.read() if self._on_off else None
        if self.sees:
            active = self._read_sensors()
        rested = self.active is False and self._lasted(now) >= TUMBLE_AFTER
        if active != self.active or self.since is None:
            if active is None or (active and not (rested and self.by_power)):
                self.quiet_since = None
            self.seen_to_begin = self.active is False and bool(active)
            self.active = active
            self.since = now
        if active is False:
            self.quiet_since = self.quiet_since or now
        elif active and not self._could_be_tumbling(now):
            self.quiet_since = None

    def _lasted(self, now: datetime) -> timedelta:
        return now - (self.since or now)

    def _could_be_tumbling(self, now: datetime) -> bool:
        power_kw = read_load_kw(self._hass, self._settings.power_entity) or 0
        return self._lasted(now) < TUMBLE_LASTS and power_kw < TUMBLE_KW

    def quiet_for(self, now: datetime) -> timedelta:
        """Return for how long the machine has been seen to do nothing."""
        return now - (self.quiet_since or now)

    def began(self, now: datetime, ended_at: datetime | None) -> bool:
        """Tell whether a programme is under way that we did not know of."""
        if not self.by_power:
            return bool(self.active) and (self.sees or self.seen_to_begin)
        may_tumble = ended_at is not None and now - ended_at < TUMBLES_FOR
        if not self.active or (may_tumble and self._could_be_tumbling(now)):
            return False
        return self._lasted(now) >= SUSTAINED

    def over(self, now: datetime, due: datetime, duration: timedelta) -> bool:
        """Tell whether the programme that should end at `due` has ended."""
        if not self.sees:
            return now >= due
        if self.active is None:
            return now >= due + duration
        if self.active:
            return False
        if self.by_status:
            return due - now <= EARLY_SHARE * duration or self.quiet_for(now) >= GLITCH_LASTS
        return self.quiet_for(now) >= (QUIET_WHEN_DUE if now >= due else QUIET_WHEN_EARLY)

    def wake_times(self) -> list[datetime]:
        """Return when the mere passing of time could change an answer."""
        if not self.sees or self.since is None:
            return []
        if self.by_status:
            return [self.since + GLITCH_LASTS]
        if self.active:
            return [self.since + SUSTAINED, self.since + TUMBLE_LASTS]
        quiet_since = self.quiet_since or self.since
        return [quiet_since + wait for wait in (TUMBLE_AFTER, QUIET_WHEN_DUE, QUIET_WHEN_EARLY)]
