"""Learn from which state of charge a home battery charges more slowly."""

from ..planner.kinds.mode_battery import LAST_SHARE

USUAL_PCT = 95.0
# Below, a low power has another cause. Above, the level is too coarse to say anything.
TELLING_PCT = (70, 98)
# A battery that takes less than this share of what it is told is holding back.
SLOWED_SHARE = 0.9
# The weight of one reading.
WEIGHT = 0.25


def learn_taper(taper_pct: float, soc_pct: float, taken_share: float, told_share: float) -> float:
    """Correct the estimate by one reading. The shares are of the full charging power."""
    lowest_pct, highest_pct = TELLING_PCT
    # How far along the taper a battery would be that takes this share.
    along = max(1 - taken_share, 0) / (1 - LAST_SHARE)
    if not lowest_pct <= soc_pct <= highest_pct or along >= 1:
        return taper_pct
    start_pct = max((soc_pct - 100 * along) / (1 - along), lowest_pct)
    if taken_share >= SLOWED_SHARE * told_share and start_pct <= taper_pct:
        # It took what it was told, so it might have taken more.
        return taper_pct
    return round(taper_pct + WEIGHT * (start_pct - taper_pct), 1)
