"""A battery as real ones are driven: self-use, and whichever other modes it has."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Self

import numpy as np

from ..algorithms.mode_battery_dp import best_actions
from ..fields import Fields
from ..load import ReadShares, Schedule
from ..site import TOLERANCE, Floats, Ints, Mask, Site
from .battery import Battery
from .mode_rules import keep_limits, tie_modes

if TYPE_CHECKING:
    from ..solver.lp import Model
    from ..solver.partial_plan import PartialPlan

# In typical price: another mode has to gain this much per hour, and per change of mode.
FORCED_PER_HOUR = 0.01
PER_CHANGE = 0.005
PART_POWER = 4
# Of two equal chances to earn it takes the first, or a rolling horizon would put it off for ever.
DISCOUNT_PER_HOUR = 2e-4
# Charging right up to the import limit would pass it at the first lamp.
LIMIT_MARGIN_KW = 0.1
POWER_SHARES = (1, 0.6, 0.3)
# The share of its charging power that is left just before it is full.
LAST_SHARE = 0.2
# The worth of a stored kWh holds only for small changes, so moves try others within this share.
WORTH_DOUBT = 0.1


class BatteryMode(IntEnum):
    """The levels of its schedule."""

    SELF_USE = 0
    HOLD = 1
    CHARGE = 2
    DISCHARGE = 3

    @property
    def key(self) -> str:
        """The name in files and settings."""
        return self.name.lower()


@dataclass(frozen=True, eq=False)
class ValuedSchedule(Schedule):
    """A schedule with what its search found a kWh more to be worth before each slot."""

    worth: Floats | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class ModeBattery(Battery):
    """A battery that is steered by its inverter's modes.

    In self-use it takes up what is spare and covers what is lacking, as far as it can.
    """

    modes: tuple[str, ...]
    # The modes whose power can be set; the others run at full power.
    adjustable: tuple[str, ...] = ()
    # It holds while a car charges, if it can hold.
    spare_cars: bool = False
    # The mode that it is in, and those that it should keep in the leading slots.
    mode: int = 0
    held: tuple[int, ...] = ()
    # The most that a hybrid inverter passes, for the battery and the panels together.
    ac_limit_kw: float | None = None
    # From this charge on, the charging power falls in a straight line.
    taper_kwh: float | None = None
    # The changes of mode that a day may take, and how many hours ago the last day's were made.
    daily_changes: int | None = None
    changed_hours_ago: tuple[float, ...] = ()
    # What a change has to gain, in typical price, where that is more than usual.
    per_change: float | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""
        plain = Battery.read(data, slots)
        known = [mode.key for mode in BatteryMode]
        modes = data.texts("modes")
        if BatteryMode.SELF_USE.key not in modes or set(modes) - set(known):
            raise data.error("modes", f"must have {known[0]}, and may have {', '.join(known[1:])}")
        return cls(
            **{field.name: getattr(plain, field.name) for field in fields(plain)},
            modes=modes,
            adjustable=data.optional("adjustable", data.texts) or (),
            spare_cars=data.flag("spare_cars"),
            mode=data.optional("mode", data.whole, high=len(known) - 1) or 0,
            held=data.wholes("held", len(known) - 1),
            ac_limit_kw=data.optional("ac_limit_kw", data.number, low=0),
            taper_kwh=data.optional("taper_kwh", data.number, low=0, high=plain.max_kwh),
            daily_changes=data.optional("daily_changes", data.whole),
            changed_hours_ago=tuple(data.optional("changed_hours_ago", data.numbers) or ()),
            per_change=data.optional("per_change", data.number, low=0),
        )

    def has(self, mode: BatteryMode) -> bool:
        """Tell whether a mode may be used."""
        return mode.key in self.modes

    @property
    def avoids_cars(self) -> bool:
        """Whether it never discharges while a car charges."""
        return self.spare_cars and self.has(BatteryMode.HOLD)

    def range_kw(self, site: Site) -> tuple[Floats, Floats]:
        """Return the lowest and the highest power in each slot, whatever the charge."""
        ac_kw = np.inf if self.ac_limit_kw is None else self.ac_limit_kw
        out_kw = (ac_kw - site.pv_kw).clip(0, self.discharge_kw)
        return -out_kw, np.minimum(ac_kw + site.pv_kw, self.charge_kw)

    def taper(self, site: Site) -> tuple[float, Floats] | None:
        """Return the charge at which it would take nothing, and the share of the way there.

        That is the share that it can go in each slot, if it slows down near full.
        """
        if self.taper_kwh is None or self.taper_kwh >= self.max_kwh or not self.charge_kw:
            return None
        span_kwh = (self.max_kwh - self.taper_kwh) / (1 - LAST_SHARE)
        shares = 1 - np.exp(-site.hours * self.charge_kw * self.efficiency / span_kwh)
        return self.taper_kwh + span_kwh, shares

    def _given_kw(self, aims_kw: Floats, site: Site) -> Floats:
        """Return what it makes of the powers that it aims at."""
        aims_kw = aims_kw.clip(*self.range_kw(site))
        top_kwh, shares = self.taper(site) or (self.max_kwh, np.ones(site.slots))
        soc_kwh = self.initial_kwh
        changes_kwh = []
        for aim_kwh, share in zip(
            self.change_kwh(aims_kw, site).tolist(), shares.tolist(), strict=True
        ):
            most_kwh = min(self.max_kwh - soc_kwh, (top_kwh - soc_kwh) * share)
            changes_kwh.append(max(min(aim_kwh, most_kwh), self.min_kwh - soc_kwh))
            soc_kwh += changes_kwh[-1]
        return self._power_kw(np.array(changes_kwh), site).clip(*self.range_kw(site))

    def coarsened(self, factor: int, site: Site) -> Self:
        """Join the held slots."""
        return replace(self, held=self.held[factor - 1 :: factor])

    def _could_burn(self, slot: int, model: Model) -> bool:
        """Waste could also serve to get round the rules of a mode."""
        return model.exact or super()._could_burn(slot, model)

    def formulate(self, model: Model) -> ReadShares:
        """Give the power as the first row, and then each mode's share.

        Relaxed, the modes would hardly bind but double the model, so only the MILP has them.
        """
        read_power = super().formulate(model)
        keep_limits(self, model, model.kept[self.id])
        if not model.exact:
            return read_power
        chosen = [
            tuple(model.variable(0, int(self.has(mode)), integer=True) for mode in BatteryMode)
            for _ in range(model.site.slots)
        ]
        model.kept[f"{self.id} modes"] = chosen
        return lambda: np.vstack([read_power(), np.transpose([model.values(x) for x in chosen])])

    def tie_to_meter(self, model: Model) -> None:
        """Make the power what the chosen mode gives."""
        if model.exact:
            tie_modes(self, model, model.kept[self.id], model.kept[f"{self.id} modes"])

    def expected_kw(self, shares: Floats, site: Site) -> Floats:
        """Return the relaxed power."""
        return np.asarray(shares[0])

    def decode(self, shares: Floats, site: Site) -> Schedule:
        """Take the power and the modes."""
        return Schedule(self._given_kw(shares[0], site), shares[1:].argmax(axis=0))

    def round(self, shares: Floats, partial: PartialPlan) -> Schedule:
        """Stand in with the relaxed power; it gets its modes once the others are placed."""
        power_kw = self._given_kw(shares[0], partial.site)
        return Schedule(power_kw, np.zeros(partial.site.slots, dtype=np.int64))

    def _actions(self, partial: PartialPlan, without_kw: Floats) -> tuple[Ints, list[Floats]]:
        """Return each thing that it can be told to do: the mode, and the power aimed at."""
        zero = np.zeros_like(without_kw)
        actions = [(BatteryMode.SELF_USE, (-without_kw).clip(-self.discharge_kw, self.charge_kw))]
        if self.has(BatteryMode.HOLD):
            actions.append((BatteryMode.HOLD, zero))
        for mode, full_kw in (
            (BatteryMode.CHARGE, self.charge_kw),
            (BatteryMode.DISCHARGE, -self.discharge_kw),
        ):
            if self.has(mode) and mode.key in self.adjustable:
                room_kw = partial.limit_kw - without_kw
                room_kw = np.minimum(room_kw, partial.charging_room_kw(self))
                room_kw = (room_kw - LIMIT_MARGIN_KW).clip(0, self.charge_kw)
                low_kw, high_kw = (0, room_kw) if full_kw > 0 else (full_kw, 0)
                aims_kw = [zero + full_kw * share for share in POWER_SHARES]
                aims_kw += [kw - without_kw for kw in partial.meter.kinks_kw]
                actions += [(mode, aim_kw.clip(low_kw, high_kw)) for aim_kw in aims_kw]
            elif self.has(mode):
                actions.append((mode, zero + full_kw))
        range_kw = self.range_kw(partial.site)
        return np.array([mode for mode, _ in actions]), [kw.clip(*range_kw) for _, kw in actions]

    def choices_kw(self, partial: PartialPlan, without_kw: Floats, barred: Mask) -> Floats:
        """Return the powers of its modes, as far as the planned charge allows."""
        site = partial.site
        now_kw = partial.schedules[self.id].power_kw
        before_kwh = self.soc_kwh(now_kw, site) - self.change_kwh(now_kw, site)
        least_kw = np.where(barred & self.avoids_cars, 0, -self.spare_kw(now_kw, site))
        most_kwh = self.max_kwh - before_kwh
        if taper := self.taper(site):
            top_kwh, shares = taper
            most_kwh = np.minimum(most_kwh, (top_kwh - before_kwh) * shares)
        most_kw = self._power_kw(most_kwh, site)
        return np.array(self._actions(partial, without_kw)[1]).clip(least_kw, most_kw)

    def respond(self, partial: PartialPlan) -> Schedule:
        """Choose a mode for each slot by dynamic programming over the charge."""
        site = partial.site
        partial.view_meter(self, partial.grid_kw)
        modes, aims = self._actions(partial, partial.grid_kw)
        aims_kw = np.array(aims)
        aims_kwh = self.change_kwh(aims_kw, site)
        chosen = np.zeros(site.slots, dtype=np.int64)
        worth = None
        if len(modes) > 1:
            bias = FORCED_PER_HOUR * site.typical_price * np.outer(modes > 0, site.hours)
            # Setting a power is a write too, so full power comes first.
            bias *= np.where(np.diff(modes, prepend=-1), 1, PART_POWER)[:, None]
            for slot, mode in enumerate(self.held[: site.slots]):
                bias[modes != mode, slot] += site.shortfall_penalty
            room_kw = np.minimum(partial.room_kw, partial.charging_room_kw(self))
            bias[aims_kw > room_kw + TOLERANCE] = np.inf
            if self.avoids_cars:
                bias[(aims_kw < 0) & partial.car_on] = np.inf

            discount = 1 - DISCOUNT_PER_HOUR * np.cumsum(site.hours)
            final_price = (self.final_price or 0) * float(discount[-1])

            def cost(changes_kwh: Floats) -> Floats:
                power_kw = self._power_kw(changes_kwh, site)
                money = partial.meter.cost(partial.grid_kw + power_kw) + self.wear(power_kw, site)
                return money * discount + bias

            def final(soc_kwh: Floats) -> Floats:
                missing_kwh: Floats = np.maximum(self.final_kwh - soc_kwh, 0)
                return self._missing_price(site) * missing_kwh - final_price * soc_kwh

            chosen, worth = best_actions(
                self, site, modes, aims_kwh, cost, final, self._change_cost(site)
            )
        aimed_kw = aims_kw[chosen, np.arange(site.slots)]
        return ValuedSchedule(self._given_kw(aimed_kw, site), modes[chosen], worth=worth)

    def habit_cost(self, schedule: Schedule, site: Site) -> float:
        """Return the small cost of leaving self-use, and of each change of mode."""
        changes = np.count_nonzero(np.diff(schedule.levels, prepend=self.mode))
        forced_h = float(site.hours @ (schedule.levels > 0))
        forced_cost = site.typical_price * FORCED_PER_HOUR * forced_h
        return forced_cost + self._change_cost(site) * int(changes)

    def _change_cost(self, site: Site) -> float:
        return site.typical_price * (self.per_change or PER_CHANGE)

    def worth(self, partial: PartialPlan) -> tuple[Floats, Floats]:
        """Value a stored kWh by its search, or else by the next slot in which it would count."""
        site = partial.site
        schedule = partial.schedules[self.id]
        if isinstance(schedule, ValuedSchedule) and schedule.worth is not None:
            worth = np.append(schedule.worth[1:], self.final_price or 0)
            return (1 - WORTH_DOUBT) * worth, (1 + WORTH_DOUBT) * worth
        soc_kwh = self.soc_kwh(schedule.power_kw, site)
        wear = self.wear_cost or 0
        price = np.where(partial.grid_kw > 0, site.buy_price, site.sell_price)
        empty = (soc_kwh < self.min_kwh + TOLERANCE) & (partial.grid_kw > TOLERANCE)
        full = (soc_kwh > self.max_kwh - TOLERANCE) & (partial.grid_kw < -TOLERANCE)
        bought = schedule.levels == BatteryMode.CHARGE
        sold = schedule.levels == BatteryMode.DISCHARGE
        given = (price - wear) * self.efficiency
        values = np.append(
            np.where(full | bought, price / self.efficiency, given), self.final_price or 0
        )
        telling = np.append(np.flatnonzero(empty | full | bought | sold), site.slots)
        worth = values[telling[np.searchsorted(telling, np.arange(site.slots))]]
        return 0.9 * worth, 1.1 * worth

    def errors(self, schedules: Mapping[str, Schedule], site: Site) -> list[str]:
        """Also check that each slot's power is what its mode gives."""
        schedule = schedules[self.id]
        without_kw = site.unmanaged_kw + sum(
            item.power_kw for item in schedules.values() if item is not schedule
        )
        aims_kw = [(-without_kw).clip(-self.discharge_kw, self.charge_kw), np.zeros(site.slots)]
        for mode, full_kw in (
            (BatteryMode.CHARGE, self.charge_kw),
            (BatteryMode.DISCHARGE, -self.discharge_kw),
        ):
            set_kw = schedule.power_kw.clip(min(0, full_kw), max(0, full_kw))
            aims_kw.append(set_kw if mode.key in self.adjustable else np.full(site.slots, full_kw))
        given_kw = self._given_kw(np.choose(schedule.levels, aims_kw), site)
        known = all(self.has(BatteryMode(level)) for level in set(schedule.levels.tolist()))
        fits = known and np.allclose(given_kw, schedule.power_kw, rtol=0, atol=1e-2)
        return super().errors(schedules, site) + ([] if fits else ["does not keep to its modes"])
