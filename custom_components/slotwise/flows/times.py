"""Times and durations, between forms and what is stored."""

from collections.abc import Mapping
from datetime import time
import math
from typing import Any

from homeassistant.helpers import config_validation as cv

from ..helpers.timeline import MINUTE

DAY_MINUTES = 24 * 60


def to_minutes(duration: Mapping[str, float]) -> float:
    """Read a duration selector's answer."""
    minutes: float = cv.time_period_dict(dict(duration)) / MINUTE
    return minutes


def to_duration(minutes: float) -> dict[str, float]:
    """Write minutes for a duration selector."""
    return {"hours": int(minutes // 60), "minutes": round(minutes % 60)}


def to_clock(text: str) -> str:
    """Write any time that the selector accepts as HH:MM:SS."""
    return cv.time(text).isoformat()


def with_clock_times(data: Mapping[str, Any]) -> dict[str, Any]:
    """Put every time of day in some answers, and in their lists, into the stored form."""
    result = dict(data)
    for key, value in data.items():
        if key in ("start", "end", "ready_by", "not_before"):
            result[key] = to_clock(value)
        elif key in ("periods", "peak_periods", "rates", "fees", "more_windows", "departures"):
            result[key] = [with_clock_times(item) for item in value]
    return result


def usable_minutes(start: time, end: time, slot_minutes: int) -> int:
    """Return the length of the whole slots in a daily window."""
    first, last = (clock.hour * 60 + clock.minute for clock in (start, end))
    if last <= first:
        last += DAY_MINUTES
    return max(last // slot_minutes - math.ceil(first / slot_minutes), 0) * slot_minutes
