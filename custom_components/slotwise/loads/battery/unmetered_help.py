"""Tell whether a battery without a power sensor is what keeps the house under its limit."""

from datetime import datetime, timedelta

# A battery that gives all it can loses one percent well within this.
FALLS_WITHIN = timedelta(minutes=10)
# Self-use brings the import below this, if it can.
BALANCED_KW = 0.3


class UnmeteredHelp:
    """It goes by the charge, since a battery may be empty above the reserve that was entered."""

    def __init__(self) -> None:
        """Start with no help asked for."""
        self._soc_pct: float | None = None
        # When help was asked for, or the charge has last fallen since.
        self._fell_at: datetime | None = None
        self._gives = False

    def observe(self, now: datetime, soc_pct: float | None, *, asked: bool) -> None:
        """Follow the charge for as long as a limit needs help."""
        has_fallen = soc_pct is not None and self._soc_pct is not None and soc_pct < self._soc_pct
        self._soc_pct = soc_pct
        if not asked:
            self._fell_at = None
        elif has_fallen or self._fell_at is None:
            self._fell_at = now
        self._gives = self._fell_at is not None and now - self._fell_at < FALLS_WITHIN

    def gives_all(self, grid_kw: float | None) -> bool:
        """Tell whether it gives, and the house still imports."""
        return self._gives and grid_kw is not None and grid_kw > BALANCED_KW
