"""Loads that owe an amount of energy in a window, and minimum cost rounding (MCR)."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..algorithms.min_runs import Runs
from ..algorithms.quota_dp import MAX_CELLS, best_window, whole_units
from ..load import LevelledLoad, Outcome, ReadShares, Schedule, Shortfall
from ..site import TOLERANCE, Floats, Ints, Site

if TYPE_CHECKING:
    from ..solver.lp import Model
    from ..solver.partial_plan import PartialPlan


@dataclass(frozen=True)
class Quota:
    """The energy to draw in a window. Missing `min_kwh` is a shortfall; `max_kwh` is hard."""

    start: int
    end: int
    min_kwh: float
    max_kwh: float
    # Beyond `min_kwh`, this much is welcome below the load's `extra_price`.
    extra_kwh: float = 0.0
    # If set, `min_kwh` is only a wish: a missing kWh counts as this much, and is no shortfall.
    wish_price: float | None = None

    @property
    def slots(self) -> slice:
        """The window."""
        return slice(self.start, self.end)

    def missing_price(self, site: Site) -> float:
        """Return what a missing kWh counts as."""
        return site.shortfall_penalty if self.wish_price is None else self.wish_price

    def drawn_kwh(self, power_kw: Floats, site: Site) -> float:
        """Return the energy that a schedule draws in the window."""
        return float(power_kw[self.slots] @ site.hours[self.slots])


def minimum_cost_round(
    levels: Ints, costs: Floats, energy_kwh: Floats, min_kwh: float, max_kwh: float
) -> Ints:
    """Raise levels, least added cost per kWh first, until the quota is met (MCR).

    `costs` and `energy_kwh` have a row per level and a column per slot; an infinite
    cost closes that level. Beyond `min_kwh`, a step is taken only if it earns money.
    """
    levels = levels.copy()
    slots = np.arange(len(levels))
    while True:
        drawn_kwh = energy_kwh[levels, slots].sum()
        missing_kwh = min_kwh - drawn_kwh
        step_kwh = energy_kwh - energy_kwh[levels, slots]
        step_cost = costs - costs[levels, slots]
        fits = (step_kwh > TOLERANCE) & (drawn_kwh + step_kwh <= max_kwh + TOLERANCE)
        if missing_kwh > TOLERANCE:
            # Energy beyond the quota is of no use, so it does not make a step cheaper.
            step_kwh = np.minimum(step_kwh, missing_kwh)
        else:
            fits &= step_cost < 0
        rate = np.where(fits, step_cost / np.maximum(step_kwh, TOLERANCE), np.inf)
        if not np.isfinite(rate).any():
            return levels
        level, slot = np.unravel_index(rate.argmin(), rate.shape)
        levels[slot] = level


def _drop_spare(levels: Ints, costs: Floats, energy_kwh: Floats, min_kwh: float) -> Ints:
    """Lower levels, greatest saving first, while the quota stays met."""
    levels = levels.copy()
    slots = np.arange(len(levels))
    while len(levels):
        spare_kwh = energy_kwh[levels, slots].sum() - min_kwh
        less_kwh = energy_kwh[levels, slots] - energy_kwh
        fits = (less_kwh > 0) & (less_kwh <= spare_kwh + TOLERANCE)
        saving = np.where(fits, costs[levels, slots] - costs, 0)
        if saving.max() <= 0:
            break
        level, slot = np.unravel_index(saving.argmax(), saving.shape)
        levels[slot] = level
    return levels


@dataclass(frozen=True, kw_only=True, eq=False)
class QuotaLoad(LevelledLoad):
    """A load that may pause at will, so long as each window gets its energy."""

    announced = True

    extra_price: float | None = None

    def _extra_worth(self, quota: Quota, drawn_kwh: Floats | float) -> Floats:
        return np.asarray(
            (self.extra_price or 0) * np.clip(drawn_kwh - quota.min_kwh, 0, quota.extra_kwh)
        )

    @abstractmethod
    def quotas(self, site: Site) -> list[Quota]:
        """Return what is owed, earliest deadline first."""

    @abstractmethod
    def shortfall(self, quota: Quota, drawn_kwh: float, site: Site) -> Shortfall:
        """Name what is missing from a quota, in the user's terms."""

    def surcharge(self, site: Site) -> Floats | None:
        """Return for each slot a price per kWh that counts for choosing, but is not paid."""
        return None

    def level_costs(self, partial: PartialPlan) -> Floats:
        """Add the surcharge to what each level costs."""
        costs = super().level_costs(partial)
        if (surcharge := self.surcharge(partial.site)) is not None:
            costs += np.outer(self.draws_kw, surcharge * partial.site.hours)
        return costs

    def free_slots(self, site: Site) -> Ints:
        """Return the slots inside a window (eq. 13) that are not held."""
        inside = np.zeros(site.slots, dtype=bool)
        for quota in self.quotas(site):
            inside[quota.slots] = True
        inside[: len(self.held)] = False
        return np.flatnonzero(inside)

    def formulate(self, model: Model) -> ReadShares:
        """Require min <= energy + missing, and energy <= max, in each window."""
        site = model.site
        draws = self.draws_kw[1:]
        chosen, read = self.add_levels(model)
        if (surcharge := self.surcharge(site)) is not None:
            per_kw = surcharge * site.hours
            paid = [
                (x, kw * per_kw[slot])
                for slot, variables in chosen.items()
                for x, kw in zip(variables, draws, strict=True)
                if per_kw[slot]
            ]
            model.at_most([*paid, (model.variable(0, None, cost=1), -1.0)], 0)
            model.charge(float(self.held_kw(site) @ per_kw))
        for quota in self.quotas(site):
            held_kwh = quota.drawn_kwh(self.held_kw(site), site)
            energy = [
                (x, kw * site.hours[slot])
                for slot in range(max(quota.start, len(self.held)), quota.end)
                for x, kw in zip(chosen[slot], draws, strict=True)
            ]
            missing = model.variable(0, None, cost=quota.missing_price(site))
            counted = [*energy, (missing, 1.0)]
            if quota.extra_kwh:
                counted.append(
                    (model.variable(0, quota.extra_kwh, cost=-(self.extra_price or 0)), -1)
                )
            model.at_least(counted, quota.min_kwh - held_kwh)
            if energy:
                model.at_most(energy, max(quota.max_kwh - held_kwh, 0))
        return read

    def round(self, shares: Floats, partial: PartialPlan) -> Schedule:
        """Apply MCR to the slots that the relaxation uses, then to the rest if need be."""
        return self._prefer(shares[0] < 1 - TOLERANCE, partial)

    def resume(self, partial: PartialPlan) -> Schedule | None:
        """Keep to the last plan's slots as far as they serve."""
        levels = self.previous_levels(partial)
        return None if levels is None else self._prefer(levels > 0, partial)

    def _prefer(self, candidates: NDArray[np.bool_], partial: PartialPlan) -> Schedule:
        site = partial.site
        costs = self.level_costs(partial)
        if self.runs.binding:
            # MCR knows no shortest run; the search does, and other slots are merely dear.
            costs[:, ~candidates] += (
                10 * site.typical_price * np.outer(self.draws_kw, site.hours[~candidates])
            )
            return self.schedule(self._fill(self.held_levels(site), costs, site, self.runs))
        closed = costs.copy()
        closed[1:, ~candidates] = np.inf
        closed[:, : len(self.held)] = costs[:, : len(self.held)]
        return self.schedule(
            self._fill(self._fill(self.held_levels(site), closed, site), costs, site)
        )

    def respond(self, partial: PartialPlan) -> Schedule:
        """Search each window exactly."""
        runs = replace(self.runs, start_cost=partial.tie_breaks.start_cost)
        return self.schedule(
            self._fill(
                self.held_levels(partial.site), self.level_costs(partial), partial.site, runs
            )
        )

    def _fill(self, levels: Ints, costs: Floats, site: Site, runs: Runs | None = None) -> Ints:
        """Serve the windows in turn: by search if there are rules for runs, else by MCR."""
        levels = levels.copy()
        costs = costs.copy()
        energy_kwh = self.draws_kw[:, None] * site.hours
        for quota in self.quotas(site):
            window = quota.slots
            found = self._search(levels, costs, quota, site, runs) if runs else None
            if found is not None:
                levels[window] = found
            elif not self.runs.binding:
                extra_price = self.extra_price if quota.extra_kwh else None
                worth = (extra_price or 0) * energy_kwh[:, window]
                tables = costs[:, window] - worth, energy_kwh[:, window]
                raised = minimum_cost_round(levels[window], *tables, quota.min_kwh, quota.max_kwh)
                levels[window] = _drop_spare(raised, *tables, quota.min_kwh)
            # A later window that overlaps must not take back what this one relies on.
            costs[:, window][self.draws_kw[:, None] < self.draws_kw[levels[window]]] = np.inf
        return levels

    def _search(
        self, levels: Ints, costs: Floats, quota: Quota, site: Site, runs: Runs
    ) -> Ints | None:
        """Return a window's best levels, or None where the search does not apply."""
        first = max(quota.start, len(self.held))
        if first >= quota.end or (whole := whole_units(self.draws_kw)) is None:
            return None
        units = whole[0]
        unit_kwh = whole[1] * site.slot_hours
        totals = (
            int(min(quota.max_kwh / unit_kwh + TOLERANCE, units.max() * (quota.end - first))) + 1
        )
        if (
            totals * (quota.end - first) * (runs.min_on + runs.min_off) > MAX_CELLS
            and not runs.binding
        ):
            return None
        # A partial first slot is no whole number of units, so each of its levels is tried.
        partial = first == 0 and site.hours[0] < site.slot_hours
        best: tuple[float, Ints] | None = None
        for level in range(len(units)) if partial else [None]:
            trial = levels.copy()
            cost = 0.0
            start = first + partial
            if level is not None:
                trial[0] = level
                cost = costs[level, 0]
                if level > 0:
                    cost += runs.start_cost
            trial[start : quota.end] = 0
            fixed_kwh = quota.drawn_kwh(self.draws_kw[trial], site)
            drawn_kwh = fixed_kwh + unit_kwh * np.arange(totals)
            final_cost = quota.missing_price(site) * np.maximum(
                quota.min_kwh - TOLERANCE - drawn_kwh, 0
            )
            final_cost -= self._extra_worth(quota, drawn_kwh)
            most_kwh = max(quota.max_kwh, 0 if partial else fixed_kwh)
            final_cost[drawn_kwh > most_kwh + TOLERANCE] = np.inf
            window = slice(start, quota.end)
            trial[window], least = best_window(
                costs[:, window], units, final_cost, runs, runs.state(trial[:start], len(self.held))
            )
            if cost + least < (best[0] if best else np.inf):
                best = cost + least, trial[quota.slots]
        return best[1] if best else None

    def assess(self, schedule: Schedule, site: Site) -> Outcome:
        """Name and price each window that gets too little."""
        penalty = 0.0
        worth = 0.0
        shortfalls = []
        for quota in self.quotas(site):
            drawn_kwh = quota.drawn_kwh(schedule.power_kw, site)
            worth += float(self._extra_worth(quota, drawn_kwh)) if quota.extra_kwh else 0
            if quota.wish_price is not None:
                worth -= quota.wish_price * max(quota.min_kwh - drawn_kwh, 0)
            elif drawn_kwh < quota.min_kwh - 10 * TOLERANCE:
                penalty += site.shortfall_penalty * (quota.min_kwh - drawn_kwh)
                shortfalls.append(self.shortfall(quota, drawn_kwh, site))
        if (surcharge := self.surcharge(site)) is not None:
            worth -= float(schedule.power_kw @ (surcharge * site.hours))
        return Outcome(discomfort=-worth, penalty=penalty, shortfalls=tuple(shortfalls))

    def errors(self, schedules: Mapping[str, Schedule], site: Site) -> list[str]:
        """Also check that no window gets more than it may."""
        return super().errors(schedules, site) + [
            f"draws too much in the window at slot {quota.start}"
            for quota in self.quotas(site)
            if quota.drawn_kwh(schedules[self.id].power_kw, site)
            > max(quota.max_kwh, quota.drawn_kwh(self.held_kw(site), site)) + 10 * TOLERANCE
        ]
