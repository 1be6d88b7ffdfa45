"""The shortest run and pause of a load that may be switched.

Whoever holds the leading slots answers for a run or a pause that began in them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..site import Floats, Ints

if TYPE_CHECKING:
    from ..solver.lp import Model, Variable

MAX_MINIMUM = 1440


class Moves(NamedTuple):
    """The state that being off or on leads to from each state, and its cost; infinite if barred."""

    after_off: Ints
    after_on: Ints
    to_off: Floats
    to_on: Floats


@dataclass(frozen=True)
class Runs:
    """The shortest run and pause.

    Lengths are in slots. A search counts the slots spent off, then on, up to these.
    """

    min_on: int = 1
    min_off: int = 1
    start_cost: float = 0.0

    @property
    def binding(self) -> bool:
        """Whether any way of switching is ruled out."""
        return self.min_on > 1 or self.min_off > 1

    @cached_property
    def moves(self) -> Moves:
        """The transitions between the states."""
        first_on = self.min_off
        last_on = self.min_off + self.min_on - 1
        return Moves(
            np.array([*range(1, first_on), first_on - 1, *[0] * self.min_on]),
            np.array([*[first_on] * first_on, *range(first_on + 1, last_on + 1), last_on]),
            np.array([0.0] * first_on + [np.inf] * (self.min_on - 1) + [0.0]),
            np.array([np.inf] * (first_on - 1) + [self.start_cost] + [0.0] * self.min_on),
        )

    def state(self, levels: Ints, held: int) -> int:
        """Return the state after these levels, the first of which are held."""
        on = levels > 0
        was_on = bool(len(on) and on[-1])
        began = int(np.flatnonzero(on != was_on).max(initial=-1)) + 1
        since = MAX_MINIMUM if began < held or (began == 0 and not was_on) else len(on) - began
        return (
            self.min_off + min(since, self.min_on) - 1 if was_on else min(since, self.min_off) - 1
        )

    def broken_by(self, levels: Ints, held: int, *, open_end: bool) -> bool:
        """Tell whether a run or a pause is too short. With `open_end`, the last may go on."""
        on = np.concatenate([[False], levels > 0, [open_end and levels[-1] > 0]])
        edges = np.flatnonzero(on[1:] != on[:-1])
        shortest = np.resize([self.min_on, self.min_off], max(len(edges) - 1, 0))
        return bool(((np.diff(edges) < shortest) & (edges[:-1] >= held)).any())

    def constrain(
        self,
        model: Model,
        chosen: Mapping[int, list[Variable]],
        held: Sequence[int],
        *,
        open_end: bool,
    ) -> None:
        """With start[t] >= on[t] - on[t - 1]: a recent start keeps it on, and a recent stop off."""
        first = len(held)
        was_on = 1.0 if held and held[-1] else 0.0
        starts: dict[int, Variable] = {}

        def on(slot: int, sign: float) -> list[tuple[Variable, float]]:
            return [(x, sign) for x in chosen.get(slot, ())]

        def recent(slot: int, count: int) -> list[tuple[Variable, float]]:
            return [(starts[s], 1.0) for s in range(slot - count + 1, slot + 1) if s in starts]

        # A closed end is one more slot, in which the load is off.
        end = model.site.slots if open_end else model.site.slots + 1
        for slot in range(first, end):
            if slot in chosen:
                starts[slot] = model.variable(0, 1)
                held_before = was_on if slot == first else 0.0
                model.at_most([*on(slot, 1), *on(slot - 1, -1), (starts[slot], -1)], held_before)
                back = slot - self.min_off
                held_back_then = was_on if back < first else 0.0
                model.at_most(recent(slot, self.min_off) + on(back, 1), 1 - held_back_then)
            if begun := recent(slot, self.min_on):
                model.at_most(begun + on(slot, -1), 0)
