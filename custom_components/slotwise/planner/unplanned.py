"""What the same needs would cost if nothing looked at prices or at the sun."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from .kinds.mode_battery import BatteryMode, ModeBattery
from .kinds.quota import QuotaLoad
from .kinds.thermal import Thermal
from .load import Load, Schedule
from .plan import Plan
from .problem import Problem
from .solver.partial_plan import PartialPlan


def expected_saving(problem: Problem, plan: Plan, watched: Collection[str] = ()) -> float:
    """Return by how much a plan is cheaper over its horizon.

    At one price for all energy, work begins as soon as it may, and rooms are kept as warm.
    A load that is only `watched` saves nothing.
    """
    site = problem.site
    flat = np.full(site.slots, site.typical_price)
    blind_site = replace(
        site,
        import_price=flat,
        export_price=flat,
        caution=None,
        export_limit_kw=None,
        pv_cost=0,
        peaks=(),
        allowances=(),
        netting=(),
    )
    loads = tuple(_left_alone(load, tuple(flat)) for load in problem.loads)
    blind = Problem(blind_site, loads, None, problem.circuits)
    partial = PartialPlan(blind)
    planned = {load_id: item.schedule for load_id, item in plan.loads.items()}
    for load in sorted(blind.ordered, key=lambda load: load.continuous):
        as_planned = load.id in watched and not load.continuous
        partial.place(load, planned[load.id] if as_planned else load.respond(partial))
    return _bill(problem, partial.schedules) - _bill(problem, planned)


def _left_alone(load: Load, flat: tuple[float, ...]) -> Load:
    if load.has_own_meter:
        load = replace(load, import_price=flat)
    if isinstance(load, ModeBattery):
        return replace(load, modes=(BatteryMode.SELF_USE.key,), held=(), mode=0)
    return replace(load, extra_price=None) if isinstance(load, QuotaLoad) else load


def _bill(problem: Problem, schedules: dict[str, Schedule]) -> float:
    """Add peak fees and wear, and take off the worth of extras and of what is left in a battery."""
    site = replace(problem.site, caution=None)
    main_kw = problem.main_kw(schedules)
    bill = sum(problem.own_bills(schedules).values(), site.bill(main_kw))
    own_costs = sum(
        load.assess(schedules[load.id], site).discomfort
        for load in problem.loads
        if not isinstance(load, Thermal)
    )
    return float(bill.sum() + site.peak_cost(main_kw) + own_costs)
