"""What the planner asks of every kind of load."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from .algorithms.min_runs import MAX_MINIMUM, Runs
from .fields import Fields
from .site import TOLERANCE, Floats, Ints, Site

if TYPE_CHECKING:
    from .solver.lp import Model, Variable
    from .solver.partial_plan import PartialPlan

# Returns a solved model's values for one load: a row per level or run, a column per slot.
type ReadShares = Callable[[], Floats]


@dataclass(frozen=True, eq=False)
class Schedule:
    """What one load does. Level 0 is off."""

    power_kw: Floats
    levels: Ints
    starts: tuple[int, ...] = ()
    # False if a run is missing, so that nothing may follow.
    complete: bool = True


@dataclass(frozen=True)
class Shortfall:
    """A need that the plan does not meet, and the slot boundary by which it was due."""

    reason: str
    amount: float
    unit: str
    due: int


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a schedule does for its load, in money, apart from the energy it costs."""

    discomfort: float = 0.0
    penalty: float = 0.0
    shortfalls: tuple[Shortfall, ...] = ()
    temperature_c: Floats | None = None
    soc_kwh: Floats | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Load(ABC):
    """One load: its data, constraints, rounding and check."""

    kind: ClassVar[str]
    # Loads with less freedom have a lower rank, and choose their slots first.
    rank: ClassVar[int]
    # Its power can take any value, so it adapts to the others instead of competing.
    continuous: ClassVar[bool] = False
    # People rely on its next start, which therefore moves only for a gain that matters.
    announced: ClassVar[bool] = False
    # A home battery may be told not to discharge into it.
    is_car: ClassVar[bool] = False

    id: str
    # If set, it is on a meter of its own: all its energy is bought, at this price in each slot.
    import_price: tuple[float, ...] | None = None

    @classmethod
    @abstractmethod
    def read(cls, data: Fields, slots: int) -> Self:
        """Read the load from a problem file."""

    @property
    def leader(self) -> str | None:
        """The load that has to finish before this one starts."""
        return None

    @property
    def has_own_meter(self) -> bool:
        """Whether it is billed apart from the house, its panels and its battery."""
        return self.import_price is not None

    def own_bill(self, power_kw: Floats, site: Site) -> Floats:
        """Return what a power costs in each slot on its own meter; nothing if it has none."""
        return np.asarray(np.multiply(self.import_price or 0.0, site.hours) * power_kw)

    def supply_kw(self) -> float:
        """Return the most that the load can feed in."""
        return 0.0

    @abstractmethod
    def coarsened(self, factor: int, site: Site) -> Self:
        """Return roughly the same load for slots that are `factor` times as long."""

    @abstractmethod
    def held_kw(self, site: Site) -> Floats:
        """Return the power that is already settled, whatever the plan."""

    @abstractmethod
    def formulate(self, model: Model) -> ReadShares:
        """Add variables and constraints, the same for the LP and the MILP."""

    def tie_to_meter(self, model: Model) -> None:
        """Add the constraints that need the meter's variables."""
        return

    @abstractmethod
    def expected_kw(self, shares: Floats, site: Site) -> Floats:
        """Return the power of a relaxed solution."""

    @abstractmethod
    def decode(self, shares: Floats, site: Site) -> Schedule:
        """Return the schedule that an integer solution stands for."""

    @abstractmethod
    def round(self, shares: Floats, partial: PartialPlan) -> Schedule:
        """Round a relaxed solution, around the loads already placed."""

    @abstractmethod
    def respond(self, partial: PartialPlan) -> Schedule:
        """Plan this load alone, around the loads already placed."""

    @abstractmethod
    def resume(self, partial: PartialPlan) -> Schedule | None:
        """Return the last plan's schedule, as far as it is still allowed."""

    @abstractmethod
    def assess(self, schedule: Schedule, site: Site) -> Outcome:
        """Weigh a schedule against the load's needs."""

    @abstractmethod
    def errors(self, schedules: Mapping[str, Schedule], site: Site) -> list[str]:
        """List the hard rules that this load's schedule breaks."""


