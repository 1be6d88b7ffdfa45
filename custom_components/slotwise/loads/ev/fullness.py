"""Tell a car that sleeps from one that is full, or at a limit of its own."""

from datetime import datetime

from .charger import Charger
from .progress import EvProgress
from .stall import NOTICED_AFTER, REPORT_AFTER, WAKE_AFTER, Stall

# From this charge on, a car that stops is full.
FULL_PCT = 97
# Cars' own limits are multiples of five, from 50.
LOWEST_LIMIT_PCT = 50
# A car that has taken this much in a visit is not just asleep.
SOME_KWH = 0.5


class Fullness:
    """The judge of a stall. It sets `full` in the car's progress."""

    def __init__(self, progress: EvProgress, charger: Charger, stall: Stall) -> None:
        """Take what it goes by."""
        self._progress = progress
        self._charger = charger
        self._stall = stall

    def observe(self, now: datetime, *, on: bool, may_wake: bool) -> None:
        """Tell a car that sleeps from one that is full, and try to wake the first."""
        progress = self._progress
        charger = self._charger
        stall = self._stall
        if charger.car_refuses and progress.plugged:
            progress.full = True
            progress.stopped_pct = None
            progress.stopped_at = None
        elif progress.full and progress.stopped_at is None:
            # The car has said so itself, and no longer does.
            progress.full = charger.on is None
        if charger.drawing is None:
            stall.note_idle(now, offered=False, certain=False)
        elif charger.drawing:
            progress.full &= charger.car_refuses
            stall.reset()
        else:
            offered = on or (stall.waking(now) and progress.level > 0)
            stall.note_idle(now, offered=offered, certain=charger.readings_current)
        if progress.full or not stall.lasted:
            return
        if self._seems_full():
            progress.full = True
            progress.stopped_at = progress.stopped_at or now
        elif stall.has_lasted(REPORT_AFTER) and self._stopped_at_round_soc:
            progress.stopped_pct = progress.soc_pct
            progress.stopped_at = now
        if not progress.full and progress.level and may_wake:
            stall.wake_if_due(now)

    @property
    def _has_charged(self) -> bool:
        return self._progress.total_kwh - self._progress.session_mark_kwh >= SOME_KWH

    @property
    def _stopped_at_round_soc(self) -> bool:
        soc_pct = self._progress.soc_pct
        if soc_pct is None or soc_pct < LOWEST_LIMIT_PCT - 1 or not self._has_charged:
            return False
        return abs(soc_pct - 5 * round(soc_pct / 5)) <= 1

    def _seems_full(self) -> bool:
        """Weigh the signs that a car which takes nothing is full. Weaker ones need more time."""
        progress = self._progress
        soc_pct = progress.soc_pct
        if soc_pct is not None and soc_pct >= min(FULL_PCT, (progress.limit_pct or 100) - 1):
            return self._stall.has_lasted(2 * NOTICED_AFTER)
        earlier_visit = (
            progress.stopped_at is not None
            and progress.plug_changed_at is not None
            and progress.stopped_at < progress.plug_changed_at
        )
        known_pct = progress.stopped_pct if earlier_visit else None
        if soc_pct is not None and known_pct is not None and abs(soc_pct - known_pct) <= 1:
            return self._stall.has_lasted(2 * WAKE_AFTER[0])
        if soc_pct is None:
            likely = self._has_charged or self._charger.says_car_full
        else:
            likely = self._stopped_at_round_soc and self._charger.says_car_full
        return likely and self._stall.has_lasted(REPORT_AFTER)
