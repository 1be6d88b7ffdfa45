"""What the full method adds: ties, stability, limits and the fallback."""

import sys
from unittest.mock import patch

import numpy as np
import pytest

from custom_components.slotwise.planner import Method, Problem, ProblemError, solve
from tests.planner.build import (
    battery,
    car,
    cycle,
    plan,
    power,
    problem,
    room,
    shortfalls,
    switched,
)


def test_equal_prices_give_one_early_run():
    assert power(plan([1] * 6, switched(3)), "pump") == [1, 1, 1, 0, 0, 0]


def test_a_tie_goes_to_fewer_switchings():
    assert power(plan([2, 2, 2, 1, 1, 2], switched(3)), "pump") == [0, 0, 1, 1, 1, 0]


@pytest.mark.parametrize("routine", [True, False])
@pytest.mark.parametrize(
    "load", [cycle([1, 1], name="it"), switched(2, name="it"), car(2, 2, [1], name="it")]
)
@pytest.mark.parametrize(("gain", "start"), [(0.002, 4), (0.30, 1)])
def test_a_start_moves_only_for_a_gain_that_matters(load, gain, start, routine):
    previous = {"power_kw": {"it": [0, 0, 0, 0, 1, 1]}, "routine": routine}
    result = plan([0.6, 0.3 - gain, 0.3, 0.6, 0.3, 0.3, 0.6], load, previous=previous)
    assert power(result, "it").index(1) == start


def test_a_last_plan_that_no_longer_fits_is_mended():
    previous = {"power_kw": {"pump": [1, 1, 1], "gone": [5], "battery": [-9, 9]}, "routine": True}
    site = {"base_load_kw": [0, 2, 0, 0], "import_limit_kw": 2.5, "previous": previous}
    result = plan([1, 1, 2, 3], switched(2, start=1), cycle([1]), battery(max_kwh=0), **site)
    assert (power(result, "pump"), power(result, "washer")) == ([0, 0, 1, 1], [1, 0, 0, 0])


def busy():
    rng = np.random.default_rng(1)
    loads = (
        switched(6, power_kw=3),
        cycle([2, 0.2, 2], end=20),
        car(12, 15, [2, 3, 4], end=16),
        room(20, [(1, 20), (2, 36)], [(0, 24, 18, 23, 20)], comfort_price=0.02),
        battery(2, 2),
    )
    site = {"pv_kw": rng.uniform(0, 4, 24).tolist(), "export_price": 0.05, "import_limit_kw": 5}
    return problem(rng.uniform(0.1, 0.5, 24).tolist(), *loads, **site)


def test_the_same_input_gives_the_same_plan():
    plans = [solve(Problem.from_json(busy())).to_json() | {"seconds": 0} for _ in range(2)]
    assert plans[0] == plans[1]


def test_the_currency_does_not_matter():
    euros = busy()
    forints = busy()
    for key in ("import_price", "export_price"):
        forints[key] = [400 * price for price in forints[key]]
    forints["band_penalty"] *= 400
    forints["loads"][3]["comfort_price"] *= 400
    objectives = [solve(Problem.from_json(document)).objective for document in (euros, forints)]
    assert objectives[1] == pytest.approx(400 * objectives[0], abs=400 * 0.03)


def test_without_the_solver_deadlines_are_still_met():
    with patch.dict(sys.modules, {"pulp": None}):
        sys.modules.pop("custom_components.slotwise.planner.solver.lp", None)
        result = solve(Problem.from_json(busy()))
    assert (result.degraded, "pulp" in result.solver_error) == (True, True)
    assert [shortfalls(result, name) for name in result.loads] == [[]] * 5


def test_the_limit_leaves_no_load_short_that_fits():
    loads = switched(2, name="wide", power_kw=2), switched(2, end=2, name="narrow", power_kw=2)
    result = solve(Problem.from_json(problem([1, 1, 5, 5], *loads, import_limit_kw=3)), seconds=0)
    assert (power(result, "narrow"), power(result, "wide")) == ([2, 2, 0, 0], [0, 0, 2, 2])


def test_a_crowd_of_rooms_shares_a_limit_better_than_rounding():
    rng = np.random.default_rng(2)
    modes = [(1, 30), (2, 55), (1, -20)]
    rooms = [
        room(
            rng.uniform(19, 21),
            modes[: 1 + n % 3],
            [(4, 48, 18, 22, 20)],
            comfort_price=0.05,
            name=f"r{n}",
            held=[n % 2],
        )
        for n in range(12)
    ]
    site = {"slot_minutes": 30, "import_limit_kw": 10.5, "outdoor_c": 3}
    whole = Problem.from_json(
        problem(rng.uniform(0.2, 0.4, 48).tolist(), *rooms, cycle([2, 2]), **site)
    )
    full = solve(whole)
    paper = solve(whole, Method.PAPER)
    assert paper.bound <= full.objective < min(paper.objective, 1.1 * paper.bound)
    assert not any(load.outcome.shortfalls for load in full.loads.values())


def test_fine_slots_are_relaxed_on_a_coarser_grid():
    prices = np.repeat([0.4, 0.1, 0.3, 0.2], 60).tolist()
    loads = (
        switched(45, end=240, min_on_slots=10, held=[0]),
        cycle([1] * 31, end=200, running_kw=[1] * 5),
        car(3, 3.1, [2, 4], end=240),
        room(
            50,
            [(3, 1000)],
            [(0, 240, 45, 65)],
            time_constant_h=100,
            ambient_c=20,
            draw_c=[0.04] * 240,
        ),
        battery(efficiency=0.9),
    )
    result = plan(prices, *loads, slot_minutes=1, first_slot_minutes=0.5)
    assert [sum(power(result, name)[60:120]) for name in ("pump", "washer", "car")] == [45, 31, 180]


@pytest.mark.parametrize(
    ("slots", "loads", "cause"),
    [(5000, 1, "5000 slots"), (1, 501, "501 loads"), (2000, 400, "loads times slots")],
)
def test_too_large_a_problem_is_refused(slots, loads, cause):
    with pytest.raises(ProblemError, match=f"too large: .*{cause}"):
        Problem.from_json(problem([1] * slots, *[{}] * loads))
