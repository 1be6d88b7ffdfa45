"""Limits by slot, phases and shared budgets, in cases that can be checked by hand."""

from random import Random

import pytest

from custom_components.slotwise.planner import Problem, ProblemError
from tests.planner.build import battery, car, plan, power, problem, shortfalls, switched

each_method = pytest.mark.parametrize("method", ["full", "exact"])
MODES = {"modes": ["self_use", "hold", "charge"], "adjustable": ["charge"]}


@each_method
def test_the_import_limit_may_change_with_the_slot(method):
    loads = car(11, 11, [4, 7])
    result = plan([0.1, 0.2, 0.3], loads, import_limit_kw=[4.4, 7.7, 7.7], method=method)
    assert power(result, "car") == [4, 7, 0]


@each_method
def test_sun_beyond_a_slots_export_limit_is_free(method):
    site = {"pv_kw": 3, "export_price": [0.05, 0.10], "export_limit_kw": [5, 1]}
    result = plan([0.3, 0.3], switched(1, power_kw=2), method=method, **site)
    assert power(result, "pump") == [0, 2]
    assert result.cost.sum() == pytest.approx(-3 * 0.05 - 1 * 0.10)


@each_method
@pytest.mark.parametrize(("oven_share", "first_kw"), [(1, 9), (0, 12)])
def test_a_load_slows_a_car_only_on_a_phase_that_they_share(method, oven_share, first_kw):
    phase = {
        "members": ["car", "oven"],
        "limit_kw": 5.75,
        "shares": {"car": 1 / 3, "oven": oven_share},
    }
    loads = car(15, 15, [3, 6, 9, 12]), switched(1, end=1, power_kw=2.5, name="oven")
    result = plan([0.1, 0.3], *loads, circuits=[phase], method=method)
    assert power(result, "car") == [first_kw, 15 - first_kw]


@each_method
def test_a_car_goes_to_three_phases_where_one_has_no_room(method):
    steps = [{"power_kw": 3, "share": 1}, {"power_kw": 4.5, "share": 1 / 3}]
    phase = {"members": ["car"], "limit_kw": [2, 5], "shares": {"car": steps}}
    result = plan([0.1, 0.3], car(3, 4.5, [3, 4.5]), circuits=[phase], method=method)
    assert power(result, "car") == [4.5, 0]


@each_method
def test_a_budget_has_the_spare_sun_on_top_and_other_use_does_not_count(method):
    budget = {"members": ["car"], "limit_kw": 4, "plus_surplus": True}
    site = {"pv_kw": [3, 0], "base_load_kw": [1, 6], "circuits": [budget]}
    result = plan([0.1, 0.1], car(12, 12, [2, 4, 6, 8]), method=method, **site)
    assert power(result, "car") == [6, 4]
    assert shortfalls(result, "car") == [("energy", 2, "kWh")]


@each_method
def test_a_battery_gets_what_a_need_leaves_of_a_budget(method):
    budget = {"members": ["car", "battery"], "limit_kw": 5}
    loads = car(3, 3, [3], end=1), battery(power_kw=4, **MODES)
    result = plan([0.1, 0.5], *loads, base_load_kw=[0, 4], circuits=[budget], method=method)
    assert power(result, "car") == [3, 0]
    assert power(result, "battery")[0] == pytest.approx(2, abs=0.25)
    assert power(result, "battery")[0] <= 2 + 1e-6


@each_method
def test_sun_that_a_battery_stores_takes_nothing_of_a_phase(method):
    phase = {"members": ["battery"], "limit_kw": 0.5}
    site = {"pv_kw": [2, 0], "base_load_kw": [0, 2], "circuits": [phase]}
    result = plan([0.3, 0.3], battery(**MODES), method=method, **site)
    assert power(result, "battery") == pytest.approx([2, -2])


@pytest.mark.parametrize("seed", range(12))
def test_the_planner_is_near_the_exact_optimum_under_phases(seed):
    chance = Random(seed)
    names = ("a", "b", "c")
    loads = [switched(3, power_kw=chance.choice((1, 2, 3)), name=name) for name in names]
    loads.append(car(18, 21, [3, 6, 9]))
    wired = {name: chance.randrange(3) for name in names}
    phases = [
        {
            "members": [*names, "car"],
            "limit_kw": [chance.choice((4, 5, 6)) for _ in range(12)],
            "shares": {"car": 1 / 3} | {name: int(wired[name] == phase) for name in names},
        }
        for phase in range(3)
    ]
    prices = [chance.uniform(0.1, 0.4) for _ in range(12)]
    full, exact = (plan(prices, *loads, circuits=phases, method=m) for m in ("full", "exact"))
    assert exact.objective - 1e-3 <= full.objective <= 1.02 * exact.objective


def test_the_new_keys_survive_a_round_trip():
    steps = [{"power_kw": 3, "share": 1}]
    circuit = {"members": ["car"], "limit_kw": [2, 5], "shares": {"car": steps}}
    document = problem([1, 1], car(3, 3, [3]), circuits=[circuit], import_limit_kw=[4, 5])
    written = Problem.from_json(document).to_json()
    assert written["import_limit_kw"] == [4, 5]
    assert written["circuits"] == [circuit | {"exclusive": False}]


@pytest.mark.parametrize(
    ("site", "cause"),
    [
        ({"import_limit_kw": [1]}, "import_limit_kw has 1 values for 2 slots"),
        ({"export_limit_kw": [1, -1]}, r"export_limit_kw\[1\] must be from 0"),
        ({"circuits": [{"members": ["pump"], "shares": {"pump": 2}}]}, "pump must be from 0 to 1"),
        (
            {
                "circuits": [
                    {"members": ["pump"], "shares": {"pump": [{"power_kw": 1, "share": 1}]}}
                ]
            },
            "only a car",
        ),
    ],
)
def test_a_malformed_limit_is_named(site, cause):
    with pytest.raises(ProblemError, match=cause):
        Problem.from_json(problem([1, 1], switched(1), **site))


@each_method
def test_sun_that_another_load_takes_does_not_come_on_top(method):
    budget = {"members": ["car"], "limit_kw": 4, "plus_surplus": True}
    loads = car(11, 11, [4, 7]), switched(1, power_kw=3)
    result = plan([0.1, 0.1], *loads, pv_kw=3, circuits=[budget], method=method)
    pairs = zip(power(result, "car"), power(result, "pump"), strict=True)
    assert sorted(pairs) == [(4, 3), (7, 0)]
    both = plan(
        [0.1, 0.1], car(14, 14, [4, 7]), loads[1], pv_kw=3, circuits=[budget], method=method
    )
    assert shortfalls(both, "car") + shortfalls(both, "pump")
