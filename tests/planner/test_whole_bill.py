"""Each term of the bill on a case that can be checked by hand, by search and by the MILP."""

from random import Random

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from custom_components.slotwise.planner import Method, Problem, ProblemError, solve
from tests.planner.build import battery, car, cycle, peak, plan, power, problem, room, switched

both = pytest.mark.parametrize("method", ["full", "exact"])
ALL_MODES = ["self_use", "hold", "charge", "discharge"]


def modes(result):
    return result.loads["battery"].schedule.levels.tolist()


@both
@pytest.mark.parametrize("more", [{}, {"modes": ALL_MODES}], ids=["free", "modes"])
@pytest.mark.parametrize(("wear_cost", "kw"), [(0.19, 2), (0.25, 0)])
def test_a_battery_cycles_only_if_the_spread_pays_the_wear(method, more, wear_cost, kw):
    result = plan([0.1, 0.32], battery(wear_cost=wear_cost, **more), base_load_kw=2, method=method)
    assert power(result, "battery") == approx([kw, -kw])
    assert result.objective == approx(0.84 - kw * (0.22 - wear_cost))


@both
@pytest.mark.parametrize("more", [{}, {"modes": ALL_MODES}], ids=["free", "modes"])
def test_energy_left_at_the_end_has_a_value(method, more):
    result = plan([0.1, 0.15, 0.3], battery(final_price=0.2, **more), base_load_kw=1, method=method)
    assert power(result, "battery") == approx([2, 2, -1])
    assert result.objective == approx(0.3 + 0.45 - 3 * 0.2)


@both
def test_without_controls_it_only_follows_the_house_and_loads_plan_around_that(method):
    # At 0.1 the pump would drain what is worth 0.5 an hour later, so it waits for 0.2.
    result = plan(
        [0.1, 0.5, 0.2],
        battery(1, modes=["self_use"]),
        switched(1),
        base_load_kw=[0, 1, 0],
        method=method,
    )
    assert (power(result, "pump"), power(result, "battery")) == ([0, 0, 1], approx([0, -1, 0]))


@both
def test_it_holds_for_a_dearer_hour_but_cannot_charge_without_the_mode(method):
    result = plan(
        [0.1, 0.5, 0.5], battery(1, modes=ALL_MODES[:2]), base_load_kw=[1, 1, 0], method=method
    )
    assert (modes(result)[0], power(result, "battery")) == (1, approx([0, -1, 0]))


def test_self_use_is_preferred_where_it_is_as_good():
    spec = battery(2, modes=ALL_MODES, adjustable=["charge"], final_price=0.3)
    result = plan([0.3] * 6, spec, base_load_kw=1, pv_kw=[0, 2, 2, 0, 0, 0])
    assert modes(result) == [0] * 6


@both
@pytest.mark.parametrize(("spare_cars", "kw"), [(False, -2), (True, 0)])
def test_it_feeds_the_car_only_if_it_may(method, spare_cars, kw):
    spec = battery(4, modes=ALL_MODES[:2], spare_cars=spare_cars)
    assert power(plan([0.3], spec, car(3, 3, [3]), method=method), "battery") == approx([kw])


@both
def test_it_sells_only_with_the_discharge_mode(method):
    sold = [
        power(
            plan([0.6], battery(4, modes=ALL_MODES[:count]), export_price=0.5, method=method),
            "battery",
        )
        for count in (3, 4)
    ]
    assert sold == [approx([0]), approx([-2])]


@both
def test_cheap_slots_dear_peak(method):
    result = plan(
        [0.05] * 2 + [0.1] * 6,
        car(24, 24, [2, 3, 4, 5, 8, 11]),
        base_load_kw=1,
        peaks=[peak(8, 6, 8)],
        method=method,
    )
    assert (max(power(result, "car")), result.peak_cost) == (5, 0)
    assert result.loads["car"].cost.sum() == approx(1.9)


@both
def test_a_peak_that_cannot_be_avoided_is_as_low_as_can_be(method):
    loads = car(16, 16, [2, 3, 4, 5, 8, 11]), switched(2, power_kw=2)
    result = plan([0.05, 0.1, 0.2, 0.3], *loads, peaks=[peak(8, 2, 4)], method=method)
    assert (result.grid_kw.tolist(), result.peak_cost) == ([5] * 4, approx(24))


@both
def test_a_peak_is_set_where_it_pays(method):
    result = plan([0.05, 1], car(8, 8, [4, 8]), peaks=[peak(0.5, 4, 2)], method=method)
    assert (power(result, "car"), result.objective) == ([8, 0], approx(2.4))


@both
def test_a_large_load_runs_for_part_of_each_hour_of_an_hourly_peak(method):
    fee = peak(8, 5.5, 12, size=4)
    result = plan(
        [0.1] * 4 + [0.2] * 8, car(11, 11, [11]), slot_minutes=15, peaks=[fee], method=method
    )
    assert (sum(power(result, "car")[:4]), result.peak_cost) == (22, 0)


@both
def test_weights_and_what_the_running_interval_has_used_count(method):
    fee = peak(8, 3, 3)
    fee["intervals"][0]["used_kwh"] = 2
    fee["intervals"][2]["weight"] = 0.5
    result = plan([0.1, 0.2, 0.3], car(10, 10, [1, 2, 3, 6]), peaks=[fee], method=method)
    assert power(result, "car") == [1, 3, 6]


