"""A load's own power sensor, whose reading may be older than the device's last change."""

from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant

from ..helpers.states import read_load_kw

# Some clouds report only every ten minutes.
LONGEST_LAG = timedelta(minutes=11)
# A reading from sooner after a change may have been taken before the device reacted.
REACTION_TIME = timedelta(seconds=45)
# A reading that has moved by this share has followed the change.
MOVED_SHARE = 0.05
# A local meter may show a change this long before a cloud's switch does.
LEADS_BY = timedelta(minutes=2)


class PowerSensor:
    """What a load draws: measured, or what its controls stand for until the sensor catches up."""

    def __init__(self, hass: HomeAssistant, entity_id: str | None) -> None:
        """Wrap the sensor, if there is one."""
        self._hass = hass
        self._entity_id = entity_id
        self._expected_kw: float | None = None
        self._changed_at: datetime | None = None
        self._last_kw: float | None = None
        self._before_change_kw: float | None = None
        # When the reading last jumped, and by how much.
        self._jumped: tuple[datetime, float] | None = None
        # The reading is known to date from after the last change.
        self.current = True

    @property
    def measured_kw(self) -> float | None:
        """The reading as it stands."""
        return read_load_kw(self._hass, self._entity_id)

    def observe(self, now: datetime, expected_kw: float) -> None:
        """Take what the state of the controls stands for."""
        measured_kw = self.measured_kw
        if self._last_kw is not None and measured_kw is not None:
            step_kw = measured_kw - self._last_kw
            if abs(step_kw) > MOVED_SHARE * max(abs(measured_kw), abs(self._last_kw), 1):
                self._jumped = now, step_kw
        if self._expected_kw is not None and expected_kw != self._expected_kw:
            self._changed_at = now
            self._before_change_kw = self._last_kw
            self.current = self._has_led(now, expected_kw - self._expected_kw)
        self._expected_kw = expected_kw
        self._last_kw = measured_kw
        if not self.current and self._has_caught_up(now, measured_kw, expected_kw):
            self.current = True
            self._jumped = None

    def _has_led(self, now: datetime, change_kw: float) -> bool:
        """Tell whether the reading has just made the jump that the controls show only now."""
        jumped = self._jumped
        self._jumped = None
        return jumped is not None and now - jumped[0] < LEADS_BY and jumped[1] * change_kw > 0

    def _has_caught_up(self, now: datetime, measured_kw: float | None, expected_kw: float) -> bool:
        state = self._hass.states.get(self._entity_id or "")
        if state is None or measured_kw is None or self._changed_at is None:
            return False
        if self._before_change_kw is None or now - self._changed_at >= LONGEST_LAG:
            return True
        if state.last_changed >= self._changed_at + REACTION_TIME:
            return True
        noticeable_kw = MOVED_SHARE * max(expected_kw, abs(self._before_change_kw))
        return abs(measured_kw - self._before_change_kw) > noticeable_kw

    @property
    def reported_since_change(self) -> bool:
        """Whether it has at least repeated its value, which a lagging cloud does too."""
        state = self._hass.states.get(self._entity_id or "")
        if self.current or self._changed_at is None:
            return True
        return state is not None and state.last_reported >= self._changed_at + REACTION_TIME

    @property
    def drawn_kw(self) -> float:
        """What has to be reckoned with now. Unknown is never zero."""
        measured_kw = self.measured_kw
        expected_kw = self._expected_kw or 0.0
        if measured_kw is None:
            return expected_kw
        if self.current:
            return max(measured_kw, 0)
        if expected_kw and self.reported_since_change:
            return max(measured_kw, expected_kw)
        return expected_kw

    def wake_at(self, now: datetime) -> datetime | None:
        """Look each minute until the reading is believed, since a repeated value sends no event."""
        if self.current or self.measured_kw is None:
            return None
        return now + timedelta(minutes=1)
