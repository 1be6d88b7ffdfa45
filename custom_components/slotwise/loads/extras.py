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
    agenda = load.agenda
    if agenda is None or (slot := agenda.outlook.slot_at(now)) is None:
        return False
    sell = agenda.outlook.problem.site.sell_price[slot]
    for_need = needed and sell <= agenda.dearest_price
    return bool(for_need or (extra and sell < load.config["extra_price"]))


def chosen_level(load: Controller[Any], now: datetime, *, needed: bool, extra: bool) -> int:
    """Return the planned level, moved to the measured surplus where that costs no deadline."""
    agenda = load.agenda
    if agenda is None or not (needed or extra) or (slot := agenda.outlook.slot_at(now)) is None:
        return 0
    level, outlook = agenda.level_at(now), agenda.outlook
    # The need may be met part of the way through a dear slot.
    if level and not needed and agenda.price_at(now) >= load.config["extra_price"]:
        level = 0
    if load.sun_level is None or not worth_sun(load, now, needed=needed, extra=extra):
        return level
    if needed:
        on_sun = agenda.grid_share(now) <= SUN_ALONE
        may_yield = on_sun and load.slack(now) > 2 * outlook.timeline.slot
    else:
        may_yield = bool(outlook.inputs.import_price[slot] >= load.config["extra_price"])
    return load.sun_level if may_yield else max(level, load.sun_level)


def owed_now_kwh(
    load: Controller[Any], now: datetime, need_kwh: float, due: datetime
) -> float | None:
    """Return how much of a need has to be drawn in this slot, with cheaper ones planned later.

    Plans are in whole slots, so they hold more than is needed. The dearest slot gives that up.
    """
    agenda = load.agenda
    if agenda is None or not agenda.level_at(now):
        return None
    if "extra_price" in load.config and agenda.price_at(now) < load.config["extra_price"]:
        return None
    later_kwh = agenda.cheaper_later_kwh(now, due)
    return need_kwh - later_kwh * LATER_TRUSTED if later_kwh else None
