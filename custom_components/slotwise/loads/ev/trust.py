"""A charger that gives more than the current that it was told."""

from datetime import datetime

from ...devices.defiance import Defiance
from ...helpers.timeline import HOUR
from .charger import Charger

# Such a charger gets another chance after this long.
DISTRUST_FOR = HOUR
STOPS_BEFORE_DISTRUST = 2


class CurrentTrust:
    """Whether a charger's current can be relied on.

    One that is distrusted counts with what it really draws, which stops it where that is too much.
    """

    def __init__(self, charger: Charger) -> None:
        """Start by trusting it."""
        self._charger = charger
        self._defiance = Defiance()
        self._stops = 0
        # What it draws at any level while it is distrusted, and until when that is.
        self.least_kw = 0.0
        self._until: datetime | None = None

    @property
    def broken(self) -> bool:
        """Whether the user has to be told."""
        return self._defiance.reported or self._until is not None

    def reset(self) -> None:
        """Trust it again, for a new visit."""
        self._stops = 0
        self.least_kw = 0.0
        self._until = None

    def observe(self, now: datetime, *, driven: bool, shown_kw: float) -> None:
        """Hold the power against the commands; `shown_kw` is what its settings stand for."""
        charger = self._charger
        defies = driven and charger.confirmed and charger.overdraws
        if self._defiance.observe(now, defies=defies, certain=charger.sensor.current):
            charger.tell_again()
        measured_kw = charger.sensor.measured_kw
        if self._defiance.reported and charger.on and measured_kw:
            self._distrust(measured_kw, now)
        elif charger.stuck_high:
            self._distrust(shown_kw, now)
        elif self._until is not None and now >= self._until:
            self.least_kw = 0.0
            self._until = None

    def note_stop(self, now: datetime, full_kw: float) -> None:
        """Take note that it is being stopped for not going down."""
        charger = self._charger
        if charger.on and charger.current is not None and charger.confirmed:
            self._stops += 1
            if self._stops >= STOPS_BEFORE_DISTRUST:
                self._distrust(charger.sensor.measured_kw or full_kw, now)

    def _distrust(self, drawn_kw: float, now: datetime) -> None:
        self.least_kw = self.least_kw or round(drawn_kw, 1)
        self._until = now + DISTRUST_FOR

    def wake_times(self) -> list[datetime | None]:
        """Return when the next step is due."""
        return [self._until, *self._defiance.wake_times()]
