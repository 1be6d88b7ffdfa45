"""What a car takes of the power that it is offered, and how that falls as it fills."""

from dataclasses import dataclass, field
import math

# Cars slow down only above this charge. It is learned for each band of five points.
TAPER_FROM_PCT = 80
BAND_PCT = 5
# The share of full power that a slow car still takes in each band.
SLOW_TAPER = (0.7, 0.5, 0.3, 0.2)
# A smaller difference is the mains voltage moving.
NOTICEABLE_SHARE = 0.04
# A car uses one, two or three phases, and the voltage may be this far from its rating.
PHASE_SHARES = (1 / 3, 2 / 3, 1.0)
VOLTAGE_SHARE = 0.1


@dataclass(kw_only=True)
class Intake:
    """One car's appetite. This record is a stored format."""

    measured: bool = False
    # It takes this share of what it is offered, up to `most_kw`.
    share: float = 1.0
    most_kw: float | None = None
    # The most that it takes in each band, where that has been seen.
    taper_kw: list[float | None] = field(default_factory=lambda: [None] * len(SLOW_TAPER))
    # Without a power sensor: how fast its charge rises, against what the settings promise.
    pace: float = 1.0

    def taken_kw(self, offered_kw: float) -> float:
        """Return what it takes before it slows down."""
        return min(offered_kw * self.share, self.most_kw or math.inf)

    def knows(self, soc_pct: float | None) -> bool:
        """Tell whether its power at a charge has been seen."""
        band = _band(soc_pct)
        return self.measured or (band is not None and self.taper_kw[band] is not None)

    def learn(
        self, offered_kw: float, taken_kw: float, soc_pct: float | None, *, at_full: bool
    ) -> None:
        """Take a steady reading. `at_full` says that the charger offers all that it has."""
        expected_kw = self.taken_kw(offered_kw)
        lower = taken_kw < expected_kw * (1 - NOTICEABLE_SHARE)
        if (band := _band(soc_pct)) is not None:
            known_kw = self.taper_kw[band]
            if lower or at_full or (known_kw is not None and taken_kw > known_kw):
                self.taper_kw[band] = round(taken_kw, 2)
            if lower:
                return
        self.measured = True
        if not lower and taken_kw <= expected_kw * (1 + NOTICEABLE_SHARE):
            return
        share = taken_kw / offered_kw
        by_phases = any(abs(share / usual - 1) <= VOLTAGE_SHARE for usual in PHASE_SHARES)
        if by_phases or share > 1:
            self.share = round(share, 3)
            self.most_kw = None
        else:
            self.share = max(self.share, min(usual for usual in PHASE_SHARES if usual >= share))
            self.most_kw = round(taken_kw, 2)

    def slowness(self, full_kw: float, from_pct: float, to_pct: float, *, doubting: bool) -> float:
        """Return how many times as long as at full power a charge takes.

        With `doubting`, the car is taken to be a slow one wherever it has not been seen.
        """
        if to_pct <= from_pct:
            return 1.0
        points = max(min(to_pct, TAPER_FROM_PCT) - from_pct, 0)
        band_kw = full_kw
        for band, known_kw in enumerate(self.taper_kw):
            if known_kw is not None:
                band_kw = min(known_kw, full_kw)
            elif doubting:
                band_kw = min(band_kw, SLOW_TAPER[band] * full_kw)
            low_pct = TAPER_FROM_PCT + band * BAND_PCT
            inside = min(to_pct, low_pct + BAND_PCT) - max(from_pct, low_pct)
            points += max(inside, 0) * full_kw / band_kw
        return points / (to_pct - from_pct)


def _band(soc_pct: float | None) -> int | None:
    if soc_pct is None or soc_pct < TAPER_FROM_PCT:
        return None
    return min(int(soc_pct - TAPER_FROM_PCT) // BAND_PCT, len(SLOW_TAPER) - 1)
