"""The planner's entry point: relax, round, improve, check."""

from collections.abc import Collection
from dataclasses import replace
from enum import StrEnum
import logging
from threading import Event
import time
from typing import TYPE_CHECKING
from zlib import crc32

import numpy as np

from .kinds.thermal import Thermal
from .load import Load
from .plan import Plan, check
from .problem import Problem
from .solver.change_price import price_changes
from .solver.coarsen import coarsen, slot_factor
from .solver.deadline import Deadline
from .solver.local_search import Search
from .solver.partial_plan import PartialPlan
from .solver.room_auction import MANY_ROOMS, auction_rooms, sample_problem

if TYPE_CHECKING:
    from .solver.lp import Solution

TIME_LIMIT_S = 60.0
# Effort is counted in slots that a load is planned for again.
THOROUGH_SLOTS = 54_000
ROUTINE_SLOTS = 10_000
OVERHEAD_SLOTS = 24
# A battery with modes answers every move, and takes longer over it than the loads do.
SHARE_WITH_MODES = 0.3

_LOGGER = logging.getLogger(__name__)


class Method(StrEnum):
    """How to get from the formulation to whole slots."""

    FULL = "full"
    PAPER = "paper"
    EXACT = "exact"


def solve(
    problem: Problem,
    method: Method = Method.FULL,
    seconds: float = TIME_LIMIT_S,
    stop: Event | None = None,
) -> Plan:
    """Return a checked plan. After `seconds` or `stop`, it is the best so far, and degraded."""
    started = time.perf_counter()
    run = _Run(price_changes(problem), Deadline(seconds, stop))
    plan = check(problem, run.plan(method).schedules)
    return replace(
        plan,
        bound=run.bound,
        degraded=run.degraded,
        solver_error=run.solver_error,
        seconds=time.perf_counter() - started,
    )


class _Run:
    """One call of the planner."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.problem = problem
        self.deadline = deadline
        self.bound: float | None = None
        self.degraded = False
        self.solver_error: str | None = None

    def plan(self, method: Method) -> PartialPlan:
        problem = self.problem
        if method is Method.FULL:
            return self._full()
        if (solution := self._solve(problem, exact=method is Method.EXACT)) is None:
            return self._search(self._one_by_one(), ROUTINE_SLOTS).best
        if method is Method.PAPER:
            battery = problem.mode_battery
            return self._round(problem, solution, 1).adapt([battery] if battery else [])
        partial = PartialPlan(problem)
        for load in problem.loads:
            partial.place(load, load.decode(solution.shares[load.id], problem.site))
        return partial

    def _full(self) -> PartialPlan:
        problem = self.problem
        resumed = self._resume()
        if resumed is not None and problem.previous and problem.previous.routine:
            # The seed moves on with the horizon, so that routine plans try different things.
            search = self._search(
                resumed, ROUTINE_SLOTS, crc32(problem.site.import_price.tobytes())
            )
        else:
            start = self._start()
            if resumed is not None:
                settled = (
                    self._search(partial, ROUTINE_SLOTS).best for partial in (resumed, start)
                )
                start = min(settled, key=PartialPlan.objective)
            share = SHARE_WITH_MODES if problem.mode_battery else 1
            search = self._search(start, max(int(share * THOROUGH_SLOTS), ROUTINE_SLOTS))
            search.explore(self.bound)
        self.degraded |= search.timed_out
        return search.best

    def _search(self, partial: PartialPlan, slots: int, seed: int = 0) -> Search:
        site = self.problem.site
        responses = max(slots // (site.slots + OVERHEAD_SLOTS), slots // 1000)
        search = Search(partial, responses, self.deadline, seed)
        search.settle()
        return search

    def _start(self) -> PartialPlan:
        """Return a first plan from the relaxation, on a coarser grid if the slots are many."""
        problem = self.problem
        factor = slot_factor(self.problem.site)
        rooms = [
            load
            for load in problem.loads
            if isinstance(load, Thermal)
            and not (load.runs.binding or load.has_own_meter or problem.is_on_circuit(load))
        ]
        if len(rooms) >= MANY_ROOMS:
            partial = self._one_by_one(leave=rooms)
            solution = self._solve(coarsen(sample_problem(partial, rooms), factor))
            prices = problem.site.buy_price
            if solution is not None:
                prices = solution.marginal_price.repeat(factor)[: problem.site.slots]
            return auction_rooms(partial, rooms, prices, self.deadline)
        relaxed = coarsen(problem, factor)
        solution = self._solve(relaxed)
        return self._one_by_one() if solution is None else self._round(relaxed, solution, factor)

    def _solve(self, problem: Problem, *, exact: bool = False) -> Solution | None:
        """Run the solver. Whatever goes wrong with it, the loads are still planned."""
        solution = None
        try:
            from .solver.lp import Model  # noqa: PLC0415 - the import may be what fails

            if not self.deadline.passed:
                model = Model(problem, exact=exact)
                seconds = self.deadline.left_s
                # The rounding needs time too.
                solution = model.solve(seconds if exact else seconds * 0.8)
        except Exception as err:
            _LOGGER.debug("The solver failed", exc_info=True)
            self.solver_error = f"{type(err).__name__}: {err}"
        self.degraded |= solution is None or not solution.optimal
        if solution is not None and problem is self.problem:
            self.bound = solution.bound
        return solution

    def _round(self, relaxed: Problem, solution: Solution, factor: int) -> PartialPlan:
        """Round the loads in turn, each seeing the relaxed power of those still to come."""
        problem = self.problem
        slot_of = np.arange(problem.site.slots) // factor
        expected_kw = {
            load.id: load.expected_kw(solution.shares[load.id], relaxed.site)[slot_of]
            for load in relaxed.loads
        }
        partial = PartialPlan(problem, expected_kw)
        for family in problem.families:
            for load in family:
                partial.lift(load)
            for load in family:
                partial.place(load, load.round(solution.shares[load.id][:, slot_of], partial))
        return partial

    def _resume(self) -> PartialPlan | None:
        """Return the last plan, mended for this problem; None if there is none."""
        problem = self.problem
        if problem.previous is None:
            return None
        partial = PartialPlan(problem, problem.previous_kw)
        for family in problem.families:
            for load in family:
                partial.lift(load)
            for load in family:
                partial.place(load, load.resume(partial) or load.respond(partial))
        return partial

    def _one_by_one(self, leave: Collection[Load] = ()) -> PartialPlan:
        """Plan without the solver, the least flexible load first."""
        partial = PartialPlan(self.problem)
        for load in self.problem.ordered:
            if load not in leave:
                partial.place(load, load.respond(partial))
        return partial
