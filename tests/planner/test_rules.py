"""Each rule of the model, by every method."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from custom_components.slotwise.planner import Problem, solve
from custom_components.slotwise.planner.plan import InvalidPlanError, check
from tests.planner import build
from tests.planner.build import battery, car, cycle, power, problem, room, shortfalls, switched


@pytest.fixture(params=["full", "paper", "exact"])
def plan(request):
    return partial(build.plan, method=request.param)


def test_run_time_in_each_window(plan):
    windows = [{"start": 0, "end": 3, "slots": 1}, {"start": 4, "end": 7, "slots": 2}]
    result = plan([3, 2, 4, -9, 5, 7, 6], switched(0, windows=windows))
    assert power(result, "pump") == [0, 1, 0, 0, 1, 0, 1]


def test_negative_prices_buy_no_extra_run_time(plan):
    assert power(plan([-1, -3, -2], switched(1)), "pump") == [0, 1, 0]


def test_run_time_is_rounded_up_to_slots(plan):
    assert sum(power(plan([1] * 8, switched(50 / 15), slot_minutes=15), "pump")) == 4


def test_a_partial_first_slot_counts_for_what_is_left_of_it(plan):
    result = plan([1, 3, 2, 4], switched(1.5), first_slot_minutes=30)
    assert (power(result, "pump"), result.cost.sum()) == ([1, 0, 1, 0], 2.5)


def test_held_slots_stand_and_count(plan):
    assert power(plan([9, 1, 3, 2], switched(2, held=[1, 0])), "pump") == [1, 0, 0, 1]


def test_too_little_time_left(plan):
    result = plan([1, 1], switched(5, power_kw=0.6))
    assert (power(result, "pump"), shortfalls(result, "pump")) == (
        [0.6, 0.6],
        [("run_time", 180, "min")],
    )


def test_on_off_loads_do_not_share_a_slot_under_the_limit(plan):
    loads = switched(1, power_kw=2, name="a"), switched(1, power_kw=2, name="b")
    result = plan([0.3, 0.05, 0.1, 0.3], *loads, import_limit_kw=3)
    assert (result.cost.sum(), result.grid_kw.max()) == (pytest.approx(0.30), 2)


def test_nothing_is_added_where_the_house_alone_is_over_the_limit(plan):
    assert power(plan([1, 2], switched(1), base_load_kw=[7, 0], import_limit_kw=5), "pump") == [
        0,
        1,
    ]


def test_the_meter_never_imports_and_exports_at_once(plan):
    result = plan([-0.05, 0.2], switched(1), base_load_kw=1, export_price=0.1)
    assert result.cost.tolist() == pytest.approx([-0.1, 0.2])


def test_export_above_import(plan):
    # Using the sun gives up 0.30; the grid in the other slot costs 0.20.
    result = plan([0.1, 0.2], switched(1), pv_kw=[1, 0], export_price=0.3)
    assert power(result, "pump") == [0, 1]


@pytest.mark.parametrize(("pv_cost", "expected"), [(0, [1, 0]), (0.2, [0, 1])])
def test_cost_of_own_pv(plan, pv_cost, expected):
    result = plan([0.4, 0.2], switched(1), pv_kw=[1, 0], export_price=0.05, pv_cost=pv_cost)
    assert power(result, "pump") == expected


def test_phases_stay_in_order_and_meet_the_prices(plan):
    assert power(plan([5, 1, 9, 1, 2, 3], cycle([2, 0.1, 2])), "washer") == [0, 2, 0.1, 2, 0, 0]


def test_several_runs_do_not_overlap(plan):
    assert power(plan([2, 1, 1, 3, 9, 9], cycle([1, 2], runs=2)), "washer") == [1, 2, 1, 2, 0, 0]


def test_the_washer_makes_way_for_the_dryer(plan):
    result = plan([3, 2, 1, 9], cycle([5], name="dryer", after="washer"), cycle([1]))
    assert (power(result, "washer"), power(result, "dryer")) == ([0, 1, 0, 0], [0, 0, 5, 0])


def test_a_running_programme_is_reserved_and_followed(plan):
    washer = cycle([1], runs=0, running_kw=[2, 2])
    result = plan([1, 1, 3, 2], washer, cycle([1], name="dryer", after="washer"))
    assert (power(result, "washer"), power(result, "dryer")) == ([2, 2, 0, 0], [0, 0, 0, 1])


def test_a_start_in_a_partial_slot_has_its_own_profile(plan):
    washer = cycle([2], end=2, first_profile_kw=[2, 1])
    result = plan(
        [1, 2, 1], washer, cycle([1], name="dryer", after="washer"), first_slot_minutes=30
    )
    assert (power(result, "washer"), power(result, "dryer")) == ([2, 1, 0], [0, 0, 1])


def test_a_programme_that_cannot_be_on_time_starts_at_once(plan):
    result = plan([9, 9, 1, 1], cycle([1, 1], end=1))
    assert (power(result, "washer"), shortfalls(result, "washer")) == (
        [1, 1, 0, 0],
        [("late", 60, "min")],
    )


def test_no_dryer_after_a_washer_that_cannot_run(plan):
    result = plan([1] * 4, cycle([5]), cycle([1], name="dryer", after="washer"), import_limit_kw=3)
    assert shortfalls(result, "washer") == shortfalls(result, "dryer") == [("runs", 1, "runs")]


def test_charging_makes_up_for_losses_before_the_deadline(plan):
    result = plan([1, 3, 2, 4, 0], car(9, 10, [4], efficiency=0.8, end=4))
    assert power(result, "car") == [4, 4, 4, 0, 0]


def test_a_car_that_cannot_be_ready(plan):
    assert shortfalls(plan([1, 1], car(10, 12, [4], efficiency=0.9)), "car") == [
        ("energy", 2.8, "kWh")
    ]


def test_a_room_is_preheated_while_it_is_cheap(plan):
    result = plan([0.1, 0.5, 0.5], room(20, [(1, 50)], [(0, 3, 18, 23)]))
    assert power(result, "room") == [1, 0, 0]
    assert result.loads["room"].outcome.temperature_c == pytest.approx(
        [22.85, 20.68, 18.71], abs=0.01
    )


def test_a_room_is_cooled(plan):
    result = plan([0.1] * 6, room(24, [(1, 30), (1, -20)], [(0, 6, 20, 25)]), outdoor_c=33)
    assert set(result.loads["room"].schedule.levels) == {0, 2}
    assert result.loads["room"].outcome.temperature_c.max() <= 25


def test_the_comfort_price_buys_the_ideal_temperature(plan):
    def mean_c(comfort_price):
        load = room(20, [(1, 15), (2, 30)], [(0, 12, 17, 23, 21)], comfort_price=comfort_price)
        return plan([0.3] * 12, load).loads["room"].outcome.temperature_c.mean()

    assert mean_c(0) < 19
    assert mean_c(1) == pytest.approx(21, abs=0.4)


def test_the_ceiling_holds_at_negative_prices(plan):
    result = plan([-5] * 8, room(20, [(3, 40)], [], ceiling_c=23))
    assert 20 < result.loads["room"].outcome.temperature_c.max() <= 23


def test_a_cold_room_heats_at_once_and_the_dishwasher_still_runs(plan):
    cold = room(17, [(2, 37.6)], [(0, 8, 20, 22)], time_constant_h=20)
    result = plan([0.5] * 4 + [0.1] * 4, cold, cycle([1]))
    assert power(result, "room")[:3] == [2, 2, 2]
    assert [item[0] for item in shortfalls(result, "room")] == ["too_cold"]
    assert sum(power(result, "washer")) == 1


def test_a_solver_out_of_time_gives_a_degraded_plan():
    whole = Problem.from_json(
        problem([3, 1, 2] * 20, switched(20), room(20, [(1, 40)], [(0, 60, 18, 23)]))
    )
    result = solve(whole, seconds=0)
    assert result.degraded
    assert (power(result, "pump"), shortfalls(result, "room")) == ([0, 1, 0] * 20, [])


@pytest.mark.parametrize(
    ("levels", "message"),
    [([1, 0, 0], "outside its windows"), ([0, 1, 1], "too much"), ([0, 0, 1], "import limit")],
)
def test_the_check_refuses_a_broken_plan(levels, message):
    site = {"base_load_kw": [0, 0, 2], "import_limit_kw": 2}
    whole = Problem.from_json(problem([1, 1, 1], switched(1, start=1), **site))
    with pytest.raises(InvalidPlanError, match=message):
        check(whole, {"pump": whole.loads[0].schedule(np.array(levels))})


def test_the_check_refuses_a_cut_or_misplaced_programme():
    whole = Problem.from_json(
        problem([1, 2, 3, 4], cycle([1, 1]), cycle([1], name="dryer", after="washer"))
    )
    good = {name: load.schedule for name, load in solve(whole).loads.items()}
    with pytest.raises(InvalidPlanError, match="profile"):
        check(whole, good | {"washer": replace(good["washer"], power_kw=np.array([1.0, 0, 0, 0]))})
    with pytest.raises(InvalidPlanError, match="may not start"):
        check(whole, good | {"dryer": replace(good["dryer"], starts=(1,))})


def test_a_run_lasts_its_minimum(plan):
    assert power(plan([1, 9, 1, 5, 2, 2], switched(2, min_on_slots=2)), "pump") == [
        0,
        0,
        0,
        0,
        1,
        1,
    ]


def test_a_pause_lasts_its_minimum(plan):
    assert power(plan([1, 9, 2, 3, 9], switched(2, min_off_slots=2)), "pump") == [1, 0, 0, 1, 0]


def test_a_need_below_the_shortest_run_gets_that_run(plan):
    assert power(plan([3, 1, 1, 3], switched(0.5, min_on_slots=2)), "pump") == [0, 1, 1, 0]


def test_a_tank_is_heated_ahead_of_the_showers(plan):
    tank = room(
        50, [(3, 1000)], [(0, 4, 45, 65)], time_constant_h=100, ambient_c=50, draw_c=[0, 0, 12, 0]
    )
    result = plan([0.2, 0.1, 0.5, 0.5], tank, outdoor_c=-30)
    assert power(result, "room") == [0, 3, 0, 0]
    assert result.loads["room"].outcome.temperature_c[2] == pytest.approx(47.85, abs=0.01)


def test_a_battery_shifts_energy_with_its_losses(plan):
    result = plan([0.1, 0.5], battery(efficiency=0.5), base_load_kw=1)
    assert power(result, "battery") == pytest.approx([2, -0.5])


def test_a_battery_rests_when_the_spread_does_not_cover_its_losses(plan):
    assert power(plan([0.3, 0.33], battery(efficiency=0.9), base_load_kw=1), "battery") == [0, 0]


def test_a_battery_ends_at_its_final_level_or_says_so(plan):
    assert power(plan([0.3, 0.1, 0.2], battery(final_kwh=3)), "battery") == pytest.approx([0, 2, 1])
    assert shortfalls(plan([0.3], battery(final_kwh=3)), "battery") == [("energy", 1, "kWh")]


def test_a_battery_lets_a_load_run_that_the_limit_alone_would_not():
    result = build.plan(
        [0.3, 0.3], battery(initial_kwh=2), switched(1, power_kw=4), import_limit_kw=3
    )
    assert (sum(power(result, "pump")), result.grid_kw.max() <= 3) == (4, True)
