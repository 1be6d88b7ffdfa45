"""A home battery. Its power is continuous, so it needs no rounding."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from ..algorithms.battery_dp import Offer, best_changes, convex_offers, stored_worth
from ..fields import Fields
from ..load import Load, Outcome, ReadShares, Schedule, Shortfall
from ..site import TOLERANCE, Floats, Mask, Site

if TYPE_CHECKING:
    from ..solver.lp import Model
    from ..solver.partial_plan import PartialPlan

# Typical prices per kWh moved, so that a battery that gains nothing stays still.
IDLE_BIAS = 1e-6


@dataclass(frozen=True, kw_only=True, eq=False)
class Battery(Load):
    """A store of energy. Power is positive when charging; `efficiency` applies each way."""

    kind = "battery"
    rank = -1
    continuous = True

    charge_kw: float
    discharge_kw: float
    efficiency: float
    min_kwh: float
    max_kwh: float
    initial_kwh: float
    final_kwh: float
    # Money per kWh that it delivers, and per kWh that it holds at the end.
    wear_cost: float | None = None
    final_price: float | None = None

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""
        min_kwh = data.number("min_kwh", 0)
        max_kwh = data.number("max_kwh", min_kwh)
        return cls(
            id=data.text("id"),
            charge_kw=data.number("charge_kw", 0),
            discharge_kw=data.number("discharge_kw", 0),
            efficiency=data.number("efficiency", 0.01, 1),
            min_kwh=min_kwh,
            max_kwh=max_kwh,
            initial_kwh=data.number("initial_kwh", min_kwh, max_kwh),
            final_kwh=data.number("final_kwh", 0, max_kwh),
            wear_cost=data.optional("wear_cost", data.number, low=0),
            final_price=data.optional("final_price", data.number, low=0),
        )

    def coarsened(self, factor: int, site: Site) -> Self:
        """Return itself: nothing in it depends on the slots."""
        return self

    def held_kw(self, site: Site) -> Floats:
        """Return no power: none is settled."""
        return np.zeros(site.slots)

    def change_kwh(self, power_kw: Floats, site: Site) -> Floats:
        """Return what a power adds to the charge in each slot."""
        stored_kw: Floats = np.where(
            power_kw > 0, power_kw * self.efficiency, power_kw / self.efficiency
        )
        return stored_kw * site.hours

    def _power_kw(self, change_kwh: Floats, site: Site) -> Floats:
        stored_kw = change_kwh / site.hours
        return np.where(stored_kw > 0, stored_kw / self.efficiency, stored_kw * self.efficiency)

    def soc_kwh(self, power_kw: Floats, site: Site) -> Floats:
        """Return the charge at the end of each slot."""
        return self.initial_kwh + np.cumsum(self.change_kwh(power_kw, site))

    def spare_kw(self, power_kw: Floats, site: Site) -> Floats:
        """Return the discharge that the charge at the start of each slot would allow."""
        before_kwh = self.soc_kwh(power_kw, site) - self.change_kwh(power_kw, site)
        return -self._power_kw(self.min_kwh - before_kwh, site).clip(min=-self.discharge_kw)

    def formulate(self, model: Model) -> ReadShares:
        """Add charge[t] = charge[t - 1] + hours * (efficiency * in - out / efficiency)."""
        site = model.site
        flows = []
        before = model.variable(self.initial_kwh, self.initial_kwh)
        for slot, hours in enumerate(site.hours.tolist()):
            charge = model.variable(0, self.charge_kw)
            discharge = model.variable(0, self.discharge_kw, cost=hours * (self.wear_cost or 0))
            after = model.variable(self.min_kwh, self.max_kwh)
            gains = (charge, -hours * self.efficiency), (discharge, hours / self.efficiency)
            model.equal([(after, 1), (before, -1), *gains], 0)
            model.draw(self, slot, [(charge, 1), (discharge, -1)], self.charge_kw)
            model.beyond_surplus(self, slot, [(discharge, -1)])
            if self._could_burn(slot, model):
                charging = model.variable(0, 1, integer=True)
                model.at_most([(charge, 1), (charging, -self.charge_kw)], 0)
                model.at_most([(discharge, 1), (charging, self.discharge_kw)], self.discharge_kw)
            flows += [charge, discharge]
            model.kept.setdefault(self.id, []).append((charge, discharge, after))
            before = after
        if self.final_price:
            gained = model.variable(None, None, cost=-self.final_price)
            model.equal([(before, 1), (gained, -1)], self.initial_kwh)
        missing = model.variable(0, None, cost=self._missing_price(site))
        model.at_least([(before, 1), (missing, 1)], self.final_kwh)

        def read() -> Floats:
            charge_kw, discharge_kw = np.reshape(model.values(flows), (-1, 2)).T
            stored_kw = charge_kw * self.efficiency - discharge_kw / self.efficiency
            return self._power_kw(stored_kw * site.hours, site)[None, :]

        return read

    def _could_burn(self, slot: int, model: Model) -> bool:
        """Tell whether it could pay to waste energy by charging and discharging at once."""
        return bool(model.site.waste_pays[slot])

    def wear(self, power_kw: Floats, site: Site) -> Floats:
        """Return the cost of wear in each slot."""
        cost: Floats = (self.wear_cost or 0) * np.maximum(-power_kw, 0) * site.hours
        return cost

    def choices_kw(self, partial: PartialPlan, without_kw: Floats, barred: Mask) -> Floats:
        """Return the powers (rows) among which its best answer to a grid power lies."""
        least_kw = -self.spare_kw(partial.schedules[self.id].power_kw, partial.site)
        most_kw = np.clip(partial.limit_kw - without_kw, least_kw, self.charge_kw)
        kinks_kw: list[Floats | float] = [-np.inf, 0, -without_kw, np.inf]
        kinks_kw += [kw - without_kw for kw in partial.meter.kinks_kw]
        return np.array(np.broadcast_arrays(*kinks_kw)).clip(least_kw, most_kw)

    def _missing_price(self, site: Site) -> float:
        """Rank the final charge below the needs of other loads."""
        return site.shortfall_penalty / 2 * self.efficiency

    def supply_kw(self) -> float:
        """Return the most that it can feed in."""
        return self.discharge_kw

    def expected_kw(self, shares: Floats, site: Site) -> Floats:
        """Return the relaxed power, which is its only row."""
        return shares.ravel()

    def decode(self, shares: Floats, site: Site) -> Schedule:
        """Take the power, trimmed so that the charge stays in range."""
        soc_kwh = self.initial_kwh
        changes_kwh = []
        for change_kwh in self.change_kwh(shares[0], site).tolist():
            after_kwh = min(max(soc_kwh + change_kwh, self.min_kwh), self.max_kwh)
            changes_kwh.append(after_kwh - soc_kwh)
            soc_kwh = after_kwh
        power_kw = self._power_kw(np.array(changes_kwh), site).clip(
            -self.discharge_kw, self.charge_kw
        )
        return Schedule(power_kw, (np.abs(power_kw) > 1e-3).astype(np.int64))

    def round(self, shares: Floats, partial: PartialPlan) -> Schedule:
        """Keep the relaxed power, so that the others can count on it under the limit."""
        return self.decode(np.minimum(shares, partial.room_kw), partial.site)

    def resume(self, partial: PartialPlan) -> Schedule | None:
        """Carry on with the last plan's power."""
        previous_kw = partial.problem.previous_kw.get(self.id)
        return None if previous_kw is None else self.round(previous_kw[None, :], partial)

    def _offers(self, partial: PartialPlan, grid_kw: Floats, room_kw: Floats) -> list[Offer]:
        """Price each slot's range of power at its kinks: rest, and where the meter turns."""
        site = partial.site
        partial.view_meter(self, grid_kw)
        kinks_kw: list[Floats | float] = [
            -self.discharge_kw,
            0,
            -grid_kw,
            -grid_kw - site.pv_kw,
            *(kw - grid_kw for kw in partial.meter.kinks_kw),
            room_kw,
            self.charge_kw,
        ]
        power_kw = np.sort(np.broadcast_arrays(*kinks_kw), axis=0).clip(
            -self.discharge_kw, self.charge_kw
        )
        costs = (
            partial.meter.cost(grid_kw + power_kw)
            + self.wear(power_kw, site)
            + partial.excess_cost(power_kw - room_kw)
        )
        costs += IDLE_BIAS * site.typical_price * site.hours * np.abs(power_kw)
        return convex_offers(self.change_kwh(power_kw, site), costs)

    def respond(self, partial: PartialPlan) -> Schedule:
        """Find the best use around the others; exact wherever the meter's cost is convex."""
        site = partial.site
        steps = [
            (-self._missing_price(site) - (worth := self.final_price or 0.0), self.final_kwh),
            (-worth, self.max_kwh - self.final_kwh),
        ]
        offers = self._offers(partial, partial.grid_kw, partial.room_kw)
        changes_kwh = best_changes(
            offers, self.initial_kwh, self.min_kwh, self.max_kwh, Offer(0, steps)
        )
        return self.decode(self._power_kw(changes_kwh, site)[None, :], site)

    def worth(self, partial: PartialPlan) -> tuple[Floats, Floats]:
        """Return the range of a stored kWh's worth, once the battery is already placed."""
        site = partial.site
        power_kw = partial.schedules[self.id].power_kw
        offers = self._offers(partial, partial.grid_kw - power_kw, partial.room_kw + power_kw)
        soc_kwh = self.soc_kwh(power_kw, site)
        empty = soc_kwh < self.min_kwh + TOLERANCE
        full = soc_kwh > self.max_kwh - TOLERANCE
        return stored_worth(offers, self.change_kwh(power_kw, site), empty.tolist(), full.tolist())

    def assess(self, schedule: Schedule, site: Site) -> Outcome:
        """Count wear and the energy that is left; name a final charge that is too low."""
        soc_kwh = self.soc_kwh(schedule.power_kw, site)
        own_cost = float(
            self.wear(schedule.power_kw, site).sum()
            - (self.final_price or 0) * (soc_kwh[-1] - self.initial_kwh)
        )
        if (missing_kwh := float(self.final_kwh - soc_kwh[-1])) < 10 * TOLERANCE:
            return Outcome(own_cost, soc_kwh=soc_kwh)
        shortfall = Shortfall("energy", missing_kwh, "kWh", site.slots)
        penalty = missing_kwh * self._missing_price(site)
        return Outcome(own_cost, penalty=penalty, shortfalls=(shortfall,), soc_kwh=soc_kwh)

    def errors(self, schedules: Mapping[str, Schedule], site: Site) -> list[str]:
        """Check the power and the charge against their limits."""
        power_kw = schedules[self.id].power_kw
        limits = {
            "power": (power_kw, -self.discharge_kw, self.charge_kw),
            "level": (self.soc_kwh(power_kw, site), self.min_kwh, self.max_kwh),
        }
        return [
            f"has its {name} out of range"
            for name, (values, low, high) in limits.items()
            if not np.allclose(values, values.clip(low, high), rtol=0, atol=10 * TOLERANCE)
        ]
