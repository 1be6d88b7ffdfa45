"""Why the plan takes a battery out of self-use."""

import numpy as np

from ...active_plan import LoadSchedule
from ...helpers.timeline import DAY, Span
from ...planner import BatteryMode
from ..status import Reason
from ..why import Why


def explain_mode(schedule: LoadSchedule, run: Span) -> Why:
    """Explain the mode that a run begins with, by the price at which the energy is used."""
    assert schedule.plan is not None
    timeline = schedule.active_plan.timeline
    prices = schedule.active_plan.inputs.import_price
    first = max(timeline.index(run.start), 0)
    mode = schedule.level_at(run.start)
    end = first + int(np.append(schedule.plan.schedule.levels[first:] != mode, True).argmax())
    slots = slice(first, max(end, first + 1))
    end_at = timeline.edge(end)
    if mode == BatteryMode.DISCHARGE:
        earned = schedule.active_plan.inputs.export_price[slots].mean()
        return Why.of("exporting", end_at=end_at, run_price=earned)
    given_kw = np.maximum(-schedule.plan.schedule.power_kw[end:], 0)[: DAY // timeline.slot]
    key = "storing" if mode == BatteryMode.CHARGE else "saved_for_later"
    if not given_kw.any():
        return Why(Reason.CHEAP_PRICE.value if mode == BatteryMode.CHARGE else key)
    later = np.average(prices[end:][: len(given_kw)], weights=given_kw)
    return Why.of(key, end_at=end_at, run_price=prices[slots].mean(), later_price=later)