@both
def test_a_battery_shaves_a_peak(method):
    spec = battery(2, modes=ALL_MODES[:2])
    result = plan([0.4, 0.1], spec, base_load_kw=[2, 5], peaks=[peak(8, 3, 2)], method=method)
    assert result.grid_kw.tolist() == approx([2, 3])


@both
def test_a_circuit_limits_or_excludes(method):
    loads = switched(1, power_kw=2), switched(1, name="other"), cycle([1])
    for rule, most_kw in (({}, 4), ({"limit_kw": 3}, 3), ({"exclusive": True}, 2)):
        circuit = {"members": ["pump", "other", "washer"], **rule}
        assert (
            plan([0.1, 0.2, 0.3], *loads, circuits=[circuit], method=method).grid_kw[0] == most_kw
        )


@both
def test_extras_are_taken_only_below_their_price_with_pv_at_the_export_price(method):
    pump = switched(1, extra_price=0.1)
    pump["windows"][0]["extra_slots"] = 3
    site = {"pv_kw": [0, 0, 0, 1, 0.5], "export_price": 0.08, "method": method}
    assert power(plan([0.05, 0.09, 0.11, 0.3, 0.3], pump, **site), "pump") == [1, 1, 0, 1, 0]
    ev = car(2, 2, [1, 2], extra_kwh=3, extra_price=0.1)
    assert power(plan([0.05, 0.09, 0.11, 0.3, 0.3], ev, **site), "car") == [2, 2, 0, 1, 0]


@both
@pytest.mark.parametrize(("curtail", "cost", "curtailed_kw"), [(False, 0.12, 0), (True, 0, 1)])
def test_negative_export_price(method, curtail, cost, curtailed_kw):
    site = {"pv_kw": [0, 3, 3, 0], "export_price": -0.06, "curtail": curtail}
    result = plan([0.2] * 4, switched(2, power_kw=2), method=method, **site)
    assert (power(result, "pump"), result.cost.sum()) == ([0, 2, 2, 0], approx(cost))
    assert result.curtailed_kw.max() == curtailed_kw


@both
def test_power_beyond_the_export_limit_is_free(method):
    site = {"pv_kw": [0, 2, 5], "export_price": 0.1, "export_limit_kw": 3}
    result = plan([0.01, 0.3, 0.3], switched(1), method=method, **site)
    assert (power(result, "pump"), result.grid_kw.tolist()) == ([0, 0, 1], [0, -2, -3])
    assert result.cost.sum() == approx(-0.5)


def test_two_batteries_cannot_both_follow_the_house():
    with pytest.raises(ProblemError, match="only battery"):
        plan([1], battery(modes=["self_use"]), battery(id="other"))


def whole_house(seed, slots=12):
    random = Random(seed)
    spec = battery(
        random.uniform(0, 6),
        0,
        6,
        3,
        0.95,
        wear_cost=0.02,
        final_price=0.15,
        spare_cars=random.random() < 0.5,
        modes=["self_use", *random.sample(ALL_MODES[1:], random.randint(0, 3))],
        adjustable=random.sample(ALL_MODES[2:], random.randint(0, 2)),
    )
    heated = room(20, [(2, 30)], [(0, slots, 18, 24)], 30)
    loads = [
        spec,
        car(12, 14, [2, 4, 7], extra_kwh=4, extra_price=0.1),
        switched(3),
        cycle([2, 1]),
        heated,
    ]
    return problem(
        [random.uniform(-0.05, 0.5) for _ in range(slots)],
        *loads[: random.randint(3, 5)],
        pv_kw=[max(random.uniform(-5, 7), 0) for _ in range(slots)],
        base_load_kw=[random.uniform(0.2, 2) for _ in range(slots)],
        outdoor_c=10,
        export_price=random.choice([-0.03, 0.07]),
        export_limit_kw=random.choice([None, 2]),
        import_limit_kw=random.choice([None, 8]),
        curtail=random.random() < 0.5,
        peaks=[peak(random.choice([0.3, 5]), random.uniform(1, 5), slots, 2, 120)][: seed % 3],
    )


@pytest.mark.parametrize("seed", range(12))
def test_all_terms_together_give_checked_plans_that_the_milp_bounds(seed):
    task = Problem.from_json(Problem.from_json(whole_house(seed, 8)).to_json())
    exact = solve(task, Method.EXACT)
    assert exact.objective == approx(exact.bound, abs=0.01)
    for method in (Method.FULL, Method.PAPER):
        result = solve(task, method)
        assert result.bound - 1e-6 <= exact.objective <= result.objective + 0.01
        shares = sum(load.cost for load in result.loads.values())
        assert np.allclose(shares + task.site.cost(task.site.unmanaged_kw), result.cost)


@pytest.mark.parametrize(("size", "minutes"), [(1, 5), (3, 15), (12, 60)])
def test_a_peak_and_a_battery_on_a_grid_too_fine_to_relax(size, minutes):
    loads = car(24, 25, [2, 3, 4, 5, 11], end=96), battery(modes=ALL_MODES[:2])
    fee = peak(8, 6, 432, size, minutes)
    result = plan([0.05] * 24 + [0.1] * 408, *loads, slot_minutes=5, base_load_kw=1, peaks=[fee])
    assert (result.peak_cost, result.degraded) == (approx(0, abs=1e-6), False)
    assert result.loads["car"].cost.sum() == approx(1.9, abs=0.02)
