"""A home battery, which follows the real house in the mode that the plan chose."""

from dataclasses import replace

import numpy as np

from ..loads.battery.controller import FINAL_QUANTILE
from ..planner import BatteryMode, Floats, LoadPlan, ModeBattery, Site

# The first days' flows show how full a battery must have been at the start.
TELLING_H = 48
# What is taken for a battery of which only the size is given.
USUAL_EFFICIENCY = 0.9
USUAL_RESERVE = 0.1
USUAL_HOURS_TO_FILL = 2


def resized(like: ModeBattery | None, capacity_kwh: float, power_kw: float | None) -> ModeBattery:
    """Return a battery of another size; without one to go by, it can hold and charge."""
    power_kw = power_kw or capacity_kwh / USUAL_HOURS_TO_FILL
    like = like or ModeBattery(
        id="battery",
        charge_kw=0,
        discharge_kw=0,
        efficiency=USUAL_EFFICIENCY**0.5,
        min_kwh=USUAL_RESERVE,
        max_kwh=1,
        initial_kwh=1,
        final_kwh=0,
        modes=(BatteryMode.SELF_USE.key, BatteryMode.HOLD.key, BatteryMode.CHARGE.key),
        adjustable=(BatteryMode.CHARGE.key,),
        spare_cars=True,
    )
    return replace(
        like,
        charge_kw=power_kw,
        discharge_kw=power_kw,
        min_kwh=like.min_kwh / like.max_kwh * capacity_kwh,
        max_kwh=capacity_kwh,
        ac_limit_kw=None,
    )


def stored_kwh(battery: ModeBattery, power_kw: Floats) -> Floats:
    """Return what each hour's power adds to the charge."""
    return np.where(power_kw > 0, power_kw * battery.efficiency, power_kw / battery.efficiency)


def past_charges_kwh(battery: ModeBattery, power_kw: Floats) -> tuple[float, float]:
    """Return the charge before and after some hours, as far as its flows tell."""
    changes_kwh = stored_kwh(battery, power_kw)
    first_kwh = battery.min_kwh - float(changes_kwh[:TELLING_H].cumsum().min(initial=0))
    first_kwh = min(first_kwh, battery.max_kwh)
    last_kwh = first_kwh
    for change_kwh in changes_kwh.tolist():
        last_kwh = min(max(last_kwh + change_kwh, battery.min_kwh), battery.max_kwh)
    return first_kwh, last_kwh


class BatteryPlayer:
    """One battery through one stretch of hours."""

    def __init__(self, battery: ModeBattery, soc_kwh: float) -> None:
        """Start with this charge."""
        self.battery = battery
        self.soc_kwh = min(max(soc_kwh, battery.min_kwh), battery.max_kwh)

    def need(self, site: Site) -> ModeBattery:
        """Value what is left at the end as the real controller does."""
        battery = self.battery
        usual = float(np.quantile(site.import_price[-24:], FINAL_QUANTILE))
        final_price = max(usual - (battery.wear_cost or 0), 0) * battery.efficiency
        return replace(battery, initial_kwh=self.soc_kwh, final_price=final_price)

    def aim_kw(self, plan: LoadPlan, slot: int, spare_kw: float, *, expected_sun: bool) -> float:
        """Return the power that the planned mode asks for, beside what is really spare."""
        assert plan.outcome.soc_kwh is not None
        efficiency = self.battery.efficiency
        lacking_kwh = float(plan.outcome.soc_kwh[slot]) - self.soc_kwh
        # The next real plan would store sun that this one has not foreseen.
        unforeseen_kw = 0 if expected_sun else max(spare_kw, 0)
        return {
            BatteryMode.SELF_USE: spare_kw,
            BatteryMode.HOLD: unforeseen_kw,
            BatteryMode.CHARGE: max(lacking_kwh / efficiency, unforeseen_kw),
            BatteryMode.DISCHARGE: min(lacking_kwh * efficiency, spare_kw, 0),
        }[BatteryMode(plan.schedule.levels[slot])]

    def most_given_kw(self, pv_kw: float) -> float:
        """Return the most that it can give for an hour."""
        battery = self.battery
        through_kw = np.inf if battery.ac_limit_kw is None else battery.ac_limit_kw - pv_kw
        left_kwh = (self.soc_kwh - battery.min_kwh) * battery.efficiency
        return max(min(battery.discharge_kw, through_kw, left_kwh), 0)

    def run(self, aim_kw: float, pv_kw: float) -> float:
        """Live through an hour as near to a power as it can, and return the power."""
        battery = self.battery
        most_kw = min(battery.charge_kw, (battery.max_kwh - self.soc_kwh) / battery.efficiency)
        power_kw = max(min(aim_kw, most_kw), -self.most_given_kw(pv_kw))
        self.soc_kwh += power_kw * battery.efficiency ** (1 if power_kw > 0 else -1)
        self.soc_kwh = min(max(self.soc_kwh, battery.min_kwh), battery.max_kwh)
        return power_kw
