"""Put a car's need into the planner's terms, with a margin for what is not known."""

from dataclasses import dataclass
from datetime import datetime, timedelta
import math

import numpy as np

from ...helpers.timeline import HOUR, MINUTE, Span, Timeline
from ...planner import Site

# Time to notice a stall and to wake the car.
WAKING_MARGIN = 15 * MINUTE
# The share by which a charge may take longer, with and without a measured power.
MEASURED_DOUBT = 0.03
UNMEASURED_DOUBT = 0.08
# Without a charge, the car is taken to be nearly empty, and the charge to go this much slower.
UNKNOWN_SOC_SLOWNESS = 1.15
# The least that a car is taken to draw until it has been measured: 16 A on one phase.
SLOWEST_KW = 3.68


@dataclass(frozen=True, kw_only=True)
class ChargeTime:
    """How long the rest of a charge takes at full power."""

    expected: timedelta
    # If the car turns out to slow down wherever that has not been seen.
    longest: timedelta
    measured: bool

    @property
    def margin(self) -> timedelta:
        """How long before the deadline the charge should be planned to end."""
        doubt = MEASURED_DOUBT if self.measured else UNMEASURED_DOUBT
        return WAKING_MARGIN + (self.longest - self.expected) + doubt * self.expected


def margin_slots(margin: timedelta, timeline: Timeline) -> int:
    """Round a margin to the nearest whole number of slots."""
    return math.floor(margin / timeline.slot + 0.5)


def margin_price(site: Site, start: int, end: int) -> float:
    """Return an extra price that makes the margin's slots dearer than any other."""
    prices = np.concatenate([site.buy_price[start:end], site.sell_price[start:end], [0]])
    return float(np.ptp(prices)) + site.typical_price / 10


def latest_start(site: Site, start: int, end: int, drawn_kwh: float, full_kw: float) -> int:
    """Return the last slot from which this much can be drawn under the grid limit."""
    room_kw = (site.import_limit_kw or math.inf) - site.unmanaged_kw[start:end]
    possible_kwh = np.clip(room_kw, 0, full_kw) * site.hours[start:end]
    enough = np.flatnonzero(np.cumsum(possible_kwh[::-1]) >= drawn_kwh * UNKNOWN_SOC_SLOWNESS)
    return end - 1 - int(enough[0]) if len(enough) else start


def measure_by(window: Span, drawn_kwh: float, full_kw: float) -> datetime | None:
    """Return when a car has to be measured, so that even a slow one is ready in time."""
    if full_kw <= SLOWEST_KW * 1.1:
        return None
    slowest = drawn_kwh / SLOWEST_KW * HOUR
    return max(window.end - slowest * (1 + UNMEASURED_DOUBT) - 2 * WAKING_MARGIN, window.start)
