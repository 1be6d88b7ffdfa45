"""A finished plan. The only way to get one is through the check."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .fields import to_json
from .load import Outcome, Schedule
from .problem import Problem
from .site import TOLERANCE, Floats, Site


class InvalidPlanError(Exception):
    """An error for schedules that break a hard rule."""


@dataclass(frozen=True, eq=False)
class LoadPlan:
    """One load's schedule, what comes of it, and its share of each slot's cost."""

    schedule: Schedule
    outcome: Outcome
    cost: Floats

    def to_json(self) -> dict[str, Any]:
        """Write the load's part of a plan file."""
        schedule = self.schedule
        data = {
            "power_kw": schedule.power_kw.tolist(),
            "shortfalls": to_json(self.outcome.shortfalls),
        }
        if schedule.starts:
            data |= {"start": schedule.starts[0], "starts": list(schedule.starts)}
        if self.outcome.temperature_c is not None:
            data |= {
                "mode": schedule.levels.tolist(),
                "temperature_c": self.outcome.temperature_c.round(3).tolist(),
            }
        if self.outcome.soc_kwh is not None:
            data["level_kwh"] = self.outcome.soc_kwh.round(3).tolist()
        return data


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    """A schedule for each load. Costs are those after rounding, never of the relaxation."""

    loads: Mapping[str, LoadPlan]
    # The whole connection's power, and that without the loads that have their own meter.
    grid_kw: Floats
    main_kw: Floats
    curtailed_kw: Floats
    cost: Floats
    # The fees for new peaks, which belong to no one slot.
    peak_cost: float
    objective: float
    # No plan can have a lower objective than this.
    bound: float | None = None
    # The solver failed or time ran out: the plan is valid, but may cost more than it need.
    degraded: bool = False
    solver_error: str | None = None
    seconds: float = 0.0

    def to_json(self) -> dict[str, Any]:
        """Write a plan file."""
        return {
            "loads": {load_id: load.to_json() for load_id, load in self.loads.items()},
            "cost": float(self.cost.sum()),
            "peak_cost": self.peak_cost,
            "curtailed_kw": self.curtailed_kw.round(3).tolist(),
            "objective": self.objective,
            "bound": self.bound,
            "degraded": self.degraded,
            "seconds": self.seconds,
        }


def check(problem: Problem, schedules: Mapping[str, Schedule]) -> Plan:
    """Verify and price schedules from the problem alone, without the solver's word."""
    site = problem.site
    own_bills = problem.own_bills(schedules)
    # A battery follows the main meter, so it must not see the other meters' loads.
    on_main = {key: item for key, item in schedules.items() if key not in own_bills}
    errors = [
        f"{load.id} {error}"
        for load in problem.loads
        for error in load.errors(on_main if load.continuous else schedules, site)
    ]
    managed_kw = sum((item.power_kw for item in schedules.values()), np.zeros(site.slots))
    grid_kw = site.unmanaged_kw + managed_kw
    if not (grid_kw <= problem.limit_kw + 100 * TOLERANCE).all():
        errors.append("the import limit is exceeded")
    errors.extend(
        "a circuit is overloaded"
        for circuit in problem.circuits
        if circuit.broken_by(problem.loads, schedules, problem.held_kw, site)
    )
    if errors:
        raise InvalidPlanError("; ".join(errors))
    billed = replace(site, caution=None)
    main_kw = problem.main_kw(schedules)
    apart = sum(own_bills.values())
    shares = _shares(problem, schedules, billed) | own_bills
    loads = {}
    for load in problem.loads:
        schedule = schedules[load.id]
        loads[load.id] = LoadPlan(schedule, load.assess(schedule, site), shares[load.id])
    own_cost = sum(item.outcome.discomfort + item.outcome.penalty for item in loads.values())
    return Plan(
        loads=loads,
        grid_kw=grid_kw + (curtailed_kw := site.curtailed_kw(main_kw)),
        main_kw=main_kw + curtailed_kw,
        curtailed_kw=curtailed_kw,
        peak_cost=(peak_cost := site.peak_cost(main_kw)),
        cost=billed.bill(main_kw) + apart,
        objective=float((site.bill(main_kw) + apart).sum() + peak_cost + own_cost),
    )


def _shares(problem: Problem, schedules: Mapping[str, Schedule], site: Site) -> dict[str, Floats]:
    """Share out by power what the loads add to each slot's bill, and then what batteries change."""
    shares = dict[str, Floats]()
    grid_kw = site.unmanaged_kw
    for batteries in (False, True):
        group = {
            load.id: schedules[load.id].power_kw
            for load in problem.loads
            if load.continuous == batteries and not load.has_own_meter
        }
        with_kw = sum(group.values(), grid_kw)
        moved_kw = np.maximum(sum(map(np.abs, group.values())), TOLERANCE)
        per_kw = (site.cost(with_kw) - site.cost(grid_kw)) / moved_kw
        for layer in site.pool_layers:
            added = layer.sums(layer.cost(with_kw) - layer.cost(grid_kw))
            per_kw += added * site.hours / layer.sums(moved_kw * site.hours)
        grid_kw = with_kw
        shares |= {load_id: per_kw * np.abs(power_kw) for load_id, power_kw in group.items()}
    return shares
