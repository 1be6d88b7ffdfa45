"""Improve a rounded plan by letting loads plan again around the others."""

from collections.abc import Sequence

from .board import Board
from .load import Load

MAX_SWEEPS = 4


def replan(board: Board, loads: Sequence[Load]) -> bool:
    """Lift these loads and let them choose again in this order; keep that only if better."""
    before, kept = board.objective(), [board.schedules[load.id] for load in loads]
    for load in loads:
        board.lift(load)
    for load in loads:
        board.place(load, load.respond(board))
    if board.objective() < before - 1e-10 * board.site.price_level:
        return True
    for load, schedule in zip(loads, kept, strict=True):
        board.lift(load)
        board.place(load, schedule)
    return False


def improve(board: Board) -> None:
    """Sweep over the loads until none gains."""
    for _ in range(MAX_SWEEPS):
        gains = [replan(board, family) for family in board.problem.families]
        if not any([*gains, _make_room(board)]):
            return


def _make_room(board: Board) -> bool:
    """Let each load that falls short choose ahead of each other, which the limit may need."""
    site, families = board.site, board.problem.families
    if site.import_limit_kw is None:
        return False

    def falls_short(family: Sequence[Load]) -> bool:
        return any(load.assess(board.schedules[load.id], site).shortfalls for load in family)

    gained = False
    for family in filter(falls_short, families):
        for other in families:
            if other is not family and replan(board, [*family, *other]):
                gained = True
                if not falls_short(family):
                    break
    return gained
