"""Improve a plan by letting loads plan again, alone and a few at a time."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np

from ..kinds.battery import Battery
from ..load import Load, Schedule
from ..problem import Problem
from ..site import Floats
from .deadline import Deadline
from .partial_plan import PartialPlan
from .peak_moves import ROUTINE_MOVES, THOROUGH_MOVES, move_peaks

type Family = Sequence[Load]


class Shake(NamedTuple):
    """The choices from which a move of a few loads draws."""

    sizes: tuple[int, ...]
    # Widths over which it rounds off the meter's kinks, in typical loads.
    blurs: tuple[float, ...]
    # Random errors that it adds to the prices, in typical price.
    jitters: tuple[float, ...]


# Gentle moves gain the most for their time, while only rough ones undo a deadlock.
GENTLE = Shake((1, 2, 2, 3), (0, 0, 0.4), (0, 0.03, 0.1))
ROUGH = Shake((2, 2, 3, 4), (0, 0.2, 0.4, 0.8), (0, 0, 0, 0.03, 0.1, 1))
UNBUFFERED = 0.15
# Give up after this many moves per load without a gain.
PATIENCE = 12
# A plan this close to the bound, in typical price, has nothing left worth having.
CLOSE_ENOUGH = 0.02
# Effort shrinks where the bound is nearer than this share of the bill, or of a small one.
WORTH_FULL_EFFORT = 0.04
SMALL_BILL = 30
# A penalty within this share of the least possible is not worth more effort.
NEARLY = 1e-3


class _SpentError(Exception):
    """The effort or the time is used up."""


class Search:
    """A local search for a cheaper plan.

    `best` is a valid plan at all times. Effort is counted, so the result is repeatable.
    """

    def __init__(
        self, partial: PartialPlan, responses: int, deadline: Deadline, seed: int = 0
    ) -> None:
        """Start from a whole plan."""
        self.best = partial
        self.timed_out = False
        self._left = responses
        self._least_penalties: dict[str, float] = {}
        # The schedule of the battery that was last valued, and the range of its worth.
        self._worth: tuple[Schedule, tuple[Floats, Floats]] | None = None
        self._deadline = deadline
        self._random = Random(seed)
        self._noise = np.random.default_rng(seed)
        families = partial.problem.families
        self._families = [family for family in families if not family[0].continuous]
        self._adapting = [family[0] for family in families if family[0].continuous]
        peaks_kw = [
            item.power_kw.max() for item in partial.schedules.values() if item.power_kw.any()
        ]
        self._typical_kw = float(np.median(peaks_kw)) if peaks_kw else 0.0

    def settle(self, sweeps: int = 2) -> None:
        """Let each load answer the others, then make room for any that falls short."""
        adapted = self.best.copy().adapt(self._adapting)
        # Until now a battery with modes has only stood in.
        if self.best.problem.mode_battery or _better(adapted, self.best):
            self.best = adapted
        if self.best.site.pools:
            trial = self.best.copy()
            trial.bold = True
            trial.adapt(self._adapting).bold = False
            self._keep(trial)
        with suppress(_SpentError):
            self._make_room()
            move_peaks(self, ROUTINE_MOVES)
            for _ in range(sweeps):
                if not self._sweep_best():
                    break

    def explore(self, bound: float | None) -> None:
        """Try larger moves, for loads that compete for the same surplus or headroom."""
        site = self.best.site
        with suppress(_SpentError):
            move_peaks(self, THOROUGH_MOVES)
        if not self._families or not self._coupled():
            return
        goal = -np.inf if bound is None else bound + CLOSE_ENOUGH * site.typical_price
        short = any(map(self._falls_short, self._families))
        if bound is not None and not short:
            at_stake = (self.best.objective() - bound) / max(
                abs(bound), SMALL_BILL * site.typical_price
            )
            self._left = int(self._left * min(max(at_stake / WORTH_FULL_EFFORT, 0.25), 1))
        # A shortfall is worth far more effort than a few cents.
        patience = PATIENCE * len(self._families) * (4 if short else 1)
        with suppress(_SpentError):
            if self.best.problem.mode_battery and not short:
                # Its search makes each move dear, so the cheap gains come first.
                self._regroup_until(goal, len(self._families), GENTLE)
            for family in self._families if len(self._families) <= 12 else ():
                if self.best.objective() > goal:
                    self._keep(self._yield(family))
            self._regroup_until(goal, patience, ROUGH)
            self._sweep_best()

    def _coupled(self) -> bool:
        """Tell whether one load's choice can change what another pays."""
        site = self.best.site
        shared = self._adapting or self._limited or site.peaks or site.unmanaged_kw.min() < 0
        return bool(site.pools or (shared and len(self._families) + len(self._adapting) > 1))

    @property
    def _limited(self) -> bool:
        return self.best.site.import_limit_kw is not None or bool(self.best.problem.circuits)

    def _keep(self, trial: PartialPlan) -> bool:
        if gained := _better(trial, self.best):
            self.best = trial
            trial.peak_kw = trial.site.peaks_paid_kw(trial.grid_kw)
        return gained

    def _sweep_best(self) -> bool:
        # With more loads than effort, each plan reaches other ones.
        order = (
            self._families if len(self._families) <= self._left else self._shuffled(self._families)
        )
        # Every family gets its turn, also after one has improved the plan.
        improved = [
            self._keep(self._move(self.best, [family], bold=bold))
            for family in order
            for bold in ((True, False) if self.best.site.pools else (False,))
        ]
        return any(improved)

    def _sweep(self, partial: PartialPlan, families: Sequence[Family]) -> PartialPlan:
        for family in families:
            if _better(trial := self._move(partial, [family]), partial):
                partial = trial
        return partial

    def _shuffled(self, families: Sequence[Family]) -> list[Family]:
        return self._random.sample(families, len(families))

    def _move(
        self,
        partial: PartialPlan,
        families: Sequence[Family],
        *,
        shake: Shake | None = None,
        urgent: bool = False,
        bold: bool | None = None,
    ) -> PartialPlan:
        """Lift these loads, and let them choose again in this order."""
        self.timed_out = self._deadline.passed
        if self._left <= 0 or (self.timed_out and not urgent):
            raise _SpentError
        self._left -= len(families)
        trial = partial.copy()
        loads = [load for family in families for load in family]
        trial.buffer = self._buffer(partial)
        trial.lean = self._random.choice((0, 1))
        if partial.site.pools:
            trial.bold = self._random.random() < 0.5 if bold is None else bold
        if shake:
            trial.blur_kw = self._random.choice(shake.blurs) * self._typical_kw
            if partial.site.peaks or partial.site.pools:
                trial.rank = self._random.choice(
                    (trial.rank, None, self._noise.random(partial.site.slots))
                )
            width = self._random.choice(shake.jitters) * partial.site.typical_price
            trial.jitter = width * self._noise.standard_normal(partial.site.slots)
        for load in loads:
            trial.lift(load)
        for load in loads:
            trial.answer(load)
        trial.blur_kw = 0
        trial.jitter = 0
        trial.buffer = None
        trial.rank = partial.rank
        same = all(
            load.id in partial.schedules
            and np.array_equal(trial.schedules[load.id].levels, partial.schedules[load.id].levels)
            for load in loads
        )
        if same:
            return partial
        trial.adapt(self._adapting).bold = False
        return trial

    def _buffer(self, partial: PartialPlan) -> tuple[Battery, np.ndarray] | None:
        """Price a battery's flexibility. Held still, it would pin every load to its slot."""
        batteries = [load for load in self._adapting if isinstance(load, Battery)]
        # The price is only true for small changes, so some moves go without.
        if not batteries or self._random.random() < UNBUFFERED:
            return None
        battery = self._random.choice(batteries)
        site = partial.site
        prices = np.concatenate([site.buy_price, site.sell_price, [0]])
        # Most moves fail, so the next often starts from the same plan.
        if self._worth is None or self._worth[0] is not partial.schedules[battery.id]:
            self._worth = partial.schedules[battery.id], battery.worth(partial)
        least, most = (worth.clip(prices.min(), prices.max()) for worth in self._worth[1])
        return battery, least + self._random.random() * (most - least)

    def try_caps(self, peaks_kw: Iterable[float]) -> PartialPlan:
        """Plan all loads again under these peaks. Return the result, which is kept if better."""
        trial = self.best.copy()
        trial.peak_kw = tuple(peaks_kw)
        trial.adapt(self._adapting)
        for family in reversed(self._families):
            trial = self._move(trial, [family])
        self._keep(trial)
        return trial

    def _yield(self, family: Family) -> PartialPlan:
        """Let all the others choose as if one load were not there, and that one last."""
        trial = self.best.copy()
        others = self._shuffled([f for f in self._families if f is not family])
        for load in family:
            trial.lift(load)
        for other in others:
            trial = self._move(trial, [other])
        return self._sweep(self._move(trial, [family]), others)

    def _regroup_until(self, goal: float, patience: int, shake: Shake) -> None:
        failures = 0
        while failures < patience and self.best.objective() > goal:
            failures = 0 if self._keep(self._regroup(shake)) else failures + 1

    def _regroup(self, shake: Shake) -> PartialPlan:
        """Plan a few loads afresh; shaken, they can pass a kink that blocks each alone."""
        size = min(self._random.choice(shake.sizes), len(self._families))
        group = self._random.sample(self._families, size)
        trial = self._move(self.best, group, shake=shake)
        return trial if shake is GENTLE else self._sweep(trial, group)

    def _falls_short(self, family: Family) -> bool:
        """Tell whether a need is unmet that the other loads might be to blame for."""
        outcomes = [load.assess(self.best.schedules[load.id], self.best.site) for load in family]
        if not any(outcome.shortfalls for outcome in outcomes):
            return False
        penalty = sum(outcome.penalty for outcome in outcomes)
        return penalty > self._least_penalty(family) * (1 + NEARLY)

    def _least_penalty(self, family: Family) -> float:
        """Return what its needs lack without the other loads and the limits."""
        if family[0].id not in self._least_penalties:
            problem = self.best.problem
            site = replace(problem.site, import_limit_kw=None)
            alone = PartialPlan(Problem(site, tuple(family)))
            for load in family:
                alone.answer(load)
            outcomes = (load.assess(alone.schedules[load.id], site) for load in family)
            self._least_penalties[family[0].id] = sum(outcome.penalty for outcome in outcomes)
        return self._least_penalties[family[0].id]

    def _make_room(self) -> None:
        """Let a load that the limit leaves short choose ahead of each other, then of all.

        This goes on past the time limit, since it may be all that saves a deadline.
        """
        if not self._limited:
            return
        spare = self._left // 2
        for family in filter(self._falls_short, self._families):
            others = [other for other in reversed(self._families) if other is not family]
            for group in (*([other] for other in others[:12]), others[::-1]):
                if len(group) < self._left - spare and self._falls_short(family):
                    self._keep(self._move(self.best, [family, *group], urgent=True))


def _better(trial: PartialPlan, partial: PartialPlan) -> bool:
    return trial.objective() < partial.objective() - 1e-10 * partial.site.typical_price
