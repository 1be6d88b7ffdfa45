"""Peak steps, allowances, netting and own meters: by hand, and against the MILP."""

from random import Random

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from custom_components.slotwise.planner import Method, Problem, ProblemError, solve
from custom_components.slotwise.planner.unplanned import expected_saving
from tests.planner.build import battery, car, cycle, peak, plan, power, problem, room, switched

both = pytest.mark.parametrize("method", ["full", "exact"])
ELVIA = {0: 150, 2: 250, 5: 420, 10: 585}
ALL_MODES = ["self_use", "hold", "charge", "discharge"]


def stepped(fees, slots, free_kw=None, size=1, minutes=60):
    steps = [{"from_kw": kw, "fee": fee} for kw, fee in fees.items()]
    return peak(None, free_kw, slots, size, minutes) | {"steps": steps}


def allowance(slots, free_kwh, price, **more):
    return {"slots": list(slots), "free_kwh": free_kwh, "price": price, **more}


def netted(slots, size):
    return [{"start": start, "end": start + size} for start in range(0, slots, size)]


@both
@pytest.mark.parametrize(
    ("free_kw", "dear", "car_kw", "fee"),
    [
        (None, 2, [3, 3, 2, 0], 250),
        (2.5, 2, [3, 3, 2, 0], 0),
        (5, 2, [8, 0, 0, 0], 0),
        (2.5, 40, [8, 0, 0, 0], 170),
    ],
)
def test_it_uses_a_step_and_goes_up_one_if_that_pays(method, free_kw, dear, car_kw, fee):
    # With the house, 4 kW for the car would just reach the step at 5.
    result = plan(
        [1, dear, dear + 1, dear + 2],
        car(8, 8, [2, 3, 4, 8]),
        base_load_kw=1,
        peaks=[stepped(ELVIA, 4, free_kw)],
        method=method,
    )
    assert (power(result, "car"), result.peak_cost) == (car_kw, fee)


def test_the_ceiling_is_the_highest_peak_for_the_same_money():
    fees = [stepped(ELVIA | {3: 250}, 1), peak(8, 2, 1)]
    steps, linear = Problem.from_json(problem([1], peaks=fees)).site.peaks
    ceilings_kw = [steps.ceiling_kw(kw) for kw in (0, 2, 4.9995, 5, 10)]
    assert ceilings_kw == approx([1.999, 4.999, 4.9995, 9.999, np.inf])
    assert linear.ceiling_kw(3.3) == 3.3


@both
@pytest.mark.parametrize("more", [{}, {"modes": ALL_MODES[:2]}], ids=["free", "modes"])
def test_a_battery_keeps_the_house_under_a_step(method, more):
    site = {"base_load_kw": [4, 6], "peaks": [stepped(ELVIA, 2, 3)]}
    assert plan([2, 1], battery(2, **more), method=method, **site).peak_cost == 0


@both
def test_two_fees_hold_at_once(method):
    fees = [stepped(ELVIA, 4, 5), peak(50, 3, 2)]
    result = plan([1, 2, 3, 4], car(18, 18, [3, 9, 12]), peaks=fees, method=method)
    assert (power(result, "car"), result.peak_cost) == ([3, 3, 9, 3], 0)


@both
@pytest.mark.parametrize(("later", "free_kwh", "cost"), [(0.4, 33, 9 * 0.3), (0.1, 22, 1.1)])
def test_a_car_pays_beyond_the_free_hours_allowance_or_moves(method, later, free_kwh, cost):
    free_hours = [allowance(range(3), 24, 0.3)]
    result = plan([0, 0, 0, later], car(33, 33, [11]), allowances=free_hours, method=method)
    assert sum(power(result, "car")[:3]) == free_kwh
    assert (result.cost.sum(), result.loads["car"].cost.sum()) == approx((cost, cost))


@both
def test_a_load_takes_the_export_that_would_be_charged_for(method):
    site = {"pv_kw": [3, 3, 0], "export_price": 0.05, "method": method}
    site["allowances"] = [allowance([0, 1], 4, 0.1, export=True)]
    result = plan([0.3, 0.3, 0.02], switched(2, power_kw=2), **site)
    assert (power(result, "pump")[2], result.cost.sum()) == (2, approx(0.04 - 0.2))


@both
@pytest.mark.parametrize(("past_kwh", "cost"), [(0, 0.6), (-1, 0.4), (-5, 0.2), (1, 0.6)])
def test_three_in_and_one_out_is_billed_as_two(method, past_kwh, cost):
    site = {"base_load_kw": [6, 0], "pv_kw": [0, 2], "export_price": 0.1, "slot_minutes": 30}
    hour = {"start": 0, "end": 2, "net_kwh": past_kwh}
    result = plan([0.2, 0.4], netting=[hour], method=method, **site)
    assert (result.cost.sum(), result.bound) == approx((cost, cost))


@both
def test_netting_lets_a_large_load_run_on_a_small_surplus(method):
    site = {"pv_kw": [1] * 4 + [0] * 4, "slot_minutes": 15, "netting": netted(8, 4)}
    result = plan([0.3] * 4 + [0.1] * 4, switched(2, power_kw=4), method=method, **site)
    assert (sum(power(result, "pump")[:4]), result.cost.sum()) == (4, approx(0.1))


