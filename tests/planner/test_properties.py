"""Random small problems, against brute force, the MILP and the LP bound."""

from itertools import product
from random import Random

import numpy as np
import pytest

from custom_components.slotwise.planner import Cycle, Method, Problem, solve
from custom_components.slotwise.planner.plan import InvalidPlanError, check
from tests.planner.build import battery, car, cycle, problem, room, switched


def random_load(rng, slots, name, loads):
    start = rng.randrange(slots // 2)
    window = {"start": start, "end": rng.randint(start + 1, slots), "name": name}
    held = {"held": [rng.randint(0, 1)]} if rng.random() < 0.3 else {}
    match rng.randrange(4):
        case 0:
            runs = {"min_on_slots": rng.choice([1, 1, 2]), "min_off_slots": rng.choice([1, 1, 2])}
            return switched(
                rng.choice([1, 2, 2.5]), power_kw=rng.choice([1, 2, 3]), **window, **runs, **held
            )
        case 1:
            leaders = [load["id"] for load in loads if load["kind"] == "cycle"]
            profile_kw = [rng.choice([0.2, 1, 2]) for _ in range(rng.randint(1, 2))]
            return cycle(
                profile_kw, after=rng.choice([None, *leaders]), runs=rng.choice([1, 1, 2]), **window
            )
        case 2:
            need_kwh = rng.uniform(1, 5)
            return car(
                need_kwh, need_kwh + 2, rng.choice([[2], [1, 2]]), efficiency=0.9, **window, **held
            )
        case _:
            band = (start, slots, 18, 23, 20)
            return room(
                rng.uniform(18, 22),
                [(rng.choice([1, 2]), 40)],
                [band],
                comfort_price=0.05,
                name=name,
                **held,
            )


def random_problem(seed, slots, count, *more):
    rng = Random(seed)
    loads = []
    for index in range(count):
        loads.append(random_load(rng, slots, f"load{index}", loads))

    def series(low, high):
        return [round(rng.uniform(low, high), 3) for _ in range(slots)]

    site = {
        "export_price": series(-0.05, 0.15),
        "pv_kw": [max(kw, 0) for kw in series(-2, 3)],
        "base_load_kw": series(0, 1),
        "pv_cost": rng.choice([0, 0.03]),
        "import_limit_kw": rng.choice([None, 3.5, 5]),
        "first_slot_minutes": rng.choice([None, None, 25]),
    }
    return Problem.from_json(problem(series(-0.05, 0.5), *loads, *more, **site))


def every_schedule(load, site):
    if isinstance(load, Cycle):
        choices = product([*np.eye(site.slots), np.zeros(site.slots)], repeat=load.runs)
        last = site.slots - len(load.profile_kw)
        return [
            load.decode(np.array(runs), site)
            for runs in choices
            if not np.array(runs)[:, last + 1 :].any()
        ]
    schedules = (
        load.schedule(np.array(levels))
        for levels in product(range(len(load.draws_kw)), repeat=site.slots)
    )
    return [schedule for schedule in schedules if not load.errors({load.id: schedule}, site)]


def brute_force(whole):
    least = np.inf
    for schedules in product(*(every_schedule(load, whole.site) for load in whole.loads)):
        try:
            plan = check(
                whole, {load.id: item for load, item in zip(whole.loads, schedules, strict=True)}
            )
        except InvalidPlanError:
            continue
        least = min(least, plan.objective)
    return least


@pytest.mark.parametrize("seed", range(30))
def test_against_brute_force(seed):
    whole = random_problem(seed, 4, 2)
    least = brute_force(whole)
    assert solve(whole, Method.EXACT).objective == pytest.approx(least, rel=2e-4, abs=1e-4)
    assert least - 1e-6 <= solve(whole).objective <= least + 0.02


@pytest.mark.parametrize("seed", range(40))
def test_valid_above_the_bound_and_near_the_optimum(seed):
    whole = random_problem(seed, 10, 4, *[battery(1, 1, efficiency=0.9)] * (seed % 2))
    full, paper, exact = (solve(whole, method) for method in Method)
    assert not any(plan.degraded for plan in (full, paper, exact))
    assert full.bound - 1e-4 <= full.objective <= paper.objective + 0.01
    # Shortfalls dominate an objective that has any; the MILP stops within 0.01% of it.
    assert full.objective <= exact.objective + 0.1 + 0.001 * abs(exact.objective)
