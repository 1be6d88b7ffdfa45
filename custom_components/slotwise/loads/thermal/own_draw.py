"""The heat that a steered unit would give if it were left alone."""

from datetime import datetime, timedelta

from ...helpers.timeline import HOUR
from .room import RoomProgress

RESTING_SHARE = 0.05


class OwnDraw:
    """A shift adds heat until the room has followed. That heat is given back when it ends."""

    def __init__(self, progress: RoomProgress) -> None:
        """Go on from the heat that is stored."""
        self._progress = progress
        # Since when the unit gives this share of its full heat more than it would.
        self._extra: tuple[datetime, float] | None = None

    def count(self, now: datetime) -> None:
        """Book the extra heat since the last reading."""
        if self._extra is not None:
            since, extra = self._extra
            self._progress.ahead_h += extra * (min(max(now - since, timedelta()), HOUR) / HOUR)
        self._extra = None

    def share(
        self, now: datetime, measured: float, *, kick: float, settles_in_h: float, expected: float
    ) -> float:
        """Take the measured share of its full heat, and return that without the shifts."""
        extra = kick - self._progress.ahead_h / settles_in_h
        # A unit at rest does not show how much it would give, so the plan's figure caps that.
        most = max(expected if measured < RESTING_SHARE else 1, measured)
        own = min(max(measured - extra, 0), most)
        self._extra = now, measured - own
        return own
