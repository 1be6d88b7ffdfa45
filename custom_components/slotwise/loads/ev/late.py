"""Keep the last part of a charge for just before the departure."""

from dataclasses import replace
from datetime import datetime, timedelta
import math

from ...active_plan import LoadSchedule
from ...planner import Ev

# A charge that overruns its slots by less than this share of one needs no further slot.
OVERRUN = 0.02


def with_late_part(need: Ev, late: timedelta, whole: timedelta, slot: timedelta) -> Ev:
    """Ask for the last `late` of a charge that takes `whole`, in the slots before the margin."""
    late = min(late, whole)
    if need.margin_start is None or not late:
        return need
    slots = max(math.ceil(late / slot - OVERRUN), 1)
    return replace(
        need,
        late_start=max(need.margin_start - slots, need.start),
        late_kwh=need.min_kwh * (late / whole),
        # It is more than any two slots differ by, and far less than a shortfall.
        late_price=need.margin_price,
    )


def kept_back_kwh(schedule: LoadSchedule | None, now: datetime) -> float:
    """Return what the battery should still lack for now: as much as is really planned for later.

    Plans are in whole slots, so the early ones would otherwise eat into the last part.
    """
    if schedule is None or schedule.plan is None or not isinstance(need := schedule.need, Ev):
        return 0
    late = need.late_slots
    if not (need.late_kwh and late) or schedule.active_plan.timeline.index(now) >= late.start:
        return 0
    drawn_kwh = schedule.plan.schedule.power_kw * schedule.active_plan.problem.site.hours
    return min(need.late_kwh, float(drawn_kwh[late.start : late.stop].sum()) * need.efficiency)
