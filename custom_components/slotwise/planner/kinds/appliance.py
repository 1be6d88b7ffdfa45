"""An appliance whose programme, once started, runs through unbroken (eqs. 5-16)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from ..fields import Fields
from ..load import Load, Outcome, ReadShares, Schedule, Shortfall
from ..site import TOLERANCE, Floats, Site, block_means

if TYPE_CHECKING:
    from ..solver.lp import Model, Variable
    from ..solver.partial_plan import PartialPlan

MAX_RUNS = 24


@dataclass(frozen=True, kw_only=True, eq=False)
class Cycle(Load):
    """A programme that runs `runs` times from `start`.

    A run that cannot finish by `end` is late, not dropped.
    """

    kind = "cycle"
    rank = 0
    announced = True

    profile_kw: tuple[float, ...]
    start: int
    end: int
    runs: int = 1
    after: str | None = None
    # The rest of a run that is under way; it is not one of `runs`.
    running_kw: tuple[float, ...] = ()
    # The profile of a run that starts now, where the first slot is partly gone.
    first_profile_kw: tuple[float, ...] = ()

    @classmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""
        if not (profile_kw := data.numbers("profile_kw", 0)):
            raise data.error("profile_kw", "is empty")
        first_kw = data.optional("first_profile_kw", data.numbers, low=0) or ()
        if first_kw and len(first_kw) - len(profile_kw) not in (0, 1):
            raise data.error("first_profile_kw", "must be as long as profile_kw, or one longer")
        start, end = data.span(slots)
        return cls(
            id=data.text("id"),
            profile_kw=profile_kw,
            start=start,
            end=end,
            runs=data.whole("runs", 0, MAX_RUNS) if "runs" in data else 1,
            after=data.optional("after", data.text),
            running_kw=data.optional("running_kw", data.numbers, low=0) or (),
            first_profile_kw=first_kw,
        )

    @property
    def leader(self) -> str | None:
        """The appliance whose runs all come first."""
        return self.after

    def held_kw(self, site: Site) -> Floats:
        """Return the run that is under way."""
        power_kw = np.zeros(site.slots)
        power_kw[: len(self.running_kw)] = self.running_kw[: site.slots]
        return power_kw

    def coarsened(self, factor: int, site: Site) -> Self:
        """Join slots, keeping the programme's energy and widening its window."""

        def joined(power_kw: tuple[float, ...]) -> tuple[float, ...]:
            return tuple(block_means(power_kw + (0,) * (-len(power_kw) % factor), factor))

        return replace(
            self,
            profile_kw=joined(self.profile_kw),
            start=self.start // factor,
            end=-(-self.end // factor),
            running_kw=joined(self.running_kw) if self.running_kw else (),
            first_profile_kw=(),
        )

    def _profile(self, start: int) -> tuple[float, ...]:
        return self.first_profile_kw if start == 0 and self.first_profile_kw else self.profile_kw

    def _finish(self, start: int) -> int:
        return start + len(self._profile(start))

    def _starts(self, site: Site) -> range:
        """Return the starts of runs that finish inside the horizon."""
        last = site.slots - len(self.profile_kw)
        if last == 0 and self._finish(0) > site.slots:
            last = -1
        return range(max(self.start, len(self.running_kw)), last + 1)

    def _lateness_penalty(self, site: Site) -> float:
        """Price lateness at least like the run's energy going unmet."""
        return site.shortfall_penalty * max(sum(self.profile_kw) * site.slot_hours, 1)

    def _missed_penalty(self, site: Site) -> float:
        """Price a run that does not happen above any lateness."""
        return 4 * self._lateness_penalty(site)

    def _late_penalties(self, site: Site) -> Floats:
        """Price each start: nothing if on time, else more the later it is."""
        starts = np.arange(site.slots)
        late = starts + len(self.profile_kw) > self.end
        late[0] = self._finish(0) > self.end
        return np.where(late, self._lateness_penalty(site) * (1 + starts / site.slots), 0.0)

    def formulate(self, model: Model) -> ReadShares:
        """Give each run a step c[t] in {0, 1}: it has started by slot t.

        The steps' differences are the one variable per start; written this way, power
        needs a term only where the profile changes, and ordering is c[t] <= finished[t].
        """
        site = model.site
        starts = self._starts(model.site)
        finished = model.finished[self.after] if self.after else [([], 1.0)] * site.slots
        penalties = np.append(self._late_penalties(site)[starts], self._missed_penalty(site))
        chains = []
        for _ in range(self.runs):
            model.charge(penalties[-1])
            begun = {
                start: model.variable(0, 1, cost=cost, integer=True)
                for start, cost in zip(starts, -np.diff(penalties), strict=True)
            }
            for start, step in begun.items():
                self._add_step(model, begun, start)
                terms, constant = finished[start]
                if constant < 1:
                    model.at_most([(step, 1), *((x, -weight) for x, weight in terms)], constant)
            self._add_power(model, begun)
            finished = [(self._finished_by(begun, slot), 0.0) for slot in range(site.slots)]
            chains.append(list(begun.values()))
        if not self.runs:
            finished = [([], float(slot >= len(self.running_kw))) for slot in range(site.slots)]
        model.finished[self.id] = finished

        def read() -> Floats:
            shares = np.zeros((self.runs, site.slots))
            for run, chain in enumerate(chains):
                shares[run, starts] = np.diff([0, *model.values(chain)])
            return shares

        return read

    def _add_step(self, model: Model, begun: Mapping[int, Variable], start: int) -> None:
        """Keep a step from falling, and from rising where the run would break the limit."""
        rise = [(begun[start], 1.0)] + ([(begun[start - 1], -1.0)] if start - 1 in begun else [])
        room_kw = model.headroom_kw[start : self._finish(start)] + TOLERANCE
        if (room_kw < self._profile(start)).any():
            model.equal(rise, 0)
        elif len(rise) > 1:
            model.at_least(rise, 0)

    def _add_power(self, model: Model, begun: Mapping[int, Variable]) -> None:
        """Add power[t] = sum over k of (profile[k] - profile[k - 1]) * c[t - k]."""
        if not begun:
            return
        first = min(begun)
        last = max(begun)
        profile_kw = np.array([0, *self.profile_kw, 0])
        changes = np.flatnonzero(np.diff(profile_kw)).tolist()

        def terms(slot: int, power_kw: Floats) -> list[tuple[Variable, float]]:
            steps_kw = np.diff(power_kw).tolist()
            return [(begun[min(slot - k, last)], steps_kw[k]) for k in changes if slot - k >= first]

        most_kw = max(self.profile_kw + self.first_profile_kw)
        for slot in range(first, model.site.slots):
            model.draw(self, slot, terms(slot, profile_kw), most_kw)
            model.occupy(
                self,
                slot,
                [
                    (begun[min(slot, last)], 1.0),
                    *(
                        (x, -1.0)
                        for x, _ in self._finished_by(begun, min(slot, self._finish(last)))
                    ),
                ],
            )
            if (surplus_kw := model.surplus_kw[slot]) and slot >= len(self.first_profile_kw):
                model.beyond_surplus(
                    self, slot, terms(slot, np.maximum(profile_kw - surplus_kw, 0))
                )
        if first == 0:
            usual_kw = (*self.profile_kw, 0)
            for slot, kw in enumerate(self.first_profile_kw):
                model.draw(self, slot, [(begun[0], kw - usual_kw[slot])], 0)

    def _finished_by(
        self, begun: Mapping[int, Variable], slot: int
    ) -> list[tuple[Variable, float]]:
        start = slot - len(self.profile_kw)
        return [(begun[start], 1.0)] if start in begun and self._finish(start) <= slot else []

    def expected_kw(self, shares: Floats, site: Site) -> Floats:
        """Spread the profile over the shares of each start."""
        spread_kw = np.convolve(shares.sum(axis=0), self.profile_kw)[: site.slots]
        return self.held_kw(site) + spread_kw

    def decode(self, shares: Floats, site: Site) -> Schedule:
        """Take the start that each run has, if any."""
        return self._schedule([int(run.argmax()) for run in shares if run.max() > 0.5], site)

    def _schedule(self, starts: list[int], site: Site) -> Schedule:
        power_kw = self.held_kw(site)
        levels = (np.arange(site.slots) < len(self.running_kw)).astype(np.int64)
        for start in starts:
            power_kw[start : self._finish(start)] += self._profile(start)
            levels[start : self._finish(start)] = 1
        return Schedule(power_kw, levels, tuple(starts), complete=len(starts) == self.runs)

    def round(self, shares: Floats, partial: PartialPlan) -> Schedule:
        """Take the cheapest of the starts that the relaxation uses; others only at need."""
        unused = shares.sum(axis=0) < TOLERANCE
        return self._choose(partial, unused * partial.site.shortfall_penalty / 2)

    def respond(self, partial: PartialPlan) -> Schedule:
        """Scan every start."""
        return self._choose(partial, np.zeros(partial.site.slots))

    def resume(self, partial: PartialPlan) -> Schedule | None:
        """Keep the last plan's start; if it had none for a run that is wanted, there is news."""
        moving = partial.tie_breaks.per_first_start(self)
        if self.runs and not moving.any():
            return None
        return self._choose(partial, (moving > 0) * partial.site.shortfall_penalty / 2)

    def _choose(self, partial: PartialPlan, surcharge: Floats) -> Schedule:
        """Place the runs in turn, each with regard to all that have to follow it."""
        site = partial.site
        costs = self._start_costs(partial) + surcharge
        tables = self._costs_to_go(partial, costs)
        earliest = self._earliest(partial.schedules, site)
        starts: list[int] = []
        for left in range(self.runs, 0, -1):
            totals = (costs + self._after_each_start(tables[left - 1], site))[earliest:]
            if not len(totals) or totals.min() > tables[left][-1]:
                break
            starts.append(earliest + int(totals.argmin()))
            earliest = self._finish(starts[-1])
        return self._schedule(starts, site)

    def _start_costs(self, partial: PartialPlan) -> Floats:
        """Return what a run adds for each start; infinite where it cannot start."""
        site = partial.site
        starts = self._starts(partial.site)
        costs = np.full(site.slots, np.inf)
        if not starts:
            return costs
        draws_kw, rows = np.unique(self.profile_kw, return_inverse=True)
        added = partial.added_cost(self, draws_kw[:, None], occupying=True)
        costs[starts] = sum(
            added[row, starts.start + k : starts.stop + k] for k, row in enumerate(rows)
        )
        if self.first_profile_kw and 0 in starts:
            costs[0] = np.trace(
                partial.added_cost(self, np.array(self.first_profile_kw)[:, None], occupying=True)
            )
        costs += self._late_penalties(site) + partial.tie_breaks.per_first_start(self)
        return costs

    def _costs_to_go(self, partial: PartialPlan, costs: Floats) -> list[Floats]:
        """Return table[runs left][t]: the least cost of those runs and all followers, from t.

        The last entry, at the horizon's end, is the cost of missing them all.
        """
        site = partial.site
        table = np.zeros(site.slots + 1)
        for follower in partial.problem.followers(self):
            assert isinstance(follower, Cycle)
            table += follower._costs_to_go(partial, follower._start_costs(partial))[-1]
        tables = [table]
        for _ in range(self.runs):
            missed = table[-1] + self._missed_penalty(site)
            totals = np.append(costs + self._after_each_start(table, site), missed)
            table = np.minimum.accumulate(totals[::-1])[::-1]
            tables.append(table)
        return tables

    def _after_each_start(self, table: Floats, site: Site) -> Floats:
        finishes = np.arange(site.slots) + len(self.profile_kw)
        finishes[0] = self._finish(0)
        return table.take(finishes, mode="clip")

    def _earliest(self, schedules: Mapping[str, Schedule], site: Site) -> int:
        """Return the first slot after the leader; never, if the leader misses a run."""
        if self.after is None:
            return 0
        leader = schedules[self.after]
        if not leader.complete:
            return site.slots
        return int(np.flatnonzero(leader.levels).max(initial=-1)) + 1

    def assess(self, schedule: Schedule, site: Site) -> Outcome:
        """Name and price runs that are late or missing."""
        finishes = [self._finish(start) for start in schedule.starts]
        missed = self.runs - len(finishes)
        shortfalls = []
        if missed:
            shortfalls.append(Shortfall("runs", missed, "runs", self.end))
        if finishes and finishes[-1] > self.end:
            late_h = float(site.hours[self.end : finishes[-1]].sum())
            shortfalls.append(Shortfall("late", late_h * 60, "min", self.end))
        penalty = missed * self._missed_penalty(site)
        penalty += self._late_penalties(site)[list(schedule.starts)].sum()
        return Outcome(penalty=penalty, shortfalls=tuple(shortfalls))

    def errors(self, schedules: Mapping[str, Schedule], site: Site) -> list[str]:
        """Check that the runs are whole, in order and after the leader."""
        schedule = schedules[self.id]
        earliest = self._earliest(schedules, site)
        if len(schedule.starts) > self.runs:
            return ["runs too often"]
        for start in schedule.starts:
            if start < earliest or start not in self._starts(site):
                return [f"may not start in slot {start}"]
            earliest = self._finish(start)
        if not np.allclose(schedule.power_kw, self._schedule([*schedule.starts], site).power_kw):
            return ["power does not follow its profile"]
        return []
