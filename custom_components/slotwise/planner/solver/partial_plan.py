"""A plan in the making: the schedules placed so far, and what more power would cost."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import Self

import numpy as np

from ..circuit import Circuit
from ..kinds.battery import Battery
from ..load import Load, Schedule
from ..problem import Problem
from ..site import TOLERANCE, Floats, Mask
from .meter_view import MeterView
from .tie_breaks import TieBreaks


class PartialPlan:
    """A plan in the making.

    Loads are placed and lifted one at a time, and each keeps to the import limit.
    """

    def __init__(self, problem: Problem, expected_kw: Mapping[str, Floats] | None = None) -> None:
        """Start empty. Until a load is placed, others reckon with its `expected_kw`."""
        self.problem = problem
        self.site = problem.site
        self.tie_breaks = TieBreaks(problem)
        self.schedules: dict[str, Schedule] = {}
        # While set, loads see the meter's kinks rounded off over this width.
        self.blur_kw = 0.0
        # While set, loads count on this battery to adapt, at this worth of a stored kWh.
        self.buffer: tuple[Battery, Floats] | None = None
        # The share of the buffer's energy that they count on to stay under the limit.
        self.lean = 0.0
        # While set, loads see this added to each slot's price.
        self.jitter: Floats | float = 0.0
        # While set, a load first sees what it would do if no allowance or net ran out.
        self.bold = False
        # The loads on their own meters are in `_apart_kw` alone.
        self._apart_kw = problem.settled_apart_kw
        self._firm_kw = problem.settled_kw - self._apart_kw
        self._pending_kw = {
            load.id: expected_kw[load.id] - problem.held_kw[load.id]
            for load in problem.loads
            if expected_kw and load.id in expected_kw and not load.has_own_meter
        }
        # What each load added when it was last placed, or was expected to.
        self._last_kw = dict(self._pending_kw)
        self.grid_kw: Floats = self._firm_kw + sum(self._pending_kw.values())
        self._own_cost: dict[str, float] = {}
        # A peak fee is no sum over slots, so a load sees it as a dear cap at these powers.
        self.peak_kw = self.site.peaks_paid_kw(self.grid_kw)
        # The order in which slots get what an interval has to spare; see `Peak.cap_kw`.
        self.rank: Floats | None = self.site.buy_price
        self.meter = MeterView(self.site)

    def copy(self) -> Self:
        """Return a partial plan on which to try something."""
        other = copy(self)
        other.schedules = dict(self.schedules)
        other._own_cost = dict(self._own_cost)
        other._pending_kw = dict(self._pending_kw)
        other._last_kw = dict(self._last_kw)
        return other

    @property
    def limit_kw(self) -> Floats:
        """The highest import that the other meters leave to the main one."""
        return self.problem.limit_kw - self._apart_kw

    @property
    def room_kw(self) -> Floats:
        """What the loads that are placed leave under the limit.

        A battery with modes takes only what is left, and is not relied on to make room.
        """
        battery = self.problem.mode_battery
        placed = self.schedules.get(battery.id) if battery else None
        return self.limit_kw - self._firm_kw + (placed.power_kw if placed else 0)

    @property
    def car_on(self) -> Mask:
        """The slots in which a car that is placed charges."""
        on = np.zeros(self.site.slots, dtype=bool)
        for load in self.problem.cars:
            if load.id in self.schedules:
                on |= self.schedules[load.id].levels > 0
        return on

    def view_meter(self, load: Load, grid_kw: Floats, step_kw: float = 0) -> None:
        """Set `meter` for a battery, or a load that adds up to `step_kw`, beside this power."""
        site = self.site
        self.meter = MeterView(site)
        if site.peaks:
            self.meter.cap_peaks(self.peak_kw, grid_kw, step_kw, self.rank)
        for layer in site.pool_layers:
            if self.bold:
                caps_kw = layer.bold_caps_kw(grid_kw)
            else:
                most_kw = load.charge_kw if isinstance(load, Battery) else step_kw
                last_kw = grid_kw + self._last_kw.get(load.id, 0)
                reach_kw = grid_kw - load.supply_kw(), grid_kw + most_kw
                caps_kw = layer.safe_caps_kw(last_kw, *reach_kw, self.rank)
            self.meter.pool_caps_kw.append((layer, caps_kw))

    def answer(self, load: Load) -> None:
        """Let a load plan again around the others."""
        self.lift(load)
        self.place(load, load.respond(self))
        if self.bold:
            self.bold = False
            self.answer(load)
            self.bold = True

    def adapt(self, batteries: Iterable[Load]) -> Self:
        """Let the batteries answer the loads as they are placed now."""
        for load in batteries:
            self.answer(load)
        return self

    def _add(self, load: Load, extra_kw: Floats) -> None:
        if load.has_own_meter:
            self._apart_kw = self._apart_kw + extra_kw
        else:
            self._firm_kw = self._firm_kw + extra_kw
            self.grid_kw = self.grid_kw + extra_kw

    def place(self, load: Load, schedule: Schedule) -> None:
        """Put a load onto the partial plan, in place of what it had there."""
        self.lift(load)
        self._last_kw[load.id] = schedule.power_kw - self.problem.held_kw[load.id]
        self._add(load, self._last_kw[load.id])
        self.schedules[load.id] = schedule
        outcome = load.assess(schedule, self.site)
        self._own_cost[load.id] = (
            outcome.discomfort + outcome.penalty + self.tie_breaks.cost(load, schedule)
        )
        if load.has_own_meter:
            self._own_cost[load.id] += load.own_bill(schedule.power_kw, self.site).sum()

    def lift(self, load: Load) -> None:
        """Take a load's schedule, or what was expected of it, off the partial plan."""
        if load.id in self._pending_kw:
            self.grid_kw = self.grid_kw - self._pending_kw.pop(load.id)
        if self.schedules.pop(load.id, None) is not None:
            self._add(load, -self._last_kw[load.id])
            del self._own_cost[load.id]

    def excess_cost(self, over_kw: Floats) -> Floats:
        """Price power above the limit beyond anything that it could gain."""
        cost: Floats = 1e3 * self.site.shortfall_penalty * (over_kw - 10 * TOLERANCE).clip(min=0)
        return cost

    def added_cost(self, load: Load, kw: Floats, *, occupying: bool = False) -> Floats:
        """Return what each draw (rows) adds in each slot, given the surplus that is left.

        An `occupying` load counts as on even where it draws nothing.
        """
        site = self.site
        per_kw = self.tie_breaks.early_per_kw + self.jitter * site.hours
        if load.has_own_meter:
            added = load.own_bill(kw, site) + per_kw * kw
        else:
            rows_kw = np.vstack([np.zeros(kw.shape[1]), kw])
            self.view_meter(load, self.grid_kw, float(kw.max()))
            cost = self._slot_cost(self.grid_kw + rows_kw, (rows_kw > 0) & load.is_car)
            added = cost[1:] - cost[0] + per_kw * kw
        if site.import_limit_kw is not None:
            if self._pending_kw:
                # Taking room that a load still to come relies on is allowed, at a price.
                crowding_kw = np.clip(self.grid_kw + kw - self.limit_kw, 0, kw)
                added += site.typical_price * site.hours * crowding_kw
            over_kw = np.clip(kw - self.room_kw - self._yielding_kw(), 0, kw)
            added[over_kw > TOLERANCE] = np.inf
        for circuit in self.problem.circuits_of(load):
            used_kw = circuit.used_kw(load, kw, site)
            room_kw, others_on = self._beside(circuit, load)
            closed = (used_kw > 0) & (used_kw > room_kw + TOLERANCE)
            if circuit.exclusive:
                closed |= others_on & (occupying | (kw > 0))
            added[closed] = np.inf
        for circuit in self.problem.circuits:
            if circuit.rivals([load]):
                room_kw = self._beside(circuit, load, kw)[0]
                was_room_kw = self._beside(circuit, load, 0)[0]
                added[room_kw < np.minimum(was_room_kw, 0) - TOLERANCE] = np.inf
        return added

    def _power_kw(self, load: Load) -> Floats:
        placed = self.schedules.get(load.id)
        return placed.power_kw if placed else self.problem.held_kw[load.id]

    def _beside(
        self, circuit: Circuit, load: Load, rival_kw: Floats | float = 0
    ) -> tuple[Floats, Mask]:
        """Return what a circuit's other members leave, and when any is on. A battery yields.

        If the load is no member, `rival_kw` is what it takes of their surplus.
        """
        rivals = (other for other in circuit.rivals(self.problem.loads) if other.id != load.id)
        room_kw = circuit.most_kw(self.site, rival_kw + sum(map(self._power_kw, rivals)))
        others_on = np.zeros(self.site.slots, dtype=bool)
        for other in self.problem.members(circuit):
            if other.id == load.id or other.continuous:
                continue
            placed = self.schedules.get(other.id)
            power_kw = self._power_kw(other)
            room_kw = room_kw - circuit.used_kw(other, power_kw, self.site)
            if circuit.exclusive:
                others_on |= (placed.levels if placed else power_kw) > 0
        return room_kw, others_on

    def charging_room_kw(self, battery: Load) -> Floats:
        """Return what its circuits leave a battery to charge with."""
        most_kw = np.full(self.site.slots, np.inf)
        for circuit in self.problem.circuits_of(battery):
            if share := float(circuit.share(battery.id, 0)):
                room_kw = self._beside(circuit, battery)[0].clip(min=0)
                most_kw = np.minimum(most_kw, room_kw / share + circuit.free_kw(self.site))
        return most_kw

    def _yielding_kw(self) -> Floats | float:
        """Return what the buffer could free in any one slot, by not charging or discharging."""
        if self.buffer is None or self.problem.mode_battery:
            return 0.0
        battery = self.buffer[0]
        power_kw = self.schedules[battery.id].power_kw
        return np.maximum(power_kw + battery.spare_kw(power_kw, self.site) * self.lean, 0)

    def _slot_cost(self, grid_kw: Floats, car_on: Mask) -> Floats:
        if not self.blur_kw:
            return self._buffered_cost(grid_kw, car_on)
        spread_kw = self.blur_kw * np.array([-1, -1 / 3, 1 / 3, 1])[:, None, None]
        return np.asarray(self._buffered_cost(grid_kw + spread_kw, car_on).mean(axis=0))

    def _buffered_cost(self, grid_kw: Floats, car_on: Mask) -> Floats:
        if self.buffer is None:
            return self.meter.cost(grid_kw)
        battery, worth = self.buffer
        without_kw = grid_kw - self.schedules[battery.id].power_kw
        choices_kw = battery.choices_kw(self, without_kw, car_on | self.car_on)
        costs = self.meter.cost(without_kw + choices_kw)
        costs -= worth * battery.change_kwh(choices_kw, self.site)
        if battery.wear_cost:
            costs += battery.wear(choices_kw, self.site)
        return np.asarray(costs.min(axis=0))

    def objective(self) -> float:
        """Return what the placed schedules cost in all (eq. 32), with the small preferences."""
        money = self.site.bill(self._firm_kw) + self.excess_cost(self._firm_kw - self.limit_kw)
        return float(
            money.sum() + self.site.peak_cost(self._firm_kw) + sum(self._own_cost.values())
        )
