"""Watch a charge for readings that say what the car takes."""

from datetime import datetime, timedelta

from ...helpers.timeline import HOUR
from ...learning.intake import Intake

# A car ramps up, so less than was expected is believed only once it has lasted this long.
STEADY_FOR = timedelta(minutes=2)
STEADY_SHARE = 0.08
# Without a power sensor, the charge has to rise by this much to tell the pace.
LEAST_RISE_PCT = 4
# A pace above this is put down to the charge's rounding and delay.
USUAL_PACE = 0.75
SLOWEST_PACE = 0.1


class IntakeWatch:
    """A watch that feeds an `Intake` from the power, or else from the rise of the charge."""

    def __init__(self) -> None:
        """Start without a reading."""
        # What was offered and what was taken, and since when.
        self._steady: tuple[float, float, datetime] | None = None
        # When the charge was seen to rise to a value while this much was offered.
        self._risen: tuple[float, float, datetime] | None = None
        self._soc_pct: float | None = None

    def pause(self) -> None:
        """Take note that the car is not charging, or that the readings say nothing."""
        self._steady = None
        self._risen = None
        self._soc_pct = None

    def note_power(
        self,
        intake: Intake,
        now: datetime,
        offered_kw: float,
        taken_kw: float,
        soc_pct: float | None,
        *,
        at_full: bool,
    ) -> None:
        """Take a reading of the power."""
        steady = self._steady
        if (
            steady is None
            or steady[0] != offered_kw
            or abs(taken_kw / steady[1] - 1) > STEADY_SHARE
        ):
            steady = (offered_kw, taken_kw, now)
            self._steady = steady
        as_expected = taken_kw >= intake.taken_kw(offered_kw) * (1 - STEADY_SHARE)
        ramping = intake.share < 1 or intake.most_kw is not None
        if now - steady[2] >= STEADY_FOR or (as_expected and not ramping):
            intake.learn(offered_kw, taken_kw, soc_pct, at_full=at_full)

    def note_soc(
        self, intake: Intake, now: datetime, soc_pct: float, promised_pct_per_h: float
    ) -> None:
        """Take a reading of the charge, where nothing measures the power."""
        before_pct = self._soc_pct
        self._soc_pct = soc_pct
        if before_pct is None or soc_pct <= before_pct:
            return
        if self._risen is None or self._risen[0] != promised_pct_per_h:
            self._risen = promised_pct_per_h, soc_pct, now
            return
        _, from_pct, since = self._risen
        if soc_pct - from_pct >= LEAST_RISE_PCT and now > since:
            pace = (soc_pct - from_pct) / ((now - since) / HOUR) / promised_pct_per_h
            intake.pace = 1.0 if pace > USUAL_PACE else round(max(pace, SLOWEST_PACE), 2)
            self._risen = promised_pct_per_h, soc_pct, now

    @property
    def wake_at(self) -> datetime | None:
        """When the present reading will count as steady."""
        return None if self._steady is None else self._steady[2] + STEADY_FOR