@both
def test_a_load_on_its_own_meter_gets_no_sun_or_battery_and_sets_no_peak(method):
    result = plan(
        [0.3] * 3,
        switched(1, power_kw=3, import_price=[0.25, 0.2, 0.22]),
        battery(4, modes=["self_use"], power_kw=1),
        pv_kw=[4, 0, 0],
        peaks=[peak(8, 0, 3)],
        allowances=[allowance(range(3), 0, 1)],
        method=method,
    )
    assert (power(result, "battery"), result.grid_kw.tolist()) == ([0, 0, 0], [-4, 3, 0])
    assert (result.objective, result.loads["pump"].cost.sum()) == approx((0.6, 0.6))
    assert result.main_kw.tolist() == [-4, 0, 0]


@both
@pytest.mark.parametrize(
    "rule", [{"import_limit_kw": 4}, {"circuits": [{"members": ["pump", "car"], "limit_kw": 4}]}]
)
def test_a_load_on_its_own_meter_shares_the_limits(method, rule):
    loads = switched(1, power_kw=3, import_price=[0.1, 0.15]), car(3, 3, [3])
    result = plan([0.1, 0.3], *loads, method=method, **rule)
    assert (power(result, "pump"), power(result, "car")) == ([0, 3], [3, 0])


def test_the_expected_saving_is_at_the_own_meters_price():
    task = Problem.from_json(problem([0.1, 0.3], switched(1, import_price=[0.25, 0.2])))
    assert expected_saving(task, solve(task)) == approx(0.05)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"peaks": [stepped({}, 2)]}, "steps is empty"),
        ({"peaks": [stepped({0: 5, 2: 4}, 2)]}, "fee that falls at 2 kW"),
        ({"peaks": [stepped(ELVIA, 2) | {"price": 1}]}, "only one of them"),
        ({"allowances": [allowance([2], 1, 1)]}, r"slots\[0\] must be from 0 to 1"),
        ({"allowances": [allowance([1, 1], 1, 1)]}, "names a slot twice"),
        ({"allowances": [allowance([], 1, 1)]}, "slots is missing or empty"),
        ({"netting": netted(2, 2) * 2}, r"netting\[1\]: start must begin"),
        ({"loads": [switched(1, import_price=[1])]}, "import_price has 1 values for 2 slots"),
        ({"loads": [battery(import_price=[1, 1])]}, "a battery cannot have its own"),
    ],
)
def test_a_wrong_tariff_is_refused_with_the_cause(more, cause):
    with pytest.raises(ProblemError, match=cause):
        Problem.from_json(problem([1, 1]) | more)


def random_house(seed, terms, slots=8):
    random = Random(seed)

    def series(low, high):
        return [round(random.uniform(low, high), 3) for _ in range(slots)]

    loads = [
        car(6, 8, [2, 4, 7]),
        switched(3, power_kw=2),
        cycle([2, 1]),
        room(20, [(2, 30)], [(0, slots, 19.5, 24)], 15),
    ]
    site = {}
    if "meter" in terms:
        random.choice(loads)["import_price"] = series(0.05, 0.3)
    if "steps" in terms:
        fees = {0: 1, 2.5: 1.3, 4: 1.8, 7: 1.8 + random.choice([0.1, 3])}
        site["peaks"] = [stepped(fees, slots, random.choice([0, 3]), 2), peak(0.2, 3, 4, 1, 30)]
    if "allowances" in terms:
        site["allowances"] = [
            allowance(range(1, slots - 2), random.uniform(1, 6), random.choice([0.3, 0.1, -0.03])),
            allowance(range(slots // 2), random.uniform(0, 1), 0.1, export=True),
        ]
    if "netting" in terms:
        site["netting"] = netted(slots, random.choice([2, 4]))
        site["netting"][0]["net_kwh"] = random.uniform(-1, 1)
    more = random.choice([{}, {"modes": ALL_MODES, "adjustable": ["charge"]}])
    return problem(
        series(0, 0.5),
        *loads,
        *[battery(2, efficiency=0.95, final_price=0.15, **more)] * (seed % 2),
        slot_minutes=30,
        pv_kw=[max(kw, 0) for kw in series(-5, 7)],
        base_load_kw=series(0.2, 2),
        outdoor_c=10,
        export_price=random.choice([-0.03, 0.07, 0.07]),
        export_limit_kw=random.choice([None, 2]),
        import_limit_kw=random.choice([None, 8]),
        curtail=random.random() < 0.5,
        **site,
    )


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "terms", ["steps", "allowances", "netting", "meter", "steps allowances netting meter"]
)
def test_random_houses_come_near_the_milp(terms, seed):
    task = Problem.from_json(Problem.from_json(random_house(seed, terms)).to_json())
    exact = solve(task, Method.EXACT)
    result = solve(task)
    assert exact.objective == approx(exact.bound, abs=2e-3)
    assert result.bound - 1e-6 <= exact.objective <= result.objective + 2e-3
    # A battery with modes makes poor use of the room under a mean over several slots.
    assert result.objective <= exact.objective + (0.2 if "steps" in terms else 0.1)
    shares = sum(load.cost.sum() for load in result.loads.values())
    assert shares + task.site.bill(task.site.unmanaged_kw).sum() == approx(result.cost.sum())


def test_all_terms_on_a_grid_too_fine_to_relax():
    result = plan(
        [0.05] * 24 + [0.1] * 264,
        car(24, 25, [2, 3, 4, 11]),
        switched(12, end=288, import_price=[0.3] * 276 + [0.2] * 12),
        slot_minutes=5,
        peaks=[stepped(ELVIA, 288, 3, 12)],
        allowances=[allowance(range(24), 6, 0.2)],
        netting=netted(288, 12),
    )
    assert (result.peak_cost, result.degraded) == (0, False)
    assert result.cost.sum() == approx(6 * 0.05 + 18 * 0.1 + 0.2, abs=0.02)