@dataclass(frozen=True, kw_only=True, eq=False)
class LevelledLoad(Load):
    """A load that is off or at one of its levels in each slot (eqs. 21-23)."""

    # The levels of the leading slots, where an override or the running slot settles them.
    held: tuple[int, ...] = ()
    min_on_slots: int = 1
    min_off_slots: int = 1
    # Its last run may go on beyond the horizon.
    open_end: ClassVar[bool] = False

    @staticmethod
    def read_switching(data: Fields, levels: int) -> dict[str, Any]:
        """Read what is held, and the shortest run and pause."""
        keys = ("min_on_slots", "min_off_slots")
        shortest = {key: data.optional(key, data.whole, high=MAX_MINIMUM) or 1 for key in keys}
        return {"held": data.wholes("held", levels), **shortest}

    def coarse_switching(self, factor: int) -> dict[str, Any]:
        """Return the same for slots that are `factor` times as long."""
        return {
            "held": self.held[factor - 1 :: factor],
            "min_on_slots": max(self.min_on_slots // factor, 1),
            "min_off_slots": max(self.min_off_slots // factor, 1),
        }

    @cached_property
    def runs(self) -> Runs:
        """The shortest run and pause."""
        return Runs(self.min_on_slots, self.min_off_slots)

    @property
    @abstractmethod
    def draws_kw(self) -> Floats:
        """The rated power at each level, starting with off."""

    def table_kw(self, slots: int) -> Floats:
        """Return the power of each level (rows) in each slot."""
        return np.broadcast_to(self.draws_kw[:, None], (len(self.draws_kw), slots))

    def free_slots(self, site: Site) -> Ints:
        """Return the slots in which the planner chooses the level."""
        return np.arange(len(self.held), site.slots)

    def held_levels(self, site: Site) -> Ints:
        """Return the levels with every free slot off."""
        levels = np.zeros(site.slots, dtype=np.int64)
        levels[: len(self.held)] = self.held[: site.slots]
        return levels

    def held_kw(self, site: Site) -> Floats:
        """Return the power of the held slots."""
        return self.schedule(self.held_levels(site)).power_kw

    def schedule(self, levels: Ints) -> Schedule:
        """Return the schedule with these levels."""
        return Schedule(self.table_kw(len(levels))[levels, np.arange(len(levels))], levels)

    def expected_kw(self, shares: Floats, site: Site) -> Floats:
        """Weigh each level's power by its share."""
        return np.asarray((self.table_kw(site.slots) * shares).sum(axis=0))

    def decode(self, shares: Floats, site: Site) -> Schedule:
        """Take the level that has the whole share."""
        return self.schedule(shares.argmax(axis=0))

    def level_costs(self, partial: PartialPlan) -> Floats:
        """Return what each level adds in each slot; infinite where it is not open."""
        site = partial.site
        costs = np.full((len(self.draws_kw), site.slots), np.inf)
        costs[self.held_levels(site), np.arange(site.slots)] = 0
        free = self.free_slots(site)
        costs[:, free] = partial.added_cost(self, self.table_kw(site.slots))[:, free]
        costs[1:, free] += partial.tie_breaks.per_slot_on(self)[free]
        return costs

    def previous_levels(self, partial: PartialPlan) -> Ints | None:
        """Return the open levels that are nearest to the last plan's power."""
        if (previous_kw := partial.problem.previous_kw.get(self.id)) is None:
            return None
        distance_kw = np.abs(self.table_kw(partial.site.slots) - previous_kw)
        levels: Ints = np.where(np.isfinite(self.level_costs(partial)), distance_kw, np.inf).argmin(
            axis=0
        )
        return levels

    def add_levels(self, model: Model) -> tuple[dict[int, list[Variable]], ReadShares]:
        """Add x[slot][level - 1] in {0, 1}, at most one level a slot, for the free slots."""
        site = model.site
        table_kw = self.table_kw(model.site.slots)[1:].T.tolist()
        chosen: dict[int, list[Variable]] = {}
        for slot in self.free_slots(site).tolist():
            # A level that cannot fit under the limit must not be mixed into the relaxation.
            draws = table_kw[slot]
            room_kw = model.headroom_kw[slot] + TOLERANCE
            chosen[slot] = [model.variable(0, int(kw <= room_kw), integer=True) for kw in draws]
            if len(draws) > 1:
                model.at_most([(x, 1) for x in chosen[slot]], 1)
            model.draw(self, slot, zip(chosen[slot], draws, strict=True), max(draws))
            model.occupy(self, slot, [(x, 1.0) for x in chosen[slot]])
            lacking_kw = [max(kw - model.surplus_kw[slot], 0) for kw in draws]
            model.beyond_surplus(self, slot, zip(chosen[slot], lacking_kw, strict=True))

        if self.runs.binding:
            self.runs.constrain(model, chosen, self.held, open_end=self.open_end)

        def read() -> Floats:
            shares = np.eye(len(self.draws_kw))[:, self.held_levels(site)]
            for slot, variables in chosen.items():
                shares[1:, slot] = model.values(variables)
            shares[0] = 1 - shares[1:].sum(axis=0)
            return shares

        return chosen, read

    def errors(self, schedules: Mapping[str, Schedule], site: Site) -> list[str]:
        """Check that the power matches the levels, and that only free slots were chosen."""
        schedule = schedules[self.id]
        if not np.allclose(schedule.power_kw, self.schedule(schedule.levels).power_kw):
            return ["power does not match its levels"]
        if self.runs.broken_by(schedule.levels, len(self.held), open_end=self.open_end):
            return ["has too short a run or pause"]
        changed = schedule.levels != self.held_levels(site)
        changed[self.free_slots(site)] = False
        return ["is switched outside its windows or while held"] if changed.any() else []
