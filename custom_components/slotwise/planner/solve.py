"""The planner's entry point: relax, round, improve, check."""

from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum
import time

from .board import Board
from .improve import improve
from .load import Schedule
from .model import Model
from .plan import Plan, check
from .problem import Problem
from .site import Floats

TIME_LIMIT_S = 60.0


class Method(StrEnum):
    """How to get from the formulation to whole slots."""

    FULL = "full"
    PAPER = "paper"
    EXACT = "exact"


def solve(problem: Problem, method: Method = Method.FULL, seconds: float = TIME_LIMIT_S) -> Plan:
    """Return a checked plan, giving the solver at most `seconds`."""
    started = time.perf_counter()
    solution = Model(problem).solve(exact=method is Method.EXACT, seconds=seconds)
    shares, bound = solution or (None, None)
    if shares is None:
        schedules = _one_by_one(problem)
    elif method is Method.EXACT:
        schedules = {load.id: load.decode(shares[load.id], problem.site) for load in problem.loads}
    else:
        board = _round(problem, shares)
        if method is Method.FULL:
            improve(board)
        schedules = board.schedules
    plan = check(problem, schedules)
    return replace(
        plan, bound=bound, degraded=shares is None, seconds=time.perf_counter() - started
    )


def _round(problem: Problem, shares: Mapping[str, Floats]) -> Board:
    """Round the loads in turn, each seeing the relaxed power of those still to come."""
    board = Board(
        problem,
        {load.id: load.expected_kw(shares[load.id], problem.site) for load in problem.loads},
    )
    for family in problem.families:
        for load in family:
            board.lift(load)
        for load in family:
            board.place(load, load.round(shares[load.id], board))
    return board


def _one_by_one(problem: Problem) -> dict[str, Schedule]:
    """Plan without the solver."""
    board = Board(problem)
    for load in problem.ordered:
        board.place(load, load.respond(board))
    improve(board)
    return board.schedules
