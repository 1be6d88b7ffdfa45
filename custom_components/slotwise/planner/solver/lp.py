"""The one formulation, solved as an LP or as a MILP. Only this module knows the solver."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pulp

from ..circuit import Circuit
from ..load import Load
from ..problem import Problem
from ..site import Floats
from .bill_rules import add_peak, add_pool

type Variable = pulp.LpVariable
type Terms = Iterable[tuple[Variable, float]]


class Solution(NamedTuple):
    """The relaxation's result: each load's shares, a lower bound and each slot's marginal price."""

    shares: dict[str, Floats]
    bound: float
    marginal_price: Floats
    optimal: bool


class SlotMeter(NamedTuple):
    """One slot's import and spare power, with the most that each can be."""

    imported: Variable
    exported: list[tuple[Variable, float]]
    most_in_kw: float
    most_out_kw: float
    # The spare power less what the inverter throws away.
    sold: list[tuple[Variable, float]]


class Model:
    """The linear programme, which collects what each load adds and ties them at the meter."""

    def __init__(self, problem: Problem, *, exact: bool) -> None:
        """Build the model afresh, to be solved in whole numbers if `exact`."""
        self.exact = exact
        self.site = problem.site
        self._supply_kw = sum(load.supply_kw() for load in problem.loads)
        self.headroom_kw = problem.limit_kw - problem.settled_kw + self._supply_kw
        # For each cycle and slot, the terms and constant that are 1 once it has finished.
        self.finished: dict[str, list[tuple[list[tuple[Variable, float]], float]]] = {}
        self._lp = pulp.LpProblem("slotwise", pulp.LpMinimize)
        self._count = 0
        # Variables that a load keeps for `tie_to_meter`.
        self.kept: dict[str, list[tuple[Variable, ...]]] = {}
        self._balances: list[pulp.LpConstraint] = []
        self._objective: list[tuple[Variable, float]] = []
        self._offset = 0.0
        self._draws: list[list[tuple[Variable, float]]] = [[] for _ in range(self.site.slots)]
        self._apart: list[list[tuple[Variable, float]]] = [[] for _ in range(self.site.slots)]
        self._beyond: list[list[tuple[Variable, float]]] = [[] for _ in range(self.site.slots)]
        settled_kw = problem.settled_kw - problem.settled_apart_kw
        self.surplus_kw: list[float] = np.maximum(-settled_kw, 0).tolist()
        self._pooled = {slot for pool in self.site.pools for slot in pool.slots}
        self._most_kw = np.zeros(self.site.slots)
        self._members = {member for circuit in problem.circuits for member in circuit.members}
        self._cars = problem.cars
        self._members |= {
            load.id for item in problem.circuits for load in item.rivals(problem.loads)
        }
        self._members |= {car.id for car in self._cars}
        self._held_kw = problem.held_kw
        self.meters: list[SlotMeter] = []
        self._member_kw: dict[tuple[str, int], list[tuple[Variable, float]]] = {}
        self._member_on: dict[tuple[str, int], list[tuple[Variable, float]]] = {}
        self._readers = {load.id: load.formulate(self) for load in problem.ordered}
        for circuit in problem.circuits:
            self._add_circuit(circuit, problem.members(circuit), circuit.rivals(problem.loads))
        limit_kw = problem.limit_kw - problem.settled_apart_kw
        for slot in range(self.site.slots):
            self._add_meter(slot, float(settled_kw[slot]), float(limit_kw[slot]))
        for peak in self.site.peaks:
            add_peak(self, peak)
        for pool in self.site.pools:
            add_pool(self, pool)
        for load in problem.loads:
            self.charge(load.own_bill(problem.held_kw[load.id], self.site).sum())
            load.tie_to_meter(self)
        self._lp.setObjective(pulp.lpSum_vars_coefs(self._objective) + self._offset)

    def variable(
        self, low: float | None, high: float | None, *, cost: float = 0, integer: bool = False
    ) -> Variable:
        """Add a variable; `integer` counts only when the model is solved exactly."""
        self._count += 1
        variable = self._lp.add_variable(
            f"v{self._count}", low, high, "Integer" if integer else "Continuous"
        )
        if cost:
            self._objective.append((variable, cost))
        return variable

    def equal(self, terms: Terms, value: float) -> pulp.LpConstraint:
        """Require sum(terms) = value."""
        return self._lp.addConstraint(pulp.lpSum_vars_coefs(terms) == float(value))

    def at_most(self, terms: Terms, value: float) -> None:
        """Require sum(terms) <= value."""
        self._lp.addConstraint(pulp.lpSum_vars_coefs(terms) <= float(value))

    def at_least(self, terms: Terms, value: float) -> None:
        """Require sum(terms) >= value."""
        self._lp.addConstraint(pulp.lpSum_vars_coefs(terms) >= float(value))

    def charge(self, money: float) -> None:
        """Add a constant to the objective."""
        self._offset += float(money)

    def pay(self, terms: Terms) -> None:
        """Add to the costs of variables."""
        self._objective += terms

    def draw(self, load: Load, slot: int, terms_kw: Terms, most_kw: float) -> None:
        """Add to the power that the loads draw in a slot."""
        terms = list(terms_kw)
        if load.import_price is None:
            self._draws[slot] += terms
        else:
            self._apart[slot] += terms
            per_kw = load.import_price[slot] * self.site.hours[slot]
            self.pay((x, kw * per_kw) for x, kw in terms)
        if load.id in self._members:
            self._member_kw.setdefault((load.id, slot), []).extend(terms)
        self._most_kw[slot] += most_kw

    def occupy(self, load: Load, slot: int, terms: Terms) -> None:
        """Add what is 1 while a load is on in a slot."""
        if load.id in self._members:
            self._member_on.setdefault((load.id, slot), []).extend(terms)

    def cars_on(self, slot: int) -> list[tuple[list[tuple[Variable, float]], bool]]:
        """Return for each car what is 1 while it charges, and whether that is settled."""
        return [
            (self._member_on.get((car.id, slot), []), bool(self._held_kw[car.id][slot]))
            for car in self._cars
        ]

    def _add_circuit(self, circuit: Circuit, members: list[Load], rivals: list[Load]) -> None:
        site = self.site
        held_kw = sum(
            (circuit.used_kw(load, self._held_kw[load.id], site) for load in members),
            np.zeros(site.slots),
        )
        outside_kw = sum(self._held_kw[load.id] for load in rivals)
        room_kw = (circuit.most_kw(site, outside_kw) - held_kw).clip(min=0)
        without_sun_kw = (circuit.most_kw(site, np.inf) - held_kw).clip(min=0)
        free_kw = circuit.free_kw(site)
        for slot in range(site.slots):
            if room_kw[slot] < np.inf:
                used = [
                    term
                    for load in members
                    for term in self._used(circuit, load, slot, free_kw[slot])
                ]
                if used:
                    self.at_most(used, room_kw[slot])
                if used and rivals and without_sun_kw[slot] < room_kw[slot]:
                    self._share_sun(slot, used, rivals, without_sun_kw[slot], room_kw[slot])
            if circuit.exclusive:
                on = [term for load in members for term in self._member_on.get((load.id, slot), ())]
                if on:
                    self.at_most(on, 0 if held_kw[slot] else 1)

    def _share_sun(
        self, slot: int, used: Terms, rivals: list[Load], without_sun_kw: float, with_sun_kw: float
    ) -> None:
        """Let a circuit's members pass their limit only by the sun that its rivals leave."""
        taken = [term for load in rivals for term in self._member_kw.get((load.id, slot), ())]
        most_kw = self._most_kw[slot]
        on_sun = self.variable(0, 1, integer=True)
        self.at_most([*used, (on_sun, without_sun_kw - with_sun_kw)], without_sun_kw)
        self.at_most([*used, *taken, (on_sun, most_kw)], with_sun_kw + most_kw)

    def _used(self, circuit: Circuit, load: Load, slot: int, free_kw: float) -> Terms:
        """Return what a member takes of a circuit's limit in a slot."""
        terms = self._member_kw.get((load.id, slot), [])
        if load.continuous:
            charging = self.variable(0, None)
            self.at_most([*terms, (charging, -1)], free_kw)
            terms = [(charging, 1)]
        return [(x, kw * float(circuit.share(load.id, kw))) for x, kw in terms]

    def beyond_surplus(self, load: Load, slot: int, terms_kw: Terms) -> None:
        """Add what a load would lack in a slot even if it had all the spare PV to itself.

        Together the loads lack at least the sum. The MILP implies that, but without it the
        relaxation would fit a fraction of a large load exactly into a small surplus.
        """
        if not load.has_own_meter:
            self._beyond[slot].extend(term for term in terms_kw if term[1])

    def values(self, variables: Sequence[Variable]) -> list[float]:
        """Read variables of the solved model."""
        return [variable.varValue or 0.0 for variable in variables]

    def solve(self, seconds: float) -> Solution | None:
        """Solve, or return None if the solver has no answer in time."""
        stats = self._lp.solve(pulp.HiGHS(mip=self.exact, msg=False, timeLimit=seconds))
        optimal = stats.status == pulp.LpSolveStatus.Optimal
        if not (stats.has_solution if self.exact else optimal):
            return None
        bound = stats.objective if stats.best_bound is None else stats.best_bound
        shares = {load_id: read() for load_id, read in self._readers.items()}
        duals = np.array([balance.pi or 0.0 for balance in self._balances])
        return Solution(shares, float(bound or 0.0), -duals / self.site.hours, optimal)

    def _add_meter(self, slot: int, settled_kw: float, limit_kw: float) -> None:
        """Balance a slot: import - export = settled + loads (eqs. 28-29), under the limit."""
        site = self.site
        hours = site.hours[slot]
        pv_kw = site.pv_kw[slot]
        buy = site.buy_price[slot]
        sell = site.sell_price[slot]
        most_in = max(min(limit_kw, settled_kw + self._most_kw[slot]), 0)
        most_out = max(self._supply_kw - settled_kw, 0)
        imported = self.variable(0, most_in, cost=hours * buy)
        # PV that is exported does not bear the cost of own use.
        self.charge(hours * site.pv_cost * pv_kw)
        exported = [
            (self.variable(0, kw, cost=-hours * price), 1.0)
            for kw, price in (
                (min(most_out, pv_kw), sell + site.pv_cost),
                (most_out - pv_kw, sell),
            )
            if kw > 0
        ]
        # In a pool, a kWh may be worth other than the slot's own prices say.
        pooled = slot in self._pooled
        most_sold_kw = (site.most_sold_kw if pooled else site.most_export_kw)[slot]
        tempting = pooled and site.waste_pays[slot]
        sold = exported
        if most_out > most_sold_kw:
            lost = self.variable(0, most_out - most_sold_kw, cost=hours * sell)
            sold = [*exported, (lost, -1.0)]
            self.at_most(sold, most_sold_kw)
            if sell < 0 or tempting:
                self._lose_last(lost, sold, most_out, most_sold_kw)
        self.meters.append(SlotMeter(imported, exported, most_in, most_out, sold))
        if self._apart[slot] and limit_kw < np.inf:
            self.at_most([*self._draws[slot], *self._apart[slot]], limit_kw - settled_kw)
        self._balances.append(
            self.equal([*self._draws[slot], (imported, -1), *exported], -settled_kw)
        )
        if self._beyond[slot] and self.surplus_kw[slot]:
            self.at_most([*self._beyond[slot], (imported, -1)], 0)
        earned = (sell if site.export_limit_kw is None else max(sell, 0)) + site.pv_cost
        if exported and most_in and (earned > buy or tempting or (pooled and site.pv_cost)):
            # Only here would it pay to do both at once, which a meter does not.
            importing = self.variable(0, 1, integer=True)
            self.at_most([(imported, 1), (importing, -most_in)], 0)
            self.at_most([*exported, (importing, most_out)], most_out)

    def _lose_last(self, lost: Variable, sold: Terms, most_kw: float, limit_kw: float) -> None:
        """Throw power away only once the export limit is reached, although it would pay."""
        reached = self.variable(0, 1, integer=True)
        self.at_most([(lost, 1), (reached, limit_kw - most_kw)], 0)
        self.at_least([*sold, (reached, -limit_kw)], 0)
