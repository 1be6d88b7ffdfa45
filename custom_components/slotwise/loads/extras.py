"""What a switched load or a car takes beyond its plan: cheap extras and measured surplus."""

from datetime import datetime
from typing import Any

from .controller import Controller

# A slot counts as planned on sun alone if no more than this share comes from the grid.
SUN_ALONE = 0.1
# A later run begins a moment late, and so gives a little less than is planned.
LATER_TRUSTED = 0.998


def worth_sun(load: Controller[Any], now: datetime, *, needed: bool, extra: bool) -> bool:
    """Tell whether the load would rather use a spare kWh than see it exported."""
    schedule = load.schedule
    if schedule is None or (slot := schedule.active_plan.slot_at(now)) is None:
        return False
    sell = schedule.active_plan.problem.site.sell_price[slot]
    for_need = needed and sell <= schedule.dearest_price
    return bool(for_need or (extra and sell < load.config["extra_price"]))


def chosen_level(load: Controller[Any], now: datetime, *, needed: bool, extra: bool) -> int:
    """Return the planned level, moved to the measured surplus where that costs no deadline."""
    schedule = load.schedule
    if (
        schedule is None
        or not (needed or extra)
        or (slot := schedule.active_plan.slot_at(now)) is None
    ):
        return 0
    level, active_plan = schedule.level_at(now), schedule.active_plan
    # The need may be met part of the way through a dear slot.
    if level and not needed and schedule.price_at(now) >= load.config["extra_price"]:
        level = 0
    if load.sun_level is None or not worth_sun(load, now, needed=needed, extra=extra):
        return level
    if needed:
        on_sun = schedule.grid_share(now) <= SUN_ALONE
        may_yield = on_sun and load.slack(now) > 2 * active_plan.timeline.slot
    else:
        may_yield = bool(active_plan.inputs.import_price[slot] >= load.config["extra_price"])
    return load.sun_level if may_yield else max(level, load.sun_level)


def owed_now_kwh(
    load: Controller[Any], now: datetime, need_kwh: float, due: datetime
) -> float | None:
    """Return how much of a need has to be drawn in this slot, with cheaper ones planned later.

    Plans are in whole slots, so they hold more than is needed. The dearest slot gives that up.
    """
    schedule = load.schedule
    if schedule is None or not schedule.level_at(now):
        return None
    if "extra_price" in load.config and schedule.price_at(now) < load.config["extra_price"]:
        return None
    later_kwh = schedule.cheaper_later_kwh(now, due)
    return need_kwh - later_kwh * LATER_TRUSTED if later_kwh else None
