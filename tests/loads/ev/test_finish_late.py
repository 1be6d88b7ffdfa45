"""The last part of a charge comes just before the departure."""

from functools import partial

import pytest

from custom_components.slotwise.planner import Method, Problem
from dev.simulation.host import MINUTE, at, minutes, rounded
from tests.loads import add
from tests.planner import build
from tests.planner.build import car, power, shortfalls

PRICES = [1, 2, 3, 5, 4, 1]
LATE = {"margin_start": 5, "margin_price": 5, "late_start": 3, "late_kwh": 2, "late_price": 5}
CHEAP = (at("13:00"), at("17:00"), 0.05)


@pytest.fixture(params=[Method.FULL, Method.EXACT])
def plan(request):
    return partial(build.plan, method=request.param)


def test_the_cheapest_late_slot_is_taken_and_the_margin_is_not(plan):
    result = plan(PRICES, car(6, 6, [2], **LATE))
    assert (power(result, "car"), result.cost.sum()) == ([2, 2, 0, 0, 2, 0], 14)


def test_it_is_given_up_where_it_costs_more_than_its_price(plan):
    result = plan(PRICES, car(6, 6, [2], **LATE | {"late_price": 0.5}))
    assert (power(result, "car"), shortfalls(result, "car")) == ([2, 2, 2, 0, 0, 0], [])
    assert result.objective == pytest.approx(12 + 2 * 0.5)


def test_without_room_late_it_charges_early_and_lacks_nothing(plan):
    site = {"import_limit_kw": 3, "base_load_kw": [0, 0, 0, 2, 2, 0]}
    result = plan(PRICES, car(6, 6, [2], **LATE), **site)
    assert (power(result, "car"), shortfalls(result, "car")) == ([2, 2, 2, 0, 0, 0], [])


def test_a_problem_file_keeps_the_late_part_and_insists_on_its_slot():
    written = Problem.from_json(build.problem(PRICES, car(6, 6, [2], **LATE))).to_json()
    assert written["loads"][0].items() >= LATE.items()
    with pytest.raises(ValueError, match="late_start"):
        Problem.from_json(build.problem(PRICES, car(6, 6, [2], late_kwh=2)))


@pytest.mark.parametrize("current", [False, True])
async def test_half_an_hour_is_kept_for_the_end(home, current):
    await home.site(CHEAP)
    device = await add.car(home, 37, current=current, meter=True, ready_by="20:00", late_minutes=30)
    await home.until(at("19:00"))
    assert device.level_pct == pytest.approx(70, abs=1)
    await home.until(at("19:47"))
    assert device.level_pct == pytest.approx(80, abs=0.6)
    assert rounded(device.switch.runs)[-1][0] == at("19:15")
    assert minutes(device.switch.runs[-1:]) == pytest.approx(30, abs=2)
    assert home.events("car", "at_risk") == []


async def test_the_margin_still_saves_a_car_that_has_fallen_asleep(home):
    await home.site(CHEAP)
    device = await add.car(home, 40, meter=True, ready_by="20:00", late_minutes=30)
    await home.until(at("19:00"))
    device.asleep = True
    await home.run(60 * MINUTE)
    assert device.level_pct == pytest.approx(80, abs=0.6)
