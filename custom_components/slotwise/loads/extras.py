"""What a switched load or a car takes beyond its plan: cheap extras and measured surplus."""

from datetime import datetime

from .controller import Controller
from .settings import ExtraSettings

# A slot counts as planned on sun alone if no more than this share comes from the grid.
SUN_ALONE = 0.1
# A later run begins a moment late, and so gives a little less than is planned.
LATER_TRUSTED = 0.998


class Extras:
    """A load's rules for departing from its plan within a slot."""

    def __init__(self, load: Controller, settings: ExtraSettings) -> None:
        """Take the load and its price for extras."""
        self._load = load
        self._settings = settings

    def worth_sun(self, now: datetime, *, needed: bool, extra: bool) -> bool:
        """Tell whether the load would rather use a spare kWh than see it exported."""
        schedule = self._load.schedule
        if schedule is None or (slot := schedule.active_plan.slot_at(now)) is None:
            return False
        sell_price = float(schedule.active_plan.problem.site.sell_price[slot])
        if needed and sell_price <= schedule.dearest_price:
            return True
        return extra and self._settings.is_cheap(sell_price)

    def chosen_level(self, now: datetime, *, needed: bool, extra: bool) -> int:
        """Return the planned level, moved to the measured surplus where that costs no deadline."""
        load = self._load
        schedule = load.schedule
        if schedule is None or not (needed or extra):
            return 0
        active_plan = schedule.active_plan
        if (slot := active_plan.slot_at(now)) is None:
            return 0
        level = schedule.level_at(now)
        # The need may be met part of the way through a dear slot.
        if not (needed or self._settings.is_cheap(schedule.price_at(now))):
            level = 0
        if load.sun_level is None or not self.worth_sun(now, needed=needed, extra=extra):
            return level
        if needed:
            on_sun = schedule.grid_share(now) <= SUN_ALONE
            may_yield = on_sun and load.slack(now) > 2 * active_plan.timeline.slot
        else:
            may_yield = not self._settings.is_cheap(float(active_plan.inputs.import_price[slot]))
        return load.sun_level if may_yield else max(level, load.sun_level)

    def is_cheap(self, now: datetime) -> bool:
        """Tell whether this slot is cheap enough for extras."""
        schedule = self._load.schedule
        return schedule is not None and self._settings.is_cheap(schedule.price_at(now))

    def owed_now_kwh(self, now: datetime, need_kwh: float, due: datetime) -> float | None:
        """Return how much of a need has to be drawn in this slot, with cheaper ones planned later.

        Plans are in whole slots, so they hold more than is needed. The dearest slot gives that up.
        """
        schedule = self._load.schedule
        if schedule is None or not schedule.level_at(now):
            return None
        if self.is_cheap(now):
            return None
        later_kwh = schedule.cheaper_later_kwh(now, due)
        return need_kwh - later_kwh * LATER_TRUSTED if later_kwh else None
